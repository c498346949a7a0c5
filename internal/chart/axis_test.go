package chart

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"congener/internal/testkit/expect"
)

// Each range is worked by hand: 5% of the span is added at both ends, on the axis's own scale.
func TestTheRangeOfAnAxis(t *testing.T) {
	at := func(style Style, xs ...float64) Series {
		s := Series{Style: style}
		for _, x := range xs {
			s.Points = append(s.Points, XY{X: x})
		}
		return s
	}
	for name, c := range map[string]struct {
		axis   Axis
		series []Series
		lo, hi float64
	}{
		"over all series":  {series: []Series{at(Filled, 20, 30), at(Line, 10)}, lo: 9, hi: 31},
		"without bands":    {series: []Series{at(Band, -99, 99), at(Filled, 10, 30)}, lo: 9, hi: 31},
		"one value":        {series: []Series{at(Filled, -300)}, lo: -300.03, hi: -299.97},
		"only zero":        {series: []Series{at(Filled, 0)}, lo: -1e-9, hi: 1e-9},
		"no points":        {lo: -0.05, hi: 1.05},
		"twenty decades":   {axis: Axis{Log: true}, series: []Series{at(Filled, 1e-10, 1e10)}, lo: 1e-11, hi: 1e11},
		"fixed from zero":  {axis: Axis{Max: 100}, series: []Series{at(Filled, 500)}, lo: 0, hi: 100},
		"fixed up to zero": {axis: Axis{Min: -2}, series: []Series{at(Filled, 500)}, lo: -2, hi: 0},
	} {
		got := plot.New().X
		c.axis.apply(&got, c.series, func(p XY) float64 { return p.X })
		near(t, name+": start", got.Min, c.lo, 1e-12*math.Abs(c.lo))
		near(t, name+": end", got.Max, c.hi, 1e-12*math.Abs(c.hi))
		_, isLog := got.Scale.(plot.LogScale)
		_, hasDecades := got.Tick.Marker.(decadeTicks)
		expect.Equal(t, name+": logarithmic scale and ticks", []bool{isLog, hasDecades}, []bool{c.axis.Log, c.axis.Log})
	}
}

func TestTicks(t *testing.T) {
	// A dot stands for a tick without a label.
	for name, c := range map[string]struct {
		ticker plot.Ticker
		lo, hi float64
		want   string
	}{
		"seven steps of 1":        {ticker: evenTicks{}, lo: 0, hi: 7, want: "0 1 2 3 4 5 6 7"},
		"eight would be too many": {ticker: evenTicks{}, lo: 0, hi: 8, want: "0 2 4 6 8"},
		"steps of 5":              {ticker: evenTicks{}, lo: 351, hi: 374, want: "355 360 365 370"},
		"steps of 10":             {ticker: evenTicks{}, lo: -20, hi: 20, want: "-20 -10 0 10 20"},
		"no negative zero":        {ticker: evenTicks{}, lo: -0.02, hi: 1.02, want: "0 0.2 0.4 0.6 0.8 1"},
		"ends lost to rounding":   {ticker: evenTicks{}, lo: 0.1 + 1e-13, hi: 0.7, want: "0.1 0.2 0.3 0.4 0.5 0.6 0.7"},
		"six digits":              {ticker: evenTicks{}, lo: 101.321, hi: 101.325, want: "101.321 101.322 101.323 101.324 101.325"},
		"0.699 decades":           {ticker: decadeTicks{}, lo: 3, hi: 15, want: "4 6 8 10 12 14"},
		"0.727 decades":           {ticker: decadeTicks{}, lo: 3, hi: 16, want: ". . 5 . . . . 10"},
		"2.48 decades":            {ticker: decadeTicks{}, lo: 1, hi: 300, want: "1 2 . . 5 . . . . 10 20 . . 50 . . . . 100 200 ."},
		"2.60 decades":            {ticker: decadeTicks{}, lo: 1, hi: 400, want: "1 . . . . . . . . 10 . . . . . . . . 100 . . ."},
		"9 decades":               {ticker: decadeTicks{}, lo: 1e-5, hi: 1e4, want: ". 0.0001 . 0.01 . 1 . 100 . 10000"},
	} {
		var labels []string
		for _, tick := range c.ticker.Ticks(c.lo, c.hi) {
			if tick.Value < c.lo || tick.Value > c.hi {
				t.Errorf("%s: the tick at %v is off the axis", name, tick.Value)
			}
			if tick.Label == "" {
				labels = append(labels, ".")
				continue
			}
			labels = append(labels, tick.Label)
			stated, _ := strconv.ParseFloat(tick.Label, 64)
			near(t, name+": the tick labeled "+tick.Label, tick.Value, stated, 1e-9)
		}
		expect.Equal(t, name, strings.Join(labels, " "), c.want)
	}
}

func TestTicksBetweenThePowersEndAtEightDecades(t *testing.T) {
	expect.Equal(t, "ticks from 1 to 9e7", len(decadeTicks{}.Ticks(1, 9e7)), 8*9)
	expect.Equal(t, "ticks from 1 to 2e8", len(decadeTicks{}.Ticks(1, 2e8)), 9)
}
