package pipeline

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"congener/internal/testkit"
)

func TestCacheShardsAndJobsChangeNoByte(t *testing.T) {
	t.Parallel()
	examples := testkit.Root("configs", "examples")
	for name, c := range map[string]struct {
		options Options
		// asExample means that the options are those of the shared example.
		asExample bool
		// predicts means that the run has predictions, which no shard computes.
		predicts bool
	}{
		"aroma":  {options: Options{Example: "aroma", Bootstrap: 20}},
		"binary": {options: Options{Example: "binary"}, asExample: true},
		"nrtl0":  {options: Options{Example: "nrtl0"}, asExample: true, predicts: true},
		"co2":    {options: Options{Example: "co2"}, asExample: true, predicts: true},
		"a solvent fitted in the run": {options: Options{
			Paths:    []string{filepath.Join(examples, "aroma", "data"), filepath.Join(examples, "binary", "data")},
			Solvents: []string{"fitted"},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := c.options
			if testing.Short() && o.Example != "aroma" {
				t.Skip("long")
			}
			o.Formats, o.Jobs = reproducibleFormats, 1
			var want folder
			if c.asExample {
				want = example(t, o.Example)
			} else {
				want = run(t, o, false)
			}

			o.Jobs, o.Cache = 3, t.TempDir()
			sharded := o
			for i := 1; i <= 3; i++ {
				sharded.Shard = fmt.Sprint(i, "/3")
				if shard := run(t, sharded, false); ownFiles(shard.dir) != nil {
					t.Error("a shard published results")
				}
			}
			assembled := run(t, o, false)
			assembled.sameAs(want)
			if !c.predicts {
				// The assembling run has already taken everything from the cache.
				assembled.did(0, want.manifest().Work.Computed)
				return
			}
			run(t, o, false).did(0, want.manifest().Work.Computed).sameAs(want)
		})
	}
}

func TestOnlyWhatChangedIsComputed(t *testing.T) {
	t.Parallel()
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

	o.Catalogs = []string{write(t, "compounds.csv", "cas,name\n",
		"vapor_pressure.csv", "cas,form,coefficients,preferred,source\n71-23-8,antoine_ln,22.72;3300;-75.4,1,synthetic\n")}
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
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := Options{Example: "aroma", Out: filepath.Join(t.TempDir(), "results"), Formats: reproducibleFormats, Jobs: 1}
	o.Terminal = interrupter{cancel}
	if err := Run(ctx, o, io.Discard); !errors.Is(err, context.Canceled) || ownFiles(o.Out) != nil {
		t.Fatalf("got %v", err)
	}
	o.Terminal = nil
	resumed := run(t, o, false)
	resumed.sameAs(example(t, "aroma"))
	if resumed.manifest().Work.Cached == 0 {
		t.Error("nothing was resumed")
	}
}

func TestFitOutOfTimeFailsAndIsNotCached(t *testing.T) {
	t.Parallel()
	threeSolutes := write(t, "a.csv", aromaData(t, "puentes2018_two_source_alcohols.csv"))
	o := Options{Paths: []string{threeSolutes}, Cache: t.TempDir(), TimeLimit: time.Nanosecond}
	late := run(t, o, true)
	if !strings.Contains(late.text("problems"), "time limit of 1ns") || len(late.rows("fits", "recommended", "true")) > 0 {
		t.Errorf("got\n%s", late.text("problems"))
	}
	o.TimeLimit = 0
	run(t, o, false).did(3, 0)
}

func TestAnInsertedRowRefitsOneSystem(t *testing.T) {
	t.Parallel()
	binaries := testkit.ReadText(t, testkit.Root("configs", "examples", "binary", "data", "synthetic_isotherms.csv"))
	for name, c := range map[string]struct{ table, decisions string }{
		"rejections that cite other rows": {table: aromaData(t, "puentes2018_two_source_alcohols.csv")},
		"binaries":                        {table: binaries},
		"a decision that names a row": {
			table:     aromaData(t, "deterre2012_terpenes.csv"),
			decisions: "{action: reject, file: a.csv, rows: [100], reason: a test}",
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := write(t, "a.csv", c.table, "pipeline.yaml", "inputs: [a.csv]\ncuration: {decisions: ["+c.decisions+"]}")
			o := Options{Paths: []string{dir}, Out: filepath.Join(t.TempDir(), "results"), Cache: t.TempDir(), Formats: reproducibleFormats}
			systems := run(t, o, false).manifest().Work.Computed
			lines := slices.Collect(strings.Lines(c.table))
			first := 1 + slices.IndexFunc(lines, func(line string) bool { return !strings.HasPrefix(line, "#") })
			lines = slices.Insert(lines, first, strings.Replace(lines[first+1], "0.", "0.0", 1))
			testkit.Check(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte(strings.Join(lines, "")), 0o600))
			changed := 1
			if c.decisions != "" {
				changed++ // the decision now falls on another point
			}
			fresh := run(t, Options{Paths: o.Paths, NoCache: true, Formats: reproducibleFormats}, false)
			run(t, o, false).did(changed, systems-changed).sameAs(fresh)
		})
	}
}

func TestOnlyAChangedSystemIsDrawnAgain(t *testing.T) {
	t.Parallel()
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
		showsEdit := strings.HasPrefix(base, edited) || strings.HasPrefix(base, "volatilities")
		if redrawn := !os.SameFile(old, testkit.Must(os.Stat(name))); redrawn != showsEdit {
			t.Errorf("%s: drawn again is %v after an edit of %s", base, redrawn, edited)
		}
	}
}

// This test changes a variable of the package, and so must not run in parallel with others.
func TestResultsOnTheShelfChangeNoByte(t *testing.T) {
	usual := mostPointsInMemory
	defer func() { mostPointsInMemory = usual }()
	for _, name := range []string{"aroma", "joint"} {
		mostPointsInMemory = usual
		want := example(t, name)
		mostPointsInMemory = 0
		run(t, Options{Example: name, Formats: reproducibleFormats}, false).sameAs(want)
	}
}
