package vle

import (
	"fmt"
	"strings"

	"congener/internal/thermo"
)

// samePressure is the relative change of pressure that does not count as leaving a model's data.
const samePressure = 0.02

// Prediction is a dilute model at one composition of the solvent.
type Prediction struct {
	Model *Model
	thermo.Volatility
	W2 Opt
	// Extrapolations says in what ways the model is used beyond its data; Cautions, what else to know.
	Extrapolations, Cautions []string
}

// WithCautions returns the prediction with its extrapolations and cautions.
func (p Prediction) WithCautions() Prediction {
	m, d := p.Model, p.Model.Domain
	beyond := func(format string, args ...any) {
		p.Extrapolations = append(p.Extrapolations, fmt.Sprintf(format, args...))
	}
	if d.X != (Interval{}) && !d.X.Contains(p.X2) {
		beyond("x2 is outside the measured %.3g to %.3g", d.X.Min, d.X.Max)
	}
	if d.PkPa.Max > 0 && (p.PkPa < d.PkPa.Min*(1-samePressure) || p.PkPa > d.PkPa.Max*(1+samePressure)) {
		beyond("the data were measured at %.4g kPa", d.TypicalPkPa)
	}
	for i, pure := range m.Equation.Pure() {
		if pure != nil && !pure.Psat.Covers(p.TK) {
			beyond("T is outside the range of the vapor pressure of %s", m.Components[i].Name)
		}
	}
	switch {
	case m.Mixture() != nil && m.Mixture().Liquid.Groups != nil:
		p.Cautions = append(p.Cautions, "a group-contribution estimate")
	case d.X == Interval{}:
		p.Cautions = append(p.Cautions, "the set states no range of x2")
	}
	if m.Doubtful != nil {
		p.Cautions = append(p.Cautions, "doubtful in the source: "+strings.Join(m.Doubtful, ", "))
	}
	for _, flag := range m.Flags {
		if flag != FlagDoubtful && flag != FlagExtrapolatedPsat {
			p.Cautions = append(p.Cautions, string(flag))
		}
	}
	return p
}

// TieLine is an equation of state at one T and P. X1 and Y1 are missing where it has one phase.
type TieLine struct {
	Model    *Model
	TK, PkPa float64
	X1, Y1   Opt
}

// Extrapolated reports whether the model was compared with data, and this state lies outside them.
func (t TieLine) Extrapolated() bool {
	d := &t.Model.Domain
	return t.Model.Objective != "" && (!d.TK.Contains(t.TK) || !d.PkPa.Contains(t.PkPa))
}
