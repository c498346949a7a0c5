package vle

// Test names a consistency test.
type Test string

// Wisniak names the L-W test. It cannot see errors in y, and so may never exclude a set.
const Wisniak Test = "wisniak"

// Outcome is what a consistency test says.
type Outcome string

// The outcomes.
const (
	Pass          Outcome = "pass"
	Fail          Outcome = "fail"
	NotApplicable Outcome = "not-applicable"
)

// Verdict is one test of one data set.
type Verdict struct {
	DatasetID string
	Test      Test
	// Value is the test's statistic, and Threshold the limit on it.
	Value, Threshold Opt
	Outcome          Outcome
	// Grade is the test's own grade, if it has one.
	Grade string
	// Detail gives the figures behind the outcome, or says why the test does not apply.
	Detail string
	// QuotesRow means that Detail names a row of the input, and is outdated if that row moves.
	QuotesRow bool
	// OutOfScope means that the test is not meant for sets of this kind or condition.
	OutOfScope bool
}

// AreaInterval is one interval of the PR/KM area test, between two neighboring points of an isotherm. The test fits
// Peng-Robinson with the mixing rule of Kwak and Mansoori, and compares the two sides of the Gibbs-Duhem equation.
type AreaInterval struct {
	DatasetID string
	// Component1 is the compound whose mole fraction X1 is.
	Component1 string
	From, To   AreaPoint
	// AreaP is the integral from the measured pressures, and AreaPhi that from the model's fugacity coefficients.
	AreaP, AreaPhi float64
	// DeviationPercent is 100 (AreaPhi − AreaP)/AreaP. It is missing where AreaP is 0.
	DeviationPercent Opt
	// Flat means that P hardly changes, so that the deviation says little.
	Flat bool
	// Failed means that the deviation reaches the test's limit, or is missing.
	Failed bool
}

// AreaPoint is one end of an AreaInterval.
type AreaPoint struct {
	Origin
	X1, MeasuredKPa, CalculatedKPa float64
}

// ActivityRatio is ln(γ1/γ2) of a set, as the area tests see it.
type ActivityRatio struct {
	// Component1 is the compound whose mole fraction X1 is.
	DatasetID, Component1 string
	// Measured has ln(γ1/γ2) at each X1.
	X1, Measured []float64
	// Fitted is the polynomial through the measured values, in even steps of x1 from 0 to 1.
	Fitted []float64
}
