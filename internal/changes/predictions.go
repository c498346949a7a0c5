package changes

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/predict"
	"congener/internal/vle"
)

// Two models are compared on a grid of so many steps across the range of their data.
const (
	compositionSteps = 20
	temperatureSteps = 2
)

// allCompositions is the range of x1 in which models are compared if their data give none.
var allCompositions = vle.Interval{Min: 0.01, Max: 0.99}

// condition is where two models are compared.
type condition struct {
	// For a trace solute pKPa is set, and x holds only the solvent's x2. Otherwise tK is set, and x is the whole liquid.
	tK, pKPa float64
	x        []float64
}

func (c condition) String() string {
	if c.pKPa > 0 {
		return fmt.Sprintf("%.5g kPa, x2 = %.3g", c.pKPa, c.x[0])
	}
	return fmt.Sprintf("%.5g K, x = %.3g", c.tK, c.x)
}

// move is the change of one predicted variable at one condition.
type move struct {
	variable string
	where    condition
	// before or after is 0 if that model has no answer, and percent is then infinite.
	before, after, percent float64
}

func (m move) String() string {
	if math.IsInf(m.percent, 0) {
		return fmt.Sprintf("only one of the two gives %s at %s", m.variable, m.where)
	}
	return fmt.Sprintf("%s moved by %.3g%% at %s", m.variable, m.percent, m.where)
}

// largestMove returns the largest relative change in what two versions of a model predict; of equal ones, the first.
func largestMove(before, after *vle.Model) move {
	oldModel, newModel := predictorOf(before), predictorOf(after)
	var largest move
	for _, c := range conditions(before, after) {
		oldValues, newValues := oldModel.at(c), newModel.at(c)
		for i, variable := range oldModel.variables {
			if percent := percentMoved(oldValues[i], newValues[i]); percent > largest.percent {
				largest = move{variable: variable, where: c, before: oldValues[i], after: newValues[i], percent: percent}
			}
		}
	}
	return largest
}

// percentMoved returns the size of a change, in percent of the old value. A value of 0 stands for no answer.
func percentMoved(before, after float64) float64 {
	switch {
	case before == after:
		return 0
	case before == 0 || after == 0:
		return math.Inf(1)
	default:
		return 100 * math.Abs(after/before-1)
	}
}

// predictor gives the two variables by which a model is compared.
type predictor struct {
	variables [2]string
	// at returns the values of the variables, with 0 for each one that the model cannot give.
	at func(c condition) [2]float64
}

// predictorOf chooses the variables of a model: K1 and alpha12 of a trace solute, and otherwise the bubble pressure
// and K1. A model that lacks a vapor pressure has neither, and is compared by γ1.
func predictorOf(m *vle.Model) predictor {
	if isTrace(m) {
		return predictor{variables: [2]string{"K1", "alpha12"}, at: func(c condition) [2]float64 {
			v, err := m.Volatility(c.pKPa, c.x[0])
			if err != nil {
				return [2]float64{}
			}
			return [2]float64{v.K1, finiteOrZero(v.Alpha12)}
		}}
	}

	evaluator := predict.NewEvaluator(m)
	if slices.Contains(m.Equation.Pure(), nil) {
		return predictor{variables: [2]string{"P/kPa", "gamma1"}, at: func(c condition) [2]float64 {
			return [2]float64{0, finiteOrZero(evaluator.Gammas(c.tK, c.x)[0])}
		}}
	}
	return predictor{variables: [2]string{"P/kPa", "K1"}, at: func(c condition) [2]float64 {
		pKPa, k, err := evaluator.BubblePressure(c.tK, c.x)
		if err != nil {
			return [2]float64{}
		}
		return [2]float64{pKPa, finiteOrZero(k[0])}
	}}
}

func finiteOrZero(v float64) float64 { return vle.Some(v).Or(0) }

// conditions returns a grid that spans the data of both versions of a model.
// For a ternary, and for a model without a range of x, it spans all compositions.
func conditions(before, after *vle.Model) []condition {
	fractions := gridOver(before.Domain.X, after.Domain.X, compositionSteps)
	isTernary := len(before.Components) > 2 && !isTrace(before)
	if isTernary || before.Domain.X == (vle.Interval{}) {
		fractions = gridOver(allCompositions, before.Domain.X, compositionSteps)
	}

	var all []condition
	for _, x := range fractions {
		if isTrace(before) {
			all = append(all, condition{pKPa: after.Domain.TypicalPkPa, x: []float64{x}})
			continue
		}
		for _, tK := range gridOver(before.Domain.TK, after.Domain.TK, temperatureSteps) {
			for _, liquid := range liquidsWith(x, len(before.Components)) {
				all = append(all, condition{tK: tK, x: liquid})
			}
		}
	}
	return all
}

// gridOver returns evenly spaced values from the lowest to the highest end of two ranges; one value if these coincide.
func gridOver(a, b vle.Interval, steps int) []float64 {
	low, high := min(a.Min, b.Min), max(a.Max, b.Max)
	values := []float64{low}
	for i := 1; i <= steps && high > low; i++ {
		values = append(values, low+(high-low)*float64(i)/float64(steps))
	}
	return values
}

// liquidsWith returns the liquids of so many components to compare at x1. A ternary's rest is divided in three ways.
func liquidsWith(x1 float64, components int) [][]float64 {
	rest := 1 - x1
	switch components {
	case 1:
		return [][]float64{{1}}
	case 2:
		return [][]float64{{x1, rest}}
	default:
		return [][]float64{{x1, 0.1 * rest, 0.9 * rest}, {x1, 0.5 * rest, 0.5 * rest}, {x1, 0.9 * rest, 0.1 * rest}}
	}
}

func isTrace(m *vle.Model) bool { return kinds.Of(m.Kind).Trace }
