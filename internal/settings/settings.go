// Package settings is the configuration of a run: its keys, how a pipeline.yaml
// is read, and what makes it valid. The defaults are in configs/defaults.yaml.
package settings

import (
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Settings is a whole configuration.
type Settings struct {
	Inputs     []string   `json:"inputs"     yaml:"inputs"`
	Out        string     `json:"out"        yaml:"out"`
	Catalogs   []string   `json:"catalogs"   yaml:"catalogs"`
	Components []string   `json:"components" yaml:"components"`
	Files      []FileRule `json:"files" yaml:"files"`
	Formats    []string   `json:"formats"    yaml:"formats"`
	Jobs       int        `json:"jobs"       yaml:"jobs"`
	Strict     bool       `json:"strict"     yaml:"strict"`

	Cache      string  `json:"cache" yaml:"cache"`
	TimeLimitS float64 `json:"time_limit_s" yaml:"time_limit_s"`

	UseSolvents   []string      `json:"use_solvents" yaml:"use_solvents"`
	ParameterSets []string      `json:"parameter_sets" yaml:"parameter_sets"`
	Compare       []string      `json:"compare" yaml:"compare"`
	Correlations  []Correlation `json:"correlations" yaml:"correlations"`
	Predictions   []Prediction  `json:"predictions" yaml:"predictions"`
	Solvents      []Solvent     `json:"solvents" yaml:"solvents"`

	Method `yaml:",inline"`
}

// Method is the part of the settings on which a system's results depend.
type Method struct {
	Models     []string        `json:"models"      yaml:"models"`
	Objectives []vle.Objective `json:"objectives"  yaml:"objectives"`
	PerDataset bool            `json:"per_dataset" yaml:"per_dataset"`
	Tests      []vle.Test      `json:"tests" yaml:"tests"`
	// HighPressureKPa is the pressure above which the vapor no longer counts as ideal.
	HighPressureKPa float64       `json:"high_pressure_kPa" yaml:"high_pressure_kPa"`
	Consistency     Consistency   `json:"consistency" yaml:"consistency"`
	Fit             Fit           `json:"fit" yaml:"fit"`
	Dilute          Dilute        `json:"dilute"      yaml:"dilute"`
	Curation        Curation      `json:"curation"    yaml:"curation"`
	EOS             EOS           `json:"eos" yaml:"eos"`
	VaporPressure   VaporPressure `json:"vapor_pressure" yaml:"vapor_pressure"`
}

// Dilute says what counts as a trace solute.
type Dilute struct {
	MaxX1 float64 `json:"max_x1" yaml:"max_x1"`
}

// ActivityModels returns the activity-coefficient models to fit: NRTL, if none of the chosen models suits the kind of data.
func (m *Method) ActivityModels(kind vle.Kind) []thermo.Model {
	var models []thermo.Model
	suited := false
	for _, name := range m.Models {
		model := thermo.Model(name)
		if model.Formula() != nil {
			models = append(models, model)
		}
		suited = suited || kind == vle.Dilute && (name == vle.Henry || model == thermo.UNIFAC || model == thermo.UNIFACDortmund)
	}
	if models == nil && !suited {
		return []thermo.Model{thermo.NRTL}
	}
	return models
}
