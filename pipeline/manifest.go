package pipeline

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"runtime/debug"
	"strings"
	"time"

	"congener/internal/cache"
	"congener/internal/settings"
)

const (
	programName   = "congener"
	manifestName  = "manifest.json"
	formatVersion = 2
)

// version is set by the linker in a release.
var version string

// Version returns a release's version or, for a program built from a clone, what Go has recorded of its commit.
func Version() string {
	const shortCommit = 12
	info, ok := debug.ReadBuildInfo()
	if version != "" || !ok {
		return cmp.Or(version, "devel")
	}
	found := cmp.Or(strings.TrimPrefix(info.Main.Version, "(devel)"), "devel")
	for _, s := range info.Settings {
		// Go names the commit in the version, except where that is a tag.
		if commit := s.Value[:min(len(s.Value), shortCommit)]; s.Key == "vcs.revision" && !strings.Contains(found, commit) {
			found += "+" + commit
		}
	}
	return found
}

// inventory is the part of a manifest that says what a results folder is and holds.
type inventory struct {
	Program       string `json:"program"`
	Version       string `json:"version"`
	FormatVersion int    `json:"format_version"`
	// Files lists what the run wrote, and so what a later one may remove.
	Files []digest `json:"files"`
	// Fingerprint digests all that the files depend on; it is empty for a run without the cache.
	Fingerprint cache.Key `json:"fingerprint,omitzero"`
}

// manifest records how a results folder was made.
type manifest struct {
	inventory
	Started  time.Time          `json:"started"`
	Host     host               `json:"host"`
	Timings  []timing           `json:"timings"`
	Work     workCount          `json:"work"`
	Settings *settings.Settings `json:"settings"`
	Inputs   []digest           `json:"inputs"`
}

type host struct {
	Name   string `json:"name"`
	System string `json:"system"`
	Cores  int    `json:"cores"`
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

// ownFiles lists what a run wrote into a folder.
func ownFiles(folder string) (names []string) {
	m, err := readManifest(os.DirFS(folder), ".")
	if err != nil {
		return nil
	}
	for _, f := range m.Files {
		names = append(names, f.File)
	}
	return append(names, manifestName)
}
