package thermo_test

import (
	"math"
	"testing"

	"congener/internal/thermo"
)

func TestRoots(t *testing.T) {
	parabola := func(x float64) float64 { return (x - 0.03) * (x - 0.97) }
	for _, c := range []struct {
		name  string
		f     func(float64) float64
		steps int
		want  []float64
	}{
		{name: "falling in the first step and rising in the last", f: parabola, steps: 10, want: []float64{0.03, 0.97}},
		{name: "two within a step are missed", f: parabola, steps: 1},
		{name: "rising through a node counts once", f: func(x float64) float64 { return x - 0.5 }, steps: 4, want: []float64{0.5}},
		{name: "falling through a node counts once", f: func(x float64) float64 { return 0.5 - x }, steps: 4, want: []float64{0.5}},
		{name: "touching zero from above", f: func(x float64) float64 { return (x - 0.5) * (x - 0.5) }, steps: 4},
		{name: "beyond the end", f: func(x float64) float64 { return x - 1.1 }, steps: 4},
		{name: "the edge of NaN", f: func(x float64) float64 { return -1 - math.Sqrt(x-0.4) }, steps: 4},
	} {
		closeAll(t, c.name, thermo.Roots(c.f, c.steps), c.want, 1e-12)
	}
}
