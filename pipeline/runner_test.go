package pipeline

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rs/zerolog"

	"congener/internal/cache"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestOutcome(t *testing.T) {
	for severity, want := range map[vle.Severity]struct{ usual, strict error }{
		vle.Info:    {},
		vle.Warning: {strict: ErrIncomplete},
		vle.Error:   {usual: ErrIncomplete, strict: ErrIncomplete},
	} {
		results := &vle.Results{Problems: []vle.Problem{{Severity: severity}}}
		expect.Equal(t, string(severity), outcome(results, false), want.usual)
		expect.Equal(t, string(severity)+" when strict", outcome(results, true), want.strict)
	}
}

func TestTheLogHasAtMostThirtyProblems(t *testing.T) {
	logOf := func(warnings int) string {
		var out strings.Builder
		problems := append(slices.Repeat([]vle.Problem{{Severity: vle.Warning}}, warnings), vle.Problem{Severity: vle.Info})
		logProblems(zerolog.New(&out), problems, vle.Warning)
		return out.String()
	}
	thirty := strings.Repeat(`{"level":"warn"}`+"\n", 30)
	expect.Equal(t, "30 warnings", logOf(30), thirty)
	expect.Equal(t, "32 warnings", logOf(32), thirty+`{"level":"error","message":"2 more are in the problems table, or shown by congener check"}`+"\n")
}

func TestWarningsAreLoggedOnlyWhenStrict(t *testing.T) {
	t.Parallel()
	dir := write(t, "pipeline.yaml", "inputs: ['"+fault("runs/small.csv").Paths[0]+"']\nfiles: {match: absent.csv, basis: mass}\n"+
		"curation: {decisions: {action: reject, file: small.csv, rows: [999], reason: idle}}")
	for _, strict := range []bool{false, true} {
		var log strings.Builder
		run(t, Options{Paths: []string{dir}, Strict: strict, Log: zerolog.New(&log)}, strict)
		expect.Equal(t, "an idle pattern is logged", strings.Contains(log.String(), "matches no file"), strict)
		expect.Equal(t, "an idle decision is logged", strings.Contains(log.String(), "matches no point"), strict)
	}
}

func TestLargestJobsGoFirst(t *testing.T) {
	jobs := lists.Map([]int{1, 5, 3, 5}, func(points int) *job {
		return &job{Pools: []*vle.Pool{{Sets: []*vle.Dataset{{Points: make([]vle.Point, points)}}}}}
	})
	expect.Equal(t, "order", largestFirst(jobs), []int{1, 3, 2, 0})
}

func TestAShardTakesEveryNthSystemAndThoseThatItBuildsOn(t *testing.T) {
	all := lists.Map([]string{"water", "methanol", "ethanol water", "methanol water", "linalool ethanol water"}, func(names string) *vle.System {
		return &vle.System{Compounds: lists.Map(strings.Fields(names), testkit.Compound)}
	})
	for s, want := range map[shard][]int{
		{index: 1, count: 1}: {0, 1, 2, 3, 4},
		{index: 1, count: 2}: {0, 2, 4},
		{index: 2, count: 2}: {0, 1, 3},
		{index: 5, count: 5}: {0, 2, 4},
		{index: 6, count: 6}: {},
	} {
		expect.Equal(t, sprint(s), lists.Map(s.share(all), func(system *vle.System) int { return slices.Index(all, system) }), want)
	}
}

func TestACacheThatCannotBeWrittenStopsOnlyAShard(t *testing.T) {
	t.Parallel()
	var log strings.Builder
	o := fault("runs/small.csv")
	o.Cache, o.Log = filepath.Join(write(t, "file", ""), "file"), zerolog.New(&log)
	o.Out = run(t, o, false).dir
	expect.Equal(t, "a run warns", strings.Contains(log.String(), "the cache cannot be written"), true)
	o.Shard = "1/1"
	if err := Run(t.Context(), o, io.Discard); err == nil || !strings.Contains(err.Error(), "the cache cannot be written") {
		t.Errorf("a shard gives %v", err)
	}

	var summary strings.Builder
	o.Cache = t.TempDir()
	testkit.Check(t, Run(t.Context(), o, &summary))
	expect.Equal(t, "summary", summary.String(), "Shard 1 of 1: 1 system computed, 0 already in "+o.Cache+"\n")
}

