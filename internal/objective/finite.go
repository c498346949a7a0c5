package objective

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// UsualFiniteScatter is that of a left-out source in the database of Jaubert et al. (2020), doi:10.1021/acs.iecr.0c01734.
var UsualFiniteScatter = vle.Scatter{LnLevel: 0.025, Vapor: 0.035}

// finiteResiduals defines an objective on binary and ternary data, point by point.
type finiteResiduals struct {
	// rows is the number of a point's residuals; 0 if the objective cannot use it.
	rows func(pt *finitePoint) int
	// takesEdges admits the mixtures that lack a component in one phase, or a third in both.
	takesEdges bool
	// indirect admits the points that lack T, P or x.
	indirect bool
	exact    finiteFormula
	// guide stands in for exact while the basins are sought, wherever needsGuide says so. Both may be zero.
	guide      finiteFormula
	needsGuide func(b *finiteBlock) bool
	// prepare, if it is set, computes what the formulas need of a fitted point beyond its values.
	prepare func(m *thermo.Mixture, pt *finitePoint)
	// setUp, if it is set, takes the place of the plain SetUpFinite.
	setUp func(s Setup)
}

// finiteFormula gives the residuals of one point in two ways. Those of an exact formula must agree.
type finiteFormula struct {
	// general goes through the mixture's own equilibrium, and so serves any mixture. k is working memory.
	general func(m *thermo.Mixture, pt *finitePoint, k, r []float64)
	// binary is the closed form, with derivatives, for two components. It may be nil.
	binary func(kernel *binaryKernel, pt *finitePoint, rows *responses)
	// anyVapor means that the formula never asks the mixture's vapor, so that binary holds under any.
	anyVapor bool
	// leavesT means that it solves an isobar's points for T, which binary can do under an ideal vapor only.
	leavesT bool
}

// finitePoint is a measured point in the mixture's order of components.
type finitePoint struct {
	sample   vle.Sample
	values   vle.Values
	n, rows  int // components and residuals
	x, y     [vle.MaxComponents]float64
	hasY     bool
	tK, pKPa float64
	// fugacity and its logarithmic slope in T are those of the pure liquids at the measured T.
	fugacity, slope [vle.MaxComponents]float64
	// vapor is nil unless it is real and has a closed form. isotherm counts the block's temperatures.
	vapor    thermo.BinaryVapor
	isotherm int
	// lnGamma is what the measurement implies, if the objective uses it.
	lnGamma [vle.MaxComponents]float64
	// perLnP and perY are the inverses of the errors that are expected in ln P and in each y, if the objective uses them.
	perLnP float64
	perY   [vle.MaxComponents]float64
}

func (pt *finitePoint) liquid() []float64 { return pt.x[:pt.n] }

// isMixture reports whether every component is in both phases. Other points say nothing of γ.
func (pt *finitePoint) isMixture() bool {
	for i := range pt.n {
		if pt.x[i] <= 0 || pt.x[i] >= 1 || pt.values.Y[i].OK && (pt.y[i] <= 0 || pt.y[i] >= 1) {
			return false
		}
	}
	return true
}

type finiteBlock struct {
	liquid *fit.Liquid
	// points holds first the fitted points, of which there are so many, and then those that the objective cannot use.
	points []finitePoint
	fitted int
	k      []float64 // working memory
}

// Finite returns the block of binary or ternary sets.
func (o *Objective) Finite(liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	b, failure := o.finite.newBlock(liquid, sets)
	if failure != nil {
		return fit.Block{}, failure
	}
	block := fit.Block{Points: make([]fit.Point, len(b.points)), Residuals: b.residuals(o.finite.exact), Compare: b.compare, Miss: b.miss, UsualScatter: UsualFiniteScatter}
	for i := range b.points {
		pt := &b.points[i]
		block.Points[i] = fit.Point{Rows: pt.rows, Source: pt.sample.Set.Source, TK: pt.tK, PkPa: pt.pKPa, X: pt.x[0], Setting: pt.x}
	}
	if o.finite.needsGuide != nil && o.finite.needsGuide(b) {
		block.Guide = b.residuals(o.finite.guide)
	}
	if liquid.Stable != nil && o.Restrained {
		if block.Guide.Write == nil {
			block.Guide = block.Residuals
		}
		block.Residuals = b.general(finiteFormula{general: func(_ *thermo.Mixture, pt *finitePoint, k, r []float64) {
			pt.scale(liquid.Stable.BubblePressure(pt.tK, pt.liquid(), k), k, r)
		}})
	}
	return block, nil
}

