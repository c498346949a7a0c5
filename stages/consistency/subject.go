package consistency

import (
	"context"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// subject is a set under test, with all that the tests share.
type subject struct {
	ctx context.Context
	// pool has its compounds from light to heavy, so that no verdict depends on how the table lists them.
	// Only a dilute set keeps its order.
	pool  *vle.Pool
	set   *vle.Dataset
	kind  *kinds.Kind
	rules *settings.Consistency

	// catalogPure is the pure compounds as the catalog has them. pure is the same as the tests take them: with the
	// set's own pressures for the compounds that ownPureNames lists. Both are nil if a vapor pressure is missing.
	catalogPure, pure []thermo.Pure
	ownPureNames      []string
	// vapor is the model of the vapor, and virial holds its coefficients; virial is nil for an ideal vapor.
	vapor  thermo.Vapor
	virial *thermo.Virial
	// virialError is why the vapor is ideal, if the set's pressure calls for a virial one.
	virialError error

	// points holds the accepted points by rising x1; it is empty for a dilute set.
	// withGammas holds those whose every x and y is measured and above 0, so that they give activity coefficients.
	points, withGammas []point
	// enthalpySets are the pool's sets of excess enthalpies that are in use.
	enthalpySets []*vle.Dataset

	// These are nil until a test first asks for them, through plainFit, flexibleFit and ratioCurve.
	cachedPlainFit, cachedFlexibleFit *vle.Fit
	cachedRatio                       *ratioCurve
	// prkmIntervals is what the PR/KM test leaves for its table.
	prkmIntervals []vle.AreaInterval
}

// point is a measured point, with its components in the order that a test needs.
type point struct {
	origin   vle.Origin
	tK, pKPa float64
	x, y     [vle.MaxComponents]float64
	hasY     bool
	// lnGamma is set only in subject.withGammas.
	lnGamma [vle.MaxComponents]float64
}

func (p *point) x1() float64 { return p.x[0] }

// isPure reports whether a binary point lacks one of its components.
func (p *point) isPure() bool { return p.x[0] == 0 || p.x[1] == 0 }

// lnGammaRatio returns ln(γ1/γ2).
func (p *point) lnGammaRatio() float64 { return p.lnGamma[0] - p.lnGamma[1] }

// excessGibbs returns gE/RT of a binary point.
func (p *point) excessGibbs() float64 { return p.x[0]*p.lnGamma[0] + p.x[1]*p.lnGamma[1] }

// column returns one value of each point.
func column(points []point, value func(*point) float64) []float64 {
	values := make([]float64, len(points))
	for i := range points {
		values[i] = value(&points[i])
	}
	return values
}

func newSubject(ctx context.Context, pool *vle.Pool, set *vle.Dataset, method *settings.Method) *subject {
	s := &subject{
		ctx:          ctx,
		pool:         pool,
		set:          set,
		kind:         kinds.Of(set.Kind),
		rules:        &method.Consistency,
		enthalpySets: lists.Filter(pool.Used(), func(other *vle.Dataset) bool { return other.Kind == kinds.ExcessEnthalpy }),
	}
	if !s.kind.Trace {
		s.pool = pool.Reordered(vle.ByVolatility)
		s.points = pointsOf(set, s.pool.Components())
	}
	if lists.All(pool.Compounds, func(c *vle.Compound) bool { return c.Psat != nil }) {
		s.catalogPure, s.pure = s.pool.Pure(), s.pool.Pure()
		s.adoptOwnPurePressures()
		s.chooseVapor(method)
	}

	// The activity coefficients come last, since they rest on the vapor and the pure pressures just chosen.
	n := len(pool.Compounds)
	for _, p := range s.points {
		if p.hasY && slices.Min(p.x[:n]) > 0 && slices.Min(p.y[:n]) > 0 {
			if s.pure != nil {
				s.vapor.ImpliedLnGamma(s.pure, p.tK, p.pKPa, p.x[:n], p.y[:n], p.lnGamma[:n])
			}
			s.withGammas = append(s.withGammas, p)
		}
	}
	return s
}

// pointsOf returns the accepted points of a set with its components in the given order, by rising x1.
func pointsOf(set *vle.Dataset, components []vle.Component) []point {
	points := lists.Map(vle.AcceptedPoints(set), func(sample vle.Sample) point {
		v := set.InOrder(sample.Point, components)
		return point{
			origin: sample.Origin,
			tK:     v.TK.V,
			pKPa:   v.PkPa.V,
			x:      v.X.Numbers(),
			y:      v.Y.Numbers(),
			hasY:   v.Y.Known(len(components)),
		}
	})
	slices.SortStableFunc(points, func(a, b point) int { return slices.Compare(a.x[:], b.x[:]) })
	return points
}

// mixtures returns the points of a binary set without its pure ends.
func (s *subject) mixtures() []point {
	return lists.Filter(s.points, func(p point) bool { return !p.isPure() })
}

// temperaturesK returns the range of the set's temperatures.
func (s *subject) temperaturesK() vle.Interval {
	return vle.Span(s.points, func(p point) float64 { return p.tK })
}

// plainFit returns the NRTL fit of the set by itself, with the usual non-randomness c.
func (s *subject) plainFit() *vle.Fit {
	if s.cachedPlainFit == nil {
		s.cachedPlainFit = s.fitNRTL(s.kind.TestObjective, settings.Fit{})
	}
	return s.cachedPlainFit
}

// flexibleFit returns the NRTL fit of the set by itself, with c free.
func (s *subject) flexibleFit() *vle.Fit {
	if s.cachedFlexibleFit == nil {
		s.cachedFlexibleFit = s.fitNRTL(vle.ObjectiveBubble, settings.Fit{FreeC: true})
	}
	return s.cachedFlexibleFit
}

// fitNRTL fits the set alone. No published parameters enter, except those of a trace solute's solvent, which its data cannot fix.
func (s *subject) fitNRTL(objective vle.Objective, options settings.Fit) *vle.Fit {
	request := kinds.Request{
		Pool:      &vle.Pool{Kind: s.pool.Kind, Compounds: s.pool.Compounds},
		Only:      s.set,
		Model:     string(thermo.NRTL),
		Objective: objective,
		Options:   options,
		Virial:    s.virial,
		Bare:      true,
	}
	if s.kind.Trace {
		request.Solvent = s.pool.Known.Solvent(thermo.NRTL)
	}
	return kinds.Of(s.pool.Kind).Fit(s.ctx, request)
}
