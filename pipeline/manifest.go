package pipeline

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"path"
	"runtime/debug"
	"time"

	"congener/internal/settings"
)

const (
	programName   = "congener"
	manifestName  = "manifest.json"
	formatVersion = 1
)

// version is set by the linker in a release.
var version string

// Version returns the program's version.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	if version == "" {
		return "devel"
	}
	return version
}

// inventory is the part of a manifest that says what a results folder is and holds.
type inventory struct {
	Program       string `json:"program"`
	Version       string `json:"version"`
	FormatVersion int    `json:"format_version"`
	// Files lists what the run wrote, and so what a later one may remove.
	Files []string `json:"files"`
}

// manifest records how a results folder was made.
type manifest struct {
	inventory
	Started  time.Time          `json:"started"`
	Settings *settings.Settings `json:"settings"`
	Inputs   []digest           `json:"inputs"`
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

var errNotResults = errors.New("not a results folder of " + programName)

func readManifest(fsys fs.FS, folder string) (*inventory, error) {
	data, err := fs.ReadFile(fsys, path.Join(folder, manifestName))
	if err != nil {
		return nil, err
	}
	var m inventory
	if json.Unmarshal(data, &m) != nil || m.Program != programName {
		return nil, errNotResults
	}
	return &m, nil
}
