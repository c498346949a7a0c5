package settings

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestErrorsNameTheirLine(t *testing.T) {
	for document, want := range map[string]string{
		"out: x\nmodles: [nrtl]":                             `line 2: unknown key "modles" in the configuration; the nearest is "models"`,
		"curation:\n  trend:\n    tolerace: 0.1":             `line 3: unknown key "tolerace" in trend; the nearest is "tolerance"`,
		"curation:\n  pair: {tolerance: 20%}":                "line 2: tolerance must be a number",
		"curation:\n  pair: {tolerance: -1}":                 "line 2: tolerance must not be negative",
		"curation:\n  closure: {action: drop}":               `line 2: unknown action "drop"`,
		"curation:\n  decisions:\n  - {action: keep}":        "line 3: a decision needs a written reason",
		"curation:\n  decisions:\n  - {x2: [0.5, 0.1]}":      "line 3: give a number, or a range",
		" inputs: [a]\nstrict: true":                         "line 2: it is indented less than line 1",
		"{jobs: 1}\nstrict: true":                            "line 1: did not find expected",
		"jobs: 1\n---\n---\nstrict: true":                    "line 3: a second document",
		"files: [&a {match: b, <<: *a}]":                     "passes the limit",
		"jobs: 1.5":                                          "line 1: jobs must be a whole number",
		"jobs: 1\njobs: 2":                                   `line 2: the key "jobs" is given twice`,
		"solvents:\n- {name: a, components: [b, c], A23: 1}": "line 2: a solvent set needs A23 and A32",
	} {
		if err := new(Settings).Overlay([]byte(document)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", document, err, want)
		}
	}
}

func TestOverlayKeepsWhatIsNotMentioned(t *testing.T) {
	var s Settings
	s.Curation.Pair = Pair{Enabled: true, Tolerance: 0.2}
	// The text is as Notepad saves it, with a byte-order mark and the line ends of Windows.
	err := s.Overlay([]byte("\ufeffinputs: data\r\ncuration:\r\n  pair: {tolerance: 0.3}\r\n" +
		"  decisions: {action: keep, reason: r, source: s, x2: 0.096}\r\n"))
	if err != nil || s.Curation.Pair != (Pair{Enabled: true, Tolerance: 0.3}) || len(s.Inputs) != 1 {
		t.Fatalf("got %+v, %v", s, err)
	}
	if x2 := s.Curation.Decisions[0].X2; !x2.Contains(0.0957) || x2.Contains(0.0979) {
		t.Errorf("0.096 stands for %+v", x2)
	}
}

func TestMergeKeys(t *testing.T) {
	var s Settings
	err := s.Overlay([]byte(`files:
- &a {match: a, source: A, T_K: 300}
- &b {match: b, source: B, P_kPa: 5}
- {match: c, <<: [*a, *b], T_K: 310}
`))
	if err != nil || len(s.Files) != 3 {
		t.Fatalf("got %+v, %v", s.Files, err)
	}
	if got := s.Files[2]; got.Match != "c" || got.Source != "A" || got.TK != 310 || got.PkPa != 5 {
		t.Errorf("got %+v", got)
	}
}

// FuzzOverlay adds a last key to each document. It must take effect, or else there must be an error.
func FuzzOverlay(f *testing.F) {
	for _, seed := range []string{
		" inputs: [a]",
		"files:\n- &a {match: a, columns: {A: x1}, range: B2:C9}\n- {<<: *a}",
		"curation:\n  decisions: {action: keep, reason: r, x2: [0.1, 0.2]}",
		"correlations: [{source: s, components: [a, b, c], P_kPa: 1, alpha12: exp(x2), x2: [0, 1]}]",
		"fit: {fixed: [{model: nrtl, pair: [a, b], c: 0.3}]}\n...",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, document string) {
		var s Settings
		// Text that is taken for UTF-16 has no last line.
		isUTF8 := utf8.ValidString(document) && !strings.Contains(document, "\x00")
		if err := s.Overlay([]byte(document + "\njobs: 77\n")); isUTF8 && err == nil && s.Jobs != 77 {
			t.Errorf("the line after %q is lost", document)
		}
	})
}
