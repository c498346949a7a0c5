// Package library holds what is known before any fit: compounds, solvent sets, published
// parameter sets and stored models. Both a run and a prediction look them up here.
package library

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// PapersKPa is the pressure of the papers' measurements, and so the default for a prediction.
const PapersKPa = 101.3

var errNotCovered = errors.New("not in the set")

// Library is the constants and parameters that a run starts with. Once it is loaded, it is safe for concurrent reading.
type Library struct {
	Catalog *catalog.Catalog
	// builtIn is the catalog without the user's folders. The built-in sets hold only with its vapor pressures.
	builtIn   *catalog.Catalog
	constants catalog.Folder
	// solvents are in their order of preference.
	solvents []solventSet
	sets     []vle.Model
}

// New returns a library of the built-in compounds and those of further folders.
func New(folders ...catalog.Folder) (*Library, error) {
	constants, err := fs.Sub(configs.FS(), "constants")
	if err != nil {
		return nil, err
	}
	first := catalog.Folder{Name: "built-in", FS: constants}
	builtIn, err := catalog.Load(first)
	if err != nil {
		return nil, err
	}
	l := &Library{Catalog: builtIn, builtIn: builtIn, constants: first}
	if len(folders) > 0 {
		l.Catalog, err = catalog.Load(slices.Insert(folders, 0, first)...)
	}
	return l, err
}

// Define adds the compounds of a configuration. The built-in sets keep their own constants.
func (l *Library) Define(compounds []settings.OwnCompound, configuration string) (err error) {
	if len(compounds) > 0 && l.Catalog == l.builtIn {
		l.Catalog, err = catalog.Load(l.constants)
	}
	if err != nil {
		return err
	}
	return l.Catalog.Define(compounds, configuration)
}

// LoadBuiltInSets adds the user's solvent sets and the built-in ones, and then the published parameter sets, which rest on the latter.
func (l *Library) LoadBuiltInSets(ownSolvents, builtInSolvents []settings.Solvent) error {
	own, errOwn := newSolventSets(ownSolvents, l.Catalog)
	builtIn, errBuiltIn := newSolventSets(builtInSolvents, l.builtIn)
	tables, errTables := fs.Glob(configs.FS(), "published/*.csv")
	if err := errors.Join(errOwn, errBuiltIn, errTables); err != nil {
		return err
	}
	l.solvents = slices.Concat(own, builtIn)
	for _, name := range tables {
		models, err := readSets(configs.FS(), name, l.builtIn, builtIn)
		if err != nil {
			return err
		}
		l.sets = append(l.sets, models...)
	}
	return nil
}

func newSolventSets(entries []settings.Solvent, compounds *catalog.Catalog) ([]solventSet, error) {
	var sets []solventSet
	for i := range entries {
		set, err := newSolventSet(&entries[i], compounds)
		if err != nil {
			return nil, err
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// AddSets reads a table of the user's own parameter sets.
func (l *Library) AddSets(folder fs.FS, name string) error {
	models, err := readSets(folder, name, l.Catalog, l.solvents)
	if err != nil {
		return err
	}
	for _, m := range models {
		if slices.ContainsFunc(l.SetNames(), func(known string) bool { return strings.EqualFold(known, m.ParameterSet) }) {
			return fmt.Errorf("%s: there is a set named %s already", name, m.ParameterSet)
		}
	}
	l.sets = append(l.sets, models...)
	return nil
}

// SolventNames lists the solvent sets that a run can prefer.
func (l *Library) SolventNames() []string {
	names := []string{vle.Fitted}
	for _, s := range l.solvents {
		names = append(names, s.Name)
	}
	return names
}

// SetNames lists the parameter sets and the predictive models.
func (l *Library) SetNames() []string {
	var names []string
	for _, m := range l.sets {
		if !slices.Contains(names, m.ParameterSet) {
			names = append(names, m.ParameterSet)
		}
	}
	for _, m := range thermo.PredictiveModels() {
		names = append(names, string(m))
	}
	return names
}

func sameCompounds(a, b []vle.Component) bool {
	return slices.EqualFunc(a, b, func(a, b vle.Component) bool { return a.CAS == b.CAS })
}

// Model returns a set's model of a solute in a solvent, given in that order.
func (l *Library) Model(set string, compounds []*vle.Compound) (vle.Model, error) {
	components := vle.ComponentsOf(compounds)
	if slices.Contains(thermo.PredictiveModels(), thermo.Model(set)) {
		mixture, err := l.Catalog.Predictive(thermo.Model(set), compounds...)
		return vle.Model{Kind: kinds.Dilute, Components: components, Name: set, ParameterSet: set, Equation: vle.Activity{Mixture: mixture}}, err
	}
	i := slices.IndexFunc(l.sets, func(s vle.Model) bool { return s.ParameterSet == set && sameCompounds(s.Components, components) })
	if i < 0 {
		return vle.Model{}, fmt.Errorf("%w: %s has no %s", errNotCovered, set, vle.Names(components))
	}
	found := l.sets[i]
	found.Components = components
	return found, nil
}

// Mixtures lists the mixtures that a prediction asks for, each as solute, light solvent and heavy solvent.
func (l *Library) Mixtures(request *settings.Prediction) ([][]*vle.Compound, error) {
	var lists [][]settings.Compound
	for _, solute := range request.Compounds {
		solvent := request.Solvent
		if solvent == nil {
			solvent = []settings.Compound{"ethanol", "water"}
			if i := slices.IndexFunc(l.sets, func(m vle.Model) bool { return m.ParameterSet == request.Set }); i >= 0 {
				solvent = numbersOf(l.sets[i].Components[1:])
			}
		}
		lists = append(lists, slices.Concat([]settings.Compound{solute}, solvent))
	}
	for _, m := range l.sets {
		if request.Compounds == nil && m.ParameterSet == request.Set {
			lists = append(lists, numbersOf(m.Components))
		}
	}
	if lists == nil {
		return nil, fmt.Errorf("a prediction with %s needs compounds", request.Set)
	}
	mixtures := make([][]*vle.Compound, len(lists))
	for i, list := range lists {
		for _, name := range list {
			c, err := l.Catalog.Resolve(string(name))
			if err != nil {
				return nil, err
			}
			mixtures[i] = append(mixtures[i], c)
		}
	}
	return mixtures, nil
}

func numbersOf(components []vle.Component) (numbers []settings.Compound) {
	for _, c := range components {
		numbers = append(numbers, settings.Compound(c.CAS))
	}
	return numbers
}

// Rejoin undoes the splitting of a list at the commas within a name such as 1,1-diethoxyethane.
func (l *Library) Rejoin(parts []string) []string {
	var names []string
	for from := 0; from < len(parts); {
		to := len(parts)
		for ; to > from+1; to-- {
			if _, err := l.Catalog.Resolve(strings.Join(parts[from:to], ",")); err == nil {
				break
			}
		}
		// A number alone is a locant of a name that the catalog lacks.
		for to < len(parts) && strings.Trim(parts[to-1], "0123456789 ") == "" {
			to++
		}
		names, from = append(names, strings.TrimSpace(strings.Join(parts[from:to], ","))), to
	}
	return names
}
