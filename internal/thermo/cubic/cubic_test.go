package cubic_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

var (
	carbonDioxide = cubic.Critical{TK: 304.2, PPa: 7.38e6, Omega: 0.225}
	hexane        = cubic.Critical{TK: 507.6, PPa: 3.025e6, Omega: 0.301}
)

// pengRobinson returns the isotherm of two fluids with a synthetic k12.
func pengRobinson(first, second cubic.Critical, k12, tK float64) *cubic.Isotherm {
	model := cubic.Binary{Model: cubic.PengRobinson, Pair: &cubic.Pair{K12: k12}, Fluids: [2]cubic.Fluid{{Critical: first}, {Critical: second}}}
	return testkit.Must(model.At(tK))
}

// withGas returns a built-in model of CO2 with another compound.
func withGas(model cubic.Name, other string) *cubic.Binary {
	p, _, err := builtIn.EquationOfState(model, catalog.Published, false, testkit.Compound("CO2"), testkit.Compound(other))
	return testkit.Must(p, err)
}

func kwakMansoori(t *testing.T, row testkit.Record, tK float64) *cubic.Isotherm {
	t.Helper()
	m := cubic.NewKwakMansoori(testkit.FaundezPair(t, row["component1"]), tK)
	m.Set([3]float64{row.Number("k12"), row.Number("beta12"), row.Number("delta12")})
	return m.Isotherm()
}

var builtIn = testkit.Catalog()

func predictive(row testkit.Record) *cubic.Binary {
	set := strings.Replace(row["parameter_set"], "default", catalog.Published, 1)
	first, second := testkit.Compound(row["component1"]), testkit.Compound(row["component2"])
	p, _, err := builtIn.EquationOfState(cubic.Name(strings.ToLower(row["model"])), set, false, first, second)
	return testkit.Must(p, err)
}

// checkCases returns each row of the check values with its equation of state.
func checkCases(t *testing.T) (rows []testkit.Record, models []*cubic.Isotherm) {
	t.Helper()
	for _, row := range testkit.ReadCSV(t, testkit.Root("testdata", "eos_check_values.csv")) {
		rows = append(rows, row)
		if row["model"] == "PRKM" {
			models = append(models, kwakMansoori(t, row, row.Number("T_K")))
		} else {
			models = append(models, testkit.Must(predictive(row).At(row.Number("T_K"))))
		}
	}
	return rows, models
}

// The values come from an independent implementation.
func TestCheckValues(t *testing.T) {
	rows, models := checkCases(t)
	for i, row := range rows {
		name, x := row["model"]+" "+row["component1"]+" + "+row["component2"]+" x1="+row["x1"]+" ", cubic.Of(row.Number("x1"))
		eq, err := models[i].BubblePressure(x, nil)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if row["model"] == "WS" {
			testkit.Close(t, name+"k12", testkit.Must(predictive(row).K12()), row.Number("k12"), 1e-8)
		}
		if row["model"] != "PRKM" {
			ln := make([]float64, 2)
			predictive(row).Groups.At(models[i].TK).LnGamma(x[:], ln)
			testkit.Near(t, name+"gE/RT", x[0]*ln[0]+x[1]*ln[1], row.Number("gE_over_RT_liquid"), 1e-8)
		}
		mix := models[i].Rule.Mix(x)
		for column, got := range map[string]float64{
			"P_Pa": eq.PPa, "y1": eq.Y[0], "Z_liquid": eq.Liquid.Z, "Z_vapor": eq.Vapor.Z,
			"b_liquid_m3_per_mol": mix.B, "alpha_liquid": mix.Alpha,
		} {
			testkit.Close(t, name+column, got, row.Number(column), 1e-8)
		}
		for column, got := range map[string]float64{
			"lnphi1_liquid": eq.Liquid.LnPhi[0], "lnphi2_liquid": eq.Liquid.LnPhi[1],
			"lnphi1_vapor": eq.Vapor.LnPhi[0], "lnphi2_vapor": eq.Vapor.LnPhi[1],
		} {
			// The table has ten digits, which is less than 1e-8 of a value above 10.
			testkit.Near(t, name+column, got, row.Number(column), 1e-8*max(1, math.Abs(got)/10))
		}
	}
	if len(rows) != 40 {
		t.Errorf("%d rows", len(rows))
	}
}

// derivative is a five-point central difference at 0.
func derivative(f func(float64) float64, h float64) float64 {
	return (8*(f(h)-f(-h)) - (f(2*h) - f(-2*h))) / (12 * h)
}

