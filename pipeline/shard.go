package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// shard is one of several processes that fill a cache. Its index counts from 1; the zero value is a whole run.
type shard struct{ index, count int }

func parseShard(o *Options) (shard, error) {
	if o.Shard == "" {
		return shard{}, nil
	}
	if o.NoCache {
		return shard{}, errors.New("--shard works through the cache, and cannot go with --no-cache")
	}
	i, n, _ := strings.Cut(o.Shard, "/")
	index, errIndex := strconv.Atoi(i)
	count, errCount := strconv.Atoi(n)
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return shard{}, fmt.Errorf("--shard is I/N with I from 1 to N, not %q", o.Shard)
	}
	return shard{index: index, count: count}, nil
}

// share returns every Nth system, and those of earlier phases on whose fits they may build.
func (s shard) share(systems []*vle.System) []*vle.System {
	var own []*vle.System
	for i := s.index - 1; i < len(systems); i += s.count {
		own = append(own, systems[i])
	}
	isNeeded := func(system *vle.System) bool {
		return slices.ContainsFunc(own, func(o *vle.System) bool { return o == system || buildsOn(o, system) })
	}
	return lists.Filter(systems, isNeeded)
}

// buildsOn reports whether a system has all the compounds of another, and more.
func buildsOn(later, earlier *vle.System) bool {
	inLater := func(c *vle.Compound) bool { return slices.Contains(later.Compounds, c) }
	return len(earlier.Compounds) < len(later.Compounds) && lists.All(earlier.Compounds, inLater)
}

// run fits the shard's systems into the cache. It publishes nothing and takes no lock; the final run reports the problems.
func (s shard) run(ctx context.Context, r *runner, summary io.Writer) error {
	systems, err := r.readSystems(ctx)
	if err != nil {
		return err
	}
	if _, err := r.fitSystems(ctx, s.share(systems)); err != nil {
		return err
	}
	if r.memo.failure != nil {
		return fmt.Errorf("the cache cannot be written: %w", r.memo.failure)
	}
	_, err = fmt.Fprintf(summary, "Shard %d of %d: %s computed, %d already in %s\n",
		s.index, s.count, vle.Count(r.memo.count.Computed, "system"), r.memo.count.Cached, r.memo.folder)
	return err
}
