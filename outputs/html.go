package outputs

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"
	"unicode"

	"golang.org/x/text/runes"
	"golang.org/x/text/transform"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

//go:embed report.html.tmpl
var pageTemplate string

const (
	// mostPageRows limits each table, to keep the page quick for a whole literature. The workbook has the other rows.
	mostPageRows = 500
	// mostOpenSystems is the most systems that start unfolded. With more, all start folded, and load no figures.
	mostOpenSystems = 3
	// mostOpenQuestions keeps a long list of questions from pushing the results far down the page.
	mostOpenQuestions = 6
	// longestUnwrappedBytes is the length beyond which a cell's text may wrap, so that prose does not widen its table.
	longestUnwrappedBytes = 45
)

// page is all that report.html.tmpl shows.
type page struct {
	Version, Facts string
	Overviews      []pageFigure
	// Questions are the gravest ones, which start unfolded. MoreQuestions are the rest.
	Questions, MoreQuestions []pageQuestion
	QuestionsNote            string
	// Top stands above the systems, and Bottom below them.
	Top, Bottom []pageTable
	Systems     []pageSystem
}

// pageQuestion is a vle.Question. SystemID is the anchor of its system, if the page has that.
type pageQuestion struct{ SystemID, System, Set, Finding, Answer, Under, Line string }

// pageSystem is one section.
type pageSystem struct {
	ID, Name, Facts string
	Open            bool
	// Shown opens with the system, and each of Folded on request.
	Shown  pagePart
	Folded []pagePart
}

// pagePart is figures and tables that fold away together.
type pagePart struct {
	Title   string
	Figures []pageFigure
	Tables  []pageTable
}

type pageFigure struct{ Path, Caption string }

type pageTable struct {
	Title, Note string
	Header      []pageCell
	Rows        [][]pageCell
	// More counts the rows that are left out.
	More int
}

// pageCell has Numeric in a header, and a CSS Class and a Hint in a row.
type pageCell struct {
	Text, Class, Hint string
	Numeric           bool
}

func pageFiles(report *Report) []File {
	return []File{{Name: "report.html", Write: func(w io.Writer) error { return writePage(w, report) }}}
}

func writePage(w io.Writer, report *Report) error {
	functions := template.FuncMap{"next": func(n int) int { return n + 1 }}
	t, err := template.New("page").Funcs(functions).Parse(pageTemplate)
	if err != nil {
		return err
	}
	// Names from users' files reach many places of the page, so what HTML forbids is taken out of it as a whole.
	clean := transform.NewWriter(w, runes.Map(allowedInPage))
	buffer := bufio.NewWriter(clean)
	return errors.Join(t.Execute(buffer, newPage(report)), buffer.Flush(), clean.Close())
}

// allowedInPage returns a space for a control character other than a line end or a tab, and any other character itself.
func allowedInPage(r rune) rune {
	if unicode.IsControl(r) && r != '\n' && r != '\t' {
		return ' '
	}
	return r
}

func newPage(report *Report) *page {
	r := report.Results
	sections := sectionsOf(r)
	questions := pageQuestions(r, sections)
	openQuestions := min(len(questions), mostOpenQuestions)
	p := &page{
		Version:       report.Version,
		Facts:         fmt.Sprintf("%s, %s; %s", vle.Count(len(r.Datasets), "data set"), pointCounts(r), problemCounts(r)),
		Overviews:     pageFigures(overviews(r), upFront),
		Questions:     questions[:openQuestions],
		MoreQuestions: questions[openQuestions:],
		QuestionsNote: questionsNote,
		Top:           pageTables(recommendedView(r)),
		Bottom: pageTables(
			summaryView(r),
			classificationView(summaryFits(r)),
			equationsOfStateView(r, systemLevel),
			pairsView(r),
			problemsView(r.Problems),
			flagsView(r.Fits),
			sourcesView(r),
			settingsView(report)),
	}
	tests, sets := testsBySet(r), setsByID(r)
	for _, s := range sections {
		system := s.onPage(r, tests, sets)
		system.Open = len(sections) <= mostOpenSystems
		p.Systems = append(p.Systems, system)
	}
	return p
}

