package outputs

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"congener/internal/vle"
)

// WriteCheck describes how each file, column and compound was understood, and lists the problems.
func WriteCheck(w io.Writer, files []vle.InputFile, names []vle.Resolution, r *vle.Results) error {
	var lines []string
	add := func(format string, args ...any) { lines = append(lines, Printable(fmt.Sprintf(format, args...))) }
	for _, f := range files {
		add("%s: %s", f.Name, f.Format)
		for _, group := range alike(f.Layouts) {
			rows, more := 0, ""
			for _, l := range group {
				rows += l.Rows
			}
			if len(group) > 1 {
				more = fmt.Sprintf(", and %d more like it", len(group)-1)
			}
			add("  table at %v%s: %s", vle.Origin{Sheet: group[0].Sheet, Row: group[0].Row}, more, vle.Count(rows, "row"))
			for _, c := range group[0].Columns {
				add("    %-22s %s", c.Header, c.Meaning)
			}
		}
	}
	add("")
	add("Compounds")
	for _, n := range names {
		switch {
		case n.CAS == "":
			add("    %-22s not known", n.Written)
		case n.Unlisted:
			add("    %-22s not in the catalog; the input must supply what its fits need", n.Written)
		case n.Number() == "":
			add("    %-22s %s", n.Written, n.Name)
		default:
			add("    %-22s %s, CAS %s", n.Written, n.Name, n.CAS)
		}
	}
	add("")
	add("Data sets")
	for _, d := range r.Datasets {
		add("    %s: %s, %s, %s; %v", cmp.Or(vle.Names(d.Components), "not named"), d.Kind, condition(d), vle.Count(len(d.Points), "point"), d.Origin)
	}
	add("")
	for _, p := range r.Problems {
		lines = append(lines, string(p.Severity)+": "+p.Lines())
	}
	add("%s in %s; %s", vle.Count(r.CountPoints(vle.Accepted), "usable point"), vle.Count(len(r.Datasets), "data set"), problemCounts(r))
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

// alike groups the layouts that have the same columns.
func alike(layouts []vle.Layout) [][]vle.Layout {
	var groups [][]vle.Layout
	places := map[string]int{}
	for _, l := range layouts {
		key := fmt.Sprintf("%q", l.Columns)
		if _, seen := places[key]; !seen {
			places[key], groups = len(groups), append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], l)
	}
	return groups
}

// condition is a set's T or P in words.
func condition(d *vle.Dataset) string {
	switch d.Condition {
	case vle.Isothermal:
		return fmt.Sprintf("%.6g K", d.Held)
	case vle.Isobaric:
		return fmt.Sprintf("%.6g kPa", d.Held)
	case vle.Mixed:
	}
	return "no constant T or P"
}
