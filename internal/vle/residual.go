package vle

// Variable names a quantity on which a fit is compared with the data.
type Variable string

// The variables.
const (
	VarT       Variable = "T"
	VarP       Variable = "P"
	VarX1      Variable = "x1"
	VarY1      Variable = "y1"
	VarY2      Variable = "y2"
	VarK1      Variable = "K1"
	VarAlpha12 Variable = "alpha12"
	VarLnH     Variable = "lnH"
	VarAlpha13 Variable = "alpha13"
)

// The variables of the data that join a fit. Each kind has its own, so that its deviation stands apart.
const (
	VarHE          Variable = "hE"
	VarGammaInf    Variable = "gamma_inf"
	VarSolubility  Variable = "x1_two_liquids"
	VarThreePhaseP Variable = "P_three_phase"
	VarThreePhaseY Variable = "y1_three_phase"
	VarAzeotropeP  Variable = "P_azeotrope"
	VarAzeotropeY  Variable = "y1_azeotrope"
	VarAzeotropeX  Variable = "x1_azeotrope"
)

// OfBinary returns the name that a variable of a binary's VLE has in the fit of a trace solute.
func (v Variable) OfBinary() Variable { return "binary_" + v }

// PartialVariables are the partial pressures, by component.
var PartialVariables = [MaxComponents]Variable{"p1", "p2", "p3"}

// Residual sets one measured value against the fit.
type Residual struct {
	Origin
	DatasetID string
	Variable  Variable
	// TK, PkPa, X1 and X2 are the point's measured state, with the components numbered as in the fit.
	TK, PkPa, X1, X2 Opt
	Measured         float64
	// Calculated is missing where the model has no solution.
	Calculated Opt
	// Basis is what a relative deviation is a share of: usually the measured value.
	Basis float64
}

// DeviationPercent returns calculated − measured, in percent of the basis.
func (r *Residual) DeviationPercent() Opt {
	if !r.Calculated.OK {
		return Opt{}
	}
	return Some(100 * (r.Calculated.V - r.Measured) / r.Basis)
}

// Statistic sums up a fit's deviations in one variable.
type Statistic struct {
	Variable Variable
	// N is the number of values compared.
	N int
	// AADPercent is the mean absolute deviation, in percent of each residual's Basis.
	AADPercent Opt
	// RMSE is the root mean square deviation, in the variable's unit, and RSquared the coefficient of determination.
	RMSE, RSquared Opt
	// MeanAbs is the mean absolute deviation, in the variable's unit.
	MeanAbs Opt
	// LeftOutAADPercent and LeftOutRMSE are AADPercent and RMSE with each point predicted by a fit without it.
	LeftOutAADPercent, LeftOutRMSE Opt
}

// PrintedDecimals is the precision of a deviation in percent, in a table for publication.
const PrintedDecimals = 2

// AbsoluteDecimals lists the variables whose mean deviation is printed in their own unit, each with its decimals.
var AbsoluteDecimals = map[Variable]int{
	VarT: 2, VarY1: 4, VarThreePhaseY: 4, VarAzeotropeY: 4, VarAzeotropeX: 3, VarT.OfBinary(): 2, VarY1.OfBinary(): 4,
}
