package vle

import (
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// idealPure boils at 100 kPa at the given temperature, with ln P falling by 4000 K/T.
func idealPure(boilingK float64) thermo.Pure {
	coefficients := []float64{math.Log(1e5) + 4000/boilingK, -4000, 0, 0, 2}
	return thermo.Pure{Psat: thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: coefficients}}
}

// idealMixture is NRTL with all energies zero, and so follows Raoult's law.
func idealMixture(pure ...thermo.Pure) *thermo.Mixture {
	return &thermo.Mixture{Pure: pure, Liquid: thermo.NewLiquid(thermo.NRTL, len(pure))}
}

func idealSolvent() *thermo.Mixture { return idealMixture(idealPure(350), idealPure(375)) }

// idealSolute is a model of a solute that boils at 400 K.
func idealSolute() *Model {
	mixture := idealSolvent().WithSolute(idealPure(400), thermo.Size{})
	return &Model{Name: "nrtl", Components: []Component{methanol, ethanol, water}, Equation: Activity{Mixture: mixture}}
}

// With x2 = 1 the solvent boils at 350 K, where Raoult's law gives K1 = exp(4000/400 − 4000/350).
func TestVolatilityOfAnIdealSolute(t *testing.T) {
	m := idealSolute()
	v, err := m.Volatility(100, 1)
	expect.Equal(t, "error", err, nil)
	expectNear(t, "T", v.TK, 350, 1e-6)
	expectNear(t, "K1", v.K1, math.Exp(10-4000.0/350), 1e-8)

	m.HoldsK = Interval{Min: 360, Max: 380}
	if _, err := m.Volatility(100, 1); err == nil {
		t.Error("the model answers outside its temperatures")
	}
	if _, err := (&Model{Equation: Saturation{}}).Volatility(100, 1); err == nil {
		t.Error("a vapor pressure gives a volatility")
	}
	for _, lnH := range []float64{-1000, 1000, math.NaN()} {
		broken := &Model{Equation: NewHenryLaw(idealSolvent(), lnH, 0)}
		if _, err := broken.Volatility(100, 1); !errors.Is(err, thermo.ErrNoBubblePoint) {
			t.Errorf("ln H = %g gives %v", lnH, err)
		}
	}
}

func TestAPointBoilsAtWhatWasMeasured(t *testing.T) {
	p := Point{Values: Values{TK: Exact(350), PkPa: Exact(100), X: Fractions{{}, Exact(0), Exact(1)}}}
	atP, _ := p.Boil(idealSolvent())
	expectNear(t, "T at the measured P", atP.TK, 375, 1e-6)
	p.AtMeasuredT = true
	atT, _ := p.Boil(idealSolvent())
	expectNear(t, "P at the measured T", atT.PkPa, 100*math.Exp(4000.0/375-4000.0/350), 1e-6)
}

// At 350 K the law gives H = 300 kPa, so that K1 = H/P = 3; a solute with a vapor pressure of 20 kPa has γ1 = 15.
func TestHenryLaw(t *testing.T) {
	law := NewHenryLaw(idealSolvent(), math.Log(3e5)+2, -700)
	expect.Equal(t, "A and B", law.Coefficients(), []float64{math.Log(3e5) + 2, -700})
	expect.Equal(t, "vapor pressures", law.Pure(), []*thermo.Pure{nil, new(idealPure(350)), new(idealPure(375))})
	v, _ := (&Model{Equation: law}).Volatility(100, 1)
	expectNear(t, "K1", v.K1, 3, 1e-7)
	expect.Equal(t, "γ1 is unknown", math.IsNaN(v.Gamma1), true)
	law.Solute = &thermo.Pure{Psat: constantPsat(20, "")}
	v, _ = (&Model{Equation: law}).Volatility(100, 1)
	expectNear(t, "γ1", v.Gamma1, 15, 1e-6)
}

