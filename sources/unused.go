package sources

// This file asks of each column that is not read whether it could change the meaning of the rows.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

const (
	// leastDividedShare of the rows must have a word that recurs, for the words to make groups and not to be stray notes.
	leastDividedShare = 1.0 / 3
	// mostWordsJudged bounds the different cells of a column that are looked up in the vocabulary and the catalog.
	mostWordsJudged = 50
	// shortestTellingName keeps a sample's code from passing for a formula.
	shortestTellingName = 4
)

// These patterns match English in lower case.
var (
	mixtureHeader       = regexp.MustCompile(`^(?:binary |ternary )?(?:system|mixture|pair|binary|components|compounds)(?: names?)?$`)
	notesHeader         = regexp.MustCompile(`note|comment|remark`)
	mixtureNumberHeader = regexp.MustCompile(`^(?:system|mixture)[ _]?(?:no\.?|number|id|#)?$`)
	// additiveHeader matches the header of the name or the amount of a further component.
	additiveHeader = regexp.MustCompile(`\b(?:salt|salinity|additive|entrainer|co-?solvent|ionic liquid|sugar|molality)|mol ?/ ?kg`)
	// tellingCell matches a cell which says that its row is no measured equilibrium of one liquid with its vapor.
	tellingCell = regexp.MustCompile(`^\W*(?:calc|calculated|predicted|estimated|(?:extra|inter)polated|smoothed|` +
		`dew(?: temperature)?|v?lle|sle|solid|two liquids?|gauge|vacuum)\W*$`)
	// calculatedHeader tells calculated values from deviations and logarithms, which are not measured either.
	calculatedHeader = regexp.MustCompile(`calc`)
	// volatilityHeader matches such as "KIA" and "K_solute", as it is written.
	volatilityHeader = regexp.MustCompile(`^(?:K(?:[ _(]|\p{Lu})|α|alpha)`)
)

// englishLower returns a short text in English and in lower case.
func (t *table) englishLower(s string) string { return strings.ToLower(t.english(s)) }

// isUnexplained reports whether nothing is known of a column, not even from the configuration.
func (c *column) isUnexplained() bool {
	return c.quantity == unknown && c.explanation == "" && !c.calculated && !c.otherProperty && !c.overall
}

// adoptMixtureColumn reads a column such as "System" as the compounds, if each of its cells names a mixture.
func (t *table) adoptMixtureColumn() {
	if t.gives(componentText) {
		return
	}
	for i := range t.columns {
		c := &t.columns[i]
		if !c.isUnexplained() || !mixtureHeader.MatchString(t.englishLower(c.header)) {
			continue
		}
		namesMixture := func(row text.Record) bool { return t.mixtureInCell(cellAt(row.Fields, c.position)) != nil }
		isEmpty := func(row text.Record) bool { return cellAt(row.Fields, c.position) == "" }
		isComplete := isSparse(t.block.rows, c.position) || !slices.ContainsFunc(t.block.rows, isEmpty)
		suitsMixtures := func(row text.Record) bool { return isEmpty(row) || namesMixture(row) }
		if isComplete && lists.All(t.block.rows, suitsMixtures) {
			c.quantity, c.number, c.whyUnused = componentText, 1, ""
			return
		}
	}
}

// hasComposition reports whether some column, read or not, is about the composition of a mixture.
func (t *table) hasComposition() bool {
	return t.columns.some(func(c *column) bool { return c.quantity.measured() && !c.quantity.isTOrP() })
}

// numericUnknowns returns the unexplained columns that mostly hold decimal numbers, as a composition does.
func (t *table) numericUnknowns() columnList {
	hasDecimals := func(v float64) bool { return v != float64(int64(v)) }
	return lists.Filter(t.columns, func(c column) bool { return c.isUnexplained() && t.shareOf(&c, hasDecimals) > 0.5 })
}

// hidesComposition reports whether a table without compositions must have one under a header that is not understood:
// it holds one of T and P constant while the other varies, which a pure compound cannot do.
func (t *table) hidesComposition() bool {
	if t.hasComposition() || t.rule.States {
		return false
	}
	varying := lists.Count(t.columns, func(c column) bool { return c.givesValues() && c.quantity.isTOrP() && t.varies(&c) })
	hasBoth := t.hasColumnOrConstant(temperature) && t.hasColumnOrConstant(pressure)
	return hasBoth && varying == 1 && len(t.numericUnknowns()) > 0
}

