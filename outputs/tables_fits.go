package outputs

import (
	"strconv"
	"strings"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/vle"
)

// This file declares the result tables of the fits. Their texts are the source of docs/results.md.

// fitItem is one item of a list that a fit holds, such as a parameter or a residual.
type fitItem[T any] struct {
	fit  *vle.Fit
	item *T
}

// itemsOfFits returns the rows of a table that has one such list of every fit.
func itemsOfFits[T any](listOf func(*vle.Fit) []T) func(*vle.Results) []fitItem[T] {
	return func(r *vle.Results) []fitItem[T] {
		var rows []fitItem[T]
		for _, fit := range r.Fits {
			items := listOf(fit)
			for i := range items {
				rows = append(rows, fitItem[T]{fit: fit, item: &items[i]})
			}
		}
		return rows
	}
}

func fitID[T any]() column[fitItem[T]] {
	return text("fit_id", "The fit", func(row fitItem[T]) string { return row.fit.ID })
}

func fitStatus(f *vle.Fit) string {
	if f.Failure != nil {
		return "failed"
	}
	return "ok"
}

func fitsTable() *table {
	type row = *vle.Fit
	return declare("fits", "One row for each model, parameter set and objective of a system.",
		func(r *vle.Results) []row { return r.Fits },
		[]column[row]{
			text("fit_id", "Stable id, made from what was fitted", func(f row) string { return f.ID }),
			text("kind", "The kind of the data", func(f row) vle.Kind { return f.Kind }),
			text("dataset_id", "The one set fitted; null when pooled", func(f row) string { return f.DatasetID }),
		},
		componentColumns(func(f row) []vle.Component { return f.Components }),
		[]column[row]{
			text("model", "The model", func(f row) string { return f.Name }),
			text("parameter_set", "`fitted`; `fitted-vle` or `fitted-dilute` for the fit of that data alone, beside a joint one; "+
				"or the name of a set that is only scored", func(f row) string { return f.ParameterSet }),
			text("objective", "What was minimized, or scored", func(f row) vle.Objective { return f.Objective }),
			integer("n_points", "Points in the objective", func(f row) int { return f.NPoints }),
			number("objective_value", "The objective at the reported parameters", func(f row) vle.Opt { return f.ObjectiveValue }),
			number("objective_lowest", "The lowest minimum found, sound or not", func(f row) vle.Opt { return f.ObjectiveLowest }),
			text("status", "`ok` or `failed`", fitStatus),
			text("flags", "Cautions, separated by `;`", func(f row) string { return joinFlags(f.Flags, ";") }),
			boolean("recommended", "The fit to use for this system", func(f row) bool { return f.Recommended }),
			number("loo_percent", "Leave-one-out deviation: in alpha12, or summed over all the variables. "+
				"It covers the points that the objective cannot use too", func(f row) vle.Opt { return f.LeftOutPercent }),
			text("reason", "Why the fit failed", func(f row) string { return f.Failure.String() }),
			text("solvent_set", "The solvent set that the fit holds fixed", func(f row) string { return f.Solvent }),
			text("source", "The citation of a published set", func(f row) string { return f.Source }),
			text("vapor", "`ideal` or `virial`; acids dimerize in both. Null for an equation of state or a vapor pressure",
				func(f row) string { return f.VaporName() }),
			number("left_out_source_percent", "Mean deviation of a source from a fit without it: in alpha12, or else in P at the measured T. "+
				"Null with one source", func(f row) vle.Opt { return f.LeftOutSourcePercent }),
			number("holds_from_K", "The lowest temperature at which a fit flagged `limited-temperatures` may be used",
				func(f row) vle.Opt { return f.HoldsK.Low() }),
			number("holds_to_K", "The highest", func(f row) vle.Opt { return f.HoldsK.High() }),
		})
}

