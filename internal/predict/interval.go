package predict

import (
	"math"

	"congener/internal/kinds"
	"congener/internal/objective"
	"congener/internal/vle"
)

const (
	// coverage turns a standard deviation into the half-width of a 95% interval.
	coverage = 2.0
	// A model's variance doubles this far beyond its data, in T or in x.
	doublingK, doublingX = 30.0, 0.3
)

// addIntervals gives an answer the ranges in which another laboratory's measurement should fall.
func addIntervals(answer *vle.BubblePoint, m *vle.Model, s state, givenT bool) {
	if m.Cubic() != nil || len(s.x) == 1 {
		return
	}
	trace, scatter := kinds.Of(m.Kind).Trace, m.Scatter
	if scatter == (vle.Scatter{}) {
		if trace || m.Has(vle.FlagNoVLE) {
			return // a published set, or one that has seen no VLE, can be off by any factor
		}
		scatter = objective.UsualFiniteScatter
		answer.Notes = append(answer.Notes, "the intervals are the usual ones, not this model's own")
	}
	widening := coverage * wideningBeyondData(m, s)
	y1 := answer.Y[0].V
	if trace {
		// Its data say how the solute's volatility scatters, and nothing of the solvent's.
		lnK1 := widening * scatter.LnLevel
		scatter = objective.UsualFiniteScatter
		if answer.Components[0].CAS == m.Components[0].CAS {
			answer.Y1Interval = vle.Interval{Min: y1 * math.Exp(-lnK1), Max: min(1, y1*math.Exp(lnK1))}
			scatter.Vapor = 0
		}
	}
	if half := widening * scatter.Vapor * vle.VaporShape(y1); half > 0 {
		answer.Y1Interval = vle.Interval{Min: max(0, y1-half), Max: min(1, y1+half)}
	}
	factor := math.Exp(widening * scatter.LnLevel)
	if givenT {
		answer.PInterval = vle.Interval{Min: s.pKPa / factor, Max: s.pKPa * factor}
		return
	}
	// A liquid whose pressure is too high by a factor boils where the model reaches P over that factor.
	low, errLow := boil(m, s.x, vle.Opt{}, vle.Some(s.pKPa/factor))
	high, errHigh := boil(m, s.x, vle.Opt{}, vle.Some(s.pKPa*factor))
	if errLow == nil && errHigh == nil {
		answer.TInterval = vle.Interval{Min: low.tK, Max: high.tK}
	}
}

func wideningBeyondData(m *vle.Model, s state) float64 {
	variance := 1.0
	if m.Objective != "" {
		beyond := m.Domain.TK.Distance(s.tK) / doublingK
		variance += beyond * beyond
	}
	for _, r := range measuredRanges(m, s) {
		beyond := r.distance() / doublingX
		variance += beyond * beyond
	}
	return math.Sqrt(variance)
}
