package settings

import (
	"errors"
	"fmt"
	"math"

	"github.com/expr-lang/expr"
)

// Correlation is a source that gives alpha12 as a formula in x2.
type Correlation struct {
	Source     string   `json:"source"     yaml:"source"`
	Components []string `json:"components" yaml:"components"`
	PkPa       float64  `json:"P_kPa"      yaml:"P_kPa"`
	Alpha12    Formula  `json:"alpha12"    yaml:"alpha12"`
	X2         *Range   `json:"x2"         yaml:"x2"`
	Points     int      `json:"points"     yaml:"points"`
}

func (c Correlation) validate() error {
	const mostPoints = 1000
	switch {
	case c.Source == "" || len(c.Components) != 3 || c.PkPa == 0 || c.Alpha12 == "" || c.X2 == nil:
		return errors.New("a correlation needs a source, three components, P_kPa, alpha12 and a range of x2")
	case c.Points == 1 || c.Points > mostPoints || c.X2.Min < 0 || c.X2.Max > 1:
		return fmt.Errorf("a correlation takes 2 to %d points, within x2 = 0 to 1", mostPoints)
	}
	return nil
}

// Formula is arithmetic in x2, with ^ for powers and the functions exp, ln, log10 and sqrt.
type Formula string

type formulaScope struct {
	X2    float64               `expr:"x2"`
	Exp   func(float64) float64 `expr:"exp"`
	Ln    func(float64) float64 `expr:"ln"`
	Log10 func(float64) float64 `expr:"log10"`
	Sqrt  func(float64) float64 `expr:"sqrt"`
}

// Compile returns the formula as a function, whose value is NaN where it has none.
func (f Formula) Compile() (func(x2 float64) float64, error) {
	program, err := expr.Compile(string(f), expr.Env(formulaScope{}), expr.AsFloat64(), expr.DisableAllBuiltins())
	if err != nil {
		return nil, fmt.Errorf("the formula cannot be read: %w", err)
	}
	return func(x2 float64) float64 {
		result, err := expr.Run(program, formulaScope{x2, math.Exp, math.Log, math.Log10, math.Sqrt})
		if v, ok := result.(float64); ok && err == nil {
			return v
		}
		return math.NaN()
	}, nil
}

func (f Formula) validate() error {
	_, err := f.Compile()
	return err
}

// Prediction asks for curves of compounds that need have no data.
type Prediction struct {
	// Set is a published parameter set, or a predictive model.
	Set string `json:"set" yaml:"set"`
	// Compounds may be left out for a published set, which then gives all of its own.
	Compounds []Compound `json:"compounds,omitzero" yaml:"compounds"`
	Solvent   []Compound `json:"solvent,omitzero"   yaml:"solvent"`
	PkPa      float64    `json:"P_kPa,omitzero"     yaml:"P_kPa"`
	// TK lists the isotherms of a prediction with CO2, for which PkPa is the highest pressure.
	TK []float64 `json:"T_K,omitzero" yaml:"T_K"`
}

func (p Prediction) validate() error {
	switch {
	case p.Set == "":
		return errors.New("a prediction needs a set")
	case p.Solvent != nil && len(p.Solvent) != 2:
		return errors.New("a solvent is two compounds, the lighter first")
	}
	return nil
}

// VaporPressure says when an equation fitted to measured points replaces the catalog's.
type VaporPressure struct {
	PreferMeasured    bool       `json:"prefer_measured"     yaml:"prefer_measured"`
	PreferMeasuredFor []Compound `json:"prefer_measured_for" yaml:"prefer_measured_for"`
}
