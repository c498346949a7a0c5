package normalize_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/vle"
)

func firstPoint(t *testing.T, table string) vle.Point {
	t.Helper()
	return fixture.Text(t, table)[0].Sets[0].Points[0]
}

const trio = "component1,component2,component3,"

func TestMassFractions(t *testing.T) {
	p := firstPoint(t, trio+"t/°C,P/bar,wx1,wx2,wy1,wy2\nalpha-pinene,ethanol,water,83.1,1.013,3.28e-6,0.3889,2.06e-4,0.7642\n")
	liquid := 3.28e-6/136.234 + 0.3889/46.0684 + (1-0.3889-3.28e-6)/18.0153
	vapor := 2.06e-4/136.234 + 0.7642/46.0684 + (1-0.7642-2.06e-4)/18.0153
	testkit.Close(t, "x2", p.X[1].V, 0.3889/46.0684/liquid, 1e-9)
	testkit.Close(t, "K1", p.K1.V, 2.06e-4/3.28e-6*liquid/vapor, 1e-9)
	testkit.Close(t, "alpha12", p.Alpha12.V, 2.06e-4/3.28e-6/(0.7642/0.3889), 1e-9) // the same by mass as by moles
	if p.TK.V != 356.25 || p.PkPa.V != 101.3 {
		t.Errorf("T = %v, P = %v", p.TK.V, p.PkPa.V)
	}
}

func TestUncertaintyKeepsCorrelations(t *testing.T) {
	p := firstPoint(t, trio+"P/kPa,wx1,u(wx1),wx2,u(wx2),wy1,u(wy1),wy2,u(wy2)\nlinalool,ethanol,water,101.3,1e-5,1e-7,0.4,0.008,2e-5,6e-7,0.75,0.03\n")
	// The totals of moles cancel in alpha12, which leaves the four relative uncertainties.
	testkit.Close(t, "u(alpha12)/alpha12", p.Alpha12.U.V/p.Alpha12.V, math.Sqrt(0.01*0.01+0.02*0.02+0.03*0.03+0.04*0.04), 1e-9)
	if p := firstPoint(t, trio+"P/kPa,x1,u(x1),x2,y1\nlinalool,ethanol,water,101.3,1e-5,1e-7,0.4,2e-5\n"); p.K1.U.OK {
		t.Errorf("u(y1) is unknown, but u(K1) = %v", p.K1.U)
	}
}

func TestStatedValuesWin(t *testing.T) {
	p := firstPoint(t, trio+"P/kPa,x1,x2,y1,y2,K1,U(K1)\nlinalool,ethanol,water,101.3,1e-4,0.2,3e-4,0.5,2.5,0.2\n")
	if p.K1.V != 2.5 || p.K1.U.V != 0.1 || p.Alpha12.V != 1 {
		t.Errorf("K1 = %+v, alpha12 = %+v", p.K1, p.Alpha12)
	}
}

func TestSolventModelFillsGaps(t *testing.T) {
	// T, K2 and K3 are the check values at x2 = 0.2.
	for _, table := range []string{"P/kPa,x2,alpha12\n%s,101.3,0.2,2\n", "P/kPa,T/K,alpha12\n%s,101.3,356.3187327,2\n", "T/K,x2,alpha12\n%s,356.3187327,0.2,2\n"} {
		p := firstPoint(t, trio+fmt.Sprintf(table, "linalool,ethanol,water"))
		testkit.Close(t, "x2", p.X[1].V, 0.2, 1e-6)
		testkit.Close(t, "K1", p.K1.V, 2*2.672825626, 1e-6)
		testkit.Close(t, "alpha13", p.Alpha13.V, 2*2.672825626/0.5817935935, 1e-6)
	}
}

func TestSoluteIsPutFirst(t *testing.T) {
	system := fixture.Text(t, trio+"P/kPa,x1,x3,y1,y3\nwater,ethanol,linalool,101.3,0.8,1e-4,0.5,3e-4\n")[0]
	if p := system.Sets[0].Points[0]; system.Kind != kinds.Dilute || vle.Names(system.Components()) != "linalool + ethanol + water" || p.X[1].V != 0.1999 {
		t.Errorf("%s %s, x2 = %v", system.Kind, vle.Names(system.Components()), p.X[1].V)
	}
}

func TestUndetectedSoluteIsIncomplete(t *testing.T) {
	set := fixture.Aroma(t, "deterre2012_pinene_mass.csv", "alpha-pinene").Sets[0]
	if set.Count(vle.Incomplete) != 12 || set.Count(vle.Accepted) != 15 || set.Points[0].Row != 2 || !set.Points[0].X[1].OK {
		t.Errorf("%d incomplete, %d accepted, first %+v", set.Count(vle.Incomplete), set.Count(vle.Accepted), set.Points[0])
	}
}

