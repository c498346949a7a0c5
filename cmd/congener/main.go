// Command congener turns literature tables of vapor-liquid equilibria into
// curated data, consistency verdicts and model parameters.
//
// Each command has a file with a struct, whose tags declare its flags to the parser kong, and a method Run that calls
// package pipeline. Start reading at execute.
package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
	"github.com/rs/zerolog"
	"golang.org/x/term"

	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/pipeline"
)

// The exit codes.
const (
	exitDone        = 0
	exitFailed      = 1   // any other failure
	exitUsage       = 2   // the options or the configuration are wrong
	exitIncomplete  = 3   // there are results, but some input or fit could not be used
	exitChanged     = 4   // diff found a difference
	exitInterrupted = 130 // a signal ended the command; shells give this code for SIGINT
)

type commandLine struct {
	Run       runCommand       `cmd:"" help:"Curate tables, fit models and write the results."`
	Check     checkCommand     `cmd:"" help:"Show how each column, unit and compound is understood, without fitting."`
	Predict   predictCommand   `cmd:"" help:"Compute volatilities or bubble points from a results folder or a published set."`
	Compounds compoundsCommand `cmd:"" help:"List the known compounds, or show the constants of some, their sources, and what each model lacks."`
	Diff      diffCommand      `cmd:"" help:"Show what changed between two results folders; exit with 4 if anything did."`
	Init      initCommand      `cmd:"" help:"Write an example and a commented pipeline.yaml into a folder."`

	LogFormat string           `default:"text" enum:"text,json" help:"Format of the log on standard error: text or json."`
	Version   kong.VersionFlag `help:"Print the version."`
}

// environment is what a command runs in.
type environment struct {
	stdout io.Writer
	log    zerolog.Logger
	// terminal is nil unless a person reads the log.
	terminal io.Writer
}

func main() {
	// A user who tunes the garbage collector keeps control of it.
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		go paceCollector()
	}
	os.Exit(execute())
}

// execute runs the command that the arguments name, and returns the exit code.
func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	var line commandLine
	parser := kong.Must(&line, kong.Name("congener"), helpVariables(), exactStrings(),
		kong.Description("Vapor-liquid equilibrium tables in; curated data, consistency verdicts and model parameters out."),
		kong.BindTo(ctx, (*context.Context)(nil)))
	command, err := parser.Parse(os.Args[1:])
	if err != nil {
		parser.Errorf("%v; see congener --help", err)
		return exitUsage
	}
	env := &environment{stdout: os.Stdout, log: newLogger(line.LogFormat)}
	if line.LogFormat == "text" && term.IsTerminal(int(os.Stderr.Fd())) {
		env.terminal = os.Stderr
	}
	err = untilInterrupted(ctx, func() error { return command.Run(env) })
	// A difference is the answer of diff, and no error to log.
	if err != nil && !errors.Is(err, pipeline.ErrChanged) {
		env.log.Error().Msg(err.Error())
	}
	return exitCode(err)
}

// grace is how long a command has to clear up after a signal. The manual promises an end within a second.
const grace = 500 * time.Millisecond

// untilInterrupted runs a command, and gives up on it if it is still in some long step when its grace is over.
// That is safe, since results and the cache survive even a kill.
func untilInterrupted(ctx context.Context, command func() error) error {
	done := make(chan error, 1)
	go func() { done <- command() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		// The grace begins.
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return ctx.Err()
	}
}

// helpVariables returns the texts that the flags' tags refer to, as in ${models}.
func helpVariables() kong.Vars {
	objectives := lists.Map(objective.Names(), func(name vle.Objective) string { return string(name) })
	return kong.Vars{
		"version":    "congener " + pipeline.Version(),
		"models":     strings.Join(settings.ModelNames(), ", "),
		"objectives": strings.Join(objectives, ", "),
	}
}

func exitCode(err error) int {
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, context.Canceled):
		return exitInterrupted
	case errors.Is(err, pipeline.ErrUsage):
		return exitUsage
	case errors.Is(err, pipeline.ErrChanged):
		return exitChanged
	case errors.Is(err, pipeline.ErrIncomplete):
		return exitIncomplete
	}
	return exitFailed
}

func newLogger(format string) zerolog.Logger {
	var out io.Writer = os.Stderr
	if format == "text" {
		out = zerolog.ConsoleWriter{Out: os.Stderr, NoColor: true, TimeFormat: time.TimeOnly}
	}
	return zerolog.New(zerolog.SyncWriter(out)).Level(zerolog.InfoLevel).With().Timestamp().Logger()
}
