package regress

// This file prepares the fits for the files that go to process simulators.

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// checkValues returns the bubble points by which a simulator's user can check a pooled fit of an activity model:
// of the whole mixture, and of each pair. It returns nil for any other fit.
func checkValues(f *vle.Fit) *vle.Export {
	m := f.Mixture()
	if m == nil || !f.PooledFit() {
		return nil
	}
	tK := math.Floor((f.Domain.TK.Min + f.Domain.TK.Max) / 2) // a round temperature amid the data
	e := &vle.Export{Whole: checkValue(m, tK)}
	for j := range m.Pure {
		for i := range j {
			e.Pairs[i][j] = checkValue(m.Select(i, j), tK)
		}
	}
	return e
}

// checkValue returns the bubble point of the liquid with equal mole fractions.
func checkValue(m *thermo.Mixture, tK float64) vle.CheckValue {
	n := len(m.Pure)
	x := slices.Repeat([]float64{1 / float64(n)}, n)
	k, y := make([]float64, n), make([]float64, n)
	pKPa := m.BubblePressure(tK, x, k)
	for i := range y {
		y[i] = k[i] * x[i]
	}
	return vle.CheckValue{TK: tK, PkPa: vle.Some(pKPa), Gamma: m.EquimolarGamma(tK), Y: y}
}

// chooseStandIns serves the forms of file that cannot hold slopes in T. For each model whose best fit has fitted
// slopes, it marks the best physical fit that has none.
func chooseStandIns(fits []*vle.Fit) {
	for _, best := range fits {
		if best.Export == nil || !best.BestOfModel || !hasFreeSlopes(best) {
			continue
		}
		candidates := lists.Filter(fits, func(f *vle.Fit) bool {
			return f.Export != nil && f.Name == best.Name && f.Physical() && !hasFreeSlopes(f)
		})
		if f := fit.Best(candidates, func(f *vle.Fit) float64 { return f.LeftOutPercent.Or(math.Inf(1)) }); f != nil {
			f.Export.StandsIn = true
		}
	}
}

func hasFreeSlopes(f *vle.Fit) bool {
	return slices.ContainsFunc(f.Parameters, func(p vle.Parameter) bool { return p.Slope && !p.Fixed })
}
