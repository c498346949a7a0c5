package objective

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// usualLnPartial is the usual error of a partial pressure, which has those of P and y.
const usualLnPartial = 0.02

// Indirect is what a binary or ternary point gives, where it does not give all of T, P and x.
type Indirect uint8

const (
	// Direct is a point with T, P and x, or one with too little for any use.
	Direct Indirect = iota
	// BothPhases is x and y, with T or P.
	BothPhases
	// DewPoint is T, P and y.
	DewPoint
	// PartialPressures is T, x and some of the partial pressures.
	PartialPressures
)

// IndirectOf tells how a point of so many components can be fitted.
func IndirectOf(p *vle.Point, components int) Indirect {
	hasX, hasY := p.X.Known(components), p.Y.Known(components)
	switch {
	case hasX && hasY && p.TK.OK != p.PkPa.OK:
		return BothPhases
	case hasY && p.TK.OK && p.PkPa.OK && p.X == vle.Fractions{}:
		return DewPoint
	case hasX && p.TK.OK && p.Stated.PartialY:
		return PartialPressures
	}
	return Direct
}

// indirectPoint is such a point in a mixture's order of components.
type indirectPoint struct {
	Indirect
	sample     vle.Sample
	values     vle.Values
	n          int
	partialKPa vle.Fractions
	// x and k are working memory, and guessK is where the search for a bubble temperature starts.
	x, k   []float64
	guessK float64
}

// roomK is where the search for a point's first temperature starts.
const roomK = 330

func newIndirectPoint(s vle.Sample, components []vle.Component) *indirectPoint {
	n := len(components)
	pt := &indirectPoint{
		Indirect: IndirectOf(s.Point, n), sample: s, values: s.Set.InOrder(s.Point, components), n: n,
		x: make([]float64, n), k: make([]float64, n), guessK: s.TK.Or(roomK),
	}
	for i, c := range components {
		pt.x[i] = pt.values.X[i].V
		if pt.Indirect == PartialPressures {
			pt.partialKPa[i] = s.Stated.Y[slices.Index(s.Set.Components, c)]
		}
	}
	return pt
}

// equilibrium is a model's answer for a point. What it cannot find is NaN.
type equilibrium struct {
	tK, pKPa float64
	x, y     [vle.MaxComponents]float64
}

// solve finds the dew point at the measured T, or the bubble point at the T or P that is given.
func (pt *indirectPoint) solve(m *thermo.Mixture) equilibrium {
	v := &pt.values
	e := equilibrium{tK: v.TK.V, y: v.Y.Numbers()}
	if pt.Indirect == DewPoint {
		e.pKPa = m.DewPressure(e.tK, slices.Clone(e.y[:pt.n]), pt.x)
	} else {
		e.tK, e.pKPa = m.Bubble(v.TK.OK, pt.guessK, v.PkPa.V, pt.x, pt.k)
		for i, k := range pt.k {
			e.y[i] = k * pt.x[i]
		}
	}
	copy(e.x[:], pt.x)
	return e
}

// isMixture reports whether the point says anything of the activity coefficients.
func (pt *indirectPoint) isMixture() bool {
	x, y := pt.values.X.Numbers(), pt.values.Y.Numbers()
	for i := range pt.n {
		if pt.Indirect != DewPoint && x[i] <= 0 || pt.Indirect != PartialPressures && y[i] <= 0 || pt.partialKPa[i].OK && pt.partialKPa[i].V <= 0 {
			return false
		}
	}
	return pt.Indirect != Direct
}

// residuals appends those of the point: in units of their usual errors, or else relative, as the objective bubble has them.
func (pt *indirectPoint) residuals(r []float64, e equilibrium, scaled bool) []float64 {
	pressure := func(ratio, usual float64) float64 {
		if scaled {
			return math.Log(ratio) / usual
		}
		return ratio - 1
	}
	if pt.Indirect == DewPoint {
		return append(r, pressure(e.pKPa/pt.values.PkPa.V, usualLnP))
	}
	for i := range pt.n {
		switch y := pt.values.Y[i]; {
		case pt.partialKPa[i].OK:
			r = append(r, pressure(e.y[i]*e.pKPa/pt.partialKPa[i].V, usualLnPartial))
		case pt.Indirect == PartialPressures:
		case scaled: // an error in one y shows in another too
			r = append(r, (e.y[i]-y.V)/(math.Sqrt2*max(usualY, y.U.V)))
		default:
			r = append(r, e.y[i]/y.V-1)
		}
	}
	return r
}

