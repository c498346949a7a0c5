package cubic

import (
	"errors"
	"math"

	"congener/internal/thermo"
)

const (
	bubbleTolerance  = 1e-13
	bubbleIterations = 60
	// trivialRatio is how much larger the vapor's v/b must be than the liquid's. A test
	// of y = x would not do, since that holds at azeotropes and pure ends too.
	trivialRatio = 1.001
	// Substitution gives way to Newton's method once it shrinks the error by less than this factor.
	slowContraction     = 0.05
	firstStep, lastStep = 0.02, 0.001 // in x1, on the way from pure component 2
	startingPa          = 100
)

// ErrNoBubblePoint is the expected outcome near and past a critical point.
var ErrNoBubblePoint = errors.New("no bubble point")

// Equilibrium is a liquid and a vapor that coexist.
type Equilibrium struct {
	PPa           float64
	X, Y          Composition
	Liquid, Vapor Phase
}

// BubblePressure returns the bubble point of the liquid x. A nearby solution, if
// the caller has one, saves time. Liquid splitting is not considered.
func (e *Isotherm) BubblePressure(x Composition, near *Equilibrium) (Equilibrium, error) {
	if near != nil && near.PPa > 0 {
		if eq, ok := e.bubbleFrom(x, near); ok {
			return eq, nil
		}
	}
	if eq, ok := e.bubbleFromIdeal(x); ok {
		return eq, nil
	}
	last, ok := e.bubbleFromIdeal(Of(0))
	for step := firstStep; ok && step >= lastStep && last.X[0] < x[0]; {
		next := x
		if last.X[0]+step < x[0] {
			next = Of(last.X[0] + step)
		}
		eq, reached := e.bubbleFrom(next, &last)
		switch {
		case !reached:
			step /= 2
		case next == x:
			return eq, nil
		default:
			last = eq
		}
	}
	return Equilibrium{}, ErrNoBubblePoint
}

// BubbleNear is BubblePressure without its slow fallbacks: it only iterates from near, or from an ideal vapor if that is nil.
func (e *Isotherm) BubbleNear(x Composition, near *Equilibrium) (Equilibrium, bool) {
	if near == nil || near.PPa == 0 {
		return e.bubbleFromIdeal(x)
	}
	return e.bubbleFrom(x, near)
}

// bubbleFromIdeal starts from an ideal vapor over the liquid at low pressure.
func (e *Isotherm) bubbleFromIdeal(x Composition) (Equilibrium, bool) {
	mix := e.Rule.Mix(x)
	// Near a critical point the liquid root exists only at higher pressures.
	for p := float64(startingPa); p < 1e8; p = max(1.5*p, 1e5) {
		if liquid := e.Phase(&mix, p, Liquid); liquid.Volume < 4 {
			f1, f2 := x[0]*thermo.Exp(liquid.LnPhi[0]), x[1]*thermo.Exp(liquid.LnPhi[1])
			return e.iterateBubble(x, &mix, max(p*(f1+f2), p-startingPa), Composition{f1 / (f1 + f2), f2 / (f1 + f2)})
		}
	}
	return Equilibrium{}, false
}

func (e *Isotherm) bubbleFrom(x Composition, near *Equilibrium) (Equilibrium, bool) {
	mix := e.Rule.Mix(x)
	if near.X == x {
		return e.iterateBubble(x, &mix, near.PPa, near.Y)
	}
	sum, y := vaporOver(x, &near.Liquid, &near.Vapor)
	return e.iterateBubble(x, &mix, near.PPa*min(sum, 1+2*math.Abs(sum-1)), y)
}

// vaporOver returns Σ x φL/φV, which is 1 at the bubble point, and the vapor that its terms imply.
func vaporOver(x Composition, liquid, vapor *Phase) (float64, Composition) {
	t1, t2 := x[0]*thermo.Exp(liquid.LnPhi[0]-vapor.LnPhi[0]), x[1]*thermo.Exp(liquid.LnPhi[1]-vapor.LnPhi[1])
	return t1 + t2, Composition{t1 / (t1 + t2), t2 / (t1 + t2)}
}

