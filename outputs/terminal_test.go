package outputs

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// This file tests what the commands print: the summary, the check and the predictions.

func printed(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var b strings.Builder
	testkit.Check(t, write(&b))
	return b.String()
}

// withBars puts a bar in the place of the spaces that align columns.
func withBars(text string) string { return regexp.MustCompile(`  +`).ReplaceAllString(text, "|") }

func TestSummary(t *testing.T) {
	summary := func(r *vle.Results) string {
		return withBars(printed(t, func(w io.Writer) error { return WriteSummary(w, r, "out") }))
	}
	r := troubledResults()
	r.Questions = r.Questions[:1]
	r.Datasets[0].Points = append(r.Datasets[0].Points, slices.Repeat([]vle.Point{{Status: vle.Incomplete}}, 2)...)
	r.Fits = append(r.Fits, changed(diluteFit(), func(f *vle.Fit) { f.Objective = "" }), changed(binaryFit(), published))
	equalLines(t, summary(r),
		"2 data sets, 6 points: 2 kept, 1 rejected, 3 incomplete",
		"",
		"system|points|model|objective|mean deviation|class|flags",
		"ethanol + water|2|nrtl|scaled|1.2% in P, 0.25 K in T, 0.0057 in y1|-|on-bound",
		"linalool|1|nrtl|-|5.6% in alpha12|II intermediary",
		"",
		"Left out of the fits: water + ethanol, 323.15 K (it fails)",
		"",
		`The report lists 1 question under "To decide".`,
		"",
		"1 error and 3 warnings. Results are in out")
	equalLines(t, summary(&vle.Results{}),
		"0 data sets, 0 points: 0 kept, 0 rejected, 0 incomplete", "", "0 errors and 0 warnings. Results are in out")

	many := slices.Repeat([]*vle.Fit{diluteFit()}, 51)
	contains(t, summary(&vle.Results{Fits: many[:1]}), "linalool")
	lacks(t, summary(&vle.Results{Fits: many[:50]}), "more")
	abridged := summary(&vle.Results{Fits: many})
	contains(t, abridged, "... and 1 more\n")
	expect.Equal(t, "fits listed", strings.Count(abridged, "linalool"), 50)
}

func TestSummaryListsMixturesFirst(t *testing.T) {
	pure := changed(binaryFit(), func(f *vle.Fit) { f.Components = f.Components[1:] })
	r := &vle.Results{Fits: append(slices.Repeat([]*vle.Fit{pure}, 60), binaryFit(), diluteFit())}
	summary := withBars(printed(t, func(w io.Writer) error { return WriteSummary(w, r, "out") }))
	systems := lists.Map(strings.Split(summary, "\n")[3:6], func(line string) string { return strings.Split(line, "|")[0] })
	expect.List(t, "the first systems", systems, "ethanol + water", "linalool", "water")
	contains(t, summary, "... and 12 more\n")
}

func TestCheck(t *testing.T) {
	layout := func(row, rows int, meaning string) vle.Layout {
		return vle.Layout{
			Origin: vle.Origin{File: "a.xlsx", Sheet: "vle", Row: row}, Rows: rows,
			Columns: []vle.ColumnMeaning{{Header: "t\x1b", Meaning: meaning}},
		}
	}
	layouts := []vle.Layout{layout(1, 3, "T"), layout(6, 1, "time"), layout(9, 4, "T")}
	files := []vle.InputFile{{Name: "a.xlsx", Format: "workbook", Layouts: layouts}}
	own := vle.Component{Name: "my ester", CAS: vle.NamedOnly + "my ester"}
	names := []vle.Resolution{
		{Written: "EtOH", Component: ethanol}, {Written: "?"}, {Written: "new", Component: own, Unlisted: true}, {Written: "mine", Component: own},
	}
	r := &vle.Results{
		Datasets: []*vle.Dataset{isobar()},
		Problems: []vle.Problem{{Severity: vle.Warning, Message: "first" + vle.NextLine + "second"}},
	}
	equalLines(t, withBars(printed(t, func(w io.Writer) error { return WriteCheck(w, files, names, r) })),
		"a.xlsx: workbook",
		"|table at sheet vle, row 1, and 1 more like it: 7 rows",
		"|t|T",
		"|table at sheet vle, row 6: 1 row",
		"|t|time",
		"",
		"Compounds",
		"|EtOH|ethanol, CAS 64-17-5",
		"|?|not known",
		"|new|not in the catalog; the input must supply what its fits need",
		"|mine|my ester",
		"",
		"Data sets",
		"|ethanol + water: binary, 100 kPa, 3 points; a.xlsx, sheet vle, row 2",
		"",
		"warning: first",
		"|- second",
		"1 usable point in 1 data set; 0 errors and 1 warning")
}

