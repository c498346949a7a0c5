package pipeline

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/fixture"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestFaultyInputsGiveTheirRightResult(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name           string
		sets, accepted int
		// column and value describe the first point, within 1%.
		column string
		value  float64
		// problems is a pattern for all warnings and errors.
		problems string
	}{
		{"tables/caption_mass.csv", 1, 12, "x1", 0.02, ""},
		{"tables/caption_vol.csv", 1, 12, "x1", 0.02, ""},
		{"tables/percent_vol.csv", 1, 12, "y1", 0.1718, ""},
		{"tables/second_table.csv", 1, 12, "T_K", 368.49, "19 warning passed over 10 rows.*"},
		{"tables/two_liquids.csv", 1, 5, "x1", 0.543, "2 warning w1 contradicts x1.*files.columns.*x1''.*"},
		{"tables/drifting_pressure.csv", 1, 30, "P_kPa", 101.37, ""},
		{"tables/unrelated_table.csv", 1, 12, "x1", 0.02, "3 warning passed over 200 rows.*"},
		{"tables/title.txt", 1, 12, "y1", 0.1332, ""},
		{"tables/no_header.yaml", 1, 12, "T_K", 369.75, ""},
		{"tables/partial_pressures.csv", 1, 12, "y1", 2.618 / (2.618 + 12.066), ""},
		{"tables/spanish.csv", 1, 12, "T_K", 368.49, ""},
		{"tables/gbk.csv", 1, 12, "T_K", 368.49, ""},
		{"tables/glued_units.csv", 1, 12, "P_kPa", 101.325, ""},
		{"tables/numbered_and_named.csv", 1, 7, "x2", 0.2, ""},
		{"tables/common_names.csv", 2, 2, "K1", 20, "(. error .*too few points: 1 usable.*\n?)+"},
		{"workbooks/unstored_rows.xlsx", 2, 5, "", 0, "(\\d+ error .*no stored value.*\n?){5}"},
		{"workbooks/unstored_numbers.xlsx", 1, 9, "", 0, "5 error the formula has no stored value.*"},
		{"workbooks/error_cells.xlsx", 2, 5, "", 0,
			"3 error .*#DIV/0!\n4 warning #N/A.*\n5 error .*#VALUE!\n6 error .*#REF!\n7 error .*#NAME\\?\n8 error .*#N/A"},
		{"workbooks/hidden.xlsx", 2, 20, "", 0, "4 warning 1 row here, hidden.*files.hidden.*\n warning the sheet is hidden.*"},
		{"workbooks/long_sheet_name.xlsx", 1, 10, "y1", 0.16212, ""},
		{"workbooks/empty_string.xlsx", 1, 10, "y1", 0.16212, ""},
		{"thermoml/compindex.xml", 1, 10, "y1", 0.16212, ""},
		{"thermoml/normalbp.xml", 2, 20, "P_kPa", 101.325, ""},
		{"thermoml/phaseboundary.xml", 1, 10, "P_kPa", 23.274, ""},
		{"thermoml/partial.xml", 1, 10, "p1_kPa", 3.773, ""},
		{"thermoml/dew.xml", 2, 20, "P_kPa", 23.274, ""},
		{"thermoml/archive.json", 1, 4, "P_kPa", 3.524, ""},
		{"runs/merge_key.yaml", 1, 14, "P_kPa", 23.274, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			o := fault(c.name)
			o.Tests = []string{none}
			results := run(t, o, strings.Contains(c.problems, "error"))
			sets, accepted := results.rows("datasets"), results.rows("points", "status", "accepted")
			if len(sets) != c.sets || len(accepted) != c.accepted || !testkit.Matches("^"+c.problems+"$", problemsOf(results)) {
				t.Fatalf("%d sets, %d points, and\n%s", len(sets), len(accepted), problemsOf(results))
			}
			if c.column != "" {
				testkit.Close(t, c.column, accepted[0].Number(c.column), c.value, 0.01)
			}
		})
	}
}

