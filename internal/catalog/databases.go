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

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// databases are other people's collections, as users have them: ChemSep's XML and the Python package chemicals.
// They fill the catalog's gaps and override nothing. A compound is put together when it is first asked for.
type databases struct {
	// byCAS holds what the databases' tables of constants give.
	byCAS map[string]*vle.Compound
	// byName holds the CAS numbers of those compounds by folded name.
	byName map[string][]string
	// isomers does so by the name without a prefix such as "o-", so that "xylene" has three.
	isomers map[string][]string
	// identifiers knows many more names, but few constants.
	identifiers identifiers

	completedMutex sync.Mutex
	// completed holds the compounds that have been put together, by CAS number, so that each is one object.
	completed map[string]*vle.Compound

	filesMutex sync.Mutex
	files      []UsedFile
}

// UsedFile is a file of a database that has been read.
type UsedFile struct{ Name, SHA256 string }

func newDatabases() *databases {
	return &databases{
		byCAS:     map[string]*vle.Compound{},
		byName:    map[string][]string{},
		isomers:   map[string][]string{},
		completed: map[string]*vle.Compound{},
	}
}

// mostDatabaseBytes keeps a wrong file from filling the memory. It is several times the largest file that is known.
const mostDatabaseBytes = 256 << 20

// read returns the content of a file, and notes it for DatabaseFiles.
func (d *databases) read(folder Folder, name string) ([]byte, error) {
	// If Stat fails, so does ReadFile, whose error is the one to report.
	if info, err := fs.Stat(folder.FS, name); err == nil {
		if info.Size() > mostDatabaseBytes || !info.Mode().IsRegular() {
			return nil, fmt.Errorf("%s is no ordinary file of at most %d MB", name, mostDatabaseBytes>>20)
		}
	}
	data, err := fs.ReadFile(folder.FS, name)
	if err != nil {
		return nil, err
	}
	file := UsedFile{Name: path.Join(folder.Name, name), SHA256: fmt.Sprintf("%x", sha256.Sum256(data))}
	if folder.File != "" {
		file.Name = folder.Name // the user named the file itself
	}
	d.filesMutex.Lock()
	defer d.filesMutex.Unlock()
	d.files = append(d.files, file)
	return data, nil
}

// DatabaseFiles lists the files of databases that have been read so far. A search for a name may read more.
func (c *Catalog) DatabaseFiles() []UsedFile {
	if c.databases == nil {
		return nil
	}
	c.databases.filesMutex.Lock()
	defer c.databases.filesMutex.Unlock()
	return slices.Clone(c.databases.files)
}

// addChemSep reads a file of ChemSep's XML.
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

// isomerPrefix matches the start of a name that tells isomers apart, as in 1,2-dichloroethane or o-xylene.
var isomerPrefix = regexp.MustCompile(`^(?:[\d,]+|[omp]|cis|trans|alpha|beta|gamma|sec|tert)-`)

