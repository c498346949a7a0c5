package outputs

import (
	"errors"
	"io"

	"github.com/xuri/excelize/v2"
)

func workbookFiles(report *Report) []File {
	return []File{{Name: "report.xlsx", Write: func(w io.Writer) (err error) {
		book := excelize.NewFile()
		defer func() { err = errors.Join(err, book.Close()) }()
		for _, t := range []*table{fitsTable(), parametersTable(), statisticsTable(), classificationTable(), datasetsTable(), pointsTable(), comparisonsTable(), problemsTable()} {
			if err := writeSheet(book, t, t.fill(report.Results)); err != nil {
				return err
			}
		}
		if err := book.DeleteSheet("Sheet1"); err != nil {
			return err
		}
		return book.Write(w)
	}}}
}

func writeSheet(book *excelize.File, t *table, g grid) error {
	if _, err := book.NewSheet(t.name); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	if err := stream.SetColWidth(1, len(t.headings), 18); err != nil {
		return err
	}
	for row := -1; row < g.rows; row++ {
		cells := make([]any, len(t.headings))
		for c, h := range t.headings {
			if row < 0 {
				cells[c] = h.name
			} else if v := g.at(row, c); v.number.OK {
				cells[c] = v.number.V
			} else if !v.null() {
				cells[c] = v.text
			}
		}
		cell, err := excelize.CoordinatesToCellName(1, row+2)
		if err != nil {
			return err
		}
		if err := stream.SetRow(cell, cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}
