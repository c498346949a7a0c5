package sources

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

// traceLevel is the fraction under which a compound of a wide table counts as a solute and not as a solvent.
const traceLevel = 0.005

// findComponents settles the compounds that all rows share: from the top of the sheet, else from
// the configuration, else from the headers. It returns why that fails, or "".
func (t *table) findComponents() string {
	shared := t.rule.Components
	if t.block.names != nil {
		shared = nil
	}
	for i, identifiers := range t.block.names {
		if identifiers == nil {
			return fmt.Sprintf("component %d is not named", i+1)
		}
		name, err := t.identify(identifiers)
		shared = append(shared, name)
		if err != nil {
			t.template.Components = shared
			return err.Error()
		}
	}
	if title := t.block.title; title != nil && title.plain && title.numbered && t.block.names == nil {
		shared = t.fromNumberedTitle(title)
	}
	t.template.Components = shared
	if slices.ContainsFunc(t.columns, func(c column) bool { return c.quantity == componentText }) {
		return ""
	}
	var inHeaders []string
	for _, c := range t.columns {
		if c.usable() && c.quantity.fraction() && c.compound != "" && !slices.Contains(inHeaders, c.compound) {
			inHeaders = append(inHeaders, c.compound)
		}
	}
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
	t.solutes = slices.DeleteFunc(inHeaders, func(name string) bool {
		return slices.ContainsFunc(shared, func(s string) bool { return t.same(s, name) })
	})
	switch {
	case len(t.solutes) == 0:
		t.solutes = nil
	case len(shared) != 2:
		names := strings.Join(t.solutes, ", ")
		t.solutes = nil
		t.omit(t.origin.OmitsComponents(2, "the mixture; for several solutes, just the two solvents"))
		return fmt.Sprintf("the headers name %s, but not the whole mixture; give it with --components or files.components (for several solutes, just the two solvents)", names)
	case slices.ContainsFunc(t.columns, func(c column) bool { return c.usable() && c.quantity.fraction() && c.compound == "" }):
		return fmt.Sprintf("%s is not among the components, and other columns are numbered; explain them with files.columns", t.solutes[0])
	}
	return ""
}

// fromNumberedTitle yields to the configuration, which a user can change.
func (t *table) fromNumberedTitle(title *naming) []string {
	components := title.components()
	if t.rule.Components == nil {
		return components
	}
	if title.known && !slices.EqualFunc(components, t.rule.Components, t.same) && len(components) == len(t.rule.Components) {
		t.report(t.at(title.names[0][0].line).Problem(vle.Warning, "the title says %s, but the configured %s are taken",
			strings.Join(components, " + "), strings.Join(t.rule.Components, " + ")))
	}
	return t.rule.Components
}

// componentsFromHeaders returns the mixture, if the headers prove it.
func (t *table) componentsFromHeaders(names []string) []string {
	if numberedNames := t.numberedHeaders(); len(numberedNames) > 1 && !slices.Contains(numberedNames, "") {
		return numberedNames
	}
	if major := t.majorAmong(names); len(major) > 1 && len(major) <= vle.MaxComponents && t.sumsToOne(major) {
		return major
	}
	return nil
}

// majorAmong returns the compounds that are more than a trace in the liquid.
func (t *table) majorAmong(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		return !slices.ContainsFunc(t.columns, func(c column) bool {
			return c.usable() && c.compound == name && c.quantity == liquid && c.coverage == 0 && !c.basis.concentration() &&
				t.share(&c, func(v float64) bool { return v > traceLevel }) > 0
		})
	})
}

// assumeWater completes the solvent where the headers name only ethanol of it, beside solutes or as a strength.
func (t *table) assumeWater(names []string) []string {
	major := t.majorAmong(names)
	strength := slices.ContainsFunc(t.columns, func(c column) bool { return c.usable() && c.basis == byVolume })
	if len(major) != 1 || len(names) == 1 && !strength || !t.same(major[0], "ethanol") || slices.Contains(names, t.canonical("water")) {
		return nil
	}
	t.report(t.at(t.block.header.line).Problem(vle.Warning, "the rest of the solvent is taken to be water; state the solvent with files.components"))
	return []string{major[0], "water"}
}

