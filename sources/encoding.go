package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"congener/internal/text"
	"congener/internal/vle"
)

// codePages are tried on text that is not Unicode, beside Windows-1252.
var codePages = []string{"windows-1251", "gbk", "cp949", "koi8-r", "cp866", "big5"}

// encoding is how a file's bytes were read.
type encoding struct {
	name string
	// guessed means that nothing states it; garbled, that the text looks wrong in it.
	guessed, garbled bool
}

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([\w-]+)`)
	foreignRun       = regexp.MustCompile(`[^\x00-\x7f]+`)
	// Western text has no three accented letters or signs in a row.
	garbledRun = regexp.MustCompile(`[\x{a1}-\x{ff}]{3}`)
)

// decode reads text that is not Unicode in the stated code page, or else in the one that makes the most known words of it.
func (r *reader) decode(data []byte) (string, encoding, error) {
	const sampleBytes = 1 << 16
	sample, stated := data[:min(len(data), sampleBytes)], r.general.Encoding
	if m := declaredEncoding.FindSubmatch(sample); m != nil && !strings.EqualFold(string(m[1]), "utf-8") {
		stated = cmp.Or(stated, string(m[1]))
	}
	content, name, err := text.DecodeAs(data, stated)
	if name != text.Legacy || stated != "" || err != nil {
		return content, encoding{name: name}, err
	}
	western, _, _ := text.Decode(sample) // a part of what has just been decoded
	best, bestScore := "", r.knownCharacters(western)
	for _, page := range codePages {
		if decoded, _, err := text.DecodeAs(sample, page); err == nil {
			if score := r.knownCharacters(decoded); score > bestScore {
				best, bestScore = page, score
			}
		}
	}
	if best == "" {
		return content, encoding{name: name, guessed: true, garbled: garbledRun.MatchString(content)}, nil
	}
	content, name, err = text.DecodeAs(data, best)
	return content, encoding{name: name, guessed: true}, err
}

// knownCharacters counts those beyond ASCII that the vocabulary knows, less those that no character stands for.
func (r *reader) knownCharacters(sample string) (count int) {
	const mostWords = 200
	seen := map[string]bool{}
	for line := range strings.Lines(sample) {
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return strings.ContainsRune(",;\t|\n", r) }) {
			if seen[word] || len(seen) > mostWords || len(word) > 4*longestHeader || !foreignRun.MatchString(word) {
				continue
			}
			seen[word] = true
			known := foreignLetters(plainText(word)) - foreignLetters(r.english(word))
			// A single letter, such as the Cyrillic look-alike of K, is too easily met by chance; an ideograph is not.
			if known > 1 || strings.ContainsFunc(word, func(r rune) bool { return unicode.In(r, unicode.Han, unicode.Hangul) }) && !strings.ContainsFunc(r.english(word), isForeignLetter) {
				count += known
			}
			count += 2*strings.Count(word, "℃") + 2*strings.Count(word, "°C") - 4*strings.Count(word, "\ufffd")
		}
	}
	return count
}

func isForeignLetter(r rune) bool { return r > unicode.MaxASCII && unicode.IsLetter(r) }

func foreignLetters(text string) (count int) {
	for _, r := range text {
		if isForeignLetter(r) {
			count++
		}
	}
	return count
}

// reportEncoding says what was guessed, and adds the likely cause to the error of reading garbled text.
func (r *reader) reportEncoding(e encoding, err error) error {
	const advice = "the file is not Unicode, and looks garbled as " + text.Legacy + "; save it as UTF-8, or set files.encoding"
	const choices = "such as gbk, cp949, windows-1251 or shift_jis"
	file := vle.Origin{File: r.name}
	switch {
	case e.garbled:
		r.omit(file.Omits(vle.SetEncoding, "", "ENCODING", choices))
		r.report(file.Problem(vle.Warning, "%s, %s", advice, choices))
		if err != nil {
			return fmt.Errorf("%s, %s: %w", advice, choices, err)
		}
	case e.guessed:
		r.report(file.Problem(vle.Info, "not UTF-8, so read as %s; if names look wrong, set files.encoding", e.name))
	}
	return err
}
