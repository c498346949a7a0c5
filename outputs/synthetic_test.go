package outputs

import (
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// This file has the synthetic results that the tests write out. Their numbers are made up, and chosen to differ from each
// other, so that a value in the wrong place shows. The tests' expected cells are these numbers, rounded by hand.

var (
	ethanol  = vle.Component{Name: "ethanol", CAS: vle.EthanolCAS}
	water    = vle.Component{Name: "water", CAS: vle.WaterCAS}
	methanol = vle.Component{Name: "methanol", CAS: vle.MethanolCAS}
	linalool = vle.Component{Name: "linalool", CAS: "78-70-6"}
	co2      = vle.Component{Name: "CO2", CAS: vle.CarbonDioxideCAS}
)

const longSource = "Abel (2001), synthetic data, doi:10.0000/a(1)"

var some = vle.Some

func span(lo, hi float64) vle.Interval { return vle.Interval{Min: lo, Max: hi} }

// binaryPoint returns an accepted point.
func binaryPoint(tK, pKPa, x1, y1 float64) vle.Point {
	return vle.Point{Status: vle.Accepted, Values: vle.Values{
		TK: vle.Exact(tK), PkPa: vle.Exact(pKPa),
		X: vle.Fractions{vle.Exact(x1), vle.Exact(1 - x1)},
		Y: vle.Fractions{vle.Exact(y1), vle.Exact(1 - y1)},
	}}
}

// isobar returns a set of ethanol + water with an accepted, a rejected and an incomplete point.
func isobar() *vle.Dataset {
	points := []vle.Point{binaryPoint(355.5, 100, 0.25, 0.5), binaryPoint(352, 100, 0.5, 0.75), binaryPoint(351, 100, 0.75, 0.875)}
	for i := range points {
		points[i].Origin = vle.Origin{File: "a.xlsx", Sheet: "vle", Row: 2 + i}
	}
	points[1].Mark(vle.Rejected, vle.RuleOutlier, "far from %s", longSource)
	points[2].Mark(vle.Incomplete, vle.RuleMissing, "no value")
	return &vle.Dataset{
		ID: "isobar-000000000a", Origin: points[0].Origin, Label: "vle", Source: longSource, Citation: "Abel 2001",
		Kind: kinds.Binary, Condition: vle.Isobaric, Held: 100, Components: []vle.Component{ethanol, water}, Points: points,
	}
}

// isotherm returns a set of the same binary with water first. In ethanol, its one point has x = 0.125 and y = 0.375.
func isotherm() *vle.Dataset {
	return &vle.Dataset{
		ID: "isotherm-000000000b", Origin: vle.Origin{File: "b.csv", Row: 2}, Source: "Baker",
		Kind: kinds.Binary, Condition: vle.Isothermal, Held: 323.15, Components: []vle.Component{water, ethanol},
		Points: []vle.Point{binaryPoint(323.15, 20, 0.875, 0.625)},
	}
}

func enthalpies() *vle.Dataset {
	point := vle.Point{Status: vle.Accepted, Values: vle.Values{X: vle.Fractions{vle.Exact(0.25), vle.Exact(0.75)}, HEJMol: vle.Exact(-700)}}
	return &vle.Dataset{
		ID: "enthalpies-000000000c", Source: "Clark", Kind: kinds.ExcessEnthalpy, Condition: vle.Isothermal, Held: 298.15,
		Components: []vle.Component{ethanol, water}, Points: []vle.Point{point},
	}
}

// diluteSet returns a set of linalool in ethanol + water, whose one point has every derived value.
func diluteSet() *vle.Dataset {
	with := func(v, u float64) vle.Measure { return vle.Measure{Opt: some(v), U: some(u)} }
	point := vle.Point{
		Origin: vle.Origin{File: "d.csv", Row: 7}, Status: vle.Accepted, Inferred: true,
		Values: vle.Values{
			TK: vle.Exact(356.256), PkPa: vle.Exact(101.3), K1: with(3, 0.05), Alpha12: with(1.2, 0.03),
			X: vle.Fractions{vle.Exact(2e-5), vle.Exact(0.2)},
			Y: vle.Fractions{vle.Exact(6e-5), vle.Exact(0.5)},
		},
		Alpha13: vle.Exact(4.8), Gamma1: with(150, 2.5), H1kPa: with(303.9, 4),
	}
	return &vle.Dataset{
		ID: "dilute-000000000d", Origin: point.Origin, Source: "Dunn", Kind: kinds.Dilute, Condition: vle.Isobaric, Held: 101.3,
		Components: []vle.Component{linalool, ethanol, water}, Points: []vle.Point{point},
	}
}

// mixture returns an ideal liquid, in which component i, counted from 1, has the vapor pressure ln P = 20 + i − 3000/(T − 40).
func mixture(model thermo.Model, components int) *thermo.Mixture {
	m := &thermo.Mixture{Liquid: thermo.NewLiquid(model, components)}
	for i := range components {
		psat := thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{float64(21 + i), 3000, -40}, Source: "Handbook"}
		m.Pure = append(m.Pure, thermo.Pure{Psat: psat})
	}
	return m
}

