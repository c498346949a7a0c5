package sources

import (
	"regexp"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
)

// shortestReference is the length from which a line with a year is a reference, even if it states a T, a P or a mixture.
// A shorter one is such as "P = 2000 kPa".
const shortestReference = longestHeader / 3

var (
	// citedPattern matches what is plainly a reference: a DOI, "et al", or a key such as "Source:".
	citedPattern = regexp.MustCompile(`(?i)\b10\.\d{4,}/\S|\bet al\b|^(?:source|ref(?:erence)?)\b\.? ?[:=]`)
	sourceKey    = regexp.MustCompile(`(?i)^(?:source|ref(?:erence)?)\b\.? ?[:=] ?`)
	yearPattern  = regexp.MustCompile(`\b(?:18|19|20)\d\d\b`)
	// sectionPattern matches a short heading that names a kind of data: at most two words before the kind, and three after.
	sectionPattern = regexp.MustCompile(`(?i)^(?:\S+ ){0,2}` +
		`(?:critical|azeotrop|three.phase|liquid.liquid|cloud.point|solid.liquid|lle\b|enthalp|heat capacit|densit|` +
		`isothermal|isobaric|vle\b|vapou?r.liquid)\S*(?: \S+){0,3}$`)
	// decorationPattern matches a ruled line, or the end-of-file character of DOS as text or a workbook holds it.
	decorationPattern = regexp.MustCompile(`^(?:[-=_*:|+ \x1a]|_x001A_)*$`)
)

// readCaption takes what it can from a row of text: a mixture such as "ethanol + water", a basis, a mentioned T or P,
// a section's heading, or a reference. statesCondition means that the row has given a T or P already.
func (sc *scanner) readCaption(row text.Record, statesCondition bool) {
	if !statesCondition && isMostlyNumbers(row.Fields) {
		sc.pending = append(sc.pending, row)
		return
	}
	line := sc.lineOf(row)
	cited := citedPattern.MatchString(line)
	mayBeReference := cited || yearPattern.MatchString(line)
	statesMixture := sc.noteMixture(line, row.Line, mayBeReference)

	// The title of a cited paper may speak of other conditions and bases than the table has.
	if !cited {
		english := sc.english(line)
		sc.noteBasis(english, row.Line)
		if !statesCondition {
			sc.recent.mentioned = append(sc.recent.mentioned, sc.conditionsMentioned(english, row.Line)...)
		}
	}

	longWithYear := mayBeReference && len(line) >= shortestReference
	isReference := cited || longWithYear
	statesFact := statesCondition || statesMixture
	switch {
	case decorationPattern.MatchString(line):
		// A ruled line says nothing.
	case statesFact && !isReference:
		// The line has given its T, P or mixture, and must not replace the caption above it.
	case sectionPattern.MatchString(line) && !cited:
		sc.recent.section = line
	default:
		sc.noteCaption(line, row.Line, cited)
		sc.pending = append(sc.pending, row)
		return
	}
	// Numbers beside a heading or a mixture are not used. addConditions accounts for those beside a T or P.
	if !statesCondition && hasNumber(row.Fields) {
		sc.leftovers = append(sc.leftovers, row)
	}
}

// isMostlyNumbers reports whether a row has several numbers, and no more words than numbers.
func isMostlyNumbers(cells []string) bool {
	numbers := countNumbersLoosely(cells)
	return numbers > 1 && 2*numbers >= lists.Count(cells, isFilled)
}

// lineOf puts a row of prose back together, without the mark of a comment.
func (s *sheet) lineOf(row text.Record) string {
	if s.splitAtSpaces() {
		return strings.TrimLeft(strings.Join(row.Fields, " "), "# ")
	}
	return strings.TrimLeft(joinFilled(row.Fields), "# ")
}

// noteMixture keeps the mixture that a line speaks of, and reports whether the line has the form "a + b".
// A reference is weak evidence, since a paper's title may name other mixtures than the table's.
func (sc *scanner) noteMixture(line string, row int, mayBeReference bool) (stated bool) {
	hasComponents := sc.current.components != nil || sc.recent.components != nil
	if mayBeReference && hasComponents {
		return false
	}
	mixture := sc.mixtureIn(line, row)
	if mixture == nil {
		return false
	}
	switch {
	case !mayBeReference && mixture.stated:
		sc.recent.components = mixture.identifiers
	case !mayBeReference:
		sc.recent.title = mixture
	case mixture.known && sc.recent.title == nil:
		mixture.plain = false
		sc.recent.title = mixture
	}
	return mixture.stated
}

// noteCaption makes a line the caption of the next block. The last line counts, but only a reference replaces a reference.
func (sc *scanner) noteCaption(line string, row int, cited bool) {
	if sc.recent.cited && !cited {
		return
	}
	sc.recent.caption = strings.TrimLeft(sourceKey.ReplaceAllString(line, ""), ", ")
	sc.recent.cited = cited
	sc.captionLine = row
}
