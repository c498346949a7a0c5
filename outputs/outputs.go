// Package outputs writes results as files. It chooses no fit and evaluates no model.
//
// Start with Files, which lists the files of each format. Nearly all of them are made from one of three things:
//
//   - A table (table.go, declared in tables_*.go) is for programs. It has every digit, and is written as Parquet and CSV.
//   - A view (view.go, declared in views_*.go) is a table for people. It is rounded, and is shown in the workbook,
//     on the page (report.html) and in the tables for a paper.
//   - A figure (figures*.go) is a chart of a section, which is one system's sets and fits (sections.go).
//
// The files for process simulators come from simulator*.go and chemsep.go, and what the commands print from
// summary.go, check.go and predictions.go.
package outputs

import (
	"io"
	"iter"
	"slices"

	"congener/internal/chart"
	"congener/internal/lists"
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
	// Causes, if it is set, returns a digest of all that the content depends on. It takes less time than Write,
	// so that a file whose digest has not changed need not be written again.
	Causes func() string
}

// The formats that have a rule of their own.
const (
	htmlFormat = "html"
	svgFormat  = "svg" // comes with htmlFormat, since the page shows the figures
	pdfFormat  = "pdf" // is written only on request
)

// format is a name that users can choose, and the files that it stands for.
type format struct {
	name  string
	files func(*Report) []File
}

func formats() []format {
	return []format{
		{"xlsx", workbookFiles},
		{"parquet", tableFiles("parquet", writeParquet)},
		{"csv", tableFiles("csv", writeCSV)},
		{htmlFormat, pageFiles},
		{svgFormat, figureFiles("svg", (*chart.Chart).WriteSVG)},
		{pdfFormat, figureFiles("pdf", (*chart.Chart).WritePDF)},
		{"latex", latexFiles},
		{"markdown", markdownFiles},
		{"simulator", simulatorFiles},
	}
}

// Formats lists the names of the formats.
func Formats() []string {
	return lists.Map(formats(), func(f format) string { return f.name })
}

// DefaultFormats lists the formats that are written when none is chosen.
func DefaultFormats() []string {
	return lists.Filter(Formats(), func(name string) bool { return name != pdfFormat })
}

// Files returns the files of the chosen formats. They may be written concurrently.
func Files(report *Report, chosen []string) []File {
	var files []File
	for _, f := range formats() {
		neededByPage := f.name == svgFormat && slices.Contains(chosen, htmlFormat)
		if slices.Contains(chosen, f.name) || neededByPage {
			files = append(files, f.files(report)...)
		}
	}
	// Refitted groups are written whatever the formats, as a catalog that a later run can read.
	if len(report.Groups) > 0 {
		files = append(files, csvFile("catalog/unifac_interactions.csv", groupsTable(), report))
	}
	return files
}

// tableFiles returns the format that writes each result table into a folder named for the extension.
func tableFiles(extension string, write func(io.Writer, *table, iter.Seq[grid]) error) func(*Report) []File {
	return func(report *Report) []File {
		// The long tables go first, so that none is left to be written alone at the end. tables lists the longest of them last.
		long := lists.Filter(tables(), func(t *table) bool { return t.divide != nil })
		short := lists.Filter(tables(), func(t *table) bool { return t.divide == nil })
		slices.Reverse(long)
		return lists.Map(slices.Concat(long, short), func(t *table) File {
			return File{
				Name:  extension + "/" + t.name + "." + extension,
				Write: func(w io.Writer) error { return write(w, t, t.pieces(report.Results)) },
			}
		})
	}
}

func csvFile(name string, t *table, report *Report) File {
	return File{Name: name, Write: func(w io.Writer) error { return writeCSV(w, t, t.pieces(report.Results)) }}
}

// textFile returns a file whose content is made only when it is written.
func textFile(name string, content func() string) File {
	return File{Name: name, Write: func(w io.Writer) error {
		_, err := io.WriteString(w, content())
		return err
	}}
}
