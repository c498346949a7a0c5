package outputs

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/kinds"
	"congener/internal/vle"
)

// This file says, in a phrase or in columns, how far a fit lies from its data.

// joinedVariables are those of the other kinds of data that a fit may take in beside its own, with their names for people.
var joinedVariables = []struct {
	variable vle.Variable
	name     string
}{
	{vle.VarP.OfBinary(), "binary P"},
	{vle.VarT.OfBinary(), "binary T/K"},
	{vle.VarY1.OfBinary(), "binary y1"},
	{vle.VarHE, "hE"},
	{vle.VarGammaInf, "γ∞"},
	{vle.VarSolubility, "solubility"},
	{vle.VarThreePhaseP, "three-phase P"},
	{vle.VarThreePhaseY, "three-phase y1"},
	{vle.VarAzeotropeP, "azeotropic P"},
	{vle.VarAzeotropeX, "azeotropic x1"},
}

// describeDeviations gives the mean deviations by which a fit is judged, as in "1.2% in P, 0.0051 in y1", or "-" if it has none.
func describeDeviations(f *vle.Fit) string {
	// An equation of state has one figure for both phases.
	if f.Deviations != nil && f.Deviations[0].Epsilon().OK {
		return fmt.Sprintf("%.3f in x1 and y1", f.Deviations[0].Epsilon().V)
	}
	phrases := ownDeviations(f)
	for _, joined := range joinedVariables {
		if s := f.Statistic(joined.variable); s.N > 0 {
			phrases = append(phrases, meanDeviation(s)+" in "+joined.name)
		}
	}
	if len(phrases) == 0 {
		return "-"
	}
	return strings.Join(phrases, ", ")
}

// ownDeviations has a phrase for each variable of a fit's own kind of data: alpha12 alone for a trace solute, and else P, T and y.
func ownDeviations(f *vle.Fit) []string {
	if alpha := f.AAD(vle.VarAlpha12); alpha.OK {
		return []string{fmt.Sprintf("%.1f%% in alpha12", alpha.V)}
	}
	var phrases []string
	if p := f.AAD(vle.VarP); p.OK {
		phrases = append(phrases, fmt.Sprintf("%.1f%% in P", p.V))
	}
	if t := f.Statistic(vle.VarT).MeanAbs; t.OK {
		phrases = append(phrases, fmt.Sprintf("%.2f K in T", t.V))
	}
	// The last component's y follows from the others, and says nothing new.
	independentY := []vle.Variable{vle.VarY1, vle.VarY2}[:len(f.Components)-1]
	for _, v := range independentY {
		if y := f.Statistic(v).MeanAbs; y.OK {
			phrases = append(phrases, fmt.Sprintf("%.4f in %s", y.V, v))
		}
	}
	for _, v := range vle.PartialVariables {
		if p := f.AAD(v); p.OK {
			phrases = append(phrases, fmt.Sprintf("%.1f%% in %s", p.V, v))
		}
	}
	return phrases
}

// meanDeviation is in the variable's own unit where that says more than a percentage, as for T and y.
func meanDeviation(s vle.Statistic) string {
	if decimals, absolute := vle.AbsoluteDecimals[s.Variable]; absolute {
		return fmt.Sprintf("%.*f", decimals, s.MeanAbs.V)
	}
	return fmt.Sprintf("%.1f%%", s.AADPercent.V)
}

// deviationColumns has a column for the mean absolute deviation (AAD) in each variable.
func deviationColumns() []column[*vle.Fit] {
	return slices.Concat(
		[]column[*vle.Fit]{absoluteAADColumn("T/K", vle.VarT), percentAADColumn("T", vle.VarT)},
		deviationColumnsAfterT())
}

// paperDeviationColumns is deviationColumns without T in percent, which says less than T in K.
func paperDeviationColumns() []column[*vle.Fit] {
	return slices.Concat([]column[*vle.Fit]{absoluteAADColumn("T/K", vle.VarT)}, deviationColumnsAfterT())
}

func deviationColumnsAfterT() []column[*vle.Fit] {
	// A trace's y1 is so small that its absolute deviation would be shown as all zeros.
	notTrace := func(f *vle.Fit) bool { return !kinds.Of(f.Kind).Trace }
	columns := []column[*vle.Fit]{
		percentAADColumn("P", vle.VarP),
		absoluteAADColumn("y1", vle.VarY1).onlyIf(notTrace),
		percentAADColumn("y1", vle.VarY1),
		percentAADColumn("K1", vle.VarK1),
		percentAADColumn("α12", vle.VarAlpha12),
	}
	for _, v := range vle.PartialVariables {
		columns = append(columns, percentAADColumn(string(v), v))
	}
	for _, joined := range joinedVariables {
		if _, absolute := vle.AbsoluteDecimals[joined.variable]; absolute {
			columns = append(columns, absoluteAADColumn(joined.name, joined.variable))
		} else {
			columns = append(columns, percentAADColumn(joined.name, joined.variable))
		}
	}
	return columns
}

func absoluteAADColumn(symbol string, v vle.Variable) column[*vle.Fit] {
	return numberColumn("AAD "+symbol, func(f *vle.Fit) vle.Opt { return f.Statistic(v).MeanAbs }).withDecimals(vle.AbsoluteDecimals[v])
}

func percentAADColumn(symbol string, v vle.Variable) column[*vle.Fit] {
	return numberColumn("AAD "+symbol+"/%", func(f *vle.Fit) vle.Opt { return f.AAD(v) }).withDecimals(vle.PrintedDecimals)
}

// leftOutColumns has the deviations of points, and of whole sources, from fits that were made without them.
func leftOutColumns() []column[*vle.Fit] {
	type row = *vle.Fit
	return []column[row]{
		numberColumn("Left-out AAD/%", func(f row) vle.Opt { return f.LeftOutPercent }).withDecimals(vle.PrintedDecimals),
		numberColumn("Left-out source/%", func(f row) vle.Opt { return f.LeftOutSourcePercent }).withDecimals(vle.PrintedDecimals),
	}
}
