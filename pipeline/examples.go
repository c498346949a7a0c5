package pipeline

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"congener/configs"
	"congener/internal/suggest"
	"congener/outputs"
)

const templateName = "template.xlsx"

func exampleFS(name string) (fs.FS, error) {
	entries, err := fs.ReadDir(configs.FS(), "examples")
	if err != nil {
		return nil, err
	}
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	if !slices.Contains(names, name) {
		return nil, usageError{suggest.Unknown("example", name, names)}
	}
	return fs.Sub(configs.FS(), "examples/"+name)
}

// Init writes an embedded example and an Excel template into dir, and returns the names of its files. It overwrites nothing.
func Init(dir, example string) ([]string, error) {
	folder, err := exampleFS(example)
	if err != nil {
		return nil, err
	}
	contents := map[string][]byte{}
	var names []string
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
			contents[name], err = fs.ReadFile(folder, name)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	defaults, err := fs.ReadFile(configs.FS(), "defaults.yaml")
	if err != nil {
		return nil, err
	}
	contents[configurationName] = append(contents[configurationName], asComment(string(defaults))...)
	var template bytes.Buffer
	if err := outputs.WriteTemplate(&template); err != nil {
		return nil, err
	}
	names, contents[templateName] = append(names, templateName), template.Bytes()
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
			return nil, usage("%s exists already; choose an empty folder", filepath.Join(dir, name))
		}
	}
	for _, name := range names {
		target := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(target), fs.ModePerm), os.WriteFile(target, contents[name], 0o666)); err != nil {
			return nil, err
		}
	}
	return names, nil
}

func asComment(defaults string) string {
	var b strings.Builder
	b.WriteString("\n# Every key, with its default. To change one, copy it above without the first \"# \".\n#\n")
	for line := range strings.Lines(defaults) {
		b.WriteString(strings.TrimRight("# "+line, " \n") + "\n")
	}
	return b.String()
}
