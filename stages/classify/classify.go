// Package classify sorts trace solutes by their volatility along the solvent's
// boiling curve, after Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, section 3.2.
//
// A solute is light if alpha12 stays above 1, heavy if alpha13 stays below 1, and intermediary otherwise.
// Start with [Solute].
package classify

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// gridSteps is the number of steps in which the boiling curve is scanned.
// Two crossings of alpha12 = 1 within one step would be missed.
const gridSteps = 200

// Fits returns a pool's fits. If the pool is of a trace solute, each fit with parameters is replaced by a copy that has
// its class; a fit that cannot be classified stays as it is, with a warning.
func Fits(pool *vle.Pool, fits []*vle.Fit) ([]*vle.Fit, []vle.Problem) {
	if !kinds.Of(pool.Kind).Trace {
		return fits, nil
	}
	fits = slices.Clone(fits)
	var problems []vle.Problem
	for i, fit := range fits {
		if fit.Failure != nil {
			continue
		}
		class, err := Solute(&fit.Model)
		if err != nil {
			problems = append(problems, pool.Problem(vle.Warning, "the %s model cannot be classified: %v", fit.Name, err))
			continue
		}
		class.Open = bandAllowsOtherCategory(class.Category, fit.Curve)
		classified := *fit
		classified.Class = class
		classified.Category = class.Category
		fits[i] = &classified
	}
	return fits, problems
}

// Solute classifies the solute of a dilute fit at the pressure of its data.
func Solute(fit *vle.Model) (*vle.Classification, error) {
	equation, ok := fit.Equation.(vle.TraceEquation)
	if !ok {
		return nil, fmt.Errorf("%s is no model of a trace solute", fit.Name)
	}
	domain := &fit.Domain
	curve, crossings, err := scanBoilingCurve(equation, domain.TypicalPkPa)
	if err != nil {
		return nil, err
	}

	class := summarize(curve)
	class.PkPa = domain.TypicalPkPa
	class.Crossings = crossings
	class.K1Beyond = extremesBeyondData(curve, domain, k1Of)
	class.Alpha12Beyond = extremesBeyondData(curve, domain, alpha12Of)
	class.Alpha13Beyond = extremesBeyondData(curve, domain, alpha13Of)

	// The category rests on extrapolation unless the measured part of the curve gives it too.
	if domain.X != (vle.Interval{}) {
		measured := lists.Filter(curve, func(v thermo.Volatility) bool { return domain.X.Contains(v.X2) })
		class.Extrapolated = len(measured) == 0 || summarize(measured).Category != class.Category
	}
	return class, nil
}

// scanBoilingCurve returns the solute's volatility from pure heavy to pure light solvent, and each x2 at which alpha12
// is 1. The curve holds every point that was evaluated, those of the bisections too, and so is not in order of x2.
func scanBoilingCurve(equation vle.TraceEquation, pKPa float64) (curve []thermo.Volatility, crossings []float64, err error) {
	solvent := equation.Solvent()
	// The grid is even in √x2, since volatilities change fastest near pure heavy solvent.
	alpha12Minus1 := func(sqrtX2 float64) float64 {
		boiling, boilErr := solvent.BoilAtPressure(pKPa, sqrtX2*sqrtX2)
		if boilErr != nil {
			err = boilErr
		}
		v := equation.Trace(boiling)
		if !(v.K1 > 0) { // true of NaN too
			err = thermo.ErrNoBubblePoint
		}
		curve = append(curve, v)
		return v.Alpha12 - 1
	}
	for _, sqrtX2 := range thermo.Roots(alpha12Minus1, gridSteps) {
		crossings = append(crossings, sqrtX2*sqrtX2)
	}
	return curve, crossings, err
}

func k1Of(v thermo.Volatility) float64      { return v.K1 }
func alpha12Of(v thermo.Volatility) float64 { return v.Alpha12 }
func alpha13Of(v thermo.Volatility) float64 { return v.Alpha13 }

// summarize returns the ranges of the volatilities along a curve, and the category that they give.
func summarize(curve []thermo.Volatility) *vle.Classification {
	c := &vle.Classification{
		Category: vle.Intermediary,
		K1:       vle.Span(curve, k1Of),
		Alpha12:  vle.Span(curve, alpha12Of),
		Alpha13:  vle.Span(curve, alpha13Of),
	}
	switch {
	case c.Alpha12.Min > 1:
		c.Category = vle.Light
	case c.Alpha13.Max < 1:
		c.Category = vle.Heavy
	}
	return c
}

// extremesBeyondData says whether the least and the greatest value of a quantity lie outside the measured range of x2.
func extremesBeyondData(curve []thermo.Volatility, domain *vle.Domain, quantity func(thermo.Volatility) float64) vle.Ends {
	compare := func(a, b thermo.Volatility) int { return cmp.Compare(quantity(a), quantity(b)) }
	least, greatest := slices.MinFunc(curve, compare), slices.MaxFunc(curve, compare)
	return vle.Ends{Min: domain.Beyond(least.X2), Max: domain.Beyond(greatest.X2)}
}

// bandAllowsOtherCategory reports whether the lower or the upper edge of a curve's confidence band has another
// category. It is false if any node lacks a band.
func bandAllowsOtherCategory(category vle.Category, curve []vle.CurvePoint) bool {
	if len(curve) == 0 {
		return false
	}
	var low, high []thermo.Volatility
	for _, c := range curve {
		band := c.Bands[vle.BandAlpha12]
		if !band.Low().OK {
			return false
		}
		// alpha13/alpha12 is K2/K3, which the solvent fixes. So the band of alpha12 gives that of alpha13.
		ratio := c.Alpha13.V / c.Alpha12.V
		low = append(low, thermo.Volatility{Alpha12: band.Min, Alpha13: band.Min * ratio})
		high = append(high, thermo.Volatility{Alpha12: band.Max, Alpha13: band.Max * ratio})
	}
	return summarize(low).Category != category || summarize(high).Category != category
}