func statistic(v vle.Variable, percent, absolute float64) vle.Statistic {
	return vle.Statistic{Variable: v, N: 1, AADPercent: some(percent), MeanAbs: some(absolute)}
}

func node(set *vle.Dataset, tK, pKPa, x1, y1 float64) vle.CurvePoint {
	return vle.CurvePoint{DatasetID: set.ID, TK: some(tK), PkPa: some(pKPa), X1: some(x1), X2: some(1 - x1), Y1: some(y1), Y2: some(1 - y1)}
}

// binaryFit returns the recommended fit of isobar and isotherm.
func binaryFit() *vle.Fit {
	curve := []vle.CurvePoint{node(isobar(), 356, 100, 0.2, 0.4), node(isobar(), 351, 100, 0.9, 0.95), node(isotherm(), 323.15, 21, 0.1, 0.3)}
	curve[0].Bands[vle.BandT] = span(355, 357)
	curve[0].Bands[vle.BandY1] = span(0.39, 0.41)
	curve[1].Extrapolated = true
	return &vle.Fit{
		Model: vle.Model{
			ID: "binary-00000000f1", Kind: kinds.Binary, Components: []vle.Component{ethanol, water}, Name: "nrtl",
			ParameterSet: vle.Fitted, Objective: vle.ObjectiveScaled, Recommended: true, Equation: vle.Activity{Mixture: mixture(thermo.NRTL, 2)},
		},
		NPoints: 2, InSummary: true, BestOfModel: true, Curve: curve,
		Parameters: []vle.Parameter{
			{Name: "A12", Unit: "cal/mol", Value: -109.64, Printed: "-109.6", CIHigh: some(-97.3)},
			{Name: "A21", Unit: "cal/mol", Value: 1332.31, Printed: "1332", Undetermined: true},
			{Name: "c12", Value: 0.3, Fixed: true},
		},
		Statistics: []vle.Statistic{statistic(vle.VarT, 0.071, 0.254), statistic(vle.VarP, 1.234, 0.9), statistic(vle.VarY1, 2.5, 0.00567)},
		Residuals: []vle.Residual{
			{DatasetID: isobar().ID, Variable: vle.VarT, X1: some(0.25), Measured: 355.5, Calculated: some(355), Basis: 355.5},
			{DatasetID: isobar().ID, Variable: vle.VarY1, X1: some(0.25), Measured: 0.5, Calculated: some(0.625), Basis: 0.5},
			{DatasetID: isotherm().ID, Variable: vle.VarY1, X1: some(0.125), Measured: 0.375, Calculated: some(0.1875), Basis: 0.375},
		},
	}
}

func binaryResults() *vle.Results {
	return &vle.Results{Datasets: []*vle.Dataset{isobar(), isotherm()}, Fits: []*vle.Fit{binaryFit()}}
}

// diluteFit returns the recommended fit of diluteSet.
func diluteFit() *vle.Fit {
	return &vle.Fit{
		Model: vle.Model{
			ID: "dilute-00000000f2", Kind: kinds.Dilute, Components: []vle.Component{linalool, ethanol, water}, Name: "nrtl",
			ParameterSet: vle.Fitted, Objective: vle.ObjectiveAlpha, Recommended: true, Equation: vle.Activity{Mixture: mixture(thermo.NRTL, 3)},
			Domain: vle.Domain{X: span(0.1, 0.6)},
		},
		NPoints: 1, InSummary: true, BestOfModel: true,
		Parameters: []vle.Parameter{{Name: "A13", Unit: "cal/mol", Value: 500, Printed: "500", CIHigh: some(520)}},
		Statistics: []vle.Statistic{statistic(vle.VarY1, 7, 1e-6), statistic(vle.VarK1, 6.5, 0.2), statistic(vle.VarAlpha12, 5.56, 0.1)},
		Residuals:  []vle.Residual{{DatasetID: diluteSet().ID, Variable: vle.VarAlpha12, Measured: 1.2, Calculated: some(1.5), Basis: 1.2}},
		Curve: []vle.CurvePoint{
			{X2: some(0), K1: some(40), Alpha12: some(4), Extrapolated: true},
			{X2: some(1), K1: some(0.05), Alpha12: some(0.06)},
		},
		Class: &vle.Classification{
			Category: vle.Intermediary, PkPa: 101.325, K1: span(0.05, 40), Alpha12: span(0.06, 4), Alpha13: span(0.07, 45),
			Crossings: []float64{0.23456}, K1Beyond: vle.Ends{Max: true}, Alpha12Beyond: vle.Ends{Min: true},
		},
	}
}

