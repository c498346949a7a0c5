package outputs

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// tableCells returns the filledCells of a result table.
func tableCells(t *testing.T, r *vle.Results, name string) string {
	t.Helper()
	return filledCells(written(t, r, "csv", "csv/"+name+".csv"))
}

func TestDatasetsAndPoints(t *testing.T) {
	doubted := changed(isobar(), func(d *vle.Dataset) {
		d.Source, d.Doubt, d.Correlation = "Abel", "odd", true
		d.Quality = vle.Quality{
			Overall: some(0.1), Herington: some(0.2), VanNess: some(0.3), Point: some(0.4), InfiniteDilution: some(0.5), Pure: some(0.6),
		}
	})
	excluded := changed(isotherm(), func(d *vle.Dataset) { d.Excluded, d.Doubt = "wrong", "odd" })
	equalLines(t, tableCells(t, &vle.Results{Datasets: []*vle.Dataset{doubted, excluded, diluteSet()}}, "datasets"),
		"dataset_id=isobar-000000000a label=vle source=Abel file=a.xlsx sheet=vle row=2 kind=binary condition=isobaric P_kPa=100 "+
			"component1=ethanol component2=water cas1=64-17-5 cas2=7732-18-5 n_points=3 n_accepted=1 status=used reason=odd "+
			"correlation=true needs_review=true quality=0.1 quality_herington=0.2 quality_van_ness=0.3 quality_point=0.4 "+
			"quality_infinite_dilution=0.5 quality_pure=0.6",
		"dataset_id=isotherm-000000000b source=Baker file=b.csv row=2 kind=binary condition=isothermal T_K=323.15 "+
			"component1=water component2=ethanol cas1=7732-18-5 cas2=64-17-5 n_points=1 n_accepted=1 status=excluded reason=wrong",
		"dataset_id=dilute-000000000d source=Dunn file=d.csv row=7 kind=dilute condition=isobaric P_kPa=101.3 "+
			"component1=linalool component2=ethanol component3=water cas1=78-70-6 cas2=64-17-5 cas3=7732-18-5 n_points=1 n_accepted=1 status=used")

	dilute := diluteSet()
	dilute.Points[0].Stated.Y = dilute.Points[0].Y
	others := &vle.Dataset{ID: "others", Points: []vle.Point{{
		Origin: vle.Origin{Row: 1}, Status: vle.Rejected, Rule: vle.RulePair, Reason: "differs", NeedsReview: true,
		Values: vle.Values{SecondX: [2]vle.Measure{vle.Exact(0.9), vle.Exact(0.1)}, HEJMol: vle.Exact(-700), GammaInf: vle.Exact(5)},
		Stated: vle.Stated{PartialY: true, Values: vle.Values{Y: vle.Fractions{vle.Exact(11), {}, vle.Exact(13)}}},
	}}}
	// An expanded uncertainty is twice the standard one.
	equalLines(t, tableCells(t, &vle.Results{Datasets: []*vle.Dataset{dilute, others}}, "points"),
		"dataset_id=dilute-000000000d file=d.csv row=7 T_K=356.256 P_kPa=101.3 x1=2e-05 x2=0.2 y1=6e-05 y2=0.5 K1=3 alpha12=1.2 alpha13=4.8 "+
			"status=accepted U_K1=0.1 U_alpha12=0.06 gamma1=150 U_gamma1=5 H1_kPa=303.9 U_H1_kPa=8 x2_inferred=true",
		"dataset_id=others row=1 status=rejected rule=pair reason=differs needs_review=true p1_kPa=11 p3_kPa=13 "+
			"x1_second_liquid=0.9 hE_J_mol=-700 gamma_inf=5")
}

func comparison() vle.Comparison {
	return vle.Comparison{
		Components: []vle.Component{ethanol, water}, X: 0.25, K1Percent: some(10.04), Alpha12Percent: some(20.06), Rejected: "b",
		A: vle.Member{Origin: vle.Origin{Row: 2}, DatasetID: "first", Source: "Baker", K1: some(1), Alpha12: some(2)},
		B: vle.Member{Origin: vle.Origin{Row: 3}, DatasetID: "second", Source: "Clark", K1: some(3), Alpha12: some(4)},
	}
}

