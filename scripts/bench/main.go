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

// sample is one run of the program, with the number of systems that it fitted.
type sample struct{ seconds, megabytes, computed float64 }

// fitting is one run of the baseline.
type fitting struct{ msPerFit, fits float64 }

func (f fitting) seconds() float64 { return f.msPerFit * f.fits / 1000 }

type bench struct{ program, shared, scratch string }

// baseline runs the SciPy script, which times its fits alone.
func (b bench) baseline(kind, table string) (f fitting) {
	out := must(exec.CommandContext(context.Background(), filepath.Join(b.shared, "baseline", "scipy_fit.py"), kind, table).Output())
	must(fmt.Sscanf(string(out), "%g ms per fit, %g fits", &f.msPerFit, &f.fits))
	return f
}

// run times one process. Unless warm, it starts with no cache and no results.
func (b bench) run(warm bool, table, flags string) (s sample) {
	out := filepath.Join(b.scratch, "run", "results")
	if !warm {
		check(os.RemoveAll(filepath.Dir(out)))
	}
	arguments := append([]string{"run", table, "--catalog", filepath.Join(b.shared, "outside", "catalog"), "--out", out}, strings.Fields(flags)...)
	command, started := exec.CommandContext(context.Background(), b.program, arguments...), time.Now()
	if output, err := command.CombinedOutput(); err != nil {
		log.Panicf("%v\n%s", err, output)
	}
	s.seconds = time.Since(started).Seconds()
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		s.megabytes = float64(usage.Maxrss) * 1024 / 1e6
	}
	var manifest struct{ Work struct{ Computed float64 } }
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(out, "manifest.json"))), &manifest))
	s.computed = manifest.Work.Computed
	return s
}

// mean returns a cold run with the mean time of three.
func (b bench) mean(table, flags string) sample {
	s := b.run(false, table, flags)
	s.seconds = (s.seconds + b.run(false, table, flags).seconds + b.run(false, table, flags).seconds) / 3
	return s
}

// goBenchmark returns the last figure that one Go benchmark prints.
func goBenchmark(folder, name, cores string) float64 {
	out := must(exec.CommandContext(context.Background(), "go", "test", "-run", "^$", "-bench", name, "-benchtime", "1x", "-cpu", cores, folder).Output())
	return must(strconv.ParseFloat(string(regexp.MustCompile(`(?m)^Benchmark.*\s([\d.]+) \S+$`).FindSubmatch(out)[1]), 64))
}

// round takes each measurement once, so that all meet the same load on the machine.
type round struct {
	baseline                                            fitting
	cold, unchanged, edited, inserted, parquet, tenfold sample
	solutes                                             sample
	fitMs, assessedFitMs, persistSeconds                float64
}

func (b bench) round(corpus, large, solutes string) (r round) {
	const jobs, toParquet = "--jobs 2", "--jobs 2 --formats parquet"
	table := changed(corpus, filepath.Join(b.scratch, "corpus.csv"), func(rows [][]string) [][]string { return rows })
	r.baseline = b.baseline("binary", table)
	r.fitMs, r.assessedFitMs = goBenchmark("./internal/kinds", "BinaryFit/parameters", "1"), goBenchmark("./internal/kinds", "BinaryFit/assessed", "1")
	r.cold, r.unchanged = b.run(false, table, jobs), b.run(true, table, jobs)
	r.edited = b.run(true, changed(table, table, editCell), jobs)
	r.inserted = b.run(true, changed(table, table, insertRow), jobs)
	// One short run would see the machine at one moment, and the long one at its average.
	before := b.mean(corpus, toParquet)
	r.tenfold, r.parquet = b.run(false, large, toParquet), b.mean(corpus, toParquet)
	r.parquet.seconds = (before.seconds + r.parquet.seconds) / 2
	r.solutes = b.run(false, solutes, "--objectives alpha --formats csv --jobs 1")
	r.persistSeconds = goBenchmark("./internal/publish", "Persist", "2") / 1e9
	return r
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: bench PROGRAM SHARED_FOLDER")
	}
	b := bench{os.Args[1], os.Args[2], must(os.MkdirTemp("", "bench"))}
	defer func() { check(os.RemoveAll(b.scratch)) }()
	corpus, solutes := filepath.Join(b.shared, "outside", "corpus", "low_pressure.csv"), filepath.Join(b.shared, "checks", "synthetic_40_solutes.csv")
	large, solutesBaseline := changed(corpus, filepath.Join(b.scratch, "tenfold.csv"), tenfold), b.baseline("dilute", solutes)
	var all rounds
	for range repeats {
		all = append(all, b.round(corpus, large, solutes))
	}
	all.report(solutesBaseline)
}
