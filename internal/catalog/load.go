package catalog

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"congener/internal/filename"
	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/internal/vocabulary"
)

// Folder is a source of constants: a folder of tables, the folder of the Python package chemicals, or ChemSep's XML file.
type Folder struct {
	// Name is for messages, and for the origins of the values.
	Name string
	FS   fs.FS
	// File, if it is set, names ChemSep's XML file within FS. Nothing else in the folder is then read.
	File string
}

// table is one of the CSV files that a folder may hold.
type table struct {
	file string
	// required lists the columns that the file must have.
	required []string
	addRow   func(*Catalog, *text.Row)
}

// tables are read in this order, so that a compound exists before other rows refer to it.
var tables = []table{
	{file: "compounds.csv", required: []string{"cas", "name"}, addRow: (*Catalog).addCompound},
	{file: "vapor_pressure.csv", required: []string{"cas", "form", "coefficients"}, addRow: (*Catalog).addVaporPressure},
	{file: "dimerization.csv", required: []string{"cas", "L", "M/K"}, addRow: (*Catalog).addDimer},
	{file: "cubic.csv", required: []string{"cas", "model", "tc_K", "pc_kPa", "omega"}, addRow: (*Catalog).addFluid},
	{file: "unifac_subgroups.csv", required: []string{"variant", "subgroup_id", "main_group_id", "R", "Q"}, addRow: (*Catalog).addSubgroup},
	{file: "unifac_interactions.csv", required: []string{"variant", "main_m", "main_n", "a"}, addRow: (*Catalog).addInteraction},
	{file: "vocabulary.csv", required: []string{"means"}, addRow: (*Catalog).addTerms},
}

// Files lists the names of the files that Load reads from a folder of tables.
func Files() []string {
	return lists.Map(tables, func(t table) string { return t.file })
}

// IsTable reports whether a file is one of a catalog's tables, by its name and its header.
func IsTable(name string, data []byte) bool {
	return slices.ContainsFunc(tables, func(t table) bool { return t.file == name && text.HasColumns(data, t.required) })
}

// Load reads the folders in order. A value in a later one replaces an earlier
// one; an empty cell replaces nothing. Databases only fill the gaps that remain.
func Load(folders ...Folder) (*Catalog, error) {
	c := &Catalog{
		byCAS:        map[string]*vle.Compound{},
		subgroups:    map[subgroupKey]subgroup{},
		interactions: map[pairKey]interaction{},
		fluids:       map[fluidKey]fluid{},
	}
	// The names go into the outputs, as the origins of values.
	folders = lists.Map(folders, func(f Folder) Folder {
		f.Name = filename.Readable(f.Name)
		return f
	})
	// Among databases the value that is read first stays. So they are read backward, for a later one to count first.
	for _, folder := range slices.Backward(folders) {
		if !folder.isDatabase() {
			continue
		}
		if err := c.addDatabase(folder); err != nil {
			return nil, fmt.Errorf("catalog %s: %w", folder.Name, err)
		}
	}
	for _, folder := range folders {
		if folder.isDatabase() {
			continue
		}
		if err := c.addTables(folder); err != nil {
			return nil, fmt.Errorf("catalog %s: %w", folder.Name, err)
		}
	}
	// Only after the last folder is it certain which acids have no constants of dimerization.
	for _, compound := range c.byCAS {
		estimateDimer(compound)
	}
	c.index()
	return c, nil
}

func (f Folder) isDatabase() bool { return f.File != "" || chemicalsRoot(f.FS) != "" }

func (c *Catalog) addDatabase(folder Folder) error {
	if c.databases == nil {
		c.databases = newDatabases()
	}
	if folder.File != "" {
		return c.databases.addChemSep(folder, folder.File)
	}
	return c.databases.addChemicals(folder, chemicalsRoot(folder.FS))
}

// addTables reads whichever of the tables a folder has. A folder with none is more likely a mistyped path, and is an error.
func (c *Catalog) addTables(folder Folder) error {
	c.loading = path.Base(filepath.ToSlash(folder.Name))
	found := false
	for _, t := range tables {
		err := text.ReadTable(folder.FS, t.file, t.required, func(r *text.Row) { t.addRow(c, r) })
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
		found = true
	}
	if !found {
		return fmt.Errorf("no such file or folder, or it is neither ChemSep's XML nor the package chemicals, and holds none of %v", Files())
	}
	return nil
}

