package settings

import "errors"

// Prediction asks for the curves of compounds, which need not have any data.
type Prediction struct {
	// Set is a published parameter set, a predictive activity model, or a predictive equation of state.
	Set string `json:"set" yaml:"set"`
	// Compounds may be left out for a published set, which then gives all of its own.
	Compounds []Compound `json:"compounds,omitzero" yaml:"compounds"`
	// Solvent is the light and the heavy solvent. Without it, they are the set's own, or else ethanol and water.
	Solvent []Compound `json:"solvent,omitzero"   yaml:"solvent"`
	PkPa    float64    `json:"P_kPa,omitzero"     yaml:"P_kPa"`
	// TK lists the isotherms of a prediction with CO2, for which PkPa is the highest pressure.
	TK []float64 `json:"T_K,omitzero" yaml:"T_K"`
}

func (p Prediction) validate() error {
	switch {
	case p.Set == "":
		return errors.New("a prediction needs a set")
	case p.Solvent != nil && len(p.Solvent) != 2:
		return errors.New("a solvent is two compounds, the lighter first")
	}
	return nil
}