func TestTablesOfTheCuration(t *testing.T) {
	psat := &thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{21, 3000, -40}, TMinK: 0.5, TMaxK: 400, Source: "Handbook"}
	r := &vle.Results{
		Comparisons: vle.Comparisons{comparison()},
		Verdicts: []vle.Verdict{
			{DatasetID: "set", Test: "area", Value: some(3), Threshold: some(10), Outcome: vle.Pass, Grade: "A", Detail: "D=3"},
		},
		Areas: []vle.AreaInterval{{
			DatasetID: "set", Component1: "ethanol", AreaP: 4, AreaPhi: 5, DeviationPercent: some(25), Failed: true,
			From: vle.AreaPoint{Origin: vle.Origin{Row: 2}, X1: 0.1, MeasuredKPa: 11, CalculatedKPa: 12},
			To:   vle.AreaPoint{Origin: vle.Origin{Row: 3}, X1: 0.2, MeasuredKPa: 21, CalculatedKPa: 22},
		}},
		Compounds: []vle.UsedCompound{
			{Compound: &vle.Compound{Component: ethanol, BoilingK: some(351.4), Psat: psat}, MissAtBoilingPercent: some(-0.2)},
			{Compound: &vle.Compound{Component: vle.Component{Name: "new", CAS: vle.NamedOnly + "new"}}},
		},
		Problems: []vle.Problem{{Origin: vle.Origin{File: "a.csv", Row: 4}, LastRow: 6, Column: "T", Severity: vle.Error, Message: "unread"}},
	}
	equalLines(t, tableCells(t, r, "pairs"), "component1=ethanol component2=water cas1=64-17-5 cas2=7732-18-5 x=0.25 "+
		"dataset_id_a=first source_a=Baker K1_a=1 alpha12_a=2 row_a=2 dataset_id_b=second source_b=Clark K1_b=3 alpha12_b=4 row_b=3 "+
		"K1_difference_percent=10.04 alpha12_difference_percent=20.06 rejected=b")
	equalLines(t, tableCells(t, r, "consistency"), "dataset_id=set test=area value=3 threshold=10 verdict=pass grade=A detail=D=3")
	equalLines(t, tableCells(t, r, "prkm_areas"), "dataset_id=set component1=ethanol row_from=2 x1_from=0.1 P_kPa_from=11 P_calc_kPa_from=12 "+
		"row_to=3 x1_to=0.2 P_kPa_to=21 P_calc_kPa_to=22 A_P=4 A_phi=5 dA_percent=25 failed=true")
	equalLines(t, tableCells(t, r, "compounds"),
		"name=ethanol cas=64-17-5 tb_K=351.4 form=antoine_ln coefficients=[21 3000 -40] "+
			"t_min_K=0.5 t_max_K=400 source=Handbook dev_at_tb_percent=-0.2",
		"name=new")
	equalLines(t, tableCells(t, r, "problems"), "file=a.csv row=4 column=T severity=error message=unread last_row=6")
}

