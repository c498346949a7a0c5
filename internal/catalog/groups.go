package catalog

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The tables of UNIFAC groups, as the column "variant" names them.
const (
	Original = "original"
	Dortmund = "dortmund"
	PSRK     = "psrk"
)

// groupColumns maps a table of groups to the column of compounds.csv that divides a compound into its subgroups.
var groupColumns = map[string]string{
	Original: "unifac_groups",
	Dortmund: "dortmund_groups",
	PSRK:     "psrk_groups",
	"lcvm":   "lcvm_groups",
	"ws":     "ws_groups",
}

type subgroupKey struct {
	variant string
	id      int
}

// subgroup is a part of a molecule, such as CH3, with its volume r and area q. Its interactions are those of its main group.
type subgroup struct {
	main thermo.MainGroup
	r, q float64
}

// pairKey names the ordered pair of the main groups m and n.
type pairKey struct {
	variant string
	m, n    int
}

type interaction struct {
	thermo.Interaction
	// caution is a warning for the user of these parameters, or "".
	caution string
}

func wholeNumber(r *text.Row, column string) int {
	n, err := strconv.Atoi(r.Text(column))
	if err != nil {
		r.Fail(fmt.Errorf("column %s: %q is not a whole number", column, r.Text(column)))
	}
	return n
}

// addSubgroup takes a row of unifac_subgroups.csv.
func (c *Catalog) addSubgroup(r *text.Row) {
	key := subgroupKey{variant: r.Text("variant"), id: wholeNumber(r, "subgroup_id")}
	main := thermo.MainGroup{ID: wholeNumber(r, "main_group_id"), Name: r.Text("main_group")}
	c.subgroups[key] = subgroup{main: main, r: r.Number("R"), q: r.Number("Q")}
}

// addInteraction takes a row of unifac_interactions.csv.
func (c *Catalog) addInteraction(r *text.Row) {
	energy := thermo.Interaction{A: r.Number("a")}
	energy.B, _ = r.Optional("b")
	energy.C, _ = r.Optional("c")
	key := pairKey{variant: r.Text("variant"), m: wholeNumber(r, "main_m"), n: wholeNumber(r, "main_n")}
	c.interactions[key] = interaction{Interaction: energy, caution: r.Text("caution")}
}

// readGroups takes a compound's subgroups from a row of compounds.csv, whose cells are such as 1:1;2:1;14:1.
func readGroups(r *text.Row, compound *vle.Compound) {
	for variant, column := range groupColumns {
		var counts []vle.GroupCount
		for _, item := range r.List(column) {
			idText, countText, _ := strings.Cut(item, ":")
			id, errID := strconv.Atoi(idText)
			count, errCount := strconv.Atoi(countText)
			if errID != nil || errCount != nil || count < 1 {
				r.Fail(fmt.Errorf("column %s: %q is not subgroup:count", column, item))
			}
			counts = append(counts, vle.GroupCount{ID: id, Count: count})
		}
		if counts != nil {
			compound.Groups[variant] = counts
		}
	}
}

// UNIFAC returns the model of the compounds from one table of groups. A missing group or pair is an error, never a zero.
func (c *Catalog) UNIFAC(variant string, compounds ...*vle.Compound) (*thermo.Groups, error) {
	g, _, err := c.groups([]string{variant}, []string{variant}, compounds)
	return g, err
}

// firstOf returns the value from the first of the tables that has one. The function key makes its key in a table.
func firstOf[K comparable, V any](values map[K]V, tables []string, key func(table string) K) (v V, ok bool) {
	for _, table := range tables {
		v, ok = values[key(table)]
		if ok {
			break
		}
	}
	return v, ok
}

// groups returns the UNIFAC model of the compounds, and the cautions of the pairs that it uses.
// Each parameter comes from the first of the parameterTables that has it, and each compound's division into subgroups
// from the first of the assignmentTables. The first of these also names the model in messages.
func (c *Catalog) groups(parameterTables, assignmentTables []string, compounds []*vle.Compound) (*thermo.Groups, []string, error) {
	modelName := assignmentTables[0]
	g := &thermo.Groups{Dortmund: slices.Contains(parameterTables, Dortmund), Molecules: make([]thermo.Molecule, len(compounds))}

	// Sum up each molecule from its subgroups, which also finds the main groups of the mixture.
	for i, compound := range compounds {
		counts, ok := firstOf(compound.Groups, assignmentTables, func(table string) string { return table })
		if !ok {
			mostGeneral := assignmentTables[len(assignmentTables)-1]
			return nil, nil, fmt.Errorf("the catalog has no %s for %s", groupColumns[mostGeneral], compound.Name)
		}
		for _, count := range counts {
			key := func(table string) subgroupKey { return subgroupKey{variant: table, id: count.ID} }
			s, ok := firstOf(c.subgroups, parameterTables, key)
			if !ok {
				return nil, nil, fmt.Errorf("the catalog has no %s subgroup %d, which %s needs", modelName, count.ID, compound.Name)
			}
			main := ensureMainGroup(g, s.main)
			g.Molecules[i].R += float64(count.Count) * s.r
			g.Molecules[i].Areas[main] += float64(count.Count) * s.q
		}
	}

	// Look up each ordered pair of main groups. That of a group with itself is zero, and is in no table.
	var cautions []string
	for _, m := range g.Main {
		var row []thermo.Interaction
		for _, n := range g.Main {
			key := func(table string) pairKey { return pairKey{variant: table, m: m.ID, n: n.ID} }
			pair, ok := firstOf(c.interactions, parameterTables, key)
			if !ok && m != n {
				return nil, nil, fmt.Errorf("the catalog has no %s parameters for the groups %s (%d) and %s (%d)",
					modelName, m.Name, m.ID, n.Name, n.ID)
			}
			row = append(row, pair.Interaction)
			if pair.caution != "" && !slices.Contains(cautions, pair.caution) {
				cautions = append(cautions, pair.caution)
			}
		}
		g.Interactions = append(g.Interactions, row)
	}
	return g, cautions, nil
}

// ensureMainGroup returns the index of a main group in a mixture. A new one is added, with no area in any molecule.
func ensureMainGroup(g *thermo.Groups, main thermo.MainGroup) int {
	if i := g.Index(main.ID); i >= 0 {
		return i
	}
	g.Main = append(g.Main, main)
	for i := range g.Molecules {
		g.Molecules[i].Areas = append(g.Molecules[i].Areas, 0)
	}
	return len(g.Main) - 1
}

// GroupTable returns the table of groups of one of thermo.PredictiveModels.
func GroupTable(model thermo.Model) string {
	if model == thermo.UNIFACDortmund {
		return Dortmund
	}
	return Original
}

// Predictive returns the mixture of the compounds by one of thermo.PredictiveModels. Each must have a vapor pressure.
func (c *Catalog) Predictive(model thermo.Model, compounds ...*vle.Compound) (*thermo.Mixture, error) {
	groups, err := c.UNIFAC(GroupTable(model), compounds...)
	if err != nil {
		return nil, err
	}
	m := &thermo.Mixture{Liquid: thermo.Liquid{Model: model, Groups: groups}}
	for _, compound := range compounds {
		if compound.Psat == nil {
			return nil, fmt.Errorf("the catalog has no vapor pressure for %s", compound.Name)
		}
		m.Pure = append(m.Pure, compound.Pure())
	}
	return m, nil
}
