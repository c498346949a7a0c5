package settings

import (
	"strings"
	"testing"
)

func TestErrorsNameTheirLine(t *testing.T) {
	for document, want := range map[string]string{
		"out: x\nmodles: [nrtl]":                        `line 2: unknown key "modles" in the configuration; the nearest is "models"`,
		"curation:\n  trend:\n    tolerace: 0.1":        `line 3: unknown key "tolerace" in trend; the nearest is "tolerance"`,
		"curation:\n  pair: {tolerance: 20%}":           "line 2: tolerance must be a number",
		"curation:\n  pair: {tolerance: -1}":            "line 2: tolerance must not be negative",
		"curation:\n  closure: {action: drop}":          `line 2: unknown action "drop"`,
		"curation:\n  decisions:\n  - {action: keep}":   "line 3: a decision needs a written reason",
		"curation:\n  decisions:\n  - {x2: [0.5, 0.1]}": "line 3: give a number, or a range",
		"jobs: 1.5":        "line 1: jobs must be a whole number",
		"jobs: 1\njobs: 2": `line 2: the key "jobs" is given twice`,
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
	err := s.Overlay([]byte("\ufeffinputs: data\r\ncuration:\r\n  pair: {tolerance: 0.3}\r\n  decisions: {action: keep, reason: r, source: s, x2: 0.096}\r\n"))
	if err != nil || s.Curation.Pair != (Pair{Enabled: true, Tolerance: 0.3}) || len(s.Inputs) != 1 {
		t.Fatalf("got %+v, %v", s, err)
	}
	if x2 := s.Curation.Decisions[0].X2; !x2.Contains(0.0957) || x2.Contains(0.0979) {
		t.Errorf("0.096 stands for %+v", x2)
	}
}
