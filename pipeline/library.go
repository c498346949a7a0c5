package pipeline

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/published"
	"congener/internal/settings"
	"congener/internal/suggest"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// papersKPa is the pressure of the papers' measurements, and so the default for a prediction.
const papersKPa = 101.3

// library is the constants and parameters that a run starts with.
type library struct {
	catalog *catalog.Catalog
	// solvents are in their order of preference.
	solvents []published.Solvent
	sets     []vle.Model
}

func predictiveModels() []thermo.Model { return []thermo.Model{thermo.UNIFAC, thermo.UNIFACDortmund} }

// loadCatalog returns the built-in catalog too, since the built-in sets hold only with its vapor pressures.
func (p *plan) loadCatalog(more []string) (builtIn *catalog.Catalog, err error) {
	constants, err := fs.Sub(configs.FS(), "constants")
	if err != nil {
		return nil, err
	}
	folders := []catalog.Folder{{Name: "built-in", FS: constants}}
	add := func(at location, names []string) {
		for _, name := range names {
			folders = append(folders, catalog.Folder{Name: name, FS: at.sub(name)})
			for _, file := range catalog.Files() {
				_, _ = p.read(at, path.Join(name, file)) // for the digest; Load reports the errors
			}
		}
	}
	add(p.home, p.Catalogs)
	add(location{}, more)
	p.Catalogs = append(p.Catalogs, more...)
	builtIn, err = catalog.Load(folders[0])
	if err != nil || len(folders) == 1 {
		p.catalog = builtIn
		return builtIn, err
	}
	p.catalog, err = catalog.Load(folders...)
	return builtIn, err
}

// loadSets builds the solvent sets, of which the first few are the user's own, and reads the parameter sets.
func (p *plan) loadSets(builtIn *catalog.Catalog, ownSolvents int, moreSets []string) error {
	names := []string{vle.Fitted}
	for i := range p.Solvents {
		compounds := builtIn
		if i < ownSolvents {
			compounds = p.catalog
		}
		solvent, err := published.NewSolvent(&p.Solvents[i], compounds)
		if err != nil {
			return err
		}
		p.solvents, names = append(p.solvents, solvent), append(names, solvent.Name)
	}
	tables, err := fs.Glob(configs.FS(), "published/*.csv")
	if err != nil {
		return err
	}
	for _, name := range tables {
		models, err := published.Read(configs.FS(), name, builtIn, p.solvents[ownSolvents:])
		p.sets = append(p.sets, models...)
		if err != nil {
			return err
		}
	}
	for i, name := range slices.Concat(p.ParameterSets, moreSets) {
		at := p.home
		if i >= len(p.ParameterSets) {
			at = location{}
		}
		if err := p.addSets(at, name); err != nil {
			return err
		}
	}
	p.ParameterSets = append(p.ParameterSets, moreSets...)
	for _, name := range p.UseSolvents {
		if !slices.Contains(names, name) {
			return suggest.Unknown("solvent set", name, names)
		}
	}
	return choose("parameter set", &p.Compare, nil, append(p.setNames(), none))
}

func (p *plan) addSets(at location, name string) error {
	if _, err := p.read(at, name); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	models, err := published.Read(at.sub(path.Dir(name)), path.Base(name), p.catalog, p.solvents)
	for _, m := range models {
		if slices.ContainsFunc(p.setNames(), func(known string) bool { return strings.EqualFold(known, m.ParameterSet) }) {
			return cmp.Or(err, fmt.Errorf("%s: there is a set named %s already", name, m.ParameterSet))
		}
	}
	p.sets = append(p.sets, models...)
	return err
}

// setNames lists the parameter sets and the predictive models.
func (l *library) setNames() []string {
	var names []string
	for _, m := range l.sets {
		if !slices.Contains(names, m.ParameterSet) {
			names = append(names, m.ParameterSet)
		}
	}
	for _, m := range predictiveModels() {
		names = append(names, string(m))
	}
	return names
}

func sameCompounds(a, b []vle.Component) bool {
	return slices.EqualFunc(a, b, func(a, b vle.Component) bool { return a.CAS == b.CAS })
}

// model returns a set's model of a solute in a solvent, given in that order.
func (l *library) model(set string, compounds []*vle.Compound) (vle.Model, error) {
	m := vle.Model{Kind: vle.Dilute, Components: (&vle.System{Compounds: compounds}).Components(), Name: set, ParameterSet: set}
	if slices.Contains(predictiveModels(), thermo.Model(set)) {
		var err error
		m.Mixture, err = l.catalog.Predictive(thermo.Model(set), compounds...)
		return m, err
	}
	i := slices.IndexFunc(l.sets, func(s vle.Model) bool { return s.ParameterSet == set && sameCompounds(s.Components, m.Components) })
	if i < 0 {
		return m, fmt.Errorf("%w: %s has no %s", errNotCovered, set, vle.Names(m.Components))
	}
	found := l.sets[i]
	found.Components = m.Components
	return found, nil
}

// compoundsOf lists the mixtures that a prediction asks for, each as solute, light solvent and heavy solvent.
func (l *library) compoundsOf(request *settings.Prediction) ([][]*vle.Compound, error) {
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
			c, err := l.catalog.Resolve(string(name))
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