// Each file leaves out a part of a table that another has whole. The fit must predict that part.
func TestIndirectDataPredictWhatWasNotMeasured(t *testing.T) {
	t.Parallel()
	for name, whole := range map[string]string{
		"tables/xy_only.csv": "tables/spanish.csv", "tables/dew_points.csv": "tables/spanish.csv", "thermoml/partial.xml": "workbooks/plain.xlsx",
	} {
		o := fault(name)
		o.Formats = []string{"csv", "html", "svg", "xlsx"}
		results := run(t, o, false)
		var out strings.Builder
		testkit.Check(t, Predict(Question{Results: results.dir, At: fault(whole).Paths[0], Format: "csv"}, &out))
		predicted := parseCSV(t, out.String())
		sets, _ := datasets(t, fault(whole))
		for i, p := range sets[0].Points {
			testkit.Close(t, name+" P", predicted[i].Number("P_kPa"), p.PkPa.V, 0.015)
			testkit.Near(t, name+" y1", predicted[i].Number("y1"), p.Y[0].V, 0.01)
		}
	}
}

func TestIndirectSetIsCrossChecked(t *testing.T) {
	t.Parallel()
	rows := fixture.Exact(fixture.Binary(thermo.NRTL, "methanol", "water", -253.9, 845.2), 0, 12)
	swapped := "source,component1,component2,P/kPa,x1,y1\n"
	for _, r := range rows {
		swapped += fmt.Sprintf("C,water,methanol,%v,%v,%v\n", r.PkPa, r.X1, r.Y1)
	}
	good := fixture.Header + fixture.Lines("A", "methanol", "water", rows[:11]) + fixture.Lines("B", "methanol", "water", rows[1:])
	results := run(t, Options{Paths: []string{write(t, "a.csv", good, "c.csv", swapped)}}, false)
	if set := results.row("datasets", "source", "C"); set["status"] != "excluded" || !strings.Contains(set["reason"], "swapped") {
		t.Errorf("got %v", set)
	}
}

func TestPredictionInThermoMLIsPassedOver(t *testing.T) {
	t.Parallel()
	sets, problems := datasets(t, fault("thermoml/prediction.xml"))
	if len(sets) > 0 || strings.Count(fmt.Sprint(problems), "marked as a prediction") != 2 {
		t.Errorf("got %d sets, %v", len(sets), problems)
	}
}

func TestHiddenRowsAndSheetsCanBeLeftOut(t *testing.T) {
	t.Parallel()
	dir := write(t, "a.xlsx", testkit.ReadText(t, fault("workbooks/hidden.xlsx").Paths[0]), "pipeline.yaml",
		"inputs: a.xlsx\nfiles: {match: a.xlsx, hidden: skip}\nstrict: true")
	results := run(t, Options{Paths: []string{dir}}, false)
	if len(results.rows("points")) != 9 || len(results.rows("problems")) != 2 {
		t.Errorf("got %s", results.text("problems"))
	}
}

func TestImpossibleTemperatureIsRejected(t *testing.T) {
	t.Parallel()
	table := strings.Replace(testkit.ReadText(t, fault("tables/spanish.csv").Paths[0]), "84.24", "842.4", 1) + "-273.13,0.31,0.59\n"
	results := run(t, Options{Paths: []string{write(t, "a.csv", table)}, NoCuration: true}, false)
	if got := results.rows("points", "rule", "range"); len(got) != 2 || !strings.Contains(got[0]["reason"], "impossible") {
		t.Errorf("got %v", got)
	}
}

