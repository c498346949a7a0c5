package changes

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// compositions is the number of steps across the range of the data.
const compositions = 20

// condition is a liquid at a temperature or, for a trace solute, under a pressure.
type condition struct {
	tK, pKPa float64
	x        []float64
}

func (c condition) String() string {
	if c.pKPa > 0 {
		return fmt.Sprintf("%.5g kPa, x2 = %.3g", c.pKPa, c.x[0])
	}
	return fmt.Sprintf("%.5g K, x = %.3g", c.tK, c.x)
}

func steps(a, b vle.Interval, n int) []float64 {
	low, high := min(a.Min, b.Min), max(a.Max, b.Max)
	values := []float64{low}
	for i := 1; i <= n && high > low; i++ {
		values = append(values, low+(high-low)*float64(i)/float64(n))
	}
	return values
}

// conditions spans the data of both models, or all compositions where there are none.
func conditions(a, b *vle.Model) (all []condition) {
	xs := steps(a.Domain.X, b.Domain.X, compositions)
	if a.Domain.X == (vle.Interval{}) || len(a.Components) > 2 && !isTrace(a) {
		xs = steps(vle.Interval{Min: 0.01, Max: 0.99}, a.Domain.X, compositions)
	}
	for _, x := range xs {
		if isTrace(a) {
			all = append(all, condition{pKPa: b.Domain.TypicalPkPa, x: []float64{x}})
			continue
		}
		liquids := [][][]float64{{{1}}, {{x, 1 - x}}, {{x, 0.1 * (1 - x), 0.9 * (1 - x)}, {x, 0.5 * (1 - x), 0.5 * (1 - x)}, {x, 0.9 * (1 - x), 0.1 * (1 - x)}}}
		for _, t := range steps(a.Domain.TK, b.Domain.TK, 2) {
			for _, liquid := range liquids[len(a.Components)-1] {
				all = append(all, condition{tK: t, x: liquid})
			}
		}
	}
	return all
}

// predict returns K1 and alpha12 of a trace solute, and otherwise the bubble pressure and K1 or, with no vapor pressure, γ1; zeros where the model has no answer.
func predict(m *vle.Model, c condition) (values [2]float64) {
	switch {
	case isTrace(m):
		if v, err := m.Volatility(c.pKPa, c.x[0]); err == nil {
			values = [2]float64{v.K1, v.Alpha12}
		}
	case m.Cubic() != nil:
		if isotherm, err := m.Cubic().At(c.tK); err == nil {
			if bubble, err := isotherm.BubblePressure(cubic.Of(c.x[0]), nil); err == nil {
				values = [2]float64{bubble.PPa / 1000, bubble.Y[0] / c.x[0]}
			}
		}
	case len(c.x) == 1:
		values[0] = m.Equation.Pure()[0].Psat.At(c.tK)
	default:
		k := make([]float64, len(c.x))
		values[0] = m.Mixture().BubblePressure(c.tK, c.x, k)
		values[1] = k[0]
		if slices.Contains(m.Equation.Pure(), nil) {
			m.Mixture().Liquid.LnGamma(c.tK, c.x, k)
			values[1] = math.Exp(k[0])
		}
	}
	return [2]float64{vle.Some(values[0]).V, vle.Some(values[1]).V}
}

type move struct {
	percent, before, after float64
	variable               string
	where                  condition
}

func largestMove(a, b *vle.Model) (largest move) {
	variables := [2]string{"P/kPa", "K1"}
	if isTrace(a) {
		variables = [2]string{"K1", "alpha12"}
	} else if slices.Contains(a.Equation.Pure(), nil) {
		variables[1] = "gamma1"
	}
	for _, c := range conditions(a, b) {
		before := predict(a, c)
		for i, after := range predict(b, c) {
			percent := 100 * math.Abs(after/before[i]-1)
			if after == 0 && before[i] != 0 {
				percent = math.Inf(1)
			}
			if percent > largest.percent {
				largest = move{percent, before[i], after, variables[i], c}
			}
		}
	}
	return largest
}

func isTrace(m *vle.Model) bool { return kinds.Of(m.Kind).Trace }
