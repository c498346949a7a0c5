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
	DatasetID        string
	Test             Test
	Value, Threshold Opt
	Outcome          Outcome
	Grade, Detail    string
	// OutOfScope means that the test is not meant for sets of this kind or condition.
	OutOfScope bool
}

// AreaInterval is one interval of the PR/KM area test, between two neighboring points.
type AreaInterval struct {
	DatasetID string
	// Component1 is the compound whose mole fraction X1 is.
	Component1       string
	From, To         AreaPoint
	AreaP, AreaPhi   float64
	DeviationPercent Opt // missing where AreaP is 0
	Flat, Failed     bool
}

// AreaPoint is one end of an AreaInterval.
type AreaPoint struct {
	Origin
	X1, MeasuredKPa, CalculatedKPa float64
}

// ActivityRatio is ln(γ1/γ2) of a set, as the area tests see it.
type ActivityRatio struct {
	DatasetID, Component1 string
	X1, Measured          []float64
	// Fitted is their polynomial, in even steps of x1 from 0 to 1.
	Fitted []float64
}
