package pipeline

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/vle"
)

func TestPrintedTableGivesItsTidyTwin(t *testing.T) {
	t.Parallel()
	dir := write(t, "table.tsv", testkit.ReadText(t, testkit.Root("testdata", "deterre2012_table2_as_printed.tsv")),
		"pipeline.yaml", "inputs: table.tsv\nfiles: {match: '*.tsv', basis: mass, P_kPa: 101.3}")
	printed, _ := datasets(t, Options{Paths: []string{dir}})
	tidy, _ := datasets(t, Options{Paths: []string{testkit.Root("configs", "examples", "aroma", "data", "deterre2012_pinene_mass.csv")}})
	if len(printed) != 2 || len(printed[0].Points) != 27 || !slices.Equal(printed[0].Components, tidy[0].Components) {
		t.Fatalf("got %+v", printed)
	}
	for i, want := range tidy[0].Points {
		if got := printed[0].Points[i]; got.Values != want.Values || got.Status != want.Status {
			t.Errorf("row %d:\n got %+v\nwant %+v", got.Row, got.Values, want.Values)
		}
	}
}

func TestColumnsWithoutUnits(t *testing.T) {
	t.Parallel()
	const head = "component1,component2,T,P,x1,y1\n"
	for want, rows := range map[string]string{
		"warning.*only °C and kPa.* 359.65 101.3":            "ethanol,water,86.5,101.3,0.1,0.44\nethanol,water,78.2,101.3,0.9,0.9\n",
		"warning.*only K and Pa.* 359.65 101.3":              "ethanol,water,359.65,101300,0.1,0.44\nethanol,water,351.3,101300,0.9,0.9\n",
		"warning.*only °F and mmHg.* 359.65 101.3":           "ethanol,water,187.7,760,0.1,0.44\nethanol,water,172.7,760,0.9,0.9\n",
		"error.*K and bar, or K and atm.*files.units.* 0 0$": "ethanol,water,359.65,1.013,0.1,0.44\nethanol,water,351.3,1.013,0.9,0.9\n",
	} {
		sets, problems := datasets(t, Options{Paths: []string{write(t, "a.csv", head+rows)}})
		p := sets[0].Points[0]
		if got := fmt.Sprintf("%s %s %.5g %.4g", problems[0].Severity, problems[0].Message, p.TK.V, p.PkPa.V); !testkit.Matches(want, got) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestOneBadFileNeverStopsTheOthers(t *testing.T) {
	t.Parallel()
	dir := write(t, "good/a.CSV", aromaData(t, "deterre2012_terpenes.csv"),
		"broken.xlsx", "PK\x03\x04", "~$open.xlsx", "lock", "README.txt", "Notes on 3 papers.")
	out := filepath.Join(dir, "results")
	for range 2 { // the second run must not read the first one's results
		results := run(t, Options{Paths: []string{dir}, Out: out}, true)
		errs := results.rows("problems", "severity", "error")
		if len(errs) != 1 || !strings.HasSuffix(errs[0]["file"], "broken.xlsx") || len(results.rows("datasets")) != 4 {
			t.Errorf("got %v", errs)
		}
	}
}

func TestJaubertWorkbookYieldsTheCorpus(t *testing.T) {
	t.Parallel()
	o := corpus(t, "low_pressure.csv")
	want, _ := datasets(t, o)
	o.Paths = []string{testkit.Outside(t, "tables/jaubert2020.xlsx")}
	got, problems := datasets(t, o)
	fingerprint := func(set *vle.Dataset) string {
		text := vle.Names(set.Components)
		for _, p := range set.Points {
			if p.X[0].OK && p.Y[0].OK { // the corpus has only complete rows
				text += fmt.Sprintf(" %.6g %.6g %.6g %.6g", p.TK.V, p.PkPa.V, p.X[0].V, p.Y[0].V)
			}
		}
		return text
	}
	sources := map[string]string{}
	for _, set := range got {
		sources[fingerprint(set)] += set.Source
	}
	for _, set := range want {
		source, found := sources[fingerprint(set)]
		lacksDOI := strings.HasPrefix(set.Source, "10.") && !strings.Contains(strings.ToLower(source), strings.ToLower(set.Source))
		if !found || lacksDOI {
			t.Errorf("%s of %s: found %v, under %q", set.Label, set.Source, found, source)
		}
	}
	byKind := map[vle.Kind]int{}
	for _, set := range got {
		byKind[set.Kind]++
	}
	// The workbook has 227 blocks of enthalpies under x and 334 under z, and 2 of azeotropes.
	if byKind[kinds.ExcessEnthalpy] != 227+334 || byKind[kinds.Azeotrope] != 2 || byKind[kinds.LiquidLiquid] != 10+5+1+11 {
		t.Errorf("got %v", byKind)
	}
	passedOver := fmt.Sprint(problems)
	for _, reason := range []string{"another property", `under "Critical point"`} {
		if !strings.Contains(passedOver, reason) {
			t.Errorf("no block is passed over for %q", reason)
		}
	}
}

func TestThermoMLArchive(t *testing.T) {
	t.Parallel()
	for name, want := range map[string][]int{
		"s10765-013-1483-2.xml": {22, 23, 31}, "j.fluid.2006.10.021.xml": {18, 22}, "s10765-009-0570-x.xml": {11, 21, 24},
		"s10765-015-1922-3.xml": {70}, "acs.jced.5b01015.xml": {48},
	} {
		sets, _ := datasets(t, Options{Paths: []string{testkit.Outside(t, "thermoml/"+name)}, Catalogs: []string{testkit.Outside(t, "catalog")}})
		complete := map[string]int{}
		for _, set := range sets {
			for _, p := range set.Points {
				if p.TK.OK && p.PkPa.OK && p.X[0].OK && p.Y[0].OK && strings.HasPrefix(set.Source, "10.") {
					complete[vle.Names(set.Components)]++
				}
			}
		}
		if got := slices.Sorted(maps.Values(complete)); !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", name, complete, want)
		}
	}
}
