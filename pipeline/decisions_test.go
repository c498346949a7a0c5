package pipeline

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

func decisionFault(t *testing.T, name string) string {
	t.Helper()
	return testkit.ReadText(t, testkit.Root("testdata", "faults", "decisions", name))
}

// quickRun runs the configuration in a folder, with a single objective.
func quickRun(t *testing.T, dir, format string) folder {
	t.Helper()
	return run(t, Options{Paths: []string{dir}, Objectives: []string{"scaled"}, Formats: []string{format}}, false)
}

// offeredLines returns the decisions that the report offers for the tables in a folder, as the text of a configuration.
func offeredLines(t *testing.T, dir string) string {
	t.Helper()
	configuration := "inputs: [data]\ncuration:\n  decisions:\n"
	for _, q := range quickRun(t, dir, "xlsx").questions() {
		if q.under == "curation.decisions" {
			configuration += "    " + q.line + "\n"
		}
	}
	return configuration
}

// decided lists the points on which a curator has ruled, by their values.
func (f folder) decided() []string {
	return slices.Sorted(slices.Values(lists.Map(f.rows("points", "rule", "curator"), func(r testkit.Record) string {
		return fmt.Sprint(r["status"], " T ", r["T_K"], " P ", r["P_kPa"], " x ", r["x1"], " y ", r["y1"])
	})))
}

func TestAnOfferedLineSelectsJustItsPoint(t *testing.T) {
	t.Parallel()
	const mistyped = "rejected T 333.15 P 45.51 x 0.25 y 0.6216"
	for _, name := range []string{"plain.csv", "halves.csv", "one_line.json"} {
		table := decisionFault(t, name)
		configuration := offeredLines(t, write(t, "data/"+name, table))
		results := quickRun(t, write(t, "data/"+name, "\n"+table, "pipeline.yaml", configuration), "csv")
		expect.List(t, name, results.decided(), mistyped)
		expect.Equal(t, name+": warnings", problemsOf(results), "")

		corrected := strings.Replace(table, "0.6216", "0.6486", 1)
		results = quickRun(t, write(t, "data/"+name, corrected, "pipeline.yaml", configuration), "csv")
		expect.List(t, name+", corrected", results.decided())
		expect.Equal(t, name+", corrected: warnings", problemsOf(results), " warning decision 1 (off the curve) matches no point")
	}
}

func TestAStoredIDWithTwinsWarnsAndOffersALineThatHolds(t *testing.T) {
	t.Parallel()
	stored := decisionFault(t, "shifting_id/pipeline.yaml")
	study := func(workbook, configuration string) folder {
		return quickRun(t, write(t, "lab.xlsx", decisionFault(t, "shifting_id/"+workbook), "pipeline.yaml", configuration), "csv")
	}
	before := study("before.xlsx", stored)
	_, selectors, warned := strings.Cut(problemsOf(before), "these selectors will follow the data: ")
	if !warned || len(before.rows("points", "rule", "curator", "sheet", "run 2")) != len(before.rows("points", "sheet", "run 2")) {
		t.Fatalf("the stored line gives %v, and %s", before.decided(), problemsOf(before))
	}
	after := study("after.xlsx", strings.Replace(stored, "dataset: methanol-d8dac54234-2", selectors, 1))
	// The later workbook has a new sheet, and slightly other numbers in the old ones.
	sheets := lists.Map(after.rows("points", "rule", "curator"), func(r testkit.Record) string { return r["sheet"] })
	expect.List(t, "sheets of the rejected points", sheets, slices.Repeat([]string{"run 2"}, 10)...)
	expect.Equal(t, "warnings", problemsOf(after), "")
}

// All tables of the study have one name and state no source, so that their sets are twins wherever their T is the same.
func TestOfferedLinesFollowTheirDataThroughAnyRearrangement(t *testing.T) {
	t.Parallel()
	const header = "component1,component2,T/K,P/kPa,x1,y1\n"
	model := fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4)
	lines := func(tK float64, n int, pressureFactor float64) []string {
		return lists.Map(fixture.Exact(model, tK, n), func(r fixture.Row) string {
			return fmt.Sprintf("methanol,water,%v,%.3f,%.4f,%.4f\n", r.TK, r.PkPa*pressureFactor, r.X1, r.Y1)
		})
	}
	const hPaForMmHg = 0.75
	doubtful := slices.Collect(strings.Lines(decisionFault(t, "plain.csv")))[1:]
	original := map[string][]string{
		"lab2": doubtful, "lab4": lines(323.15, 8, 1), "lab6": lines(323.15, 8, hPaForMmHg), "lab8": lines(313.15, 8, 1),
	}
	save := func(tables map[string][]string, configuration string) string {
		var files []string
		for lab, rows := range tables {
			files = append(files, filepath.Join("data", lab, "vle.csv"), header+strings.Join(rows, ""))
		}
		dir := write(t, files...)
		if configuration != "" {
			testkit.Check(t, os.WriteFile(filepath.Join(dir, "pipeline.yaml"), []byte(configuration), 0o600))
		}
		return dir
	}
	configuration := strings.ReplaceAll(offeredLines(t, save(original, "")), "action: keep", "action: reject")
	want := quickRun(t, save(original, configuration), "csv").decided()
	if len(want) != 1+len(original["lab6"]) {
		t.Fatalf("want one point and one set; %s selects %v", configuration, want)
	}

	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 23))
		tables := map[string][]string{}
		for lab, rows := range original {
			// Insert a comment and a point of another isotherm, and shuffle.
			rows = append(slices.Clone(rows), "# a note\n", lines(303.15, 50, 1)[random.IntN(50)])
			random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			tables[lab] = rows
		}
		// Add twins of both sets, before or after them.
		for i, tK := range []float64{323.15, 333.15} {
			tables[fmt.Sprint("lab", random.IntN(10), "-", i)] = lines(tK, 8+random.IntN(3), 1.001)
		}
		results := quickRun(t, save(tables, configuration), "csv")
		expect.List(t, fmt.Sprint("seed ", seed), results.decided(), want...)
		if warnings := problemsOf(results); strings.Contains(warnings, "decision") {
			t.Errorf("seed %d: %s", seed, warnings)
		}
	}
}
