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
	"congener/internal/library"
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
	digests  []digest
	unlisted []unlistedCompound
	// otherFiles and catalogFolders have the real paths of what was read as something else than data.
	otherFiles, catalogFolders []string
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
	for _, step := range []func() error{
		func() error { return s.loadCatalogs(o.Catalogs) },
		func() error { return s.applyOptions(o) },
		func() error { return s.library.LoadBuiltInSets(s.Solvents[:ownSolvents], s.Solvents[ownSolvents:]) },
		func() error { return s.loadParameterSets(o.ParameterSets) },
		s.checkNamesOfSets,
	} {
		if err := step(); err != nil {
			return usageError{err}
		}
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
	paths := o.Paths
	if len(paths) == 0 && o.Example == "" && isFile(configurationName) {
		paths = []string{configurationName}
	}
	if len(paths) == 1 && isFile(filepath.Join(paths[0], configurationName)) {
		paths = []string{filepath.Join(paths[0], configurationName)}
	}
	var shown string
	switch {
	case o.Example != "" && len(paths) > 0:
		return usage("give --example or paths, not both")
	case o.Example != "":
		example, err := exampleFS(o.Example)
		if err != nil {
			return err
		}
		s.home, s.configuration, shown = location{embedded: example}, configurationName, o.Example
	case len(paths) == 0:
		return usage("nothing to run: give data files, folders or a %s, or try --example aroma", configurationName)
	case !slices.ContainsFunc(paths, isConfiguration):
		s.Inputs = paths
		return nil
	case len(paths) > 1:
		return usage("give one configuration alone, and list the data under its key \"inputs\"")
	default:
		s.home, s.configuration, shown = location{dir: filepath.Dir(paths[0])}, filepath.Base(paths[0]), paths[0]
	}
	document, err := s.read(s.home, s.configuration)
	if err == nil {
		err = s.Overlay(document)
	}
	if err != nil {
		return usage("%s: %w", shown, err)
	}
	if s.Out != "" {
		s.Out = s.home.path(s.Out)
	}
	if s.Cache != "" {
		s.Cache = s.home.path(s.Cache)
	}
	return nil
}

// read reads a file and records its digest.
func (s *setup) read(at location, name string) ([]byte, error) {
	data, err := at.readFile(name)
	if err != nil {
		return nil, cause(err)
	}
	s.digests = append(s.digests, newDigest(name, data))
	s.otherFiles = append(s.otherFiles, at.realPath(name))
	return data, nil
}

// placed is a path, with where it starts.
type placed struct {
	at   location
	name string
}

// place lists the paths of the configuration, which start at its folder, and then those of the command line.
func (s *setup) place(configured, given []string) []placed {
	var paths []placed
	for _, name := range configured {
		paths = append(paths, placed{s.home, name})
	}
	for _, name := range given {
		paths = append(paths, placed{location{}, name})
	}
	return paths
}

func (s *setup) loadCatalogs(given []string) (err error) {
	var folders []catalog.Folder
	for _, folder := range s.place(s.Catalogs, given) {
		if info, err := folder.at.stat(folder.name); err == nil && !info.IsDir() {
			name := filepath.ToSlash(folder.name)
			folders = append(folders, catalog.Folder{Name: folder.name, FS: folder.at.sub(path.Dir(name)), File: path.Base(name)})
		} else {
			folders = append(folders, catalog.Folder{Name: folder.name, FS: folder.at.sub(folder.name)})
		}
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

func (s *setup) loadParameterSets(given []string) error {
	for _, file := range s.place(s.ParameterSets, given) {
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

// checkNamesOfSets checks each name of a solvent set or a parameter set, and gives it the library's spelling.
func (s *setup) checkNamesOfSets() error {
	for _, name := range s.UseSolvents {
		if !slices.Contains(s.library.SolventNames(), name) {
			return suggest.Unknown("solvent set", name, s.library.SolventNames())
		}
	}
	if err := choose("parameter set", &s.Compare, nil, append(s.library.SetNames(), none)); err != nil {
		return err
	}
	for i, request := range s.Predictions {
		set, err := settings.Choose("parameter set", []string{request.Set}, append(s.library.SetNames(), texts(cubic.Names())...))
		if err != nil {
			return err
		}
		s.Predictions[i].Set = set[0]
	}
	return nil
}
