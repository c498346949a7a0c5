package outputs

import (
	"fmt"
	"slices"

	"congener/internal/vle"
)

const undetermined = "not determined"

func fitLabels(sets map[string]*vle.Dataset) []column[*vle.Fit] {
	type row = *vle.Fit
	return []column[row]{
		words("System", systemName),
		words("Own fit of", func(f row) string {
			if f.DatasetID == "" {
				return ""
			}
			return setName(sets[f.DatasetID])
		}),
		words("Model", modelName), words("Objective", func(f row) vle.Objective { return f.Objective }),
	}
}

func recommendedColumn() column[*vle.Fit] {
	return column[*vle.Fit]{heading{name: "Recommended", kind: textKind}, func(f *vle.Fit) value {
		if f.Recommended {
			return value{text: "yes", tone: good}
		}
		return value{}
	}}
}

func deviationColumns() (columns []column[*vle.Fit]) {
	for _, v := range []vle.Variable{vle.VarT, vle.VarP, vle.VarY1, vle.VarK1, vle.VarAlpha12} {
		columns = append(columns, amount(fmt.Sprintf("AAD %s/%%", greek(v)), func(f *vle.Fit) vle.Opt { return f.AAD(v) }).as(vle.PrintedDecimals))
	}
	return columns
}

func greek(v vle.Variable) string {
	if v == vle.VarAlpha12 {
		return "α12"
	}
	return string(v)
}

// freeParameters lists the parameters that any of the fits varies, in order of appearance.
func freeParameters(fits []*vle.Fit) (free []vle.Parameter) {
	for _, f := range fits {
		for _, p := range f.Parameters {
			if !p.Fixed && !slices.ContainsFunc(free, func(o vle.Parameter) bool { return o.Name == p.Name && o.Unit == p.Unit }) {
				free = append(free, p)
			}
		}
	}
	return free
}

func parameterLike(f *vle.Fit, like *vle.Parameter) *vle.Parameter {
	if i := slices.IndexFunc(f.Parameters, func(p vle.Parameter) bool { return p.Name == like.Name && p.Unit == like.Unit }); i >= 0 {
		return &f.Parameters[i]
	}
	return nil
}

func withUnit(p *vle.Parameter) string {
	if p.Unit == "" {
		return p.Name
	}
	return p.Name + " (" + p.Unit + ")"
}

func hasFree(f *vle.Fit) bool {
	return slices.ContainsFunc(f.Parameters, func(p vle.Parameter) bool { return !p.Fixed })
}

func parametersView(fits []*vle.Fit, sets map[string]*vle.Dataset) *view {
	type row = *vle.Fit
	fits = where(fits, hasFree)
	columns := append(fitLabels(sets), recommendedColumn(), integer("Points", "", func(f row) int { return f.NPoints }))
	for _, like := range freeParameters(fits) {
		of := func(get func(*vle.Parameter) value) func(row) value {
			return func(f row) value {
				if p := parameterLike(f, &like); p != nil {
					return get(p)
				}
				return value{}
			}
		}
		pair := []column[row]{
			{heading{name: withUnit(&like), kind: numberKind}, of(func(p *vle.Parameter) value { return value{number: vle.Some(p.Value)} })},
			{heading{name: "± 95%, " + like.Name, kind: numberKind}, of(func(p *vle.Parameter) value {
				switch {
				case p.Fixed:
					return value{text: "fixed"}
				case p.Undetermined:
					return value{text: undetermined}
				}
				return value{number: vle.Some(p.CIHigh.Or(p.Value) - p.Value)}
			})},
		}
		if like.Unit == "cal/mol" {
			pair[0], pair[1] = pair[0].as(1), pair[1].as(1)
		}
		columns = append(columns, pair...)
	}
	return newView("Parameters", "Indexes follow the system's order."+unnamedSolventNote(fits)+" AAD is the mean absolute deviation. "+
		"A parameter that is not determined still serves with the others of its row. Cells hold every digit.", fits, columns, deviationColumns(),
		[]column[row]{amount("Left-out AAD/%", leftOutPercent).as(vle.PrintedDecimals), words("Flags", func(f row) string { return joinFlags(f.Flags, ", ") })})
}

