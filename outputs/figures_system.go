package outputs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// diagramsOfAll returns a binary's isobars on one diagram, its isotherms on another, and all its sets on an x-y diagram.
func (s *section) diagramsOfAll() (figures []figure) {
	sets := s.withDiagrams()
	for _, held := range []vle.Condition{vle.Isobaric, vle.Isothermal} {
		alike := where(sets, func(set *vle.Dataset) bool { return set.Condition == held && hasLevels(set) })
		if alike != nil {
			caption := "All " + map[vle.Condition]string{vle.Isobaric: "isobars", vle.Isothermal: "isotherms"}[held] + "; the vapor's markers are hollow"
			figures = append(figures, figure{s.fileName(s.id, "all-"+diagramNames[held]), caption, leading, func() *chart.Chart { return s.diagramOfAll(alike) }})
		}
	}
	if sets != nil && (slices.ContainsFunc(sets, hasBothPhases) || s.recommended() != nil) {
		figures = append(figures, figure{s.fileName(s.id, "all-xy"), "Vapor against liquid", leading, func() *chart.Chart { return s.xyOfAll(sets) }})
	}
	return figures
}

// recommendedCurve is that of the activity model or, for a set that it does not reach, of the equation of state.
func (s *section) recommendedCurve(set *vle.Dataset) (curve []vle.CurvePoint, label string) {
	for _, f := range s.fits {
		if f.Recommended && (curve == nil || f.Cubic() == nil) {
			if own := s.orderedCurve(f, set); own != nil {
				curve, label = own, fitLabel(f)
			}
		}
	}
	return curve, label
}

// fittedLines draws each T or P once, in the color of its first set, and names each model once.
func (s *section) fittedLines(sets []*vle.Dataset, places ...func(*vle.CurvePoint) chart.XY) (series []chart.Series) {
	drawn := map[string]bool{}
	for i, set := range sets {
		curve, label := s.recommendedCurve(set)
		if drawn[condition(set)] || curve == nil {
			continue
		}
		drawn[condition(set)] = true
		for _, place := range places {
			series = append(series, line(label, i, curve, place))
			series[len(series)-1].Style = chart.Thin
			if drawn[label] {
				series[len(series)-1].Label = ""
			}
			drawn[label] = true
		}
	}
	return series
}

func (s *section) diagramOfAll(sets []*vle.Dataset) *chart.Chart {
	// logarithmicRange is the ratio of the sets' highest pressures beyond which the low isotherms would vanish.
	const logarithmicRange = 8
	quantity, label, level := levelOf(sets[0].Condition)
	series := measured(sets, s.order(), func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{kinds.At(v.X[0].Opt, level(v))} })
	vapors := measured(sets, s.order(), func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{kinds.At(v.Y[0].Opt, level(v))} })
	for _, vapor := range vapors {
		vapor.Label, vapor.Style = "", max(vapor.Style, chart.Open)
		series = append(series, vapor)
	}
	series = slices.Concat(series, s.fittedLines(sets,
		func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Banded(quantity)) },
		func(c *vle.CurvePoint) chart.XY { return kinds.At(c.Y1, c.Banded(quantity)) },
	), s.azeotropes(sets, func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Banded(quantity)) }))
	tops := vle.Span(sets, func(set *vle.Dataset) float64 {
		return vle.Span(set.Points, func(p vle.Point) float64 { return level(&p.Values).Or(0) }).Max
	})
	return &chart.Chart{
		Title: vle.Names(s.order()), Series: series, X: kinds.FractionAxis("x₁, y₁", s.order()[0].Name),
		Y: chart.Axis{Label: label, Log: quantity == vle.BandP && tops.Max > logarithmicRange*tops.Min},
	}
}

func (s *section) xyOfAll(sets []*vle.Dataset) *chart.Chart {
	onCurve := func(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Y1) }
	points := measured(sets, s.order(), func(v *vle.Values, _ *vle.Point) []chart.XY { return []chart.XY{kinds.At(v.X[0].Opt, v.Y[0].Opt)} })
	first := s.order()[0].Name
	return &chart.Chart{
		Title: vle.Names(s.order()), X: kinds.FractionAxis("x₁", first), Y: kinds.FractionAxis("y₁", first),
		Series: slices.Concat(points, s.fittedLines(sets, onCurve), []chart.Series{guide(0, 0, 1, 1)}, s.azeotropes(sets, onCurve)),
	}
}

// azeotropes marks those of the recommended fit at the sets' conditions, and gives the figures of the one nearest to an atmosphere.
func (s *section) azeotropes(sets []*vle.Dataset, place func(*vle.CurvePoint) chart.XY) []chart.Series {
	if s.recommended() == nil {
		return nil
	}
	found := where(s.recommended().Azeotropes, func(c vle.CurvePoint) bool {
		return slices.ContainsFunc(sets, func(set *vle.Dataset) bool { return set.ID == c.DatasetID })
	})
	if found == nil {
		return nil
	}
	fromAtmosphere := func(c vle.CurvePoint) float64 { return math.Abs(math.Log(c.PkPa.V / thermo.AtmosphereKPa)) }
	named := slices.MinFunc(found, func(a, b vle.CurvePoint) int { return cmp.Compare(fromAtmosphere(a), fromAtmosphere(b)) })
	label := fmt.Sprintf("azeotrope: x₁ = %.3f at %.1f K, %.4g kPa", named.X1.V, named.TK.V, named.PkPa.V)
	if named.Extrapolated {
		label += ", extrapolated"
	}
	if named.TwoLiquids {
		label = "two-liquid " + label
	}
	stars := line(label, 0, found, place)
	stars.Style = chart.Star
	return []chart.Series{stars}
}
