package pipeline

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
	"congener/sources"
)

// The first row of each answer shows which sort of prediction was made, and from which parameters.
func TestAQuestionGetsTheAnswerThatItsOptionsMean(t *testing.T) {
	t.Parallel()
	spirit, ethanol, linalool := []string{"water", "ethanol"}, []string{"ethanol"}, []string{"linalool"}
	abv40, warm, pressed := []float64{40}, []float64{313.15}, []float64{3000}
	aroma, co2 := example(t, "aroma").dir, example(t, "co2").dir
	for name, c := range map[string]struct {
		question Question
		want     testkit.Record
	}{
		"a strength alone":            {Question{ABV: abv40}, testkit.Record{"component1": "ethanol", "P_kPa": "101.325", "abv": "40"}},
		"a strength at a temperature": {Question{Compounds: spirit, ABV: abv40, TK: warm}, testkit.Record{"component1": "water", "T_K": "313.15"}},
		"a strength at a pressure":    {Question{Compounds: spirit, ABV: abv40, PkPa: []float64{50}}, testkit.Record{"P_kPa": "50", "abv": "40"}},
		"a strength under a solute": {Question{Compounds: linalool, Set: "NRTL-0", ABV: abv40},
			testkit.Record{"compound": "linalool", "abv": "40"}},
		"a strength under all solutes": {Question{Results: aroma, ABV: abv40}, testkit.Record{"parameter_set": "fitted", "abv": "40"}},
		"two solutes at a pressure": {
			Question{Results: aroma, Compounds: []string{"linalool", "citral"}, PkPa: []float64{101.3}},
			testkit.Record{"compound": "linalool", "x2": "0"},
		},
		"a binary at a pressure": {
			Question{Results: aroma, Compounds: spirit, PkPa: []float64{50}},
			testkit.Record{"component1": "water", "x1": "0", "P_kPa": "50"},
		},
		"an estimate in another solvent": {
			Question{Compounds: linalool, Set: "unifac", Solvent: []string{"methanol", "water"}, X2: []float64{0.5}},
			testkit.Record{"compound": "linalool", "abv": ""},
		},
		"CO2 by default": {Question{Compounds: ethanol, TK: warm, PkPa: pressed},
			testkit.Record{"model": "psrk", "parameter_set": "published"}},
		"CO2 with a set":   {Question{Compounds: ethanol, Set: "revised", TK: warm, PkPa: pressed}, testkit.Record{"parameter_set": "revised"}},
		"a model as a set": {Question{Compounds: ethanol, Set: "lcvm", TK: warm, PkPa: pressed}, testkit.Record{"model": "lcvm"}},
		"CO2 from the results": {Question{Results: co2, Compounds: ethanol, Model: "lcvm", TK: warm, PkPa: pressed},
			testkit.Record{"model": "lcvm"}},
	} {
		var out strings.Builder
		c.question.Format = "csv"
		if err := Predict(c.question, &out); err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		first := parseCSV(t, out.String())[0]
		for column, want := range c.want {
			expect.Equal(t, name+": "+column, first[column], want)
		}
	}
}

func TestAQuestionThatCannotBeAnsweredSaysWhy(t *testing.T) {
	t.Parallel()
	spirit, ethanol, warm := []string{"ethanol", "water"}, []string{"ethanol"}, []float64{313.15}
	aroma := example(t, "aroma").dir
	headerOnly := filepath.Join(write(t, "at.csv", "component1,component2,T/K,x1\n"), "at.csv")
	for _, c := range []struct {
		question Question
		want     string
	}{
		{Question{TK: []float64{0}}, "must be positive"},
		{Question{PkPa: []float64{-1}}, "must be positive"},
		{Question{ABV: []float64{100.1}}, "within 0 and 100"},
		{Question{ABV: []float64{-0.1}}, "within 0 and 100"},
		{Question{Compounds: spirit, ABV: []float64{40}, TK: warm, PkPa: []float64{100}}, "--abv goes with"},
		{Question{Compounds: ethanol, TK: warm}, "give two compounds"},
		{Question{Compounds: spirit, TK: warm, X2: []float64{0.5}}, "give two compounds"},
		{Question{Compounds: []string{"water", "H2O"}, TK: warm}, "water is named twice"},
		{Question{Compounds: []string{"methanol", "water"}, TK: warm}, "methanol + water\nresults: not a results folder"},
		{Question{Compounds: []string{"methanol", "water"}, PkPa: []float64{100}, Results: aroma}, "has no such fit of methanol"},
		{Question{Compounds: spirit, TK: warm, Results: "absent"}, "absent: not a results folder"},
		{Question{Compounds: ethanol, Model: "pr", TK: warm, PkPa: []float64{3000}}, "not a results folder"},
		{Question{Compounds: []string{"linalool"}, Set: "unifac", Solvent: ethanol}, "a solvent is two compounds"},
		{Question{Results: aroma, Model: "wilson"}, "has no such fit"},
		{Question{Results: aroma, At: headerOnly, Grid: 1}, "give none of them beside it"},
		{Question{Results: aroma, At: headerOnly}, "no rows to predict"},
		{Question{Results: aroma, At: "absent.csv"}, "absent.csv: "},
	} {
		if err := Predict(c.question, io.Discard); !errors.Is(err, ErrUsage) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestOnlyAFaultWithoutARowOfItsOwnIsReturned(t *testing.T) {
	at := vle.Origin{File: "at.xlsx", Sheet: "A"}
	file := &sources.File{
		Readings: []vle.Reading{{Origin: at.At(3), Unreadable: "a cell"}, {Origin: at.At(5)}},
		Problems: []vle.Problem{
			at.At(3).Problem(vle.Error, "shown in its row"),
			at.At(3).Problem(vle.Info, "a remark"),
			at.At(3).Problem(vle.Warning, "a warning"),
			at.At(4).Problem(vle.Error, "a lost row"),
			vle.Origin{Sheet: "B"}.Problem(vle.Error, "a lost sheet"),
		},
	}
	expect.Equal(t, "faults", lists.Map(faultsWithoutARow(file), error.Error),
		[]string{"at.xlsx, sheet A, row 3: a warning", "at.xlsx, sheet A, row 4: a lost row", "sheet B: a lost sheet"})
}
