package outputs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// classGroups gives each class its color and its dash. No class is dotted, since dots mark what was not measured.
var classGroups = map[vle.Category]int{vle.Light: 1, vle.Intermediary: 0, vle.Heavy: 3}

// samePressureShare is how far the pressures of an overview's lines may differ before each label states its own.
// It keeps the labels short where all solutes were measured at about one atmosphere.
const samePressureShare = 0.05

// overviews returns, for each solvent, one chart of all its solutes.
func overviews(r *vle.Results) []figure {
	solventOf := func(f *vle.Fit) [2]vle.Component { return [2]vle.Component(f.Components[1:]) }
	bySolvent := groupBy(lists.Filter(summaryFits(r), hasClass), solventOf)
	return lists.Map(bySolvent, func(fits []*vle.Fit) figure {
		solvent := solventOf(fits[0])
		return figure{
			name: "volatilities-" + vle.NewID(vle.Names(solvent[:]), solvent[0].CAS, solvent[1].CAS),
			caption: fmt.Sprintf("Above 1, a solute is enriched in the vapor more than %s is. A line is dotted where it was not measured.",
				solvent[0].Name),
			placement: upFront,
			build:     func() *chart.Chart { return overviewChart(solvent[:], fits) },
		}
	})
}

// overviewChart draws α12 of each solute against the composition of the solvent.
func overviewChart(solvent []vle.Component, fits []*vle.Fit) *chart.Chart {
	xAxis := chart.Axis{Label: "x₂ (" + solvent[0].Name + ")", Max: 1}
	place := func(p *vle.CurvePoint) chart.XY { return kinds.At(p.X2, p.Alpha12) }
	// Distillers know ethanol + water by its strength.
	if vle.EthanolAmong(solvent) >= 0 {
		xAxis = chart.Axis{Label: "Strength of the liquid, % vol at 20 °C", Max: 100}
		place = func(p *vle.CurvePoint) chart.XY { return kinds.At(vle.Strength(solvent, p.X2), p.Alpha12) }
	}

	// The legend lists the classes, in their order, and each solute is named at the end of its line.
	byClass := slices.Clone(fits)
	slices.SortStableFunc(byClass, func(a, b *vle.Fit) int { return cmp.Compare(a.Class.Category, b.Class.Category) })
	series := []chart.Series{horizontalGuide(1, 0, xAxis.Max)}
	inLegend := map[vle.Category]bool{}
	for _, f := range byClass {
		class, curve := f.Class.Category, f.WholeCurve()
		whole := line("", classGroups[class], curve, place)
		whole.Style = chart.Faint
		whole.EndLabel = soluteLabel(f, fits)
		measured := line("", classGroups[class], withinData(curve), place)
		if !inLegend[class] && len(measured.Points) > 0 {
			measured.Label = fmt.Sprintf("class %s, %s", class, class.Name())
			inLegend[class] = true
		}
		series = append(series, whole, measured)
	}
	return &chart.Chart{
		Title:  "Volatility of each solute in " + vle.Names(solvent),
		X:      xAxis,
		Y:      chart.Axis{Label: "α₁₂, relative to " + solvent[0].Name, Log: true},
		Series: series,
	}
}

// soluteLabel is a solute's name, with its model and its pressure where other fits on the chart differ in those.
func soluteLabel(f *vle.Fit, onChart []*vle.Fit) string {
	byOtherModel := func(other *vle.Fit) bool {
		return other.Components[0] == f.Components[0] && modelName(other) != modelName(f)
	}
	atOtherPressure := func(other *vle.Fit) bool { return math.Abs(other.Class.PkPa/f.Class.PkPa-1) > samePressureShare }
	label := f.Components[0].Name
	if slices.ContainsFunc(onChart, byOtherModel) {
		label += ", " + modelName(f)
	}
	if slices.ContainsFunc(onChart, atOtherPressure) {
		label += fmt.Sprintf(", %.3g kPa", f.Class.PkPa)
	}
	if f.Has(vle.FlagPoorFit) {
		label += " (poor fit)"
	}
	return label
}
