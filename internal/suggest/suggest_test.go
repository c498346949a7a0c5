package suggest

import (
	"strings"
	"testing"
)

// The distances are counted by hand. "kitten" and "ca" are the textbook cases.
func TestEdits(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want int
	}{
		{a: "", b: "", want: 0},
		{a: "", b: "abc", want: 3},
		{a: "water", b: "water", want: 0},
		{a: "water", b: "ater", want: 1},
		{a: "water", b: "wter", want: 1},
		{a: "water", b: "wader", want: 1},
		{a: "ab", b: "ba", want: 1},
		{a: "ethanol", b: "etahnlo", want: 2},
		{a: "ab", b: "bc", want: 2},
		{a: "abc", b: "xyz", want: 3},
		{a: "kitten", b: "sitting", want: 3},
		{a: "ca", b: "abc", want: 3}, // 2 would need a letter to be edited twice
		{a: "α", b: "β", want: 1},
	} {
		for _, pair := range [][2]string{{c.a, c.b}, {c.b, c.a}} {
			a, b := pair[0], pair[1]
			if got := edits([]rune(a), []rune(b)); got != c.want {
				t.Errorf("%q to %q: got %d, want %d", a, b, got, c.want)
			}
			if !Within(a, b, c.want) || Within(a, b, c.want-1) {
				t.Errorf("%q and %q are not within just %d edits", a, b, c.want)
			}
		}
	}
}

func TestNearest(t *testing.T) {
	for _, c := range []struct {
		name, typed string
		known       []string
		want        string
	}{
		{name: "the fewest edits", typed: "wilsen", known: []string{"nrtl", "wilson", "ws"}, want: "wilson"},
		{name: "the first among equals", typed: "ab", known: []string{"ax", "xb"}, want: "ax"},
		{name: "in any case", typed: "ABcd", known: []string{"ABcx", "abCD"}, want: "abCD"},
		{name: "none known", typed: "a"},
		{name: "only the start of a long name", typed: strings.Repeat("a", 200) + "bb", known: []string{"bb", "a"}, want: "a"},
	} {
		if got := Nearest(c.typed, c.known); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestOverlongNameIsNearNothing(t *testing.T) {
	for length, want := range map[int]bool{200: true, 201: false} {
		if name := strings.Repeat("a", length); Within(name, name, 1) != want {
			t.Errorf("%d letters: want %t", length, want)
		}
	}
}

func TestUnknown(t *testing.T) {
	const want = `unknown model "ntrl"; the nearest is "nrtl" (known: wilson, nrtl)`
	if got := Unknown("model", "ntrl", []string{"wilson", "nrtl"}).Error(); got != want {
		t.Errorf("got %s", got)
	}
}
