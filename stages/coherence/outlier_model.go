package coherence

import (
	"context"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// screenModels are the two shapes of curve that the screen tries: Wilson follows the steepest ends,
// and NRTL a liquid that nearly splits.
var screenModels = []thermo.Model{thermo.NRTL, thermo.Wilson}

// bubblePoint is what a model gives at an observation's x: at its T on an isotherm, and otherwise at its P.
type bubblePoint struct {
	tK, pKPa float64
	y        composition
}

// withModels returns the observations with the bubble points of each model that has a sound fit to the unsuspected ones.
// A smoother knows no thermodynamics, and takes the last point of a steep stretch for an outlier.
// The residuals from a model are flat there.
func (s *screen) withModels(ctx context.Context, observations []observation, suspects []suspect) []observation {
	beyondActivityModels := s.set.HighPressure && !s.set.VirialRange
	if beyondActivityModels || kinds.MissingVaporPressures(s.pool) != nil {
		return observations
	}
	unsuspected := *s.set
	unsuspected.Points = nil
	for _, o := range observations {
		if !slices.ContainsFunc(suspects, func(suspect suspect) bool { return suspect.point == o.Point }) {
			unsuspected.Points = append(unsuspected.Points, *o.Point)
		}
	}

	// The fits see no other set, and nothing that the library knows.
	emptyPool := &vle.Pool{Kind: s.pool.Kind, Compounds: s.pool.Compounds}
	observations = slices.Clone(observations)
	for _, model := range screenModels {
		fit := kinds.Of(s.pool.Kind).Fit(ctx, kinds.Request{
			Pool:      emptyPool,
			Only:      &unsuspected,
			Model:     string(model),
			Objective: vle.ObjectiveScaled,
			Bare:      true,
			Rough:     true,
		})
		if !fit.Sound() {
			continue
		}
		for i, bubble := range bubblePoints(fit.Mixture(), s.set.Condition, observations) {
			observations[i].modeled = append(observations[i].modeled, bubble)
		}
	}
	return observations
}

// bubblePoints returns the mixture's bubble point for each observation, or nil if it lacks any.
func bubblePoints(m *thermo.Mixture, condition vle.Condition, observations []observation) []bubblePoint {
	n := len(m.Pure)
	k := make([]float64, n)
	bubbles := make([]bubblePoint, len(observations))
	for i, o := range observations {
		bubble := &bubbles[i]
		bubble.tK, bubble.pKPa = m.Bubble(condition == vle.Isothermal, o.TK.V, o.PkPa.V, o.x[:n], k)
		if math.IsNaN(bubble.tK + bubble.pKPa) {
			return nil
		}
		for j := range k {
			bubble.y[j] = k[j] * o.x[j]
		}
	}
	return bubbles
}
