// Package pipeline runs the stages in their order: sources, normalize, coherence,
// consistency, regress, classify, outputs.
package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"congener/configs"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/outputs"
	"congener/stages/consistency"
)

const (
	configurationName = "pipeline.yaml"
	defaultOut        = "results"
	// none stands for an empty list where an empty list stands for all.
	none = "none"
)

// ErrUsage marks an error in the options or the configuration.
var ErrUsage = errors.New("wrong usage")

type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Options are the command line's part of the settings. A zero value leaves the configuration's in force.
type Options struct {
	// Paths is one pipeline.yaml, or data files and folders.
	Paths []string
	// Example names an embedded example, in place of Paths.
	Example string

	Out                                                      string
	Catalogs, Components, Models, Objectives, Tests, Formats []string
	PerDataset, NoCuration, Strict                           bool
	Jobs, Bootstrap, Seed                                    int

	// Solvents names the solvent sets to prefer; ParameterSets lists tables of further parameter sets.
	Solvents, ParameterSets []string
	// Refit lists the terms of the CO2/group interactions to refit.
	Refit                  []string
	MeasuredVaporPressures bool

	// Cache is the folder of the cache. Shard, as "I/N", has the run fill it with a share of the systems and publish nothing.
	Cache, Shard string
	NoCache      bool
	// TimeLimit is that of each fit.
	TimeLimit time.Duration

	Log zerolog.Logger
	// Terminal, if not nil, gets a progress bar.
	Terminal io.Writer

	withoutInput bool
}

// plan is a run that is ready to start.
type plan struct {
	settings.Settings
	// home is where the configuration's relative paths start.
	home          location
	configuration string // its name, or "" if there is none
	library
	earlier
	log      zerolog.Logger
	progress progress
	memo     memo
	shard    shard
	// digests lists the files read so far.
	digests []digest
}

func newPlan(o *Options) (*plan, error) {
	p := &plan{log: o.Log, progress: progress{terminal: o.Terminal, log: o.Log}, earlier: earlier{measured: map[string]*vle.Compound{}}}
	if err := p.overlayEmbedded("defaults.yaml", &p.Settings); err != nil {
		return nil, err
	}
	if err := p.readConfiguration(o); err != nil {
		return nil, err
	}
	var builtIn settings.Settings
	if err := p.overlayEmbedded("builtin.yaml", &builtIn); err != nil {
		return nil, err
	}
	ownSolvents := len(p.Solvents)
	p.Solvents = append(p.Solvents, builtIn.Solvents...)
	p.Consistency.ExcessEnthalpies = append(p.Consistency.ExcessEnthalpies, builtIn.Consistency.ExcessEnthalpies...)
	constants, err := p.loadCatalog(o.Catalogs)
	if err == nil {
		err = p.applyOptions(o)
	}
	if err == nil {
		err = p.loadSets(constants, ownSolvents, o.ParameterSets)
	}
	for i := 0; err == nil && i < len(p.Predictions); i++ {
		set := []string{p.Predictions[i].Set}
		err = choose("parameter set", &set, nil, append(p.setNames(), texts(cubic.Names())...))
		if err == nil {
			p.Predictions[i].Set = set[0]
		}
	}
	if err != nil {
		return nil, usageError{err}
	}
	return p, nil
}

func (*plan) overlayEmbedded(name string, onto *settings.Settings) error {
	document, err := fs.ReadFile(configs.FS(), name)
	if err != nil {
		return err
	}
	return onto.Overlay(document)
}

func isConfiguration(name string) bool {
	return slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(name)))
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

// readConfiguration finds what to run: an example, a configuration, or plain data.
func (p *plan) readConfiguration(o *Options) error {
	if o.withoutInput {
		return nil
	}
	paths := o.Paths
	if len(paths) == 0 && o.Example == "" && isFile(configurationName) {
		paths = []string{configurationName}
	}
	if len(paths) == 1 && isFile(filepath.Join(paths[0], configurationName)) {
		paths = []string{filepath.Join(paths[0], configurationName)}
	}
	var shown string
	switch {
	case o.Example != "" && len(paths) > 0:
		return usage("give --example or paths, not both")
	case o.Example != "":
		example, err := exampleFS(o.Example)
		if err != nil {
			return err
		}
		p.home, p.configuration, shown = location{embedded: example}, configurationName, o.Example
	case len(paths) == 0:
		return usage("nothing to run: give data files, folders or a %s, or try --example aroma", configurationName)
	case !slices.ContainsFunc(paths, isConfiguration):
		p.Inputs = paths
		return nil
	case len(paths) > 1:
		return usage("give one configuration alone, and list the data under its key \"inputs\"")
	default:
		p.home, p.configuration, shown = location{dir: filepath.Dir(paths[0])}, filepath.Base(paths[0]), paths[0]
	}
	document, err := p.read(p.home, p.configuration)
	if err == nil {
		err = p.Overlay(document)
	}
	if err != nil {
		return usage("%s: %w", shown, err)
	}
	if p.Out != "" {
		p.Out = p.home.path(p.Out)
	}
	if p.Cache != "" {
		p.Cache = p.home.path(p.Cache)
	}
	return nil
}

