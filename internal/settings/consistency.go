package settings

import (
	"errors"
	"math"

	"congener/internal/vle"
)

// Consistency holds the limits of the tests, and what a failure does.
type Consistency struct {
	// ExcludeWhen leaves a set out of the pooled fit if it fails every test of any one group.
	ExcludeWhen      [][]vle.Test     `json:"exclude_when"      yaml:"exclude_when"`
	Limits           Limits           `json:"limits"            yaml:"limits"`
	ExcessEnthalpies []ExcessEnthalpy `json:"excess_enthalpies" yaml:"excess_enthalpies"`
}

// Limits are the values that each test's statistic must stay under. docs/consistency.md defines the statistics.
type Limits struct {
	Area                    float64 `json:"area"                      yaml:"area"`
	Kurihara                float64 `json:"kurihara"                  yaml:"kurihara"`
	Herington               float64 `json:"herington"                 yaml:"herington"`
	VanNessTPercent         float64 `json:"van_ness_T_percent"        yaml:"van_ness_T_percent"`
	VanNessPPercent         float64 `json:"van_ness_P_percent"        yaml:"van_ness_P_percent"`
	VanNessYPercent         float64 `json:"van_ness_y_percent"        yaml:"van_ness_y_percent"`
	VanNessDilutePercent    float64 `json:"van_ness_dilute_percent"   yaml:"van_ness_dilute_percent"`
	VanNessNISTPercent      float64 `json:"van_ness_nist_percent"     yaml:"van_ness_nist_percent"`
	Fredenslund             float64 `json:"fredenslund"               yaml:"fredenslund"`
	Direct                  float64 `json:"direct"                    yaml:"direct"`
	InfiniteDilutionPercent float64 `json:"infinite_dilution_percent" yaml:"infinite_dilution_percent"`
	PureEndsPercent         float64 `json:"pure_ends_percent"         yaml:"pure_ends_percent"`
	Wisniak                 float64 `json:"wisniak" yaml:"wisniak"`
}

// ExcessEnthalpy is hE/(J/mol) = x (1 − x) Σ (b + c T + d T²) xⁿ, with x the first component's mole fraction.
// Kurihara's test of an isobaric set takes it in the place of measured enthalpies.
type ExcessEnthalpy struct {
	Components []Compound     `json:"components"       yaml:"components"`
	Source     string         `json:"source"           yaml:"source"`
	TMinK      float64        `json:"t_min_K,omitzero" yaml:"t_min_K"`
	TMaxK      float64        `json:"t_max_K,omitzero" yaml:"t_max_K"`
	Terms      []EnthalpyTerm `json:"terms"            yaml:"terms"`
}

// EnthalpyTerm is one term of an ExcessEnthalpy.
type EnthalpyTerm struct {
	N float64 `json:"n" yaml:"n"`
	B float64 `json:"b" sign:"any" yaml:"b"`
	C float64 `json:"c" sign:"any" yaml:"c"`
	D float64 `json:"d" sign:"any" yaml:"d"`
}

func (h ExcessEnthalpy) validate() error {
	if len(h.Components) != 2 || len(h.Terms) == 0 {
		return errors.New("an excess enthalpy needs two components and at least one term")
	}
	return nil
}

// JoulesPerMole returns hE at the mole fraction x of the first component and the temperature t in K.
func (h *ExcessEnthalpy) JoulesPerMole(x, t float64) float64 {
	sum := 0.0
	for _, term := range h.Terms {
		sum += (term.B + term.C*t + term.D*t*t) * math.Pow(x, term.N)
	}
	return x * (1 - x) * sum
}
