package outputs

import (
	"slices"
	"strings"

	"congener/internal/vle"
)

// equationsView sets the equations of state side by side, for each family, system and set.
func equationsView(r *vle.Results, withSets bool) *view {
	type key struct{ level, subject, id string }
	type model struct{ name, set string }
	var rows []key
	var models []model
	flags := map[key][]string{}
	cells, sets := map[key]map[model]vle.Deviation{}, setsByID(r)
	for _, d := range deviationRows(r) {
		k, m := key{d.level, d.Gas.Name + " + " + d.other.Name, d.DatasetID}, model{d.Model, d.ParameterSet}
		if d.own {
			m.set += " to each set"
		}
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
		if d.level == "system" && d.flags != nil {
			flags[k] = append(flags[k], m.name+" "+m.set+": "+flagsInWords(d.flags))
		}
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
	columns = append(columns, words("Flags", func(k key) string { return strings.Join(flags[k], "; ") }))
	return newView("High pressure", "ε is the root mean square deviation in x1 and y1. Unsolved points, at which the model has one phase, are not in it.", rows, columns)
}
