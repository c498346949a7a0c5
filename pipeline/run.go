package pipeline

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"

	"congener/internal/vle"
	"congener/outputs"
)

const (
	folderMode = 0o777 // the user's umask narrows both
	fileMode   = 0o666
	// mostLogged keeps a badly broken file from flooding the log; the problems table has all.
	mostLogged = 30
)

// ErrIncomplete means that results were published, but some input or fit could not be used.
var ErrIncomplete = errors.New("some input or fit could not be used")

// Run reads, curates, fits and publishes, and writes a short summary.
func Run(ctx context.Context, o Options, summary io.Writer) error {
	started := time.Now()
	p, err := newPlan(&o)
	if err != nil {
		return err
	}
	results, err := p.compute(ctx)
	if err != nil {
		return err
	}
	if err := p.write(ctx, results, started); err != nil {
		return err
	}
	if err := outputs.WriteSummary(summary, results, p.Out); err != nil {
		return err
	}
	return p.verdict(results)
}

func (p *plan) verdict(results *vle.Results) error {
	if results.CountProblems(vle.Error) > 0 || p.Strict && results.CountProblems(vle.Warning) > 0 {
		return ErrIncomplete
	}
	return nil
}

// logProblems logs the errors, and the warnings if they count as errors.
func (p *plan) logProblems(problems []vle.Problem) {
	logged := 0
	for _, problem := range problems {
		level := zerolog.ErrorLevel
		if problem.Severity == vle.Warning && p.Strict {
			level = zerolog.WarnLevel
		} else if problem.Severity != vle.Error {
			continue
		}
		if logged++; logged <= mostLogged {
			p.log.WithLevel(level).Msg(outputs.Printable(problem.String()))
		}
	}
	if logged > mostLogged {
		p.log.Error().Msgf("%d more are in the problems table", logged-mostLogged)
	}
}

func (p *plan) write(ctx context.Context, results *vle.Results, started time.Time) error {
	inForce, err := p.Flatten()
	if err != nil {
		return err
	}
	files := outputs.Files(&outputs.Report{Results: results, Version: Version(), Settings: inForce}, p.Formats)
	files = append(files, modelsFile(results.Fits))
	m := manifest{
		inventory: inventory{Program: programName, Version: Version(), FormatVersion: formatVersion},
		Started:   started.UTC(), Settings: &p.Settings, Inputs: p.digests,
	}
	for _, f := range files {
		m.Files = append(m.Files, f.Name)
	}
	files = append(files, outputs.File{Name: manifestName, Write: func(w io.Writer) error { return writeJSON(w, m) }})
	// An earlier run's files in other formats would pass for this run's.
	if old, err := readManifest(os.DirFS(p.Out), "."); err == nil {
		for _, name := range old.Files {
			if filepath.IsLocal(name) {
				_ = os.Remove(filepath.Join(p.Out, name)) // it may be gone already
			}
		}
	}
	return forEach(ctx, p.Jobs, len(files), func(i int) error {
		name := filepath.Join(p.Out, files[i].Name)
		if err := os.MkdirAll(filepath.Dir(name), folderMode); err != nil {
			return err
		}
		f, err := os.Create(name)
		if err != nil {
			return err
		}
		return errors.Join(files[i].Write(f), f.Close())
	})
}
