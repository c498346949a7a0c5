package sources

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

const (
	// traceLevel is the fraction up to which a compound of a wide table counts as a solute and not as a solvent.
	traceLevel = 0.005
	// The fractions of a whole liquid sum to a value between these, which allow for rounding and for trace solutes.
	lowestWholeSum, highestWholeSum = 0.98, 1.02
)

// findComponents settles the compounds that all rows share, and the solutes of a wide table.
// It returns why that fails, or "".
func (t *table) findComponents() (fault string) {
	t.template.Components, fault = t.statedComponents()
	if fault != "" {
		return fault
	}
	// Rows that name their own compounds need nothing from the headers.
	if t.columns.some(func(c *column) bool { return c.quantity == componentText }) {
		return ""
	}

	// Where nothing states the mixture, ever weaker signs are tried.
	inHeaders := t.compoundsInHeaders()
	shared := t.template.Components
	if shared == nil {
		shared = t.componentsFromHeaders(inHeaders)
	}
	if shared == nil {
		shared = t.guessComponents(inHeaders)
	}
	if shared == nil {
		shared = t.assumeWater(inHeaders)
	}
	t.template.Components = shared

	// Any further compound in the headers is a solute of a wide table, which needs two solvents and named columns.
	solutes := lists.Filter(inHeaders, func(name string) bool { return !t.hasCompound(shared, name) })
	if solutes == nil {
		return ""
	}
	if len(shared) != 2 {
		t.omit(t.origin.OmitsComponents(2, "the mixture; for several solutes, just the two solvents"))
		return fmt.Sprintf("the headers name %s, but not the whole mixture; give it with --components or files.components "+
			"(for several solutes, just the two solvents)", strings.Join(solutes, ", "))
	}
	t.solutes = solutes
	if t.columns.some(func(c *column) bool { return c.givesFractions() && c.compound == "" }) {
		return fmt.Sprintf("%s is not among the components, and other columns are numbered; explain them with files.columns", solutes[0])
	}
	return ""
}

// statedComponents returns the compounds that the rows above the table state, or else the configuration,
// or else a title that numbers them. It is nil if none does.
func (t *table) statedComponents() (components []string, fault string) {
	if t.block.components == nil {
		if title := t.block.title; title != nil && title.plain && title.numbered {
			return t.fromNumberedTitle(title), ""
		}
		return t.rule.Components, ""
	}
	for i, identifiers := range t.block.components {
		if identifiers == nil {
			return nil, fmt.Sprintf("component %d is not named", i+1)
		}
		name, err := t.identify(identifiers)
		components = append(components, name)
		if err != nil {
			return components, err.Error()
		}
	}
	return components, ""
}

// fromNumberedTitle returns the compounds of a title. They yield to those of the configuration, which a user can change.
func (t *table) fromNumberedTitle(title *namedMixture) []string {
	inTitle, configured := title.components(), t.rule.Components
	if configured == nil {
		return inTitle
	}
	if title.known && len(inTitle) == len(configured) && !slices.EqualFunc(inTitle, configured, t.sameCompound) {
		t.report(t.at(title.identifiers[0][0].line).Problem(vle.Warning, "the title says %s, but the configured %s are taken",
			strings.Join(inTitle, " + "), strings.Join(configured, " + ")))
	}
	return configured
}

// compoundsInHeaders returns the different compounds that the headers of fractions name.
func (t *table) compoundsInHeaders() (names []string) {
	for _, c := range t.columns {
		if c.givesFractions() && c.compound != "" && !slices.Contains(names, c.compound) {
			names = append(names, c.compound)
		}
	}
	return names
}

// componentsFromHeaders returns the mixture if the headers prove it: they number its compounds, or their fractions sum to 1.
func (t *table) componentsFromHeaders(inHeaders []string) []string {
	if numbered := t.numberedHeaders(); len(numbered) > 1 && !slices.Contains(numbered, "") {
		return numbered
	}
	if major := t.majorAmong(inHeaders); len(major) > 1 && len(major) <= vle.MaxComponents && t.sumsToOne(major) {
		return major
	}
	return nil
}

