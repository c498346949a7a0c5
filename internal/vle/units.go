package vle

import "strconv"

// Unit converts a stated value to K, kPa or a fraction.
type Unit struct {
	Name           string
	Factor, Offset float64
}

// The units of temperature and pressure.
var (
	TemperatureUnits = []Unit{{"K", 1, 0}, {"°C", 1, 273.15}, {"°F", 5.0 / 9, 459.67}}
	PressureUnits    = []Unit{
		{"kPa", 1, 0}, {"Pa", 1e-3, 0}, {"hPa", 0.1, 0}, {"MPa", 1e3, 0}, {"bar", 100, 0}, {"mbar", 0.1, 0},
		{"atm", 101.325, 0}, {"mmHg", 101.325 / 760, 0}, {"Torr", 101.325 / 760, 0}, {"psia", 6.894757293168, 0},
	}
)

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
