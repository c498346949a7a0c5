package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// UsualFiniteScatter is the usual scatter between laboratories of binary and ternary data: that of a left-out source
// in the database of Jaubert et al. (2020), doi:10.1021/acs.iecr.0c01734.
var UsualFiniteScatter = vle.Scatter{LnLevel: 0.025, Vapor: 0.035}

// finiteDefinition defines an objective, point by point, on data at finite concentration: binaries and ternaries.
type finiteDefinition struct {
	// rows returns the number of a point's residuals; 0 if the objective cannot use the point.
	rows func(pt *finitePoint) int
	// takesEdges admits a point that lacks some component in a phase, as long as its liquid is not pure.
	takesEdges bool
	// takesIndirect admits the points that lack T, P or x.
	takesIndirect bool
	// prepare, if it is set, computes once what the formulas need of a fitted point beyond its measured values.
	prepare func(m *thermo.Mixture, pt *finitePoint)
	exact   finiteFormula
	// guide stands in for exact while the basins are sought, in each block for which needsGuide is true.
	// Both are zero for an objective that has no guide.
	guide      finiteFormula
	needsGuide func(b *finiteBlock) bool
	// restrain, if it is set, chooses the free parameters and the starts, and adds a loss and restraints.
	restrain func(s Setup)
}

// finiteFormula gives the residuals of one point by two routes. The two routes of an exact formula must agree.
type finiteFormula struct {
	// general serves any mixture, and has no derivatives. k is working memory, with one element for each component.
	general func(m *thermo.Mixture, pt *finitePoint, k, r []float64)
	// binary is the closed form, with derivatives, for two components. It may be nil.
	binary func(kernel *binaryKernel, pt *finitePoint, rows *binaryRows)
	// ignoresVapor means that binary serves under any vapor, since prepare has put the vapor's effect into the point.
	ignoresVapor bool
	// solvesForT means that the formula solves an isobar's points for T, which binary can do under an ideal vapor only.
	solvesForT bool
}

// finitePoint is a measured point with T, P and x, in the mixture's order of components.
type finitePoint struct {
	sample vle.Sample
	values vle.Values
	// n is the number of components, and rows the number of residuals.
	n, rows int
	x, y    [vle.MaxComponents]float64
	// hasY means that the vapor's whole composition is known.
	hasY     bool
	tK, pKPa float64
	// fugacityKPa holds the fugacity of each pure liquid at the measured T, and lnFugacitySlope the slope of its logarithm in T.
	fugacityKPa, lnFugacitySlope [vle.MaxComponents]float64
	// vapor is the closed form of a binary's real vapor at the measured T. It is nil for any other vapor.
	vapor thermo.BinaryVapor
	// isotherm is the index of the measured T in binaryKernel.isotherms.
	isotherm int

	// measuredLnGamma is the ln γ that the measurement implies. Only the objectives gamma and gibbs set it.
	measuredLnGamma [vle.MaxComponents]float64
	// weightLnP and weightY are the inverses of the errors that are expected in ln P and in each y. Only scaled sets them.
	weightLnP float64
	weightY   [vle.MaxComponents]float64
}

func newFinitePoint(s vle.Sample, components []vle.Component, pure []thermo.Pure) finitePoint {
	pt := finitePoint{sample: s, values: s.Set.InOrder(s.Point, components), n: len(components), tK: s.TK.V, pKPa: s.PkPa.V}
	pt.x = pt.values.X.Numbers()
	pt.y = pt.values.Y.Numbers()
	pt.hasY = pt.values.Y.Known(pt.n)
	for i := range pt.n {
		pt.fugacityKPa[i], pt.lnFugacitySlope[i] = pure[i].Fugacity(pt.tK)
	}
	return pt
}

// liquid returns the mole fractions of the point's liquid.
func (pt *finitePoint) liquid() []float64 { return pt.x[:pt.n] }

