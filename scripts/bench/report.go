//go:build linux

package main

import (
	"fmt"
	"slices"
)

type rounds []round

func (all rounds) median(get func(round) float64) float64 {
	var values []float64
	for _, r := range all {
		values = append(values, get(r))
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}

// line prints a run beside another time of the same round.
func (all rounds) line(work string, get func(round) sample, against func(round) float64, ratio, limit string) {
	fmt.Printf("| %s | %.2f | %.0f | %.0f | %.3g %s | %s |\n", work,
		all.median(func(r round) float64 { return get(r).seconds }), all.median(func(r round) float64 { return get(r).megabytes }),
		all.median(func(r round) float64 { return get(r).computed }), all.median(func(r round) float64 { return get(r).seconds / against(r) }), ratio, limit)
}

func (all rounds) report(solutes fitting) {
	baseline, cold := func(r round) float64 { return r.baseline.seconds() }, func(r round) float64 { return r.cold.seconds }
	fmt.Printf("The baseline takes %.2f s for the corpus, and %.1f s for the 40 solutes.\n\n", all.median(baseline), solutes.seconds())
	fmt.Print("| Run | Seconds | Peak MB | Systems fitted | Ratio | Limit |\n|---|--:|--:|--:|---|---|\n")
	all.line("The corpus, with all defaults", func(r round) sample { return r.cold }, baseline, "of the baseline", "1")
	all.line("Again, with no change", func(r round) sample { return r.unchanged }, cold, "of the first run", "0.25")
	all.line("Again, with one cell edited", func(r round) sample { return r.edited }, cold, "of the first run", "0.25; one system")
	all.line("Again, with one row inserted", func(r round) sample { return r.inserted }, cold, "of the first run", "0.25; one system")
	all.line("The corpus, to Parquet", func(r round) sample { return r.parquet }, baseline, "of the baseline", "")
	all.line("Ten times the corpus, to Parquet", func(r round) sample { return r.tenfold }, func(r round) float64 { return r.parquet.seconds }, "times the corpus", "11; 400 MB")
	all.line("40 synthetic solutes, one job", func(r round) sample { return r.solutes }, func(round) float64 { return solutes.seconds() }, "of the baseline", "0.02")

	fmt.Print("\n| Fit of one binary set, on one core | ms | Of the baseline's | Limit |\n|---|--:|--:|---|\n")
	fit := func(work string, ms func(round) float64, limit string) {
		fmt.Printf("| %s | %.2f | %.3g | %s |\n", work, all.median(ms), all.median(func(r round) float64 { return ms(r) / r.baseline.msPerFit }), limit)
	}
	fit("The baseline's local fit", func(r round) float64 { return r.baseline.msPerFit }, "")
	fit("The global `scaled` fit", func(r round) float64 { return r.fitMs }, "0.333")
	fit("The same with intervals, bands and left-out deviations", func(r round) float64 { return r.assessedFitMs }, "")
	fmt.Printf("\nForcing as many files and bytes as the corpus gives to the disk takes %.2f s.\n", all.median(func(r round) float64 { return r.persistSeconds }))
}
