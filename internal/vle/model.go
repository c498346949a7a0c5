package vle

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// Henry is the name of the Henry-type model.
const Henry = "henry"

// Model is a set of parameters with all that is needed to use it again. A results folder stores one for each fit.
type Model struct {
	ID           string      `json:"fit_id"`
	Kind         Kind        `json:"kind"`
	DatasetID    string      `json:"dataset_id,omitzero"` // empty when pooled
	Components   []Component `json:"components"`
	Name         string      `json:"model"`
	ParameterSet string      `json:"parameter_set"`
	Source       string      `json:"source,omitzero"` // the citation of a published set
	Objective    Objective   `json:"objective,omitzero"`
	Flags        []Flag      `json:"flags,omitzero"`
	Recommended  bool        `json:"recommended"`
	Category     Category    `json:"category,omitzero"` // of a trace solute
	// Domain is zero if no data were compared with the model.
	Domain  Domain          `json:"domain"`
	Mixture *thermo.Mixture `json:"mixture,omitzero"`
	// Solute is set for a Henry-type model, whose Mixture has H(T) in the place of the solute's vapor pressure.
	Solute *thermo.Pure `json:"solute,omitzero"`
	// Cubic takes the place of Mixture at high pressure. Family is the chemical family of its second component.
	Cubic    *cubic.Predictive `json:"equation_of_state,omitzero"`
	Family   string            `json:"family,omitzero"`
	Cautions []string          `json:"cautions,omitzero"`
	// Doubtful names the parameters that could not be read from their source with certainty.
	Doubtful []string `json:"doubtful,omitzero"`
}

// Domain is the range of the data behind a fit.
type Domain struct {
	X    Interval `json:"x"` // x2 of a dilute fit, else x1
	TK   Interval `json:"T_K"`
	PkPa Interval `json:"P_kPa"`
	// TypicalPkPa is the median pressure, at which a dilute solute is drawn and classified.
	TypicalPkPa float64 `json:"typical_P_kPa"`
}

// Flag adds a flag if the condition holds.
func (m *Model) Flag(flag Flag, condition bool) {
	if condition && !slices.Contains(m.Flags, flag) {
		m.Flags = append(slices.Clip(m.Flags), flag)
	}
}

// Identify gives the model its id, which depends on what was fitted and not on the result.
func (m *Model) Identify() {
	parts := []string{string(m.Kind), m.DatasetID, m.Name, m.ParameterSet, string(m.Objective)}
	if m.Objective == "" {
		parts = append(parts, fmt.Sprint(m.Domain.TypicalPkPa, m.Domain.TK)) // a prediction may be asked for at several conditions
	}
	for _, c := range m.Components {
		parts = append(parts, c.CAS)
	}
	name := m.Components[0].Name
	if m.Cubic != nil {
		name = m.Components[1].Name
	}
	m.ID = NewID(name+" "+m.Name, parts...)
}

// Volatility returns a dilute model's solute over the solvent that boils at p. Gamma1 is NaN if the solute has no vapor pressure.
func (m *Model) Volatility(pKPa, x2 float64) (thermo.Volatility, error) {
	b, err := m.Mixture.Select(1, 2).BoilAtPressure(pKPa, x2)
	if err != nil {
		return thermo.Volatility{}, err
	}
	v := m.Mixture.Trace(b)
	if m.Name == Henry {
		v.Gamma1 = math.NaN()
		if m.Solute != nil {
			fugacity, _ := m.Solute.Fugacity(b.TK)
			v.Gamma1 = v.K1 * b.PkPa / fugacity
		}
	}
	if !(v.K1 > 0) || math.IsInf(v.K1, 0) {
		return v, thermo.ErrNoBubblePoint
	}
	return v, nil
}

// HenryMixture returns the Henry-type model ln(H/Pa) = a + b/T of a solute in an NRTL solvent:
// K1 P = H g, where g is the solute's γ with all its energies zero (Deterre et al. 2012, doi:10.1021/je3004854).
func HenryMixture(solvent *thermo.Mixture, a, b float64) *thermo.Mixture {
	law := thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, b, 0, 0, 2}, Source: "Henry's constant"}
	return solvent.WithSolute(thermo.Pure{Psat: law}, thermo.Size{})
}

// Validate checks that a stored model can be evaluated.
func (m *Model) Validate() error {
	n := len(m.Components)
	if m.Cubic != nil && n == 2 {
		return m.Cubic.Validate()
	}
	if n == 0 || m.Kind == Dilute && n != MaxComponents || m.Mixture == nil || len(m.Mixture.Pure) != n {
		return errors.New("its components do not match its parameters")
	}
	for i := range m.Mixture.Pure {
		if err := m.Mixture.Pure[i].Psat.Validate(); err != nil {
			return err
		}
	}
	l := &m.Mixture.Liquid
	if n > 1 && l.Groups == nil && (l.Model.Formula() == nil || len(l.Pairs) != n || slices.ContainsFunc(l.Pairs, func(row []thermo.Pair) bool { return len(row) != n })) {
		return fmt.Errorf("the model %q is unknown or lacks parameters", l.Model)
	}
	return nil
}
