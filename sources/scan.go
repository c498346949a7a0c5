package sources

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"congener/internal/text"
)

// scanner walks down a sheet.
type scanner struct {
	*sheet
	blocks []*block
	// header is nil outside a table. hasData means that some row has been read under it.
	header  *header
	hasData bool
	// now is the context of the next data row; fresh, what has been said since the last one.
	now, fresh context
	newHeader  bool
	// pending is the text since the last data row, and captionLine the row of it that is the fresh caption.
	pending     []text.Record
	captionLine int
}

// scan cuts the sheet into blocks. Every row goes into a block, a header, a context or the leftovers.
func (s *sheet) scan() []*block {
	if !slices.ContainsFunc(s.rows, func(row text.Record) bool { return hasNumber(row.Fields) }) {
		return nil // prose is slow to search
	}
	sc := scanner{sheet: s}
	for i := 0; i < len(s.rows); i++ {
		row := s.rows[i]
		if sc.header == nil && sc.blocks == nil {
			sc.begin(s.headerByLetters(i))
		}
		if sc.header != nil && s.isData(sc.header, row.Fields) {
			sc.addData(row)
			continue
		}
		if conditions := s.conditionsIn(row); conditions != nil {
			sc.fresh.conditions = append(sc.fresh.conditions, conditions...)
			sc.readCaption(row, true)
			if line := joined(row.Fields); max(countNumbers(row.Fields), len(decimalPattern.FindAllString(line, -1))) > len(conditions) && !yearPattern.MatchString(line) {
				s.leftovers = append(s.leftovers, row)
			}
			continue
		}
		if h, depth := s.findHeader(s.rows[i:]); h != nil {
			i += depth - 1
			sc.begin(s.withLetters(h, s.rows[min(i+1, len(s.rows)-1)]))
			continue
		}
		if sc.fresh.readNames(row, s.catalog.Translate) {
			continue
		}
		if sc.hasData && i+1 < len(s.rows) && s.headsAnotherTable(sc.header, row, s.rows[i+1]) {
			sc.header, sc.hasData, sc.pending = nil, false, append(sc.pending, row)
			continue
		}
		sc.readCaption(row, false)
	}
	s.leftovers = append(s.leftovers, sc.pending...)
	return sc.blocks
}

// begin takes a header, unless it is nil. One that only repeats the last, as on a new page, continues its table.
func (sc *scanner) begin(h *header) {
	if h == nil {
		return
	}
	sc.settle(h)
	sc.newHeader = sc.header == nil || !slices.Equal(h.columns, sc.header.columns) || sc.fresh.caption != ""
	sc.header, sc.hasData = h, false
}

// isData asks for a row whose measured cells are mostly numbers, or that names a known compound where the table does.
func (s *sheet) isData(h *header, cells []string) bool {
	numbers, filled := h.count(cells)
	first := firstFilled(cells)
	switch {
	case isComment(cells) && (numbers < filled || filled == 0 || h.columns[0].quantity != labelText), s.isSummary(first):
		return false
	case numbers > 0 && numbers == filled && !strings.HasSuffix(first, "="):
		return numbers > 1 || s.conditionsIn(text.Record{Fields: cells}) == nil && !isNameKey(first)
	case numbers > 0 && 2*numbers >= filled:
		return s.conditionsIn(text.Record{Fields: cells}) == nil && !isNameKey(first) && (len(first) < longestNumber/2 || !h.columns[0].quantity.measured())
	}
	return filled > 0 && slices.ContainsFunc(h.columns, func(c column) bool { return c.quantity == componentText && s.catalog.Knows(cellAt(cells, c.at)) })
}

// headsAnotherTable tells a header that is not understood from a remark between two rows: it has a word over each number.
func (s *sheet) headsAnotherTable(h *header, row, next text.Record) bool {
	repeated := !slices.ContainsFunc(h.columns, func(c column) bool { return c.header != cellAt(row.Fields, c.at) })
	if repeated || isComment(row.Fields) || !covers(row.Fields, next.Fields) {
		return false
	}
	// Between spaces, any remark of enough words would cover the numbers.
	return s.delimiter != "space" || len(row.Fields) == len(next.Fields) || len(next.Fields) != h.width() ||
		slices.ContainsFunc(row.Fields, func(cell string) bool { return len(cell) > 1 && s.parseColumn(cell).index > 0 })
}

