package fit

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"congener/internal/lsq"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func splitIf(condition bool) []vle.Flag {
	if condition {
		return []vle.Flag{vle.FlagLiquidSplit}
	}
	return nil
}

// The tables give F(1, 4) = 7.709 at 95%, so five rows and one parameter allow 1 + 7.709/4 = 2.927 times the lowest cost.
func TestChoiceAmongMinima(t *testing.T) {
	for name, c := range map[string]struct {
		otherCost                   float64
		lowestFaulty, otherFaulty   bool
		wantValue, wantCost         float64
		wantOtherValue              vle.Opt
		wantFlagged, wantOtherFlags bool
	}{
		"the lowest, if it is sound": {otherCost: 2.9, wantValue: 1, wantCost: 1, wantOtherValue: vle.Some(-1)},
		"a sound one that fits as well": {
			otherCost: 2.9, lowestFaulty: true, wantValue: -1, wantCost: 2.9, wantOtherValue: vle.Some(1), wantOtherFlags: true,
		},
		"not a sound one that is worse": {otherCost: 2.95, lowestFaulty: true, wantValue: 1, wantCost: 1, wantFlagged: true},
		"the lowest, if none is sound": {
			otherCost: 2.9, lowestFaulty: true, otherFaulty: true,
			wantValue: 1, wantCost: 1, wantOtherValue: vle.Some(-1), wantFlagged: true, wantOtherFlags: true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			reg, form := twoWells(c.otherCost)
			reg.Faults = func() []vle.Flag {
				if form.values[0] > 0 {
					return splitIf(c.lowestFaulty)
				}
				return splitIf(c.otherFaulty)
			}
			var whenChosen float64
			reg.OnChosen = func() { whenChosen = form.values[0] }
			f := solve(t, reg)
			expectNear(t, "reported value, value when chosen, and final value",
				[]float64{f.Parameters[0].Value, whenChosen, form.values[0]}, slices.Repeat([]float64{c.wantValue}, 3), 1e-4)
			expectNear(t, "cost and lowest cost", []float64{f.ObjectiveValue.V, f.ObjectiveLowest.V}, []float64{c.wantCost, 1}, 1e-6)
			expect.Equal(t, "flagged", f.Has(vle.FlagLiquidSplit), c.wantFlagged)
			// Another minimum, at a distance of 2, lies outside the linear interval.
			expect.Equal(t, "undetermined", f.Has(vle.FlagUndetermined), c.wantOtherValue.OK)
			expect.Equal(t, "has another minimum", len(f.OtherMinima) == 1, c.wantOtherValue.OK)
			for _, other := range f.OtherMinima {
				testkit.Near(t, "other minimum", other.Values[0], c.wantOtherValue.V, 1e-4)
				expect.Equal(t, "its flags", other.Flags, splitIf(c.wantOtherFlags))
			}
		})
	}
}

// The tables give F(2, 10) = 4.103 at 95%.
func TestCostCeilingOfTwoParameters(t *testing.T) {
	s := &solution{squares: &lsq.SumOfSquares{Rows: 12, Scale: []float64{1, 1}}}
	testkit.Close(t, "ceiling", s.costCeiling(3), 3*(1+2*4.103/10), 1e-4)
}

// The cost of a level l is 4 + 5 l², and the F test allows 2.927 × 4 = 11.71. So a remedy may push
// the level down to −1.242; with an allowance of 25% to −1.320; and in a scant fit, which adds 4, to −1.530.
func TestRemedies(t *testing.T) {
	for name, c := range map[string]struct {
		// A level above soundBelow is a fault, and each remedy holds the level below one of the walls.
		soundBelow float64
		walls      []float64
		allowance  float64
		scant      bool
		want       float64
	}{
		"none is tried on a sound fit":         {soundBelow: 1, walls: []float64{-1}, want: 0},
		"within the F test":                    {soundBelow: -1, walls: []float64{-1.23}, want: -1.23},
		"beyond the F test":                    {soundBelow: -1, walls: []float64{-1.25}, want: 0},
		"within the allowance":                 {soundBelow: -1, walls: []float64{-1.31}, allowance: 0.25, want: -1.31},
		"beyond the allowance":                 {soundBelow: -1, walls: []float64{-1.33}, allowance: 0.25, want: 0},
		"within what a scant fit allows":       {soundBelow: -1, walls: []float64{-1.52}, scant: true, want: -1.52},
		"beyond what a scant fit allows":       {soundBelow: -1, walls: []float64{-1.54}, scant: true, want: 0},
		"a remedy that leaves the fault":       {soundBelow: -1, walls: []float64{-0.5}, want: 0},
		"the first remedy that the data allow": {soundBelow: -1, walls: []float64{-2, -1.2, -1.1}, want: -1.2},
	} {
		t.Run(name, func(t *testing.T) {
			l := &level{}
			reg := &Regression{Form: l, Blocks: []Block{l.block(-1, -1, 0, 1, 1)}, WithoutVLE: c.scant}
			reg.Faults = func() []vle.Flag { return splitIf(l.value > c.soundBelow) }
			for _, wall := range c.walls {
				push := Residuals{Numeric: true, Write: func(r, _ []float64) { r[0] = 100 * max(0, l.value-wall) }}
				reg.Remedies = append(reg.Remedies, Remedy{Restraint: Restraint{Rows: 1, Residuals: push}, Allowance: c.allowance})
			}
			f := solve(t, reg)
			testkit.Near(t, "level", f.Parameters[0].Value, c.want, 2e-3)
			testkit.Near(t, "lowest cost", f.ObjectiveLowest.V, 4, 1e-6)
			expect.Equal(t, "flagged", f.Has(vle.FlagLiquidSplit), c.want > c.soundBelow)
			// Without any one point the level would stay at the wall, as long as the remedy stays in the sum of squares.
			if c.want != 0 {
				testkit.Close(t, "left-out RMSE", f.Statistic(vle.VarP).LeftOutRMSE.V, math.Sqrt(0.8+c.want*c.want), 5e-3)
			}
		})
	}
}

