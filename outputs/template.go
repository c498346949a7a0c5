package outputs

import (
	"errors"
	"io"

	"github.com/xuri/excelize/v2"
)

const exampleSource = "synthetic example: replace this row"

// The widths, in characters, of a template's column for the source and of those for the compounds.
const (
	templateSourceWidth   = 36
	templateCompoundWidth = 16
)

// templateSheet is a sheet of the template. Its columns of text come first: the source, and then the compounds.
type templateSheet struct {
	name            string
	lastTextColumn  string
	header, example []any
}

var templateSheets = []templateSheet{
	{
		name:           "dilute",
		lastTextColumn: "D",
		header:         []any{"source", "component1", "component2", "component3", "T/K", "P/kPa", "x1", "u(x1)", "x2", "y1", "u(y1)", "y2"},
		example:        []any{exampleSource, "ethyl lactate", "ethanol", "water", 356.3, 101.3, 2.0e-4, 2e-6, 0.2, 5.6e-5, 1e-6, 0.535},
	},
	{
		name:           "binary",
		lastTextColumn: "C",
		header:         []any{"source", "component1", "component2", "T/K", "P/kPa", "x1", "y1"},
		example:        []any{exampleSource, "ethanol", "7732-18-5", 356.3, 101.3, 0.2, 0.535},
	},
	{
		name:           "vapor pressure",
		lastTextColumn: "B",
		header:         []any{"source", "component1", "t/°C", "P/kPa"},
		example:        []any{exampleSource, "ethanol", 78.3, 101.3},
	},
}

// WriteTemplate writes a workbook for users to fill in. It has a sheet each for dilute data, binary data and
// vapor pressures, with a header and one example row.
func WriteTemplate(w io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, boldErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	// The format for text keeps Excel from turning a CAS number into a date.
	asText, textErr := book.NewStyle(&excelize.Style{NumFmt: excelTextFormat})
	errs := []error{boldErr, textErr}
	for _, sheet := range templateSheets {
		_, sheetErr := book.NewSheet(sheet.name)
		errs = append(errs,
			sheetErr,
			book.SetColStyle(sheet.name, "A:"+sheet.lastTextColumn, asText),
			book.SetColWidth(sheet.name, "A", "A", templateSourceWidth),
			book.SetColWidth(sheet.name, "B", sheet.lastTextColumn, templateCompoundWidth),
			book.SetSheetRow(sheet.name, "A1", &sheet.header),
			book.SetSheetRow(sheet.name, "A2", &sheet.example),
			book.SetRowStyle(sheet.name, 1, 1, bold),
			book.SetPanes(sheet.name, frozenRows(1)))
	}
	// A new file starts with an empty sheet.
	errs = append(errs, book.DeleteSheet("Sheet1"), book.Write(w))
	return errors.Join(errs...)
}
