package normalize

import (
	"math"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/sources"
)

// All data in the tests of this package that are not read from a file are synthetic.

var builtIn = testkit.Catalog()

// absent stands for an empty cell.
var absent = math.NaN()

// syntheticPure returns a compound whose vapor pressure is pKPa at every temperature, so that Raoult's law can be worked by hand.
func syntheticPure(name string, pKPa float64) *vle.Compound {
	psat := &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{math.Log(1000 * pKPa), 0, 0, 0, 2}}
	return &vle.Compound{Component: vle.Component{Name: name, CAS: name}, Psat: psat}
}

// binaryValues returns the values of a binary point. Any of them may be absent.
func binaryValues(tK, pKPa, x1, y1 float64) vle.Values {
	return vle.Values{
		TK: vle.Exact(tK), PkPa: vle.Exact(pKPa),
		X: vle.Fractions{vle.Exact(x1), vle.Exact(1 - x1)},
		Y: vle.Fractions{vle.Exact(y1), vle.Exact(1 - y1)},
	}
}

func binaryPoint(tK, pKPa, x1, y1 float64) vle.Point {
	v := binaryValues(tK, pKPa, x1, y1)
	return vle.Point{Values: v, Stated: vle.Stated{Values: v}, Status: vle.Accepted}
}

func readingsOf(table string) []vle.Reading {
	return sources.Read("table.csv", []byte(table), nil, builtIn).Readings
}

func groupReadings(t *testing.T, readings []vle.Reading) Grouped {
	t.Helper()
	return Group(readings, builtIn, &testkit.Settings(t, "").Method)
}

func groupTable(t *testing.T, table string) Grouped {
	t.Helper()
	return groupReadings(t, readingsOf(table))
}

// expectProblems checks that each problem, as "severity: message", matches the regular expression in its place.
func expectProblems(t *testing.T, problems []vle.Problem, patterns ...string) {
	t.Helper()
	if len(problems) != len(patterns) {
		t.Fatalf("got the problems %v, want %s", problems, strings.Join(patterns, " and "))
	}
	for i, p := range problems {
		if got := string(p.Severity) + ": " + p.Message; !testkit.Matches(patterns[i], got) {
			t.Errorf("got %q, want %q", got, patterns[i])
		}
	}
}
