package highpressure

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/testkit"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// All data in these tests are synthetic: they are a model's own bubble points, which
// package cubic finds by another route than the flash, with known errors added.

var (
	carbonDioxide = testkit.Compound("CO2")
	pentane       = testkit.Compound("pentane")
	// missing is a value that was not measured.
	missing = math.NaN()
)

// pengRobinson returns the model of CO2 + pentane with the given parameters.
func pengRobinson(pair cubic.Pair) *cubic.Binary {
	return &cubic.Binary{
		Model:  cubic.PengRobinson,
		Fluids: [2]cubic.Fluid{{Critical: testkit.Must(carbonDioxide.Critical())}, {Critical: testkit.Must(pentane.Critical())}},
		Pair:   &pair,
	}
}

// trueModel is the source of most of the data.
var trueModel = pengRobinson(cubic.Pair{K12: 0.12, L12: 0.02})

// row is a measured point.
type row struct{ tK, pKPa, x1, y1 float64 }

// bubblePoints returns a model's exact points at one temperature.
func bubblePoints(model *cubic.Binary, tK float64, x1 ...float64) (rows []row) {
	isotherm := testkit.Must(model.At(tK))
	for _, x := range x1 {
		e := testkit.Must(isotherm.BubblePressure(cubic.Of(x), nil))
		rows = append(rows, row{tK: tK, pKPa: e.PPa / 1000, x1: x, y1: e.Y[0]})
	}
	return rows
}

// offBy returns a point that the model then misses by dx and dy.
func (r row) offBy(dx, dy float64) row {
	return row{tK: r.tK, pKPa: r.pKPa, x1: r.x1 - dx, y1: r.y1 - dy}
}

// onePhase is far above the critical pressure of any model here.
var onePhase = row{tK: 320, pKPa: 40000, x1: 0.5, y1: 0.9}

// setOf returns a set of CO2 and another compound that holds neither T nor P, and so is not drawn.
func setOf(id string, other *vle.Compound, rows ...row) *vle.Dataset {
	set := &vle.Dataset{ID: id, Source: id, Condition: vle.Mixed, Components: []vle.Component{carbonDioxide.Component, other.Component}}
	for _, r := range rows {
		set.Points = append(set.Points, vle.Point{Status: vle.Accepted, Values: vle.Values{
			TK: vle.Exact(r.tK), PkPa: vle.Exact(r.pKPa),
			X: vle.Fractions{vle.Exact(r.x1), vle.Exact(1 - r.x1)}, Y: vle.Fractions{vle.Exact(r.y1), vle.Exact(1 - r.y1)},
		}})
	}
	return set
}

func poolOf(other *vle.Compound, sets ...*vle.Dataset) *vle.Pool {
	return &vle.Pool{Compounds: []*vle.Compound{carbonDioxide, other}, Sets: sets}
}

func pentanePool(rows ...row) *vle.Pool { return poolOf(pentane, setOf("a", pentane, rows...)) }

func modelOf(equation *cubic.Binary, other *vle.Compound, parameterSet string) vle.Model {
	return vle.Model{
		Components: []vle.Component{carbonDioxide.Component, other.Component}, Name: string(equation.Model), ParameterSet: parameterSet,
		Equation: vle.EquationOfState{Cubic: equation, Family: other.Family},
	}
}

func expectNear(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func expectFailure(t *testing.T, f *vle.Fit, cause vle.Cause) {
	t.Helper()
	if f.Failure == nil || f.Failure.Cause != cause {
		t.Errorf("failure %+v, want %s", f.Failure, cause)
	}
}
