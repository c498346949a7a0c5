package xls_test

import (
	"encoding/binary"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"congener/internal/grid"
	"congener/internal/grid/gridtest"
	"congener/internal/testkit/expect"
	"congener/internal/xls"
)

// The workbooks here are synthetic, and written by hand after [MS-XLS].

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// record returns a record with those fields. An int takes two bytes, and a string its own.
func record(kind int, fields ...any) []byte {
	var data []byte
	for _, field := range fields {
		switch f := field.(type) {
		case int:
			data = binary.LittleEndian.AppendUint16(data, uint16(f))
		case string:
			data = append(data, f...)
		default:
			data = must(binary.Append(data, binary.LittleEndian, f))
		}
	}
	return append([]byte{byte(kind), byte(kind >> 8), byte(len(data)), byte(len(data) >> 8)}, data...)
}

const biff5, biff8 = 0x500, 0x600

var eof = record(0x0a)

// stream returns a workbook with a module of macros and one hidden sheet "a".
func stream(version int, shared [][]byte, cells ...[]byte) []byte {
	name := map[int]string{biff5: "\x01a", biff8: "\x01\x00a"}[version]
	head := func(offset int) []byte {
		return slices.Concat(record(0x809, version, 5), slices.Concat(shared...),
			record(0x85, uint32(0), "\x00\x06", name), record(0x85, uint32(offset), "\x01\x00", name), eof)
	}
	return slices.Concat(head(len(head(0))), record(0x809, version, 0x10), slices.Concat(cells...), eof)
}

func show(t *testing.T, data []byte) []string {
	t.Helper()
	book, err := xls.Open(data, gridtest.Limits)
	return gridtest.Show(t, book, err)
}

func font(script int, name string) []byte { return record(0x31, 200, 0, 0, 400, script, 0, 0, name) }

func formula(column int, result any, tokens string) []byte {
	return record(0x06, 4, column, 0, result, 0, uint32(0), len(tokens), tokens)
}

// everything returns a workbook with each kind of record.
func everything() []byte {
	plain := font(0, "\x01\x00A")
	return stream(biff8, [][]byte{
		plain, plain, plain, plain, font(1, "\x01\x00A"), // the last has the index 5
		record(0x41e, 164, 4, "\x000.0%"), record(0xe0, 0, 0), record(0xe0, 0, 164), record(0xe0, 0, 14),
		// One text changes its width in the next record, one has its fonts and a phonetic guide there, and one begins there.
		record(0xfc, uint32(9), uint32(9), 4, "\x00t/"), record(0x3c, "\x01", utf16.Encode([]rune("°С")), 5, "\x0c", 1, uint32(3), "0.134"),
		record(0x3c, 4, 5, "abc"), record(0x3c, 2, "\x00x1"),
	},
		record(0x7d, 3, 3, 0, 0, 1), record(0x208, 1, 0, 0, 0, 0, 0, 0x20, 0),
		record(0xfd, 0, 0, 0, uint32(0)), record(0xfd, 0, 1, 0, uint32(1)), record(0xfd, 0, 2, 0, uint32(2)), record(0x204, 0, 3, 0, 2, "\x00y1"),
		record(0x203, 1, 0, 1, 0.2655), record(0x27e, 1, 1, 2, uint32(27522<<2|2)),
		record(0xbd, 2, 1, 0, int32(-1234<<2|3), 0, uint32(0x3ff80000), 0, uint32(0x3ff80001), 3),
		record(0x205, 3, 0, 0, "\x01\x00"), record(0x205, 3, 1, 0, "\x07\x01"), record(0x203, 3, 2, 0, 1e-9),
		formula(0, 2.5, ""), formula(1, "\x00\x00\x00\x00\x00\x00\xff\xff", ""), record(0x207, 2, "\x00ab"),
		formula(2, "\x02\x00\x2a\x00\x00\x00\xff\xff", ""),
		formula(4, 0.0, "\x44\x04\x00\x00\xc0\x25\x04\x00\x04\x00\x00\xc0\x00\xc0\x19\x10\x00\x00\x04"), // A5-SUM(A5:A5)
		formula(5, 0.0, "\x1e\x20\x00\x1e\x64\x00\x06\x15\x41\x18\x00"),                                 // ABS((32/100))
		record(0x809, biff8, 0x20), record(0x203, 0, 0, 0, 9.0), eof, // a chart
		record(0xe5, 1, 1, 2, 0, 0),
	)
}

