package pipeline

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestEveryFileUnderTheInputsIsReadOrListed(t *testing.T) {
	t.Parallel()
	data := testkit.ReadText(t, fault("runs/small.csv").Paths[0])
	dir := write(t, "data/paper/a.csv", data, "data/paper/compounds.csv", "compound,purity,water\nmethanol,0.998,0.001\n",
		"data/paper/vapor_pressure.csv", data,
		"data/other/compounds.csv", "cas,name\n67-56-1,methanol\n", "data/other/b.csv", data, "data/.old/c.csv", data, "data/d.vle", data,
		"data/package.json", `{"name": 1}`, "data/more.yaml", "a: 1", "elsewhere/e.csv", data)
	for link, target := range map[string]string{"linked": "../elsewhere", "loop": ".", "copy.csv": "paper/a.csv"} {
		if err := os.Symlink(target, filepath.Join(dir, "data", link)); err != nil {
			t.Skip("no symbolic links here: ", err)
		}
	}
	sets, problems := datasets(t, Options{Paths: []string{filepath.Join(dir, "data")}})
	short := func(file string) string { return strings.TrimPrefix(file, filepath.ToSlash(dir)+"/data/") }
	var read, listed []string
	for _, set := range sets {
		read = append(read, short(set.File))
	}
	for _, p := range problems {
		listed = append(listed, short(p.File)+" "+string(p.Severity))
	}
	slices.Sort(read)
	slices.Sort(listed)
	if got := fmt.Sprint(read); got != "[linked/e.csv other/b.csv paper/a.csv paper/vapor_pressure.csv]" {
		t.Errorf("read %s", got)
	}
	got := fmt.Sprint(listed)
	if got != "[.old info copy.csv info d.vle info loop info more.yaml info other/compounds.csv info package.json info paper/compounds.csv info]" {
		t.Errorf("listed %s", got)
	}
}

func TestRunNeverReadsItsOwnOutput(t *testing.T) {
	t.Parallel()
	for _, out := range []string{".", "results"} {
		dir := write(t, "a.csv", testkit.ReadText(t, fault("runs/small.csv").Paths[0]))
		o := Options{Paths: []string{dir}, Out: filepath.Join(dir, out), Formats: []string{"csv", "xlsx", "simulator"}}
		first := run(t, o, false)
		want := first.text("points") + first.text("problems")
		if second := run(t, o, false); second.text("points")+second.text("problems") != want {
			t.Errorf("--out %s: the second run has %s", out, second.text("problems"))
		}
	}
}

func TestEmptyOrBrokenInputLeavesTheOldResults(t *testing.T) {
	t.Parallel()
	data := testkit.ReadText(t, fault("runs/small.csv").Paths[0])
	dir := write(t, "data/a.csv", data, "pipeline.yaml", "inputs: data\npredictions: {set: NRTL-0, compounds: linalool}\n"+
		"correlations: {source: S, components: [methanol, ethanol, water], P_kPa: 101.3, alpha12: 0.6 + x2, x2: [0, 0.8]}")
	o := Options{Paths: []string{dir}, Out: filepath.Join(dir, "results"), Formats: []string{"csv"}}
	results := run(t, o, false)
	want, name := results.text("fits"), filepath.Join(dir, "data", "a.csv")
	for cause, spoil := range map[string]func() error{
		"no data were found": func() error { return os.RemoveAll(name) },
		"unknown compound":   func() error { return os.WriteFile(name, []byte(strings.ReplaceAll(data, "water", "watr")), 0o600) },
		"is not positive":    func() error { return os.WriteFile(name, []byte(strings.ReplaceAll(data, "333.15", "-5")), 0o600) },
	} {
		testkit.Check(t, spoil())
		err := Run(t.Context(), o, io.Discard)
		if err == nil || errors.Is(err, ErrIncomplete) || errors.Is(err, ErrUsage) || !strings.Contains(err.Error(), cause) ||
			results.text("fits") != want {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestListingPassesOverWhatIsNoData(t *testing.T) {
	t.Parallel()
	const results = `{"program": "congener", "files": [{"file": "fits.csv"}]}`
	dir := write(t, "pipeline.yaml", "inputs: [., empty, ~$b.xlsx, notes.vle]\ncatalogs: [catalog]\nout: out\ncache: cache",
		"a.csv", "", "notes.vle", "", "~$b.xlsx", "", "empty/~$c.xlsx", "", "__MACOSX/a.csv", "", "catalog/compounds.csv", "cas,name\n",
		"cache/a.csv", "", ".out.congener/a.csv", "", "older/manifest.json", results,
		"out/manifest.json", results, "out/fits.csv", "", "out/mine.csv", "")
	names, problems, err := listInputs(testkit.Must(newSetup(&Options{Paths: []string{dir}})))
	testkit.Check(t, err)
	expect.Equal(t, "read", names, []string{"a.csv", "notes.vle"})
	expect.Equal(t, "problems", slices.Compact(slices.Sorted(slices.Values(lists.Map(problems, vle.Problem.String)))), []string{
		"__MACOSX: passed over: it is hidden, or a lock file",
		"catalog: passed over: a catalog",
		"empty/~$c.xlsx: passed over: it is hidden, or a lock file",
		"empty: the folder gives no file of data",
		"older: passed over: a results folder",
		"out/mine.csv: passed over: it lies among the results",
		"~$b.xlsx: passed over: it is hidden, or a lock file",
		"~$b.xlsx: passed over: the lock file of an open workbook",
	})
}
