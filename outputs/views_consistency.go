package outputs

import (
	"fmt"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

const (
	consistencyTitle = "Consistency"

	verdictsNote = "Each test's verdict, with its statistic or grade; n/a does not apply. The tests often disagree. " +
		"Wisniak's cannot see y. PR/KM never sees y, and cannot tell scatter from model misfit: do not discard data on it alone."
	qualityNote = "Quality runs from 0.01 to 1, after Kang et al. (2010), and is not NIST's figure: " +
		"F pure times the mean of the other four factors, of which an empty one counts 0.5."
)

var (
	outcomeWords = map[vle.Outcome]string{vle.Pass: "pass", vle.Fail: "FAIL", vle.NotApplicable: "n/a"}
	outcomeTones = map[vle.Outcome]tone{vle.Pass: good, vle.Fail: bad, vle.NotApplicable: faint}
)

// consistencyView has a row for each of the sets that was tested, with its quality and its verdicts.
func consistencyView(sets []*vle.Dataset, tests map[string]*setTests) *view {
	tested := testedSets(sets, tests)
	note := verdictsNote
	if slices.ContainsFunc(tested, hasQuality) {
		note = qualityNote + " " + note
	}
	return newView(consistencyTitle, note, tested,
		testedSetColumns(setNameWithoutCondition), qualityColumns(), verdictColumns(tested, tests))
}

func testedSets(sets []*vle.Dataset, tests map[string]*setTests) []*vle.Dataset {
	return lists.Filter(sets, func(set *vle.Dataset) bool { return tests[set.ID] != nil })
}

func hasQuality(set *vle.Dataset) bool { return set.Quality.Overall.OK }

// testedSetColumns says which set a row is about, and whether the fits use it.
func testedSetColumns(source func(*vle.Dataset) string) []column[*vle.Dataset] {
	type row = *vle.Dataset
	return []column[row]{
		textColumn("System", func(set row) string { return vle.Names(set.Components) }),
		textColumn("Condition", conditionName),
		textColumn("Source", source),
		integerColumn("Points", func(set row) int { return set.Count(vle.Accepted) }),
		cellColumn("Set", textType, setStatusCell),
	}
}

func setStatusCell(set *vle.Dataset) cell {
	switch {
	case set.NeedsReview():
		return cell{text: "needs review", tone: bad}
	case set.Excluded != "":
		return cell{text: datasetStatus(set), tone: bad}
	}
	return cell{text: datasetStatus(set)}
}

func qualityColumns() []column[*vle.Dataset] {
	type row = *vle.Dataset
	factor := func(name string, get func(row) vle.Opt) column[row] { return numberColumn(name, get).withDecimals(2) }
	return []column[row]{
		factor("Quality", func(set row) vle.Opt { return set.Quality.Overall }),
		factor("F area", func(set row) vle.Opt { return set.Quality.Herington }),
		factor("F fit", func(set row) vle.Opt { return set.Quality.VanNess }),
		factor("F point", func(set row) vle.Opt { return set.Quality.Point }),
		factor("F dilute", func(set row) vle.Opt { return set.Quality.InfiniteDilution }),
		factor("F pure", func(set row) vle.Opt { return set.Quality.Pure }),
	}
}

// verdictColumns has a column for each test that gives an outcome or a grade for any of the tested sets.
func verdictColumns(tested []*vle.Dataset, tests map[string]*setTests) []column[*vle.Dataset] {
	if len(tested) == 0 {
		return nil
	}
	var columns []column[*vle.Dataset]
	// Every set has its verdicts in the same order, so the first set names the tests for all.
	for i, first := range tests[tested[0].ID].verdicts {
		verdictOf := func(set *vle.Dataset) vle.Verdict { return tests[set.ID].verdicts[i] }
		saysSomething := func(set *vle.Dataset) bool {
			return verdictOf(set).Outcome != vle.NotApplicable || verdictOf(set).Grade != ""
		}
		if slices.ContainsFunc(tested, saysSomething) {
			get := func(set *vle.Dataset) cell { return verdictCell(verdictOf(set)) }
			columns = append(columns, cellColumn(string(first.Test), textType, get))
		}
	}
	return columns
}

// verdictCell has the outcome, with the test's own grade or else its statistic.
func verdictCell(v vle.Verdict) cell {
	words := outcomeWords[v.Outcome]
	if v.Grade != "" {
		words += " (" + v.Grade + ")"
	} else if v.Value.OK {
		words += fmt.Sprintf(" (%.3g)", v.Value.V)
	}
	return cell{text: words, tone: outcomeTones[v.Outcome]}
}

// testDetailsView has a row for each set and test, unless the test is not meant for that kind of set.
func testDetailsView(r *vle.Results) *view {
	type row = vle.Verdict
	sets := setsByID(r)
	verdicts := lists.Filter(r.Verdicts, func(v row) bool { return !v.OutOfScope })
	return newView("Test details", "The figures behind each verdict, or why a test could not run.", verdicts, []column[row]{
		textColumn("System", func(v row) string { return vle.Names(sets[v.DatasetID].Components) }),
		textColumn("Set", func(v row) string { return setName(sets[v.DatasetID]) }),
		textColumn("Test", func(v row) vle.Test { return v.Test }),
		cellColumn("Verdict", textType, verdictCell),
		numberColumn("Limit", func(v row) vle.Opt { return v.Threshold }).withDecimals(2),
		textColumn("Detail", func(v row) string { return v.Detail }),
	})
}
