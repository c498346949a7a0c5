package outputs

import (
	"fmt"
	"slices"

	"congener/internal/chart"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// This file draws the phase diagrams of one set of a binary, and those of an isotherm that is only predicted.

// diagram is a kind of phase diagram: P-x-y or T-x-y. Its ordinate is whichever of P and T varies along a set.
type diagram struct {
	name      string // in the names of files
	curves    string // what its sets are called
	axisLabel string
	// quantity is the ordinate of a fit's curve, for vle.CurvePoint.Banded; measured returns that of a point.
	quantity int
	measured func(*vle.Values) vle.Opt
}

// diagrams has the diagram for each condition but vle.Mixed, which has none.
var diagrams = map[vle.Condition]diagram{
	vle.Isothermal: {
		name: "pxy", curves: "isotherms", axisLabel: "P/kPa", quantity: vle.BandP,
		measured: func(v *vle.Values) vle.Opt { return v.PkPa.Opt },
	},
	vle.Isobaric: {
		name: "txy", curves: "isobars", axisLabel: "T/K", quantity: vle.BandT,
		measured: func(v *vle.Values) vle.Opt { return v.TK.Opt },
	},
}

func (d diagram) onBubbleLine(c *vle.CurvePoint) chart.XY {
	return kinds.At(c.X1, c.Banded(d.quantity))
}

func (d diagram) onDewLine(c *vle.CurvePoint) chart.XY { return kinds.At(c.Y1, c.Banded(d.quantity)) }

func (d diagram) liquidMarker(v *vle.Values, _ *vle.Point) []chart.XY {
	return []chart.XY{kinds.At(v.X[0].Opt, d.measured(v))}
}

func (d diagram) vaporMarker(v *vle.Values, _ *vle.Point) []chart.XY {
	return []chart.XY{kinds.At(v.Y[0].Opt, d.measured(v))}
}

// envelope returns a curve's bubble and dew lines.
func (d diagram) envelope(label string, group int, curve []vle.CurvePoint) []chart.Series {
	return []chart.Series{line(label, group, curve, d.onBubbleLine), line("", group, curve, d.onDewLine)}
}

// envelopeWithBands returns a fit's bubble line with its band in T or P, and its dew line with its band in y1.
func (d diagram) envelopeWithBands(label string, curve []vle.CurvePoint) []chart.Series {
	bubbleEdge := func(c *vle.CurvePoint, ordinate vle.Opt) chart.XY { return kinds.At(c.X1, ordinate) }
	dewEdge := func(c *vle.CurvePoint, y1 vle.Opt) chart.XY { return kinds.At(y1, c.Banded(d.quantity)) }
	return slices.Concat(
		fittedLine(label, curve, d.onBubbleLine),
		fittedLine("", curve, d.onDewLine),
		[]chart.Series{band(bandLabel, curve, d.quantity, bubbleEdge), band("", curve, vle.BandY1, dewEdge)})
}

// onXYLine and xyMarker place a node and a point on an x-y diagram.
func onXYLine(c *vle.CurvePoint) chart.XY { return kinds.At(c.X1, c.Y1) }

func xyMarker(v *vle.Values, _ *vle.Point) []chart.XY {
	return []chart.XY{kinds.At(v.X[0].Opt, v.Y[0].Opt)}
}

func (s *section) setsWithDiagrams() []*vle.Dataset {
	return lists.Filter(s.sets, func(set *vle.Dataset) bool { return kinds.Of(set.Kind).PhaseDiagrams })
}

func hasTAndP(set *vle.Dataset) bool {
	return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.TK.OK && p.PkPa.OK })
}

func hasBothPhases(set *vle.Dataset) bool {
	return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.X[0].OK && p.Y[0].OK })
}

// orderedCurveAlong is curveAlong with the components in the section's order. An equation of state has the gas first,
// which the activity model of the same binary need not have.
func (s *section) orderedCurveAlong(f *vle.Fit, set *vle.Dataset) []vle.CurvePoint {
	curve := curveAlong(f, set)
	if f.Components[0] != s.order()[0] {
		for i, c := range curve {
			curve[i].X1, curve[i].Y1 = c.X2, c.Y2
		}
	}
	return curve
}

// figuresOfSet returns a set's own diagram, and the plots of its tests. tests is nil for a set that was not tested.
func (s *section) figuresOfSet(set *vle.Dataset, tests *setTests) []figure {
	var figures []figure
	add := func(what, captionStart string, build func() *chart.Chart) {
		figures = append(figures, figure{
			name:      s.figureName(set.ID, what),
			caption:   captionStart + setName(set),
			placement: withSets,
			build:     build,
		})
	}
	if set.Condition != vle.Mixed {
		if hasTAndP(set) {
			add(diagrams[set.Condition].name, "", func() *chart.Chart { return s.phaseDiagram(set) })
		} else if hasBothPhases(set) {
			add("xy", "", func() *chart.Chart { return s.xyDiagram(set) })
		}
	}
	if tests != nil && tests.ratio != nil {
		add("area", "Area test: ", func() *chart.Chart { return areaTestChart(set, tests.ratio) })
	}
	if tests != nil && tests.areas != nil {
		add("prkm", "PR/KM test: ", func() *chart.Chart { return prkmTestChart(set, tests.areas) })
	}
	return figures
}

