package sources

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"congener/internal/settings"
	"congener/internal/text"
	"congener/internal/vle"
	"congener/internal/xlsx"
)

// worksheet is a sheet of a workbook.
type worksheet struct {
	*xlsx.Sheet
	date1904 bool
}

func (r *reader) workbook(data []byte) error {
	r.Format = "workbook"
	book, err := xlsx.Open(data, xlsx.Limits{UnpackedBytes: maxUnpackedBytes, Rows: maxRows, Cells: maxCells, Depth: maxXMLDepth})
	if errors.Is(err, xlsx.ErrLimit) {
		return fmt.Errorf("the workbook is too large: %w; split it", err)
	} else if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	var names []string
	for _, tab := range book.Tabs {
		names = append(names, tab.Name)
	}
	for _, part := range r.parts {
		if part.Sheet != "" && !slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, part.Sheet) }) {
			return fmt.Errorf("there is no sheet %q; the sheets are %s", part.Sheet, strings.Join(names, ", "))
		}
	}
	for _, tab := range book.Tabs {
		if err := r.readTab(book, tab); errors.Is(err, xlsx.ErrLimit) {
			return fmt.Errorf("the workbook is too large: %w; split it", err)
		} else if err != nil {
			r.report(vle.Origin{File: r.name, Sheet: tab.Name}.Problem(vle.Error, "the sheet is damaged: %v", err))
		}
	}
	if r.tables == 0 && !slices.ContainsFunc(r.Problems, func(p vle.Problem) bool { return p.Severity == vle.Error }) {
		return errNoTable
	}
	return nil
}

func (r *reader) readTab(book *xlsx.Book, tab xlsx.Tab) error {
	origin := vle.Origin{File: r.name, Sheet: tab.Name}
	parts := slices.DeleteFunc(slices.Clone(r.parts), func(part settings.FileRule) bool { return part.Sheet != "" && !strings.EqualFold(tab.Name, part.Sheet) })
	if len(parts) == 0 {
		r.report(origin.Problem(vle.Info, "passed over: the configuration chooses other sheets"))
		return nil
	}
	// To name a sheet is to ask for it.
	hidden, setting := tab.Hidden && parts[0].Sheet == "", parts[0].Hidden
	if hidden && setting == "skip" {
		r.report(origin.Problem(vle.Info, "passed over: the sheet is hidden"))
		return nil
	}
	content, err := book.Read(tab)
	if err != nil {
		return err
	}
	if setting == "skip" {
		r.dropHidden(origin, content)
	}
	if setting != "" {
		content.HiddenRows, content.HiddenColumns = nil, nil
	}
	before := len(r.Readings)
	r.readParts(origin, content.Rows, parts, "", &worksheet{content, book.Date1904})
	read := r.Readings[before:]
	if hidden && setting == "" && len(read) > 0 {
		r.report(origin.Problem(vle.Warning, "the sheet is hidden, and is read all the same; %s", hiddenAdvice))
		return nil
	}
	var lines []int
	for _, reading := range read {
		if content.HiddenRows[reading.Row] {
			lines = append(lines, reading.Row)
		}
	}
	slices.Sort(lines)
	lines = slices.Compact(lines)
	if lines != nil {
		r.report(origin.At(lines[0]).Problem(vle.Warning, "%s here, hidden or filtered out, and read all the same; %s",
			vle.Count(len(lines), "row"), hiddenAdvice).Through(lines[len(lines)-1]))
	}
	return nil
}

const hiddenAdvice = "set files.hidden to skip to leave out what is hidden, or to read to confirm"

func (r *reader) dropHidden(origin vle.Origin, content *xlsx.Sheet) {
	for _, run := range runsOf(content.Rows, func(row text.Record) bool { return content.HiddenRows[row.Line] }) {
		r.report(passedOver(origin, run, vle.Info, "hidden"))
	}
	content.Rows = slices.DeleteFunc(content.Rows, func(row text.Record) bool { return content.HiddenRows[row.Line] })
	dropped := false
	for _, row := range content.Rows {
		for at, cell := range row.Fields {
			if cell != "" && content.HiddenColumns[at] {
				row.Fields[at], dropped = "", true
			}
		}
	}
	if dropped {
		r.report(origin.Problem(vle.Info, "passed over: the hidden columns"))
	}
}

// date returns the day that a serial number stands for in this workbook, which may be nil.
func (w *worksheet) date(serial float64) (time.Time, error) {
	return excelize.ExcelDateToTime(serial, w != nil && w.date1904)
}
