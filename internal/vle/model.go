package vle

import (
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
	Domain Domain `json:"domain"`
	// HoldsK, unless it is zero, is the only temperatures at which the model may be used.
	HoldsK Interval `json:"holds_T_K,omitzero"`
	// Scatter is zero for a model that was not fitted, or not by this version.
	Scatter Scatter `json:"scatter,omitzero"`
	// Equation is nil if the fit failed.
	Equation Equation `json:"-"`
	Cautions []string `json:"cautions,omitzero"`
	// Doubtful names the parameters that could not be read from their source with certainty.
	Doubtful []string `json:"doubtful,omitzero"`
}

// Domain is the range of the data behind a fit.
type Domain struct {
	X    Interval `json:"x"` // x2 of a dilute fit, else x1
	TK   Interval `json:"T_K"`
	PkPa Interval `json:"P_kPa"`
	// X2 is the range of x2 of a ternary fit.
	X2 Interval `json:"x2,omitzero"`
	// TypicalPkPa is the median pressure, at which a dilute solute is drawn and classified.
	TypicalPkPa float64 `json:"typical_P_kPa"`
}

// Beyond reports whether a composition lies outside a known range.
func (d *Domain) Beyond(x float64) bool { return d.X != Interval{} && !d.X.Contains(x) }

// Scatter is how far another laboratory's measurements are expected to lie from a model, as standard deviations.
type Scatter struct {
	// LnLevel is that of ln P at given T and x or, for a trace solute, of ln K1.
	LnLevel float64 `json:"ln_level"`
	// Vapor is that of a mole fraction y, over VaporShape(y).
	Vapor float64 `json:"vapor,omitzero"`
	// Sources is the number of sources behind it.
	Sources int `json:"sources"`
}

// VaporShape is how the error of a measured y varies with y.
func VaporShape(y float64) float64 { return math.Sqrt(y*(1-y) + 1e-3) }

// VaporName returns "ideal" or "virial" for a model that has a liquid under a vapor, and else "". Acids dimerize in both.
func (m *Model) VaporName() string {
	switch equation := m.Equation.(type) {
	case Activity:
		if equation.Mixture.Virial != nil {
			return "virial"
		}
		return "ideal"
	case HenryLaw:
		return "ideal"
	}
	return ""
}

// Refusal says why the model may not be used at a temperature, or is nil.
func (m *Model) Refusal(tK float64) error {
	h := m.HoldsK
	if h == (Interval{}) || tK >= h.Min-thermo.SameTemperatureK && tK <= h.Max+thermo.SameTemperatureK {
		return nil
	}
	return fmt.Errorf("the fit holds only %s, for lack of a vapor pressure, and not at %.5g K", DescribeTemperatures(h), tK)
}

// DescribeTemperatures writes "at 300 K" or "from 300 to 350 K".
func DescribeTemperatures(tK Interval) string {
	if tK.Width() <= thermo.SameTemperatureK {
		return fmt.Sprintf("at %.5g K", tK.Min)
	}
	return fmt.Sprintf("from %.5g to %.5g K", tK.Min, tK.Max)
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
	if m.Cubic() != nil {
		name = m.Components[1].Name // the first is nearly always CO2
	}
	m.ID = NewID(name+" "+m.Name, parts...)
}

// Mixture returns the model's activity model, or nil if it has another equation.
func (m *Model) Mixture() *thermo.Mixture {
	activity, _ := m.Equation.(Activity)
	return activity.Mixture
}

// Cubic returns the model's equation of state, or nil if it has another equation.
func (m *Model) Cubic() *cubic.Binary {
	state, _ := m.Equation.(EquationOfState)
	return state.Cubic
}

// Volatility returns a dilute model's solute over the solvent that boils at p.
func (m *Model) Volatility(pKPa, x2 float64) (thermo.Volatility, error) {
	equation, ok := m.Equation.(TraceEquation)
	if !ok {
		return thermo.Volatility{}, fmt.Errorf("%s is no model of a trace solute", m.Name)
	}
	b, err := equation.Solvent().BoilAtPressure(pKPa, x2)
	if err != nil {
		return thermo.Volatility{}, err
	}
	v := equation.Trace(b)
	if err := m.Refusal(b.TK); err != nil {
		return v, err
	}
	if !(v.K1 > 0) || math.IsInf(v.K1, 0) {
		return v, thermo.ErrNoBubblePoint
	}
	return v, nil
}

// Family returns the chemical family of the second component of an equation of state.
func (m *Model) Family() string {
	state, _ := m.Equation.(EquationOfState)
	return state.Family
}

// Index returns the place of a compound among the model's components, or −1.
func (m *Model) Index(cas string) int {
	return slices.IndexFunc(m.Components, func(c Component) bool { return c.CAS == cas })
}
