package outputs

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	plain "congener/internal/text"
	"congener/internal/vle"
)

// The formats of predictions that are for programs. They have every digit, and always the same columns.
// Any other format is an aligned table for people.
const (
	csvFormat  = "csv"
	jsonFormat = "json"
)

func isForPrograms(format string) bool { return format == csvFormat || format == jsonFormat }

// WritePredictions writes volatilities as a "table" for people, or as "csv" or "json" with every digit.
func WritePredictions(w io.Writer, predictions []vle.Prediction, format string) error {
	type row = vle.Prediction
	solventOf := func(p row) []vle.Component { return p.Model.Components[1:] }
	values := []column[row]{
		textColumn("compound", func(p row) string { return p.Model.Components[0].Name }),
		textColumn("model", func(p row) string { return p.Model.Name }),
		textColumn("parameter_set", func(p row) string { return p.Model.ParameterSet }),
		floatColumn("x2", func(p row) float64 { return p.X2 }),
		numberColumn("w2", func(p row) vle.Opt { return p.W2 }),
		floatColumn("P_kPa", func(p row) float64 { return p.PkPa }),
		floatColumn("T_K", func(p row) float64 { return p.TK }),
		floatColumn("K1", func(p row) float64 { return p.K1 }),
		floatColumn("alpha12", func(p row) float64 { return p.Alpha12 }),
		floatColumn("alpha13", func(p row) float64 { return p.Alpha13 }),
		floatColumn("gamma1", func(p row) float64 { return p.Gamma1 }),
		floatColumn("H1_kPa", func(p row) float64 { return p.K1 * p.PkPa }),
	}
	remarks := []column[row]{
		booleanColumn("extrapolated", func(p row) bool { return p.Extrapolations != nil }),
		textColumn("note", func(p row) string { return strings.Join(slices.Concat(p.Extrapolations, p.Cautions), "; ") }),
	}
	strengths := []column[row]{
		numberColumn("abv", func(p row) vle.Opt { return vle.Strength(solventOf(p), vle.Some(p.X2)) }),
		numberColumn("abv_vapor", func(p row) vle.Opt {
			y2 := min(1, p.K2*p.X2) // rounding may put it just above 1
			return vle.Strength(solventOf(p), vle.Some(y2))
		}),
	}

	// Scripts may count columns, so for programs the optional ones come last. For people the note does, since it is long.
	if isForPrograms(format) {
		return writeRows(w, format, predictions, values, remarks, strengths)
	}
	if slices.ContainsFunc(predictions, func(p row) bool { return vle.EthanolAmong(solventOf(p)) >= 0 }) {
		return writeRows(w, format, predictions, values, strengths, remarks)
	}
	return writeRows(w, format, predictions, values, remarks)
}

// WriteTieLines writes phase compositions in the formats of WritePredictions.
func WriteTieLines(w io.Writer, ties []vle.TieLine, format string) error {
	type row = vle.TieLine
	return writeRows(w, format, ties, []column[row]{
		textColumn("component1", func(t row) string { return t.Model.Components[0].Name }),
		textColumn("component2", func(t row) string { return t.Model.Components[1].Name }),
		textColumn("model", func(t row) string { return t.Model.Name }),
		textColumn("parameter_set", func(t row) string { return t.Model.ParameterSet }),
		floatColumn("T_K", func(t row) float64 { return t.TK }),
		floatColumn("P_kPa", func(t row) float64 { return t.PkPa }),
		numberColumn("x1", func(t row) vle.Opt { return t.X1 }),
		numberColumn("y1", func(t row) vle.Opt { return t.Y1 }),
		booleanColumn("extrapolated", row.Extrapolated),
		textColumn("note", tieLineNote),
	})
}

func tieLineNote(t vle.TieLine) string {
	var notes []string
	if !t.X1.OK {
		notes = append(notes, "one phase at every composition")
	}
	return strings.Join(append(notes, t.Model.Cautions...), "; ")
}

