package outputs

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// recommendedView has the fits that the printed summary lists.
func recommendedView(r *vle.Results) *view {
	type row = *vle.Fit
	fits := summaryFits(r)
	note := "For each system the fit to use or, where nothing was fitted, the predictions. " +
		"A left-out source is predicted by a fit without it, in α12 or in P." + flagsNote(fits...)
	return newView("Recommended", note, fits,
		fitNameColumns(nil),
		[]column[row]{vaporColumn(fits), pointCountColumn(), textColumn("Mean deviation", describeDeviations)},
		leftOutColumns(),
		[]column[row]{textColumn("Class", className), flagsColumn()})
}

// comparisonView has every model, fitted or given, that was compared with a system's pooled points.
// Equations of state have a view of their own.
func comparisonView(fits []*vle.Fit) *view {
	type row = *vle.Fit
	compared := lists.Filter(fits, func(f row) bool {
		isPooled := f.DatasetID == ""
		return f.Failure == nil && isPooled && f.NPoints > 0 && f.Cubic() == nil
	})
	return newView("Comparison of sets", "The new fits beside the published sets and UNIFAC, on the same curated points.", compared,
		fitNameColumns(nil),
		[]column[row]{
			recommendedColumn(),
			pointCountColumn(),
			numberColumn("Objective's value", func(f row) vle.Opt { return f.ObjectiveValue }),
		},
		deviationColumns(),
		[]column[row]{
			textColumn("Class", className),
			flagsColumn(),
			textColumn("Published in", func(f row) string { return f.Source }),
		})
}

// fitNameColumns says which fit a row is about. sets may be nil if none of the fits is of a single set.
func fitNameColumns(sets map[string]*vle.Dataset) []column[*vle.Fit] {
	type row = *vle.Fit
	isOfOneSet := func(f row) bool { return f.DatasetID != "" }
	return []column[row]{
		textColumn("System", systemName),
		textColumn("Own fit of", func(f row) string { return setName(sets[f.DatasetID]) }).onlyIf(isOfOneSet),
		textColumn("Model", modelName),
		objectiveColumn(),
	}
}

func objectiveColumn() column[*vle.Fit] {
	return textColumn("Objective", func(f *vle.Fit) vle.Objective { return f.Objective })
}

func pointCountColumn() column[*vle.Fit] {
	return integerColumn("Points", func(f *vle.Fit) int { return f.NPoints })
}

func recommendedColumn() column[*vle.Fit] {
	return cellColumn("Recommended", textType, func(f *vle.Fit) cell {
		if f.Recommended {
			return cell{text: "yes", tone: good}
		}
		return cell{}
	})
}

// vaporColumn is empty, and so left out of a view, unless one of the fits has a virial vapor.
func vaporColumn(fits []*vle.Fit) column[*vle.Fit] {
	anyVirial := slices.ContainsFunc(fits, hasVirialVapor)
	return textColumn("Vapor", (*vle.Fit).VaporName).onlyIf(func(*vle.Fit) bool { return anyVirial })
}

func hasVirialVapor(f *vle.Fit) bool { return f.Mixture() != nil && f.Mixture().Virial != nil }

const (
	classificationTitle = "Classification"
	classificationNote  = "Light: α12 stays above 1. Heavy: α13 stays below 1. " +
		"Extrapolated: the measured range of x2 alone would give another class. Uncertain: an edge of the confidence band would. " +
		extrapolatedMark + " marks a value from outside the measured range, which may be far off."
)

func hasClass(f *vle.Fit) bool { return f.Class != nil }

// classificationView has a row for each of the fits that is of a trace solute and has a class.
func classificationView(fits []*vle.Fit) *view {
	type row = *vle.Fit
	crossesBeyondData := func(f row) bool { return slices.ContainsFunc(f.Class.Crossings, f.Domain.Beyond) }
	return newView(classificationTitle, classificationNote, lists.Filter(fits, hasClass),
		classColumns(),
		extremeColumns("α13", func(c *vle.Classification) (vle.Interval, vle.Ends) { return c.Alpha13, c.Alpha13Beyond }),
		[]column[row]{
			textColumn("α12 = 1 at x2", listCrossings).extrapolatedIf(crossesBeyondData),
			numberColumn("Measured x2 from", func(f row) vle.Opt { return f.Domain.X.Low() }),
			numberColumn("Measured x2 to", func(f row) vle.Opt { return f.Domain.X.High() }),
			floatColumn("P/kPa", func(f row) float64 { return f.Class.PkPa }).withDecimals(1),
			flagsColumn(),
		})
}

// classColumns has a solute's class, and the ranges of K1 and α12.
func classColumns() []column[*vle.Fit] {
	return slices.Concat(
		[]column[*vle.Fit]{textColumn("Solute", systemName), textColumn("Model", modelName), textColumn("Class", className)},
		extremeColumns("K1", func(c *vle.Classification) (vle.Interval, vle.Ends) { return c.K1, c.K1Beyond }),
		extremeColumns("α12", func(c *vle.Classification) (vle.Interval, vle.Ends) { return c.Alpha12, c.Alpha12Beyond }))
}

// extremeColumns has the least and the greatest value of a quantity. get returns them, and which of them lie beyond the data.
func extremeColumns(symbol string, get func(*vle.Classification) (vle.Interval, vle.Ends)) []column[*vle.Fit] {
	return []column[*vle.Fit]{
		cellColumn(symbol+" min", numberType, func(f *vle.Fit) cell {
			values, beyondData := get(f.Class)
			return cell{number: values.Low(), extrapolated: beyondData.Min}
		}),
		cellColumn(symbol+" max", numberType, func(f *vle.Fit) cell {
			values, beyondData := get(f.Class)
			return cell{number: values.High(), extrapolated: beyondData.Max}
		}),
	}
}
