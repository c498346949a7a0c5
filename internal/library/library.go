// Package library holds what is known before a fit: compounds, solvent sets, published parameter sets and stored models.
// Both a run and a prediction look them up here.
//
// A solvent set is an activity model of a binary solvent, such as ethanol + water. A parameter set adds the energies
// of trace solutes to one solvent set. Compounds are listed as the papers number them: the solute (1), the light
// solvent (2) and the heavy solvent (3).
//
// Start with New in this file, and then read Library.Pools, which hands all of that to a fit.
// Fitted adds what the earlier phases of a run have found, and Stored serves the models of a finished run.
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

// errNotCovered means that a parameter set has no row for a mixture.
var errNotCovered = errors.New("not in the set")

// Library is the constants and parameters that a run starts with. Once it is loaded, it is safe for concurrent reading.
type Library struct {
	// Catalog holds the built-in compounds and the user's.
	Catalog *catalog.Catalog
	// builtIn is the catalog without the user's compounds. The built-in sets hold only with its vapor pressures.
	// It is the same object as Catalog for as long as the user has added nothing.
	builtIn       *catalog.Catalog
	builtInFolder catalog.Folder
	// solvents holds the solvent sets in their order of preference.
	solvents []solventSet
	// soluteModels holds the parameter sets, as one model for each set and solute.
	soluteModels []vle.Model
}

// New returns a library of the built-in compounds and those of further folders. It has no sets until LoadBuiltInSets.
func New(folders ...catalog.Folder) (*Library, error) {
	constants, err := fs.Sub(configs.FS(), "constants")
	if err != nil {
		return nil, err
	}
	builtInFolder := catalog.Folder{Name: "built-in", FS: constants}
	builtIn, err := catalog.Load(builtInFolder)
	if err != nil {
		return nil, err
	}
	l := &Library{Catalog: builtIn, builtIn: builtIn, builtInFolder: builtInFolder}
	if len(folders) > 0 {
		l.Catalog, err = catalog.Load(append([]catalog.Folder{builtInFolder}, folders...)...)
	}
	return l, err
}

// Define adds the compounds of the named configuration to the catalog. The built-in sets keep their own constants.
func (l *Library) Define(compounds []settings.OwnCompound, configuration string) error {
	if len(compounds) > 0 && l.Catalog == l.builtIn {
		// Defining a compound changes a catalog in place, so the user needs a separate one.
		separate, err := catalog.Load(l.builtInFolder)
		if err != nil {
			return err
		}
		l.Catalog = separate
	}
	return l.Catalog.Define(compounds, configuration)
}

// LoadBuiltInSets adds the user's solvent sets, the built-in solvent sets and the published parameter sets.
// The published sets rest on the built-in solvent sets, even where one of the user's has the same name.
func (l *Library) LoadBuiltInSets(ownSolvents, builtInSolvents []settings.Solvent) error {
	own, errOwn := newSolventSets(ownSolvents, l.Catalog)
	builtIn, errBuiltIn := newSolventSets(builtInSolvents, l.builtIn)
	tables, errTables := fs.Glob(configs.FS(), "published/*.csv")
	if err := errors.Join(errOwn, errBuiltIn, errTables); err != nil {
		return err
	}
	l.solvents = slices.Concat(own, builtIn)
	for _, name := range tables {
		models, err := readParameterSets(configs.FS(), name, l.builtIn, builtIn)
		if err != nil {
			return err
		}
		l.soluteModels = append(l.soluteModels, models...)
	}
	return nil
}

// AddSets reads a table of the user's own parameter sets. The name of each must be new, in any case of letters.
func (l *Library) AddSets(folder fs.FS, name string) error {
	models, err := readParameterSets(folder, name, l.Catalog, l.solvents)
	if err != nil {
		return err
	}
	taken := l.SetNames()
	for _, m := range models {
		if slices.ContainsFunc(taken, func(set string) bool { return strings.EqualFold(set, m.ParameterSet) }) {
			return fmt.Errorf("%s: there is a set named %s already", name, m.ParameterSet)
		}
	}
	l.soluteModels = append(l.soluteModels, models...)
	return nil
}

// SolventNames lists the solvent sets that a run can prefer, beginning with the one that it fits itself.
func (l *Library) SolventNames() []string {
	return append([]string{vle.Fitted}, solventNames(l.solvents)...)
}

// SetNames lists the parameter sets, and then the predictive models.
func (l *Library) SetNames() []string {
	var names []string
	for _, m := range l.soluteModels {
		if !slices.Contains(names, m.ParameterSet) {
			names = append(names, m.ParameterSet)
		}
	}
	for _, model := range thermo.PredictiveModels() {
		names = append(names, string(model))
	}
	return names
}

// Model returns the model that one of SetNames has of a solute, a light solvent and a heavy solvent, in that order.
func (l *Library) Model(set string, compounds []*vle.Compound) (vle.Model, error) {
	components := vle.ComponentsOf(compounds)
	if model := thermo.Model(set); slices.Contains(thermo.PredictiveModels(), model) {
		mixture, err := l.Catalog.Predictive(model, compounds...)
		return vle.Model{
			Kind:         kinds.Dilute,
			Components:   components,
			Name:         set,
			ParameterSet: set,
			Equation:     vle.Activity{Mixture: mixture},
		}, err
	}
	for _, m := range l.soluteModels {
		if m.ParameterSet == set && sameCompounds(m.Components, components) {
			m.Components = components // the user's catalog may have other names for them
			return m, nil
		}
	}
	return vle.Model{}, fmt.Errorf("%w: %s has no %s", errNotCovered, set, vle.Names(components))
}

// sameCompounds reports whether two lists have the same compounds in the same order, under whatever names.
func sameCompounds(a, b []vle.Component) bool {
	return slices.EqualFunc(a, b, func(a, b vle.Component) bool { return a.CAS == b.CAS })
}

// RejoinNames takes a list of compounds that was split at every comma, and mends the names that have a comma of their own,
// such as 1,1-diethoxyethane.
func (l *Library) RejoinNames(parts []string) []string {
	var names []string
	for len(parts) > 0 {
		count := l.partsOfFirstName(parts)
		names = append(names, strings.TrimSpace(strings.Join(parts[:count], ",")))
		parts = parts[count:]
	}
	return names
}

// partsOfFirstName returns how many of the parts make up the first name: at least one.
func (l *Library) partsOfFirstName(parts []string) int {
	// Take the longest run of parts that the catalog knows as one name.
	count := len(parts)
	for ; count > 1; count-- {
		if _, err := l.Catalog.Resolve(strings.Join(parts[:count], ",")); err == nil {
			break
		}
	}
	// No name ends in a bare number. That is a locant of a name that the catalog lacks, as in 1,4-dioxane.
	isLocant := func(part string) bool { return strings.Trim(part, "0123456789 ") == "" }
	for count < len(parts) && isLocant(parts[count-1]) {
		count++
	}
	return count
}