func TestEnoughPoints(t *testing.T) {
	for name, c := range map[string]struct {
		parameters, points, rows int
		scant, want              bool
	}{
		"one parameter, one point of three rows": {parameters: 1, points: 1, rows: 3},
		"one parameter, two points":              {parameters: 1, points: 2, rows: 2, want: true},
		"two parameters, two points":             {parameters: 2, points: 2, rows: 6},
		"four parameters, three points":          {parameters: 4, points: 3, rows: 5, want: true},
		"as many rows as parameters":             {parameters: 4, points: 4, rows: 4},
		"scant, one point":                       {parameters: 2, points: 1, rows: 3, scant: true, want: true},
		"scant, only restraints":                 {parameters: 2, rows: 3, scant: true},
	} {
		s := &solution{
			Regression: &Regression{WithoutVLE: c.scant},
			fitted:     make([]blockPoint, c.points),
			squares:    &lsq.SumOfSquares{Rows: c.rows, Scale: make([]float64, c.parameters)},
		}
		expect.Equal(t, name, s.hasEnoughPoints(), c.want)
	}
}

func TestFailures(t *testing.T) {
	stopped, stop := context.WithCancelCause(t.Context())
	stop(errors.New("out of time"))
	for name, c := range map[string]struct {
		stopped  bool
		measured []float64
		want     *vle.Failure
	}{
		"too few points": {measured: []float64{1}, want: vle.Failf(vle.TooFewPoints, "too few points: 1 usable, for 1 parameters")},
		"no value":       {measured: []float64{1, math.NaN()}, want: vle.Failf(vle.NoSolution, "%v", lsq.ErrInfeasible)},
		"stopped":        {stopped: true, measured: []float64{1, 2}, want: vle.Failf(vle.Stopped, "out of time")},
	} {
		ctx := t.Context()
		if c.stopped {
			ctx = stopped
		}
		l := &level{}
		f := Solve(ctx, &Regression{Form: l, Blocks: []Block{l.block(c.measured...)}}, blankRecord, Options{})
		expect.Equal(t, name, f, &vle.Fit{NPoints: len(c.measured), Failure: c.want})
	}
}

// withSettings gives the points of a block that many distinct settings.
func withSettings(block Block, distinct int) Block {
	for i := range block.Points {
		block.Points[i].Setting[0] = float64(i % distinct)
	}
	return block
}

// heldLevel is a level that counts as held by a restraint.
type heldLevel struct{ *level }

func (heldLevel) Ranges() []Range { return []Range{{Lower: -100, Upper: 100, Scale: 1, Held: true}} }

