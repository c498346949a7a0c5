package fit

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	confidence = 0.95
	// scantAllowance is the cost, two usual errors squared, that a remedy may add where so few points are met exactly that their scatter says nothing.
	scantAllowance = 4.0
)

// search takes the lowest sound minimum that is statistically as good as the
// lowest of all; failing that the lowest, flagged with why it is not sound.
func (s *solution) search(ctx context.Context) *vle.Failure {
	free := len(s.squares.Scale)
	if s.squares.Rows <= free || len(s.fitted) == 0 || len(s.fitted) < min(free+1, FewestPoints) && !s.Scant {
		return vle.Failf(vle.TooFewPoints, "too few points: %d usable, for %d parameters", len(s.fitted), free)
	}
	minima, err := lsq.Search(ctx, s.squares, s.Guide(), s.Form.Starts())
	if err != nil {
		return vle.Failf(vle.NoSolution, "%v", err)
	}
	lowest := minima[0].Cost
	if len(minima) > 1 {
		ceiling := s.ceiling(lowest)
		minima = slices.DeleteFunc(minima, func(m lsq.Minimum) bool { return m.Cost > ceiling })
	}
	isSound := func(m lsq.Minimum) bool { return s.faults(m) == nil }
	for i := 0; i < len(s.Remedies) && !slices.ContainsFunc(minima, isSound); i++ {
		if cured := s.try(ctx, &s.Remedies[i], minima); cured != nil {
			minima = cured
			break
		}
	}
	found := make([]vle.Minimum, len(minima))
	for i, m := range minima {
		found[i] = vle.Minimum{Objective: m.Cost, Values: s.reported(m.P), Flags: s.faults(m)}
	}
	best := max(0, slices.IndexFunc(found, func(m vle.Minimum) bool { return m.Flags == nil }))
	s.chosen = minima[best]
	s.Form.Set(s.chosen.P)
	if s.Chosen != nil {
		s.Chosen()
	}

	s.fit.Parameters = s.Form.Parameters()
	s.fit.ObjectiveValue, s.fit.ObjectiveLowest = vle.Some(s.chosen.Cost), vle.Some(lowest)
	s.fit.Flags = slices.Concat(s.fit.Flags, found[best].Flags)
	s.fit.Flag(vle.FlagNotConverged, s.chosen.Stop == lsq.Exhausted)
	s.fit.OtherMinima = slices.Delete(found, best, best+1)
	s.others = slices.Delete(minima, best, best+1)
	return nil
}

// try searches again, from the faulty minima, with a remedy. If the data allow the
// result, the solution goes on with that restraint and that minimum is returned; otherwise nil.
func (s *solution) try(ctx context.Context, remedy *Remedy, faulty []lsq.Minimum) []lsq.Minimum {
	remedied := *s.Regression
	remedied.Restraints = append(slices.Clone(s.Restraints), remedy.Restraint)
	starts := [][]float64{s.Form.Starts()[0]}
	for _, m := range faulty {
		starts = append(starts, m.P)
	}
	squares := remedied.LeastSquares()
	minima, err := lsq.Search(ctx, squares, remedied.Guide(), starts)
	if err != nil {
		return nil
	}
	ceiling := s.ceiling(faulty[0].Cost) + remedy.Allowance*faulty[0].Cost
	if s.Scant {
		ceiling += scantAllowance
	}
	if minima[0].Cost > ceiling || len(s.faults(minima[0])) >= len(s.faults(faulty[0])) {
		return nil
	}
	s.squares = squares
	return minima[:1]
}

// ceiling is the highest cost that an F test cannot tell from the lowest.
func (s *solution) ceiling(lowest float64) float64 {
	free := len(s.squares.Scale)
	p, dof := float64(max(1, free)), float64(s.squares.Rows-free)
	return lowest * (1 + p/dof*distuv.F{D1: p, D2: dof}.Quantile(confidence))
}

// faults lists why a minimum is not sound.
func (s *solution) faults(m lsq.Minimum) []vle.Flag {
	var faults []vle.Flag
	if s.Faults != nil {
		s.Form.Set(m.P)
		faults = s.Faults()
	}
	for j := range m.P {
		if s.squares.OnBound(m.P, j) {
			return append(faults, vle.FlagOnBound)
		}
	}
	return faults
}
