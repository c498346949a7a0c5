package thermo_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// activityInputs is a liquid in the form a + b/T, which is τ in NRTL, ln τ in UNIQUAC and ln Λ in Wilson's model.
type activityInputs struct {
	TK      float64 `json:"T_K"`
	X, R, Q []float64
	QPrime  []float64 `json:"q_prime"` // nil if it is q
	Alpha   [][]float64
	TauA    [][]float64 `json:"tau_a"` // in UNIQUAC, nil if it is zero
	TauB    [][]float64 `json:"tau_b_K"`
	LambdaA [][]float64 `json:"lambda_a"`
	LambdaB [][]float64 `json:"lambda_b_K"`
}

type gammas struct{ Gamma []float64 }

type activityCase = testkit.ThermoCase[activityInputs, gammas]

// ownCases returns the values that testdata/model_check_values.py finds by differentiating each model's gE.
func ownCases(t *testing.T) (cases struct{ Activity, UNIFAC []activityCase }) {
	t.Helper()
	testkit.Check(t, json.Unmarshal([]byte(testkit.ReadText(t, testkit.Root("testdata", "model_check_values.json"))), &cases))
	return cases
}

// liquid converts the inputs to our parameters.
func (in activityInputs) liquid(model thermo.Model) *thermo.Liquid {
	l := thermo.NewLiquid(model, len(in.X))
	for i, row := range l.Pairs {
		for j := range row {
			switch model {
			case thermo.NRTL:
				row[j] = thermo.Pair{A: l.R * (in.TauB[i][j] + thermo.ZeroCelsiusK*in.TauA[i][j]), AT: l.R * in.TauA[i][j], C: in.Alpha[i][j]}
			case thermo.UNIQUAC:
				row[j].A = -l.R * in.TauB[i][j]
				if in.TauA != nil {
					row[j].AT = -l.R * in.TauA[i][j]
				}
			case thermo.Wilson:
				row[j] = thermo.Pair{A: -l.R * in.LambdaB[i][j], Offset: in.LambdaA[i][j]}
			}
		}
	}
	for i := range l.Sizes {
		l.Sizes[i] = thermo.Size{R: in.R[i], Q: in.Q[i], QPrime: in.Q[i]}
		if in.QPrime != nil {
			l.Sizes[i].QPrime = in.QPrime[i]
		}
	}
	return &l
}

func checkGammas(t *testing.T, c activityCase, l *thermo.Liquid) {
	t.Helper()
	closeAll(t, c.Name, lists.Map(lnGamma(l, c.Inputs.TK, c.Inputs.X...), math.Exp), c.Expected.Gamma, 1e-9)
}

func checkActivityCases(t *testing.T, cases []activityCase, wantCount int) {
	t.Helper()
	for _, c := range cases {
		checkGammas(t, c, c.Inputs.liquid(thermo.Model(c.Model)))
	}
	if len(cases) != wantCount {
		t.Errorf("%d cases, want %d", len(cases), wantCount)
	}
}

func TestActivityModelsMatchThermo(t *testing.T) {
	checkActivityCases(t, testkit.ThermoCases[activityInputs, gammas](t, "nrtl", "uniquac", "wilson"), 13)
}

func TestActivityModelsMatchTheCheckValues(t *testing.T) {
	checkActivityCases(t, ownCases(t).Activity, 5*len(thermo.Models()))
}

func TestUNIFACMatchesTheCheckValues(t *testing.T) {
	builtIn, cases := testkit.Catalog(), ownCases(t).UNIFAC
	for _, c := range cases {
		compounds := lists.Map(c.CAS, testkit.Compound)
		var liquid thermo.Liquid
		if variant := strings.TrimPrefix(c.Model, "unifac_"); variant == catalog.PSRK {
			// The built-in groups of PSRK come only with its equation of state.
			model, _, err := builtIn.EquationOfState(cubic.PSRK, catalog.Published, false, compounds...)
			liquid.Groups = testkit.Must(model, err).Groups
		} else {
			liquid.Groups = testkit.Must(builtIn.UNIFAC(variant, compounds...))
		}
		checkGammas(t, c, &liquid)
	}
	if len(cases) != 11 {
		t.Errorf("%d cases, want 11", len(cases))
	}
}
