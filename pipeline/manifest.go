package pipeline

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"congener/internal/cache"
	"congener/internal/settings"
)

const (
	programName  = "congener"
	manifestName = "manifest.json"
	// formatVersion numbers the layout of a results folder. Every earlier format must still open.
	formatVersion = 2
)

// version is set by the linker in a release.
var version string

// Version returns a release's version or, for a program built from a clone, what Go has recorded of its commit.
func Version() string {
	if version != "" {
		return version
	}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "devel"
	}
	return versionOfBuild(info)
}

// versionOfBuild returns the module's version, and makes sure that it names the commit if Go has recorded one.
func versionOfBuild(info *debug.BuildInfo) string {
	const commitDigits = 12 // as in a pseudo-version of Go
	found := cmp.Or(strings.TrimPrefix(info.Main.Version, "(devel)"), "devel")
	for _, setting := range info.Settings {
		if setting.Key != "vcs.revision" {
			continue
		}
		// Go names the commit in the version, except where that is a tag.
		commit := setting.Value[:min(len(setting.Value), commitDigits)]
		if !strings.Contains(found, commit) {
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

// readInventory reads a folder's manifest. One that is damaged, or of another program, gives errNotResults.
func readInventory(folder string) (*inventory, error) {
	data, err := fs.ReadFile(os.DirFS(folder), manifestName)
	if err != nil {
		return nil, err
	}
	var m inventory
	if json.Unmarshal(data, &m) != nil || m.Program != programName {
		return nil, errNotResults
	}
	return &m, nil
}

// ownFiles lists what a run wrote into a folder, with the manifest last. It is nil for a folder without results.
func ownFiles(folder string) (names []string) {
	m, err := readInventory(folder)
	if err != nil {
		return nil
	}
	for _, f := range m.Files {
		names = append(names, f.File)
	}
	return append(names, manifestName)
}

// digest identifies the content of an input or an output, in the manifest.
type digest struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256"`
	// Causes digests what a figure shows, so that it is not drawn again while that stays.
	Causes cache.Key `json:"causes,omitzero"`
}

func newDigest(name string, data []byte) digest {
	sum := sha256.Sum256(data)
	return digest{File: name, SHA256: hex.EncodeToString(sum[:])}
}
