package sources

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"congener/internal/columnar"
	"congener/internal/grid"
	"congener/internal/lists"
	"congener/internal/webpage"
)

var parquetFile = container{name: "Parquet file", open: openParquet}

var (
	errPDF = errors.New("a PDF cannot be read. Save the article's web page, or its supporting information as .docx or .xlsx, " +
		"and give that. Or run: pdftotext -layout FILE.pdf table.txt, delete from table.txt all but the table and its caption, " +
		"and compare it with the page, since a raised footnote number becomes one more digit. A scan needs text recognition first")
	errOwnResults = errors.New("these are results of congener, and no input: they hold rejected or calculated values as if measured. " +
		"Give the tables that they were made from")
	errPageWithoutTable = errors.New("the page has no table of numbers. If it shows one, that is a picture, another page, or made " +
		"by a script: open the table itself and save that page whole, or paste the table into a workbook")
)

// isPDF reports whether a file is a PDF, by its signature or by its name.
func (r *reader) isPDF(data []byte) bool {
	// Viewers allow other bytes before the signature, as a mail program or a server may leave.
	const signatureWithin = 1024
	top := data[:min(len(data), signatureWithin)]
	return pdfSignature.Match(top) || r.hasExtension(".pdf")
}

var pdfSignature = regexp.MustCompile(`(?m)^(?:\x{feff}|\s)*%PDF-\d`)

// isParquet reports whether a file is Parquet, or was named so and has lost its beginning.
func (r *reader) isParquet(data []byte) bool {
	isBinaryByName := r.hasExtension(".parquet") && bytes.IndexByte(data, 0) >= 0
	return columnar.Begins(data) || isBinaryByName
}

func (r *reader) readParquet(data []byte) error {
	err := r.readContainer(parquetFile, data)
	// Neither of these files is damaged, as readContainer would say.
	if unsupported, ok := errors.AsType[columnar.UnsupportedError](err); ok {
		return fmt.Errorf("the Parquet file uses %s, which cannot be read; write it again with the default options, or as CSV", unsupported.Feature)
	}
	if errors.Is(err, errOwnResults) {
		return errOwnResults
	}
	return err
}

// resultColumns has, for the tables of results, some columns that no table of measurements has together.
var resultColumns = [][]string{
	{"dataset_id", "file", "sheet", "row", "status"},
	{"dataset_id", "row_from", "row_to"},
	{"dataset_id_a", "dataset_id_b"},
	{"fit_id", "dataset_id"},
	{"fit_id", "category", "class"},
	{"name", "cas", "form", "coefficients", "dev_at_tb_percent"},
}

// openParquet opens a Parquet file, unless it is one of the program's own tables.
func openParquet(data []byte, limits grid.Limits) (*grid.Book, error) {
	book, err := columnar.Open(data, limits)
	if err != nil {
		return nil, err
	}
	content, err := book.Tabs[0].Read()
	if err != nil || len(content.Rows) == 0 {
		return book, err
	}
	if headsResults(content.Rows[0].Fields) {
		return nil, errOwnResults
	}
	return book, nil
}

// headsResults reports whether cells are the header of one of the program's own tables.
func headsResults(cells []string) bool {
	isColumn := func(name string) bool { return slices.Contains(cells, name) }
	return slices.ContainsFunc(resultColumns, func(names []string) bool { return lists.All(names, isColumn) })
}

var (
	// tableTag finds a table in a file that is named as a page, whatever it begins with.
	tableTag = regexp.MustCompile(`(?i)<table[\s>]`)
	// ownReport matches the top of report.html.
	ownReport = regexp.MustCompile(`<h1>VLE report</h1>\s*<p[^>]*>[^<]*Made by congener `)
)

// isWebPage reports whether a text, without blanks around it, is HTML. ThermoML is not, under any name.
func (r *reader) isWebPage(content string) bool {
	if strings.HasPrefix(content, "<") && webpage.Begins(content) {
		return true
	}
	return slices.ContainsFunc([]string{".html", ".htm", ".xhtml"}, r.hasExtension) && tableTag.MatchString(content)
}

// openWebPage opens a page, whose headers may use the abbreviations of their captions, as journals' do.
func (r *reader) openWebPage(data []byte, limits grid.Limits) (*grid.Book, error) {
	book, err := webpage.Open(data, limits)
	if err != nil {
		return nil, err
	}
	for i, tab := range book.Tabs {
		book.Tabs[i].Read = func() (*grid.Sheet, error) {
			content, err := tab.Read()
			if err == nil {
				r.numberAbbreviations(content.Rows)
			}
			return content, err
		}
	}
	return book, nil
}

func (r *reader) readWebPage(content string) error {
	webPage := container{name: "web page", open: r.openWebPage}
	r.Format = webPage.name
	if ownReport.MatchString(content) {
		return errOwnResults
	}
	err := r.readContainer(webPage, []byte(content))
	// A table of numbers that is not understood would have left a problem.
	switch hasNoTable := errors.Is(err, errNoTable) && r.Problems == nil; {
	case hasNoTable && r.hasExtension(".xls"):
		// Excel saves the sheets of such a workbook as pages of their own, in a folder beside it.
		return errors.New("this .xls file cannot be read: " + conversionAdvice)
	case hasNoTable:
		return errPageWithoutTable
	}
	return err
}
