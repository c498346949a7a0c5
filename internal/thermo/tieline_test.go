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

// The values come from an independent implementation.
func TestExcessEnthalpyCheckValues(t *testing.T) {
	models := map[string]*thermo.Mixture{
		"nrtl":    testkit.Solvent(t, thermo.NRTL),
		"uniquac": testkit.Solvent(t, thermo.UNIQUAC),
		"wilson":  fixture.Binary(thermo.Wilson, "ethanol", "water", 1200, 130),
	}
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "excess_enthalpy.csv")) {
		l, tK := &models[strings.Fields(row["model"])[0]].Liquid, row.Number("T_K")
		testkit.Near(t, fmt.Sprint(row), l.ExcessEnthalpy(tK)(row.Number("x1")), row.Number("hE_J_mol"), 1e-4)
		testkit.Near(t, fmt.Sprint(row), l.LnGammaOfTrace(0, 1, tK), row.Number("ln_gamma1_inf"), 1e-8)
	}
}

// The values come from an independent implementation.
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
		for column, got := range map[string]float64{
			"T_K": tK, "P_kPa": pKPa, "y1": 0.2 * k[0], "x1_a": thermo.Logistic(gaps[0].Lean), "x1_b": thermo.Logistic(gaps[0].Rich),
		} {
			testkit.Close(t, row["system"]+" "+column, got, row.Number(column), 1e-7)
		}
	}
	if checked != 6 {
		t.Errorf("%d were checked", checked)
	}
}

// The liquids of the Margules equation lie at ln(x1/x2) = ±u, where u = a tanh(u/2).
func TestARegularSolutionSplitsWhereItShould(t *testing.T) {
	testkit.Near(t, "the lean liquid", thermo.Logistic(margules(3).Liquid.Gaps(margulesK)[0].Lean), 0.07072018, 1e-8)
	for _, a := range []float64{2.004, 2.1, 12} {
		gap := margules(a).Liquid.Gaps(margulesK)[0]
		testkit.Close(t, fmt.Sprint("the rich liquid for a = ", a), gap.Rich, a*math.Tanh(gap.Rich/2), 1e-10)
		if gap.Rich < 0.1 {
			t.Errorf("a = %g: the trivial solution %v", a, gap)
		}
	}

	// Just short of the critical point, the least stability is 1 − a/2 = 0.01.
	miscible := margules(1.98).Liquid
	if gaps := miscible.Gaps(margulesK); gaps != nil {
		t.Errorf("a miscible liquid has the gaps %v", gaps)
	}
	miss := miscible.NearMiss(margulesK)
	testkit.Near(t, "the half-width of the near miss", miss.Lean, math.Sqrt(12*0.01), 0.03)
	testkit.Near(t, "twice its center", miss.Lean+miss.Rich, 0, 1e-6)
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
