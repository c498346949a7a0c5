package outputs

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const (
	headerRow = 3 // under the title and the note
	// Widths are in characters; a longer text wraps.
	narrowest, widest, widestProse = 9, 44, 90
	sampledRows                    = 400
	linePoints                     = 15
	mostLines                      = 14
)

var toneColors = map[tone]struct{ fill, ink string }{good: {"DDEBF7", "003A5D"}, bad: {"FCE0CC", "8A2E00"}, faint: {"", "6B6B6B"}}

func workbookFiles(report *Report) []File {
	return []File{{Name: "report.xlsx", Write: func(w io.Writer) (err error) {
		b := &workbook{File: excelize.NewFile(), styles: map[cellStyle]int{}}
		defer func() { err = errors.Join(err, b.Close()) }()
		r := report.Results
		views := []*view{
			summaryView(r), recommendedView(r), questionsView(r), foldedParametersView(r), rejectedView(r), reviewView(r), pairsView(r), consistencyView(r.Datasets, testsBySet(r)), testDetailsView(r),
			classificationView(leadingFits(r)), comparisonView(r.Fits),
		}
		if r.Families != nil {
			views = append(views, equationsView(r, true))
		}
		errs := []error{b.SetSheetName("Sheet1", views[0].title), b.SetDocProps(&excelize.DocProperties{Creator: "congener", Title: "VLE report"})}
		if joint := jointView(r, r.Fits); joint.rows > 0 {
			views = append(views, joint)
		}
		for _, v := range append(views, allPointsView(r), problemsView(r.Problems), flagsView(r.Fits), sourcesView(r), settingsView(report)) {
			errs = append(errs, b.addSheet(v, v != views[0]))
		}
		return errors.Join(append(errs, b.styleError, b.Write(w))...)
	}}}
}

// cellStyle is all that tells one cell's look from another's.
type cellStyle struct {
	role     role
	decimals int
	tone     tone
	beyond   bool
}

type role uint8

const (
	textRole role = iota
	numberRole
	titleRole
	noteRole
	headerRole
)

type workbook struct {
	*excelize.File
	styles     map[cellStyle]int
	styleError error
}

func (b *workbook) style(c cellStyle) int {
	id, made := b.styles[c]
	if made {
		return id
	}
	s := &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Color: toneColors[c.tone].ink}, Alignment: &excelize.Alignment{Vertical: "top"}}
	if fill := toneColors[c.tone].fill; fill != "" {
		s.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}
	}
	switch c.role {
	case textRole:
		// As text, a cell stays inert even after it is edited.
		s.NumFmt, s.Alignment.WrapText, s.Alignment.Horizontal, s.Alignment.Indent = 49, true, "left", 1
	case numberRole:
		format := "0.000E+00"
		if c.decimals >= 0 {
			format = strings.TrimSuffix("0."+strings.Repeat("0", c.decimals), ".")
		}
		if c.beyond {
			format += `"` + beyondMark + `"`
		}
		s.CustomNumFmt, s.Alignment.Horizontal = &format, "right"
	case titleRole:
		s.Font.Bold, s.Font.Size = true, 14
	case noteRole:
		s.Font.Italic, s.Font.Color, s.Alignment.WrapText = true, "555555", true
	case headerRole:
		s.Font.Bold, s.Alignment = true, &excelize.Alignment{WrapText: true, Vertical: "center", Horizontal: "left", Indent: 1}
		s.Border = []excelize.Border{{Type: "top", Color: "000000", Style: 2}, {Type: "bottom", Color: "000000", Style: 1}}
	}
	id, err := b.NewStyle(s)
	b.styles[c], b.styleError = id, errors.Join(b.styleError, err)
	return id
}

// widths fits each column to its longest word of the header, and to a sample of its cells.
func (v *view) widths() []int {
	widths := make([]int, len(v.headings))
	for c := range v.headings {
		h, limit := &v.headings[c], widest
		for word := range strings.FieldsSeq(h.name) {
			widths[c] = max(widths[c], narrowest, utf8.RuneCountInString(word)+5, utf8.RuneCountInString(h.name)/2+6) // the filter's button takes room
		}
		for row := 0; row < v.rows; row += 1 + v.rows/sampledRows {
			length := utf8.RuneCountInString(h.show(v.at(row, c))) + 3
			if length > 2*widest {
				limit = widestProse
			}
			widths[c] = max(widths[c], min(length, limit))
		}
	}
	narrowForPrint(widths)
	return widths
}

