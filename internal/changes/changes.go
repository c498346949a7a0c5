// Package changes says how two results differ: in what was decided about their data, and in what their models predict.
// Parameters are not compared, since very different ones can give the same curve. Start with [Between].
package changes

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// Stored is what is compared of a results folder.
type Stored struct {
	Sets   []Set
	Models []vle.Model
}

// Change is one difference. Old or New is "absent" where a thing exists on one side only.
type Change struct {
	// Kind is dataset, point, verdict, fit, recommended, class or prediction.
	Kind    string `json:"kind"`
	ID      string `json:"id"`
	Subject string `json:"subject"`
	Old     string `json:"old"`
	New     string `json:"new"`
	Detail  string `json:"detail,omitzero"`
}

// absent stands in a Change for the side on which a thing does not exist.
const absent = "absent"

// Between lists the changes from one result to another: first those of the data sets, then those of the models.
// A prediction has moved if it differs by more than the tolerance anywhere in the range of the data.
func Between(before, after *Stored, tolerancePercent float64) []Change {
	found := changeList{} // not nil, so that JSON has an empty list
	for _, sets := range pairUp(before.Sets, after.Sets, func(s *Set) string { return s.ID }) {
		found.compareSets(sets)
	}
	for _, models := range pairUp(before.Models, after.Models, func(m *vle.Model) string { return m.ID }) {
		found.compareModels(models, tolerancePercent)
	}
	return found
}

// changeList collects changes.
type changeList []Change

// addIfChanged adds a change, unless its two sides are the same.
func (l *changeList) addIfChanged(c Change) {
	if c.Old != c.New {
		*l = append(*l, c)
	}
}

func (l *changeList) compareSets(sets pair[Set]) {
	set := sets.latest()
	oldUse, newUse := sets.describe(func(s *Set) string {
		if s.Excluded != "" {
			return "excluded"
		}
		return "used"
	})
	l.addIfChanged(Change{Kind: "dataset", ID: set.ID, Subject: set.Name, Old: oldUse, New: newUse, Detail: set.Excluded})
	if sets.onBothSides() {
		l.comparePoints(sets)
		l.compareVerdicts(sets)
	}
}

// comparePoints lists the points of a set that came, went or have another status.
func (l *changeList) comparePoints(sets pair[Set]) {
	// Points are paired by their values, so that rows may move; the status tells apart a duplicate from its original.
	// A point whose values were edited is found by its place.
	status := func(p *Point) string { return string(p.Status) }
	values := func(p *Point) string { return p.Values }
	valuesAndStatus := func(p *Point) string { return values(p) + status(p) }

	set := sets.after
	for _, points := range pairUp(sets.before.Points, set.Points, valuesAndStatus, values, (*Point).place) {
		point := points.latest()
		oldStatus, newStatus := points.describe(status)
		l.addIfChanged(Change{
			Kind: "point", ID: set.ID, Subject: set.Name + ", " + point.place(),
			Old: oldStatus, New: newStatus, Detail: cmp.Or(point.Reason, point.Values),
		})
	}
}

// compareVerdicts lists the consistency tests of a set that have another outcome or grade.
func (l *changeList) compareVerdicts(sets pair[Set]) {
	test := func(v *Verdict) string { return string(v.Test) }
	outcome := func(v *Verdict) string { return strings.TrimSpace(string(v.Outcome) + " " + v.Grade) }

	set := sets.after
	for _, verdicts := range pairUp(sets.before.Verdicts, set.Verdicts, test) {
		// A test that only one run had, and that does not apply, says nothing of the set.
		verdict := verdicts.latest()
		if !verdicts.onBothSides() && verdict.Outcome == vle.NotApplicable {
			continue
		}
		oldOutcome, newOutcome := verdicts.describe(outcome)
		l.addIfChanged(Change{Kind: "verdict", ID: set.ID, Subject: set.Name + ", " + test(verdict), Old: oldOutcome, New: newOutcome})
	}
}

func (l *changeList) compareModels(models pair[vle.Model], tolerancePercent float64) {
	m := models.latest()
	parts := []string{vle.Names(m.Components), m.Name, m.ParameterSet, string(m.Objective), m.DatasetID}
	subject := strings.Join(lists.Filter(parts, func(part string) bool { return part != "" }), ", ")
	compare := func(kind string, describe func(*vle.Model) string) {
		before, after := models.describe(describe)
		l.addIfChanged(Change{Kind: kind, ID: m.ID, Subject: subject, Old: before, New: after})
	}

	compare("fit", func(*vle.Model) string { return "present" })
	if !models.onBothSides() {
		return
	}
	compare("recommended", func(m *vle.Model) string { return strconv.FormatBool(m.Recommended) })
	compare("class", func(m *vle.Model) string { return cmp.Or(string(m.Category), absent) })

	// A move is listed even if it is too small to show in the six digits of its two sides.
	if move := largestMove(models.before, models.after); move.percent > tolerancePercent {
		*l = append(*l, Change{
			Kind: "prediction", ID: m.ID, Subject: subject,
			Old: fmt.Sprintf("%.6g", move.before), New: fmt.Sprintf("%.6g", move.after), Detail: move.String(),
		})
	}
}
