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
	// The variance of a prediction doubles doublingK beyond the temperatures of the data, or doublingX beyond their
	// compositions, and grows with the square of the distance.
	doublingK, doublingX = 30.0, 0.3
)

// addIntervals gives an answer the ranges in which another laboratory's measurement should fall: of y1, and of P if T
// was given or else of T. Equations of state and pure compounds get none.
func addIntervals(answer *vle.BubblePoint, m *vle.Model, s state, givenT bool) {
	if m.Cubic() != nil || len(s.x) == 1 {
		return
	}
	isTrace := kinds.Of(m.Kind).Trace
	scatter := m.Scatter
	if scatter == (vle.Scatter{}) {
		if isTrace || m.Has(vle.FlagNoVLE) {
			return // a published set, or one that has seen no VLE, can be off by any factor
		}
		scatter = objective.UsualFiniteScatter
		answer.Notes = append(answer.Notes, "the intervals are the usual ones, not this model's own")
	}
	// The data of a trace solute say how its K scatters, and nothing of the solvent's boiling.
	if isTrace {
		scatter = objective.UsualFiniteScatter
	}
	deviations := coverage * wideningBeyondData(m, s)

	// The y of a trace is uncertain by a factor, and any other y by an amount.
	y1 := answer.Y[0].V
	if isTrace && answer.Components[0].CAS == m.Components[0].CAS {
		lnFactor := deviations * m.Scatter.LnLevel
		answer.Y1Interval = vle.Interval{Min: y1 * math.Exp(-lnFactor), Max: min(1, y1*math.Exp(lnFactor))}
	} else if halfWidth := deviations * scatter.Vapor * vle.VaporShape(y1); halfWidth > 0 {
		answer.Y1Interval = vle.Interval{Min: max(0, y1-halfWidth), Max: min(1, y1+halfWidth)}
	}

	factor := math.Exp(deviations * scatter.LnLevel)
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

// wideningBeyondData returns the factor by which a standard deviation grows at a state; 1 within the model's data.
func wideningBeyondData(m *vle.Model, s state) float64 {
	variance := 1.0
	if hasData(m) {
		beyond := m.Domain.TK.Distance(s.tK) / doublingK
		variance += beyond * beyond
	}
	for _, r := range measuredRanges(m, s) {
		beyond := r.distance() / doublingX
		variance += beyond * beyond
	}
	return math.Sqrt(variance)
}
