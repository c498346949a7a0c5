package kinds_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/outputs"
	"congener/pipeline"
)

// equimolar is a kind that the program does not have: rows with x1 = 0.5, whose volatility joins the fit of their binary.
func equimolar() *kinds.Kind {
	return &kinds.Kind{
		Name: "equimolar", Components: 2, Joins: kinds.Binary, Series: kinds.Undivided,
		Recognize: func(t kinds.Table, _ *settings.Method) kinds.Match {
			return kinds.Match{Claimed: lists.All(t.Points, func(p vle.Point) bool { return p.X[0].V == 0.5 })}
		},
		Lacks: kinds.Of(kinds.Binary).Lacks,
		Block: func(_ *objective.Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
			samples, k := vle.AcceptedPoints(sets...), make([]float64, 2)
			volatility := func(s vle.Sample) float64 {
				v := s.Set.InOrder(s.Point, vle.ComponentsOf(liquid.Compounds))
				liquid.Mixture.BubblePressure(s.TK.V, []float64{v.X[0].V, v.X[1].V}, k)
				return k[0] / k[1]
			}
			block := fit.Block{
				Residuals: fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
					for i, s := range samples {
						r[i] = math.Log(volatility(s) / s.Alpha12.V)
					}
				}},
				Compare: func(into *fit.Comparison, i int) {
					into.Add(samples[i], &samples[i].X, "equimolar_alpha", samples[i].Alpha12.Opt, volatility(samples[i]))
				},
			}
			for _, s := range samples {
				block.Points = append(block.Points, fit.Point{Rows: 1, TK: s.TK.V, PkPa: s.PkPa.V, X: s.X[0].V})
			}
			return block, nil
		},
	}
}

func TestANewKindIsOneDefinition(t *testing.T) {
	kinds.Register(t, equimolar())
	m := fixture.Binary(thermo.NRTL, "ethanol", "water", -100, 1330)
	row := fixture.Exact(m, 350, 1)[0]
	dir := t.TempDir()
	table := fixture.Header + fixture.Lines("a", "ethanol", "water", fixture.Exact(m, 333.15, 8)) +
		fixture.Lines("b", "ethanol", "water", []fixture.Row{row})
	testkit.Check(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte(table), 0o600))
	o := pipeline.Options{
		Paths:      []string{filepath.Join(dir, "a.csv")},
		Out:        filepath.Join(dir, "results"),
		Objectives: []string{"bubble"},
		NoCuration: true,
		Formats:    outputs.Formats(),
	}
	testkit.Check(t, pipeline.Run(t.Context(), o, io.Discard))

	read := func(table string) []testkit.Record {
		return testkit.ReadCSV(t, filepath.Join(o.Out, "csv", table+".csv"))
	}
	// The one fit has the 8 points of the isotherm, and the equimolar one.
	sets, fits := read("datasets"), read("fits")
	if sets[1]["kind"] != "equimolar" || len(fits) != 1 || fits[0]["kind"] != "binary" || fits[0]["n_points"] != "9" {
		t.Fatalf("got %v and %v", sets, fits)
	}
	own := lists.Filter(read("residuals"), func(r testkit.Record) bool { return r["variable"] == "equimolar_alpha" })
	testkit.Near(t, "alpha12", own[0].Number("calculated"), row.Y1/(1-row.Y1), 1e-6)
}

func TestASystemHoldsSetsOfSeveralKinds(t *testing.T) {
	pools := fixture.Text(t, `source,component1,component2,component3,T/K,P/kPa,x1,x2,K1
a,methanol,ethanol,water,355,101.3,1e-4,0.2,2.3
b,water,methanol,ethanol,350,101.3,0.3,0.3,
c,ethanol,methanol,water,355,101.3,1e-4,0.2,3.1
`)
	var got []string
	for _, pool := range pools {
		got = append(got, fmt.Sprint(pool.Kind, ": ", vle.Names(pool.Components())))
	}
	want := "ternary: water + methanol + ethanol; dilute: ethanol + methanol + water; dilute: methanol + ethanol + water"
	if strings.Join(got, "; ") != want {
		t.Errorf("got %q", got)
	}
}

// stopsLate is a context that ends once it has been asked so often, so that a fit is cut short at each of its steps in turn.
type stopsLate struct {
	context.Context
	left *int
}

func (c stopsLate) Err() error {
	*c.left--
	if *c.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestAFitThatIsCutShortFails(t *testing.T) {
	options := settings.Fit{Bootstrap: 5, Seed: 1}
	water := fixture.Text(t, "component1,T/K,P/kPa\nwater,300,3.5\nwater,320,10.5\nwater,340,27\nwater,360,62\nwater,370,90\n")[0]
	solvent := vle.Solvent{Mixture: testkit.Solvent(t, thermo.NRTL)}
	for _, r := range []kinds.Request{
		{Pool: water, Model: string(thermo.DIPPR101), Objective: vle.ObjectiveP, Options: options},
		{Pool: ethylLactate(t), Model: vle.Henry, Objective: vle.ObjectiveLnH, Solvent: solvent, Options: options},
	} {
		for allowed := 0; ; allowed++ {
			left := allowed
			f := kinds.Of(r.Pool.Kind).Fit(stopsLate{context.Background(), &left}, r)
			if f.Failure == nil {
				if allowed < options.Bootstrap || !f.Parameters[0].BootstrapLow.OK {
					t.Errorf("%s succeeds after %d checks, with %+v", r.Model, allowed, f.Parameters[0])
				}
				break
			}
			if f.Failure.Cause != vle.Stopped || f.Parameters != nil || f.Equation != nil {
				t.Fatalf("%s after %d checks: %+v", r.Model, allowed, f)
			}
		}
	}
}