func parametersTable() *table {
	type row = fitItem[vle.Parameter]
	return declare("parameters", "Every parameter of each fit, the fixed ones too. Indexes follow the fit's components.",
		itemsOfFits(func(f *vle.Fit) []vle.Parameter { return f.Parameters }),
		[]column[row]{
			fitID[vle.Parameter](),
			text("name", "Such as `A12`, `AT12` or `c12`", func(p row) string { return p.item.Name }),
			number("value", "Its value", func(p row) vle.Opt { return vle.Some(p.item.Value) }),
			text("unit", "Its unit; null if it has none", func(p row) string { return p.item.Unit }),
			number("std_error", "Standard error", func(p row) vle.Opt { return p.item.StdError }),
			number("ci_low", "Lower end of the 95% interval", func(p row) vle.Opt { return p.item.CILow }),
			number("ci_high", "Upper end of the 95% interval", func(p row) vle.Opt { return p.item.CIHigh }),
			boolean("fixed", "Not fitted", func(p row) bool { return p.item.Fixed }),
			boolean("doubtful", "A published value that could not be read from its source with certainty",
				func(p row) bool { return p.item.Doubtful }),
			boolean("undetermined", "The data do not fix it, so it has no standard error or interval",
				func(p row) bool { return p.item.Undetermined }),
			number("bootstrap_low", "2.5th percentile of the bootstrap, if one was asked for",
				func(p row) vle.Opt { return p.item.BootstrapLow }),
			number("bootstrap_high", "97.5th percentile", func(p row) vle.Opt { return p.item.BootstrapHigh }),
		})
}

func correlationsTable() *table {
	type row = fitItem[vle.Correlation]
	return declare("correlations", "The correlation matrix of each fit's free parameters, one row for each pair.",
		itemsOfFits(func(f *vle.Fit) []vle.Correlation { return f.Correlations }),
		[]column[row]{
			fitID[vle.Correlation](),
			text("name1", "One parameter", func(c row) string { return c.item.First }),
			text("name2", "Another", func(c row) string { return c.item.Second }),
			number("correlation", "From −1 to 1", func(c row) vle.Opt { return c.item.Value }),
		})
}

// minimumRow is the value of one parameter at one of a fit's other minima.
type minimumRow struct {
	fit       *vle.Fit
	minimum   *vle.Minimum
	rank      int // of the minimum, from 1
	parameter int // an index into the fit's Parameters and the minimum's Values
}

func minimumRows(r *vle.Results) []minimumRow {
	var rows []minimumRow
	for _, fit := range r.Fits {
		for i := range fit.OtherMinima {
			minimum := &fit.OtherMinima[i]
			for parameter := range minimum.Values {
				rows = append(rows, minimumRow{fit: fit, minimum: minimum, rank: i + 1, parameter: parameter})
			}
		}
	}
	return rows
}

func minimaTable() *table {
	type row = minimumRow
	return declare("minima", "The other minima that an F test cannot tell from the lowest, one row for each parameter.",
		minimumRows,
		[]column[row]{
			text("fit_id", "The fit", func(m row) string { return m.fit.ID }),
			integer("minimum", "Counts the minima, lowest first", func(m row) int { return m.rank }),
			number("objective_value", "The objective there", func(m row) vle.Opt { return vle.Some(m.minimum.Objective) }),
			text("flags", "Why it is not sound", func(m row) string { return joinFlags(m.minimum.Flags, ";") }),
			text("name", "As in `parameters`", func(m row) string { return m.fit.Parameters[m.parameter].Name }),
			number("value", "Its value there", func(m row) vle.Opt { return vle.Some(m.minimum.Values[m.parameter]) }),
		})
}

func statisticsTable() *table {
	type row = fitItem[vle.Statistic]
	return declare("statistics", "Each fit's deviation from its points, by variable.",
		itemsOfFits(func(f *vle.Fit) []vle.Statistic { return f.Statistics }),
		[]column[row]{
			fitID[vle.Statistic](),
			text("variable", "Such as `T`, `P`, `y1`, `K1` or `alpha12`; "+
				"those of [joint fits](joint-fits.md), such as `hE` and `gamma_inf`", func(s row) vle.Variable { return s.item.Variable }),
			integer("n", "Points compared", func(s row) int { return s.item.N }),
			number("aad_percent", "Mean of abs(`deviation_percent`) in `residuals`", func(s row) vle.Opt { return s.item.AADPercent }),
			number("rmse", "Root mean square of calculated − measured; T in K, P in kPa, hE in J/mol",
				func(s row) vle.Opt { return s.item.RMSE }),
			number("r_squared", "Coefficient of determination", func(s row) vle.Opt { return s.item.RSquared }),
			number("loo_aad_percent", "aad_percent with each point predicted by a fit without it",
				func(s row) vle.Opt { return s.item.LeftOutAADPercent }),
			number("loo_rmse", "The same for rmse", func(s row) vle.Opt { return s.item.LeftOutRMSE }),
			number("mean_abs", "Mean of abs(calculated − measured), in the variable's unit",
				func(s row) vle.Opt { return s.item.MeanAbs }),
		})
}

