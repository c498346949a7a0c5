package sources

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/vle"
)

// phenomenonOf writes what a reading has measured, unless that is boiling.
func phenomenonOf(r *vle.Reading) string {
	text := strings.TrimRight(" "+phenomenonWord[r.Phenomenon], " ")
	for _, m := range []vle.Measure{r.HEJMol, r.GammaInf, r.SecondX[0]} {
		if m.OK {
			text += fmt.Sprintf(" %.6g", m.V)
		}
	}
	return text
}

const ofEthanolAndWater = `{match: "*", components: [ethanol, water]}`

func TestOtherDataInTables(t *testing.T) {
	for table, want := range map[string]string{
		"T/K,x1,hE/(J/mol)\n298,0.1,-700":                           "298 ? 0.1 mixing -700",
		"t/°C,x1,Hᴱ / kJ·mol⁻¹\n25,0.1,-0.7":                        "298.15 ? 0.1 mixing -700",
		"T = 298 K\nx2,heat of mixing (cal/mol)\n0.9,100":           "298 ? ? 0.9 mixing 418.4",
		"T/K,P/kPa,z1,hM_E/(J mol-1)\n298,101,0.1,5":                "298 101 0.1 mixing 5",
		"T/K,x1,hE/(J/mol),hE calc/(J/mol)\n298,0.1,5,6":            "298 ? 0.1 mixing 5",
		"T/K,P/kPa,x1,y1,hE/(J/mol)\n298,5,0.1,0.4,-700":            "298 5 0.1 ? 0.4\n298 5 0.1 mixing -700",
		"T/K,P/kPa,x1,hE/(J/mol)\n298,101,0.1,\n298,101,0.2,4":      "298 101 0.1 mixing\n298 101 0.2 mixing 4",
		"T/K,gamma1_inf,γ₂∞\n298,3.9,2.5":                           "298 ? 0 dilution 3.9\n298 ? 1 dilution 2.5",
		"T/K,ln γ∞ (water)\n298,0":                                  "298 ? 1 dilution 1",
		"T/K,x1',x1''\n298,0.02,0.5\n330,,0.4":                      "298 ? 0.02 liquids 0.5\n330 ? 0.4 liquids",
		"T/K,x1′ (mol%),x1″ (mol%)\n298,2,50":                       "298 ? 0.02 liquids 0.5",
		"T/K,x1 (org),x1 (aq)\n298,0.5,0.02":                        "298 ? 0.5 liquids 0.02",
		"T/K,P/bar,x₁ᵅ,x₁ᵝ,y₁\n366,1,0.02,0.4,0.2\n370,1,-,0.7,0.3": "366 100 0.02 ? 0.2 three 0.4\n370 100 0.7 ? 0.3",
		"Cloud points\nT/K,x1\n330,0.1\n340,0.2":                    "330 ? 0.1 liquids\n340 ? 0.2 liquids",
		"P/kPa,T_az/K,x1_az\n101.3,351.3,0.894":                     "351.3 101.3 0.894 azeotrope",
	} {
		expect(t, table, read(t, table+"\n", ofEthanolAndWater), "|ethanol+water|"+strings.ReplaceAll(want, "\n", "\n|ethanol+water|"))
	}
	expect(t, "solute and solvent", read(t, "solute,solvent,T/K,gamma_inf\nhexane,ethanol,298,12\n", "[]"),
		"|hexane+ethanol|298 ? 0 dilution 12")
}

func TestOtherDataNeverPassForBubblePoints(t *testing.T) {
	for table, want := range map[string]string{
		"T/K,P/kPa,x1,hE\n298,101,0.1,-700":                   "warning.*needs its unit",
		"T/K,P/kPa,x1,Q/(J/mol)\n298,101,0.1,-700":            "info.*another property",
		"T/K,P/kPa,x1,x1'\n298,101,0.1,0.5":                   "warning.*only one of two liquids",
		"T/K,P/kPa,x1,gamma1_inf\n298,101,0.3,4":              "error.*cannot stand beside",
		"T/K,P/kPa,x1',w1''\n298,101,0.1,0.5":                 "error.*give both alike",
		"x1,hE/(J/mol)\n0.1,-700":                             "error.*does not give its temperature",
		"T/K,P/kPa,x1',x2',x3',x1''\n298,101,0.1,0.2,0.7,0.5": "info.*two components only",
	} {
		f := read(t, table+"\n", ofEthanolAndWater)
		found := slices.ContainsFunc(f.Problems,
			func(p vle.Problem) bool { return testkit.Matches(want, fmt.Sprint(p.Severity, " ", p.Message)) })
		if !found || slices.ContainsFunc(f.Readings, func(r vle.Reading) bool { return r.Unreadable == "" }) {
			t.Errorf("%s: got %s and %v", table, digest(f), f.Problems)
		}
	}
}

