package pipeline

import (
	"cmp"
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
	"congener/internal/changes"
	"congener/internal/publish"
	"congener/internal/settings"
	"congener/internal/vle"
	"congener/internal/work"
	"congener/outputs"
)

// publishResults builds the results folder, and publishes it in one step.
func publishResults(ctx context.Context, r *runner, folder *publish.Folder, results *vle.Results, started time.Time) error {
	// Where and how a run is made is the manifest's business alone.
	method := r.Settings
	method.Out, method.Cache, method.Jobs = "", "", 0
	inForce, err := method.Flatten()
	if err != nil {
		return err
	}
	files := append(outputs.Files(&outputs.Report{Results: results, Version: Version(), Settings: inForce}, r.Formats),
		modelsFile(results.Fits), compoundsFile(results.Compounds),
		outputs.File{Name: outcomesName, Write: func(w io.Writer) error { return writeLines(w, changes.Outcomes(results)) }})
	hostName, _ := os.Hostname() // it is only for the record
	m := manifest{
		inventory: inventory{Program: programName, Version: Version(), FormatVersion: formatVersion, Files: make([]digest, len(files))},
		Started:   started.UTC(), Host: host{hostName, runtime.GOOS + "/" + runtime.GOARCH, runtime.NumCPU()}, Work: r.memo.count, Settings: &r.Settings, Inputs: r.digests,
	}
	m.Fingerprint = keyOf(&r.memo, struct {
		settings settings.Settings
		inputs   []digest
		work     []cache.Key
		problems []vle.Problem
	}{method, r.digests, slices.Sorted(slices.Values(r.memo.used)), results.Problems})
	old := readPrevious(r.Out, m.Fingerprint)
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = f.Name
	}
	return folder.Replace(append(names, manifestName), func(dir string) error {
		step, end := r.progress.begin("write", len(files))
		err := work.ForEach(ctx, r.Jobs, len(files), func(i int) (err error) {
			defer step()
			f := &files[i]
			record := digest{File: f.Name}
			if f.Causes != nil && m.Fingerprint != "" {
				record.Causes = keyOf(&r.memo, f.Causes())
			}
			record.SHA256 = old.link(record, dir)
			if record.SHA256 == "" {
				record.SHA256, err = create(filepath.Join(dir, f.Name), f.Write)
			}
			m.Files[i] = record
			return err
		})
		end()
		if err := cmp.Or(err, r.shelf.Err()); err != nil {
			return err
		}
		m.Timings = r.progress.timings
		_, err = create(filepath.Join(dir, manifestName), func(w io.Writer) error { return writeJSON(w, m) })
		return err
	})
}

// create writes a new file, and returns its SHA-256.
func create(name string, write func(io.Writer) error) (string, error) {
	f, err := os.Create(name)
	if err != nil {
		return "", err
	}
	sum := sha256.New()
	err = errors.Join(work.Guard(func() error { return write(io.MultiWriter(f, sum)) }), f.Close())
	return hex.EncodeToString(sum.Sum(nil)), err
}
