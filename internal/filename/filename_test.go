package filename_test

import (
	"maps"
	"slices"
	"testing"

	"congener/internal/filename"
	"congener/internal/testkit/expect"
)

func TestReadable(t *testing.T) {
	for name, want := range map[string]string{
		"m\xfcller.csv": "müller.csv", "é/\xe9.csv": "é/é.csv", "\x80\x81": "€%81", "水\uFFFD": "水\uFFFD", "": "",
	} {
		expect.Same(t, name, filename.Readable(name), want)
	}
}

func TestDifferentNamesStayDifferent(t *testing.T) {
	want := map[string]string{
		"\xe4.csv": "ä.csv",
		"ö.csv":    "ö.csv", "\xf6.csv": "%F6.csv",
		"ü.csv": "ü.csv", "%FC.csv": "%FC.csv", "\xfc.csv": "%%FC.csv",
		"é\xe9": "éé", "\xe9é": "%E9é",
	}
	expect.Equal(t, "names", filename.Distinct(slices.Collect(maps.Keys(want))), want)
}

func TestLegacy(t *testing.T) {
	for name, want := range map[string]string{"mü€": "m\xfc\x80", "\u0080": "\x80", "水": ""} {
		got, ok := filename.Legacy(name)
		expect.Same(t, name, got, want)
		expect.Same(t, name, ok, want != "")
	}
}