func pageQuestions(r *vle.Results, sections []*section) []pageQuestion {
	shorten := shortCitations(r)
	return lists.Map(r.Questions, func(q vle.Question) pageQuestion {
		shown := pageQuestion{
			System:  vle.Names(q.Components),
			Finding: Printable(shorten.Replace(q.Finding)),
			Answer:  q.Answer,
			Under:   q.Under,
			Line:    q.Line,
		}
		if q.Set != nil {
			shown.Set = Printable(setName(q.Set))
		}
		if i := slices.IndexFunc(sections, func(s *section) bool { return s.isSubjectOf(&q) }); i >= 0 {
			shown.SystemID = sections[i].id
		}
		return shown
	})
}

// isSubjectOf reports whether a question is about one of the section's sets, or about its whole system.
func (s *section) isSubjectOf(q *vle.Question) bool {
	if q.Set != nil {
		return slices.Contains(s.sets, q.Set)
	}
	return slices.Equal(s.order(), q.Components)
}

// onPage lays out the section. r, tests and sets are those of the whole run.
func (s *section) onPage(r *vle.Results, tests map[string]*setTests, sets map[string]*vle.Dataset) pageSystem {
	own := &vle.Results{Datasets: s.sets, Fits: s.fits}
	figures := s.figures(tests)
	inSummary, others := s.summaryAndOtherFits()

	// A reader comes for the recommended parameters, so these open with the system.
	parameters := parametersView(inSummary, sets)
	parameters.note += flagsNote(inSummary...)
	shown := pagePart{
		Figures: pageFigures(figures, upFront),
		Tables:  pageTables(parameters, jointView(r, s.fits), equationsOfStateView(own, setLevel)),
	}

	// The evidence behind them is folded away.
	otherFits := parametersView(others, sets)
	otherFits.title = "Other fits"
	fitTables := pageTables(otherFits)
	if kinds.Of(s.kind).Trace {
		fitTables = append(fitTables, pageTables(comparisonView(s.fits))...)
	}
	testTables := pageTables(consistencyView(s.sets, tests))
	folded := []pagePart{
		{Title: "Points that were rejected or are in doubt", Tables: pageTables(rejectedView(own), reviewView(own))},
		{Title: "Each set's own figures and tests", Figures: pageFigures(figures, withSets), Tables: testTables},
		{Title: "Residuals and other fits", Figures: pageFigures(figures, withResiduals), Tables: fitTables},
	}
	return pageSystem{
		ID:     s.id,
		Name:   s.name,
		Facts:  fmt.Sprintf("%s; %s, %s", s.kind, vle.Count(len(s.sets), "set"), pointCounts(own)),
		Shown:  shown,
		Folded: lists.Filter(folded, func(p pagePart) bool { return len(p.Figures) > 0 || len(p.Tables) > 0 }),
	}
}

// pageFigures returns those of the figures that have the given placement.
func pageFigures(figures []figure, at placement) []pageFigure {
	var shown []pageFigure
	for _, f := range figures {
		if f.placement == at {
			shown = append(shown, pageFigure{Path: f.path("svg"), Caption: f.caption})
		}
	}
	return shown
}

// pageTables returns a table for each view that has rows.
func pageTables(views ...*view) []pageTable {
	return lists.Map(lists.Filter(views, (*view).hasRows), newPageTable)
}

func newPageTable(v *view) pageTable {
	rows := min(v.rows, mostPageRows)
	t := pageTable{Title: v.title, Note: v.note, Rows: make([][]pageCell, rows), More: v.rows - rows}
	for c := range v.headings {
		h := &v.headings[c]
		t.Header = append(t.Header, pageCell{Text: h.name, Numeric: h.dataType != textType})
		for row := range t.Rows {
			t.Rows[row] = append(t.Rows[row], newPageCell(h, v.at(row, c)))
		}
	}
	return t
}

// toneClasses has the CSS class of each tone.
var toneClasses = [...]string{neutral: "", good: "good", bad: "bad", faint: "faint"}

func newPageCell(h *heading, c cell) pageCell {
	shown := pageCell{Text: Printable(h.show(c)), Hint: c.hint}
	switch {
	case h.dataType != textType:
		shown.Class = "n" // aligned to the right
	case len(shown.Text) > longestUnwrappedBytes:
		shown.Class = "long"
	default:
		shown.Class = toneClasses[c.tone]
	}
	return shown
}