// covers reports whether a row has text over each of at least two numbers, but for a first one that may count the rows.
func covers(upper, lower []string) bool {
	covered := 0
	for at, cell := range lower {
		_, err := parseNumber(cellAt(upper, at), marks{})
		switch {
		case !isNumber(cell):
		case errors.Is(err, errNotNumber):
			covered++
		case at > 0:
			return false
		}
	}
	return covered > 1
}

// readCaption takes what it can from a row of text: a section's title, a system such as "ethanol + water", a basis, or a reference.
func (sc *scanner) readCaption(row text.Record, hasCondition bool) {
	if numbers := numbersIn(row.Fields); !hasCondition && numbers > 1 && 2*numbers >= len(slices.DeleteFunc(slices.Clone(row.Fields), isEmpty)) {
		sc.pending = append(sc.pending, row)
		return
	}
	line := strings.TrimLeft(joined(row.Fields), "# ")
	if sc.delimiter == "space" {
		line = strings.TrimLeft(strings.Join(row.Fields, " "), "# ")
	}
	cited := citedPattern.MatchString(line)
	dated := cited || yearPattern.MatchString(line)
	var system *naming
	if !dated || sc.now.names == nil && sc.fresh.names == nil {
		system = sc.systemIn(line, row.Line)
	}
	switch {
	case system == nil:
	case system.stated && !dated:
		sc.fresh.names = system.names
	case !dated || system.known && sc.fresh.title == nil:
		system.plain = system.plain && !dated
		sc.fresh.title = system
	}
	if !cited {
		english := sc.english(line)
		sc.noteBasis(english, row.Line)
		if !hasCondition {
			sc.fresh.mentioned = append(sc.fresh.mentioned, sc.conditionsMentioned(english, row.Line)...)
		}
	}
	switch {
	case decoration.MatchString(line):
	case (hasCondition || system != nil && system.stated) && !cited && (len(line) < longestHeader/3 || !yearPattern.MatchString(line)):
	case sectionPattern.MatchString(line) && !cited:
		sc.fresh.section = line
	default:
		if cited || !sc.fresh.cited {
			sc.fresh.caption, sc.fresh.cited, sc.captionLine = strings.TrimLeft(keyPrefix.ReplaceAllString(line, ""), ", "), cited, row.Line
		}
		sc.pending = append(sc.pending, row)
		return
	}
	if !hasCondition && hasNumber(row.Fields) {
		sc.leftovers = append(sc.leftovers, row)
	}
}

func isEmpty(cell string) bool { return cell == "" }

// startsBlock reports whether the rows since the last data call for a new block. A mere remark between rows does not.
func (sc *scanner) startsBlock() bool {
	fresh := &sc.fresh
	if sc.blocks == nil || sc.newHeader || fresh.conditions != nil || fresh.names != nil || fresh.cited {
		return true
	}
	return fresh.title != nil && fresh.title.plain && !sc.header.has(componentText) ||
		slices.ContainsFunc(fresh.mentioned, func(c condition) bool {
			return !sc.header.has(c.quantity) && (sc.now.mentioned != nil || slices.ContainsFunc(sc.now.conditions, func(o condition) bool { return o.quantity == c.quantity }))
		})
}

func (sc *scanner) addData(row text.Record) {
	if sc.startsBlock() {
		sc.startBlock()
	}
	sc.leftovers = append(sc.leftovers, sc.pending...)
	sc.fresh, sc.newHeader, sc.pending, sc.hasData = context{}, false, nil, true
	last := sc.blocks[len(sc.blocks)-1]
	last.rows = append(last.rows, row)
}

func (sc *scanner) startBlock() {
	now, fresh := &sc.now, &sc.fresh
	if fresh.caption != "" {
		now.caption, now.cited = fresh.caption, fresh.cited
		sc.pending = slices.DeleteFunc(sc.pending, func(r text.Record) bool {
			return !hasNumber(r.Fields) || r.Line == sc.captionLine && yearPattern.MatchString(fresh.caption) && !sc.looksLikeData(r)
		})
	}
	now.section = cmp.Or(fresh.section, now.section)
	switch {
	case fresh.names != nil:
		now.names, now.title = fresh.names, nil
	case fresh.title != nil && fresh.title.plain:
		now.names, now.title = nil, fresh.title
	case fresh.title != nil:
		now.title = fresh.title
	}
	if fresh.mentioned != nil || sc.newHeader && fresh.caption != "" {
		now.mentioned = fresh.mentioned
	}
	now.conditions = inherit(now.conditions, fresh.conditions, sc.newHeader || fresh.caption != "")
	sc.blocks = append(sc.blocks, &block{context: *now, header: sc.header})
}
