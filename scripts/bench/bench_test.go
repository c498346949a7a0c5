//go:build linux

package main

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

// syntheticTable has a header and six equal rows.
func syntheticTable() [][]string {
	rows := [][]string{{"source", "dataset", "P/kPa", "x1", "y1"}}
	for range 6 {
		rows = append(rows, []string{"s", "d", "100", "0.2", "0.5"})
	}
	return rows
}

func TestEditsChangeOneRow(t *testing.T) {
	want := syntheticTable()
	want[5][4] = "0.49950"
	if got := editCell(syntheticTable()); !reflect.DeepEqual(got, want) {
		t.Errorf("with an edited cell: %v", got)
	}
	want = append(syntheticTable(), syntheticTable()[1])
	want[5][3] = "0.19900"
	if got := insertRow(syntheticTable()); !reflect.DeepEqual(got, want) {
		t.Errorf("with an inserted row: %v", got)
	}
	name := filepath.Join(t.TempDir(), "a.csv")
	check(os.WriteFile(name, []byte("a,b\n1,2\n"), 0o600))
	if got := must(os.ReadFile(rewrite(name, name, func(rows [][]string) [][]string { return rows[1:] }))); string(got) != "1,2\n" {
		t.Errorf("rewritten: %q", got)
	}
}

func TestTenfoldKeepsAnIsobarAnIsobar(t *testing.T) {
	rows := tenfold(syntheticTable())
	pressures := map[string]bool{}
	for i, row := range rows[1:] {
		pressures[row[2]] = true
		suffix := " copy " + strconv.Itoa(i/6)
		// Five standard deviations of the noise are 0.5 kPa.
		if row[0] != "s"+suffix || row[1] != "d"+suffix || math.Abs(must(strconv.ParseFloat(row[2], 64))-100) > 0.5 {
			t.Errorf("row %d is %v", i+1, row)
		}
	}
	if len(rows) != 1+60 || len(pressures) != 10 {
		t.Errorf("%d rows have %d pressures", len(rows), len(pressures))
	}
}

func TestReportGivesMediansAndRatios(t *testing.T) {
	var all rounds
	for _, load := range []float64{3, 1, 0.5} {
		all = append(all, round{
			baseline: baselineRun{msPerFit: 20 * load, fits: 500}, // 10 s in the middle round
			cold:     sample{seconds: 5 * load, peakMB: 200, systemsFitted: 130},
			edited:   sample{seconds: load, peakMB: 100, systemsFitted: 1},
			parquet:  sample{seconds: 2 * load},
			tenfold:  sample{seconds: 18 * load},
			solutes:  sample{seconds: load},
			fitMs:    4 * load,
		})
	}
	report := all.report(baselineRun{msPerFit: 1000, fits: 40})
	for _, line := range []string{
		"The baseline takes 10.00 s for the corpus, and 40.0 s for the 40 solutes.",
		"| The corpus, with all defaults | 5.00 | 200 | 130 | 0.5 of the baseline | 1 |",
		"| Again, with one cell edited | 1.00 | 100 | 1 | 0.2 of the first run | 0.25; one system |",
		"| Ten times the corpus, to Parquet | 18.00 | 0 | 0 | 9 times the corpus | 11; 400 MB |",
		"| 40 synthetic solutes, one job | 1.00 | 0 | 0 | 0.025 of the baseline | 0.02 |",
		"| The global `scaled` fit | 4.00 | 0.2 | 0.333 |",
	} {
		if !strings.Contains(report, line+"\n") {
			t.Errorf("the report lacks %q:\n%s", line, report)
		}
	}
}