// WriteBubblePoints writes the answers for liquids in the formats of WritePredictions.
// The table for people leaves out the columns that are empty.
func WriteBubblePoints(w io.Writer, answers []vle.BubblePoint, format string) error {
	type row = vle.BubblePoint
	isAnswered := func(b row) bool { return b.FitID != "" }
	values := []column[row]{
		position("row", "", func(b row) int { return b.Row }),
		textColumn("fit_id", func(b row) string { return b.FitID }),
		numberColumn("T_K", func(b row) vle.Opt { return b.TK }),
		numberColumn("P_kPa", func(b row) vle.Opt { return b.PkPa }),
		numberColumn("x1", func(b row) vle.Opt { return b.X[0] }),
		numberColumn("y1", func(b row) vle.Opt { return b.Y[0] }),
		numberColumn("gamma1", func(b row) vle.Opt { return b.Gamma[0] }),
		numberColumn("gamma2", func(b row) vle.Opt { return b.Gamma[1] }),
		numberColumn("y1_pred_low", func(b row) vle.Opt { return b.Y1Interval.Low() }),
		numberColumn("y1_pred_high", func(b row) vle.Opt { return b.Y1Interval.High() }),
		numberColumn("P_pred_low_kPa", func(b row) vle.Opt { return b.PInterval.Low() }),
		numberColumn("P_pred_high_kPa", func(b row) vle.Opt { return b.PInterval.High() }),
		numberColumn("T_pred_low_K", func(b row) vle.Opt { return b.TInterval.Low() }),
		numberColumn("T_pred_high_K", func(b row) vle.Opt { return b.TInterval.High() }),
	}
	remarks := []column[row]{
		booleanColumn("extrapolated", func(b row) bool { return b.Extrapolations != nil }).onlyIf(isAnswered),
		textColumn("note", func(b row) string { return strings.Join(slices.Concat(b.Extrapolations, b.Notes), "; ") }),
	}
	ternary := []column[row]{
		numberColumn("x2", func(b row) vle.Opt { return b.X[1] }),
		numberColumn("y2", func(b row) vle.Opt { return b.Y[1] }),
		numberColumn("gamma3", func(b row) vle.Opt { return b.Gamma[2] }),
	}
	occasional := []column[row]{
		numberColumn("abv", func(b row) vle.Opt {
			liquid, _ := b.Strengths()
			return liquid
		}),
		numberColumn("abv_vapor", func(b row) vle.Opt {
			_, vapor := b.Strengths()
			return vapor
		}),
		numberColumn("x1_lean_liquid", func(b row) vle.Opt { return b.Liquids[0] }),
		numberColumn("x1_rich_liquid", func(b row) vle.Opt { return b.Liquids[1] }),
	}

	if isForPrograms(format) {
		names := componentNameColumns(func(b row) []vle.Component { return b.Components })
		azeotrope := booleanColumn("azeotrope", func(b row) bool { return b.Azeotrope }).onlyIf(isAnswered)
		return writeRows(w, format, answers, values, remarks, ternary, names, []column[row]{azeotrope}, occasional)
	}
	// A binary's x2 and y2 say nothing new.
	if slices.ContainsFunc(answers, func(b row) bool { return b.X[2].OK }) {
		values = append(values, ternary...)
	}
	v := newView("", "", answers, values, occasional, remarks)
	return writeAligned(w, v.headings, v.grid)
}

// writeRows writes the rows in a format of WritePredictions, with the groups of columns side by side.
func writeRows[R any](w io.Writer, format string, rows []R, groups ...[]column[R]) error {
	t := declare("", "", func(*vle.Results) []R { return rows }, groups...)
	switch format {
	case csvFormat:
		return writeCSV(w, t, t.pieces(nil))
	case jsonFormat:
		return writeJSON(w, t.headings, t.fill(nil))
	}
	return writeAligned(w, t.headings, t.fill(nil))
}

// writeJSON writes an array of objects, one to a line, with the keys in the order of the columns.
func writeJSON(w io.Writer, headings []heading, g grid) error {
	var objects []string
	for row := range g.rows {
		var members []string
		for c, h := range headings {
			members = append(members, fmt.Sprintf("%q: %s", h.name, jsonValue(h.dataType, g.at(row, c))))
		}
		objects = append(objects, "\n  {"+strings.Join(members, ", ")+"}")
	}
	_, err := fmt.Fprintf(w, "[%s\n]\n", strings.Join(objects, ","))
	return err
}

func jsonValue(t dataType, c cell) []byte {
	switch {
	case c.null():
		return []byte("null")
	case t == textType:
		encoded, _ := json.Marshal(c.text) // a string always encodes
		return encoded
	}
	return appendCell(nil, t, c) // numbers and booleans are the same as in CSV
}

// writeAligned writes a table for a terminal.
func writeAligned(w io.Writer, headings []heading, g grid) error {
	lines := make([][]string, 1+g.rows)
	for c, h := range headings {
		lines[0] = append(lines[0], h.name)
		for row := range g.rows {
			lines[1+row] = append(lines[1+row], terminalValue(h.dataType, g.at(row, c)))
		}
	}
	_, err := io.WriteString(w, plain.Align(lines))
	return err
}

func terminalValue(t dataType, c cell) string {
	switch {
	case t == textType:
		return Printable(c.text)
	case c.null():
		return "-"
	case t == booleanType:
		return yesNo(c.isTrue())
	}
	return fmt.Sprintf("%.5g", c.number.V)
}
