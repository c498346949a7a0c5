package vle

import "slices"

// Objective names what a fit minimizes.
type Objective string

// The objectives.
const (
	// ObjectiveScaled is the one that is normally recommended; the next five are the papers' and their variants.
	ObjectiveScaled  Objective = "scaled"
	ObjectiveAlpha   Objective = "alpha"
	ObjectiveK       Objective = "K"
	ObjectiveLnAlpha Objective = "ln-alpha"
	ObjectiveBubble  Objective = "bubble"
	ObjectiveGamma   Objective = "gamma"
	// ObjectiveLnH and ObjectiveP are the only objectives of the Henry-type model and of a vapor pressure.
	ObjectiveLnH Objective = "ln-H"
	ObjectiveP   Objective = "P"
	// ObjectiveFlash is the square of the mean quadratic deviation of an equation of state.
	ObjectiveFlash Objective = "flash"
	// ObjectiveGibbs fits gE/RT. It serves the direct test only.
	ObjectiveGibbs Objective = "gibbs"
)

// Fitted is the parameter set of a fit made in this run.
const Fitted = "fitted"

// FromBinaries is that of a trace solute which is put together from this run's fits of its two binaries.
const FromBinaries = "fitted-binary"

// LeftOut is the parameter set of a refit that has not seen the compound on which it is scored.
const LeftOut = "refitted-left-out"

// Flag is a caution that goes with a fit.
type Flag string

// The flags.
const (
	FlagOnBound             Flag = "on-bound"
	FlagLiquidSplit         Flag = "liquid-split"
	FlagFewPoints           Flag = "few-points"
	FlagExtrapolatedPsat    Flag = "extrapolated-vapor-pressure"
	FlagIdealAcidVapor      Flag = "ideal-acid-vapor"
	FlagOffAtBoilingPoint   Flag = "vapor-pressure-off-at-boiling-point"
	FlagDoubtful            Flag = "doubtful-value"
	FlagSuspect             Flag = "suspect-parameters"
	FlagUnsolved            Flag = "points-without-solution"
	FlagUndetermined        Flag = "undetermined-parameters"
	FlagNeedsReview         Flag = "needs-review"
	FlagPoorFit             Flag = "poor-fit"
	FlagUnphysicalPair      Flag = "unphysical-pair"
	FlagCannotSplit         Flag = "cannot-split"
	FlagIdealVapor          Flag = "ideal-vapor-at-pressure"
	FlagLimitedTemperatures Flag = "limited-temperatures"
	FlagNotConverged        Flag = "not-converged"
	FlagConflict            Flag = "conflicting-data"
	FlagNoVLE               Flag = "no-vle-data"
)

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

// Fit is a model's parameters for a system, and how well they describe its data.
type Fit struct {
	Model
	// Solvent names the solvent set that the fit holds fixed.
	Solvent string
	NPoints int

	ObjectiveValue, ObjectiveLowest Opt
	// LeftOutPercent is the mean deviation of the pool's points, each predicted by a fit without it.
	// It covers those that the objective cannot use too, so that all fits of a pool are judged alike.
	LeftOutPercent Opt
	// LeftOutSourcePercent is the mean deviation of each source from a fit without it: in alpha12, or in P at the measured T.
	LeftOutSourcePercent Opt
	// Miss is the largest of the mean deviations, each as a share of what makes a fit poor.
	Miss float64
	// Restrained means that the fit weighs its data against what is known without them. It is preferred to one that does not.
	Restrained bool
	// OwnKindOnly means that the fit uses only the pool's own kind of data, such as VLE, and leaves out
	// the kinds that could join it, such as enthalpies. It is reported next to the joint fit.
	OwnKindOnly bool
	// WorsenedByJoinedData means that this joint fit describes the pool's own kind of data far worse than the OwnKindOnly fit does.
	WorsenedByJoinedData bool
	// ForComparisonOnly means that another pool has a fit of the same points, so that this one is never recommended.
	ForComparisonOnly bool
	// Failure is nil if there are parameters.
	Failure *Failure
	// BestOfModel marks the fit that stands for its model among the fits of its pool.
	BestOfModel bool
	// InSummary marks the fits that a summary shows: a pool's recommended fit or, where there is none, its predictions.
	InSummary bool

	Parameters   []Parameter
	Correlations []Correlation
	// OtherMinima are statistically as good as the reported one.
	OtherMinima []Minimum
	Statistics  []Statistic
	Residuals   []Residual
	Curve       []CurvePoint
	// LoadResiduals and LoadCurve read the residuals and the curve of a large run back from the disk.
	// They are nil when those are in memory. AllResiduals and WholeCurve serve both cases.
	LoadResiduals func() []Residual
	LoadCurve     func() []CurvePoint
	// Azeotropes are those on a binary's curves.
	Azeotropes []CurvePoint
	// Deviations holds, for an equation of state, that of the whole system and then each set's.
	Deviations []Deviation
	Class      *Classification
	// Export is nil for a fit that does not go into the simulator files.
	Export *Export
}