// isInterior reports whether every mole fraction that is known, of either phase, lies strictly between 0 and 1.
// Only such a point gives the γ of every component.
func (pt *finitePoint) isInterior() bool {
	atEdge := func(fraction float64) bool { return fraction <= 0 || fraction >= 1 }
	for i := range pt.n {
		vaporAtEdge := pt.values.Y[i].OK && atEdge(pt.y[i])
		if atEdge(pt.x[i]) || vaporAtEdge {
			return false
		}
	}
	return true
}

// admits reports whether a point belongs in the objective's block, be it fitted or only predicted.
func (d *finiteDefinition) admits(pt *finitePoint) bool {
	if pt.isInterior() {
		return true
	}
	isPureLiquid := slices.Max(pt.liquid()) >= 1
	return d.takesEdges && !isPureLiquid
}

// finiteBlock is the state behind the fit.Block of binary or ternary data.
type finiteBlock struct {
	liquid *fit.Liquid
	// points holds the fittedCount fitted points, and after them the points that the objective cannot use.
	points      []finitePoint
	fittedCount int
	// k is working memory for each component's y/x.
	k []float64
}

// Finite returns the block of binary or ternary sets whose points have T, P and x.
func (o *Objective) Finite(liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	b, failure := o.finite.newBlock(liquid, sets)
	if failure != nil {
		return fit.Block{}, failure
	}
	block := fit.Block{
		Points:       make([]fit.Point, len(b.points)),
		Residuals:    b.residuals(o.finite.exact),
		Compare:      b.compare,
		Miss:         b.miss,
		UsualScatter: UsualFiniteScatter,
	}
	for i := range b.points {
		pt := &b.points[i]
		block.Points[i] = fit.Point{Rows: pt.rows, Source: pt.sample.Set.Source, TK: pt.tK, PkPa: pt.pKPa, X: pt.x[0], Setting: pt.x}
	}
	if o.finite.needsGuide != nil && o.finite.needsGuide(b) {
		block.Guide = b.residuals(o.finite.guide)
	}
	// Only the restrained objective is minimized for two liquids. Tie lines are costly, so one liquid serves as its guide.
	if liquid.Stable != nil && o.Restrained {
		if block.Guide.Write == nil {
			block.Guide = block.Residuals
		}
		block.Residuals = b.general(scaledWithSplit(liquid))
	}
	return block, nil
}

func (d *finiteDefinition) newBlock(liquid *fit.Liquid, sets []*vle.Dataset) (*finiteBlock, *vle.Failure) {
	mixture, components := liquid.Mixture, vle.ComponentsOf(liquid.Compounds)
	samples := vle.AcceptedPoints(sets...)
	fitted := make([]finitePoint, 0, len(samples))
	var unfitted []finitePoint
	for _, s := range samples {
		pt := newFinitePoint(s, components, mixture.Pure)
		if !d.admits(&pt) {
			continue
		}
		pt.rows = d.rows(&pt)
		if pt.rows == 0 {
			unfitted = append(unfitted, pt)
			continue
		}
		for i, component := range components {
			if hasValue := pt.fugacityKPa[i] > 0 && !math.IsInf(pt.fugacityKPa[i], 0); !hasValue {
				return nil, vle.Failf(vle.NoSolution,
					"%v: the vapor-pressure equation of %s has no value at %.2f K", s.Origin, component.Name, pt.tK)
			}
		}
		pt.vapor = mixture.BinaryVaporAt(pt.tK)
		fitted = append(fitted, pt)
	}
	switch {
	case len(fitted) == 0 && len(unfitted) > 0:
		return nil, vle.Failf(vle.TooFewPoints, "too few points: none has the vapor composition that this objective needs")
	case len(fitted) == 0:
		return nil, vle.Failf(vle.TooFewPoints, "too few points: none is an accepted mixture")
	}
	if d.prepare != nil {
		for i := range fitted {
			d.prepare(mixture, &fitted[i])
		}
	}
	return &finiteBlock{
		liquid:      liquid,
		points:      append(fitted, unfitted...),
		fittedCount: len(fitted),
		k:           make([]float64, len(components)),
	}, nil
}

