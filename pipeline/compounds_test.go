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
	"congener/outputs"
)

// isotherms returns exact data of methanol + water under other names, with the pure ends.
func isotherms(first, second string, temperaturesK ...float64) (table string, truth *thermo.Mixture) {
	truth, table = fixture.Binary(thermo.NRTL, "methanol", "water", -253.9, 845.2), fixture.Header
	for _, t := range temperaturesK {
		ends := []fixture.Row{{TK: t, PkPa: truth.Pure[1].Psat.At(t)}, {TK: t, PkPa: truth.Pure[0].Psat.At(t), X1: 1, Y1: 1}}
		table += fixture.Lines("A", first, second, append(fixture.Exact(truth, t, 10), ends...))
	}
	return table, truth
}

// predictAtT returns the row that predict gives for x1 = 0.3.
func predictAtT(t *testing.T, results folder, first, second string, tK float64) (testkit.Record, error) {
	t.Helper()
	var out strings.Builder
	at := filepath.Join(write(t, "a.csv", fmt.Sprintf("component1,component2,T/K,x1\n%s,%s,%g,0.3\n", first, second, tK)), "a.csv")
	err := Predict(Question{Results: results.dir, At: at, Format: "csv"}, &out)
	return parseCSV(t, out.String())[0], err
}

func TestIsothermsWithTheirEndsNeedNoConstants(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ measuredK, answeredK, refusedK []float64 }{
		{[]float64{333.15}, []float64{333.15}, []float64{331, 340}},
		{[]float64{310, 330, 350}, []float64{320, 350}, []float64{300, 360}},
	} {
		table, truth := isotherms("foo", "Quux oil", c.measuredK...)
		results := run(t, Options{Paths: []string{write(t, "a.csv", table)}, Formats: outputs.DefaultFormats()}, false)
		fit := results.row("fits", "recommended", "true")
		if fit.Number("holds_from_K") != c.measuredK[0] || fit["cas1"] != "" || !strings.Contains(fit["flags"], "limited-temperatures") ||
			strings.Count(problemsOf(results), "is not in the catalog; its vapor pressure is taken from the input's pure points") != 2 {
			t.Errorf("got %v\n%s", fit, problemsOf(results))
		}
		for _, tK := range c.answeredK {
			got, err := predictAtT(t, results, "FOO", "quux oil", tK)
			testkit.Check(t, err)
			testkit.Close(t, "P", got.Number("P_kPa"), truth.BubblePressure(tK, []float64{0.3, 0.7}, make([]float64, 2)), 0.003)
		}
		for _, tK := range c.refusedK {
			if got, err := predictAtT(t, results, "foo", "Quux oil", tK); !errors.Is(err, ErrIncomplete) || got["P_kPa"] != "" ||
				!strings.Contains(got["note"], "holds only") {
				t.Errorf("%g K: got %v, %v", tK, got, err)
			}
		}
	}
}

func TestVaporPressuresElsewhereInTheInputServe(t *testing.T) {
	t.Parallel()
	_, truth := isotherms("", "")
	pure := "component1,T/K,P/kPa\n"
	for tK := 330.0; tK < 375; tK += 8 {
		pure += fmt.Sprintf("foo,%g,%g\n", tK, truth.Pure[0].Psat.At(tK))
	}
	mixtures := fixture.Header + fixture.Lines("A", "foo", "water", fixture.Exact(truth, 0, 12)) +
		fixture.Lines("B", "foo", "water", fixture.Exact(truth, 280, 6))
	results := run(t, Options{Paths: []string{write(t, "a.csv", mixtures, "b.csv", pure)}}, true)
	if cold := results.row("datasets", "source", "B"); !strings.Contains(cold["reason"], "only from 330 to 370 K") {
		t.Errorf("got %v", cold)
	}
	got, err := predictAtT(t, results, "foo", "water", 350)
	testkit.Check(t, err)
	testkit.Close(t, "P", got.Number("P_kPa"), truth.BubblePressure(350, []float64{0.3, 0.7}, make([]float64, 2)), 0.003)
	if _, err := predictAtT(t, results, "foo", "water", 400); err == nil {
		t.Error("400 K is answered")
	}
}

func TestUnknownCompoundErrorListsTheWaysToMendIt(t *testing.T) {
	t.Parallel()
	withEnds, truth := isotherms("methanl", "water", 333.15)
	for _, table := range []string{withEnds, fixture.Header + fixture.Lines("A", "foo", "water", fixture.Exact(truth, 0, 12))} {
		var out strings.Builder
		err := Check(t.Context(), Options{Paths: []string{write(t, "a.csv", table)}}, &out)
		if !errors.Is(err, ErrIncomplete) || !testkit.Matches(`unknown compound.*\n.*CAS number.*\n.*--catalog.*\n.*pipeline.yaml\n.*pure ends`, out.String()) {
			t.Errorf("got %v\n%s", err, &out)
		}
	}
}

