// Package classify sorts trace solutes by their volatility along the solvent's
// boiling curve, after Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, section 3.2.
package classify

import (
	"cmp"
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const gridSteps = 200

// Fits returns a pool's fits, each with its class if the pool is of a trace solute.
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
		class.Open = isOpen(class.Category, fit.Curve)
		classified := *fit
		classified.Class, classified.Category = class, class.Category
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
	solvent, p := equation.Solvent(), fit.Domain.TypicalPkPa
	var failure error
	// The grid is even in √x2, since volatilities change fastest near pure heavy solvent.
	at := func(root float64) thermo.Volatility {
		b, err := solvent.BoilAtPressure(p, root*root)
		if err != nil {
			failure = err
		}
		v := equation.Trace(b)
		if !(v.K1 > 0) {
			failure = thermo.ErrNoBubblePoint
		}
		return v
	}
	var curve []thermo.Volatility
	crossings := thermo.Roots(func(root float64) float64 {
		curve = append(curve, at(root))
		return curve[len(curve)-1].Alpha12 - 1
	}, gridSteps)
	if failure != nil {
		return nil, failure
	}
	c := summarize(curve)
	c.PkPa = p
	for _, root := range crossings {
		c.Crossings = append(c.Crossings, root*root)
	}
	c.K1Beyond = beyond(curve, &fit.Domain, func(v thermo.Volatility) float64 { return v.K1 })
	c.Alpha12Beyond = beyond(curve, &fit.Domain, func(v thermo.Volatility) float64 { return v.Alpha12 })
	c.Alpha13Beyond = beyond(curve, &fit.Domain, func(v thermo.Volatility) float64 { return v.Alpha13 })
	measured := slices.DeleteFunc(curve, func(v thermo.Volatility) bool { return !fit.Domain.X.Contains(v.X2) })
	c.Extrapolated = fit.Domain.X != vle.Interval{} && (len(measured) == 0 || summarize(measured).Category != c.Category)
	return c, nil
}

func summarize(curve []thermo.Volatility) *vle.Classification {
	c := &vle.Classification{
		Category: vle.Intermediary,
		K1:       vle.Span(curve, func(v thermo.Volatility) float64 { return v.K1 }),
		Alpha12:  vle.Span(curve, func(v thermo.Volatility) float64 { return v.Alpha12 }),
		Alpha13:  vle.Span(curve, func(v thermo.Volatility) float64 { return v.Alpha13 }),
	}
	switch {
	case c.Alpha12.Min > 1:
		c.Category = vle.Light
	case c.Alpha13.Max < 1:
		c.Category = vle.Heavy
	}
	return c
}

// beyond says which extremes of a quantity lie where nothing was measured.
func beyond(curve []thermo.Volatility, domain *vle.Domain, quantity func(thermo.Volatility) float64) vle.Ends {
	compare := func(a, b thermo.Volatility) int { return cmp.Compare(quantity(a), quantity(b)) }
	return vle.Ends{Min: domain.Beyond(slices.MinFunc(curve, compare).X2), Max: domain.Beyond(slices.MaxFunc(curve, compare).X2)}
}

// isOpen reports whether the lower or the upper edge of a curve's band has another category. The
// solvent is fixed, so the band of alpha13 is the same multiple of its curve as that of alpha12.
func isOpen(category vle.Category, curve []vle.CurvePoint) bool {
	var low, high []thermo.Volatility
	for _, c := range curve {
		band, ratio := c.Bands[vle.BandAlpha12], c.Alpha13.V/c.Alpha12.V
		if !band.Low().OK {
			return false
		}
		low = append(low, thermo.Volatility{Alpha12: band.Min, Alpha13: band.Min * ratio})
		high = append(high, thermo.Volatility{Alpha12: band.Max, Alpha13: band.Max * ratio})
	}
	return len(curve) > 0 && (summarize(low).Category != category || summarize(high).Category != category)
}
