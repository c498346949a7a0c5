package coherence

import (
	"context"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// guideModels are fitted to a set's unsuspected points. Wilson follows the steepest ends, and NRTL a liquid that nearly splits.
var guideModels = []thermo.Model{thermo.NRTL, thermo.Wilson}

// bubble is a model's bubble point under an observation: at its T on an isotherm, and else at its P.
type bubble struct {
	tK, pKPa float64
	y        place
}

// withGuides returns the observations with the bubble points of each model that describes the unsuspected ones. A smoother
// knows no thermodynamics, and takes the last point of a steep stretch for a stray; what is left after a model is flat.
func withGuides(ctx context.Context, pool *vle.Pool, set *vle.Dataset, observations []observation, suspected []suspect) []observation {
	if set.HighPressure && !set.VirialRange || kinds.MissingVaporPressures(pool) != nil {
		return observations
	}
	unsuspected := *set
	unsuspected.Points = nil
	for _, o := range observations {
		if !slices.ContainsFunc(suspected, func(s suspect) bool { return s.point == o.Point }) {
			unsuspected.Points = append(unsuspected.Points, *o.Point)
		}
	}
	guided, alone := slices.Clone(observations), &vle.Pool{Kind: pool.Kind, Compounds: pool.Compounds}
	for _, model := range guideModels {
		f := kinds.Of(pool.Kind).Fit(ctx, kinds.Request{Pool: alone, Only: &unsuspected, Model: string(model), Objective: vle.ObjectiveScaled, Bare: true, Rough: true})
		if !f.Sound() {
			continue
		}
		for i, b := range bubblesUnder(f.Mixture(), set.Condition, observations) {
			guided[i].guides = append(guided[i].guides, b)
		}
	}
	return guided
}

// bubblesUnder returns nil unless the mixture boils under every observation.
func bubblesUnder(m *thermo.Mixture, condition vle.Condition, observations []observation) []bubble {
	n := len(m.Pure)
	bubbles, k := make([]bubble, len(observations)), make([]float64, n)
	for i, o := range observations {
		b := &bubbles[i]
		b.tK, b.pKPa = m.Bubble(condition == vle.Isothermal, o.TK.V, o.PkPa.V, o.x[:n], k)
		if math.IsNaN(b.tK + b.pKPa) {
			return nil
		}
		for j := range k {
			b.y[j] = k[j] * o.x[j]
		}
	}
	return bubbles
}