func TestOtherDataInThermoML(t *testing.T) {
	const atRoom = "Temperature, K|||298"
	two := []string{"Liquid mixture 1", "Liquid mixture 2"}
	gammas := inPhases(mlSample("12", "Activity coefficient|2|Liquid", atRoom, []string{mlX1}, []float64{1, 2.5}, []float64{0.5, 1.4}),
		"Liquid")
	f := read(t, mlDocumentOf(
		inPhases(mlSample("12", "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol||Liquid", atRoom, []string{mlX1},
			[]float64{0.1, -0.7}), "Liquid"),
		strings.Replace(gammas, "</Property>", "<eStandardState>Pure compound</eStandardState></Property>", 1), gammas,
		inPhases(mlSample("12", "Mole fraction|1|"+two[0], "", []string{"Temperature, K"}, []float64{300, 0.02}, []float64{310, 0.03}), two...),
		inPhases(mlSample("12", "Mole fraction|1|"+two[1], "", []string{"Temperature, K"}, []float64{300, 0.5}), two...),
		mlSample("12", "Azeotropic temperature, K", "", []string{"Pressure, kPa"}, []float64{101, 351.3}),
		mlSample("12", "Azeotropic composition: mole fraction|1|Liquid", "", []string{"Pressure, kPa"}, []float64{101, 0.894}),
	), "[]")
	var want []string
	for _, row := range []string{"298 ? 0.1 mixing -700", "298 ? 1 dilution 2.5", "300 ? 0.02 liquids 0.5", "310 ? 0.03 liquids", "351.3 101 0.894 azeotrope"} {
		want = append(want, "doi|ethanol+water|"+row)
	}
	expect(t, "each kind", f, strings.Join(want, "\n"))
	if got := fmt.Sprint(f.Problems); f.Readings[0].HEJMol.U.V != 2 || !strings.Contains(got, "not at infinite dilution") || !strings.Contains(got, "not relative to the pure liquid") {
		t.Errorf("got %+v and %s", f.Readings[0].HEJMol, got)
	}
}

func TestWhatABlockHolds(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "an overall composition beside an enthalpy",
			content:  lines("T/K,z2,hE/(J/mol)", "298,0.1,5"),
			readings: []string{"T=298 x2=0.1 hE=5 mixing overallX"},
		},
		{
			name:     "an unreadable enthalpy makes no bubble point",
			content:  lines("T/K,P/kPa,x1,y1,hE/(J/mol)", "350,100,0.1,,n.d.", "350,100,0.1,,-"),
			readings: []string{`T=350 P=100 x1=0.1 mixing (hE/(J/mol) is "n.d.")`, `T=350 P=100 x1=0.1 (hE/(J/mol) is "-")`},
		},
		{
			name:    "a limiting γ beside a bubble point, or a pure compound",
			content: lines("T/K,P/kPa,w1,y1,gamma1_inf", "350,100,0.1,0.4,4", "350,100,0,,4", "350,100,1,,4"),
			readings: []string{
				"T=350 P=100 x1=0.1 y1=0.4 massX",
				"T=350 P=100 x1=0 gamma=4 dilution",
				"T=350 P=100 x1=0 gamma=4 dilution",
				"T=350 P=100 x1=0 gamma=4 dilution",
			},
		},
		{
			name:     "two liquids by mass",
			content:  lines("T/K,w1',w2',w1'',w2''", "298,0.1,0.9,0.6,0.4"),
			readings: []string{"T=298 x1=0.1 x2=0.9 x1''=0.6 x2''=0.4 liquids massX"},
		},
		{
			name:     "three phases by their heading",
			content:  lines("Three-phase points", "T/K,P/kPa,x1',x1''", "350,100,0.1,0.6"),
			readings: []string{"T=350 P=100 x1=0.1 x1''=0.6 three"},
		},
		{
			name:     "an azeotrope by its vapor",
			content:  lines("Azeotropes", "T/K,P/kPa,wy1", "350,100,0.9"),
			readings: []string{"T=350 P=100 x1=0.9 azeotrope massX massY"},
		},
		{
			name:     "under that heading, a row whose phases differ is none",
			content:  lines("Azeotropes", "T/K,P/kPa,x1,y1", "350,100,0.9,0.9", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.9 azeotrope", "T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "two azeotropes at one P",
			content:  lines("Azeotropes", "P = 100 kPa", "T/K,x1", "350,0.1", "350,0.1"),
			readings: []string{"T=350 P=100 x1=0.1 azeotrope", "T=350 P=100 x1=0.1 azeotrope"},
		},
		{
			name:     "but not three",
			content:  lines("Azeotropes", "P = 100 kPa", "T/K,x1", "350,0.1", "350,0.1", "350,0.1"),
			problems: []string{`^info row 4 to 6: passed over 3 rows: they stand under "Azeotropes"`},
		},
		{
			name:     "a heading that also names the vapor",
			content:  lines("Vapor-liquid-liquid data", "T/K,P/kPa,x1", "350,100,0.1"),
			readings: []string{"T=350 P=100 x1=0.1"},
		},
		{
			name:     "a vapor outweighs a heading and another property",
			content:  lines("Densities", "T/K,P/kPa,x1,y1,density", "350,100,0.1,0.4,900"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{`columns not used: "density"`},
		},
		{
			name:     "two liquids of solids",
			content:  lines("Solid-liquid data", "T/K,x1',x1''", "298,0.1,0.6"),
			problems: []string{`they stand under "Solid-liquid data"`},
		},
		{
			name:     "another property with one quantity",
			content:  lines("T/K,density", "298,900"),
			problems: []string{`^info row 2: passed over 1 row: the column "density" is another property`},
		},
		{
			name:      "a partial molar enthalpy",
			content:   lines("T/K,x1,hE dilution/(J/mol)", "298,0.1,5"),
			problems:  []string{"^warning row 2: .*is read under a header such as"},
			omissions: []string{"columns.hE dilution/(J/mol)", "P_kPa"},
		},
		{
			name:     "enthalpies of a configured ternary",
			rule:     "components: [methanol, ethanol, water]",
			content:  lines("T/K,x1,hE/(J/mol)", "298,0.1,5"),
			problems: []string{"^info row 2: passed over 1 row: .*two components only"},
		},
		{
			name:     "a ternary row keeps only its bubble point",
			content:  lines("solute,T/K,P/kPa,x1,y1,hE/(J/mol)", "methanol,350,100,0.1,0.4,5", "methanol,350,100,0.1,,5"),
			readings: []string{"methanol+ethanol+water T=350 P=100 x1=0.1 y1=0.4"},
			problems: []string{"^info row 3: passed over 1 row: .*two components only"},
		},
	})
}
