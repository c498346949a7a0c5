package thermo

import "math"

// Gas is what the second virial coefficient needs to know of a compound: Tc, Pc, ω and the polar terms a and b.
//
//	B Pc/(R Tc) = f0 + ω f1 + a u⁶ − b u⁸     u = Tc/T
//
// Tsonopoulos (1974), doi:10.1002/aic.690200209.
// The zero value has B = 0, as an acid does, whose dimers stand in for it.
type Gas struct {
	CriticalK   float64 `json:"tc_K,omitzero"`
	CriticalKPa float64 `json:"pc_kPa,omitzero"`
	Acentric    float64 `json:"omega,omitzero"`
	PolarA      float64 `json:"a,omitzero"`
	PolarB      float64 `json:"b,omitzero"`
}

// Polarity is a compound's class for the polar terms a and b.
type Polarity uint8

// The classes of polarity.
const (
	Nonpolar Polarity = iota
	Water
	Methanol
	Alkanol
	Carbonyl // ketones, aldehydes, esters, ethers and nitriles
	Halide   // alkyl halides, thiols and sulfides
)

// ReducedDipole returns the reduced dipole moment μr = 10⁵ μ² (Pc/atm)/Tc².
func (g Gas) ReducedDipole(debye float64) float64 {
	return 1e5 * debye * debye * g.CriticalKPa / AtmosphereKPa / (g.CriticalK * g.CriticalK)
}

// WithPolarity returns the gas with the polar terms of its class, as revised by Tsonopoulos and
// Heidman (1990), doi:10.1016/0378-3812(90)85126-U, and Tsonopoulos and Dymond (1997), doi:10.1016/S0378-3812(97)00058-7.
func (g Gas) WithPolarity(class Polarity, debye float64) Gas {
	dipole := g.ReducedDipole(debye)
	switch class {
	case Nonpolar: // has no polar terms
	case Water:
		g.PolarA = -0.0109
	case Methanol:
		g.PolarA = 0.0878
		g.PolarB = 0.0525
	case Alkanol:
		g.PolarA = 0.0878
		g.PolarB = 0.00908 + 0.0006957*dipole
	case Carbonyl:
		// Here and below the terms are taken from 0, lest a compound with no dipole get −0.
		g.PolarA = 0 - 2.14e-4*dipole - 4.308e-21*math.Pow(dipole, 8)
	case Halide:
		g.PolarA = 0 - 2.188e-11*math.Pow(dipole, 4) - 7.831e-21*math.Pow(dipole, 8)
	}
	return g
}

// SecondVirial returns B in cm³/mol.
func (g Gas) SecondVirial(t float64) float64 {
	if g.CriticalK == 0 {
		return 0
	}
	u := g.CriticalK / t
	u2 := u * u
	u3 := u2 * u
	u6 := u2 * u2 * u2
	u8 := u6 * u2
	f0 := 0.1445 - 0.330*u - 0.1385*u2 - 0.0121*u3 - 0.000607*u8
	f1 := 0.0637 + 0.331*u2 - 0.423*u3 - 0.008*u8
	reduced := f0 + g.Acentric*f1 + g.PolarA*u6 - g.PolarB*u8
	return reduced * gasConstantKPa * g.CriticalK / g.CriticalKPa
}

// rackettZ estimates the critical compressibility factor for Rackett's equation.
// Yamada and Gunn (1973), doi:10.1021/je60057a006.
func (g Gas) rackettZ() float64 { return 0.29056 - 0.08775*g.Acentric }

// CriticalVolume returns an estimate of Vc in cm³/mol.
func (g Gas) CriticalVolume() float64 {
	return g.rackettZ() * gasConstantKPa * g.CriticalK / g.CriticalKPa
}

// LiquidVolume returns Rackett's molar volume in cm³/mol; above Tc, the critical one. It is 0 for the zero Gas.
func (g Gas) LiquidVolume(t float64) float64 {
	if g.CriticalK == 0 {
		return 0
	}
	exponent := math.Pow(max(0, 1-t/g.CriticalK), 2.0/7)
	return g.CriticalVolume() * math.Pow(g.rackettZ(), exponent)
}

// Cross returns the gas whose B is the cross coefficient B12 of the gases a and b, by the combining rules
//
//	Tc12 = √(Tc1 Tc2) (1 − k12)     ω12 = (ω1 + ω2)/2
//	Pc12 = 4 Tc12 (Pc1 Vc1/Tc1 + Pc2 Vc2/Tc2)/(∛Vc1 + ∛Vc2)³
//
// It is the zero Gas if either of the two is.
func Cross(a, b Gas, k12 float64) Gas {
	if a.CriticalK == 0 || b.CriticalK == 0 {
		return Gas{}
	}
	cross := Gas{
		CriticalK: math.Sqrt(a.CriticalK*b.CriticalK) * (1 - k12),
		Acentric:  (a.Acentric + b.Acentric) / 2,
	}
	volumeA, volumeB := a.CriticalVolume(), b.CriticalVolume()
	compressibilities := a.CriticalKPa*volumeA/a.CriticalK + b.CriticalKPa*volumeB/b.CriticalK // R (Zc1 + Zc2)
	diameters := math.Cbrt(volumeA) + math.Cbrt(volumeB)
	cross.CriticalKPa = 4 * cross.CriticalK * compressibilities / (diameters * diameters * diameters)
	// A pair has polar terms only if both of its molecules are polar.
	if a.PolarA != 0 && b.PolarA != 0 {
		cross.PolarA = (a.PolarA + b.PolarA) / 2
		cross.PolarB = (a.PolarB + b.PolarB) / 2
	}
	return cross
}
