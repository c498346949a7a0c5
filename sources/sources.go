// Package sources turns files into readings. It knows headers, units and
// numbers as people write them, and no model.
package sources

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"congener/internal/text"
	"congener/internal/vle"
)

// File is what one file gave.
type File struct {
	Readings []vle.Reading
	Problems []vle.Problem
}

// Recognizes reports whether a file found in a folder should be read.
func Recognizes(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx"}, strings.ToLower(path.Ext(name)))
}

// Read reads a file in the tidy layout. components serves where it names none.
func Read(name string, data []byte, components []string) *File {
	f, origin := &File{}, vle.Origin{File: name}
	if !bytes.HasPrefix(data, []byte("PK")) {
		content, _, err := text.Decode(data)
		if err != nil {
			f.Problems = append(f.Problems, origin.Problem(vle.Error, "%v", err))
			return f
		}
		delimiter := byte(',')
		if first, _, _ := strings.Cut(content, "\n"); strings.Contains(first, "\t") {
			delimiter = '\t'
		}
		f.table(origin, text.Split(content, delimiter), components)
		return f
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true})
	if err != nil {
		f.Problems = append(f.Problems, origin.Problem(vle.Error, "cannot open the workbook: %v", err))
		return f
	}
	for _, origin.Sheet = range book.GetSheetList() {
		rows, err := book.GetRows(origin.Sheet)
		if err != nil {
			f.Problems = append(f.Problems, origin.Problem(vle.Error, "%v", err))
		}
		var records []text.Record
		for i, row := range rows {
			records = append(records, text.Record{Line: i + 1, Fields: row})
		}
		f.table(origin, records, components)
	}
	return f
}

var headerPattern = regexp.MustCompile(`^(?:([uU])\()?(T|t|P|p|w?[xy][123]|K1|alpha12)\)?(?:/(.+))?$`)

func (f *File) table(origin vle.Origin, records []text.Record, components []string) {
	if len(records) == 0 {
		return
	}
	header := records[0].Fields
	for _, record := range records[1:] {
		if strings.Join(record.Fields, "") == "" {
			continue
		}
		origin.Row = record.Line
		r := vle.Reading{Origin: origin}
		for i, cell := range record.Fields[:min(len(header), len(record.Fields))] {
			m := headerPattern.FindStringSubmatch(header[i])
			switch cell = strings.TrimSpace(cell); {
			case cell == "":
			case header[i] == "source":
				r.Source = cell
			case header[i] == "dataset":
				r.Label = cell
			case strings.HasPrefix(header[i], "component"):
				r.Components = append(r.Components, cell)
			case m != nil:
				v, err := strconv.ParseFloat(cell, 64)
				if err != nil {
					r.Unreadable = header[i] + ": " + strconv.Quote(cell) + " is not a number"
					f.Problems = append(f.Problems, origin.Problem(vle.Error, "%q is not a number", cell).In(header[i]))
					continue
				}
				store(&r, m, v)
			}
		}
		if r.Components == nil {
			r.Components = components
		}
		f.Readings = append(f.Readings, r)
	}
}

func store(r *vle.Reading, header []string, v float64) {
	unit := vle.Unit{Factor: 1}
	for _, u := range slices.Concat(vle.TemperatureUnits, vle.PressureUnits) {
		if u.Name == header[3] {
			unit = u
		}
	}
	name, mass := strings.CutPrefix(header[2], "w")
	to := &r.Alpha12
	switch name[0] {
	case 'T', 't':
		to = &r.TK
	case 'P', 'p':
		to = &r.PkPa
	case 'K':
		to = &r.K1
	case 'x':
		to, r.MassX = &r.X[name[1]-'1'], mass
	case 'y':
		to, r.MassY = &r.Y[name[1]-'1'], mass
	}
	switch header[1] {
	case "u":
		to.U = vle.Some(v * unit.Factor)
	case "U":
		to.U = vle.Some(v * unit.Factor / 2)
	default:
		to.Opt = vle.Some(unit.Convert(v))
	}
}
