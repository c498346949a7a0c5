package pipeline

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// twoPoints is a synthetic table that needs a rule for its compounds.
const twoPoints = "T/K,P/kPa,x1,y1\n333.15,23.274,0.02,0.16212\n333.15,32.570,0.092,0.4405\n"

func TestNamesInLatin1AreReadAndMatched(t *testing.T) {
	t.Parallel()
	dir := write(t, "donn\xe9es/m\xfcller.csv", twoPoints, "donn\xe9es/m\xf6ller.csv", twoPoints, "donn\xe9es/möller.csv", twoPoints,
		"donn\xe9es/r\xe9sum\xe9.bak", "", "pipeline.yaml", `inputs: données
files:
  - {match: "données/müller.csv", components: [methanol, water]}
  - {match: "möller.csv", components: [ethanol, water]}
  - {match: "m%F6ller.csv", components: [acetone, water]}`)
	sets, problems := datasets(t, Options{Paths: []string{dir}})
	got := lists.Map(sets, func(set *vle.Dataset) string { return set.File + " " + set.Components[0].Name })
	slices.Sort(got)
	expect.List(t, "sets", got, "donn%E9es/m%F6ller.csv acetone", "données/möller.csv ethanol", "données/müller.csv methanol")
	expect.List(t, "problems", lists.Map(problems, func(p vle.Problem) string { return p.File }), "données/résumé.bak")
}

func TestARunKeepsNamesInLatin1AndClearsAnOldShelf(t *testing.T) {
	t.Parallel()
	const sets = "set,model,solvent,component1,A12,A21,A13,A31\nmine,nrtl,kadir2009,methanol,1,2,3,4\n"
	data := testkit.ReadText(t, fault("runs/small.csv").Paths[0])
	dir := write(t, "\xe9.csv", data, "s\xe9ts.csv", sets, "out/\xe9t\xe9/\xe0", "mine", ".out.congener/shelf", "left by a kill")
	results := run(t, Options{
		Paths: []string{filepath.Join(dir, "\xe9.csv")}, ParameterSets: []string{filepath.Join(dir, "s\xe9ts.csv")},
		Out: filepath.Join(dir, "out"), Formats: []string{"csv"},
	}, false)
	expect.Same(t, "file", filepath.Base(results.row("datasets")["file"]), "é.csv")
	expect.Same(t, "the user's file", testkit.ReadText(t, filepath.Join(dir, "out/\xe9t\xe9/\xe0")), "mine")
	if _, err := os.Stat(filepath.Join(dir, ".out.congener", "shelf")); err == nil {
		t.Error("the shelf stays")
	}
}