func residualsTable() *table {
	type row = fitItem[vle.Residual]
	return declare("residuals", "Each measured value against each fit. Components are numbered as in the fit.",
		itemsOfFits((*vle.Fit).AllResiduals),
		[]column[row]{fitID[vle.Residual](), text("dataset_id", "The point's data set", func(r row) string { return r.item.DatasetID })},
		originColumns("", func(r row) vle.Origin { return r.item.Origin }),
		[]column[row]{
			number("T_K", "Measured temperature", func(r row) vle.Opt { return r.item.TK }),
			number("P_kPa", "Measured pressure", func(r row) vle.Opt { return r.item.PkPa }),
			number("x1", "Mole fraction in the liquid", func(r row) vle.Opt { return r.item.X1 }),
			number("x2", "Mole fraction in the liquid", func(r row) vle.Opt { return r.item.X2 }),
			text("variable", "As in `statistics`", func(r row) vle.Variable { return r.item.Variable }),
			number("measured", "The measured value", func(r row) vle.Opt { return vle.Some(r.item.Measured) }),
			number("calculated", "The fit's value; null where the model has no solution",
				func(r row) vle.Opt { return r.item.Calculated }),
			number("deviation_percent", "100 (calculated/measured − 1). For `hE` it is a share of the set's largest value, "+
				"and for `x1_two_liquids` of the lesser of x1 and x2", func(r row) vle.Opt { return r.item.DeviationPercent() }),
		})
}

func curvesTable() *table {
	type row = fitItem[vle.CurvePoint]
	var bands []column[row]
	bandNames := [...]string{vle.BandT: "T_K", vle.BandP: "P_kPa", vle.BandY1: "y1", vle.BandK1: "K1", vle.BandAlpha12: "alpha12"}
	for band, name := range bandNames {
		bands = append(bands,
			number(name+"_low", "Lower edge of the 95% confidence band", func(c row) vle.Opt { return c.item.Bands[band].Low() }),
			number(name+"_high", "Upper edge", func(c row) vle.Opt { return c.item.Bands[band].High() }))
	}
	return declare("curves", "Each fit on a grid of compositions.",
		itemsOfFits((*vle.Fit).WholeCurve),
		[]column[row]{
			fitID[vle.CurvePoint](),
			text("dataset_id", "The set whose T or P the curve follows; null for a dilute fit",
				func(c row) string { return c.item.DatasetID }),
			number("T_K", "Temperature", func(c row) vle.Opt { return c.item.TK }),
			number("P_kPa", "Pressure", func(c row) vle.Opt { return c.item.PkPa }),
			number("x1", "Mole fraction in the liquid", func(c row) vle.Opt { return c.item.X1 }),
			number("x2", "Mole fraction in the liquid", func(c row) vle.Opt { return c.item.X2 }),
			number("y1", "Mole fraction in the vapor", func(c row) vle.Opt { return c.item.Y1 }),
			number("y2", "Mole fraction in the vapor", func(c row) vle.Opt { return c.item.Y2 }),
			number("K1", "y1/x1", func(c row) vle.Opt { return c.item.K1 }),
			number("alpha12", "K1/K2", func(c row) vle.Opt { return c.item.Alpha12 }),
			number("alpha13", "K1/K3", func(c row) vle.Opt { return c.item.Alpha13 }),
		},
		bands,
		[]column[row]{
			boolean("extrapolated", "The composition lies outside that of the data", func(c row) bool { return c.item.Extrapolated }),
			number("abv", "The liquid's strength in % vol at 20 °C, where it or the solvent is ethanol + water", liquidStrength),
			boolean("two_liquids", "x1 is that of two liquids together, and T, P and y1 are their three-phase point",
				func(c row) bool { return c.item.TwoLiquids }),
			number("x1_second_liquid", "The other end of a tie line, on the curve of a `liquid-liquid` set",
				func(c row) vle.Opt { return c.item.SecondX1 }),
			number("hE_J_mol", "Excess enthalpy, on the curve of such a set", func(c row) vle.Opt { return c.item.HEJMol }),
			number("gamma_inf", "That of the component whose x is 0, on the curve of such a set",
				func(c row) vle.Opt { return c.item.GammaInf }),
		})
}

