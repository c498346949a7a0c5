package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"congener/internal/changes"
	"congener/internal/testkit"
)

func (f folder) manifest() (m manifest) {
	testkit.Check(f.t, json.Unmarshal([]byte(f.file(manifestName)), &m))
	return m
}

// sameAs compares every file but the manifest.
func (f folder) sameAs(other folder) {
	f.t.Helper()
	names := ownFiles(f.dir)
	if !slices.Equal(names, ownFiles(other.dir)) {
		f.t.Fatal("the folders hold different files")
	}
	for _, name := range names {
		if name != manifestName && f.file(name) != other.file(name) {
			f.t.Errorf("%s differs", name)
		}
	}
}

func (f folder) did(computed, cached int) folder {
	f.t.Helper()
	if got := f.manifest().Work; got != (workCount{computed, cached}) {
		f.t.Errorf("got %+v, want %d computed and %d cached", got, computed, cached)
	}
	return f
}

func TestCacheShardsAndJobsChangeNoByte(t *testing.T) {
	examples := testkit.Root("configs", "examples")
	for name, o := range map[string]Options{
		"aroma": {Example: "aroma", Bootstrap: 20}, "binary": {Example: "binary"}, "nrtl0": {Example: "nrtl0"}, "co2": {Example: "co2"},
		"a solvent fitted in the run": {Paths: []string{filepath.Join(examples, "aroma", "data"), filepath.Join(examples, "binary", "data")}, Solvents: []string{"fitted"}},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && o.Example != "aroma" {
				t.Skip("long")
			}
			o.Formats, o.Jobs, o.NoCache = []string{"csv", "parquet", "html", "latex", "simulator"}, 1, true
			want := run(t, o, false)
			o.Jobs, o.NoCache, o.Cache = 3, false, t.TempDir()
			sharded := o
			for i := 1; i <= 3; i++ {
				sharded.Shard = fmt.Sprint(i, "/3")
				if shard := run(t, sharded, false); ownFiles(shard.dir) != nil {
					t.Error("a shard published results")
				}
			}
			assembled := run(t, o, false)
			assembled.sameAs(want)
			if o.Example != "co2" && o.Example != "nrtl0" {
				assembled.did(0, want.manifest().Work.Computed)
			}
			run(t, o, false).did(0, want.manifest().Work.Computed).sameAs(want)
		})
	}
}

func TestOnlyWhatChangedIsComputed(t *testing.T) {
	table := aromaData(t, "puentes2018_two_source_alcohols.csv")
	dir := write(t, "a.csv", table)
	o := Options{Paths: []string{dir}, Out: filepath.Join(t.TempDir(), "results"), Cache: t.TempDir()}
	fresh := func() folder {
		return run(t, Options{Paths: o.Paths, NoCache: true, Objectives: o.Objectives, Catalogs: o.Catalogs}, false)
	}
	results := run(t, o, false).did(3, 0)

	// A damaged entry and a damaged output are both made again.
	testkit.Check(t, os.Truncate(testkit.Must(filepath.Glob(filepath.Join(o.Cache, "*")))[0], 100))
	testkit.Check(t, os.Truncate(filepath.Join(results.dir, "csv", "fits.csv"), 100))
	run(t, o, false).did(1, 2).sameAs(fresh())

	testkit.Check(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte(strings.Replace(table, "101.3", "101.31", 1)), 0o600))
	run(t, o, false).did(1, 2).sameAs(fresh())

	o.Catalogs = []string{write(t, "compounds.csv", "cas,name\n", "vapor_pressure.csv", "cas,form,coefficients,preferred,source\n71-23-8,antoine_ln,22.72;3300;-75.4,1,synthetic\n")}
	run(t, o, false).did(1, 2).sameAs(fresh())

	o.Objectives = []string{"K"}
	run(t, o, false).did(3, 0).sameAs(fresh())
}

// interrupter ends a run as soon as its progress bar shows a fit.
type interrupter struct{ cancel context.CancelFunc }

func (i interrupter) Write(p []byte) (int, error) {
	if bytes.Contains(p, []byte("fit dilute")) {
		i.cancel()
	}
	return len(p), nil
}

