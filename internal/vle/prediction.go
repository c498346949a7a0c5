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
	// W2 is the mass fraction of the light solvent. It is missing without the molar masses.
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
	atOtherPressure := p.PkPa < d.PkPa.Min*(1-samePressure) || p.PkPa > d.PkPa.Max*(1+samePressure)
	if d.PkPa.Max > 0 && atOtherPressure {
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
		// The doubtful parameters are named above, and the range of a vapor pressure is checked at each T that is asked for.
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
	hasData := t.Model.Objective != ""
	isWithin := d.TK.Contains(t.TK) && d.PkPa.Contains(t.PkPa)
	return hasData && !isWithin
}

// BubblePoint is a model's answer for one liquid, with the components in the order in which they were asked for.
type BubblePoint struct {
	// Row is that of the question in its table or, for a diagram, counts the answers from 1.
	Row        int
	Components []Component
	// FitID names the model. It is empty, as are all values, if there is no answer; Notes then say why.
	FitID       string
	TK, PkPa    Opt
	X, Y, Gamma [MaxComponents]Opt
	// Y1Interval, PInterval and TInterval are the 95% prediction intervals of a new laboratory's measurement.
	// Of P and T, the one that was given has none.
	Y1Interval, PInterval, TInterval Interval
	// Azeotrope marks the row of a diagram at which the vapor has the liquid's composition.
	Azeotrope bool
	// Liquids holds x1 of the two liquids into which the liquid separates, if it does.
	Liquids [2]Opt
	// Extrapolations says in what ways the model is used beyond its data; Notes, what else to know.
	Extrapolations, Notes []string
}

// Strength returns the % vol at 20 °C of a phase of ethanol + water, from the mole fraction of the first of the two.
// It is missing for any other pair, and rounded so that a strength that was asked for comes back as it was.
func Strength(pair []Component, first Opt) Opt {
	const resolution = 1e10 // steps in 1% vol
	ethanol := EthanolAmong(pair)
	if len(pair) != 2 || ethanol < 0 || !first.OK {
		return Opt{}
	}
	if ethanol == 1 {
		first.V = 1 - first.V
	}
	return Some(math.Round(100*resolution*alcohol.FromMoleFraction(first.V).Strength()) / resolution)
}

// mostBesideSpirit is the largest mole fraction of a third compound with which ethanol + water still has a strength.
// The alcoholometric tables hold for the binary only.
const mostBesideSpirit = 0.005

// Strengths returns the % vol of the liquid and of the condensed vapor. They are missing unless the liquid is
// ethanol + water, with at most a trace of a third compound.
func (b BubblePoint) Strengths() (liquid, vapor Opt) {
	ethanol := EthanolAmong(b.Components)
	water := slices.IndexFunc(b.Components, func(c Component) bool { return c.CAS == WaterCAS })
	if ethanol < 0 || b.X[ethanol].V+b.X[water].V < 1-mostBesideSpirit {
		return Opt{}, Opt{}
	}
	pair := []Component{b.Components[ethanol], b.Components[water]}
	strengthOf := func(phase [MaxComponents]Opt) Opt {
		return Strength(pair, Some(phase[ethanol].V/(phase[ethanol].V+phase[water].V)))
	}
	return strengthOf(b.X), strengthOf(b.Y)
}
