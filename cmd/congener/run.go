package main

import (
	"context"
	"io"
	"time"

	"github.com/rs/zerolog"

	"congener/pipeline"
)

// inputFlags say what to read. The commands run and check share them.
type inputFlags struct {
	Paths      []string `arg:"" help:"A pipeline.yaml, or data files and folders." name:"path" optional:""`
	Example    string   `help:"An embedded example, in place of a path." placeholder:"NAME"`
	Catalog    []string `help:"Further compounds: a folder of tables, ChemSep's XML, or the folder of the package chemicals; may repeat." placeholder:"PATH" sep:"none"`
	Components []string `help:"The compounds of files that do not name theirs." placeholder:"A,B"`
	Strict     *bool    `help:"Exit with 3 on warnings too."`
}

func (f *inputFlags) options(env *environment) pipeline.Options {
	o := pipeline.Options{
		Paths:      f.Paths,
		Example:    f.Example,
		Catalogs:   f.Catalog,
		Components: f.Components,
		Log:        env.log,
	}
	o.Strict, o.Zeroed.Strict = valueOf(f.Strict)
	return o
}

// valueOf returns the value of a flag, and whether it was given as zero or false.
// A flag that can overrule the configuration is a pointer, which is nil unless the flag was given.
func valueOf[T comparable](flag *T) (value T, zeroed bool) {
	var zero T
	if flag == nil {
		return zero, false
	}
	return *flag, *flag == zero
}

type runCommand struct {
	inputFlags `embed:""`

	Out                    string   `help:"Folder for the results (default ./results)." placeholder:"DIR"`
	Models                 []string `help:"Models to fit: ${models}." placeholder:"LIST"`
	Objectives             []string `help:"What to minimize: ${objectives}." placeholder:"LIST"`
	Vapor                  string   `help:"The vapor over an activity model: auto (default), ideal or virial." placeholder:"NAME"`
	Tests                  []string `help:"Consistency tests to run (default all), or none." placeholder:"LIST"`
	Solvent                []string `help:"Solvent sets to prefer; \"fitted\" takes the run's own binary fit." placeholder:"LIST"`
	ParameterSets          []string `help:"A table of your own parameter sets to compare; may repeat." placeholder:"FILE" sep:"none"`
	MeasuredVaporPressures *bool    `help:"Prefer equations fitted to measured points to the catalog's."`
	Refit                  *bool    `help:"Refit the CO2/group parameters for each chemical family."`
	RefitTerms             []string `help:"The terms to refit: A (default), B, C." placeholder:"LIST"`
	Bootstrap              *int     `help:"Resamplings for bootstrap intervals." placeholder:"N"`
	Seed                   *int     `help:"Seed of the bootstrap (default 1)." placeholder:"N"`
	PerDataset             *bool    `help:"Also report each data set's own fit."`
	NoCuration             *bool    `help:"Accept every readable, physically possible point and set."`
	Formats                []string `help:"Outputs to write: parquet, csv, xlsx, html, svg, latex, markdown, simulator (default all of these), pdf." placeholder:"LIST"`
	Jobs                   *int     `help:"Systems fitted at once (default one for each core)." placeholder:"N"`

	Cache     string         `help:"Folder of the cache (default beside the results)." placeholder:"DIR"`
	NoCache   bool           `help:"Neither read nor write the cache."`
	Shard     string         `help:"Put share I of N of the systems into the cache, and publish nothing." placeholder:"I/N"`
	TimeLimit *time.Duration `help:"Time limit of each fit (default 10m; 0 for none)." placeholder:"30s"`
	Quiet     bool           `help:"Print only what needs attention." short:"q"`
}

func (c *runCommand) Run(ctx context.Context, env *environment) error {
	o := c.runOptions(env)
	if c.Quiet {
		o.Log = env.log.Level(zerolog.WarnLevel)
		return pipeline.Run(ctx, o, io.Discard)
	}
	o.Terminal = env.terminal
	return pipeline.Run(ctx, o, env.stdout)
}

func (c *runCommand) runOptions(env *environment) pipeline.Options {
	o := c.options(env)
	o.Out = c.Out
	o.Models = c.Models
	o.Objectives = c.Objectives
	o.Vapor = c.Vapor
	o.Tests = c.Tests
	o.Solvents = c.Solvent
	o.ParameterSets = c.ParameterSets
	o.MeasuredVaporPressures, o.Zeroed.MeasuredVaporPressures = valueOf(c.MeasuredVaporPressures)
	o.Bootstrap, o.Zeroed.Bootstrap = valueOf(c.Bootstrap)
	o.Seed, o.Zeroed.Seed = valueOf(c.Seed)
	o.PerDataset, o.Zeroed.PerDataset = valueOf(c.PerDataset)
	o.NoCuration, o.Zeroed.NoCuration = valueOf(c.NoCuration)
	o.Formats = c.Formats
	o.Jobs, o.Zeroed.Jobs = valueOf(c.Jobs)
	o.Cache = c.Cache
	o.NoCache = c.NoCache
	o.Shard = c.Shard
	o.TimeLimit, o.Zeroed.TimeLimit = valueOf(c.TimeLimit)

	// --refit-terms asks for a refit by itself, --refit alone takes the default term, and --refit=false forbids any.
	o.Refit = c.RefitTerms
	refit, forbidden := valueOf(c.Refit)
	switch {
	case forbidden:
		o.Refit = []string{}
	case refit && len(o.Refit) == 0:
		o.Refit = []string{"A"}
	}
	return o
}
