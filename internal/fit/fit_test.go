package fit

import (
	"math"
	"slices"
	"testing"

	"congener/internal/testkit"
	"congener/internal/vle"
)

// level is a model of one parameter, which predicts the same value for every point.
type level struct{ value float64 }

func (*level) Ranges() []Range     { return []Range{{Lower: -100, Upper: 100, Scale: 1}} }
func (*level) Starts() [][]float64 { return [][]float64{{0}} }
func (l *level) Set(p []float64)   { l.value = p[0] }

func (l *level) Parameters() []vle.Parameter {
	return []vle.Parameter{{Name: "level", Value: l.value}}
}

func (l *level) gaps(from ...float64) Residuals {
	return Residuals{Write: func(r, jac []float64) {
		for i, v := range from {
			r[i] = l.value - v
		}
		for i := range jac {
			jac[i] = 1
		}
	}}
}

func (l *level) block(measured ...float64) Block {
	return Block{
		Points: slices.Repeat([]Point{{Rows: 1}}, len(measured)), Residuals: l.gaps(measured...),
		Compare: func(into *Comparison, i int) {
			into.Add(vle.Sample{Point: &vle.Point{}, Set: &vle.Dataset{}}, &vle.Fractions{}, vle.VarP, vle.Some(measured[i]), l.value)
		},
	}
}

// doubled counts each residual twice over, and so each square four times.
type doubled struct{}

func (doubled) Root(r float64) (value, slope float64) { return 2 * r, 2 }

func solve(t *testing.T, pr *Regression) *vle.Fit {
	t.Helper()
	return Solve(t.Context(), pr, vle.Fit{Model: vle.Model{Equation: vle.EquationOfState{}}}, Options{})
}

// The minimum of a weighted sum of squares about a level is the weighted mean.
func TestBlocksLossAndRestraintsAddUp(t *testing.T) {
	l := &level{}
	pr := &Regression{Form: l, Blocks: []Block{l.block(1, 2), l.block(6)}}
	testkit.Near(t, "two blocks", solve(t, pr).Parameters[0].Value, 3, 1e-6)
	pr.Restraints = []Restraint{{Rows: 1, Residuals: l.gaps(11)}}
	testkit.Near(t, "with a restraint", solve(t, pr).Parameters[0].Value, 20.0/4, 1e-6)
	pr.Loss = doubled{}
	testkit.Near(t, "with a loss on the blocks alone", solve(t, pr).Parameters[0].Value, (4*9+11)/13.0, 1e-6)
	pr.Blocks[1].Residuals.Numeric = true
	testkit.Near(t, "with a block that has no derivatives", solve(t, pr).Parameters[0].Value, (4*9+11)/13.0, 1e-6)
}

func TestPointsOutsideTheObjectiveCountInTheLeftOutDeviation(t *testing.T) {
	l := &level{}
	block := l.block(2, 2, 2, 4)
	block.Points[3].Rows, block.Residuals = 0, l.gaps(2, 2, 2)
	f := solve(t, &Regression{Form: l, Blocks: []Block{block}})
	testkit.Near(t, "left-out deviation", f.LeftOutPercent.Or(math.NaN()), 50.0/4, 1e-4)
	if f.NPoints != 3 || f.Statistic(vle.VarP).N != 3 {
		t.Errorf("%d points, %+v", f.NPoints, f.Statistics)
	}
}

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
			[]*vle.Fit{candidate("a", "nrtl", 3), candidate("b", "nrtl", 2), candidate("c", "wilson", 2.5)}, []string{"b"}, []string{"b", "c"},
		},
		"a sound fit before a better one": {
			[]*vle.Fit{candidate("a", "nrtl", 1, vle.FlagOnBound), candidate("b", "nrtl", 2, vle.FlagFewPoints)}, []string{"b"}, []string{"b"},
		},
		"the best of the unsound": {
			[]*vle.Fit{candidate("a", "nrtl", 2, vle.FlagOnBound), candidate("b", "nrtl", 1, vle.FlagUnphysicalPair)}, []string{"b"}, []string{"b"},
		},
		"a fit of all points before one of a few": {
			[]*vle.Fit{candidate("a", "nrtl", 1), changed(candidate("b", "nrtl", 2), func(f *vle.Fit) { f.NPoints = 45 })}, []string{"b"}, []string{"b"},
		},
		"a restrained fit before a free one": {
			[]*vle.Fit{candidate("a", "nrtl", 1), changed(candidate("b", "nrtl", 2), func(f *vle.Fit) { f.Restrained = true })}, []string{"b"}, []string{"b"},
		},
		"a poor fit before an unphysical one": {
			[]*vle.Fit{candidate("a", "nrtl", 1, vle.FlagUnphysicalPair), candidate("b", "nrtl", 2, vle.FlagPoorFit)}, []string{"b"}, []string{"b"},
		},
		"a split is no fault by itself": {
			[]*vle.Fit{candidate("a", "wilson", 2), candidate("b", "nrtl", 1, vle.FlagLiquidSplit)}, []string{"b"}, []string{"a", "b"},
		},
		"one that could not be judged comes last": {
			[]*vle.Fit{candidate("a", "nrtl", math.NaN()), candidate("b", "nrtl", 50)}, []string{"b"}, []string{"b"},
		},
		"only this run's pooled fits": {
			[]*vle.Fit{
				changed(candidate("a", "nrtl", 1), func(f *vle.Fit) { f.DatasetID = "one set" }),
				changed(candidate("b", "nrtl", 1), func(f *vle.Fit) { f.ParameterSet = "published" }),
				changed(candidate("c", "nrtl", 1), func(f *vle.Fit) { f.Failure = vle.Failf(vle.Stopped, "late") }),
			}, nil, nil,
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

func TestRobustLoss(t *testing.T) {
	root := func(r float64) float64 {
		value, _ := Robust{}.Root(r)
		return value
	}
	for _, r := range []float64{-3000, -2, -1e-9, 0.3, 5, 60} {
		value, slope := Robust{}.Root(r)
		step := 1e-5 * math.Abs(r)
		testkit.Close(t, "slope", slope, (root(r+step)-root(r-step))/(2*step), 1e-6)
		if math.Abs(r) > 0.1 {
			testkit.Close(t, "cost", value*value, 100*math.Log(1+2*(math.Sqrt(1+r*r)-1)/100), 1e-12)
		}
	}
	// One value in five is 40 usual errors off. The mean would be 8.
	l := &level{}
	testkit.Near(t, "level", solve(t, &Regression{Form: l, Loss: Robust{}, Blocks: []Block{l.block(0, 0, 0, 0, 40)}}).Parameters[0].Value, 0, 0.2)
}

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