// narrowForPrint lets long texts wrap sooner on a sheet that would print too small to read. Each keeps at least half its width.
func narrowForPrint(widths []int) {
	const page, unwrapped = 190, 24
	total, spare := 0, 0
	spareOf := func(width int) int { return max(0, width-max(unwrapped, width/2)) }
	for _, width := range widths {
		total, spare = total+width, spare+spareOf(width)
	}
	if total <= page || spare == 0 {
		return
	}
	for c, width := range widths {
		widths[c] -= spareOf(width) * min(total-page, spare) / spare
	}
}

func (b *workbook) addSheet(v *view, filtered bool) error {
	if _, err := b.NewSheet(v.title); err != nil {
		return err
	}
	rows, note, widths := min(v.rows, excelize.TotalRows-headerRow), v.note, v.widths()
	if rows < v.rows {
		note += fmt.Sprintf(" Only the first %d of %d rows fit on a sheet; the tables have all.", rows, v.rows)
	}
	var errs []error
	if filtered && rows > 0 {
		errs = append(errs, b.AutoFilter(v.title, cellName(0, headerRow)+":"+cellName(len(widths)-1, headerRow+rows), nil))
	}
	errs = append(errs, b.layOutPages(v.title)) // after the filter, which resets the sheet's properties
	stream, err := b.NewStreamWriter(v.title)
	if err != nil {
		return err
	}
	errs = append(errs, stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: headerRow, TopLeftCell: cellName(0, headerRow+1), ActivePane: "bottomLeft"}))
	header, noteWidth, noteColumns := make([]any, len(widths)), 0, 0
	for c, width := range widths {
		errs, header[c] = append(errs, stream.SetColWidth(c+1, c+1, float64(width))), excelize.Cell{StyleID: b.style(cellStyle{role: headerRole}), Value: v.headings[c].name}
		if noteWidth < 120 {
			noteWidth, noteColumns = noteWidth+width, c
		}
	}
	errs = append(errs,
		stream.SetRow("A1", []any{excelize.Cell{StyleID: b.style(cellStyle{role: titleRole}), Value: v.title}}, excelize.RowOpts{Height: 22}),
		stream.SetRow("A2", []any{excelize.Cell{StyleID: b.style(cellStyle{role: noteRole}), Value: note}}, excelize.RowOpts{Height: float64(linePoints*(1+len(note)/noteWidth) + 4)}),
		stream.MergeCell("A2", cellName(max(1, noteColumns), 2)), stream.SetRow(cellName(0, headerRow), header, excelize.RowOpts{Height: 2*linePoints + 2}))
	for row := range rows {
		cells, lines := b.cells(v, row, widths)
		options := excelize.RowOpts{Height: float64(linePoints * lines)}
		if v.folded != nil && v.folded(row) {
			options.Hidden, options.OutlineLevel = true, 1
		}
		if err := stream.SetRow(cellName(0, headerRow+1+row), cells, options); err != nil {
			return err
		}
	}
	if rows == 0 {
		errs = append(errs, stream.SetRow(cellName(0, headerRow+1), []any{"None in this run."}))
	}
	return errors.Join(append(errs, stream.Flush())...)
}

// layOutPages makes a sheet print in landscape, one page wide, with its header on each page.
func (b *workbook) layOutPages(sheet string) error {
	return errors.Join(
		b.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		b.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true), OutlineSummaryBelow: new(false)}),
		b.SetPageMargins(sheet, &excelize.PageLayoutMarginsOptions{Left: new(0.4), Right: new(0.4), Top: new(0.5), Bottom: new(0.7), Header: new(0.3), Footer: new(0.3)}),
		b.SetHeaderFooter(sheet, &excelize.HeaderFooterOptions{OddFooter: "&L&A&R&P of &N"}),
		b.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", Scope: sheet, RefersTo: fmt.Sprintf("'%s'!$%d:$%[2]d", sheet, headerRow)}),
	)
}

// cells returns a row, and how many lines its longest text needs.
func (b *workbook) cells(v *view, row int, widths []int) (cells []any, lines int) {
	cells, lines = make([]any, len(widths)), 1
	for c := range cells {
		switch h, value := &v.headings[c], v.at(row, c); {
		case value.null():
		case value.number.OK && h.kind != flagKind:
			cells[c] = excelize.Cell{StyleID: b.style(cellStyle{role: numberRole, decimals: h.decimalsFor(value.number.V), beyond: value.beyond}), Value: value.number.V}
		default:
			shown := h.show(value)
			cells[c] = excelize.Cell{StyleID: b.style(cellStyle{tone: value.tone}), Value: shown}
			lines = min(max(lines, 1+(utf8.RuneCountInString(shown)-1)/(widths[c]-3)), mostLines)
		}
	}
	return cells, lines
}

// cellName takes a column from 0 and a row from 1.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row) // both are within a sheet's limits
	return name
}
