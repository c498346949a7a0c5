package outputs

import (
	"congener/internal/catalog"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// deviationRow is an equation of state's deviation on a set, a system or a family.
type deviationRow struct {
	vle.FamilyDeviation
	level, fitID string
	other        vle.Component
	flags        []vle.Flag
	// own means that the fit is of this set alone.
	own bool
}

func deviationRows(r *vle.Results) []deviationRow {
	var rows []deviationRow
	for _, family := range r.Families {
		rows = append(rows, deviationRow{FamilyDeviation: family, level: "family"})
	}
	for _, level := range []string{"system", "dataset"} {
		for _, f := range r.Fits {
			for _, d := range f.Deviations {
				if (d.DatasetID == "") == (level == "system") && (f.DatasetID == "" || d.DatasetID != "") {
					rows = append(rows, deviationRow{vle.FamilyDeviation{Deviation: d, Gas: f.Components[0], Family: f.Family(), Model: f.Name, ParameterSet: f.ParameterSet}, level, f.ID, f.Components[1], f.Flags, f.DatasetID != ""})
				}
			}
		}
	}
	return rows
}

func deviationsTable() *table {
	type row = deviationRow
	return declare("deviations", "The mean quadratic deviation of each equation of state at high pressure.", deviationRows,
		[]column[row]{
			text("level", "`family`, `system` or `dataset`", func(d row) string { return d.level }),
			text("family", "Chemical family of component 2", func(d row) string { return d.Family }),
			text("component1", "The gas", func(d row) string { return d.Gas.Name }),
			text("component2", "The other compound; null for a family", func(d row) string { return d.other.Name }),
			text("cas2", "Its CAS number", func(d row) string { return d.other.Number() }),
			text("dataset_id", "The set, at that level", func(d row) string { return d.DatasetID }),
			text("fit_id", "The fit; null for a family", func(d row) string { return d.fitID }),
			text("model", "`pr`, `psrk`, `lcvm` or `ws`", func(d row) string { return d.Model }),
			text("parameter_set", "`fitted`, `published`, `revised`, `refitted` or `refitted-left-out`", func(d row) string { return d.ParameterSet }),
			integer("n_points", "Points compared", func(d row) int { return d.Points }),
			integer("n_no_solution", "Those at whose T and P the model has one phase; they are not in epsilon", func(d row) int { return d.Unsolved }),
			number("epsilon", "Root mean square of the deviations in x1 and y1", func(d row) vle.Opt { return d.Epsilon() }),
		})
}

// groupsTable has the columns of a catalog's unifac_interactions.csv.
func groupsTable() *table {
	type row struct {
		variant string
		m, n    thermo.MainGroup
		thermo.Interaction
	}
	return declare("groups", "Refitted group interactions, with the energy a + b T + c T² in K.",
		func(r *vle.Results) (rows []row) {
			for _, g := range r.Groups {
				variant := catalog.Variant(g.Model, catalog.Refitted)
				rows = append(rows, row{variant, g.Gas, g.Group, g.Pair[0]}, row{variant, g.Group, g.Gas, g.Pair[1]})
			}
			return rows
		},
		[]column[row]{
			text("variant", "The model and the set", func(g row) string { return g.variant }),
			integer("main_m", "Id of the first main group", func(g row) int { return g.m.ID }),
			integer("main_n", "Id of the second", func(g row) int { return g.n.ID }),
			number("a", "In K", func(g row) vle.Opt { return vle.Some(g.A) }),
			number("b", "No unit", func(g row) vle.Opt { return vle.Some(g.B) }),
			number("c", "In 1/K", func(g row) vle.Opt { return vle.Some(g.C) }),
			text("group_m", "Name of the first main group", func(g row) string { return g.m.Name }),
			text("group_n", "Name of the second", func(g row) string { return g.n.Name }),
		})
}
