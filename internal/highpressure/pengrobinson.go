package highpressure

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/slip"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	// usualDeviation is the usual error of a mole fraction. It weighs the points against the restraint on the slope.
	usualDeviation = 0.015
	// slopeRangeK is the least range of temperature for which the slope of k12 is fitted.
	slopeRangeK = 10.0
	// slopeSpreadPerK is the spread with which that slope is held near 0.
	slopeSpreadPerK = 5e-4
	// sampleSize is how many points are enough to find the basin. A fit of over twice as many starts on a sample.
	sampleSize = 16
	// poorEpsilon is the deviation ε above which a fitted equation does not describe its data.
	poorEpsilon = 0.05
)

// The ranges of the parameters of Peng-Robinson. That of the slope is in 1/K.
var (
	k12Range      = fit.Range{Lower: -0.8, Upper: 0.8, Scale: 0.05}
	l12Range      = fit.Range{Lower: -0.6, Upper: 0.6, Scale: 0.05}
	k12SlopeRange = fit.Range{Lower: -0.02, Upper: 0.02, Scale: 1e-3, Held: true}
)

// k12Starts are the values from which the search begins, each with l12 and the slope at 0.
var k12Starts = []float64{0.1, 0, -0.1, 0.2}

// pairForm is the fit.Form of Peng-Robinson. Its vector is k12, l12 and, if hasSlope, the slope of k12 in T.
type pairForm struct {
	model    *cubic.Binary
	hasSlope bool
}

// Ranges implements fit.Form.
func (f *pairForm) Ranges() []fit.Range {
	if f.hasSlope {
		return []fit.Range{k12Range, l12Range, k12SlopeRange}
	}
	return []fit.Range{k12Range, l12Range}
}

// Starts implements fit.Form.
func (f *pairForm) Starts() [][]float64 {
	return lists.Map(k12Starts, func(k12 float64) []float64 { return f.vectorOf(&cubic.Pair{K12: k12}) })
}

// Set implements fit.Form.
func (f *pairForm) Set(p []float64) { f.model.Pair = f.pairOf(p) }

// Parameters implements fit.Form.
func (f *pairForm) Parameters() []vle.Parameter {
	pair := f.model.Pair
	list := []vle.Parameter{
		{Name: "k12", Value: pair.K12, Decimals: 4},
		{Name: "l12", Value: pair.L12, Decimals: 4},
	}
	if f.hasSlope {
		list = append(list,
			vle.Parameter{Name: "k12T", Unit: "1/K", Value: pair.K12TPerK, Decimals: 6, Slope: true},
			vle.Parameter{Name: "T0", Unit: "K", Value: pair.ReferenceK, Fixed: true})
	}
	return list
}

// vectorOf returns the free parameters of a pair.
func (f *pairForm) vectorOf(pair *cubic.Pair) []float64 {
	if f.hasSlope {
		return []float64{pair.K12, pair.L12, pair.K12TPerK}
	}
	return []float64{pair.K12, pair.L12}
}

// pairOf is the inverse of vectorOf.
func (f *pairForm) pairOf(p []float64) *cubic.Pair {
	pair := &cubic.Pair{K12: p[0], L12: p[1], ReferenceK: f.model.Pair.ReferenceK}
	if f.hasSlope {
		pair.K12TPerK = p[2]
	}
	return pair
}

// modelAt returns a copy of the model that has the free parameters p.
func (f *pairForm) modelAt(p []float64) *cubic.Binary {
	other := *f.model
	other.Pair = f.pairOf(p)
	return &other
}

// FitPengRobinson fits k12 and l12, and over 10 K or more the slope of k12, to the deviations in x1 and y1.
// It takes the pool's sets in use or, unless it is nil, only the one given set, even if that set is excluded.
func FitPengRobinson(ctx context.Context, pool *vle.Pool, only *vle.Dataset, options fit.Options) *vle.Fit {
	form := &pairForm{model: &cubic.Binary{Model: cubic.PengRobinson, Pair: &cubic.Pair{}}}
	record := vle.Fit{Model: vle.Model{
		Kind:         pool.Kind,
		Components:   pool.Components(),
		Name:         string(cubic.PengRobinson),
		ParameterSet: vle.Fitted,
		Objective:    vle.ObjectiveFlash,
		Equation:     vle.EquationOfState{Cubic: form.model, Family: pool.Compounds[1].Family},
	}}
	if only != nil {
		record.DatasetID = only.ID
		inUse := only.Excluding("") // with no reason to exclude it, the set is used
		pool = pool.WithSets([]*vle.Dataset{inUse})
	}
	record.Identify()
	points := flashPoints(pool)
	record.NPoints = len(points)
	for i, compound := range pool.Compounds {
		critical, err := compound.Critical()
		if err != nil {
			return record.Failed(vle.Failf(vle.MissingConstants, "%v", err))
		}
		form.model.Fluids[i].Critical = critical
	}
	if len(points) == 0 {
		return record.Failed(noMixtures(pool))
	}

	f := fit.Solve(ctx, pairRegression(form, points), record, options)
	if f.Failure != nil {
		return f
	}
	if failure := redoDeviations(f, pool, points); failure != nil {
		return f.Failed(failure)
	}
	// Only the pooled fit goes into the simulator files.
	if only == nil {
		f.BestOfModel = true
		f.Export = checkTieLine(points)
	}
	return f
}

