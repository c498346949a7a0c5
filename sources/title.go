package sources

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// namedMixture is a mixture that a title, or the name of a sheet or file, speaks of.
type namedMixture struct {
	// identifiers has one for each component.
	identifiers [][]identifier
	// from says where the mixture was found, such as "the title".
	from string
	// known means that the catalog has every compound.
	known bool
	// numbered means that the text numbers the compounds, as in "ethanol (1) + water (2)".
	numbered bool
	// plain means that the text is about just this mixture, as against a sentence in which the compounds occur.
	plain bool
	// stated means that the text is plain, and joins known compounds in the form "a + b".
	stated bool
}

func (m *namedMixture) components() []string {
	return lists.Map(m.identifiers, func(identifiers []identifier) string { return identifiers[0].text })
}

// titleWords may stand next to a mixture's name. Any other word may be part of a longer name.
const titleWords = `system|mixtures?|binary|ternary|data|vle|equilibrium|isobaric|isothermal|table|of|for|at|the|in|` +
	`exp|experimental|vapou?r|liquid|boiling|phase|diagram|[tp]-?x-?y|mole|mass|volume|composition|temperature|pressure`

// Patterns for a title whose compounds the catalog knows.
var (
	nameWord    = regexp.MustCompile(`[\pL\d]+`)
	numberAfter = regexp.MustCompile(`^ ?[(\[]([123])[)\]]`)
	// nameJoint matches what may stand between two compounds, "y" and "e" being "and". Its group is the plus sign.
	nameJoint = regexp.MustCompile(`(?i)^ ?(?:(\+)|[-/&,_]|--|and|y|e) ?$`)
	// beforeMixture and afterMixture match the text around a plain mixture: nothing, punctuation, a T or P, or a title's word.
	beforeMixture = regexp.MustCompile(`(?i)(?:^|[:;.]|\btable \w+[ ,.:-]*|\d ?(?:k|°c|\w?pa|atm|bar|mmhg)[ ,]*|` +
		`\b(?:` + titleWords + `)[ ,-]*) ?[(\[{"]?$`)
	afterMixture = regexp.MustCompile(`(?i)^[)\]}"]?(?: ?$| ?[:;.]| ?\(|` +
		`[ ,-]*(?:(?:` + titleWords + `)\b|[tp] ?[=/]|(?:\pL{1,2} )?\d[\d.,]* ?°?\pL{1,4}\b))`)
	// remarkAfter matches the mark that sets a remark apart from a mixture, and remarkBefore the one that ends a remark.
	remarkAfter  = regexp.MustCompile(`^[)\]}"]?(?:, | -+ | ?\[| \| )`)
	remarkBefore = regexp.MustCompile(`(?:, | -+ |\] )$`)
	// changesMixture matches a remark that adds a compound, or that ends an inverted name such as "acetic acid, hexyl ester".
	changesMixture = regexp.MustCompile(`(?i)\+|-$|\([123]\)|` +
		`\b(?:with|and|plus|containing|presence|added|addition|sat|saturated|salts?|ester|ether|anhydride|[a-z]+yl)\b`)
	// gluedWords matches where two words of a file's name meet, as in "EthanolWater" and "water760".
	gluedWords = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\pL{3})(\d)`)
)

// Patterns for a title with a compound that the catalog lacks, which only its form can delimit.
var (
	// plusOrDash matches " + ", or any such sign after a number in brackets. Its group is that number.
	plusOrDash   = regexp.MustCompile(` \+ |(\([123]\)) ?[-+/] ?`)
	titleOpening = regexp.MustCompile(`(?i)^.*(?:system|mixture|\bfor|\bof|:) |^table \w+\. `)
	titleEnding  = regexp.MustCompile(`(?i)(?: (?:at|system|mixtures?)\b|, [TtPp] ?[=/]|[;.] |\.$).*`)
)

// nameInText is a compound's name within a line, at line[start:end]. That range includes its number, if it has one.
type nameInText struct {
	start, end int
	name       string
	number     int // 0 if it is not numbered
}

// namesIn finds the known compounds of a line from left to right, each by its longest name.
func (r *reader) namesIn(line string) (found []nameInText) {
	const (
		mostWordsInName = 10
		// This bounds the work on prose, and leaves room for a title that names each of its compounds twice.
		mostNames = 2 * vle.MaxComponents
	)
	words := nameWord.FindAllStringIndex(line, -1)
	for first := 0; first < len(words) && len(found) <= mostNames; first++ {
		for last := min(len(words), first+mostWordsInName) - 1; last >= first; last-- {
			n, ok := r.nameAt(line, words[first][0], words[last][1])
			if !ok {
				continue
			}
			if m := numberAfter.FindStringSubmatch(line[n.end:]); m != nil {
				n.end += len(m[0])
				n.number = digitValue(m[1])
				last++ // the number is a word too
			}
			found = append(found, n)
			first = last
			break
		}
	}
	return found
}

// nameAt reports whether line[start:end] names a known compound, with any brackets and signs around it, as in "(+)-limonene".
func (r *reader) nameAt(line string, start, end int) (nameInText, bool) {
	const shortestName = 3 // a shorter word is too easily a formula by chance
	for _, prefix := range []string{"(+)-", "(-)-", "(", ""} {
		for _, suffix := range []string{"", ")"} {
			if !strings.HasSuffix(line[:start], prefix) || !strings.HasPrefix(line[end:], suffix) {
				continue
			}
			from, to := start-len(prefix), end+len(suffix)
			if name := line[from:to]; len(name) >= shortestName && r.catalog.Knows(name) {
				return nameInText{start: from, end: to, name: name}, true
			}
		}
	}
	return nameInText{}, false
}

// mixtureOf lists the different compounds in the order of their numbers, or else as they come.
// It is nil if there are none or too many, or if their numbers do not give each its own place.
func (r *reader) mixtureOf(names []nameInText, row int) *namedMixture {
	var distinct []nameInText
	for _, n := range names {
		if !slices.ContainsFunc(distinct, func(other nameInText) bool { return r.sameCompound(other.name, n.name) }) {
			distinct = append(distinct, n)
		}
	}
	if len(distinct) == 0 || len(distinct) > vle.MaxComponents {
		return nil
	}
	mixture := &namedMixture{identifiers: make([][]identifier, len(distinct)), known: true}
	for place, n := range distinct {
		if n.number > 0 {
			place = n.number - 1
			mixture.numbered = true
		}
		if place >= len(distinct) || mixture.identifiers[place] != nil {
			return nil
		}
		mixture.identifiers[place] = []identifier{{text: n.name, line: row}}
		mixture.known = mixture.known && r.catalog.Knows(n.name)
	}
	return mixture
}

// mixtureIn reads a title such as "VLE of ethanol (1) + water (2) at 101.3 kPa", or returns nil.
func (s *sheet) mixtureIn(line string, row int) *namedMixture {
	if len(line) > longestTitle {
		return nil
	}
	// The line as it stands goes first, since a name in a user's catalog may hold words of any language.
	written := s.knownMixtureIn(plainText(line), row)
	if written != nil && written.plain {
		return written
	}
	translated := written
	if english := s.english(line); english != line {
		translated = s.knownMixtureIn(english, row)
	}
	if translated != nil && translated.plain {
		return translated
	}
	// "ethanol + water + NaCl" must not pass for the binary of its known compounds.
	if withUnknown := s.unknownMixtureIn(plainText(line), row); withUnknown != nil {
		return withUnknown
	}
	return cmp.Or(translated, written)
}

// knownMixtureIn returns the mixture of the known compounds in a line, or nil.
func (s *sheet) knownMixtureIn(line string, row int) *namedMixture {
	names := s.namesIn(line)
	mixture := s.mixtureOf(names, row)
	if mixture == nil {
		return nil
	}
	mixture.from = "the title"

	// A plain title names several compounds, each once, with nothing around them that could be part of another name.
	if len(names) < 2 || len(names) != len(mixture.identifiers) {
		return mixture
	}
	before, after := line[:names[0].start], line[names[len(names)-1].end:]
	isRemarkBefore := remarkBefore.MatchString(before) && !changesMixture.MatchString(before)
	beginsClearly := isRemarkBefore || beforeMixture.MatchString(before)
	endsClearly := afterMixture.MatchString(after) || isRemarkAfter(after, names[len(names)-1].number > 0)
	if !beginsClearly || !endsClearly {
		return mixture
	}
	// Between its compounds stands only a sign or an "and". Numbered compounds need not even that.
	allPlus := true
	for i := 1; i < len(names); i++ {
		between := line[min(names[i-1].end, names[i].start):names[i].start]
		joint := nameJoint.FindStringSubmatch(between)
		partedByNumber := mixture.numbered && strings.TrimSpace(between) == ""
		if joint == nil && !partedByNumber {
			return mixture
		}
		allPlus = allPlus && joint != nil && joint[1] == "+"
	}
	mixture.plain, mixture.stated = true, allPlus
	return mixture
}

// isRemarkAfter reports whether the text after a mixture is a mere remark, such as ", synthetic".
// After a compound's number, any word begins one.
func isRemarkAfter(after string, isNumbered bool) bool {
	followsNumber := isNumbered && strings.IndexAny(after, " ,") == 0
	isSetApart := followsNumber || remarkAfter.MatchString(after)
	return isSetApart && !changesMixture.MatchString(after)
}

// withoutRemark cuts a mere remark off the last name of a mixture.
func withoutRemark(name string) string {
	for i := range name {
		if i > 0 && name[i] != ')' && isRemarkAfter(name[i:], numberedName.MatchString(name[:i])) {
			return name[:i]
		}
	}
	return name
}

// unknownMixtureIn reads "a + b" or "a (1) - b (2)" where the catalog lacks a name, so that the error can say which.
func (s *sheet) unknownMixtureIn(line string, row int) *namedMixture {
	const mostWordsInName = 4 // more make a sentence
	parts := strings.Split(plusOrDash.ReplaceAllString(line, "$1\n"), "\n")
	if len(parts) < 2 || len(parts) > vle.MaxComponents {
		return nil
	}
	last := len(parts) - 1
	parts[0] = titleOpening.ReplaceAllString(parts[0], "")
	parts[last] = withoutRemark(titleEnding.ReplaceAllString(parts[last], ""))

	var names []nameInText
	for _, part := range parts {
		var n nameInText
		n.name, n.number = cutComponentNumber(strings.TrimSpace(part))
		if n.name == "" || len(strings.Fields(n.name)) > mostWordsInName || strings.Contains(n.name, "=") {
			return nil
		}
		names = append(names, n)
	}
	mixture := s.mixtureOf(names, row)
	if mixture == nil || mixture.known {
		return nil
	}
	// Without a known compound or a number, "a + b" may be any sum.
	someKnown := slices.ContainsFunc(names, func(n nameInText) bool { return s.catalog.Knows(n.name) })
	if !someKnown && !mixture.numbered {
		return nil
	}
	mixture.from, mixture.plain = "the title", true
	return mixture
}

var numberedName = regexp.MustCompile(`^(.*?) ?\(([123])\)$`)

// cutComponentNumber divides such as "water (2)". The number is 0 if there is none.
func cutComponentNumber(s string) (name string, number int) {
	if m := numberedName.FindStringSubmatch(s); m != nil {
		return m[1], digitValue(m[2])
	}
	return s, 0
}

// label is the name of a sheet or a file, and the words by which a message refers to that name.
type label struct{ text, from string }

func (s *sheet) labels() []label {
	stem := strings.TrimSuffix(path.Base(s.name), path.Ext(s.name))
	return []label{{text: s.origin.Sheet, from: "the sheet's name"}, {text: stem, from: "the file's name"}}
}

// mixtureInLabels returns the compounds in the sheet's name or in the file's, whichever has more. There may be none.
func (s *sheet) mixtureInLabels() *namedMixture {
	best := &namedMixture{}
	for _, label := range s.labels() {
		for _, words := range []string{label.text, gluedWords.ReplaceAllString(label.text, "$1$3 $2$4")} {
			mixture := s.mixtureOf(s.namesIn(s.english(words)), 0)
			if mixture != nil && len(mixture.identifiers) > len(best.identifiers) {
				best = mixture
				best.from = label.from
				best.numbered = false // the "(1)" in a file's name may only mark a copy
			}
		}
	}
	return best
}
