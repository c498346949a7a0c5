package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"congener/internal/vle"
)

// shard is one of several processes that fill a cache. Its index counts from 1; the zero value is a whole run.
type shard struct{ index, count int }

func parseShard(text string) (shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if text != "" && (errIndex != nil || errCount != nil || index < 1 || index > count) {
		return shard{}, fmt.Errorf("--shard is I/N with I from 1 to N, not %q", text)
	}
	return shard{index, count}, nil
}

// share returns every Nth system, and those of earlier phases on whose fits they may build.
func (s shard) share(systems []*vle.System) (share []*vle.System) {
	var own []*vle.System
	for i := s.index - 1; i < len(systems); i += s.count {
		own = append(own, systems[i])
	}
	for _, system := range systems {
		if slices.ContainsFunc(own, func(o *vle.System) bool { return o == system || buildsOn(o, system) }) {
			share = append(share, system)
		}
	}
	return share
}

func buildsOn(later, earlier *vle.System) bool {
	return slices.Index(phases(), earlier.Kind) < slices.Index(phases(), later.Kind) && !slices.ContainsFunc(earlier.Components(), func(c vle.Component) bool {
		return !slices.Contains(later.Components(), c)
	})
}

// runShard publishes nothing and takes no lock. The final run reports the problems.
func (p *plan) runShard(ctx context.Context, summary io.Writer) error {
	results, systems, err := p.readSystems(ctx)
	if err != nil {
		return err
	}
	if err := p.fitSystems(ctx, p.shard.share(systems), results); err != nil {
		return err
	}
	if p.memo.failure != nil {
		return fmt.Errorf("the cache cannot be written: %w", p.memo.failure)
	}
	_, err = fmt.Fprintf(summary, "Shard %d of %d: %s computed, %d already in %s\n", p.shard.index, p.shard.count, vle.Count(p.memo.count.Computed, "system"), p.memo.count.Cached, p.memo.folder)
	return err
}