// fewestComponents is how many the columns imply.
func (t *table) fewestComponents() int {
	count := 1
	for _, c := range t.columns {
		switch {
		case !c.usable():
		case c.quantity.volatility():
			count = vle.MaxComponents
		case c.quantity.fraction() || c.quantity == partialPressure || c.quantity == limitingGamma:
			count = max(count, 2, min(c.index, vle.MaxComponents))
		}
	}
	return count
}

// guessComponents takes the mixture from a title, or the name of the sheet or the file. Package normalize asks the data to confirm it.
func (t *table) guessComponents(inHeaders []string) []string {
	fewest := t.fewestComponents()
	for _, n := range []*naming{t.block.title, t.fromNames()} {
		if n == nil || len(n.names) < fewest || fewest == 1 && len(n.names) > 1 {
			continue
		}
		components := n.components()
		if slices.ContainsFunc(inHeaders, func(name string) bool {
			return !slices.ContainsFunc(components, func(c string) bool { return t.same(c, name) })
		}) {
			continue
		}
		guess := &vle.Guess{From: n.from, Plain: n.plain, Ordered: n.numbered || inHeaders != nil}
		// A column that names its compound, or gives a strength, says which place that compound has.
		for _, c := range t.columns {
			name := c.compound
			if c.basis == byVolume {
				name = "ethanol"
			}
			from := slices.IndexFunc(components, func(other string) bool { return t.same(other, name) })
			if c.usable() && c.quantity.fraction() && from >= 0 && c.index > 0 && c.index <= len(components) {
				components[from], components[c.index-1], guess.Ordered = components[c.index-1], components[from], true
			}
		}
		t.template.Guess = guess
		return components
	}
	return nil
}

// numberedHeaders reads headers such as "x1 (ethanol)" and "water (2)".
func (t *table) numberedHeaders() []string {
	var names []string
	for _, c := range t.columns {
		name, index := c.compound, c.index
		if m := numbered.FindStringSubmatch(c.header); m != nil && c.quantity == unknown && len(m[1]) > 2 && (t.catalog.Knows(m[1]) || names != nil) {
			name, index = m[1], int(m[2][0]-'0')
		}
		if name != "" && index >= 1 && index <= vle.MaxComponents {
			names = append(names, make([]string, max(0, index-len(names)))...)
			names[index-1] = name
		}
	}
	return names
}

// sumsToOne reports whether these compounds make up the whole liquid in most rows.
func (t *table) sumsToOne(names []string) bool {
	whole := 0
	for _, row := range t.block.rows {
		sum := 0.0
		for _, c := range t.columns {
			if c.usable() && c.quantity == liquid && c.coverage == 0 && slices.Contains(names, c.compound) {
				sum += t.number(&c, row).V
			}
		}
		if sum > 0.98 && sum < 1.02 {
			whole++
		}
	}
	return 2*whole > len(t.block.rows)
}

// rowComponents returns the compounds that a row names, or else the shared ones. A row
// that names only its solute is completed by the shared two.
func (t *table) rowComponents(row text.Record) ([]string, error) {
	var identifiers [vle.MaxComponents][]named
	count := 0
	for i := range t.columns {
		c := &t.columns[i]
		if cell := cellAt(row.Fields, c.at); c.quantity == componentText && cell != "" && cell != "-" {
			if c.index > vle.MaxComponents {
				return nil, fmt.Errorf("a mixture may have at most %d components", vle.MaxComponents)
			}
			if isErrorValue(cell) {
				return nil, fmt.Errorf("%s: %w", c.header, errorInCell(cell))
			}
			identifiers[c.index-1], count = append(identifiers[c.index-1], named{cell, row.Line}), max(count, c.index)
		}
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
		} else if names[i] == "" {
			return nil, fmt.Errorf("component %d is not named", i+1)
		}
	}
	if shared := t.template.Components; count == 1 && len(shared) < vle.MaxComponents && t.block.header.has(liquid, ratioK1, ratioAlpha12, firstLiquid, secondLiquid, limitingGamma) &&
		!slices.ContainsFunc(shared, func(s string) bool { return t.same(s, names[0]) }) {
		names = append(names, shared...)
	}
	return names, nil
}
