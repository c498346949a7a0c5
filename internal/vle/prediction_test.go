package vle

import (
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/thermo"
)

func predictionAt(m *Model, x2, pKPa float64) Prediction {
	p := Prediction{Model: m}
	p.X2, p.PkPa, p.TK = x2, pKPa, 350
	return p.WithCautions()
}

func TestAPredictionSaysHowItExtrapolates(t *testing.T) {
	m := idealSolute()
	m.Domain = Domain{X: Interval{Min: 0.1, Max: 0.6}, PkPa: Interval{Min: 50, Max: 100}, TypicalPkPa: 80}
	otherPressure := []string{"the data were measured at 80 kPa"}
	for name, c := range map[string]struct {
		x2, pKPa float64
		want     []string
	}{
		"1.8% below": {x2: 0.1, pKPa: 49.1},
		"2.2% below": {x2: 0.1, pKPa: 48.9, want: otherPressure},
		"1.9% above": {x2: 0.6, pKPa: 101.9},
		"2.1% above": {x2: 0.6, pKPa: 102.1, want: otherPressure},
		"richer":     {x2: 0.61, pKPa: 80, want: []string{"x2 is outside the measured 0.1 to 0.6"}},
	} {
		got := predictionAt(m, c.x2, c.pKPa)
		expect.Equal(t, name, got.Extrapolations, c.want)
		expect.Equal(t, name+", cautions", got.Cautions, nil)
	}
	m.Mixture().Pure[2].Psat.TMinK, m.Mixture().Pure[2].Psat.TMaxK = 280, 340
	expect.Equal(t, "too warm", predictionAt(m, 0.3, 80).Extrapolations, []string{"T is outside the range of the vapor pressure of water"})
}

func TestCautionsOfAModelWithoutData(t *testing.T) {
	m := idealSolute()
	m.Doubtful, m.Flags = []string{"A12", "A21"}, []Flag{FlagDoubtful, FlagExtrapolatedPsat, FlagOnBound}
	got := predictionAt(m, 0.3, 80)
	expect.Equal(t, "extrapolations", got.Extrapolations, nil)
	expect.Equal(t, "cautions", got.Cautions, []string{"the set states no range of x2", "doubtful in the source: A12, A21", "on-bound"})

	estimate := idealSolute()
	estimate.Mixture().Liquid.Groups = &thermo.Groups{}
	expect.Equal(t, "of an estimate", predictionAt(estimate, 0.3, 80).Cautions, []string{"a group-contribution estimate"})
}

func TestATieLineExtrapolatesOnlyBeyondData(t *testing.T) {
	fitted := &Model{Objective: ObjectiveFlash, Domain: Domain{TK: Interval{Min: 300, Max: 320}, PkPa: Interval{Min: 1000, Max: 5000}}}
	expect.Equal(t, "within", TieLine{Model: fitted, TK: 310, PkPa: 2000}.Extrapolated(), false)
	expect.Equal(t, "warmer", TieLine{Model: fitted, TK: 330, PkPa: 2000}.Extrapolated(), true)
	expect.Equal(t, "at a higher pressure", TieLine{Model: fitted, TK: 310, PkPa: 6000}.Extrapolated(), true)
	expect.Equal(t, "without data", TieLine{Model: &Model{}, TK: 330, PkPa: 6000}.Extrapolated(), false)
}

// By OIML R 22, a spirit of 40% vol has a mole fraction of ethanol of 0.163342.
func TestStrength(t *testing.T) {
	const x40 = 0.163342
	expectNear(t, "ethanol first", Strength([]Component{ethanol, water}, Some(x40)).V, 40, 1e-3)
	expectNear(t, "water first", Strength([]Component{water, ethanol}, Some(1-x40)).V, 40, 1e-3)
	expect.Equal(t, "another pair", Strength([]Component{methanol, water}, Some(x40)), Opt{})
	expect.Equal(t, "a ternary", Strength([]Component{ethanol, water, methanol}, Some(x40)), Opt{})
	expect.Equal(t, "no composition", Strength([]Component{ethanol, water}, Opt{}), Opt{})

	withMethanol := func(x float64) BubblePoint {
		return BubblePoint{
			Components: []Component{ethanol, methanol, water},
			X:          [3]Opt{Some((1 - x) * x40), Some(x), Some((1 - x) * (1 - x40))},
			Y:          [3]Opt{Some(0.9), Some(0.1), Some(0)},
		}
	}
	liquid, vapor := withMethanol(0.0049).Strengths()
	expectNear(t, "a liquid with a trace", liquid.V, 40, 1e-3)
	expectNear(t, "a vapor without water", vapor.V, 100, 1e-6)
	liquid, vapor = withMethanol(0.0051).Strengths()
	expect.Equal(t, "with more than a trace", []Opt{liquid, vapor}, []Opt{{}, {}})
	liquid, _ = BubblePoint{Components: []Component{methanol, water}}.Strengths()
	expect.Equal(t, "without ethanol", liquid, Opt{})
}
