package pipeline

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/parquet/file"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/vle"
	"congener/internal/work"
)

func TestOrderOfRowsFilesAndJobsChangesNothing(t *testing.T) {
	t.Parallel()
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
		return strings.Join(lists.Map([]string{"fits", "parameters", "statistics", "classification"}, results.text), "") +
			strings.Join(points, "\n")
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

func TestParquetHoldsTheSameRowsAsCSV(t *testing.T) {
	t.Parallel()
	results := example(t, "aroma")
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
				number, err := strconv.ParseFloat(row[name], 64)
				sameNumber := err == nil && cells[i] == sprint(number)
				if cells[i] != row[name] && !sameNumber {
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
	t.Parallel()
	set := &vle.Dataset{Origin: vle.Origin{File: "a.csv", Row: 2}}
	broken := job{Pools: []*vle.Pool{{Kind: "unknown", Compounds: []*vle.Compound{testkit.Compound("linalool")}, Sets: []*vle.Dataset{set}}}}
	found := broken.run(t.Context(), &work.Clock{})
	if len(found.Problems) != 1 || found.Problems[0].Origin != set.Origin || !strings.Contains(found.Datasets[0].Excluded, "internal error") {
		t.Errorf("got %v, and the set is excluded for %q", found.Problems, found.Datasets[0].Excluded)
	}
}
