package pipeline

import (
	"errors"
	"io"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestALateRunLeavesNothingForTheNextToKeep(t *testing.T) {
	t.Parallel()
	o := fault("runs/late_side_fit")
	o.Out, o.TimeLimit, o.Tests = filepath.Join(t.TempDir(), "results"), time.Nanosecond, []string{none}
	o.Objectives = []string{"scaled"}
	late := run(t, o, true)
	expect.Equal(t, "fingerprint", late.manifest().Fingerprint, "")
	expect.Equal(t, "the later system is warned", strings.Contains(late.text("problems"), "may build on those of 1-propanol + water"), true)

	o.TimeLimit = 0
	next := run(t, o, false).did(2, 0)
	expect.Equal(t, "the side fit is written", next.row("fits", "parameter_set", "fitted-dilute")["reason"], "")
	expect.Equal(t, "lateness is forgotten", strings.Contains(next.text("problems"), "time limit"), false)
}

func TestZeroedOptionsGoBeforeTheConfiguration(t *testing.T) {
	t.Parallel()
	o := Options{Paths: []string{write(t, "pipeline.yaml", `{inputs: a.csv, out: there, cache: kept, jobs: 500, time_limit_s: 5,
  fit: {bootstrap: 10, seed: 2}, vapor: ideal, per_dataset: true, strict: true, curation: {enabled: false},
  vapor_pressure: {prefer_measured: true}}`)}}
	configured := settingsUnder(t, o)
	z := &o.Zeroed
	for _, mark := range []*bool{
		&z.Jobs, &z.Bootstrap, &z.Seed, &z.TimeLimit, &z.PerDataset, &z.NoCuration, &z.Strict, &z.MeasuredVaporPressures,
	} {
		*mark = true
	}
	got := settingsUnder(t, o)
	expect.Equal(t, "in force", got, inForce{
		out: configured.out, cache: configured.cache, jobs: runtime.GOMAXPROCS(0), curation: true, vapor: "ideal",
		solvents: got.solvents, models: got.models, formats: got.formats, tests: got.tests,
	})
}

func TestPredictTakesTheLimitOfATraceFromItsResults(t *testing.T) {
	t.Parallel()
	for document, want := range map[string]vle.Opt{`{"settings": {"dilute": {"max_x1": 0.02}}}`: vle.Some(0.02), `{"settings": null}`: {}} {
		expect.Equal(t, document, testkit.Must(storedTraceX1(write(t, manifestName, document))), want)
	}
	expect.Equal(t, "format 1", testkit.Must(storedTraceX1(testkit.Root("testdata", "format1", "results"))), vle.Some(0.005))

	table := fault("runs/late_side_fit/trace.csv").Paths[0]
	dir := write(t, "pipeline.yaml", "{inputs: ['"+table+"'], dilute: {max_x1: 0.02}, objectives: [alpha], tests: [none], compare: [none]}")
	got := run(t, Options{Paths: []string{dir}}, false).atTable(
		"component1,component2,component3,P/kPa,x1,x2\n1-propanol,ethanol,water,101.3,0.03,0.03\n")[0]
	expect.Equal(t, got["note"], strings.Contains(got["note"], "outside the measured 0 to 0.02"), true)
}

func TestAQuestionWithoutAnAnswerSaysWhatToAdd(t *testing.T) {
	t.Parallel()
	aroma, binary := example(t, "aroma").dir, example(t, "binary").dir
	for _, c := range []struct {
		compounds string
		question  Question
		want      string
	}{
		{compounds: "ethanol water", want: `^ethanol \+ water is a binary: add --pressure .* or --temperature`},
		{compounds: "water methanol", question: Question{Results: binary}, want: `^water \+ methanol is a binary: add --pressure`},
		{compounds: "methanol", question: Question{Results: binary}, want: "has the binary .*: name both compounds, and add --pressure"},
		{compounds: "diacetyl", want: "not a results folder.*\n.*add --set with one of .*unifac-dortmund$"},
		{compounds: "diacetyl", question: Question{Results: aroma}, want: "no such fit of diacetyl\n.*add --set .*, and leave out --results$"},
		{compounds: "linalool", question: Question{Results: aroma, Model: "wilson"}, want: "choose a fit of linalool: .*--model nrtl --set fitted"},
		{question: Question{Results: binary}, want: "for a binary, name its two compounds"},
		{compounds: "ethanol", question: Question{Results: binary, TK: []float64{313}, PkPa: []float64{3000}}, want: "PSRK, leave out --results"},
	} {
		c.question.Compounds = append(c.question.Compounds, strings.Fields(c.compounds)...)
		if err := Predict(c.question, io.Discard); !errors.Is(err, ErrUsage) || !testkit.Matches(c.want, err.Error()) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
