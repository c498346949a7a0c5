package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// usualErrorLnPartial is the usual error of the logarithm of a partial pressure, which has the errors of both P and y.
	usualErrorLnPartial = 0.02
	// firstGuessK is where the search for a bubble temperature starts if the point has no measured T.
	firstGuessK = 330
)

// Indirect says what a binary or ternary point gives, if it does not give all of T, P and x.
type Indirect uint8

const (
	// Direct is a point with T, P and x, or one with too little for any use.
	Direct Indirect = iota
	// BothPhases is a point with x and y, and with either T or P.
	BothPhases
	// DewPoint is a point with T, P and y, and without x.
	DewPoint
	// PartialPressures is a point with T, x and some of the partial pressures.
	PartialPressures
)

// IndirectOf tells how a point of that many components can be fitted.
func IndirectOf(p *vle.Point, components int) Indirect {
	hasX, hasY := p.X.Known(components), p.Y.Known(components)
	hasT, hasP := p.TK.OK, p.PkPa.OK
	lacksAllX := p.X == vle.Fractions{}
	switch {
	case hasX && hasY && hasT != hasP:
		return BothPhases
	case lacksAllX && hasY && hasT && hasP:
		return DewPoint
	case hasX && hasT && p.Stated.PartialY:
		return PartialPressures
	}
	return Direct
}

// indirectPoint is a point that lacks T, P or x, in a mixture's order of components.
type indirectPoint struct {
	kind   Indirect
	sample vle.Sample
	values vle.Values
	// n is the number of components.
	n          int
	partialKPa vle.Fractions
	// x is the measured liquid or, for a dew point, the liquid that was last calculated. k is working memory for each y/x.
	x, k []float64
	// startK is the measured T or, without one, the T from which the search for the bubble temperature starts.
	startK float64
}

func newIndirectPoint(s vle.Sample, components []vle.Component) *indirectPoint {
	n := len(components)
	pt := &indirectPoint{
		kind:   IndirectOf(s.Point, n),
		sample: s,
		values: s.Set.InOrder(s.Point, components),
		n:      n,
		x:      make([]float64, n),
		k:      make([]float64, n),
		startK: s.TK.Or(firstGuessK),
	}
	for i, component := range components {
		pt.x[i] = pt.values.X[i].V
		// Partial pressures stand in the stated Y, in the set's order of components.
		if pt.kind == PartialPressures {
			pt.partialKPa[i] = s.Stated.Y[slices.Index(s.Set.Components, component)]
		}
	}
	return pt
}

// equilibrium is a model's answer for a point. A value that the model cannot find is NaN.
type equilibrium struct {
	tK, pKPa float64
	x, y     [vle.MaxComponents]float64
}

// solve finds the dew point at the measured T, or the bubble point at the T or else the P that is given.
func (pt *indirectPoint) solve(m *thermo.Mixture) equilibrium {
	measured := &pt.values
	e := equilibrium{tK: measured.TK.V, y: measured.Y.Numbers()}
	if pt.kind == DewPoint {
		e.pKPa = m.DewPressure(e.tK, slices.Clone(e.y[:pt.n]), pt.x)
	} else {
		e.tK, e.pKPa = m.Bubble(measured.TK.OK, pt.startK, measured.PkPa.V, pt.x, pt.k)
		for i, k := range pt.k {
			e.y[i] = k * pt.x[i]
		}
	}
	copy(e.x[:], pt.x)
	return e
}

// isUsable reports whether the point is indirect and has every component in each measured phase.
// Only then does it say anything of the activity coefficients.
func (pt *indirectPoint) isUsable() bool {
	for i := range pt.n {
		absentFromLiquid := pt.kind != DewPoint && pt.values.X[i].V <= 0
		absentFromVapor := pt.kind != PartialPressures && pt.values.Y[i].V <= 0
		exertsNoPressure := pt.partialKPa[i].OK && pt.partialKPa[i].V <= 0
		if absentFromLiquid || absentFromVapor || exertsNoPressure {
			return false
		}
	}
	return pt.kind != Direct
}

// appendResiduals appends the point's residuals against a model's equilibrium. With inUsualErrors they are
// in units of their usual errors, as the objective scaled has them. Otherwise they are relative, as bubble has them.
func (pt *indirectPoint) appendResiduals(r []float64, e equilibrium, inUsualErrors bool) []float64 {
	pressureResidual := func(ratio, usualError float64) float64 {
		if inUsualErrors {
			return math.Log(ratio) / usualError
		}
		return ratio - 1
	}
	switch pt.kind {
	case DewPoint:
		r = append(r, pressureResidual(e.pKPa/pt.values.PkPa.V, usualErrorLnP))
	case PartialPressures:
		for i, measured := range pt.partialKPa[:pt.n] {
			if measured.OK {
				r = append(r, pressureResidual(e.y[i]*e.pKPa/measured.V, usualErrorLnPartial))
			}
		}
	default:
		for i, measured := range pt.values.Y[:pt.n] {
			if inUsualErrors {
				// The y sum to 1, so an error in one shows in another too. The √2 keeps it from counting twice.
				r = append(r, (e.y[i]-measured.V)/(math.Sqrt2*max(usualErrorY, measured.U.V)))
			} else {
				r = append(r, e.y[i]/measured.V-1)
			}
		}
	}
	return r
}

