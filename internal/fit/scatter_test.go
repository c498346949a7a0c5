package fit

import (
	"math"
	"slices"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// Without one of three sources, the level is the mean of the other two.
func TestLeftOutSources(t *testing.T) {
	l, measured := &level{}, []float64{0.01, 0.01, 0.01, 0.02, 0.02, 0.02, 0.06, 0.06, 0.06}
	block := l.block(measured...)
	for i := range block.Points {
		block.Points[i].Source = string(rune('a' + i/3))
	}
	block.Miss = func(i int) Miss { return Miss{LnLevel: vle.Some(l.value - measured[i])} }
	block.UsualScatter.LnLevel = 0.05
	f := solve(t, &Regression{Form: l, Blocks: []Block{block}})
	testkit.Close(t, "mean deviation", f.LeftOutSourcePercent.V, 100*(math.Expm1(0.03)+math.Expm1(0.015)-math.Expm1(-0.045))/3, 1e-3)
	testkit.Close(t, "scatter", f.Scatter.LnLevel, math.Sqrt((2*0.05*0.05+0.03*0.03+0.015*0.015+0.045*0.045)/5), 1e-3)

	for i := range block.Points {
		block.Points[i].Source = "one"
	}
	if f = solve(t, &Regression{Form: l, Blocks: []Block{block}}); f.LeftOutSourcePercent.OK || f.Scatter.LnLevel <= 0.05 {
		t.Errorf("with one source: %v, %+v", f.LeftOutSourcePercent, f.Scatter)
	}
}

// scatterOfSources fits a level to the values of each source. A point's miss in y is twice its miss in the level.
func scatterOfSources(t *testing.T, sources [][]float64, others ...float64) *vle.Fit {
	t.Helper()
	l, measured := &level{}, slices.Concat(sources...)
	block := l.block(measured...)
	block.Points = nil
	for i, values := range sources {
		block.Points = append(block.Points, slices.Repeat([]Point{{Rows: 1, Source: string(rune('a' + i))}}, len(values))...)
	}
	block.Miss = func(i int) Miss {
		return Miss{LnLevel: vle.Some(l.value - measured[i]), Vapor: vle.Some(2 * (l.value - measured[i]))}
	}
	block.UsualScatter = vle.Scatter{LnLevel: 0.3, Vapor: 0.4}
	return solve(t, &Regression{Form: l, Blocks: []Block{l.block(others...), block}})
}

// Each case gives, worked by hand, the sum over the sources of their mean squared misses in the level.
func TestScatter(t *testing.T) {
	for name, c := range map[string]struct {
		sources [][]float64
		// others are the values of a block that has no Miss.
		others     []float64
		leftOut    bool
		sumSquares float64
	}{
		"one source misses its own mean": {sources: [][]float64{{1, 2, 3}}, sumSquares: 2.0 / 3},
		"each of two predicts the other": {sources: [][]float64{{1, 1, 1}, {3, 3, 3}}, leftOut: true, sumSquares: 4 + 4},
		"two points cannot stand alone":  {sources: [][]float64{{0, 0, 0}, {5, 5}}, sumSquares: 4 + 9},
		"other data are never left out": {
			sources: [][]float64{{0, 0, 0}, {4, 4, 4}}, others: []float64{2, 2, 2}, leftOut: true, sumSquares: 9 + 9,
		},
		"a source of one point counts too": {sources: [][]float64{{0}, {0}, {0}, {3}}, leftOut: true, sumSquares: 1 + 1 + 1 + 9},
		"the eleventh source is left out with the first": {
			sources: [][]float64{{0}, {0}, {0}, {0}, {0}, {0}, {0}, {0}, {0}, {0}, {10}}, leftOut: true, sumSquares: 0 + 9*1 + 100,
		},
	} {
		t.Run(name, func(t *testing.T) {
			n := float64(len(c.sources))
			want := func(usual, sumSquares float64) float64 {
				if c.leftOut {
					return math.Sqrt((2*usual*usual + sumSquares) / (2 + n))
				}
				return math.Sqrt(usual*usual + sumSquares/n)
			}
			f := scatterOfSources(t, c.sources, c.others...)
			testkit.Close(t, "scatter of the level", f.Scatter.LnLevel, want(0.3, c.sumSquares), 1e-3)
			testkit.Close(t, "scatter of the vapor", f.Scatter.Vapor, want(0.4, 4*c.sumSquares), 1e-3)
			expect.Equal(t, "sources", f.Scatter.Sources, len(c.sources))
			expect.Equal(t, "has a left-out deviation", f.LeftOutSourcePercent.OK, c.leftOut)
		})
	}
}

func TestScatterOfMissingMisses(t *testing.T) {
	usual := vle.Scatter{LnLevel: 0.25, Vapor: 0.5}
	for name, c := range map[string]struct {
		miss Miss
		want vle.Scatter
	}{
		"what was not measured keeps its usual scatter": {want: vle.Scatter{LnLevel: 0.25, Vapor: 0.5, Sources: 1}},
		"a point with no prediction leaves no scatter":  {miss: Miss{LnLevel: vle.Opt{V: math.NaN(), OK: true}}},
	} {
		l := &level{}
		block := l.block(1, 2, 3)
		block.UsualScatter = usual
		block.Miss = func(int) Miss { return c.miss }
		expect.Equal(t, name, solve(t, &Regression{Form: l, Blocks: []Block{block}}).Scatter, c.want)
	}
}