func highPressureSet() *vle.Dataset {
	return &vle.Dataset{
		ID: "co2-000000000e", Source: "Evans", Kind: kinds.Binary, Condition: vle.Isothermal, Held: 313,
		Components: []vle.Component{co2, ethanol}, Points: []vle.Point{binaryPoint(313, 4000, 0.25, 0.99)},
	}
}

// cubicFit returns a fit of Peng-Robinson to CO2 + ethanol. Its ε is √(0.0064/16) = 0.02 in all, and √(0.0054/6) = 0.03 on highPressureSet.
func cubicFit() *vle.Fit {
	binary := &cubic.Binary{
		Fluids: [2]cubic.Fluid{
			{Critical: cubic.Critical{TK: 304.21, PPa: 7.383e6, Omega: 0.2236}},
			{Critical: cubic.Critical{TK: 514, PPa: 6.137e6, Omega: 0.6436}},
		},
		Pair: &cubic.Pair{K12: 0.09, K12TPerK: 0.0002, L12: -0.01, ReferenceK: 320},
	}
	return &vle.Fit{
		Model: vle.Model{
			ID: "cubic-00000000f3", Kind: kinds.Binary, Components: []vle.Component{co2, ethanol}, Name: "pr", ParameterSet: vle.Fitted,
			Objective: vle.ObjectiveFlash, Recommended: true, Equation: vle.EquationOfState{Cubic: binary, Family: "alcohol"},
			Domain: vle.Domain{TK: span(313, 333)},
		},
		NPoints: 9, InSummary: true, BestOfModel: true,
		Parameters: []vle.Parameter{
			{Name: "k12", Value: 0.09, Printed: "0.090", CIHigh: some(0.094)},
			{Name: "T0", Unit: "K", Value: 320, Fixed: true},
		},
		Deviations: []vle.Deviation{
			{Points: 9, Unsolved: 1, Values: 16, Squares: 0.0064},
			{DatasetID: highPressureSet().ID, Points: 3, Values: 6, Squares: 0.0054},
		},
		Residuals: []vle.Residual{{DatasetID: highPressureSet().ID}},
		Curve:     []vle.CurvePoint{node(highPressureSet(), 313, 4100, 0.25, 0.875)},
		Export:    &vle.Export{Whole: vle.CheckValue{TK: 313, PkPa: some(4000), X: []float64{0.3, 0.7}, Y: []float64{0.99, 0.01}}},
	}
}

// changed returns a record after one change to it.
func changed[T any](record *T, change func(*T)) *T {
	change(record)
	return record
}

// equalLines compares a text with the lines that it should have, each ended by a line feed.
func equalLines(t *testing.T, got string, lines ...string) {
	t.Helper()
	if want := strings.Join(lines, "\n") + "\n"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

func lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q should not be in\n%s", part, text)
		}
	}
}

// viewText returns a view's header and rows as people read them, with bars between the cells.
func viewText(v *view) string {
	asItIs := func(s string) string { return s }
	var b strings.Builder
	fmt.Fprintln(&b, strings.Join(v.headerTexts(asItIs), "|"))
	for row := range v.rows {
		fmt.Fprintln(&b, strings.Join(v.rowTexts(row, asItIs), "|"))
	}
	return b.String()
}

// written returns the content of one of the files of a format.
func written(t *testing.T, r *vle.Results, format, name string) string {
	t.Helper()
	for _, f := range Files(&Report{Results: r, Version: "1.2.3"}, []string{format}) {
		if f.Name == name {
			var b strings.Builder
			testkit.Check(t, f.Write(&b))
			return b.String()
		}
	}
	t.Fatalf("the format %s has no file %s", format, name)
	return ""
}

// records reads CSV with the standard library's reader, and returns the header too.
func records(text string) (header []string, rows []testkit.Record) {
	lines := testkit.Must(csv.NewReader(strings.NewReader(text)).ReadAll())
	for _, line := range lines[1:] {
		row := testkit.Record{}
		for c, name := range lines[0] {
			row[name] = line[c]
		}
		rows = append(rows, row)
	}
	return lines[0], rows
}

// filledCells returns a line for each row of CSV, with "name=value" for each cell that is neither empty nor false.
func filledCells(text string) string {
	header, rows := records(text)
	var b strings.Builder
	for _, row := range rows {
		var cells []string
		for _, name := range header {
			if row[name] != "" && row[name] != "false" {
				cells = append(cells, name+"="+row[name])
			}
		}
		fmt.Fprintln(&b, strings.Join(cells, " "))
	}
	return b.String()
}
