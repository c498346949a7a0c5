package vle

import "fmt"

// Cause is the sort of reason for which a fit failed.
type Cause string

// The causes.
const (
	// TooFewPoints means that the data cannot determine the parameters.
	TooFewPoints Cause = "too-few-points"
	// MissingConstants means that a compound or the solvent lacks something that the model needs.
	MissingConstants Cause = "missing-constants"
	// NoSolution means that the model cannot be evaluated where the data lie.
	NoSolution Cause = "no-solution"
	// Absurd means that the best parameters miss the data so far that these must be misread.
	Absurd Cause = "absurd"
	// Stopped means that the time limit or a signal ended the fit.
	Stopped Cause = "stopped"
)

// Failure is why a fit has no parameters.
type Failure struct {
	Cause Cause
	// Reason explains the failure to the user, and may name a row. Code decides by Cause.
	Reason string
	// QuotesRow means that Reason names a row of the input.
	QuotesRow bool
}

// Failf returns a failure with a formatted reason.
func Failf(cause Cause, format string, args ...any) *Failure {
	return &Failure{Cause: cause, Reason: fmt.Sprintf(format, args...), QuotesRow: QuotesRow(args)}
}

// String returns the reason, or "" for nil.
func (f *Failure) String() string {
	if f == nil {
		return ""
	}
	return f.Reason
}

// Explained returns a failure for too few points with the reason why the other points of the sets were not accepted.
// Any other failure, or nil, comes back as it is.
func (f *Failure) Explained(sets []*Dataset) *Failure {
	if f == nil || f.Cause != TooFewPoints {
		return f
	}
	why := WhyUnused(sets)
	if why == "" {
		return f
	}
	return &Failure{Cause: f.Cause, Reason: f.Reason + "; " + why, QuotesRow: true}
}