func (pt *indirectPoint) compare(into *fit.Comparison, m *thermo.Mixture) {
	e, s, v := pt.solve(m), pt.sample, &pt.values
	x := v.X
	switch {
	case pt.Indirect == DewPoint && !s.AtMeasuredT:
		t, err := m.DewTemperature(v.PkPa.V, e.y[:pt.n], pt.x, e.tK)
		if err != nil {
			t = math.NaN()
		}
		x[0], x[1] = vle.Exact(pt.x[0]), vle.Exact(pt.x[1])
		into.Add(s, &x, vle.VarT, v.TK.Opt, t)
	case pt.Indirect == DewPoint:
		x[0], x[1] = vle.Exact(e.x[0]), vle.Exact(e.x[1])
		into.Add(s, &x, vle.VarP, v.PkPa.Opt, e.pKPa)
	default:
		into.Add(s, &x, vle.VarY1, v.Y[0].Opt, e.y[0])
		into.Add(s, &x, vle.VarY2, v.Y[1].Opt, e.y[1])
		for i, variable := range vle.PartialVariables[:pt.n] {
			into.Add(s, &x, variable, pt.partialKPa[i].Opt, e.y[i]*e.pKPa)
		}
	}
}

// completed returns the point with the model's values for what was not measured. It then misses the model as the point itself does.
func (pt *indirectPoint) completed(m *thermo.Mixture) vle.Values {
	e, v := pt.solve(m), pt.values
	for i := range pt.n {
		v.X[i] = vle.Exact(e.x[i])
		if pt.partialKPa[i].OK {
			v.PkPa = vle.Exact(pt.partialKPa[i].V / e.y[i])
		}
	}
	v.TK, v.PkPa = vle.Exact(e.tK), vle.Exact(v.PkPa.Or(e.pKPa))
	return v
}

// Completed returns any accepted point in the given order of components, with a mixture's values for a T, P or x that it lacks.
func Completed(m *thermo.Mixture, s vle.Sample, components []vle.Component) vle.Values {
	if IndirectOf(s.Point, len(components)) == Direct {
		return s.Set.InOrder(s.Point, components)
	}
	return newIndirectPoint(s, components).completed(m)
}

func (pt *indirectPoint) miss(m *thermo.Mixture) fit.Miss {
	e := pt.solve(m)
	if pt.Indirect == BothPhases {
		y := pt.values.Y.Numbers()
		return fit.Miss{Vapor: vaporMiss(e.y[:pt.n], y[:pt.n])}
	}
	return fit.Miss{LnLevel: vle.Opt{V: math.Log(e.pKPa / pt.completed(m).PkPa.V), OK: true}}
}

// Indirect returns the block of sets whose points lack T, P or x. An objective in the activity coefficients cannot use them.
func (o *Objective) Indirect(liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	m := liquid.Mixture
	var points []*indirectPoint
	block := fit.Block{UsualScatter: UsualFiniteScatter}
	for _, s := range vle.AcceptedPoints(sets...) {
		pt := newIndirectPoint(s, vle.ComponentsOf(liquid.Compounds))
		if !pt.isMixture() {
			continue
		}
		e := pt.solve(m)
		if math.IsNaN(e.tK + e.pKPa) {
			return fit.Block{}, vle.Failf(vle.NoSolution, "%v: the vapor-pressure equations have no value there", s.Origin)
		}
		setting := pt.values.X.Numbers()
		if pt.Indirect == DewPoint {
			setting = e.y
		}
		place := fit.Point{Source: s.Set.Source, TK: e.tK, PkPa: e.pKPa, X: e.x[0], Setting: setting}
		if o.finite.indirect {
			place.Rows = len(pt.residuals(nil, e, o.Restrained))
		}
		pt.guessK, points, block.Points = e.tK, append(points, pt), append(block.Points, place)
	}
	block.Residuals = fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		r = r[:0]
		for i, pt := range points {
			if block.Points[i].Rows > 0 {
				r = pt.residuals(r, pt.solve(m), o.Restrained)
			}
		}
	}}
	block.Compare = func(into *fit.Comparison, i int) { points[i].compare(into, m) }
	block.Miss = func(i int) fit.Miss { return points[i].miss(m) }
	block.Place = func() {
		for i, pt := range points {
			v, place := pt.completed(m), &block.Points[i]
			place.TK, place.PkPa, place.X = v.TK.Or(place.TK), v.PkPa.Or(place.PkPa), v.X[0].Or(place.X)
		}
	}
	return block, nil
}
