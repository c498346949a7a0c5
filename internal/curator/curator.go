// Package curator ties a curator's decisions in the configuration to the data. This file finds the points that a
// decision selects, line.go writes the selectors that name a set or a point, and audit.go warns of the decisions that
// have lost their aim. The stages carry the decisions out.
package curator

import (
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
)

// DecisionsOn returns, for each point of a set, the decision that applies to it, or nil.
// Where several select a point, the last one counts.
func DecisionsOn(decisions []settings.Decision, set *vle.Dataset) []*settings.Decision {
	applying := make([]*settings.Decision, len(set.Points))
	for k := range decisions {
		for _, i := range selected(&decisions[k], set) {
			applying[i] = &decisions[k]
		}
	}
	return applying
}

// KeepsWholeSet reports whether decisions keep every accepted point of a set. No test may exclude such a set.
func KeepsWholeSet(set *vle.Dataset, rules *settings.Curation) bool {
	for i, d := range DecisionsOn(rules.Decisions, set) {
		isKept := d != nil && d.Action == settings.ForceIn
		if set.Points[i].Status == vle.Accepted && !isKept {
			return false
		}
	}
	return true
}

// selected returns the indexes of the points of a set that meet every selector of a decision.
func selected(d *settings.Decision, set *vle.Dataset) []int {
	if !selectsSet(d, set) {
		return nil
	}
	var indexes []int
	for i := range set.Points {
		p := &set.Points[i]
		isListed := d.Points == nil || slices.ContainsFunc(d.Points, func(v settings.PointValues) bool { return hasValues(p, &v) })
		if isListed && hasValues(p, &d.PointValues) && selectsPlace(d, p.Origin) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// selectsSet applies the selectors of a whole set.
func selectsSet(d *settings.Decision, set *vle.Dataset) bool {
	isNamed := func(c vle.Component) bool { return c.CAS == string(d.Compound) }
	switch {
	case d.Compound != "" && !slices.ContainsFunc(set.Components, isNamed):
		return false
	case d.Dataset != "" && d.Dataset != set.ID && vle.AsItLooks(d.Dataset) != vle.AsItLooks(set.Label):
		return false
	case d.System != "" && !strings.EqualFold(d.System, vle.Names(set.Components)):
		return false
	case d.Source != "" && !strings.Contains(strings.ToLower(set.Source), strings.ToLower(d.Source)):
		return false
	case d.SourceIs != "" && vle.SourceKey(d.SourceIs) != vle.SourceKey(set.Source):
		return false
	}
	return d.SetWith == nil || slices.ContainsFunc(set.Points, func(p vle.Point) bool { return hasValues(&p, d.SetWith) })
}

// selectsPlace applies the selectors of a row. A file matches by whole elements at the end of its path.
func selectsPlace(d *settings.Decision, place vle.Origin) bool {
	fileMatches := d.File == "" || strings.HasSuffix("/"+place.File, "/"+strings.TrimPrefix(d.File, "./"))
	sheetMatches := d.Sheet == "" || d.Sheet == place.Sheet
	rowMatches := d.Rows == nil || slices.Contains(d.Rows, place.Row)
	return fileMatches && sheetMatches && rowMatches
}

// hasValues applies the selectors of what was measured.
func hasValues(p *vle.Point, v *settings.PointValues) bool {
	return v.TK.Admits(p.TK.Opt) && v.PkPa.Admits(p.PkPa.Opt) &&
		v.X1.Admits(p.X[0].Opt) && v.X2.Admits(p.X[1].Opt) &&
		v.Y1.Admits(p.Y[0].Opt) && v.Y2.Admits(p.Y[1].Opt) &&
		v.K1.Admits(p.K1.Opt) && v.Alpha12.Admits(p.Alpha12.Opt)
}
