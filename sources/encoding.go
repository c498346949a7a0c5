package sources

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"congener/internal/text"
	"congener/internal/vle"
	"congener/internal/webpage"
)

// codePages are tried on text that is not Unicode, beside Windows-1252.
var codePages = []string{"windows-1251", "gbk", "cp949", "koi8-r", "cp866", "big5", "shift_jis", "euc-jp"}

// These bound the work of guessing a code page. The headers and titles that show it stand at the top of a file.
const (
	encodingSampleBytes = 1 << 16
	mostSampledCells    = 200
)

// What counts in the score of a code page, beside one for each letter of a known word.
const (
	// celsiusScore lets a unit alone tell the code page.
	celsiusScore = 2
	// undecodablePenalty is for bytes that stand for no character, and outweighs a short word that is known by chance.
	undecodablePenalty = 4
	// kanaScore is for a Japanese word in its syllabic script, which the vocabulary lacks and no other code page makes by chance.
	kanaScore = 2
)

// encoding is how a file's bytes were read.
type encoding struct {
	name string
	// guessed means that nothing states the encoding.
	guessed bool
	// garbled means that the text looks wrong in it.
	garbled bool
}

var (
	declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([\w-]+)`)
	beyondASCII      = regexp.MustCompile(`[^\x00-\x7f]`)
	// garbledRun matches three accented letters or signs in a row, which Western text does not have.
	garbledRun = regexp.MustCompile(`[\x{a1}-\x{ff}]{3}`)
	kanaWord   = regexp.MustCompile(`[\x{3041}-\x{30fc}]{2}`)
)

// decode returns a file's text. What is not Unicode is read in the stated code page, or else in the likeliest.
func (r *reader) decode(data []byte) (string, encoding, error) {
	sample := data[:min(len(data), encodingSampleBytes)]
	stated := r.fileRule.Encoding
	if m := declaredEncoding.FindSubmatch(sample); m != nil && !strings.EqualFold(string(m[1]), "utf-8") {
		stated = cmp.Or(stated, string(m[1]))
	}
	stated = cmp.Or(stated, charsetOfPage(sample))
	content, name, err := text.DecodeAs(data, stated)
	if name != text.Legacy || stated != "" || err != nil {
		return content, encoding{name: name}, err
	}
	page := r.likeliestCodePage(sample)
	if page == "" {
		hasUndecodable := strings.Count(content, "\ufffd") > bytes.Count(data, []byte("\ufffd"))
		return content, encoding{name: name, guessed: true, garbled: hasUndecodable || garbledRun.MatchString(content)}, nil
	}
	content, name, err = text.DecodeAs(data, page)
	return content, encoding{name: name, guessed: true}, err
}

// charsetOfPage returns the code page that a web page declares, or "". Unicode shows in the bytes, whatever a page says.
func charsetOfPage(sample []byte) string {
	charset := webpage.Charset(sample)
	if _, err := text.Encoding(charset); err != nil || strings.HasPrefix(strings.ToLower(charset), "utf") {
		return ""
	}
	return charset
}

// likeliestCodePage returns the one that makes the most known words of a sample, or "" if none beats Windows-1252.
func (r *reader) likeliestCodePage(sample []byte) (best string) {
	western, _, _ := text.Decode(sample) // a part of a file that has been decoded without error
	// That a code page has a character for every byte is no evidence for it, so it must score above 0.
	bestScore := max(r.scoreDecoded(western), 0)
	for _, page := range codePages {
		decoded, _, err := text.DecodeAs(sample, page)
		if err != nil {
			continue
		}
		if score := r.scoreDecoded(decoded); score > bestScore {
			best, bestScore = page, score
		}
	}
	return best
}

// scoreDecoded rates a decoding by the different cells that have characters beyond ASCII.
func (r *reader) scoreDecoded(sample string) (score int) {
	endsCell := func(r rune) bool { return strings.ContainsRune(",;\t|\n<>", r) }
	seen := map[string]bool{}
	for cell := range strings.FieldsFuncSeq(sample, endsCell) {
		if len(seen) > mostSampledCells {
			break
		}
		if seen[cell] || len(cell) > longestSentence || !beyondASCII.MatchString(cell) {
			continue
		}
		seen[cell] = true
		score += r.countKnownLetters(cell)
		score += celsiusScore * (strings.Count(cell, "℃") + strings.Count(cell, "°C"))
		if kanaWord.MatchString(cell) {
			score += kanaScore
		}
		score -= undecodablePenalty * strings.Count(cell, "\ufffd")
	}
	return score
}

// countKnownLetters counts the letters beyond ASCII that translating a cell removes, and that so belong to known words.
func (r *reader) countKnownLetters(cell string) int {
	untranslated := countForeignLetters(r.english(cell))
	known := countForeignLetters(plainText(cell)) - untranslated
	// A single letter, such as the Cyrillic look-alike of K, is too easily met by chance; a Chinese or Korean word is not.
	isEastAsian := func(r rune) bool { return unicode.In(r, unicode.Han, unicode.Hangul) }
	isEastAsianWord := untranslated == 0 && strings.ContainsFunc(cell, isEastAsian)
	if known > 1 || isEastAsianWord {
		return known
	}
	return 0
}

func countForeignLetters(s string) (count int) {
	for _, r := range s {
		if r > unicode.MaxASCII && unicode.IsLetter(r) {
			count++
		}
	}
	return count
}

// reportEncoding says what was guessed. It returns the error of reading the text, with its likely cause if that is garbled.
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
