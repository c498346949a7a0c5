package outputs

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// mostPairsShown is the count of comparisons beyond which a view lists only those that disagree.
// Comparisons grow with the square of the number of sources.
const mostPairsShown = 10000

var statusTones = map[vle.PointStatus]tone{vle.Rejected: bad, vle.Incomplete: faint}

func rejectedView(r *vle.Results) *view {
	rejected := lists.Filter(allPoints(r), func(s vle.Sample) bool { return s.Status == vle.Rejected })
	return newView("Rejected points", "A curator's decision in the configuration can overrule any of these but range and duplicate.",
		rejected, pointValueColumns(), pointReasonColumns(r))
}

func reviewView(r *vle.Results) *view {
	doubted := lists.Filter(allPoints(r), func(s vle.Sample) bool { return s.NeedsReview })
	return newView("Points to review", "The rules are unsure of these. A curator's decision, to keep or to reject, settles each.",
		doubted, pointValueColumns(), pointReasonColumns(r))
}

func allPointsView(r *vle.Results) *view {
	type row = vle.Sample
	details := []column[row]{
		numberColumn("U(K1)", func(s row) vle.Opt { return s.K1.Expanded() }),
		numberColumn("U(α12)", func(s row) vle.Opt { return s.Alpha12.Expanded() }),
		numberColumn("α13", func(s row) vle.Opt { return s.Alpha13.Opt }),
		numberColumn("γ1", func(s row) vle.Opt { return s.Gamma1.Opt }),
		numberColumn("U(γ1)", func(s row) vle.Opt { return s.Gamma1.Expanded() }),
		numberColumn("H1/kPa", func(s row) vle.Opt { return s.H1kPa.Opt }),
		numberColumn("U(H1)/kPa", func(s row) vle.Opt { return s.H1kPa.Expanded() }),
		textColumn("Status", func(s row) vle.PointStatus { return s.Status }).withTone(func(s row) tone { return statusTones[s.Status] }),
	}
	return newView("All points", "Every row that was read. Fractions are by moles; U is the expanded uncertainty (k = 2).",
		allPoints(r), pointValueColumns(), details, pointReasonColumns(r))
}

// pointValueColumns says whose a point is, and what was measured.
func pointValueColumns() []column[vle.Sample] {
	type row = vle.Sample
	return []column[row]{
		textColumn("System", func(s row) string { return mixtureName(s.Set.Components) }),
		textColumn("Source", func(s row) string { return s.Set.Cite() }),
		numberColumn("T/K", func(s row) vle.Opt { return s.TK.Opt }).withDecimals(2),
		numberColumn("P/kPa", func(s row) vle.Opt { return s.PkPa.Opt }),
		numberColumn("x1", func(s row) vle.Opt { return s.X[0].Opt }),
		numberColumn("x2", func(s row) vle.Opt { return s.X[1].Opt }),
		numberColumn("y1", func(s row) vle.Opt { return s.Y[0].Opt }),
		numberColumn("y2", func(s row) vle.Opt { return s.Y[1].Opt }),
		numberColumn("K1", func(s row) vle.Opt { return s.K1.Opt }),
		numberColumn("α12", func(s row) vle.Opt { return s.Alpha12.Opt }),
		numberColumn("x1″", func(s row) vle.Opt { return s.SecondX[0].Opt }),
		numberColumn("hE/(J/mol)", func(s row) vle.Opt { return s.HEJMol.Opt }),
		numberColumn("γ∞", func(s row) vle.Opt { return s.GammaInf.Opt }),
	}
}

// pointReasonColumns says why a point has its status, and where to find it in the input.
func pointReasonColumns(r *vle.Results) []column[vle.Sample] {
	type row = vle.Sample
	shorten := shortCitations(r)
	return slices.Concat(
		[]column[row]{
			textColumn("Rule", func(s row) vle.Rule { return s.Rule }),
			textColumn("Reason", func(s row) string { return shorten.Replace(s.Reason) }),
		},
		placeColumns(func(s row) vle.Origin { return s.Origin }))
}

// placeColumns is originColumns for a view.
func placeColumns[R any](get func(R) vle.Origin) []column[R] {
	return []column[R]{
		textColumn("File", func(r R) string { return get(r).File }),
		textColumn("Sheet", func(r R) string { return get(r).Sheet }),
		position("Row", "", func(r R) int { return get(r).Row }),
	}
}

// pairsView lists the comparisons of the point-to-point rule.
func pairsView(r *vle.Results) *view {
	type row = vle.Comparison

	// Those that agree are dropped as the pieces come in, so that a large run never holds them all in memory.
	var shown []row
	total := 0
	for comparisons := range r.AllComparisons {
		total += len(comparisons)
		shown = append(shown, comparisons...)
		if total > mostPairsShown {
			shown = slices.DeleteFunc(shown, func(c row) bool { return c.Agree })
		}
	}
	note := "Points of two sources at the same composition."
	if total > len(shown) {
		note += fmt.Sprintf(" The %d pairs that agree are in the pairs table only.", total-len(shown))
	}

	shorten := shortCitations(r)
	return newView("Pair comparisons", note, shown, []column[row]{
		textColumn("System", func(c row) string { return vle.Names(c.Components) }),
		floatColumn("x2 (x1 if not dilute)", func(c row) float64 { return c.X }).withDecimals(3),
		numberColumn("K1, source A", func(c row) vle.Opt { return c.A.K1 }),
		numberColumn("K1, source B", func(c row) vle.Opt { return c.B.K1 }),
		numberColumn("Difference in K1/%", func(c row) vle.Opt { return c.K1Percent }).withDecimals(1),
		numberColumn("α12, source A", func(c row) vle.Opt { return c.A.Alpha12 }),
		numberColumn("α12, source B", func(c row) vle.Opt { return c.B.Alpha12 }),
		numberColumn("Difference in α12/%", func(c row) vle.Opt { return c.Alpha12Percent }).withDecimals(1),
		cellColumn("Outcome", textType, pairOutcome),
		textColumn("Source A", func(c row) string { return shorten.Replace(c.A.Source) }),
		textColumn("Source B", func(c row) string { return shorten.Replace(c.B.Source) }),
	})
}

func pairOutcome(c vle.Comparison) cell {
	if c.Agree {
		return cell{text: "pass", tone: good}
	}
	outcome := "rejected " + strings.ToUpper(c.Rejected)
	if c.NeedsReview {
		outcome += ", needs review"
	}
	return cell{text: outcome, tone: bad}
}
