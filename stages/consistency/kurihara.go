package consistency

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	// boilingCurveOrder is that of the polynomial of T in x1, which must follow a steep end. Few points get a lower one.
	boilingCurveOrder = 6
	// enthalpyMarginK is how far a configured excess enthalpy may be used beyond its stated range.
	enthalpyMarginK = 10
	// Measured enthalpies serve if they lie no more than enthalpyWindowK farther from the isobar than the nearest do.
	// That keeps them to a range in which hE is about linear in T.
	enthalpyWindowK = 30
	// Measured enthalpies get a slope in T if they span enthalpySlopeK. Over less, scatter would decide the slope.
	enthalpySlopeK = 10
	// enthalpyReach is how near each pure component, in x, the measured enthalpies must come.
	enthalpyReach = 0.3
	// largestHeatCapacity, in J/(mol K), is about the largest excess heat capacity of ordinary mixtures.
	// It bounds the error of an enthalpy that is extrapolated in T.
	largestHeatCapacity = 10
)

// kurihara is the area test with the excess enthalpy's term, as in the appendix of Puentes et al. (2018),
// doi:10.1021/acs.jced.7b00770. Its statistic is A = 100 |∫ ln(γ1/γ2) dx1 − ∫ hE/(R T²) dT|.
func kurihara(s *subject) vle.Verdict {
	curve, err := s.ratioCurve()
	if err != nil {
		return notApplicable("%v", err)
	}
	var heat heatTerm // 0 on an isotherm
	if s.set.Condition == vle.Isobaric {
		heat, err = s.heatTerm()
		if err != nil {
			return notApplicable("%v", err)
		}
	}
	a := 100 * math.Abs(curve.netArea+heat.area)
	uncertainty := 100 * math.Abs(heat.uncertainty)
	limit := s.rules.Limits.Kurihara
	if math.Abs(a-limit) < uncertainty {
		return notApplicable("A = %.3f ± %.3f does not decide, since the enthalpies were measured at other temperatures", a, uncertainty)
	}
	return passIfUnder(a, limit, "A = %.3f; the area of ln(γ1/γ2) is %.4f and that of the heat term %.4f%s",
		a, curve.netArea, heat.area, heat.note)
}

// heatTerm is −∫ hE/(R T²) dT along an isobar, from x1 = 0 to 1.
type heatTerm struct {
	// uncertainty is the same integral of the uncertainty of hE, and so has a sign.
	area, uncertainty float64
	// note says where hE comes from, as the end of a sentence. It may be "".
	note string
}

func (s *subject) heatTerm() (heatTerm, error) {
	hE, err := s.excessEnthalpy()
	if err != nil {
		return heatTerm{}, err
	}
	x := column(s.points, (*point).x1)
	tK := column(s.points, func(p *point) float64 { return p.tK })
	boilingK, err := lsq.FitPolynomial(x, tK, min(boilingCurveOrder, lsq.CountDistinct(x)-2))
	if err != nil {
		return heatTerm{}, err
	}
	return heatTerm{
		area:        integrateHeat(boilingK, hE.valueJMol),
		uncertainty: integrateHeat(boilingK, hE.uncertaintyJMol),
		note:        hE.note,
	}, nil
}

// integrateHeat integrates −hE/(R T²) dT/dx1 over x1, along a boiling curve.
func integrateHeat(boilingK lsq.Polynomial, hE func(x1, tK float64) float64) float64 {
	const gaussNodes, step = 100, 1e-5
	integrand := func(x1 float64) float64 {
		tK := boilingK.At(x1)
		slopeK := (boilingK.At(x1+step) - boilingK.At(x1-step)) / (2 * step)
		return -hE(x1, tK) / (cubic.R * tK * tK) * slopeK
	}
	return quad.Fixed(integrand, 0, 1, gaussNodes, nil, 0)
}

// excessEnthalpy is hE as a function of x1 and T.
type excessEnthalpy struct {
	valueJMol func(x1, tK float64) float64
	// uncertaintyJMol is how far the value may be off for lying beyond the measured temperatures.
	uncertaintyJMol func(x1, tK float64) float64
	// note says where it comes from, as the end of a sentence. It is "" for one of the configuration.
	note string
}