// addCompound takes a row of compounds.csv, which makes a new compound or overrides the values of a known one.
func (c *Catalog) addCompound(r *text.Row) {
	cas, err := CheckCAS(r.Text("cas"))
	if err != nil {
		r.Fail(err)
		return
	}
	compound := c.byCAS[cas]
	if compound == nil {
		compound = &vle.Compound{Component: vle.Component{CAS: cas}, Groups: map[string][]vle.GroupCount{}}
		c.byCAS[cas] = compound
	} else {
		// The row may rename the compound, which must still be found by its earlier name.
		compound.Synonyms = append(compound.Synonyms, compound.Name)
	}
	compound.Synonyms = slices.Concat(compound.Synonyms, r.List("synonyms"))
	setText(r, "name", &compound.Name)
	setText(r, "inchikey", &compound.InChIKey)
	setText(r, "formula", &compound.Formula)
	setText(r, "family", &compound.Family)
	setPositive(r, "molar_mass_g_mol", &compound.MolarMassGMol)
	setPositive(r, "tb_K", &compound.BoilingK)
	setPositive(r, "dhvap_tb_J_mol", &compound.VaporizationJPerMol)
	setPositive(r, "tc_K", &compound.CriticalK)
	setPositive(r, "pc_kPa", &compound.CriticalKPa)
	setNumber(r, "omega", &compound.Acentric)
	setNumber(r, "dipole_D", &compound.DipoleDebye)

	c.readSize(r, compound)
	readGroups(r, compound)
	c.noteOrigins(r, &compound.Origins)
	if compound.Name == "" {
		r.Fail(errors.New("column name is empty"))
	}
}

// readSize takes UNIQUAC's r and q from a row. They count only as a pair, since two sources may use different scales.
func (c *Catalog) readSize(r *text.Row, compound *vle.Compound) {
	var volume, area vle.Opt
	setPositive(r, "uniquac_r", &volume)
	setPositive(r, "uniquac_q", &area)
	warn := func(given, lacking string) {
		file := vle.Origin{File: path.Join(c.loading, "compounds.csv")}
		c.problems = append(c.problems, file.Problem(vle.Warning,
			"the %s of %s is not used, since the row has no %s; give both, or neither", given, compound.Name, lacking))
	}
	switch {
	case volume.OK && area.OK:
		compound.Size, compound.Origins.Size = uniquacSize(volume.V, area.V), c.originOf(r, "source_uniquac")
	case volume.OK:
		warn("uniquac_r", "uniquac_q")
	case area.OK:
		warn("uniquac_q", "uniquac_r")
	}
}

// uniquacSize returns a size in the original UNIQUAC, whose q′ is q. Only the settings of a fit can give another q′.
func uniquacSize(r, q float64) thermo.Size { return thermo.Size{R: r, Q: q, QPrime: q} }

// originOf returns the folder that is being read, with the source that a row names in a column.
func (c *Catalog) originOf(r *text.Row, sourceColumn string) string {
	if source := r.Text(sourceColumn); source != "" {
		return c.loading + ": " + source
	}
	return c.loading
}

// noteOrigins records the origin of each value that a row gives, except for the size, which readSize may refuse.
func (c *Catalog) noteOrigins(r *text.Row, o *vle.Origins) {
	note := func(origin *string, valueColumn, sourceColumn string) {
		if r.Text(valueColumn) != "" {
			*origin = c.originOf(r, sourceColumn)
		}
	}
	note(&o.Identity, "name", "source_identity")
	note(&o.MolarMass, "molar_mass_g_mol", "source_identity")
	note(&o.Boiling, "tb_K", "source_tb")
	var ofTc, ofPc string
	note(&ofTc, "tc_K", "source_critical")
	note(&ofPc, "pc_kPa", "source_critical")
	o.SetCritical(ofTc, ofPc)
	note(&o.Acentric, "omega", "source_omega")
	note(&o.Dipole, "dipole_D", "source_dipole")
	note(&o.Vaporization, "dhvap_tb_J_mol", "source_dhvap")
	note(&o.UNIFAC, "unifac_groups", "source_unifac")
	note(&o.Dortmund, "dortmund_groups", "source_dortmund")
}

