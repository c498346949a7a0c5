package pipeline

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// fillEveryField gives each pointer under v a target, and each slice two items. It returns the path of every Origin
// that it reaches. It ends the test at a field that could hide an Origin from it.
func fillEveryField(t *testing.T, v reflect.Value, path string) map[*vle.Origin]string {
	t.Helper()
	found := map[*vle.Origin]string{}
	if !canHoldOrigin(v.Type(), map[reflect.Type]bool{}) {
		return found
	}
	if !v.CanSet() {
		t.Fatalf("%s is unexported, and holds an Origin", path)
	}
	if origin, isOrigin := reflect.TypeAssert[*vle.Origin](v.Addr()); isOrigin {
		return map[*vle.Origin]string{origin: path}
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return fillEveryField(t, v.Elem(), path)
	case reflect.Slice, reflect.Array:
		if v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		}
		for i := range v.Len() {
			maps.Copy(found, fillEveryField(t, v.Index(i), fmt.Sprintf("%s[%d]", path, i)))
		}
	case reflect.Struct:
		for i := range v.NumField() {
			maps.Copy(found, fillEveryField(t, v.Field(i), path+"."+v.Type().Field(i).Name))
		}
	default:
		t.Fatalf("%s is a %s that can hold an Origin", path, v.Kind())
	}
	return found
}

// canHoldOrigin reports whether an Origin can be reached from a value of a type. Functions do not count: the cache stores none.
func canHoldOrigin(typ reflect.Type, seen map[reflect.Type]bool) bool {
	if typ == reflect.TypeFor[vle.Origin]() {
		return true
	}
	if seen[typ] {
		return false
	}
	seen[typ] = true
	var parts []reflect.Type
	switch typ.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array:
		parts = append(parts, typ.Elem())
	case reflect.Map:
		parts = append(parts, typ.Key(), typ.Elem())
	case reflect.Struct:
		for field := range typ.Fields() {
			parts = append(parts, field.Type)
		}
	case reflect.Interface:
		if typ != reflect.TypeFor[vle.Equation]() {
			return true // nothing is known of what it holds
		}
		parts = lists.Map([]any{vle.Activity{}, vle.HenryLaw{}, vle.Saturation{}, vle.EquationOfState{}}, reflect.TypeOf)
	}
	return slices.ContainsFunc(parts, func(part reflect.Type) bool { return canHoldOrigin(part, seen) })
}

func TestPlacesFindsEveryOrigin(t *testing.T) {
	var results vle.Results
	want := fillEveryField(t, reflect.ValueOf(&results).Elem(), "Results")
	for _, place := range places(&results) {
		if _, reachable := want[place]; !reachable {
			t.Error("a place is listed twice, or is a copy")
		}
		delete(want, place)
	}
	for _, path := range want {
		// Questions are asked after all jobs, and Add would drop a job's, so that none is ever cached.
		if !strings.HasPrefix(path, "Results.Questions[") {
			t.Errorf("places misses %s", path)
		}
	}
	if len(want) == 0 {
		t.Error("the walk has not even found the sets of the questions")
	}
}

func rowsAt(numbers ...int) []vle.Origin {
	return lists.Map(numbers, vle.Origin{File: "a.csv"}.At)
}

func TestRowsOfListsSetsGuestsAndKnownBinaries(t *testing.T) {
	sets := func(first, second int) []*vle.Dataset {
		at := rowsAt(first, second)
		return []*vle.Dataset{{Origin: at[0], Points: []vle.Point{{Origin: at[0]}, {Origin: at[1]}}}}
	}
	known := vle.Known{Binaries: []vle.Binary{{Pool: &vle.Pool{Sets: sets(6, 7)}}}}
	got := rowsOf([]*vle.Pool{{Sets: sets(2, 3), Guests: sets(4, 5), Known: known}, {Sets: sets(8, 9)}})
	expect.Equal(t, "rows", got, rowsAt(2, 2, 3, 4, 4, 5, 6, 6, 7, 8, 8, 9))
}

