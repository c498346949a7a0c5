package outputs

import "congener/internal/vle"

// dataType is the type of a column's values.
type dataType uint8

const (
	textType dataType = iota
	numberType
	integerType
	booleanType
)

// String returns the type's name in docs/results.md.
func (t dataType) String() string { return [...]string{"text", "number", "integer", "boolean"}[t] }

// cell is one value of a table or a view. It holds a text, or a number, or neither. A boolean is the number 0 or 1.
// In a view, a column of numbers may have cells of text, such as "fixed".
type cell struct {
	text   string
	number vle.Opt

	// The remaining fields serve views only.

	// extrapolated marks a value from outside the measured range.
	extrapolated bool
	tone         tone
	// hint is what the page shows when the pointer rests on the cell.
	hint string
}

func (c cell) null() bool { return c.text == "" && !c.number.OK }

// isTrue reads a cell of a boolean column.
func (c cell) isTrue() bool { return c.number.V != 0 }

// heading is what a column is, apart from its values.
type heading struct {
	name string
	// doc is the column's meaning in docs/results.md. Only the result tables have one.
	doc      string
	dataType dataType
	// decimals, if it is set, is how many decimals a view shows.
	decimals *int
	// listsNumbers marks a column of text that is made of numbers, so that its hyphens are minus signs.
	listsNumbers bool
}

// column reads one column from rows of type R.
type column[R any] struct {
	heading
	get func(R) cell
}

// text, number, integer, position and boolean declare the columns of the result tables, each with its documentation.

func text[R any, S ~string](name, doc string, get func(R) S) column[R] {
	return column[R]{
		heading: heading{name: name, doc: doc, dataType: textType},
		get:     func(row R) cell { return cell{text: string(get(row))} },
	}
}

func number[R any](name, doc string, get func(R) vle.Opt) column[R] {
	return column[R]{
		heading: heading{name: name, doc: doc, dataType: numberType},
		get: func(row R) cell {
			v := get(row)
			// The cache turns −0 into 0. So must a table, to be the same with the cache and without.
			if v.V == 0 {
				v.V = 0
			}
			return cell{number: v}
		},
	}
}

func integer[R any](name, doc string, get func(R) int) column[R] {
	return column[R]{
		heading: heading{name: name, doc: doc, dataType: integerType},
		get:     func(row R) cell { return cell{number: vle.Some(float64(get(row)))} },
	}
}

// position is an integer that counts from 1, such as a row of a file, so that 0 is null.
func position[R any](name, doc string, get func(R) int) column[R] {
	return column[R]{
		heading: heading{name: name, doc: doc, dataType: integerType},
		get: func(row R) cell {
			n := get(row)
			return cell{number: vle.Opt{V: float64(n), OK: n > 0}}
		},
	}
}

func boolean[R any](name, doc string, get func(R) bool) column[R] {
	return column[R]{
		heading: heading{name: name, doc: doc, dataType: booleanType},
		get: func(row R) cell {
			if get(row) {
				return cell{number: vle.Some(1)}
			}
			return cell{number: vle.Some(0)}
		},
	}
}

// The functions named ...Column declare columns with no documentation: those of views, predictions and simulator files.

func textColumn[R any, S ~string](name string, get func(R) S) column[R] { return text(name, "", get) }

func numberColumn[R any](name string, get func(R) vle.Opt) column[R] { return number(name, "", get) }

// floatColumn is a numberColumn whose value is missing only where it is not finite.
func floatColumn[R any](name string, get func(R) float64) column[R] {
	return numberColumn(name, func(row R) vle.Opt { return vle.Some(get(row)) })
}

func integerColumn[R any](name string, get func(R) int) column[R] { return integer(name, "", get) }

func booleanColumn[R any](name string, get func(R) bool) column[R] { return boolean(name, "", get) }

// cellColumn is a column whose cells the caller makes, for those that need more than a plain value.
func cellColumn[R any](name string, t dataType, get func(R) cell) column[R] {
	return column[R]{heading: heading{name: name, dataType: t}, get: get}
}

// onlyIf returns the column with null in the rows that do not meet the condition.
func (c column[R]) onlyIf(condition func(R) bool) column[R] {
	get := c.get
	c.get = func(row R) cell {
		if !condition(row) {
			return cell{}
		}
		return get(row)
	}
	return c
}
