package sources

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/text"
	"congener/internal/vle"
)

// sheet is a grid of cells in which tables are looked for.
type sheet struct {
	*reader
	origin    vle.Origin
	rows      []text.Record
	rule      *settings.FileRule
	delimiter string     // "" in a workbook
	book      *worksheet // nil in a text file
	// leftovers are the rows that are neither data, nor a header, nor what the data need.
	leftovers []text.Record
	// remarks are the lines of text that speak of the basis of compositions.
	remarks []basisRemark
}

// context is what the rows above a table say of it.
type context struct {
	caption, section string
	// cited means that the caption is plainly a reference.
	cited      bool
	conditions []condition
	// names holds, for each component, its identifiers.
	names [][]named
	// title is a mixture that a title mentions without stating it, and mentioned the T or P that one mentions.
	title     *naming
	mentioned []condition
}

// block is a run of data rows with one header and one context.
type block struct {
	context
	header *header
	rows   []text.Record
	// remarks are those that bear on the block.
	remarks []basisRemark
}

func (r *reader) newSheet(origin vle.Origin, records []text.Record, rule *settings.FileRule, delimiter string, book *worksheet) *sheet {
	s := &sheet{reader: r, origin: origin, rule: rule, delimiter: delimiter, book: book}
	bounds := rule.Range.Bounds()
	for _, record := range records {
		if !holdsRow(bounds, record.Line) {
			continue
		}
		if rule.Range != "" {
			record.Fields = slices.Clone(record.Fields)
		}
		for i, cell := range record.Fields {
			record.Fields[i] = strings.TrimSpace(cell)
			if i+1 < bounds[0] || bounds[2] > 0 && i+1 > bounds[2] {
				record.Fields[i] = ""
			}
		}
		if !isBlank(record.Fields) {
			s.rows = append(s.rows, record)
		}
	}
	return s
}

var (
	citedPattern   = regexp.MustCompile(`(?i)\b10\.\d{4,}/\S|\bet al\b|^(?:source|ref(?:erence)?)\b\.? ?[:=]`)
	keyPrefix      = regexp.MustCompile(`(?i)^(?:source|ref(?:erence)?)\b\.? ?[:=] ?`)
	yearPattern    = regexp.MustCompile(`\b(?:18|19|20)\d\d\b`)
	sectionPattern = regexp.MustCompile(`(?i)^(?:\S+ ){0,2}(?:critical|azeotrop|three.phase|liquid.liquid|cloud.point|solid.liquid|lle\b|enthalp|heat capacit|densit|isothermal|isobaric|vle\b|vapou?r.liquid)\S*(?: \S+){0,3}$`)
	vleSection     = regexp.MustCompile(`(?i)isothermal|isobaric|vle\b|vapou?r.liquid`)
	summaryPattern = regexp.MustCompile(`(?i)^(?:(?:grand )?totals?|sum|mean|average|avg|aad|rmsd?|std\.? ?dev\.?)\b\W*$`)
	decoration     = regexp.MustCompile(`^(?:[-=_*:|+ \x1a]|_x001A_)*$`)
)

func joined(cells []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" }), ", ")
}

// firstFilled needs a row that is not blank.
func firstFilled(cells []string) string {
	return cells[slices.IndexFunc(cells, func(cell string) bool { return cell != "" })]
}

func isComment(cells []string) bool {
	return len(cells) > 0 && (strings.HasPrefix(cells[0], "#") && !isErrorValue(cells[0]) || strings.HasPrefix(cells[0], "//"))
}

// isSummary reports whether a row's first cell says "total" or "mean".
func (s *sheet) isSummary(cell string) bool {
	const longest = 24
	if len(cell) > longest || cell[0] <= '9' {
		return false
	}
	summary, seen := s.summaries[cell]
	if !seen {
		summary = summaryPattern.MatchString(s.catalog.Translate(cell))
		s.summaries[cell] = summary
	}
	return summary
}

func holdsRow(bounds [4]int, line int) bool {
	return line >= bounds[1] && (bounds[3] == 0 || line <= bounds[3])
}

func (s *sheet) at(line int) vle.Origin { return s.origin.At(line) }

// readParts reads a sheet under each of its rules, and accounts for what lies outside their ranges.
func (r *reader) readParts(origin vle.Origin, records []text.Record, parts []settings.FileRule, delimiter string, book *worksheet) {
	if slices.ContainsFunc(records, func(row text.Record) bool { return len(row.Fields) > maxColumns }) {
		r.report(origin.Problem(vle.Error, "it has more than the limit of %d columns", maxColumns))
		return
	}
	var ranges [][4]int
	for i := range parts {
		r.newSheet(origin, records, &parts[i], delimiter, book).read()
		ranges = append(ranges, parts[i].Range.Bounds())
	}
	if slices.Contains(ranges, [4]int{}) {
		return
	}
	outside := func(row text.Record) bool {
		return hasNumber(row.Fields) && !slices.ContainsFunc(ranges, func(bounds [4]int) bool {
			from, to := min(max(bounds[0]-1, 0), len(row.Fields)), min(cmp.Or(bounds[2], maxColumns), len(row.Fields))
			return holdsRow(bounds, row.Line) && hasNumber(row.Fields[from:max(from, to)])
		})
	}
	for _, run := range runsOf(records, outside) {
		r.report(passedOver(origin, run, vle.Info, "outside the range that the configuration chooses"))
	}
}

// read turns the sheet's tables into readings.
func (s *sheet) read() {
	blocks := s.scan()
	s.assignRemarks(blocks)
	for _, b := range blocks {
		if !b.cited && len(blocks) == 1 && (b.conditions == nil || !yearPattern.MatchString(b.caption)) {
			b.caption = "" // a title
		}
		s.readBlock(b)
	}
	s.reportLeftovers(blocks)
	if blocks == nil {
		s.omitColumns()
	}
	s.tables += len(blocks)
}
