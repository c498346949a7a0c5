package fit

import (
	"math"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// The rows at (a, b) = (2, 3), and their derivatives, are worked by hand.
func TestRowsAndJacobian(t *testing.T) {
	form := &vector{starts: [][]float64{{0, 0}}}
	product := Residuals{Write: func(r, jac []float64) {
		a, b := form.values[0], form.values[1]
		r[0] = a * b
		copy(jac, []float64{b, a})
	}}
	squareAndSum := Residuals{Numeric: true, Write: func(r, _ []float64) {
		a, b := form.values[0], form.values[1]
		r[0], r[1] = a*a, a+5*b
	}}
	reg := &Regression{
		Form: form,
		Blocks: []Block{
			{Points: []Point{{Rows: 1}}, Residuals: product},
			{Points: []Point{{Rows: 2}, {Rows: 0}}, Residuals: squareAndSum, Weight: 9},
		},
		Loss:       doubled{},
		Restraints: []Restraint{{Rows: 1, Residuals: product}},
		Effort:     lsq.Effort{Tolerance: 0.5, Iterations: 7},
	}
	squares := reg.LeastSquares()
	r, jac := squares.Linearize([]float64{2, 3})
	// The loss doubles the rows of the blocks, and a weight of 9 triples those of the second block again.
	expectNear(t, "residuals", r, []float64{12, 24, 102, 6}, 1e-12)
	expectNear(t, "derivatives", jac, []float64{6, 4, 24, 0, 6, 30, 3, 2}, 1e-5)
	expect.Equal(t, "parameters after the differences", form.values, []float64{2, 3})
	expect.Equal(t, "bounds and scales", [][]float64{squares.Lower, squares.Upper, squares.Scale},
		[][]float64{{-100, -100}, {100, 100}, {2, 2}})
	expect.Equal(t, "effort", squares.Effort, reg.Effort)

	expect.Equal(t, "numeric, though one block has derivatives", squares.Numeric, false)
	reg.Blocks = reg.Blocks[1:]
	expect.Equal(t, "numeric, with no block that has derivatives", reg.LeastSquares().Numeric, true)
	reg.Blocks = nil
	expect.Equal(t, "numeric, with only a restraint", reg.LeastSquares().Numeric, false)
}

// At a level of 0, each residual is minus its measured value.
func TestGuide(t *testing.T) {
	l := &level{}
	reg := &Regression{
		Form:       l,
		Blocks:     []Block{l.block(1, 2, 3, 4), l.block(5)},
		Restraints: []Restraint{{Rows: 1, Residuals: l.deviationsFrom(6)}},
	}
	rowsOf := func(squares *lsq.SumOfSquares) []float64 {
		r, _ := squares.Linearize([]float64{0})
		return r
	}
	expect.Equal(t, "guide of plain blocks", reg.Guide(), nil)

	reg.Blocks[1].Guide = l.deviationsFrom(50)
	expectNear(t, "with a block's guide", rowsOf(reg.Guide()), []float64{-1, -2, -3, -4, -50, -6}, 1e-12)

	// One point stands for four, which doubles its residual. The weight of the whole block triples it.
	reg.Blocks[0].Sample, reg.Blocks[0].Weight = new(l.block(7)), 9
	expectNear(t, "with a sample", rowsOf(reg.Guide()), []float64{-42, -50, -6}, 1e-12)
	expectNear(t, "the exact rows", rowsOf(reg.LeastSquares()), []float64{-3, -6, -9, -12, -5, -6}, 1e-12)
}

func TestDomain(t *testing.T) {
	boiling := []Point{
		{Rows: 1, X: 0.4, TK: 350, PkPa: 90}, {Rows: 2, X: 0.2, TK: 340, PkPa: 0.5},
		{Rows: 1, X: 0.3, TK: 360, PkPa: 70}, {Rows: 1, X: 0.3, TK: 355, PkPa: 20},
	}
	ofBoiling := vle.Domain{
		X: vle.Interval{Min: 0.2, Max: 0.4}, TK: vle.Interval{Min: 340, Max: 360}, PkPa: vle.Interval{Min: 0.5, Max: 90}, TypicalPkPa: 70,
	}
	enthalpy := Point{Rows: 1, X: 0.9, TK: 300, OutsideDomain: true}
	at300K := vle.Interval{Min: 300, Max: 300}
	for name, c := range map[string]struct {
		points []Point
		scant  bool
		want   vle.Domain
	}{
		"the typical pressure is the upper median": {points: boiling, want: ofBoiling},
		"a point without residuals":                {points: []Point{{X: 0.5, TK: 300}}},
		"an enthalpy among equilibria":             {points: slices.Concat(boiling, []Point{enthalpy}), want: ofBoiling},
		"an enthalpy alone": {
			points: []Point{enthalpy}, scant: true, want: vle.Domain{X: vle.Interval{Min: 0.9, Max: 0.9}, TK: at300K},
		},
		"two liquids": {
			points: []Point{{Rows: 2, X: 0.1, OtherX: vle.Some(0.8), TK: 300}},
			want:   vle.Domain{X: vle.Interval{Min: 0.1, Max: 0.8}, TK: at300K},
		},
		"infinite dilution alone": {
			points: []Point{{Rows: 1, TK: 300}}, scant: true, want: vle.Domain{X: vle.Interval{Max: 0.001}, TK: at300K},
		},
		"a pure heavy solvent": {
			points: []Point{{Rows: 1, TK: 300, PkPa: 4}},
			want:   vle.Domain{TK: at300K, PkPa: vle.Interval{Min: 4, Max: 4}, TypicalPkPa: 4},
		},
	} {
		reg := &Regression{Blocks: []Block{{Points: c.points}}, WithoutVLE: c.scant}
		expect.Equal(t, name, reg.Domain(), c.want)
	}
}

func TestComparisonRecordsThePoint(t *testing.T) {
	point := &vle.Point{Origin: vle.Origin{File: "a.csv", Row: 7}, Values: vle.Values{TK: vle.Exact(350), PkPa: vle.Exact(90)}}
	sample := vle.Sample{Point: point, Set: &vle.Dataset{ID: "set"}}
	x := &vle.Fractions{vle.Exact(0.25), vle.Exact(0.75)}
	var c Comparison
	c.Add(sample, x, vle.VarY2, vle.Opt{}, 0.5)
	c.AddAgainst(sample, x, vle.VarHE, vle.Some(100), 110, 400)
	expect.Equal(t, "residuals", c.Residuals, []vle.Residual{{
		Origin: point.Origin, DatasetID: "set", Variable: vle.VarHE, TK: vle.Some(350), PkPa: vle.Some(90),
		X1: vle.Some(0.25), X2: vle.Some(0.75), Measured: 100, Calculated: vle.Some(110), Basis: 400,
	}})
}

// P is measured as 0, 10 and 20, and missed by 2, 1 and −6. The squares about its mean sum to 200.
func TestStatistics(t *testing.T) {
	var c Comparison
	record(&c, vle.VarHE, 1, 1)
	record(&c, vle.VarP, 0, 2)
	record(&c, vle.VarP, 10, 11)
	record(&c, vle.VarP, 20, 14)
	record(&c, vle.VarP, 30, math.NaN())
	record(&c, vle.VarY1, 0.5, math.NaN())
	record(&c, vle.VarT, 300, 303)
	statistics := c.Statistics()
	variables := lists.Map(statistics, func(s vle.Statistic) vle.Variable { return s.Variable })
	expect.Equal(t, "variables", variables, []vle.Variable{vle.VarT, vle.VarP, vle.VarHE})
	p := statistics[1]
	expect.Equal(t, "points", p.N, 3)
	expectNear(t, "AAD, mean, RMSE and R²",
		[]float64{p.AADPercent.V, p.MeanAbs.V, p.RMSE.V, p.RSquared.V},
		[]float64{(10 + 30) / 2, 3, math.Sqrt(41.0 / 3), 1 - 41.0/200}, 1e-12)
}
