package regress

import (
	"context"
	"slices"
	"strings"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// tryPooled makes a fit of the pooled sets. Beside a joint fit it makes that of the pool's own kind alone, which
// shows whether the data conflict. That one is kept for a trace solute, and wherever it is the better one to use.
func (g *regression) tryPooled(ctx context.Context, r kinds.Request) []attempt {
	joint := g.try(ctx, r)
	if !r.IsJoint() {
		return []attempt{joint}
	}
	alone := r.Separately()
	alone.Bare = !kinds.Of(g.pool.Kind).Trace
	separate := g.try(ctx, alone)
	if joint.fit.Failure == nil {
		g.judgeConflict(joint.fit, separate.fit)
	}
	switch {
	case separate.fit.Failure != nil:
		return []attempt{joint}
	case !alone.Bare:
		return []attempt{joint, separate}
	case joint.fit.Sound() && !joint.fit.WorsenedByJoinedData:
		return []attempt{joint}
	}
	return []attempt{joint, g.try(ctx, r.Separately())}
}

// judgeConflict flags a joint fit that misses the joining data, or the pool's own for their sake, and warns of it.
func (g *regression) judgeConflict(joint, separate *vle.Fit) {
	var findings []string
	if misses := fit.JoinedMisses(joint); misses != nil {
		findings = append(findings, "it misses by "+strings.Join(misses, " and "))
	}
	if separate.Failure == nil {
		if worsening := fit.Worsening(joint, separate); worsening != "" {
			joint.WorsenedByJoinedData, findings = true, append(findings, "the other data raise its deviation to "+worsening)
		}
	}
	if findings == nil {
		return
	}
	remedy := "fit.weights"
	if kinds.Of(g.pool.Kind).Trace {
		remedy += " or dilute.with_binaries"
	}
	joint.Flag(vle.FlagConflict, true)
	g.report(g.pool.Problem(vle.Warning, "the kinds of data conflict in the %s fit: %s; the model may be too stiff for them all, or a unit wrong. Choose among them with %s",
		joint.Name, strings.Join(findings, "; "), remedy))
}

// hasJoined reports whether other data joined some fit. They may be why it, or a fit without them, has failed.
func hasJoined(attempts []attempt) bool {
	return slices.ContainsFunc(attempts, func(a attempt) bool { return a.IsJoint() })
}
