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

// pressureTable is one of its tables of vapor pressures, all in K and Pa.
type pressureTable struct {
	file, source string
	form         thermo.Form
	coefficients []string
	// from and to name the columns of the range.
	from, to string
}

var wagnerColumns = []string{"A", "B", "C", "D", "Tc", "Pc"}

// pressureTables are in their order of preference.
var pressureTables = []pressureTable{
	{"Wagner Collection Poling.tsv", "Poling's Wagner constants", thermo.Wagner25, wagnerColumns, "Tmin", "Tmax"},
	{"VDI PPDS Boiling temperatures at different pressures.tsv", "VDI Heat Atlas", thermo.Wagner25, wagnerColumns, "Tm", "Tc"},
	{"Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv", "Perry's Table 2-8", thermo.DIPPR101, []string{"C1", "C2", "C3", "C4", "C5"}, "Tmin", "Tmax"},
	{"Wagner Original McGarry.tsv", "McGarry's Wagner constants", thermo.Wagner36, wagnerColumns, "Tmin", "Tc"},
	{"Antoine Collection Poling.tsv", "Poling's Antoine constants", thermo.AntoineLog10, []string{"A", "B", "C"}, "Tmin", "Tmax"},
	{"Landolt_antoine_V20.tsv", "Landolt-Börnstein", thermo.AntoineLn, []string{"A", "B", "C"}, "Tmin", "Tmax"},
}

// packageRoot returns the package's folder within the given one, which may also be that above it; or "".
func packageRoot(folder fs.FS) string {
	for _, root := range []string{".", "chemicals"} {
		if info, err := fs.Stat(folder, path.Join(root, pressuresFolder)); err == nil && info.IsDir() {
			return root
		}
	}
	return ""
}

// addChemicals reads the package's tables. Its large files of names wait until a name is missed.
func (d *databases) addChemicals(folder Folder, root string) error {
	// ChemSep's constants go first, since they are the most complete.
	within := func(pattern string) []string {
		names, _ := fs.Glob(folder.FS, path.Join(root, pattern)) // the patterns are well formed
		return names
	}
	for _, name := range slices.Backward(within("Misc/ChemSep*.xml")) {
		if err := d.addChemSep(folder, name); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	found := false
	for _, t := range pressureTables {
		name := path.Join(root, pressuresFolder, t.file)
		data, err := d.read(folder, name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err == nil {
			err = text.ParseTable(name, data, append([]string{"CAS"}, t.coefficients...), func(r *text.Row) { d.add(t.compound(r)) })
		}
		if err != nil {
			return err
		}
		found = true
	}
	if !found {
		return fmt.Errorf("its folder %q has none of the tables of the package chemicals", pressuresFolder)
	}
	for _, name := range slices.Concat(within(identifiersFolder+"/chemical identifiers*.tsv"), within(identifiersFolder+"/Inorganic db.tsv")) {
		if err := checkIdentifiers(folder.FS, name); err != nil {
			return err
		}
		d.identifiers.files = append(d.identifiers.files, func() ([]byte, error) { return d.read(folder, name) })
	}
	return nil
}

// compound returns nil for a row whose compound has no valid CAS number.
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
	name := strings.ToLower(cmp.Or(r.Text("Name"), r.Text("Chemical"), cas))
	c := &vle.Compound{Component: vle.Component{Name: name, CAS: cas}, Equations: []thermo.VaporPressure{v}, Origins: originsOf(source)}
	if t.form == thermo.Wagner25 || t.form == thermo.Wagner36 {
		const pitzerReduced = 0.7
		tc, pc := v.Coefficients[4], v.Coefficients[5]/1000
		c.CriticalK, c.CriticalKPa, c.Acentric = vle.Some(tc), vle.Some(pc), vle.Some(-1-math.Log10(v.At(pitzerReduced*tc)/pc))
	}
	return c
}
