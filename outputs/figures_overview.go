package outputs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// classGroups gives each class its color and its dash. None is dotted, which marks what was not measured.
var classGroups = map[vle.Category]int{vle.Light: 1, vle.Intermediary: 0, vle.Heavy: 3}

// overviews returns, for each solvent, one chart of all its solutes.
func overviews(r *vle.Results) (figures []figure) {
	var solvents [][2]vle.Component
	solutes := map[[2]vle.Component][]*vle.Fit{}
	for _, f := range where(leadingFits(r), func(f *vle.Fit) bool { return f.Class != nil }) {
		solvent := [2]vle.Component(f.Components[1:])
		if solutes[solvent] == nil {
			solvents = append(solvents, solvent)
		}
		solutes[solvent] = append(solutes[solvent], f)
	}
	for _, solvent := range solvents {
		figures = append(figures, figure{
			name:    "volatilities-" + vle.NewID(vle.Names(solvent[:]), solvent[0].CAS, solvent[1].CAS),
			caption: fmt.Sprintf("Above 1, a solute is enriched in the vapor more than %s is. A line is dotted where it was not measured.", solvent[0].Name),
			build:   func() *chart.Chart { return overview(solvent[:], solutes[solvent]) },
		})
	}
	return figures
}

func overview(solvent []vle.Component, fits []*vle.Fit) *chart.Chart {
	c := &chart.Chart{
		Title: "Volatility of each solute in " + vle.Names(solvent), X: chart.Axis{Label: "x₂ (" + solvent[0].Name + ")", Max: 1},
		Y: chart.Axis{Label: "α₁₂, relative to " + solvent[0].Name, Log: true},
	}
	place := func(p *vle.CurvePoint) chart.XY { return kinds.At(p.X2, p.Alpha12) }
	if vle.EthanolAmong(solvent) >= 0 {
		c.X = chart.Axis{Label: "Strength of the liquid, % vol at 20 °C", Max: 100}
		place = func(p *vle.CurvePoint) chart.XY { return kinds.At(vle.Strength(solvent, p.X2), p.Alpha12) }
	}
	c.Series = []chart.Series{guide(0, 1, c.X.Max, 1)}
	listed := map[vle.Category]bool{}
	for _, f := range slices.SortedStableFunc(slices.Values(fits), func(a, b *vle.Fit) int { return cmp.Compare(a.Class.Category, b.Class.Category) }) {
		class, curve := f.Class.Category, f.WholeCurve()
		whole := line("", classGroups[class], curve, place)
		whole.Style, whole.EndLabel = chart.Faint, nameAmong(f, fits)
		measured := line("", classGroups[class], where(curve, func(p vle.CurvePoint) bool { return !p.Extrapolated }), place)
		if !listed[class] && measured.Points != nil {
			listed[class], measured.Label = true, fmt.Sprintf("class %s, %s", class, class.Name())
		}
		c.Series = append(c.Series, whole, measured)
	}
	return c
}

// nameAmong adds to a solute's name what tells its line from the others: another model, or another pressure.
func nameAmong(f *vle.Fit, fits []*vle.Fit) string {
	// samePressure is the share by which two may differ unremarked.
	const samePressure = 0.05
	name := f.Components[0].Name
	if slices.ContainsFunc(fits, func(o *vle.Fit) bool { return o.Components[0] == f.Components[0] && modelName(o) != modelName(f) }) {
		name += ", " + modelName(f)
	}
	if slices.ContainsFunc(fits, func(o *vle.Fit) bool { return math.Abs(o.Class.PkPa/f.Class.PkPa-1) > samePressure }) {
		name += fmt.Sprintf(", %.3g kPa", f.Class.PkPa)
	}
	if f.Has(vle.FlagPoorFit) {
		name += " (poor fit)"
	}
	return name
}
