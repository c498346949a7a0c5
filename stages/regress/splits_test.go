package regress

import (
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Each case has three restrained fits: NRTL with a split at a cost of 2, NRTL with one liquid, and Wilson.
func TestWhetherASplitIsDemanded(t *testing.T) {
	mixes, splits := idealMixture(thermo.NRTL, light, heavy), idealMixture(thermo.NRTL, light, heavy)
	splits.Liquid.Pairs[0][1].A, splits.Liquid.Pairs[1][0].A = 1500, 1500
	cloudPoints := func(status vle.PointStatus, excluded string) *vle.Dataset {
		return &vle.Dataset{ID: "cloud", Kind: kinds.LiquidLiquid, Excluded: excluded, Points: []vle.Point{{Status: status}}}
	}

	for _, c := range []struct {
		name                      string
		oneLiquidCost, wilsonCost float64
		// change alters the fit with one liquid.
		change    func(f *vle.Fit)
		estimate  *thermo.Mixture
		ternary   bool
		set       *vle.Dataset
		datasetID string
		demanded  bool
	}{
		{name: "the split fits best", oneLiquidCost: 3, wilsonCost: 3, demanded: true},
		{name: "one liquid fits better", oneLiquidCost: 1, wilsonCost: 3},
		{name: "one liquid fits as well", oneLiquidCost: 2, wilsonCost: 3},
		{name: "Wilson fits better, with no estimate", oneLiquidCost: 3, wilsonCost: 1, demanded: true},
		{name: "Wilson fits better, and the estimate mixes", oneLiquidCost: 3, wilsonCost: 1, estimate: mixes},
		{name: "Wilson fits better, and the estimate splits", oneLiquidCost: 3, wilsonCost: 1, estimate: splits, demanded: true},
		{name: "Wilson fits a ternary better", oneLiquidCost: 3, wilsonCost: 1, estimate: mixes, ternary: true, demanded: true},
		{name: "a plain fit does not count", oneLiquidCost: 1, change: func(f *vle.Fit) { f.Restrained = false }, demanded: true},
		{name: "nor one of fewer data", oneLiquidCost: 1, change: func(f *vle.Fit) { f.OwnKindOnly = true }, demanded: true},
		{name: "nor one of a single set", oneLiquidCost: 1, change: func(f *vle.Fit) { f.DatasetID = "one" }, demanded: true},
		{name: "nor a given model", oneLiquidCost: 1, change: func(f *vle.Fit) { f.ParameterSet = "published" }, demanded: true},
		{name: "nor a failure", oneLiquidCost: 1, change: func(f *vle.Fit) { f.Equation = nil }, demanded: true},
		{name: "two liquids were measured", set: cloudPoints(vle.Accepted, ""), demanded: true},
		{name: "only VLE was measured", set: raoultSet("vle", 1)},
		{name: "the cloud points were rejected", set: cloudPoints(vle.Rejected, "")},
		{name: "their set is excluded", set: cloudPoints(vle.Accepted, "out")},
		{name: "the own fits of that set", set: cloudPoints(vle.Accepted, "out"), datasetID: "cloud", demanded: true},
		{name: "the own fits of another set", set: cloudPoints(vle.Accepted, ""), datasetID: "other"},
	} {
		restrained := func(model thermo.Model, cost float64, flags ...vle.Flag) *vle.Fit {
			f := fitOf(model, light, heavy)
			f.Restrained, f.ObjectiveValue, f.Flags, f.DatasetID = true, vle.Some(cost), flags, c.datasetID
			return f
		}
		split := restrained(thermo.NRTL, 2, vle.FlagLiquidSplit)
		oneLiquid, wilson := restrained(thermo.NRTL, c.oneLiquidCost), restrained(thermo.Wilson, c.wilsonCost)
		if c.change != nil {
			c.change(oneLiquid)
		}
		pool := binaryPool()
		pool.Known.Estimate = c.estimate
		if c.ternary {
			pool.Compounds = append(pool.Compounds, solute)
		}
		if c.set != nil {
			pool.Sets = []*vle.Dataset{c.set}
		}

		judgeSplits(pool, []*vle.Fit{split, oneLiquid, wilson})
		expect.List(t, c.name+", NRTL with one liquid", oneLiquid.Flags)
		if c.demanded {
			expect.List(t, c.name+", the split", split.Flags, vle.FlagLiquidSplit)
			expect.List(t, c.name+", Wilson", wilson.Flags, vle.FlagCannotSplit)
		} else {
			expect.List(t, c.name+", the split", split.Flags, vle.FlagLiquidSplit, vle.FlagUnphysicalPair)
			expect.List(t, c.name+", Wilson", wilson.Flags)
		}
	}
}

func TestTheSplitOfAPlainFitIsJudgedOnlyBesideARestrainedOne(t *testing.T) {
	plain, restrained := fitOf(thermo.NRTL, light, heavy), fitOf(thermo.NRTL, light, heavy)
	plain.Flags, restrained.Restrained = []vle.Flag{vle.FlagLiquidSplit}, true
	judgeSplits(binaryPool(), []*vle.Fit{plain})
	expect.List(t, "alone", plain.Flags, vle.FlagLiquidSplit)
	judgeSplits(binaryPool(), []*vle.Fit{plain, restrained})
	expect.List(t, "beside a restrained fit with one liquid", plain.Flags, vle.FlagLiquidSplit, vle.FlagUnphysicalPair)
}
