package sources

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
)

// phase is what a row's composition is of, in a table that has a row for each phase.
type phase uint8

const (
	noPhase phase = iota // the word is not understood
	liquidPhase
	firstLiquidPhase
	secondLiquidPhase
	vaporPhase
	// richPhase is a liquid such as "water-rich", which is the first or the second by the order of appearance.
	richPhase
	// unreadPhase is a feed, a solid or the like, whose composition is not used.
	unreadPhase
)

// phaseWords are matched against a cell in lower case, without the words "phase" and "layer".
// A weak word could mean something else, and counts only under a header such as "phase".
var phaseWords = []struct {
	phase        phase
	strong, weak *regexp.Regexp
}{
	{
		phase:  liquidPhase,
		strong: wholeText(`l|liq|liquids?|bubble|boiling(?: temperature)?|vloeistof|ciecz|ciek[łl]a|kapalina|v[äæ][ts]+k[ae]|s[ıi]v[ıi]|液体`),
		weak:   wholeText(`x|f|ж|bottoms|vle|vl|lv|l v|v l|vapou?r liquid|two`),
	},
	{
		phase:  vaporPhase,
		strong: wholeText(`v|g|vap|vapou?rs?|gas|gaseous|steam|dew(?: temperature)?|damp|gazowa|p[áa]ra|ånga|buhar|気相|気体|蒸気|气体|蒸汽`),
		weak:   wholeText(`y|d|п|г|headspace|overhead`),
	},
	{
		phase:  firstLiquidPhase,
		strong: wholeText(`(?:l|liq|liquid) ?(?:1|i|a|α|alpha|')|(?:org|organi\pL+|orgánic[ao]|органическ\pL+|有机相?)(?: liquid)?`),
		weak:   wholeText(`1|i|α|alpha|'|(?:first|upper|top|light|oil|extract|obere?|supérieure|superior)(?: liquid)?`),
	},
	{
		phase: secondLiquidPhase,
		strong: wholeText(`(?:l|liq|liquid) ?(?:2|ii|b|β|beta|'')|` +
			`(?:aq|aqueous|aqueuse|a[cq]+uos[ao]|aquosa|w[äa](?:ss|ß)rige?|водн\pL+)(?: liquid)?`),
		weak: wholeText(`2|ii|β|beta|''|(?:second|lower|bottom|heavy|water|raffinate|untere?|inférieure|inferior)(?: liquid)?`),
	},
	{phase: richPhase, strong: wholeText(`.+ rich(?: liquid)?`), weak: wholeText(`.+ (?:lean|poor)`)},
	{phase: unreadPhase, strong: wholeText(`feed|overall|solid`), weak: wholeText(`s|z|total|global|charge|mixture|ice|crystals?`)},
}

var (
	phaseHeader = wholeText(`(?:phase|state|layer|couche|schicht|capa|слой|` +
		`faza|fáze|faz|相态?|相態|상|aggregatzustand|zustand|état|estado|stato)` +
		`(?: (?:name|type|label|id))?|(?:type|name) of phase|physical state|l v|v l|liquid (?:or )?vapou?r|vapou?r (?:or )?liquid`)
	phaseFiller = regexp.MustCompile(`\b(?:phase|layer|couche|schicht|capa|sample|point|the|in|sat)\b`)
	// phaseSeparator matches what may stand between the words of a cell.
	phaseSeparator = regexp.MustCompile(`[-_.,:/+*^()\[\] ]+`)
	// phaseHeading matches a line that may be the heading of one phase's rows, as against a sample's name such as "Wine".
	phaseHeading = regexp.MustCompile(`(?i)phase|^\W*(?:liquid|vapou?r|gas)\W*$`)

	toApostrophes = strings.NewReplacer("′", "'", `"`, "''")
)

func wholeText(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) }

// spellings returns a short cell's words in lower case, as they are written and in English.
func (s *sheet) spellings(cell string) []string {
	if len(cell) > shortestProse {
		return nil
	}
	return lists.Map([]string{plainText(cell), s.english(cell)}, func(words string) string {
		return strings.TrimSpace(phaseSeparator.ReplaceAllString(toApostrophes.Replace(strings.ToLower(words)), " "))
	})
}

// namesPhase reports whether a header is that of a column of phases.
func (s *sheet) namesPhase(header string) bool {
	names, seen := s.phaseHeaders[header]
	if !seen {
		explanation, _ := s.explanationOf(header)
		names = slices.ContainsFunc(s.spellings(cmp.Or(explanation, header)), phaseHeader.MatchString)
		s.phaseHeaders[header] = names
	}
	return names
}

