package objective

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/vle"
)

// joinedPoint is a point of the data that can join a binary's vapor-liquid equilibria: an enthalpy, a γ at infinite
// dilution, two liquids or an azeotrope. Its Values are in the mixture's order of components.
type joinedPoint struct {
	sample vle.Sample
	vle.Values
}

// joinedPoints returns the accepted points of the sets, ordered by their values.
func joinedPoints(liquid *fit.Liquid, sets []*vle.Dataset) []joinedPoint {
	components := vle.ComponentsOf(liquid.Compounds)
	var points []joinedPoint
	for _, s := range vle.AcceptedPoints(sets...) {
		points = append(points, joinedPoint{sample: s, Values: s.Set.InOrder(s.Point, components)})
	}
	return points
}

// joinedMixtures is joinedPoints without the pure components, which say nothing of the parameters.
func joinedMixtures(liquid *fit.Liquid, sets []*vle.Dataset) []joinedPoint {
	return slices.DeleteFunc(joinedPoints(liquid, sets), func(pt joinedPoint) bool { return pt.isPure() })
}

func (pt *joinedPoint) isPure() bool {
	lacksComponent := pt.X[0].V <= 0 || pt.X[1].V <= 0
	return pt.X[0].OK && lacksComponent
}

// fitPoint returns the point as a block lists it, with that many residuals and no pressure.
func (pt *joinedPoint) fitPoint(rows int) fit.Point {
	return fit.Point{Rows: rows, Source: pt.sample.Set.Source, TK: pt.TK.V, X: pt.X[0].V, Setting: pt.X.Numbers()}
}
