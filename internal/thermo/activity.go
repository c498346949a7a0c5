package thermo

import "slices"

// GasConstantCal is R in cal/(mol K), rounded as in the papers whose parameters we read.
const GasConstantCal = 1.9872

// ZeroCelsiusK is 0 °C.
const ZeroCelsiusK = 273.15

// Model names an activity-coefficient model.
type Model string

// Formula is the mathematics of a Model. Every model sees the energy of an
// ordered pair as θij = (Aij + ATij (T − T0))/(R T).
type Formula interface {
	// Traits says which parameters the model has.
	Traits() Traits
	// LnGamma writes ln γ of a liquid of any number of components into out.
	LnGamma(l *Liquid, t float64, x, out []float64)
	// Convention says how the parameters are written in papers and for other programs.
	Convention() Convention
}

// Traits describe the parameters of a model.
type Traits struct {
	ReferenceK   float64 // T0
	Lower, Upper float64 // bounds of a fitted energy, cal/mol
	// UsualTheta is the size of θ that makes a mixture clearly non-ideal; restraints are measured in it.
	UsualTheta float64
	// NeverSplits means that no parameters give two liquids.
	NeverSplits      bool
	HasNonRandomness bool
	HasOffset        bool
	NeedsSizes       bool
}

// formulas is the only list of the activity models.
var formulas = []struct {
	model   Model
	formula Formula
}{
	{NRTL, nrtl{}},
	{UNIQUAC, uniquac{}},
	{Wilson, wilson{}},
}

// Models lists the activity-coefficient models.
func Models() []Model {
	var models []Model
	for _, f := range formulas {
		models = append(models, f.model)
	}
	return models
}

// Formula returns the model's mathematics, or nil if there is no such model.
func (m Model) Formula() Formula {
	for _, f := range formulas {
		if f.model == m {
			return f.formula
		}
	}
	return nil
}

// Pair holds the parameters of an ordered pair of components.
type Pair struct {
	A      float64 `json:"A_cal_mol"`
	AT     float64 `json:"AT_cal_mol_K,omitzero"`
	C      float64 `json:"c,omitzero"` // NRTL non-randomness at 0 °C
	CT     float64 `json:"cT_per_K,omitzero"`
	Offset float64 `json:"a,omitzero"` // Wilson's a
}

// Size holds UNIQUAC's volume and area parameters of a compound.
type Size struct {
	R      float64 `json:"r"`
	Q      float64 `json:"q"`
	QPrime float64 `json:"q_prime"`
}

// NonRandomness returns NRTL's c at t.
func (p *Pair) NonRandomness(t float64) float64 { return p.C + p.CT*(t-ZeroCelsiusK) }

// Liquid is an activity model with its parameters.
type Liquid struct {
	Model Model    `json:"model"`
	R     float64  `json:"R_cal_mol_K,omitzero"`
	Pairs [][]Pair `json:"pairs,omitzero"` // [i][j]; the diagonal is zero
	Sizes []Size   `json:"sizes,omitzero"` // for a model that needs them
	// Groups is set for a predictive model, which has nothing else.
	Groups *Groups `json:"groups,omitzero"`
}

// NewLiquid returns a liquid of n components whose energies are all zero.
func NewLiquid(model Model, n int) Liquid {
	l := Liquid{Model: model, R: GasConstantCal, Pairs: make([][]Pair, n)}
	if model.Formula().Traits().NeedsSizes {
		l.Sizes = make([]Size, n)
	}
	for i := range l.Pairs {
		l.Pairs[i] = make([]Pair, n)
		for j := range l.Pairs[i] {
			if i != j && model.Formula().Traits().HasNonRandomness {
				l.Pairs[i][j].C = DefaultNonRandomness
			}
		}
	}
	return l
}

// Clone returns a copy whose parameters can be changed freely.
func (l Liquid) Clone() Liquid {
	l.Pairs, l.Sizes = slices.Clone(l.Pairs), slices.Clone(l.Sizes)
	for i := range l.Pairs {
		l.Pairs[i] = slices.Clone(l.Pairs[i])
	}
	return l
}

// LnGamma writes ln γ at t and x into out.
func (l *Liquid) LnGamma(t float64, x, out []float64) {
	if l.Groups != nil {
		l.Groups.At(t).LnGamma(x, out)
		return
	}
	l.Model.Formula().LnGamma(l, t, x, out)
}

// Theta returns the energy of an ordered pair over RT.
func (l *Liquid) Theta(i, j int, t float64) float64 {
	return l.theta(i, j, t, l.Model.Formula().Traits().ReferenceK)
}

func (l *Liquid) theta(i, j int, t, referenceK float64) float64 {
	p := &l.Pairs[i][j]
	return (p.A + p.AT*(t-referenceK)) / (l.R * t)
}

// scratch returns n values from buffer, which lives on the caller's stack, or from the heap if it is too short.
func scratch(buffer []float64, n int) []float64 {
	if n <= len(buffer) {
		return buffer[:n]
	}
	return make([]float64, n)
}

// LnGammaOfTrace returns ln γ of component i at infinite dilution in component j alone.
func (l *Liquid) LnGammaOfTrace(i, j int, t float64) float64 {
	n := len(l.Pairs)
	if l.Groups != nil {
		n = len(l.Groups.Molecules)
	}
	memory := make([]float64, 2*n)
	fractions, lnGamma := memory[:n], memory[n:]
	fractions[j] = 1
	l.LnGamma(t, fractions, lnGamma)
	return lnGamma[i]
}
