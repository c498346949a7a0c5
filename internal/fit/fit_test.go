package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// All data in the tests of this package are synthetic.

// level is a model of one parameter, which predicts the same value for every point.
type level struct{ value float64 }

func (*level) Ranges() []Range     { return []Range{{Lower: -100, Upper: 100, Scale: 1}} }
func (*level) Starts() [][]float64 { return [][]float64{{0}} }
func (l *level) Set(p []float64)   { l.value = p[0] }

func (l *level) Parameters() []vle.Parameter {
	return []vle.Parameter{{Name: "level", Value: l.value}}
}

// deviationsFrom returns the residuals level − value.
func (l *level) deviationsFrom(from ...float64) Residuals {
	return Residuals{Write: func(r, jac []float64) {
		for i, v := range from {
			r[i] = l.value - v
		}
		for i := range jac {
			jac[i] = 1
		}
	}}
}

// block returns a block of measured pressures.
func (l *level) block(measured ...float64) Block {
	return Block{
		Points: slices.Repeat([]Point{{Rows: 1}}, len(measured)), Residuals: l.deviationsFrom(measured...),
		Compare: func(into *Comparison, i int) {
			record(into, vle.VarP, measured[i], l.value)
		},
	}
}

// record adds a measured and a calculated value to a comparison.
func record(into *Comparison, v vle.Variable, measured, calculated float64) {
	into.Add(vle.Sample{Point: &vle.Point{}, Set: &vle.Dataset{}}, &vle.Fractions{}, v, vle.Some(measured), calculated)
}

// vector is a form of any number of parameters, each between −100 and 100, that only keeps their values.
type vector struct {
	starts [][]float64
	values []float64
}

func (v *vector) Starts() [][]float64 { return v.starts }
func (v *vector) Set(p []float64)     { v.values = slices.Clone(p) }

func (v *vector) Ranges() []Range {
	return slices.Repeat([]Range{{Lower: -100, Upper: 100, Scale: 2}}, len(v.starts[0]))
}

func (v *vector) Parameters() (parameters []vle.Parameter) {
	for k, value := range v.values {
		parameters = append(parameters, vle.Parameter{Name: string(rune('a' + k)), Value: value})
	}
	return parameters
}

// twoWells returns a regression of one parameter and five points, with two minima: at 1 with the cost 1, and at −1 with another.
func twoWells(otherCost float64) (*Regression, *vector) {
	form := &vector{starts: [][]float64{{2}, {-2}}}
	write := func(r, jac []float64) {
		clear(r)
		clear(jac)
		if p := form.values[0]; p > 0 {
			r[0], r[1] = 10*(p-1), 1
		} else {
			r[0], r[1] = 10*(p+1), math.Sqrt(otherCost)
		}
		copy(jac, []float64{10})
	}
	block := Block{Points: slices.Repeat([]Point{{Rows: 1}}, 5), Residuals: Residuals{Write: write}, Compare: func(*Comparison, int) {}}
	return &Regression{Form: form, Blocks: []Block{block}}, form
}

// blankRecord is the record of a model that has no vapor pressures.
var blankRecord = vle.Fit{Model: vle.Model{Equation: vle.EquationOfState{}}}

func expectNear(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

// doubled counts each residual twice over, and so each square four times.
type doubled struct{}

func (doubled) Root(r float64) (value, slope float64) { return 2 * r, 2 }

func solve(t *testing.T, reg *Regression) *vle.Fit {
	t.Helper()
	return Solve(t.Context(), reg, blankRecord, Options{})
}

// The minimum of a weighted sum of squares about a level is the weighted mean.
func TestBlocksLossAndRestraintsAddUp(t *testing.T) {
	l := &level{}
	reg := &Regression{Form: l, Blocks: []Block{l.block(1, 2), l.block(6)}}
	testkit.Near(t, "two blocks", solve(t, reg).Parameters[0].Value, 3, 1e-6)
	reg.Restraints = []Restraint{{Rows: 1, Residuals: l.deviationsFrom(11)}}
	testkit.Near(t, "with a restraint", solve(t, reg).Parameters[0].Value, 20.0/4, 1e-6)
	reg.Loss = doubled{}
	testkit.Near(t, "with a loss on the blocks alone", solve(t, reg).Parameters[0].Value, (4*9+11)/13.0, 1e-6)
	reg.Blocks[1].Residuals.Numeric = true
	testkit.Near(t, "with a block that has no derivatives", solve(t, reg).Parameters[0].Value, (4*9+11)/13.0, 1e-6)
}

// The level is 2, so that one point of four is missed, by 50%.
func TestPointsOutsideTheObjectiveCountInTheLeftOutDeviation(t *testing.T) {
	l := &level{}
	block := l.block(2, 2, 2, 4)
	block.Points[3].Rows, block.Residuals = 0, l.deviationsFrom(2, 2, 2)
	f := solve(t, &Regression{Form: l, Blocks: []Block{block}})
	testkit.Near(t, "left-out deviation", f.LeftOutPercent.Or(math.NaN()), 50.0/4, 1e-4)
	if f.NPoints != 3 || f.Statistic(vle.VarP).N != 3 {
		t.Errorf("%d points, %+v", f.NPoints, f.Statistics)
	}
}

// The slope is checked against a central difference, and the cost against the formula in its plain form.
func TestRobustLoss(t *testing.T) {
	root := func(r float64) float64 {
		value, _ := Robust{}.Root(r)
		return value
	}
	for _, r := range []float64{-3000, -2, -1e-9, 0.3, 5, 60} {
		value, slope := Robust{}.Root(r)
		step := 1e-5 * math.Abs(r)
		testkit.Close(t, "slope", slope, (root(r+step)-root(r-step))/(2*step), 1e-6)
		if math.Abs(r) > 0.1 {
			testkit.Close(t, "cost", value*value, 100*math.Log(1+2*(math.Sqrt(1+r*r)-1)/100), 1e-12)
		}
	}
	value, slope := Robust{}.Root(0)
	expect.Equal(t, "root and slope at 0", []float64{value, slope}, []float64{0, 1})
	testkit.Close(t, "a small residual", root(-1e-4), -1e-4, 1e-8)

	// One value in five is 40 usual errors off. The mean would be 8.
	l := &level{}
	testkit.Near(t, "level", solve(t, &Regression{Form: l, Loss: Robust{},
		Blocks: []Block{l.block(0, 0, 0, 0, 40)}}).Parameters[0].Value, 0, 0.2)
}
