package highpressure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/slip"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	// usualGap, in a mole fraction, weighs the points against the restraint.
	usualGap = 0.015
	// The slope of k12 is fitted over at least slopeRangeK, and held to about slopeSpreadPerK.
	slopeRangeK, slopeSpreadPerK = 10.0, 5e-4
	// scoutingPoints are enough to find the basin.
	scoutingPoints = 16
	// poorEpsilon is the deviation above which a fitted equation does not describe its data.
	poorEpsilon = 0.05
)

// pairForm is the Form of k12, l12 and, if it is free, the slope of k12.
type pairForm struct {
	model  *cubic.Binary
	sloped bool
}

func (f *pairForm) Ranges() []fit.Range {
	ranges := []fit.Range{{Lower: -0.8, Upper: 0.8, Scale: 0.05}, {Lower: -0.6, Upper: 0.6, Scale: 0.05}}
	if f.sloped {
		ranges = append(ranges, fit.Range{Lower: -0.02, Upper: 0.02, Scale: 1e-3, Held: true})
	}
	return ranges
}

func (f *pairForm) Starts() (starts [][]float64) {
	for _, k12 := range []float64{0.1, 0, -0.1, 0.2} {
		starts = append(starts, []float64{k12, 0, 0}[:len(f.Ranges())])
	}
	return starts
}

// with returns a copy of the model that has other parameters.
func (f *pairForm) with(p []float64) *cubic.Binary {
	other := *f.model
	other.Pair = &cubic.Pair{K12: p[0], L12: p[1], ReferenceK: f.model.Pair.ReferenceK}
	if f.sloped {
		other.Pair.K12TPerK = p[2]
	}
	return &other
}

func (f *pairForm) Set(p []float64) { f.model.Pair = f.with(p).Pair }

func (f *pairForm) values() []float64 {
	return []float64{f.model.Pair.K12, f.model.Pair.L12, f.model.Pair.K12TPerK}[:len(f.Ranges())]
}

func (f *pairForm) Parameters() []vle.Parameter {
	pair := f.model.Pair
	list := []vle.Parameter{{Name: "k12", Value: pair.K12, Decimals: 4}, {Name: "l12", Value: pair.L12, Decimals: 4}}
	if f.sloped {
		list = append(list,
			vle.Parameter{Name: "k12T", Unit: "1/K", Value: pair.K12TPerK, Decimals: 6, Slope: true},
			vle.Parameter{Name: "T0", Unit: "K", Value: pair.ReferenceK, Fixed: true})
	}
	return list
}

// FitPengRobinson fits k12 and l12 to the flash deviation of a pool's sets in use, or of only one set.
func FitPengRobinson(ctx context.Context, pool *vle.Pool, only *vle.Dataset, options fit.Options) *vle.Fit {
	form := &pairForm{model: &cubic.Binary{Model: cubic.PengRobinson, Pair: &cubic.Pair{}}}
	record := vle.Fit{Model: vle.Model{
		Kind: pool.Kind, Components: pool.Components(), Name: string(cubic.PengRobinson), ParameterSet: vle.Fitted, Objective: vle.ObjectiveFlash,
		Equation: vle.EquationOfState{Cubic: form.model, Family: pool.Compounds[1].Family},
	}}
	if only != nil {
		record.DatasetID, pool = only.ID, pool.WithSets([]*vle.Dataset{only.Excluding("")})
	}
	record.Identify()
	points := flashPoints(pool)
	record.NPoints = len(points)
	for i, c := range pool.Compounds {
		critical, err := c.Critical()
		if err != nil {
			return record.Failed(vle.Failf(vle.MissingConstants, "%v", err))
		}
		form.model.Fluids[i].Critical = critical
	}
	if len(points) == 0 {
		return record.Failed(vle.Failf(vle.TooFewPoints, "too few points: none is an accepted mixture").Explained(pool.Sets))
	}
	f := fit.Solve(ctx, pairProblem(form, points), record, options)
	if f.Failure != nil {
		return f
	}
	if err := solveEach(form.model, points); err != nil {
		return f.Failed(vle.Failf(vle.NoSolution, "%v", err))
	}
	leftOut := f.Statistics
	describeFlash(f, pool, points)
	for i := range min(len(leftOut), len(f.Statistics)) {
		f.Statistics[i].LeftOutAADPercent, f.Statistics[i].LeftOutRMSE = leftOut[i].LeftOutAADPercent, leftOut[i].LeftOutRMSE
	}
	total := f.Deviations[0]
	if 2*total.Unsolved > total.Points {
		return f.Failed(vle.Failf(vle.Absurd, "the best parameters give one phase at most of the points; %s", slip.Usual))
	}
	f.ObjectiveLowest, f.OtherMinima = f.ObjectiveValue, nil // their costs are on the search's own scale
	f.Flag(vle.FlagPoorFit, total.Epsilon().V > poorEpsilon)
	if only == nil {
		f.BestOfModel, f.Export = true, checkTieLine(points)
	}
	return f
}

