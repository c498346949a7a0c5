package settings

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/thermo/cubic"
)

// EOS configures the equations of state for high pressure.
type EOS struct {
	// UsualCO2 gives PSRK its customary constants for CO2, in the place of those of Vázquez da Silva and Barbosa (2004).
	UsualCO2 bool `json:"usual_co2" yaml:"usual_co2"`
	// Refit lists the terms of the CO2/group interactions to fit.
	Refit []Term `json:"refit" yaml:"refit"`
}

// Term is a coefficient of an interaction A + B T + C T².
type Term string

// Terms lists the coefficients by their power of T.
func Terms() []Term { return []Term{"A", "B", "C"} }

func (t Term) validate() error { return oneOf("term", t, Terms()...) }

// EquationsOfState returns the predictive models for high pressure, and whether Peng-Robinson is fitted.
// If the key "models" has no equation of state at all, the run gets PSRK and the fit of Peng-Robinson.
func (m *Method) EquationsOfState() (predictive []cubic.Name, fitted bool) {
	predictive = lists.Filter(cubic.Names(), func(model cubic.Name) bool { return slices.Contains(m.Models, string(model)) })
	fitted = slices.Contains(m.Models, string(cubic.PengRobinson))
	if len(predictive) == 0 && !fitted {
		return []cubic.Name{cubic.PSRK}, true
	}
	return predictive, fitted
}
