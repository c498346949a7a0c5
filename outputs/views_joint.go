package outputs

import (
	"slices"
	"strings"

	"congener/internal/fit"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// jointRow is one variable of one system's data, under a solute's three sets of parameters.
type jointRow struct {
	solute, model, data string
	// Each statistic is zero where there is no such set.
	joint, dilute, binary vle.Statistic
}

// jointView sets each solute's fit to all its data beside the fits to each kind alone.
func jointView(r *vle.Results, among []*vle.Fit) *view {
	var rows []jointRow
	for _, dilute := range where(among, func(f *vle.Fit) bool { return f.OwnKindOnly && f.Failure == nil && kinds.Of(f.Kind).Trace }) {
		rows = append(rows, jointRows(r, dilute)...)
	}
	deviation := func(name string, of func(jointRow) vle.Statistic) column[jointRow] {
		return words(name, func(row jointRow) string {
			if of(row).N == 0 {
				return ""
			}
			return meanDeviation(of(row))
		})
	}
	return newView("One set for all data", "The mean deviation on each kind of data, of the parameters fitted to all of it, to the dilute data alone, and to the binary data alone.", rows,
		[]column[jointRow]{
			words("Solute", func(row jointRow) string { return row.solute }), words("Model", func(row jointRow) string { return row.model }),
			words("Data", func(row jointRow) string { return row.data }), words("In", func(row jointRow) vle.Variable { return row.dilute.Variable }),
			integer("Values", "", func(row jointRow) int { return row.dilute.N }),
			deviation("All data", func(row jointRow) vle.Statistic { return row.joint }),
			deviation("Dilute data alone", func(row jointRow) vle.Statistic { return row.dilute }),
			deviation("Binary data alone", func(row jointRow) vle.Statistic { return row.binary }),
		})
}

func jointRows(r *vle.Results, dilute *vle.Fit) []jointRow {
	find := func(components []vle.Component, suits func(*vle.Fit) bool) *vle.Fit {
		for _, f := range r.Fits {
			same := len(f.Components) == len(components) && !slices.ContainsFunc(components, func(c vle.Component) bool { return f.Index(c.CAS) < 0 })
			if same && f.Name == dilute.Name && f.DatasetID == "" && f.Failure == nil && suits(f) {
				return f
			}
		}
		return &vle.Fit{}
	}
	ofSolute := func(f *vle.Fit) bool { return f.Kind == dilute.Kind && f.Components[0] == dilute.Components[0] }
	joint := find(dilute.Components, func(f *vle.Fit) bool { return ofSolute(f) && f.Restrained && !f.OwnKindOnly })
	fromBinaries := find(dilute.Components, func(f *vle.Fit) bool { return ofSolute(f) && f.ParameterSet == vle.FromBinaries })
	rows := []jointRow{{systemName(dilute), dilute.Name, "dilute", joint.Statistic(vle.VarAlpha12), dilute.Statistic(vle.VarAlpha12), fromBinaries.Statistic(vle.VarAlpha12)}}
	for _, solvent := range dilute.Components[1:] {
		pair := []vle.Component{dilute.Components[0], solvent}
		ids := map[string]bool{}
		for _, set := range r.Datasets {
			ids[set.ID] = len(set.Components) == 2 && slices.Contains(set.Components, pair[0]) && slices.Contains(set.Components, solvent)
		}
		own := find(pair, func(f *vle.Fit) bool { return f.BestOfModel })
		all, alone := statisticsOn(joint, ids), statisticsOn(own, ids)
		for _, s := range statisticsOn(dilute, ids).Statistics {
			ownName := vle.Variable(strings.TrimPrefix(string(s.Variable), string(vle.Variable("").OfBinary())))
			rows = append(rows, jointRow{systemName(dilute), dilute.Name, vle.Names(pair), all.Statistic(s.Variable), s, alone.Statistic(ownName)})
		}
	}
	return rows
}

// statisticsOn returns a record with a fit's statistics on some of its sets.
func statisticsOn(f *vle.Fit, ids map[string]bool) *vle.Fit {
	c := fit.Comparison{Residuals: where(f.AllResiduals(), func(r vle.Residual) bool { return ids[r.DatasetID] })}
	return &vle.Fit{Statistics: c.Statistics()}
}
