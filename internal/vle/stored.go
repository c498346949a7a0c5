package vle

import (
	"encoding/gob"
	"encoding/json"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// The cache stores models with gob, which must know what an Equation can be.
func init() {
	for _, equation := range []Equation{Activity{}, HenryLaw{}, Saturation{}, EquationOfState{}} {
		gob.Register(equation)
	}
}

// modelFields is a Model without its methods, so that encoding one does not recurse.
type modelFields Model

// storedModel is a Model as a results folder holds it. Released versions have written this layout, so it may only grow.
type storedModel struct {
	modelFields
	Mixture *thermo.Mixture `json:"mixture,omitzero"`
	Solute  *thermo.Pure    `json:"solute,omitzero"`
	Cubic   *cubic.Binary   `json:"equation_of_state,omitzero"`
	Family  string          `json:"family,omitzero"`
}

// MarshalJSON writes the stored layout.
func (m *Model) MarshalJSON() ([]byte, error) {
	stored := storedModel{modelFields: modelFields(*m)}
	switch e := m.Equation.(type) {
	case Activity:
		stored.Mixture = e.Mixture
	case HenryLaw:
		stored.Mixture, stored.Solute = e.Mixture, e.Solute
	case Saturation:
		stored.Mixture = &thermo.Mixture{Pure: []thermo.Pure{{Psat: e.Psat}}}
	case EquationOfState:
		stored.Cubic, stored.Family = e.Cubic, e.Family
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads the stored layout. It leaves Equation nil if there is none.
func (m *Model) UnmarshalJSON(data []byte) error {
	var stored storedModel
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	*m = Model(stored.modelFields)
	// The layout does not name the sort of equation, which follows from the parts that are there.
	switch {
	case stored.Cubic != nil:
		m.Equation = EquationOfState{Cubic: stored.Cubic, Family: stored.Family}
	case stored.Mixture == nil:
		m.Equation = nil
	case len(stored.Mixture.Pure) == 1:
		m.Equation = Saturation{Psat: stored.Mixture.Pure[0].Psat}
	case m.Name == Henry:
		m.Equation = HenryLaw{Mixture: stored.Mixture, Solute: stored.Solute}
	default:
		m.Equation = Activity{Mixture: stored.Mixture}
	}
	return nil
}