// The solute's molar mass and vapor pressure play no part in its volatilities, its curation or the Henry-type fit.
func TestUnknownTraceSoluteGetsWhatAKnownOneWould(t *testing.T) {
	t.Parallel()
	table := aromaData(t, "deterre2012_pinene_mass.csv")
	known := run(t, Options{Paths: []string{write(t, "a.csv", table)}, Models: []string{"henry"}}, false)
	renamed := strings.NewReplacer("alpha-pinene", "sabinene", "α-pinene", "sabinene", "80-56-8", "sabinene").Replace(table)
	unknown := run(t, Options{Paths: []string{write(t, "a.csv", renamed)}, Formats: outputs.DefaultFormats()}, false)
	accepted := unknown.rows("points", "status", "accepted")
	for i, want := range known.rows("points", "status", "accepted") {
		got := accepted[i]
		testkit.Close(t, "K1", got.Number("K1"), want.Number("K1"), 1e-4)
		if got["x1"] != "" || got["gamma1"] != "" {
			t.Errorf("row %s has x1 = %s and gamma1 = %s", got["row"], got["x1"], got["gamma1"])
		}
	}
	question := Question{Results: unknown.dir, Compounds: []string{"sabinene"}, X2: []float64{0.4}}
	testkit.Close(t, "K1", ask(t, question)[0].K1, ask(t, Question{Results: known.dir, X2: []float64{0.4}})[0].K1, 1e-3)
	if len(unknown.rows("classification", "fit_id", unknown.row("fits", "recommended", "true")["fit_id"])) != 1 {
		t.Error("it has no class")
	}
	question.PkPa = []float64{10}
	if err := Predict(question, io.Discard); err == nil || !strings.Contains(err.Error(), "holds only from") {
		t.Errorf("got %v", err)
	}
}

// The three forms are one equation for methanol, which boils at 337.7 K.
func TestCompoundAsAPaperPrintsIt(t *testing.T) {
	t.Parallel()
	table, _ := isotherms("wood spirit", "water", 333.15)
	runWith := func(entry string) (folder, error) {
		dir := write(t, "a.csv", table, "pipeline.yaml", "inputs: a.csv\ncompounds:\n- {name: wood spirit, "+entry+"}\n"+
			"curation: {decisions: {action: reject, compound: wood spirit, x1: 0.05, reason: r}}")
		o := Options{Paths: []string{dir}, Out: filepath.Join(dir, "out"), Formats: []string{"csv"}}
		return folder{t, o.Out}, Run(t.Context(), o, io.Discard)
	}
	const mmHg = "antoine: {A: 8.08097, B: 1582.271, C: 239.726, log: log10, P: mmHg, T: °C}"
	want := testkit.Must(predictAtT(t, testkit.Must(runWith(mmHg)), "wood spirit", "water", 345))
	for _, entry := range []string{
		mmHg, "tb_K: 337.7, antoine: {A: 16.59214, B: -3643.314, C: -33.424, log: ln, P: kPa, T: K, range: [288, 357]}",
		"dippr: {A: 82.718, B: -6904.5, C: -8.8622, D: 7.4664e-6, E: 2}",
	} {
		results, err := runWith(entry)
		testkit.Check(t, err)
		got, err := predictAtT(t, results, "wood spirit", "water", 345)
		testkit.Check(t, err)
		testkit.Close(t, entry, got.Number("P_kPa"), want.Number("P_kPa"), 0.005)
	}
	for slip, want := range map[[2]string]string{{"mmHg", "kPa"}: "7.5 times too high.*P: mmHg", {"log10", "ln"}: "log: log10",
		{"°C", "K"}: "T: °C"} {
		wrong := strings.Replace(mmHg, slip[0], slip[1], 1)
		if _, err := runWith("tb_K: 337.7, " + wrong); !errors.Is(err, ErrUsage) || !testkit.Matches("at the boiling point.*"+want, err.Error()) {
			t.Errorf("%s: got %v", wrong, err)
		}
		if results, err := runWith(wrong); !errors.Is(err, ErrIncomplete) ||
			!testkit.Matches("at the data's pure end.*"+want, problemsOf(results)) {
			t.Errorf("%s: got %v, %s", wrong, err, problemsOf(results))
		}
	}
}

func TestDatabasesCoverTheCorpus(t *testing.T) {
	t.Parallel()
	for database, fewest := range map[string]int{"chemicals/Misc/ChemSep8.32.xml": 475, "chemicals": 525} {
		o := corpus(t, "low_pressure.csv")
		o.Catalogs, o.NoCuration, o.Tests, o.Objectives = []string{testkit.Outside(t, database)}, true, []string{none}, []string{"scaled"}
		results := run(t, o, database != "chemicals")
		got := len(results.rows("datasets", "status", "used"))
		if got < fewest || !strings.Contains(results.file("manifest.json"), "ChemSep8.32.xml") {
			t.Errorf("%s: %d sets", database, got)
		}
	}
}
