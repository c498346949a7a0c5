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
	"congener/internal/lists"
	"congener/internal/suggest"
	"congener/outputs"
)

const templateName = "template.xlsx"

// exampleFS returns the folder of an embedded example.
func exampleFS(name string) (fs.FS, error) {
	entries, err := fs.ReadDir(configs.FS(), "examples")
	if err != nil {
		return nil, err
	}
	names := lists.Map(entries, fs.DirEntry.Name)
	if !slices.Contains(names, name) {
		return nil, usageError{suggest.Unknown("example", name, names)}
	}
	return fs.Sub(configs.FS(), "examples/"+name)
}

// Init writes an embedded example and an Excel template into dir, and returns the names of its files. It overwrites nothing.
func Init(dir, example string) ([]string, error) {
	files, err := starterFiles(example)
	if err != nil {
		return nil, err
	}
	// All names are checked first, so that a refusal leaves the folder as it was.
	for _, f := range files {
		target := filepath.Join(dir, f.name)
		if _, err := os.Lstat(target); err == nil {
			return nil, usage("%s exists already; choose an empty folder", target)
		}
	}
	for _, f := range files {
		target := filepath.Join(dir, f.name)
		errFolder := os.MkdirAll(filepath.Dir(target), fs.ModePerm)
		errFile := os.WriteFile(target, f.content, 0o666)
		if err := errors.Join(errFolder, errFile); err != nil {
			return nil, err
		}
	}
	return lists.Map(files, func(f starterFile) string { return f.name }), nil
}

// starterFile is a file that Init writes.
type starterFile struct {
	name    string
	content []byte
}

// starterFiles returns the files of an example, with the defaults as a comment in its configuration, and then the template.
func starterFiles(example string) ([]starterFile, error) {
	folder, err := exampleFS(example)
	if err != nil {
		return nil, err
	}
	defaults, err := fs.ReadFile(configs.FS(), "defaults.yaml")
	if err != nil {
		return nil, err
	}
	var files []starterFile
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(folder, name)
		if name == configurationName {
			content = append(content, asComment(string(defaults))...)
		}
		files = append(files, starterFile{name: name, content: content})
		return err
	})
	if err != nil {
		return nil, err
	}
	var template bytes.Buffer
	if err := outputs.WriteTemplate(&template); err != nil {
		return nil, err
	}
	return append(files, starterFile{name: templateName, content: template.Bytes()}), nil
}

// asComment turns the default settings into a YAML comment, under a line that says how to use them.
func asComment(defaults string) string {
	var b strings.Builder
	b.WriteString("\n# Every key, with its default. To change one, copy it above without the first \"# \".\n#\n")
	for line := range strings.Lines(defaults) {
		b.WriteString(strings.TrimRight("# "+line, " \n") + "\n")
	}
	return b.String()
}
