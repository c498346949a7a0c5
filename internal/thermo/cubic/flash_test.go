package cubic_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/thermo/cubic"
)

// stableLiquid reports whether no fluid on a fine grid lies under the tangent at a bubble point.
func stableLiquid(e *cubic.Isotherm, eq *cubic.Equilibrium) bool {
	for i := 1; i < 2000; i++ {
		x := cubic.Of(math.Pow(math.Sin(math.Pi/2*float64(i)/2000), 2))
		mix := e.Rule.Mix(x)
		for _, root := range []cubic.Root{cubic.Liquid, cubic.Vapor} {
			phase, distance := e.Phase(&mix, eq.PPa, root), 0.0
			for k := range 2 {
				distance += x[k] * (math.Log(x[k]/eq.X[k]) + phase.LnPhi[k] - eq.Liquid.LnPhi[k])
			}
			if distance < -1e-11 {
				return false
			}
		}
	}
	return true
}

func TestFlashAndBubblePointAgreeOnRandomStates(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(2004, 1)), 0
	others := []string{"propane", "butane", "hexane", "decane", "ethanol", "isobutanol", "1-hexanol", "ethyl acetate", "butanal"}
	for range 1500 {
		model, other := cubic.Names()[random.IntN(3)], others[random.IntN(len(others))]
		p, _, err := builtIn.EquationOfState(model, catalog.Published, false, testkit.Compound("CO2"), testkit.Compound(other))
		e := testkit.Must(testkit.Must(p, err).At(250 + 170*random.Float64()))
		x := cubic.Of(math.Pow(math.Sin(math.Pi/2*random.Float64()), 2))
		bubble, err := e.BubblePressure(x, nil)
		// Within 1% in volume of a critical point, equal fugacities no longer fix a bubble point to six digits.
		if err != nil || bubble.PPa > 3e7 || bubble.Vapor.Volume < 1.01*bubble.Liquid.Volume || !stableLiquid(e, &bubble) {
			continue
		}
		compared++
		ties := cubic.NewFlasher(e).TieLines(bubble.PPa)
		if !slices.ContainsFunc(ties, func(tie cubic.Equilibrium) bool { return math.Abs(tie.X[0]-x[0])+math.Abs(tie.Y[0]-bubble.Y[0]) < 1e-6 }) {
			t.Errorf("%s %s at %.2f K: bubble point %+v, flash %+v", model, other, e.TK, bubble, ties)
		}
	}
	if compared < 800 {
		t.Errorf("only %d states were compared", compared)
	}
}

func TestFlashUpToTheCriticalPoint(t *testing.T) {
	p, _, err := builtIn.EquationOfState(cubic.PSRK, catalog.Published, false, testkit.Compound("CO2"), testkit.Compound("butane"))
	flasher := cubic.NewFlasher(testkit.Must(testkit.Must(p, err).At(344)))
	lo, hi, width := 2e6, 12e6, 1.0
	for range 30 {
		mid := (lo + hi) / 2
		ties := flasher.TieLines(mid)
		if ties == nil {
			hi = mid
			continue
		}
		next := ties[0].Y[0] - ties[0].X[0]
		if len(ties) != 1 || next <= 0 || next > width || ties[0].Vapor.Volume <= ties[0].Liquid.Volume {
			t.Fatalf("at %g Pa: %+v", mid, ties)
		}
		lo, width = mid, next
	}
	if width > 1e-3 {
		t.Errorf("the last tie line, at %g Pa, is still %g wide", lo, width)
	}
}

// vanDerWaals is the classical mixing rule, which only these check values need.
type vanDerWaals struct {
	a, b    [2]float64
	k12, rt float64
}

func (v vanDerWaals) Mix(x cubic.Composition) cubic.Mix {
	cross := (1 - v.k12) * math.Sqrt(v.a[0]*v.a[1])
	rows := [2]float64{x[0]*v.a[0] + x[1]*cross, x[0]*cross + x[1]*v.a[1]}
	m := cubic.Mix{B: x[0]*v.b[0] + x[1]*v.b[1], BBar: v.b}
	m.Alpha = (x[0]*rows[0] + x[1]*rows[1]) / (m.B * v.rt)
	for i := range 2 {
		m.AlphaBar[i] = (2*rows[i]/v.rt - m.Alpha*v.b[i]) / m.B
	}
	return m
}