func TestTablesOfAFit(t *testing.T) {
	fit := changed(binaryFit(), func(f *vle.Fit) {
		f.ID, f.Flags, f.Solvent, f.Source, f.HoldsK = "f", []vle.Flag{vle.FlagPoorFit, vle.FlagFewPoints}, "kadir", "Abel", span(300, 350)
		f.ObjectiveValue, f.ObjectiveLowest, f.LeftOutPercent, f.LeftOutSourcePercent = some(1), some(2), some(3), some(4)
		f.Parameters = []vle.Parameter{
			{
				Name: "A12", Unit: "cal/mol", Value: 1, StdError: some(2), CILow: some(3), CIHigh: some(4),
				BootstrapLow: some(5), BootstrapHigh: some(6),
			},
			{Name: "A21", Value: 7, Undetermined: true},
			{Name: "c12", Value: 8, Fixed: true, Doubtful: true},
		}
		f.Correlations = []vle.Correlation{{First: "A12", Second: "A21", Value: some(-0.9)}}
		f.OtherMinima = []vle.Minimum{{Objective: 9, Values: []float64{10, 11}}, {Objective: 12, Values: []float64{13}, Flags: f.Flags}}
		f.Statistics = []vle.Statistic{{
			Variable: vle.VarP, N: 1, AADPercent: some(2), RMSE: some(3), RSquared: some(4),
			LeftOutAADPercent: some(5), LeftOutRMSE: some(6), MeanAbs: some(7),
		}}
		f.Residuals = []vle.Residual{{
			DatasetID: "set", Origin: vle.Origin{Row: 2}, Variable: vle.VarP, TK: some(350), PkPa: some(80), X1: some(0.1), X2: some(0.9),
			Measured: 80, Calculated: some(84), Basis: 80,
		}}
	})
	failed := &vle.Fit{Model: vle.Model{ID: "g", DatasetID: "set"}, Failure: vle.Failf(vle.Absurd, "misread")}
	r := &vle.Results{Fits: []*vle.Fit{fit, failed}}
	equalLines(t, tableCells(t, r, "fits"),
		"fit_id=f kind=binary component1=ethanol component2=water cas1=64-17-5 cas2=7732-18-5 model=nrtl parameter_set=fitted objective=scaled "+
			"n_points=2 objective_value=1 objective_lowest=2 status=ok flags=few-points;poor-fit recommended=true loo_percent=3 "+
			"solvent_set=kadir source=Abel vapor=ideal left_out_source_percent=4 holds_from_K=300 holds_to_K=350",
		"fit_id=g dataset_id=set n_points=0 status=failed reason=misread")
	equalLines(t, tableCells(t, r, "parameters"),
		"fit_id=f name=A12 value=1 unit=cal/mol std_error=2 ci_low=3 ci_high=4 bootstrap_low=5 bootstrap_high=6",
		"fit_id=f name=A21 value=7 undetermined=true",
		"fit_id=f name=c12 value=8 fixed=true doubtful=true")
	equalLines(t, tableCells(t, r, "correlations"), "fit_id=f name1=A12 name2=A21 correlation=-0.9")
	equalLines(t, tableCells(t, r, "minima"),
		"fit_id=f minimum=1 objective_value=9 name=A12 value=10",
		"fit_id=f minimum=1 objective_value=9 name=A21 value=11",
		"fit_id=f minimum=2 objective_value=12 flags=few-points;poor-fit name=A12 value=13")
	equalLines(t, tableCells(t, r, "statistics"),
		"fit_id=f variable=P n=1 aad_percent=2 rmse=3 r_squared=4 loo_aad_percent=5 loo_rmse=6 mean_abs=7")
	equalLines(t, tableCells(t, r, "residuals"),
		"fit_id=f dataset_id=set row=2 T_K=350 P_kPa=80 x1=0.1 x2=0.9 variable=P measured=80 calculated=84 deviation_percent=5")
}

// The strength is 100% vol in pure ethanol, and 0 in pure water.
func TestCurvesAndClasses(t *testing.T) {
	binary := changed(binaryFit(), func(f *vle.Fit) {
		c := node(isobar(), 351, 100, 1, 0.75)
		c.Alpha13, c.SecondX1, c.HEJMol, c.GammaInf, c.TwoLiquids = some(11), some(12), some(13), some(14), true
		c.Bands = [...]vle.Interval{span(1, 2), span(3, 4), span(5, 6), span(7, 8), span(9, 10)}
		f.Curve = []vle.CurvePoint{c}
	})
	dilute := changed(diluteFit(), func(f *vle.Fit) { f.Class.Open, f.Class.Crossings = true, []float64{0.23456, 0.5} })
	r := &vle.Results{Fits: []*vle.Fit{binary, dilute}}
	equalLines(t, tableCells(t, r, "curves"),
		"fit_id=binary-00000000f1 dataset_id=isobar-000000000a T_K=351 P_kPa=100 x1=1 x2=0 y1=0.75 y2=0.25 alpha13=11 "+
			"T_K_low=1 T_K_high=2 P_kPa_low=3 P_kPa_high=4 y1_low=5 y1_high=6 K1_low=7 K1_high=8 alpha12_low=9 alpha12_high=10 "+
			"abv=100 two_liquids=true x1_second_liquid=12 hE_J_mol=13 gamma_inf=14",
		"fit_id=dilute-00000000f2 x2=0 K1=40 alpha12=4 extrapolated=true abv=0",
		"fit_id=dilute-00000000f2 x2=1 K1=0.05 alpha12=0.06 abv=100")
	equalLines(t, tableCells(t, r, "classification"),
		"fit_id=dilute-00000000f2 component1=linalool cas1=78-70-6 category=II class=intermediary P_kPa=101.325 K1_min=0.05 K1_max=40 "+
			"alpha12_min=0.06 alpha12_max=4 alpha13_min=0.07 alpha13_max=45 x2_measured_min=0.1 x2_measured_max=0.6 x2_crossings=0.2346;0.5 "+
			"uncertain=true K1_max_extrapolated=true alpha12_min_extrapolated=true")
}

