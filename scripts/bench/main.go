//go:build linux

// Command bench times the whole program beside a SciPy baseline, and prints the table of docs/speed.md.
//
// Usage: bench PROGRAM SHARED_FOLDER
package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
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

type sample struct{ seconds, fittingSeconds, megabytes float64 }

type bench struct{ program, shared, scratch string }

// baseline returns the seconds that the SciPy script spends fitting.
func (b bench) baseline(kind, table string) float64 {
	var milliseconds, fits float64
	out := must(exec.CommandContext(context.Background(), filepath.Join(b.shared, "baseline", "scipy_fit.py"), kind, table).Output())
	must(fmt.Sscanf(string(out), "%g ms per fit, %g fits", &milliseconds, &fits))
	return milliseconds * fits / 1000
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
	var manifest struct {
		Timings []struct {
			Stage   string
			Seconds float64
		}
	}
	check(json.Unmarshal(must(os.ReadFile(filepath.Join(out, "manifest.json"))), &manifest))
	for _, t := range manifest.Timings {
		if strings.HasPrefix(t.Stage, "fit") {
			s.fittingSeconds += t.Seconds
		}
	}
	return s
}

// tenfold writes ten synthetic copies of a table, each with its own sources and with noise of 0.1% in P.
func (b bench) tenfold(table string) string {
	rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(table)))).ReadAll())
	source, set, pressure := slices.Index(rows[0], "source"), slices.Index(rows[0], "dataset"), slices.Index(rows[0], "P/kPa")
	all, random := rows[:1:1], rand.New(rand.NewPCG(1, 1))
	for copied := range 10 {
		factors := map[string]float64{} // one for each pressure, so that an isobar stays one
		for _, row := range rows[1:] {
			row = slices.Clone(row)
			key := row[set] + " " + row[pressure]
			factors[key] = cmp.Or(factors[key], 1+0.001*random.NormFloat64())
			row[pressure] = fmt.Sprintf("%.7g", factors[key]*must(strconv.ParseFloat(row[pressure], 64)))
			row[source], row[set] = fmt.Sprint(row[source], " copy ", copied), fmt.Sprint(row[set], " copy ", copied)
			all = append(all, row)
		}
	}
	var text bytes.Buffer
	name := filepath.Join(b.scratch, "tenfold.csv")
	check(csv.NewWriter(&text).WriteAll(all))
	check(os.WriteFile(name, text.Bytes(), 0o600))
	return name
}

// round takes each measurement once, so that all meet the same load on the machine.
type round struct {
	corpusBaseline, solutesBaseline                float64
	nrtl, full, cached, oneJob, tenfold, solutes40 sample
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: bench PROGRAM SHARED_FOLDER")
	}
	b := bench{os.Args[1], os.Args[2], must(os.MkdirTemp("", "bench"))}
	defer func() { check(os.RemoveAll(b.scratch)) }()
	corpus, solutes := filepath.Join(b.shared, "outside", "corpus", "low_pressure.csv"), filepath.Join(b.shared, "checks", "synthetic_40_solutes.csv")
	const full = "--formats parquet,csv,xlsx --jobs 2"
	large, solutesBaseline := b.tenfold(corpus), b.baseline("dilute", solutes)
	var rounds []round
	for range repeats {
		rounds = append(rounds, round{
			b.baseline("binary", corpus), solutesBaseline, b.run(false, corpus, "--tests none --models nrtl --formats parquet --jobs 2"),
			b.run(false, corpus, full), b.run(true, corpus, full), b.run(false, corpus, full+" --jobs 1"), b.run(false, large, full),
			b.run(false, solutes, "--objectives alpha --formats csv --jobs 1"),
		})
	}
	report(rounds)
}

func report(rounds []round) {
	median := func(get func(round) float64) float64 {
		var values []float64
		for _, r := range rounds {
			values = append(values, get(r))
		}
		return slices.Sorted(slices.Values(values))[len(values)/2]
	}
	base := median(func(r round) float64 { return r.corpusBaseline })
	full := median(func(r round) float64 { return r.full.seconds })
	fmt.Printf("B = %.2f s; the baseline for 40 solutes takes %.1f s.\n\n| Work | Seconds | Peak MB | Ratio | Goal |\n|---|--:|--:|---|---|\n", base, rounds[0].solutesBaseline)
	line := func(work string, get func(round) sample, unit float64, ratio, goal string) {
		seconds := median(func(r round) float64 { return get(r).seconds })
		fmt.Printf("| %s | %.2f | %.0f | %.3g %s | %s |\n", work, seconds, median(func(r round) float64 { return get(r).megabytes }), seconds/unit, ratio, goal)
	}
	line("The corpus, NRTL only, to Parquet", func(r round) sample { return r.nrtl }, base, "B", "0.333 B")
	line("The corpus with every test, to Parquet, CSV and workbook", func(r round) sample { return r.full }, base, "B", "3 B, 400 MB")
	line("The same again, cached", func(r round) sample { return r.cached }, full, "of the cold run", "0.333")
	line("Ten times the corpus", func(r round) sample { return r.tenfold }, full, "times the corpus", "12, 1500 MB")
	line("40 synthetic solutes, one job", func(r round) sample { return r.solutes40 }, rounds[0].solutesBaseline, "of the baseline", "0.02")
	two := median(func(r round) float64 { return r.full.fittingSeconds })
	fmt.Printf("| Fitting the corpus with two jobs | %.2f | | %.2f times as fast as with one | 1.7 |\n", two, median(func(r round) float64 { return r.oneJob.fittingSeconds })/two)
}
