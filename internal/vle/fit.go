package vle

import (
	"slices"

	"congener/internal/thermo"
)

// Objective names what a fit minimizes.
type Objective string

// The objectives.
const (
	ObjectiveAlpha   Objective = "alpha"
	ObjectiveK       Objective = "K"
	ObjectiveLnAlpha Objective = "ln-alpha"
	ObjectiveBubble  Objective = "bubble"
	ObjectiveGamma   Objective = "gamma"
	// ObjectiveGibbs fits gE/RT. It serves the direct test only.
	ObjectiveGibbs Objective = "gibbs"
)

// Fitted is the parameter set of a fit made in this run.
const Fitted = "fitted"

// Flag is a caution that goes with a fit.
type Flag string

// The flags.
const (
	FlagOnBound          Flag = "on-bound"
	FlagLiquidSplit      Flag = "liquid-split"
	FlagFewPoints        Flag = "few-points"
	FlagExtrapolatedPsat Flag = "extrapolated-vapor-pressure"
	FlagIdealAcidVapor   Flag = "ideal-acid-vapor"
	FlagNeedsReview      Flag = "needs-review"
	FlagPoorFit          Flag = "poor-fit"
	FlagNotConverged     Flag = "not-converged"
)

// Variable names a quantity on which a fit is compared with the data.
type Variable string

// The variables.
const (
	VarT       Variable = "T"
	VarP       Variable = "P"
	VarY1      Variable = "y1"
	VarY2      Variable = "y2"
	VarK1      Variable = "K1"
	VarAlpha12 Variable = "alpha12"
	VarAlpha13 Variable = "alpha13"
)

// Fit is a model's parameters for a system, and how well they describe its data.
type Fit struct {
	ID           string
	Kind         Kind
	DatasetID    string // empty when pooled
	Components   []Component
	Model        string
	ParameterSet string
	Objective    Objective
	NPoints      int

	ObjectiveValue, ObjectiveLowest Opt
	// Failure is why there are no parameters; empty if there are.
	Failure     string
	Flags       []Flag
	Recommended bool

	Mixture *thermo.Mixture
	Domain  Domain

	Parameters []Parameter
	Statistics []Statistic
	Residuals  []Residual
	Curve      []CurvePoint
	Class      *Classification
}

// Domain is the range of the data behind a fit.
type Domain struct {
	X    Interval `json:"x"` // x2 of a dilute fit, else x1
	TK   Interval `json:"T_K"`
	PkPa Interval `json:"P_kPa"`
	// TypicalPkPa is the median pressure, at which a dilute solute is drawn and classified.
	TypicalPkPa float64 `json:"typical_P_kPa"`
}

// Flag adds a flag if the condition holds.
func (f *Fit) Flag(flag Flag, condition bool) {
	if condition && !slices.Contains(f.Flags, flag) {
		f.Flags = append(f.Flags, flag)
	}
}

// AAD returns the mean absolute deviation of a variable, in percent.
func (f *Fit) AAD(v Variable) Opt {
	for _, s := range f.Statistics {
		if s.Variable == v {
			return s.AADPercent
		}
	}
	return Opt{}
}

// Parameter is one value of a fit.
type Parameter struct {
	Name, Unit              string
	Value                   float64
	Fixed                   bool
	StdError, CILow, CIHigh Opt
}

// Statistic sums up a fit's deviations in one variable.
type Statistic struct {
	Variable         Variable
	N                int
	AADPercent, RMSE Opt
}

// Residual sets one measured value against the fit.
type Residual struct {
	Origin
	DatasetID  string
	Variable   Variable
	X1, X2     Opt
	Measured   float64
	Calculated Opt
}

// CurvePoint is a fit evaluated at one node of a grid.
type CurvePoint struct {
	DatasetID                string // whose condition the curve follows; empty for a dilute fit
	TK, PkPa, X1, X2, Y1, Y2 Opt
	K1, Alpha12, Alpha13     Opt
}

// Category is a solute's class by volatility.
type Category string

// The categories.
const (
	Light        Category = "I"
	Intermediary Category = "II"
	Heavy        Category = "III"
)

// Name returns the category in words.
func (c Category) Name() string {
	switch c {
	case Light:
		return "light"
	case Heavy:
		return "heavy"
	}
	return "intermediary"
}

// Classification describes a solute along the solvent's whole boiling curve.
type Classification struct {
	Category             Category
	PkPa                 float64
	K1, Alpha12, Alpha13 Interval
	// Crossings are the values of x2 at which alpha12 is 1.
	Crossings []float64
	// Extrapolated means that the measured range of x2 alone would give another category.
	Extrapolated bool
}

// Identify gives the fit its id, which depends on what was fitted and not on the result.
func (f *Fit) Identify() {
	parts := []string{string(f.Kind), f.DatasetID, f.Model, f.ParameterSet, string(f.Objective)}
	for _, c := range f.Components {
		parts = append(parts, c.CAS)
	}
	f.ID = NewID(f.Components[0].Name+" "+f.Model, parts...)
}

// Sound reports whether the fit has parameters and no flag that speaks against using them.
func (f *Fit) Sound() bool {
	return f.Failure == "" && !slices.ContainsFunc(f.Flags, func(flag Flag) bool {
		return flag == FlagOnBound || flag == FlagLiquidSplit || flag == FlagPoorFit
	})
}

// DeviationPercent returns 100 (calculated/measured − 1).
func (r *Residual) DeviationPercent() Opt {
	if !r.Calculated.OK {
		return Opt{}
	}
	return Some(100 * (r.Calculated.V/r.Measured - 1))
}

// Objectives lists every objective.
func Objectives() []Objective {
	return []Objective{ObjectiveAlpha, ObjectiveK, ObjectiveLnAlpha, ObjectiveBubble, ObjectiveGamma}
}
