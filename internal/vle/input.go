package vle

import (
	"slices"
	"strings"

	"congener/internal/lists"
)

// InputFile says how a file was understood.
type InputFile struct {
	Name string
	// Format says in words what sort of file it is.
	Format string
	// Layouts has one for each table that was found.
	Layouts []Layout
}

// Layout says how the columns of a table were understood.
type Layout struct {
	Origin
	Rows    int // how many rows of data the table has
	Columns []ColumnMeaning
}

// ColumnMeaning is a header as written, and what it was taken for.
type ColumnMeaning struct{ Header, Meaning string }

// Resolution is a compound as it was written, and the catalog's entry for it, if there is one.
type Resolution struct {
	Written string
	Component
	// Unlisted means that no catalog has the compound, so that it is known from the input alone.
	Unlisted bool
}

// Guess says where a table's compounds were found, if the table does not state them.
type Guess struct {
	// From names the place for a message, such as "the file's name".
	From string
	// Ordered means that the headers or the title fix the order of the compounds.
	Ordered bool
	// Plain means that a title speaks of just this mixture, so that the guess stands unless the data prefer another order.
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
	// Key is the entry within "units" or "columns". It is empty for the other settings.
	Key string
	// Blank stands for the value, in YAML that fails until it is filled in. Hint tells the user what to fill in.
	Blank, Hint string
	// Optional means that the setting is needed only if the other blanks leave a gap. It is written as a comment.
	Optional bool
}

// Omits returns an omission of the sheet at this place.
func (o Origin) Omits(setting Setting, key, blank, hint string) Omission {
	return Omission{File: o.File, Sheet: o.Sheet, Setting: setting, Key: key, Blank: blank, Hint: hint}
}

// OmitsComponents returns the omission of so many compounds.
func (o Origin) OmitsComponents(count int, hint string) Omission {
	blanks := slices.Repeat([]string{"COMPOUND"}, count)
	return o.Omits(SetComponents, "", "["+strings.Join(blanks, ", ")+"]", hint)
}

// OmitsUnit returns the omission of the unit of T, P or the fractions.
func (o Origin) OmitsUnit(key string, units []Unit) Omission {
	names := lists.Map(units, func(u Unit) string { return u.Name })
	return o.Omits(SetUnits, key, "UNIT", strings.Join(names, ", "))
}
