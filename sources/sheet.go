package sources

import (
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
	// notes are the rows among or under data that are not data.
	notes []text.Record
}

// context is what the rows above a table say of it.
type context struct {
	caption, section string
	// cited means that the caption is plainly a reference.
	cited      bool
	conditions []condition
	// names holds, for each component, its identifiers.
	names [][]named
}

// block is a run of data rows with one header and one context.
type block struct {
	context
	header *header
	rows   []text.Record
}

func (r *reader) newSheet(origin vle.Origin, records []text.Record, rule *settings.FileRule, delimiter string, book *worksheet) *sheet {
	s := &sheet{reader: r, origin: origin, rule: rule, delimiter: delimiter, book: book}
	bounds := rule.Range.Bounds()
	for _, record := range records {
		if record.Line < bounds[1] || bounds[3] > 0 && record.Line > bounds[3] {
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

func (s *sheet) at(line int) vle.Origin {
	return vle.Origin{File: s.origin.File, Sheet: s.origin.Sheet, Row: line}
}

// read turns the sheet's tables into readings, and returns how many tables there were.
func (s *sheet) read() int {
	blocks := s.scan()
	for _, b := range blocks {
		if !b.cited && len(blocks) == 1 && (b.conditions == nil || !yearPattern.MatchString(b.caption)) {
			b.caption = "" // a title
		}
		s.readBlock(b)
	}
	var plain []int
	for _, note := range s.notes {
		if countNumbers(note.Fields) > 1 && !isComment(note.Fields) && !summaryPattern.MatchString(firstFilled(note.Fields)) {
			s.report(s.at(note.Line).Problem(vle.Warning, "passed over, since it does not fit the table's columns: %.80s", joined(note.Fields)))
		} else {
			plain = append(plain, note.Line)
		}
	}
	if plain != nil && blocks != nil {
		s.report(s.at(plain[0]).Problem(vle.Info, "passed over %s of notes, the first of them here", vle.Count(len(plain), "row")))
	}
	return len(blocks)
}

var (
	citedPattern   = regexp.MustCompile(`(?i)\b10\.\d{4,}/\S|\bet al\b|^(?:source|ref(?:erence)?)\b\.? ?[:=]`)
	keyPrefix      = regexp.MustCompile(`(?i)^(?:source|ref(?:erence)?)\b\.? ?[:=] ?`)
	yearPattern    = regexp.MustCompile(`\b(?:18|19|20)\d\d\b`)
	sectionPattern = regexp.MustCompile(`(?i)^(?:\S+ ){0,2}(?:critical|azeotrop|three.phase|liquid.liquid|solid.liquid|lle\b|enthalp|heat capacit|densit|isothermal|isobaric|vle\b|vapou?r.liquid)\S*(?: \S+){0,3}$`)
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
	return len(cells) > 0 && (strings.HasPrefix(cells[0], "#") && !strings.HasSuffix(cells[0], "!") && cells[0] != "#N/A" || strings.HasPrefix(cells[0], "//"))
}

// scanner walks down a sheet.
type scanner struct {
	*sheet
	blocks []*block
	header *header
	// now is the context of the next data row; fresh, what has been said since the last one.
	now, fresh context
	newHeader  bool
	pending    []text.Record
}

// scan cuts the sheet into blocks.
func (s *sheet) scan() []*block {
	sc := scanner{sheet: s}
	for i := 0; i < len(s.rows); i++ {
		row := s.rows[i]
		if sc.header != nil && s.isData(sc.header, row.Fields) {
			sc.addData(row)
			continue
		}
		if conditions := s.conditionsIn(row); conditions != nil {
			sc.fresh.conditions = append(sc.fresh.conditions, conditions...)
			sc.readCaption(row, true)
			continue
		}
		if h, depth := s.findHeader(s.rows[i:]); h != nil {
			s.settle(h)
			sc.newHeader = sc.header == nil || !slices.EqualFunc(h.columns, sc.header.columns, func(a, b column) bool { return a == b }) || sc.fresh.caption != ""
			sc.header, i = h, i+depth-1
			continue
		}
		if !sc.fresh.readNames(row) {
			sc.readCaption(row, false)
		}
	}
	s.notes = append(s.notes, sc.pending...)
	return sc.blocks
}

// isData asks for a row whose measured cells are mostly numbers, or that names a known compound where the table does.
func (s *sheet) isData(h *header, cells []string) bool {
	numbers, filled := h.count(cells)
	first := firstFilled(cells)
	switch {
	case isComment(cells) && (numbers < filled || filled == 0 || h.columns[0].quantity != labelText), len(first) < 16 && first[0] > '9' && summaryPattern.MatchString(first):
		return false
	case numbers > 0 && numbers == filled && !strings.HasSuffix(first, "="):
		return numbers > 1 || s.conditionsIn(text.Record{Fields: cells}) == nil && !isNameKey(first)
	case numbers > 0 && 2*numbers >= filled:
		return s.conditionsIn(text.Record{Fields: cells}) == nil && !isNameKey(first) && (len(first) < longestNumber/2 || !h.columns[0].quantity.measured())
	}
	return filled > 0 && slices.ContainsFunc(h.columns, func(c column) bool { return c.quantity == componentText && s.compound(cellAt(cells, c.at)) != nil })
}

// readCaption takes what it can from a row of text: a section's title, a system such as "ethanol + water", or a reference.
func (sc *scanner) readCaption(row text.Record, hasCondition bool) {
	line := strings.TrimLeft(joined(row.Fields), "# ")
	if sc.delimiter == "space" {
		line = strings.TrimLeft(strings.Join(row.Fields, " "), "# ")
	}
	cited := citedPattern.MatchString(line)
	names := sc.systemIn(line, row.Line)
	if names != nil && !cited && !yearPattern.MatchString(line) {
		sc.fresh.names = names
	}
	switch {
	case decoration.MatchString(line), (hasCondition || names != nil) && !cited && (len(line) < longestHeader/3 || !yearPattern.MatchString(line)):
	case sectionPattern.MatchString(line) && !cited:
		sc.fresh.section = line
	default:
		if cited || !sc.fresh.cited {
			sc.fresh.caption, sc.fresh.cited = strings.TrimLeft(keyPrefix.ReplaceAllString(line, ""), ", "), cited
		}
		if sc.header != nil || countNumbers(row.Fields) > 2 {
			sc.pending = append(sc.pending, row)
		}
	}
}

// addData starts a new block if the rows since the last data call for one. A mere remark between rows does not.
func (sc *scanner) addData(row text.Record) {
	fresh := &sc.fresh
	if sc.blocks == nil || sc.newHeader || fresh.conditions != nil || fresh.names != nil || fresh.cited {
		if fresh.caption != "" {
			sc.now.caption, sc.now.cited = fresh.caption, fresh.cited
			sc.pending = slices.DeleteFunc(sc.pending, func(r text.Record) bool { return countNumbers(r.Fields) < 2 })
		}
		if fresh.section != "" {
			sc.now.section = fresh.section
		}
		if fresh.names != nil {
			sc.now.names = fresh.names
		}
		sc.now.conditions = inherit(sc.now.conditions, fresh.conditions, sc.newHeader || fresh.caption != "")
		sc.blocks = append(sc.blocks, &block{context: sc.now, header: sc.header})
	}
	sc.notes = append(sc.notes, sc.pending...)
	sc.fresh, sc.newHeader, sc.pending = context{}, false, nil
	last := sc.blocks[len(sc.blocks)-1]
	last.rows = append(last.rows, row)
}
