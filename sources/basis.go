package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/vle"
)

// basisRemark is a line of text that says how compositions are counted.
type basisRemark struct {
	line      int
	bases     []basis
	inPercent bool
	// otherTemperature means that it counts volumes at another temperature than 20 °C.
	otherTemperature bool
	// inherited means that it was written for an earlier table.
	inherited bool
}

func basisPattern(words, ratios string) *regexp.Regexp {
	return regexp.MustCompile(`\b(?:` + words + `)\b[ .-]*(?:fractions?|%|percent|basis|composition)|(?:%|percent|fractions?|basis|composition)[ .:=(]*(?:(?:in|by|of) )?(?:` + words + `)\b|\bby (?:` + words + `)\b|` + ratios)
}

var (
	basisPatterns = []struct {
		basis
		*regexp.Regexp
	}{
		{byMole, basisPattern("mole?s?|molar", `\bmol/mol\b`)},
		{byMass, basisPattern("mass|weight|wt", `\b(?:w/w|m/m|kg/kg|g/g)\b`)},
		{byVolume, basisPattern("vol|volume", `\bv/v\b|\babv\b`)},
	}
	// An amount, such as "96 % vol" or "a mass fraction of 0.998", describes a material and not the table.
	amountPattern = regexp.MustCompile(`[\d.,]*\d ?(?:(?:mole?|mass|weight|wt|vol|volume)[ .-]*(?:%|percent)|%[ (]*(?:by |in )?(?:[a-z/]+))|` +
		`\w+ fractions? ?(?:of |[=<>≥≤] ?)?0[.,]\d|0[.,]\d+ (?:in )?\w+ fraction`)
	tableNumber    = regexp.MustCompile(`\btable ?\w+`)
	aboutMaterials = regexp.MustCompile(`purit|uncertaint|accura|precision|supplier`)
	anyTemperature = regexp.MustCompile(`(?:vol|volume|v/v|abv)\W{1,3}(?:(?:at|a|à|@) ?)?\d[\d.,]* ?° ?[cf]\b`)
	percentPattern = regexp.MustCompile(`%|percent|\babv\b`)
)

// noteBasis keeps what a line says of the basis, leaving out what it says of the materials.
func (s *sheet) noteBasis(english string, line int) {
	remark := basisRemark{line: line}
	for sentence := range strings.SplitSeq(strings.ToLower(english), "; ") {
		if aboutMaterials.MatchString(sentence) {
			continue
		}
		sentence = amountPattern.ReplaceAllString(tableNumber.ReplaceAllString(sentence, ""), " ")
		for _, p := range basisPatterns {
			if p.MatchString(sentence) {
				remark.bases, remark.inPercent = append(remark.bases, p.basis), remark.inPercent || percentPattern.MatchString(sentence)
			}
		}
		remark.otherTemperature = remark.otherTemperature || anyTemperature.MatchString(at20.ReplaceAllString(sentence, " "))
	}
	if remark.bases != nil {
		s.remarks = append(s.remarks, remark)
	}
}

// assignRemarks gives each remark to the table under it; or to the one above, if it is that one's footnote.
// A table with none keeps those of the table before.
func (s *sheet) assignRemarks(blocks []*block) {
	place := func(line int) int {
		i, _ := slices.BinarySearchFunc(s.rows, line, func(row text.Record, line int) int { return row.Line - line })
		return i
	}
	adjoin := func(upper, lower int) bool { return place(lower)-place(upper) == lower-upper }
	next := 0
	for _, remark := range s.remarks {
		for next < len(blocks) && blocks[next].rows[0].Line < remark.line {
			next++
		}
		owner := next
		if next > 0 {
			above := blocks[next-1].rows
			end := above[len(above)-1].Line
			if next == len(blocks) || remark.line < end || adjoin(end, remark.line) && !adjoin(remark.line, blocks[next].rows[0].Line) {
				owner--
			}
		}
		// The blocks under one header are one table.
		for i := owner; i >= 0 && i < len(blocks) && blocks[i].header == blocks[owner].header && (i == owner || owner < next); i-- {
			if len(blocks[i].remarks) < mostRemarks {
				blocks[i].remarks = append(blocks[i].remarks, remark)
			} else {
				break
			}
		}
	}
	for i := 1; i < len(blocks); i++ {
		if b, before := blocks[i], blocks[i-1]; b.remarks == nil {
			for _, remark := range before.remarks {
				remark.inherited = remark.inherited || b.header != before.header && b.caption != before.caption && b.conditions == nil
				b.remarks = append(b.remarks, remark)
			}
		}
	}
}

// mostRemarks bounds the work on a sheet of prose.
const mostRemarks = 20

