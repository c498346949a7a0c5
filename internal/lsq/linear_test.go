package lsq

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func TestFitPolynomial(t *testing.T) {
	x := []float64{300, 310, 320, 330, 340}
	cubic := func(v float64) float64 { return 2 - 0.1*v + 1e-6*v*v*v }
	var y []float64
	for _, v := range x {
		y = append(y, cubic(v))
	}
	if p, err := FitPolynomial(x, y, 3); err != nil || math.Abs(p.At(355)-cubic(355)) > 1e-9 {
		t.Errorf("p(355) = %g, %v; want %g", p.At(355), err, cubic(355))
	}
	if _, err := FitPolynomial([]float64{1, 1, 2, 2}, y[:4], 2); !errors.Is(err, ErrSingular) {
		t.Errorf("a quadratic through two places: %v", err)
	}
}

// By hand, the line through (0, 1), (1, 2) and (2, 6) is 0.5 + 2.5 x.
func TestLinear(t *testing.T) {
	for _, c := range []struct {
		name            string
		design, y, want []float64 // want is nil for ErrSingular
	}{
		{name: "more rows than columns", design: []float64{1, 0, 1, 1, 1, 2}, y: []float64{1, 2, 6}, want: []float64{0.5, 2.5}},
		{name: "as many", design: []float64{1, 0, 1, 1}, y: []float64{1, 3}, want: []float64{1, 2}},
		{name: "one", design: []float64{2}, y: []float64{6}, want: []float64{3}},
		{name: "fewer", design: []float64{1, 2}, y: []float64{1}},
		{name: "none"},
		{name: "a column of zeros", design: []float64{1, 0, 1, 0, 1, 0}, y: []float64{1, 2, 6}},
	} {
		got, err := Linear(c.design, c.y)
		checkNear(t, c.name, got, c.want, 1e-12)
		if errors.Is(err, ErrSingular) != (c.want == nil) {
			t.Errorf("%s: got the error %v", c.name, err)
		}
	}
}

func TestFitPolynomialAtItsLimits(t *testing.T) {
	for _, c := range []struct {
		name     string
		x, y     []float64
		degree   int
		at, want float64
	}{
		{name: "a constant through one place", x: []float64{2, 2}, y: []float64{1, 4}, at: 7, want: 2.5},
		{name: "a parabola far from the origin", x: []float64{1e9, 1e9 + 1, 1e9 + 2}, y: []float64{0, 1, 4}, degree: 2, at: 1e9 + 3, want: 9},
		{name: "a parabola on a tiny range", x: []float64{0, 1e-10, 2e-10}, y: []float64{0, 1, 4}, degree: 2, at: 3e-10, want: 9},
	} {
		p, err := FitPolynomial(c.x, c.y, c.degree)
		if got := p.At(c.at); err != nil || !(math.Abs(got-c.want) < 1e-9) {
			t.Errorf("%s: got %g, %v; want %g", c.name, got, err, c.want)
		}
	}
}

func TestDistinct(t *testing.T) {
	x := []float64{3, 1, 3, 2, 1}
	if got := CountDistinct(x); got != 3 || !slices.Equal(x, []float64{3, 1, 3, 2, 1}) {
		t.Errorf("got %d, and x is left as %v", got, x)
	}
}
