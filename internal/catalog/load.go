package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
	"congener/internal/vocabulary"
)

// Folder is a folder of constants, or that of the package chemicals. Name is for messages.
type Folder struct {
	Name string
	FS   fs.FS
	// File, if it is set, is ChemSep's XML, and all that counts in the folder.
	File string
}

// table is one of the files that a folder may hold.
type table struct {
	file     string
	required []string
	add      func(*Catalog, *text.Row)
}

var tables = []table{
	{"compounds.csv", []string{"cas", "name"}, (*Catalog).addCompound},
	{"vapor_pressure.csv", []string{"cas", "form", "coefficients"}, (*Catalog).addVaporPressure},
	{"dimerization.csv", []string{"cas", "L", "M/K"}, (*Catalog).addDimer},
	{"cubic.csv", []string{"cas", "model", "tc_K", "pc_kPa", "omega"}, (*Catalog).addFluid},
	{"unifac_subgroups.csv", []string{"variant", "subgroup_id", "main_group_id", "R", "Q"}, (*Catalog).addSubgroup},
	{"unifac_interactions.csv", []string{"variant", "main_m", "main_n", "a"}, (*Catalog).addInteraction},
	{"vocabulary.csv", []string{"means"}, (*Catalog).addTerms},
}

// Files lists the names of the files that Load reads from a folder.
func Files() []string {
	var names []string
	for _, t := range tables {
		names = append(names, t.file)
	}
	return names
}

// IsTable reports whether a file is one of a catalog's tables, by its name and its header.
func IsTable(name string, data []byte) bool {
	return slices.ContainsFunc(tables, func(t table) bool { return t.file == name && text.HasColumns(data, t.required) })
}

// Load reads the folders in order. A value in a later one replaces an earlier
// one; an empty cell replaces nothing. Databases only fill the gaps that remain.
func Load(folders ...Folder) (*Catalog, error) {
	c := &Catalog{byCAS: map[string]*vle.Compound{}, subgroups: map[subgroupKey]subgroup{}, interactions: map[pairKey]interaction{}, fluids: map[fluidKey]fluid{}}
	for _, folder := range slices.Backward(folders) {
		if err := c.addDatabase(folder); err != nil {
			return nil, fmt.Errorf("catalog %s: %w", folder.Name, err)
		}
	}
	for _, folder := range folders {
		if folder.isDatabase() {
			continue
		}
		found := false
		c.loading = path.Base(filepath.ToSlash(folder.Name))
		for _, t := range tables {
			err := text.ReadTable(folder.FS, t.file, t.required, func(r *text.Row) { t.add(c, r) })
			if errors.Is(err, fs.ErrNotExist) {
				continue
			}
			if err != nil {
				return nil, fmt.Errorf("catalog %s: %w", folder.Name, err)
			}
			found = true
		}
		if !found {
			return nil, fmt.Errorf("catalog %s: no such file or folder, or it is neither ChemSep's XML nor the package chemicals, and holds none of %v", folder.Name, Files())
		}
	}
	for _, compound := range c.byCAS {
		estimateDimer(compound)
	}
	c.index()
	return c, nil
}

func (f Folder) isDatabase() bool { return f.File != "" || packageRoot(f.FS) != "" }

func (c *Catalog) addDatabase(folder Folder) error {
	if !folder.isDatabase() {
		return nil
	}
	c.databases = cmp.Or(c.databases, newDatabases())
	if folder.File != "" {
		return c.databases.addChemSep(folder, folder.File)
	}
	return c.databases.addChemicals(folder, packageRoot(folder.FS))
}

