package vle

import (
	"errors"
	"fmt"
	"math"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// Equation is the part of a Model that can be evaluated: an Activity, a HenryLaw, a Saturation or an EquationOfState.
type Equation interface {
	// Validate checks that a stored equation of so many components can be evaluated.
	Validate(components int) error
	// Pure returns each component's vapor pressure; nil for one whose vapor pressure does not enter.
	Pure() []*thermo.Pure
}

// TraceEquation is an equation that can describe component 1 as a trace in the other two.
type TraceEquation interface {
	Equation
	// Solvent returns the binary of components 2 and 3.
	Solvent() *thermo.Mixture
	// Trace returns the solute's volatility over the solvent at a bubble point.
	Trace(b thermo.Boiling) thermo.Volatility
}

var errComponents = errors.New("its components do not match its parameters")

// Activity is an activity model of the liquid, under its vapor.
type Activity struct{ Mixture *thermo.Mixture }

// Validate implements Equation.
func (a Activity) Validate(components int) error {
	if len(a.Mixture.Pure) != components {
		return errComponents
	}
	for _, pure := range a.Pure() {
		if pure == nil {
			continue
		}
		if err := pure.Psat.Validate(); err != nil {
			return err
		}
	}
	if virial := a.Mixture.Virial; virial != nil {
		if err := virial.Validate(components); err != nil {
			return err
		}
	}
	liquid := &a.Mixture.Liquid
	if liquid.Groups != nil {
		return nil // a group-contribution model has no pairs
	}
	isWholeRow := func(row []thermo.Pair) bool { return len(row) == components }
	hasAllPairs := len(liquid.Pairs) == components && lists.All(liquid.Pairs, isWholeRow)
	if liquid.Model.Formula() == nil || !hasAllPairs {
		return fmt.Errorf("the model %q is unknown or lacks parameters", liquid.Model)
	}
	return nil
}

// Pure implements Equation.
func (a Activity) Pure() []*thermo.Pure {
	pure := make([]*thermo.Pure, len(a.Mixture.Pure))
	for i := range pure {
		if a.Mixture.Pure[i].Psat.Form != "" {
			pure[i] = &a.Mixture.Pure[i]
		}
	}
	return pure
}

// Solvent implements TraceEquation.
func (a Activity) Solvent() *thermo.Mixture { return a.Mixture.Select(1, 2) }

// Trace implements TraceEquation.
func (a Activity) Trace(b thermo.Boiling) thermo.Volatility { return a.Mixture.Trace(b) }

// HenryLaw is the Henry-type model of a solute in an NRTL solvent, with the parameters A and B:
//
//	K1 P = H g     ln(H/Pa) = A + B/T
//
// where g is the solute's γ with all its energies zero. Deterre et al. (2012), doi:10.1021/je3004854.
type HenryLaw struct {
	// Mixture has H(T) in the place of the solute's vapor pressure.
	Mixture *thermo.Mixture
	// Solute has the solute's true vapor pressure, which only γ1 needs; it may be nil.
	Solute *thermo.Pure
}

// NewHenryLaw returns the law with the given A and B.
func NewHenryLaw(solvent *thermo.Mixture, a, b float64) HenryLaw {
	// DIPPR 101 with C = D = 0 is A + B/T.
	law := thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, b, 0, 0, 2}, Source: "Henry's constant"}
	return HenryLaw{Mixture: solvent.WithSolute(thermo.Pure{Psat: law}, thermo.Size{})}
}

// Coefficients returns A and B. Writing to them changes the law.
func (h HenryLaw) Coefficients() []float64 { return h.Mixture.Pure[0].Psat.Coefficients[:2] }

// Validate implements Equation.
func (h HenryLaw) Validate(components int) error { return Activity{h.Mixture}.Validate(components) }

// Pure implements Equation.
func (h HenryLaw) Pure() []*thermo.Pure {
	return []*thermo.Pure{nil, &h.Mixture.Pure[1], &h.Mixture.Pure[2]}
}

// Solvent implements TraceEquation.
func (h HenryLaw) Solvent() *thermo.Mixture { return h.Mixture.Select(1, 2) }

// Trace implements TraceEquation. Gamma1 is NaN if the solute has no vapor pressure.
func (h HenryLaw) Trace(b thermo.Boiling) thermo.Volatility {
	v := h.Mixture.Trace(b)
	v.Gamma1 = math.NaN()
	if h.Solute != nil {
		// γ1 is what an activity model would need to give the same K1 with the solute's true vapor pressure.
		fugacity, _ := h.Solute.Fugacity(b.TK)
		vaporFactor := h.Solvent().WithSolute(*h.Solute, thermo.Size{}).TraceVaporFactor(b)
		v.Gamma1 = v.K1 * b.PkPa / (fugacity * vaporFactor)
	}
	return v
}

// Saturation is the vapor pressure of a pure compound.
type Saturation struct{ Psat thermo.VaporPressure }

// Validate implements Equation.
func (s Saturation) Validate(components int) error {
	if components != 1 {
		return errComponents
	}
	return s.Psat.Validate()
}

// Pure implements Equation.
func (s Saturation) Pure() []*thermo.Pure { return []*thermo.Pure{{Psat: s.Psat}} }

// EquationOfState is a cubic equation for both phases of a binary.
type EquationOfState struct {
	Cubic *cubic.Binary
	// Family is the chemical family of the second component.
	Family string
}

// Validate implements Equation.
func (e EquationOfState) Validate(components int) error {
	if components != 2 {
		return errComponents
	}
	return e.Cubic.Validate()
}

// Pure implements Equation.
func (EquationOfState) Pure() []*thermo.Pure { return nil }
