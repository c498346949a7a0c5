package sources

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// identifier is a name, CAS number or InChIKey as it is written, and the line on which it stands.
type identifier struct {
	text string
	line int
}

var (
	// identifierKey matches such as "Name", "CAS RN:" and "Component 2". Its group is the number of the component.
	identifierKey = regexp.MustCompile(
		`(?i)^(?:names?|components?|compounds?|cas(?:[ -]?(?:rn|no\.?|number))?|inchi ?key)(?:[ _]?\(?([123])\)?)? ?[:=]?$`)
	datePattern = regexp.MustCompile(`^(\d{1,4})[-/.](\d{1,2})[-/.](\d{1,4})(?:[ T]00:00(?::00)?)?$`)
	// serialNumber matches a spreadsheet's count of days.
	serialNumber = regexp.MustCompile(`^\d{5,7}$`)
)

func isIdentifierKey(cell string) bool {
	return len(cell) < longestHeader && identifierKey.MatchString(cell)
}

// readIdentifiers takes a row such as "CAS, 64-17-5, 7732-18-5" or "Component 2, water", and reports whether the row is one.
func (c *blockContext) readIdentifiers(row text.Record, translate func(string) string) bool {
	cells := lists.Filter(row.Fields, isFilled)
	if len(cells) < 2 || len(cells) > 1+vle.MaxComponents || len(cells[0]) > longestHeader {
		return false
	}
	key, values := translate(cells[0]), cells[1:]
	if !isIdentifierKey(key) {
		return false
	}
	// A number identifies no compound, unless it is a CAS number that a spreadsheet has turned into a date.
	if countNumbers(values) > 0 && !strings.HasPrefix(strings.ToLower(key), "cas") {
		return false
	}
	// A key with a number lists identifiers of that component; one without lists the components in turn.
	numberInKey, _ := strconv.Atoi(identifierKey.FindStringSubmatch(key)[1])
	for i, value := range values {
		number := i + 1
		if numberInKey > 0 {
			number = numberInKey
		}
		c.components = extended(c.components, number)
		c.components[number-1] = append(c.components[number-1], identifier{text: value, line: row.Line})
	}
	return true
}

// identify returns one of a compound's identifiers: one that the catalog knows, if any is.
// Where known identifiers contradict each other, a majority decides.
func (s *sheet) identify(identifiers []identifier) (string, error) {
	var known, others []string
	var failure error
	for _, id := range identifiers {
		switch name, err := s.undoDate(id); {
		case err != nil:
			failure = err
			others = append(others, id.text)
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
		disagreeing := lists.Filter(known, func(other string) bool { return s.compound(other) != s.compound(name) })
		if 2*len(disagreeing) >= len(known) {
			continue
		}
		for _, other := range disagreeing {
			s.report(s.at(identifiers[0].line).Problem(vle.Warning,
				"%q is not %s, as the other identifiers are, and is ignored", other, s.canonical(name)))
		}
		return name, nil
	}
	return known[0], fmt.Errorf("%q and %q are different compounds", known[0], known[len(known)-1])
}

// undoDate recovers a CAS number that a spreadsheet took for a date, such as 75-05-8 for 8 May 1975.
// It returns any other identifier as it is.
func (s *sheet) undoDate(id identifier) (string, error) {
	if id.text == "" || !isDigit(id.text[0]) || s.compound(id.text) != nil {
		return id.text, nil
	}
	dates := s.possibleDates(id.text)
	if dates == nil {
		return id.text, nil
	}
	// The check digit rules out most readings, and the catalog decides among the rest.
	candidates := casNumbersOf(dates)
	if known := lists.Filter(candidates, func(cas string) bool { return s.compound(cas) != nil }); known != nil {
		candidates = known
	}
	if len(candidates) != 1 {
		return "", fmt.Errorf("%q looks like a CAS number that a spreadsheet turned into a date, "+
			"and its check digit does not recover it; format the column as text and type it again", id.text)
	}
	if !s.reportedDates[id.text] {
		s.reportedDates[id.text] = true
		s.report(s.at(id.line).Problem(vle.Warning,
			"%q is taken for the CAS number %s, which a spreadsheet turned into a date", id.text, candidates[0]))
	}
	return candidates[0], nil
}

type date struct{ year, month, day int }

// possibleDates returns each day that a cell could stand for, or nil if it looks like no date.
func (s *sheet) possibleDates(cell string) []date {
	if m := datePattern.FindStringSubmatch(cell); m != nil {
		if isIntactCAS := len(m[3]) == 1 && strings.Contains(cell, "-"); isIntactCAS {
			return nil
		}
		first, _ := strconv.Atoi(m[1]) // the pattern allows only digits
		second, _ := strconv.Atoi(m[2])
		third, _ := strconv.Atoi(m[3])
		return []date{
			{year: first, month: second, day: third},
			{month: first, day: second, year: third},
			{day: first, month: second, year: third},
		}
	}
	if serial, ok := parsePlain(cell); ok && serialNumber.MatchString(cell) {
		if day, err := s.book.date(serial); err == nil {
			return []date{{year: day.Year(), month: int(day.Month()), day: day.Day()}}
		}
	}
	return nil
}

// casNumbersOf returns the different CAS numbers, with a right check digit, that a spreadsheet would take for one of the dates.
func casNumbersOf(dates []date) (numbers []string) {
	const lowestFirstPart = 50 // the registry begins at 50-00-0
	for _, d := range dates {
		// The year is the number's first part, or a spreadsheet has put "19" before the two digits of that part.
		firstParts := []int{d.year}
		if d.year < 2000 {
			firstParts = append(firstParts, d.year-1900)
		}
		for _, firstPart := range firstParts {
			cas, err := catalog.CheckCAS(fmt.Sprintf("%d-%02d-%d", firstPart, d.month, d.day))
			if err == nil && firstPart >= lowestFirstPart && !slices.Contains(numbers, cas) {
				numbers = append(numbers, cas)
			}
		}
	}
	return numbers
}

// compound returns the catalog's compound of that name, or nil.
func (r *reader) compound(name string) *vle.Compound {
	c, seen := r.compounds[name]
	if !seen {
		c, _ = r.catalog.Resolve(name) // normalize reports the names that stay unknown
		r.compounds[name] = c
	}
	return c
}

// canonical returns the catalog's name of a compound, or the name itself if it is unknown.
func (r *reader) canonical(name string) string {
	if c := r.compound(name); c != nil {
		return c.Name
	}
	return name
}

// sameCompound reports whether two names are synonyms, or differ only in spelling.
func (r *reader) sameCompound(a, b string) bool { return a == b || r.foldedName(a) == r.foldedName(b) }

func (r *reader) foldedName(name string) string {
	folded, seen := r.foldedNames[name]
	if !seen {
		folded = catalog.Fold(r.canonical(name))
		r.foldedNames[name] = folded
	}
	return folded
}

// indexOfCompound returns the index of the first of the names that means the compound, or -1.
func (r *reader) indexOfCompound(names []string, compound string) int {
	return slices.IndexFunc(names, func(name string) bool { return r.sameCompound(name, compound) })
}

func (r *reader) hasCompound(names []string, compound string) bool {
	return r.indexOfCompound(names, compound) >= 0
}
