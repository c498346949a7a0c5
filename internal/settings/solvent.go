package settings

import (
	"cmp"
	"errors"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// Solvent is a named set of parameters for a binary solvent, whose components are 2 (light) and 3 (heavy).
type Solvent struct {
	Name       string       `json:"name"       yaml:"name"`
	Source     string       `json:"source"     yaml:"source"`
	Model      thermo.Model `json:"model"      yaml:"model"`
	Components []Compound   `json:"components" yaml:"components"`

	// The energies are in cal/mol, and their slopes AT in cal/(mol K). C and CT are NRTL's non-randomness and its slope.
	A23  *float64 `json:"A23,omitzero"  yaml:"A23"`
	A32  *float64 `json:"A32,omitzero"  yaml:"A32"`
	AT23 float64  `json:"AT23,omitzero" sign:"any" yaml:"AT23"`
	AT32 float64  `json:"AT32,omitzero" sign:"any" yaml:"AT32"`
	C    *float64 `json:"c,omitzero"    yaml:"c"`
	CT   float64  `json:"cT,omitzero"   sign:"any" yaml:"cT"`
	// Offset23 and Offset32 are Wilson's a.
	Offset23 float64 `json:"a23,omitzero" sign:"any" yaml:"a23"`
	Offset32 float64 `json:"a32,omitzero" sign:"any" yaml:"a32"`
	Sizes    Sizes   `json:"sizes,omitzero" yaml:"sizes"`
	// R is the gas constant that the set was fitted with, in cal/(mol K); 0 for the usual one.
	R float64 `json:"R,omitzero" yaml:"R"`
	// VaporPressure is a part of the source of the catalog's equations that the set was fitted with; "" for the preferred ones.
	VaporPressure string `json:"vapor_pressure,omitzero" yaml:"vapor_pressure"`
}

func (s Solvent) validate() error {
	switch {
	case s.Name == "" || s.Name == vle.Fitted:
		return errors.New(`a solvent set needs a name, other than "fitted"`)
	case len(s.Components) != 2:
		return errors.New("a solvent set needs two components, the lighter first")
	case s.A23 == nil || s.A32 == nil:
		return errors.New("a solvent set needs A23 and A32")
	}
	return oneOf("model", s.Model, thermo.Models()...)
}

// Mixture returns the set as a model of the two compounds, which must have vapor pressures.
func (s *Solvent) Mixture(light, heavy *vle.Compound) (*thermo.Mixture, error) {
	m, err := s.Sizes.Mixture(s.Model, light, heavy)
	if err != nil {
		return nil, err
	}
	m.Liquid.R = cmp.Or(s.R, m.Liquid.R)
	pairs := m.Liquid.Pairs
	nonRandomness := pairs[0][1].C // the model's default
	if s.C != nil {
		nonRandomness = *s.C
	}
	pairs[0][1] = thermo.Pair{A: *s.A23, AT: s.AT23, C: nonRandomness, CT: s.CT, Offset: s.Offset23}
	pairs[1][0] = thermo.Pair{A: *s.A32, AT: s.AT32, C: nonRandomness, CT: s.CT, Offset: s.Offset32}
	return m, nil
}
