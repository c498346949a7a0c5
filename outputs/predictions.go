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

// WritePredictions writes volatilities as a "table" for people, or as "csv" or "json" with every digit.
func WritePredictions(w io.Writer, predictions []vle.Prediction, format string) error {
	type row = vle.Prediction
	columns := []column[row]{
		text("compound", "", func(p row) string { return p.Model.Components[0].Name }),
		text("model", "", func(p row) string { return p.Model.Name }),
		text("parameter_set", "", func(p row) string { return p.Model.ParameterSet }),
		number("x2", "", func(p row) vle.Opt { return vle.Some(p.X2) }),
		number("w2", "", func(p row) vle.Opt { return p.W2 }),
		number("P_kPa", "", func(p row) vle.Opt { return vle.Some(p.PkPa) }),
		number("T_K", "", func(p row) vle.Opt { return vle.Some(p.TK) }),
		number("K1", "", func(p row) vle.Opt { return vle.Some(p.K1) }),
		number("alpha12", "", func(p row) vle.Opt { return vle.Some(p.Alpha12) }),
		number("alpha13", "", func(p row) vle.Opt { return vle.Some(p.Alpha13) }),
		number("gamma1", "", func(p row) vle.Opt { return vle.Some(p.Gamma1) }),
		number("H1_kPa", "", func(p row) vle.Opt { return vle.Some(p.K1 * p.PkPa) }),
		flag("extrapolated", "", func(p row) bool { return p.Extrapolations != nil }),
		text("note", "", func(p row) string { return strings.Join(slices.Concat(p.Extrapolations, p.Cautions), "; ") }),
	}
	strengths := []column[row]{
		amount("abv", func(p row) vle.Opt { return vle.Strength(p.Model.Components[1:], vle.Some(p.X2)) }),
		amount("abv_vapor", func(p row) vle.Opt { return vle.Strength(p.Model.Components[1:], vle.Some(min(1, p.K2*p.X2))) }),
	}
	if format == "csv" || format == "json" {
		columns = append(columns, strengths...)
	} else if slices.ContainsFunc(predictions, func(p row) bool { return vle.EthanolAmong(p.Model.Components[1:]) >= 0 }) {
		columns = slices.Insert(columns, len(columns)-2, strengths...) // the note stays last
	}
	return writeAs(w, declare("predictions", "", func(*vle.Results) []row { return predictions }, columns), format)
}

// WriteTieLines writes phase compositions in the formats of WritePredictions.
func WriteTieLines(w io.Writer, ties []vle.TieLine, format string) error {
	type row = vle.TieLine
	t := declare("tie lines", "", func(*vle.Results) []row { return ties }, []column[row]{
		text("component1", "", func(t row) string { return t.Model.Components[0].Name }),
		text("component2", "", func(t row) string { return t.Model.Components[1].Name }),
		text("model", "", func(t row) string { return t.Model.Name }),
		text("parameter_set", "", func(t row) string { return t.Model.ParameterSet }),
		number("T_K", "", func(t row) vle.Opt { return vle.Some(t.TK) }),
		number("P_kPa", "", func(t row) vle.Opt { return vle.Some(t.PkPa) }),
		number("x1", "", func(t row) vle.Opt { return t.X1 }),
		number("y1", "", func(t row) vle.Opt { return t.Y1 }),
		flag("extrapolated", "", row.Extrapolated),
		text("note", "", func(t row) string {
			notes := t.Model.Cautions
			if !t.X1.OK {
				notes = slices.Concat([]string{"one phase at every composition"}, notes)
			}
			return strings.Join(notes, "; ")
		}),
	})
	return writeAs(w, t, format)
}

