package outputs

import (
	"iter"

	"congener/internal/vle"
)

// pointsInPiece is how many fitted points make a piece of the residuals or the curves. A large run keeps those on the
// disk, so this trades the memory that a piece takes against the number of row groups in the Parquet file.
const pointsInPiece = 4000

// divided marks a table as long, so that it is filled piece by piece.
func (t *table) divided(divide func(*vle.Results) iter.Seq[*vle.Results]) *table {
	t.divide = divide
	return t
}

// pieces yields the table's cells, in at least one piece. A piece is valid only until the next is asked for.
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

// byFits yields the fits in runs, each of which ends with the fit that brings it to pointsInPiece.
func byFits(results *vle.Results) iter.Seq[*vle.Results] {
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

// byComparisons yields the comparisons one Parquet row group at a time, each in the memory of the one before.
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
