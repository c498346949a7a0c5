package pipeline

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"congener/internal/cache"
	"congener/internal/lists"
	"congener/internal/publish"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
	"congener/outputs"
)

// publishResults builds the results folder, and publishes it in one step.
func publishResults(ctx context.Context, r *runner, folder *publish.Folder, results *vle.Results, started time.Time) error {
	// Only the manifest says where and how a run was made, so that the other files are the same on any machine.
	portable := r.Settings
	portable.Out, portable.Cache, portable.Jobs = "", "", 0
	files, err := resultFiles(results, &portable)
	if err != nil {
		return err
	}
	m := r.newManifest(started)
	m.Fingerprint = r.fingerprint(&portable, results)
	old := readPrevious(r.Out, m.Fingerprint)

	for i := range files {
		files[i].Write = folder.WithScratch(files[i].Write)
	}
	names := lists.Map(files, func(f outputs.File) string { return f.Name })
	return folder.Replace(append(names, manifestName), func(dir string) (err error) {
		m.Files, err = r.writeFiles(ctx, files, old, dir)
		if err != nil {
			return err
		}
		// A writer that could not read from the shelf has left rows out, and does not know it.
		if err := r.shelf.Err(); err != nil {
			return err
		}
		// The manifest comes last, since it holds the digests of the other files and the time that they took.
		m.Timings = r.progress.timings
		_, err = create(filepath.Join(dir, manifestName), func(w io.Writer) error { return writeJSON(w, m) })
		return err
	})
}

// resultFiles lists all that a run writes but the manifest: the files of its formats, and those that predict and diff read.
func resultFiles(results *vle.Results, s *settings.Settings) ([]outputs.File, error) {
	inForce, err := s.Flatten()
	if err != nil {
		return nil, err
	}
	report := &outputs.Report{Results: results, Version: Version(), Settings: inForce}
	files := outputs.Files(report, s.Formats)
	return append(files, modelsFile(results.Fits), compoundsFile(results.Compounds), outcomesFile(results)), nil
}

// newManifest returns the run's manifest, as yet without its files, fingerprint and timings.
func (r *runner) newManifest(started time.Time) manifest {
	hostName, _ := os.Hostname() // it is only for the record
	return manifest{
		inventory: inventory{Program: programName, Version: Version(), FormatVersion: formatVersion},
		Started:   started.UTC(),
		Host:      host{Name: hostName, System: runtime.GOOS + "/" + runtime.GOARCH, Cores: runtime.NumCPU()},
		Work:      r.memo.count,
		Settings:  &r.Settings,
		Inputs:    r.digests,
	}
}

// fingerprint digests all that the files of a run depend on. It is "" for a run without the cache, and for one with
// a late fit, whose files also depend on the machine's load. Such a run takes over no file by it, and hands on none.
func (r *runner) fingerprint(portable *settings.Settings, results *vle.Results) cache.Key {
	if r.memo.cutShort {
		return ""
	}
	type causes struct {
		settings settings.Settings
		inputs   []digest
		work     []cache.Key
		problems []vle.Problem
	}
	return keyOf(&r.memo, causes{
		settings: *portable,
		inputs:   r.digests,
		work:     slices.Sorted(slices.Values(r.memo.used)), // jobs finish in any order
		problems: results.Problems,
	})
}

// writeFiles puts the files into dir in parallel, and returns their digests. A published file that still holds is linked.
func (r *runner) writeFiles(ctx context.Context, files []outputs.File, old *previous, dir string) ([]digest, error) {
	step, end := r.progress.begin("write", len(files))
	defer end()
	digests := make([]digest, len(files))
	err := work.ForEach(ctx, r.Jobs, len(files), func(i int) (err error) {
		defer step()
		f := &files[i]
		record := digest{File: f.Name}
		if f.Causes != nil && r.memo.folder != "" {
			record.Causes = keyOf(&r.memo, f.Causes())
		}
		record.SHA256 = old.link(record, dir)
		if record.SHA256 == "" {
			record.SHA256, err = create(filepath.Join(dir, f.Name), f.Write)
		}
		digests[i] = record
		return err
	})
	return digests, err
}

// create writes a new file, and returns its SHA-256.
func create(name string, write func(io.Writer) error) (string, error) {
	f, err := os.Create(name)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	err = work.Guard(func() error { return write(io.MultiWriter(f, sum)) })
	return hex.EncodeToString(sum.Sum(nil)), errors.Join(err, f.Close())
}
