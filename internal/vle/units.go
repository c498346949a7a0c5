package vle

import (
	"slices"
	"strconv"
	"strings"

	"congener/internal/thermo"
)

// Unit converts a stated value to K, kPa, J/mol or a fraction, as (value + Offset) × Factor.
type Unit struct {
	Name           string
	Factor, Offset float64
}

// The units of temperature, pressure, enthalpy and composition.
var (
	TemperatureUnits = []Unit{
		{Name: "K", Factor: 1},
		{Name: "°C", Factor: 1, Offset: 273.15},
		{Name: "°F", Factor: 5.0 / 9, Offset: 459.67},
	}
	PressureUnits = []Unit{
		{Name: "kPa", Factor: 1},
		{Name: "Pa", Factor: 1e-3},
		{Name: "hPa", Factor: 0.1},
		{Name: "MPa", Factor: 1e3},
		{Name: "bar", Factor: 100},
		{Name: "mbar", Factor: 0.1},
		{Name: "atm", Factor: 101.325},
		{Name: "mmHg", Factor: 101.325 / 760},
		{Name: "Torr", Factor: 101.325 / 760},
		{Name: "psia", Factor: 6.894757293168},
	}
	EnthalpyUnits = []Unit{
		{Name: "J/mol", Factor: 1},
		{Name: "kJ/mol", Factor: 1e3},
		{Name: "cal/mol", Factor: thermo.JoulesPerCalorie},
		{Name: "kcal/mol", Factor: 1e3 * thermo.JoulesPerCalorie},
	}
	FractionUnits = []Unit{
		{Name: "fraction", Factor: 1},
		{Name: "percent", Factor: 1e-2},
		{Name: "ppm", Factor: 1e-6},
		{Name: "ppb", Factor: 1e-9},
	}
)

// AtmosphereKPa is the standard atmosphere, from which a gauge is taken to count.
const AtmosphereKPa = 101.325

// GaugeUnits are the units in which a table may state a pressure: PressureUnits, and some that only gauges show.
// The latter are too rare to be guessed where a unit is missing or wrong.
var GaugeUnits = slices.Concat(PressureUnits, []Unit{
	{Name: "cmHg", Factor: AtmosphereKPa / 76},
	{Name: "inHg", Factor: AtmosphereKPa / 760 * 25.4},
	{Name: "kgf/cm2", Factor: 98.0665},
})

// Datum is the level from which a pressure counts.
type Datum uint8

// The datums. A pressure with NoDatum states none, and is absolute.
const (
	NoDatum  Datum = iota
	Absolute       // up from zero
	Gauge          // up from the atmosphere
	Vacuum         // down from the atmosphere
)

// datumEndings are what may follow a unit of pressure, in lower case.
var datumEndings = [...][]string{
	Absolute: {"a", "abs", "absolute"},
	Gauge:    {"g", "gauge", "gage", "ü", "rel", "relative", "eff", "overpressure"},
	Vacuum:   {"vac", "vacuum"},
}

// IsRelative reports whether a pressure counts from the atmosphere.
func (d Datum) IsRelative() bool { return d == Gauge || d == Vacuum }

// Suffix returns the shortest ending that gives a unit this datum, as the "g" of "barg" does.
func (d Datum) Suffix() string {
	if d == NoDatum {
		return ""
	}
	return datumEndings[d][0]
}

var withoutPunctuation = strings.NewReplacer(" ", "", "(", "", ")", "", "[", "", "]", "", "_", "", "-", "", ".", "", ",", "")

// CutDatum divides a unit of pressure such as "psig" or "bar (abs)". It returns any other name as it is, with NoDatum.
func CutDatum(name string) (unit string, datum Datum) {
	glued := withoutPunctuation.Replace(strings.ToLower(name))
	for datum, endings := range datumEndings {
		for _, ending := range endings {
			if rest, found := strings.CutSuffix(glued, ending); found {
				if u, ok := FindUnit(rest, GaugeUnits); ok {
					return u.Name, Datum(datum)
				}
			}
		}
	}
	return name, NoDatum
}

// unitAliases maps other spellings to the name of a unit, all in lower case.
var unitAliases = map[string]string{
	"kelvin": "k", "k90": "k", "°k": "k",
	"c": "°c", "oc": "°c", "degc": "°c", "celsius": "°c",
	"f": "°f", "degf": "°f", "fahrenheit": "°f",
	"bara": "bar", "bars": "bar", "kgfcm2": "kgf/cm2", "psi": "psia", "pascal": "pa",
	"%": "percent", "pct": "percent",
}

// FindUnit looks up a unit by any usual spelling, in any case.
// So "mPa" is taken for MPa: no one measures these pressures in millipascals.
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

// Tidy rounds a number to 15 significant digits, which removes the binary rounding error from a decimal one.
func Tidy(v float64) float64 {
	tidy, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64)
	if err != nil {
		return v
	}
	return tidy
}
