package outputs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// This file draws all sets of a binary together.

// logPressureRatio is the ratio of the isotherms' highest pressures beyond which the axis is logarithmic.
// On a linear one, the low isotherms would be pressed flat against the bottom.
const logPressureRatio = 8

// combinedDiagrams returns a binary's isobars on one diagram, its isotherms on another, and all its sets on an x-y diagram.
func (s *section) combinedDiagrams() []figure {
	sets := s.setsWithDiagrams()
	if len(sets) == 0 {
		return nil
	}
	var figures []figure
	for _, condition := range []vle.Condition{vle.Isobaric, vle.Isothermal} {
		alike := lists.Filter(sets, func(set *vle.Dataset) bool { return set.Condition == condition && hasTAndP(set) })
		if len(alike) == 0 {
			continue
		}
		d := diagrams[condition]
		figures = append(figures, figure{
			name:      s.figureName(s.id, "all-"+d.name),
			caption:   "All " + d.curves + "; the vapor's markers are hollow",
			placement: upFront,
			build:     func() *chart.Chart { return s.combinedPhaseDiagram(alike, d) },
		})
	}
	if slices.ContainsFunc(sets, hasBothPhases) || s.recommended() != nil {
		figures = append(figures, figure{
			name:      s.figureName(s.id, "all-xy"),
			caption:   "Vapor against liquid",
			placement: upFront,
			build:     func() *chart.Chart { return s.combinedXYDiagram(sets) },
		})
	}
	return figures
}

func (s *section) combinedPhaseDiagram(sets []*vle.Dataset, d diagram) *chart.Chart {
	// The vapor's markers are the liquid's, but hollow, so the legend needs only the liquid's.
	liquids := measuredSeries(sets, s.order(), d.liquidMarker)
	vapors := measuredSeries(sets, s.order(), d.vaporMarker)
	for i := range vapors {
		vapors[i].Label = ""
		if vapors[i].Style == chart.Filled {
			vapors[i].Style = chart.Hollow
		}
	}

	highestOf := func(set *vle.Dataset) float64 {
		return vle.Span(set.Points, func(p vle.Point) float64 { return d.measured(&p.Values).Or(0) }).Max
	}
	highest := vle.Span(sets, highestOf)
	logarithmic := d.quantity == vle.BandP && highest.Max > logPressureRatio*highest.Min
	return &chart.Chart{
		Title:  vle.Names(s.order()),
		X:      kinds.FractionAxis("x₁, y₁", s.order()[0].Name),
		Y:      chart.Axis{Label: d.axisLabel, Log: logarithmic},
		Series: slices.Concat(liquids, vapors, s.recommendedLines(sets, d.onBubbleLine, d.onDewLine), s.azeotropes(sets, d.onBubbleLine)),
	}
}

func (s *section) combinedXYDiagram(sets []*vle.Dataset) *chart.Chart {
	first := s.order()[0].Name
	return &chart.Chart{
		Title: vle.Names(s.order()),
		X:     kinds.FractionAxis("x₁", first),
		Y:     kinds.FractionAxis("y₁", first),
		Series: slices.Concat(
			measuredSeries(sets, s.order(), xyMarker),
			s.recommendedLines(sets, onXYLine),
			[]chart.Series{diagonalGuide(0, 1)},
			s.azeotropes(sets, onXYLine)),
	}
}

// recommendedLines draws each T or P once, in the color of its first set, and names each model once in the legend.
func (s *section) recommendedLines(sets []*vle.Dataset, places ...placeNode) []chart.Series {
	var series []chart.Series
	conditionDrawn := map[string]bool{}
	inLegend := map[string]bool{}
	for i, set := range sets {
		curve, label := s.recommendedCurveAlong(set)
		if curve == nil || conditionDrawn[conditionName(set)] {
			continue
		}
		conditionDrawn[conditionName(set)] = true
		for _, place := range places {
			drawn := line("", i, curve, place)
			drawn.Style = chart.Thin
			if !inLegend[label] {
				drawn.Label = label
				inLegend[label] = true
			}
			series = append(series, drawn)
		}
	}
	return series
}

// recommendedCurveAlong returns the curve of the recommended activity model or, for a set that this model does not reach,
// that of the recommended equation of state. It is nil if neither has one.
func (s *section) recommendedCurveAlong(set *vle.Dataset) (curve []vle.CurvePoint, label string) {
	for _, f := range s.fits {
		givesWay := f.Cubic() != nil && curve != nil
		if !f.Recommended || givesWay {
			continue
		}
		if own := s.orderedCurveAlong(f, set); own != nil {
			curve, label = own, fitLabel(f)
		}
	}
	return curve, label
}

// azeotropes puts a star on each azeotrope that the recommended fit has at the T or P of one of the sets.
func (s *section) azeotropes(sets []*vle.Dataset, place placeNode) []chart.Series {
	fit := s.recommended()
	if fit == nil {
		return nil
	}
	found := lists.Filter(fit.Azeotropes, func(c vle.CurvePoint) bool {
		return slices.ContainsFunc(sets, func(set *vle.Dataset) bool { return set.ID == c.DatasetID })
	})
	if len(found) == 0 {
		return nil
	}
	// The legend has room for one, so it describes that nearest to an atmosphere.
	fromAtmosphere := func(c vle.CurvePoint) float64 { return math.Abs(math.Log(c.PkPa.V / thermo.AtmosphereKPa)) }
	nearest := slices.MinFunc(found, func(a, b vle.CurvePoint) int { return cmp.Compare(fromAtmosphere(a), fromAtmosphere(b)) })
	stars := line(describeAzeotrope(&nearest), 0, found, place)
	stars.Style = chart.Star
	return []chart.Series{stars}
}

func describeAzeotrope(c *vle.CurvePoint) string {
	label := fmt.Sprintf("azeotrope: x₁ = %.3f at %.1f K, %.4g kPa", c.X1.V, c.TK.V, c.PkPa.V)
	if c.Extrapolated {
		label += ", extrapolated"
	}
	if c.TwoLiquids {
		label = "two-liquid " + label
	}
	return label
}