func TestTablesOfEquationsOfState(t *testing.T) {
	// Each ε is √(1/4).
	onSet := vle.Deviation{DatasetID: "set", Points: 3, Unsolved: 1, Values: 4, Squares: 1}
	inAll := vle.Deviation{Points: 2, Values: 4, Squares: 1}
	pooled := changed(cubicFit(), func(f *vle.Fit) { f.ID, f.Deviations = "pooled", []vle.Deviation{inAll, onSet} })
	own := changed(cubicFit(), func(f *vle.Fit) { f.ID, f.DatasetID, f.Deviations = "own", "set", []vle.Deviation{inAll, onSet} })
	r := &vle.Results{
		Fits:     []*vle.Fit{own, pooled},
		Families: []vle.FamilyDeviation{{Deviation: inAll, Gas: co2, Family: "ester", Model: "psrk", ParameterSet: "published"}},
		Groups: []vle.GroupFit{{
			Model: "psrk", Gas: thermo.MainGroup{ID: 56, Name: "CO2"}, Group: thermo.MainGroup{ID: 5, Name: "OH"},
			Pair: [2]thermo.Interaction{{A: 1, B: 2, C: 3}, {A: 4, B: 5, C: 6}},
		}},
	}
	const system = "family=alcohol component1=CO2 component2=ethanol cas2=64-17-5"
	equalLines(t, tableCells(t, r, "deviations"),
		"level=family family=ester component1=CO2 model=psrk parameter_set=published n_points=2 n_no_solution=0 epsilon=0.5",
		"level=system "+system+" fit_id=pooled model=pr parameter_set=fitted n_points=2 n_no_solution=0 epsilon=0.5",
		"level=dataset "+system+" dataset_id=set fit_id=own model=pr parameter_set=fitted n_points=3 n_no_solution=1 epsilon=0.5",
		"level=dataset "+system+" dataset_id=set fit_id=pooled model=pr parameter_set=fitted n_points=3 n_no_solution=1 epsilon=0.5")
	equalLines(t, tableCells(t, r, "groups"),
		"variant=psrk-refitted main_m=56 main_n=5 a=1 b=2 c=3 group_m=CO2 group_n=OH",
		"variant=psrk-refitted main_m=5 main_n=56 a=4 b=5 c=6 group_m=OH group_n=CO2")
}

func TestCSVCells(t *testing.T) {
	numbers := floatColumn("", func(v float64) float64 { return v })
	for v, want := range map[float64]string{
		1.0 / 3: "0.3333333333333333", 1e-4: "0.0001", -9.9e-5: "-9.9e-05", 9.9e14: "990000000000000", 1e15: "1e+15",
		math.Copysign(0, -1): "0", math.Inf(1): "",
	} {
		expect.Equal(t, "number", string(appendCell(nil, numberType, numbers.get(v))), want)
	}
	for s, want := range map[string]string{
		"a-b": "a-b", "=1": "'=1", "+1": "'+1", "(-)-x": "(-)-x", "-x": "'-x", "@x": "'@x", "\tx": "\"'\tx\"", "1,2": `"1,2"`,
	} {
		expect.Equal(t, "text", string(appendCell(nil, textType, cell{text: s})), want)
	}
}

