package regress

import (
	"context"
	"slices"
	"strings"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// tryPooled makes the pooled fit of a request. If other data join that fit, it also fits the pool's own kind only,
// which shows whether the data conflict. The second fit is returned too for a trace solute, and wherever it may be
// the better one to use or has run out of time.
func (pf *poolFitter) tryPooled(ctx context.Context, r kinds.Request) []attempt {
	if !r.IsJoint() {
		return []attempt{pf.try(ctx, r)}
	}
	joint := pf.try(ctx, r)

	// Except for a trace solute, the second fit is seldom reported, so it is first made without its costly statistics.
	isTrace := kinds.Of(pf.pool.Kind).Trace
	ownRequest := r.WithOwnKindOnly()
	ownRequest.Bare = !isTrace
	ownKindOnly := pf.try(ctx, ownRequest)
	if joint.fit.Failure == nil {
		pf.judgeConflict(joint.fit, ownKindOnly.fit)
	}

	switch {
	case fit.IsLate(ownKindOnly.fit):
		return []attempt{joint, ownKindOnly}
	case ownKindOnly.fit.Failure != nil:
		return []attempt{joint}
	case isTrace:
		return []attempt{joint, ownKindOnly}
	case joint.fit.Sound() && !joint.fit.WorsenedByJoinedData:
		return []attempt{joint}
	default:
		return []attempt{joint, pf.try(ctx, r.WithOwnKindOnly())}
	}
}

// judgeConflict flags a joint fit, and warns of it, if it misses the joined data or if these make it miss the pool's
// own kind of data. ownKindOnly is the fit without the joined data, and may have failed.
func (pf *poolFitter) judgeConflict(joint, ownKindOnly *vle.Fit) {
	var findings []string
	if misses := fit.JoinedMisses(joint); misses != nil {
		findings = append(findings, "it misses by "+strings.Join(misses, " and "))
	}
	if ownKindOnly.Failure == nil {
		if worsening := fit.Worsening(joint, ownKindOnly); worsening != "" {
			joint.WorsenedByJoinedData = true
			findings = append(findings, "the other data raise its deviation to "+worsening)
		}
	}
	if findings == nil {
		return
	}

	remedy := "fit.weights"
	if kinds.Of(pf.pool.Kind).Trace {
		remedy += " or dilute.with_binaries"
	}
	joint.Flag(vle.FlagConflict, true)
	pf.report(pf.pool.Problem(vle.Warning,
		"the kinds of data conflict in the %s fit: %s; the model may be too stiff for them all, or a unit wrong. Choose among them with %s",
		joint.Name, strings.Join(findings, "; "), remedy))
}

// anyJoint reports whether other data joined the pool's own kind in any of the attempts.
func anyJoint(attempts []attempt) bool {
	return slices.ContainsFunc(attempts, func(a attempt) bool { return a.IsJoint() })
}
