package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/catalog"
	"congener/internal/text"
	"congener/internal/vle"
)

// named is a cell that identifies a compound.
type named struct {
	text string
	line int
}

var (
	nameKey      = regexp.MustCompile(`(?i)^(?:names?|components?|compounds?|cas(?:[ -]?(?:rn|no\.?|number))?|inchi ?key)(?:[ _]?\(?([123])\)?)? ?[:=]?$`)
	numbered     = regexp.MustCompile(`^(.*?) ?\(([123])\)$`)
	datePattern  = regexp.MustCompile(`^(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[ T]00:00(?::00)?)?$`)
	serialNumber = regexp.MustCompile(`^\d{5,7}$`)
)

func isNameKey(cell string) bool { return len(cell) < longestHeader && nameKey.MatchString(cell) }

// readNames takes a row such as "CAS, 64-17-5, 7732-18-5" or "Component 2, water".
func (c *context) readNames(row text.Record, translate func(string) string) bool {
	cells := slices.DeleteFunc(slices.Clone(row.Fields), func(cell string) bool { return cell == "" })
	if len(cells) < 2 || len(cells) > 1+vle.MaxComponents || len(cells[0]) > longestHeader {
		return false
	}
	cells[0] = translate(cells[0])
	if !isNameKey(cells[0]) || countNumbers(cells[1:]) > 0 && !strings.HasPrefix(strings.ToLower(cells[0]), "cas") {
		return false
	}
	first, _ := strconv.Atoi(nameKey.FindStringSubmatch(cells[0])[1]) // 0 if the key has no number
	for i, cell := range cells[1:] {
		if first == 0 {
			i++
		} else {
			i = first
		}
		c.names = append(c.names, make([][]named, max(0, i-len(c.names)))...)
		c.names[i-1] = append(c.names[i-1], named{cell, row.Line})
	}
	return true
}

// identify returns one identifier of a compound that has several: one that the catalog
// knows, if any is. Where they contradict each other, two can outvote one.
func (s *sheet) identify(identifiers []named) (string, error) {
	var known, others []string
	var failure error
	for _, id := range identifiers {
		switch name, err := s.undoDate(id); {
		case err != nil:
			failure, others = err, append(others, id.text)
		case s.compound(name) != nil:
			known = append(known, name)
		default:
			others = append(others, name)
		}
	}
	if known == nil {
		return cmp.Or(others...), failure
	}
	for _, name := range known {
		dissent := slices.DeleteFunc(slices.Clone(known), func(other string) bool { return s.compound(other) == s.compound(name) })
		if 2*len(dissent) < len(known) {
			for _, other := range dissent {
				s.report(s.at(identifiers[0].line).Problem(vle.Warning, "%q is not %s, as the other identifiers are, and is ignored", other, s.canonical(name)))
			}
			return name, nil
		}
	}
	return known[0], fmt.Errorf("%q and %q are different compounds", known[0], known[len(known)-1])
}

// undoDate recovers a CAS number that a spreadsheet took for a date, such as 75-05-8 for 8 May 1975.
func (s *sheet) undoDate(id named) (string, error) {
	if id.text == "" || id.text[0] > '9' || s.compound(id.text) != nil {
		return id.text, nil
	}
	var dates [][3]int // year, month, day
	if m := datePattern.FindStringSubmatch(id.text); m != nil && (len(m[3]) > 1 || !strings.Contains(id.text, "-")) {
		a, _ := strconv.Atoi(m[1]) // the pattern allows only digits
		b, _ := strconv.Atoi(m[2])
		c, _ := strconv.Atoi(m[3])
		dates = [][3]int{{a, b, c}, {c, a, b}, {c, b, a}}
	} else if serial, ok := simple(id.text); ok && serialNumber.MatchString(id.text) {
		if day, err := s.book.date(serial); err == nil {
			dates = [][3]int{{day.Year(), int(day.Month()), day.Day()}}
		}
	}
	if dates == nil {
		return id.text, nil
	}
	var valid []string
	for _, d := range dates {
		for _, year := range []int{d[0], d[0] - 1900} {
			if cas, err := catalog.CheckCAS(fmt.Sprintf("%d-%02d-%d", year, d[1], d[2])); err == nil && year >= 50 && (year < 100 || year == d[0]) && !slices.Contains(valid, cas) {
				valid = append(valid, cas)
			}
		}
	}
	if known := slices.DeleteFunc(slices.Clone(valid), func(cas string) bool { return s.compound(cas) == nil }); len(known) > 0 {
		valid = known
	}
	if len(valid) != 1 {
		return "", fmt.Errorf("%q looks like a CAS number that a spreadsheet turned into a date, and its check digit does not recover it; format the column as text and type it again", id.text)
	}
	if !s.recovered[id.text] {
		s.recovered[id.text] = true
		s.report(s.at(id.line).Problem(vle.Warning, "%q is taken for the CAS number %s, which a spreadsheet turned into a date", id.text, valid[0]))
	}
	return valid[0], nil
}

// canonical returns the catalog's name of a compound, or the name itself if it is unknown.
func (r *reader) canonical(name string) string {
	if c := r.compound(name); c != nil {
		return c.Name
	}
	return name
}

func (r *reader) same(a, b string) bool { return a == b || r.folded(a) == r.folded(b) }

func (r *reader) folded(name string) string {
	key, seen := r.keys[name]
	if !seen {
		key = catalog.Fold(r.canonical(name))
		r.keys[name] = key
	}
	return key
}