// numberedHeaders returns the compounds of headers such as "x1 (ethanol)" and "water (2)", with "" for a missing number.
func (t *table) numberedHeaders() []string {
	const shortestName = 3 // a shorter one is a symbol, as in "z (1)"
	var names []string
	for _, c := range t.columns {
		name, number := c.compound, c.number
		if written, n := cutComponentNumber(c.header); n > 0 && c.quantity == unknown && len(written) >= shortestName {
			// Once one header has named a compound, the next need not be in the catalog.
			if names != nil || t.catalog.Knows(written) {
				name, number = written, n
			}
		}
		if name != "" && number >= 1 && number <= vle.MaxComponents {
			names = extended(names, number)
			names[number-1] = name
		}
	}
	return names
}

// majorAmong returns the compounds that are more than a trace in the liquid of some row.
func (t *table) majorAmong(names []string) []string {
	exceedsTrace := func(fraction float64) bool { return fraction > traceLevel }
	return lists.Filter(names, func(name string) bool {
		return t.columns.some(func(c *column) bool {
			isOwnFraction := c.givesValues() && c.quantity == liquid && c.compound == name && !c.basis.isConcentration()
			return isOwnFraction && t.shareOf(c, exceedsTrace) > 0
		})
	})
}

// sumsToOne reports whether these compounds make up the whole liquid in most rows.
func (t *table) sumsToOne(names []string) bool {
	columns := lists.Filter(t.columns, func(c column) bool {
		return c.givesValues() && c.quantity == liquid && slices.Contains(names, c.compound)
	})
	wholeRows := lists.Count(t.block.rows, func(row text.Record) bool {
		sum := 0.0
		for i := range columns {
			sum += t.peek(&columns[i], row).V
		}
		return sum > lowestWholeSum && sum < highestWholeSum
	})
	return 2*wholeRows > len(t.block.rows)
}

// guessComponents takes the mixture from a title, or from the name of the sheet or the file, and marks it as a guess.
// Package normalize asks the data to confirm it.
func (t *table) guessComponents(inHeaders []string) []string {
	for _, mixture := range []*namedMixture{t.block.title, t.mixtureInLabels()} {
		if mixture == nil || !t.suitsComponentCount(len(mixture.identifiers)) {
			continue
		}
		components := mixture.components()
		if !lists.All(inHeaders, func(name string) bool { return t.hasCompound(components, name) }) {
			continue
		}
		placed := t.placeByColumns(components)
		t.template.Guess = &vle.Guess{From: mixture.from, Plain: mixture.plain, Ordered: mixture.numbered || inHeaders != nil || placed}
		return components
	}
	return nil
}

// suitsComponentCount reports whether the columns could be those of so many components.
func (t *table) suitsComponentCount(count int) bool {
	fewest := 1
	for _, c := range t.columns {
		if !c.usable() {
			continue
		}
		switch {
		case c.quantity.isVolatility(): // of a solute in two solvents
			fewest = vle.MaxComponents
		case c.quantity.isFraction() || c.quantity == partialPressure || c.quantity == limitingGamma:
			fewest = max(fewest, 2, min(c.number, vle.MaxComponents))
		}
	}
	// A table with no composition is of a pure compound.
	if fewest == 1 {
		return count == 1 && !t.hidesComposition()
	}
	return count >= fewest
}

// placeByColumns reorders the components as the numbered columns that name their compound demand, and reports whether any does.
func (t *table) placeByColumns(components []string) (placed bool) {
	for _, c := range t.columns {
		if !c.givesFractions() || c.number < 1 || c.number > len(components) {
			continue
		}
		name := c.compound
		if c.basis == byVolume {
			name = "ethanol" // a strength is of nothing else
		}
		if from, to := t.indexOfCompound(components, name), c.number-1; from >= 0 {
			components[from], components[to] = components[to], components[from]
			placed = true
		}
	}
	return placed
}

