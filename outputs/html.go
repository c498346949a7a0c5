package outputs

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"html/template"
	"io"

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
)

var toneClasses = [...]string{good: "good", bad: "bad", faint: "faint"}

type pageCell struct {
	Text, Class string
	Numeric     bool
}

type pageTable struct {
	Title, Note string
	Header      []pageCell
	Rows        [][]pageCell
	More        int
}

type pageFigure struct{ Path, Caption string }

type pageSystem struct {
	ID, Name, Facts string
	Open            bool
	Figures         []pageFigure
	// Folded are the tables that open on request.
	Tables, Folded []pageTable
}

type page struct {
	Version     string
	Top, Bottom []pageTable
	Systems     []pageSystem
}

func pageFiles(report *Report) []File {
	return []File{{Name: "report.html", Write: func(w io.Writer) error {
		t, err := template.New("page").Parse(pageTemplate)
		if err != nil {
			return err
		}
		buffer := bufio.NewWriter(w)
		return errors.Join(t.Execute(buffer, newPage(report)), buffer.Flush())
	}}}
}

func newPage(report *Report) *page {
	r := report.Results
	p := &page{
		Version: report.Version, Top: pageTables(summaryView(r), recommendedView(r)),
		Bottom: pageTables(classificationView(leadingFits(r)), equationsView(r, false), pairsView(r), problemsView(r.Problems), sourcesView(r), settingsView(report)),
	}
	systems, tests, sets := sectionsOf(r), testsBySet(r), setsByID(r)
	for _, s := range systems {
		own := &vle.Results{Datasets: s.sets, Fits: s.fits}
		leading, others := s.leadingAndOthers()
		otherFits := parametersView(others, sets)
		otherFits.title = "Other fits"
		shown := pageSystem{
			ID: s.id, Name: s.name, Facts: fmt.Sprintf("%s; %s, %s", s.kind, vle.Count(len(s.sets), "set"), pointCounts(own)), Open: len(systems) <= mostOpen,
			Tables: pageTables(parametersView(leading, sets), jointView(r, s.fits), consistencyView(s.sets, tests), equationsView(own, true), rejectedView(own), reviewView(own)),
			Folded: pageTables(otherFits),
		}
		if kinds.Of(s.kind).Trace {
			shown.Folded = append(shown.Folded, pageTables(comparisonView(s.fits))...)
		}
		for _, f := range s.figures(tests) {
			shown.Figures = append(shown.Figures, pageFigure{"figures/" + f.name + ".svg", f.caption})
		}
		p.Systems = append(p.Systems, shown)
	}
	return p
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
				cell := pageCell{Text: Printable(h.show(value)), Class: toneClasses[value.tone]}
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
