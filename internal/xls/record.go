package xls

import (
	"encoding/binary"
	"errors"
	"math"
	"unicode/utf16"

	"congener/internal/grid"
)

// The kinds of record that are read, by their names in [MS-XLS], 2.3.
const (
	kindFormula    = 0x0006
	kindEOF        = 0x000a
	kindDate1904   = 0x0022
	kindFilePass   = 0x002f
	kindFont       = 0x0031
	kindContinue   = 0x003c
	kindCodePage   = 0x0042
	kindColInfo    = 0x007d
	kindBoundSheet = 0x0085
	kindMulRk      = 0x00bd
	kindRString    = 0x00d6
	kindXF         = 0x00e0
	kindMergeCells = 0x00e5
	kindSST        = 0x00fc
	kindLabelSST   = 0x00fd
	kindNumber     = 0x0203
	kindLabel      = 0x0204
	kindBoolErr    = 0x0205
	kindString     = 0x0207
	kindRow        = 0x0208
	kindRK         = 0x027e
	kindFormat     = 0x041e
	kindBOF        = 0x0809
)

var errCutShort = errors.New("it is cut short")

// record reads the fields of one record, and goes on into the records of the kind Continue that follow it.
// Past its end it gives zeros and sets short, so that a caller need check only once.
type record struct {
	kind uint16
	// data is what is left of the record, and following is the stream after it.
	data, following []byte
	short           bool
}

// firstRecord returns the record with which a stream begins, and false if that is not whole.
func firstRecord(stream []byte) (record, bool) {
	const headerBytes = 4
	if len(stream) < headerBytes {
		return record{}, false
	}
	end := headerBytes + int(binary.LittleEndian.Uint16(stream[2:]))
	if end > len(stream) {
		return record{}, false
	}
	return record{kind: binary.LittleEndian.Uint16(stream), data: stream[headerBytes:end], following: stream[end:]}, true
}

// walk visits the records from a BOF to its EOF. It passes over those of an embedded chart, which has its own BOF and EOF,
// and which keeps copies of cells.
func walk(stream []byte, visit func(*record) error) error {
	r, whole := firstRecord(stream)
	if whole && r.kind != kindBOF {
		return errors.New("its records do not begin where they should")
	}
	for depth := 0; whole; r, whole = firstRecord(r.following) {
		if r.kind == kindBOF {
			depth++
		}
		if depth == 1 {
			if err := visit(&r); err != nil {
				return err
			}
		}
		if r.short {
			break
		}
		if r.kind == kindEOF {
			depth--
		}
		if depth == 0 {
			return nil
		}
	}
	return errCutShort
}

// hasMore reports whether a byte is left, and moves on to the next Continue record if need be.
func (r *record) hasMore() bool {
	for len(r.data) == 0 {
		next, whole := firstRecord(r.following)
		if !whole || next.kind != kindContinue {
			return false
		}
		r.data, r.following = next.data, next.following
	}
	return true
}

func (r *record) uint8() int {
	if !r.hasMore() {
		r.short = true
		return 0
	}
	b := r.data[0]
	r.data = r.data[1:]
	return int(b)
}

func (r *record) uint16() int    { return r.uint8() | r.uint8()<<8 }
func (r *record) uint32() uint32 { return uint32(r.uint16()) | uint32(r.uint16())<<16 }
func (r *record) uint64() uint64 { return uint64(r.uint32()) | uint64(r.uint32())<<32 }
func (r *record) float() float64 { return math.Float64frombits(r.uint64()) }

func (r *record) skip(count uint32) {
	for ; count > 0 && !r.short; count-- {
		r.uint8()
	}
}

func (r *record) bytes(count int) (data []byte) {
	for len(data) < count && !r.short {
		data = append(data, byte(r.uint8()))
	}
	return data
}

// The flags before the characters of a text in BIFF8.
const (
	flagWide     = 0x01 // each character takes two bytes
	flagPhonetic = 0x04
	flagRich     = 0x08
)

// richText is a text in UTF-16 with its changes of font.
type richText struct {
	characters []uint16
	runs       []fontRun
}

// fontRun says that a font begins at a character.
type fontRun struct{ start, font int }

// unicodeText reads a text of BIFF8 that has so many characters, from its flags on.
func (r *record) unicodeText(length int) (t richText) {
	if length == 0 && len(r.data) == 0 {
		return t // some programs write no flags for an empty text
	}
	flags := r.uint8()
	var runCount int
	var phoneticBytes uint32
	if flags&flagRich != 0 {
		runCount = r.uint16()
	}
	if flags&flagPhonetic != 0 {
		phoneticBytes = r.uint32()
	}
	for len(t.characters) < length && !r.short {
		// Where the characters go on in another record, that says anew how wide they are.
		switch {
		case len(r.data) == 0:
			flags = r.uint8()
		case flags&flagWide != 0:
			t.characters = append(t.characters, uint16(r.uint16()))
		default:
			t.characters = append(t.characters, uint16(r.uint8()))
		}
	}
	t.runs = r.fontRuns(runCount, r.uint16)
	r.skip(phoneticBytes)
	return t
}

// fontRuns reads changes of font, whose two numbers each take one byte in BIFF5 and two in BIFF8.
func (r *record) fontRuns(count int, number func() int) (runs []fontRun) {
	for len(runs) < count && !r.short {
		runs = append(runs, fontRun{start: number(), font: number()})
	}
	return runs
}

// text reads a text that has so many characters, in the workbook's version of the format.
func (b *workbook) text(r *record, length int) richText {
	if b.version == biff8 {
		return r.unicodeText(length)
	}
	decoded, _ := b.codePage.NewDecoder().Bytes(r.bytes(length)) // a byte without a character becomes U+FFFD
	return richText{characters: utf16.Encode([]rune(string(decoded)))}
}

// spell returns a text as a cell holds it.
func (b *workbook) spell(t richText) string {
	var out grid.Text
	var font grid.Font
	done := 0
	for _, run := range t.runs {
		start := min(max(run.start, done), len(t.characters))
		out.Add(string(utf16.Decode(t.characters[done:start])), font)
		done, font = start, b.font(run.font)
	}
	out.Add(string(utf16.Decode(t.characters[done:])), font)
	return out.Take()
}
