package sources

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/text"
	"congener/internal/vle"
)

const hiddenAdvice = "set files.hidden to skip to leave out what is hidden, or to read to confirm"

// worksheet is a sheet of a workbook, with the formats of its cells.
type worksheet struct {
	*grid.Sheet
	// date1904 means that the workbook counts its days from 1904, and not from 1900.
	date1904 bool
	// typed means that its numbers are as a person typed them, as in a document, and not as a program stores them.
	typed bool
}

// date returns the day that a serial number stands for. The worksheet may be nil, for text that a spreadsheet exported.
func (w *worksheet) date(serial float64) (time.Time, error) {
	return excelize.ExcelDateToTime(serial, w != nil && w.date1904)
}

// container is a format of file that holds sheets or tables.
type container struct {
	// name says what a file of this format is, such as "workbook".
	name string
	open func(data []byte, limits grid.Limits) (*grid.Book, error)
}

var containerLimits = grid.Limits{UnpackedBytes: maxUnpackedBytes, Rows: maxRows, Cells: maxCells, Depth: maxXMLDepth}

// readContainer reads every sheet that the configuration does not rule out. A damaged sheet costs only itself.
func (r *reader) readContainer(format container, data []byte) error {
	const tooLarge = "the %s is too large: %w; split it"
	r.Format = format.name
	book, err := format.open(data, containerLimits)
	if errors.Is(err, grid.ErrLimit) {
		return fmt.Errorf(tooLarge, format.name, err)
	}
	if err != nil {
		return whyUnopened(format, err)
	}
	if err := r.checkSheetNames(book); err != nil {
		return err
	}
	for _, tab := range book.Tabs {
		err := r.readTab(book, tab)
		if errors.Is(err, grid.ErrLimit) {
			return fmt.Errorf(tooLarge, format.name, err)
		}
		if err != nil {
			r.report(vle.Origin{File: r.name, Sheet: tab.Name}.Problem(vle.Error, "the sheet is damaged: %v", err))
		}
	}
	if book.Document {
		r.setAsideOtherTables()
	}
	if r.foundNothing() {
		return errNoTable
	}
	return nil
}

// checkSheetNames returns an error if a rule names a sheet that the workbook lacks.
func (r *reader) checkSheetNames(book *grid.Book) error {
	names := lists.Map(book.Tabs, func(tab grid.Tab) string { return tab.Name })
	for _, rule := range r.partRules {
		exists := slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, rule.Sheet) })
		if rule.Sheet != "" && !exists {
			return fmt.Errorf("there is no sheet %q; the sheets are %s", rule.Sheet, strings.Join(names, ", "))
		}
	}
	return nil
}

// readTab reads one sheet. What is hidden is read with a warning, unless files.hidden says "skip" or "read".
func (r *reader) readTab(book *grid.Book, tab grid.Tab) error {
	origin := vle.Origin{File: r.name, Sheet: tab.Name}
	rules := lists.Filter(r.partRules, func(rule settings.FileRule) bool {
		return rule.Sheet == "" || strings.EqualFold(tab.Name, rule.Sheet)
	})
	if len(rules) == 0 {
		r.report(origin.Problem(vle.Info, "passed over: the configuration chooses other sheets"))
		return nil
	}
	sheetIsHidden := tab.Hidden && rules[0].Sheet == "" // to name a sheet is to ask for it
	skipHidden, warnOfHidden := rules[0].Hidden == "skip", rules[0].Hidden == ""
	if sheetIsHidden && skipHidden {
		r.report(origin.Problem(vle.Info, "passed over: the sheet is hidden"))
		return nil
	}
	content, err := tab.Read()
	if err != nil {
		return err
	}
	if skipHidden {
		r.dropHidden(origin, content)
	}
	if !warnOfHidden {
		content.HiddenRows, content.HiddenColumns = nil, nil
	}

	before := len(r.Readings)
	r.readParts(origin, content.Rows, rules, "", &worksheet{Sheet: content, date1904: book.Date1904, typed: book.Document})
	readings := r.Readings[before:]
	if sheetIsHidden && warnOfHidden && len(readings) > 0 {
		r.report(origin.Problem(vle.Warning, "the sheet is hidden, and is read all the same; %s", hiddenAdvice))
	} else {
		r.warnOfHiddenRows(origin, content, readings)
	}
	return nil
}

// warnOfHiddenRows gives one warning for all the hidden rows that became readings.
func (r *reader) warnOfHiddenRows(origin vle.Origin, content *grid.Sheet, readings []vle.Reading) {
	var lines []int
	for _, reading := range readings {
		if content.HiddenRows[reading.Row] {
			lines = append(lines, reading.Row)
		}
	}
	if lines == nil {
		return
	}
	// One row may have given several readings.
	slices.Sort(lines)
	lines = slices.Compact(lines)
	r.report(origin.At(lines[0]).Problem(vle.Warning, "%s here, hidden or filtered out, and read all the same; %s",
		vle.Count(len(lines), "row"), hiddenAdvice).Through(lines[len(lines)-1]))
}

// dropHidden removes a sheet's hidden rows, empties its hidden columns, and accounts for both.
func (r *reader) dropHidden(origin vle.Origin, content *grid.Sheet) {
	isHidden := func(row text.Record) bool { return content.HiddenRows[row.Line] }
	for _, run := range runsOf(content.Rows, isHidden) {
		r.report(passedOver(origin, run, vle.Info, "hidden"))
	}
	content.Rows = slices.DeleteFunc(content.Rows, isHidden)

	emptiedAny := false
	for _, row := range content.Rows {
		for position, cell := range row.Fields {
			if cell != "" && content.HiddenColumns[position] {
				row.Fields[position] = ""
				emptiedAny = true
			}
		}
	}
	if emptiedAny {
		r.report(origin.Problem(vle.Info, "passed over: the hidden columns"))
	}
}
