// Package testkit holds what the tests of several packages need: paths, comparisons of numbers, a reader of CSV,
// and built-in compounds and mixtures. Package fixture, below it, makes tables and pools.
package testkit

import (
	"encoding/csv"
	"encoding/json"
	"flag"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	_ "pgregory.net/rapid" // registers the flags that init sets

	"congener/configs"
	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// Root returns a path within the repository.
func Root(elements ...string) string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(append([]string{filepath.Dir(file), "..", ".."}, elements...)...)
}

// Outside returns the path of a third-party file in ../shared/outside, and skips the test if the file is absent.
func Outside(tb testing.TB, name string) string {
	tb.Helper()
	path := Root("..", "shared", "outside", name)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("needs ../shared/outside/%s, third-party data that may not be distributed with this project", name)
	}
	return path
}

// Check ends the test on an error.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Must returns a value that a test cannot go on without.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Close fails the test unless got is within a relative tolerance of want.
func Close(tb testing.TB, name string, got, want, tolerance float64) {
	tb.Helper()
	if !isWithin(got, want, tolerance*math.Abs(want)) {
		tb.Errorf("%s = %.12g, want %.12g within %g (relative)", name, got, want, tolerance)
	}
}

// Near fails the test unless got is within an absolute tolerance of want.
func Near(tb testing.TB, name string, got, want, tolerance float64) {
	tb.Helper()
	if !isWithin(got, want, tolerance) {
		tb.Errorf("%s = %.12g, want %.12g ± %g", name, got, want, tolerance)
	}
}

// isWithin is false if any of its numbers is NaN.
func isWithin(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

// Record is a row of a CSV file, by column name.
type Record map[string]string

// Number parses a cell; an empty one is NaN. It panics if the column is absent, so that a misspelled name cannot pass.
func (r Record) Number(column string) float64 {
	cell, ok := r[column]
	if ok && cell == "" {
		return math.NaN()
	}
	return Must(strconv.ParseFloat(cell, 64))
}

// ReadCSV reads a file with the standard library's reader, independently of the product's.
func ReadCSV(tb testing.TB, path string) []Record {
	tb.Helper()
	rows, err := csv.NewReader(strings.NewReader(ReadText(tb, path))).ReadAll()
	Check(tb, err)
	var records []Record
	for _, row := range rows[1:] {
		record := Record{}
		for i, name := range rows[0] {
			record[name] = row[i]
		}
		records = append(records, record)
	}
	return records
}

// Catalog returns the built-in catalog, extended by the given folders.
func Catalog(more ...string) *catalog.Catalog {
	folders := []catalog.Folder{{FS: Must(fs.Sub(configs.FS(), "constants"))}}
	for _, dir := range more {
		folders = append(folders, catalog.Folder{Name: dir, FS: os.DirFS(dir)})
	}
	return Must(catalog.Load(folders...))
}

// builtIn is loaded on first use, since the tests of the command start their binary anew for every run of it.
var builtIn = sync.OnceValue(func() *catalog.Catalog { return Catalog() })

// Compound returns a built-in compound. All tests share it, so none may change it.
func Compound(name string) *vle.Compound { return Must(builtIn().Resolve(name)) }

// Settings returns the defaults and the built-in solvent sets, overlaid with a YAML document.
func Settings(tb testing.TB, document string) *settings.Settings {
	tb.Helper()
	s := &settings.Settings{}
	Check(tb, s.Overlay(Must(fs.ReadFile(configs.FS(), "defaults.yaml"))))
	Check(tb, s.Overlay(Must(fs.ReadFile(configs.FS(), "builtin.yaml"))))
	Check(tb, s.Overlay([]byte(document)))
	Check(tb, s.ResolveCompounds(func(name string) (string, error) { return Compound(name).CAS, nil }))
	return s
}

// Solvent returns the default ethanol + water of a model.
func Solvent(tb testing.TB, model thermo.Model) *thermo.Mixture {
	tb.Helper()
	for _, s := range Settings(tb, "").Solvents {
		if s.Model == model {
			return Must(s.Mixture(Compound("ethanol"), Compound("water")))
		}
	}
	tb.Fatalf("no built-in solvent set for %s", model)
	return nil
}

// Solute returns a compound in the default solvent, with the energies A12, A21, A13 and A31.
func Solute(tb testing.TB, model thermo.Model, name string, energies [4]float64) *thermo.Mixture {
	tb.Helper()
	m := Solvent(tb, model).WithSolute(Compound(name).Pure(), Compound(name).Size)
	pairs := m.Liquid.Pairs
	pairs[0][1].A, pairs[1][0].A = energies[0], energies[1]
	pairs[0][2].A, pairs[2][0].A = energies[2], energies[3]
	return m
}

// Property tests are seeded, so that a run can be repeated; -rapid.seed chooses other cases.
func init() {
	for name, value := range map[string]string{"rapid.seed": "20180307", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// ReadText returns the content of a file.
func ReadText(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	Check(tb, err)
	return string(data)
}

// ThermoCase is a check value from the Python package thermo. I and E are the layouts of its inputs and results in JSON.
type ThermoCase[I, E any] struct {
	Name, Model string
	CAS         []string
	Inputs      I
	Expected    E
}

// ThermoCases returns the third-party check values of the given models.
func ThermoCases[I, E any](tb testing.TB, models ...string) []ThermoCase[I, E] {
	tb.Helper()
	var cases []ThermoCase[I, E]
	for _, row := range ReadCSV(tb, Outside(tb, "catalog/thermo_check_values.csv")) {
		if slices.Contains(models, row["model"]) {
			c := ThermoCase[I, E]{Name: row["id"] + " " + row["model"], Model: row["model"], CAS: strings.Split(row["cas"], ";")}
			Check(tb, json.Unmarshal([]byte(row["inputs"]), &c.Inputs))
			Check(tb, json.Unmarshal([]byte(row["expected"]), &c.Expected))
			cases = append(cases, c)
		}
	}
	return cases
}

// FaundezPair returns the critical constants with which Faúndez et al. (2016) describe a congener and water.
func FaundezPair(tb testing.TB, congener string) (pure [2]cubic.Critical) {
	tb.Helper()
	for _, row := range ReadCSV(tb, Root("testdata", "faundez2016_pure.csv")) {
		if i := slices.Index([]string{congener, "water"}, row["component"]); i >= 0 {
			pure[i] = cubic.Critical{TK: row.Number("Tc_K"), PPa: 1e5 * row.Number("Pc_bar"), Omega: row.Number("omega")}
		}
	}
	return pure
}

// Matches reports whether text holds a match of a regular expression.
func Matches(pattern, text string) bool { return regexp.MustCompile(pattern).MatchString(text) }
