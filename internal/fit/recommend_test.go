package fit

import (
	"math"
	"slices"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// The order of preference is that of docs/fitting.md.
func TestRecommend(t *testing.T) {
	candidate := func(id, model string, leftOut float64, flags ...vle.Flag) *vle.Fit {
		return &vle.Fit{Model: vle.Model{ID: id, Name: model, ParameterSet: vle.Fitted, Flags: flags}, LeftOutPercent: vle.Some(leftOut)}
	}
	changed := func(f *vle.Fit, change func(*vle.Fit)) *vle.Fit {
		change(f)
		return f
	}
	for name, c := range map[string]struct {
		fits                 []*vle.Fit
		recommended, ofModel []string
	}{
		"the best predictor": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 3), candidate("b", "nrtl", 2), candidate("c", "wilson", 2.5)},
			recommended: []string{"b"}, ofModel: []string{"b", "c"},
		},
		"a sound fit before a better one": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 1, vle.FlagOnBound), candidate("b", "nrtl", 2, vle.FlagFewPoints)},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"the best of the unsound": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 2, vle.FlagOnBound), candidate("b", "nrtl", 1, vle.FlagUnphysicalPair)},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"a fit of all points before one of a few": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 1), changed(candidate("b", "nrtl", 2), func(f *vle.Fit) { f.NPoints = 45 })},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"a restrained fit before a free one": {
			fits: []*vle.Fit{candidate("a", "nrtl", 1),
				changed(candidate("b", "nrtl", 2), func(f *vle.Fit) { f.Restrained = true })},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"a fit that is not poor before one that is": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 1, vle.FlagPoorFit), candidate("b", "nrtl", 2)},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"a fit of fewer points before one that joined data have worsened": {
			fits: []*vle.Fit{
				changed(candidate("a", "nrtl", 1), func(f *vle.Fit) { f.WorsenedByJoinedData, f.NPoints = true, 45 }),
				candidate("b", "nrtl", 2),
			},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"the first of equals": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 1), candidate("b", "nrtl", 1)},
			recommended: []string{"a"}, ofModel: []string{"a"},
		},
		"a sound fit that comes first": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 2), candidate("b", "nrtl", 1, vle.FlagPoorFit)},
			recommended: []string{"a"}, ofModel: []string{"a"},
		},
		"a poor fit before an unphysical one": {
			fits:        []*vle.Fit{candidate("a", "nrtl", 1, vle.FlagUnphysicalPair), candidate("b", "nrtl", 2, vle.FlagPoorFit)},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"a split is no fault by itself": {
			fits:        []*vle.Fit{candidate("a", "wilson", 2), candidate("b", "nrtl", 1, vle.FlagLiquidSplit)},
			recommended: []string{"b"}, ofModel: []string{"a", "b"},
		},
		"one that could not be judged comes last": {
			fits:        []*vle.Fit{candidate("a", "nrtl", math.NaN()), candidate("b", "nrtl", 50)},
			recommended: []string{"b"}, ofModel: []string{"b"},
		},
		"only this run's pooled fits": {
			fits: []*vle.Fit{
				changed(candidate("a", "nrtl", 1), func(f *vle.Fit) { f.DatasetID = "one set" }),
				changed(candidate("b", "nrtl", 1), func(f *vle.Fit) { f.ParameterSet = "published" }),
				changed(candidate("c", "nrtl", 1), func(f *vle.Fit) { f.Failure = vle.Failf(vle.Stopped, "late") }),
			},
		},
	} {
		Recommend(c.fits)
		var recommended, ofModel []string
		for _, f := range c.fits {
			if f.Recommended {
				recommended = append(recommended, f.ID)
			}
			if f.BestOfModel {
				ofModel = append(ofModel, f.ID)
			}
		}
		if !slices.Equal(recommended, c.recommended) || !slices.Equal(ofModel, c.ofModel) {
			t.Errorf("%s: recommended %v, best of each model %v", name, recommended, ofModel)
		}
	}
}

func TestBestOfNoFits(t *testing.T) {
	expect.Equal(t, "best", Best(nil, leftOutPercent), nil)
}
