package pipeline

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit"
)

// Each format has a folder in testdata with a configuration, a catalog and their results, as a release left them.
func TestEveryReleasedFormatOpens(t *testing.T) {
	t.Parallel()
	for version := 1; version <= formatVersion; version++ {
		study, original := t.TempDir(), testkit.Root("testdata", "format"+sprint(version))
		testkit.Check(t, os.CopyFS(study, os.DirFS(original)))
		stored := folder{t, filepath.Join(original, "results")}

		var out bytes.Buffer
		testkit.Check(t, Predict(Question{Results: stored.dir, FitID: stored.row("fits", "objective", "ln-alpha")["fit_id"],
			X2: []float64{0.1}, Format: "csv"}, &out))
		predicted := parseCSV(t, out.String())
		testkit.Close(t, "the stored model's alpha12", predicted[0].Number("alpha12"), 1.6546525253, 1e-9)

		// Every stored binary gives back the curve of its run.
		for _, fit := range stored.rows("fits", "kind", "binary", "parameter_set", "fitted") {
			if fit["model"] == "pr" {
				node := stored.rows("curves", "fit_id", fit["fit_id"])[3]
				out.Reset()
				testkit.Check(t, Predict(Question{
					Results: stored.dir, FitID: fit["fit_id"], Compounds: []string{fit["component2"]}, TK: []float64{node.Number("T_K")},
					PkPa: []float64{node.Number("P_kPa")}, Format: "csv",
				}, &out))
				got := parseCSV(t, out.String())[0]
				testkit.Close(t, fit["fit_id"], got.Number("x1"), node.Number("x1"), 1e-9)
				continue
			}
			node := stored.rows("curves", "fit_id", fit["fit_id"], "x1", "0.5")[0]
			at := write(t, "at.csv", "component1,component2,T/K,x1\n"+strings.Join([]string{fit["component1"], fit["component2"],
				node["T_K"], "0.5"}, ","))
			got := stored.answer(Question{At: filepath.Join(at, "at.csv"), FitID: fit["fit_id"]})[0]
			testkit.Close(t, fit["fit_id"], got.Number("P_kPa"), node.Number("P_kPa"), 1e-9)
		}

		// The configuration runs into the old folder, and gives the same decisions, predictions and columns.
		again := run(t, Options{Paths: []string{study}, Out: filepath.Join(study, "results")}, false)
		if changed := diff(t, stored, again, 0.01); len(changed) > 0 {
			t.Errorf("format %d: %v", version, changed)
		}
		for _, name := range ownFiles(stored.dir) {
			columns := func(f folder) []string {
				header, _, _ := strings.Cut(f.file(name), "\n")
				return strings.Split(header, ",")
			}
			for _, column := range columns(stored) {
				if !slices.Contains(columns(again), column) {
					t.Errorf("%s has lost %s", name, column)
				}
			}
		}
	}
}
