// Package classify sorts trace solutes by their volatility along the solvent's
// boiling curve, after Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, section 3.2.
package classify

import (
	"slices"

	"congener/internal/thermo"
	"congener/internal/vle"
)

const gridSteps = 200

// Solute classifies the solute of a dilute fit at the pressure of its data.
func Solute(fit *vle.Model) (*vle.Classification, error) {
	solvent, p := fit.Mixture.Select(1, 2), fit.Domain.TypicalPkPa
	var failure error
	// The grid is even in √x2, since volatilities change fastest near pure heavy solvent.
	at := func(root float64) thermo.Volatility {
		b, err := solvent.BoilAtPressure(p, root*root)
		if err != nil {
			failure = err
		}
		v := fit.Mixture.Trace(b)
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
