// Command congener turns literature tables of vapor-liquid equilibria into
// curated data, consistency verdicts and model parameters.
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

	"congener/internal/objective"
	"congener/internal/settings"
	"congener/pipeline"
)

// The exit codes.
const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitIncomplete  = 3
	exitChanged     = 4
	exitInterrupted = 130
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
	if os.Getenv("GOGC")+os.Getenv("GOMEMLIMIT") == "" {
		go paceCollector()
	}
	os.Exit(execute())
}

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	var line commandLine
	parser := kong.Must(&line, kong.Name("congener"), helpVariables(),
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
	if err != nil && !errors.Is(err, pipeline.ErrChanged) {
		env.log.Error().Msg(err.Error())
	}
	return exitCode(err)
}

// grace is how long a command has to clear up after a signal.
const grace = 500 * time.Millisecond

// untilInterrupted gives up on a command that is still in some long step when its grace is over.
// That is safe, since results and the cache survive even a kill.
func untilInterrupted(ctx context.Context, command func() error) error {
	done := make(chan error, 1)
	go func() { done <- command() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return ctx.Err()
	}
}

func helpVariables() kong.Vars {
	var objectives []string
	for _, name := range objective.Names() {
		objectives = append(objectives, string(name))
	}
	return kong.Vars{
		"version": "congener " + pipeline.Version(), "models": strings.Join(settings.ModelNames(), ", "), "objectives": strings.Join(objectives, ", "),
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