// hidesSolute reports whether a table that hides its composition has a column such as "KIA", as that of a trace solute does.
func (t *table) hidesSolute() bool {
	return t.hidesComposition() && t.numericUnknowns().some(func(c *column) bool { return volatilityHeader.MatchString(c.header) })
}

// askForComposition is for a table that hides its composition. It asks for the columns, and returns the fault.
func (t *table) askForComposition() (fault string) {
	unknowns := t.numericUnknowns()
	for _, c := range unknowns {
		t.omitColumn(c.header, "not understood")
	}
	if len(t.template.Components) < vle.MaxComponents && t.hidesSolute() {
		t.omit(t.origin.OmitsComponents(vle.MaxComponents, "the solute, the light solvent and the heavy one"))
	}
	headers := lists.Map(unknowns, func(c column) string { return fmt.Sprintf("%q", c.header) })
	return fmt.Sprintf("only one of T and P varies, so this is a mixture, but no column is understood as its composition; "+
		"explain %s with files.columns", strings.Join(headers, ", "))
}

// trustSaturation takes a lone column such as "Psat" for the pressure, if it varies and nothing else gives one.
// In a mixture's table it is then the bubble pressure.
func (t *table) trustSaturation() {
	candidates := lists.Filter(t.columns, func(c column) bool { return c.quantity == pressure && !c.isUncertainty() && !c.calculated })
	if len(candidates) != 1 || t.hasColumnOrConstant(pressure) || t.gives(partialPressure) || !t.needsPressure() {
		return
	}
	c := t.columns.find(func(c *column) bool { return c.position == candidates[0].position })
	if c.saturation && !c.namesComponent() && !c.lacksUnit() && t.varies(c) {
		c.whyUnused = ""
		c.assumption = "no other column gives the pressure, so this one is taken for that of the boiling liquid; confirm that with files.columns"
	}
}

// trustCalculatedSolvent reads a calculated x2 of three components, if no measured column places the rows.
// Tables of a trace solute often give the solvent's composition only as found from the boiling point.
func (t *table) trustCalculatedSolvent() {
	measured := lists.Count(t.columns, func(c column) bool { return c.givesValues() && c.quantity == liquid })
	if measured != 1 || t.liquidColumn(1) == nil || t.componentCount(t.block) != vle.MaxComponents {
		return
	}
	c := t.columns.find(func(c *column) bool {
		return c.calculated && c.quantity == liquid && c.number == 2 && calculatedHeader.MatchString(t.englishLower(c.header))
	})
	if c != nil {
		c.leaveUnused("")
		c.assumption = "the column is calculated, but is read since no other gives the solvent's composition; confirm that with files.columns"
	}
}

// warnOfUnused warns of each column that is not read, and may change what the rows mean.
func (t *table) warnOfUnused() {
	for i := range t.columns {
		c := &t.columns[i]
		doubt := t.whyItMatters(c)
		if doubt == "" {
			continue
		}
		t.omitColumn(c.header, doubt)
		t.report(t.atHeader().Problem(vle.Warning, "the column is not used, but %s; say what it is with files.columns, "+
			"such as component2, dataset or x3, or map it to \"ignore\"", doubt).In(c.header))
	}
}

// whyItMatters returns why a column that is not read may change the meaning of the rows, or "".
func (t *table) whyItMatters(c *column) string {
	if t.mayBeFurtherFraction(c) {
		return "it may be the fraction of a further component"
	}
	if !c.isUnexplained() {
		return ""
	}
	header := t.englishLower(c.header)
	words := t.wordsOf(c)
	if additiveHeader.MatchString(header) {
		namesAny := slices.ContainsFunc(words, func(word string) bool { return !saysNoValue(word) })
		if namesAny || t.shareOf(c, func(v float64) bool { return v != 0 }) > 0 {
			return "it may be of a further component"
		}
	}
	if t.countsMixtures(c, header) {
		return "its numbers may stand for other mixtures"
	}
	if words == nil {
		return ""
	}
	for _, word := range words {
		if t.tellsOfRow(word) {
			return fmt.Sprintf("its %.40q may change what a row means", word)
		}
	}
	// A word at the top of each group of rows divides them too, unless it is a note.
	headsGroups := len(words) > 1 && isSparse(t.block.rows, c.position) && !notesHeader.MatchString(header) && !t.gives(componentText)
	if headsGroups || t.dividesRows(c) {
		return fmt.Sprintf("its words, such as %.40q, divide rows that are taken together", words[len(words)-1])
	}
	return ""
}

