package zipxml_test

import (
	"errors"
	"strings"
	"testing"

	"congener/internal/grid"
	"congener/internal/grid/gridtest"
	"congener/internal/testkit/expect"
	"congener/internal/zipxml"
)

func open(t *testing.T, parts map[string]string) *zipxml.Archive {
	t.Helper()
	archive, err := zipxml.Open(gridtest.Zip(parts), grid.Limits{UnpackedBytes: 1000, Cells: 100, Depth: 3})
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

// trace returns what a visitor sees of a part. It skips each element with the attribute skip.
func trace(t *testing.T, content string) (string, error) {
	t.Helper()
	var seen strings.Builder
	err := open(t, map[string]string{`Folder\Part.xml`: content}).Walk("/folder/part.xml", zipxml.Visitor{
		Start: func(e *zipxml.Element) error {
			if e.IsTrue("skip") {
				return zipxml.ErrSkip
			}
			seen.WriteString("(" + strings.Repeat(e.Name.Local, e.Integer("times", 1)))
			return nil
		},
		Text: func(text []byte) { seen.Write(text) },
		End:  func(name string) error { _, err := seen.WriteString(name + ")"); return err },
	})
	return seen.String(), err
}

func TestWalk(t *testing.T) {
	got, err := trace(t, `<w:a w:times="2">1<b skip="true">2<b>3</b>4</b><c skip="0" times="x">5</c></w:a>`)
	expect.Equal(t, "seen", got, "(aa1(c5c)a)")
	expect.Equal(t, "error", err, nil)
}

func TestADamagedPartIsAnError(t *testing.T) {
	for content, want := range map[string]string{
		"<a><b></b>":                "cut short",
		"<a></a></a>":               "not open",
		"<a><a><a><a/></a></a></a>": "nested more than the limit of 3",
		"":                          "missing",
	} {
		_, err := trace(t, content)
		expect.Error(t, err, want)
	}
}

func TestTheLimitOfSizeHoldsForAllPartsTogether(t *testing.T) {
	data := gridtest.Zip(map[string]string{"a": "12345", "b": "12345"})
	for limit, wantRefusal := range map[uint64]bool{10: false, 9: true} {
		_, err := zipxml.Open(data, grid.Limits{UnpackedBytes: limit})
		expect.Equal(t, "refused", errors.Is(err, grid.ErrLimit), wantRefusal)
	}
}

func TestRelationships(t *testing.T) {
	archive := open(t, map[string]string{
		"_rels/.rels": `<Relationship Id="1" Type="x/officeDocument" Target="Book/Main.xml"/>`,
		"book/_rels/main.xml.rels": `<Relationship Id="1" Type="x/styles" Target="../styles.xml"/>` +
			`<Relationship Id="2" Type="x/worksheet" Target="/sheet.xml"/>`,
	})
	main := archive.MainPart("usual.xml")
	links, err := archive.Relationships(main)
	expect.Equal(t, "error", err, nil)
	targets := []string{main, zipxml.Target(links, "styles", ""), zipxml.Target(links, "worksheet", ""), zipxml.Target(links, "theme", "usual")}
	expect.List(t, "targets", targets, "book/main.xml", "styles.xml", "sheet.xml", "usual")
	expect.Equal(t, "without links", open(t, map[string]string{"a": "b"}).MainPart("usual.xml"), "usual.xml")
}
