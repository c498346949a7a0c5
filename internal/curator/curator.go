// Package curator finds the points to which a curator's decisions in the configuration apply.
// Start reading at [Selects]. The stages carry the decisions out.
package curator

import (
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
)

// DecisionOn returns the decision that applies to a point, or nil. Where several select it, the last one counts.
func DecisionOn(decisions []settings.Decision, set *vle.Dataset, p *vle.Point) *settings.Decision {
	for i := range slices.Backward(decisions) {
		if Selects(&decisions[i], set, p) {
			return &decisions[i]
		}
	}
	return nil
}

// KeepsWholeSet reports whether decisions keep every accepted point of a set. No test may exclude such a set.
func KeepsWholeSet(set *vle.Dataset, rules *settings.Curation) bool {
	for i := range set.Points {
		p := &set.Points[i]
		if p.Status != vle.Accepted {
			continue
		}
		if d := DecisionOn(rules.Decisions, set, p); d == nil || d.Action != settings.ForceIn {
			return false
		}
	}
	return true
}

// Selects reports whether a point meets every selector that a decision gives.
func Selects(d *settings.Decision, set *vle.Dataset, p *vle.Point) bool {
	return selectsSet(d, set) && selectsPlace(d, p.Origin) && inRange(d.X1, p.X[0]) && inRange(d.X2, p.X[1])
}

// selectsSet applies the selectors of a whole set. A source matches by any part of its text, in any case.
func selectsSet(d *settings.Decision, set *vle.Dataset) bool {
	isNamed := func(c vle.Component) bool { return c.CAS == string(d.Compound) }
	compoundMatches := d.Compound == "" || slices.ContainsFunc(set.Components, isNamed)
	sourceMatches := d.Source == "" || strings.Contains(strings.ToLower(set.Source), strings.ToLower(d.Source))
	datasetMatches := d.Dataset == "" || d.Dataset == set.ID || d.Dataset == set.Label
	return compoundMatches && sourceMatches && datasetMatches
}

// selectsPlace applies the selectors of a row. A file matches by whole elements at the end of its path.
func selectsPlace(d *settings.Decision, place vle.Origin) bool {
	fileMatches := d.File == "" || strings.HasSuffix("/"+place.File, "/"+strings.TrimPrefix(d.File, "./"))
	sheetMatches := d.Sheet == "" || d.Sheet == place.Sheet
	rowMatches := d.Rows == nil || slices.Contains(d.Rows, place.Row)
	return fileMatches && sheetMatches && rowMatches
}

// inRange reports whether a value is known and lies in the range. A nil range selects everything.
func inRange(r *settings.Range, value vle.Measure) bool {
	if r == nil {
		return true
	}
	return value.OK && r.Contains(value.V)
}
