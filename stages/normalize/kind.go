package normalize

import (
	"slices"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// recognizeKind finds a batch's kind, and puts its components in the order that the kind needs.
func (b *builder) recognizeKind(batch *batch) {
	// A kind is recognized by mole fractions, so these are derived first as for a concentrated mixture.
	batch.deriveValues()
	kind, match := kinds.Recognize(kinds.Table{Compounds: batch.compounds, Points: batch.points}, b.method)
	if kind.Trace && b.dropAbsentSolute(batch, match.Order) {
		b.recognizeKind(batch)
		return
	}
	batch.kind = kind
	b.Problems = append(b.Problems, match.Problems...)
	if !slices.IsSorted(match.Order) {
		b.renumber(batch, match.Order)
	}

	// Rows that were read as ordinary boiling can turn out to be something else, such as a list of azeotropes.
	if kind.Phenomena != nil {
		for i := range batch.points {
			if stated := &batch.points[i].Stated; stated.Phenomenon == vle.Boiling {
				stated.Phenomenon = kind.Phenomena[0]
			}
		}
	}

	// The derived values depend on which component is the first, and on whether it is a trace.
	if kind.Trace || match.Order != nil {
		batch.deriveValues()
	}
}

// dropAbsentSolute makes a binary of a ternary batch whose supposed solute, the first in order, is in none of its rows.
// Tables that hold binaries beside ternaries write such a fraction as 0. It reports whether the solute was dropped.
func (b *builder) dropAbsentSolute(batch *batch, order []int) bool {
	solute := order[0]
	lacksSolute := func(p vle.Point) bool {
		// A volatility is that of the solute at infinite dilution, where its fraction is rightly 0.
		hasVolatility := p.Stated.K1.OK || p.Stated.Alpha12.OK
		return p.Stated.X[solute].V == 0 && p.Stated.Y[solute].V == 0 && !hasVolatility
	}
	statesZero := func(p vle.Point) bool { return p.Stated.X[solute].OK }
	if !lists.All(batch.points, lacksSolute) || !slices.ContainsFunc(batch.points, statesZero) {
		return false
	}

	absent := batch.components[solute].Name
	kept := slices.Sorted(slices.Values(order[1:]))
	batch.components = reorder(batch.components, kept)
	batch.compounds = reorder(batch.compounds, kept)
	for i := range batch.points {
		stated := &batch.points[i].Stated
		stated.X = vle.Fractions{stated.X[kept[0]], stated.X[kept[1]]}
		stated.Y = vle.Fractions{stated.Y[kept[0]], stated.Y[kept[1]]}
	}
	b.report(batch.first.Origin, vle.Info, "%s is 0 in every row, so the table is read as the binary %s", absent, vle.Names(batch.components))
	return true
}

// renumber makes component order[i] of a batch its component i.
func (b *builder) renumber(batch *batch, order []int) {
	batch.components = reorder(batch.components, order)
	batch.compounds = reorder(batch.compounds, order)
	firstHasMoved := order[0] != 0
	for i := range batch.points {
		stated := &batch.points[i].Stated
		copy(stated.X[:], reorder(stated.X[:], order))
		copy(stated.Y[:], reorder(stated.Y[:], order))

		// A stated volatility refers to the table's own numbering, and cannot be carried over to another.
		k1IsOfAnother := stated.K1.OK && firstHasMoved
		if stated.Alpha12.OK || k1IsOfAnother {
			batch.addFault("K1 and alpha12 need the solute first and the light solvent second: " + vle.Names(batch.components))
		}
		stated.Alpha12 = vle.Measure{}
	}
	b.report(batch.first.Origin, vle.Info, "the components are renumbered as %s", vle.Names(batch.components))
}

// reorder returns a new slice whose item i is items[order[i]].
func reorder[T any](items []T, order []int) []T {
	reordered := make([]T, len(order))
	for i, from := range order {
		reordered[i] = items[from]
	}
	return reordered
}

// part is the points of a series that are of one kind.
type part struct {
	kind *kinds.Kind
	series
}

// divideByKind splits off from a series the rows that another kind claims, such as dew points among bubble points.
func divideByKind(kind *kinds.Kind, whole series) []part {
	var parts []part
	rest := whole
	for _, taker := range kind.RowTakers() {
		count := 0
		for i := range rest.points {
			if taker.Takes(&rest.points[i]) {
				count++
			}
		}
		// One or two such rows among others have more likely lost a cell, and stay to be marked as incomplete.
		if count == 0 || count < min(fewestInSeries, len(rest.points)) {
			continue
		}

		var taken, left []vle.Point
		for i := range rest.points {
			if p := &rest.points[i]; taker.Takes(p) {
				taken = append(taken, *p)
			} else {
				left = append(left, *p)
			}
		}
		parts = append(parts, part{kind: taker, series: series{condition: whole.condition, held: whole.held, points: taken}})
		rest.points = left
	}
	if rest.points != nil {
		parts = append(parts, part{kind: kind, series: rest})
	}
	return parts
}