func TestAPublishedFileServesAgainOnlyIfItStillHolds(t *testing.T) {
	sum := newDigest("a", []byte("content")).SHA256
	for name, c := range map[string]struct {
		unchanged            bool
		oldCauses, newCauses cache.Key
		content              string
		want                 string
	}{
		"nothing has changed":      {unchanged: true, content: "content", want: sum},
		"it has the same causes":   {oldCauses: "1", newCauses: "1", content: "content", want: sum},
		"it has other causes":      {oldCauses: "1", newCauses: "2", content: "content"},
		"its causes are not known": {content: "content"},
		"it is damaged":            {unchanged: true, content: "edited"},
	} {
		old := previous{folder: write(t, "a", c.content), files: map[string]digest{"a": {SHA256: sum, Causes: c.oldCauses}}, unchanged: c.unchanged}
		into := t.TempDir()
		expect.Equal(t, name, old.link(digest{File: "a", Causes: c.newCauses}, into), c.want)
		expect.Equal(t, name+", so it is linked", isFile(filepath.Join(into, "a")), c.want != "")
	}
}

func TestARunWithNoChangeKeepsItsFilesAndRecordsItself(t *testing.T) {
	t.Parallel()
	o := fault("runs/small.csv")
	o.Out, o.Jobs = filepath.Join(t.TempDir(), "results"), 1
	fits, first := filepath.Join(o.Out, "csv", "fits.csv"), filepath.Join(t.TempDir(), "first")
	m := run(t, o, false).manifest()
	testkit.Check(t, os.Link(fits, first))
	isKept := func() bool { return os.SameFile(testkit.Must(os.Stat(first)), testkit.Must(os.Stat(fits))) }

	expect.Equal(t, "inputs", m.Inputs, []digest{newDigest(filepath.ToSlash(o.Paths[0]), []byte(testkit.ReadText(t, o.Paths[0])))})
	expect.Equal(t, "stages", lists.Map(m.Timings, func(s timing) string { return s.Stage }), []string{"read", "normalize", "fit binary", "write"})
	for _, f := range m.Files {
		expect.Equal(t, f.File, f.SHA256, testkit.Must(fileSHA256(filepath.Join(o.Out, f.File))))
	}
	o.Jobs = 2
	run(t, o, false)
	expect.Equal(t, "kept with more jobs", isKept(), true)
	o.NoCache = true
	run(t, o, false)
	expect.Equal(t, "kept without the cache", isKept(), false)
}

func TestResultsThatCannotBeReadAreRefused(t *testing.T) {
	const current = `{"program": "congener", "format_version": 2}`
	for want, files := range map[string][]string{
		"not a results folder":   {manifestName, `{"program": "another"}`},
		"in format 3":            {manifestName, `{"program": "congener", "format_version": 3}`},
		"models.json is damaged": {manifestName, current, modelsName, "[{"},
		"is damaged: fit a":      {manifestName, current, modelsName, `[{"fit_id": "a"}]`},
		"outcomes.json":          {manifestName, current, modelsName, "[]"},
	} {
		dir := write(t, files...)
		if err := Diff(Comparison{Old: dir, New: dir}, io.Discard); !errors.Is(err, ErrUsage) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	o := fault("runs/small.csv")
	o.Out = write(t, manifestName, `{"program": "congener", "format_version": 3}`)
	if err := Run(t.Context(), o, io.Discard); err == nil || !strings.Contains(err.Error(), "in format 3") {
		t.Errorf("a run into a newer folder gives %v", err)
	}
}
