package coherence

import (
	"slices"

	"congener/internal/curator"
	"congener/internal/settings"
	"congener/internal/vle"
)

// overrulable lists the rules whose rejections a curator may undo: those that judge, not those that state a fact.
var overrulable = []vle.Rule{vle.RuleClosure, vle.RuleMismatch, vle.RuleOutlier, vle.RuleTrend, vle.RulePair}

// applyDecisions carries out the decisions that have the given ruling. Where several select a point, the last one counts.
func applyDecisions(pool *vle.Pool, decisions []settings.Decision, ruling settings.Ruling) {
	for _, set := range pool.Sets {
		for i, decision := range curator.DecisionsOn(decisions, set) {
			p := &set.Points[i]
			if decision == nil || decision.Action != ruling {
				continue
			}
			if ruling == settings.ForceIn {
				keepByDecision(p, decision.Reason)
			} else if p.Status == vle.Accepted {
				p.Mark(vle.Rejected, vle.RuleCurator, "%s", decision.Reason)
			}
		}
	}
}

// keepByDecision accepts a point on a curator's word, unless it is out by a rule that cannot be overruled.
func keepByDecision(p *vle.Point, reason string) {
	switch {
	case p.Status == vle.Accepted:
		p.Mark(vle.Accepted, vle.RuleCurator, "%s", reason)
	case slices.Contains(overrulable, p.Rule):
		p.Mark(vle.Accepted, vle.RuleCurator, "%s (overrules %s: %s)", reason, p.Rule, p.Reason)
	default:
		return
	}
	p.NeedsReview = false
}

// IdleDecisions reports each decision that has lost its aim, as happens when the tables have changed since it was
// written: it matches no point, or has become ambiguous. configuration is the name of the file with the decisions.
func IdleDecisions(sets []*vle.Dataset, rules *settings.Curation, configuration string) []vle.Problem {
	return curator.Audit(sets, rules, configuration)
}
