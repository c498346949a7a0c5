package consistency

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	temperatureOrder = 6
	// enthalpyMarginK is how far a configured excess enthalpy may be used beyond its stated range.
	enthalpyMarginK = 10
	// Measured enthalpies serve if they lie within enthalpyWindowK of the nearest. They get a slope if they span enthalpySlopeK.
	enthalpyWindowK, enthalpySlopeK = 30, 10
	// usualHeatCapacity, in J/(mol K), is about the largest excess heat capacity of ordinary mixtures: what an extrapolation in T may miss.
	usualHeatCapacity = 10
	// Measured enthalpies must come this near to each pure component.
	enthalpyReach = 0.3
)

// enthalpy is hE in J/mol, with how far it may be off for lying beyond the measured temperatures.
type enthalpy struct {
	at, doubt func(x1, tK float64) float64
	origin    string
}

// kurihara is the area test with the excess enthalpy's term, as in the appendix of
// Puentes et al. (2018), doi:10.1021/acs.jced.7b00770.
func kurihara(s *subject) vle.Verdict {
	c, err := fitRatio(s)
	if err != nil {
		return notApplicable("%v", err)
	}
	heat, doubt, origin := 0.0, 0.0, ""
	if s.set.Condition == vle.Isobaric {
		h, err := s.enthalpy()
		if err != nil {
			return notApplicable("%v", err)
		}
		x := column(s.all, x1)
		boiling, err := lsq.FitPolynomial(x, column(s.all, func(p *point) float64 { return p.t }), min(temperatureOrder, lsq.Distinct(x)-2))
		if err != nil {
			return notApplicable("%v", err)
		}
		heat, doubt, origin = heatTerm(boiling, h.at), 100*math.Abs(heatTerm(boiling, h.doubt)), h.origin
	}
	a, limit := 100*math.Abs(c.net+heat), s.rules.Limits.Kurihara
	if math.Abs(a-limit) < doubt {
		return notApplicable("A = %.3f ± %.3f does not decide, since the enthalpies were measured at other temperatures", a, doubt)
	}
	return under(a, limit, "A = %.3f; the area of ln(γ1/γ2) is %.4f and that of the heat term %.4f%s", a, c.net, heat, origin)
}

// heatTerm integrates −hE/(R T²) dT/dx1 along an isobar.
func heatTerm(boiling lsq.Polynomial, hE func(x1, tK float64) float64) float64 {
	const nodes, h = 100, 1e-5
	return quad.Fixed(func(x float64) float64 {
		t, slope := boiling.At(x), (boiling.At(x+h)-boiling.At(x-h))/(2*h)
		return -hE(x, t) / (cubic.R * t * t) * slope
	}, 0, 1, nodes, nil, 0)
}

// enthalpy returns the configuration's or, where none covers the set, the measured.
func (s *subject) enthalpy() (enthalpy, error) {
	first, second := settings.Compound(s.pool.Compounds[0].CAS), settings.Compound(s.pool.Compounds[1].CAS)
	span := vle.Span(s.all, func(p point) float64 { return p.t })
	i := slices.IndexFunc(s.rules.ExcessEnthalpies, func(e settings.ExcessEnthalpy) bool {
		return slices.Contains(e.Components, first) && slices.Contains(e.Components, second)
	})
	if i < 0 {
		return s.measuredEnthalpy(span)
	}
	given := &s.rules.ExcessEnthalpies[i]
	if span.Min < given.TMinK-enthalpyMarginK || given.TMaxK > 0 && span.Max > given.TMaxK+enthalpyMarginK {
		if len(s.enthalpies) > 0 {
			return s.measuredEnthalpy(span)
		}
		return enthalpy{}, fmt.Errorf("the excess enthalpy is known only from %g to %g K", given.TMinK, given.TMaxK)
	}
	return enthalpy{doubt: func(_, _ float64) float64 { return 0 }, at: func(x, t float64) float64 {
		if given.Components[0] != first {
			x = 1 - x
		}
		return given.JoulesPerMole(x, t)
	}}, nil
}

// measuredEnthalpy fits a Redlich-Kister series to the enthalpies that lie nearest to the isobar. No activity model enters, lest the test depend on the data that it judges.
func (s *subject) measuredEnthalpy(isobarK vle.Interval) (enthalpy, error) {
	var points []vle.Values
	for _, sample := range vle.AcceptedPoints(s.enthalpies...) {
		if v := sample.Set.InOrder(sample.Point, s.pool.Components()); v.X[0].V > 0 && v.X[1].V > 0 {
			points = append(points, v)
		}
	}
	if points == nil {
		return enthalpy{}, errors.New("an isobaric set needs the excess enthalpy; add measured ones, or give it under consistency.excess_enthalpies")
	}
	nearest := vle.Span(points, func(v vle.Values) float64 { return isobarK.Distance(v.TK.V) }).Min
	points = slices.DeleteFunc(points, func(v vle.Values) bool { return isobarK.Distance(v.TK.V) > nearest+enthalpyWindowK })
	measuredK := vle.Span(points, func(v vle.Values) float64 { return v.TK.V })
	terms := func(x, t float64) []float64 {
		u, w := 2*x-1, x*(1-x)
		row := []float64{w, w * u, w * u * u, w * u * u * u}
		if measuredK.Width() >= enthalpySlopeK {
			warmer := (t - measuredK.Min) / measuredK.Width()
			row = append(row, w*warmer, w*u*warmer)
		}
		return row
	}
	var fractions, basis, values []float64
	for _, v := range points {
		fractions, basis, values = append(fractions, v.X[0].V), append(basis, terms(v.X[0].V, v.TK.V)...), append(values, v.HEJMol.V)
	}
	if lsq.Distinct(fractions) < fewestPoints || slices.Min(fractions) > enthalpyReach || slices.Max(fractions) < 1-enthalpyReach {
		return enthalpy{}, errors.New("the measured enthalpies do not cover the range of composition")
	}
	coefficients, err := lsq.Linear(basis, values)
	return enthalpy{
		at:     func(x, t float64) float64 { return floats.Dot(coefficients, terms(x, t)) },
		doubt:  func(x, t float64) float64 { return 4 * x * (1 - x) * usualHeatCapacity * measuredK.Distance(t) },
		origin: ", by the enthalpies measured " + vle.DescribeTemperatures(measuredK),
	}, err
}