func TestLongTablesLoseNoRowBetweenPieces(t *testing.T) {
	var r vle.Results
	for _, points := range []int{3999, 1, 4000, 3999, 0} {
		r.Fits = append(r.Fits, &vle.Fit{NPoints: points, Residuals: make([]vle.Residual, 1)})
	}
	half := make([]vle.Comparison, rowGroupSize/2+1)
	fetch := func() []vle.Comparison { return half }
	r.ShelveComparisons([]func() []vle.Comparison{fetch, fetch})
	for table, want := range map[*table][]int{
		residualsTable().divided(byFits):          {2, 1, 2},
		comparisonsTable().divided(byComparisons): {rowGroupSize, 2},
	} {
		pieces := slices.Collect(table.pieces(&r))
		expect.Equal(t, "rows in the pieces of "+table.name, lists.Map(pieces, func(g grid) int { return g.rows }), want)
		for range table.pieces(&r) {
			break // an iterator that went on after this would panic
		}
	}
}

// readParquetColumn returns the values of a column that are not null, and a 1 or a 0 for each row that has one or not.
func readParquetColumn[T any](t *testing.T, group *file.RowGroupReader, c int) ([]T, []int16) {
	t.Helper()
	reader := testkit.Must(group.Column(c)).(interface {
		ReadBatch(int64, []T, []int16, []int16) (int64, int, error)
	})
	values, levels := make([]T, group.NumRows()), make([]int16, group.NumRows())
	_, count, err := reader.ReadBatch(group.NumRows(), values, levels, nil)
	testkit.Check(t, err)
	return values[:count], levels
}

func asParquet(t *testing.T, rows int, columns ...column[int]) *file.Reader {
	t.Helper()
	indexes := make([]int, rows)
	for i := range indexes {
		indexes[i] = i
	}
	table := declare("", "", func(*vle.Results) []int { return indexes }, columns)
	var b strings.Builder
	testkit.Check(t, writeParquet(&b, table, table.pieces(nil)))
	return testkit.Must(file.NewParquetReader(strings.NewReader(b.String())))
}

func TestParquetReadsBack(t *testing.T) {
	reader := asParquet(t, 4,
		textColumn("text", func(i int) string { return []string{"a", "a", "", "b"}[i] }),
		floatColumn("number", func(i int) float64 { return 1 / float64(i) }),
		position("integer", "", func(i int) int { return i }),
		booleanColumn("boolean", func(i int) bool { return i == 1 }))
	group := reader.RowGroup(0)
	texts, textLevels := readParquetColumn[parquet.ByteArray](t, group, 0)
	expect.Equal(t, "texts", lists.Map(texts, parquet.ByteArray.String), []string{"a", "a", "b"})
	expect.Equal(t, "rows with a text", textLevels, []int16{1, 1, 0, 1})
	numbers, numberLevels := readParquetColumn[float64](t, group, 1)
	expect.Equal(t, "numbers", numbers, []float64{1, 0.5, 1.0 / 3})
	expect.Equal(t, "rows with a number", numberLevels, []int16{0, 1, 1, 1})
	integers, _ := readParquetColumn[int64](t, group, 2)
	expect.Equal(t, "integers", integers, []int64{1, 2, 3})
	booleans, _ := readParquetColumn[bool](t, group, 3)
	expect.Equal(t, "booleans", booleans, []bool{false, true, false, false})
	expect.Equal(t, "type of the text", reader.MetaData().Schema.Column(0).LogicalType().String(), "String")
	for _, chunk := range reader.MetaData().RowGroups[0].Columns {
		expect.Equal(t, "states a count of distinct values", chunk.MetaData.Statistics.IsSetDistinctCount(), false)
	}
}

func TestParquetRowGroups(t *testing.T) {
	index := integerColumn("index", func(i int) int { return i })
	for rows, groups := range map[int]int{0: 1, rowGroupSize: 1} {
		reader := asParquet(t, rows, index)
		expect.Equal(t, "rows and groups", []int{int(reader.NumRows()), reader.NumRowGroups()}, []int{rows, groups})
	}
	last, _ := readParquetColumn[int64](t, asParquet(t, rowGroupSize+2, index).RowGroup(1), 0)
	expect.Equal(t, "the second group", last, []int64{rowGroupSize, rowGroupSize + 1})
}
