package settings

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/vle"
)

// FileRule says, of the files that match a pattern, what they do not say themselves.
type FileRule struct {
	// Match is a glob on the end of a file's path, in any case.
	Match string `json:"match" yaml:"match"`
	// Sheet and Range choose a part of the file; the rule then holds for that part only.
	Sheet string    `json:"sheet,omitzero" yaml:"sheet"`
	Range CellRange `json:"range,omitzero" yaml:"range"`

	Components []string `json:"components,omitzero" yaml:"components"`
	Source     string   `json:"source,omitzero"     yaml:"source"`
	Dataset    string   `json:"dataset,omitzero"    yaml:"dataset"`
	TK         float64  `json:"T_K,omitzero"        yaml:"T_K"`
	PkPa       float64  `json:"P_kPa,omitzero"      yaml:"P_kPa"`
	Units      Units    `json:"units,omitzero"      yaml:"units"`
	// Basis is "mole", "mass" or "volume", for fractions whose headers do not say.
	Basis string `json:"basis,omitzero"      yaml:"basis"`
	// Columns maps a header as it is written, or a column's letter, to one that is understood, or to "ignore".
	Columns map[string]string `json:"columns,omitzero" yaml:"columns"`

	// Hidden is "read" or "skip", for a workbook's hidden sheets, rows and columns.
	Hidden string `json:"hidden,omitzero" yaml:"hidden"`

	Decimal   string `json:"decimal,omitzero"   yaml:"decimal"`
	Delimiter string `json:"delimiter,omitzero" yaml:"delimiter"`
	Encoding  string `json:"encoding,omitzero"  yaml:"encoding"`

	// States means that the table lists states to predict, each at its own T or P, and not measurements.
	// No configuration can set it.
	States bool `json:"-"`
}

// Units are the units of columns whose headers give none.
type Units struct {
	T         string `json:"T,omitzero"         yaml:"T"`
	P         string `json:"P,omitzero"         yaml:"P"`
	Fractions string `json:"fractions,omitzero" yaml:"fractions"`
}

func (u Units) validate() error {
	pressure, _ := vle.CutDatum(u.P) // a table's pressures may be gauge, as in "barg"
	return errors.Join(
		checkUnit(u.T, vle.TemperatureUnits),
		checkUnit(pressure, vle.GaugeUnits),
		checkUnit(u.Fractions, vle.FractionUnits),
	)
}

// checkUnit accepts any usual spelling of one of the units, or no name at all.
func checkUnit(name string, units []vle.Unit) error {
	if _, ok := vle.FindUnit(name, units); ok || name == "" {
		return nil
	}
	return oneOf("unit", name, lists.Map(units, func(u vle.Unit) string { return u.Name })...)
}

// CellRange is a rectangle such as B3:F40. Either end may lack its row or its column.
type CellRange string

// rangePattern captures the column and the row of each end. It allows the $ with which a spreadsheet fixes them.
var rangePattern = regexp.MustCompile(`^\$?([A-Za-z]{0,3})\$?(\d{0,7}):\$?([A-Za-z]{0,3})\$?(\d{0,7})$`)

func (r CellRange) validate() error {
	if !rangePattern.MatchString(string(r)) {
		return fmt.Errorf("%q is not a range such as B3:F40", string(r))
	}
	return nil
}

// Bounds returns the first column, first row, last column and last row, counted from 1; 0 where an end is open.
func (r CellRange) Bounds() (bounds [4]int) {
	match := rangePattern.FindStringSubmatch(strings.ToUpper(string(r)))
	if match == nil {
		return bounds
	}
	return [4]int{columnNumber(match[1]), rowNumber(match[2]), columnNumber(match[3]), rowNumber(match[4])}
}

// columnNumber returns 1 for A, 27 for AA, and 0 for no letters.
func columnNumber(letters string) int {
	number := 0
	for _, letter := range letters {
		number = 26*number + int(letter-'A') + 1
	}
	return number
}

// rowNumber returns 0 for no digits.
func rowNumber(digits string) int {
	number, _ := strconv.Atoi(digits)
	return number
}

func (r FileRule) validate() error {
	if _, err := path.Match(r.Match, ""); err != nil || r.Match == "" {
		return errors.New(`a rule for files needs a pattern, such as match: "smith*.csv"`)
	}
	if len(r.Components) > vle.MaxComponents {
		return fmt.Errorf("at most %d components", vle.MaxComponents)
	}
	if _, err := text.Encoding(r.Encoding); err != nil && r.Encoding != "" {
		return fmt.Errorf("unknown encoding %q; use a name such as windows-1250 or shift_jis", r.Encoding)
	}
	return errors.Join(
		emptyOrOneOf("basis", r.Basis, "mole", "mass", "volume"),
		emptyOrOneOf("hidden", r.Hidden, "read", "skip"),
		emptyOrOneOf("decimal", r.Decimal, "point", "comma"),
		emptyOrOneOf("delimiter", r.Delimiter, "comma", "semicolon", "tab", "bar", "space"),
	)
}

// Matches reports whether the rule is about the file with this slash-separated path.
func (r *FileRule) Matches(name string) bool {
	pattern := strings.ToLower(strings.TrimPrefix(r.Match, "./"))
	// Try the whole path, and then what is left as each leading folder is dropped.
	tail := strings.ToLower(name)
	for {
		matches, _ := path.Match(pattern, tail) // the pattern was checked when it was read
		// A name with brackets does not match itself as a glob, but may stand for itself.
		if matches || pattern == tail {
			return true
		}
		var hasFolder bool
		if _, tail, hasFolder = strings.Cut(tail, "/"); !hasFolder {
			return false
		}
	}
}

// Over returns the rule with whatever it leaves open taken from base. Match, Sheet and Range stay the rule's own.
func (r FileRule) Over(base FileRule) FileRule {
	if r.Components == nil {
		r.Components = base.Components
	}
	columns := map[string]string{}
	maps.Copy(columns, base.Columns)
	maps.Copy(columns, r.Columns)
	r.Columns = columns

	r.Source = cmp.Or(r.Source, base.Source)
	r.Dataset = cmp.Or(r.Dataset, base.Dataset)
	r.TK = cmp.Or(r.TK, base.TK)
	r.PkPa = cmp.Or(r.PkPa, base.PkPa)
	r.Units.T = cmp.Or(r.Units.T, base.Units.T)
	r.Units.P = cmp.Or(r.Units.P, base.Units.P)
	r.Units.Fractions = cmp.Or(r.Units.Fractions, base.Units.Fractions)
	r.Basis = cmp.Or(r.Basis, base.Basis)
	r.Hidden = cmp.Or(r.Hidden, base.Hidden)
	r.Decimal = cmp.Or(r.Decimal, base.Decimal)
	r.Delimiter = cmp.Or(r.Delimiter, base.Delimiter)
	r.Encoding = cmp.Or(r.Encoding, base.Encoding)
	r.States = r.States || base.States
	return r
}