// AllResiduals returns them, wherever they are.
func (f *Fit) AllResiduals() []Residual {
	if f.LoadResiduals != nil {
		return f.LoadResiduals()
	}
	return f.Residuals
}

// WholeCurve returns it, wherever it is.
func (f *Fit) WholeCurve() []CurvePoint {
	if f.LoadCurve != nil {
		return f.LoadCurve()
	}
	return f.Curve
}

// Failed returns the record of this fit as a failure: what was tried, and nothing that was found.
func (f *Fit) Failed(failure *Failure) *Fit {
	return &Fit{Solvent: f.Solvent, NPoints: f.NPoints, OwnKindOnly: f.OwnKindOnly, Failure: failure, Model: Model{
		ID: f.ID, Kind: f.Kind, DatasetID: f.DatasetID, Components: f.Components, Name: f.Name, ParameterSet: f.ParameterSet, Source: f.Source, Objective: f.Objective,
	}}
}

// Export holds the values by which another program can check that it has understood a fit.
type Export struct {
	// Whole is for all the components, and Pairs[i][j] for the binary of i and j, where i < j.
	Whole CheckValue
	Pairs [MaxComponents][MaxComponents]CheckValue
	// StandsIn marks a physical fit with no slopes in T, for a form of file that cannot hold those of the best fit of its model.
	StandsIn bool
}

// CheckValue is the bubble point of an activity model's liquid of equal mole fractions or, with X, a tie line of an equation of state.
type CheckValue struct {
	TK          float64
	PkPa        Opt
	Gamma, X, Y []float64
}

// Statistic returns that of a variable; its numbers are missing if it was not measured.
func (f *Fit) Statistic(v Variable) Statistic {
	for _, s := range f.Statistics {
		if s.Variable == v {
			return s
		}
	}
	return Statistic{}
}

// AAD returns the mean absolute deviation of a variable, in percent.
func (f *Fit) AAD(v Variable) Opt { return f.Statistic(v).AADPercent }

// Headline returns the one variable by which a fit is best judged.
func (f *Fit) Headline() (Variable, Statistic) {
	ofOthers := []Variable{VarSolubility, VarGammaInf, VarAzeotropeP, VarThreePhaseP, VarHE}
	for _, v := range slices.Concat([]Variable{VarAlpha12, VarY1, VarP, VarT}, PartialVariables[:], ofOthers) {
		if s := f.Statistic(v); s.AADPercent.OK {
			return v, s
		}
	}
	return "", Statistic{}
}

// Parameter is one value of a fit.
type Parameter struct {
	Name, Unit      string
	Value           float64
	Fixed, Doubtful bool
	// Slope means that it is the slope of an energy in T.
	Slope bool
	// Undetermined means that the data do not fix the value, so that it has no interval.
	Undetermined                bool
	StdError, CILow, CIHigh     Opt
	BootstrapLow, BootstrapHigh Opt
	// Decimals is the least number of decimals with which a value of this sort is shown.
	Decimals int
	// Printed is a fitted value, rounded only so far that the fit's deviations stay the same to PrintedDecimals.
	Printed string
}

