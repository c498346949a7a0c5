package cubic

import (
	"errors"
	"math"

	"congener/internal/thermo"
)

const (
	bubbleTolerance  = 1e-13 // on Σ x φL/φV and on y1
	bubbleIterations = 60
	// roundingTolerance is accepted once the error has stopped halving, since rounding can hold it above bubbleTolerance.
	roundingTolerance = 1e3 * bubbleTolerance
	// trivialRatio is how much larger the vapor's v/b must be than the liquid's. A test
	// of y = x would not do, since that holds at azeotropes and pure ends too.
	trivialRatio = 1.001

	// Substitution gives way to Newton's method once a step leaves more than slowContraction of the error,
	// provided that the error is under newtonReach, where a linearization can be trusted.
	slowContraction = 0.05
	newtonReach     = 0.1
	// Newton's steps in ln P and in ln(y1/y2) are limited, lest they jump to the trivial solution.
	maxLnPStep    = 0.15
	maxLogitYStep = 1
	// minPressureSlope keeps a step of substitution finite near a critical point, where ZV − ZL vanishes.
	minPressureSlope = 0.2

	// The walk from pure component 2 starts with steps of firstX1Step, and gives up below leastX1Step.
	firstX1Step = 0.02
	leastX1Step = 0.001

	// A start from an ideal vapor needs a liquid, which is sought at lowPa, and then from oneBarPa to highestPa.
	lowPa          = 100
	oneBarPa       = 1e5
	highestPa      = 1e8
	pressureGrowth = 1.5
	// maxLiquidVolume is the v/b under which a root counts as that liquid: just above a cubic's critical one.
	maxLiquidVolume = 4
)

// ErrNoBubblePoint is the expected outcome past a critical point. Near one, the search may also miss a point that exists.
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
	return e.walkToBubble(x)
}

