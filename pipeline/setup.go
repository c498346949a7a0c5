package pipeline

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/filename"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/suggest"
	"congener/internal/thermo/cubic"
)

// setup is what a command starts from: the settings in force, and the library that they name.
type setup struct {
	settings.Settings
	// home is where the configuration's relative paths start.
	home          location
	configuration string // its name, or "" if there is none
	library       *library.Library
	// digests lists the files read so far.
	digests []digest
	// unlisted holds the compounds that the settings name and no catalog has.
	unlisted []unlistedCompound
	// otherFiles has the real paths of the configuration, the catalogs' tables and the parameter sets, which are no data.
	otherFiles []string
	// catalogFolders has the real paths of the catalogs, which are not searched for data.
	catalogFolders []string
}

// newSetup lays the configuration over the defaults, and the options over both.
func newSetup(o *Options) (*setup, error) {
	s, err := defaultSetup()
	if err != nil {
		return nil, err
	}
	if err := s.readConfiguration(o); err != nil {
		return nil, err
	}
	return s, s.complete(o)
}

func defaultSetup() (*setup, error) {
	defaults, err := embeddedSettings("defaults.yaml")
	return &setup{Settings: defaults}, err
}

func embeddedSettings(name string) (settings.Settings, error) {
	var s settings.Settings
	document, err := fs.ReadFile(configs.FS(), name)
	if err != nil {
		return s, err
	}
	err = s.Overlay(document)
	return s, err
}

// complete adds the built-in values and the options, and loads the library.
func (s *setup) complete(o *Options) error {
	builtIn, err := embeddedSettings("builtin.yaml")
	if err != nil {
		return err
	}
	ownSolvents := len(s.Solvents)
	s.Solvents = append(s.Solvents, builtIn.Solvents...)
	s.Consistency.ExcessEnthalpies = append(s.Consistency.ExcessEnthalpies, builtIn.Consistency.ExcessEnthalpies...)

	// Each step needs those before it: options name compounds, and parameter sets name compounds and solvent sets.
	if err := s.loadCatalogs(o.Catalogs); err != nil {
		return usageError{err}
	}
	if err := s.applyOptions(o); err != nil {
		return usageError{err}
	}
	if err := s.library.LoadBuiltInSets(s.Solvents[:ownSolvents], s.Solvents[ownSolvents:]); err != nil {
		return usageError{err}
	}
	if err := s.loadParameterSets(o.ParameterSets); err != nil {
		return usageError{err}
	}
	if err := s.checkNamesOfSets(); err != nil {
		return usageError{err}
	}
	return nil
}

func isConfiguration(name string) bool {
	return slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(name)))
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && !info.IsDir()
}

// readConfiguration finds what to run: an example, a configuration, or plain data.
func (s *setup) readConfiguration(o *Options) error {
	paths := pathsToRun(o)
	if o.Example != "" {
		if len(paths) > 0 {
			return usage("give --example or paths, not both")
		}
		example, err := exampleFS(o.Example)
		if err != nil {
			return err
		}
		return s.overlayFile(location{embedded: example}, configurationName, o.Example)
	}
	switch {
	case len(paths) == 0:
		return usage("nothing to run: give data files, folders or a %s, or try --example aroma", configurationName)
	case !slices.ContainsFunc(paths, isConfiguration):
		s.Inputs = paths
		return nil
	case len(paths) > 1:
		return usage("give one configuration alone, and list the data under its key \"inputs\"")
	}
	return s.overlayFile(location{dir: filepath.Dir(paths[0])}, filepath.Base(paths[0]), paths[0])
}

// pathsToRun returns the paths of the options. A pipeline.yaml stands for its folder, if that is the only path,
// or if it is the current folder and the options name nothing.
func pathsToRun(o *Options) []string {
	paths := o.Paths
	if len(paths) == 0 && o.Example == "" && isFile(configurationName) {
		return []string{configurationName}
	}
	if len(paths) == 1 && isFile(filepath.Join(paths[0], configurationName)) {
		return []string{filepath.Join(paths[0], configurationName)}
	}
	return paths
}

