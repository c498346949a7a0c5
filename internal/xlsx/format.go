package xlsx

import (
	"encoding/xml"
	"regexp"
	"strings"
)

// Format is how a workbook shows a number, as far as that changes its meaning.
type Format uint8

// The formats.
const (
	Plain Format = iota
	Percent
	Date
)

var (
	literalInFormat = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|\\.|(?i)general`)
	dateInFormat    = regexp.MustCompile(`(?i)[dmy]`)
)

func (b *Book) readFormats(part string) error {
	// The built-in formats are those of ECMA-376, part 1, 18.8.30.
	byID := map[string]Format{"9": Percent, "10": Percent, "14": Date, "15": Date, "16": Date, "17": Date, "22": Date}
	list := ""
	return b.walk(part, func(e *xml.StartElement) error {
		switch name := e.Name.Local; {
		case name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs":
			list = name
		case name == "numFmt" && list == "numFmts":
			byID[attribute(e, "numFmtId")] = formatOf(attribute(e, "formatCode"))
			return b.spend(1)
		case name == "xf" && list == "cellXfs":
			b.formats = append(b.formats, byID[attribute(e, "numFmtId")])
		}
		return nil
	}, nil, nil)
}

func formatOf(code string) Format {
	code = literalInFormat.ReplaceAllString(code, "")
	switch {
	case strings.Contains(code, "%"):
		return Percent
	case dateInFormat.MatchString(code):
		return Date
	}
	return Plain
}
