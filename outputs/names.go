package outputs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/kinds"
	"congener/internal/lists"
	plain "congener/internal/text"
	"congener/internal/vle"
)

// This file has the words by which all outputs for people call a mixture, a set, a fit or a class.

// mostNamed keeps a list of names within a sentence to a line or two.
const mostNamed = 5

// Printable returns a text with a space for each control character, so that users' text cannot steer a terminal.
func Printable(s string) string { return plain.Printable(s) }

// abridgedList joins the first few names, and counts the rest.
func abridgedList(names []string) string {
	if len(names) > mostNamed {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNamed], "; "), len(names)-mostNamed)
	}
	return strings.Join(names, "; ")
}

func mixtureName(components []vle.Component) string {
	return cmp.Or(vle.Names(components), "not named")
}

// conditionName returns the T or P that a set holds constant, such as "101.3 kPa".
func conditionName(set *vle.Dataset) string {
	switch set.Condition {
	case vle.Isothermal:
		return fmt.Sprintf("%.6g K", set.Held)
	case vle.Isobaric:
		return fmt.Sprintf("%.6g kPa", set.Held)
	default:
		return "no constant T or P"
	}
}

// kindAndCondition names the kind only of a set that is not VLE, as in "excess-enthalpy at 298.15 K".
func kindAndCondition(set *vle.Dataset) string {
	switch {
	case kinds.IsVLE(set):
		return conditionName(set)
	case set.Condition == vle.Mixed:
		return string(set.Kind)
	}
	return string(set.Kind) + " at " + conditionName(set)
}

// setName tells a set from the others of its system, as in "101.3 kPa, run 2, Lai 2014".
func setName(set *vle.Dataset) string {
	if isNamedByCondition(set) {
		return conditionName(set) + ", " + labelAndCitation(set)
	}
	return labelAndCitation(set)
}

// setNameWithoutCondition is setName for a table that has the condition in a column of its own.
func setNameWithoutCondition(set *vle.Dataset) string {
	if isNamedByCondition(set) {
		return labelAndCitation(set)
	}
	// The user's own label may be the condition.
	return strings.TrimPrefix(labelAndCitation(set), conditionName(set)+", ")
}

// isNamedByCondition reports whether a set is one of several that a source may have at different T or P.
func isNamedByCondition(set *vle.Dataset) bool {
	if kinds.Of(set.Kind).Series == kinds.ByCondition {
		return true
	}
	return set.Condition == vle.Isothermal && !kinds.IsVLE(set)
}

// labelAndCitation leaves out a label that is only the name of the set's sheet.
func labelAndCitation(set *vle.Dataset) string {
	if set.Label == "" || set.Label == set.Sheet {
		return set.Cite()
	}
	return set.Label + ", " + set.Cite()
}

// modelName names a fit's model, and its parameter set unless this run made the fit.
// A set whose name includes the model's, such as "NRTL-0", stands alone.
func modelName(f *vle.Fit) string {
	if f.ParameterSet == vle.Fitted {
		return f.Name
	}
	if strings.Contains(strings.ToLower(f.ParameterSet), f.Name) {
		return f.ParameterSet
	}
	return f.Name + " (" + f.ParameterSet + ")"
}

// systemName names a fit's compounds, but for the usual solvent. A predicted isotherm has its temperature too.
func systemName(f *vle.Fit) string {
	if inUsualSolvent(f) {
		return f.Components[0].Name
	}
	if isPredictedIsotherm(f) {
		return fmt.Sprintf("%s, %g K", vle.Names(f.Components), f.Domain.TK.Min)
	}
	return vle.Names(f.Components)
}

// inUsualSolvent reports whether a fit is of a trace solute in ethanol + water, which nearly all such work uses.
func inUsualSolvent(f *vle.Fit) bool {
	return kinds.Of(f.Kind).Trace && f.Components[1].CAS == vle.EthanolCAS && f.Components[2].CAS == vle.WaterCAS
}

// isPredictedIsotherm reports whether a fit is an equation of state with no data, at a temperature that was asked for.
func isPredictedIsotherm(f *vle.Fit) bool { return f.Cubic() != nil && f.NPoints == 0 }

// unnamedSolventNote explains the names that systemName shortens, if there are any.
func unnamedSolventNote(fits []*vle.Fit) string {
	if slices.ContainsFunc(fits, inUsualSolvent) {
		return " A solute that is named alone is 1, in ethanol (2) + water (3)."
	}
	return ""
}

// className returns a solute's class with its doubts, as in "I light (uncertain)". It is "" for a fit that has none.
func className(f *vle.Fit) string {
	if f.Class == nil {
		return ""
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

// joinFlags lists flags by their names in the result tables, in alphabetical order.
func joinFlags(flags []vle.Flag, separator string) string {
	names := lists.Map(flags, func(flag vle.Flag) string { return string(flag) })
	slices.Sort(names)
	return strings.Join(names, separator)
}
