package outputs

import (
	"iter"

	"congener/internal/vle"
)

func (t *table) divided(divide func(*vle.Results) iter.Seq[*vle.Results]) *table {
	t.divide = divide
	return t
}

// pieces returns the table's cells, in at least one piece.
func (t *table) pieces(results *vle.Results) iter.Seq[grid] {
	return func(yield func(grid) bool) {
		if t.divide == nil {
			yield(t.fill(results))
			return
		}
		for piece := range t.divide(results) {
			if !yield(t.fill(piece)) {
				return
			}
		}
	}
}

func byFits(results *vle.Results) iter.Seq[*vle.Results] {
	const pointsInPiece = 4000
	return func(yield func(*vle.Results) bool) {
		first, points := 0, 0
		for i, f := range results.Fits {
			if points >= pointsInPiece {
				if !yield(&vle.Results{Fits: results.Fits[first:i]}) {
					return
				}
				first, points = i, 0
			}
			points += f.NPoints
		}
		yield(&vle.Results{Fits: results.Fits[first:]})
	}
}

// byComparisons fills one row group after another, in the same memory.
func byComparisons(results *vle.Results) iter.Seq[*vle.Results] {
	return func(yield func(*vle.Results) bool) {
		var piece []vle.Comparison
		for comparisons := range results.AllComparisons {
			for i := range comparisons {
				if len(piece) == rowGroupSize {
					if !yield(&vle.Results{Comparisons: piece}) {
						return
					}
					piece = piece[:0]
				}
				piece = append(piece, comparisons[i])
			}
		}
		yield(&vle.Results{Comparisons: piece})
	}
}