// compare adds all that was measured at the point, with the model's values.
func (pt *indirectPoint) compare(into *fit.Comparison, m *thermo.Mixture) {
	e := pt.solve(m)
	if pt.kind == DewPoint {
		pt.compareDewPoint(into, m, e)
		return
	}
	measured := &pt.values
	into.Add(pt.sample, &measured.X, vle.VarY1, measured.Y[0].Opt, e.y[0])
	into.Add(pt.sample, &measured.X, vle.VarY2, measured.Y[1].Opt, e.y[1])
	for i, variable := range vle.PartialVariables[:pt.n] {
		into.Add(pt.sample, &measured.X, variable, pt.partialKPa[i].Opt, e.y[i]*e.pKPa)
	}
}

// compareDewPoint compares the dew pressure on an isotherm, and the dew temperature on an isobar.
// atMeasuredT is the model's dew point at the measured T.
func (pt *indirectPoint) compareDewPoint(into *fit.Comparison, m *thermo.Mixture, atMeasuredT equilibrium) {
	variable, measured, calculated := vle.VarP, pt.values.PkPa.Opt, atMeasuredT.pKPa
	if !pt.sample.AtMeasuredT {
		tK, err := m.DewTemperature(pt.values.PkPa.V, atMeasuredT.y[:pt.n], pt.x, atMeasuredT.tK)
		if err != nil {
			tK = math.NaN()
		}
		variable, measured, calculated = vle.VarT, pt.values.TK.Opt, tK
	}
	// No liquid was measured, so the residual is listed at the model's first drop.
	drop := vle.Fractions{vle.Exact(pt.x[0]), vle.Exact(pt.x[1])}
	into.Add(pt.sample, &drop, variable, measured, calculated)
}

// completed returns the point with the model's values for the T, P or x that was not measured.
// The completed point misses the model as the point itself does.
func (pt *indirectPoint) completed(m *thermo.Mixture) vle.Values {
	e := pt.solve(m)
	values := pt.values
	for i := range pt.n {
		values.X[i] = vle.Exact(e.x[i])
		// A partial pressure gives P through the model's y, so that P is off by the same factor.
		if pt.partialKPa[i].OK {
			values.PkPa = vle.Exact(pt.partialKPa[i].V / e.y[i])
		}
	}
	values.TK = vle.Exact(e.tK)
	values.PkPa = vle.Exact(values.PkPa.Or(e.pKPa))
	return values
}

// Completed returns any accepted point in the given order of components, with a mixture's values for a T, P or x that it lacks.
func Completed(m *thermo.Mixture, s vle.Sample, components []vle.Component) vle.Values {
	if IndirectOf(s.Point, len(components)) == Direct {
		return s.Set.InOrder(s.Point, components)
	}
	return newIndirectPoint(s, components).completed(m)
}

// miss returns the deviation in y of a point that has both phases, and the deviation in ln P of any other point.
func (pt *indirectPoint) miss(m *thermo.Mixture) fit.Miss {
	e := pt.solve(m)
	if pt.kind == BothPhases {
		y := pt.values.Y.Numbers()
		return fit.Miss{Vapor: vaporMiss(e.y[:pt.n], y[:pt.n])}
	}
	return levelMiss(e.pKPa / pt.completed(m).PkPa.V)
}

// Indirect returns the block of sets whose points lack T, P or x. Such a point gives no activity coefficients,
// so under an objective in γ it has no residuals, and is only predicted.
func (o *Objective) Indirect(liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	mixture, components := liquid.Mixture, vle.ComponentsOf(liquid.Compounds)
	var points []*indirectPoint
	block := fit.Block{UsualScatter: UsualFiniteScatter}
	for _, s := range vle.AcceptedPoints(sets...) {
		pt := newIndirectPoint(s, components)
		if !pt.isUsable() {
			continue
		}
		// Until the fit is made, the unfitted model supplies what was not measured.
		e := pt.solve(mixture)
		if math.IsNaN(e.tK + e.pKPa) {
			return fit.Block{}, noVaporPressureAt(s.Origin)
		}
		pt.startK = e.tK
		fitPoint := fit.Point{Source: s.Set.Source, TK: e.tK, PkPa: e.pKPa, X: e.x[0], Setting: pt.values.X.Numbers()}
		if pt.kind == DewPoint {
			fitPoint.Setting = e.y
		}
		if o.finite.takesIndirect {
			fitPoint.Rows = len(pt.appendResiduals(nil, e, o.Restrained))
		}
		points = append(points, pt)
		block.Points = append(block.Points, fitPoint)
	}

	block.Residuals = fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		r = r[:0] // appending then fills the caller's memory
		for i, pt := range points {
			if block.Points[i].Rows > 0 {
				r = pt.appendResiduals(r, pt.solve(mixture), o.Restrained)
			}
		}
	}}
	block.Compare = func(into *fit.Comparison, i int) { points[i].compare(into, mixture) }
	block.Miss = func(i int) fit.Miss { return points[i].miss(mixture) }
	block.FillUnmeasured = func() {
		for i, pt := range points {
			values, fitPoint := pt.completed(mixture), &block.Points[i]
			fitPoint.TK = values.TK.Or(fitPoint.TK)
			fitPoint.PkPa = values.PkPa.Or(fitPoint.PkPa)
			fitPoint.X = values.X[0].Or(fitPoint.X)
		}
	}
	return block, nil
}

// noVaporPressureAt is the failure of a block that has a point at which the mixture has no bubble or dew point.
func noVaporPressureAt(origin vle.Origin) *vle.Failure {
	return vle.Failf(vle.NoSolution, "%v: the vapor-pressure equations have no value there", origin)
}