func TestRenumber(t *testing.T) {
	before := rowsAt(2, 3, 5)
	naming := func(rows ...int) []settings.Decision { return []settings.Decision{{Rows: rows}} }
	failure := vle.Failf(vle.NoSolution, "%v: impossible", before[1])
	for name, c := range map[string]struct {
		after     []vle.Origin
		decisions []settings.Decision
		spoil     func(*vle.Results)
		refused   bool
	}{
		"a row is inserted":                 {after: rowsAt(2, 4, 6)},
		"two rows change places":            {after: rowsAt(3, 2, 5), refused: true},
		"a decision names a row that stays": {after: rowsAt(2, 4, 6), decisions: naming(2, 99)},
		"a decision names the old number":   {after: rowsAt(2, 4, 6), decisions: naming(3), refused: true},
		"a decision names the new number":   {after: rowsAt(2, 4, 6), decisions: naming(6), refused: true},
		"a duplicate that stays":            {after: before, spoil: func(r *vle.Results) { r.Datasets[0].Points[1].Rule = vle.RuleDuplicate }},
		"a duplicate": {
			after: rowsAt(2, 4, 6), refused: true,
			spoil: func(r *vle.Results) { r.Datasets[0].Points[1].Rule = vle.RuleDuplicate },
		},
		"a set's reason quotes a row": {
			after: rowsAt(2, 4, 6), refused: true,
			spoil: func(r *vle.Results) { r.Datasets[0].ReasonQuotesRow = true },
		},
		"a failure that quotes no row": {
			after: rowsAt(2, 4, 6),
			spoil: func(r *vle.Results) { r.Fits[0].Failure = vle.Failf(vle.TooFewPoints, "only %d points", 2) },
		},
		"a failure quotes a row": {
			after: rowsAt(2, 4, 6), refused: true,
			spoil: func(r *vle.Results) { r.Fits[0].Failure = failure },
		},
		"a problem quotes a row": {
			after: rowsAt(2, 4, 6), refused: true,
			spoil: func(r *vle.Results) { r.Problems[0] = r.Problems[0].Problem(vle.Info, "no fit: %s", failure) },
		},
		"a verdict quotes a row": {
			after: rowsAt(2, 4, 6), refused: true,
			spoil: func(r *vle.Results) { r.Verdicts[0].QuotesRow = true },
		},
	} {
		results := &vle.Results{
			Datasets: []*vle.Dataset{{Origin: before[0], Points: lists.Map(before, func(o vle.Origin) vle.Point { return vle.Point{Origin: o} })}},
			Fits:     []*vle.Fit{{}},
			Verdicts: []vle.Verdict{{Detail: "the source a.csv has 3 points"}},
			Problems: []vle.Problem{{Origin: vle.Origin{File: "pipeline.yaml", Row: 3}}},
		}
		if c.spoil != nil {
			c.spoil(results)
		}
		expect.Equal(t, name+": refused", !renumber(results, before, c.after, c.decisions), c.refused)
		want := c.after
		if c.refused {
			want = before
		}
		expect.Equal(t, name+": rows", lists.Map(results.Datasets[0].Points, func(p vle.Point) vle.Origin { return p.Origin }), want)
		expect.Equal(t, name+": a row of another file", results.Problems[0].Row, 3)
	}
}

// Each study is run, edited so that only the numbers of its rows change, and run again with the cache.
func TestAfterRowsMoveACachedRunEqualsAFreshOne(t *testing.T) {
	t.Parallel()
	acetone := func(source string, a12, a21, tK float64, n int) string {
		return fixture.Lines(source, "acetone", "water", fixture.Exact(fixture.Binary(thermo.NRTL, "acetone", "water", a12, a21), tK, n))
	}
	good := acetone("synthetic a", 630, 1200, 323.15, 10)
	agreeing := acetone("synthetic b", 630, 1200, 323.15, 10)
	firstRow, _, _ := strings.Cut(good, "\n")
	moveDown := func(table string) string { return "# A note moves every row down.\n" + table }
	reverse := func(table string) string {
		lines := slices.Collect(strings.Lines(table))
		slices.Reverse(lines[1:])
		return strings.Join(lines, "")
	}
	for name, c := range map[string]struct {
		table, configuration string
		edit                 func(table string) string
		incomplete           bool
		// The table quotedIn must hold quote after the edit. Without one, the system must come from the cache.
		quotedIn, quote string
	}{
		"no message quotes a row": {table: fixture.Header + good + agreeing, edit: moveDown},
		"a duplicate point": {
			table: fixture.Header + good + firstRow + "\n", edit: moveDown,
			quotedIn: "points", quote: "same source and values as a.csv, row 3",
		},
		"two sets that contradict each other": {
			table: fixture.Header + good + acetone("synthetic b", 100, 100, 323.15, 9), edit: moveDown,
			quotedIn: "datasets", quote: "it contradicts the set at a.csv, row 13",
		},
		"a failed fit": {
			table: fixture.Header + "synthetic,methanol,water,333.15,40,1.5,0.4\n" + good, edit: moveDown, incomplete: true,
			quotedIn: "fits", quote: "as at a.csv, row 3",
		},
		"a failed fit of one set that is only a warning": {
			table:         tieLinesOf("hexane", cubic.Pair{K12: 0.11}, 320) + "synthetic b,CO2,hexane,350,3000,1.5,0.9\n",
			configuration: "per_dataset: true", edit: moveDown,
			quotedIn: "problems", quote: "as at a.csv, row 11",
		},
		"reordered rows": {table: fixture.Header + good + firstRow + "\n", edit: reverse, quotedIn: "points",
			quote: "same source and values as a.csv, row 2"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := write(t, "a.csv", c.table, "pipeline.yaml", "inputs: [a.csv]\n"+c.configuration)
			o := Options{Paths: []string{dir}, Out: filepath.Join(t.TempDir(), "results")}
			run(t, o, c.incomplete)
			testkit.Check(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte(c.edit(c.table)), 0o600))
			again := run(t, o, c.incomplete)
			fresh := run(t, Options{Paths: o.Paths, NoCache: true}, c.incomplete)
			again.sameAs(fresh)
			if c.quote == "" {
				again.did(0, 1)
			} else if !strings.Contains(fresh.text(c.quotedIn), c.quote) {
				t.Errorf("%s lacks %q:\n%s", c.quotedIn, c.quote, fresh.text(c.quotedIn))
			}
		})
	}
}
