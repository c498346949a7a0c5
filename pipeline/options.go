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
	// none asks for no tests, or no parameter sets to compare, since an empty list asks for all.
	none = "none"
)

// ErrUsage marks an error in the options or the configuration.
var ErrUsage = errors.New("wrong usage")

// usageError makes an error match ErrUsage, and leaves its message as it is.
type usageError struct{ error }

func (usageError) Is(target error) bool { return target == ErrUsage }

func usage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Options are the command line's part of the settings. A zero value leaves the configuration's in force, unless
// Zeroed marks it. A list that is empty but not nil stands for an empty list in the configuration.
type Options struct {
	// Paths is one pipeline.yaml, or data files and folders.
	Paths []string
	// Example names an embedded example, in place of Paths.
	Example string

	// Out is the folder for the results.
	Out string
	// Catalogs adds folders or files of compounds to the configuration's.
	Catalogs []string
	// Components names the compounds of files that do not name their own.
	Components []string
	// Models, Objectives, Tests and Formats each replace the configuration's list.
	Models, Objectives, Tests, Formats []string
	// PerDataset also reports each data set's own fit.
	PerDataset bool
	// NoCuration accepts every readable, physically possible point and set.
	NoCuration bool
	// Strict makes a warning, too, end the run with ErrIncomplete.
	Strict bool
	// Jobs is the number of systems that are fitted at once.
	Jobs int
	// Bootstrap is the number of resamplings for bootstrap intervals, and Seed their seed.
	Bootstrap, Seed int

	// Solvents names the solvent sets to prefer; ParameterSets lists tables of further parameter sets.
	Solvents, ParameterSets []string
	// Refit lists the terms of the CO2/group interactions to refit.
	Refit []string
	// MeasuredVaporPressures prefers equations fitted to the input's points to those of the catalog.
	MeasuredVaporPressures bool

	// Vapor is "auto", "ideal" or "virial".
	Vapor string

	// Cache is the folder of the cache.
	Cache string
	// Shard, as "I/N", has the run fill the cache with a share of the systems, and publish nothing.
	Shard string
	// NoCache has the run neither read nor write the cache.
	NoCache bool
	// TimeLimit is the time that each fit may take.
	TimeLimit time.Duration

	// Zeroed marks the options of the same names whose zero or false was given on purpose.
	// Such a value goes before the configuration's, and means what it would mean there. An empty text never does:
	// it is what an unset variable of a script leaves.
	Zeroed struct {
		Jobs, Bootstrap, Seed, TimeLimit                       bool
		PerDataset, NoCuration, Strict, MeasuredVaporPressures bool
	}

	// Log gets the progress, and the problems that decide the exit code. The zero value logs nothing.
	Log zerolog.Logger
	// Terminal, if not nil, gets a progress bar.
	Terminal io.Writer
}

// applyOptions lays the options over the settings, and checks the names in both.
func (s *setup) applyOptions(o *Options) error {
	if min(o.Jobs, o.Bootstrap, o.Seed) < 0 || o.TimeLimit < 0 {
		return errors.New("--jobs, --bootstrap, --seed and --time-limit must not be negative")
	}
	// An option that was given goes before the configuration, and that before any default.
	s.Out = cmp.Or(o.Out, s.Out, defaultOut)
	s.Jobs = cmp.Or(optionOr(o.Jobs, o.Zeroed.Jobs, s.Jobs), runtime.GOMAXPROCS(0))
	s.Cache = cmp.Or(o.Cache, s.Cache)
	s.TimeLimitS = optionOr(o.TimeLimit.Seconds(), o.Zeroed.TimeLimit, s.TimeLimitS)
	s.Fit.Bootstrap = optionOr(o.Bootstrap, o.Zeroed.Bootstrap, s.Fit.Bootstrap)
	s.Fit.Seed = optionOr(o.Seed, o.Zeroed.Seed, s.Fit.Seed)
	s.PerDataset = optionOr(o.PerDataset, o.Zeroed.PerDataset, s.PerDataset)
	s.Strict = optionOr(o.Strict, o.Zeroed.Strict, s.Strict)
	s.Curation.Enabled = !optionOr(o.NoCuration, o.Zeroed.NoCuration, !s.Curation.Enabled)
	s.VaporPressure.PreferMeasured = optionOr(o.MeasuredVaporPressures, o.Zeroed.MeasuredVaporPressures, s.VaporPressure.PreferMeasured)
	if o.Solvents != nil {
		s.UseSolvents = o.Solvents
	}
	if err := s.chooseComponents(o.Components); err != nil {
		return err
	}
	if err := s.chooseVapor(settings.VaporChoice(o.Vapor)); err != nil {
		return err
	}

	// The remaining mistakes are reported together.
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

// optionOr returns an option if it is not zero or is so on purpose, and else the configuration's value.
func optionOr[T comparable](option T, zeroed bool, configured T) T {
	if zeroed {
		return option
	}
	return cmp.Or(option, configured)
}

// chooseComponents sets the compounds of files that name none.
func (s *setup) chooseComponents(given []string) error {
	if given != nil {
		// The command line splits at every comma, even within a name such as 1,1-diethoxyethane.
		s.Components = s.library.RejoinNames(given)
	}
	if len(s.Components) == 0 {
		s.Components = nil
	}
	if len(s.Components) > vle.MaxComponents {
		return fmt.Errorf("components: at most %d, not %d", vle.MaxComponents, len(s.Components))
	}
	return nil
}

func (s *setup) chooseVapor(given settings.VaporChoice) error {
	vapor, err := chooseOne("vapor", cmp.Or(given, s.Vapor), settings.VaporChoices())
	if err != nil {
		return err
	}
	s.Vapor = vapor
	return nil
}

// identify returns the identifier of a compound that the settings name.
func (s *setup) identify(name string) (string, error) {
	compound, err := s.library.Catalog.Resolve(name)
	if err == nil {
		return compound.CAS, nil
	}
	err = fmt.Errorf("%s: %w", s.configuration, err)
	// A compound that no catalog has may yet be in the input, so its error waits until that has been read.
	if unknown, ok := errors.AsType[*catalog.UnknownError](err); ok {
		if unlisted := unknown.Unlisted(""); unlisted != nil {
			s.unlisted = append(s.unlisted, unlistedCompound{id: unlisted.CAS, err: err})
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

// chooseOne checks one name, and returns it in the spelling of the known ones.
func chooseOne[S ~string](what string, name S, known []S) (S, error) {
	chosen, err := settings.Choose(what, []S{name}, known)
	if err != nil {
		return "", err
	}
	return chosen[0], nil
}
