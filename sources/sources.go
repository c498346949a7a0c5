package sources

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/text"
	"congener/internal/vle"
)

// Limits on one file, far above real use.
const (
	// MaxFileBytes is the size of the largest file that is read.
	MaxFileBytes     = 128 << 20
	maxUnpackedBytes = 512 << 20
	maxRows          = 1_000_000
	maxColumns       = 4096
	maxCells         = 10_000_000
	maxXMLDepth      = 64
)

// ErrTooLarge is the error for a file of more than MaxFileBytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB; split it", MaxFileBytes>>20)

var errNoTable = errors.New("no table was found: it needs a header row with quantities such as T/K, P/kPa, x1 and y1, " +
	"and rows under it. Other headers, or columns without any, can be explained with files.columns in the configuration")

// File is the result of reading one file.
type File struct {
	// Format says what kind of file it was taken for.
	Format string
	// Layouts say how the columns of each table were understood.
	Layouts  []vle.Layout
	Readings []vle.Reading
	Problems []vle.Problem
	// Omissions are the facts that the file lacks, and that a rule under "files" in the configuration could supply.
	Omissions []vle.Omission
}

var recognizedExtensions = []string{
	".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xml", ".json",
	".xls", ".ods", ".docx", ".html", ".htm", ".xhtml", ".parquet",
	".xlsb", ".pdf", // answered with advice on converting them
}

// Recognizes reports whether a file found in a folder should be read, or at least answered with advice.
func Recognizes(name string) bool {
	return slices.Contains(recognizedExtensions, strings.ToLower(path.Ext(name)))
}

// reader reads one file, and collects the result in its File.
type reader struct {
	File
	name    string
	catalog *catalog.Catalog
	// fileRule is what the configuration says of the whole file.
	fileRule settings.FileRule
	// partRules has a rule for each sheet or range that the configuration chooses, or else fileRule alone.
	partRules []settings.FileRule
	// blocksFound counts the blocks of rows under a header, and blocksRead those that were not passed over.
	blocksFound, blocksRead int

	// These caches are keyed by the text of a cell, since a long table repeats the same few texts.
	foldedNames   map[string]string
	summaryCells  map[string]bool
	parsedHeaders map[string]column
	compounds     map[string]*vle.Compound

	// These sets keep a message from being given twice.
	omitted       map[vle.Omission]bool
	reportedDates map[string]bool
}

func newReader(name string, compounds *catalog.Catalog) *reader {
	return &reader{
		name:          name,
		catalog:       compounds,
		foldedNames:   map[string]string{},
		summaryCells:  map[string]bool{},
		parsedHeaders: map[string]column{},
		compounds:     map[string]*vle.Compound{},
		omitted:       map[vle.Omission]bool{},
		reportedDates: map[string]bool{},
	}
}

// Read reads a file, and tells its format from the content. The rules that match its name apply, a later rule
// overriding an earlier one. A file that cannot be read gives no readings, and one problem that says why.
func Read(name string, data []byte, rules []settings.FileRule, compounds *catalog.Catalog) *File {
	origin := vle.Origin{File: name}
	if catalog.IsTable(path.Base(name), data) {
		problem := origin.Problem(vle.Info, "passed over: a table of a catalog; see --catalog")
		return &File{Format: "a table of constants", Problems: []vle.Problem{problem}}
	}
	r := newReader(name, compounds)
	r.takeRules(rules)
	err := r.read(data)
	if err == nil {
		return &r.File
	}
	// A list of materials often has the name of a catalog's table.
	if errors.Is(err, errNoTable) && path.Base(name) == "compounds.csv" {
		problem := origin.Problem(vle.Info, "passed over: a list of compounds, with no table of equilibria")
		return &File{Format: r.Format, Problems: []vle.Problem{problem}}
	}
	return &File{Format: r.Format, Problems: []vle.Problem{origin.Problem(vle.Error, "%v", err)}, Omissions: r.Omissions}
}

// takeRules merges the rules that match the file's name into fileRule and partRules.
func (r *reader) takeRules(rules []settings.FileRule) {
	for _, rule := range rules {
		if !rule.Matches(r.name) {
			continue
		}
		if rule.Sheet == "" && rule.Range == "" {
			r.fileRule = rule.Over(r.fileRule)
		} else {
			r.addPartRule(rule)
		}
	}
	// What holds for the whole file holds for each part, unless the part's own rule says otherwise.
	for i, part := range r.partRules {
		r.partRules[i] = part.Over(r.fileRule)
	}
	if r.partRules == nil {
		r.partRules = []settings.FileRule{r.fileRule}
	}
}

// addPartRule lays a rule over an earlier one for the same sheet and range, which would otherwise be read twice.
func (r *reader) addPartRule(rule settings.FileRule) {
	for i, part := range r.partRules {
		if strings.EqualFold(part.Sheet, rule.Sheet) && part.Range == rule.Range {
			r.partRules[i] = rule.Over(part)
			return
		}
	}
	r.partRules = append(r.partRules, rule)
}

const (
	// compoundFileSignature begins an old .xls workbook, and an .xlsx workbook that is encrypted.
	compoundFileSignature = "\xd0\xcf\x11\xe0"
	zipSignature          = "PK\x03\x04"

	conversionAdvice = "open it in Excel or LibreOffice and save it as .xlsx or CSV, or run: soffice --headless --convert-to xlsx FILE"
)

// read hands the data to the reader of their format.
func (r *reader) read(data []byte) error {
	switch {
	case len(data) > MaxFileBytes:
		return ErrTooLarge
	case r.isOfficeFile(data):
		return r.readOfficeFile(data)
	case r.isParquet(data):
		return r.readParquet(data)
	case r.isPDF(data):
		r.Format = "PDF"
		return errPDF
	}
	return r.readText(data)
}

// readText reads a file that is no workbook: a web page, ThermoML as XML or JSON, or else delimited text.
func (r *reader) readText(data []byte) error {
	content, encoding, err := r.decode(data)
	trimmed := strings.TrimSpace(content)
	isMarkup := strings.HasPrefix(trimmed, "<")
	// Programs write delimited text, HTML and XML under the name .xls. The last of these cannot be read.
	mayBeDelimited := err == nil && !isMarkup
	switch {
	case err == nil && r.isWebPage(trimmed):
		return r.reportEncoding(encoding, r.readWebPage(trimmed))
	case r.hasExtension(".xls") && !mayBeDelimited:
		return errors.New("this .xls file cannot be read: " + conversionAdvice)
	case err != nil:
		return err
	case trimmed == "":
		return errors.New("the file is empty")
	case isMarkup:
		return r.readThermoML(xmlTokens{text.NewXMLDecoder(content)})
	case r.hasExtension(".json"), trimmed[0] == '{' && strings.Contains(content, `"PureOrMixtureData"`):
		return r.readThermoMLInJSON(content)
	}
	err = r.readDelimited(content, encoding.name)
	return r.reportEncoding(encoding, err)
}

func (r *reader) hasExtension(extension string) bool {
	return strings.EqualFold(path.Ext(r.name), extension)
}

// omit records, once, something that the file does not say.
func (r *reader) omit(o vle.Omission) {
	if !r.omitted[o] {
		r.omitted[o] = true
		r.Omissions = append(r.Omissions, o)
	}
}

func (r *reader) report(p vle.Problem) { r.Problems = append(r.Problems, p) }

// foundNothing reports whether the file has given neither a table nor an error that would explain the lack of one.
func (r *reader) foundNothing() bool {
	return r.blocksFound == 0 && !slices.ContainsFunc(r.Problems, func(p vle.Problem) bool { return p.Severity == vle.Error })
}
