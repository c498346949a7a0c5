package library

import (
	"cmp"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/suggest"
	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// solventSet is a named solvent set, ready for use.
type solventSet struct {
	Name      string
	Compounds [2]*vle.Compound
	// Recommended is as in vle.Solvent.
	Mixture, Recommended *thermo.Mixture
}

// newSolventSet builds a solvent set with the vapor pressures of a catalog.
func newSolventSet(s *settings.Solvent, compounds *catalog.Catalog) (solventSet, error) {
	solvent := solventSet{Name: s.Name}
	for i, cas := range s.Components {
		c, err := compounds.Resolve(string(cas))
		if err == nil {
			c, err = c.WithVaporPressure(s.VaporPressure)
		}
		if err != nil {
			return solvent, fmt.Errorf("solvent set %s: %w", s.Name, err)
		}
		solvent.Compounds[i] = c
	}
	var err error
	solvent.Mixture, err = s.Mixture(solvent.Compounds[0], solvent.Compounds[1])
	if err != nil {
		return solvent, fmt.Errorf("solvent set %s: %w", s.Name, err)
	}
	return solvent, nil
}

// readSets returns the models of a table of parameter sets for trace solutes, one for each row.
func readSets(fsys fs.FS, name string, compounds *catalog.Catalog, solvents []solventSet) ([]vle.Model, error) {
	var models []vle.Model
	err := text.ReadTable(fsys, name, []string{"set", "model", "solvent", "component1"}, func(r *text.Row) {
		m, err := readRow(r, compounds, solvents)
		r.Fail(err)
		if slices.ContainsFunc(models, func(o vle.Model) bool {
			return strings.EqualFold(o.ParameterSet, m.ParameterSet) && slices.Equal(o.Components, m.Components)
		}) {
			r.Fail(fmt.Errorf("the set %s has this solute twice", m.ParameterSet))
		}
		models = append(models, m)
	})
	return models, err
}

func readRow(r *text.Row, compounds *catalog.Catalog, solvents []solventSet) (vle.Model, error) {
	m := vle.Model{Kind: kinds.Dilute, Name: strings.ToLower(r.Text("model")), ParameterSet: r.Text("set"), Source: r.Text("source"), Doubtful: r.List("doubtful")}
	if p, ok := r.Optional("P_kPa"); ok {
		m.Domain.PkPa, m.Domain.TypicalPkPa = vle.Interval{Min: p, Max: p}, p
	}
	if highest, ok := r.Optional("x2_max"); ok {
		m.Domain.X = vle.Interval{Min: r.Number("x2_min"), Max: highest}
	}
	m.Flag(vle.FlagDoubtful, m.Doubtful != nil)
	if m.ParameterSet == "" || strings.HasPrefix(strings.ToLower(m.ParameterSet), vle.Fitted) {
		return m, fmt.Errorf("a set needs a name that does not begin with %q", vle.Fitted)
	}
	var names []string
	for _, s := range solvents {
		names = append(names, s.Name)
	}
	i := slices.Index(names, r.Text("solvent"))
	if i < 0 {
		return m, suggest.Unknown("solvent set", r.Text("solvent"), names)
	}
	solvent := solvents[i]
	solute, err := compounds.Resolve(r.Text("component1"))
	if err != nil {
		return m, err
	}
	m.Components = []vle.Component{solute.Component, solvent.Compounds[0].Component, solvent.Compounds[1].Component}
	model := solvent.Mixture.Liquid.Model
	withEquation, err := solute.WithVaporPressure(r.Text("vapor_pressure"))
	switch {
	case m.Name == vle.Henry && model == thermo.NRTL:
		law := vle.NewHenryLaw(solvent.Mixture, r.Number("henry_A"), r.Number("henry_B"))
		if err == nil {
			law.Solute = new(withEquation.Pure())
		}
		m.Equation = law
		return m, nil
	case m.Name != string(model):
		return m, fmt.Errorf("the model is %q, but the solvent set %s is for %s", m.Name, solvent.Name, model)
	case err != nil:
		return m, err
	}
	mixture, err := readEnergies(r, withEquation, solvent.Mixture)
	m.Equation = vle.Activity{Mixture: mixture}
	return m, err
}

func readEnergies(r *text.Row, solute *vle.Compound, solvent *thermo.Mixture) (*thermo.Mixture, error) {
	optional := func(column string) float64 {
		v, _ := r.Optional(column)
		return v
	}
	own := settings.Sizes{{Compound: settings.Compound(solute.CAS), R: optional("r"), Q: optional("q"), QPrime: optional("q_prime")}}
	size, err := own.Of(solvent.Liquid.Model, solute)
	m := solvent.WithSolute(solute.Pure(), size)
	for _, ij := range [][2]int{{0, 1}, {1, 0}, {0, 2}, {2, 0}} {
		pair, indexes := &m.Liquid.Pairs[ij[0]][ij[1]], fmt.Sprintf("%d%d", ij[0]+1, ij[1]+1)
		pair.A, pair.AT = r.Number("A"+indexes), optional("AT"+indexes)
		pair.C = cmp.Or(optional(fmt.Sprint("c1", ij[0]+ij[1]+1)), pair.C)
	}
	return m, err
}