// excessEnthalpy returns the correlation of the configuration or, where that does not cover the set, a fit to measured enthalpies.
func (s *subject) excessEnthalpy() (excessEnthalpy, error) {
	first, second := settings.Compound(s.pool.Compounds[0].CAS), settings.Compound(s.pool.Compounds[1].CAS)
	isobarK := s.temperaturesK()
	i := slices.IndexFunc(s.rules.ExcessEnthalpies, func(e settings.ExcessEnthalpy) bool {
		return slices.Contains(e.Components, first) && slices.Contains(e.Components, second)
	})
	if i < 0 {
		return s.measuredEnthalpy(isobarK)
	}

	configured := &s.rules.ExcessEnthalpies[i]
	isTooCold := isobarK.Min < configured.TMinK-enthalpyMarginK
	isTooHot := configured.TMaxK > 0 && isobarK.Max > configured.TMaxK+enthalpyMarginK // 0 means no upper limit
	if isTooCold || isTooHot {
		if len(s.enthalpySets) > 0 {
			return s.measuredEnthalpy(isobarK)
		}
		return excessEnthalpy{}, fmt.Errorf("the excess enthalpy is known only from %g to %g K", configured.TMinK, configured.TMaxK)
	}

	isReversed := configured.Components[0] != first
	return excessEnthalpy{
		valueJMol: func(x1, tK float64) float64 {
			if isReversed {
				return configured.JoulesPerMole(1-x1, tK)
			}
			return configured.JoulesPerMole(x1, tK)
		},
		uncertaintyJMol: func(_, _ float64) float64 { return 0 },
	}, nil
}

// measuredEnthalpy fits a Redlich-Kister series to the enthalpies that lie nearest to the isobar.
// No activity model enters, so that the test does not depend on the data that it judges.
func (s *subject) measuredEnthalpy(isobarK vle.Interval) (excessEnthalpy, error) {
	points := s.enthalpiesNear(isobarK)
	if len(points) == 0 {
		return excessEnthalpy{}, errors.New(
			"an isobaric set needs the excess enthalpy; add measured ones, or give it under consistency.excess_enthalpies")
	}
	x := lists.Map(points, func(v vle.Values) float64 { return v.X[0].V })
	if lsq.CountDistinct(x) < fewestPoints || slices.Min(x) > enthalpyReach || slices.Max(x) < 1-enthalpyReach {
		return excessEnthalpy{}, errors.New("the measured enthalpies do not cover the range of composition")
	}

	measuredK := vle.Span(points, func(v vle.Values) float64 { return v.TK.V })
	var design, measuredJMol []float64
	for _, v := range points {
		design = append(design, redlichKisterTerms(v.X[0].V, v.TK.V, measuredK)...)
		measuredJMol = append(measuredJMol, v.HEJMol.V)
	}
	coefficients, err := lsq.Linear(design, measuredJMol)
	if err != nil {
		return excessEnthalpy{}, err
	}
	return excessEnthalpy{
		valueJMol: func(x1, tK float64) float64 { return floats.Dot(coefficients, redlichKisterTerms(x1, tK, measuredK)) },
		// The excess heat capacity is taken as a parabola in x1, with its largest value in the middle.
		uncertaintyJMol: func(x1, tK float64) float64 { return 4 * x1 * (1 - x1) * largestHeatCapacity * measuredK.Distance(tK) },
		note:            ", by the enthalpies measured " + vle.DescribeTemperatures(measuredK),
	}, nil
}

// enthalpiesNear returns the measured enthalpies of mixtures whose temperatures are nearest to a range.
func (s *subject) enthalpiesNear(isobarK vle.Interval) []vle.Values {
	var points []vle.Values
	for _, sample := range vle.AcceptedPoints(s.enthalpySets...) {
		if v := sample.Set.InOrder(sample.Point, s.pool.Components()); v.X[0].V > 0 && v.X[1].V > 0 {
			points = append(points, v)
		}
	}
	distanceK := func(v vle.Values) float64 { return isobarK.Distance(v.TK.V) }
	nearestK := vle.Span(points, distanceK).Min
	return lists.Filter(points, func(v vle.Values) bool { return distanceK(v) <= nearestK+enthalpyWindowK })
}

// redlichKisterTerms returns x1 x2 (x1 − x2)ⁿ for n from 0 to 3. If the measured temperatures
// span enough, two more terms give the first two a slope in T.
func redlichKisterTerms(x1, tK float64, measuredK vle.Interval) []float64 {
	product, difference := x1*(1-x1), 2*x1-1
	terms := []float64{product, product * difference, product * difference * difference, product * difference * difference * difference}
	if measuredK.Width() >= enthalpySlopeK {
		scaledT := (tK - measuredK.Min) / measuredK.Width()
		terms = append(terms, product*scaledT, product*difference*scaledT)
	}
	return terms
}
