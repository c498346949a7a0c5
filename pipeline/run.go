package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"congener/internal/cache"
	"congener/internal/publish"
	"congener/internal/vle"
	"congener/outputs"
)

// mostLogged keeps a badly broken file from flooding the log; the problems table has all.
const mostLogged = 30

// ErrIncomplete means that results were published, but some input or fit could not be used.
var ErrIncomplete = errors.New("some input or fit could not be used")

// Run reads, curates, fits and publishes, and writes a short summary.
func Run(ctx context.Context, o Options, summary io.Writer) (err error) {
	started := time.Now()
	share, err := parseShard(&o)
	if err != nil {
		return usageError{err}
	}
	s, err := newSetup(&o)
	if err != nil {
		return err
	}
	r := &runner{setup: s, log: o.Log, progress: progress{terminal: o.Terminal, log: o.Log}}
	folder, err := publish.At(r.Out, ownFiles)
	if err != nil {
		return usageError{err}
	}
	if !o.NoCache {
		r.memo.folder, r.memo.build = cache.Folder(cmp.Or(r.Cache, folder.Beside("cache"))), sync.OnceValues(cache.Build)
	}
	if share.count > 0 {
		return share.run(ctx, r, summary)
	}
	if err := folder.Lock(); err != nil {
		return fmt.Errorf("%s: %w", r.Out, err)
	}
	defer func() { err = errors.Join(err, folder.Unlock()) }()
	// An older program must not take a newer one's files for a stranger's, or replace what it cannot read.
	if err := openResults(r.Out); err != nil && !errors.Is(err, errNotResults) {
		return err
	}
	defer func() { err = errors.Join(err, r.shelf.Close()) }()
	results, err := r.compute(ctx, folder.Beside("shelf"))
	if err != nil {
		return err
	}
	if r.memo.failure != nil {
		r.log.Warn().Msgf("the cache cannot be written: %v", r.memo.failure)
	}
	if r.memo.folder != "" {
		r.memo.folder.Prune(r.memo.used)
	}
	if err := publishResults(ctx, r, folder, results, started); err != nil {
		return fmt.Errorf("%s is as it was: %w", r.Out, err)
	}
	if err := outputs.WriteSummary(summary, results, r.Out); err != nil {
		return err
	}
	return outcome(results, r.Strict)
}

// outcome returns ErrIncomplete if there were errors or, when strict, warnings.
func outcome(results *vle.Results, strict bool) error {
	if results.CountProblems(vle.Error) > 0 || strict && results.CountProblems(vle.Warning) > 0 {
		return ErrIncomplete
	}
	return nil
}

// logProblems logs the problems of that severity, and graver ones.
func logProblems(log zerolog.Logger, problems []vle.Problem, least vle.Severity) {
	levels := map[vle.Severity]zerolog.Level{vle.Error: zerolog.ErrorLevel, vle.Warning: zerolog.WarnLevel, vle.Info: zerolog.InfoLevel}
	logged := 0
	for _, problem := range problems {
		if levels[problem.Severity] < levels[least] {
			continue
		}
		logged++
		if logged <= mostLogged {
			log.WithLevel(levels[problem.Severity]).Msg(problem.Lines())
		}
	}
	if logged > mostLogged {
		log.Error().Msgf("%d more are in the problems table, or shown by congener check", logged-mostLogged)
	}
}