func TestTableSplitsByCondition(t *testing.T) {
	table := "component1,component2,T/K,P/kPa,x1\n"
	for i := range 4 {
		x := 0.1 + 0.2*float64(i)
		for _, row := range [][2]float64{{313.15, 10 + x}, {333.15, 30 + x}, {352 + float64(i/2), 101.3}} {
			table += fmt.Sprintf("ethanol,water,%g,%g,%g\n", row[0], row[1], x)
		}
	}
	var got []string
	for _, set := range fixture.Text(t, table)[0].Sets {
		got = append(got, fmt.Sprint(set.Condition, " ", set.Held, " ", len(set.Points)))
	}
	if want := []string{"isobaric 101.3 4", "isothermal 313.15 4", "isothermal 333.15 4"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// The propagated uncertainties must match a numerical propagation through the whole stage.
func TestUncertaintyThroughTheSolventModel(t *testing.T) {
	inputs, spreads := []float64{358, 101.3, 2e-4, 1e-4}, []float64{0.1, 0.2, 3e-6, 2e-6}
	derive := func(v []float64) [6]vle.Measure {
		p := firstPoint(t, trio+"T/K,u(T),P/kPa,u(P),x1,u(x1),y1,u(y1)\n"+
			fmt.Sprintf("butanoic acid,ethanol,water,%v,%v,%v,%v,%v,%v,%v,%v\n", v[0], spreads[0], v[1], spreads[1], v[2], spreads[2], v[3], spreads[3]))
		return [...]vle.Measure{p.X[1], p.Y[1], p.K1, p.Alpha12, p.Gamma1, p.H1kPa}
	}
	var variance [6]float64
	base := derive(inputs)
	for i := range inputs {
		moved := slices.Clone(inputs)
		moved[i] += 1e-4 * spreads[i]
		for k, m := range derive(moved) {
			variance[k] += (m.V - base[k].V) * (m.V - base[k].V) * 1e8
		}
	}
	for k, name := range []string{"x2", "y2", "K1", "alpha12", "gamma1", "H1"} {
		testkit.Close(t, "u("+name+")", base[k].U.V, math.Sqrt(variance[k]), 1e-3)
	}
}

func TestLabelsThatLookAlikeAreOneSet(t *testing.T) {
	table := "dataset,component1,component2,T/K,P/kPa,x1\n"
	for i, label := range []string{"s\u00e9rie 1", "se\u0301rie 1", "s\u00e9rie\u00a01", "s\u00e9rie 2"} {
		table += fmt.Sprintf("%s,ethanol,water,333.15,40,0.%d\n", label, i+1)
	}
	if sets := fixture.Text(t, table)[0].Sets; len(sets) != 2 || len(sets[0].Points) != 3 {
		t.Errorf("%d sets, the first of %d points", len(sets), len(sets[0].Points))
	}
}

func TestDriftDoesNotDivideASeries(t *testing.T) {
	type series struct{ tK, pKPa, driftK, driftKPa float64 }
	for want, all := range map[string][]series{
		"[isobaric 8 isobaric 8]":            {{pKPa: 101.3, driftKPa: 0.1}, {pKPa: 50, driftKPa: 0.05}},
		"[isobaric 8 isobaric 8 isobaric 8]": {{pKPa: 101.3}, {pKPa: 100}, {pKPa: 98.7}},
		"[isobaric 8]":                       {{pKPa: 100, driftKPa: 0.9}},
		"[isobaric 8 isothermal 8]":          {{tK: 333.15, driftK: 0.03}, {pKPa: 101.3, driftKPa: 0.1}},
		"[mixed 8]":                          {{pKPa: 100, driftKPa: 9}},
	} {
		table := "component1,component2,T/K,P/kPa,x1\n"
		for _, s := range all {
			for i := range 8 {
				x, wobble := 0.1*float64(i+1), math.Sin(float64(2*i))
				table += fmt.Sprintf("ethanol,water,%.2f,%.2f,%g\n", cmp.Or(s.tK, 370-20*x-s.pKPa/17)+s.driftK*wobble, cmp.Or(s.pKPa, 20+30*x)+s.driftKPa*wobble, x)
			}
		}
		var got []string
		for _, set := range fixture.Text(t, table)[0].Sets {
			got = append(got, fmt.Sprint(set.Condition, " ", len(set.Points)))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%v: got %s, want %s", all, got, want)
		}
	}
}
