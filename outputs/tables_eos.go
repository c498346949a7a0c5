package outputs

import (
	"slices"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// This file declares the result tables of the equations of state. Their texts are the source of docs/results.md.

// deviationLevel is what a deviation is summed over.
type deviationLevel string

const (
	familyLevel deviationLevel = "family" // all systems of one gas with one chemical family
	systemLevel deviationLevel = "system"
	setLevel    deviationLevel = "dataset"
)

// deviationRow is an equation of state's deviation on a set, a system or a family.
type deviationRow struct {
	vle.FamilyDeviation
	level deviationLevel

	// The remaining fields are zero for a family.

	fitID string
	// other is the compound that is mixed with the gas.
	other vle.Component
	flags []vle.Flag
	// fittedToSet means that the fit is of this set alone.
	fittedToSet bool
}

// deviationRows lists the deviations of all families, then of all systems, then of all sets.
func deviationRows(r *vle.Results) []deviationRow {
	families := lists.Map(r.Families, func(family vle.FamilyDeviation) deviationRow {
		return deviationRow{FamilyDeviation: family, level: familyLevel}
	})
	var systems, sets []deviationRow
	for _, f := range r.Fits {
		for _, d := range f.Deviations {
			// A fit to one set has no row for the system, since its total is only that set's deviation again.
			if d.DatasetID != "" {
				sets = append(sets, newDeviationRow(f, d, setLevel))
			} else if f.DatasetID == "" {
				systems = append(systems, newDeviationRow(f, d, systemLevel))
			}
		}
	}
	return slices.Concat(families, systems, sets)
}

func newDeviationRow(f *vle.Fit, d vle.Deviation, level deviationLevel) deviationRow {
	return deviationRow{
		FamilyDeviation: vle.FamilyDeviation{
			Deviation: d, Gas: f.Components[0], Family: f.Family(), Model: f.Name, ParameterSet: f.ParameterSet,
		},
		level:       level,
		fitID:       f.ID,
		other:       f.Components[1],
		flags:       f.Flags,
		fittedToSet: f.DatasetID != "",
	}
}

func deviationsTable() *table {
	type row = deviationRow
	return declare("deviations", "The mean quadratic deviation of each equation of state at high pressure.", deviationRows,
		[]column[row]{
			text("level", "`family`, `system` or `dataset`", func(d row) deviationLevel { return d.level }),
			text("family", "Chemical family of component 2", func(d row) string { return d.Family }),
			text("component1", "The gas", func(d row) string { return d.Gas.Name }),
			text("component2", "The other compound; null for a family", func(d row) string { return d.other.Name }),
			text("cas2", "Its CAS number", func(d row) string { return d.other.Number() }),
			text("dataset_id", "The set, at that level", func(d row) string { return d.DatasetID }),
			text("fit_id", "The fit; null for a family", func(d row) string { return d.fitID }),
			text("model", "`pr`, `psrk`, `lcvm` or `ws`", func(d row) string { return d.Model }),
			text("parameter_set", "`fitted`, `published`, `revised`, `refitted` or `refitted-left-out`",
				func(d row) string { return d.ParameterSet }),
			integer("n_points", "Points compared", func(d row) int { return d.Points }),
			integer("n_no_solution", "Those at whose T and P the model has one phase; they are not in epsilon",
				func(d row) int { return d.Unsolved }),
			number("epsilon", "Root mean square of the deviations in x1 and y1", func(d row) vle.Opt { return d.Epsilon() }),
		})
}

// interactionRow is the interaction of main group m with main group n.
type interactionRow struct {
	variant string
	m, n    thermo.MainGroup
	thermo.Interaction
}

// interactionRows lists each refitted pair of groups in both directions.
func interactionRows(r *vle.Results) []interactionRow {
	var rows []interactionRow
	for _, g := range r.Groups {
		variant := catalog.Variant(g.Model, catalog.Refitted)
		rows = append(rows,
			interactionRow{variant: variant, m: g.Gas, n: g.Group, Interaction: g.Pair[0]},
			interactionRow{variant: variant, m: g.Group, n: g.Gas, Interaction: g.Pair[1]})
	}
	return rows
}

// groupsTable has the columns of a catalog's unifac_interactions.csv.
func groupsTable() *table {
	type row = interactionRow
	return declare("groups", "Refitted group interactions, with the energy a + b T + c T² in K.", interactionRows,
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
