package pipeline

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/parquet/file"

	"congener/internal/testkit"
	"congener/internal/vle"
	"congener/internal/work"
)

// folder is a results folder.
type folder struct {
	t   *testing.T
	dir string
}

// run runs the pipeline into a new folder. Results with errors in their problems table are accepted only if incomplete is set.
func run(t *testing.T, o Options, incomplete bool) folder {
	t.Helper()
	if o.Out == "" {
		o.Out = filepath.Join(t.TempDir(), "results")
	}
	if o.Formats == nil {
		o.Formats = []string{"csv"}
	}
	if err := Run(t.Context(), o, io.Discard); (err != nil) != incomplete || err != nil && !errors.Is(err, ErrIncomplete) {
		problems, _ := os.ReadFile(filepath.Join(o.Out, "csv", "problems.csv"))
		t.Fatalf("got %v\n%.2000s", err, problems)
	}
	return folder{t, o.Out}
}

func (f folder) text(table string) string {
	return testkit.ReadText(f.t, filepath.Join(f.dir, "csv", table+".csv"))
}

// rows returns the rows of a table in which the given columns have the given values.
func (f folder) rows(table string, columnsAndValues ...string) []testkit.Record {
	return slices.DeleteFunc(testkit.ReadCSV(f.t, filepath.Join(f.dir, "csv", table+".csv")), func(r testkit.Record) bool {
		for pair := range slices.Chunk(columnsAndValues, 2) {
			if r[pair[0]] != pair[1] {
				return true
			}
		}
		return false
	})
}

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

func TestOrderOfRowsFilesAndJobsChangesNothing(t *testing.T) {
	var tables [][]string
	for _, name := range []string{"deterre2012_terpenes.csv", "puentes2018_two_source_alcohols.csv"} {
		tables = append(tables, slices.Collect(strings.Lines(aromaData(t, name))))
	}
	outcome := func(seed uint64) string {
		random := rand.New(rand.NewPCG(seed, 0))
		var files []string
		for i, place := range random.Perm(len(tables)) {
			rows := tables[i][1:]
			random.Shuffle(len(rows), func(a, b int) { rows[a], rows[b] = rows[b], rows[a] })
			files = append(files, fmt.Sprint(place, ".csv"), strings.Join(tables[i], ""))
		}
		results := run(t, Options{Paths: []string{write(t, files...)}, Jobs: int(seed)}, false)
		var points []string
		for _, p := range results.rows("points") {
			points = append(points, p["dataset_id"]+p["x2"]+p["K1"]+p["status"]+p["reason"])
		}
		slices.Sort(points)
		return results.text("fits") + results.text("parameters") + results.text("statistics") + results.text("classification") + strings.Join(points, "\n")
	}
	want := outcome(1)
	for seed := uint64(2); seed < 5; seed++ {
		if outcome(seed) != want {
			t.Errorf("the shuffle with seed %d changes the results", seed)
		}
	}
}

func readColumn[T any](t *testing.T, read func(int64, []T, []int16, []int16) (int64, int, error), rows int64, format func(T) string) []string {
	t.Helper()
	values, defined, cells := make([]T, rows), make([]int16, rows), make([]string, rows)
	_, _, err := read(rows, values, defined, nil)
	testkit.Check(t, err)
	for i := range cells {
		if defined[i] == 1 {
			cells[i], values = format(values[0]), values[1:]
		}
	}
	return cells
}

func sprint[T any](v T) string { return fmt.Sprint(v) }

func TestParquetHoldsTheSameRowsAsCSV(t *testing.T) {
	results := run(t, Options{Example: "aroma", Formats: []string{"csv", "parquet"}}, false)
	paths := testkit.Must(filepath.Glob(filepath.Join(results.dir, "parquet", "*.parquet")))
	for _, path := range paths {
		table := strings.TrimSuffix(filepath.Base(path), ".parquet")
		reader, want := testkit.Must(file.OpenParquetFile(path, false)), results.rows(table)
		if int(reader.NumRows()) != len(want) {
			t.Fatalf("%s: %d rows, CSV has %d", table, reader.NumRows(), len(want))
		}
		for c := 0; c < reader.MetaData().Schema.NumColumns() && len(want) > 0; c++ {
			name, rows := reader.MetaData().Schema.Column(c).Name(), reader.NumRows()
			var cells []string
			switch r := testkit.Must(reader.RowGroup(0).Column(c)).(type) {
			case *file.ByteArrayColumnChunkReader:
				cells = readColumn(t, r.ReadBatch, rows, sprint)
			case *file.Float64ColumnChunkReader:
				cells = readColumn(t, r.ReadBatch, rows, sprint)
			case *file.Int64ColumnChunkReader:
				cells = readColumn(t, r.ReadBatch, rows, sprint)
			case *file.BooleanColumnChunkReader:
				cells = readColumn(t, r.ReadBatch, rows, sprint)
			}
			for i, row := range want {
				if v, err := strconv.ParseFloat(row[name], 64); cells[i] != row[name] && (err != nil || cells[i] != sprint(v)) {
					t.Fatalf("%s row %d, %s: %q, CSV has %q", table, i, name, cells[i], row[name])
				}
			}
		}
		testkit.Check(t, reader.Close())
	}
	if len(paths) < 10 {
		t.Errorf("only %d tables", len(paths))
	}
}

func TestPanicCostsOneSystem(t *testing.T) {
	set := &vle.Dataset{Origin: vle.Origin{File: "a.csv", Row: 2}}
	broken := job{Pools: []*vle.Pool{{Kind: "unknown", Compounds: []*vle.Compound{testkit.Compound("linalool")}, Sets: []*vle.Dataset{set}}}}
	found := broken.run(t.Context(), &work.Clock{})
	if len(found.Problems) != 1 || found.Problems[0].Origin != set.Origin || !strings.Contains(found.Datasets[0].Excluded, "internal error") {
		t.Errorf("got %v, and the set is excluded for %q", found.Problems, found.Datasets[0].Excluded)
	}
}
