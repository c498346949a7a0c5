package coherence

import (
	"slices"

	"congener/internal/curator"
	"congener/internal/settings"
	"congener/internal/vle"
)

// overrulable lists the rules whose rejections a curator may undo: those that judge, not those that state a fact.
var overrulable = []vle.Rule{vle.RuleClosure, vle.RuleMismatch, vle.RuleOutlier, vle.RuleTrend, vle.RulePair}

// applyDecisions carries out the decisions with one ruling. Where several match a point, the last one counts.
func applyDecisions(pool *vle.Pool, decisions []settings.Decision, ruling settings.Ruling) {
	for _, set := range pool.Sets {
		for i := range set.Points {
			p := &set.Points[i]
			d := curator.DecisionOn(decisions, set, p)
			switch {
			case d == nil || d.Action != ruling:
			case ruling == settings.ForceOut && p.Status == vle.Accepted:
				p.Mark(vle.Rejected, vle.RuleCurator, "%s", d.Reason)
			case ruling == settings.ForceIn && p.Status == vle.Accepted:
				p.Mark(vle.Accepted, vle.RuleCurator, "%s", d.Reason)
				p.NeedsReview = false
			case ruling == settings.ForceIn && slices.Contains(overrulable, p.Rule):
				p.Mark(vle.Accepted, vle.RuleCurator, "%s (overrules %s: %s)", d.Reason, p.Rule, p.Reason)
				p.NeedsReview = false
			}
		}
	}
}

// IdleDecisions warns of each decision that matches no point, as happens when a table changes under it.
func IdleDecisions(sets []*vle.Dataset, rules *settings.Curation, configuration string) []vle.Problem {
	var problems []vle.Problem
	for i := range rules.Decisions {
		d := &rules.Decisions[i]
		if rules.Enabled && !slices.ContainsFunc(sets, func(set *vle.Dataset) bool {
			return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return curator.Selects(d, set, &p) })
		}) {
			problems = append(problems, vle.Origin{File: configuration}.Problem(vle.Warning, "decision %d (%s) matches no point", i+1, d.Reason))
		}
	}
	return problems
}
