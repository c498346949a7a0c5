package outputs

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"congener/internal/publish"
)

// headerRow is the row of a sheet's header, under its title and its note. Rows count from 1.
const headerRow = 3

// The heights of rows.
const (
	lineHeightPt   = 15
	titleHeightPt  = 22
	headerHeightPt = 2*lineHeightPt + 2
	notePaddingPt  = 4
)

// noteCharacters is about how wide a note is before it wraps, so that it can be read without scrolling.
const noteCharacters = 120

func workbookFiles(report *Report) []File {
	return []File{{Name: "report.xlsx", Write: func(w io.Writer) error { return writeWorkbook(w, report) }}}
}

// workbookViews has a view for each sheet. Most are there even when they are empty, so that a reader sees that there is nothing.
func workbookViews(report *Report) []*view {
	r := report.Results
	views := []*view{
		summaryView(r),
		recommendedView(r),
		questionsView(r),
		foldedParametersView(r),
		rejectedView(r),
		reviewView(r),
		pairsView(r),
		consistencyView(r.Datasets, testsBySet(r)),
		testDetailsView(r),
		classificationView(summaryFits(r)),
		comparisonView(r.Fits),
	}
	if r.Families != nil {
		views = append(views, equationsOfStateView(r, setLevel))
	}
	if joint := jointView(r, r.Fits); joint.hasRows() {
		views = append(views, joint)
	}
	return append(views, allPointsView(r), problemsView(r.Problems), flagsView(r.Fits), sourcesView(r), settingsView(report))
}

// workbook is report.xlsx as it is being written.
type workbook struct {
	*excelize.File
	// styleIDs has the styles that the file holds so far, and styleErr any error in adding them.
	styleIDs map[cellStyle]int
	styleErr error
}

func newWorkbook(options ...excelize.Options) *workbook {
	return &workbook{File: excelize.NewFile(options...), styleIDs: map[cellStyle]int{}}
}

func writeWorkbook(w io.Writer, report *Report) (err error) {
	// The library keeps a large sheet in a temporary file. In the system's folder, no later run could tell it for ours.
	scratch, err := publish.ScratchOf(w)
	if err != nil {
		return err
	}
	b := newWorkbook(excelize.Options{TmpDir: scratch})
	defer func() { err = errors.Join(err, b.Close()) }()
	views := workbookViews(report)

	// A new file has one sheet, which becomes the summary. That is read from the top, and so has no filter.
	summary := views[0]
	errs := []error{
		b.SetSheetName("Sheet1", summary.title),
		b.SetDocProps(&excelize.DocProperties{Creator: "congener", Title: "VLE report"}),
	}
	for _, v := range views {
		errs = append(errs, b.addSheet(v, v != summary))
	}
	errs = append(errs, b.styleErr, b.writeInOrder(w))
	return errors.Join(errs...)
}

// writeInOrder writes the file with its parts in the order of their names, so that the same results give the same bytes.
// The library writes the sheets in the random order of a map. The parts are copied as they are, without unpacking them.
func (b *workbook) writeInOrder(w io.Writer) error {
	packed, err := b.WriteToBuffer()
	if err != nil {
		return err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
	if err != nil {
		return err
	}
	byName := func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) }
	out := zip.NewWriter(w)
	for _, part := range slices.SortedFunc(slices.Values(archive.File), byName) {
		if err := out.Copy(part); err != nil {
			return err
		}
	}
	return out.Close()
}

