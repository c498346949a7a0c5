package normalize

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// Pure points fix a slope if they span slopeSpanK, and a curvature if at least three span curvatureSpanK.
	// Over a shorter range, their scatter would decide those terms.
	slopeSpanK, curvatureSpanK = 5, 30
	// outlierLnP is how far a point may lie from the line through all points before it is taken for a typing error.
	outlierLnP = 0.2
	// No liquid's slope of ln P against 1/T differs from that of Trouton's rule by troutonFactor, either way.
	troutonFactor = 3.0
)

// The numbers of terms of ln P = A + B/T + C ln T that make a line in 1/T, and the whole curve.
const lineTerms, curveTerms = 2, 3

// equationThrough returns ln P = A + B/T + C ln T, with as many terms as the points can fix.
// It returns nil if there are no points, or if they contradict each other.
func equationThrough(measured []vle.PurePoint) *thermo.VaporPressure {
	points := withoutOutliers(mediansByTemperature(measured))
	if len(points) == 0 {
		return nil
	}
	// A line passes through any two points, so only its slope can show that one of them is wrong.
	relativeSlope := fitEquation(points, lineTerms).Coefficients[1] / troutonSlopeK(points[0])
	isPlausible := relativeSlope > 1/troutonFactor && relativeSlope < troutonFactor
	if !isPlausible {
		return nil
	}
	equation := fitEquation(points, curveTerms)
	equation.Confined = true
	equation.Source = "through " + vle.Count(len(measured), "pure point") + " of the input"
	return equation
}

// withoutOutliers removes the point that is farthest from the line of ln P against 1/T, until all lie near the line.
func withoutOutliers(points []vle.PurePoint) []vle.PurePoint {
	for len(points) > 0 {
		line := fitEquation(points, lineTerms)
		distance := func(p vle.PurePoint) float64 { return math.Abs(vle.LnMiss(line, []vle.PurePoint{p})) }
		farthest := slices.MaxFunc(points, func(a, b vle.PurePoint) int { return cmp.Compare(distance(a), distance(b)) })
		if distance(farthest) < outlierLnP {
			break
		}
		points = lists.Filter(points, func(p vle.PurePoint) bool { return p != farthest })
	}
	return points
}

// troutonSlopeK returns B of ln P = A + B/T through a point, by Trouton's rule.
func troutonSlopeK(p vle.PurePoint) float64 {
	return -p.TK * (thermo.Trouton - math.Log(p.PkPa/thermo.AtmosphereKPa))
}

// mediansByTemperature returns one point for each temperature, by rising T, with the median of ln P there.
// It leaves out a temperature whose two middle pressures contradict each other.
func mediansByTemperature(points []vle.PurePoint) []vle.PurePoint {
	byT := func(a, b vle.PurePoint) int { return cmp.Compare(a.TK, b.TK) }
	byP := func(a, b vle.PurePoint) int { return cmp.Compare(a.PkPa, b.PkPa) }
	sorted := slices.SortedFunc(slices.Values(points), byT)

	var medians []vle.PurePoint
	for _, repeats := range chains(sorted, func(a, b vle.PurePoint) bool { return a.TK == b.TK }) {
		lower, upper := lists.MiddlePair(repeats, byP)
		if math.Log(upper.PkPa/lower.PkPa) < outlierLnP {
			medians = append(medians, vle.PurePoint{TK: lower.TK, PkPa: math.Sqrt(lower.PkPa * upper.PkPa)})
		}
	}
	return medians
}

// fitEquation fits at most mostTerms terms of ln(P/Pa) = A + B/T + C ln T to points of different, rising temperatures.
func fitEquation(points []vle.PurePoint, mostTerms int) *thermo.VaporPressure {
	first, last := points[0], points[len(points)-1]
	terms := min(mostTerms, len(points))
	fixedSlopeK := 0.0
	switch spanK := last.TK - first.TK; {
	case spanK < slopeSpanK:
		terms = 1
		fixedSlopeK = troutonSlopeK(first)
	case spanK < curvatureSpanK:
		terms = min(terms, lineTerms)
	}

	// The terms 1, 1/T and ln T are nearly collinear. So fit c0 + c1 u + c2 (ln(1 + u) − u), with u = T0/T − 1.
	var design, lnP []float64
	for _, p := range points {
		u := first.TK/p.TK - 1
		row := [curveTerms]float64{1, u, math.Log1p(u) - u}
		design = append(design, row[:terms]...)
		lnP = append(lnP, math.Log(1000*p.PkPa)-fixedSlopeK/p.TK)
	}
	solution, _ := lsq.Linear(design, lnP) // it cannot fail: the temperatures differ, and are no fewer than the terms
	var c [curveTerms]float64
	copy(c[:], solution)

	// Multiply out, with ln(1 + u) = ln T0 − ln T. The form's fourth term, D T^E, is not used.
	constant := c[0] - c[1] + c[2]*(1+math.Log(first.TK))
	slopeK := fixedSlopeK + (c[1]-c[2])*first.TK
	return &thermo.VaporPressure{
		Form:         thermo.DIPPR101,
		Coefficients: []float64{constant, slopeK, -c[2], 0, 2},
		TMinK:        first.TK,
		TMaxK:        last.TK,
	}
}
