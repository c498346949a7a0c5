package regress

import (
	"math"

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
	return vle.CheckValue{TK: tK, Gamma: m.EquimolarGamma(tK)}
}