// phaseOf returns the phase that a cell names. isExpected means that its header announces phases.
func (s *sheet) phaseOf(cell string, isExpected bool) phase {
	for _, words := range s.spellings(cell) {
		// A word may be said twice, as in "liquid (L)", so the first word is tried alone if the last agrees with it.
		fields := strings.Fields(phaseFiller.ReplaceAllString(words, " "))
		if found := phaseOfWords(strings.Join(fields, " "), isExpected); found != noPhase {
			return found
		}
		if len(fields) == 2 {
			if found := phaseOfWords(fields[0], isExpected); found != noPhase && found == phaseOfWords(fields[1], true) {
				return found
			}
		}
	}
	return noPhase
}

func phaseOfWords(words string, takeWeak bool) phase {
	for _, known := range phaseWords {
		isWeakMatch := takeWeak && known.weak.MatchString(words)
		if isWeakMatch || known.strong.MatchString(words) {
			return known.phase
		}
	}
	return noPhase
}

// isPhaseHeading reports whether a row says no more than such as "Vapor phase".
func (s *sheet) isPhaseHeading(row text.Record) bool {
	line := s.lineOf(row)
	return len(line) < longestUnclearHeader && phaseHeading.MatchString(s.english(line)) && s.phaseOf(line, false) != noPhase
}

// phaseColumn is where a block names the phase of each row.
type phaseColumn struct {
	// position is that of the column, or -1 if headings between the rows name the phases.
	position int
	header   string
	// words and phases have an entry for each row of the block.
	words  []string
	phases []phase
}

// findPhases returns the column that names the phases of a block's rows. It is nil if there is none, or if all are liquid.
func (s *sheet) findPhases(b *block) *phaseColumn {
	for position := range max(b.header.width(), len(b.rows[0].Fields)) {
		c := b.header.columns.find(func(c *column) bool { return c.position == position })
		if c == nil {
			c = new(unknownColumn(columnLetter(position)))
		}
		isExpected := s.namesPhase(cmp.Or(c.explanation, c.header))
		isTaken := c.explanation != "" || c.quantity == componentText || isNumber(cellAt(b.rows[0].Fields, position))
		if isTaken && !isExpected {
			continue
		}
		// A word may be written only at the top of its rows.
		words := lists.Map(b.rows, func(row text.Record) string { return cellAt(row.Fields, position) })
		if isSparse(b.rows, position) {
			for i := 1; i < len(words); i++ {
				if words[i] == "" {
					words[i] = words[i-1]
				}
			}
		}
		if phases := s.phasesOf(words, isExpected); phases != nil {
			return &phaseColumn{position: position, header: c.header, words: words, phases: phases}
		}
	}
	if len(s.headingOver) == 0 {
		return nil
	}
	words := lists.Map(b.rows, func(row text.Record) string { return s.headingOver[row.Line] })
	if phases := s.phasesOf(words, false); phases != nil {
		return &phaseColumn{position: -1, words: words, phases: phases}
	}
	return nil
}

// phasesOf returns the phase of each word. It is nil if the words are not about phases, or name only the one liquid.
func (s *sheet) phasesOf(words []string, isExpected bool) []phase {
	const mostWords = 24 // a column with more different words names something else
	known := map[string]phase{"": noPhase}
	nextRich := firstLiquidPhase
	phases := make([]phase, len(words))
	var count [unreadPhase + 1]int
	for i, word := range words {
		found, seen := known[word]
		if !seen {
			if len(known) > mostWords && !isExpected {
				return nil
			}
			if found = s.phaseOf(word, isExpected); found == richPhase {
				found, nextRich = nextRich, secondLiquidPhase
			}
			known[word] = found
		}
		phases[i] = found
		count[found]++
	}
	blanks := lists.Count(words, func(word string) bool { return word == "" })
	if count[liquidPhase]+blanks == len(words) {
		return nil
	}
	// Without its header, a column must name two phases in most of its rows, or spell out the vapor in all.
	liquids := count[liquidPhase] + count[firstLiquidPhase] + count[secondLiquidPhase]
	hasVaporAndLiquid := count[vaporPhase] > 0 && liquids > 0
	hasTwoLiquids := count[secondLiquidPhase] > 0 && liquids > count[secondLiquidPhase]
	hasTwoPhases := hasVaporAndLiquid || hasTwoLiquids
	isAllVapor := count[vaporPhase] == len(words) && len(words[0]) > 1
	isMostlyPhases := hasTwoPhases && 2*count[noPhase] < len(words)
	if !isExpected && !isAllVapor && !isMostlyPhases {
		return nil
	}
	// Beside a second liquid, the plain one is the first.
	if count[secondLiquidPhase] > 0 && count[firstLiquidPhase] == 0 {
		for i := range phases {
			if phases[i] == liquidPhase {
				phases[i] = firstLiquidPhase
			}
		}
	}
	return phases
}
