package fit

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// fTestConfidence is the level of the F test that decides whether two minima fit equally well.
	fTestConfidence = 0.95
	// allowanceWithoutVLE is the further cost that a remedy may add to a WithoutVLE fit: that of one residual of 2σ.
	// Such a fit may meet its few points exactly, so that an F test would allow nothing.
	allowanceWithoutVLE = 4.0
)

// search sets the model to the lowest sound minimum that is statistically as good as the lowest of all, and records it.
// If there is none, it takes the result of the first remedy that lessens the faults, or else the lowest minimum.
// The faults that remain become flags.
func (s *solution) search(ctx context.Context) *vle.Failure {
	if !s.hasEnoughPoints() {
		return vle.Failf(vle.TooFewPoints, "too few points: %d usable, for %d parameters", len(s.fitted), s.freeParameters())
	}
	minima, err := lsq.Search(ctx, s.squares, s.Guide(), s.Form.Starts())
	if err != nil {
		return vle.Failf(vle.NoSolution, "%v", err)
	}

	// The minima come lowest first. Keep the ones that the data cannot tell from the lowest.
	lowestCost := minima[0].Cost
	if len(minima) > 1 {
		ceiling := s.costCeiling(lowestCost)
		minima = slices.DeleteFunc(minima, func(m lsq.Minimum) bool { return m.Cost > ceiling })
	}

	isSound := func(m lsq.Minimum) bool { return s.faults(m) == nil }
	for i := range s.Remedies {
		if slices.ContainsFunc(minima, isSound) {
			break
		}
		if remedied, ok := s.tryRemedy(ctx, &s.Remedies[i], minima); ok {
			minima = []lsq.Minimum{remedied}
			break
		}
	}
	s.choose(minima)
	s.fit.ObjectiveLowest = vle.Some(lowestCost)
	return nil
}

func (s *solution) freeParameters() int { return len(s.squares.Scale) }

// hasEnoughPoints reports whether the data and the restraints together can determine the free parameters.
func (s *solution) hasEnoughPoints() bool {
	if len(s.fitted) == 0 || s.squares.Rows <= s.freeParameters() {
		return false
	}
	// The restraints of a WithoutVLE fit make up for any lack of points.
	// Any other fit needs a point more than it has parameters, but never more than FewestPoints.
	return s.WithoutVLE || len(s.fitted) >= min(s.freeParameters()+1, FewestPoints)
}

// choose sets the model to the first sound one of the minima or, if none is sound, to the first of all.
// It records that minimum in the fit, and the rest as the other minima.
func (s *solution) choose(minima []lsq.Minimum) {
	records := make([]vle.Minimum, len(minima))
	for i, m := range minima {
		records[i] = vle.Minimum{Objective: m.Cost, Values: s.reported(m.P), Flags: s.faults(m)}
	}
	firstSound := slices.IndexFunc(records, func(m vle.Minimum) bool { return m.Flags == nil })
	best := max(firstSound, 0) // firstSound is −1 if none is sound
	s.chosen = minima[best]
	s.Form.Set(s.chosen.P)
	if s.OnChosen != nil {
		s.OnChosen()
	}

	s.fit.Parameters = s.Form.Parameters()
	s.fit.ObjectiveValue = vle.Some(s.chosen.Cost)
	s.fit.Flags = slices.Concat(s.fit.Flags, records[best].Flags)
	s.fit.Flag(vle.FlagNotConverged, s.chosen.Stop == lsq.Exhausted)
	s.fit.OtherMinima = slices.Delete(records, best, best+1)
	s.otherMinima = slices.Delete(minima, best, best+1)
}

// tryRemedy searches again with a remedy's restraint, from the form's first start and from the faulty minima.
// It succeeds if the result has fewer faults than the lowest faulty minimum, at a cost that the data allow.
// The restraint then stays in the solution's sum of squares, so that the intervals and the refits have it too.
func (s *solution) tryRemedy(ctx context.Context, remedy *Remedy, faulty []lsq.Minimum) (remedied lsq.Minimum, ok bool) {
	withRemedy := *s.Regression
	withRemedy.Restraints = append(slices.Clone(s.Restraints), remedy.Restraint)
	starts := [][]float64{s.Form.Starts()[0]}
	for _, m := range faulty {
		starts = append(starts, m.P)
	}
	squares := withRemedy.LeastSquares()
	minima, err := lsq.Search(ctx, squares, withRemedy.Guide(), starts)
	if err != nil {
		return lsq.Minimum{}, false
	}

	// The cost after includes the remedy's own residuals, which are near 0 if it has succeeded.
	before, after := faulty[0], minima[0]
	ceiling := s.costCeiling(before.Cost) + remedy.Allowance*before.Cost
	if s.WithoutVLE {
		ceiling += allowanceWithoutVLE
	}
	if after.Cost > ceiling || len(s.faults(after)) >= len(s.faults(before)) {
		return lsq.Minimum{}, false
	}
	s.squares = squares
	return after, true
}

// costCeiling returns the highest cost that an F test cannot tell from the lowest. For n rows and p parameters it is
//
//	lowest (1 + p/(n − p) F(p, n − p))
//
// With restraints among the rows, or a robust loss, the test is only approximate.
func (s *solution) costCeiling(lowest float64) float64 {
	parameters := float64(max(1, s.freeParameters()))
	degreesOfFreedom := float64(s.squares.Rows - s.freeParameters())
	quantile := distuv.F{D1: parameters, D2: degreesOfFreedom}.Quantile(fTestConfidence)
	return lowest * (1 + parameters/degreesOfFreedom*quantile)
}

// faults lists why a minimum is not sound, and is nil if it is sound. It may leave the model at that minimum.
func (s *solution) faults(m lsq.Minimum) []vle.Flag {
	var faults []vle.Flag
	if s.Faults != nil {
		s.Form.Set(m.P)
		faults = s.Faults()
	}
	for k := range m.P {
		if s.squares.OnBound(m.P, k) {
			return append(faults, vle.FlagOnBound)
		}
	}
	return faults
}