func TestInterruptedRunResumes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := Options{Example: "aroma", Out: filepath.Join(t.TempDir(), "results"), Jobs: 1, Terminal: interrupter{cancel}}
	if err := Run(ctx, o, io.Discard); !errors.Is(err, context.Canceled) || ownFiles(o.Out) != nil {
		t.Fatalf("got %v", err)
	}
	o.Terminal = nil
	resumed := run(t, o, false)
	resumed.sameAs(run(t, Options{Example: "aroma", NoCache: true}, false))
	if resumed.manifest().Work.Cached == 0 {
		t.Error("nothing was resumed")
	}
}

func TestFitOutOfTimeFailsAndIsNotCached(t *testing.T) {
	o := Options{Example: "aroma", Cache: t.TempDir(), TimeLimit: time.Nanosecond}
	if late := run(t, o, true); !strings.Contains(late.text("problems"), "time limit of 1ns") || len(late.rows("fits", "recommended", "true")) > 0 {
		t.Errorf("got\n%s", late.text("problems"))
	}
	o.TimeLimit = 0
	run(t, o, false).did(9, 0)
}

func diff(t *testing.T, before, after folder, tolerancePercent float64) (kinds map[string][]changes.Change) {
	t.Helper()
	var out bytes.Buffer
	var document struct{ Changes []changes.Change }
	err := Diff(Comparison{before.dir, after.dir, tolerancePercent, "json"}, &out)
	if bad := json.Unmarshal(out.Bytes(), &document); bad != nil || errors.Is(err, ErrChanged) != (len(document.Changes) > 0) {
		t.Fatalf("got %v with %s", err, out.String())
	}
	kinds = map[string][]changes.Change{}
	for _, c := range document.Changes {
		kinds[c.Kind] = append(kinds[c.Kind], c)
	}
	return kinds
}

func TestDiffSeesPredictionsAndNotRows(t *testing.T) {
	study := func(scale, slip float64, reversed bool) folder {
		var rows []string
		for i, alpha := range []float64{2.9, 1.75, 1.2, 0.85, 0.7, 0.6, 0.55, 0.5, 0.47 * slip, 0.45} {
			rows = append(rows, fmt.Sprintf("synthetic,1-propanol,ethanol,water,101.3,%g,%g\n", 0.01+0.08*float64(i), alpha*scale))
		}
		if reversed {
			slices.Reverse(rows)
		}
		table := "source,component1,component2,component3,P/kPa,x2,alpha12\n" + strings.Join(rows, "")
		return run(t, Options{Paths: []string{write(t, "a.csv", table)}, Objectives: []string{"ln-alpha"}, Formats: []string{"xlsx"}}, false)
	}
	base := study(1, 1, false)
	if got := diff(t, base, study(1, 1, true), 0); len(got) > 0 {
		t.Errorf("reversed rows give %v", got)
	}
	shifted := study(1.05, 1, false)
	if low, high := diff(t, base, shifted, 4), diff(t, base, shifted, 7); len(low["prediction"]) != 1 || high["prediction"] != nil {
		t.Errorf("a shift of 5%% gives %v and %v", low["prediction"], high["prediction"])
	}
	if got := diff(t, base, study(1, 3, false), 1)["point"]; !slices.ContainsFunc(got, func(c changes.Change) bool {
		return c.New == "rejected" && strings.HasSuffix(c.Subject, "row 10")
	}) {
		t.Errorf("a slip gives %v", got)
	}
	if got := diff(t, base, study(3, 1, false), 1)["class"]; !slices.ContainsFunc(got, func(c changes.Change) bool { return c.Old == "II" && c.New == "I" }) {
		t.Errorf("three times the volatility gives %v", got)
	}
}

