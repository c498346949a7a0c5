package vocabulary_test

import (
	"testing"

	"congener/internal/vocabulary"
)

func sample() *vocabulary.Vocabulary {
	var v vocabulary.Vocabulary
	for term, english := range map[string]string{
		"point": "dot", "point d'ébullition": "boiling point", "ébullition": "boiling", "eau": "water", "de": "of",
		"温度": "temperature", "液相": "liquid", "х": "x", "темп*": "pace", "температур*": "temperature", "b.p": "boiling point",
	} {
		v.Add(term, vocabulary.Meaning{English: english})
	}
	return &v
}

func TestTranslate(t *testing.T) {
	v := sample()
	for _, c := range []struct{ name, text, want string }{
		{name: "nothing", text: "", want: ""},
		{name: "other words stay", text: "(Foo) eau, bar", want: "(Foo) water, bar"},
		{name: "the longest term", text: "point d'ébullition/K point", want: "boiling point/K dot"},
		{name: "case and accents", text: "EBULLITION Éau", want: "boiling water"},
		{name: "a curly apostrophe", text: "point d’ébullition", want: "boiling point"},
		{name: "an elided article", text: "l'eau", want: "l'water"},
		{name: "marks within a term", text: "b-p b_p b–p é", want: "boiling point boiling point boiling point é"},
		{name: "no part of a word", text: "beau eaux", want: "beau eaux"},
		{name: "two words are not one", text: "d e de", want: "d e of"},
		{name: "spaces are added to Chinese", text: "T液相温度1", want: "T liquid temperature 1"},
		{name: "a symbol keeps its index", text: "х12", want: "x12"},
		{name: "a word has no index", text: "eau2", want: "eau2"},
		{name: "a bare stem", text: "темп", want: "pace"},
		{name: "the longest stem", text: "температура", want: "temperature"},
		{name: "an ending of six letters", text: "темпабвгде", want: "pace"},
		{name: "an ending of seven", text: "темпабвгдеж", want: "темпабвгдеж"},
	} {
		if got := v.Translate(c.text); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLaterMeaningReplacesAnEarlierOne(t *testing.T) {
	var v vocabulary.Vocabulary
	if got := v.Translate("eau"); got != "eau" {
		t.Errorf("an empty vocabulary gives %q", got)
	}
	ethanol := vocabulary.Meaning{English: "ethanol", CAS: "64-17-5"}
	v.Add("Äthyl Alkohol", vocabulary.Meaning{English: "spirit"})
	v.Add("Äthylalkohol", ethanol)
	if got := v.Translate("äthyl alkohol"); got != "ethanol" {
		t.Errorf("the spelling in two words gives %q", got)
	}
	for _, name := range []string{"athylalkohol", "ÄTHYL_ALKOHOL.", "Äthyl–Alkohol"} {
		if got, ok := v.Lookup(name); !ok || got != ethanol {
			t.Errorf("%s: got %+v, %t", name, got, ok)
		}
	}
	if got, ok := v.Lookup("Äthylalkohol rein"); ok {
		t.Errorf("a part of a name gives %+v", got)
	}
}
