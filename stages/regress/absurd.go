package regress

import (
	"cmp"
	"context"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/slip"
	"congener/internal/vle"
)

// diagnosis says what is wrong with the data of some fits, whatever their model. Either field may be "".
type diagnosis struct {
	// slip names the mislabeling, such as a wrong unit, that explains why no fit describes the data.
	slip string
	// impossibility says why no liquid could give the data.
	impossibility string
}

// failAbsurd turns each fit that misses its data absurdly into a failure.
// Where the data themselves cannot be right, it fails every fit of those data.
func (pf *poolFitter) failAbsurd(ctx context.Context, attempts []attempt) {
	// The pooled fits share one diagnosis, under the key nil, and the fits of each single set share another.
	diagnoses := map[*vle.Dataset]diagnosis{}
	for _, a := range attempts {
		if _, done := diagnoses[a.Only]; !done {
			ofSameData := lists.Filter(attempts, func(other attempt) bool { return other.Only == a.Only })
			diagnoses[a.Only] = pf.diagnose(ctx, ofSameData)
		}
	}
	for i, a := range attempts {
		if failure := diagnoses[a.Only].failureOf(a.fit); failure != nil {
			attempts[i].fit = a.fit.Failed(failure)
		}
	}
}

// failureOf returns the failure that a fit of the diagnosed data is to get, or nil to leave the fit as it is.
func (d diagnosis) failureOf(f *vle.Fit) *vle.Failure {
	switch {
	case f.Failure != nil && d.slip != "":
		return vle.Failf(f.Failure.Cause, "%s; %s", f.Failure, d.slip)
	case f.Failure != nil:
		return nil
	case d.slip != "":
		return vle.Failf(vle.Absurd, "the data cannot be right as they were read: %s", d.slip)
	}
	symptom := d.impossibility
	if symptom == "" {
		symptom = fit.Absurdity(f)
	}
	if symptom == "" {
		return nil
	}
	return vle.Failf(vle.Absurd, "it is absurd, since %s; %s", symptom, slip.GeneralAdvice)
}

// diagnose examines the VLE sets that the attempts have in common. Only binary and ternary data are diagnosed.
func (pf *poolFitter) diagnose(ctx context.Context, attempts []attempt) diagnosis {
	// A fit that lacked points, constants or time says nothing of the data.
	attempts = lists.Filter(attempts, func(a attempt) bool { return a.fit.Failure == nil || a.fit.Failure.Cause == vle.NoSolution })
	kind := kinds.Of(pf.pool.Kind)
	if kind.Trace || kind.Block == nil || len(attempts) == 0 {
		return diagnosis{}
	}

	best := slices.MinFunc(attempts, func(a, b attempt) int { return cmp.Compare(slip.MissOf(a.fit), slip.MissOf(b.fit)) })
	sets := best.Pool.Used()
	if best.Only != nil {
		// The set may be excluded from the pool. An empty reason puts it in use, for the trial fits below.
		sets = []*vle.Dataset{best.Only.Excluding("")}
	}
	sets = kinds.OnlyVLE(sets)
	if len(sets) == 0 {
		return diagnosis{}
	}

	// A miss is in shares of what makes a fit poor. Data that are possible, and have a fit that is not poor, are in order.
	d := diagnosis{impossibility: slip.Impossibility(sets, pf.pool.Compounds)}
	if d.impossibility == "" && slip.MissOf(best.fit) <= 1 {
		return d
	}

	// The sets as read and as corrected get the same restrained fit. Otherwise the greater freedom of that fit could
	// pass for the merit of a correction.
	missOfTrial := func(sets []*vle.Dataset) float64 {
		trial := best.Request
		trial.Pool = trial.Pool.WithSets(sets)
		trial.Only = nil
		trial.Objective = vle.ObjectiveScaled
		trial.Virial = nil
		trial.Bare, trial.Rough = true, true
		// As in the consistency tests, there is no time limit. A late trial would count as a miss, and so hide a slip or
		// feign one. A trial costs less than the fit that it examines, which ended in time.
		return slip.MissOf(kind.Fit(ctx, trial))
	}
	missAsRead := math.Inf(1)
	if d.impossibility == "" {
		missAsRead = min(slip.MissOf(best.fit), missOfTrial(sets))
	}
	d.slip = slip.ByOwnFit(sets, pf.pool.Compounds, missAsRead, missOfTrial).String()
	return d
}
