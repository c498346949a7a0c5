package outputs

import (
	"iter"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// table is the one declaration of a result table, from which every format and the reference page are made.
type table struct {
	name, doc string
	headings  []heading
	fill      func(*vle.Results) grid
	// divide, if it is set, cuts the results into pieces for a long table, to bound its memory.
	divide func(*vle.Results) iter.Seq[*vle.Results]
}

// grid is a table's cells, computed when they are asked for.
type grid struct {
	rows int
	at   func(row, column int) cell
}

// tables lists the result tables, in the order of docs/results.md.
func tables() []*table {
	return []*table{
		datasetsTable(),
		pointsTable(),
		comparisonsTable().divided(byComparisons),
		consistencyTable(),
		areasTable(),
		fitsTable(),
		parametersTable(),
		correlationsTable(),
		minimaTable(),
		statisticsTable(),
		residualsTable().divided(byFits),
		curvesTable().divided(byFits),
		classificationTable(),
		deviationsTable(),
		groupsTable(),
		compoundsTable(),
		problemsTable(),
	}
}

// declare returns a table whose rows, of type R, are taken from the results. The groups of columns stand side by side.
func declare[R any](name, doc string, rowsOf func(*vle.Results) []R, groups ...[]column[R]) *table {
	columns := slices.Concat(groups...)
	return &table{
		name:     name,
		doc:      doc,
		headings: headingsOf(columns),
		fill:     func(results *vle.Results) grid { return newGrid(rowsOf(results), columns) },
	}
}

func headingsOf[R any](columns []column[R]) []heading {
	return lists.Map(columns, func(c column[R]) heading { return c.heading })
}

func newGrid[R any](rows []R, columns []column[R]) grid {
	return grid{rows: len(rows), at: func(row, column int) cell { return columns[column].get(rows[row]) }}
}