func (e *Isotherm) iterateBubble(x Composition, mix *Mix, p float64, y Composition) (Equilibrium, bool) {
	lastError, newton := math.Inf(1), false
	for range bubbleIterations {
		vaporMix := e.Rule.Mix(y)
		eq := Equilibrium{PPa: p, X: x, Y: y, Liquid: e.Phase(mix, p, Liquid), Vapor: e.Phase(&vaporMix, p, Vapor)}
		if !(eq.Vapor.Volume >= trivialRatio*eq.Liquid.Volume) {
			break
		}
		sum, next := vaporOver(x, &eq.Liquid, &eq.Vapor)
		size := max(math.Abs(sum-1), math.Abs(next[0]-y[0]))
		// Rounding can hold the error just above the tolerance.
		if size < bubbleTolerance || size < 1e3*bubbleTolerance && size > lastError/2 {
			eq.Y = next
			return eq, true
		}
		newton = newton || size > slowContraction*lastError && size < 0.1
		lastError = size
		if newton && x[0] > 0 && x[1] > 0 {
			p, y = e.newtonStep(&eq, mix, &vaporMix)
			continue
		}
		// ln Σ falls with ln P at the rate ZV − ZL for a pure fluid, and at about that rate for a mixture.
		p, y = p*(1+(sum-1)/min(1, max(0.2, eq.Vapor.Z-eq.Liquid.Z+0.5*math.Abs(y[0]-x[0])))), next
		p = max(p, eq.PPa*sum/2)
	}
	return Equilibrium{}, false
}

// newtonStep improves ln P and ln(y1/y2) toward equal fugacities, with derivatives by differences.
func (e *Isotherm) newtonStep(eq *Equilibrium, liquidMix, vaporMix *Mix) (float64, Composition) {
	const h = 1e-7
	u := eq.Y.logit()
	shifted := e.Rule.Mix(fromLogit(u + h))
	liquidP, vaporP := e.Phase(liquidMix, eq.PPa*(1+h), Liquid), e.Phase(vaporMix, eq.PPa*(1+h), Vapor)
	vaporY := e.Phase(&shifted, eq.PPa, Vapor)
	var gap, byP, byY [2]float64
	for i := range 2 {
		lnK := eq.Liquid.LnPhi[i] - eq.Vapor.LnPhi[i]
		gap[i] = lnK + math.Log(eq.X[i]/eq.Y[i])
		byP[i] = (liquidP.LnPhi[i] - vaporP.LnPhi[i] - lnK) / h
		byY[i] = (eq.Vapor.LnPhi[i]-vaporY.LnPhi[i])/h + float64(2*i-1)*eq.Y[1-i]
	}
	dP, dU := solve2(byP, byY, gap)
	damping := min(1, 0.15/math.Abs(dP), 1/math.Abs(dU))
	return eq.PPa * thermo.Exp(damping*dP), fromLogit(u + damping*dU)
}

// solve2 returns the Newton step for two equations, given the two columns of their Jacobian.
func solve2(first, second, gap [2]float64) (float64, float64) {
	determinant := first[0]*second[1] - first[1]*second[0]
	return (gap[1]*second[0] - gap[0]*second[1]) / determinant, (gap[0]*first[1] - gap[1]*first[0]) / determinant
}

// Imbalance returns Σ y (ln φL − ln φV) of the phases of eq under this equation of state, at the
// pressure p. By Gibbs-Duhem it is stationary in y, so its derivatives in P and in a parameter
// give that of the bubble pressure without a new solution.
func (e *Isotherm) Imbalance(eq *Equilibrium, p float64) float64 {
	liquidMix, vaporMix := e.Rule.Mix(eq.X), e.Rule.Mix(eq.Y)
	liquid, vapor := e.Phase(&liquidMix, p, Liquid), e.Phase(&vaporMix, p, Vapor)
	return eq.Y[0]*(liquid.LnPhi[0]-vapor.LnPhi[0]) + eq.Y[1]*(liquid.LnPhi[1]-vapor.LnPhi[1])
}
