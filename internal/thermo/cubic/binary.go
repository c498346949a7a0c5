package cubic

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/thermo"
)

// Name names an equation of state.
type Name string

// Names lists the predictive equations of state, whose mixing rules take gE from UNIFAC. PengRobinson is not among them.
func Names() []Name { return []Name{PSRK, LCVM, WongSandler} }

// Constants are what sets a model apart.
type Constants struct {
	Family
	// OmegaA and OmegaB give a pure fluid's a(Tc) = Ωa (R Tc)²/Pc and b = Ωb R Tc/Pc.
	OmegaA, OmegaB float64
	// KGamma and KSize multiply ln γ and the Flory-Huggins term in ᾱ.
	KGamma, KSize float64
}

// Constants returns the model's constants. Those of the predictive models are rounded as by Vázquez da Silva and
// Barbosa (2004), J. Supercrit. Fluids.
func (m Name) Constants() Constants {
	switch m {
	case PSRK:
		return Constants{Family: SRK, OmegaA: 0.42747, OmegaB: 0.08664, KGamma: -1 / 0.647, KSize: -1 / 0.647}
	case LCVM:
		return Constants{Family: PR, OmegaA: 0.45724, OmegaB: 0.07780, KGamma: -1 / 0.558, KSize: -1.213}
	case PengRobinson:
		return Constants{Family: PR, OmegaA: 0.45724, OmegaB: 0.07780}
	default: // WongSandler
		return Constants{Family: PR, OmegaA: 0.45724, OmegaB: 0.07780, KGamma: -1 / infinitePressureFactor}
	}
}

// Fluid is a pure compound in one model.
type Fluid struct {
	Critical
	// Coefficients are C1 to C3 of Mathias and Copeman or, for Wong-Sandler, m1 of Stryjek and
	// Vera. Without them, the temperature function is the generalized one in the acentric factor.
	Coefficients []float64 `json:"coefficients,omitzero"`
}

// TemperatureFunction returns a(T)/a(Tc), which in every model has the form of Mathias and Copeman:
//
//	(1 + C1 s + C2 s² + C3 s³)²     s = 1 − √(T/Tc)
func (f *Fluid) TemperatureFunction(model Name, t float64) float64 {
	var c [3]float64
	copy(c[:], f.Coefficients)
	w := f.Omega
	rootTr := math.Sqrt(t / f.TK)
	switch {
	case model == WongSandler:
		// Stryjek and Vera (PRSV) have C1 alone, and let it depend on T.
		m0 := 0.378893 + 1.4897153*w - 0.17131848*w*w + 0.0196554*w*w*w
		m1 := c[0]
		c = [3]float64{m0 + m1*(1+rootTr)*(0.7-t/f.TK)}
	case f.Coefficients == nil && model == PSRK:
		c[0] = 0.480 + 1.574*w - 0.176*w*w // Soave's
	case f.Coefficients == nil:
		c[0] = 0.37464 + 1.54226*w - 0.26992*w*w // Peng and Robinson's
	case t > f.TK:
		// Above Tc, Mathias and Copeman keep only C1.
		c[1], c[2] = 0, 0
	}
	s := 1 - rootTr
	root := 1 + s*(c[0]+s*(c[1]+s*c[2]))
	return root * root
}

// Binary is an equation of state for two fluids, with its parameters: PengRobinson, or one of Names.
type Binary struct {
	Model  Name     `json:"model"`
	Fluids [2]Fluid `json:"fluids"`
	// Groups is the UNIFAC of a predictive model.
	Groups *thermo.Groups `json:"groups"`
	// Pair takes the place of Groups in PengRobinson.
	Pair *Pair `json:"pair,omitzero"`
}

// Validate checks that a stored model is known and has its binary parameters or its groups.
func (p *Binary) Validate() error {
	if p.Model == PengRobinson && p.Pair != nil {
		return nil
	}
	hasGroups := p.Groups != nil && len(p.Groups.Molecules) == 2
	if slices.Contains(Names(), p.Model) && hasGroups {
		return nil
	}
	return fmt.Errorf("the model %q is unknown or lacks its groups", p.Model)
}

// WithGasPair returns a copy of the model with new interactions between the gas, which is its first main group, and
// the main group with the given ID. The pair is gas/group and then group/gas.
// A model without that group is returned as it is.
func (p *Binary) WithGasPair(group int, pair [2]thermo.Interaction) *Binary {
	const gas = 0
	other := p.Groups.Index(group)
	if other < 0 {
		return p
	}
	// Only the two rows that change are copied; the others stay shared.
	rows := slices.Clone(p.Groups.Interactions)
	rows[gas], rows[other] = slices.Clone(rows[gas]), slices.Clone(rows[other])
	rows[gas][other], rows[other][gas] = pair[0], pair[1]

	groups := *p.Groups
	groups.Interactions = rows
	changed := *p
	changed.Groups = &groups
	return &changed
}

// pureParameters returns b and α of each fluid at t.
func (p *Binary) pureParameters(c Constants, t float64) (b, alpha [2]float64) {
	for i := range p.Fluids {
		f := &p.Fluids[i]
		b[i] = c.OmegaB * R * f.TK / f.PPa
		alpha[i] = c.OmegaA / c.OmegaB * f.TemperatureFunction(p.Model, t) * f.TK / t
	}
	return b, alpha
}

// At returns the equation of state at t. Its only error is ErrNoK12.
func (p *Binary) At(t float64) (*Isotherm, error) { return p.With(p.Model.Constants(), t) }

// With is At with other constants than the model's own. Wong-Sandler's k12 is still predicted with its own.
func (p *Binary) With(c Constants, t float64) (*Isotherm, error) {
	if p.Model == PengRobinson {
		b, alpha := p.pureParameters(c, t)
		return &Isotherm{Family: c.Family, TK: t, Rule: newVanDerWaals(b, alpha, p.Pair, t)}, nil
	}
	rule := p.newExcessRule(c, t)
	if p.Model == WongSandler {
		k12, err := p.K12()
		if err != nil {
			return nil, err
		}
		rule.virial = rule.secondVirials(k12)
	}
	return &Isotherm{Family: c.Family, TK: t, Rule: rule}, nil
}
