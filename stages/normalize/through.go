package normalize

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// Pure points give a slope if they span slopeSpanK, and a curvature if three span curveSpanK.
	slopeSpanK, curveSpanK = 5, 30
	// strayLnP is how far a point may lie from the line through all before it is taken for a slip.
	strayLnP = 0.2
)

// equationThrough returns ln P = A + B/T + C ln T, with as many terms as the points can fix.
// It is nil if there are none, or they contradict each other.
func equationThrough(all []vle.PurePoint) *thermo.VaporPressure {
	points := mediansByTemperature(all)
	for len(points) > 0 {
		line := seriesThrough(points, 2)
		miss := func(p vle.PurePoint) float64 { return math.Abs(vle.LnMiss(line, []vle.PurePoint{p})) }
		worst := slices.MaxFunc(points, func(a, b vle.PurePoint) int { return cmp.Compare(miss(a), miss(b)) })
		if miss(worst) < strayLnP {
			break
		}
		points = slices.DeleteFunc(points, func(p vle.PurePoint) bool { return p == worst })
	}
	if len(points) == 0 {
		return nil
	}
	// No liquid's slope is under a third of Trouton's, or over three times that.
	if ratio := seriesThrough(points, 2).Coefficients[1] / troutonSlope(points[0]); !(ratio > 1.0/3 && ratio < 3) {
		return nil
	}
	equation := seriesThrough(points, 3)
	equation.Confined, equation.Source = true, "through "+vle.Count(len(all), "pure point")+" of the input"
	return equation
}

// troutonSlope is B of ln P = A + B/T, by Trouton's rule.
func troutonSlope(p vle.PurePoint) float64 {
	return -p.TK * (thermo.Trouton - math.Log(p.PkPa/thermo.AtmosphereKPa))
}

// mediansByTemperature returns one point for each temperature, in order.
func mediansByTemperature(points []vle.PurePoint) (medians []vle.PurePoint) {
	points = slices.SortedFunc(slices.Values(points), func(a, b vle.PurePoint) int { return cmp.Or(cmp.Compare(a.TK, b.TK), cmp.Compare(a.PkPa, b.PkPa)) })
	for start := 0; start < len(points); {
		end := start + 1
		for end < len(points) && points[end].TK == points[start].TK {
			end++
		}
		lower, upper := points[(start+end-1)/2], points[(start+end)/2]
		if math.Log(upper.PkPa/lower.PkPa) < strayLnP {
			lower.PkPa = math.Sqrt(lower.PkPa * upper.PkPa)
			medians = append(medians, lower)
		}
		start = end
	}
	return medians
}

// seriesThrough fits at most so many terms to points that are in order of T.
func seriesThrough(points []vle.PurePoint, mostTerms int) *thermo.VaporPressure {
	first, last := points[0], points[len(points)-1]
	terms, slope := min(mostTerms, len(points)), 0.0
	switch span := last.TK - first.TK; {
	case span < slopeSpanK:
		terms, slope = 1, troutonSlope(first)
	case span < curveSpanK:
		terms = min(terms, 2)
	}
	// Taken from the first point, the terms are not so nearly collinear.
	var basis, lnP []float64
	for _, p := range points {
		u := first.TK/p.TK - 1
		basis, lnP = append(basis, []float64{1, u, math.Log1p(u) - u}[:terms]...), append(lnP, math.Log(1000*p.PkPa)-slope/p.TK)
	}
	c := make([]float64, 3)
	solution, _ := lsq.Linear(basis, lnP) // the temperatures differ, and are as many as the terms
	copy(c, solution)
	return &thermo.VaporPressure{
		Form: thermo.DIPPR101, TMinK: first.TK, TMaxK: last.TK,
		Coefficients: []float64{c[0] - c[1] + c[2]*(1+math.Log(first.TK)), slope + (c[1]-c[2])*first.TK, -c[2], 0, 2},
	}
}
