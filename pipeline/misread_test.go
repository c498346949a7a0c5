package pipeline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// firstPoint writes the values of a set's first row, as a reader of the table would give them.
func firstPoint(set *vle.Dataset) string {
	p := slices.MinFunc(set.Points, func(a, b vle.Point) int { return a.Row - b.Row })
	var parts []string
	for _, v := range []struct {
		name  string
		value vle.Measure
	}{{"T", p.TK}, {"P", p.PkPa}, {"x1", p.X[0]}, {"x2", p.X[1]}, {"y1", p.Y[0]}, {"K1", p.Stated.K1}, {"hE", p.HEJMol}} {
		isByDifference := v.name == "x2" && len(set.Components) < 3
		if v.value.OK && !isByDifference {
			parts = append(parts, fmt.Sprintf("%s=%.6g", v.name, v.value.V))
		}
	}
	return strings.Join(parts, " ")
}

// Each synthetic table is easily taken for something else. A rule is the one that check prints, with its blanks filled.
func TestTablesThatAreEasilyMisread(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		file, rule string
		// sets lists each set with its number of accepted points, and first is the first point of the first set.
		sets, first string
		// complaint matches the warnings and errors.
		complaint string
	}{
		{file: "flat_Ps_header.csv", sets: "vapor-pressure ethanol 8", first: "T=300 P=8.768"},
		{file: "saturation_with_density.csv", sets: "vapor-pressure ethanol 8", first: "T=300 P=8.768"},
		{file: "flat_mixture_in_one_cell.csv", sets: "binary methanol + water 10", first: "T=368.47 P=101.3 x1=0.03 y1=0.182"},
		{file: "across.txt", sets: "binary methanol + water 10", first: "T=368.47 P=101.3 x1=0.03 y1=0.182"},
		{file: "phase_column.csv", sets: "binary ethanol + water 10", first: "T=366.45 P=101.3 x1=0.03 y1=0.2399"},
		{file: "title_with_remark.csv", sets: "binary ethanol + water 10", first: "T=333.15 P=26.4 x1=0.03 y1=0.2655"},
		{file: "enthalpy_of_mixing.csv", sets: "excess-enthalpy acetone + water 10", first: "T=298.15 x1=0.03 hE=-138"},
		{file: "several_systems.csv", sets: "liquid-liquid water + 1-butanol 4; liquid-liquid water + ethyl acetate 3"},
		{
			file: "gauge_pressure.csv", complaint: "101.325",
			sets: "binary ethanol + water 10", first: "T=445.59 P=1001.33 x1=0.03 y1=0.185",
		},
		{
			file: "zeros_for_missing_vapor.csv", complaint: "not measured",
			sets: "binary carbon dioxide + ethanol 7", first: "T=313.2 P=1100 x1=0.064",
		},
		{file: "halves_lose_title_T.txt", complaint: "333.15", sets: "binary methanol + water 10"},
		{file: "blank_component.csv", complaint: "component 2 is not named", sets: "vapor-pressure 1-butanol 0"},
		{
			file: "flat_vapor_pressure.txt", rule: "components: [isoamyl alcohol, ethanol, water], columns: {xEt: x2, KIA: K1}",
			sets: "dilute 3-methyl-1-butanol + ethanol + water 10", first: "T=366.5 P=101.3 x2=0.03 K1=9.1",
		},
		{
			file: "headerless_acetone_water.txt", rule: "components: [acetone, water], T_K: 298.15, columns: {A: hE/(J/mol), B: x1}",
			sets: "excess-enthalpy acetone + water 10", first: "T=298.15 x1=0.03 hE=-138",
		},
		{
			file: "partial_pressures.csv",
			rule: "components: [methanol, water], units: {T: K}, columns: {first_pressure: p1/kPa, second_pressure: p2/kPa, composition: x1}",
			sets: "binary methanol + water 10", first: "T=333.15 P=24.859 x1=0.03 y1=0.220564",
		},
		{
			file: "three_blanks.csv", rule: "components: [methanol, water], P_kPa: 101.3",
			sets: "binary methanol + water 10", first: "T=368.47 P=101.3 x1=0.03 y1=0.182 K1=6.067",
		},
		{
			file: "no_rule.csv", rule: "columns: {x_tolerance: ignore, y_tolerance: ignore}",
			sets: "binary methanol + water 10", first: "T=368.47 P=101.3 x1=0.03 y1=0.182",
		},
	} {
		table := testkit.ReadText(t, testkit.Root("testdata", "faults", "misread", c.file))
		configuration := fmt.Sprintf("inputs: [%s]\nfiles: [{match: %[1]s, %s}]", c.file, c.rule)
		sets, problems := datasets(t, Options{Paths: []string{write(t, c.file, table, "pipeline.yaml", configuration)}})

		described := lists.Map(sets, func(set *vle.Dataset) string {
			return fmt.Sprint(set.Kind, " ", vle.Names(set.Components), " ", set.Count(vle.Accepted))
		})
		expect.Equal(t, c.file, strings.Join(slices.Sorted(slices.Values(described)), "; "), c.sets)
		if c.first != "" {
			expect.Equal(t, c.file+", first point", firstPoint(sets[0]), c.first)
		}
		complaints := lists.Filter(problems, func(p vle.Problem) bool { return p.Severity != vle.Info })
		if (complaints == nil) != (c.complaint == "") || !strings.Contains(fmt.Sprint(complaints), c.complaint) {
			t.Errorf("%s: got %v", c.file, complaints)
		}
	}
}

func TestARuleGivesLimitingActivityCoefficientsTheirTemperature(t *testing.T) {
	t.Parallel()
	table := testkit.ReadText(t, testkit.Root("testdata", "faults", "misread", "gamma_inf_no_T_column.csv"))
	dir := write(t, "a.csv", table, "pipeline.yaml", "inputs: [a.csv]\nfiles: [{match: a.csv, T_K: 298.15}]")
	sets, _ := datasets(t, Options{Paths: []string{dir}})
	points := vle.AcceptedPoints(sets...)
	isEthanol := func(p vle.Sample) bool { return p.GammaInf.V == 3.9 && p.TK.V == 298.15 }
	if len(points) != 4 || !slices.ContainsFunc(points, isEthanol) {
		t.Errorf("got %d points, and none is that of ethanol", len(points))
	}
}