func TestValidate(t *testing.T) {
	changed := func(change func(*thermo.Mixture)) Equation {
		m := idealSolvent()
		change(m)
		return Activity{Mixture: m}
	}
	for name, c := range map[string]struct {
		equation   Equation
		components int
		valid      bool
	}{
		"a binary":              {equation: Activity{Mixture: idealSolvent()}, components: 2, valid: true},
		"a binary as a ternary": {equation: Activity{Mixture: idealSolvent()}, components: 3},
		"no vapor pressure":     {equation: changed(func(m *thermo.Mixture) { m.Pure[0] = thermo.Pure{} }), components: 2, valid: true},
		"a short vapor pressure": {equation: changed(func(m *thermo.Mixture) {
			m.Pure[0], m.Pure[1].Psat.Coefficients = thermo.Pure{},
				nil
		}), components: 2},
		"an unknown model":       {equation: changed(func(m *thermo.Mixture) { m.Liquid.Model = "other" }), components: 2},
		"a missing row of pairs": {equation: changed(func(m *thermo.Mixture) { m.Liquid.Pairs = m.Liquid.Pairs[:1] }), components: 2},
		"a short row of pairs":   {equation: changed(func(m *thermo.Mixture) { m.Liquid.Pairs[1] = nil }), components: 2},
		"an empty virial vapor":  {equation: changed(func(m *thermo.Mixture) { m.Virial = &thermo.Virial{} }), components: 2},
		"groups and no pairs": {equation: changed(func(m *thermo.Mixture) { m.Liquid = thermo.Liquid{Groups: &thermo.Groups{}} }),
			components: 2, valid: true},
		"a Henry law":               {equation: NewHenryLaw(idealSolvent(), 1, 2), components: 3, valid: true},
		"a vapor pressure":          {equation: Saturation{Psat: constantPsat(1, "")}, components: 1, valid: true},
		"a vapor pressure of two":   {equation: Saturation{Psat: constantPsat(1, "")}, components: 2},
		"a cubic equation of three": {equation: EquationOfState{}, components: 3},
	} {
		if err := c.equation.Validate(c.components); (err == nil) != c.valid {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestEachEquationComesBackFromJSON(t *testing.T) {
	henry := NewHenryLaw(idealSolvent(), 1, 2)
	henry.Solute = new(idealPure(400))
	for _, want := range []Model{
		*idealSolute(),
		{Name: Henry, Equation: henry},
		{Name: "dippr", Equation: Saturation{Psat: constantPsat(1, "a")}},
		{Name: "pr", Equation: EquationOfState{Cubic: &cubic.Binary{Model: cubic.PengRobinson}, Family: "alkane"}},
		{Name: "failed"},
	} {
		data, err := json.Marshal(&want)
		var got Model
		expect.Equal(t, "error", errors.Join(err, json.Unmarshal(data, &got)), nil)
		expect.Equal(t, want.Name, got, want)
	}
}

func TestWhatAModelHas(t *testing.T) {
	ideal, virial := idealSolute(), idealSolute()
	virial.Mixture().Virial = &thermo.Virial{}
	henry := &Model{Equation: HenryLaw{}}
	state := &Model{Equation: EquationOfState{Cubic: &cubic.Binary{}, Family: "alkane"}}
	expect.Equal(t, "vapors", []string{ideal.VaporName(), virial.VaporName(), henry.VaporName(), state.VaporName()},
		[]string{"ideal", "virial", "ideal", ""})
	expect.Equal(t, "families", []string{ideal.Family(), state.Family()}, []string{"", "alkane"})
	expect.Equal(t, "places", []int{ideal.Index(WaterCAS), ideal.Index(CarbonDioxideCAS)}, []int{2, -1})
	expectNear(t, "the error of y = 0.2", VaporShape(0.2), math.Sqrt(0.161), 1e-15)
}

func TestRefusalAllowsHalfAKelvin(t *testing.T) {
	m := &Model{HoldsK: Interval{Min: 300, Max: 350}}
	for tK, refused := range map[float64]bool{299.4: true, 299.5: false, 350.5: false, 350.6: true} {
		expect.Equal(t, "refused", m.Refusal(tK) != nil, refused)
	}
	expect.Equal(t, "without limits", new(Model).Refusal(1000), nil)
	expect.Equal(t, "one temperature", DescribeTemperatures(Interval{Min: 300, Max: 300.5}), "at 300 K")
	expect.Equal(t, "a range", DescribeTemperatures(Interval{Min: 300, Max: 300.6}), "from 300 to 300.6 K")
}

func TestAnIDDependsOnWhatWasFitted(t *testing.T) {
	id := func(change func(*Model)) string {
		m := idealSolute()
		m.Objective = ObjectiveK
		change(m)
		m.Identify()
		return m.ID
	}
	plain := id(func(*Model) {})
	expect.Equal(t, "with another result", id(func(m *Model) { m.Recommended, m.Domain.TypicalPkPa = true, 50 }), plain)
	seen := map[string]bool{plain: true}
	for name, change := range map[string]func(*Model){
		"kind":                   func(m *Model) { m.Kind = "ternary" },
		"set":                    func(m *Model) { m.DatasetID = "a" },
		"parameter set":          func(m *Model) { m.ParameterSet = "a" },
		"compound":               func(m *Model) { m.Components[2].CAS = "1" },
		"objective":              func(m *Model) { m.Objective = "" },
		"pressure of prediction": func(m *Model) { m.Objective, m.Domain.TypicalPkPa = "", 50 },
	} {
		if other := id(change); seen[other] || !strings.HasPrefix(other, "methanol-nrtl-") {
			t.Errorf("another %s gives %s", name, other)
		} else {
			seen[other] = true
		}
	}
	ofGas := id(func(m *Model) { m.Equation = EquationOfState{Cubic: &cubic.Binary{}} })
	expect.Equal(t, "an equation of state is named by its second component", strings.HasPrefix(ofGas, "ethanol-"), true)
}