// addSheet writes a view as a sheet with the view's title for its name.
func (b *workbook) addSheet(v *view, withFilter bool) error {
	if _, err := b.NewSheet(v.title); err != nil {
		return err
	}
	rows := min(v.rows, excelize.TotalRows-headerRow)
	note := v.note
	if rows < v.rows {
		note += fmt.Sprintf(" Only the first %d of %d rows fit on a sheet; the tables have all.", rows, v.rows)
	}
	widths := v.columnWidths()

	// The layout of the pages must follow the filter, which resets the sheet's properties, and both must precede the stream.
	var errs []error
	if withFilter && rows > 0 {
		errs = append(errs, b.AutoFilter(v.title, cellName(0, headerRow)+":"+cellName(len(widths)-1, headerRow+rows), nil))
	}
	errs = append(errs, b.layOutPages(v.title))
	stream, err := b.NewStreamWriter(v.title)
	if err != nil {
		return err
	}

	errs = append(errs, b.writeHead(stream, v, note, widths))
	for row := range rows {
		cells, lines := b.rowCells(v, row, widths)
		options := excelize.RowOpts{Height: float64(lineHeightPt * lines)}
		if v.folded != nil && v.folded(row) {
			options.Hidden = true
			options.OutlineLevel = 1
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

// writeHead sets the widths of the columns, and writes the title, the note and the header, which stay in view.
func (b *workbook) writeHead(stream *excelize.StreamWriter, v *view, note string, widths []int) error {
	errs := []error{stream.SetPanes(frozenRows(headerRow))}
	header := make([]any, len(widths))
	for c, width := range widths {
		errs = append(errs, stream.SetColWidth(c+1, c+1, float64(width)))
		header[c] = b.styled(v.headings[c].name, cellStyle{role: headerRole})
	}

	// The note is merged over the first columns. A merged cell does not grow to hold its text, so its height is estimated.
	noteWidth, lastNoteColumn := 0, 0
	for c, width := range widths {
		if noteWidth < noteCharacters {
			noteWidth += width
			lastNoteColumn = c
		}
	}
	noteLines := 1 + len(note)/noteWidth
	noteHeightPt := float64(lineHeightPt*noteLines + notePaddingPt)

	errs = append(errs,
		stream.SetRow("A1", []any{b.styled(v.title, cellStyle{role: titleRole})}, excelize.RowOpts{Height: titleHeightPt}),
		stream.SetRow("A2", []any{b.styled(note, cellStyle{role: noteRole})}, excelize.RowOpts{Height: noteHeightPt}),
		stream.MergeCell("A2", cellName(max(1, lastNoteColumn), 2)),
		stream.SetRow(cellName(0, headerRow), header, excelize.RowOpts{Height: headerHeightPt}))
	return errors.Join(errs...)
}

// frozenRows keeps so many rows at the top of a sheet in view.
func frozenRows(count int) *excelize.Panes {
	return &excelize.Panes{Freeze: true, YSplit: count, TopLeftCell: cellName(0, count+1), ActivePane: "bottomLeft"}
}

// layOutPages makes a sheet print in landscape, one page wide, with its header on each page.
func (b *workbook) layOutPages(sheet string) error {
	const anyNumberOfPages = 0
	layout := &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(anyNumberOfPages)}
	// The button that opens folded rows stands above them, beside the recommended fit.
	properties := &excelize.SheetPropsOptions{FitToPage: new(true), OutlineSummaryBelow: new(false)}
	marginsInches := &excelize.PageLayoutMarginsOptions{
		Left: new(0.4), Right: new(0.4), Top: new(0.5), Bottom: new(0.7), Header: new(0.3), Footer: new(0.3),
	}
	// The footer has the sheet's name on the left, and "2 of 5" on the right.
	footer := &excelize.HeaderFooterOptions{OddFooter: "&L&A&R&P of &N"}
	repeatedHeader := &excelize.DefinedName{
		Name: "_xlnm.Print_Titles", Scope: sheet, RefersTo: fmt.Sprintf("'%s'!$%d:$%d", sheet, headerRow, headerRow),
	}
	return errors.Join(
		b.SetPageLayout(sheet, layout),
		b.SetSheetProps(sheet, properties),
		b.SetPageMargins(sheet, marginsInches),
		b.SetHeaderFooter(sheet, footer),
		b.SetDefinedName(repeatedHeader))
}

// rowCells returns a row for the stream, and how many lines its longest text needs.
func (b *workbook) rowCells(v *view, row int, widths []int) (cells []any, lines int) {
	cells = make([]any, len(widths))
	lines = 1
	for c := range cells {
		h, value := &v.headings[c], v.at(row, c)
		if value.null() {
			continue
		}
		// A number keeps every digit, and only its format rounds it.
		if value.number.OK && h.dataType != booleanType {
			style := cellStyle{role: numberRole, decimals: h.decimalsFor(value.number.V), extrapolated: value.extrapolated}
			cells[c] = b.styled(value.number.V, style)
			continue
		}
		shown := h.show(value)
		cells[c] = b.styled(shown, cellStyle{role: textRole, tone: value.tone})
		lines = max(lines, wrappedLines(shown, widths[c]))
	}
	return cells, lines
}

// cellName returns a name such as "B3", for a column that counts from 0 and a row that counts from 1.
func cellName(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row) // both are within a sheet's limits
	return name
}
