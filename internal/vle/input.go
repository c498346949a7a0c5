package vle

import (
	"slices"
	"strings"
)

// InputFile says how a file was understood.
type InputFile struct {
	Name, Format string
	Layouts      []Layout
}

// Layout says how the columns of a table were understood.
type Layout struct {
	Origin
	Rows    int
	Columns []ColumnMeaning
}

// ColumnMeaning is a header as written, and what it was taken for.
type ColumnMeaning struct{ Header, Meaning string }

// Resolution is a compound as it was written, and the catalog's entry for it, if there is one.
type Resolution struct {
	Written string
	Component
	Unlisted bool
}

// Guess says where a table's compounds were found, if the table does not state them.
type Guess struct {
	// From is such as "the file's name".
	From string
	// Ordered means that the headers or the title fix their order.
	Ordered bool
	// Plain means that a title speaks of just this mixture, so that it stands unless the data prefer another order.
	Plain bool
}

// Setting is a key of a rule under "files".
type Setting string

// The settings that can supply what a file omits, in the order in which a rule lists them.
const (
	SetComponents Setting = "components"
	SetT          Setting = "T_K"
	SetP          Setting = "P_kPa"
	SetBasis      Setting = "basis"
	SetDecimal    Setting = "decimal"
	SetEncoding   Setting = "encoding"
	SetUnits      Setting = "units"
	SetColumns    Setting = "columns"
)

// Omission is something that a file or a sheet does not say, and that a setting can.
type Omission struct {
	File, Sheet string
	Setting     Setting
	// Key is the entry of "units" or "columns".
	Key string
	// Blank stands for the value, in YAML that fails until it is filled in. Hint says how to.
	Blank, Hint string
}

// Omits returns an omission of the sheet at this place.
func (o Origin) Omits(setting Setting, key, blank, hint string) Omission {
	return Omission{File: o.File, Sheet: o.Sheet, Setting: setting, Key: key, Blank: blank, Hint: hint}
}

// OmitsComponents returns the omission of so many compounds.
func (o Origin) OmitsComponents(count int, hint string) Omission {
	return o.Omits(SetComponents, "", "["+strings.Join(slices.Repeat([]string{"COMPOUND"}, count), ", ")+"]", hint)
}

// OmitsUnit returns the omission of the unit of T, P or the fractions.
func (o Origin) OmitsUnit(key string, units []Unit) Omission {
	var names []string
	for _, u := range units {
		names = append(names, u.Name)
	}
	return o.Omits(SetUnits, key, "UNIT", strings.Join(names, ", "))
}