func (p *plan) applyOptions(o *Options) error {
	if min(o.Jobs, o.Bootstrap, o.Seed) < 0 || o.TimeLimit < 0 {
		return errors.New("--jobs, --bootstrap, --seed and --time-limit must not be negative")
	}
	if o.NoCache && o.Shard != "" {
		return errors.New("--shard works through the cache, and cannot go with --no-cache")
	}
	var err error
	p.shard, err = parseShard(o.Shard)
	if err != nil {
		return err
	}
	p.Cache, p.TimeLimitS = cmp.Or(o.Cache, p.Cache), cmp.Or(o.TimeLimit.Seconds(), p.TimeLimitS)
	p.Fit.Bootstrap, p.Fit.Seed = cmp.Or(o.Bootstrap, p.Fit.Bootstrap), cmp.Or(o.Seed, p.Fit.Seed)
	p.Out, p.Jobs = cmp.Or(o.Out, p.Out, defaultOut), cmp.Or(o.Jobs, p.Jobs, runtime.GOMAXPROCS(0))
	p.PerDataset, p.Strict = p.PerDataset || o.PerDataset, p.Strict || o.Strict
	p.Curation.Enabled = p.Curation.Enabled && !o.NoCuration
	p.VaporPressure.PreferMeasured = p.VaporPressure.PreferMeasured || o.MeasuredVaporPressures
	if o.Solvents != nil {
		p.UseSolvents = o.Solvents
	}
	if o.Components != nil {
		p.Components = p.rejoin(o.Components)
	}
	if len(p.Components) == 0 {
		p.Components = nil
	}
	if len(p.Components) > vle.MaxComponents {
		return fmt.Errorf("components: at most %d, not %d", vle.MaxComponents, len(p.Components))
	}
	err = errors.Join(
		choose("model", &p.Models, o.Models, modelNames()),
		choose("objective", &p.Objectives, o.Objectives, vle.Objectives()),
		choose("term", &p.EOS.Refit, o.Refit, settings.Terms()),
		p.chooseTests(o.Tests),
		choose("format", &p.Formats, o.Formats, outputs.Formats()),
		p.ResolveCompounds(func(name string) (string, error) {
			compound, err := p.catalog.Resolve(name)
			if err != nil {
				return "", fmt.Errorf("%s: %w", p.configuration, err)
			}
			return compound.CAS, nil
		}))
	if len(p.Formats) == 0 {
		p.Formats = outputs.DefaultFormats()
	}
	return err
}

// chooseTests checks the names of tests, and reads an empty list as all.
func (p *plan) chooseTests(given []string) error {
	errs := []error{choose("test", &p.Tests, given, append(consistency.Tests(), none))}
	switch {
	case len(p.Tests) == 0:
		p.Tests = consistency.Tests()
	case slices.Contains(p.Tests, none) && len(p.Tests) > 1:
		errs = append(errs, errors.New("tests: none cannot go with other tests"))
	}
	for i := range p.Consistency.ExcludeWhen {
		errs = append(errs, choose("test", &p.Consistency.ExcludeWhen[i], nil, consistency.Tests()))
	}
	return errors.Join(errs...)
}

// rejoin undoes the splitting of a list at the commas within a name such as 1,1-diethoxyethane.
func (p *plan) rejoin(parts []string) []string {
	var names []string
	for from := 0; from < len(parts); {
		to := len(parts)
		for ; to > from+1; to-- {
			if _, err := p.catalog.Resolve(strings.Join(parts[from:to], ",")); err == nil {
				break
			}
		}
		names, from = append(names, strings.TrimSpace(strings.Join(parts[from:to], ","))), to
	}
	return names
}

// choose replaces a list by the command line's, if it gave one, and checks its names.
func choose[S ~string](what string, list *[]S, given []string, known []S) (err error) {
	if given != nil {
		*list = nil
	}
	for _, name := range given {
		*list = append(*list, S(name))
	}
	*list, err = settings.Choose(what, *list, known)
	return err
}

func modelNames() []string {
	return slices.Concat(texts(thermo.Models()), texts(predictiveModels()), []string{vle.Henry}, texts(cubic.Names()))
}

func texts[S ~string](list []S) []string {
	out := make([]string, len(list))
	for i, s := range list {
		out[i] = string(s)
	}
	return out
}
