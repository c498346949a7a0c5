package sources

import (
	"strings"
	"testing"

	"congener/internal/testkit"
)

var builtIn = testkit.Catalog()

func parse(header string) column {
	return newReader("", builtIn).parseColumn(header)
}

func TestHeaderSpellings(t *testing.T) {
	for want, headers := range map[string][]string{
		"temperature, in K":                                 {"T/K", "T (K)", "T [K]", "temperature_K", " t / k ", "K", "T_exp/K", "Temperature, K", "# T/K"},
		"temperature, in °C":                                {"t/°C", "T (ºC)", "Temp deg C", "T ℃", "temp_C"},
		"temperature, in °F":                                {"T/°F"},
		"temperature, with no unit":                         {"T", "out_T"},
		"pressure, in kPa":                                  {"kPa", "P/KPA", "pressure_kPa", "Total pressure (kPa)"},
		"pressure, in bar":                                  {"p / bar"},
		"pressure, in mmHg":                                 {"P (mm Hg)"},
		"pressure, in psia":                                 {"P [psia]"},
		"pressure, in Pa, times 100000":                     {"P/10^5 Pa", "10⁻⁵ P/Pa", "P/(10⁵ Pa)"},
		"liquid mole fraction of component 1":               {"x1", "X1", "x₁", "x_1", "x 1", "x", "x(1)", "x1 (mol/mol)", "x1exp"},
		"liquid mole fraction of component 1, times 0.0001": {"10^4 x1", "10⁴x₁", "x1·10⁴", "x1 × 10^4", "x1/10⁻⁴", "x1 (×10⁻⁴)", "10000 x1"},
		"liquid mole fraction of ethanol":                   {"x_EtOH", "x(ethanol)", "xEtOH", "x ethyl alcohol"},
		"liquid mole fraction of 1-propanol":                {"x(1-propanol)", "x_propan-1-ol"},
		"vapor mole fraction of component 2, in percent":    {"y2 (mol %)", "y2/%"},
		"vapor mass fraction of component 1, in ppm":        {"wy1 (ppm)", "y1 (mg/kg)"},
		"liquid mass fraction of component 2, in percent":   {"x2 (wt%)", "w2 / %", "x2 (% w/w)"},
		"K1":      {"K1", "k1", "K_1", "K₁"},
		"alpha12": {"alpha12", "α₁₂", "Alpha_12", "α1,2"},
		"uncertainty (k = 1) of temperature, in K":                   {"u(T)/K", "u(T/K)", "u_T (K)", "sd(T) [K]"},
		"uncertainty (k = 2) of liquid mole fraction of component 1": {"U(x1)", "U (X1)"},
		"relative uncertainty (k = 1) of pressure":                   {"u_r(P)", "u(P)/%"},
		"component 2": {"component2", "Component 2", "component_2_name", "CAS2"},
		"source":      {"Source", "DOI", "reference"},
	} {
		for _, header := range headers {
			if c := parse(header); c.meaning() != want {
				t.Errorf("%q: got %q, want %q", header, c.meaning(), want)
			}
		}
	}
}

func TestHeadersThatMustNotPassForMeasurements(t *testing.T) {
	for _, header := range []string{
		"P/psig", "T/°R", "t/min", "y1 calc", "Δy1", "dy", "ln P", "γ1", "x2 (% vol at 15 °C)", "P (% vol)", "K2", "alpha13", "Tc/K", "Tmax/K", "d y1", "z1", "year", "xylene",
		"P (×10^3 Pa)", "T/bar", "1/T", "1000/T", "y1 - y1 calc", "x1/y1", "x(ethanol)/x(water)", "x(2-methyl-2-butanol)", "y1-x1", "ΔT/K",
	} {
		if c := parse(header); c.usable() {
			t.Errorf("%q is taken for %s", header, c.meaning())
		}
	}
}

func FuzzHeader(f *testing.F) {
	for _, seed := range []string{"u_r(10^4 x₁)/%", "P/(10⁵ Pa)", "x(1-propanol)", "component_2_name"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, header string) {
		c := parse(header)
		if c.meaning() == "" || c.usable() && !(c.scale > 0) {
			t.Errorf("%q gives %+v", header, c)
		}
		if padded := parse(" " + header + " "); len(header) < longestHeader && !strings.ContainsFunc(header, func(r rune) bool { return r > '~' }) && padded.meaning() != c.meaning() {
			t.Errorf("%q: blanks change %q to %q", header, c.meaning(), padded.meaning())
		}
	})
}
