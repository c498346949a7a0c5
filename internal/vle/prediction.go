package vle

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/alcohol"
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
	if d.Beyond(p.X2) {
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
	p.Cautions = append(p.Cautions, m.FlagNotes()...)
	return p
}

// FlagNotes lists the flags that bear on any use of the model.
func (m *Model) FlagNotes() []string {
	var notes []string
	if m.Doubtful != nil {
		notes = append(notes, "doubtful in the source: "+strings.Join(m.Doubtful, ", "))
	}
	for _, flag := range m.Flags {
		if flag != FlagDoubtful && flag != FlagExtrapolatedPsat {
			notes = append(notes, string(flag))
		}
	}
	return notes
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

// BubblePoint is a model's answer for one liquid, with the components in the order in which they were asked for.
type BubblePoint struct {
	Row        int
	Components []Component
	// FitID names the model. It is empty, as are all values, if there is no answer; Notes then say why.
	FitID       string
	TK, PkPa    Opt
	X, Y, Gamma [MaxComponents]Opt
	// The 95% prediction intervals of a new laboratory's measurement: of y1, and of whichever of P and T was not given.
	Y1Interval, PInterval, TInterval Interval
	Azeotrope                        bool
	// Liquids holds x1 of the two into which the liquid separates, if it does.
	Liquids [2]Opt
	// Extrapolations says in what ways the model is used beyond its data; Notes, what else to know.
	Extrapolations, Notes []string
}

// Strength returns the % vol at 20 °C of a phase of ethanol + water, from the mole fraction of the first of the two.
// It is missing for any other pair, and rounded so that a strength that was asked for comes back as it was.
func Strength(pair []Component, first Opt) Opt {
	const resolution = 1e10
	ethanol := EthanolAmong(pair)
	if len(pair) != 2 || ethanol < 0 || !first.OK {
		return Opt{}
	}
	if ethanol == 1 {
		first.V = 1 - first.V
	}
	return Some(math.Round(100*resolution*alcohol.FromMoleFraction(first.V).Strength()) / resolution)
}

// Strengths returns those of the liquid and the vapor, of ethanol + water with at most a trace of a third compound.
func (b BubblePoint) Strengths() (liquid, vapor Opt) {
	const mostTrace = 0.005
	ethanol := EthanolAmong(b.Components)
	water := slices.IndexFunc(b.Components, func(c Component) bool { return c.CAS == WaterCAS })
	if ethanol < 0 || b.X[ethanol].V+b.X[water].V < 1-mostTrace {
		return Opt{}, Opt{}
	}
	of := func(f [MaxComponents]Opt) Opt {
		return Strength([]Component{b.Components[ethanol], b.Components[water]}, Some(f[ethanol].V/(f[ethanol].V+f[water].V)))
	}
	return of(b.X), of(b.Y)
}
