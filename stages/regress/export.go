package regress

import (
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// export returns the check values of a pooled fit of an activity model, and nil for any other fit.
func export(f *vle.Fit) *vle.Export {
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

func checkValue(m *thermo.Mixture, tK float64) vle.CheckValue {
	n := len(m.Pure)
	x, y := slices.Repeat([]float64{1 / float64(n)}, n), make([]float64, n)
	p := m.BubblePressure(tK, x, y)
	for i := range y {
		y[i] *= x[i]
	}
	return vle.CheckValue{TK: tK, PkPa: vle.Some(p), Gamma: m.EquimolarGamma(tK), Y: y}
}

// chooseStandIns marks, for each model whose best fit has fitted slopes in T, the best physical fit that has none.
func chooseStandIns(fits []*vle.Fit) {
	for _, best := range fits {
		if best.Export == nil || !best.BestOfModel || !hasFreeSlopes(best) {
			continue
		}
		candidates := slices.DeleteFunc(slices.Clone(fits), func(f *vle.Fit) bool {
			return f.Export == nil || f.Name != best.Name || !f.Physical() || hasFreeSlopes(f)
		})
		if f := fit.Best(candidates, func(f *vle.Fit) float64 { return f.LeftOutPercent.Or(math.Inf(1)) }); f != nil {
			f.Export.StandsIn = true
		}
	}
}

func hasFreeSlopes(f *vle.Fit) bool {
	return slices.ContainsFunc(f.Parameters, func(p vle.Parameter) bool { return p.Slope && !p.Fixed })
}
