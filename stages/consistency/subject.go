package consistency

import (
	"context"
	"fmt"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	fewestPoints = 5
	endReach     = 0.2 // how near each pure component a test that extrapolates needs a point
)

// subject is a set under test. Except in a dilute set its components go from
// light to heavy, so that no verdict depends on how the table lists them.
type subject struct {
	ctx   context.Context
	pool  *vle.Pool
	set   *vle.Dataset
	rules *settings.Consistency
	kind  *kinds.Kind
	// catalog is the pure compounds as the catalog has them, and pure as the tests take them: with the set's own
	// pressures for those that ownPure names. Both are nil if a vapor pressure is missing.
	catalog, pure []thermo.Pure
	ownPure       []string
	// virial is the vapor, unless it is nil; noVirial is why it is, though the set should have one.
	vapor    thermo.Vapor
	virial   *thermo.Virial
	noVirial error
	// all holds the accepted points by rising x1; mixed, those of them with every x and y measured and above 0.
	all, mixed []point
	// enthalpies are the pool's sets of them.
	enthalpies []*vle.Dataset

	own, flexible *vle.Fit
	ratio         *ratioCurve
	areas         []vle.AreaInterval
}

type point struct {
	origin  vle.Origin
	t, p    float64
	x, y    [vle.MaxComponents]float64
	lnGamma [vle.MaxComponents]float64
	hasY    bool
}

// lnRatio is ln(γ1/γ2), and gibbs is gE/RT.
func (p *point) lnRatio() float64 { return p.lnGamma[0] - p.lnGamma[1] }
func (p *point) gibbs() float64   { return p.x[0]*p.lnGamma[0] + p.x[1]*p.lnGamma[1] }

func newSubject(ctx context.Context, pool *vle.Pool, set *vle.Dataset, method *settings.Method) *subject {
	s := &subject{ctx: ctx, pool: pool, set: set, rules: &method.Consistency, kind: kinds.Of(set.Kind)}
	s.enthalpies = slices.DeleteFunc(pool.Used(), func(other *vle.Dataset) bool { return other.Kind != kinds.ExcessEnthalpy })
	if !s.kind.Trace {
		s.pool = pool.Reordered(vle.ByVolatility)
		s.all = pointsOf(set, s.pool.Components())
	}
	if !slices.ContainsFunc(pool.Compounds, func(c *vle.Compound) bool { return c.Psat == nil }) {
		s.catalog, s.pure = s.pool.Pure(), s.pool.Pure()
		s.adoptOwnPurePressures()
		s.chooseVapor(method)
	}
	n := len(pool.Compounds)
	for _, p := range s.all {
		if p.hasY && slices.Min(p.x[:n]) > 0 && slices.Min(p.y[:n]) > 0 {
			if s.pure != nil {
				s.vapor.ImpliedLnGamma(s.pure, p.t, p.p, p.x[:n], p.y[:n], p.lnGamma[:n])
			}
			s.mixed = append(s.mixed, p)
		}
	}
	return s
}

func pointsOf(set *vle.Dataset, components []vle.Component) []point {
	var points []point
	for _, sample := range vle.AcceptedPoints(set) {
		v := set.InOrder(sample.Point, components)
		points = append(points, point{origin: sample.Origin, t: v.TK.V, p: v.PkPa.V, x: v.X.Numbers(), y: v.Y.Numbers(), hasY: v.Y.Known(len(components))})
	}
	slices.SortStableFunc(points, func(a, b point) int { return slices.Compare(a.x[:], b.x[:]) })
	return points
}

// ownFit returns the set's plain NRTL fit.
func (s *subject) ownFit() *vle.Fit {
	if s.own == nil {
		s.own = s.fitNRTL(s.kind.TestObjective, settings.Fit{})
	}
	return s.own
}

// flexibleFit returns its NRTL fit with c free.
func (s *subject) flexibleFit() *vle.Fit {
	if s.flexible == nil {
		s.flexible = s.fitNRTL(vle.ObjectiveBubble, settings.Fit{FreeC: true})
	}
	return s.flexible
}

