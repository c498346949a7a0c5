package thermo_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

func TestBubbleTemperatureInvertsBubblePressure(t *testing.T) {
	var pure []thermo.Pure
	for _, name := range []string{"water", "acetaldehyde", "butanoic acid", "citral", "acetic acid"} {
		pure = append(pure, testkit.Compound(name).Pure())
	}
	rapid.Check(t, func(t *rapid.T) {
		m := thermo.Mixture{Liquid: drawLiquid(t, 5), Pure: pure}
		x, k, want := []float64{0.3, 0.1, 0.2, 0.25, 0.15}, make([]float64, 5), rapid.Float64Range(290, 440).Draw(t, "T")
		if got, err := m.BubbleTemperature(m.BubblePressure(want, x, k), x, k, 360); err != nil || math.Abs(got-want) > 1e-8 {
			t.Fatalf("got %g, %v; want %g", got, err, want)
		}
	})
}

// A bubble point's vapor must condense at the same pressure, into the same liquid.
func TestDewPointInvertsTheBubblePoint(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		second := rapid.SampledFrom([]string{"water", "acetic acid", "acetone"}).Draw(rt, "second")
		energy := rapid.Float64Range(-500, 1500)
		m := fixture.Binary(thermo.Wilson, "ethanol", second, energy.Draw(rt, "A12"), energy.Draw(rt, "A21"))
		x1, tK := rapid.Float64Range(1e-6, 1-1e-6).Draw(rt, "x1"), rapid.Float64Range(300, 380).Draw(rt, "T")
		k, x := make([]float64, 2), make([]float64, 2)
		p := m.BubblePressure(tK, []float64{x1, 1 - x1}, k)
		y := []float64{k[0] * x1, k[1] * (1 - x1)}
		if dew := m.DewPressure(tK, y, x); !(math.Abs(dew/p-1) < 1e-7 && math.Abs(x[0]-x1) < 1e-5) {
			rt.Fatalf("P = %v, x1 = %v; want %v", dew, x[0], p)
		}
		if dewK, err := m.DewTemperature(p, y, x, 340); err != nil || math.Abs(dewK-tK) > 1e-5 {
			rt.Fatalf("T = %v, %v", dewK, err)
		}
	})
}

// At 400 K, the synthetic compounds that boil at 320 K and 400 K have Psat = 100 e^2.5 and 100 kPa.
func TestRaoultsLaw(t *testing.T) {
	m, x, k := idealBinary(320, 400), []float64{0.2, 0.8}, make([]float64, 2)
	psat1 := 100 * math.Exp(2.5)
	p := 0.2*psat1 + 80
	want := []float64{400, p, psat1 / p, 100 / p}

	tK, pKPa := m.Bubble(true, 400, 0, x, k)
	closeAll(t, "at T", []float64{tK, pKPa, k[0], k[1]}, want, 1e-12)
	tK, pKPa = m.Bubble(false, 300, p, x, k)
	closeAll(t, "at P", []float64{tK, pKPa, k[0], k[1]}, want, 1e-12)

	drop := make([]float64, 2)
	dewKPa := 1 / (0.2/psat1 + 0.8/100)
	testkit.Close(t, "the dew pressure", m.DewPressure(400, x, drop), dewKPa, 1e-12)
	closeAll(t, "the first drop", drop, []float64{0.2 * dewKPa / psat1, 0.8 * dewKPa / 100}, 1e-7)

	testkit.Close(t, "the dew pressure of a pure vapor", m.DewPressure(400, []float64{0, 1}, drop), 100, 1e-12)
	closeAll(t, "its first drop", drop, []float64{0, 1}, 1e-12)
}

// wagnerBinary returns a synthetic liquid that has no vapor pressure above 400 K and 5000 kPa.
func wagnerBinary() *thermo.Mixture {
	pure := thermo.Pure{Psat: thermo.VaporPressure{Form: thermo.Wagner25, Coefficients: []float64{-8, 2, -4, 1, 400, 5e6}}}
	return &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{pure, pure}}
}

func TestBubbleTemperatureFromAPoorGuess(t *testing.T) {
	m, x, k := wagnerBinary(), []float64{0.5, 0.5}, make([]float64, 2)
	for _, c := range []struct {
		name          string
		guessK, wantK float64
	}{
		{name: "far too cold", guessK: 60, wantK: 350},
		{name: "far too hot", guessK: 399, wantK: 90},
		{name: "above the critical point", guessK: 900, wantK: 350},
		{name: "with steps that overshoot the critical point", guessK: 250, wantK: 399.9},
	} {
		tK, err := m.BubbleTemperature(m.Pure[0].Psat.At(c.wantK), x, k, c.guessK)
		testkit.Check(t, err)
		testkit.Close(t, c.name, tK, c.wantK, 1e-12)
	}
}

func TestNoEquilibriumAboveTheCriticalPoint(t *testing.T) {
	m, x, k := wagnerBinary(), []float64{0.5, 0.5}, make([]float64, 2)
	if tK, pKPa := m.Bubble(false, 350, 6000, x, k); !lists.All(append(k, tK), math.IsNaN) || pKPa != 6000 {
		t.Errorf("got %g K, %g kPa and %v", tK, pKPa, k)
	}
	if p := m.DewPressure(410, x, k); !math.IsNaN(p) {
		t.Errorf("the dew pressure is %g", p)
	}
	if b, err := m.BoilAtTemperature(410, 0.5); !errors.Is(err, thermo.ErrNoBubblePoint) {
		t.Errorf("got %+v, %v", b, err)
	}
	if b, err := m.BoilAtPressure(6000, 0.5); !errors.Is(err, thermo.ErrNoBubblePoint) {
		t.Errorf("got %+v, %v", b, err)
	}
}

// A vapor near the heteroazeotrope could condense into either liquid. The first drop is the one outside the gap.
func TestDewPointOfALiquidThatSplits(t *testing.T) {
	m, k, drop := margules(3), make([]float64, 2), make([]float64, 2)
	for _, x1 := range []float64{0.065, 0.935} {
		p := m.BubblePressure(margulesK, []float64{x1, 1 - x1}, k)
		testkit.Close(t, "P", m.DewPressure(margulesK, []float64{k[0] * x1, k[1] * (1 - x1)}, drop), p, 1e-10)
		testkit.Near(t, "x1", drop[0], x1, 1e-7)
	}
}

// Plain substitution oscillates without end for a strongly negative a, and crawls near a = 2.
func TestDewPointOfAStronglyNonIdealLiquid(t *testing.T) {
	k, drop := make([]float64, 2), make([]float64, 2)
	for _, a := range []float64{-10, -4, 1.9} {
		m := margules(a)
		p := m.BubblePressure(margulesK, []float64{0.45, 0.55}, k)
		testkit.Close(t, fmt.Sprint("P for a = ", a), m.DewPressure(margulesK, []float64{k[0] * 0.45, k[1] * 0.55}, drop), p, 1e-10)
		testkit.Near(t, fmt.Sprint("x1 for a = ", a), drop[0], 0.45, 1e-6)
	}
}
