package outputs

import (
	"errors"
	"io"

	"github.com/xuri/excelize/v2"
)

const exampleSource = "synthetic example: replace this row"

// WriteTemplate writes a workbook in the tidy layout, with one sheet for each kind of data and an example row on each.
func WriteTemplate(w io.Writer) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	bold, err1 := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	// Text format keeps Excel from turning a CAS number into a date.
	asText, err2 := book.NewStyle(&excelize.Style{NumFmt: 49})
	errs := []error{err1, err2}
	for _, sheet := range []struct {
		name, lastText  string
		header, example []any
	}{
		{
			"dilute", "D", []any{"source", "component1", "component2", "component3", "T/K", "P/kPa", "x1", "u(x1)", "x2", "y1", "u(y1)", "y2"},
			[]any{exampleSource, "ethyl lactate", "ethanol", "water", 356.3, 101.3, 2.0e-4, 2e-6, 0.2, 5.6e-5, 1e-6, 0.535},
		},
		{"binary", "C", []any{"source", "component1", "component2", "T/K", "P/kPa", "x1", "y1"}, []any{exampleSource, "ethanol", "7732-18-5", 356.3, 101.3, 0.2, 0.535}},
		{"vapor pressure", "B", []any{"source", "component1", "t/°C", "P/kPa"}, []any{exampleSource, "ethanol", 78.3, 101.3}},
	} {
		_, err := book.NewSheet(sheet.name)
		errs = append(errs, err, book.SetColStyle(sheet.name, "A:"+sheet.lastText, asText),
			book.SetColWidth(sheet.name, "A", "A", 36), book.SetColWidth(sheet.name, "B", sheet.lastText, 16),
			book.SetSheetRow(sheet.name, "A1", &sheet.header), book.SetSheetRow(sheet.name, "A2", &sheet.example),
			book.SetRowStyle(sheet.name, 1, 1, bold), book.SetPanes(sheet.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	}
	return errors.Join(append(errs, book.DeleteSheet("Sheet1"), book.Write(w))...)
}
