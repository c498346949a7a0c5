package objective

import (
	"congener/internal/fit"
	"congener/internal/vle"
)

// joinedPoint is a point of a binary that is no vapor-liquid equilibrium, in the mixture's order of components.
type joinedPoint struct {
	sample vle.Sample
	vle.Values
}

func joinedPoints(liquid *fit.Liquid, sets []*vle.Dataset) []joinedPoint {
	components := vle.ComponentsOf(liquid.Compounds)
	var points []joinedPoint
	for _, s := range vle.AcceptedPoints(sets...) {
		points = append(points, joinedPoint{s, s.Set.InOrder(s.Point, components)})
	}
	return points
}

// place returns the point as a block lists it.
func (pt *joinedPoint) place(rows int) fit.Point {
	return fit.Point{Rows: rows, Source: pt.sample.Set.Source, TK: pt.TK.V, X: pt.X[0].V, Setting: pt.X.Numbers()}
}

func (pt *joinedPoint) isPure() bool { return pt.X[0].OK && (pt.X[0].V <= 0 || pt.X[1].V <= 0) }
