package library

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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

// Names reports whether a name means a component of a stored model. The folder may know a compound that this catalog does not.
func (l *Library) Names(name string, c vle.Component) bool {
	if strings.EqualFold(c.Name, name) || c.CAS == name {
		return true
	}
	compound, err := l.Catalog.Resolve(name)
	return err == nil && compound.CAS == c.CAS
}
