package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"

	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The folders of the Python package chemicals, by Caleb Bell.
const (
	pressuresFolder   = "Vapor Pressure"
	identifiersFolder = "Identifiers"
)

// pressureTable is one of the package's tables of vapor pressures, all of which are in K and Pa.
type pressureTable struct {
	file, source string
	form         thermo.Form
	// coefficients names the columns in the order of the form.
	coefficients []string
	// from and to name the columns of the range of temperature.
	from, to string
}

var (
	wagnerColumns  = []string{"A", "B", "C", "D", "Tc", "Pc"}
	dipprColumns   = []string{"C1", "C2", "C3", "C4", "C5"}
	antoineColumns = []string{"A", "B", "C"}
)

// pressureTables are in their order of preference.
var pressureTables = []pressureTable{
	{
		file: "Wagner Collection Poling.tsv", source: "Poling's Wagner constants",
		form: thermo.Wagner25, coefficients: wagnerColumns, from: "Tmin", to: "Tmax",
	},
	{
		file: "VDI PPDS Boiling temperatures at different pressures.tsv", source: "VDI Heat Atlas",
		form: thermo.Wagner25, coefficients: wagnerColumns, from: "Tm", to: "Tc",
	},
	{
		file: "Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv", source: "Perry's Table 2-8",
		form: thermo.DIPPR101, coefficients: dipprColumns, from: "Tmin", to: "Tmax",
	},
	{
		file: "Wagner Original McGarry.tsv", source: "McGarry's Wagner constants",
		form: thermo.Wagner36, coefficients: wagnerColumns, from: "Tmin", to: "Tc",
	},
	{
		file: "Antoine Collection Poling.tsv", source: "Poling's Antoine constants",
		form: thermo.AntoineLog10, coefficients: antoineColumns, from: "Tmin", to: "Tmax",
	},
	{
		file: "Landolt_antoine_V20.tsv", source: "Landolt-Börnstein",
		form: thermo.AntoineLn, coefficients: antoineColumns, from: "Tmin", to: "Tmax",
	},
}

// chemicalsRoot returns the path of the package within a folder, which may be the package's own or the one above it.
// It is "" if the folder is neither.
func chemicalsRoot(folder fs.FS) string {
	for _, root := range []string{".", "chemicals"} {
		if info, err := fs.Stat(folder, path.Join(root, pressuresFolder)); err == nil && info.IsDir() {
			return root
		}
	}
	return ""
}

// addChemicals reads the package that lies at root within a folder.
func (d *databases) addChemicals(folder Folder, root string) error {
	matching := func(pattern string) []string {
		names, _ := fs.Glob(folder.FS, path.Join(root, pattern)) // the patterns are well formed
		return names
	}
	// ChemSep's constants go first, since they are the most complete; and of several releases, the last by name.
	for _, name := range slices.Backward(matching("Misc/ChemSep*.xml")) {
		if err := d.addChemSep(folder, name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if err := d.addPressureTables(folder, root); err != nil {
		return err
	}
	// The files of identifiers are large, so only their first lines are checked here. They are read when they are needed.
	organic := matching(identifiersFolder + "/chemical identifiers*.tsv")
	inorganic := matching(identifiersFolder + "/Inorganic db.tsv")
	for _, name := range slices.Concat(organic, inorganic) {
		if err := checkIdentifiers(folder.FS, name); err != nil {
			return err
		}
		d.identifiers.readers = append(d.identifiers.readers, func() ([]byte, error) { return d.read(folder, name) })
	}
	return nil
}

// addPressureTables reads whichever of the pressureTables the package has. It must have one.
func (d *databases) addPressureTables(folder Folder, root string) error {
	found := false
	for _, t := range pressureTables {
		name := path.Join(root, pressuresFolder, t.file)
		data, err := d.read(folder, name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
		required := append([]string{"CAS"}, t.coefficients...)
		err = text.ParseTable(name, data, required, func(r *text.Row) {
			if c := t.compound(r); c != nil {
				d.add(c)
			}
		})
		if err != nil {
			return err
		}
		found = true
	}
	if !found {
		return fmt.Errorf("its folder %q has none of the tables of the package chemicals", pressuresFolder)
	}
	return nil
}

// compound returns what one row says of its compound, or nil if the row has no valid CAS number.
func (t *pressureTable) compound(r *text.Row) *vle.Compound {
	cas, err := CheckCAS(r.Text("CAS"))
	if err != nil {
		return nil
	}
	source := t.source + ", in chemicals"
	v := thermo.VaporPressure{Form: t.form, Source: source}
	for _, column := range t.coefficients {
		v.Coefficients = append(v.Coefficients, r.Number(column))
	}
	v.TMinK, _ = r.Optional(t.from)
	v.TMaxK, _ = r.Optional(t.to)

	// The tables differ in how they head the column of names.
	name := strings.ToLower(cmp.Or(r.Text("Name"), r.Text("Chemical"), cas))
	c := &vle.Compound{
		Component: vle.Component{Name: name, CAS: cas},
		Equations: []thermo.VaporPressure{v},
		Origins:   originsOf(source),
	}
	if t.form == thermo.Wagner25 || t.form == thermo.Wagner36 {
		setCriticalFromWagner(c, &v)
	}
	return c
}

// setCriticalFromWagner takes the critical point from the last two coefficients of Wagner's equation, and the acentric
// factor from Pitzer's definition, ω = −1 − log10(Psat/Pc) at T = 0.7 Tc.
func setCriticalFromWagner(c *vle.Compound, wagner *thermo.VaporPressure) {
	criticalK := wagner.Coefficients[4]
	criticalKPa := wagner.Coefficients[5] / 1000
	c.CriticalK = vle.Some(criticalK)
	c.CriticalKPa = vle.Some(criticalKPa)
	c.Acentric = vle.Some(-1 - math.Log10(wagner.At(0.7*criticalK)/criticalKPa))
}
