package outputs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"congener/internal/vle"
)

// view is a table laid out for people, as the workbook and the page show it.
type view struct {
	title, note string
	headings    []heading
	grid
	// folded, if it is set, says which rows a reader sees only on request.
	folded func(row int) bool
}

// as gives a column for people its number of decimals. Without it, a number shows four significant digits.
func (c column[R]) as(decimals int) column[R] {
	c.decimals = new(decimals)
	return c
}

// words is a column of a view, which needs no documentation.
func words[R any, S ~string](label string, get func(R) S) column[R] { return text(label, "", get) }

func amount[R any](label string, get func(R) vle.Opt) column[R] { return number(label, "", get) }

func newView[R any](title, note string, rows []R, groups ...[]column[R]) *view {
	t := declare(title, note, func(*vle.Results) []R { return rows }, groups...)
	return (&view{title: title, note: note, headings: t.headings, grid: t.fill(nil)}).withoutEmptyColumns()
}

// label is a result table's column as a view shows it.
type label struct{ column, text string }

// columnsOf takes columns of a result table for a view of the same rows.
func columnsOf[R any](declared []column[R], labels ...label) []column[R] {
	var chosen []column[R]
	for _, l := range labels {
		c := declared[slices.IndexFunc(declared, func(c column[R]) bool { return c.name == l.column })]
		c.name = l.text
		chosen = append(chosen, c)
	}
	return chosen
}

func (v *view) withoutEmptyColumns() *view {
	var kept []int
	var headings []heading
	for c, h := range v.headings {
		for row := range max(v.rows, 1) {
			if v.rows == 0 || !v.at(row, c).null() {
				kept, headings = append(kept, c), append(headings, h)
				break
			}
		}
	}
	at := v.at
	v.headings, v.at = headings, func(row, column int) value { return at(row, kept[column]) }
	return v
}

// tone is whether a cell's words are good or bad news. Color only repeats it.
type tone uint8

const (
	neutral tone = iota
	good
	bad
	faint
)

// toned colors a column by what each row says.
func (c column[R]) toned(toneOf func(R) tone) column[R] {
	get := c.get
	c.get = func(r R) value {
		v := get(r)
		v.tone = toneOf(r)
		return v
	}
	return c
}

// toneIf returns a tone if the condition holds, and else none.
func toneIf(condition bool, t tone) tone {
	if condition {
		return t
	}
	return neutral
}

// decimalsFor returns how many decimals show a number; −1 means scientific notation.
func (h *heading) decimalsFor(v float64) int {
	magnitude := math.Abs(v)
	switch {
	case h.decimals != nil:
		return *h.decimals
	case h.kind == integerKind || magnitude == 0:
		return 0
	case magnitude < 1e-3 || magnitude >= 1e7:
		return -1
	}
	return max(0, 3-int(math.Floor(math.Log10(magnitude))))
}

// beyondMark follows a value from outside the measured range.
const beyondMark = "†"

// markedIf puts that mark on the rows that meet a condition.
func (c column[R]) markedIf(beyond func(R) bool) column[R] {
	get := c.get
	c.get = func(r R) value {
		v := get(r)
		v.beyond = beyond(r)
		return v
	}
	return c
}

// show writes a cell as text.
func (h *heading) show(v value) string {
	switch {
	case v.beyond && !v.null():
		v.beyond = false
		return h.show(v) + beyondMark
	case !v.number.OK:
		return v.text
	case h.kind == flagKind:
		return yesNo(v.number.V != 0)
	case h.decimalsFor(v.number.V) < 0:
		return fmt.Sprintf("%.3e", v.number.V)
	}
	return strconv.FormatFloat(v.number.V, 'f', h.decimalsFor(v.number.V), 64)
}

func setsByID(r *vle.Results) map[string]*vle.Dataset {
	byID := map[string]*vle.Dataset{}
	for _, set := range r.Datasets {
		byID[set.ID] = set
	}
	return byID
}

func where[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func mixtureName(components []vle.Component) string {
	return cmp.Or(vle.Names(components), "not named")
}
