package vle

import "slices"

// Objective names what a fit minimizes.
type Objective string

// The objectives.
const (
	// ObjectiveScaled weighs each deviation by its expected error, under restraints. It is normally the recommended one.
	ObjectiveScaled Objective = "scaled"
	// ObjectiveAlpha, ObjectiveK and ObjectiveLnAlpha fit a trace solute's alpha12, K1 or ln alpha12, with no restraints.
	ObjectiveAlpha   Objective = "alpha"
	ObjectiveK       Objective = "K"
	ObjectiveLnAlpha Objective = "ln-alpha"
	// ObjectiveBubble and ObjectiveGamma fit a mixture's bubble points or its activity coefficients, with no restraints.
	ObjectiveBubble Objective = "bubble"
	ObjectiveGamma  Objective = "gamma"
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

// FromBinaries is the parameter set of a trace solute that is put together from this run's fits of its two binaries.
const FromBinaries = "fitted-binary"

// LeftOut is the parameter set of a refit that has not seen the compound on which it is scored.
const LeftOut = "refitted-left-out"

// Fit is a model's parameters for a system, and how well they describe its data.
type Fit struct {
	Model
	// Solvent names the solvent set that the fit holds fixed.
	Solvent string
	// NPoints is the number of points in the objective.
	NPoints int

	// ObjectiveValue is the objective at the reported parameters.
	ObjectiveValue Opt
	// ObjectiveLowest is the lowest minimum that was found. It is below ObjectiveValue if that minimum was not sound.
	ObjectiveLowest Opt
	// LeftOutPercent is the mean deviation of the pool's points, each predicted by a fit without it.
	// It covers those that the objective cannot use too, so that all fits of a pool are judged alike.
	LeftOutPercent Opt
	// LeftOutSourcePercent is the mean deviation of each source from a fit without it: in alpha12, or in P at the measured T.
	LeftOutSourcePercent Opt
	// Miss is the largest of the mean deviations, each divided by the limit beyond which a fit is poor.
	Miss float64
	// Restrained means that the fit weighs its data against what is known without them.
	// Such a fit is preferred to one without restraints.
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

	// Parameters has the fixed ones too, and Correlations one for each pair of the free ones.
	Parameters   []Parameter
	Correlations []Correlation
	// OtherMinima are statistically as good as the reported one.
	OtherMinima []Minimum
	// Statistics has one for each variable that was measured.
	Statistics []Statistic
	// Residuals and Curve are nil in a large run. Outputs read them through AllResiduals and WholeCurve.
	Residuals []Residual
	Curve     []CurvePoint
	// LoadResiduals and LoadCurve read the residuals and the curve of a large run back from the disk.
	// They are nil when those are in memory. AllResiduals and WholeCurve serve both cases.
	LoadResiduals func() []Residual
	LoadCurve     func() []CurvePoint
	// Azeotropes are those on a binary's curves.
	Azeotropes []CurvePoint
	// Deviations holds, for an equation of state, that of the whole system and then each set's.
	Deviations []Deviation
	// Class is nil unless the fit is of a trace solute.
	Class *Classification
	// Export is nil for a fit that does not go into the simulator files.
	Export *Export
}

// AllResiduals returns the fit's residuals, from memory or from the disk.
func (f *Fit) AllResiduals() []Residual {
	if f.LoadResiduals != nil {
		return f.LoadResiduals()
	}
	return f.Residuals
}

// WholeCurve returns the fit's curve, from memory or from the disk.
func (f *Fit) WholeCurve() []CurvePoint {
	if f.LoadCurve != nil {
		return f.LoadCurve()
	}
	return f.Curve
}

// Failed returns the record of this fit as a failure: what was tried, and nothing that was found.
func (f *Fit) Failed(failure *Failure) *Fit {
	tried := Model{
		ID:           f.ID,
		Kind:         f.Kind,
		DatasetID:    f.DatasetID,
		Components:   f.Components,
		Name:         f.Name,
		ParameterSet: f.ParameterSet,
		Source:       f.Source,
		Objective:    f.Objective,
	}
	return &Fit{Model: tried, Solvent: f.Solvent, NPoints: f.NPoints, OwnKindOnly: f.OwnKindOnly, Failure: failure}
}

// Export holds the values by which another program can check that it has understood a fit.
type Export struct {
	// Whole is for all the components, and Pairs[i][j] for the binary of i and j, where i < j.
	Whole CheckValue
	Pairs [MaxComponents][MaxComponents]CheckValue
	// StandsIn marks a physical fit with no slopes in T, for a form of file that cannot hold those of the best fit of its model.
	StandsIn bool
}

// CheckValue is a state that a model gives: for an activity model, the bubble point of a liquid of equal mole fractions;
// for an equation of state, a tie line, with its liquid in X.
type CheckValue struct {
	TK   float64
	PkPa Opt
	// Gamma, X and Y have one value for each component, or are nil.
	Gamma, X, Y []float64
}

// Statistic returns the fit's deviations in a variable. Its numbers are missing if the variable was not measured.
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

// headlineVariables are in the order of preference: those of VLE, and then those of the data that may join it.
var headlineVariables = slices.Concat(
	[]Variable{VarAlpha12, VarY1, VarP, VarT},
	PartialVariables[:],
	[]Variable{VarSolubility, VarGammaInf, VarAzeotropeP, VarThreePhaseP, VarHE})

// Headline returns the one variable by which a fit is best judged, or "" if the fit has no deviations.
func (f *Fit) Headline() (Variable, Statistic) {
	for _, v := range headlineVariables {
		if s := f.Statistic(v); s.AADPercent.OK {
			return v, s
		}
	}
	return "", Statistic{}
}

// Parameter is one value of a fit.
type Parameter struct {
	Name, Unit string
	Value      float64
	// Fixed means that the value was not fitted.
	Fixed bool
	// Doubtful means that the value is a published one that could not be read with certainty.
	Doubtful bool
	// Slope means that the value is the slope of an energy in T.
	Slope bool
	// Undetermined means that the data do not fix the value, so that it has no interval.
	Undetermined bool
	// CILow and CIHigh bound the 95% confidence interval.
	StdError, CILow, CIHigh Opt
	// BootstrapLow and BootstrapHigh are the 2.5th and 97.5th percentiles of the bootstrap, if one was asked for.
	BootstrapLow, BootstrapHigh Opt
	// Decimals is the least number of decimals with which a value of this sort is shown.
	Decimals int
	// Printed is a fitted value, rounded only so far that the fit's deviations stay the same to PrintedDecimals.
	Printed string
}

// Correlation is the correlation coefficient of two fitted parameters, which it names.
type Correlation struct {
	First, Second string
	Value         Opt
}

// Minimum is another minimum of a fit's objective.
type Minimum struct {
	Objective float64
	// Values are in the order of the fit's Parameters.
	Values []float64
	// Flags say why the minimum is not sound.
	Flags []Flag
}

// FittedHere reports whether this run made the fit, and did not only score it.
func (f *Fit) FittedHere() bool { return f.ParameterSet == Fitted || f.OwnKindOnly }

// PooledFit reports whether this run fitted the model, with success, to the pooled sets of its system.
func (f *Fit) PooledFit() bool {
	return f.FittedHere() && f.DatasetID == "" && f.Failure == nil
}

// unphysicalFlags speak against a fit's parameters. FlagLiquidSplit is not among them, since some real liquids split.
var unphysicalFlags = []Flag{FlagOnBound, FlagUnphysicalPair, FlagCannotSplit, FlagSuspect}

// Physical reports whether the fit has parameters that can be believed beyond its points.
func (f *Fit) Physical() bool {
	return f.Failure == nil && !slices.ContainsFunc(unphysicalFlags, f.Has)
}

// Sound reports whether the fit is physical, and describes its data.
func (f *Fit) Sound() bool { return f.Physical() && !f.Has(FlagPoorFit) }