func TestPredictionsOfASolute(t *testing.T) {
	// The liquid is pure ethanol, whose strength is 100% vol. So is the vapor, though K2 is a little over 1.
	p := vle.Prediction{Model: &diluteFit().Model, Extrapolations: []string{"far"}, Cautions: []string{"rough"}}
	p.Boiling = thermo.Boiling{TK: 351.456, PkPa: 100, X2: 1, K2: 1.01}
	p.K1, p.Alpha12, p.Alpha13, p.Gamma1 = 0.25, 0.5, 0.75, 2
	as := func(format string) string {
		return printed(t, func(w io.Writer) error { return WritePredictions(w, []vle.Prediction{p}, format) })
	}
	equalLines(t, as("csv"),
		"compound,model,parameter_set,x2,w2,P_kPa,T_K,K1,alpha12,alpha13,gamma1,H1_kPa,extrapolated,note,abv,abv_vapor",
		`linalool,nrtl,fitted,1,,100,351.456,0.25,0.5,0.75,2,25,true,"far; rough",100,100`)
	equalLines(t, withBars(as("table")),
		"compound|model|parameter_set|x2|w2|P_kPa|T_K|K1|alpha12|alpha13|gamma1|H1_kPa|abv|abv_vapor|extrapolated|note",
		"linalool|nrtl|fitted|1|-|100|351.46|0.25|0.5|0.75|2|25|100|100|yes|far; rough")
	p.X2, p.K2 = 0.5, 2
	contains(t, as("json"), `"abv_vapor": 100}`)
	p.Model.Components[1], p.Extrapolations = methanol, nil
	contains(t, withBars(as("table")), "H1_kPa|extrapolated|note\n", "|25|no|rough\n")
}

func TestTieLines(t *testing.T) {
	model := &cubicFit().Model
	model.Domain.PkPa, model.Cautions = span(1000, 5000), []string{`a "b"`}
	ties := []vle.TieLine{{Model: model, TK: 313, PkPa: 4000, X1: some(0.25), Y1: some(0.99)}, {Model: model, TK: 313, PkPa: 9000}}
	const names = `"component1": "CO2", "component2": "ethanol", "model": "pr", "parameter_set": "fitted", "T_K": 313, `
	equalLines(t, printed(t, func(w io.Writer) error { return WriteTieLines(w, ties, "json") }),
		"[",
		`  {`+names+`"P_kPa": 4000, "x1": 0.25, "y1": 0.99, "extrapolated": false, "note": "a \"b\""},`,
		`  {`+names+`"P_kPa": 9000, "x1": null, "y1": null, "extrapolated": true, "note": "one phase at every composition; a \"b\""}`,
		"]")
}

func TestBubblePoints(t *testing.T) {
	// A liquid of pure ethanol under a vapor of pure water is absurd, but its strengths are plain: 100 and 0% vol.
	answer := vle.BubblePoint{
		Row: 2, FitID: "f", Components: []vle.Component{ethanol, water}, TK: some(351), PkPa: some(100),
		X: [3]vle.Opt{some(1), some(0)}, Y: [3]vle.Opt{some(0), some(1)}, Gamma: [3]vle.Opt{some(1.5), some(2.5)},
		Y1Interval: span(3, 4), PInterval: span(5, 6), TInterval: span(7, 8), Liquids: [2]vle.Opt{some(0.1), some(0.9)},
		Azeotrope: true, Extrapolations: []string{"far"}, Notes: []string{"rough"},
	}
	as := func(format string, answers ...vle.BubblePoint) string {
		return printed(t, func(w io.Writer) error { return WriteBubblePoints(w, answers, format) })
	}
	equalLines(t, as("csv", answer, vle.BubblePoint{Row: 3, Notes: []string{"no fit"}}),
		"row,fit_id,T_K,P_kPa,x1,y1,gamma1,gamma2,y1_pred_low,y1_pred_high,P_pred_low_kPa,P_pred_high_kPa,T_pred_low_K,T_pred_high_K,"+
			"extrapolated,note,x2,y2,gamma3,component1,component2,component3,azeotrope,abv,abv_vapor,x1_lean_liquid,x1_rich_liquid",
		`2,f,351,100,1,0,1.5,2.5,3,4,5,6,7,8,true,"far; rough",0,1,,ethanol,water,,true,100,0,0.1,0.9`,
		"3,,,,,,,,,,,,,,,no fit,,,,,,,,,,,")
	contains(t, withBars(as("table", answer)), "T_pred_high_K|abv|abv_vapor|x1_lean_liquid|x1_rich_liquid|extrapolated|note\n")
	ternary := vle.BubblePoint{FitID: "f", X: [3]vle.Opt{some(0.2), some(0.3), some(0.5)}, Gamma: [3]vle.Opt{2: some(3.5)}}
	equalLines(t, withBars(as("table", ternary)), "fit_id|x1|x2|gamma3|extrapolated", "f|0.2|0.3|3.5|no")
}
