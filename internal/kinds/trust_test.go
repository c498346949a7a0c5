package kinds_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// coverage counts how often an interval holds the truth. A missing one does not.
type coverage struct{ held, all float64 }

func (c *coverage) add(low, high vle.Opt, truth float64) {
	c.all++
	if low.OK && low.V <= truth && truth <= high.V {
		c.held++
	}
}

func (c *coverage) expect(t *testing.T, name string, most float64) {
	t.Helper()
	share := 100 * c.held / c.all
	t.Logf("%s: %.1f%% of %g", name, share, c.all)
	if !(share >= 90 && share <= most) {
		t.Errorf("%s is covered %.1f%% of the time", name, share)
	}
}

func trials(t *testing.T) int {
	t.Helper()
	if testing.Short() {
		t.Skip("slow")
	}
	return 250
}

func TestDiluteBandsCoverTheTrueCurve(t *testing.T) {
	solvent, n := testkit.Solvent(t, thermo.NRTL), trials(t)
	for name, energies := range map[string][4]float64{"ethyl lactate": {455.5, -343.5, -349.3, 2758.1}, "methanol": {89.7, -129.5, 14.7, 517.2}} {
		m := testkit.Solute(t, thermo.NRTL, name, energies)
		truth := func(x2 float64) float64 { return m.Trace(testkit.Must(solvent.BoilAtPressure(101.3, x2))).Alpha12 }
		// Each trial overwrites the alpha12 of 1 with a synthetic value.
		table := []string{"component1,component2,component3,P/kPa,x2,alpha12\n"}
		for i := range 20 {
			table = append(table, fmt.Sprintf("%s,ethanol,water,101.3,%v,1\n", name, 0.005+0.9*math.Pow(float64(i)/19, 2)))
		}
		pool := fixture.Text(t, strings.Join(table, ""))[0]
		for _, objective := range []vle.Objective{vle.ObjectiveAlpha, vle.ObjectiveLnAlpha} {
			var curve, parameters coverage
			random := rand.New(rand.NewPCG(7, 1))
			for range n {
				for i := range pool.Sets[0].Points {
					p := &pool.Sets[0].Points[i]
					p.Alpha12.V = truth(p.X[1].V) * math.Exp(0.05*random.NormFloat64())
				}
				fit := fitDilute(t.Context(), kinds.Request{Pool: pool, Objective: objective}, solvent)
				for i, c := range fit.Curve {
					if i%4 == 0 && fit.Domain.X.Contains(c.X2.V) {
						curve.add(c.Bands[vle.BandAlpha12].Low(), c.Bands[vle.BandAlpha12].High(), truth(c.X2.V))
					}
				}
				// Dilute data seldom determine an energy. One without an interval claims nothing, and is not counted.
				for k, p := range fit.Parameters[:4] {
					if !p.Undetermined {
						parameters.add(p.CILow, p.CIHigh, energies[k])
					}
				}
			}
			curve.expect(t, name+" "+string(objective), 98)
			parameters.expect(t, name+" "+string(objective)+" parameters", 100)
		}
	}
}

func TestBinaryBandsAndIntervalsCoverTheTruth(t *testing.T) {
	m, k, n := fixture.Binary(thermo.NRTL, "methanol", "water", -97.4, 674.4), make([]float64, 2), trials(t)
	for _, tK := range []float64{333.15, 0} {
		exact := fixture.Exact(m, tK, 15)
		pool := fixture.Text(t, fixture.Header+fixture.Lines("s", "methanol", "water", exact))[0]
		var boiling, vapor, parameters coverage
		random := rand.New(rand.NewPCG(7, 2))
		for range n {
			for i, row := range exact {
				p := &pool.Sets[0].Points[i]
				p.Y[0].V = row.Y1 + 0.003*random.NormFloat64()
				p.Y[1].V = 1 - p.Y[0].V
				if tK > 0 {
					p.PkPa.V = row.PkPa * (1 + 0.003*random.NormFloat64())
				} else {
					p.TK.V = row.TK + 0.1*random.NormFloat64()
				}
			}
			fit := fitFinite(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveBubble}, thermo.NRTL, nil)
			for i := 5; i < 50; i += 5 {
				c, band := fit.Curve[i], vle.BandP
				trueT, truth := m.Bubble(tK > 0, c.TK.V, c.PkPa.V, []float64{c.X1.V, c.X2.V}, k)
				if tK == 0 {
					band, truth = vle.BandT, trueT
				}
				boiling.add(c.Bands[band].Low(), c.Bands[band].High(), truth)
				vapor.add(c.Bands[vle.BandY1].Low(), c.Bands[vle.BandY1].High(), k[0]*c.X1.V)
			}
			for i, truth := range []float64{-97.4, 674.4} {
				parameters.add(fit.Parameters[i].CILow, fit.Parameters[i].CIHigh, truth)
			}
		}
		boiling.expect(t, fmt.Sprint("T or P at ", tK), 98)
		vapor.expect(t, fmt.Sprint("y1 at ", tK), 98)
		parameters.expect(t, fmt.Sprint("parameters at ", tK), 99)
	}
}

