package thermo

import "slices"

// Pair holds the parameters of an ordered pair of components. Each model's doc comment shows how it uses them.
type Pair struct {
	A      float64 `json:"A_cal_mol"`             // the energy at the model's reference temperature
	AT     float64 `json:"AT_cal_mol_K,omitzero"` // the energy's slope in T
	C      float64 `json:"c,omitzero"`            // NRTL's non-randomness at 0 °C, the same for ij and ji
	CT     float64 `json:"cT_per_K,omitzero"`     // the slope of C in T
	Offset float64 `json:"a,omitzero"`            // Wilson's a
}

// NonRandomness returns NRTL's c at t.
func (p *Pair) NonRandomness(t float64) float64 { return p.C + p.CT*(t-ZeroCelsiusK) }

// Size holds UNIQUAC's volume and area parameters of a compound.
type Size struct {
	R      float64 `json:"r"`       // the volume
	Q      float64 `json:"q"`       // the area in the combinatorial part
	QPrime float64 `json:"q_prime"` // the area in the residual part
}

// Liquid is an activity model with its parameters.
type Liquid struct {
	Model Model `json:"model"`
	// R is the gas constant that goes with the energies, since a published set may have its own.
	R float64 `json:"R_cal_mol_K,omitzero"`
	// Pairs[i][j] is the ordered pair ij. The diagonal is zero.
	Pairs [][]Pair `json:"pairs,omitzero"`
	// Sizes is nil unless the model's Traits need them.
	Sizes []Size `json:"sizes,omitzero"`
	// Groups is set only for a predictive model, which has no R, Pairs or Sizes.
	Groups *Groups `json:"groups,omitzero"`
}

// NewLiquid returns a liquid of n components, for one of Models. The energies are zero, and NRTL's c is
// DefaultNonRandomness. If the model needs sizes, the caller must fill them in.
func NewLiquid(model Model, n int) Liquid {
	traits := model.Formula().Traits()
	l := Liquid{Model: model, R: GasConstantCal, Pairs: make([][]Pair, n)}
	if traits.NeedsSizes {
		l.Sizes = make([]Size, n)
	}
	for i := range l.Pairs {
		l.Pairs[i] = make([]Pair, n)
		for j := range l.Pairs[i] {
			if i != j && traits.HasNonRandomness {
				l.Pairs[i][j].C = DefaultNonRandomness
			}
		}
	}
	return l
}

// Clone returns a copy whose Pairs and Sizes can be changed freely. Groups stays shared with the original.
func (l Liquid) Clone() Liquid {
	l.Sizes = slices.Clone(l.Sizes)
	l.Pairs = slices.Clone(l.Pairs)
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

// LnGammaOfTrace returns ln γ of component i at infinite dilution in component j alone.
func (l *Liquid) LnGammaOfTrace(i, j int, t float64) float64 {
	n := len(l.Pairs)
	if l.Groups != nil {
		n = len(l.Groups.Molecules)
	}
	memory := make([]float64, 2*n)
	x, lnGamma := memory[:n], memory[n:]
	x[j] = 1
	l.LnGamma(t, x, lnGamma)
	return lnGamma[i]
}

// Theta returns θij, the energy of an ordered pair over RT. The liquid must not be of a predictive model.
func (l *Liquid) Theta(i, j int, t float64) float64 {
	return l.theta(i, j, t, l.Model.Formula().Traits().ReferenceK)
}

// theta is Theta for a caller that knows the model's reference temperature, which saves looking it up in a hot loop.
func (l *Liquid) theta(i, j int, t, referenceK float64) float64 {
	p := &l.Pairs[i][j]
	return (p.A + p.AT*(t-referenceK)) / (l.R * t)
}

// binaryLnGamma gives ln γ1 and ln γ2 of a binary at one temperature. It is not safe for concurrent use.
type binaryLnGamma func(x1 float64) (ln1, ln2 float64)

// lnRatio returns ln(γ1/γ2).
func (f binaryLnGamma) lnRatio(x1 float64) float64 {
	ln1, ln2 := f(x1)
	return ln1 - ln2
}

// binaryAt prepares a binary for many evaluations at t, through the model's Kernels if it has any.
func (l *Liquid) binaryAt(t float64) binaryLnGamma {
	if kernels := l.Model.Kernels(); kernels != nil {
		terms, gamma := &BinaryTerms{}, &BinaryGamma{}
		kernels.PrepareBinary(l, t, terms)
		return func(x1 float64) (float64, float64) {
			kernels.Binary(terms, x1, gamma)
			return gamma.Ln[0], gamma.Ln[1]
		}
	}
	x, lnGamma := make([]float64, 2), make([]float64, 2)
	return func(x1 float64) (float64, float64) {
		x[0], x[1] = x1, 1-x1
		l.LnGamma(t, x, lnGamma)
		return lnGamma[0], lnGamma[1]
	}
}
