package normalize

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/derive"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// recognize finds a batch's kind, and puts its components in the order that the kind needs.
func (b *builder) recognize(batch *batch) {
	batch.derive()
	kind, match := kinds.Recognize(kinds.Table{Compounds: batch.compounds, Points: batch.points}, b.method)
	batch.kind, b.Problems = kind, append(b.Problems, match.Problems...)
	if !slices.IsSorted(match.Order) {
		b.renumber(batch, match.Order)
	}
	for i := range batch.points {
		if s := &batch.points[i].Stated; kind.Phenomena != nil && s.Phenomenon == vle.Boiling {
			s.Phenomenon = kind.Phenomena[0]
		}
	}
	if kind.Trace || match.Order != nil {
		batch.derive()
	}
}

func (batch *batch) derive() {
	for i := range batch.points {
		derive.Values(&batch.points[i], batch.compounds, batch.kind != nil && batch.kind.Trace)
	}
}

func (b *builder) renumber(batch *batch, order []int) {
	batch.components, batch.compounds = reorder(batch.components, order), reorder(batch.compounds, order)
	for i := range batch.points {
		s := &batch.points[i].Stated
		copy(s.X[:], reorder(s.X[:], order))
		copy(s.Y[:], reorder(s.Y[:], order))
		if s.Alpha12.OK || s.K1.OK && order[0] != 0 {
			batch.fault = cmp.Or(batch.fault, "K1 and alpha12 need the solute first and the light solvent second: "+vle.Names(batch.components))
		}
		s.Alpha12 = vle.Measure{}
	}
	b.Problems = append(b.Problems, batch.first.Problem(vle.Info, "the components are renumbered as %s", vle.Names(batch.components)))
}

func reorder[T any](items []T, order []int) []T {
	out := make([]T, len(order))
	for i, from := range order {
		out[i] = items[from]
	}
	return out
}

// part is the points of a series that are of one kind.
type part struct {
	kind *kinds.Kind
	series
}

// divide gives to other kinds the rows that they take. One or two such rows among others are likelier to have lost a cell.
func divide(kind *kinds.Kind, whole series) []part {
	var parts []part
	for _, taker := range kind.Takers() {
		count := 0
		for i := range whole.points {
			if taker.Takes(&whole.points[i]) {
				count++
			}
		}
		if count == 0 || count < min(fewestInSeries, len(whole.points)) {
			continue
		}
		taken, rest := whole, whole
		taken.points, rest.points = nil, nil
		for _, p := range whole.points {
			if taker.Takes(&p) {
				taken.points = append(taken.points, p)
			} else {
				rest.points = append(rest.points, p)
			}
		}
		parts, whole = append(parts, part{taker, taken}), rest
	}
	if whole.points != nil {
		parts = append(parts, part{kind, whole})
	}
	return parts
}

// checkBatch reports why none of a batch's rows can be used, if that is so.
func (b *builder) checkBatch(batch *batch) {
	byMass := slices.ContainsFunc(batch.points, func(p vle.Point) bool { return p.Stated.MassX || p.Stated.MassY })
	// A trace solute's molar mass cancels, unless one phase is by mass and the other by moles.
	cancels := batch.kind.Trace && !slices.ContainsFunc(batch.points, func(p vle.Point) bool {
		return p.Stated.MassX != p.Stated.MassY && p.Stated.X[0].OK && p.Stated.Y[0].OK
	})
	for i, c := range batch.compounds {
		if byMass && c != nil && !c.MolarMassGMol.OK && (i > 0 || !cancels) {
			batch.fault = cmp.Or(batch.fault, fmt.Sprintf("the catalog has no molar mass for %s, so mass fractions cannot be converted; give it under \"compounds\" in pipeline.yaml", c.Name))
		}
	}
	if batch.fault != "" {
		batch.fault = b.reportFault(batch.first.Origin, batch.fault, len(batch.points))
	}
}

// reportFault gives the error of so many rows, and returns its first line, which is the reason for each.
func (b *builder) reportFault(at vle.Origin, fault string, rows int) string {
	reason, _, _ := strings.Cut(fault, vle.NextLine)
	b.Problems = append(b.Problems, at.Problem(vle.Error, "%s (%s)%s", reason, vle.Count(rows, "row"), fault[len(reason):]))
	return reason
}

// checkPoints marks the rows that lack a value, and all rows of a batch with a fault.
func (b *builder) checkPoints(batch *batch, s part) {
	for i := range s.points {
		p := &s.points[i]
		absent := p.Reason
		switch gap := s.kind.Lacks(p); {
		case p.Status != vle.Accepted:
		case batch.fault != "":
			p.Mark(vle.Incomplete, batch.faultRule, "%s", batch.fault)
		case gap.Reason == "":
			p.Reason = ""
		case absent != "":
			p.Mark(vle.Incomplete, vle.RuleMissing, "%s (%s)", gap.Reason, absent)
		default:
			p.Mark(vle.Incomplete, vle.RuleMissing, "%s", gap.Reason)
			if !gap.Ordinary {
				b.Problems = append(b.Problems, p.Problem(vle.Error, "%s", gap.Reason))
			}
		}
	}
}

// rejectOutside rejects the points that no activity model can describe. If none is left, it returns why.
func (b *builder) rejectOutside(batch *batch, s part) (reason string) {
	left := 0
	for i := range s.points {
		p := &s.points[i]
		if p.Status != vle.Accepted {
			continue
		}
		if why := s.kind.Outside(p, batch.compounds, b.method); why != "" {
			p.Mark(vle.Rejected, vle.RuleRange, "%s", why)
			reason = cmp.Or(reason, why)
		} else {
			left++
		}
	}
	if left > 0 || reason == "" {
		return ""
	}
	// A table of overall compositions does not claim to be of a liquid.
	severity := vle.Warning
	if s.points[0].Stated.OverallX {
		severity = vle.Info
	}
	b.Problems = append(b.Problems, s.points[0].Problem(severity, "%s: this %s set is not fitted: %s", vle.Names(batch.components), s.kind.Name, reason))
	return reason
}
