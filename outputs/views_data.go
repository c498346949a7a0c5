package outputs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/vle"
)

var (
	statusTones   = map[vle.PointStatus]tone{vle.Rejected: bad, vle.Incomplete: faint}
	outcomeTones  = map[vle.Outcome]tone{vle.Pass: good, vle.Fail: bad, vle.NotApplicable: faint}
	severityTones = map[vle.Severity]tone{vle.Error: bad, vle.Info: faint}
)

var placeLabels = []label{{"file", "File"}, {"sheet", "Sheet"}, {"row", "Row"}}

func pointsView(title, note string, points []vle.Sample, cite *strings.Replacer, full bool) *view {
	type row = vle.Sample
	declared := pointColumns()
	columns := slices.Concat(
		[]column[row]{words("System", func(s row) string { return mixtureName(s.Set.Components) }), words("Source", func(s row) string { return s.Set.Cite() })},
		[]column[row]{columnsOf(declared, label{"T_K", "T/K"})[0].as(2)},
		columnsOf(declared, label{"P_kPa", "P/kPa"}, label{"x1", "x1"}, label{"x2", "x2"}, label{"y1", "y1"}, label{"y2", "y2"}, label{"K1", "K1"}, label{"alpha12", "α12"},
			label{"x1_second_liquid", "x1″"}, label{"hE_J_mol", "hE/(J/mol)"}, label{"gamma_inf", "γ∞"}))
	if full {
		columns = slices.Concat(columns, columnsOf(declared, label{"U_K1", "U(K1)"}, label{"U_alpha12", "U(α12)"}, label{"alpha13", "α13"}, label{"gamma1", "γ1"},
			label{"U_gamma1", "U(γ1)"}, label{"H1_kPa", "H1/kPa"}, label{"U_H1_kPa", "U(H1)/kPa"}), []column[row]{columnsOf(declared, label{"status", "Status"})[0].toned(func(s row) tone { return statusTones[s.Status] })})
	}
	return newView(title, note, points, columns, columnsOf(declared, label{"rule", "Rule"}),
		[]column[row]{words("Reason", func(s row) string { return cite.Replace(s.Reason) })}, columnsOf(declared, placeLabels...))
}

func rejectedView(r *vle.Results) *view {
	rejected := where(allPoints(r), func(s vle.Sample) bool { return s.Status == vle.Rejected })
	return pointsView("Rejected points", "A curator's decision in the configuration can overrule any of these but range and duplicate.", rejected, shortCitations(r), false)
}

func reviewView(r *vle.Results) *view {
	doubted := where(allPoints(r), func(s vle.Sample) bool { return s.NeedsReview })
	return pointsView("Points to review", "The rules are unsure of these. A curator's decision, to keep or to reject, settles each.", doubted, shortCitations(r), false)
}

func allPointsView(r *vle.Results) *view {
	return pointsView("All points", "Every row that was read. Fractions are by moles; U is the expanded uncertainty (k = 2).", allPoints(r), shortCitations(r), true)
}

func pairsView(r *vle.Results) *view {
	type row = vle.Comparison
	// Pairs grow with the square of the sources.
	const mostPairs = 10000
	note, all := "Points of two sources at the same composition.", 0
	var pairs []row
	cite := shortCitations(r)
	for comparisons := range r.AllComparisons {
		all, pairs = all+len(comparisons), append(pairs, comparisons...)
		if all > mostPairs {
			pairs = slices.DeleteFunc(pairs, func(c row) bool { return c.Agree })
		}
	}
	if all > len(pairs) {
		note += fmt.Sprintf(" The %d pairs that agree are in the pairs table only.", all-len(pairs))
	}
	return newView("Pair comparisons", note, pairs, []column[row]{
		words("System", func(c row) string { return vle.Names(c.Components) }),
		amount("x2 (x1 if not dilute)", func(c row) vle.Opt { return vle.Some(c.X) }).as(3),
		amount("K1, source A", func(c row) vle.Opt { return c.A.K1 }), amount("K1, source B", func(c row) vle.Opt { return c.B.K1 }),
		amount("Difference in K1/%", func(c row) vle.Opt { return c.K1Percent }).as(1),
		amount("α12, source A", func(c row) vle.Opt { return c.A.Alpha12 }), amount("α12, source B", func(c row) vle.Opt { return c.B.Alpha12 }),
		amount("Difference in α12/%", func(c row) vle.Opt { return c.Alpha12Percent }).as(1),
		words("Outcome", pairOutcome).toned(func(c row) tone { return cmp.Or(toneIf(c.Agree, good), bad) }),
		words("Source A", func(c row) string { return cite.Replace(c.A.Source) }), words("Source B", func(c row) string { return cite.Replace(c.B.Source) }),
	})
}

func pairOutcome(c vle.Comparison) string {
	switch {
	case c.Agree:
		return "pass"
	case c.NeedsReview:
		return "rejected " + strings.ToUpper(c.Rejected) + ", needs review"
	}
	return "rejected " + strings.ToUpper(c.Rejected)
}

