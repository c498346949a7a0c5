package outputs

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode"

	"congener/internal/vle"
)

// mostListed keeps the summary short for a whole literature.
const mostListed = 50

// WriteSummary prints what went in, what was kept, and each system's recommended fit.
func WriteSummary(w io.Writer, r *vle.Results, folder string) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s\n", vle.Count(len(r.Datasets), "data set"), pointCounts(r))
	var recommended []*vle.Fit
	for _, f := range r.Fits {
		if f.Recommended {
			recommended = append(recommended, f)
		}
	}
	if len(recommended) > 0 {
		columns := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
		rows := []string{"\nsystem\tpoints\tmodel\tobjective\tmean deviation\tclass\tflags"}
		for _, f := range recommended[:min(len(recommended), mostListed)] {
			rows = append(rows, fmt.Sprintf("%s\t%d\t%s\t%s\t%s\t%s\t%s",
				Printable(systemName(f)), f.NPoints, f.Model, f.Objective, headline(f), className(f), joinFlags(f, ", ")))
		}
		if _, err := io.WriteString(columns, strings.Join(rows, "\n")+"\n"); err != nil {
			return err
		}
		if err := columns.Flush(); err != nil {
			return err
		}
		if more := len(recommended) - mostListed; more > 0 {
			fmt.Fprintf(&b, "... and %d more\n", more)
		}
	}
	fmt.Fprintf(&b, "\n%s. Results are in %s\n", problemCounts(r), folder)
	for line := range strings.Lines(b.String()) {
		if _, err := fmt.Fprintln(w, strings.TrimRight(line, " \n")); err != nil {
			return err
		}
	}
	return nil
}

func pointCounts(r *vle.Results) string {
	accepted, rejected, incomplete := r.CountPoints(vle.Accepted), r.CountPoints(vle.Rejected), r.CountPoints(vle.Incomplete)
	return fmt.Sprintf("%s: %d kept, %d rejected, %d incomplete", vle.Count(accepted+rejected+incomplete, "point"), accepted, rejected, incomplete)
}

// systemName leaves out the solvent that nearly all dilute work uses.
func systemName(f *vle.Fit) string {
	if f.Kind == vle.Dilute && vle.Names(f.Components[1:]) == "ethanol + water" {
		return f.Components[0].Name
	}
	return vle.Names(f.Components)
}

// headline is the one deviation by which a fit is best judged.
func headline(f *vle.Fit) string {
	for _, v := range []vle.Variable{vle.VarAlpha12, vle.VarY1, vle.VarP, vle.VarT} {
		if aad := f.AAD(v); aad.OK {
			return fmt.Sprintf("%.1f%% in %s", aad.V, v)
		}
	}
	return "-"
}

func className(f *vle.Fit) string {
	if f.Class == nil {
		return "-"
	}
	name := string(f.Class.Category) + " " + f.Class.Category.Name()
	if f.Class.Extrapolated {
		name += " (extrapolated)"
	}
	return name
}

// Printable keeps users' text from steering a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

func problemCounts(r *vle.Results) string {
	return vle.Count(r.CountProblems(vle.Error), "error") + " and " + vle.Count(r.CountProblems(vle.Warning), "warning")
}
