package cubic_test

import (
	"encoding/json"
	"math"
	"testing"

	"congener/internal/catalog"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// cubicInputs is a state of a binary: the liquid X, for a bubble point, or else the fluid Z at PPa.
type cubicInputs struct {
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

// cubicResults has PPa and Y for a bubble point, or else Z and Phi.
type cubicResults struct {
	PPa    float64 `json:"P_Pa"`
	Y, Phi []float64
	Z      float64
}

type cubicCase = testkit.ThermoCase[cubicInputs, cubicResults]

// vanDerWaals is the classical mixing rule. The package has it only with Peng and Robinson's own temperature function.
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

func (in cubicInputs) fluids() (fluids [2]cubic.Fluid) {
	for i := range fluids {
		f := &fluids[i]
		f.TK, f.PPa = in.TcK[i], in.PcPa[i]
		if in.Copeman != nil {
			f.Coefficients = in.Copeman[i]
			continue
		}
		f.Omega = in.Omega[i]
		if in.Kappa1 != nil {
			f.Coefficients = in.Kappa1[i : i+1]
		}
	}
	return fluids
}

// classical returns van der Waals mixing with the cubic and the temperature function of one of our models.
func (in cubicInputs) classical(model cubic.Name) *cubic.Isotherm {
	rule := vanDerWaals{k12: in.K12, rt: cubic.R * in.TK}
	for i, f := range in.fluids() {
		rule.b[i] = in.OmegaB * cubic.R * f.TK / f.PPa
		rule.a[i] = in.OmegaA / in.OmegaB * rule.b[i] * cubic.R * f.TK * f.TemperatureFunction(model, in.TK)
	}
	return &cubic.Isotherm{Family: model.Constants().Family, TK: in.TK, Rule: rule}
}

// isotherms returns each way in which the package can compute a case.
func isotherms(c cubicCase, psrkGroups func(cas []string) *thermo.Groups) []*cubic.Isotherm {
	in := c.Inputs
	switch c.Model {
	case "pr":
		model := cubic.Binary{Model: cubic.PengRobinson, Fluids: in.fluids(), Pair: &cubic.Pair{K12: in.K12}}
		constants := cubic.Constants{Family: cubic.PR, OmegaA: in.OmegaA, OmegaB: in.OmegaB}
		return []*cubic.Isotherm{testkit.Must(model.With(constants, in.TK)), in.classical(cubic.LCVM)}
	case "srk":
		return []*cubic.Isotherm{in.classical(cubic.PSRK)}
	case "prsv":
		return []*cubic.Isotherm{in.classical(cubic.WongSandler)}
	default:
		model := cubic.Binary{Model: cubic.PSRK, Fluids: in.fluids(), Groups: psrkGroups(c.CAS)}
		constants := cubic.Constants{Family: cubic.SRK, OmegaA: in.OmegaA, OmegaB: in.OmegaB, KGamma: 1 / in.A1, KSize: 1 / in.A1}
		return []*cubic.Isotherm{testkit.Must(model.With(constants, in.TK))}
	}
}

func checkCubicCases(t *testing.T, cases []cubicCase, wantCount int, psrkGroups func(cas []string) *thermo.Groups) {
	t.Helper()
	roots := map[string]cubic.Root{"liquid": cubic.Liquid, "vapor": cubic.Vapor}
	for _, c := range cases {
		for _, e := range isotherms(c, psrkGroups) {
			if c.Expected.Y != nil {
				eq := testkit.Must(e.BubblePressure(c.Inputs.X, nil))
				testkit.Close(t, c.Name+" P", eq.PPa, c.Expected.PPa, 1e-8)
				testkit.Close(t, c.Name+" y2", eq.Y[1], c.Expected.Y[1], 1e-8)
				continue
			}
			mix := e.Rule.Mix(c.Inputs.Z)
			phase := e.Phase(&mix, c.Inputs.PPa, roots[c.Inputs.Phase])
			testkit.Close(t, c.Name+" Z", phase.Z, c.Expected.Z, 1e-8)
			for i, phi := range c.Expected.Phi {
				testkit.Close(t, c.Name+" phi", math.Exp(phase.LnPhi[i]), phi, 1e-8)
			}
		}
	}
	if len(cases) != wantCount {
		t.Errorf("%d cases, want %d", len(cases), wantCount)
	}
}

func TestCubicsMatchThermo(t *testing.T) {
	compounds := testkit.Catalog(testkit.Outside(t, "catalog"))
	cases := testkit.ThermoCases[cubicInputs, cubicResults](t, "pr", "srk", "prsv", "psrk")
	checkCubicCases(t, cases, 16, func(cas []string) *thermo.Groups {
		return testkit.Must(compounds.UNIFAC(catalog.PSRK, testkit.Must(compounds.Resolve(cas[0])), testkit.Must(compounds.Resolve(cas[1]))))
	})
}

// testdata/model_check_values.py finds the values by differentiating each model's residual Helmholtz energy.
func TestCubicsMatchTheCheckValues(t *testing.T) {
	var cases struct{ Cubic []cubicCase }
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadText(t, testkit.Root("testdata", "model_check_values.json"))), &cases))
	checkCubicCases(t, cases.Cubic, 40, func(cas []string) *thermo.Groups { return withGas(cubic.PSRK, cas[1]).Groups })
}
