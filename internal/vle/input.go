package vle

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
}