func TestFlagsOfAFit(t *testing.T) {
	l := &level{}
	good := func() Block { return withSettings(l.block(9.9, 10, 10.1), 2) }
	alsoCompares := func(v vle.Variable, calculated float64) Block {
		block := good()
		block.Compare = func(into *Comparison, _ int) { record(into, v, 1, calculated) }
		return block
	}
	for name, c := range map[string]struct {
		reg  Regression
		want []vle.Flag
	}{
		"a good fit": {reg: Regression{Form: l, Blocks: []Block{good()}}},
		"one setting for one parameter": {
			reg: Regression{Form: l, Blocks: []Block{l.block(10, 10.1)}}, want: []vle.Flag{vle.FlagFewPoints},
		},
		"one setting for a held parameter": {reg: Regression{Form: heldLevel{l}, Blocks: []Block{l.block(10, 10.1)}}},
		"on a bound": {
			reg:  Regression{Form: l, Blocks: []Block{withSettings(l.block(101, 102, 103), 3)}},
			want: []vle.Flag{vle.FlagOnBound, vle.FlagUndetermined},
		},
		"on a bound of a rough cost": {
			reg:  Regression{Form: l, Blocks: []Block{withSettings(l.block(101, 102, 103), 3)}, Discontinuous: true},
			want: []vle.Flag{vle.FlagOnBound, vle.FlagUndetermined},
		},
		"a caution": {
			reg:  Regression{Form: l, Blocks: []Block{good()}, Cautions: func() []vle.Flag { return splitIf(true) }},
			want: []vle.Flag{vle.FlagLiquidSplit},
		},
		"4.9% off in P": {reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarP, 1.049)}}},
		"5.1% off in P": {
			reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarP, 1.051)}}, want: []vle.Flag{vle.FlagPoorFit},
		},
		"exactly 2 K off": {reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarT, 3)}}},
		"off in P, but judged by T": {
			reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarP, 2)}, JudgedBy: []vle.Variable{vle.VarT}},
		},
		"off in joined enthalpies": {reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarHE, 2)}}},
		"off in enthalpies, with no VLE": {
			reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarHE, 2)}, WithoutVLE: true}, want: []vle.Flag{vle.FlagPoorFit},
		},
		"two liquids that the model has": {reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarSolubility, 1)}}},
		"two liquids that the model lacks": {
			reg: Regression{Form: l, Blocks: []Block{alsoCompares(vle.VarSolubility, math.NaN())}}, want: []vle.Flag{vle.FlagUnsolved},
		},
		"two points, with no VLE": {
			reg:  Regression{Form: l, Blocks: []Block{withSettings(l.block(10, 10.1), 2)}, WithoutVLE: true},
			want: []vle.Flag{vle.FlagUndetermined},
		},
	} {
		if got := solve(t, &c.reg).Flags; !slices.Equal(got, c.want) {
			t.Errorf("%s: flags %v, want %v", name, got, c.want)
		}
	}
}

func TestBareFitHasOnlyParametersAndDeviations(t *testing.T) {
	l := &level{}
	block := l.block(9, 10, 11)
	block.FillUnmeasured = func() { block.Points[0].TK = 30 * l.value }
	f := Solve(t.Context(), &Regression{Form: l, Blocks: []Block{block}}, blankRecord, Options{Bare: true})
	testkit.Near(t, "mean deviation", f.Statistic(vle.VarP).MeanAbs.V, 2.0/3, 1e-6)
	testkit.Near(t, "miss", f.Miss, (1.0/9+1.0/11)/3/0.05, 1e-5)
	testkit.Near(t, "T of the point that the model places", f.Domain.TK.Max, 300, 1e-4)
	expect.Equal(t, "residuals", len(f.Residuals), 3)
	expect.Equal(t, "parameter", f.Parameters[0], vle.Parameter{Name: "level", Value: l.value})
}

// The given level is 2, and the vapor pressure is stated to hold from 300 to 400 K.
func TestScore(t *testing.T) {
	given := vle.Fit{Model: vle.Model{Equation: vle.Saturation{Psat: thermo.VaporPressure{TMinK: 300, TMaxK: 400}}}}
	for name, c := range map[string]struct {
		points           []Point
		curveK           float64
		wantExtrapolated bool
	}{
		"points within the range":    {points: []Point{{Rows: 1, TK: 300, PkPa: 1}, {Rows: 1, TK: 400, PkPa: 1}}, curveK: 500},
		"a point below the range":    {points: []Point{{Rows: 1, TK: 299, PkPa: 1}, {Rows: 1, TK: 400, PkPa: 1}}, wantExtrapolated: true},
		"a single point above it":    {points: []Point{{Rows: 1, TK: 401, PkPa: 1}}, wantExtrapolated: true},
		"a cold point with no vapor": {points: []Point{{Rows: 1, TK: 250}, {Rows: 1, TK: 350, PkPa: 1}}},
		"no point with a vapor":      {points: []Point{{Rows: 1, TK: 250}}},
		"only a curve, within":       {curveK: 350},
		"only a curve, beyond":       {curveK: 401, wantExtrapolated: true},
	} {
		t.Run(name, func(t *testing.T) {
			block := (&level{value: 2}).block(slices.Repeat([]float64{5}, len(c.points))...)
			block.Points = c.points
			curve := []vle.CurvePoint{{TK: vle.Some(c.curveK)}}
			form := &Series{Terms: []vle.Parameter{{Name: "A"}}, Coefficients: []float64{2}}
			f := Score(&Regression{Form: form, Blocks: []Block{block}, Draw: func() []vle.CurvePoint { return curve }}, given)
			expect.Equal(t, "extrapolated", f.Has(vle.FlagExtrapolatedPsat), c.wantExtrapolated)
			expect.Equal(t, "cost", f.ObjectiveValue, vle.Opt{V: 9 * float64(len(c.points)), OK: c.points != nil})
			expect.Equal(t, "parameters", f.Parameters, []vle.Parameter{{Name: "A", Value: 2, Fixed: true}})
			expect.Equal(t, "curve", f.Curve, curve)
		})
	}
}
