// Package moved lets a cached result outlive a change in the numbers of its rows, as when a row is inserted above them.
package moved

import (
	"cmp"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
)

// Rows is the places of some points, in the order in which a piece of work holds them.
type Rows []vle.Origin

// Of lists the places of all that the pools hold.
func Of(pools []*vle.Pool) (rows Rows) {
	for _, pool := range pools {
		for _, set := range slices.Concat(pool.Sets, pool.Guests) {
			rows = append(rows, set.Origin)
			for i := range set.Points {
				rows = append(rows, set.Points[i].Origin)
			}
		}
		for _, binary := range pool.Known.Binaries {
			rows = append(rows, Of([]*vle.Pool{binary.Pool})...)
		}
	}
	return rows
}

// Causes returns all that a result can owe to the rows' numbers: their order, and those that a curator's decision names.
func (rows Rows) Causes(decisions []settings.Decision) []int {
	named := map[int]bool{}
	for _, d := range decisions {
		for _, row := range d.Rows {
			named[row] = true
		}
	}
	// A curator's own words must not be taken for a place, and moved.
	citesRows := slices.ContainsFunc(decisions, func(d settings.Decision) bool { return strings.Contains(d.Reason, rowWord) })
	sorted := slices.Compact(slices.SortedFunc(slices.Values(rows), vle.Origin.Compare))
	causes := make([]int, len(rows))
	for i, origin := range rows {
		causes[i], _ = slices.BinarySearchFunc(sorted, origin, vle.Origin.Compare)
		if named[origin.Row] || citesRows {
			causes[i] = -origin.Row
		}
	}
	return causes
}

const rowWord = ", row "

// Apply changes, throughout some results, each place of one list to that of the other: in records and in messages.
func Apply(results *vle.Results, from, to Rows) {
	if slices.Equal(from, to) {
		return
	}
	m := mover{rows: map[vle.Origin]int{}, written: map[string]string{}}
	sheets := map[string]bool{}
	for i, origin := range from {
		m.rows[origin], m.written[origin.String()] = to[i].Row, to[i].String()
		sheets[regexp.QuoteMeta(origin.At(0).String())] = true
	}
	m.place = regexp.MustCompile(`(?:` + strings.Join(slices.Sorted(maps.Keys(sheets)), "|") + `)` + rowWord + `\d+`)
	m.walk(reflect.ValueOf(results))
}

type mover struct {
	rows    map[vle.Origin]int
	written map[string]string
	place   *regexp.Regexp
}

// walk goes by reflection, so that a record which is added later cannot keep an old row.
func (m *mover) walk(v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.String && strings.Contains(v.String(), rowWord):
		v.SetString(m.place.ReplaceAllStringFunc(v.String(), func(place string) string { return cmp.Or(m.written[place], place) }))
	case kind == reflect.Pointer && !v.IsNil():
		m.walk(v.Elem())
	case kind == reflect.Slice || kind == reflect.Array:
		for i := range v.Len() {
			m.walk(v.Index(i))
		}
	case kind == reflect.Struct:
		m.walkStruct(v)
	}
}

func (m *mover) walkStruct(v reflect.Value) {
	switch record := v.Addr().Interface().(type) {
	case *vle.Origin:
		record.Row = cmp.Or(m.rows[*record], record.Row)
	case *vle.Values, *vle.CurvePoint, *vle.Measure, *vle.Opt: // many, and only numbers
	default:
		for i := range v.NumField() { //nolint:modernize // Fields describes each field, which is slow
			if v.Field(i).CanSet() {
				m.walk(v.Field(i))
			}
		}
	}
}
