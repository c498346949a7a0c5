package derive

import (
	"errors"
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// differenceStep is the step of the forward differences that carry an uncertainty through the solvent model.
const differenceStep = 1e-6

// anySize serves for a solute whose size has no bearing on the result.
var anySize = thermo.Size{R: 1, Q: 1, QPrime: 1}

// OverSolvent completes a trace solute's point with the solvent's model: its bubble point,
// x2 and y2 where only T and P were measured, and all that needs K2, K3, T or P. Values must have been called before.
func OverSolvent(p *vle.Point, compounds []*vle.Compound, solvent *thermo.Mixture) (err error) {
	x, y := moleFractions(&p.Stated, compounds, true)
	t, pressure := input(p.TK, inputT), input(p.PkPa, inputP)

	// A table without x2 leaves it to be inferred from the boiling point.
	p.Inferred = !x[1].known()
	if p.Inferred {
		x[1], err = inferComposition(solvent, t, pressure)
		if err != nil {
			return err
		}
		x[2] = exact(1).minus(x[1])
		p.X = x.measures()
	}

	// Boil the solvent under the point, and take from it what was not measured.
	p.Solvent, err = p.Boil(solvent)
	if err != nil {
		return err
	}
	model, err := propagateThroughSolvent(p, solvent, x[1], t, pressure)
	if err != nil {
		return err
	}
	if p.Inferred && !y[1].known() {
		y[1] = model.k2.times(x[1])
		p.Y[1] = y[1].measure()
	}
	t = t.or(model.t)
	pressure = pressure.or(model.pressure)
	if p.Stated.PartialY {
		partialKPa := input(p.Stated.Y[0], inputY)
		y[0] = partialKPa.over(pressure)
		p.Y[0] = y[0].measure()
	}

	// The solute's Henry constant is K1 P, and its activity coefficient is that over its fugacity as a pure liquid.
	k1 := setVolatilities(p, x, y, model.k2, model.k3)
	henry := k1.times(pressure)
	p.H1kPa = henry.measure()
	if compounds[0].Psat != nil {
		p.Gamma1 = henry.over(soluteFugacity(compounds[0].Pure(), solvent, p.Solvent, t)).measure()
	}
	return nil
}

// soluteFugacity returns K1 P/γ1 in kPa: the pure solute's fugacity at t, times what the solvent's vapor adds.
func soluteFugacity(solute thermo.Pure, solvent *thermo.Mixture, boiling thermo.Boiling, t uncertain) uncertain {
	kPa, lnSlope := solute.Fugacity(t.value)
	kPa *= solvent.WithSolute(solute, anySize).TraceVaporFactor(boiling)
	return t.combine(exact(0), kPa, kPa*lnSlope, 0)
}

// uncertainBoiling is a solvent's bubble point, with uncertainties.
type uncertainBoiling struct{ t, pressure, k2, k3 uncertain }

// propagateThroughSolvent returns p.Solvent with the uncertainties that it owes to x2, and to whichever of T and P
// it was boiled at.
func propagateThroughSolvent(p *vle.Point, solvent *thermo.Mixture, x2, t, pressure uncertain) (uncertainBoiling, error) {
	held := pressure
	if p.AtMeasuredT {
		held = t
	}

	// Boil the solvent again with x2 moved, and with T and P moved; Boil uses only the one that is held.
	stepX2 := stepInward(x2.value)
	movedX2, movedHeld := *p, *p
	movedX2.X[1].V += stepX2
	movedHeld.TK.V = t.value * (1 + differenceStep)
	movedHeld.PkPa.V = pressure.value * (1 + differenceStep)
	afterX2, errX2 := movedX2.Boil(solvent)
	afterHeld, errHeld := movedHeld.Boil(solvent)
	if err := errors.Join(errX2, errHeld); err != nil {
		return uncertainBoiling{}, err
	}

	propagate := func(value, valueAfterX2, valueAfterHeld float64) uncertain {
		byX2 := (valueAfterX2 - value) / stepX2
		byHeld := (valueAfterHeld - value) / (differenceStep * held.value)
		return x2.combine(held, value, byX2, byHeld)
	}
	return uncertainBoiling{
		t:        propagate(p.Solvent.TK, afterX2.TK, afterHeld.TK),
		pressure: propagate(p.Solvent.PkPa, afterX2.PkPa, afterHeld.PkPa),
		k2:       propagate(p.Solvent.K2, afterX2.K2, afterHeld.K2),
		k3:       propagate(p.Solvent.K3, afterX2.K3, afterHeld.K3),
	}, nil
}

// stepInward returns the step of a difference in a mole fraction. It points to the middle, so as to stay within 0 to 1.
func stepInward(x float64) float64 { return math.Copysign(differenceStep, 0.5-x) }

// inferComposition returns the x2 of the solvent that boils at t and p, with the uncertainty that it owes to them.
func inferComposition(solvent *thermo.Mixture, t, p uncertain) (uncertain, error) {
	x2, err := solvent.CompositionBoilingAt(t.value, p.value)
	if err != nil {
		return missing, err
	}
	k := make([]float64, 2)
	bubbleKPa := func(t, x2 float64) float64 { return solvent.BubblePressure(t, []float64{x2, 1 - x2}, k) }
	at := bubbleKPa(t.value, x2)
	stepX2 := stepInward(x2)
	byX2 := (bubbleKPa(t.value, x2+stepX2) - at) / stepX2
	byT := (bubbleKPa(t.value+differenceStep, x2) - at) / differenceStep
	// On the bubble curve dP = byT dT + byX2 dx2, which is solved for dx2.
	return t.combine(p, x2, -byT/byX2, 1/byX2), nil
}
