package vle

import (
	"strconv"
	"strings"

	"congener/internal/thermo"
)

// Unit converts a stated value to K, kPa, J/mol or a fraction.
type Unit struct {
	Name           string
	Factor, Offset float64
}

// The units of temperature, pressure, enthalpy and composition.
var (
	TemperatureUnits = []Unit{{"K", 1, 0}, {"°C", 1, 273.15}, {"°F", 5.0 / 9, 459.67}}
	PressureUnits    = []Unit{
		{"kPa", 1, 0}, {"Pa", 1e-3, 0}, {"hPa", 0.1, 0}, {"MPa", 1e3, 0}, {"bar", 100, 0}, {"mbar", 0.1, 0},
		{"atm", 101.325, 0}, {"mmHg", 101.325 / 760, 0}, {"Torr", 101.325 / 760, 0}, {"psia", 6.894757293168, 0},
	}
	EnthalpyUnits = []Unit{{"J/mol", 1, 0}, {"kJ/mol", 1e3, 0}, {"cal/mol", thermo.JoulesPerCalorie, 0}, {"kcal/mol", 1e3 * thermo.JoulesPerCalorie, 0}}
	FractionUnits = []Unit{{"fraction", 1, 0}, {"percent", 1e-2, 0}, {"ppm", 1e-6, 0}, {"ppb", 1e-9, 0}}
)

var unitAliases = map[string]string{
	"kelvin": "k", "k90": "k", "°k": "k", "c": "°c", "oc": "°c", "degc": "°c", "celsius": "°c", "f": "°f", "degf": "°f", "fahrenheit": "°f",
	"bara": "bar", "psi": "psia", "pascal": "pa", "%": "percent", "pct": "percent",
}

// FindUnit looks up a unit by any usual spelling, in any case. No one measures these pressures in millipascals.
func FindUnit(name string, units []Unit) (Unit, bool) {
	name = strings.ToLower(name)
	if alias, ok := unitAliases[name]; ok {
		name = alias
	}
	for _, u := range units {
		if strings.EqualFold(u.Name, name) {
			return u, true
		}
	}
	return Unit{}, false
}

// Convert returns v in the standard unit. The result is rounded to 15 digits, so
// that 78.2 °C and 351.35 K, or 1.013 bar and 101.3 kPa, are the same number.
func (u Unit) Convert(v float64) float64 {
	if u.Factor == 1 && u.Offset == 0 {
		return v
	}
	return Tidy((v + u.Offset) * u.Factor)
}

// Tidy removes the binary rounding error from a decimal number.
func Tidy(v float64) float64 {
	tidy, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64)
	if err != nil {
		return v
	}
	return tidy
}
