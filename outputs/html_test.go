package outputs

import (
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func tableTitles(tables []pageTable) string {
	return strings.Join(lists.Map(tables, func(t pageTable) string { return t.Title }), ", ")
}

func TestThePartsOfThePage(t *testing.T) {
	r := troubledResults()
	r.Verdicts = testedResults().Verdicts
	r.Datasets = append(r.Datasets, diluteSet())
	r.Fits = append(r.Fits, changed(binaryFit(), func(f *vle.Fit) { f.Recommended, f.InSummary = false, false }), diluteFit())
	p := newPage(&Report{Results: r})
	expect.Equal(t, "facts", p.Facts, "3 data sets, 5 points: 3 kept, 1 rejected, 1 incomplete; 1 error and 3 warnings")
	expect.Equal(t, "overviews", len(p.Overviews), 1)
	expect.Equal(t, "above the systems", tableTitles(p.Top), "Recommended")
	expect.Equal(t, "below the systems", tableTitles(p.Bottom), "Summary, Classification, Problems, Flags, Sources")

	binary, dilute := p.Systems[0], p.Systems[1]
	expect.Equal(t, "facts of a system", binary.Facts, "binary; 2 sets, 4 points: 2 kept, 1 rejected, 1 incomplete")
	foldedTables := func(s pageSystem) []string {
		return lists.Map(s.Folded, func(p pagePart) string { return tableTitles(p.Tables) })
	}
	expect.Equal(t, "shown", tableTitles(binary.Shown.Tables), "Parameters")
	contains(t, binary.Shown.Tables[0].Note, "On a bound:")
	expect.Equal(t, "folded in a binary", foldedTables(binary), []string{"Rejected points", "Consistency", "Other fits"})
	expect.Equal(t, "folded in a dilute system", foldedTables(dilute), []string{"Comparison of sets"})
	expect.Equal(t, "figures", []int{len(binary.Shown.Figures), len(binary.Folded[1].Figures), len(binary.Folded[2].Figures)}, []int{3, 2, 2})
	expect.Equal(t, "a figure", binary.Folded[1].Figures[0], pageFigure{Path: "figures/ethanol-water-000000000a-txy.svg", Caption: "100 kPa, Abel 2001"})
}

func TestQuestionsLinkToTheirSystems(t *testing.T) {
	r := troubledResults()
	r.Datasets = append(r.Datasets, diluteSet())
	ofSolute := vle.Question{Components: diluteSet().Components}
	r.Questions = append(r.Questions, ofSolute, vle.Question{Components: []vle.Component{co2}}, ofSolute, ofSolute, ofSolute)
	p := newPage(&Report{Results: r})
	binary, dilute := p.Systems[0].ID, p.Systems[1].ID
	expect.Equal(t, "the first", p.Questions[0], pageQuestion{
		SystemID: binary, System: "water + ethanol", Set: "323.15 K, Baker", Finding: "against Abel 2001",
		Answer: "Keep it", Under: "decisions", Line: "- keep",
	})
	links := lists.Map(p.Questions, func(q pageQuestion) string { return q.SystemID })
	expect.Equal(t, "links", links, []string{binary, binary, dilute, "", dilute, dilute})
	expect.Equal(t, "folded questions", len(p.MoreQuestions), 1)
	contains(t, written(t, r, "html", "report.html"), `<ol start="7">`, "congener 1.2.3")
}

func TestSystemsStartOpenOnlyIfTheyAreFew(t *testing.T) {
	r := binaryResults()
	r.Datasets = append(r.Datasets, diluteSet(), highPressureSet())
	expect.Equal(t, "of three", newPage(&Report{Results: r}).Systems[0].Open, true)
	r.Datasets = append(r.Datasets, changed(diluteSet(), func(d *vle.Dataset) { d.Components[0] = methanol }))
	expect.Equal(t, "of four", newPage(&Report{Results: r}).Systems[0].Open, false)
}

func TestATableOnThePage(t *testing.T) {
	short, long := strings.Repeat("x", 45), strings.Repeat("x", 46)
	columns := []column[int]{
		integerColumn("N", func(n int) int { return n }),
		cellColumn("Short", textType, func(int) cell { return cell{text: short, tone: bad, hint: "why"} }),
		cellColumn("Long", textType, func(int) cell { return cell{text: long} }),
	}
	table := newPageTable(newView("", "", slices.Repeat([]int{7}, 502), columns))
	expect.Equal(t, "header", table.Header, []pageCell{{Text: "N", Numeric: true}, {Text: "Short"}, {Text: "Long"}})
	expect.Equal(t, "row", table.Rows[0], []pageCell{{Text: "7", Class: "n"}, {Text: short, Class: "bad", Hint: "why"}, {Text: long, Class: "long"}})
	expect.Equal(t, "rows shown and left out", []int{len(table.Rows), table.More}, []int{500, 2})
}

func TestThePageKeepsTextInert(t *testing.T) {
	r := &vle.Results{Problems: []vle.Problem{{Message: "<img src=x>\x1b"}}}
	contains(t, written(t, r, "html", "report.html"), "<td>&lt;img src=x&gt; </td>")
}
