package regress

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	confidence = 0.95
	// fewestPoints holds even where each point gives several residuals.
	fewestPoints = 3
)

// task is one least-squares fit.
type task struct {
	*layout
	problem *lsq.Problem
	guide   *lsq.Problem // finds the basins; may be nil
	starts  [][]float64
	// liquidAtK lists the temperatures at which the liquid should not split.
	liquidAtK []float64
}

// run searches globally and reports the lowest sound minimum that is statistically
// as good as the lowest of all; failing that the lowest, flagged with why it is not sound.
// It also returns the other minima that fit as well.
func (t *task) run(ctx context.Context, fit *vle.Fit) (chosen lsq.Minimum, others []lsq.Minimum, err error) {
	if t.problem.Rows <= len(t.free) || fit.NPoints < min(len(t.free)+1, fewestPoints) {
		return chosen, nil, fmt.Errorf("too few points: %d usable, for %d parameters", fit.NPoints, len(t.free))
	}
	minima, err := lsq.Search(ctx, t.problem, t.guide, t.starts)
	if err != nil {
		return chosen, nil, err
	}
	if len(minima) > 1 {
		ceiling := t.ceiling(minima[0].Cost)
		minima = slices.DeleteFunc(minima, func(m lsq.Minimum) bool { return m.Cost > ceiling })
	}
	found := make([]vle.Minimum, len(minima))
	for i, m := range minima {
		found[i] = vle.Minimum{Objective: m.Cost, Values: m.P, Flags: t.faults(m)}
	}
	best := max(0, slices.IndexFunc(found, func(m vle.Minimum) bool { return m.Flags == nil }))
	chosen = minima[best]
	t.apply(chosen.P)
	fit.Mixture, fit.Parameters, fit.Flags = t.mixture, t.parameters(), append(fit.Flags, found[best].Flags...)
	fit.ObjectiveValue, fit.ObjectiveLowest = vle.Some(chosen.Cost), vle.Some(minima[0].Cost)
	fit.Flag(vle.FlagNotConverged, chosen.Stop == lsq.Exhausted)
	fit.OtherMinima = slices.Delete(found, best, best+1)
	return chosen, slices.Delete(minima, best, best+1), nil
}

// ceiling is the highest cost that an F test cannot tell from the lowest.
func (t *task) ceiling(lowest float64) float64 {
	p, dof := float64(max(1, len(t.free))), float64(t.problem.Rows-len(t.free))
	return lowest * (1 + p/dof*distuv.F{D1: p, D2: dof}.Quantile(confidence))
}

// faults lists why a minimum is not sound.
func (t *task) faults(m lsq.Minimum) []vle.Flag {
	var faults []vle.Flag
	t.apply(m.P)
	if slices.ContainsFunc(t.liquidAtK, t.mixture.Splits) {
		faults = append(faults, vle.FlagLiquidSplit)
	}
	for j := range m.P {
		if t.problem.OnBound(m.P, j) {
			faults = append(faults, vle.FlagOnBound)
			break
		}
	}
	return faults
}