func TestCubicsMatchThermo(t *testing.T) {
	type inputs struct {
		TK            float64     `json:"T_K"`
		PPa           float64     `json:"P_Pa"`
		TcK           []float64   `json:"tc_K"`
		PcPa          []float64   `json:"pc_Pa"`
		OmegaA        float64     `json:"Omega_a"`
		OmegaB        float64     `json:"Omega_b"`
		Copeman       [][]float64 `json:"mathias_copeman"`
		Omega, Kappa1 []float64
		X, Z          cubic.Composition
		K12, A1       float64
		Phase         string
	}
	type expected struct {
		PPa    float64 `json:"P_Pa"`
		Y, Phi []float64
		Z      float64
	}
	compounds := testkit.Catalog(testkit.Outside(t, "catalog"))
	cases := testkit.ThermoCases[inputs, expected](t, "pr", "srk", "prsv", "psrk")
	for _, c := range cases {
		in := c.Inputs
		model := map[string]cubic.Name{"pr": cubic.LCVM, "srk": cubic.PSRK, "prsv": cubic.WongSandler, "psrk": cubic.PSRK}[c.Model]
		p, rule := cubic.Binary{Model: model}, vanDerWaals{k12: in.K12, rt: cubic.R * in.TK}
		for i := range p.Fluids {
			f := &p.Fluids[i]
			f.TK, f.PPa = in.TcK[i], in.PcPa[i]
			if in.Copeman != nil {
				f.Coefficients = in.Copeman[i]
			} else {
				f.Omega = in.Omega[i]
			}
			if in.Copeman == nil && in.Kappa1 != nil {
				f.Coefficients = in.Kappa1[i : i+1]
			}
			rule.b[i] = in.OmegaB * cubic.R * f.TK / f.PPa
			rule.a[i] = in.OmegaA / in.OmegaB * rule.b[i] * cubic.R * f.TK * f.TemperatureFunction(model, in.TK)
		}
		e := &cubic.Isotherm{Family: model.Constants().Family, TK: in.TK, Rule: rule}
		if c.Model == "psrk" {
			p.Groups = testkit.Must(compounds.UNIFAC(catalog.PSRK, testkit.Must(compounds.Resolve(c.CAS[0])), testkit.Must(compounds.Resolve(c.CAS[1]))))
			e = testkit.Must(p.With(cubic.Constants{Family: cubic.SRK, OmegaA: in.OmegaA, OmegaB: in.OmegaB, KGamma: 1 / in.A1, KSize: 1 / in.A1}, in.TK))
		}
		if c.Expected.Y != nil {
			eq := testkit.Must(e.BubblePressure(in.X, nil))
			testkit.Close(t, c.Name+" P", eq.PPa, c.Expected.PPa, 1e-8)
			testkit.Close(t, c.Name+" y2", eq.Y[1], c.Expected.Y[1], 1e-8)
			continue
		}
		mix := e.Rule.Mix(in.Z)
		phase := e.Phase(&mix, in.PPa, map[bool]cubic.Root{false: cubic.Vapor}[in.Phase == "liquid"])
		testkit.Close(t, c.Name+" Z", phase.Z, c.Expected.Z, 1e-8)
		for i, phi := range c.Expected.Phi {
			testkit.Close(t, c.Name+" phi", math.Exp(phase.LnPhi[i]), phi, 1e-8)
		}
	}
	if len(cases) != 16 {
		t.Errorf("%d cases", len(cases))
	}
}

// The expected tie line comes from an independent implementation, which differentiates the Helmholtz energy.
func TestPengRobinsonCheckValue(t *testing.T) {
	model := cubic.Binary{
		Model: cubic.PengRobinson, Pair: &cubic.Pair{K12: 0.11, K12TPerK: 2e-4, ReferenceK: 313, L12: -0.02},
		Fluids: [2]cubic.Fluid{{Critical: cubic.Critical{TK: 304.2, PPa: 7.38e6, Omega: 0.225}}, {Critical: cubic.Critical{TK: 507.6, PPa: 3.025e6, Omega: 0.301}}},
	}
	tie := cubic.NewFlasher(testkit.Must(model.At(330))).TieLines(5e6)[0]
	testkit.Near(t, "x1", tie.X[0], 0.43739332032456, 1e-9)
	testkit.Near(t, "y1", tie.Y[0], 0.96749869140544, 1e-9)
}
