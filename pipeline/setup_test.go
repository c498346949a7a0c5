package pipeline

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
	"congener/outputs"
	"congener/stages/consistency"
)

// inForce is the settings that an option can change.
type inForce struct {
	out, cache                             string
	jobs, bootstrap, seed                  int
	timeLimit                              time.Duration
	perDataset, strict, curation, measured bool
	vapor                                  settings.VaporChoice
	solvents, components, models, formats  []string
	tests                                  []vle.Test
}

func settingsUnder(t *testing.T, o Options) inForce {
	t.Helper()
	s, err := newSetup(&o)
	testkit.Check(t, err)
	return inForce{
		out: s.Out, cache: s.Cache, jobs: s.Jobs, bootstrap: s.Fit.Bootstrap, seed: s.Fit.Seed, timeLimit: (&runner{setup: s}).timeLimit(),
		perDataset: s.PerDataset, strict: s.Strict, curation: s.Curation.Enabled, measured: s.VaporPressure.PreferMeasured,
		vapor: s.Vapor, solvents: s.UseSolvents, components: s.Components, models: s.Models, formats: s.Formats, tests: s.Tests,
	}
}

func TestOptionsGoBeforeTheConfigurationAndThatBeforeTheDefaults(t *testing.T) {
	defaults := settingsUnder(t, Options{Paths: []string{"a.csv"}})
	expect.Equal(t, "defaults", defaults, inForce{
		out: "results", jobs: runtime.GOMAXPROCS(0), seed: 1, timeLimit: 10 * time.Minute, curation: true, vapor: "auto",
		solvents: defaults.solvents, models: defaults.models, formats: outputs.DefaultFormats(), tests: consistency.Tests(),
	})

	dir := write(t, "pipeline.yaml", `
inputs: a.csv
out: there
cache: kept
jobs: 5
time_limit_s: 1e30
fit: {bootstrap: 10, seed: 2}
vapor: ideal
components: [methanol, water]
models: [Wilson]
formats: [csv]
tests: [area]`)
	expect.Equal(t, "configured", settingsUnder(t, Options{Paths: []string{dir}}), inForce{
		out: filepath.Join(dir, "there"), cache: filepath.Join(dir, "kept"), jobs: 5, bootstrap: 10, seed: 2, timeLimit: 1e9 * time.Second,
		curation: true, vapor: "ideal", solvents: defaults.solvents, components: []string{"methanol", "water"},
		models: []string{"wilson"}, formats: []string{"csv"}, tests: []vle.Test{"area"},
	})

	given := Options{
		Paths: []string{dir}, Out: "here", Cache: "mine", Jobs: 7, Bootstrap: 30, Seed: 4, TimeLimit: time.Second,
		PerDataset: true, Strict: true, NoCuration: true, MeasuredVaporPressures: true, Vapor: "Virial", Solvents: []string{"fitted"},
		Components: []string{"1", "1-diethoxyethane", "ethanol", "water"}, Models: []string{"uniquac"}, Formats: []string{"svg"},
		Tests: []string{none},
	}
	expect.Equal(t, "given", settingsUnder(t, given), inForce{
		out: "here", cache: "mine", jobs: 7, bootstrap: 30, seed: 4, timeLimit: time.Second,
		perDataset: true, strict: true, measured: true, vapor: "virial", solvents: []string{"fitted"},
		components: []string{"1,1-diethoxyethane", "ethanol", "water"}, models: []string{"uniquac"}, formats: []string{"svg"},
		tests: []vle.Test{none},
	})
}

