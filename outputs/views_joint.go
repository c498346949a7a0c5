package outputs

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// jointRow is one variable of a solute's data, under three sets of parameters of one model.
type jointRow struct {
	solute, model string
	// data is "dilute", or the names of a binary of the solute with one component of its solvent.
	data string
	// The parameters were fitted to all data, to the dilute data alone, and to the binary data alone.
	// A statistic is zero if the run has no such parameters.
	joint, dilute, binary vle.Statistic
}

// jointView sets a solute's fit to all its data beside the fits to each kind alone. It has the solutes that have
// a fit to their dilute data alone among the given fits; their other fits are looked up in the whole results.
func jointView(r *vle.Results, fits []*vle.Fit) *view {
	type row = jointRow
	var rows []row
	for _, f := range fits {
		if f.OwnKindOnly && f.Failure == nil && kinds.Of(f.Kind).Trace {
			rows = append(rows, jointRows(r, f)...)
		}
	}
	deviation := func(name string, get func(row) vle.Statistic) column[row] {
		hasValues := func(r row) bool { return get(r).N > 0 }
		return textColumn(name, func(r row) string { return meanDeviation(get(r)) }).onlyIf(hasValues)
	}
	const note = "The mean deviation on each kind of data, of the parameters fitted to all of it, " +
		"to the dilute data alone, and to the binary data alone."
	return newView("One set for all data", note, rows, []column[row]{
		textColumn("Solute", func(r row) string { return r.solute }),
		textColumn("Model", func(r row) string { return r.model }),
		textColumn("Data", func(r row) string { return r.data }),
		textColumn("In", func(r row) vle.Variable { return r.dilute.Variable }),
		integerColumn("Values", func(r row) int { return r.dilute.N }),
		deviation("All data", func(r row) vle.Statistic { return r.joint }),
		deviation("Dilute data alone", func(r row) vle.Statistic { return r.dilute }),
		deviation("Binary data alone", func(r row) vle.Statistic { return r.binary }),
	})
}

// jointRows returns the rows of one solute and model, given its fit to the dilute data alone.
func jointRows(r *vle.Results, dilute *vle.Fit) []jointRow {
	solute := dilute.Components[0]
	ternaries := lists.Filter(pooledFitsOf(r, dilute.Name, dilute.Components), func(f *vle.Fit) bool {
		return f.Kind == dilute.Kind && f.Components[0] == solute
	})
	joint := firstOrEmpty(ternaries, func(f *vle.Fit) bool { return f.Restrained && !f.OwnKindOnly })
	fromBinaries := firstOrEmpty(ternaries, func(f *vle.Fit) bool { return f.ParameterSet == vle.FromBinaries })

	// The dilute data are judged in alpha12 alone.
	rows := []jointRow{{
		solute: systemName(dilute),
		model:  dilute.Name,
		data:   "dilute",
		joint:  joint.Statistic(vle.VarAlpha12),
		dilute: dilute.Statistic(vle.VarAlpha12),
		binary: fromBinaries.Statistic(vle.VarAlpha12),
	}}

	// Each binary has a row for each variable that was measured. A fit's own statistics pool both binaries, so they are made anew.
	for _, solvent := range dilute.Components[1:] {
		pair := []vle.Component{solute, solvent}
		setIDs := binarySetIDs(r, solute, solvent)
		binary := firstOrEmpty(pooledFitsOf(r, dilute.Name, pair), func(f *vle.Fit) bool { return f.BestOfModel })
		ofJoint, ofBinary := statisticsOn(joint, setIDs), statisticsOn(binary, setIDs)
		for _, s := range statisticsOn(dilute, setIDs) {
			rows = append(rows, jointRow{
				solute: systemName(dilute),
				model:  dilute.Name,
				data:   vle.Names(pair),
				joint:  statisticOf(ofJoint, s.Variable),
				dilute: s,
				binary: statisticOf(ofBinary, s.Variable),
			})
		}
	}
	return rows
}

// pooledFitsOf returns the successful fits of a model to the pooled sets of just these compounds, in any order.
func pooledFitsOf(r *vle.Results, model string, components []vle.Component) []*vle.Fit {
	return lists.Filter(r.Fits, func(f *vle.Fit) bool {
		if f.Name != model || f.DatasetID != "" || f.Failure != nil {
			return false
		}
		isInFit := func(c vle.Component) bool { return f.Index(c.CAS) >= 0 }
		return len(f.Components) == len(components) && lists.All(components, isInFit)
	})
}

// firstOrEmpty returns the first fit that is wanted or, if none is, a fit with no residuals and no statistics.
func firstOrEmpty(fits []*vle.Fit, wanted func(*vle.Fit) bool) *vle.Fit {
	if i := slices.IndexFunc(fits, wanted); i >= 0 {
		return fits[i]
	}
	return &vle.Fit{}
}

// binarySetIDs returns the ids of the sets of just these two compounds.
func binarySetIDs(r *vle.Results, a, b vle.Component) map[string]bool {
	ids := map[string]bool{}
	for _, set := range r.Datasets {
		if len(set.Components) == 2 && slices.Contains(set.Components, a) && slices.Contains(set.Components, b) {
			ids[set.ID] = true
		}
	}
	return ids
}

// statisticsOn returns a fit's statistics on some of its sets.
func statisticsOn(f *vle.Fit, setIDs map[string]bool) []vle.Statistic {
	comparison := fit.Comparison{Residuals: lists.Filter(f.AllResiduals(), func(r vle.Residual) bool { return setIDs[r.DatasetID] })}
	return comparison.Statistics()
}

// statisticOf finds the statistic of a variable that is named as in a solute's fit, such as "binary_P".
// In the binary's own fit, the same variable is plain "P". The result is zero if there is none.
func statisticOf(statistics []vle.Statistic, v vle.Variable) vle.Statistic {
	for _, s := range statistics {
		if s.Variable == v || s.Variable.OfBinary() == v {
			return s
		}
	}
	return vle.Statistic{}
}
