package highpressure

import (
	"fmt"
	"slices"
	"testing"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// scored returns the comparison of an equation of state with ten points of CO2 and an alkane.
func scored(compound, model, parameterSet string, squares float64, changes ...func(*vle.Fit)) *vle.Fit {
	f := &vle.Fit{
		Model: vle.Model{
			Components: []vle.Component{{Name: "CO2"}, {Name: compound}}, Name: model, ParameterSet: parameterSet,
			Equation: vle.EquationOfState{Family: "alkane"},
		},
		NPoints:    10,
		Deviations: []vle.Deviation{{Points: 10, Squares: squares}, {DatasetID: "one set", Squares: 1000}},
	}
	for _, change := range changes {
		change(f)
	}
	return f
}

func ofOneSet(f *vle.Fit) { f.DatasetID = "one set" }
func failed(f *vle.Fit)   { f.Deviations = nil }

// Each fit has its own power of 2 as its sum of squares, so that a total shows which fits are in it.
func TestFamilies(t *testing.T) {
	families := Families([]*vle.Fit{
		scored("ethanol", "psrk", catalog.Published, 512, func(f *vle.Fit) { f.Components[0].Name = "methane" }),
		scored("pentane", "psrk", catalog.Published, 1),
		scored("pentane", "psrk", catalog.Revised, 2),
		scored("hexane", "psrk", vle.LeftOut, 4),
		scored("hexane", "psrk", catalog.Published, 8),
		scored("decane", "psrk", catalog.Revised, 16),
		scored("decane", "psrk", catalog.Published, 32),
		scored("pentane", "lcvm", catalog.Published, 64),
		scored("ethanol", "psrk", catalog.Published, 128, func(f *vle.Fit) { f.Equation = vle.EquationOfState{Family: "alcohol"} }),
		scored("butane", "psrk", catalog.Published, 256, ofOneSet),
		scored("propane", "psrk", catalog.Published, 256, failed),
	})
	describe := func(f vle.FamilyDeviation) string {
		return fmt.Sprintln(f.Gas.Name, f.Family, f.Model, f.ParameterSet, f.Squares)
	}
	expect.Equal(t, "families", lists.Map(families, describe), []string{
		fmt.Sprintln("CO2 alcohol psrk published", 128),
		fmt.Sprintln("CO2 alkane lcvm published", 64),
		fmt.Sprintln("CO2 alkane psrk published", 1+8+32),
		fmt.Sprintln("CO2 alkane psrk revised", 2+8+16),
		fmt.Sprintln("CO2 alkane psrk refitted-left-out", 4),
		fmt.Sprintln("methane alkane psrk published", 512),
	})
}

func TestRecommended(t *testing.T) {
	suspect := func(f *vle.Fit) { f.Flags = []vle.Flag{vle.FlagSuspect} }
	of := func(model, parameterSet string, squares float64, changes ...func(*vle.Fit)) *vle.Fit {
		return scored("pentane", model, parameterSet, squares, changes...)
	}
	for name, c := range map[string]struct {
		fits []*vle.Fit
		// want holds indexes into fits.
		want []int
	}{
		"the least deviation": {fits: []*vle.Fit{of("psrk", catalog.Published, 2), of("pr", vle.Fitted, 1)}, want: []int{1}},
		"a physical fit first": {
			fits: []*vle.Fit{of("psrk", catalog.Published, 2), of("ws", catalog.Published, 1, suspect)}, want: []int{0},
		},
		"the best unphysical fit": {
			fits: []*vle.Fit{of("psrk", catalog.Published, 2, suspect), of("ws", catalog.Published, 1, suspect)}, want: []int{1},
		},
		"a refit that predicts badly": {
			fits: []*vle.Fit{of("psrk", vle.LeftOut, 3), of("psrk", catalog.Refitted, 1), of("psrk", catalog.Published, 2)}, want: []int{2},
		},
		"a refit that predicts well": {
			fits: []*vle.Fit{of("psrk", catalog.Published, 2), of("psrk", catalog.Refitted, 3), of("psrk", vle.LeftOut, 1)}, want: []int{1},
		},
		"a refit with no left-out twin": {
			fits: []*vle.Fit{of("psrk", catalog.Published, 2), of("psrk", catalog.Refitted, 1), of("lcvm", vle.LeftOut, 3)}, want: []int{1},
		},
		"one for each binary": {
			fits: []*vle.Fit{of("psrk", catalog.Published, 2), scored("hexane", "psrk", catalog.Published, 1), of("pr", vle.Fitted, 1)},
			want: []int{2, 1},
		},
		"none that can be recommended": {
			fits: []*vle.Fit{
				of("pr", vle.Fitted, 1, ofOneSet), of("pr", vle.Fitted, 1, failed), of("psrk", vle.LeftOut, 1),
				of("psrk", catalog.Published, 1, func(f *vle.Fit) { f.ForComparisonOnly = true }),
			},
			want: []int{},
		},
	} {
		expect.Equal(t, name, lists.Map(Recommended(c.fits), func(f *vle.Fit) int { return slices.Index(c.fits, f) }), c.want)
	}
}

// An unsolved point costs the mean of the solved ones, plus 0.05² in both x and y.
func TestCostWithUnsolved(t *testing.T) {
	for name, c := range map[string]struct {
		unsolved      int
		squares, want float64
	}{
		"all solved":  {squares: 0.08, want: 0.08},
		"two of ten":  {unsolved: 2, squares: 0.08, want: 0.08 + 2*(0.01+0.005)},
		"nine of ten": {unsolved: 9, squares: 0.01, want: 0.01 + 9*(0.01+0.005)},
		"none solved": {unsolved: 10, want: 10 * 0.005},
	} {
		f := scored("pentane", "psrk", catalog.Published, c.squares, func(f *vle.Fit) { f.Deviations[0].Unsolved = c.unsolved })
		testkit.Near(t, name, costWithUnsolved(f), c.want, 1e-12)
	}
}
