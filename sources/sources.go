// Package sources turns files into readings. It knows headers, units and
// numbers as people write them, and no model.
package sources

import (
	"bytes"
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

// ErrTooLarge is the answer to a file past MaxFileBytes.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MB; split it", MaxFileBytes>>20)

// File is what one file gave.
type File struct {
	// Format says what kind of file it was taken for.
	Format   string
	Layouts  []vle.Layout
	Readings []vle.Reading
	Problems []vle.Problem
	// Omissions are what a rule under "files" would have to say.
	Omissions []vle.Omission
}

// Recognizes reports whether a file found in a folder should be read, or at least answered with advice.
func Recognizes(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".tab", ".txt", ".dat", ".prn", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".xml", ".json"}, strings.ToLower(path.Ext(name)))
}

// reader reads one file.
type reader struct {
	File
	name    string
	catalog *catalog.Catalog
	// general is what the configuration says of the whole file; parts, of the sheets and ranges that it chooses.
	general settings.FileRule
	parts   []settings.FileRule
	// tables counts the blocks of rows under a header; blocks, those of them that hold equilibria.
	tables, blocks int
	keys           map[string]string // of compounds, by their names as written
	summaries      map[string]bool
	omitted        map[vle.Omission]bool
	headers        map[string]column
	known          map[string]*vle.Compound
	recovered      map[string]bool // the dates that have been reported as CAS numbers
}

// Read reads a file, whose kind it tells from the content. Those rules apply that match its name, the later over the earlier.
func Read(name string, data []byte, rules []settings.FileRule, compounds *catalog.Catalog) *File {
	if catalog.IsTable(path.Base(name), data) {
		return &File{Format: "a table of constants", Problems: []vle.Problem{vle.Origin{File: name}.Problem(vle.Info, "passed over: a table of a catalog; see --catalog")}}
	}
	r := newReader(name, compounds)
	for _, rule := range rules {
		switch {
		case !rule.Matches(name):
		case rule.Sheet == "" && rule.Range == "":
			r.general = rule.Over(r.general)
		default:
			r.addPart(rule)
		}
	}
	for i, part := range r.parts {
		r.parts[i] = part.Over(r.general)
	}
	if r.parts == nil {
		r.parts = []settings.FileRule{r.general}
	}
	err := r.read(data)
	if err == nil {
		return &r.File
	}
	problem := vle.Origin{File: name}.Problem(vle.Error, "%v", err)
	// A list of materials often has the name of a catalog's table.
	if errors.Is(err, errNoTable) && path.Base(name) == "compounds.csv" {
		problem, r.Omissions = problem.Problem(vle.Info, "passed over: a list of compounds, with no table of equilibria"), nil
	}
	return &File{Format: r.Format, Problems: []vle.Problem{problem}, Omissions: r.Omissions}
}

// addPart lays a rule over an earlier one for the same sheet and range, which would otherwise be read twice.
func (r *reader) addPart(rule settings.FileRule) {
	for i, part := range r.parts {
		if strings.EqualFold(part.Sheet, rule.Sheet) && part.Range == rule.Range {
			r.parts[i] = rule.Over(part)
			return
		}
	}
	r.parts = append(r.parts, rule)
}

func newReader(name string, compounds *catalog.Catalog) *reader {
	return &reader{
		name: name, catalog: compounds, headers: map[string]column{}, known: map[string]*vle.Compound{},
		recovered: map[string]bool{}, keys: map[string]string{}, summaries: map[string]bool{}, omitted: map[vle.Omission]bool{},
	}
}

var errNoTable = errors.New("no table was found: it needs a header row with quantities such as T/K, P/kPa, x1 and y1, and rows under it. " +
	"Other headers, or columns without any, can be explained with files.columns in the configuration")

func (r *reader) read(data []byte) error {
	const convert = "open it in Excel or LibreOffice and save it as .xlsx or CSV, or run: soffice --headless --convert-to xlsx FILE"
	switch {
	case len(data) > MaxFileBytes:
		return ErrTooLarge
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("an old .xls workbook, or one with a password, cannot be read: " + convert)
	case bytes.HasPrefix(data, []byte("PK")) && bytes.Contains(data[:min(len(data), 200)], []byte("opendocument")),
		slices.Contains([]string{".ods", ".xlsb"}, strings.ToLower(path.Ext(r.name))):
		return errors.New("an .ods or .xlsb workbook cannot be read: " + convert)
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return r.workbook(data)
	}
	content, encoding, err := r.decode(data)
	isXLS := strings.EqualFold(path.Ext(r.name), ".xls")
	switch trimmed := strings.TrimSpace(content); {
	case isXLS && (err != nil || strings.HasPrefix(trimmed, "<")):
		return errors.New("this .xls file cannot be read: " + convert)
	case err != nil:
		return err
	case trimmed == "":
		return errors.New("the file is empty")
	case trimmed[0] == '<':
		return r.thermoML(xmlTokens{text.NewXMLDecoder(content)})
	case strings.EqualFold(path.Ext(r.name), ".json") || trimmed[0] == '{' && strings.Contains(content, `"PureOrMixtureData"`):
		return r.thermoMLInJSON(content)
	}
	err = r.delimited(content, encoding.name)
	return r.reportEncoding(encoding, err)
}

func (r *reader) omit(o vle.Omission) {
	if !r.omitted[o] {
		r.Omissions, r.omitted[o] = append(r.Omissions, o), true
	}
}

func (r *reader) report(p vle.Problem) { r.Problems = append(r.Problems, p) }

// compound returns the catalog's compound of that name, or nil.
func (r *reader) compound(name string) *vle.Compound {
	c, seen := r.known[name]
	if !seen {
		c, _ = r.catalog.Resolve(name) // normalize reports the names that stay unknown
		r.known[name] = c
	}
	return c
}
