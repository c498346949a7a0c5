package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/rs/zerolog"

	"congener/internal/cache"
	"congener/internal/filename"
	"congener/internal/publish"
	"congener/internal/shelf"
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
		r.memo.folder = cache.Folder(cmp.Or(r.Cache, folder.Beside("cache")))
		r.memo.build = buildKey
	}
	if share.count > 0 {
		return share.run(ctx, r, summary)
	}

	// The lock comes before the work, so that a second run on this folder fails at once.
	if err := folder.Lock(); err != nil {
		return fmt.Errorf("%s: %w", r.Out, err)
	}
	defer func() { err = errors.Join(err, folder.Unlock()) }()
	// An older program must not take a newer one's files for a stranger's, or replace what it cannot read.
	if err := checkFormat(r.Out); err != nil && !errors.Is(err, errNotResults) {
		return err
	}

	shelfPath := folder.Beside("shelf")
	if err := shelf.Clear(shelfPath); err != nil {
		return err
	}
	// The shelf stays open to the end, since the outputs read from it.
	defer func() { err = errors.Join(err, r.shelf.Close()) }()
	results, err := r.compute(ctx, shelfPath)
	if err != nil {
		return err
	}
	// A cache that fails only makes the next run slower.
	if r.memo.failure != nil {
		r.log.Warn().Msgf("the cache cannot be written: %v", r.memo.failure)
	}
	if r.memo.folder != "" {
		r.memo.folder.Prune(r.memo.used)
	}

	if err := publishResults(ctx, r, folder, results, started); err != nil {
		return fmt.Errorf("%s is as it was: %w", r.Out, err)
	}
	for _, leftover := range folder.Leftovers() {
		r.log.Warn().Msgf("%s holds files from earlier results that this user may not move; ask their owner to move or delete them",
			filename.Readable(leftover))
	}
	if err := outputs.WriteSummary(summary, results, filename.Readable(r.Out)); err != nil {
		return err
	}
	return outcome(results, r.Strict)
}

// outcome returns ErrIncomplete if there were errors or, when strict, warnings.
func outcome(results *vle.Results, strict bool) error {
	hasErrors := results.CountProblems(vle.Error) > 0
	failsOnWarnings := strict && results.CountProblems(vle.Warning) > 0
	if hasErrors || failsOnWarnings {
		return ErrIncomplete
	}
	return nil
}

// logLevels gives the level at which a problem is logged, and so also orders the severities.
var logLevels = map[vle.Severity]zerolog.Level{
	vle.Error:   zerolog.ErrorLevel,
	vle.Warning: zerolog.WarnLevel,
	vle.Info:    zerolog.InfoLevel,
}

// logProblems logs the problems that are at least as grave as least. Beyond mostLogged, it only counts them.
func logProblems(log zerolog.Logger, problems []vle.Problem, least vle.Severity) {
	count := 0
	for _, problem := range problems {
		level := logLevels[problem.Severity]
		if level < logLevels[least] {
			continue
		}
		count++
		if count <= mostLogged {
			log.WithLevel(level).Msg(problem.Lines())
		}
	}
	if count > mostLogged {
		log.Error().Msgf("%d more are in the problems table, or shown by congener check", count-mostLogged)
	}
}