// add takes one table's record of a compound. The values of earlier records stay, and the vapor pressures of all are kept.
func (d *databases) add(c *vle.Compound) {
	listUnder(d.byName, c.Name, c.CAS)
	listUnder(d.byName, strings.TrimPrefix(c.Name, "n-"), c.CAS) // "octane" means n-octane
	if prefix := isomerPrefix.FindString(c.Name); prefix != "" {
		listUnder(d.isomers, c.Name[len(prefix):], c.CAS)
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

// originsOf returns the origins of a compound whose values all come from one source.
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
	var ofTc, ofPc string
	fill(&c.CriticalK, from.CriticalK, &ofTc, from.Origins.Critical)
	fill(&c.CriticalKPa, from.CriticalKPa, &ofPc, from.Origins.OfCriticalPressure())
	o.SetCritical(ofTc, ofPc)
	fill(&c.Acentric, from.Acentric, &o.Acentric, from.Origins.Acentric)
	fill(&c.DipoleDebye, from.DipoleDebye, &o.Dipole, from.Origins.Dipole)
	fill(&c.VaporizationJPerMol, from.VaporizationJPerMol, &o.Vaporization, from.Origins.Vaporization)
	c.Formula = cmp.Or(c.Formula, from.Formula)
	c.Family = cmp.Or(c.Family, from.Family)
	c.InChIKey = cmp.Or(c.InChIKey, from.InChIKey)
	if c.Size == (thermo.Size{}) && from.Size != (thermo.Size{}) {
		c.Size, o.Size = from.Size, from.Origins.Size
	}

	// The compound may be a copy that shares its map of groups with the original, so a new map is made.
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

// complete returns the compound of a CAS number, with all that the databases add to it; or nil if no source has it.
// The argument own is the catalog's entry, which may be nil, and is left as it is.
func (d *databases) complete(cas string, own *vle.Compound) (*vle.Compound, error) {
	d.completedMutex.Lock()
	defer d.completedMutex.Unlock()
	if c, done := d.completed[cas]; done {
		return c, nil
	}
	records, err := d.recordsOf(cas, own)
	if err != nil || len(records) == 0 {
		return nil, err
	}
	c := new(*records[0])
	for _, other := range records[1:] {
		fillGaps(c, other)
	}
	// Published parameters hold only with their own vapor pressures, so a database never replaces the catalog's.
	if imported := d.byCAS[cas]; imported != nil && c.Psat == nil && len(imported.Equations) > 0 {
		c.Equations = imported.Equations
		c.OpenChoice = true
		inferBoilingPoint(c)
		c.Psat = BestEquation(c, nil)
	}
	// Most databases state no family, and the vapor of an acid would then not dimerize.
	if own == nil && c.Family == "" {
		c.Family = familyByName(c.Name)
	}
	estimateDimer(c)
	d.completed[cas] = c
	return c, nil
}

// recordsOf returns the records of a compound in their order of preference, beginning with the catalog's own if it has one.
func (d *databases) recordsOf(cas string, own *vle.Compound) ([]*vle.Compound, error) {
	records := lists.Filter([]*vle.Compound{own, d.byCAS[cas]}, func(c *vle.Compound) bool { return c != nil })
	// The identifiers are slow to read, and their only constant is the molar mass.
	hasMolarMass := slices.ContainsFunc(records, func(c *vle.Compound) bool { return c.MolarMassGMol.OK })
	if hasMolarMass || !casPattern.MatchString(cas) {
		return records, nil
	}
	found, err := d.identifiers.find(cas)
	if len(found) > 0 {
		records = append(records, found[0].Compound)
	}
	return records, err
}

// hasIsomersOf reports whether the tables have several compounds whose names are this one with a prefix.
func (d *databases) hasIsomersOf(name string) bool { return len(d.isomers[Fold(name)]) > 1 }

// numbersOf returns the CAS numbers that a name may stand for: from the tables of constants, or else from the identifiers.
func (d *databases) numbersOf(name string) ([]string, error) {
	inTables := d.byName[Fold(name)]
	if len(inTables) == 1 {
		return inTables, nil
	}
	found, err := d.identifiers.find(name)
	var byOwnName, bySynonym []string
	for _, c := range found {
		if c.byOwnName {
			byOwnName = append(byOwnName, c.CAS)
		} else {
			bySynonym = append(bySynonym, c.CAS)
		}
	}
	// One compound that has the name as its own settles it, unless the tables speak against that.
	if len(byOwnName) == 1 && !d.hasIsomersOf(name) {
		if inTables == nil || slices.Contains(inTables, byOwnName[0]) {
			return byOwnName, err
		}
	}
	switch {
	case inTables != nil:
		return inTables, err
	case d.hasIsomersOf(name): // the identifiers would give "xylene" to one of the three
		return d.isomers[Fold(name)], err
	case byOwnName != nil:
		return byOwnName, err
	}
	return bySynonym, err
}
