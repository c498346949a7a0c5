// Package pipeline is the program as a library: Run, Check, Predict, Compounds, Diff and Init are its commands.
// It holds the options, the order of the phases and stages, the cache and the manifest, and no thermodynamics.
package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/rs/zerolog"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/objective"
	"congener/internal/settings"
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

	// Vapor is "auto", "ideal" or "virial".
	Vapor string

	// Cache is the folder of the cache. Shard, as "I/N", has the run fill it with a share of the systems and publish nothing.
	Cache, Shard string
	NoCache      bool
	// TimeLimit is that of each fit.
	TimeLimit time.Duration

	Log zerolog.Logger
	// Terminal, if not nil, gets a progress bar.
	Terminal io.Writer
}

func (s *setup) applyOptions(o *Options) error {
	if min(o.Jobs, o.Bootstrap, o.Seed) < 0 || o.TimeLimit < 0 {
		return errors.New("--jobs, --bootstrap, --seed and --time-limit must not be negative")
	}
	s.Cache, s.TimeLimitS = cmp.Or(o.Cache, s.Cache), cmp.Or(o.TimeLimit.Seconds(), s.TimeLimitS)
	s.Fit.Bootstrap, s.Fit.Seed = cmp.Or(o.Bootstrap, s.Fit.Bootstrap), cmp.Or(o.Seed, s.Fit.Seed)
	s.Out, s.Jobs = cmp.Or(o.Out, s.Out, defaultOut), cmp.Or(o.Jobs, s.Jobs, runtime.GOMAXPROCS(0))
	s.PerDataset, s.Strict = s.PerDataset || o.PerDataset, s.Strict || o.Strict
	s.Curation.Enabled = s.Curation.Enabled && !o.NoCuration
	s.VaporPressure.PreferMeasured = s.VaporPressure.PreferMeasured || o.MeasuredVaporPressures
	if o.Solvents != nil {
		s.UseSolvents = o.Solvents
	}
	if o.Components != nil {
		s.Components = s.library.Rejoin(o.Components)
	}
	if len(s.Components) == 0 {
		s.Components = nil
	}
	if len(s.Components) > vle.MaxComponents {
		return fmt.Errorf("components: at most %d, not %d", vle.MaxComponents, len(s.Components))
	}
	vapor := []settings.VaporChoice{cmp.Or(settings.VaporChoice(o.Vapor), s.Vapor)}
	if err := choose("vapor", &vapor, nil, settings.VaporChoices()); err != nil {
		return err
	}
	s.Vapor = vapor[0]
	err := errors.Join(
		choose("model", &s.Models, o.Models, settings.ModelNames()),
		choose("objective", &s.Objectives, o.Objectives, objective.Names()),
		choose("term", &s.EOS.Refit, o.Refit, settings.Terms()),
		s.chooseTests(o.Tests),
		kinds.CheckWeights(s.Fit.Weights),
		choose("format", &s.Formats, o.Formats, outputs.Formats()),
		s.ResolveCompounds(s.identify))
	if len(s.Formats) == 0 {
		s.Formats = outputs.DefaultFormats()
	}
	return err
}

// identify returns the identifier of a compound that the settings name.
func (s *setup) identify(name string) (string, error) {
	compound, err := s.library.Catalog.Resolve(name)
	if err == nil {
		return compound.CAS, nil
	}
	err = fmt.Errorf("%s: %w", s.configuration, err)
	if unknown, ok := errors.AsType[*catalog.UnknownError](err); ok {
		if unlisted := unknown.Unlisted(""); unlisted != nil {
			s.unlisted = append(s.unlisted, unlistedCompound{unlisted.CAS, err})
			return unlisted.CAS, nil
		}
	}
	return "", err
}

// unlistedCompound is one that the settings name and no catalog has, with the error to give unless the input has it.
type unlistedCompound struct {
	id  string
	err error
}

// chooseTests checks the names of tests, and reads an empty list as all.
func (s *setup) chooseTests(given []string) error {
	errs := []error{choose("test", &s.Tests, given, append(consistency.Tests(), none))}
	switch {
	case len(s.Tests) == 0:
		s.Tests = consistency.Tests()
	case slices.Contains(s.Tests, none) && len(s.Tests) > 1:
		errs = append(errs, errors.New("tests: none cannot go with other tests"))
	}
	for i := range s.Consistency.ExcludeWhen {
		errs = append(errs, choose("test", &s.Consistency.ExcludeWhen[i], nil, consistency.Tests()))
		if slices.Contains(s.Consistency.ExcludeWhen[i], vle.Wisniak) {
			errs = append(errs, errors.New("consistency.exclude_when: wisniak cannot see y, and so may not exclude a set"))
		}
	}
	return errors.Join(errs...)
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

func texts[S ~string](list []S) []string {
	out := make([]string, len(list))
	for i, item := range list {
		out[i] = string(item)
	}
	return out
}
