package outputs

import (
	"cmp"
	"fmt"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// This file declares the result tables of the input and its curation. Their texts are the source of docs/results.md.

// originColumns says where in the input a row comes from. The suffix ends the name of each column.
func originColumns[R any](suffix string, get func(R) vle.Origin) []column[R] {
	return []column[R]{
		text("file"+suffix, "Input file", func(r R) string { return get(r).File }),
		text("sheet"+suffix, "Sheet, in a workbook", func(r R) string { return get(r).Sheet }),
		position("row"+suffix, "Row, as an editor numbers it", func(r R) int { return get(r).Row }),
	}
}

// componentColumns has the names of up to three components, and then their CAS numbers.
func componentColumns[R any](get func(R) []vle.Component) []column[R] {
	columns := componentNameColumns(get)
	for i := range vle.MaxComponents {
		cas := func(r R) string { return componentAt(get(r), i).Number() }
		columns = append(columns, text(fmt.Sprint("cas", i+1), "CAS number", cas))
	}
	return columns
}

func componentNameColumns[R any](get func(R) []vle.Component) []column[R] {
	var columns []column[R]
	for i := range vle.MaxComponents {
		name := func(r R) string { return componentAt(get(r), i).Name }
		columns = append(columns, text(fmt.Sprint("component", i+1), "Name in the catalog, or as written if unknown", name))
	}
	return columns
}

// componentAt returns the zero Component past the end of the list.
func componentAt(components []vle.Component, i int) vle.Component {
	if i < len(components) {
		return components[i]
	}
	return vle.Component{}
}

func datasetStatus(d *vle.Dataset) string {
	if d.Excluded != "" {
		return "excluded"
	}
	return "used"
}

func datasetsTable() *table {
	type row = *vle.Dataset
	return declare("datasets", "One row for each set: the points of one source, system and condition.",
		func(r *vle.Results) []row { return r.Datasets },
		[]column[row]{
			text("dataset_id", "Stable id, made from the source, label, compounds and condition", func(d row) string { return d.ID }),
			text("label", "The `dataset` column of the input, or the sheet's name", func(d row) string { return d.Label }),
			text("source", "Citation or DOI, or the file's name", func(d row) string { return d.Source }),
		},
		originColumns("", func(d row) vle.Origin { return d.Origin }),
		[]column[row]{
			text("kind", "`dilute`, `binary`, `ternary` or `vapor-pressure`; "+
				"`binary-indirect` or `ternary-indirect` for points that lack T, P or x; "+
				"`excess-enthalpy`, `infinite-dilution`, `liquid-liquid` or `azeotrope`", func(d row) vle.Kind { return d.Kind }),
			text("condition", "`isothermal`, `isobaric` or `mixed`", func(d row) vle.Condition { return d.Condition }),
			number("T_K", "Temperature of an isothermal set",
				func(d row) vle.Opt { return vle.Opt{V: d.Held, OK: d.Condition == vle.Isothermal} }),
			number("P_kPa", "Pressure of an isobaric set",
				func(d row) vle.Opt { return vle.Opt{V: d.Held, OK: d.Condition == vle.Isobaric} }),
		},
		componentColumns(func(d row) []vle.Component { return d.Components }),
		[]column[row]{
			integer("n_points", "Rows read", func(d row) int { return len(d.Points) }),
			integer("n_accepted", "Points accepted", func(d row) int { return d.Count(vle.Accepted) }),
			text("status", "`used`, or `excluded` from the pooled fit", datasetStatus),
			text("reason", "Why it is excluded, or needs review", func(d row) string { return cmp.Or(d.Excluded, d.Doubt) }),
			boolean("correlation", "The points were computed from a published formula", func(d row) bool { return d.Correlation }),
			boolean("needs_review", "It is used, but it contradicts other sets", func(d row) bool { return d.NeedsReview() }),
			number("quality", "The tests of a binary set in one figure from 0.01 to 1, after Kang et al. (2010)",
				func(d row) vle.Opt { return d.Quality.Overall }),
			number("quality_herington", "Its factor from the areas; "+
				"each of the four Gibbs-Duhem factors is null, and counts 0.5, if its test cannot run",
				func(d row) vle.Opt { return d.Quality.Herington }),
			number("quality_van_ness", "Its factor from the set's own fit", func(d row) vle.Opt { return d.Quality.VanNess }),
			number("quality_point", "Its factor from the slope of gE", func(d row) vle.Opt { return d.Quality.Point }),
			number("quality_infinite_dilution", "Its factor from the limiting activity coefficients",
				func(d row) vle.Opt { return d.Quality.InfiniteDilution }),
			number("quality_pure", "Its factor from the pure pressures", func(d row) vle.Opt { return d.Quality.Pure }),
		})
}

// allPoints returns every point with its set, whatever its status.
func allPoints(r *vle.Results) []vle.Sample {
	var rows []vle.Sample
	for _, set := range r.Datasets {
		for i := range set.Points {
			rows = append(rows, vle.Sample{Point: &set.Points[i], Set: set})
		}
	}
	return rows
}

func pointsTable() *table {
	type row = vle.Sample
	hasPartialPressures := func(s row) bool { return s.Stated.PartialY }
	var partials []column[row]
	for i, name := range vle.PartialVariables {
		stated := func(s row) vle.Opt { return s.Stated.Y[i].Opt }
		partial := number(string(name)+"_kPa", "A partial pressure, where too few are given for P and y", stated)
		partials = append(partials, partial.onlyIf(hasPartialPressures))
	}
	return declare("points", "One row for each row read, whatever became of it. Components are numbered as in its data set.",
		allPoints,
		[]column[row]{text("dataset_id", "Its data set", func(s row) string { return s.Set.ID })},
		originColumns("", func(s row) vle.Origin { return s.Origin }),
		[]column[row]{
			number("T_K", "Measured temperature", func(s row) vle.Opt { return s.TK.Opt }),
			number("P_kPa", "Measured pressure", func(s row) vle.Opt { return s.PkPa.Opt }),
			number("x1", "Mole fraction in the liquid", func(s row) vle.Opt { return s.X[0].Opt }),
			number("x2", "Mole fraction in the liquid", func(s row) vle.Opt { return s.X[1].Opt }),
			number("y1", "Mole fraction in the vapor", func(s row) vle.Opt { return s.Y[0].Opt }),
			number("y2", "Mole fraction in the vapor", func(s row) vle.Opt { return s.Y[1].Opt }),
			number("K1", "y1/x1", func(s row) vle.Opt { return s.K1.Opt }),
			number("alpha12", "K1/K2", func(s row) vle.Opt { return s.Alpha12.Opt }),
			number("alpha13", "K1/K3", func(s row) vle.Opt { return s.Alpha13.Opt }),
			text("status", "`accepted`, `rejected` or `incomplete`", func(s row) vle.PointStatus { return s.Status }),
			text("rule", "The rule that rejected it, warned of it or left it incomplete", func(s row) vle.Rule { return s.Rule }),
			text("reason", "The rule's reason, with the numbers", func(s row) string { return s.Reason }),
			boolean("needs_review", "It is kept though the screen doubts it, or rejected on an extrapolated curve",
				func(s row) bool { return s.NeedsReview }),
			number("U_K1", "Expanded uncertainty (k = 2), stated or propagated", func(s row) vle.Opt { return s.K1.Expanded() }),
			number("U_alpha12", "The same for alpha12", func(s row) vle.Opt { return s.Alpha12.Expanded() }),
			number("gamma1", "A trace solute's activity coefficient", func(s row) vle.Opt { return s.Gamma1.Opt }),
			number("U_gamma1", "Its expanded uncertainty", func(s row) vle.Opt { return s.Gamma1.Expanded() }),
			number("H1_kPa", "Its Henry's constant, K1 P", func(s row) vle.Opt { return s.H1kPa.Opt }),
			number("U_H1_kPa", "Its expanded uncertainty", func(s row) vle.Opt { return s.H1kPa.Expanded() }),
			boolean("x2_inferred", "x2, and y2 unless it was measured, come from T and P through the solvent model",
				func(s row) bool { return s.Inferred }),
		},
		partials,
		[]column[row]{
			number("x1_second_liquid", "The other end of a tie line", func(s row) vle.Opt { return s.SecondX[0].Opt }),
			number("hE_J_mol", "Excess enthalpy", func(s row) vle.Opt { return s.HEJMol.Opt }),
			number("gamma_inf", "Activity coefficient at infinite dilution of the component whose x is 0",
				func(s row) vle.Opt { return s.GammaInf.Opt }),
		})
}

func comparisonsTable() *table {
	type row = vle.Comparison
	member := func(suffix string, get func(row) vle.Member) []column[row] {
		return append([]column[row]{
			text("dataset_id"+suffix, "The point's data set", func(c row) string { return get(c).DatasetID }),
			text("source"+suffix, "Its source", func(c row) string { return get(c).Source }),
			number("K1"+suffix, "Its K1", func(c row) vle.Opt { return get(c).K1 }),
			number("alpha12"+suffix, "Its alpha12", func(c row) vle.Opt { return get(c).Alpha12 }),
		}, originColumns(suffix, func(c row) vle.Origin { return get(c).Origin })...)
	}
	return declare("pairs", "One row for each comparison of the point-to-point rule. "+
		"Where one T or P has over 2000, only those that disagree.",
		func(r *vle.Results) []row { return r.Comparisons },
		componentColumns(func(c row) []vle.Component { return c.Components }),
		[]column[row]{number("x", "x2 of a dilute pair, else x1", func(c row) vle.Opt { return vle.Some(c.X) })},
		member("_a", func(c row) vle.Member { return c.A }),
		member("_b", func(c row) vle.Member { return c.B }),
		[]column[row]{
			number("K1_difference_percent", "Relative difference in K1", func(c row) vle.Opt { return c.K1Percent }),
			number("alpha12_difference_percent", "Relative difference in alpha12", func(c row) vle.Opt { return c.Alpha12Percent }),
			boolean("agree", "Both differences are under the tolerance", func(c row) bool { return c.Agree }),
			text("rejected", "`a` or `b`: the point that the rule rejected, before any curator's decision",
				func(c row) string { return c.Rejected }),
			boolean("needs_review", "The choice rests on an extrapolated curve", func(c row) bool { return c.NeedsReview }),
		})
}

func consistencyTable() *table {
	type row = vle.Verdict
	return declare("consistency", "One row for each data set and test.",
		func(r *vle.Results) []row { return r.Verdicts },
		[]column[row]{
			text("dataset_id", "The data set", func(v row) string { return v.DatasetID }),
			text("test", "The test's name", func(v row) vle.Test { return v.Test }),
			number("value", "Its statistic", func(v row) vle.Opt { return v.Value }),
			number("threshold", "The limit on the statistic", func(v row) vle.Opt { return v.Threshold }),
			text("verdict", "`pass`, `fail` or `not-applicable`", func(v row) vle.Outcome { return v.Outcome }),
			text("grade", "The test's own grade, if it has one", func(v row) string { return v.Grade }),
			text("detail", "The figures behind the verdict, or why the test does not apply", func(v row) string { return v.Detail }),
		})
}

func areasTable() *table {
	type row = vle.AreaInterval
	end := func(suffix string, get func(row) vle.AreaPoint) []column[row] {
		return []column[row]{
			position("row"+suffix, "Row of the point at this end", func(a row) int { return get(a).Row }),
			number("x1"+suffix, "Its mole fraction", func(a row) vle.Opt { return vle.Some(get(a).X1) }),
			number("P_kPa"+suffix, "Its measured pressure", func(a row) vle.Opt { return vle.Some(get(a).MeasuredKPa) }),
			number("P_calc_kPa"+suffix, "The fitted PR/KM pressure", func(a row) vle.Opt { return vle.Some(get(a).CalculatedKPa) }),
		}
	}
	return declare("prkm_areas", "Each interval of the PR/KM area test. A point between two failing intervals is the likely outlier.",
		func(r *vle.Results) []row { return r.Areas },
		[]column[row]{
			text("dataset_id", "The data set", func(a row) string { return a.DatasetID }),
			text("component1", "The compound that the test takes as component 1", func(a row) string { return a.Component1 }),
		},
		end("_from", func(a row) vle.AreaPoint { return a.From }),
		end("_to", func(a row) vle.AreaPoint { return a.To }),
		[]column[row]{
			number("A_P", "Area from the measured pressures", func(a row) vle.Opt { return vle.Some(a.AreaP) }),
			number("A_phi", "Area from the model's fugacity coefficients", func(a row) vle.Opt { return vle.Some(a.AreaPhi) }),
			number("dA_percent", "100 (A_phi − A_P)/A_P; null where A_P is 0", func(a row) vle.Opt { return a.DeviationPercent }),
			boolean("flat", "P changes by under 1%, so that the deviation says little", func(a row) bool { return a.Flat }),
			boolean("failed", "The deviation is 20% or more", func(a row) bool { return a.Failed }),
		})
}

func compoundsTable() *table {
	type row = vle.UsedCompound
	equation := func(c row) thermo.VaporPressure {
		if c.Psat == nil {
			return thermo.VaporPressure{}
		}
		return *c.Psat
	}
	// An end of a range is 0 where the source states none.
	ifStated := func(tK float64) vle.Opt { return vle.Opt{V: tK, OK: tK > 0} }
	return declare("compounds", "The compounds of the run, with the vapor pressure that its fits use.",
		func(r *vle.Results) []row { return r.Compounds },
		[]column[row]{
			text("name", "Name in the catalog", func(c row) string { return c.Name }),
			text("cas", "CAS number", func(c row) string { return c.Number() }),
			number("tb_K", "Normal boiling point", func(c row) vle.Opt { return c.BoilingK }),
			text("form", "The equation's form, as in the catalog", func(c row) thermo.Form { return equation(c).Form }),
			text("coefficients", "Its coefficients, in brackets", func(c row) string { return inBrackets(equation(c).Coefficients) }),
			number("t_min_K", "Start of its stated range", func(c row) vle.Opt { return ifStated(equation(c).TMinK) }),
			number("t_max_K", "End of its stated range", func(c row) vle.Opt { return ifStated(equation(c).TMaxK) }),
			text("source", "Where it comes from", func(c row) string { return equation(c).Source }),
			number("dev_at_tb_percent", "By how much it misses 101.325 kPa at tb_K",
				func(c row) vle.Opt { return c.MissAtBoilingPercent }),
		})
}

// inBrackets returns numbers as in "[1.5 -2 3]", or "" for nil.
func inBrackets(values []float64) string {
	if values == nil {
		return ""
	}
	return fmt.Sprint(values)
}

func problemsTable() *table {
	type row = vle.Problem
	return declare("problems", "What could not be used, and what deserves a look.",
		func(r *vle.Results) []row { return r.Problems },
		originColumns("", func(p row) vle.Origin { return p.Origin }),
		[]column[row]{
			text("column", "Header of the column concerned", func(p row) string { return p.Column }),
			text("severity", "`error` (not used; exit code 3), `warning` or `info`", func(p row) vle.Severity { return p.Severity }),
			text("message", "The cause", func(p row) string { return p.Message }),
			position("last_row", "The last of the rows concerned, if they are several", func(p row) int { return p.LastRow }),
		})
}
