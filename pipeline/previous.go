package pipeline

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"

	"congener/internal/cache"
)

// previous is the published folder, whose files may serve again.
type previous struct {
	folder string
	files  map[string]digest
	// same means that nothing at all has changed since.
	same bool
}

// readPrevious knows no files if the folder has no manifest.
func readPrevious(folder string, fingerprint cache.Key) *previous {
	p := &previous{folder: folder, files: map[string]digest{}}
	if old, err := readManifest(os.DirFS(folder), "."); err == nil {
		p.same = old.Fingerprint == fingerprint && fingerprint != ""
		for _, f := range old.Files {
			p.files[f.File] = f
		}
	}
	return p
}

// link puts a published file into the new folder, if its causes are the same and it is undamaged. It returns its SHA-256, or else "".
func (p *previous) link(wanted digest, into string) string {
	old, listed := p.files[wanted.File]
	if !listed || !p.same && (wanted.Causes == "" || wanted.Causes != old.Causes) {
		return ""
	}
	name := filepath.Join(p.folder, wanted.File)
	f, err := os.Open(name)
	if err != nil {
		return ""
	}
	sum := sha256.New()
	_, err = io.Copy(sum, f)
	if errors.Join(err, f.Close()) != nil || hex.EncodeToString(sum.Sum(nil)) != old.SHA256 || os.Link(name, filepath.Join(into, wanted.File)) != nil {
		return ""
	}
	return old.SHA256
}
