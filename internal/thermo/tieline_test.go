package thermo_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
)

func TestExcessEnthalpyCheckValues(t *testing.T) {
	models := map[string]*thermo.Mixture{
		"nrtl": testkit.Solvent(t, thermo.NRTL), "uniquac": testkit.Solvent(t, thermo.UNIQUAC), "wilson": fixture.Binary(thermo.Wilson, "ethanol", "water", 1200, 130),
	}
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "excess_enthalpy.csv")) {
		l, tK := &models[strings.Fields(row["model"])[0]].Liquid, row.Number("T_K")
		testkit.Near(t, fmt.Sprint(row), l.ExcessEnthalpy(tK)(row.Number("x1")), row.Number("hE_J_mol"), 1e-4)
		testkit.Near(t, fmt.Sprint(row), l.LnGammaOfTrace(0, 1, tK), row.Number("ln_gamma1_inf"), 1e-8)
	}
}

func TestTieLineCheckValues(t *testing.T) {
	checked := 0
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "liquid_splits_and_azeotropes.csv")) {
		if row["kind"] == "azeotrope" {
			continue
		}
		checked++
		first, _, _ := strings.Cut(row["system"], " + ")
		m, k := fixture.Binary(thermo.NRTL, first, "water", row.Number("A12"), row.Number("A21")), make([]float64, 2)
		tK, pKPa := thermo.NewStable(m).Bubble(row["kind"] == "tie line", 298.15, 101.3, []float64{0.2, 0.8}, k)
		gaps := m.Liquid.Gaps(tK)
		if len(gaps) != 1 {
			t.Fatalf("%v: got %v", row, gaps)
		}
		for column, got := range map[string]float64{"T_K": tK, "P_kPa": pKPa, "y1": 0.2 * k[0], "x1_a": thermo.Logistic(gaps[0].Lean), "x1_b": thermo.Logistic(gaps[0].Rich)} {
			testkit.Close(t, row["system"]+" "+column, got, row.Number(column), 1e-7)
		}
	}
	if checked != 6 {
		t.Errorf("%d were checked", checked)
	}
}

func TestARegularSolutionSplitsWhereItShould(t *testing.T) {
	const tK = 300
	regular := func(tau float64) *thermo.Liquid {
		l := &fixture.Binary(thermo.NRTL, "ethanol", "water", tau*thermo.GasConstantCal*tK, tau*thermo.GasConstantCal*tK).Liquid
		l.Pairs[0][1].C, l.Pairs[1][0].C = 0, 0
		return l
	}
	testkit.Near(t, "the lean liquid", thermo.Logistic(regular(1.5).Gaps(tK)[0].Lean), 0.07072018, 1e-8)
	// Its liquids lie at ±u, where u = 2 τ tanh(u/2).
	u := regular(1.002).Gaps(tK)[0].Rich
	testkit.Close(t, "near the critical point", u, 2*1.002*math.Tanh(u/2), 1e-10)
	if miss := regular(0.99).NearMiss(tK); regular(0.99).Gaps(tK) != nil || u < 0.1 || math.Abs(miss.Lean-math.Sqrt(12*0.01)) > 0.03 || math.Abs(miss.Lean+miss.Rich) > 1e-6 {
		t.Errorf("got %g and %v", u, miss)
	}
}

func TestNoLiquidLiesUnderATieLine(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		model := rapid.SampledFrom([]thermo.Model{thermo.NRTL, thermo.UNIQUAC}).Draw(rt, "model")
		size := 1000 * model.Formula().Traits().UsualTheta
		energy := rapid.Float64Range(-0.5*size, 4*size)
		l := &fixture.Binary(model, "1-butanol", "water", energy.Draw(rt, "A12"), energy.Draw(rt, "A21")).Liquid
		lnActivities := func(logit float64) []float64 {
			x, ln := []float64{thermo.Logistic(logit), thermo.Logistic(-logit)}, make([]float64, 2)
			l.LnGamma(330, x, ln)
			return []float64{ln[0] + math.Log(x[0]), ln[1] + math.Log(x[1])}
		}
		for _, gap := range l.Gaps(330) {
			own := lnActivities(gap.Lean)
			for logit := -15.0; logit < 15; logit += 0.01 {
				other, x1 := lnActivities(logit), thermo.Logistic(logit)
				if x1*(other[0]-own[0])+(1-x1)*(other[1]-own[1]) < -1e-9 {
					rt.Fatalf("x1 = %g lies under %v", x1, gap)
				}
			}
			if rich := lnActivities(gap.Rich); math.Hypot(rich[0]-own[0], rich[1]-own[1]) > 1e-10 {
				rt.Fatalf("the activities are %v and %v", own, rich)
			}
		}
	})
}
