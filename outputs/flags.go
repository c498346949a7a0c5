package outputs

import (
	"fmt"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// flagMeaning is a flag's name for people, and what it says of a fit.
type flagMeaning struct {
	flag           vle.Flag
	words, meaning string
}

// flagMeanings has every flag, the gravest first.
var flagMeanings = []flagMeaning{
	{vle.FlagPoorFit, "poor fit", "the fit misses its points by far more than measurements usually scatter"},
	{vle.FlagUnphysicalPair, "unphysical pair", "a pair splits, or has a γ at infinite dilution, that no data justify"},
	{vle.FlagCannotSplit, "cannot split", "the data demand two liquids, which the model does not give"},
	{vle.FlagConflict, "conflicting data", "no one set of parameters describes all the kinds of data"},
	{vle.FlagNoVLE, "no VLE data", "no vapor-liquid equilibrium was measured, so its bubble points are unchecked predictions"},
	{vle.FlagIdealVapor, "ideal vapor at pressure", "the vapor is taken as ideal at a pressure where it is not"},
	{vle.FlagNeedsReview, "needs review", "a point or a set is in doubt"},
	{vle.FlagOnBound, "on a bound", "a parameter rests on its bound"},
	{vle.FlagLiquidSplit, "two liquids", "the model liquid splits in two, as some real ones do"},
	{vle.FlagFewPoints, "few points", "there are too few points for the number of parameters"},
	{vle.FlagUndetermined, "undetermined parameters", "the data fix the curve, but not every parameter"},
	{vle.FlagExtrapolatedPsat, "extrapolated vapor pressure", "a vapor pressure is used outside its range"},
	{
		vle.FlagLimitedTemperatures, "limited temperatures",
		"the fit holds only at the temperatures of the input's own pure points or data",
	},
	{vle.FlagOffAtBoilingPoint, "vapor pressure off", "a vapor pressure misses the boiling point by over 10%"},
	{vle.FlagIdealAcidVapor, "acid without its dimer", "an acid has no constants for its dimer, and its vapor is taken as ideal"},
	{vle.FlagSuspect, "suspect parameters", "published parameters are unphysical or doubtful"},
	{vle.FlagUnsolved, "points without a solution", "the model lacks a phase at some measured points"},
	{vle.FlagDoubtful, "doubtful value", "a published value could not be read with certainty"},
	{vle.FlagNotConverged, "not converged", "the search ran out of iterations"},
}

// meaningsAmong returns the meanings of the flags that any of the fits has.
func meaningsAmong(fits ...*vle.Fit) []flagMeaning {
	return lists.Filter(flagMeanings, func(m flagMeaning) bool {
		return slices.ContainsFunc(fits, func(f *vle.Fit) bool { return f.Has(m.flag) })
	})
}

// flagsInWords lists flags for people, the gravest first.
func flagsInWords(flags []vle.Flag) string {
	var words []string
	for _, m := range flagMeanings {
		if slices.Contains(flags, m.flag) {
			words = append(words, m.words)
		}
	}
	return strings.Join(words, ", ")
}

// flagsColumn has a fit's flags in words, with their meanings as the cell's hint.
func flagsColumn() column[*vle.Fit] {
	return cellColumn("Flags", textType, func(f *vle.Fit) cell {
		return cell{text: flagsInWords(f.Flags), hint: strings.TrimSpace(flagsNote(f))}
	})
}

// flagsNote explains the flags of the fits, for the end of their table's note. Each sentence begins with a space.
func flagsNote(fits ...*vle.Fit) string {
	var note strings.Builder
	for _, m := range meaningsAmong(fits...) {
		capitalized := strings.ToUpper(m.words[:1]) + m.words[1:]
		fmt.Fprintf(&note, " %s: %s.", capitalized, m.meaning)
	}
	return note.String()
}

func flagsView(fits []*vle.Fit) *view {
	type row = flagMeaning
	const note = "What the flags of this run's fits mean, and their names in the result tables."
	return newView("Flags", note, meaningsAmong(fits...), []column[row]{
		textColumn("Flag", func(m row) string { return m.words }),
		textColumn("Meaning", func(m row) string { return m.meaning }),
		textColumn("Name", func(m row) vle.Flag { return m.flag }),
	})
}
