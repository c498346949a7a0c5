//go:build linux

package main

import (
	"fmt"

	"congener/internal/lists"
)

type rounds []round

func (all rounds) median(get func(round) float64) float64 {
	return lists.UpperMedian(lists.Map(all, get))
}

// report returns the tables of docs/speed.md, in Markdown.
func (all rounds) report(solutes baselineRun) string {
	baselineSeconds := all.median(func(r round) float64 { return r.baseline.seconds() })
	persistSeconds := all.median(func(r round) float64 { return r.persistSeconds })
	return fmt.Sprintf("The baseline takes %.2f s for the corpus, and %.1f s for the 40 solutes.\n\n", baselineSeconds, solutes.seconds()) +
		all.tableOfRuns(solutes) + "\n" +
		all.tableOfFits() + "\n" +
		fmt.Sprintf("Forcing as many files and bytes as the corpus gives to the disk takes %.2f s.\n", persistSeconds)
}

// yardstick is a time of the same round, by which that of a run is divided.
type yardstick struct {
	words   string
	seconds func(round) float64
}

func (all rounds) tableOfRuns(solutes baselineRun) string {
	baseline := yardstick{"of the baseline", func(r round) float64 { return r.baseline.seconds() }}
	soluteBaseline := yardstick{"of the baseline", func(round) float64 { return solutes.seconds() }}
	firstRun := yardstick{"of the first run", func(r round) float64 { return r.cold.seconds }}
	oneCorpus := yardstick{"times the corpus", func(r round) float64 { return r.parquet.seconds }}
	return "| Run | Seconds | Peak MB | Systems fitted | Ratio | Limit |\n|---|--:|--:|--:|---|---|\n" +
		all.runLine("The corpus, with all defaults", func(r round) sample { return r.cold }, baseline, "1") +
		all.runLine("Again, with no change", func(r round) sample { return r.unchanged }, firstRun, "0.25") +
		all.runLine("Again, with one cell edited", func(r round) sample { return r.edited }, firstRun, "0.25; one system") +
		all.runLine("Again, with one row inserted", func(r round) sample { return r.inserted }, firstRun, "0.25; one system") +
		all.runLine("The corpus, to Parquet", func(r round) sample { return r.parquet }, baseline, "") +
		all.runLine("Ten times the corpus, to Parquet", func(r round) sample { return r.tenfold }, oneCorpus, "11; 400 MB") +
		all.runLine("40 synthetic solutes, one job", func(r round) sample { return r.solutes }, soluteBaseline, "0.02")
}

// runLine returns a row of the table of runs. Its ratio is taken within each round, where both times met the same load.
func (all rounds) runLine(title string, run func(round) sample, against yardstick, limit string) string {
	seconds := all.median(func(r round) float64 { return run(r).seconds })
	peakMB := all.median(func(r round) float64 { return run(r).peakMB })
	systems := all.median(func(r round) float64 { return run(r).systemsFitted })
	ratio := all.median(func(r round) float64 { return run(r).seconds / against.seconds(r) })
	return fmt.Sprintf("| %s | %.2f | %.0f | %.0f | %.3g %s | %s |\n", title, seconds, peakMB, systems, ratio, against.words, limit)
}

func (all rounds) tableOfFits() string {
	return "| Fit of one binary set, on one core | ms | Of the baseline's | Limit |\n|---|--:|--:|---|\n" +
		all.fitLine("The baseline's local fit", func(r round) float64 { return r.baseline.msPerFit }, "") +
		all.fitLine("The global `scaled` fit", func(r round) float64 { return r.fitMs }, "0.333") +
		all.fitLine("The same with intervals, bands and left-out deviations", func(r round) float64 { return r.assessedFitMs }, "")
}

func (all rounds) fitLine(title string, ms func(round) float64, limit string) string {
	ratio := all.median(func(r round) float64 { return ms(r) / r.baseline.msPerFit })
	return fmt.Sprintf("| %s | %.2f | %.3g | %s |\n", title, all.median(ms), ratio, limit)
}
