package derive

import (
	"errors"
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// nudge is the step of the differences that carry an uncertainty through the solvent model.
const nudge = 1e-6

// OverSolvent completes a trace solute's point with the solvent's model: its bubble point,
// x2 and y2 where only T and P were measured, and all that needs K2, K3 or T.
func OverSolvent(p *vle.Point, compounds []*vle.Compound, solvent *thermo.Mixture) (err error) {
	x, y := phases(&p.Stated, compounds, true)
	t, pressure := input(p.TK, inputT), input(p.PkPa, inputP)
	p.Inferred = !x[1].known()
	if p.Inferred {
		x[1], err = inferComposition(solvent, t, pressure)
		if err != nil {
			return err
		}
		x[2] = exact(1).minus(x[1])
		p.X = x.fractions()
	}
	p.Solvent, err = p.Boil(solvent)
	if err != nil {
		return err
	}
	along, err := sensitivity(p, solvent, x[1], t, pressure)
	if err != nil {
		return err
	}
	k2, k3 := along(func(b thermo.Boiling) float64 { return b.K2 }), along(func(b thermo.Boiling) float64 { return b.K3 })
	if p.Inferred && !y[1].known() {
		y[1] = k2.times(x[1])
		p.Y[1] = y[1].measure()
	}
	t, pressure = t.or(along(func(b thermo.Boiling) float64 { return b.TK })), pressure.or(along(func(b thermo.Boiling) float64 { return b.PkPa }))
	if p.Stated.PartialY {
		y[0] = input(p.Stated.Y[0], inputY).over(pressure)
		p.Y[0] = y[0].measure()
	}
	k1 := setVolatilities(p, x, y, k2, k3)
	henry := k1.times(pressure)
	p.H1kPa = henry.measure()
	if compounds[0].Psat != nil {
		solute := compounds[0].Pure()
		fugacity, slope := solute.Fugacity(t.v)
		fugacity *= solvent.WithSolute(solute, thermo.Size{R: 1, Q: 1, QPrime: 1}).TraceVaporFactor(p.Solvent) // any size will do
		p.Gamma1 = henry.over(t.combine(exact(0), fugacity, fugacity*slope, 0)).measure()
	}
	return nil
}

// sensitivity returns a function that gives a property of the boiling solvent with the uncertainty that it owes to x2, and to T or P.
func sensitivity(p *vle.Point, solvent *thermo.Mixture, x2, t, pressure uncertain) (func(func(thermo.Boiling) float64) uncertain, error) {
	inX, inHeld, held, step := *p, *p, pressure, math.Copysign(nudge, 0.5-x2.v)
	if p.AtMeasuredT {
		held = t
	}
	inX.X[1].V += step
	inHeld.TK.V, inHeld.PkPa.V = t.v*(1+nudge), pressure.v*(1+nudge)
	byX, errX := inX.Boil(solvent)
	byHeld, errHeld := inHeld.Boil(solvent)
	return func(property func(thermo.Boiling) float64) uncertain {
		v := property(p.Solvent)
		return x2.combine(held, v, (property(byX)-v)/step, (property(byHeld)-v)/(nudge*held.v))
	}, errors.Join(errX, errHeld)
}

// inferComposition returns the x2 of the solvent that boils at t and p, with the uncertainty that it owes to them.
func inferComposition(solvent *thermo.Mixture, t, p uncertain) (uncertain, error) {
	x2, err := solvent.CompositionBoilingAt(t.v, p.v)
	if err != nil {
		return missing, err
	}
	step, k := math.Copysign(nudge, 0.5-x2), make([]float64, 2)
	boil := func(t, x2 float64) float64 { return solvent.BubblePressure(t, []float64{x2, 1 - x2}, k) }
	byX, byT := (boil(t.v, x2+step)-boil(t.v, x2))/step, (boil(t.v+nudge, x2)-boil(t.v, x2))/nudge
	return t.combine(p, x2, -byT/byX, 1/byX), nil
}
