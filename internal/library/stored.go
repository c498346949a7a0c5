package library

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/lists"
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
type Choice struct {
	// FitID names one fit. If it is set, Model and Set are ignored.
	FitID string
	// Model and Set name a model and a parameter set, in any case of letters. An empty name allows any.
	Model, Set string
}

// allows reports whether the model may be chosen. The fit of a single data set can be had only by its id.
func (c Choice) allows(m *vle.Model) bool {
	if c.FitID != "" {
		return m.ID == c.FitID
	}
	isPooled := m.DatasetID == ""
	modelMatches := c.Model == "" || strings.EqualFold(m.Name, c.Model)
	setMatches := c.Set == "" || strings.EqualFold(m.ParameterSet, c.Set)
	return isPooled && modelMatches && setMatches
}

// Among returns one model for each ordered list of compounds, out of those that suit and that the choice allows:
// the recommended one, or else the first. A run stores its own fits before the sets that it only scored.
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

// StoredCompounds returns the compounds of a run as its results folder keeps them. An InChIKey becomes one more synonym.
func StoredCompounds(used []vle.UsedCompound) []StoredCompound {
	return lists.Map(used, func(c vle.UsedCompound) StoredCompound {
		synonyms := slices.Clone(c.Synonyms)
		if c.InChIKey != "" {
			synonyms = append(synonyms, c.InChIKey)
		}
		return StoredCompound{Component: c.Component, Synonyms: synonyms, MolarMassGMol: c.MolarMassGMol.V}
	})
}

// Stored is the models of a results folder, with the means to find their compounds by name.
type Stored struct {
	Models []vle.Model
	// TraceX1 is the setting dilute.max_x1 of the run that wrote the folder, if that is known.
	TraceX1 vle.Opt
	catalog *catalog.Catalog
	// byName holds the folder's compounds by each folded name, synonym and CAS number.
	byName map[string]*vle.Compound
}

// Open indexes the models and the compounds of a results folder.
func (l *Library) Open(models []vle.Model, compounds []StoredCompound) *Stored {
	// A folder of format 1 lists no compounds, so the models' own components serve too.
	for _, m := range models {
		for _, c := range m.Components {
			compounds = append(compounds, StoredCompound{Component: c})
		}
	}
	s := &Stored{Models: models, catalog: l.Catalog, byName: map[string]*vle.Compound{}}
	byCAS := map[string]*vle.Compound{}
	for _, c := range compounds {
		if byCAS[c.CAS] == nil {
			byCAS[c.CAS] = l.restore(c)
		}
		s.addName(c.CAS, byCAS[c.CAS])
		s.addName(c.Name, byCAS[c.CAS])
	}
	// Synonyms come last, so that none takes the place of another compound's name.
	for _, c := range compounds {
		for _, synonym := range c.Synonyms {
			s.addName(synonym, byCAS[c.CAS])
		}
	}
	return s
}

// restore turns a stored compound into one that has a name and a molar mass: the folder's, or else the catalog's.
func (l *Library) restore(stored StoredCompound) *vle.Compound {
	c := &vle.Compound{
		Component:     stored.Component,
		MolarMassGMol: vle.Opt{V: stored.MolarMassGMol, OK: stored.MolarMassGMol > 0},
	}
	if known, err := l.Catalog.Resolve(stored.CAS); err == nil && stored.MolarMassGMol == 0 {
		c.MolarMassGMol = known.MolarMassGMol
	}
	return c
}

// addName lets a name stand for a compound, unless it stands for one already.
func (s *Stored) addName(name string, c *vle.Compound) {
	if key := catalog.Fold(name); s.byName[key] == nil {
		s.byName[key] = c
	}
}

// Resolve finds a compound among the folder's, or else in the catalog.
func (s *Stored) Resolve(name string) (*vle.Compound, error) {
	if c := s.byName[catalog.Fold(name)]; c != nil {
		return c, nil
	}
	return s.catalog.Resolve(name)
}

// Of returns the models of exactly these compounds, in any order, that the choice allows. It chooses separately among
// the models of concentrated data, those of a trace solute and the equations of state, and lists them in that order.
func (s *Stored) Of(compounds []*vle.Compound, choice Choice) []vle.Model {
	isTrace := func(m *vle.Model) bool { return kinds.Of(m.Kind).Trace }
	isEquationOfState := func(m *vle.Model) bool { return m.Cubic() != nil }
	isConcentrated := func(m *vle.Model) bool { return !isEquationOfState(m) && !isTrace(m) }

	var models []vle.Model
	for _, inClass := range []func(*vle.Model) bool{isConcentrated, isTrace, isEquationOfState} {
		suits := func(m *vle.Model) bool { return describes(m, compounds) && inClass(m) }
		models = append(models, choice.Among(s.Models, suits)...)
	}
	return models
}

// describes reports whether a model is of exactly these compounds, in any order.
func describes(m *vle.Model, compounds []*vle.Compound) bool {
	isComponent := func(c *vle.Compound) bool { return m.Index(c.CAS) >= 0 }
	return len(m.Components) == len(compounds) && lists.All(compounds, isComponent)
}