// missPercent returns the mean deviations of the flexible fit at the measured T: in P relatively, and in y absolutely.
func (s *subject) missPercent(points []point) (inP, inY float64) {
	k := make([]float64, 2)
	for _, p := range points {
		calculated := s.flexibleFit().Mixture().BubblePressure(p.t, p.x[:2], k)
		inP += 100 * math.Abs(calculated/p.p-1) / float64(len(points))
		inY += 100 * math.Abs(k[0]*p.x[0]-p.y[0]) / float64(len(points))
	}
	return inP, inY
}

// fitNRTL fits the set alone. No published set enters, but for the solvent of a trace solute, which its data cannot fix.
func (s *subject) fitNRTL(objective vle.Objective, options settings.Fit) *vle.Fit {
	alone := &vle.Pool{Kind: s.pool.Kind, Compounds: s.pool.Compounds}
	r := kinds.Request{Pool: alone, Only: s.set, Model: string(thermo.NRTL), Objective: objective, Options: options, Virial: s.virial, Bare: true}
	if s.kind.Trace {
		r.Solvent = s.pool.Known.Solvent(thermo.NRTL)
	}
	return kinds.Of(s.pool.Kind).Fit(s.ctx, r)
}

func column(points []point, f func(*point) float64) []float64 {
	values := make([]float64, len(points))
	for i := range points {
		values[i] = f(&points[i])
	}
	return values
}

func x1(p *point) float64 { return p.x[0] }

func unless(holds bool, reason string) string {
	if holds {
		return ""
	}
	return reason
}

func binary(s *subject) string { return unless(s.set.Kind == kinds.Binary, "for binary sets only") }

func isothermal(s *subject) string {
	return unless(s.set.Condition == vle.Isothermal, "for isothermal sets only")
}

func isobaric(s *subject) string {
	return unless(s.set.Condition == vle.Isobaric, "for isobaric sets only")
}

func oneCondition(s *subject) string {
	return unless(s.set.Condition != vle.Mixed, "neither T nor P is constant")
}

// activities asks for a vapor model and vapor pressures, which turn measurements into activity coefficients.
func activities(s *subject) string {
	switch {
	case s.set.HighPressure && (!s.set.VirialRange || s.virial == nil):
		return "the vapor is far from ideal at this pressure or temperature"
	case s.pure == nil:
		return "a vapor pressure is missing from the catalog"
	}
	for _, p := range s.all {
		for i := range s.pure {
			if psat := s.pure[i].Psat.At(p.t); !(psat > 0) || math.IsInf(psat, 0) {
				return fmt.Sprintf("the vapor-pressure equation of %s has no value at %.2f K", s.pool.Compounds[i].Name, p.t)
			}
		}
	}
	return ""
}

func vaporMeasured(s *subject) string {
	if n := len(s.mixed); !s.kind.Trace && n < fewestPoints {
		return fmt.Sprintf("needs %d mixtures with a measured vapor composition, and has %d", fewestPoints, n)
	}
	return ""
}

func wholeRange(s *subject) string { return spans(s.mixed) }

// wholeLiquidRange is the same, but counts the points without y too.
func wholeLiquidRange(s *subject) string {
	return spans(slices.DeleteFunc(slices.Clone(s.all), func(p point) bool { return p.x[0] == 0 || p.x[1] == 0 }))
}

func spans(points []point) string {
	x := column(points, x1)
	if lsq.Distinct(x) < fewestPoints {
		return fmt.Sprintf("needs %d different compositions", fewestPoints)
	}
	return unless(x[0] <= endReach && points[len(x)-1].x[1] <= endReach, fmt.Sprintf("needs a point within %g of each pure component", endReach))
}

func (s *subject) meets(needs ...need) bool {
	return !slices.ContainsFunc(needs, func(n need) bool { return n(s) != "" })
}
