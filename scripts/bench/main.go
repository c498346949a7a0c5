//go:build linux

// Command bench times the whole program beside a SciPy baseline, and prints the table of docs/speed.md.
//
// Usage: bench PROGRAM SHARED_FOLDER
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// repeats is the number of rounds, of which the report gives the medians.
const repeats = 5

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// sample is one run of the program.
type sample struct {
	seconds, peakMB float64
	systemsFitted   float64
}

// baselineRun is one run of the baseline.
type baselineRun struct{ msPerFit, fits float64 }

func (f baselineRun) seconds() float64 { return f.msPerFit * f.fits / 1000 }

// bench holds the paths of the program, of the shared folder, and of a temporary folder.
type bench struct{ program, shared, scratch string }

// baseline runs the SciPy script, which times its fits alone.
func (b bench) baseline(kind, table string) (f baselineRun) {
	out := must(exec.CommandContext(context.Background(), filepath.Join(b.shared, "baseline", "scipy_fit.py"), kind, table).Output())
	must(fmt.Sscanf(string(out), "%g ms per fit, %g fits", &f.msPerFit, &f.fits))
	return f
}

// cacheState says whether a run finds the cache and the results of the run before it.
type cacheState bool

const (
	cold cacheState = false
	warm cacheState = true
)

// run times one process.
func (b bench) run(state cacheState, table, flags string) (s sample) {
	out := filepath.Join(b.scratch, "run", "results")
	if state == cold {
		check(os.RemoveAll(filepath.Dir(out)))
	}
	catalog := filepath.Join(b.shared, "outside", "catalog")
	arguments := append([]string{"run", table, "--catalog", catalog, "--out", out}, strings.Fields(flags)...)
	command := exec.CommandContext(context.Background(), b.program, arguments...)
	started := time.Now()
	if output, err := command.CombinedOutput(); err != nil {
		log.Panicf("%v\n%s", err, output)
	}
	s.seconds = time.Since(started).Seconds()
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		s.peakMB = float64(usage.Maxrss) * 1024 / 1e6 // Linux counts it in KiB
	}
	var manifest struct{ Work struct{ Computed float64 } }
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(out, "manifest.json"))), &manifest))
	s.systemsFitted = manifest.Work.Computed
	return s
}

// mean returns a cold run with the mean time of three.
func (b bench) mean(table, flags string) sample {
	s := b.run(cold, table, flags)
	s.seconds = (s.seconds + b.run(cold, table, flags).seconds + b.run(cold, table, flags).seconds) / 3
	return s
}

// lastFigure matches the number before the last unit in the line of a Go benchmark.
var lastFigure = regexp.MustCompile(`(?m)^Benchmark.*\s([\d.]+) \S+$`)

// goBenchmark runs one Go benchmark once, and returns the last figure that it prints.
func goBenchmark(folder, name, cores string) float64 {
	arguments := []string{"test", "-run", "^$", "-bench", name, "-benchtime", "1x", "-cpu", cores, folder}
	out := must(exec.CommandContext(context.Background(), "go", arguments...).Output())
	return must(strconv.ParseFloat(string(lastFigure.FindSubmatch(out)[1]), 64))
}

// round takes each measurement once, so that all meet the same load on the machine.
type round struct {
	baseline baselineRun
	// The corpus with all defaults: at first, again, with one cell edited, and with one row inserted.
	cold, unchanged, edited, inserted sample
	// The corpus to Parquet alone, and ten times the corpus.
	parquet, tenfold sample
	// solutes is the table of 40 synthetic solutes.
	solutes sample
	// fitMs is the fit of one binary set, and assessedFitMs the same with its uncertainties.
	fitMs, assessedFitMs float64
	// persistSeconds is the time to force a run's files to the disk.
	persistSeconds float64
}

func (b bench) round(corpus, large, solutes string) (r round) {
	const allFormats, toParquet = "--jobs 2", "--jobs 2 --formats parquet"
	table := rewrite(corpus, filepath.Join(b.scratch, "corpus.csv"), unedited)
	r.baseline = b.baseline("binary", table)
	r.fitMs = goBenchmark("./internal/kinds", "BinaryFit/parameters", "1")
	r.assessedFitMs = goBenchmark("./internal/kinds", "BinaryFit/assessed", "1")

	// Each of these runs builds on the cache of the one before.
	r.cold = b.run(cold, table, allFormats)
	r.unchanged = b.run(warm, table, allFormats)
	r.edited = b.run(warm, rewrite(table, table, editCell), allFormats)
	r.inserted = b.run(warm, rewrite(table, table, insertRow), allFormats)

	// One short run would see the machine at one moment, and the long one at its average. So short runs surround it.
	before := b.mean(corpus, toParquet)
	r.tenfold = b.run(cold, large, toParquet)
	r.parquet = b.mean(corpus, toParquet)
	r.parquet.seconds = (before.seconds + r.parquet.seconds) / 2

	r.solutes = b.run(cold, solutes, "--objectives alpha --formats csv --jobs 1")
	r.persistSeconds = goBenchmark("./internal/publish", "Persist", "2") / 1e9 // from nanoseconds
	return r
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: bench PROGRAM SHARED_FOLDER")
	}
	b := bench{program: os.Args[1], shared: os.Args[2], scratch: must(os.MkdirTemp("", "bench"))}
	defer func() { check(os.RemoveAll(b.scratch)) }()
	corpus := filepath.Join(b.shared, "outside", "corpus", "low_pressure.csv")
	solutes := filepath.Join(b.shared, "checks", "synthetic_40_solutes.csv")
	large := rewrite(corpus, filepath.Join(b.scratch, "tenfold.csv"), tenfold)
	solutesBaseline := b.baseline("dilute", solutes)
	var all rounds
	for range repeats {
		all = append(all, b.round(corpus, large, solutes))
	}
	fmt.Print(all.report(solutesBaseline))
}
