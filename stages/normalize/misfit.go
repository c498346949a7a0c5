package normalize

import (
	"congener/internal/kinds"
	"congener/internal/vle"
)

// refuseMisfits leaves out, with an error, the points that cannot be of their kind.
// It returns the reason if that leaves no accepted point, and otherwise "".
func (b *builder) refuseMisfits(batch *batch, kind *kinds.Kind, points []vle.Point) (reasonForAll string) {
	if kind.Misfit == nil || batch.fault != "" {
		return ""
	}
	// What remains after one misfit may have another.
	reason := ""
	for {
		var accepted []*vle.Point
		for i := range points {
			if points[i].Status == vle.Accepted {
				accepted = append(accepted, &points[i])
			}
		}
		if len(accepted) == 0 {
			return reason
		}
		misfit := kind.Misfit(accepted)
		if len(misfit.Points) == 0 {
			return ""
		}
		reason = misfit.Reason
		status, rule := vle.Rejected, vle.RuleRange
		if misfit.LacksCompound {
			status, rule = vle.Incomplete, vle.RuleCompound
		}
		first := misfit.Points[0].Origin
		for _, p := range misfit.Points {
			p.Mark(status, rule, "%s", reason)
			first.Row = min(first.Row, p.Row)
		}
		b.reportFault(first, vle.Names(batch.components)+": "+reason, len(misfit.Points))
	}
}