func (f *finiteResiduals) newBlock(liquid *fit.Liquid, sets []*vle.Dataset) (*finiteBlock, *vle.Failure) {
	m, components := liquid.Mixture, vle.ComponentsOf(liquid.Compounds)
	samples := vle.AcceptedPoints(sets...)
	fitted := make([]finitePoint, 0, len(samples))
	var unfitted []finitePoint
	for _, s := range samples {
		pt := newFinitePoint(s, components, m.Pure)
		if !pt.isMixture() && (!f.takesEdges || slices.Max(pt.liquid()) >= 1) {
			continue
		}
		pt.rows = f.rows(&pt)
		if pt.rows == 0 {
			unfitted = append(unfitted, pt)
			continue
		}
		if i := slices.IndexFunc(pt.fugacity[:pt.n], func(f float64) bool { return !(f > 0) || math.IsInf(f, 0) }); i >= 0 {
			return nil, vle.Failf(vle.NoSolution, "%v: the vapor-pressure equation of %s has no value at %.2f K", s.Origin, components[i].Name, pt.tK)
		}
		pt.vapor = m.BinaryVaporAt(pt.tK)
		fitted = append(fitted, pt)
	}
	switch {
	case len(fitted) == 0 && len(unfitted) > 0:
		return nil, vle.Failf(vle.TooFewPoints, "too few points: none has the vapor composition that this objective needs")
	case len(fitted) == 0:
		return nil, vle.Failf(vle.TooFewPoints, "too few points: none is an accepted mixture")
	}
	if f.prepare != nil {
		for i := range fitted {
			f.prepare(m, &fitted[i])
		}
	}
	return &finiteBlock{liquid: liquid, points: append(fitted, unfitted...), fitted: len(fitted), k: make([]float64, len(components))}, nil
}

func newFinitePoint(s vle.Sample, components []vle.Component, pure []thermo.Pure) finitePoint {
	pt := finitePoint{sample: s, values: s.Set.InOrder(s.Point, components), n: len(components), hasY: true, tK: s.TK.V, pKPa: s.PkPa.V}
	for i := range pt.n {
		pt.x[i], pt.y[i] = pt.values.X[i].V, pt.values.Y[i].V
		pt.hasY = pt.hasY && pt.values.Y[i].OK
		pt.fugacity[i], pt.slope[i] = pure[i].Fugacity(pt.tK)
	}
	return pt
}

func (b *finiteBlock) hasIsobar() bool {
	return slices.ContainsFunc(b.points, func(pt finitePoint) bool { return !pt.sample.AtMeasuredT })
}

// residuals takes the closed form where it holds, and otherwise the general route.
func (b *finiteBlock) residuals(formula finiteFormula) fit.Residuals {
	m := b.liquid.Mixture
	suitsVapor := formula.anyVapor || m.HasIdealVapor() || b.points[0].vapor != nil && (!formula.leavesT || !b.hasIsobar())
	if formula.binary != nil && len(m.Pure) == 2 && suitsVapor && m.Liquid.Model.Kernels() != nil {
		return b.closedForm(formula)
	}
	return b.general(formula)
}

func (b *finiteBlock) general(formula finiteFormula) fit.Residuals {
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range b.fitted {
			pt := &b.points[i]
			formula.general(b.liquid.Mixture, pt, b.k, r[:pt.rows])
			r = r[pt.rows:]
		}
	}}
}

// compare boils the point's liquid at the T of an isotherm, or the P of an isobar.
func (b *finiteBlock) compare(into *fit.Comparison, point int) {
	pt := &b.points[point]
	s, v := pt.sample, &pt.values
	t, p := b.liquid.Boiler().Bubble(s.AtMeasuredT, pt.tK, pt.pKPa, pt.liquid(), b.k)
	if s.AtMeasuredT {
		into.Add(s, &v.X, vle.VarP, s.PkPa.Opt, p)
	} else {
		into.Add(s, &v.X, vle.VarT, s.TK.Opt, t)
	}
	into.Add(s, &v.X, vle.VarY1, v.Y[0].Opt, b.k[0]*pt.x[0])
	into.Add(s, &v.X, vle.VarY2, v.Y[1].Opt, b.k[1]*pt.x[1])
}

// miss compares at the measured T, on an isobar too.
func (b *finiteBlock) miss(point int) fit.Miss {
	pt := &b.points[point]
	miss := fit.Miss{LnLevel: vle.Opt{V: math.Log(b.liquid.Boiler().BubblePressure(pt.tK, pt.liquid(), b.k) / pt.pKPa), OK: true}}
	if pt.hasY {
		floats.Mul(b.k, pt.liquid())
		miss.Vapor = vaporMiss(b.k, pt.y[:pt.n])
	}
	return miss
}

func vaporMiss(calculated, measured []float64) vle.Opt {
	squares := 0.0
	for i, y := range calculated {
		gap := (y - measured[i]) / vle.VaporShape(y)
		squares += gap * gap
	}
	return vle.Some(math.Sqrt(squares / float64(len(calculated))))
}
