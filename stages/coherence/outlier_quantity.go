package coherence

import (
	"fmt"
	"math"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// The noise floors, in ln P and in the logarithm of a volatility, keep exact data from seeming to have no scatter.
	boilingNoiseFloor, vaporNoiseFloor = 0.002, 0.005
	// vaporVariance is the typical variance of y over that of ln P.
	vaporVariance = 0.3
)

// quantity is something measured that should vary smoothly along a set.
type quantity struct {
	observations []observation
	// smoothers follow the quantity against several transforms of x, and under several assumptions about the noise.
	smoothers []smoother
	// modelResiduals holds measured − calculated for each model and observation, in that order.
	modelResiduals [][]float64
	noiseFloor     float64
	isTernary      bool
	// lastMayBeCritical means that the last point may be near a critical point, where y turns sharply toward x.
	lastMayBeCritical bool
	// errorSize converts a residual to the error in y, P or T, in units of the least error that counts as an outlier.
	errorSize func(o *observation, residual float64) float64
	// describe gives the measured and the expected y, P or T for a residual.
	describe func(o *observation, residual float64) string
}

// quantities returns what the screen follows along the observations: P or T first, and then y.
func (s *screen) quantities(observations []observation) []*quantity {
	compounds := s.pool.Compounds
	isTernary := len(compounds) > 2
	all := []*quantity{boilingQuantity(observations, len(compounds), s.set.Condition, s.rules)}
	for i, c := range compounds {
		// In a binary, the second y follows from the first.
		if i == 0 || isTernary {
			vapor := vaporQuantity(observations, i, c.Name, s.rules)
			vapor.lastMayBeCritical = s.set.HighPressure && !isTernary
			all = append(all, vapor)
		}
	}
	for _, q := range all {
		q.isTernary = isTernary
	}
	return all
}

// A smoother takes its input from three functions of an observation: where it lies, its value, and its variance.
type (
	locator func(o *observation) composition
	measure func(o *observation) float64
)

func (q *quantity) addSmoother(at locator, value, variance measure) {
	q.smoothers = append(q.smoothers, newSmoother(q.observations, at, value, variance))
}

// addModelResiduals records each observation's residual from one more model.
func (q *quantity) addModelResiduals(residual measure) {
	residuals := make([]float64, len(q.observations))
	for i := range residuals {
		residuals[i] = residual(&q.observations[i])
	}
	q.modelResiduals = append(q.modelResiduals, residuals)
}

func plainX(o *observation) composition { return o.x }

// arcsineX spreads out both ends of each fraction, where equilibria change fastest. It keeps the range from 0 to 1.
func arcsineX(o *observation) (at composition) {
	for i, x := range o.x {
		at[i] = math.Asin(math.Sqrt(x)) * 2 / math.Pi
	}
	return at
}

// logitX suits a curve that keeps bending as a component vanishes.
func logitX(o *observation) (at composition) {
	// The margins keep a pure liquid finite, and the divisor brings the range back to about 1.
	const margin, divisor = 0.005, 10
	for i, x := range o.x {
		at[i] = logit(margin+(1-2*margin)*x) / divisor
	}
	return at
}

// meanOfXAndY spreads out a stretch in which y, and the pressure with it, rises steeply with x.
func meanOfXAndY(o *observation) (at composition) {
	for i := range at {
		at[i] = (o.x[i] + o.y[i]) / 2
	}
	return at
}

func equalVariance(*observation) float64 { return 1 }

func logit(fraction float64) float64 { return math.Log(fraction / (1 - fraction)) }

// vaporQuantity follows the logarithm of component i's volatility relative to the rest: logit y − logit x.
func vaporQuantity(observations []observation, i int, name string, rules *settings.Outlier) *quantity {
	hasVolatility := func(o observation) bool { return o.hasY && min(o.x[i], o.y[i]) > 0 && max(o.x[i], o.y[i]) < 1 }
	q := &quantity{observations: lists.Filter(observations, hasVolatility), noiseFloor: vaporNoiseFloor}

	// An error d in a fraction f moves its logit by d/(f (1 − f)). The power 2 thus stands for
	// errors of one size everywhere, and the power 1 for errors that shrink toward the ends.
	varianceWithPower := func(power float64) measure {
		return func(o *observation) float64 {
			x, y := o.x[i], o.y[i]
			return math.Pow(y*(1-y), -power) + math.Pow(x*(1-x), -power)
		}
	}
	variances := []measure{varianceWithPower(1), varianceWithPower(2)}

	lnVolatility := func(o *observation) float64 { return logit(o.y[i]) - logit(o.x[i]) }
	for _, at := range []locator{arcsineX, plainX, logitX} {
		for _, variance := range variances {
			q.addSmoother(at, lnVolatility, variance)
		}
	}
	for model := range observations[0].modeled {
		residual := func(o *observation) float64 { return logit(o.y[i]) - logit(o.modeled[model].y[i]) }
		for _, variance := range variances {
			q.addSmoother(arcsineX, residual, variance)
		}
		q.addModelResiduals(residual)
	}

	expectedY := func(o *observation, residual float64) float64 { return 1 / (1 + math.Exp(residual-logit(o.y[i]))) }
	q.errorSize = func(o *observation, residual float64) float64 {
		return math.Abs(o.y[i]-expectedY(o, residual)) / rules.MinY
	}
	q.describe = func(o *observation, residual float64) string {
		return fmt.Sprintf("y of %s is %.4f where the other points give %.4f", name, o.y[i], expectedY(o, residual))
	}
	return q
}