func TestCompoundsFromTheNameOfTheFile(t *testing.T) {
	t.Parallel()
	_, rows, _ := strings.Cut(testkit.ReadText(t, fault("tables/spanish.csv").Paths[0]), "(vapor)\n")
	columns := func(header string, keep ...int) string {
		for line := range strings.Lines(rows) {
			var cells []string
			for _, i := range keep {
				cells = append(cells, strings.Split(strings.TrimSpace(line), ",")[i])
			}
			header += "\n" + strings.Join(cells, ",")
		}
		return header
	}
	tables := []string{columns("t/°C,x1,y1", 0, 1, 2), columns("T,x,y", 0, 1, 2), columns("t/°C,x1", 0, 1), columns("x1,y1", 1, 2),
		columns("t/°C,y1", 0, 2)}
	for name, confirmed := range map[string]bool{
		"ethanol_water_760mmHg": true, "water-ethanol 1 atm": true, "EtOH_H2O_101.3kPa": true, "EthanolWater1atm": true,
		"etanol agua 101,3 kPa":  true,
		"methanol_water_760mmHg": false, "ethanol_water_100mmHg": false, "acetone_water_1atm": false, "ethanol_1atm": false,
		"ethanol_methanol_1atm": false,
	} {
		for i, table := range tables {
			if name == "ethanol_water_100mmHg" && i == 3 {
				continue // x and y hardly depend on the pressure
			}
			sets, problems := datasets(t, Options{Paths: []string{write(t, name+".csv", table)}})
			isRead := vle.Names(sets[0].Components) == "ethanol + water" && sets[0].Count(vle.Accepted) == 12
			taken := isRead && strings.Contains(fmt.Sprint(problems), "taken from the file's name")
			usedUnconfirmed := !confirmed && sets[0].Excluded == ""
			if taken != confirmed || usedUnconfirmed {
				t.Errorf("%s, table %d: got %s, %v", name, i, vle.Names(sets[0].Components), problems)
			}
		}
	}
}

// The rule that check prints is filled in and pasted. No second round may be needed.
func TestCheckPrintsOneRuleWithEveryGap(t *testing.T) {
	t.Parallel()
	fill := strings.NewReplacer("COMPOUND, COMPOUND", "ethanol, water", "P_kPa: NUMBER", "P_kPa: 101.3", "T: UNIT", "T: °C",
		"fractions: UNIT", "fractions: percent",
		"BASIS", "mole", "A: HEADER", "A: t/°C", "B: HEADER", "B: x1 (%)", "C: HEADER", "C: y1 (%)", `(min)": HEADER`, `(min)": t/°C`)
	const rows = "86.5,10,44\n82.9,20,54\n80.4,40,62\n79,60,70\n78.2,80,82\n"
	for _, header := range []string{"T,liquid,vapor\n", "", "kook,vl,dmp\n", "t (min),x,y\n"} {
		dir := write(t, "run [1].csv", header+rows)
		var out strings.Builder
		if err := Check(t.Context(), Options{Paths: []string{dir}}, &out); !errors.Is(err, ErrIncomplete) {
			t.Fatalf("got %v", err)
		}
		_, rule, _ := strings.Cut(out.String(), "pipeline.yaml:\n")
		configuration := filepath.Join(write(t, "blank.yaml", rule, "filled.yaml", fill.Replace(rule)), "filled.yaml")
		out.Reset()
		if err := Check(t.Context(), Options{Paths: []string{configuration}, Strict: true}, &out); err != nil ||
			!strings.Contains(out.String(), "5 usable points") {
			t.Errorf("%s\ngives %v\n%s", rule, err, &out)
		}
		if err := Check(t.Context(), Options{Paths: []string{filepath.Join(filepath.Dir(configuration), "blank.yaml")}}, io.Discard); err == nil {
			t.Errorf("the rule passes with its blanks:\n%s", rule)
		}
	}
}

func TestTooFewPointsGivesTheCause(t *testing.T) {
	t.Parallel()
	table := testkit.ReadText(t, fault("runs/small.csv").Paths[0]) + "B,ethanol,water,333.15,30,1.5,0.4\nB,ethanol,water,333.15,40,2.5,0.5\n"
	got := problemsOf(run(t, Options{Paths: []string{write(t, "a.csv", table)}}, true))
	if !testkit.Matches(`too few points.*2 rows rejected.*x1 = 1.5 is outside`, got) {
		t.Errorf("got %s", got)
	}
}