const prkmCaution = "PR/KM never sees y, and cannot tell scatter from model misfit: do not discard data on it alone."

func verdictText(v vle.Verdict) string {
	text := map[vle.Outcome]string{vle.Pass: "pass", vle.Fail: "FAIL", vle.NotApplicable: "n/a"}[v.Outcome]
	switch {
	case v.Grade != "":
		return text + " (" + v.Grade + ")"
	case v.Value.OK:
		return fmt.Sprintf("%s (%.3g)", text, v.Value.V)
	}
	return text
}

func setStanding(d *vle.Dataset) string {
	if d.NeedsReview() {
		return "needs review"
	}
	return datasetStatus(d)
}

const (
	verdictsNote = "Each test's verdict, with its statistic or grade; n/a does not apply. The tests often disagree. Wisniak's cannot see y. " + prkmCaution
	qualityNote  = "Quality runs from 0.01 to 1, after Kang et al. (2010), and is not NIST's figure: F pure times the mean of the other four factors, of which an empty one counts 0.5."
)

var qualityColumns = []struct {
	name string
	of   func(*vle.Quality) vle.Opt
}{
	{"Quality", func(q *vle.Quality) vle.Opt { return q.Overall }},
	{"F area", func(q *vle.Quality) vle.Opt { return q.Herington }},
	{"F fit", func(q *vle.Quality) vle.Opt { return q.VanNess }},
	{"F point", func(q *vle.Quality) vle.Opt { return q.Point }},
	{"F dilute", func(q *vle.Quality) vle.Opt { return q.InfiniteDilution }},
	{"F pure", func(q *vle.Quality) vle.Opt { return q.Pure }},
}

func hasQuality(d *vle.Dataset) bool { return d.Quality.Overall.OK }

// consistencyView has a row for each set: its quality, and a column for each test that applies to any.
func consistencyView(sets []*vle.Dataset, tests map[string]*setTests) *view {
	type row = *vle.Dataset
	sets = where(sets, func(d row) bool { return tests[d.ID] != nil })
	columns := []column[row]{
		words("System", func(d row) string { return vle.Names(d.Components) }), words("Condition", condition),
		words("Source", func(d row) string { return strings.TrimPrefix(setName(d), condition(d)+", ") }),
		integer("Points", "", func(d row) int { return d.Count(vle.Accepted) }), words("Set", setStanding).toned(func(d row) tone { return toneIf(d.Excluded+d.Doubt != "", bad) }),
	}
	for _, c := range qualityColumns {
		columns = append(columns, amount(c.name, func(d row) vle.Opt { return c.of(&d.Quality) }).as(2))
	}
	for i := 0; len(sets) > 0 && i < len(tests[sets[0].ID].verdicts); i++ {
		verdict := func(d row) vle.Verdict { return tests[d.ID].verdicts[i] }
		if slices.ContainsFunc(sets, func(d row) bool { return verdict(d).Outcome != vle.NotApplicable || verdict(d).Grade != "" }) {
			c := words(string(verdict(sets[0]).Test), func(d row) string { return verdictText(verdict(d)) })
			columns = append(columns, c.toned(func(d row) tone { return outcomeTones[verdict(d).Outcome] }))
		}
	}
	note := verdictsNote
	if slices.ContainsFunc(sets, hasQuality) {
		note = qualityNote + " " + note
	}
	return newView("Consistency", note, sets, columns)
}

func testDetailsView(r *vle.Results) *view {
	type row = vle.Verdict
	sets := setsByID(r)
	// That a binary test does not apply to another kind of set needs no row.
	verdicts := where(r.Verdicts, func(v row) bool { return !v.OutOfScope })
	return newView("Test details", "The figures behind each verdict, or why a test could not run.", verdicts, []column[row]{
		words("System", func(v row) string { return vle.Names(sets[v.DatasetID].Components) }), words("Set", func(v row) string { return setName(sets[v.DatasetID]) }),
		words("Test", func(v row) vle.Test { return v.Test }), words("Verdict", verdictText).toned(func(v row) tone { return outcomeTones[v.Outcome] }),
		amount("Limit", func(v row) vle.Opt { return v.Threshold }).as(2), words("Detail", func(v row) string { return v.Detail }),
	})
}

func problemsView(problems []vle.Problem) *view {
	declared := problemColumns()
	return newView("Problems", "An error is input that could not be used; a warning, something that was used but deserves a look.", problems,
		[]column[vle.Problem]{columnsOf(declared, label{"severity", "Severity"})[0].toned(func(p vle.Problem) tone { return severityTones[p.Severity] })}, columnsOf(declared, label{"message", "Message"}),
		columnsOf(declared, placeLabels...), columnsOf(declared, label{"column", "Column"}))
}

func settingsView(report *Report) *view {
	type row = [2]string
	return newView("Settings", "The settings in force in congener "+report.Version+".", report.Settings,
		[]column[row]{words("Key", func(s row) string { return s[0] }), words("Value", func(s row) string { return s[1] })})
}
