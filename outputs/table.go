package outputs

import (
	"iter"

	"congener/internal/vle"
)

// kind is the type of a column.
type kind uint8

const (
	textKind kind = iota
	numberKind
	integerKind
	flagKind
)

func (k kind) String() string { return [...]string{"text", "number", "integer", "boolean"}[k] }

// value is one cell. A flag is the number 0 or 1; empty text is null.
type value struct {
	text   string
	number vle.Opt
	// beyond marks, in a view, a number from outside the measured range.
	beyond bool
	tone   tone
	// hint is what the page shows when the pointer rests on the cell.
	hint string
}

func (v value) null() bool { return v.text == "" && !v.number.OK }

// heading is what a column is, apart from its values.
type heading struct {
	name, doc string
	kind      kind
	// decimals says how a view shows the column.
	decimals *int
}

// column reads one column from rows of type R.
type column[R any] struct {
	heading
	get func(R) value
}

func text[R any, S ~string](name, doc string, get func(R) S) column[R] {
	return column[R]{heading{name: name, doc: doc, kind: textKind}, func(r R) value { return value{text: string(get(r))} }}
}

func number[R any](name, doc string, get func(R) vle.Opt) column[R] {
	return column[R]{heading{name: name, doc: doc, kind: numberKind}, func(r R) value {
		v := get(r)
		if v.V == 0 {
			v.V = 0 // not −0, which the cache does not keep
		}
		return value{number: v}
	}}
}

func integer[R any](name, doc string, get func(R) int) column[R] {
	return column[R]{heading{name: name, doc: doc, kind: integerKind}, func(r R) value { return value{number: vle.Some(float64(get(r)))} }}
}

// position is an integer that counts from 1, so that 0 is null.
func position[R any](name, doc string, get func(R) int) column[R] {
	return column[R]{heading{name: name, doc: doc, kind: integerKind}, func(r R) value { return value{number: vle.Opt{V: float64(get(r)), OK: get(r) > 0}} }}
}

func flag[R any](name, doc string, get func(R) bool) column[R] {
	return column[R]{heading{name: name, doc: doc, kind: flagKind}, func(r R) value {
		if get(r) {
			return value{number: vle.Some(1)}
		}
		return value{number: vle.Some(0)}
	}}
}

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
	at   func(row, column int) value
}

func declare[R any](name, doc string, rows func(*vle.Results) []R, groups ...[]column[R]) *table {
	t := &table{name: name, doc: doc}
	var columns []column[R]
	for _, group := range groups {
		for _, c := range group {
			columns, t.headings = append(columns, c), append(t.headings, c.heading)
		}
	}
	t.fill = func(results *vle.Results) grid {
		all := rows(results)
		return grid{rows: len(all), at: func(row, column int) value { return columns[column].get(all[row]) }}
	}
	return t
}

// tables lists the result tables.
func tables() []*table {
	return []*table{
		datasetsTable(), pointsTable(), comparisonsTable().divided(byComparisons), consistencyTable(), areasTable(), fitsTable(), parametersTable(), correlationsTable(), minimaTable(), statisticsTable(),
		residualsTable().divided(byFits), curvesTable().divided(byFits), classificationTable(), deviationsTable(), groupsTable(), compoundsTable(), problemsTable(),
	}
}
