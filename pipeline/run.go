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
	p, err := newPlan(&o)
	if err != nil {
		return err
	}
	folder, err := publish.At(p.Out, ownFiles)
	if err != nil {
		return usageError{err}
	}
	if !o.NoCache {
		p.memo.folder, p.memo.build = cache.Folder(cmp.Or(p.Cache, folder.Beside("cache"))), sync.OnceValues(cache.Build)
	}
	if p.shard.count > 0 {
		return p.runShard(ctx, summary)
	}
	if err := folder.Lock(); err != nil {
		return fmt.Errorf("%s: %w", p.Out, err)
	}
	defer func() { err = errors.Join(err, folder.Unlock()) }()
	// An older program must not take a newer one's files for a stranger's, or replace what it cannot read.
	if err := openResults(p.Out); err != nil && !errors.Is(err, errNotResults) {
		return err
	}
	results, err := p.compute(ctx)
	if err != nil {
		return err
	}
	if p.memo.failure != nil {
		p.log.Warn().Msgf("the cache cannot be written: %v", p.memo.failure)
	}
	if p.memo.folder != "" {
		p.memo.folder.Prune(p.memo.used)
	}
	if err := p.write(ctx, folder, results, started); err != nil {
		return fmt.Errorf("%s is as it was: %w", p.Out, err)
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
		logged++
		if logged <= mostLogged {
			p.log.WithLevel(level).Msg(outputs.Printable(problem.String()))
		}
	}
	if logged > mostLogged {
		p.log.Error().Msgf("%d more are in the problems table", logged-mostLogged)
	}
}