// walkToBubble follows the bubble curve from pure component 2 up to x, each solution starting the next. This reaches
// points near a critical one, where any other start falls into the trivial solution.
func (e *Isotherm) walkToBubble(x Composition) (Equilibrium, error) {
	last, ok := e.bubbleFromIdeal(Of(0))
	if !ok {
		return Equilibrium{}, ErrNoBubblePoint
	}
	for step := firstX1Step; step >= leastX1Step && last.X[0] < x[0]; {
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

// BubbleNear is BubblePressure without its slow fallbacks. It only iterates from near or, if that is nil or zero,
// from an ideal vapor.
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
	for p := float64(lowPa); p < highestPa; p = max(pressureGrowth*p, oneBarPa) {
		liquid := e.Phase(&mix, p, Liquid)
		if liquid.Volume < maxLiquidVolume {
			// An ideal vapor's partial pressures are the liquid's fugacities, here as shares of p.
			f1, f2 := x[0]*thermo.Exp(liquid.LnPhi[0]), x[1]*thermo.Exp(liquid.LnPhi[1])
			y := Composition{f1 / (f1 + f2), f2 / (f1 + f2)}
			// If the liquid needed a high pressure to exist, do not start much below that.
			startPa := max(p*(f1+f2), p-lowPa)
			return e.iterateBubble(x, &mix, startPa, y)
		}
	}
	return Equilibrium{}, false
}

// bubbleFrom starts from a solution at a nearby composition, or of a slightly different model.
func (e *Isotherm) bubbleFrom(x Composition, near *Equilibrium) (Equilibrium, bool) {
	mix := e.Rule.Mix(x)
	if near.X == x {
		return e.iterateBubble(x, &mix, near.PPa, near.Y)
	}
	// Carry the neighbor's K-values over to x.
	sum, y := vaporOver(x, &near.Liquid, &near.Vapor)
	return e.iterateBubble(x, &mix, near.PPa*sum, y)
}

// vaporOver returns Σ x φL/φV, which is 1 at the bubble point, and the vapor that its terms imply.
func vaporOver(x Composition, liquid, vapor *Phase) (float64, Composition) {
	term1 := x[0] * thermo.Exp(liquid.LnPhi[0]-vapor.LnPhi[0])
	term2 := x[1] * thermo.Exp(liquid.LnPhi[1]-vapor.LnPhi[1])
	sum := term1 + term2
	return sum, Composition{term1 / sum, term2 / sum}
}

// iterateBubble improves p and y until they are the bubble point of the liquid x.
func (e *Isotherm) iterateBubble(x Composition, liquidMix *Mix, p float64, y Composition) (Equilibrium, bool) {
	isMixture := x[0] > 0 && x[1] > 0 // a pure fluid has no ln(y1/y2) for Newton's method
	useNewton := false
	lastResidual := math.Inf(1)
	for range bubbleIterations {
		vaporMix := e.Rule.Mix(y)
		eq := Equilibrium{PPa: p, X: x, Y: y, Liquid: e.Phase(liquidMix, p, Liquid), Vapor: e.Phase(&vaporMix, p, Vapor)}
		if distinct := eq.Vapor.Volume >= trivialRatio*eq.Liquid.Volume; !distinct {
			break
		}

		sum, nextY := vaporOver(x, &eq.Liquid, &eq.Vapor)
		residual := max(math.Abs(sum-1), math.Abs(nextY[0]-y[0]))
		heldByRounding := residual < roundingTolerance && residual > lastResidual/2
		if residual < bubbleTolerance || heldByRounding {
			eq.Y = nextY
			return eq, true
		}

		// Substitution is cheap, but slows down toward a critical point. The change to Newton's method is for good.
		if residual > slowContraction*lastResidual && residual < newtonReach {
			useNewton = true
		}
		lastResidual = residual
		if useNewton && isMixture {
			p, y = e.newtonStep(&eq, liquidMix, &vaporMix)
			continue
		}

		// ln Σ falls with ln P at the rate ZV − ZL for a pure fluid, and at about that rate for a mixture.
		slope := eq.Vapor.Z - eq.Liquid.Z + 0.5*math.Abs(y[0]-x[0])
		slope = min(1, max(minPressureSlope, slope))
		// A long step down could make P negative, so it ends at half of what plain substitution gives.
		p = max(p*(1+(sum-1)/slope), p*sum/2)
		y = nextY
	}
	return Equilibrium{}, false
}

// newtonStep improves ln P and ln(y1/y2) toward equal fugacities, and returns the next P and y.
func (e *Isotherm) newtonStep(eq *Equilibrium, liquidMix, vaporMix *Mix) (float64, Composition) {
	const h = 1e-7 // of the forward differences
	logitY := eq.Y.logit()
	richerMix := e.Rule.Mix(fromLogit(logitY + h))
	richerVapor := e.Phase(&richerMix, eq.PPa, Vapor)
	compressedLiquid := e.Phase(liquidMix, eq.PPa*(1+h), Liquid)
	compressedVapor := e.Phase(vaporMix, eq.PPa*(1+h), Vapor)

	// Each residual is ln of a component's fugacity in the liquid over that in the vapor.
	lnYSlope := [2]float64{eq.Y[1], -eq.Y[0]} // of ln yi in ln(y1/y2)
	var residual, byLnP, byLogitY [2]float64
	for i := range 2 {
		lnK := eq.Liquid.LnPhi[i] - eq.Vapor.LnPhi[i]
		residual[i] = lnK + math.Log(eq.X[i]/eq.Y[i])
		byLnP[i] = (compressedLiquid.LnPhi[i] - compressedVapor.LnPhi[i] - lnK) / h
		byLogitY[i] = (eq.Vapor.LnPhi[i]-richerVapor.LnPhi[i])/h - lnYSlope[i]
	}
	lnPStep, logitStep := solveNewton(byLnP, byLogitY, residual)
	damping := min(1, maxLnPStep/math.Abs(lnPStep), maxLogitYStep/math.Abs(logitStep))
	return eq.PPa * thermo.Exp(damping*lnPStep), fromLogit(logitY + damping*logitStep)
}

// solveNewton returns the Newton step for two equations in two unknowns, given the residuals' derivatives in each unknown.
func solveNewton(byFirst, bySecond, residual [2]float64) (firstStep, secondStep float64) {
	determinant := byFirst[0]*bySecond[1] - byFirst[1]*bySecond[0]
	firstStep = (residual[1]*bySecond[0] - residual[0]*bySecond[1]) / determinant
	secondStep = (residual[0]*byFirst[1] - residual[1]*byFirst[0]) / determinant
	return firstStep, secondStep
}

// Imbalance returns Σ y (ln φL − ln φV) of the phases of eq under this equation of state, at the
// pressure p. By Gibbs-Duhem it is stationary in y, so its derivatives in P and in a parameter
// give that of the bubble pressure without a new solution.
func (e *Isotherm) Imbalance(eq *Equilibrium, p float64) float64 {
	liquidMix, vaporMix := e.Rule.Mix(eq.X), e.Rule.Mix(eq.Y)
	liquid, vapor := e.Phase(&liquidMix, p, Liquid), e.Phase(&vaporMix, p, Vapor)
	return eq.Y[0]*(liquid.LnPhi[0]-vapor.LnPhi[0]) + eq.Y[1]*(liquid.LnPhi[1]-vapor.LnPhi[1])
}
