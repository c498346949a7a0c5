package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// mostRemarks is how many remarks a block keeps. It bounds the work on a sheet of prose.
const mostRemarks = 20

// basisRemark is a line of text that says how compositions are counted, such as "x and y are mass fractions";
// or else how pressures are counted, such as "all pressures are gauge".
type basisRemark struct {
	line      int
	bases     []basis
	inPercent bool
	// datum is set in a remark on the pressures, which has no bases.
	datum vle.Datum
	// otherTemperature means that it counts volumes at another temperature than 20 °C.
	otherTemperature bool
	// inherited means that it was written for an earlier table.
	inherited bool
}

func (r basisRemark) isOfDatum() bool { return r.datum != vle.NoDatum }
func (r basisRemark) isOfBasis() bool { return r.bases != nil }

// basisPattern matches one of the words as in "mass fraction", "percent by mass" or "by mass", or else one of the ratios.
func basisPattern(words, ratios string) *regexp.Regexp {
	word := `(?:` + words + `)\b`
	return regexp.MustCompile(`\b` + word + `[ .-]*(?:fractions?|%|percent|basis|composition)` +
		`|(?:%|percent|fractions?|basis|composition)[ .:=(]*(?:(?:in|by|of) )?` + word +
		`|\bby ` + word +
		`|` + ratios)
}

var (
	basisPatterns = []struct {
		basis   basis
		pattern *regexp.Regexp
	}{
		{basis: byMole, pattern: basisPattern("mole?s?|molar", `\bmol/mol\b`)},
		{basis: byMass, pattern: basisPattern("mass|weight|wt", `\b(?:w/w|m/m|kg/kg|g/g)\b`)},
		{basis: byVolume, pattern: basisPattern("vol|volume", `\bv/v\b|\babv\b`)},
	}
	// amountPattern matches such as "96 % vol" or "a mass fraction of 0.998", which describes a material and not the table.
	amountPattern = regexp.MustCompile(
		`[\d.,]*\d ?(?:(?:mole?|mass|weight|wt|vol|volume)[ .-]*(?:%|percent)|%[ (]*(?:by |in )?(?:[a-z/]+))|` +
			`\w+ fractions? ?(?:of |[=<>≥≤] ?)?0[.,]\d|0[.,]\d+ (?:in )?\w+ fraction`)
	tableNumber    = regexp.MustCompile(`\btable ?\w+`)
	aboutMaterials = regexp.MustCompile(`purit|uncertaint|accura|precision|supplier`)
	// volumeAtTemperature matches such as "vol at 15 °c".
	volumeAtTemperature = regexp.MustCompile(`(?:vol|volume|v/v|abv)\W{1,3}(?:(?:at|a|à|@) ?)?\d[\d.,]* ?° ?[cf]\b`)
	percentPattern      = regexp.MustCompile(`%|percent|\babv\b`)
)

// noteBasis keeps what a line says of the basis, leaving out what it says of the materials.
func (s *sheet) noteBasis(english string, line int) {
	s.noteDatum(english, line)
	remark := basisRemark{line: line}
	for clause := range strings.SplitSeq(strings.ToLower(english), "; ") {
		if aboutMaterials.MatchString(clause) {
			continue
		}
		// The table's number goes first, lest "table 3 wt%" pass for an amount.
		clause = tableNumber.ReplaceAllString(clause, "")
		clause = amountPattern.ReplaceAllString(clause, " ")
		for _, p := range basisPatterns {
			if p.pattern.MatchString(clause) {
				remark.bases = append(remark.bases, p.basis)
				remark.inPercent = remark.inPercent || percentPattern.MatchString(clause)
			}
		}
		if volumeAtTemperature.MatchString(at20Celsius.ReplaceAllString(clause, " ")) {
			remark.otherTemperature = true
		}
	}
	if remark.bases != nil {
		s.remarks = append(s.remarks, remark)
	}
}

// assignRemarks gives each remark to the block under it; or to the table above, if it is that table's footnote.
// A block with none keeps those of the block before.
func (s *sheet) assignRemarks(blocks []*block) {
	below := 0 // the index of the first block under the remark
	for _, remark := range s.remarks {
		for below < len(blocks) && blocks[below].firstLine() < remark.line {
			below++
		}
		above, under := blocks[:below], blocks[below:]
		switch {
		case len(above) > 0 && s.isFootnote(remark.line, above[len(above)-1], under):
			addFootnote(above, remark)
		case len(under) > 0 && len(under[0].remarks) < mostRemarks:
			under[0].remarks = append(under[0].remarks, remark)
		}
	}

	for i := 1; i < len(blocks); i++ {
		b, before := blocks[i], blocks[i-1]
		inheritDatum(b, before)
		if slices.ContainsFunc(b.remarks, basisRemark.isOfBasis) {
			continue
		}
		// Stacked blocks, each with its T or P, are parts of one compilation. Any other new table may differ in its basis.
		standsAlone := b.header != before.header && b.caption != before.caption && b.conditions == nil
		for _, remark := range lists.Filter(before.remarks, basisRemark.isOfBasis) {
			remark.inherited = remark.inherited || standsAlone
			b.remarks = append(b.remarks, remark)
		}
	}
}

