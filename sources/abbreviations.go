package sources

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

var (
	// abbreviation matches the "(Et)" after a compound's name.
	abbreviation = regexp.MustCompile(`\((\pL[\pL\d]{0,5})\)`)
	// abbreviatedMixture matches such as "(HX) + ethanol (Et) + water (W)".
	abbreviatedMixture = regexp.MustCompile(`\(\pL[\pL\d]{0,5}\)(?: ?[-+–/] ?[^+()]+\(\pL[\pL\d]{0,5}\))+`)
	// abbreviatedHeader has groups for the symbol, the abbreviation and the rest of a header such as "x_Et (exp)".
	abbreviatedHeader = regexp.MustCompile(`^([xyw])[_ ]?(\pL[\pL\d]{0,5})($|[^\pL\d].*)`)
)

// mostRowsToHeader is how far under its title a header may end: a few lines of remarks, and the header's own rows.
const mostRowsToHeader = 8

// numberAbbreviations serves a title such as "hexanal (HX) + ethanol (Et)" over headers such as "xHX". It writes the
// compounds' numbers in the place of their abbreviations, in both.
func (r *reader) numberAbbreviations(records []text.Record) {
	for i, record := range records {
		for position, title := range record.Fields {
			if len(title) > longestTitle || !strings.Contains(title, ")") {
				continue
			}
			if mixture := abbreviatedMixture.FindString(title); mixture != "" {
				below := records[i+1 : min(len(records), i+1+mostRowsToHeader)]
				record.Fields[position] = strings.Replace(title, mixture, r.numberMixture(mixture, below), 1)
				break // a row has one title
			}
		}
	}
}

// numberMixture numbers the headers among the rows, and returns the mixture with the same numbers.
// It changes nothing if the headers are understood as they are, or if the configuration explains them.
func (r *reader) numberMixture(mixture string, rows []text.Record) string {
	var short []string
	for _, m := range abbreviation.FindAllStringSubmatch(mixture, -1) {
		if slices.Contains(short, m[1]) || len(short) == vle.MaxComponents {
			return mixture
		}
		short = append(short, m[1])
	}
	numbered := map[*string]string{}
	isNeeded := false
	for _, row := range rows {
		for position, cell := range row.Fields {
			m := abbreviatedHeader.FindStringSubmatch(strings.TrimSpace(cell))
			if m == nil || !slices.Contains(short, m[2]) {
				continue
			}
			if r.isExplained(m[0]) {
				return mixture
			}
			c := r.parseColumn(m[0])
			isNeeded = isNeeded || !c.usable()
			numbered[&row.Fields[position]] = fmt.Sprint(m[1], slices.Index(short, m[2])+1, m[3])
		}
	}
	if !isNeeded {
		return mixture
	}
	for cell, header := range numbered {
		*cell = header
	}
	for i, name := range short {
		mixture = strings.Replace(mixture, "("+name+")", fmt.Sprintf("(%d)", i+1), 1)
	}
	return mixture
}

// isExplained reports whether files.columns speaks of a header, or of one of several rows that it is part of.
func (r *reader) isExplained(header string) bool {
	for _, rule := range r.partRules {
		for key := range rule.Columns {
			if strings.Contains(strings.ToLower(key), strings.ToLower(header)) {
				return true
			}
		}
	}
	return false
}