func TestWrongOptionsAreWrongUsage(t *testing.T) {
	t.Parallel()
	data := fault("runs/small.csv").Paths
	configured := func(lines string) []string {
		return []string{write(t, "pipeline.yaml", "inputs: ['"+data[0]+"']\n"+lines)}
	}
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{}, "nothing to run"},
		{Options{Paths: data, Example: "aroma"}, "not both"},
		{Options{Example: "arona"}, `"aroma"`},
		{Options{Paths: []string{"a.YML", "b.csv"}}, "one configuration alone"},
		{Options{Paths: []string{"absent.yaml"}}, "absent.yaml: "},
		{Options{Paths: []string{"absent.csv"}}, "absent.csv: "},
		{Options{Paths: data, Jobs: -1}, "must not be negative"},
		{Options{Paths: data, Seed: -1}, "must not be negative"},
		{Options{Paths: data, TimeLimit: -1}, "must not be negative"},
		{Options{Paths: data, Components: []string{"methanol", "ethanol", "acetone", "water"}}, "at most 3, not 4"},
		{Options{Paths: data, Vapor: "real"}, `vapor "real"`},
		{Options{Paths: data, Tests: []string{none, "area"}}, "none cannot go with other tests"},
		{Options{Paths: data, Solvents: []string{"gin"}}, `solvent set "gin"`},
		{Options{Paths: data, ParameterSets: []string{"absent.csv"}}, "absent.csv: "},
		{Options{Paths: data, Shard: "1/2", NoCache: true}, "cannot go with --no-cache"},
		{Options{Paths: data, Shard: "0/2"}, "--shard is I/N"},
		{Options{Paths: data, Shard: "3/2"}, "--shard is I/N"},
		{Options{Paths: data, Shard: "1"}, "--shard is I/N"},
		{Options{Paths: configured("compare: [nobody]")}, `parameter set "nobody"`},
		{Options{Paths: configured("predictions: {set: nobody}")}, `parameter set "nobody"`},
		{Options{Paths: configured("curation: {decisions: {action: reject, compound: quux oil, reason: r}}")}, "quux oil"},
	} {
		c.options.Out = filepath.Join(t.TempDir(), "results")
		if err := Run(t.Context(), c.options, io.Discard); !errors.Is(err, ErrUsage) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestTheConfigurationOfTheCurrentFolderIsTheDefault(t *testing.T) {
	t.Chdir(write(t, "pipeline.yaml", "compounds: [{name: toluene, formula: C6H5CH3, tb_K: 383.8}]"))
	expect.Equal(t, "without paths", pathsToRun(&Options{}), []string{"pipeline.yaml"})
	expect.Equal(t, "with an example", pathsToRun(&Options{Example: "aroma"}), nil)
	expect.Equal(t, "with data", pathsToRun(&Options{Paths: []string{"a.csv"}}), []string{"a.csv"})
	expect.Equal(t, "with the folder among others", pathsToRun(&Options{Paths: []string{".", "a.csv"}}), []string{".", "a.csv"})

	var list, one strings.Builder
	testkit.Check(t, Compounds(Options{}, nil, &list))
	testkit.Check(t, Compounds(Options{}, []string{"toluene"}, &one))
	if !testkit.Matches(`(?m)^toluene +C7H8`, list.String()) || !strings.Contains(one.String(), "383.8") ||
		strings.Contains(one.String(), "linalool") {
		t.Errorf("got\n%s\nand\n%s", &list, &one)
	}
	if err := Compounds(Options{}, []string{"tolune"}, io.Discard); !errors.Is(err, ErrUsage) {
		t.Errorf("an unknown name gives %v", err)
	}
}

func TestInitWritesAStudyAndOverwritesNothing(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "study")
	names, err := Init(dir, "binary")
	testkit.Check(t, err)
	if !slices.Contains(names, "data/synthetic_isotherms.csv") || names[len(names)-1] != "template.xlsx" {
		t.Errorf("got %v", names)
	}
	original := testkit.ReadText(t, testkit.Root("configs", "examples", "binary", "pipeline.yaml"))
	added, kept := strings.CutPrefix(testkit.ReadText(t, filepath.Join(dir, "pipeline.yaml")), original)
	if !kept || !strings.Contains(added, "\n# curation:") || testkit.Matches(`(?m)^[^#\n]| $`, added) {
		t.Errorf("the configuration ends with\n%s", added)
	}
	testkit.Check(t, Check(t.Context(), Options{Paths: []string{dir}}, io.Discard))

	taken := write(t, "template.xlsx", "mine")
	if _, err := Init(taken, "binary"); !errors.Is(err, ErrUsage) || len(testkit.Must(os.ReadDir(taken))) != 1 {
		t.Errorf("got %v", err)
	}
}

func TestVersionNamesTheCommitOnce(t *testing.T) {
	cloned := []debug.BuildSetting{{Key: "vcs", Value: "git"}, {Key: "vcs.revision", Value: "0123456789abcdef"}}
	for module, want := range map[string]string{
		"(devel)":                      "devel+0123456789ab",
		"v1.2.3":                       "v1.2.3+0123456789ab",
		"v0.0.0-20250101-0123456789ab": "v0.0.0-20250101-0123456789ab",
	} {
		expect.Equal(t, module, versionOfBuild(&debug.BuildInfo{Main: debug.Module{Version: module}, Settings: cloned}), want)
	}
	expect.Equal(t, "without a clone", versionOfBuild(&debug.BuildInfo{}), "devel")
}
