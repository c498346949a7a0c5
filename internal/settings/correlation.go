package settings

import (
	"errors"
	"fmt"
	"math"

	"github.com/expr-lang/expr"
)

// mostCorrelationPoints keeps a mistyped number of points from making a huge data set.
const mostCorrelationPoints = 1000

// Correlation is a source that gives alpha12 as a formula in x2. A run turns it into a data set.
type Correlation struct {
	Source     string   `json:"source"     yaml:"source"`
	Components []string `json:"components" yaml:"components"`
	PkPa       float64  `json:"P_kPa"      yaml:"P_kPa"`
	Alpha12    Formula  `json:"alpha12"    yaml:"alpha12"`
	X2         *Range   `json:"x2"         yaml:"x2"`
	// Points is the number of points to compute; 0 leaves that to the run.
	Points int `json:"points"     yaml:"points"`
}

func (c Correlation) validate() error {
	switch {
	case c.Source == "" || len(c.Components) != 3 || c.PkPa == 0 || c.Alpha12 == "" || c.X2 == nil:
		return errors.New("a correlation needs a source, three components, P_kPa, alpha12 and a range of x2")
	case c.Points == 1 || c.Points > mostCorrelationPoints || c.X2.Min < 0 || c.X2.Max > 1:
		return fmt.Errorf("a correlation takes 2 to %d points, within x2 = 0 to 1", mostCorrelationPoints)
	}
	return nil
}

// Formula is arithmetic in x2, with ^ for powers and the functions exp, ln, log10 and sqrt.
type Formula string

// formulaScope holds all the names that a formula may use.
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
		scope := formulaScope{X2: x2, Exp: math.Exp, Ln: math.Log, Log10: math.Log10, Sqrt: math.Sqrt}
		result, err := expr.Run(program, scope)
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
