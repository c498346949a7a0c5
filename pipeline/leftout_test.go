package pipeline

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
)

// sourceScore collects what left-out sources say of the fits that have not seen them.
type sourceScore struct {
	// inP and inY hold each system's errors, source by source.
	inP, inY                    map[string][]float64
	coversP, coversY, halfWidth []float64
}

func (s *sourceScore) add(system string, measured, predicted []testkit.Record) {
	var inP, inY []float64
	within := func(v, low, high float64) float64 {
		if low <= v && v <= high {
			return 1
		}
		return 0
	}
	for i, got := range predicted {
		if got["fit_id"] == "" {
			return
		}
		p, y := measured[i].Number("P/kPa"), measured[i].Number("y1")
		inP, inY = append(inP, 100*math.Abs(got.Number("P_kPa")/p-1)), append(inY, math.Abs(got.Number("y1")-y))
		s.coversP = append(s.coversP, within(p, got.Number("P_pred_low_kPa"), got.Number("P_pred_high_kPa")))
		s.coversY = append(s.coversY, within(y, got.Number("y1_pred_low"), got.Number("y1_pred_high")))
		s.halfWidth = append(s.halfWidth, (got.Number("y1_pred_high")-got.Number("y1_pred_low"))/2)
	}
	s.inP[system], s.inY[system] = append(s.inP[system], stat.Mean(inP, nil)), append(s.inY[system], stat.Mean(inY, nil))
}

// overSystems returns the geometric mean of the systems' mean errors.
func overSystems(errors map[string][]float64) float64 {
	var means []float64
	for _, own := range errors {
		means = append(means, stat.Mean(own, nil))
	}
	return stat.GeometricMean(means, nil)
}

func systemOf(r testkit.Record) string {
	return min(r["component1"], r["component2"]) + " " + max(r["component1"], r["component2"])
}

// leaveOutSources leaves out, in round k, the k-th source of every system that has several, and predicts its mixtures,
// uncurated, at their T and x. Each row is given the usual errors times its widening, as stated uncertainties.
func leaveOutSources(t *testing.T, o Options, widening func(row testkit.Record) float64) sourceScore {
	t.Helper()
	rows, sources := testkit.ReadCSV(t, o.Paths[0]), map[string][]string{}
	for _, r := range rows {
		sources[systemOf(r)] = slices.Compact(slices.Sorted(slices.Values(append(sources[systemOf(r)], r["source"]))))
	}
	score := sourceScore{inP: map[string][]float64{}, inY: map[string][]float64{}}
	for k := 0; ; k++ {
		kept, asked := "u(P)/kPa,u(y1),dataset,"+fixture.Header, map[string][]testkit.Record{}
		for _, r := range rows {
			switch own := sources[systemOf(r)]; {
			case len(own) < 2 || k >= len(own):
				continue // the system has no source to leave out in this round
			case r["source"] != own[k]:
				u := 0.01 * widening(r)
				kept += fmt.Sprintf("%g,%g,%s,%q,%s,%s,%s,%s,%s,%s\n", u*r.Number("P/kPa"), u, r["dataset"], r["source"],
					r["component1"], r["component2"], r["T/K"], r["P/kPa"], r["x1"], r["y1"])
			case r.Number("x1") > 0 && r.Number("x1") < 1:
				asked[systemOf(r)] = append(asked[systemOf(r)], r)
			}
		}
		if len(asked) == 0 {
			break
		}
		o.Paths, o.NoCache = []string{write(t, "kept.csv", kept)}, true
		results, systems := run(t, o, false), slices.Sorted(maps.Keys(asked))
		var lines []string
		for _, system := range systems {
			for _, r := range asked[system] {
				lines = append(lines, fmt.Sprintf("%s,%s,%s,,%s", r["component1"], r["component2"], r["T/K"], r["x1"]))
			}
		}
		predicted := results.at(lines...)
		for _, system := range systems {
			score.add(system, asked[system], predicted[:len(asked[system])])
			predicted = predicted[len(asked[system]):]
		}
	}
	return score
}

func TestLeftOutSourcesOfTheCorpus(t *testing.T) {
	t.Parallel()
	o := corpus(t, "low_pressure.csv")
	// Only the recommended fits predict, so that other fits and tests would be made in vain.
	o.Objectives, o.Tests = []string{"scaled"}, excludingTests(t)
	score := leaveOutSources(t, o, func(testkit.Record) float64 { return 1 })
	inP, inY, halfWidth := overSystems(score.inP), overSystems(score.inY), lists.UpperMedian(score.halfWidth)
	t.Logf("%d systems: %.3f%% in P, %.5f in y; the intervals hold %.3f of P and %.3f of y, with a median half-width of %.4f",
		len(score.inP), inP, inY, stat.Mean(score.coversP, nil), stat.Mean(score.coversY, nil), halfWidth)
	isAccurate := inP <= 1.55 && inY <= 0.0081 && halfWidth <= 0.035
	if !isAccurate || len(score.inP) < 80 {
		t.Error("the fits predict too poorly")
	}
	testkit.Near(t, "share of P within the interval", stat.Mean(score.coversP, nil), 0.95, 0.03)
	testkit.Near(t, "share of y within the interval", stat.Mean(score.coversY, nil), 0.95, 0.03)
	expectNoGainFromWeights(t, o, score)
}

// expectNoGainFromWeights fails if the quality has earned a place as a weight.
func expectNoGainFromWeights(t *testing.T, o Options, plain sourceScore) {
	t.Helper()
	quality, best := map[string]float64{}, map[string]float64{}
	for _, set := range lowPressureCorpus(t).rows("datasets") {
		quality[set["label"]] = set.Number("quality")
	}
	for _, r := range testkit.ReadCSV(t, o.Paths[0]) {
		best[systemOf(r)] = max(best[systemOf(r)], quality[r["dataset"]])
	}
	weighted := leaveOutSources(t, o, func(r testkit.Record) float64 { return math.Sqrt(best[systemOf(r)] / quality[r["dataset"]]) })
	for name, errors := range map[string][2]map[string][]float64{"P": {plain.inP, weighted.inP}, "y": {plain.inY, weighted.inY}} {
		var gains []float64
		for system := range errors[0] {
			gains = append(gains, 100*math.Log(stat.Mean(errors[0][system], nil)/stat.Mean(errors[1][system], nil)))
		}
		gain, deviation := stat.MeanStdDev(gains, nil)
		margin := 2 * stat.StdErr(deviation, float64(len(gains)))
		t.Logf("weights lower the error in %s by %.1f ± %.1f%%", name, gain, margin)
		if !(gain < margin) {
			t.Errorf("weights predict %s better", name)
		}
	}
}