// liquidStrength is that of the solvent under a trace solute, or else of the mixture itself.
func liquidStrength(c fitItem[vle.CurvePoint]) vle.Opt {
	if kinds.Of(c.fit.Kind).Trace {
		return vle.Strength(c.fit.Components[1:], c.item.X2)
	}
	return vle.Strength(c.fit.Components, c.item.X1)
}

// listCrossings returns the values of x2 at which a solute's alpha12 is 1.
func listCrossings(f *vle.Fit) string {
	values := lists.Map(f.Class.Crossings, func(x2 float64) string { return strconv.FormatFloat(x2, 'g', 4, 64) })
	return strings.Join(values, ";")
}

func classificationTable() *table {
	type row = *vle.Fit
	extremes := func(name, doc string, get func(row) vle.Interval) []column[row] {
		return []column[row]{
			number(name+"_min", "Least "+doc, func(f row) vle.Opt { return get(f).Low() }),
			number(name+"_max", "Greatest "+doc, func(f row) vle.Opt { return get(f).High() }),
		}
	}
	extremesBeyondData := func(name string, get func(row) vle.Ends) []column[row] {
		return []column[row]{
			boolean(name+"_min_extrapolated", "The least "+name+" lies outside the measured range of x2",
				func(f row) bool { return get(f).Min }),
			boolean(name+"_max_extrapolated", "The greatest does", func(f row) bool { return get(f).Max }),
		}
	}
	return declare("classification", "Each dilute fit along the solvent's whole boiling curve.",
		func(r *vle.Results) []row { return lists.Filter(r.Fits, hasClass) },
		[]column[row]{
			text("fit_id", "The fit", func(f row) string { return f.ID }),
			text("component1", "The solute", func(f row) string { return f.Components[0].Name }),
			text("cas1", "Its CAS number", func(f row) string { return f.Components[0].Number() }),
			text("category", "`I`, `II` or `III`", func(f row) vle.Category { return f.Class.Category }),
			text("class", "`light`, `intermediary` or `heavy`", func(f row) string { return f.Class.Category.Name() }),
			number("P_kPa", "Pressure of the curve", func(f row) vle.Opt { return vle.Some(f.Class.PkPa) }),
		},
		extremes("K1", "K1", func(f row) vle.Interval { return f.Class.K1 }),
		extremes("alpha12", "alpha12", func(f row) vle.Interval { return f.Class.Alpha12 }),
		extremes("alpha13", "alpha13", func(f row) vle.Interval { return f.Class.Alpha13 }),
		extremes("x2_measured", "x2 of the data", func(f row) vle.Interval { return f.Domain.X }),
		[]column[row]{
			text("x2_crossings", "Where alpha12 is 1, separated by `;`", listCrossings),
			boolean("extrapolated", "The measured range of x2 alone would give another category",
				func(f row) bool { return f.Class.Extrapolated }),
			boolean("uncertain", "An edge of the confidence band would give another category", func(f row) bool { return f.Class.Open }),
		},
		extremesBeyondData("K1", func(f row) vle.Ends { return f.Class.K1Beyond }),
		extremesBeyondData("alpha12", func(f row) vle.Ends { return f.Class.Alpha12Beyond }),
		extremesBeyondData("alpha13", func(f row) vle.Ends { return f.Class.Alpha13Beyond }))
}
