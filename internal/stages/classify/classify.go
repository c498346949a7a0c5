// Package classify sorts trace solutes by their volatility along the solvent's
// boiling curve, after Puentes et al. (2018), doi:10.1021/acs.iecr.7b03857, section 3.2.
package classify

import (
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
