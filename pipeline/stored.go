package pipeline

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"slices"

	"congener/internal/changes"
	"congener/internal/library"
	"congener/internal/vle"
	"congener/outputs"
)

// These files are written whatever the formats, for predict and diff.
const (
	modelsName    = "models.json"
	compoundsName = "compounds.json"
	outcomesName  = "outcomes.json"
)

// modelsFile stores every model with its vapor pressures and solvent.
func modelsFile(fits []*vle.Fit) outputs.File {
	var models []*vle.Model
	for _, fit := range fits {
		if fit.Failure == nil {
			models = append(models, &fit.Model)
		}
	}
	return outputs.File{Name: modelsName, Write: func(w io.Writer) error { return writeLines(w, slices.Values(models)) }}
}

// compoundsFile stores the names and molar masses of the run's compounds, so that predict needs no catalog.
func compoundsFile(used []vle.UsedCompound) outputs.File {
	write := func(w io.Writer) error { return writeLines(w, slices.Values(library.StoredCompounds(used))) }
	return outputs.File{Name: compoundsName, Write: write}
}

// outcomesFile stores every point's status and every verdict, for diff.
func outcomesFile(results *vle.Results) outputs.File {
	write := func(w io.Writer) error { return writeLines(w, changes.Outcomes(results)) }
	return outputs.File{Name: outcomesName, Write: write}
}

// writeLines writes a JSON array with one item on a line.
func writeLines[T any](w io.Writer, items iter.Seq[T]) error {
	out := bufio.NewWriter(w)
	separator := "\n"
	_, _ = out.WriteString("[") // bufio keeps the error for Flush
	for item := range items {
		line, err := json.Marshal(item)
		if err != nil {
			return err
		}
		_, _ = out.WriteString(separator)
		_, _ = out.Write(line)
		separator = ",\n"
	}
	_, _ = out.WriteString("\n]\n")
	return out.Flush()
}

// checkFormat checks that a folder holds results which this version can read.
func checkFormat(folder string) error {
	m, err := readInventory(folder)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", folder, errNotResults)
	case m.FormatVersion > formatVersion:
		return fmt.Errorf("%s was written by congener %s in format %d; this version reads up to format %d",
			folder, m.Version, m.FormatVersion, formatVersion)
	}
	return nil
}

// readStored reads one of the JSON arrays of a results folder.
func readStored[T any](folder, file string) (items []T, err error) {
	if err := checkFormat(folder); err != nil {
		return nil, err
	}
	name := filepath.Join(folder, file)
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &items); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	return items, nil
}

// readModels reads the models of a results folder, and checks that each can be evaluated.
func readModels(folder string) ([]vle.Model, error) {
	models, err := readStored[vle.Model](folder, modelsName)
	for _, m := range models {
		if err := library.Validate(&m); err != nil {
			return nil, fmt.Errorf("%s is damaged: fit %s: %w", filepath.Join(folder, modelsName), m.ID, err)
		}
	}
	return models, err
}

// openStored reads what predict needs of a results folder. Format 1 has no file of compounds.
func openStored(folder string, l *library.Library) (*library.Stored, error) {
	models, err := readModels(folder)
	if err != nil {
		return nil, err
	}
	compounds, err := readStored[library.StoredCompound](folder, compoundsName)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return l.Open(models, compounds), nil
}
