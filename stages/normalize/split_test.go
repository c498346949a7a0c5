package normalize

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
)

// defaultDrift allows an isotherm steps of 0.1 K and 0.4 K in all, and an isobar steps of 0.5% and 2% in all.
var defaultDrift = &settings.Curation{SamePressure: 0.02, SameTemperatureK: 0.1}

// tableOf returns points at the given T and P, each with a composition of its own.
func tableOf(tK, pKPa []float64) []vle.Point {
	var points []vle.Point
	for i := range tK {
		points = append(points, binaryPoint(tK[i], pKPa[i], float64(i+1)/20, absent))
	}
	return points
}

// scattered returns n values of T or P, of which no two are near each other.
func scattered(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = 200 + 20*float64(i)
	}
	return values
}

func describeSeries(all []series) string {
	return strings.Join(lists.Map(all, func(s series) string { return fmt.Sprintf("%d %s %g", len(s.points), s.condition, s.held) }), ", ")
}

func TestSplitIntoSeries(t *testing.T) {
	for _, c := range []struct {
		name     string
		how      kinds.Series
		tK, pKPa []float64 // nil for scattered values
		want     string
	}{
		{name: "two points at one T", tK: []float64{300, 300}, want: "2 isothermal 300"},
		{name: "a missing T", tK: []float64{absent, 300, 300}, want: "3 isothermal 300"},
		{name: "three of five at one T", tK: []float64{300, 310, 300, 320, 300}, want: "3 isothermal 300, 2 mixed 0"},
		{name: "two of four at one T", tK: []float64{300, 300, 310, 320}, want: "4 mixed 0"},
		{name: "half at one T", tK: []float64{300, 300, 300, 310, 320, 330}, want: "3 isothermal 300, 3 mixed 0"},
		{name: "under half at one T", tK: []float64{300, 300, 300, 310, 320, 330, 340}, want: "7 mixed 0"},
		{name: "equal sizes, by rising T", tK: []float64{310, 310, 310, 300, 300, 300}, want: "3 isothermal 300, 3 isothermal 310"},
		{name: "the largest first", tK: []float64{300, 300, 300, 310, 310, 310, 310}, want: "4 isothermal 310, 3 isothermal 300"},
		{name: "a drift of 0.38 K", tK: []float64{300, 300.1, 300.2, 300.3, 300.38, 350}, want: "5 isothermal 300.2, 1 mixed 0"},
		{name: "a drift of 0.45 K", tK: []float64{300, 300.09, 300.18, 300.27, 300.36, 300.45}, want: "6 mixed 0"},
		{name: "a step of 0.15 K beside another point", tK: []float64{300, 300.01, 300.02, 300.17, 300.18, 350}, want: "6 mixed 0"},
		{name: "a step of 0.15 K in the only series", tK: []float64{300, 300.01, 300.02, 300.17, 300.18}, want: "5 isothermal 300.02"},
		{name: "four that drift beside another", tK: []float64{300, 300.01, 300.02, 300.03, 350}, want: "5 mixed 0"},
		{name: "three that drift alone", tK: []float64{300, 300.01, 300.02}, want: "3 isothermal 300.01"},
		{name: "two that drift alone", tK: []float64{300, 300.01}, want: "2 mixed 0"},
		{name: "a drift of 1.8%", pKPa: []float64{100, 100.45, 100.9, 101.35, 101.8, 50}, want: "5 isobaric 100.9, 1 mixed 0"},
		{name: "a drift of 2.2%", pKPa: []float64{100, 100.45, 100.9, 101.35, 101.8, 102.2}, want: "6 mixed 0"},
		{name: "a step of 0.6% beside another point", pKPa: []float64{100, 100.1, 100.2, 100.8, 100.9, 50}, want: "6 mixed 0"},
		{
			name: "an isotherm takes the point that an equal isobar shares",
			tK:   []float64{300, 300, 300, 310, 320}, pKPa: []float64{10, 20, 30, 30, 30}, want: "3 isothermal 300, 2 mixed 0",
		},
		{
			// 0.04 K at 300 K stand for 11 × 0.04/300 = 0.15% in P.
			name: "T is steadier than P",
			tK:   []float64{300, 300.01, 300.02, 300.03, 300.04}, pKPa: []float64{100, 100.05, 100.1, 100.15, 100.16}, want: "5 isothermal 300.02",
		},
		{
			name: "P is steadier than T",
			tK:   []float64{300, 300.01, 300.02, 300.03, 300.04}, pKPa: []float64{100, 100.05, 100.1, 100.12, 100.13}, want: "5 isobaric 100.1",
		},
		{name: "by temperature alone", how: kinds.ByTemperature, pKPa: []float64{100, 100, 100}, want: "3 mixed 0"},
		{name: "by a temperature that drifts", how: kinds.ByTemperature, tK: []float64{300, 300.1, 300.2}, want: "3 isothermal 300.1"},
		{name: "undivided", how: kinds.Undivided, tK: []float64{300, 300, 300}, want: "3 mixed 0"},
		{name: "an open still", how: kinds.WholeIfPressureDrifts, tK: []float64{350, 350, 350}, pKPa: []float64{100, 101, 101.9}, want: "3 mixed 0"},
		{
			name: "more than a barometer's drift", how: kinds.WholeIfPressureDrifts,
			tK: []float64{350, 350, 350}, pKPa: []float64{100, 101, 102.1}, want: "3 isothermal 350",
		},
		{name: "a steady still", how: kinds.WholeIfPressureDrifts, pKPa: []float64{100, 100, 100}, want: "3 isobaric 100"},
		{
			name: "two steady stills", how: kinds.WholeIfPressureDrifts,
			pKPa: []float64{100, 100, 100, 50, 50, 50}, want: "3 isobaric 50, 3 isobaric 100",
		},
	} {
		if c.tK == nil {
			c.tK = scattered(len(c.pKPa))
		}
		if c.pKPa == nil {
			c.pKPa = scattered(len(c.tK))
		}
		if got := describeSeries(splitIntoSeries(tableOf(c.tK, c.pKPa), c.how, defaultDrift)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestASeriesNeedsDifferentCompositions(t *testing.T) {
	other := binaryPoint(350, 90, 0.9, absent)
	repeats := []vle.Point{binaryPoint(300, 10, 0.5, 0.6), binaryPoint(300, 20, 0.5, 0.7), binaryPoint(300, 30, 0.5, 0.8), other}
	if got := describeSeries(splitIntoSeries(repeats, kinds.ByCondition, defaultDrift)); got != "4 mixed 0" {
		t.Errorf("repeats of one liquid: %s", got)
	}
	dew := []vle.Point{binaryPoint(300, 10, absent, 0.6), binaryPoint(300, 20, absent, 0.7), binaryPoint(300, 30, absent, 0.8), other}
	if got := describeSeries(splitIntoSeries(dew, kinds.ByCondition, defaultDrift)); got != "3 isothermal 300, 1 mixed 0" {
		t.Errorf("dew points: %s", got)
	}
}

func TestWhichPointsAreModeledAtTheirTemperature(t *testing.T) {
	for _, c := range []struct {
		name     string
		how      kinds.Series
		tK, pKPa []float64
		want     []bool
	}{
		{name: "isotherm", tK: []float64{300, 300, absent}, pKPa: []float64{10, 20, 30}, want: []bool{true, true, false}},
		{name: "isobar", tK: []float64{300, 310, 320}, pKPa: []float64{10, 10, absent}, want: []bool{false, false, true}},
		{name: "mixed", tK: []float64{300, 310}, pKPa: []float64{10, 20}, want: []bool{true, true}},
		{name: "dilute isotherm", how: kinds.WholeIfPressureDrifts, tK: []float64{300, 300}, pKPa: []float64{10, 20}, want: []bool{true, true}},
		{name: "dilute repeats", how: kinds.WholeIfPressureDrifts, tK: []float64{300, 300}, pKPa: []float64{10, 10}, want: []bool{false, false}},
		{name: "dilute and mixed", how: kinds.WholeIfPressureDrifts, tK: []float64{300, 310}, pKPa: []float64{10, 20}, want: []bool{false, false}},
	} {
		found := splitIntoSeries(tableOf(c.tK, c.pKPa), c.how, defaultDrift)
		if got := lists.Map(found[0].points, func(p vle.Point) bool { return p.AtMeasuredT }); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestHighPressure(t *testing.T) {
	const limitKPa = 1000
	compounds := []*vle.Compound{syntheticPure("without a critical point", 1), testkit.Compound("ethanol")} // Tc = 514.71 K
	for _, c := range []struct {
		name string
		tK   float64
		pKPa []float64
		want bool
	}{
		{name: "at the limit", tK: 400, pKPa: []float64{1000, 1000}},
		{name: "two beyond", tK: 400, pKPa: []float64{1, 2, 3, 1001, 1001}, want: true},
		{name: "one of four", tK: 400, pKPa: []float64{1, 2, 3, 1001}, want: true},
		{name: "one of five, far from the rest", tK: 400, pKPa: []float64{1, 2, 3, 500, 1001}},
		{name: "one of five, near the rest", tK: 400, pKPa: []float64{501, 2, 3, 4, 1001}, want: true},
		{name: "subcritical", tK: 514.7, pKPa: []float64{1, 2}},
		{name: "critical", tK: 514.71, pKPa: []float64{1, 2}, want: true},
	} {
		points := tableOf(slices.Repeat([]float64{c.tK}, len(c.pKPa)), c.pKPa)
		if got := isHighPressure(points, compounds, limitKPa); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
