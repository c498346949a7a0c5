package sources

import (
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

func correlation(formula settings.Formula, from, to float64, points int) settings.Correlation {
	return settings.Correlation{
		Source:     "Smith",
		Components: []string{"methanol", "ethanol", "water"},
		PkPa:       100,
		Alpha12:    formula,
		X2:         &settings.Range{Interval: vle.Interval{Min: from, Max: to}},
		Points:     points,
	}
}

func TestSampleEvaluatesAnEvenGrid(t *testing.T) {
	const shared = "[Smith] label=correlation methanol+ethanol+water P=100 "
	want := readCase{
		readings: []string{shared + "x2=0.2 alpha12=5", shared + "x2=0.5 alpha12=2", shared + "x2=0.8 alpha12=1.25"},
	}
	want.check(t, Sample("a.yaml", []settings.Correlation{correlation("1/x2", 0.2, 0.8, 3)}))

	want = readCase{
		readings: []string{"unreadable", shared + "x2=0.5 alpha12=2"},
		problems: []string{"^error sheet Smith, row 1: the formula has no value at x2 = 0$", "^error sheet Smith: "},
	}
	want.check(t, Sample("a.yaml", []settings.Correlation{correlation("1/x2", 0, 0.5, 2), correlation("1 +", 0, 1, 2)}))
}

func TestSampleHasElevenPointsByDefault(t *testing.T) {
	f := Sample("a.yaml", []settings.Correlation{correlation("2", 0, 1, 2), correlation("2", 0, 1, 0)})
	second := lists.Filter(f.Readings, func(r vle.Reading) bool { return r.Block == 1 && r.Correlation })
	got := lists.Map(second, func(r vle.Reading) float64 { return r.X[1].V })
	if want := []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
