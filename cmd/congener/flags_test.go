package main

import (
	"context"
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/alecthomas/kong"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/pipeline"
)

func parse(arguments string) *commandLine {
	var line commandLine
	testkit.Must(kong.Must(&line, helpVariables()).Parse(strings.Fields(arguments)))
	return &line
}

func TestEachFlagOfRunReachesItsOption(t *testing.T) {
	for arguments, want := range map[string]pipeline.Options{
		"run a b --example e --catalog c,d --components f,g --out o --models m --objectives j --vapor v --tests t --solvent s " +
			"--parameter-sets p --bootstrap 2 --seed 3 --formats x --jobs 4 --cache k --shard 1/2 --time-limit 5s": {
			Paths: []string{"a", "b"}, Example: "e", Catalogs: []string{"c,d"}, Components: []string{"f", "g"}, Out: "o",
			Models: []string{"m"}, Objectives: []string{"j"}, Vapor: "v", Tests: []string{"t"}, Solvents: []string{"s"},
			ParameterSets: []string{"p"}, Bootstrap: 2, Seed: 3, Formats: []string{"x"}, Jobs: 4, Cache: "k", Shard: "1/2", TimeLimit: 5 * time.Second,
		},
		"run --strict":                   {Strict: true},
		"run --per-dataset":              {PerDataset: true},
		"run --no-curation":              {NoCuration: true},
		"run --no-cache":                 {NoCache: true},
		"run --measured-vapor-pressures": {MeasuredVaporPressures: true},
		"run --refit":                    {Refit: []string{"A"}},
		"run --refit --refit-terms B,C":  {Refit: []string{"B", "C"}},
	} {
		if got := parse(arguments).Run.runOptions(&environment{}); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", arguments, got)
		}
	}
}

func TestAFlagThatIsZeroOnPurposeIsMarked(t *testing.T) {
	var want pipeline.Options
	z := &want.Zeroed
	for arguments, mark := range map[string]*bool{
		"--jobs 0": &z.Jobs, "--bootstrap 0": &z.Bootstrap, "--seed=0": &z.Seed, "--time-limit 0": &z.TimeLimit,
		"--per-dataset=false": &z.PerDataset, "--no-curation=false": &z.NoCuration, "--strict=false": &z.Strict,
		"--measured-vapor-pressures=false": &z.MeasuredVaporPressures,
	} {
		*mark = true
		expect.Equal(t, arguments, parse("run "+arguments).Run.runOptions(&environment{}), want)
		*mark = false
	}

	got := parse("run --models= --objectives= --tests= --formats= --solvent= --components= --refit=false").Run.runOptions(&environment{})
	empty := []string{}
	want = pipeline.Options{Models: empty, Objectives: empty, Tests: empty, Formats: empty, Solvents: empty, Components: empty, Refit: empty}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("empty lists: got %#v", got)
	}
}

func TestEachFlagOfPredictReachesItsField(t *testing.T) {
	got := parse("predict a b --results r --set s --model m --fit f --at t --x2 1 --w2 2 --abv 3 --grid 4 -T 5 -P 6 " +
		"--format csv --solvent c,d --catalog k --parameter-sets p").Predict.question()
	want := pipeline.Question{
		Compounds: []string{"a", "b"}, Results: "r", Set: "s", Model: "m", FitID: "f", At: "t",
		X2: []float64{1}, W2: []float64{2}, ABV: []float64{3}, Grid: 4, TK: []float64{5}, PkPa: []float64{6},
		Format: "csv", Solvent: []string{"c", "d"}, Catalogs: []string{"k"}, ParameterSets: []string{"p"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

// The heap may grow by 70 MiB, or by a quarter if that is more. A heap under 4 MiB counts as that large.
func TestGrowthPercent(t *testing.T) {
	for liveMiB, want := range map[uint64]int{0: 1750, 35: 200, 140: 50, 1000: 25} {
		if got := growthPercent(liveMiB << 20); got != want {
			t.Errorf("%d MiB: got %d%%, want %d%%", liveMiB, got, want)
		}
	}
}

// The codes are those of the manual.
func TestExitCodes(t *testing.T) {
	for err, want := range map[error]int{
		nil: 0, io.EOF: 1, pipeline.ErrUsage: 2, pipeline.ErrIncomplete: 3, pipeline.ErrChanged: 4, context.Canceled: 130,
	} {
		if got := exitCode(errors.Join(err)); got != want {
			t.Errorf("%v: got %d, want %d", err, got, want)
		}
	}
}