// boilingQuantity follows ln P along an isotherm, or the equivalent of ln P in 1/T along an isobar.
func boilingQuantity(observations []observation, components int, condition vle.Condition, rules *settings.Outlier) *quantity {
	q := &quantity{observations: observations, noiseFloor: boilingNoiseFloor}
	scale := newBoilingScale(observations, condition, rules)
	q.errorSize, q.describe = scale.errorSize, scale.describe

	q.addSmoother(arcsineX, scale.measured, equalVariance)
	q.addSmoother(logitX, scale.measured, equalVariance)
	// Where Henry's law holds, P itself is straight in x, and its logarithm is not.
	q.smoothers = append(q.smoothers, exponentiated(newSmoother(observations, plainX, scale.measured, equalVariance)))

	if lists.All(observations, func(o observation) bool { return o.hasY }) {
		q.addSmoother(meanOfXAndY, scale.measured, equalVariance)
		gibbs := func(o *observation) float64 { return withVaporTerm(scale.measured(o), o, components) }
		variance := func(o *observation) float64 { return varianceWithVaporTerm(o, components) }
		q.addSmoother(plainX, gibbs, variance)
	}
	for model := range observations[0].modeled {
		residual := func(o *observation) float64 {
			calculated := o.modeled[model]
			return scale.measured(o) - scale.at(calculated.tK, calculated.pKPa)
		}
		q.addSmoother(arcsineX, residual, equalVariance)
		q.addModelResiduals(residual)
	}
	return q
}

// withVaporTerm adds Σ x ln(y/x) to ln P. By the modified Raoult's law, that gives gE/RT plus a straight line in x.
func withVaporTerm(lnP float64, o *observation, components int) float64 {
	sum := lnP
	for i := range components {
		if x, y := o.x[i], o.y[i]; x > 0 && y > 0 {
			sum += x * math.Log(y/x)
		}
	}
	return sum
}

// varianceWithVaporTerm returns the variance of withVaporTerm over that of ln P.
func varianceWithVaporTerm(o *observation, components int) float64 {
	variance := 1.0
	for i := range components {
		if x, y := o.x[i], o.y[i]; x > 0 && y > 0 {
			variance += vaporVariance * (x/y - 1) * (x/y - 1)
		}
	}
	return variance
}

// boilingScale puts isotherms and isobars on one scale. By the Clausius-Clapeyron equation, a change
// in 1/T at constant P stands for a change in ln P at constant T that is slopeK times as large.
type boilingScale struct {
	isIsobar bool
	slopeK   float64
	rules    *settings.Outlier
}

func newBoilingScale(observations []observation, condition vle.Condition, rules *settings.Outlier) boilingScale {
	meanK := 0.0
	for _, o := range observations {
		meanK += o.TK.V / float64(len(observations))
	}
	return boilingScale{isIsobar: condition == vle.Isobaric, slopeK: thermo.TroutonRounded * meanK, rules: rules}
}

func (s boilingScale) at(tK, pKPa float64) float64 {
	if s.isIsobar {
		return s.slopeK / tK
	}
	return math.Log(pKPa)
}

func (s boilingScale) measured(o *observation) float64 { return s.at(o.TK.V, o.PkPa.V) }

// expectedK returns the T of an isobar's point without its residual.
func (s boilingScale) expectedK(o *observation, residual float64) float64 {
	return s.slopeK / (s.measured(o) - residual)
}

func (s boilingScale) errorSize(o *observation, residual float64) float64 {
	if s.isIsobar {
		return math.Abs(o.TK.V-s.expectedK(o, residual)) / s.rules.MinTK
	}
	return math.Abs(math.Expm1(residual)) / s.rules.MinP
}

func (s boilingScale) describe(o *observation, residual float64) string {
	if s.isIsobar {
		return fmt.Sprintf("T is %.2f K where the other points give %.2f K", o.TK.V, s.expectedK(o, residual))
	}
	return fmt.Sprintf("P is %.5g kPa where the other points give %.5g kPa", o.PkPa.V, o.PkPa.V*math.Exp(-residual))
}
