package catalog

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// databases are other people's collections, as users have them. They fill the catalog's gaps and override nothing.
// A compound is put together when it is first asked for.
type databases struct {
	// byCAS has what the tables of constants give, byName their names, and isomers their names without a prefix such as "o-".
	byCAS           map[string]*vle.Compound
	byName, isomers map[string][]string
	identifiers     identifiers

	mutex sync.Mutex
	whole map[string]*vle.Compound

	filesMutex sync.Mutex
	files      []UsedFile
}

// UsedFile is a file of a database that has been read.
type UsedFile struct{ Name, SHA256 string }

func newDatabases() *databases {
	return &databases{byCAS: map[string]*vle.Compound{}, byName: map[string][]string{}, isomers: map[string][]string{}, whole: map[string]*vle.Compound{}}
}

// mostDatabaseBytes is several times the largest file that is known.
const mostDatabaseBytes = 256 << 20

func (d *databases) read(folder Folder, name string) ([]byte, error) {
	if info, err := fs.Stat(folder.FS, name); err == nil && (info.Size() > mostDatabaseBytes || !info.Mode().IsRegular()) {
		return nil, fmt.Errorf("%s is no ordinary file of at most %d MB", name, mostDatabaseBytes>>20)
	}
	data, err := fs.ReadFile(folder.FS, name)
	if err != nil {
		return nil, err
	}
	file := UsedFile{Name: path.Join(folder.Name, name), SHA256: fmt.Sprintf("%x", sha256.Sum256(data))}
	if folder.File != "" {
		file.Name = folder.Name
	}
	d.filesMutex.Lock()
	defer d.filesMutex.Unlock()
	d.files = append(d.files, file)
	return data, nil
}

// DatabaseFiles lists those that have been read so far.
func (c *Catalog) DatabaseFiles() []UsedFile {
	if c.databases == nil {
		return nil
	}
	c.databases.filesMutex.Lock()
	defer c.databases.filesMutex.Unlock()
	return slices.Clone(c.databases.files)
}

func (d *databases) addChemSep(folder Folder, name string) error {
	data, err := d.read(folder, name)
	if err != nil {
		return err
	}
	compounds, err := readChemSep(data)
	for _, c := range compounds {
		d.add(c)
	}
	return err
}

var isomerPrefix = regexp.MustCompile(`^(?:[\d,]+|[omp]|cis|trans|alpha|beta|gamma|sec|tert)-`)

// add takes a record, which may be nil. What came earlier stays.
func (d *databases) add(c *vle.Compound) {
	if c == nil {
		return
	}
	list := func(index map[string][]string, name string) {
		if key := Fold(name); !slices.Contains(index[key], c.CAS) {
			index[key] = append(index[key], c.CAS)
		}
	}
	list(d.byName, c.Name)
	list(d.byName, strings.TrimPrefix(c.Name, "n-"))
	if prefix := isomerPrefix.FindString(c.Name); prefix != "" {
		list(d.isomers, c.Name[len(prefix):])
	}
	known := d.byCAS[c.CAS]
	if known == nil {
		d.byCAS[c.CAS] = c
		return
	}
	fillGaps(known, c)
	known.Equations = append(known.Equations, c.Equations...)
	if Fold(c.Name) != Fold(known.Name) && !slices.Contains(known.Synonyms, c.Name) {
		known.Synonyms = append(known.Synonyms, c.Name)
	}
}

func originsOf(source string) vle.Origins {
	return vle.Origins{
		Identity: source, MolarMass: source, Boiling: source, Critical: source, Acentric: source, Dipole: source,
		Vaporization: source, Size: source, UNIFAC: source, Dortmund: source,
	}
}

