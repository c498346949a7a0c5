package outputs

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	plain "congener/internal/text"

	"congener/internal/kinds"
	"congener/internal/vle"
)

// mostListed keeps the summary short for a whole literature.
const mostListed = 50

// WriteSummary prints what went in, what was kept, and each system's recommended fit.
func WriteSummary(w io.Writer, r *vle.Results, folder string) error {
	var b strings.Builder
	fmt.Fprintf(&b, "%s, %s\n", vle.Count(len(r.Datasets), "data set"), pointCounts(r))
	if chosen := leadingFits(r); len(chosen) > 0 {
		lines := [][]string{{"system", "points", "model", "objective", "mean deviation", "class", "flags"}}
		for _, f := range chosen[:min(len(chosen), mostListed)] {
			lines = append(lines, []string{
				Printable(systemName(f)), fmt.Sprint(f.NPoints), Printable(modelName(f)), cmp.Or(string(f.Objective), "-"), headline(f), className(f), joinFlags(f.Flags, ", "),
			})
		}
		b.WriteString("\n" + plain.Align(lines))
		if more := len(chosen) - mostListed; more > 0 {
			fmt.Fprintf(&b, "... and %d more\n", more)
		}
	}
	if excluded := excludedSets(r); len(excluded) > 0 {
		fmt.Fprintf(&b, "\nLeft out of the fits: %s\n", Printable(some(excluded)))
	}
	if len(r.Questions) > 0 {
		fmt.Fprintf(&b, "\nThe report lists %s under \"To decide\".\n", vle.Count(len(r.Questions), "question"))
	}
	_, err := fmt.Fprintf(w, "%s\n%s. Results are in %s\n", b.String(), problemCounts(r), folder)
	return err
}

// excludedSets names each set that is left out, with its reason but not the advice that follows it.
func excludedSets(r *vle.Results) []string {
	var names []string
	for _, set := range where(r.Datasets, func(d *vle.Dataset) bool { return d.Excluded != "" }) {
		reason, _, _ := strings.Cut(set.Excluded, ";")
		names = append(names, fmt.Sprintf("%s, %s (%s)", mixtureName(set.Components), kindAndCondition(set), reason))
	}
	return names
}

// leadingFits returns each recommended fit or, where nothing was fitted, all the predictions.
func leadingFits(r *vle.Results) []*vle.Fit {
	return where(r.Fits, func(f *vle.Fit) bool { return f.InSummary })
}

// modelName names a parameter set with its model, unless one says the other.
func modelName(f *vle.Fit) string {
	if f.ParameterSet == vle.Fitted {
		return f.Name
	}
	if strings.Contains(strings.ToLower(f.ParameterSet), f.Name) {
		return f.ParameterSet
	}
	return f.Name + " (" + f.ParameterSet + ")"
}

func pointCounts(r *vle.Results) string {
	accepted, rejected, incomplete := r.CountPoints(vle.Accepted), r.CountPoints(vle.Rejected), r.CountPoints(vle.Incomplete)
	return fmt.Sprintf("%s: %d kept, %d rejected, %d incomplete", vle.Count(accepted+rejected+incomplete, "point"), accepted, rejected, incomplete)
}

// inUsualSolvent reports whether a fit is of a trace solute in the solvent that nearly all such work uses.
func inUsualSolvent(f *vle.Fit) bool {
	return kinds.Of(f.Kind).Trace && f.Components[1].CAS == vle.EthanolCAS && f.Components[2].CAS == vle.WaterCAS
}

// unnamedSolventNote explains the names that systemName shortens, if there are any.
func unnamedSolventNote(fits []*vle.Fit) string {
	if slices.ContainsFunc(fits, inUsualSolvent) {
		return " A solute that is named alone is 1, in ethanol (2) + water (3)."
	}
	return ""
}

// systemName leaves out the usual solvent.
func systemName(f *vle.Fit) string {
	if inUsualSolvent(f) {
		return f.Components[0].Name
	}
	if f.Cubic() != nil && f.NPoints == 0 {
		return fmt.Sprintf("%s, %g K", vle.Names(f.Components), f.Domain.TK.Min)
	}
	return vle.Names(f.Components)
}