// phaseDiagram draws an isotherm or an isobar with the recommended activity model, and with every equation of state.
func (s *section) phaseDiagram(set *vle.Dataset) *chart.Chart {
	d := diagrams[set.Condition]
	components := s.order()
	title := vle.Names(components) + ", " + conditionName(set)
	if set.Excluded != "" {
		title += " (excluded)"
	}

	// Every point is drawn in both phases, and a rejected one is crossed out in both.
	liquid := chart.Series{Label: "liquid, " + set.Cite()}
	vapor := chart.Series{Label: "vapor", Style: chart.Hollow}
	crosses := chart.Series{Label: "rejected", Style: chart.Crossed}
	for i := range set.Points {
		v := set.InOrder(&set.Points[i], components)
		inLiquid := kinds.At(v.X[0].Opt, d.measured(&v))
		inVapor := kinds.At(v.Y[0].Opt, d.measured(&v))
		liquid.Points = append(liquid.Points, inLiquid)
		vapor.Points = append(vapor.Points, inVapor)
		if set.Points[i].Status == vle.Rejected {
			crosses.Points = append(crosses.Points, inLiquid, inVapor)
		}
	}
	return &chart.Chart{
		Title:  title,
		X:      kinds.FractionAxis("x₁, y₁", components[0].Name),
		Y:      chart.Axis{Label: d.axisLabel},
		Series: append(s.envelopesAlong(set, d), liquid, vapor, crosses),
	}
}

// envelopesAlong returns the lines of the models on one set's phase diagram.
func (s *section) envelopesAlong(set *vle.Dataset, d diagram) []chart.Series {
	var series []chart.Series
	group := 0 // that of the set's points; each equation of state takes the next
	for _, f := range s.fits {
		isEquationOfState := f.Cubic() != nil
		wanted := isEquationOfState || f.Recommended
		// A refit that leaves this compound out only tests the method, and is no model to use.
		if !wanted || f.ParameterSet == vle.LeftOut {
			continue
		}
		curve := s.orderedCurveAlong(f, set)
		if len(curve) == 0 {
			continue
		}
		if isEquationOfState {
			group++
			series = append(series, d.envelope(fitLabel(f), group, curve)...)
		} else {
			series = append(series, d.envelopeWithBands(fitLabel(f), curve)...)
		}
	}
	return series
}

// xyDiagram draws a set that has only one of T and P.
func (s *section) xyDiagram(set *vle.Dataset) *chart.Chart {
	components := set.Components
	series := []chart.Series{diagonalGuide(0, 1)}
	if f := s.recommended(); f != nil {
		components = f.Components
		curve := curveAlong(f, set)
		bandEdge := func(c *vle.CurvePoint, y1 vle.Opt) chart.XY { return kinds.At(c.X1, y1) }
		series = append(series, fittedLine(fitLabel(f), curve, onXYLine)...)
		series = append(series, band(bandLabel, curve, vle.BandY1, bandEdge))
	}
	return &chart.Chart{
		Title:  vle.Names(components) + ", " + conditionName(set),
		X:      kinds.FractionAxis("x₁", components[0].Name),
		Y:      kinds.FractionAxis("y₁", components[0].Name),
		Series: append(series, measuredSeries([]*vle.Dataset{set}, components, xyMarker)...),
	}
}

// predictedIsotherms returns a figure for each temperature at which equations of state predict the binary without data.
func (s *section) predictedIsotherms() []figure {
	predictions := lists.Filter(s.fits, isPredictedIsotherm)
	byTemperature := groupBy(predictions, func(f *vle.Fit) float64 { return f.Domain.TK.Min })
	return lists.Map(byTemperature, func(fits []*vle.Fit) figure {
		return figure{
			name:      s.figureName(fits[0].ID, "pxy"),
			caption:   "Predicted P-x-y",
			placement: upFront,
			build:     func() *chart.Chart { return predictedIsothermChart(fits) },
		}
	})
}

func predictedIsothermChart(fits []*vle.Fit) *chart.Chart {
	d, first := diagrams[vle.Isothermal], fits[0]
	c := &chart.Chart{
		Title: fmt.Sprintf("%s, %g K", vle.Names(first.Components), first.Domain.TK.Min),
		X:     kinds.FractionAxis("x₁, y₁", first.Components[0].Name),
		Y:     chart.Axis{Label: d.axisLabel},
	}
	for i, f := range fits {
		c.Series = append(c.Series, d.envelope(fitLabel(f), i, f.WholeCurve())...)
	}
	return c
}
