package sources

import (
	"strings"
	"testing"
)

func parse(header string) column {
	return newReader("", builtIn).parseColumn(header)
}

func TestHeaderSpellings(t *testing.T) {
	for want, headers := range map[string][]string{
		"temperature, in K": {"T/K", "T (K)", "T [K]", "temperature_K", " t / k ", "K", "T_exp/K",
			"Temperature, K", "# T/K"},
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
		"P/psix", "partial pressure/kPa", "x1 total", "T rel/K", "P abs/barg", "T/°R", "t/min", "y1 calc", "Δy1", "dy", "ln P", "γ1", "x2 (% vol at 15 °C)", "P (% vol)", "K2", "alpha13", "Tc/K",
		"Tmax/K", "d y1", "z1", "year", "xylene",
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
		lacksScale := c.usable() && !(c.scale > 0) // NaN too
		if c.meaning() == "" || lacksScale {
			t.Errorf("%q gives %+v", header, c)
		}
		isShortASCII := len(header) < longestHeader && !strings.ContainsFunc(header, func(r rune) bool { return r > '~' })
		if padded := parse(" " + header + " "); isShortASCII && padded.meaning() != c.meaning() {
			t.Errorf("%q: blanks change %q to %q", header, c.meaning(), padded.meaning())
		}
	})
}

func TestHeadersOfFurtherQuantities(t *testing.T) {
	const ofSpirit, ofAlcohol = "for the volume of the spirit at 20 °C", "for the volume of the pure alcohol at 20 °C"
	for _, c := range []struct{ header, want string }{
		{"dataset", "data set"},
		{"Basis", "mole or mass basis"},
		{"u(source)", "not used"},
		{"C", "not used"},
		{"TK", "temperature, in K"},
		{"PmmHg", "pressure, in mmHg"},
		{"Tbar", "not used"},
		{"tC", "temperature, in °C"},
		{"T/K K", "temperature, in K"},
		{"T T/K foo foo", `not used: "foo" is not understood`},
		{"T 1/K", `not used: "1" is not understood`},
		{"T/K (°C)", `not used: the unit "°c" does not suit it`},
		{"T bath/K", `not used: "bath" is no measured value of the mixture`},
		{"y1 calc", "not used: calculated, not measured"},
		{"P 10^3 Pa", "not used: its power of ten could multiply or divide"},
		{"100 P/bar", "pressure, in bar, times 0.01"},
		{"P/1e3 Pa", "pressure, in Pa, times 1000"},
		{"vapor pressure/kPa", "pressure, in kPa"},
		{"p2/kPa", "partial pressure of component 2, in kPa"},
		{"x 10^3", "liquid mole fraction of component 1, times 0.001"},
		{"x1 percent (%)", "liquid mole fraction of component 1, in percent"},
		{"x-ethanol", "liquid mole fraction of ethanol"},
		{"yWater", "vapor mole fraction of water"},
		{"yB", "vapor mole fraction of component 2"},
		{"x1 2", `not used: "2" is not understood`},
		{"w vapor", "vapor mass fraction of component 1"},
		{"x vapor", `not used: "vapor" is not understood`},
		{"x1 12", `not used: "12" is not understood`},
		{"x alcohol", `not used: "alcohol" does not say which one`},
		{"liquid alcohol (% vol)", "liquid volume fraction of ethanol at 20 °C, in percent"},
		{"x2 ABV", "liquid volume fraction of component 2 at 20 °C, in percent"},
		{"x1 (mg/L)", "liquid concentration of component 1, " + ofSpirit + ", in mg/L"},
		{"y1 (g/L AA)", "vapor concentration of component 1, " + ofAlcohol + ", in g/L"},
		{"x2'", "first liquid mole fraction of component 2"},
		{"w1 (aq)", "second liquid mass fraction of component 1"},
		{"heat of mixing hE (kJ/mol)", "excess enthalpy, in kJ/mol"},
		{"gamma_inf_2", "activity coefficient at infinite dilution of component 2"},
		{"ln γ∞", "logarithm of the activity coefficient at infinite dilution of component 1"},
		{"u(x1)/%", "uncertainty (k = 1) of liquid mole fraction of component 1, in percent"},
		{"U_r(x1)/%", "relative uncertainty (k = 2) of liquid mole fraction of component 1"},
		{"u_c(P)", "uncertainty (k = 1) of pressure"},
	} {
		if got := parse(c.header); got.meaning() != c.want {
			t.Errorf("%q: got %q, want %q", c.header, got.meaning(), c.want)
		}
	}
}

func TestMarksOfAPureVaporPressure(t *testing.T) {
	for header, want := range map[string]bool{
		"Psat/kPa": true, "P1*/kPa": true, "vapor pressure": true, "pressure of the vapor": true, "P/kPa": false, "p1/kPa": false,
	} {
		if c := parse(header); c.quantity != pressure || c.saturation != want {
			t.Errorf("%q: got %+v", header, c)
		}
	}
}