func TestFourEnergiesAreNotDeterminedByEthylLactate(t *testing.T) {
	fit := fitDilute(t.Context(), kinds.Request{Pool: ethylLactate(t), Objective: vle.ObjectiveAlpha}, testkit.Solvent(t, thermo.NRTL))
	// The paper's very different energies describe the data almost as well.
	for k, published := range []float64{455.52, -343.55, -349.32, 2758.14} {
		p := fit.Parameters[k]
		hasInterval := p.CILow.OK
		missesPublished := hasInterval && !vle.Interval{Min: p.CILow.V, Max: p.CIHigh.V}.Contains(published)
		if p.Undetermined == hasInterval || missesPublished {
			t.Errorf("%+v", p)
		}
	}
	if len(fit.OtherMinima) == 0 || len(fit.Correlations) != 6 || !slices.Contains(fit.Flags, vle.FlagUndetermined) {
		t.Errorf("%d other minima, %d correlations, flags %v", len(fit.OtherMinima), len(fit.Correlations), fit.Flags)
	}
}

// For a straight line the jackknife and the left-out predictions can be had by plain refits.
func TestHenryAgainstBruteForce(t *testing.T) {
	pool := ethylLactate(t)
	fit := fitHenry(t.Context(), kinds.Request{Pool: pool, Options: settings.Fit{Bootstrap: 400, Seed: 1}}, testkit.Solvent(t, thermo.NRTL))
	var x, y []float64
	for _, r := range fit.Residuals {
		if r.Variable == vle.VarLnH {
			x, y = append(x, 1/r.TK.V), append(y, r.Measured)
		}
	}
	n, variance, squares := float64(len(x)), 0.0, 0.0
	for i := range x {
		a, b := stat.LinearRegression(slices.Delete(slices.Clone(x), i, i+1), slices.Delete(slices.Clone(y), i, i+1), nil, false)
		shift, miss := b-fit.Parameters[1].Value, a+b*x[i]-y[i]
		variance, squares = variance+(n-1)/n*shift*shift, squares+miss*miss
	}
	slope := fit.Parameters[1]
	testkit.Close(t, "standard error of B", slope.StdError.V, math.Sqrt(variance), 1e-4)
	testkit.Close(t, "left-out RMSE", fit.Statistic(vle.VarLnH).LeftOutRMSE.V, math.Sqrt(squares/n), 1e-4)
	testkit.Close(t, "width of the bootstrap interval", slope.BootstrapHigh.V-slope.BootstrapLow.V, slope.CIHigh.V-slope.CILow.V, 0.35)
	for seed, same := range map[int]bool{1: true, 2: false} {
		r := kinds.Request{Pool: pool, Options: settings.Fit{Bootstrap: 400, Seed: seed}}
		if again := fitHenry(t.Context(), r, testkit.Solvent(t, thermo.NRTL)); (again.Parameters[1] == slope) != same {
			t.Errorf("seed %d: %+v", seed, again.Parameters[1])
		}
	}
}

func TestLeaveOneOutAgainstGlobalRefits(t *testing.T) {
	rows, random := fixture.Exact(testkit.Solvent(t, thermo.NRTL), 0, 14), rand.New(rand.NewPCG(1, 1))
	for i := range rows {
		rows[i].Y1 += 0.004 * random.NormFloat64()
	}
	fitTo := func(rows []fixture.Row) *vle.Fit {
		pool := fixture.Text(t, fixture.Header+fixture.Lines("s", "ethanol", "water", rows))[0]
		return fitFinite(t.Context(), kinds.Request{Pool: pool, Objective: vle.ObjectiveBubble}, thermo.NRTL, nil)
	}
	mean, k := 0.0, make([]float64, 2)
	for i, row := range rows {
		fitTo(slices.Delete(slices.Clone(rows), i, i+1)).Mixture().Bubble(false, row.TK, row.PkPa, []float64{row.X1, 1 - row.X1}, k)
		mean += 100 * math.Abs(k[0]*row.X1/row.Y1-1) / float64(len(rows))
	}
	testkit.Close(t, "left-out deviation in y1", fitTo(rows).Statistic(vle.VarY1).LeftOutAADPercent.V, mean, 0.01)
}

func TestPrintedParametersGiveBackThePrintedDeviations(t *testing.T) {
	for _, pool := range fixture.File(t, testkit.Root("configs", "examples", "aroma", "data", "deterre2012_terpenes.csv")) {
		solvent := testkit.Solvent(t, thermo.NRTL)
		r := kinds.Request{Pool: pool, Objective: vle.ObjectiveLnAlpha}
		for _, fit := range []*vle.Fit{fitDilute(t.Context(), r, solvent), fitHenry(t.Context(), r, solvent)} {
			var v [4]float64
			for k := range min(4, len(fit.Parameters)) {
				v[k] = testkit.Must(strconv.ParseFloat(fit.Parameters[k].Printed, 64))
			}
			model := fit.Model
			model.Equation = vle.Activity{Mixture: testkit.Solute(t, thermo.NRTL, pool.Compounds[0].Name, v)}
			if model.Name == vle.Henry {
				model.Equation = vle.NewHenryLaw(solvent, v[0], v[1])
			}
			got := fmt.Sprintf("%.2f", kinds.ScoreDilute(r, model).AAD(vle.VarK1).V)
			want := fmt.Sprintf("%.2f", fit.AAD(vle.VarK1).V)
			if got != want || len(fit.Parameters[1].Printed) > 12 {
				t.Errorf("%s %s: %v give %s, not %s", pool.Compounds[0].Name, fit.Name, v, got, want)
			}
		}
	}
}