// assumeWater completes the solvent where the headers name only its ethanol, beside solutes or as a strength.
func (t *table) assumeWater(inHeaders []string) []string {
	major := t.majorAmong(inHeaders)
	onlyEthanol := len(major) == 1 && t.sameCompound(major[0], "ethanol")
	if !onlyEthanol || slices.Contains(inHeaders, t.canonical("water")) {
		return nil
	}
	// A lone "x(ethanol)" could be of a mixture with anything.
	hasSolutes := len(inHeaders) > 1
	hasStrength := t.columns.some(func(c *column) bool { return c.usable() && c.basis == byVolume })
	if !hasSolutes && !hasStrength {
		return nil
	}
	t.report(t.atHeader().Problem(vle.Warning, "the rest of the solvent is taken to be water; state the solvent with files.components"))
	return []string{major[0], "water"}
}

// rowComponents returns the compounds that a row names, or else the shared ones.
// A row that names only its solute is completed by the shared ones.
func (t *table) rowComponents(row text.Record) ([]string, error) {
	// One component may have several columns, such as its name and its CAS number.
	var identifiers [vle.MaxComponents][]identifier
	count := 0
	for i := range t.columns {
		c := &t.columns[i]
		cell := cellAt(row.Fields, c.position)
		if c.quantity != componentText || cell == "" || cell == "-" {
			continue
		}
		if c.number > vle.MaxComponents {
			return nil, fmt.Errorf("a mixture may have at most %d components", vle.MaxComponents)
		}
		if isErrorValue(cell) {
			return nil, fmt.Errorf("%s: %w", c.header, errorInCell(cell))
		}
		identifiers[c.number-1] = append(identifiers[c.number-1], identifier{text: cell, line: row.Line})
		count = max(count, c.number)
	}
	if count == 0 {
		return t.template.Components, nil
	}

	names := make([]string, count)
	for i := range names {
		var err error
		names[i], err = t.identify(identifiers[i])
		if err != nil {
			return names[:i+1], err
		}
		if names[i] == "" {
			return nil, fmt.Errorf("component %d is not named", i+1)
		}
	}
	if count == 1 {
		if mixture := t.mixtureInCell(names[0]); mixture != nil {
			return mixture, nil
		}
	}
	if count == 1 && t.isSolute(names[0]) {
		names = append(names, t.template.Components...)
	}
	return names, nil
}

// plusBetweenNames matches the sign of "methanol+water", and not that of "(+)-limonene". Its groups are its neighbors.
var plusBetweenNames = regexp.MustCompile(`([^\s(]) ?\+ ?([^\s)])`)

// mixtureInCell returns the compounds of a cell such as "methanol + water" or "methanol/water", or else nil.
func (t *table) mixtureInCell(cell string) []string {
	if cell == "" || t.compound(cell) != nil {
		return nil
	}
	components, seen := t.mixturesInCells[cell]
	if seen {
		return components
	}
	// Without a composition, only a plus sign rules out that the cell is the name of one compound.
	mayBeMixture := t.hasComposition() || plusBetweenNames.MatchString(cell)
	if mayBeMixture {
		if mixture := t.mixtureIn(plusBetweenNames.ReplaceAllString(cell, "$1 + $2"), 0); mixture != nil && mixture.plain {
			components = mixture.components()
		}
	}
	if t.mixturesInCells == nil {
		t.mixturesInCells = map[string][]string{}
	}
	t.mixturesInCells[cell] = components
	return components
}

// isSolute reports whether the only compound that a row names is dissolved in the shared ones, rather than pure.
func (t *table) isSolute(name string) bool {
	shared := t.template.Components
	ofMixture := t.block.header.has(liquid, ratioK1, ratioAlpha12, firstLiquid, secondLiquid, limitingGamma)
	return ofMixture && len(shared) < vle.MaxComponents && !t.hasCompound(shared, name)
}