// applyRemarks gives the columns that state no basis the one of the caption. It returns why that fails, or "".
func (t *table) applyRemarks() string {
	open := func(c column) bool { return c.usable() && c.quantity.fraction() && c.basis == "" }
	if t.block.remarks == nil || !slices.ContainsFunc(t.columns, open) || t.block.header.has(basisText) {
		return ""
	}
	var all basisRemark
	for _, remark := range t.block.remarks {
		all.line, all.bases = cmp.Or(all.line, remark.line), append(all.bases, remark.bases...)
		all.inPercent, all.inherited = all.inPercent || remark.inPercent, all.inherited || remark.inherited
		all.otherTemperature = all.otherTemperature || remark.otherTemperature
	}
	slices.Sort(all.bases)
	all.bases = slices.Compact(all.bases)
	// What the caption says of columns that state their basis themselves leaves the others alone.
	unclaimed := slices.DeleteFunc(slices.Clone(all.bases), func(b basis) bool {
		return b != byMole && slices.ContainsFunc(t.columns, func(c column) bool { return c.usable() && c.basis == b })
	})
	switch {
	case len(unclaimed) == 0 && slices.ContainsFunc(t.columns, func(c column) bool { return open(c) && c.quantity == liquid }):
		return ""
	case len(unclaimed) != 1:
		t.doubtBasis(all.line, "it is unclear which columns this line speaks of, so x and y are taken for mole fractions")
		return ""
	case unclaimed[0] == byVolume && all.otherTemperature:
		return fmt.Sprintf("row %d counts volumes at another temperature than 20 °C, and these cannot be converted", all.line)
	case all.inherited && unclaimed[0] != byMole:
		t.doubtBasis(t.block.header.line, fmt.Sprintf("this table states no basis, so the %s fractions of row %d are taken", unclaimed[0], all.line))
	}
	t.setBasis(open, unclaimed[0], all)
	return ""
}

func (t *table) setBasis(open func(column) bool, stated basis, remark basisRemark) {
	bare := func(c column) bool { return open(c) && c.unit.Name == "" && c.scale == 1 && c.coverage == 0 }
	// A sheet may say "percent" over fractions, or show as 40% what it stores as 0.4.
	aboveOne := slices.ContainsFunc(t.columns, func(c column) bool { return bare(c) && t.share(&c, func(v float64) bool { return v > 1 }) > 0 })
	if remark.inPercent && !aboveOne && slices.ContainsFunc(t.columns, bare) {
		t.report(t.at(remark.line).Problem(vle.Warning, "this line says percent, but no value is above 1, so they are taken for fractions; set files.units.fractions to settle it"))
		t.omit(t.origin.OmitsUnit("fractions", vle.FractionUnits))
	}
	for i, c := range t.columns {
		if bare(c) && remark.inPercent && aboveOne {
			t.columns[i].unit = percent
		}
		if open(c) {
			t.columns[i].basis = stated
		}
	}
}

func (t *table) doubtBasis(line int, doubt string) {
	t.report(t.at(line).Problem(vle.Warning, "%s; state the basis in the headers, or with files.basis", doubt))
	t.omitBasis()
}

func (t *table) omitBasis() {
	t.omit(t.origin.Omits(vle.SetBasis, "", "BASIS", "mole, mass or volume"))
}

// preferMoles drops a composition whose mole fraction stands beside it, and likewise a volume beside a mass.
func (t *table) preferMoles() {
	for i := range t.columns {
		c := &t.columns[i]
		for _, preferred := range []basis{byMole, byMass} {
			twin := c.identity()
			twin.basis = preferred
			j := slices.IndexFunc(t.columns, func(o column) bool { return o.usable() && o.identity() == twin })
			if j >= 0 && j != i && c.usable() && c.identity() != twin && c.identity().basis != byMole {
				t.twins = append(t.twins, [2]column{t.columns[j], *c})
				c.doubt = fmt.Sprintf("the %s fraction is given too", preferred)
			}
		}
	}
}

// checkTwins warns of a w that cannot be the mass fraction of the x beside it. Some tables call the second liquid w.
func (t *table) checkTwins() {
	const tolerance = 0.02
	for _, twin := range t.twins {
		mole, mass := &twin[0], &twin[1]
		if mass.basis != byMass || mass.coverage > 0 {
			continue
		}
		compared, contradicted := 0, 0
		for _, row := range t.block.rows {
			x, w := t.number(mole, row), t.number(mass, row)
			if possible, ok := t.massFractionsFor(mole, x.V, row); ok && x.OK && w.OK {
				compared++
				if w.V < possible.Min-tolerance || w.V > possible.Max+tolerance {
					contradicted++
				}
			}
		}
		if 2*contradicted > compared {
			t.report(t.at(t.block.header.line).Problem(vle.Warning, "%s contradicts %s, and cannot be its mass fraction; if it is a second liquid, "+
				"say so with files.columns: {%s: \"x1'\", %s: \"x1''\"}", mass.header, mole.header, mole.header, mass.header).In(mass.header))
		}
	}
}

// massFractionsFor returns the range of a component's mass fraction at a mole fraction, whatever the shares of the others.
func (t *table) massFractionsFor(c *column, x float64, row text.Record) (possible vle.Interval, ok bool) {
	components, err := t.rowComponents(row)
	own := t.componentOf(c, components)
	if err != nil || own < 0 || len(components) < 2 || t.template.Guess != nil && !t.template.Guess.Ordered {
		return possible, false
	}
	var masses []float64
	for _, name := range components {
		compound := t.compound(name)
		if compound == nil || !compound.MolarMassGMol.OK {
			return possible, false
		}
		masses = append(masses, compound.MolarMassGMol.V)
	}
	grams := x * masses[own]
	return vle.Span(slices.Delete(masses, own, own+1), func(other float64) float64 { return grams / (grams + (1-x)*other) }), true
}
