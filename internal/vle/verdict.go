package vle

// Test names a consistency test.
type Test string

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
}
