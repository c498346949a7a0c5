package thermo

import "math"

// Vapor is a model of the vapor over a boiling liquid. Its two methods are each other's inverse.
type Vapor interface {
	// Bubble returns the pressure over the liquid x at t. On entry k holds the
	// liquid's ln γ, and on return each yi/xi; for an absent component, its limit.
	Bubble(pure []Pure, t float64, x, k []float64) float64
	// ImpliedLnGamma writes into out the ln γ that a measured equilibrium implies.
	ImpliedLnGamma(pure []Pure, t, p float64, x, y, out []float64)
}

// IdealVapor is a mixture of ideal gases that do not associate:
//
//	yi P = xi γi Psat,i
type IdealVapor struct{}

// Bubble implements Vapor.
func (IdealVapor) Bubble(pure []Pure, t float64, x, k []float64) float64 {
	p := 0.0
	for i := range k {
		k[i] = Exp(k[i]) * pure[i].Psat.At(t)
		p += x[i] * k[i]
	}
	for i := range k {
		k[i] /= p
	}
	return p
}

// ImpliedLnGamma implements Vapor.
func (IdealVapor) ImpliedLnGamma(pure []Pure, t, p float64, x, y, out []float64) {
	for i := range out {
		out[i] = math.Log(y[i] * p / (x[i] * pure[i].Psat.At(t)))
	}
}

// LowPressureVapor returns the vapor that is ideal but for the dimers of any acids among the components.
func LowPressureVapor(pure []Pure) Vapor {
	if anyAssociates(pure) {
		return DimerVapor{}
	}
	return IdealVapor{}
}