// PrintedDecimals is the precision of a deviation in percent, in a table for publication.
const PrintedDecimals = 2

// AbsoluteDecimals is that of the mean absolute deviation, for the variables that are printed so.
var AbsoluteDecimals = map[Variable]int{
	VarT: 2, VarY1: 4, VarThreePhaseY: 4, VarAzeotropeY: 4, VarAzeotropeX: 3, VarT.OfBinary(): 2, VarY1.OfBinary(): 4,
}

// Correlation is that of two fitted parameters.
type Correlation struct {
	First, Second string
	Value         Opt
}

// Minimum is another minimum of a fit's objective. Values follow the fit's parameters; Flags say why it is not sound.
type Minimum struct {
	Objective float64
	Values    []float64
	Flags     []Flag
}

// Statistic sums up a fit's deviations in one variable.
type Statistic struct {
	Variable                   Variable
	N                          int
	AADPercent, RMSE, RSquared Opt
	// MeanAbs is in the variable's unit.
	MeanAbs Opt
	// The same deviations, each point predicted by a fit without it.
	LeftOutAADPercent, LeftOutRMSE Opt
}

// Residual sets one measured value against the fit.
type Residual struct {
	Origin
	DatasetID        string
	Variable         Variable
	TK, PkPa, X1, X2 Opt
	Measured         float64
	Calculated       Opt
	// Basis is what a relative deviation is a share of: usually the measured value.
	Basis float64
}

// CurvePoint is a fit evaluated at one node of a grid.
type CurvePoint struct {
	DatasetID                string // whose condition the curve follows; empty for a dilute fit
	TK, PkPa, X1, X2, Y1, Y2 Opt
	K1, Alpha12, Alpha13     Opt
	// SecondX1 is the other liquid of a tie line.
	SecondX1, HEJMol, GammaInf Opt
	// Extrapolated means that the composition lies outside that of the data; TwoLiquids, that X1 is that of two liquids together.
	Extrapolated, TwoLiquids bool
	// Bands holds the 95% confidence bands; one that is zero is missing.
	Bands [bandCount]Interval
	// NewBranch means that no line leads here from the node before.
	NewBranch bool
}

// The quantities of a curve that have bands.
const (
	BandT = iota
	BandP
	BandY1
	BandK1
	BandAlpha12
	bandCount
)

// Banded returns the quantity of that band.
func (c *CurvePoint) Banded(band int) Opt {
	return *[...]*Opt{&c.TK, &c.PkPa, &c.Y1, &c.K1, &c.Alpha12}[band]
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
	// Open means that an edge of the confidence band would give another category.
	Open bool
	// The extremes that lie outside the measured range of x2.
	K1Beyond, Alpha12Beyond, Alpha13Beyond Ends
}

// Ends says something of the least and of the greatest value of a quantity.
type Ends struct{ Min, Max bool }

// FittedHere reports whether this run made the fit, and did not only score it.
func (f *Fit) FittedHere() bool { return f.ParameterSet == Fitted || f.OwnKindOnly }

// PooledFit reports whether this run fitted the model, with success, to the pooled sets of its system.
func (f *Fit) PooledFit() bool {
	return f.FittedHere() && f.DatasetID == "" && f.Failure == nil
}

// Has reports whether the model has a flag.
func (m *Model) Has(flag Flag) bool { return slices.Contains(m.Flags, flag) }

// Physical reports whether the fit has parameters that can be believed beyond its points. A liquid that splits is no fault by itself.
func (f *Fit) Physical() bool {
	return f.Failure == nil && !slices.ContainsFunc([]Flag{FlagOnBound, FlagUnphysicalPair, FlagCannotSplit, FlagSuspect}, f.Has)
}

// Sound reports whether the fit is physical, and describes its data.
func (f *Fit) Sound() bool { return f.Physical() && !f.Has(FlagPoorFit) }

// DeviationPercent returns calculated − measured, in percent of the basis.
func (r *Residual) DeviationPercent() Opt {
	if !r.Calculated.OK {
		return Opt{}
	}
	return Some(100 * (r.Calculated.V - r.Measured) / r.Basis)
}