// fillGaps gives a compound those constants of another record that it lacks, but no vapor pressure.
func fillGaps(c, from *vle.Compound) {
	fill := func(to *vle.Opt, value vle.Opt, origin *string, source string) {
		if !to.OK && value.OK {
			*to, *origin = value, source
		}
	}
	o := &c.Origins
	fill(&c.MolarMassGMol, from.MolarMassGMol, &o.MolarMass, from.Origins.MolarMass)
	fill(&c.BoilingK, from.BoilingK, &o.Boiling, from.Origins.Boiling)
	fill(&c.CriticalK, from.CriticalK, &o.Critical, from.Origins.Critical)
	fill(&c.CriticalKPa, from.CriticalKPa, &o.Critical, from.Origins.Critical)
	fill(&c.Acentric, from.Acentric, &o.Acentric, from.Origins.Acentric)
	fill(&c.DipoleDebye, from.DipoleDebye, &o.Dipole, from.Origins.Dipole)
	fill(&c.VaporizationJPerMol, from.VaporizationJPerMol, &o.Vaporization, from.Origins.Vaporization)
	c.Formula, c.Family, c.InChIKey = cmp.Or(c.Formula, from.Formula), cmp.Or(c.Family, from.Family), cmp.Or(c.InChIKey, from.InChIKey)
	if c.Size == (thermo.Size{}) && from.Size != (thermo.Size{}) {
		c.Size, o.Size = from.Size, from.Origins.Size
	}
	groups := map[string][]vle.GroupCount{}
	maps.Copy(groups, from.Groups)
	maps.Copy(groups, c.Groups)
	if c.Groups[Original] == nil {
		o.UNIFAC = from.Origins.UNIFAC
	}
	if c.Groups[Dortmund] == nil {
		o.Dortmund = from.Origins.Dortmund
	}
	c.Groups = groups
}

// complete returns the compound of a CAS number, or nil. own is the catalog's entry, and may be nil too.
func (d *databases) complete(cas string, own *vle.Compound) (*vle.Compound, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if c, done := d.whole[cas]; done {
		return c, nil
	}
	records := []*vle.Compound{own, d.byCAS[cas]}
	if !slices.ContainsFunc(records, func(c *vle.Compound) bool { return c != nil && c.MolarMassGMol.OK }) && casPattern.MatchString(cas) {
		found, err := d.identifiers.find(cas)
		if err != nil {
			return nil, err
		}
		if found != nil {
			records = append(records, found[0].Compound)
		}
	}
	records = slices.DeleteFunc(records, func(c *vle.Compound) bool { return c == nil })
	if len(records) == 0 {
		return nil, nil
	}
	c := new(*records[0])
	for _, other := range records[1:] {
		fillGaps(c, other)
	}
	if imported := d.byCAS[cas]; imported != nil && c.Psat == nil && len(imported.Equations) > 0 {
		c.Equations, c.OpenChoice = imported.Equations, true
		inferBoilingPoint(c)
		c.Psat = BestEquation(c, nil)
	}
	if own == nil {
		c.Family = cmp.Or(c.Family, familyByName(c.Name))
	}
	estimateDimer(c)
	d.whole[cas] = c
	return c, nil
}

// numbersOf returns the CAS numbers that a name may stand for: from the tables of constants, or else from the identifiers.
func (d *databases) numbersOf(name string) ([]string, error) {
	key := Fold(name)
	if numbers := d.byName[key]; len(numbers) == 1 {
		return numbers, nil
	}
	found, err := d.identifiers.find(name)
	var own, others []string
	for _, c := range found {
		if c.own {
			own = append(own, c.CAS)
		} else {
			others = append(others, c.CAS)
		}
	}
	switch {
	case len(own) == 1 && (d.byName[key] == nil || slices.Contains(d.byName[key], own[0])) && len(d.isomers[key]) < 2:
		return own, err
	case d.byName[key] != nil:
		return d.byName[key], err
	case len(d.isomers[key]) > 1: // synonyms would give "xylene" to one of the three
		return d.isomers[key], err
	case own != nil:
		return own, err
	}
	return others, err
}
