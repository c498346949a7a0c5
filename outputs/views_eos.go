package outputs

import (
	"slices"
	"strings"

	"congener/internal/vle"
)

// eosSubject is what a row of equationsOfStateView is about: a family, a system or a set.
type eosSubject struct {
	level           deviationLevel
	name, datasetID string
}

// eosRow is the deviations of all equations of state on one subject.
type eosRow struct {
	eosSubject
	// byModel has the names of eosModelName as its keys.
	byModel map[string]vle.Deviation
	flags   []string
}

// mostPoints is the most points on which any of the models was compared.
func (r *eosRow) mostPoints() int {
	most := 0
	for _, d := range r.byModel {
		most = max(most, d.Points)
	}
	return most
}

// equationsOfStateView sets the equations of state side by side, for each family and system.
// If finest is setLevel, each set has a row too.
func equationsOfStateView(r *vle.Results, finest deviationLevel) *view {
	type row = *eosRow
	rows, models := eosRows(r, finest)
	columns := []column[row]{
		textColumn("Level", func(r row) deviationLevel { return r.level }),
		textColumn("Mixture", func(r row) string { return r.name }),
		integerColumn("Points", row.mostPoints),
	}
	for _, model := range models {
		epsilon := func(r row) vle.Opt {
			deviation := r.byModel[model]
			return deviation.Epsilon()
		}
		unsolved := func(r row) float64 { return float64(r.byModel[model].Unsolved) }
		wasCompared := func(r row) bool { return r.byModel[model].Points > 0 }
		columns = append(columns,
			numberColumn("ε, "+model, epsilon).withDecimals(3),
			floatColumn("Unsolved, "+model, unsolved).withDecimals(0).onlyIf(wasCompared))
	}
	columns = append(columns, textColumn("Flags", func(r row) string { return strings.Join(r.flags, "; ") }))
	const note = "ε is the root mean square deviation in x1 and y1. Unsolved points, at which the model has one phase, are not in it."
	return newView("High pressure", note, rows, columns)
}

// eosRows gathers the deviations by their subjects, and lists the models that occur. Both are in order of appearance.
func eosRows(r *vle.Results, finest deviationLevel) (rows []*eosRow, models []string) {
	sets := setsByID(r)
	bySubject := map[eosSubject]*eosRow{}
	for _, d := range deviationRows(r) {
		if d.level == setLevel && finest != setLevel {
			continue
		}
		subject := eosSubject{level: d.level, name: eosSubjectName(&d, sets), datasetID: d.DatasetID}
		row := bySubject[subject]
		if row == nil {
			row = &eosRow{eosSubject: subject, byModel: map[string]vle.Deviation{}}
			bySubject[subject] = row
			rows = append(rows, row)
		}
		model := eosModelName(&d)
		row.byModel[model] = d.Deviation
		if !slices.Contains(models, model) {
			models = append(models, model)
		}
		// Flags are those of the whole fit, so the rows of its sets do not repeat them.
		if d.level == systemLevel && d.flags != nil {
			row.flags = append(row.flags, model+": "+flagsInWords(d.flags))
		}
	}
	return rows, models
}

func eosSubjectName(d *deviationRow, sets map[string]*vle.Dataset) string {
	switch d.level {
	case familyLevel:
		return d.Gas.Name + " + " + d.Family + " family"
	case setLevel:
		return d.Gas.Name + " + " + d.other.Name + ", " + setName(sets[d.DatasetID])
	default:
		return d.Gas.Name + " + " + d.other.Name
	}
}

// eosModelName heads a model's columns. The fits to single sets share theirs.
func eosModelName(d *deviationRow) string {
	name := d.Model + " " + d.ParameterSet
	if d.fittedToSet {
		name += " to each set"
	}
	return name
}
