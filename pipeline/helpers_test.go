package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
	"congener/stages/normalize"
)

// folder is a results folder, as one test reads it.
type folder struct {
	t   *testing.T
	dir string
}

// sharedDir holds the runs that several tests read. It lasts until all tests have ended.
var sharedDir string

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // the many small runs would spend a tenth of their time collecting
	sharedDir = testkit.Must(os.MkdirTemp("", "congener"))
	code := m.Run()
	_ = os.RemoveAll(sharedDir) // it is only a temporary folder
	os.Exit(code)
}

// sharedRuns maps the name of a shared run to a function that makes it once, and returns its error.
var sharedRuns sync.Map

// runOnce makes a run for the first test that asks for its name, and gives every test its results. None may change them.
func runOnce(t *testing.T, name string, o Options) folder {
	t.Helper()
	o.Out = filepath.Join(sharedDir, name)
	stored, _ := sharedRuns.LoadOrStore(name, sync.OnceValue(func() error { return Run(context.Background(), o, io.Discard) }))
	testkit.Check(t, stored.(func() error)())
	return folder{t, o.Out}
}

// reproducibleFormats are those whose bytes depend on the results alone.
var reproducibleFormats = []string{"csv", "parquet", "html", "svg", "latex", "markdown", "simulator"}

// example returns the shared results of an embedded example, as one job without the cache computes them.
func example(t *testing.T, name string) folder {
	t.Helper()
	return runOnce(t, name, Options{Example: name, Formats: reproducibleFormats, Jobs: 1, NoCache: true})
}

// lowPressureCorpus returns the shared results of the real binaries, with all the defaults. It leaves their fits in corpusCache.
func lowPressureCorpus(t *testing.T) folder {
	t.Helper()
	o := corpus(t, "low_pressure.csv")
	o.Formats, o.Cache = []string{"csv", "xlsx"}, corpusCache()
	return runOnce(t, "corpus", o)
}

func corpusCache() string { return filepath.Join(sharedDir, "cache") }

// excludingTests lists the consistency tests that, by default, can exclude a set. No other has any effect on a fit.
func excludingTests(t *testing.T) []string {
	t.Helper()
	tests := slices.Concat(testkit.Settings(t, "").Consistency.ExcludeWhen...)
	return lists.Map(tests, func(test vle.Test) string { return string(test) })
}

// parseCSV reads the text that a command has written.
func parseCSV(t *testing.T, text string) []testkit.Record {
	t.Helper()
	return testkit.ReadCSV(t, filepath.Join(write(t, "out.csv", text), "out.csv"))
}

// run runs the pipeline, by default into a new folder and to CSV alone. It must end in ErrIncomplete if incomplete is set,
// and else without an error.
func run(t *testing.T, o Options, incomplete bool) folder {
	t.Helper()
	if o.Out == "" {
		o.Out = filepath.Join(t.TempDir(), "results")
		// No later run could find a cache beside this folder.
		o.NoCache = o.NoCache || o.Cache == ""
	}
	if o.Formats == nil {
		o.Formats = []string{"csv"}
	}
	var want error
	if incomplete {
		want = ErrIncomplete
	}
	if err := Run(t.Context(), o, io.Discard); !errors.Is(err, want) {
		problems, _ := os.ReadFile(filepath.Join(o.Out, "csv", "problems.csv"))
		t.Fatalf("got %v\n%.2000s", err, problems)
	}
	return folder{t, o.Out}
}

// text returns a table as CSV.
func (f folder) text(table string) string {
	return testkit.ReadText(f.t, filepath.Join(f.dir, "csv", table+".csv"))
}

// rows returns the rows of a table in which the given columns have the given values.
func (f folder) rows(table string, columnsAndValues ...string) []testkit.Record {
	return lists.Filter(testkit.ReadCSV(f.t, filepath.Join(f.dir, "csv", table+".csv")), func(r testkit.Record) bool {
		for pair := range slices.Chunk(columnsAndValues, 2) {
			if r[pair[0]] != pair[1] {
				return false
			}
		}
		return true
	})
}

// row is like rows, but ends the test unless there is just one.
func (f folder) row(table string, columnsAndValues ...string) testkit.Record {
	f.t.Helper()
	rows := f.rows(table, columnsAndValues...)
	if len(rows) != 1 {
		f.t.Fatalf("%s has %d rows with %q", table, len(rows), columnsAndValues)
	}
	return rows[0]
}

// write puts files, given as names and contents, into a new folder.
func write(t *testing.T, namesAndContents ...string) string {
	t.Helper()
	dir := t.TempDir()
	for pair := range slices.Chunk(namesAndContents, 2) {
		testkit.Check(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, pair[0])), 0o700))
		testkit.Check(t, os.WriteFile(filepath.Join(dir, pair[0]), []byte(pair[1]), 0o600))
	}
	return dir
}

func aromaData(t *testing.T, name string) string {
	t.Helper()
	return testkit.ReadText(t, testkit.Root("configs", "examples", "aroma", "data", name))
}

func sprint[T any](v T) string { return fmt.Sprint(v) }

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

// did checks how many systems, predictions and refits the run computed, and how many it took from the cache.
func (f folder) did(computed, cached int) folder {
	f.t.Helper()
	if got := f.manifest().Work; got != (workCount{computed, cached}) {
		f.t.Errorf("got %+v, want %d computed and %d cached", got, computed, cached)
	}
	return f
}

func (f folder) file(name string) string { return testkit.ReadText(f.t, filepath.Join(f.dir, name)) }

// corpus returns the options that run third-party tables of real data. It skips the test under -short, or if they are absent.
func corpus(t *testing.T, names ...string) Options {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
	o := Options{Catalogs: []string{testkit.Outside(t, "catalog")}}
	for _, name := range names {
		o.Paths = append(o.Paths, testkit.Outside(t, "corpus/"+name))
	}
	return o
}

// aad returns a fit's mean absolute deviation in a variable, in percent.
func (f folder) aad(fit testkit.Record, variable string) float64 {
	f.t.Helper()
	return f.row("statistics", "fit_id", fit["fit_id"], "variable", variable).Number("aad_percent")
}

// ethylLactate is the file of the aroma example that holds that solute, and no other.
var ethylLactate = testkit.Root("configs", "examples", "aroma", "data", "puentes2018_ethyl_lactate.xlsx")

// datasets reads and groups the input, without fitting.
func datasets(t *testing.T, o Options) ([]*vle.Dataset, []vle.Problem) {
	t.Helper()
	p := testkit.Must(newSetup(&o))
	in := testkit.Must(readInputs(t.Context(), p))
	normal := normalize.Group(in.readings, p.library.Catalog, &p.Method)
	return normal.Datasets, slices.Concat(in.problems, normal.Problems)
}

// problemsOf writes the warnings and errors as "row severity message", one in a line.
func problemsOf(results folder) string {
	var lines []string
	for _, p := range results.rows("problems") {
		if p["severity"] != "info" {
			lines = append(lines, p["row"]+" "+p["severity"]+" "+p["message"])
		}
	}
	return strings.Join(lines, "\n")
}

// fault returns the options that run one of the synthetic inputs in testdata/faults.
func fault(name string) Options {
	return Options{Paths: []string{testkit.Root("testdata", "faults", name)}}
}