// isFootnote reports whether a line belongs to the block above it: no block follows, or the line stands among its rows,
// or blank rows part the line only from the next block.
func (s *sheet) isFootnote(line int, above *block, following []*block) bool {
	if len(following) == 0 || line < above.lastLine() {
		return true
	}
	return s.noBlankBetween(above.lastLine(), line) && !s.noBlankBetween(line, following[0].firstLine())
}

// noBlankBetween reports whether every line from upper to lower is a row of the sheet, which has no blank ones.
func (s *sheet) noBlankBetween(upper, lower int) bool {
	return s.indexOfLine(lower)-s.indexOfLine(upper) == lower-upper
}

// indexOfLine returns the index among the sheet's rows of the one on that line.
func (s *sheet) indexOfLine(line int) int {
	i, _ := slices.BinarySearchFunc(s.rows, line, func(row text.Record, line int) int { return row.Line - line })
	return i
}

// addFootnote gives a remark to the last of the blocks, and to those before it under the same header, which are one table.
func addFootnote(blocks []*block, remark basisRemark) {
	header := blocks[len(blocks)-1].header
	for _, b := range slices.Backward(blocks) {
		if b.header != header || len(b.remarks) >= mostRemarks {
			return
		}
		b.remarks = append(b.remarks, remark)
	}
}

// mergeRemarks returns all that the remarks say, with each basis once, at the line of the first.
func mergeRemarks(remarks []basisRemark) (merged basisRemark) {
	for _, remark := range remarks {
		merged.line = cmp.Or(merged.line, remark.line)
		merged.bases = append(merged.bases, remark.bases...)
		merged.inPercent = merged.inPercent || remark.inPercent
		merged.inherited = merged.inherited || remark.inherited
		merged.otherTemperature = merged.otherTemperature || remark.otherTemperature
	}
	slices.Sort(merged.bases)
	merged.bases = slices.Compact(merged.bases)
	return merged
}

// lacksBasis reports whether the column holds fractions, and nothing has stated their basis.
func (c *column) lacksBasis() bool { return c.givesFractions() && c.basis == "" }

// applyRemarks gives the columns that state no basis the one of the remarks. It returns why that fails, or "".
func (t *table) applyRemarks() (fault string) {
	remarks := lists.Filter(t.block.remarks, basisRemark.isOfBasis)
	if len(remarks) == 0 || !t.columns.some((*column).lacksBasis) || t.block.header.has(basisText) {
		return ""
	}
	remark := mergeRemarks(remarks)
	// In "mole fraction x and mass fraction w", the mass is said of w, which states it too. That leaves the moles for x.
	unclaimed := lists.Filter(remark.bases, func(b basis) bool {
		statedByColumn := t.columns.some(func(c *column) bool { return c.usable() && c.basis == b })
		return b == byMole || !statedByColumn
	})
	liquidLacksBasis := t.columns.some(func(c *column) bool { return c.lacksBasis() && c.quantity == liquid })
	if len(unclaimed) == 0 && liquidLacksBasis {
		return ""
	}
	if len(unclaimed) != 1 {
		t.warnOfBasis(remark.line, "it is unclear which columns this line speaks of, so x and y are taken for mole fractions")
		return ""
	}
	stated := unclaimed[0]
	if stated == byVolume && remark.otherTemperature {
		return fmt.Sprintf("row %d counts volumes at another temperature than 20 °C, and these cannot be converted", remark.line)
	}
	if remark.inherited && stated != byMole {
		t.warnOfBasis(t.block.header.line, fmt.Sprintf("this table states no basis, so the %s fractions of row %d are taken", stated, remark.line))
	}
	if remark.inPercent {
		t.applyPercent(remark.line)
	}
	for i := range t.columns {
		if c := &t.columns[i]; c.lacksBasis() {
			c.basis = stated
		}
	}
	return ""
}

// applyPercent makes percent the unit of the fractions that state neither basis nor unit, as a line says, if their values agree.
func (t *table) applyPercent(line int) {
	isUnmarked := func(c *column) bool { return c.lacksBasis() && c.isUnscaled() && !c.isUncertainty() }
	if !t.columns.some(isUnmarked) {
		return
	}
	// A sheet may say "percent" over fractions, or show as 40% what it stores as 0.4.
	if !t.columns.some(func(c *column) bool { return isUnmarked(c) && t.shareOf(c, isAboveOne) > 0 }) {
		t.report(t.at(line).Problem(vle.Warning,
			"this line says percent, but no value is above 1, so they are taken for fractions; set files.units.fractions to settle it"))
		t.omit(t.origin.OmitsUnit("fractions", vle.FractionUnits))
		return
	}
	for i := range t.columns {
		if c := &t.columns[i]; isUnmarked(c) {
			c.unit = percent
		}
	}
}

func (t *table) warnOfBasis(line int, doubt string) {
	t.report(t.at(line).Problem(vle.Warning, "%s; state the basis in the headers, or with files.basis", doubt))
	t.omitBasis()
}

func (t *table) omitBasis() {
	t.omit(t.origin.Omits(vle.SetBasis, "", "BASIS", "mole, mass or volume"))
}