func pairProblem(form *pairForm, points []flashPoint) *fit.Regression {
	// JudgedBy keeps the limits of activity models from this fit.
	problem := &fit.Regression{Form: form, Blocks: []fit.Block{flashBlock(form, points)}, JudgedBy: []vle.Variable{vle.VarX1}, Effort: flashEffort, Rough: true}
	if len(points) > 2*scoutingPoints {
		problem.Blocks[0].Sample = new(flashBlock(form, vle.Thinned(points, scoutingPoints)))
	}
	tK := problem.Domain().TK
	if tK.Width() < slopeRangeK {
		return problem
	}
	form.sloped, form.model.Pair.ReferenceK = true, math.Round((tK.Min+tK.Max)/2)
	perSlope := objective.RestraintStrength(problem) / slopeSpreadPerK
	problem.Restraints = []fit.Restraint{{Rows: 1, Residuals: fit.Residuals{Write: func(r, jac []float64) {
		r[0] = perSlope * form.model.Pair.K12TPerK
		copy(jac, []float64{0, 0, perSlope})
	}}}}
	return problem
}

func flashBlock(form *pairForm, points []flashPoint) fit.Block {
	block := fit.Block{Residuals: fit.Residuals{Write: func(r, jac []float64) {
		flashResiduals(form.with, points, form.values(), form.Ranges(), r, jac)
		floats.Scale(1/usualGap, r)
		floats.Scale(1/usualGap, jac)
	}}}
	for i := range points {
		v := &points[i].values
		block.Points = append(block.Points, fit.Point{Rows: 2, Source: points[i].sample.Set.Source, TK: v.TK.V, PkPa: v.PkPa.V, X: v.X[0].V, Setting: v.X.Numbers()})
	}
	// The models that are compared lie so near the last one that its tie lines can be followed.
	block.Compare = func(into *fit.Comparison, i int) {
		pt := points[i]
		e, _ := form.model.At(pt.values.TK.V) // this model has a value at every T
		followed := false
		if pt.tie.PPa > 0 {
			pt.tie, followed = e.TieLineNear(pt.tie.PPa, &pt.tie)
		}
		if !followed {
			pt.tie = pt.nearest(cubic.NewFlasher(e), 1000*pt.values.PkPa.V)
		}
		pt.compare(into)
	}
	return block
}

// checkTieLine returns the model's tie line at the T and P of a point amid the data.
func checkTieLine(points []flashPoint) *vle.Export {
	solved := slices.DeleteFunc(slices.Clone(points), func(p flashPoint) bool { return p.tie.PPa == 0 })
	middleK := solved[len(solved)/2].values.TK
	solved = slices.DeleteFunc(solved, func(p flashPoint) bool { return p.values.TK != middleK })
	pt := solved[len(solved)/2]
	return &vle.Export{Whole: vle.CheckValue{TK: middleK.V, PkPa: pt.values.PkPa.Opt, X: pt.tie.X[:], Y: pt.tie.Y[:]}}
}
