package coherence

import (
	"slices"
	"strings"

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
			d := lastMatch(decisions, set, p)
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

// Vouched reports whether a curator keeps every accepted point of a set, which then stays whatever speaks against it.
func Vouched(set *vle.Dataset, rules *settings.Curation) bool {
	return !slices.ContainsFunc(set.Points, func(p vle.Point) bool {
		d := lastMatch(rules.Decisions, set, &p)
		return p.Status == vle.Accepted && (d == nil || d.Action != settings.ForceIn)
	})
}

func lastMatch(decisions []settings.Decision, set *vle.Dataset, p *vle.Point) *settings.Decision {
	for i := range slices.Backward(decisions) {
		if matches(&decisions[i], set, p) {
			return &decisions[i]
		}
	}
	return nil
}

func matches(d *settings.Decision, set *vle.Dataset, p *vle.Point) bool {
	within := func(r *settings.Range, x vle.Measure) bool { return r == nil || x.OK && r.Contains(x.V) }
	named := func(c vle.Component) bool { return c.CAS == string(d.Compound) }
	return (d.Compound == "" || slices.ContainsFunc(set.Components, named)) &&
		(d.Source == "" || strings.Contains(strings.ToLower(set.Source), strings.ToLower(d.Source))) &&
		(d.Dataset == "" || d.Dataset == set.ID || d.Dataset == set.Label) &&
		(d.File == "" || strings.HasSuffix("/"+p.File, "/"+strings.TrimPrefix(d.File, "./"))) &&
		(d.Sheet == "" || d.Sheet == p.Sheet) &&
		(d.Rows == nil || slices.Contains(d.Rows, p.Row)) &&
		within(d.X1, p.X[0]) && within(d.X2, p.X[1])
}

// IdleDecisions warns of each decision that matches no point, as happens when a table changes under it.
func IdleDecisions(sets []*vle.Dataset, rules *settings.Curation, configuration string) []vle.Problem {
	var problems []vle.Problem
	for i := range rules.Decisions {
		d := &rules.Decisions[i]
		if rules.Enabled && !slices.ContainsFunc(sets, func(set *vle.Dataset) bool {
			return slices.ContainsFunc(set.Points, func(p vle.Point) bool { return matches(d, set, &p) })
		}) {
			problems = append(problems, vle.Origin{File: configuration}.Problem(vle.Warning, "decision %d (%s) matches no point", i+1, d.Reason))
		}
	}
	return problems
}
