package pipeline

import (
	"io"

	"congener/internal/describe"
	"congener/internal/vle"
)

// Compounds lists the known compounds or, for each name, shows its constants, their sources and what each model lacks.
// Of the options, a configuration and the catalogs count.
func Compounds(o Options, names []string, w io.Writer) error {
	s, err := defaultSetup()
	if err != nil {
		return err
	}
	// Unlike a run, this command can do without a configuration.
	if len(o.Paths) > 0 || o.Example != "" || isFile(configurationName) {
		if err := s.readConfiguration(&o); err != nil {
			return err
		}
	}
	if err := s.loadCatalogs(o.Catalogs); err != nil {
		return usageError{err}
	}
	logProblems(o.Log, s.library.Catalog.Problems(), vle.Warning)
	if len(names) == 0 {
		all, err := s.library.Catalog.All()
		if err != nil {
			return usageError{err}
		}
		return describe.List(w, all, s.library.Catalog)
	}
	for _, name := range names {
		compound, err := s.library.Catalog.Resolve(name)
		if err != nil {
			return usageError{err}
		}
		if err := describe.Compound(w, compound, s.library.Catalog); err != nil {
			return err
		}
	}
	return nil
}
