package normalize

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/vle"
)

// checkBatch reports the fault of a batch as an error, if it has one. A missing molar mass is the last fault to be found.
func (b *builder) checkBatch(batch *batch) {
	if c := batch.compoundLackingMolarMass(); c != nil {
		batch.addFault(fmt.Sprintf("the catalog has no molar mass for %s, so mass fractions cannot be converted; "+
			`give it under "compounds" in pipeline.yaml`, c.Name))
	}
	if batch.fault != "" {
		batch.fault = b.reportFault(batch.first.Origin, batch.fault, len(batch.points))
	}
}

// compoundLackingMolarMass returns the first compound whose molar mass the batch needs and does not have, or nil.
func (batch *batch) compoundLackingMolarMass() *vle.Compound {
	if !slices.ContainsFunc(batch.points, func(p vle.Point) bool { return p.Stated.MassX || p.Stated.MassY }) {
		return nil
	}
	// A trace solute's molar mass cancels in y1/x1, unless one phase is by mass and the other by moles.
	mixesBases := func(p vle.Point) bool {
		return p.Stated.MassX != p.Stated.MassY && p.Stated.X[0].OK && p.Stated.Y[0].OK
	}
	needed := batch.compounds
	if batch.kind.Trace && !slices.ContainsFunc(batch.points, mixesBases) {
		needed = needed[1:]
	}
	for _, c := range needed {
		if c != nil && !c.MolarMassGMol.OK {
			return c
		}
	}
	return nil
}

// reportFault gives one error for a number of rows. It returns the first line of the fault, as the reason for each row;
// further lines are advice, which is given only once.
func (b *builder) reportFault(at vle.Origin, fault string, rows int) string {
	reason, _, _ := strings.Cut(fault, vle.NextLine)
	advice := fault[len(reason):]
	b.report(at, vle.Error, "%s (%s)%s", reason, vle.Count(rows, "row"), advice)
	return reason
}

// checkPoints marks as incomplete the rows that lack a value, and all rows of a batch with a fault.
func (b *builder) checkPoints(batch *batch, part part) {
	for i := range part.points {
		p := &part.points[i]
		if p.Status != vle.Accepted {
			continue
		}
		if batch.fault != "" {
			p.Mark(vle.Incomplete, batch.faultRule, "%s", batch.fault)
			continue
		}
		absentCell := p.Reason // see newPoints
		switch gap := part.kind.Lacks(p); {
		case gap.Reason == "":
			p.Reason = ""
		case absentCell != "":
			// The table itself says that there is no value, so that is no error.
			p.Mark(vle.Incomplete, vle.RuleMissing, "%s (%s)", gap.Reason, absentCell)
		default:
			p.Mark(vle.Incomplete, vle.RuleMissing, "%s", gap.Reason)
			if !gap.Ordinary {
				b.report(p.Origin, vle.Error, "%s", gap.Reason)
			}
		}
	}
}

// rejectOutsideModels rejects the points that no activity model can describe.
// If that leaves no accepted point, it reports the set and returns the reason of the first; otherwise it returns "".
func (b *builder) rejectOutsideModels(batch *batch, part part) string {
	firstReason := ""
	anyLeft := false
	for i := range part.points {
		p := &part.points[i]
		if p.Status != vle.Accepted {
			continue
		}
		reason := part.kind.Outside(p, batch.compounds, b.method)
		if reason == "" {
			anyLeft = true
			continue
		}
		p.Mark(vle.Rejected, vle.RuleRange, "%s", reason)
		if firstReason == "" {
			firstReason = reason
		}
	}
	if anyLeft || firstReason == "" {
		return ""
	}

	// A table of overall compositions does not claim to be of a liquid, so leaving it out needs no warning.
	first := &part.points[0]
	severity := vle.Warning
	if first.Stated.OverallX {
		severity = vle.Info
	}
	b.report(first.Origin, severity, "%s: this %s set is not fitted: %s", vle.Names(batch.components), part.kind.Name, firstReason)
	return firstReason
}