// overlayFile lays a configuration over the settings. Errors call the file shownAs.
func (s *setup) overlayFile(home location, name, shownAs string) error {
	s.home, s.configuration = home, filename.Readable(name)
	document, err := s.read(home, name)
	if err == nil {
		err = s.Overlay(document)
	}
	if err != nil {
		return usage("%s: %w", shownAs, err)
	}
	// The folders that a configuration names lie beside it, wherever the command is given.
	if s.Out != "" {
		s.Out = home.path(s.Out)
	}
	if s.Cache != "" {
		s.Cache = home.path(s.Cache)
	}
	return nil
}

// read reads a file that holds no data, and records its digest and its path.
func (s *setup) read(at location, name string) ([]byte, error) {
	data, err := at.readFile(name)
	if err != nil {
		return nil, withoutPath(err)
	}
	s.digests = append(s.digests, newDigest(name, data))
	s.otherFiles = append(s.otherFiles, at.realPath(name))
	return data, nil
}

// rootedPath is a path, with the location at which it starts.
type rootedPath struct {
	at   location
	name string
}

// rootedPaths lists the paths of the configuration, which start at its folder, and then those of the command line.
func (s *setup) rootedPaths(configured, given []string) []rootedPath {
	var paths []rootedPath
	for _, name := range configured {
		paths = append(paths, rootedPath{at: s.home, name: name})
	}
	for _, name := range given {
		paths = append(paths, rootedPath{at: currentFolder, name: name})
	}
	return paths
}

// asCatalog describes the catalog at this path, which is a folder of tables or the one file of a database.
func (p rootedPath) asCatalog() catalog.Folder {
	if info, err := p.at.stat(p.name); err == nil && !info.IsDir() {
		name := filepath.ToSlash(p.name)
		return catalog.Folder{Name: p.name, FS: p.at.sub(path.Dir(name)), File: path.Base(name)}
	}
	return catalog.Folder{Name: p.name, FS: p.at.sub(p.name)}
}

// loadCatalogs makes the library from the built-in catalog, the further ones, and the configuration's own compounds.
func (s *setup) loadCatalogs(given []string) (err error) {
	var folders []catalog.Folder
	for _, folder := range s.rootedPaths(s.Catalogs, given) {
		folders = append(folders, folder.asCatalog())
		s.catalogFolders = append(s.catalogFolders, folder.at.realPath(folder.name))
		for _, file := range catalog.Files() {
			_, _ = s.read(folder.at, path.Join(folder.name, file)) // for the digest; the library reports the errors
		}
	}
	s.Catalogs = append(s.Catalogs, given...)
	s.library, err = library.New(folders...)
	if err != nil {
		return err
	}
	return s.library.Define(s.Compounds, s.configuration)
}

// loadParameterSets adds the user's tables of parameters to the library.
func (s *setup) loadParameterSets(given []string) error {
	for _, file := range s.rootedPaths(s.ParameterSets, given) {
		if _, err := s.read(file.at, file.name); err != nil {
			return fmt.Errorf("%s: %w", file.name, err)
		}
		if err := s.library.AddSets(file.at.sub(path.Dir(file.name)), path.Base(file.name)); err != nil {
			return err
		}
	}
	s.ParameterSets = append(s.ParameterSets, given...)
	return nil
}

// checkNamesOfSets checks each name of a solvent set or a parameter set. The latter get the library's spelling.
func (s *setup) checkNamesOfSets() error {
	for _, name := range s.UseSolvents {
		if !slices.Contains(s.library.SolventNames(), name) {
			return suggest.Unknown("solvent set", name, s.library.SolventNames())
		}
	}
	if err := choose("parameter set", &s.Compare, nil, append(s.library.SetNames(), none)); err != nil {
		return err
	}
	// A prediction may also name an equation of state.
	equationsOfState := lists.Map(cubic.Names(), func(name cubic.Name) string { return string(name) })
	for i, request := range s.Predictions {
		set, err := chooseOne("parameter set", request.Set, append(s.library.SetNames(), equationsOfState...))
		if err != nil {
			return err
		}
		s.Predictions[i].Set = set
	}
	return nil
}