func TestDiffSeesOtherKindsOfFitMove(t *testing.T) {
	data := testkit.Root("configs", "examples", "binary", "data", "synthetic_isotherms.csv")
	study := func(more string) folder {
		return run(t, Options{Paths: []string{data, write(t, "more.csv", "source,component1,T/K,P/kPa\ns,water,300,3.5\ns,water,320,10.5\ns,water,340,27\ns,water,360,"+more+"\n")}}, false)
	}
	gas := func(usual string) folder {
		return run(t, Options{Paths: []string{write(t, "pipeline.yaml", "predictions: [{set: psrk, compounds: [ethanol], T_K: [290]}]\neos: {usual_co2: "+usual+"}")}}, false)
	}
	for name, sides := range map[string][2]folder{
		"water":          {study("62"), study("66")},
		"methanol":       {run(t, Options{Paths: []string{data}}, false), run(t, Options{Paths: []string{data}, NoCuration: true}, false)},
		"carbon dioxide": {gas("false"), gas("true")},
	} {
		if got := diff(t, sides[0], sides[1], 0.1)["prediction"]; len(got) == 0 || !strings.HasPrefix(got[0].Subject, name) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

// shownFormats are those whose bytes depend on the results alone.
var shownFormats = []string{"csv", "parquet", "html", "svg", "markdown", "simulator"}

func TestAnInsertedRowRefitsOneSystem(t *testing.T) {
	binaries := testkit.ReadText(t, testkit.Root("configs", "examples", "binary", "data", "synthetic_isotherms.csv"))
	for name, c := range map[string]struct{ table, decisions string }{
		"rejections that cite other rows": {table: aromaData(t, "puentes2018_two_source_alcohols.csv")},
		"binaries":                        {table: binaries},
		"a decision that names a row":     {aromaData(t, "deterre2012_terpenes.csv"), "{action: reject, file: a.csv, rows: [100], reason: a test}"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := write(t, "a.csv", c.table, "pipeline.yaml", "inputs: [a.csv]\ncuration: {decisions: ["+c.decisions+"]}")
			o := Options{Paths: []string{dir}, Out: filepath.Join(t.TempDir(), "results"), Cache: t.TempDir(), Formats: shownFormats}
			systems := run(t, o, false).manifest().Work.Computed
			lines := slices.Collect(strings.Lines(c.table))
			first := 1 + slices.IndexFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "#") })
			lines = slices.Insert(lines, first, strings.Replace(lines[first+1], "0.", "0.0", 1))
			testkit.Check(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte(strings.Join(lines, "")), 0o600))
			changed := 1
			if c.decisions != "" {
				changed++ // the decision now falls on another point
			}
			run(t, o, false).did(changed, systems-changed).sameAs(run(t, Options{Paths: o.Paths, NoCache: true, Formats: shownFormats}, false))
		})
	}
}

func TestOnlyAChangedSystemIsDrawnAgain(t *testing.T) {
	table := aromaData(t, "puentes2018_two_source_alcohols.csv")
	dir := write(t, "a.csv", table)
	o := Options{Paths: []string{dir}, Out: filepath.Join(t.TempDir(), "results"), Formats: []string{"csv", "svg"}}
	results, before := run(t, o, false), map[string]os.FileInfo{}
	for _, name := range testkit.Must(filepath.Glob(filepath.Join(results.dir, "figures", "*"))) {
		before[name] = testkit.Must(os.Stat(name))
		// A second link keeps the file's number from being used again.
		testkit.Check(t, os.Link(name, filepath.Join(t.TempDir(), "link")))
	}
	testkit.Check(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte(strings.Replace(table, "4.827,1.091", "4.9,1.11", 1)), 0o600))
	run(t, o, false).sameAs(run(t, Options{Paths: o.Paths, Formats: o.Formats, NoCache: true}, false))
	const edited = "1-propanol"
	for name, old := range before {
		base := filepath.Base(name)
		if redrawn := !os.SameFile(old, testkit.Must(os.Stat(name))); redrawn != (strings.HasPrefix(base, edited) || strings.HasPrefix(base, "volatilities")) {
			t.Errorf("%s: drawn again is %v after an edit of %s", base, redrawn, edited)
		}
	}
}

func TestResultsOnTheShelfChangeNoByte(t *testing.T) {
	usual := mostPointsInMemory
	defer func() { mostPointsInMemory = usual }()
	for _, example := range []string{"aroma", "joint"} {
		o := Options{Example: example, Formats: shownFormats, NoCache: true}
		mostPointsInMemory = usual
		want := run(t, o, false)
		mostPointsInMemory = 0
		run(t, o, false).sameAs(want)
	}
}