// hasIsobar reports whether some point is compared at its measured P, so that the model must be solved for T.
func (b *finiteBlock) hasIsobar() bool {
	return slices.ContainsFunc(b.points, func(pt finitePoint) bool { return !pt.sample.AtMeasuredT })
}

// residuals takes a formula's closed form where it holds, and otherwise the general route.
func (b *finiteBlock) residuals(formula finiteFormula) fit.Residuals {
	if b.closedFormHolds(formula) {
		return b.closedForm(formula)
	}
	return b.general(formula)
}

func (b *finiteBlock) closedFormHolds(formula finiteFormula) bool {
	mixture := b.liquid.Mixture
	if formula.binary == nil || len(mixture.Pure) != 2 || mixture.Liquid.Model.Kernels() == nil {
		return false
	}
	if formula.ignoresVapor || mixture.HasIdealVapor() {
		return true
	}
	// A real vapor needs a closed form of its own, and that holds only at the measured T.
	leavesMeasuredT := formula.solvesForT && b.hasIsobar()
	return b.points[0].vapor != nil && !leavesMeasuredT
}

// general returns the residuals by the formula's general route.
func (b *finiteBlock) general(formula finiteFormula) fit.Residuals {
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range b.fittedCount {
			pt := &b.points[i]
			formula.general(b.liquid.Mixture, pt, b.k, r[:pt.rows])
			r = r[pt.rows:]
		}
	}}
}

// compare boils the point's liquid at the T of an isotherm, or the P of an isobar, whatever the objective is.
func (b *finiteBlock) compare(into *fit.Comparison, point int) {
	pt := &b.points[point]
	s, measured := pt.sample, &pt.values
	tK, pKPa := b.liquid.Boiler().Bubble(s.AtMeasuredT, pt.tK, pt.pKPa, pt.liquid(), b.k)
	if s.AtMeasuredT {
		into.Add(s, &measured.X, vle.VarP, s.PkPa.Opt, pKPa)
	} else {
		into.Add(s, &measured.X, vle.VarT, s.TK.Opt, tK)
	}
	into.Add(s, &measured.X, vle.VarY1, measured.Y[0].Opt, b.k[0]*pt.x[0])
	into.Add(s, &measured.X, vle.VarY2, measured.Y[1].Opt, b.k[1]*pt.x[1])
}

// miss returns a point's deviations in ln P and y at the measured T, on an isobar too.
func (b *finiteBlock) miss(point int) fit.Miss {
	pt := &b.points[point]
	pKPa := b.liquid.Boiler().BubblePressure(pt.tK, pt.liquid(), b.k)
	miss := levelMiss(pKPa / pt.pKPa)
	if pt.hasY {
		y := floats.MulTo(b.k, b.k, pt.liquid())
		miss.Vapor = vaporMiss(y, pt.y[:pt.n])
	}
	return miss
}

// levelMiss returns the miss of a point whose calculated P, or volatility, is ratio times the measured one.
// A ratio that is NaN stays in the result, so that a point without a prediction cannot make the scatter look small.
func levelMiss(ratio float64) fit.Miss {
	return fit.Miss{LnLevel: vle.Opt{V: math.Log(ratio), OK: true}}
}

// vaporMiss returns the root mean square of the deviations in y, each over the vle.VaporShape of the calculated y.
func vaporMiss(calculated, measured []float64) vle.Opt {
	sumSquares := 0.0
	for i, y := range calculated {
		deviation := (y - measured[i]) / vle.VaporShape(y)
		sumSquares += deviation * deviation
	}
	return vle.Some(math.Sqrt(sumSquares / float64(len(calculated))))
}