func TestLnPhiIsTheDerivativeOfTheHelmholtzEnergyAndObeysGibbsDuhem(t *testing.T) {
	rows, models := checkCases(t)
	for k, e := range models {
		for _, root := range []cubic.Root{cubic.Liquid, cubic.Vapor} {
			x, p := cubic.Of(0.37), rows[k].Number("P_Pa")
			at := func(x cubic.Composition) cubic.Phase {
				mix := e.Rule.Mix(x)
				return e.Phase(&mix, p, root)
			}
			phase := at(x)
			volume := phase.Z * cubic.R * e.TK / p
			for i := range 2 {
				helmholtz := func(added float64) float64 {
					moles, total := x, 1+added
					moles[i] += added
					mix := e.Rule.Mix(cubic.Composition{moles[0] / total, moles[1] / total})
					b := total * mix.B
					return -total * (math.Log1p(-b/volume) + mix.Alpha/(e.C1-e.C2)*math.Log((volume+e.C1*b)/(volume+e.C2*b)))
				}
				testkit.Near(t, rows[k]["model"]+" ln phi", phase.LnPhi[i], derivative(helmholtz, 3e-5)-math.Log(phase.Z), 1e-8)
			}
			testkit.Near(t, rows[k]["model"]+" Gibbs-Duhem", derivative(func(h float64) float64 {
				moved := at(cubic.Of(x[0] + h))
				return x[0]*moved.LnPhi[0] + x[1]*moved.LnPhi[1]
			}, 3e-5), 0, 1e-8)
		}
	}
}

// The paper prints only the ends of each isotherm's ranges, and its temperature without the 0.15 K.
func TestFaundezIsotherms(t *testing.T) {
	met, rows := 0, testkit.ReadCSV(t, testkit.Root("testdata", "faundez2016_isotherms.csv"))
	for _, row := range rows {
		e := kwakMansoori(t, row, row.Number("T_K_rounded")+0.15)
		bar := func(column string) float64 {
			return testkit.Must(e.BubblePressure(cubic.Of(row.Number(column)), nil)).PPa / 1e5
		}
		a, b := bar("x1_min"), bar("x1_max")
		worst := max(math.Abs(min(a, b)/row.Number("P_min_bar")-1), math.Abs(max(a, b)/row.Number("P_max_bar")-1))
		if 100*worst <= math.Abs(row.Number("max_dP_pct")) {
			met++
		}
	}
	if met < 17 || len(rows) != 25 {
		t.Errorf("%d of %d isotherms are met, want at least 17 of 25", met, len(rows))
	}
}

func TestNoTrivialSolutionPastTheCriticalPoint(t *testing.T) {
	pure := [2]cubic.Critical{testkit.Must(testkit.Compound("CO2").Critical()), testkit.Must(testkit.Compound("butane").Critical())}
	e := cubic.NewKwakMansoori(pure, 380).Isotherm()
	if eq, err := e.BubblePressure(cubic.Of(0.4), nil); err != nil || eq.Y[0] < 0.45 {
		t.Errorf("below the critical point: %+v, %v", eq, err)
	}
	if eq, err := e.BubblePressure(cubic.Of(0.9), nil); !errors.Is(err, cubic.ErrNoBubblePoint) {
		t.Errorf("past the critical point: %+v", eq)
	}
}

// A pure fluid's Z must give back the pressure. With three roots, the liquid and the vapor take the outer two.
func TestEachRootSolvesTheEquationOfState(t *testing.T) {
	for _, tK := range []float64{250, 450, 505, 600, 3000} {
		e := pengRobinson(hexane, hexane, 0, tK)
		mix := e.Rule.Mix(cubic.Of(1))
		for _, p := range []float64{10, 1e5, 1.2e6, 3e6, 1e8} {
			// Scan v/b upward for each place where the pressure passes through p.
			excess := func(v float64) float64 { return 1/(v-1) - mix.Alpha/(v*v+2*v-1) - p*mix.B/(cubic.R*tK) }
			volumeAt := func(share float64) float64 { return 1 + math.Exp(25*share-5) }
			roots := thermo.Roots(func(share float64) float64 { return excess(volumeAt(share)) }, 500)
			name := fmt.Sprintf("at %g K and %g Pa, v/b of the ", tK, p)
			testkit.Close(t, name+"liquid", e.Phase(&mix, p, cubic.Liquid).Volume, volumeAt(roots[0]), 1e-10)
			testkit.Close(t, name+"vapor", e.Phase(&mix, p, cubic.Vapor).Volume, volumeAt(roots[len(roots)-1]), 1e-10)
		}
	}
}
