package sources

import (
	"testing"

	"congener/internal/testkit"
)

// The right values are those of 100 mg/L of methanol in testdata/alcoholometry_check_values.csv.
func TestConcentrations(t *testing.T) {
	runCases(t, commas+", components: [methanol, ethanol, water]", []readCase{
		{
			name:     "in each unit of volume",
			content:  lines("P/kPa,x2 (% vol),x1 (mg/100 mL),y2 (% vol),y1 (ug/dm3)", "100,40,10,70,100000"),
			readings: []string{"methanol+ethanol+water P=100 x1=7.43899e-05 x2=0.163342 y1=0.000102386 y2=0.393425"},
		},
		{
			name:     "uncertainties scale with the value, and water follows by difference",
			content:  lines("P/kPa,x1 (mg/L),x2,x3", "100,100 ± 10,0.1633419634,0.8"),
			readings: []string{"methanol+ethanol+water P=100 x1=7.43899e-05±7.43899e-06 x2=0.163342"},
		},
		{
			name:     "in water alone",
			rule:     "components: [methanol, water]",
			content:  lines("T/K,P/kPa,x1 (mg/L)", "350,100,100"),
			readings: []string{"methanol+water T=350 P=100 x1=5.63255e-05"},
		},
		{
			name:     "in ethanol alone",
			rule:     "components: [methanol, ethanol]",
			content:  lines("T/K,P/kPa,x1 (g/hL AA)", "350,100,10"),
			readings: []string{"methanol+ethanol T=350 P=100 x1=0.00018217"},
		},
		{
			// In water, x1 = 0.001 × 18.0153/32.0419.
			name:     "a mass fraction beside a strength",
			content:  lines("P/kPa,x2 (% vol),w1 (ppm)", "100,0,1000"),
			readings: []string{"methanol+ethanol+water P=100 x1=0.000562242 x2=0"},
		},
		{
			name:     "a mole fraction beside a strength",
			content:  lines("P/kPa,x2 (% vol),x1", "100,100,0.001"),
			readings: []string{"methanol+ethanol+water P=100 x1=0.001 x2=1"},
		},
		{
			// 12400 g/hL AA at 40 % vol are 49.6 g/L, or 496 times 100 mg/L.
			name:     "50 g/L is the most that is a trace",
			content:  lines("P/kPa,x2 (% vol),x1 (g/hL AA)", "100,40,12400", "100,40,12600"),
			readings: []string{"methanol+ethanol+water P=100 x1=0.0368974 x2=0.163342", "unreadable"},
			problems: []string{"^error row 3: 50.4 g/L is no trace"},
		},
		{
			// Uncertainties of 3% and 4% make one of 5%.
			name:     "alpha12 without the vapor's strength",
			content:  lines("P/kPa,x2 (% vol),x1 (g/hL AA),y1 (g/hL AA)", "100,40,25 ± 0.75,50 ± 2"),
			readings: []string{"methanol+ethanol+water P=100 x1=7.43899e-05±2.2317e-06 x2=0.163342 alpha12=2±0.1"},
		},
		{
			name:     "a negative strength",
			content:  lines("P/kPa,x2 (% vol)", "100,-1"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: the ethanol's share of -1% is impossible"},
		},
		{
			name:     "a unit in the cell",
			content:  lines("P/kPa,x2,x1 (mg/L)", "100,0.1,5 ppm"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2, column x1.*does not suit"},
		},
		{
			name:     "a concentration of ethanol",
			content:  lines("P/kPa,x2 (g/L)", "100,5"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 1: .*can only be that of a trace solute"},
		},
		{
			name:     "pure alcohol without ethanol",
			rule:     "components: [methanol, water]",
			content:  lines("T/K,P/kPa,x1 (g/hL AA)", "350,100,5"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 1: .*can only be that of a trace solute"},
		},
		{
			name:     "two solutes",
			rule:     "components: [methanol, linalool, water]",
			content:  lines("P/kPa,x1 (mg/L)", "100,5"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 1: .*at most a trace solute"},
		},
		{
			// A liter at 40 % vol weighs 948.045 g, at 0 % vol 998.201 g, and at 100 % vol 789.239 g.
			name:     "a solute with no molar mass, in a spirit",
			rule:     "components: [ethanol, water]",
			content:  lines("solute,P/kPa,x2 (% vol),x1 (mg/L)", "foo,100,40,100 ± 10"),
			readings: []string{"foo+ethanol+water P=100 x1=0.00010548±1.0548e-05 x2=0.332996 massX"},
		},
		{
			name:     "in water",
			rule:     "components: [water]",
			content:  lines("solute,T/K,P/kPa,x1 (mg/L)", "foo,350,100,100"),
			readings: []string{"foo+water T=350 P=100 x1=0.00010018 massX"},
		},
		{
			name:     "in ethanol",
			rule:     "components: [ethanol]",
			content:  lines("solute,T/K,P/kPa,x1 (mg/L)", "foo,350,100,100"),
			readings: []string{"foo+ethanol T=350 P=100 x1=0.000126704 massX"},
		},
		{
			name:     "by mass, which comes back with its uncertainty",
			rule:     "components: [ethanol, water]",
			content:  lines("solute,P/kPa,x1 (mg/L),w2", "foo,100,0,0.3 ± 0.01"),
			readings: []string{"foo+ethanol+water P=100 x1=0 x2=0.3±0.01 massX"},
		},
	})
}

// The slope dx/dv is taken from the check values at 20, 30, 50 and 60 % vol, by a five-point difference.
func TestUncertaintyOfAStrength(t *testing.T) {
	f := read(t, "T/K,P/kPa,x1 (% vol),y1 (% vol)\n350,100,40 ± 0.5,100 ± 0.5\n", ofEthanolAndWater)
	const slope = (8*(0.2237012047-0.1131876848) - (0.2983180191 - 0.07034952118)) / 1.2
	testkit.Close(t, "u(x1)", f.Readings[0].X[0].U.V, 0.005*slope, 1e-3)
	// Near pure ethanol, x rises faster than along the chord from 96 % vol, and less than twice as fast.
	const chord = (1 - 0.8562306544) / 0.04
	if u := f.Readings[0].Y[0].U.V; u < 0.005*chord || u > 2*0.005*chord {
		t.Errorf("u(y1) = %g", u)
	}
}
