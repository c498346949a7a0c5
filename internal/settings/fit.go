package settings

import (
	"cmp"
	"errors"
	"fmt"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// Fit says which parameters are fitted and which are held.
type Fit struct {
	// FreeC and FreeAT ask to fit NRTL's non-randomness, and the slopes of the energies in T.
	FreeC  bool    `json:"free_c"  yaml:"free_c"`
	FreeAT bool    `json:"free_AT" yaml:"free_AT"`
	Fixed  []Fixed `json:"fixed"   yaml:"fixed"`
	Sizes  Sizes   `json:"sizes"   yaml:"sizes"`
	// Weights multiply the cost of a kind of data in the objective scaled; 0 leaves the kind out.
	Weights map[vle.Kind]float64 `json:"weights" yaml:"weights"`
	// Bootstrap is the number of resamplings of each fit; 0 for none.
	Bootstrap int `json:"bootstrap" yaml:"bootstrap"`
	// Seed is that of the random draws of the resamplings.
	Seed int `json:"seed" yaml:"seed"`
}

// Weight returns the weight of a kind of data, which is 1 unless the settings give another.
func (f *Fit) Weight(kind vle.Kind) float64 {
	if weight, given := f.Weights[kind]; given {
		return weight
	}
	return 1
}

// Fixed holds parameters of one model at given values. The indexes follow Pair;
// without a Pair, C applies to every pair that is fitted.
type Fixed struct {
	Model thermo.Model `json:"model"         yaml:"model"`
	Pair  []Compound   `json:"pair,omitzero" yaml:"pair"`

	A12      *float64 `json:"A12,omitzero"  yaml:"A12"`
	A21      *float64 `json:"A21,omitzero"  yaml:"A21"`
	AT12     *float64 `json:"AT12,omitzero" yaml:"AT12"`
	AT21     *float64 `json:"AT21,omitzero" yaml:"AT21"`
	C        *float64 `json:"c,omitzero"    yaml:"c"`
	Offset12 *float64 `json:"a12,omitzero"  yaml:"a12"`
	Offset21 *float64 `json:"a21,omitzero"  yaml:"a21"`
}

func (f Fixed) validate() error {
	if err := oneOf("model", f.Model, thermo.Models()...); err != nil {
		return err
	}
	fixesEnergy := f.A12 != nil || f.A21 != nil || f.AT12 != nil || f.AT21 != nil
	fixesOffset := f.Offset12 != nil || f.Offset21 != nil
	// Only c is the same in both directions, and so means something without a pair.
	needsPair := fixesEnergy || fixesOffset || f.Pair != nil
	traits := f.Model.Formula().Traits()
	switch {
	case needsPair && len(f.Pair) != 2:
		return errors.New("fixed parameters need a pair of two compounds")
	case f.C != nil && !traits.HasNonRandomness:
		return fmt.Errorf("%s has no parameter c", f.Model)
	case fixesOffset && !traits.HasOffset:
		return fmt.Errorf("%s has no parameters a12 and a21; energies are A12 and A21", f.Model)
	}
	return nil
}

// Size replaces some of a compound's UNIQUAC parameters. A value of 0 replaces nothing.
type Size struct {
	Compound Compound `json:"compound"         yaml:"compound"`
	R        float64  `json:"r,omitzero"       yaml:"r"`
	Q        float64  `json:"q,omitzero"       yaml:"q"`
	QPrime   float64  `json:"q_prime,omitzero" yaml:"q_prime"`
}

func (s Size) validate() error {
	if s.Compound == "" {
		return errors.New("a size needs its compound")
	}
	return nil
}

// Sizes is a list of replacements for the catalog's UNIQUAC parameters. A later one goes before an earlier one.
type Sizes []Size

// Of returns a compound's size for a model, or the zero size if the model needs none.
// The list must name its compounds by CAS number.
func (list Sizes) Of(model thermo.Model, c *vle.Compound) (thermo.Size, error) {
	if !model.Formula().Traits().NeedsSizes {
		return thermo.Size{}, nil
	}
	size := c.Size
	for _, s := range list {
		if string(s.Compound) == c.CAS {
			size.R = cmp.Or(s.R, size.R)
			size.Q = cmp.Or(s.Q, size.Q)
			// A new q brings the same q′ with it, unless that is given too.
			size.QPrime = cmp.Or(s.QPrime, s.Q, size.QPrime)
		}
	}
	if size.R == 0 || size.Q == 0 {
		return size, fmt.Errorf("the catalog has no UNIQUAC r and q for %s; give them under fit.sizes", c.Name)
	}
	return size, nil
}

// Mixture returns a model of the compounds whose energies are all zero.
func (list Sizes) Mixture(model thermo.Model, compounds ...*vle.Compound) (*thermo.Mixture, error) {
	m := &thermo.Mixture{Liquid: thermo.NewLiquid(model, len(compounds))}
	for i, c := range compounds {
		size, err := list.Of(model, c)
		if err != nil {
			return nil, err
		}
		m.Pure = append(m.Pure, c.Pure())
		if m.Liquid.Sizes != nil {
			m.Liquid.Sizes[i] = size
		}
	}
	return m, nil
}
