package outputs

import (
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
		// A file may hold many tables of one layout, whose columns need explaining only once.
		for _, alike := range groupBy(f.Layouts, columnsKey) {
			add("  %s", describeTables(alike))
			for _, c := range alike[0].Columns {
				add("    %-22s %s", c.Header, c.Meaning)
			}
		}
	}

	add("")
	add("Compounds")
	for _, n := range names {
		add("    %-22s %s", n.Written, describeResolution(n))
	}

	add("")
	add("Data sets")
	for _, set := range r.Datasets {
		points := vle.Count(len(set.Points), "point")
		add("    %s: %s, %s, %s; %v", mixtureName(set.Components), set.Kind, conditionName(set), points, set.Origin)
	}

	add("")
	for _, p := range r.Problems {
		// A problem may have line breaks of its own, which add would turn into spaces.
		lines = append(lines, string(p.Severity)+": "+p.Lines())
	}
	add("%s in %s; %s", vle.Count(r.CountPoints(vle.Accepted), "usable point"), vle.Count(len(r.Datasets), "data set"), problemCounts(r))
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

// columnsKey is the same for layouts that have the same headers with the same meanings.
func columnsKey(l vle.Layout) string { return fmt.Sprintf("%q", l.Columns) }

// describeTables says where the first of some tables with the same columns is, and how many rows they have in all.
func describeTables(alike []vle.Layout) string {
	rows := 0
	for _, l := range alike {
		rows += l.Rows
	}
	more := ""
	if len(alike) > 1 {
		more = fmt.Sprintf(", and %d more like it", len(alike)-1)
	}
	placeInFile := vle.Origin{Sheet: alike[0].Sheet, Row: alike[0].Row}
	return fmt.Sprintf("table at %v%s: %s", placeInFile, more, vle.Count(rows, "row"))
}

// describeResolution says which compound a name was taken for.
func describeResolution(n vle.Resolution) string {
	switch {
	case n.CAS == "":
		return "not known"
	case n.Unlisted:
		return "not in the catalog; the input must supply what its fits need"
	case n.Number() == "":
		return n.Name
	}
	return n.Name + ", CAS " + n.CAS
}