// noteOrigins records, for each value that a row gives, its column of sources or else the folder.
func (c *Catalog) noteOrigins(r *text.Row, o *vle.Origins) {
	note := func(origin *string, column, source string) {
		if r.Text(column) != "" {
			*origin = strings.TrimSuffix(c.loading+": "+r.Text(source), ": ")
		}
	}
	note(&o.Identity, "name", "source_identity")
	note(&o.MolarMass, "molar_mass_g_mol", "source_identity")
	note(&o.Boiling, "tb_K", "source_tb")
	note(&o.Critical, "tc_K", "source_critical")
	note(&o.Acentric, "omega", "source_omega")
	note(&o.Dipole, "dipole_D", "source_dipole")
	note(&o.Vaporization, "dhvap_tb_J_mol", "source_dhvap")
	note(&o.Size, "uniquac_r", "source_uniquac")
	note(&o.UNIFAC, "unifac_groups", "source_unifac")
	note(&o.Dortmund, "dortmund_groups", "source_dortmund")
}

func (c *Catalog) addCompound(r *text.Row) {
	cas, err := CheckCAS(r.Text("cas"))
	r.Fail(err)
	if err != nil {
		return
	}
	compound := c.byCAS[cas]
	if compound == nil {
		compound = &vle.Compound{Component: vle.Component{CAS: cas}, Groups: map[string][]vle.GroupCount{}}
		c.byCAS[cas] = compound
	} else {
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
	if omega, ok := r.Optional("omega"); ok {
		compound.Acentric = vle.Some(omega)
	}
	if dipole, ok := r.Optional("dipole_D"); ok {
		compound.DipoleDebye = vle.Some(dipole)
	}
	var volume, area vle.Opt
	setPositive(r, "uniquac_r", &volume)
	setPositive(r, "uniquac_q", &area)
	if volume.OK && area.OK {
		compound.Size = thermo.Size{R: volume.V, Q: area.V, QPrime: area.V}
	}
	readGroups(r, compound)
	c.noteOrigins(r, &compound.Origins)
	if compound.Name == "" {
		r.Fail(errors.New("column name is empty"))
	}
}

func setText(r *text.Row, column string, to *string) {
	if s := r.Text(column); s != "" {
		*to = s
	}
}

func setPositive(r *text.Row, column string, to *vle.Opt) {
	if v, ok := r.Optional(column); ok {
		if v <= 0 {
			r.Fail(fmt.Errorf("column %s: %g is not positive; leave an unknown value empty", column, v))
		}
		*to = vle.Some(v)
	}
}

// compoundOf returns the compound that a row of a further table is about.
func (c *Catalog) compoundOf(r *text.Row) *vle.Compound {
	cas, err := CheckCAS(r.Text("cas"))
	r.Fail(err)
	if compound := c.byCAS[cas]; compound != nil {
		return compound
	}
	r.Fail(fmt.Errorf("CAS number %s is in no compounds.csv", cas))
	return &vle.Compound{}
}

func (c *Catalog) addVaporPressure(r *text.Row) {
	v := thermo.VaporPressure{Form: thermo.Form(r.Text("form")), Source: r.Text("source")}
	for _, item := range r.List("coefficients") {
		v.Coefficients = append(v.Coefficients, r.Parse("coefficients", item))
	}
	v.TMinK, _ = r.Optional("t_min_K")
	v.TMaxK, _ = r.Optional("t_max_K")
	r.Fail(v.Validate())
	compound := c.compoundOf(r)
	compound.Equations = append(compound.Equations, v)
	if preferred, stated := r.Optional("preferred"); preferred != 0 || !stated {
		compound.Psat = &v
	}
}

func (c *Catalog) addDimer(r *text.Row) {
	c.compoundOf(r).Dimer = thermo.Dimer{L: r.Number("L"), M: r.Number("M/K")}
}

var monoacidPattern = regexp.MustCompile(`^C(\d+)H\d+O2$`)

// estimateDimer applies the chain-length correlation, which holds for plain monocarboxylic acids only.
func estimateDimer(compound *vle.Compound) {
	m := monoacidPattern.FindStringSubmatch(compound.Formula)
	if !compound.IsAcid() || compound.Dimer.Associates() || m == nil {
		return
	}
	if carbons, err := strconv.Atoi(m[1]); err == nil && carbons >= 4 {
		compound.Dimer = thermo.DimerOfChain(carbons)
	}
}

// addTerms takes the terms of every column but "means" and "cas", so that a user may add a language.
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
