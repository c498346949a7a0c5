// Package outputs writes results as files. It chooses no fit and evaluates no model.
package outputs

import (
	"io"
	"iter"
	"slices"

	"congener/internal/chart"
	"congener/internal/vle"
)

// Report is what the outputs are made from.
type Report struct {
	*vle.Results
	Version string
	// Settings is the configuration in force, as keys and values.
	Settings [][2]string
}

// File is one output. Name is a slash-separated path within the results folder.
type File struct {
	Name  string
	Write func(io.Writer) error
	// Causes, if it is set, digests all that the content depends on, in less time than it takes to write.
	Causes func() string
}

// onRequest is the one format that is not written by default.
const onRequest = "pdf"

type format struct {
	name  string
	files func(*Report) []File
}

func formats() []format {
	return []format{
		{"xlsx", workbookFiles},
		{"parquet", tableFiles("parquet", writeParquet)},
		{"csv", tableFiles("csv", writeCSV)},
		{"html", pageFiles},
		{"svg", figureFiles("svg", (*chart.Chart).WriteSVG)},
		{onRequest, figureFiles("pdf", (*chart.Chart).WritePDF)},
		{"latex", latexFiles},
		{"markdown", markdownFiles},
		{"simulator", simulatorFiles},
	}
}

// Formats lists the names of the formats.
func Formats() []string {
	var names []string
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

// DefaultFormats lists those that are written when none is chosen.
func DefaultFormats() []string {
	return where(Formats(), func(name string) bool { return name != onRequest })
}

// Files returns the files of the chosen formats. They may be written concurrently.
func Files(report *Report, chosen []string) []File {
	var files []File
	for _, f := range formats() {
		// The page shows the figures.
		if slices.Contains(chosen, f.name) || f.name == "svg" && slices.Contains(chosen, "html") {
			files = append(files, f.files(report)...)
		}
	}
	if len(report.Groups) > 0 {
		files = append(files, csvFile("catalog/unifac_interactions.csv", groupsTable(), report))
	}
	return files
}

func tableFiles(extension string, write func(io.Writer, *table, iter.Seq[grid]) error) func(*Report) []File {
	return func(report *Report) []File {
		var files []File
		// The long tables go first, from the longest, so that none is left to be written alone at the end.
		long, short := where(tables(), func(t *table) bool { return t.divide != nil }), where(tables(), func(t *table) bool { return t.divide == nil })
		slices.Reverse(long)
		for _, t := range append(long, short...) {
			files = append(files, File{
				Name:  extension + "/" + t.name + "." + extension,
				Write: func(w io.Writer) error { return write(w, t, t.pieces(report.Results)) },
			})
		}
		return files
	}
}

func csvFile(name string, t *table, report *Report) File {
	return File{Name: name, Write: func(w io.Writer) error { return writeCSV(w, t, t.pieces(report.Results)) }}
}
