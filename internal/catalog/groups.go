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

// The tables of groups, as the column "variant" names them.
const (
	Original = "original"
	Dortmund = "dortmund"
	PSRK     = "psrk"
)

// groupColumns maps a table of groups to the column of compounds.csv that assigns them.
var groupColumns = map[string]string{Original: "unifac_groups", Dortmund: "dortmund_groups", PSRK: "psrk_groups", "lcvm": "lcvm_groups", "ws": "ws_groups"}

type subgroupKey struct {
	variant string
	id      int
}

type subgroup struct {
	main thermo.MainGroup
	r, q float64
}

type pairKey struct {
	variant string
	m, n    int
}

type interaction struct {
	thermo.Interaction
	caution string
}

func whole(r *text.Row, column string) int {
	n, err := strconv.Atoi(r.Text(column))
	if err != nil {
		r.Fail(fmt.Errorf("column %s: %q is not a whole number", column, r.Text(column)))
	}
	return n
}

func (c *Catalog) addSubgroup(r *text.Row) {
	c.subgroups[subgroupKey{r.Text("variant"), whole(r, "subgroup_id")}] = subgroup{
		main: thermo.MainGroup{ID: whole(r, "main_group_id"), Name: r.Text("main_group")}, r: r.Number("R"), q: r.Number("Q"),
	}
}

func (c *Catalog) addInteraction(r *text.Row) {
	e := thermo.Interaction{A: r.Number("a")}
	e.B, _ = r.Optional("b")
	e.C, _ = r.Optional("c")
	c.interactions[pairKey{r.Text("variant"), whole(r, "main_m"), whole(r, "main_n")}] = interaction{e, r.Text("caution")}
}

func readGroups(r *text.Row, compound *vle.Compound) {
	for variant, column := range groupColumns {
		var counts []vle.GroupCount
		for _, item := range r.List(column) {
			id, count, _ := strings.Cut(item, ":")
			var g vle.GroupCount
			var errID, errCount error
			g.ID, errID = strconv.Atoi(id)
			g.Count, errCount = strconv.Atoi(count)
			if errID != nil || errCount != nil || g.Count < 1 {
				r.Fail(fmt.Errorf("column %s: %q is not subgroup:count", column, item))
			}
			counts = append(counts, g)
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

// firstOf returns the value from the first of the tables that has one.
func firstOf[K comparable, V any](values map[K]V, tables []string, key func(table string) K) (v V, ok bool) {
	for _, table := range tables {
		v, ok = values[key(table)]
		if ok {
			break
		}
	}
	return v, ok
}

// groups takes each value, and each compound's assignment, from the first table that has it. It also returns the cautions of the pairs it uses.
func (c *Catalog) groups(tables, assignments []string, compounds []*vle.Compound) (g *thermo.Groups, cautions []string, err error) {
	g = &thermo.Groups{Dortmund: slices.Contains(tables, Dortmund), Molecules: make([]thermo.Molecule, len(compounds))}
	for i, compound := range compounds {
		counts, ok := firstOf(compound.Groups, assignments, func(table string) string { return table })
		if !ok {
			return nil, nil, fmt.Errorf("the catalog has no %s for %s", groupColumns[assignments[len(assignments)-1]], compound.Name)
		}
		for _, count := range counts {
			s, ok := firstOf(c.subgroups, tables, func(table string) subgroupKey { return subgroupKey{table, count.ID} })
			if !ok {
				return nil, nil, fmt.Errorf("the catalog has no %s subgroup %d, which %s needs", assignments[0], count.ID, compound.Name)
			}
			m := g.Index(s.main.ID)
			if m < 0 {
				m, g.Main = len(g.Main), append(g.Main, s.main)
				for j := range g.Molecules {
					g.Molecules[j].Areas = append(g.Molecules[j].Areas, 0)
				}
			}
			g.Molecules[i].R += float64(count.Count) * s.r
			g.Molecules[i].Areas[m] += float64(count.Count) * s.q
		}
	}
	for _, m := range g.Main {
		var row []thermo.Interaction
		for _, n := range g.Main {
			e, ok := firstOf(c.interactions, tables, func(table string) pairKey { return pairKey{table, m.ID, n.ID} })
			if !ok && m != n {
				return nil, nil, fmt.Errorf("the catalog has no %s parameters for the groups %s (%d) and %s (%d)", assignments[0], m.Name, m.ID, n.Name, n.ID)
			}
			row = append(row, e.Interaction)
			if e.caution != "" && !slices.Contains(cautions, e.caution) {
				cautions = append(cautions, e.caution)
			}
		}
		g.Interactions = append(g.Interactions, row)
	}
	return g, cautions, nil
}

// Predictive returns the UNIFAC or Dortmund UNIFAC mixture of compounds that all have vapor pressures.
func (c *Catalog) Predictive(model thermo.Model, compounds ...*vle.Compound) (*thermo.Mixture, error) {
	variant := Original
	if model == thermo.UNIFACDortmund {
		variant = Dortmund
	}
	groups, err := c.UNIFAC(variant, compounds...)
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