// redoDeviations replaces the deviations that the search found, by following tie lines and on its own scale,
// with the deviations of full flashes. The fit can then be compared with any other equation of state.
func redoDeviations(f *vle.Fit, pool *vle.Pool, points []flashPoint) *vle.Failure {
	if err := findTieLines(f.Cubic(), points); err != nil {
		return vle.Failf(vle.NoSolution, "%v", err)
	}
	// Only the search has the leave-one-out deviations, so these are carried over.
	ofSearch := f.Statistics
	addDeviations(f, pool, points)
	for i := range min(len(ofSearch), len(f.Statistics)) {
		f.Statistics[i].LeftOutAADPercent = ofSearch[i].LeftOutAADPercent
		f.Statistics[i].LeftOutRMSE = ofSearch[i].LeftOutRMSE
	}
	// The costs of the search's minima are on its own scale too.
	f.ObjectiveLowest = f.ObjectiveValue
	f.OtherMinima = nil

	total := f.Deviations[0]
	if 2*total.Unsolved > total.Points {
		return vle.Failf(vle.Absurd, "the best parameters give one phase at most of the points; %s", slip.GeneralAdvice)
	}
	f.Flag(vle.FlagPoorFit, total.Epsilon().V > poorEpsilon)
	return nil
}

// pairRegression returns the regression of a form. If the points span enough temperatures, it frees and restrains the slope of k12.
func pairRegression(form *pairForm, points []flashPoint) *fit.Regression {
	block := flashBlock(form, points)
	if len(points) > 2*sampleSize {
		block.Sample = new(flashBlock(form, vle.Thinned(points, sampleSize)))
	}
	regression := &fit.Regression{
		Form:   form,
		Blocks: []fit.Block{block},
		// Package fit has no limit on x1, so its limit on y1, which is meant for activity models, does not judge this fit.
		JudgedBy:      []vle.Variable{vle.VarX1},
		Effort:        flashEffort,
		Discontinuous: true,
	}
	tK := regression.Domain().TK
	if tK.Width() < slopeRangeK {
		return regression
	}

	// Counting the slope from the middle of the data keeps it from being collinear with k12.
	form.hasSlope = true
	form.model.Pair.ReferenceK = math.Round((tK.Min + tK.Max) / 2)
	weight := objective.RestraintStrength(regression) / slopeSpreadPerK
	holdSlope := func(r, jac []float64) {
		r[0] = weight * form.model.Pair.K12TPerK
		copy(jac, []float64{0, 0, weight}) // this copies nothing if jac is nil
	}
	regression.Restraints = []fit.Restraint{{Rows: 1, Residuals: fit.Residuals{Write: holdSlope}}}
	return regression
}

// flashBlock returns the block of the points' deviations in x1 and y1, in units of the usual deviation.
func flashBlock(form *pairForm, points []flashPoint) fit.Block {
	var block fit.Block
	for i := range points {
		values := &points[i].values
		block.Points = append(block.Points, fit.Point{
			Rows:    rowsPerPoint,
			Source:  points[i].sample.Set.Source,
			TK:      values.TK.V,
			PkPa:    values.PkPa.V,
			X:       values.X[0].V,
			Setting: values.X.Numbers(),
		})
	}
	block.Residuals.Write = func(r, jac []float64) {
		flashResiduals(form.modelAt, points, form.vectorOf(form.model.Pair), form.Ranges(), r, jac)
		floats.Scale(1/usualDeviation, r)
		floats.Scale(1/usualDeviation, jac)
	}
	block.Compare = func(into *fit.Comparison, i int) {
		// The models that are compared lie so near the one that was last evaluated that its tie lines can be followed.
		// The point is a copy, so that the next comparison starts from the same tie line.
		pt := points[i]
		isotherm, _ := form.model.At(pt.values.TK.V) // Peng-Robinson has a value at every T
		followed := false
		if found(&pt.tie) {
			pt.tie, followed = isotherm.TieLineNear(pt.tie.PPa, &pt.tie)
		}
		if !followed {
			pt.tie = pt.nearestTieLine(cubic.NewFlasher(isotherm), pt.pressurePa())
		}
		pt.compare(into)
	}
	return block
}

// checkTieLine returns, as a check value for other programs, the model's tie line at the T and P of a point amid the data.
// The points must be ordered by T, and at least one must have a tie line.
func checkTieLine(points []flashPoint) *vle.Export {
	middleOf := func(ordered []flashPoint) flashPoint { return ordered[len(ordered)/2] }
	solved := lists.Filter(points, func(pt flashPoint) bool { return found(&pt.tie) })
	middleT := middleOf(solved).values.TK
	pt := middleOf(lists.Filter(solved, func(pt flashPoint) bool { return pt.values.TK == middleT }))
	return &vle.Export{Whole: vle.CheckValue{TK: middleT.V, PkPa: pt.values.PkPa.Opt, X: pt.tie.X[:], Y: pt.tie.Y[:]}}
}
