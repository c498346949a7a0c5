package library

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/vle"
)

// Validate checks that a stored model can be evaluated.
func Validate(m *vle.Model) error {
	kind := kinds.Of(m.Kind)
	switch {
	case kind == nil:
		return fmt.Errorf("the kind of data %q is unknown", m.Kind)
	case m.Equation == nil || len(m.Components) != kind.Components:
		return errors.New("its components do not match its parameters")
	}
	return m.Equation.Validate(len(m.Components))
}

// Choice picks among the models of a results folder. The zero value takes the recommended ones.
type Choice struct{ FitID, Model, Set string }

func (c Choice) allows(m *vle.Model) bool {
	if c.FitID != "" {
		return m.ID == c.FitID
	}
	return m.DatasetID == "" && (c.Model == "" || strings.EqualFold(m.Name, c.Model)) && (c.Set == "" || strings.EqualFold(m.ParameterSet, c.Set))
}

// Among returns, of the models that suit, one for each list of compounds: the
// recommended one, or else the first. A run's own fits come before the sets that it scored.
func (c Choice) Among(stored []vle.Model, suits func(*vle.Model) bool) []vle.Model {
	var chosen []vle.Model
	for _, m := range stored {
		if !suits(&m) || !c.allows(&m) {
			continue
		}
		i := slices.IndexFunc(chosen, func(other vle.Model) bool { return sameCompounds(other.Components, m.Components) })
		if i < 0 {
			chosen = append(chosen, m)
		} else if m.Recommended {
			chosen[i] = m
		}
	}
	return chosen
}

// StoredCompound is what a results folder keeps of a compound, so that it can be asked for without the run's catalog.
type StoredCompound struct {
	vle.Component
	Synonyms      []string `json:"synonyms,omitzero"`
	MolarMassGMol float64  `json:"molar_mass_g_mol,omitzero"`
}

// StoredCompounds returns those of a run.
func StoredCompounds(used []vle.UsedCompound) []StoredCompound {
	stored := make([]StoredCompound, len(used))
	for i, c := range used {
		stored[i] = StoredCompound{Component: c.Component, Synonyms: slices.Clone(c.Synonyms), MolarMassGMol: c.MolarMassGMol.V}
		if c.InChIKey != "" {
			stored[i].Synonyms = append(stored[i].Synonyms, c.InChIKey)
		}
	}
	return stored
}

// Stored is the models of a results folder, with the means to find their compounds by name.
type Stored struct {
	Models  []vle.Model
	catalog *catalog.Catalog
	byName  map[string]*vle.Compound
}

// Open indexes a folder's models and compounds. A folder of format 1 lists no compounds, and then the models' own names serve.
func (l *Library) Open(models []vle.Model, compounds []StoredCompound) *Stored {
	s := &Stored{Models: models, catalog: l.Catalog, byName: map[string]*vle.Compound{}}
	for _, m := range models {
		for _, c := range m.Components {
			compounds = append(compounds, StoredCompound{Component: c})
		}
	}
	byCAS := map[string]*vle.Compound{}
	add := func(name, cas string) {
		if key := catalog.Fold(name); s.byName[key] == nil {
			s.byName[key] = byCAS[cas]
		}
	}
	for _, c := range compounds {
		if byCAS[c.CAS] == nil {
			byCAS[c.CAS] = &vle.Compound{Component: c.Component, MolarMassGMol: vle.Opt{V: c.MolarMassGMol, OK: c.MolarMassGMol > 0}}
			if known, err := l.Catalog.Resolve(c.CAS); err == nil && c.MolarMassGMol == 0 {
				byCAS[c.CAS].MolarMassGMol = known.MolarMassGMol
			}
		}
		add(c.CAS, c.CAS)
		add(c.Name, c.CAS)
	}
	// A synonym never takes the place of another compound's name.
	for _, c := range compounds {
		for _, name := range c.Synonyms {
			add(name, c.CAS)
		}
	}
	return s
}

// Resolve finds a compound among the folder's, or else in the catalog.
func (s *Stored) Resolve(name string) (*vle.Compound, error) {
	if c := s.byName[catalog.Fold(name)]; c != nil {
		return c, nil
	}
	return s.catalog.Resolve(name)
}

// Of returns the models that the choice allows of exactly these compounds, in any order: one for each kind of data and of equation.
func (s *Stored) Of(compounds []*vle.Compound, choice Choice) []vle.Model {
	hasAll := func(m *vle.Model) bool {
		return len(m.Components) == len(compounds) && !slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return m.Index(c.CAS) < 0 })
	}
	var models []vle.Model
	for _, suits := range []func(*vle.Model) bool{
		func(m *vle.Model) bool { return m.Cubic() == nil && !kinds.Of(m.Kind).Trace },
		func(m *vle.Model) bool { return kinds.Of(m.Kind).Trace },
		func(m *vle.Model) bool { return m.Cubic() != nil },
	} {
		models = append(models, choice.Among(s.Models, func(m *vle.Model) bool { return hasAll(m) && suits(m) })...)
	}
	return models
}

// SolventModel returns the first solvent set of two compounds that the choice allows, as a binary model.
func (l *Library) SolventModel(compounds []*vle.Compound, choice Choice) (vle.Model, bool) {
	for _, s := range l.solvents {
		m := vle.Model{
			ID: s.Name, Kind: kinds.Binary, Components: vle.ComponentsOf(s.Compounds[:]), Name: string(s.Mixture.Liquid.Model),
			ParameterSet: s.Name, Equation: vle.Activity{Mixture: s.Mixture},
		}
		if len(compounds) == 2 && m.Index(compounds[0].CAS) >= 0 && m.Index(compounds[1].CAS) >= 0 && choice.allows(&m) {
			return m, true
		}
	}
	return vle.Model{}, false
}