// WriteBubblePoints writes the answers for liquids in the formats of WritePredictions. The table for people leaves out the empty columns.
func WriteBubblePoints(w io.Writer, answers []vle.BubblePoint, format string) error {
	type row = vle.BubblePoint
	interval := func(name, unit string, get func(row) vle.Interval) []column[row] {
		return []column[row]{
			amount(name+"_pred_low"+unit, func(b row) vle.Opt { return get(b).Low() }),
			amount(name+"_pred_high"+unit, func(b row) vle.Opt { return get(b).High() }),
		}
	}
	answered := func(c column[row]) column[row] {
		get := c.get
		c.get = func(b row) value {
			if b.FitID == "" {
				return value{}
			}
			return get(b)
		}
		return c
	}
	columns := slices.Concat(
		[]column[row]{
			position("row", "", func(b row) int { return b.Row }), words("fit_id", func(b row) string { return b.FitID }),
			amount("T_K", func(b row) vle.Opt { return b.TK }), amount("P_kPa", func(b row) vle.Opt { return b.PkPa }),
			amount("x1", func(b row) vle.Opt { return b.X[0] }), amount("y1", func(b row) vle.Opt { return b.Y[0] }),
			amount("gamma1", func(b row) vle.Opt { return b.Gamma[0] }), amount("gamma2", func(b row) vle.Opt { return b.Gamma[1] }),
		},
		interval("y1", "", func(b row) vle.Interval { return b.Y1Interval }),
		interval("P", "_kPa", func(b row) vle.Interval { return b.PInterval }),
		interval("T", "_K", func(b row) vle.Interval { return b.TInterval }),
		[]column[row]{
			answered(flag("extrapolated", "", func(b row) bool { return b.Extrapolations != nil })),
			words("note", func(b row) string { return strings.Join(slices.Concat(b.Extrapolations, b.Notes), "; ") }),
		})
	more := []column[row]{
		amount("x2", func(b row) vle.Opt { return b.X[1] }), amount("y2", func(b row) vle.Opt { return b.Y[1] }),
		amount("gamma3", func(b row) vle.Opt { return b.Gamma[2] }),
	}
	occasional := []column[row]{
		amount("abv", func(b row) vle.Opt { liquid, _ := b.Strengths(); return liquid }),
		amount("abv_vapor", func(b row) vle.Opt { _, vapor := b.Strengths(); return vapor }),
		amount("x1_lean_liquid", func(b row) vle.Opt { return b.Liquids[0] }), amount("x1_rich_liquid", func(b row) vle.Opt { return b.Liquids[1] }),
	}
	if format == "csv" || format == "json" {
		more = slices.Concat(more, componentColumns(func(b row) []vle.Component { return b.Components })[:vle.MaxComponents],
			[]column[row]{answered(flag("azeotrope", "", func(b row) bool { return b.Azeotrope }))}, occasional)
		return writeAs(w, declare("bubble points", "", func(*vle.Results) []row { return answers }, columns, more), format)
	}
	if slices.ContainsFunc(answers, func(b row) bool { return b.X[2].OK }) {
		columns = slices.Insert(columns, len(columns)-2, more...) // the note stays last
	}
	v := newView("", "", answers, slices.Insert(columns, len(columns)-2, occasional...))
	return writeAligned(w, &table{headings: v.headings}, v.grid)
}

func writeAs(w io.Writer, t *table, format string) error {
	switch format {
	case "csv":
		return writeCSV(w, t, t.pieces(nil))
	case "json":
		return writeJSON(w, t, t.fill(nil))
	}
	return writeAligned(w, t, t.fill(nil))
}

// writeJSON writes an array of objects, with the keys in the order of the columns.
func writeJSON(w io.Writer, t *table, g grid) error {
	var objects []string
	for row := range g.rows {
		var members []string
		for c, h := range t.headings {
			v, encoded := g.at(row, c), []byte("null")
			if v.text != "" {
				encoded, _ = json.Marshal(v.text) // a string always encodes
			} else if !v.null() {
				encoded = appendCell(nil, h.kind, v)
			}
			members = append(members, fmt.Sprintf("%q: %s", h.name, encoded))
		}
		objects = append(objects, "\n  {"+strings.Join(members, ", ")+"}")
	}
	_, err := fmt.Fprintf(w, "[%s\n]\n", strings.Join(objects, ","))
	return err
}

func writeAligned(w io.Writer, t *table, g grid) error {
	lines := make([][]string, 1+g.rows)
	for c, h := range t.headings {
		lines[0] = append(lines[0], h.name)
		for row := range g.rows {
			var cell string
			v := g.at(row, c)
			switch {
			case h.kind == textKind:
				cell = Printable(v.text)
			case v.null():
				cell = "-"
			case h.kind == flagKind:
				cell = yesNo(v.number.V != 0)
			default:
				cell = fmt.Sprintf("%.5g", v.number.V)
			}
			lines[1+row] = append(lines[1+row], cell)
		}
	}
	_, err := io.WriteString(w, plain.Align(lines))
	return err
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}