// setText copies a cell, unless it is empty.
func setText(r *text.Row, column string, to *string) {
	if s := r.Text(column); s != "" {
		*to = s
	}
}

// setNumber copies a cell's number, unless the cell is empty.
func setNumber(r *text.Row, column string, to *vle.Opt) {
	if v, ok := r.Optional(column); ok {
		*to = vle.Some(v)
	}
}

// setPositive is setNumber for a value that must be positive, so that a 0 written for "unknown" is not taken for a value.
func setPositive(r *text.Row, column string, to *vle.Opt) {
	if v, ok := r.Optional(column); ok {
		if v <= 0 {
			r.Fail(fmt.Errorf("column %s: %g is not positive; leave an unknown value empty", column, v))
		}
		*to = vle.Some(v)
	}
}

// numberList reads a cell of numbers that ";" separates.
func numberList(r *text.Row, column string) []float64 {
	var numbers []float64
	for _, item := range r.List(column) {
		numbers = append(numbers, r.Parse(column, item))
	}
	return numbers
}

// compoundOf returns the compound in a row's column "cas". If there is none, it fails the row and returns a dummy.
func (c *Catalog) compoundOf(r *text.Row) *vle.Compound {
	cas, err := CheckCAS(r.Text("cas"))
	r.Fail(err)
	if compound := c.byCAS[cas]; compound != nil {
		return compound
	}
	r.Fail(fmt.Errorf("CAS number %s is in no compounds.csv", cas))
	return &vle.Compound{}
}

// addVaporPressure takes a row of vapor_pressure.csv. A compound's last row is the one in use, unless its "preferred" is 0.
func (c *Catalog) addVaporPressure(r *text.Row) {
	v := thermo.VaporPressure{Form: thermo.Form(r.Text("form")), Coefficients: numberList(r, "coefficients"), Source: r.Text("source")}
	v.TMinK, _ = r.Optional("t_min_K")
	v.TMaxK, _ = r.Optional("t_max_K")
	r.Fail(v.Validate())
	compound := c.compoundOf(r)
	compound.Equations = append(compound.Equations, v)
	if preferred, stated := r.Optional("preferred"); preferred != 0 || !stated {
		compound.Psat = &v
	}
}

// addDimer takes a row of dimerization.csv.
func (c *Catalog) addDimer(r *text.Row) {
	c.compoundOf(r).Dimer = thermo.Dimer{L: r.Number("L"), M: r.Number("M/K")}
}

// monoacidFormula matches the formula of a carboxylic acid with no further group, and captures its number of carbons.
var monoacidFormula = regexp.MustCompile(`^C(\d+)H\d+O2$`)

// shortestEstimatedChain is the fewest carbon atoms for which the correlation of thermo.DimerOfChain is stated.
const shortestEstimatedChain = 4

// estimateDimer gives an acid that has no constants of dimerization those of its chain length.
// The correlation holds for plain monocarboxylic acids only.
func estimateDimer(compound *vle.Compound) {
	if !compound.IsAcid() || compound.Dimer.Associates() {
		return
	}
	match := monoacidFormula.FindStringSubmatch(compound.Formula)
	if match == nil {
		return
	}
	if carbons, err := strconv.Atoi(match[1]); err == nil && carbons >= shortestEstimatedChain {
		compound.Dimer = thermo.DimerOfChain(carbons)
	}
}

// addTerms takes a row of vocabulary.csv. Every column but "means" and "cas" lists terms, so that a user may add a language.
func (c *Catalog) addTerms(r *text.Row) {
	meaning := vocabulary.Meaning{English: r.Text("means")}
	if r.Text("cas") != "" {
		var err error
		meaning.CAS, err = CheckCAS(r.Text("cas"))
		r.Fail(err)
	}
	if meaning.English == "" {
		r.Fail(errors.New("column means is empty"))
	}
	for _, language := range r.Columns() {
		if language == "means" || language == "cas" {
			continue
		}
		for _, term := range r.List(language) {
			c.words.Add(term, meaning)
		}
	}
}
