package settings

import "errors"

// VaporChoice says which vapor the activity models get.
type VaporChoice string

// The choices of a vapor. VaporAuto is the virial one above Virial.AboveKPa, and else the ideal one.
const (
	VaporAuto   VaporChoice = "auto"
	VaporIdeal  VaporChoice = "ideal"
	VaporVirial VaporChoice = "virial"
)

// VaporChoices lists what the key "vapor" may hold.
func VaporChoices() []VaporChoice { return []VaporChoice{VaporAuto, VaporIdeal, VaporVirial} }

func (v VaporChoice) validate() error { return oneOf("vapor", v, VaporChoices()...) }

// Virial configures the real vapor.
type Virial struct {
	// AboveKPa is the pressure beyond which VaporAuto takes the virial vapor.
	AboveKPa float64 `json:"above_kPa" yaml:"above_kPa"`
	// UpToKPa is the highest pressure at which an activity model is fitted with the virial vapor.
	UpToKPa float64      `json:"up_to_kPa" yaml:"up_to_kPa"`
	Pairs   []VirialPair `json:"pairs"     yaml:"pairs"`
}

// VirialPair replaces the usual k12 of two compounds, which corrects the critical temperature in their cross coefficient.
type VirialPair struct {
	Pair []Compound `json:"pair" yaml:"pair"`
	K12  *float64   `json:"k12"  yaml:"k12"`
}

func (p VirialPair) validate() error {
	if len(p.Pair) != 2 || p.K12 == nil || *p.K12 <= -1 || *p.K12 >= 1 {
		return errors.New("a virial pair needs two compounds, and a k12 between -1 and 1")
	}
	return nil
}

// WantsVirial reports whether the choice is the virial vapor for data that reach a pressure.
func (m *Method) WantsVirial(highestKPa float64) bool {
	if m.Vapor == VaporAuto {
		return highestKPa > m.Virial.AboveKPa
	}
	return m.Vapor == VaporVirial
}
