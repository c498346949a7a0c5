package text_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"congener/internal/text"
)

// The bytes are from the code charts of each encoding.
func TestDecode(t *testing.T) {
	for _, c := range []struct{ name, data, legacy, want, wantEncoding string }{
		{name: "nothing", wantEncoding: "UTF-8"},
		{name: "UTF-8 with a mark", data: "\xef\xbb\xbfT/°C", want: "T/°C", wantEncoding: "UTF-8"},
		{name: "line ends", data: "a\r\nb\rc\r\r\nd\n\x1a\x00", want: "a\nb\nc\nd\n", wantEncoding: "UTF-8"},
		{name: "UTF-16 LE with a mark", data: "\xff\xfe\x34\x6c", want: "水", wantEncoding: "UTF-16"},
		{name: "UTF-16 BE with a mark", data: "\xfe\xff\x6c\x34", want: "水", wantEncoding: "UTF-16"},
		{name: "UTF-16 LE", data: "x\x001\x00", want: "x1", wantEncoding: "UTF-16"},
		{name: "UTF-16 BE", data: "\x00x\x001", want: "x1", wantEncoding: "UTF-16"},
		{name: "UTF-32 LE", data: "\xff\xfe\x00\x00x\x00\x00\x00", want: "x", wantEncoding: "UTF-32"},
		{name: "UTF-32 BE", data: "\x00\x00\xfe\xff\x00\x00\x00x", want: "x", wantEncoding: "UTF-32"},
		{name: "Windows-1252", data: "\xb0C \x96", want: "°C –", wantEncoding: text.Legacy},
		{name: "a stray byte in UTF-8", data: "γ \xb0 \ufffd", want: "γ ° \ufffd", wantEncoding: text.Legacy},
		{name: "a named encoding", data: "\xe2\xee\xe4\xe0", legacy: "windows-1251", want: "вода", wantEncoding: "windows-1251"},
		{name: "a code page", data: "\x90\x85", legacy: "CP932", want: "水", wantEncoding: "CP932"},
		{name: "Unicode overrules the name", data: "вода", legacy: "windows-1251", want: "вода", wantEncoding: "UTF-8"},
		{name: "an unknown name", data: "\xb0", legacy: "klingon", want: "°", wantEncoding: text.Legacy},
	} {
		got, encoding, err := text.DecodeAs([]byte(c.data), c.legacy)
		if got != c.want || encoding != c.wantEncoding || err != nil {
			t.Errorf("%s: got %q, %s, %v", c.name, got, encoding, err)
		}
	}
	if _, _, err := text.Decode([]byte("PK\x03\x04\x00\x00 and more")); !errors.Is(err, text.ErrBinary) {
		t.Errorf("a binary file gives %v", err)
	}
}

// Of 60 bytes, more than 20 must be zeros on the one side, and at most 3 on the other.
func TestLimitsOfUTF16WithoutAMark(t *testing.T) {
	for _, c := range []struct {
		zeros, otherZeros int
		want              bool
	}{
		{zeros: 21, otherZeros: 3, want: true},
		{zeros: 20, otherZeros: 3},
		{zeros: 21, otherZeros: 4},
	} {
		for side := range 2 {
			data := []byte(strings.Repeat("a", 60))
			for i := range c.zeros {
				data[2*i+side] = 0
			}
			for i := range c.otherZeros {
				data[59-2*i-side] = 0
			}
			if _, encoding, _ := text.Decode(data); (encoding == "UTF-16") != c.want {
				t.Errorf("%+v on side %d: got %s", c, side, encoding)
			}
		}
	}
}

func TestSplit(t *testing.T) {
	// rows holds the fields of each record, by the line on which it starts.
	type rows = map[int][]string
	for _, c := range []struct {
		name, text string
		delimiter  byte
		want       rows
	}{
		{name: "an empty line stays", text: "a,b\n\nc", delimiter: ',', want: rows{1: {"a", "b"}, 2: {""}, 3: {"c"}}},
		{name: "empty fields", text: ";a;;\nb;", delimiter: ';', want: rows{1: {"", "a", "", ""}, 2: {"b", ""}}},
		{name: "tabs are no blanks", text: "\t a\t\tb\n", delimiter: '\t', want: rows{1: {"", "a", "", "b"}}},
		{name: "runs of blanks", text: "  a \t b  \nc ", delimiter: ' ', want: rows{1: {"a", "b"}, 2: {"c"}}},
		{name: "quotes", text: `"a,b" , "c""d","","""e"`, delimiter: ',', want: rows{1: {"a,b", `c"d`, "", `"e`}}},
		{name: "quotes among blanks", text: `"a b" c`, delimiter: ' ', want: rows{1: {"a b", "c"}}},
		{name: "text after a quote", text: `"a"b,c`, delimiter: ',', want: rows{1: {`"a"b`, "c"}}},
		{name: "a quote that never closes", text: "\"a,b\nc", delimiter: ',', want: rows{1: {`"a`, "b"}, 2: {"c"}}},
		{name: "a field of four lines", text: "\"a\nb\nc\nd\"\ne", delimiter: ',', want: rows{1: {"a\nb\nc\nd"}, 5: {"e"}}},
		{name: "five lines are a stray quote", text: "\"a\nb\nc\nd\ne\"", delimiter: ',', want: rows{1: {`"a`}, 2: {"b"}, 3: {"c"}, 4: {"d"}, 5: {`e"`}}},
	} {
		got := rows{}
		for _, record := range text.Split(c.text, c.delimiter) {
			got[record.Line] = record.Fields
		}
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %#v", c.name, got)
		}
	}
}

func TestFoldASCII(t *testing.T) {
	// The signs around the letters are their neighbors in ASCII.
	if got, ok := text.FoldASCII("@AZ[ `az{\t\n\v\f\r-1_.\x7f", "-_"); got != "@az[`az{1.\x7f" || !ok {
		t.Errorf("got %q, %t", got, ok)
	}
	for _, other := range []string{"é", "\x80"} {
		if _, ok := text.FoldASCII(other, ""); ok {
			t.Errorf("%q is taken for ASCII", other)
		}
	}
}

func TestAlign(t *testing.T) {
	got := text.Align([][]string{{"a", "bb", "c"}, {"ddd", "e\tf", ""}, nil, {"g\x1b", "h"}})
	want := "a    bb   c\n" +
		"ddd  e f\n" +
		"\n" +
		"g   h\n"
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestXMLDecoderIgnoresTheDeclaredEncoding(t *testing.T) {
	var got string
	if err := text.NewXMLDecoder(`<?xml version="1.0" encoding="ISO-8859-1"?><a>°C</a>`).Decode(&got); err != nil || got != "°C" {
		t.Errorf("got %q, %v", got, err)
	}
}
