package changes

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/vle"
)

// Stored is what is compared of a results folder.
type Stored struct {
	Sets   []Set
	Models []vle.Model
}

// Change is one difference. Old or New is absent where a thing exists on one side only.
type Change struct {
	// Kind is dataset, point, verdict, fit, recommended, class or prediction.
	Kind    string `json:"kind"`
	ID      string `json:"id"`
	Subject string `json:"subject"`
	Old     string `json:"old"`
	New     string `json:"new"`
	Detail  string `json:"detail,omitzero"`
}

const absent = "absent"

type list []Change

// note adds a change, if it is one.
func (l *list) note(kind, id, subject, before, after, detail string) {
	if before != after {
		*l = append(*l, Change{kind, id, subject, before, after, detail})
	}
}

// match calls visit for the items of two lists, paired by the first key that they share. One without a partner is paired with nil.
func match[T any](before, after []T, visit func(a, b *T), keys ...func(*T) string) {
	partners, taken := make([]*T, len(after)), make([]bool, len(before))
	for _, key := range keys {
		waiting := map[string][]int{}
		for i := range before {
			if k := key(&before[i]); !taken[i] {
				waiting[k] = append(waiting[k], i)
			}
		}
		for i := range after {
			if k := key(&after[i]); partners[i] == nil && len(waiting[k]) > 0 {
				partners[i], taken[waiting[k][0]], waiting[k] = &before[waiting[k][0]], true, waiting[k][1:]
			}
		}
	}
	for i := range after {
		visit(partners[i], &after[i])
	}
	for i := range before {
		if !taken[i] {
			visit(&before[i], nil)
		}
	}
}

func state[T any](item *T, describe func(*T) string) string {
	if item == nil {
		return absent
	}
	return describe(item)
}

// Between lists the changes. A prediction has moved if it differs by more than the tolerance anywhere in the range of the data.
func Between(before, after *Stored, tolerancePercent float64) []Change {
	found := list{}
	match(before.Sets, after.Sets, found.compareSets, func(s *Set) string { return s.ID })
	match(before.Models, after.Models, func(a, b *vle.Model) { found.compareModels(a, b, tolerancePercent) }, func(m *vle.Model) string { return m.ID })
	return found
}

func (l *list) compareSets(a, b *Set) {
	set := cmp.Or(b, a)
	use := func(s *Set) string {
		if s.Excluded != "" {
			return "excluded"
		}
		return "used"
	}
	l.note("dataset", set.ID, set.Name, state(a, use), state(b, use), set.Excluded)
	if a == nil || b == nil {
		return
	}
	status, values := func(p *Point) string { return string(p.Status) }, func(p *Point) string { return p.Values }
	match(a.Points, b.Points, func(p, q *Point) {
		point := cmp.Or(q, p)
		l.note("point", set.ID, set.Name+", "+point.place(), state(p, status), state(q, status), cmp.Or(point.Reason, point.Values))
	}, func(p *Point) string { return values(p) + status(p) }, values, (*Point).place)
	outcome := func(v *Verdict) string { return strings.TrimSpace(string(v.Outcome) + " " + v.Grade) }
	match(a.Verdicts, b.Verdicts, func(v, w *Verdict) {
		// A test that only one run had, and that does not apply, says nothing of the set.
		if (v == nil || w == nil) && cmp.Or(w, v).Outcome == vle.NotApplicable {
			return
		}
		l.note("verdict", set.ID, set.Name+", "+string(cmp.Or(w, v).Test), state(v, outcome), state(w, outcome), "")
	}, func(v *Verdict) string { return string(v.Test) })
}

func (l *list) compareModels(a, b *vle.Model, tolerancePercent float64) {
	m := cmp.Or(b, a)
	subject := strings.Join(slices.DeleteFunc([]string{vle.Names(m.Components), m.Name, m.ParameterSet, string(m.Objective), m.DatasetID}, func(s string) bool { return s == "" }), ", ")
	present := func(*vle.Model) string { return "present" }
	l.note("fit", m.ID, subject, state(a, present), state(b, present), "")
	if a == nil || b == nil {
		return
	}
	l.note("recommended", m.ID, subject, fmt.Sprint(a.Recommended), fmt.Sprint(b.Recommended), "")
	l.note("class", m.ID, subject, cmp.Or(string(a.Category), absent), cmp.Or(string(b.Category), absent), "")
	if move := largestMove(a, b); move.percent > tolerancePercent {
		detail := fmt.Sprintf("%s moved by %.3g%% at %s", move.variable, move.percent, move.where)
		if math.IsInf(move.percent, 0) {
			detail = fmt.Sprintf("only one of the two gives %s at %s", move.variable, move.where)
		}
		*l = append(*l, Change{"prediction", m.ID, subject, fmt.Sprintf("%.6g", move.before), fmt.Sprintf("%.6g", move.after), detail})
	}
}
