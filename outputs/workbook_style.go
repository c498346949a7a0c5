package outputs

import (
	"errors"
	"strings"

	"github.com/xuri/excelize/v2"
)

// These are Excel's own numbers: of its format for text, and of its patterns of fills and borders.
const (
	excelTextFormat   = 49
	excelSolidFill    = 1
	excelThinBorder   = 1
	excelMediumBorder = 2
)

// toneColors are the same as on the page.
var toneColors = map[tone]struct{ fill, ink string }{
	good:  {fill: "DDEBF7", ink: "003A5D"},
	bad:   {fill: "FCE0CC", ink: "8A2E00"},
	faint: {ink: "6B6B6B"},
}

// cellStyle is all that tells one cell's look from another's.
type cellStyle struct {
	role role
	tone tone
	// decimals, which may be scientific, and extrapolated are for numberRole.
	decimals     int
	extrapolated bool
}

// role is what a cell is on its sheet.
type role uint8

const (
	textRole role = iota
	numberRole
	titleRole
	noteRole
	headerRole
)

// styled returns a string or a number as a cell for the stream. It adds the style to the file when that is first used.
func (b *workbook) styled(value any, style cellStyle) excelize.Cell {
	id, known := b.styleIDs[style]
	if !known {
		var err error
		id, err = b.NewStyle(style.forExcel())
		b.styleIDs[style] = id
		b.styleErr = errors.Join(b.styleErr, err)
	}
	return excelize.Cell{StyleID: id, Value: value}
}

func (c cellStyle) forExcel() *excelize.Style {
	colors := toneColors[c.tone]
	s := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: 11, Color: colors.ink},
		Alignment: &excelize.Alignment{Vertical: "top"},
	}
	if colors.fill != "" {
		s.Fill = excelize.Fill{Type: "pattern", Pattern: excelSolidFill, Color: []string{colors.fill}}
	}
	switch c.role {
	case textRole:
		// As text, a cell stays inert even after it is edited.
		s.NumFmt = excelTextFormat
		s.Alignment = &excelize.Alignment{WrapText: true, Vertical: "top", Horizontal: "left", Indent: 1}
	case numberRole:
		s.CustomNumFmt = new(c.numberFormat())
		s.Alignment.Horizontal = "right"
	case titleRole:
		s.Font.Bold = true
		s.Font.Size = 14
	case noteRole:
		s.Font.Italic = true
		s.Font.Color = "555555"
		s.Alignment.WrapText = true
	case headerRole:
		s.Font.Bold = true
		s.Alignment = &excelize.Alignment{WrapText: true, Vertical: "center", Horizontal: "left", Indent: 1}
		s.Border = []excelize.Border{
			{Type: "top", Color: "000000", Style: excelMediumBorder},
			{Type: "bottom", Color: "000000", Style: excelThinBorder},
		}
	}
	return s
}

// numberFormat makes Excel round a number as heading.show does.
func (c cellStyle) numberFormat() string {
	var format string
	switch c.decimals {
	case scientific:
		format = "0.000E+00"
	case 0:
		format = "0"
	default:
		format = "0." + strings.Repeat("0", c.decimals)
	}
	if c.extrapolated {
		format += `"` + extrapolatedMark + `"`
	}
	return format
}
