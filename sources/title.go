package sources

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"congener/internal/vle"
)

// naming is a mixture that a title, or the name of a sheet or file, speaks of.
type naming struct {
	names [][]named
	from  string
	// known means that the catalog has every compound, and numbered that the text numbers them.
	known, numbered bool
	// plain means that the text is about just this mixture; stated, that it also has the form "a + b".
	plain, stated bool
}

func (n *naming) components() []string {
	var components []string
	for _, identifiers := range n.names {
		components = append(components, identifiers[0].text)
	}
	return components
}

// titleWords may stand next to a mixture's name. Any other word may be part of a longer name.
const titleWords = `system|mixtures?|binary|ternary|data|vle|equilibrium|isobaric|isothermal|table|of|for|at|the|in|exp|experimental|` +
	`vapou?r|liquid|boiling|phase|diagram|[tp]-?x-?y|mole|mass|volume|composition|temperature|pressure`

var (
	nameWord     = regexp.MustCompile(`[\pL\d]+`)
	indexAfter   = regexp.MustCompile(`^ ?[(\[]([123])[)\]]`)
	nameJoint    = regexp.MustCompile(`(?i)^ ?(?:(\+)|[-/&,_]|--|and|y|e) ?$`)
	beforeSystem = regexp.MustCompile(`(?i)(?:^|[:;.]|\btable \w+[ ,.:-]*|\d ?(?:k|°c|\w?pa|atm|bar|mmhg)[ ,]*|\b(?:` + titleWords + `)[ ,-]*) ?[(\[{"]?$`)
	afterSystem  = regexp.MustCompile(`(?i)^[)\]}"]?(?: ?$| ?[:;.]| ?\(|[ ,-]*(?:(?:` + titleWords + `)\b|[tp] ?[=/]|(?:\pL{1,2} )?\d[\d.,]* ?°?\pL{1,4}\b))`)
	systemPrefix = regexp.MustCompile(`(?i)^.*(?:system|mixture|\bfor|\bof|:) `)
	systemSuffix = regexp.MustCompile(`(?i)(?: (?:at|system|mixtures?)\b|, [TtPp] ?[=/]|[;.] |\.$).*`)
	plusOrDash   = regexp.MustCompile(` \+ |(\([123]\)) ?[-+/] ?`)
	gluedWords   = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\pL{3})(\d)`)
)

// english returns a line of prose in plain characters and English words.
func (r *reader) english(line string) string {
	if len(line) > 8*longestHeader {
		return ""
	}
	return r.catalog.Translate(plainText(line))
}

// mention is a compound's name within a text.
type mention struct {
	start, end int
	name       string
	index      int // 0 if it is not numbered
}

// mentionsIn finds the compounds of a text from left to right, each by its longest name.
func (r *reader) mentionsIn(line string) (found []mention) {
	const mostWords = 10
	words := nameWord.FindAllStringIndex(line, -1)
	for i := 0; i < len(words) && len(found) <= 2*vle.MaxComponents; i++ {
		for last := min(len(words), i+mostWords) - 1; last >= i; last-- {
			m, ok := r.mentionAt(line, words[i][0], words[last][1])
			if !ok {
				continue
			}
			if index := indexAfter.FindStringSubmatch(line[m.end:]); index != nil {
				m.end, m.index, last = m.end+len(index[0]), int(index[1][0]-'0'), last+1
			}
			found, i = append(found, m), last
			break
		}
	}
	return found
}

// mentionAt also tries the brackets and signs around the words, as in "(+)-limonene".
func (r *reader) mentionAt(line string, start, end int) (mention, bool) {
	const shortest = 3
	for _, prefix := range []string{"(+)-", "(-)-", "(", ""} {
		for _, suffix := range []string{"", ")"} {
			if !strings.HasSuffix(line[:start], prefix) || !strings.HasPrefix(line[end:], suffix) {
				continue
			}
			name := line[start-len(prefix) : end+len(suffix)]
			if len(name) >= shortest && r.catalog.Knows(name) {
				return mention{start: start - len(prefix), end: end + len(suffix), name: name}, true
			}
		}
	}
	return mention{}, false
}

// namingOf lists the different compounds in the order of their numbers, or else as they come. It is nil for too many.
func (r *reader) namingOf(mentions []mention, row int) *naming {
	n := &naming{known: true}
	var distinct []mention
	for _, m := range mentions {
		if !slices.ContainsFunc(distinct, func(other mention) bool { return r.same(other.name, m.name) }) {
			distinct = append(distinct, m)
		}
	}
	if len(distinct) == 0 || len(distinct) > vle.MaxComponents {
		return nil
	}
	n.names = make([][]named, len(distinct))
	for i, m := range distinct {
		place := cmp.Or(m.index, i+1) - 1
		if place >= len(n.names) || n.names[place] != nil {
			return nil
		}
		n.names[place], n.numbered = []named{{m.name, row}}, n.numbered || m.index > 0
		n.known = n.known && r.catalog.Knows(m.name)
	}
	return n
}

// systemIn reads a title such as "VLE of ethanol (1) + water (2) at 101.3 kPa", or returns nil.
func (s *sheet) systemIn(line string, row int) *naming {
	if len(line) > 2*longestHeader {
		return nil
	}
	// The line as it stands goes first, since a name in a user's catalog may hold words of any language.
	written := s.knownSystemIn(plainText(line), row)
	if written != nil && written.plain {
		return written
	}
	translated := written
	if english := s.english(line); english != line {
		translated = s.knownSystemIn(english, row)
	}
	if translated != nil && translated.plain {
		return translated
	}
	return cmp.Or(s.unknownSystemIn(plainText(line), row), translated, written)
}

func (s *sheet) knownSystemIn(line string, row int) *naming {
	mentions := s.mentionsIn(line)
	n := s.namingOf(mentions, row)
	if n == nil {
		return nil
	}
	n.from = "the title"
	first, last := mentions[0], mentions[len(mentions)-1]
	n.plain = len(mentions) > 1 && len(mentions) == len(n.names) && beforeSystem.MatchString(line[:first.start]) && afterSystem.MatchString(line[last.end:])
	withPlus := true
	for i := 1; i < len(mentions) && n.plain; i++ {
		joint := nameJoint.FindStringSubmatch(line[min(mentions[i-1].end, mentions[i].start):mentions[i].start])
		n.plain = joint != nil || n.numbered && strings.TrimSpace(line[min(mentions[i-1].end, mentions[i].start):mentions[i].start]) == ""
		withPlus = withPlus && joint != nil && joint[1] != ""
	}
	n.stated = n.plain && withPlus
	return n
}

// unknownSystemIn reads "a + b" or "a (1) - b (2)" where the catalog lacks a name, so that the error can say which.
func (s *sheet) unknownSystemIn(line string, row int) *naming {
	const mostWords = 4
	parts := strings.Split(plusOrDash.ReplaceAllString(line, "$1\n"), "\n")
	if len(parts) < 2 || len(parts) > vle.MaxComponents {
		return nil
	}
	parts[0], parts[len(parts)-1] = systemPrefix.ReplaceAllString(parts[0], ""), systemSuffix.ReplaceAllString(parts[len(parts)-1], "")
	var mentions []mention
	for _, part := range parts {
		m := mention{name: strings.TrimSpace(part)}
		if number := numbered.FindStringSubmatch(m.name); number != nil {
			m.name, m.index = number[1], int(number[2][0]-'0')
		}
		if m.name == "" || len(strings.Fields(m.name)) > mostWords || strings.Contains(m.name, "=") {
			return nil
		}
		mentions = append(mentions, m)
	}
	n := s.namingOf(mentions, row)
	someKnown := slices.ContainsFunc(mentions, func(m mention) bool { return s.catalog.Knows(m.name) })
	if n == nil || n.known || !someKnown && !n.numbered {
		return nil
	}
	n.from, n.plain = "the title", true
	return n
}

// label is the name of a sheet or a file, as words.
type label struct{ text, from string }

func (s *sheet) labels() []label {
	stem := strings.TrimSuffix(path.Base(s.name), path.Ext(s.name))
	return []label{{s.origin.Sheet, "the sheet's name"}, {stem, "the file's name"}}
}

// fromNames returns the compounds in the sheet's name, or else the file's; whichever has more.
func (s *sheet) fromNames() *naming {
	best := &naming{}
	for _, l := range s.labels() {
		for _, words := range []string{l.text, gluedWords.ReplaceAllString(l.text, "$1$3 $2$4")} {
			if n := s.namingOf(s.mentionsIn(s.english(words)), 0); n != nil && len(n.names) > len(best.names) {
				best, n.from, n.numbered = n, l.from, false
			}
		}
	}
	return best
}