func TestCells(t *testing.T) {
	expect.List(t, "cells", show(t, everything()), "[a] hidden",
		"1: t/°С|0.13|x1|y1 hidden",
		"2 hidden: 0.2655 percent|27522 date",
		"3: 0.2655 percent|-12.34|1.5|0.015 hidden",
		"4: TRUE|#DIV/0!|1e-09",
		"5: 2.5|ab|#N/A| hidden|0|"+grid.FalseZero)
}

func TestFormulasThatStoreAnEmptyText(t *testing.T) {
	const empty = "\x03\x00\x00\x00\x00\x00\xff\xff"
	number, text := formula(0, empty, "\x1e\x01\x00"), formula(1, empty, "\x17\x00\x00")
	expect.List(t, "none is calculated", show(t, stream(biff8, nil, number, text)), "[a] hidden", "5: "+grid.Uncalculated)
	expect.List(t, "another is", show(t, stream(biff8, nil, number, formula(1, 2.0, ""))), "[a] hidden", "5: |2")
}

func excel95() []byte {
	return stream(biff5, [][]byte{record(0x42, 1251), record(0x22, 1), font(0, "\x01A"), font(1, "\x01A"), record(0x41e, 5, "\x020%"), record(0xe0, 0, 0), record(0xe0, 0, 5)},
		record(0x204, 0, 0, 0, 4, "\xe2\xee\xe4\xe0"), record(0xd6, 0, 1, 0, 4, "0.52", "\x01\x03\x01"), record(0x203, 0, 2, 1, 0.5))
}

func TestExcel95(t *testing.T) {
	expect.List(t, "cells", show(t, excel95()), "[a] hidden", "1: вода|0.5|0.5 percent")
	expect.Equal(t, "dates from 1904", must(xls.Open(excel95(), gridtest.Limits)).Date1904, true)
}

func compoundFile() []byte {
	return must(os.ReadFile("../../testdata/faults/workbooks/old.xls"))
}

func TestDamage(t *testing.T) {
	whole := everything()
	for length := range whole {
		if got := show(t, whole[:length]); !strings.HasPrefix(got[len(got)-1], "error: ") {
			t.Fatalf("%d bytes give %q", length, got)
		}
	}
	for want, data := range map[string][]byte{
		"it is cut short":                stream(biff8, nil, record(0x203, 0, 0, 0, "1234")),
		"a text that the workbook lacks": stream(biff8, nil, record(0xfd, 0, 0, 0, uint32(0))),
		"more than the limit of 50000":   stream(biff8, nil, record(0x203, 0, 60000, 0, 1.0)),
		"its list of contents is broken": compoundFile()[:600],
		grid.ErrEncrypted.Error():        stream(biff8, [][]byte{record(0x2f, 1)}),
		"has no content of its own":      stream(biff8, slices.Repeat([][]byte{record(0x85, uint32(0), 0, "\x01\x00b")}, 2)),
	} {
		if got := show(t, data); !strings.Contains(got[len(got)-1], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOtherCompoundFiles(t *testing.T) {
	for name, want := range map[string]error{"EncryptedPackage": grid.ErrEncrypted, "WordDocument": xls.ErrWordDocument, "Mail": xls.ErrNoWorkbook} {
		// An entry of the directory begins with 64 bytes for its name, and the length of that.
		inUTF16 := func(s string) []byte { return record(0, utf16.Encode([]rune(s+"\x00")))[4:] }
		data := compoundFile()
		entry := data[strings.Index(string(data), string(inUTF16("Workbook"))):]
		entry[64] = byte(copy(entry, inUTF16(name)))
		if _, err := xls.Open(data, gridtest.Limits); !errors.Is(err, want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func FuzzOpen(f *testing.F) {
	f.Add(everything())
	f.Add(excel95())
	f.Add(compoundFile())
	f.Fuzz(func(t *testing.T, data []byte) { show(t, data) })
}