// headline gives the mean deviations by which a fit is judged: in alpha12 for a trace solute, and otherwise in P or T and in y.
func headline(f *vle.Fit) string {
	if f.Deviations != nil && f.Deviations[0].Epsilon().OK {
		return fmt.Sprintf("%.3f in x1 and y1", f.Deviations[0].Epsilon().V)
	}
	if alpha := f.AAD(vle.VarAlpha12); alpha.OK {
		return strings.Join(append([]string{fmt.Sprintf("%.1f%% in alpha12", alpha.V)}, joinedDeviations(f)...), ", ")
	}
	var misses []string
	if p := f.AAD(vle.VarP); p.OK {
		misses = append(misses, fmt.Sprintf("%.1f%% in P", p.V))
	}
	if t := f.Statistic(vle.VarT).MeanAbs; t.OK {
		misses = append(misses, fmt.Sprintf("%.2f K in T", t.V))
	}
	// A binary's y2 says nothing new.
	for _, v := range []vle.Variable{vle.VarY1, vle.VarY2}[:len(f.Components)-1] {
		if y := f.Statistic(v).MeanAbs; y.OK {
			misses = append(misses, fmt.Sprintf("%.4f in %s", y.V, v))
		}
	}
	for _, v := range vle.PartialVariables {
		if p := f.AAD(v); p.OK {
			misses = append(misses, fmt.Sprintf("%.1f%% in %s", p.V, v))
		}
	}
	return cmp.Or(strings.Join(append(misses, joinedDeviations(f)...), ", "), "-")
}

// joinedVariables are those of the data that join a fit, with their names for people.
var joinedVariables = []struct {
	variable vle.Variable
	name     string
}{
	{vle.VarP.OfBinary(), "binary P"}, {vle.VarT.OfBinary(), "binary T/K"}, {vle.VarY1.OfBinary(), "binary y1"},
	{vle.VarHE, "hE"}, {vle.VarGammaInf, "γ∞"}, {vle.VarSolubility, "solubility"},
	{vle.VarThreePhaseP, "three-phase P"}, {vle.VarThreePhaseY, "three-phase y1"}, {vle.VarAzeotropeP, "azeotropic P"}, {vle.VarAzeotropeX, "azeotropic x1"},
}

func joinedDeviations(f *vle.Fit) (misses []string) {
	for _, v := range joinedVariables {
		if s := f.Statistic(v.variable); s.N > 0 {
			misses = append(misses, meanDeviation(s)+" in "+v.name)
		}
	}
	return misses
}

// meanDeviation is in the variable's own unit where that says more than a share of it.
func meanDeviation(s vle.Statistic) string {
	if decimals, absolute := vle.AbsoluteDecimals[s.Variable]; absolute {
		return fmt.Sprintf("%.*f", decimals, s.MeanAbs.V)
	}
	return fmt.Sprintf("%.1f%%", s.AADPercent.V)
}

func className(f *vle.Fit) string {
	if f.Class == nil {
		return "-"
	}
	name := string(f.Class.Category) + " " + f.Class.Category.Name()
	var doubts []string
	if f.Class.Extrapolated {
		doubts = append(doubts, "extrapolated")
	}
	if f.Class.Open {
		doubts = append(doubts, "uncertain")
	}
	if doubts != nil {
		name += " (" + strings.Join(doubts, ", ") + ")"
	}
	return name
}

func problemCounts(r *vle.Results) string {
	return vle.Count(r.CountProblems(vle.Error), "error") + " and " + vle.Count(r.CountProblems(vle.Warning), "warning")
}

// Printable keeps users' text from steering a terminal.
func Printable(s string) string { return plain.Printable(s) }

func kindAndCondition(set *vle.Dataset) string {
	switch {
	case kinds.IsVLE(set):
		return condition(set)
	case set.Condition == vle.Mixed:
		return string(set.Kind)
	}
	return string(set.Kind) + " at " + condition(set)
}
