package outputs

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"slices"

	"congener/internal/kinds"
	"congener/internal/vle"
)

//go:embed report.html.tmpl
var pageTemplate string

const (
	// mostPageRows and mostOpen keep the page quick for a whole literature.
	mostPageRows = 500
	mostOpen     = 3
	longCell     = 45
	// mostQuestions are shown unfolded.
	mostQuestions = 6
)

var toneClasses = [...]string{good: "good", bad: "bad", faint: "faint"}

type pageCell struct {
	Text, Class, Hint string
	Numeric           bool
}

type pageTable struct {
	Title, Note string
	Header      []pageCell
	Rows        [][]pageCell
	More        int
}

type pageFigure struct{ Path, Caption string }

// pagePart is figures with the tables under them.
type pagePart struct {
	Title   string
	Figures []pageFigure
	Tables  []pageTable
}

type pageSystem struct {
	ID, Name, Facts string
	Open            bool
	// Shown opens with the system, and each of Folded on request.
	Shown  pagePart
	Folded []pagePart
}

// pageQuestion links to its system.
type pageQuestion struct{ SystemID, System, Set, Finding, Answer, Under, Line string }

type page struct {
	Version, Facts string
	Overviews      []pageFigure
	// Questions are the gravest, and MoreQuestions the others.
	Questions, MoreQuestions []pageQuestion
	QuestionsNote            string
	Top, Bottom              []pageTable
	Systems                  []pageSystem
}

func pageFiles(report *Report) []File {
	return []File{{Name: "report.html", Write: func(w io.Writer) error {
		t, err := template.New("page").Funcs(template.FuncMap{"next": func(n int) int { return n + 1 }}).Parse(pageTemplate)
		if err != nil {
			return err
		}
		buffer := bufio.NewWriter(w)
		return errors.Join(t.Execute(buffer, newPage(report)), buffer.Flush())
	}}}
}

func newPage(report *Report) *page {
	r := report.Results
	systems, tests, sets := sectionsOf(r), testsBySet(r), setsByID(r)
	p := &page{
		Version: report.Version, Facts: fmt.Sprintf("%s, %s; %s", vle.Count(len(r.Datasets), "data set"), pointCounts(r), problemCounts(r)),
		Overviews: pageFigures(overviews(r), leading), QuestionsNote: questionsNote, Top: pageTables(recommendedView(r)),
		Bottom: pageTables(summaryView(r), classificationView(leadingFits(r)), equationsView(r, false), pairsView(r), problemsView(r.Problems), flagsView(r.Fits), sourcesView(r), settingsView(report)),
	}
	questions := pageQuestions(r, systems)
	p.Questions, p.MoreQuestions = questions[:min(len(questions), mostQuestions)], questions[min(len(questions), mostQuestions):]
	for _, s := range systems {
		shown := s.onPage(r, tests, sets)
		shown.Open = len(systems) <= mostOpen
		p.Systems = append(p.Systems, shown)
	}
	return p
}

func pageQuestions(r *vle.Results, systems []*section) (questions []pageQuestion) {
	cite := shortCitations(r)
	for _, q := range r.Questions {
		shown := pageQuestion{System: vle.Names(q.Components), Finding: Printable(cite.Replace(q.Finding)), Answer: q.Answer, Under: q.Under, Line: q.Line}
		if q.Set != nil {
			shown.Set = Printable(setName(q.Set))
		}
		if i := slices.IndexFunc(systems, func(s *section) bool {
			return slices.Contains(s.sets, q.Set) || q.Set == nil && slices.Equal(s.order(), q.Components)
		}); i >= 0 {
			shown.SystemID = systems[i].id
		}
		questions = append(questions, shown)
	}
	return questions
}

func (s *section) onPage(r *vle.Results, tests map[string]*setTests, sets map[string]*vle.Dataset) pageSystem {
	own, figures := &vle.Results{Datasets: s.sets, Fits: s.fits}, s.figures(tests)
	leadingFits, others := s.leadingAndOthers()
	parameters, otherFits := parametersView(leadingFits, sets), parametersView(others, sets)
	parameters.note += flagsNote(leadingFits...)
	otherFits.title = "Other fits"
	ofFits := pageTables(otherFits)
	if kinds.Of(s.kind).Trace {
		ofFits = append(ofFits, pageTables(comparisonView(s.fits))...)
	}
	folded := []pagePart{
		{"Points that were rejected or are in doubt", nil, pageTables(rejectedView(own), reviewView(own))},
		{"Each set's own figures and tests", pageFigures(figures, ofSet), pageTables(consistencyView(s.sets, tests))},
		{"Residuals and other fits", pageFigures(figures, ofFit), ofFits},
	}
	facts := fmt.Sprintf("%s; %s, %s", s.kind, vle.Count(len(s.sets), "set"), pointCounts(own))
	return pageSystem{
		ID: s.id, Name: s.name, Facts: facts,
		Shown:  pagePart{"", pageFigures(figures, leading), pageTables(parameters, jointView(r, s.fits), equationsView(own, true))},
		Folded: where(folded, func(p pagePart) bool { return p.Figures != nil || p.Tables != nil }),
	}
}

func pageFigures(figures []figure, at rank) (shown []pageFigure) {
	for _, f := range where(figures, func(f figure) bool { return f.rank == at }) {
		shown = append(shown, pageFigure{"figures/" + f.name + ".svg", f.caption})
	}
	return shown
}

// pageTables leaves out the views that are empty.
func pageTables(views ...*view) (tables []pageTable) {
	for _, v := range where(views, func(v *view) bool { return v.rows > 0 }) {
		t := pageTable{Title: v.title, Note: v.note, More: max(0, v.rows-mostPageRows), Rows: make([][]pageCell, min(v.rows, mostPageRows))}
		for c := range v.headings {
			h := &v.headings[c]
			t.Header = append(t.Header, pageCell{Text: h.name, Numeric: h.kind != textKind})
			for row := range t.Rows {
				value := v.at(row, c)
				cell := pageCell{Text: Printable(h.show(value)), Class: toneClasses[value.tone], Hint: value.hint}
				if h.kind != textKind {
					cell.Class = "n"
				} else if len(cell.Text) > longCell {
					cell.Class = "long"
				}
				t.Rows[row] = append(t.Rows[row], cell)
			}
		}
		tables = append(tables, t)
	}
	return tables
}
