package coherence

import (
	"fmt"
	"math"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// duplicateKey is the same for two readings of one measurement.
type duplicateKey struct {
	kind   vle.Kind
	source string
	values vle.Fingerprint
}

func duplicateKeyOf(s vle.Sample, components []vle.Component) duplicateKey {
	key := duplicateKey{kind: s.Set.Kind}
	// A copied file has another name, so a file's name that stands in for the source says nothing.
	if !s.Set.Anonymous {
		key.source = s.Set.Source
	}
	// A copy may list the components in another order, except in a dilute set, whose order is fixed.
	values := s.Values
	if !kinds.Of(s.Set.Kind).Trace {
		values = s.Set.InOrder(s.Point, components)
	}
	// Partial pressures that give no y are only among the stated values.
	if s.Stated.PartialY {
		values.Y = s.Stated.Y
	}
	key.values = values.Fingerprint()
	return key
}

// rejectDuplicates keeps only the first of the points that have the same source and values.
func rejectDuplicates(pool *vle.Pool) {
	components := pool.Components()
	first := map[duplicateKey]vle.Origin{}
	for _, s := range vle.AcceptedPoints(pool.Sets...) {
		key := duplicateKeyOf(s, components)
		if origin, seen := first[key]; seen {
			s.Mark(vle.Rejected, vle.RuleDuplicate, "same source and values as %v", origin)
		} else {
			first[key] = s.Origin
		}
	}
}

// checkEachPoint applies the rules "closure" and "mismatch", and returns their warnings.
func checkEachPoint(pool *vle.Pool, rules *settings.Curation) []vle.Problem {
	var problems []vle.Problem
	act := func(s vle.Sample, rule vle.Rule, action settings.Action, fault string) {
		if fault == "" || s.Status != vle.Accepted {
			return
		}
		switch action {
		case settings.Reject:
			s.Mark(vle.Rejected, rule, "%s", fault)
		case settings.Warn:
			s.Mark(vle.Accepted, rule, "%s", fault)
			problems = append(problems, s.Problem(vle.Warning, "%s: %s", rule, fault))
		}
	}
	for _, s := range vle.AcceptedPoints(pool.Sets...) {
		for _, phase := range statedPhases(s.Point) {
			act(s, vle.RuleClosure, rules.Closure.Action, closureFault(phase, len(pool.Compounds), rules.Closure.Tolerance))
		}
		act(s, vle.RuleMismatch, rules.Mismatch.Action, mismatchFault(s.Point, rules.Mismatch.Tolerance))
	}
	return problems
}

// closureFault describes a phase whose fractions are all given and do not sum to 1, or returns "".
func closureFault(phase statedPhase, components int, tolerance float64) string {
	if sum, given := phase.sum(); given == components && math.Abs(sum-1) > tolerance+slack {
		return fmt.Sprintf("the %s fractions sum to %.4f", phase.name, sum)
	}
	return ""
}

// mismatchFault describes a point whose stated K1 and alpha12 break alpha12 = K1/K2, or returns "".
func mismatchFault(p *vle.Point, tolerance float64) string {
	if !p.Stated.K1.OK || !p.Stated.Alpha12.OK || !p.K2.OK {
		return ""
	}
	implied := p.K1.V / p.K2.V
	if gap := relativeDifference(implied, p.Alpha12.V, settings.Smaller); gap > tolerance+slack {
		return fmt.Sprintf("K1 = %.4g and K2 = %.4g give alpha12 = %.4g, %.0f%% from the stated %.4g",
			p.K1.V, p.K2.V, implied, 100*gap, p.Alpha12.V)
	}
	return ""
}
