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
	// ID is stable from run to run; see Identify.
	ID string `json:"fit_id"`
	// Kind is that of the pool to which the model belongs.
	Kind Kind `json:"kind"`
	// DatasetID names the one set that was fitted. It is empty for a fit of the pooled sets.
	DatasetID string `json:"dataset_id,omitzero"`
	// Components are in the order in which the parameters number them.
	Components []Component `json:"components"`
	// Name is that of the model, such as "nrtl" or "psrk".
	Name string `json:"model"`
	// ParameterSet says where the parameters come from: Fitted, say, or the name of a published set.
	ParameterSet string `json:"parameter_set"`
	// Source is the citation of a published set.
	Source string `json:"source,omitzero"`
	// Objective is what was minimized, or scored. It is empty for a prediction without data.
	Objective Objective `json:"objective,omitzero"`
	Flags     []Flag    `json:"flags,omitzero"`
	// Recommended marks the fit to use for its pool.
	Recommended bool `json:"recommended"`
	// Category is the class of a trace solute, and empty for any other model.
	Category Category `json:"category,omitzero"`
	// Domain is the range of the data or, for a prediction, the conditions that were asked for. It is zero without either.
	Domain Domain `json:"domain"`
	// HoldsK, unless it is zero, is the only temperatures at which the model may be used.
	HoldsK Interval `json:"holds_T_K,omitzero"`
	// Scatter is zero for a model that was not fitted, or was stored by a version that did not estimate it.
	Scatter Scatter `json:"scatter,omitzero"`
	// Equation is nil if the fit failed.
	Equation Equation `json:"-"`
	// Cautions are sentences about the parameters that go with every use of them.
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
	// LnLevel is the standard deviation of ln P at given T and x or, for a trace solute, of ln K1.
	LnLevel float64 `json:"ln_level"`
	// Vapor, times VaporShape(y), is the standard deviation of a mole fraction y.
	Vapor float64 `json:"vapor,omitzero"`
	// Sources is the number of sources behind the estimate.
	Sources int `json:"sources"`
}

// vaporShapeFloor keeps the error of y from vanishing at the pure ends.
const vaporShapeFloor = 1e-3

// VaporShape returns how the error of a measured y varies with y. It is largest at y = 0.5.
func VaporShape(y float64) float64 { return math.Sqrt(y*(1-y) + vaporShapeFloor) }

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
	if m.HoldsK == (Interval{}) {
		return nil
	}
	allowed := Interval{Min: m.HoldsK.Min - thermo.SameTemperatureK, Max: m.HoldsK.Max + thermo.SameTemperatureK}
	if allowed.Contains(tK) {
		return nil
	}
	return fmt.Errorf("the fit holds only %s, for lack of a vapor pressure, and not at %.5g K", DescribeTemperatures(m.HoldsK), tK)
}

// DescribeTemperatures writes "at 300 K" or "from 300 to 350 K".
func DescribeTemperatures(tK Interval) string {
	if tK.Width() <= thermo.SameTemperatureK {
		return fmt.Sprintf("at %.5g K", tK.Min)
	}
	return fmt.Sprintf("from %.5g to %.5g K", tK.Min, tK.Max)
}

// Identify gives the model its id, which depends on what was fitted and not on the result.
func (m *Model) Identify() {
	parts := []string{string(m.Kind), m.DatasetID, m.Name, m.ParameterSet, string(m.Objective)}
	if m.Objective == "" {
		// A prediction may be asked for at several conditions.
		parts = append(parts, fmt.Sprint(m.Domain.TypicalPkPa, m.Domain.TK))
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

// Volatility returns the volatility of a dilute model's solute, over the solvent that boils at the given pressure and x2.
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
	if v.K1 <= 0 || math.IsNaN(v.K1) || math.IsInf(v.K1, 0) {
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