func classificationView(fits []*vle.Fit) *view {
	type row = *vle.Fit
	return newView("Classification", "Light: α12 stays above 1. Heavy: α13 stays below 1. Extrapolated: the measured range of x2 alone would give another class.",
		where(fits, func(f row) bool { return f.Class != nil }),
		[]column[row]{words("Solute", systemName), words("Model", modelName), words("Class", className)},
		columnsOf(classificationColumns(), label{"K1_min", "K1 min"}, label{"K1_max", "K1 max"}, label{"alpha12_min", "α12 min"}, label{"alpha12_max", "α12 max"},
			label{"alpha13_min", "α13 min"}, label{"alpha13_max", "α13 max"}, label{"x2_crossings", "α12 = 1 at x2"}, label{"x2_measured_min", "Measured x2 from"}, label{"x2_measured_max", "Measured x2 to"}),
		[]column[row]{columnsOf(classificationColumns(), label{"P_kPa", "P/kPa"})[0].as(1)})
}

func comparisonView(fits []*vle.Fit) *view {
	type row = *vle.Fit
	fits = where(fits, func(f row) bool { return f.Failure == nil && f.DatasetID == "" && f.NPoints > 0 && f.Cubic() == nil })
	return newView("Comparison of sets", "The new fits beside the published sets and UNIFAC, on the same curated points.", fits,
		fitLabels(nil), []column[row]{recommendedColumn(), integer("Points", "", func(f row) int { return f.NPoints }), amount("Objective's value", func(f row) vle.Opt { return f.ObjectiveValue })},
		deviationColumns(), []column[row]{words("Class", func(f row) string {
			if f.Class == nil {
				return ""
			}
			return className(f)
		}), words("Flags", func(f row) string { return joinFlags(f.Flags, ", ") }), words("Published in", func(f row) string { return f.Source })})
}

// equationsView sets the equations of state side by side, for each family, system and set.
func equationsView(r *vle.Results, withSets bool) *view {
	type key struct{ level, subject, id string }
	type model struct{ name, set string }
	var rows []key
	var models []model
	cells, sets := map[key]map[model]vle.Deviation{}, setsByID(r)
	for _, d := range deviationRows(r) {
		k, m := key{d.level, d.Gas.Name + " + " + d.other.Name, d.DatasetID}, model{d.Model, d.ParameterSet}
		switch {
		case d.level == "family":
			k.subject += d.Family + " family"
		case d.DatasetID != "" && !withSets:
			continue
		case d.DatasetID != "":
			k.subject += ", " + setName(sets[d.DatasetID])
		}
		if cells[k] == nil {
			cells[k], rows = map[model]vle.Deviation{}, append(rows, k)
		}
		cells[k][m] = d.Deviation
		if !slices.Contains(models, m) {
			models = append(models, m)
		}
	}
	columns := []column[key]{
		words("Level", func(k key) string { return k.level }), words("Mixture", func(k key) string { return k.subject }),
		integer("Points", "", func(k key) (n int) {
			for _, d := range cells[k] {
				n = max(n, d.Points)
			}
			return n
		}),
	}
	for _, m := range models {
		columns = append(columns, amount("ε, "+m.name+" "+m.set, func(k key) vle.Opt { return new(cells[k][m]).Epsilon() }).as(3),
			amount("Unsolved, "+m.name+" "+m.set, func(k key) vle.Opt { return vle.Opt{V: float64(cells[k][m].Unsolved), OK: cells[k][m].Points > 0} }).as(0))
	}
	return newView("High pressure", "ε is the root mean square deviation in x1 and y1. Unsolved points, at which the model has one phase, are not in it.", rows, columns)
}
