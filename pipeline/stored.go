package pipeline

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"congener/internal/vle"
	"congener/outputs"
)

const modelsName = "models.json"

// modelsFile stores every model with its vapor pressures and solvent, whatever the formats, one on a line.
func modelsFile(fits []*vle.Fit) outputs.File {
	return outputs.File{Name: modelsName, Write: func(w io.Writer) error {
		text, separator := []byte("["), "\n"
		for _, fit := range fits {
			if fit.Failure != "" {
				continue
			}
			line, err := json.Marshal(&fit.Model)
			if err != nil {
				return err
			}
			text, separator = append(append(text, separator...), line...), ",\n"
		}
		_, err := w.Write(append(text, "\n]\n"...))
		return err
	}}
}

// openResults checks that a folder holds results which this version can read.
func openResults(folder string) error {
	m, err := readManifest(os.DirFS(folder), ".")
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", folder, errNotResults)
	case m.FormatVersion > formatVersion:
		return fmt.Errorf("%s was written by congener %s in format %d; this version reads up to format %d", folder, m.Version, m.FormatVersion, formatVersion)
	}
	return nil
}

func readModels(folder string) ([]vle.Model, error) {
	if err := openResults(folder); err != nil {
		return nil, err
	}
	name := filepath.Join(folder, modelsName)
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	var models []vle.Model
	if err := json.Unmarshal(data, &models); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	for _, m := range models {
		if err := m.Validate(); err != nil {
			return nil, fmt.Errorf("%s is damaged: fit %s: %w", name, m.ID, err)
		}
	}
	return models, nil
}
