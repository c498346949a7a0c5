package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"

	"congener/internal/cache"
	"congener/internal/publish"
)

// previous is the published folder, whose files may serve again.
type previous struct {
	folder string
	// files holds the digests of the folder's manifest, by name.
	files map[string]digest
	// unchanged means that this run has the fingerprint of the one that wrote the folder.
	unchanged bool
}

// readPrevious describes the published folder to a run with the given fingerprint. Without a manifest, it has no files.
func readPrevious(folder string, fingerprint cache.Key) *previous {
	p := &previous{folder: folder, files: map[string]digest{}}
	if old, err := readInventory(folder); err == nil {
		p.unchanged = old.Fingerprint == fingerprint && fingerprint != ""
		for _, f := range old.Files {
			p.files[f.File] = f
		}
	}
	return p
}

// link puts a published file into the new folder, if its causes are the same and it is undamaged.
// It returns the file's SHA-256, or "" if the file must be written again.
func (p *previous) link(wanted digest, into string) string {
	old, listed := p.files[wanted.File]
	sameCauses := wanted.Causes != "" && wanted.Causes == old.Causes
	upToDate := p.unchanged || sameCauses
	if !listed || !upToDate {
		return ""
	}
	name := filepath.Join(p.folder, wanted.File)
	if sum, err := fileSHA256(name); err != nil || sum != old.SHA256 {
		return ""
	}
	if !publish.Reuse(name, filepath.Join(into, wanted.File)) {
		return ""
	}
	return old.SHA256
}

func fileSHA256(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	_, err = io.Copy(sum, f)
	return hex.EncodeToString(sum.Sum(nil)), errors.Join(err, f.Close())
}