// countsMixtures reports whether a column such as "System no." has different numbers, and some of them in several rows.
func (t *table) countsMixtures(c *column, englishHeader string) bool {
	if !mixtureNumberHeader.MatchString(englishHeader) || t.gives(componentText) {
		return false
	}
	numbers := map[vle.Opt]bool{}
	for _, row := range t.block.rows {
		numbers[t.peek(c, row)] = true
	}
	return len(numbers) > 1 && len(numbers) < len(t.block.rows)
}

// mayBeFurtherFraction reports whether an unclear column of the liquid is of no component that is read.
func (t *table) mayBeFurtherFraction(c *column) bool {
	isUnclearLiquid := c.quantity == liquid && c.isUnclear() && c.unknownWords && !c.isUncertainty() && c.explanation == ""
	// The word "liquid" alone may be that of any property, as in "phi1 liquid".
	saysFraction := c.impliesMoles || c.basis != ""
	if !isUnclearLiquid || !saysFraction || t.template.Unreadable != "" {
		return false
	}
	isRead := t.columns.some(func(other *column) bool {
		sameNumber := c.number != noNumber && other.number == c.number
		sameComponent := sameNumber || other.compound == c.compound
		return other.givesFractions() && sameComponent
	})
	return !isRead && t.shareOf(c, func(v float64) bool { return v > 0 }) > 0
}

// wordAt returns a row's cell if it holds words, and "" if it is empty, a number, or says that there is no value.
func wordAt(row text.Record, position int) string {
	cell := cellAt(row.Fields, position)
	if !strings.ContainsFunc(cell, unicode.IsLetter) || isNumber(cell) || isErrorValue(cell) {
		return ""
	}
	return cell
}

// wordsOf returns the first different cells of a column that hold words.
func (t *table) wordsOf(c *column) (words []string) {
	for _, row := range t.block.rows {
		if word := wordAt(row, c.position); word != "" && !slices.Contains(words, word) {
			words = append(words, word)
		}
		if len(words) == mostWordsJudged {
			break
		}
	}
	return words
}

// tellsOfRow reports whether a cell names a compound that the table lacks, a unit or basis that no column has,
// or another kind of row.
func (t *table) tellsOfRow(cell string) bool {
	if len(cell) > longestHeader {
		return false
	}
	english := t.englishLower(cell)
	if tellingCell.MatchString(english) {
		return true
	}
	if stated, _ := t.basisIn(cell); stated != "" && len(strings.Fields(english)) <= 2 {
		return t.columns.some(func(c *column) bool { return c.givesFractions() && c.identity().basis != stated })
	}
	// A single letter is likelier a sample's code than kelvins or degrees.
	if name, datum := vle.CutDatum(gluePressureUnits(english)); len(name) > 1 && isUnit(name) {
		unit, _ := vle.FindUnit(name, usualUnits)
		hasThatUnit := func(c *column) bool { return c.usable() && c.unit == unit }
		return datum.IsRelative() || !t.columns.some(hasThatUnit)
	}
	isCompound := len(cell) >= shortestTellingName && t.catalog.Knows(cell)
	return isCompound && !t.gives(componentText) && !t.hasCompound(slices.Concat(t.template.Components, t.solutes), cell)
}

// dividesRows reports whether a column's recurring words differ among rows with the same source, label and compounds.
func (t *table) dividesRows(c *column) bool {
	type groupedWord struct{ group, word string }
	texts := lists.Filter(t.columns, func(c column) bool { return c.givesText() })
	rowsInGroup, rowsWithWord := map[string]int{}, map[groupedWord]int{}
	for _, row := range t.block.rows {
		group := strings.Join(lists.Map(texts, func(c column) string { return cellAt(row.Fields, c.position) }), "\n")
		rowsInGroup[group]++
		if word := wordAt(row, c.position); word != "" {
			rowsWithWord[groupedWord{group, strings.ToLower(word)}]++
		}
	}
	dividedRows := map[string]int{}
	for key, rows := range rowsWithWord {
		if rows > 1 && rows < rowsInGroup[key.group] {
			dividedRows[key.group] += rows
		}
	}
	for group, rows := range dividedRows {
		if float64(rows) >= leastDividedShare*float64(rowsInGroup[group]) {
			return true
		}
	}
	return false
}
