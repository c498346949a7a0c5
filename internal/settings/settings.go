// Package settings is the configuration of a run: its keys, how a pipeline.yaml is read, and what makes it valid.
//
// Start with the type Settings, and then read Settings.Overlay. The fields follow the keys of configs/defaults.yaml,
// which explains each key and holds its default; the zero value of Settings has no defaults.
//
// The reader goes by the types. One with a method validate is checked as soon as it is read. A number must not be
// negative, unless its field is a pointer or has the tag sign:"any".
package settings

import (
	"slices"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// Settings is a whole configuration.
type Settings struct {
	Inputs    []string      `json:"inputs"     yaml:"inputs"`
	Out       string        `json:"out"        yaml:"out"`
	Catalogs  []string      `json:"catalogs"   yaml:"catalogs"`
	Compounds []OwnCompound `json:"compounds" yaml:"compounds"`
	// Components names the compounds of files that do not name theirs.
	Components []string   `json:"components" yaml:"components"`
	Files      []FileRule `json:"files" yaml:"files"`
	Formats    []string   `json:"formats"    yaml:"formats"`
	Jobs       int        `json:"jobs"       yaml:"jobs"`
	// Strict makes warnings count for the exit code.
	Strict bool `json:"strict"     yaml:"strict"`

	Cache string `json:"cache" yaml:"cache"`
	// TimeLimitS is the time after which a fit counts as failed; 0 for no limit.
	TimeLimitS float64 `json:"time_limit_s" yaml:"time_limit_s"`

	// UseSolvents names the solvent sets to prefer.
	UseSolvents []string `json:"use_solvents" yaml:"use_solvents"`
	// ParameterSets lists files of the user's own parameter sets.
	ParameterSets []string `json:"parameter_sets" yaml:"parameter_sets"`
	// Compare names the sets to score beside each dilute fit; all if it is empty.
	Compare      []string      `json:"compare" yaml:"compare"`
	Correlations []Correlation `json:"correlations" yaml:"correlations"`
	Predictions  []Prediction  `json:"predictions" yaml:"predictions"`
	Solvents     []Solvent     `json:"solvents" yaml:"solvents"`

	Method `yaml:",inline"`
}

// Method is the part of the settings on which a system's results depend.
type Method struct {
	Models     []string        `json:"models"      yaml:"models"`
	Objectives []vle.Objective `json:"objectives"  yaml:"objectives"`
	PerDataset bool            `json:"per_dataset" yaml:"per_dataset"`
	Tests      []vle.Test      `json:"tests" yaml:"tests"`
	Vapor      VaporChoice     `json:"vapor" yaml:"vapor"`
	Virial     Virial          `json:"virial" yaml:"virial"`
	// HighPressureKPa is the pressure above which a set goes to the equations of state.
	HighPressureKPa float64       `json:"high_pressure_kPa" yaml:"high_pressure_kPa"`
	Consistency     Consistency   `json:"consistency" yaml:"consistency"`
	Fit             Fit           `json:"fit" yaml:"fit"`
	Dilute          Dilute        `json:"dilute"      yaml:"dilute"`
	Curation        Curation      `json:"curation"    yaml:"curation"`
	EOS             EOS           `json:"eos" yaml:"eos"`
	VaporPressure   VaporPressure `json:"vapor_pressure" yaml:"vapor_pressure"`
}

// Dilute says what counts as a trace solute, and what joins its fit.
type Dilute struct {
	// MaxX1 is the highest mole fraction of the solute in a ternary set that counts as dilute.
	MaxX1 float64 `json:"max_x1" yaml:"max_x1"`
	// WithBinaries lets the solute's binary data join its fit.
	WithBinaries bool `json:"with_binaries" yaml:"with_binaries"`
}

// ModelNames lists what the key "models" may hold.
func ModelNames() []string {
	var names []string
	for _, model := range slices.Concat(thermo.Models(), thermo.PredictiveModels()) {
		names = append(names, string(model))
	}
	names = append(names, vle.Henry)
	for _, model := range cubic.Names() {
		names = append(names, string(model))
	}
	return append(names, string(cubic.PengRobinson))
}

// VaporPressure says when an equation fitted to measured points replaces the catalog's: for all compounds, or for some.
type VaporPressure struct {
	PreferMeasured    bool       `json:"prefer_measured"     yaml:"prefer_measured"`
	PreferMeasuredFor []Compound `json:"prefer_measured_for" yaml:"prefer_measured_for"`
}

// PrefersMeasured reports whether a vapor pressure fitted to measured points is used for the compound.
// It always is if the catalog has none.
func (m *Method) PrefersMeasured(c *vle.Compound) bool {
	return c.Psat == nil || m.VaporPressure.PreferMeasured || slices.Contains(m.VaporPressure.PreferMeasuredFor, Compound(c.CAS))
}
