package outputs

import (
	"fmt"
	"slices"

	"congener/internal/kinds"
	"congener/internal/vle"
)

const undetermined = "not determined"

func fitLabels(sets map[string]*vle.Dataset) []column[*vle.Fit] {
	type row = *vle.Fit
	return []column[row]{
		words("System", systemName),
		words("Own fit of", func(f row) string {
			if f.DatasetID == "" {
				return ""
			}
			return setName(sets[f.DatasetID])
		}),
		words("Model", modelName), words("Objective", func(f row) vle.Objective { return f.Objective }),
	}
}

func recommendedColumn() column[*vle.Fit] {
	return column[*vle.Fit]{heading{name: "Recommended", kind: textKind}, func(f *vle.Fit) value {
		if f.Recommended {
			return value{text: "yes", tone: good}
		}
		return value{}
	}}
}

// deviationColumns gives T and y1 in their own units too, which says more than a share of them.
func deviationColumns() (columns []column[*vle.Fit]) {
	absolute := map[vle.Variable]string{vle.VarT: "AAD T/K", vle.VarY1: "AAD y1"}
	for _, v := range append([]vle.Variable{vle.VarT, vle.VarP, vle.VarY1, vle.VarK1, vle.VarAlpha12}, vle.PartialVariables[:]...) {
		if name := absolute[v]; name != "" {
			columns = append(columns, amount(name, func(f *vle.Fit) vle.Opt {
				if v == vle.VarY1 && kinds.Of(f.Kind).Trace {
					return vle.Opt{} // it would be all zeros
				}
				return f.Statistic(v).MeanAbs
			}).as(vle.AbsoluteDecimals[v]))
		}
		columns = append(columns, amount(fmt.Sprintf("AAD %s/%%", greek(v)), func(f *vle.Fit) vle.Opt { return f.AAD(v) }).as(vle.PrintedDecimals))
	}
	for _, v := range joinedVariables {
		if decimals, absolute := vle.AbsoluteDecimals[v.variable]; absolute {
			columns = append(columns, amount("AAD "+v.name, func(f *vle.Fit) vle.Opt { return f.Statistic(v.variable).MeanAbs }).as(decimals))
		} else {
			columns = append(columns, amount("AAD "+v.name+"/%", func(f *vle.Fit) vle.Opt { return f.AAD(v.variable) }).as(vle.PrintedDecimals))
		}
	}
	return columns
}

// vaporColumn is empty, and so left out, unless some fit has a virial vapor.
func vaporColumn(fits []*vle.Fit) column[*vle.Fit] {
	shown := slices.ContainsFunc(fits, hasVirial)
	return words("Vapor", func(f *vle.Fit) string {
		if shown {
			return f.VaporName()
		}
		return ""
	})
}

func hasVirial(f *vle.Fit) bool { return f.Mixture() != nil && f.Mixture().Virial != nil }

func leftOutColumns() []column[*vle.Fit] {
	return []column[*vle.Fit]{
		amount("Left-out AAD/%", leftOutPercent).as(vle.PrintedDecimals),
		amount("Left-out source/%", func(f *vle.Fit) vle.Opt { return f.LeftOutSourcePercent }).as(vle.PrintedDecimals),
	}
}

// foldedParametersView puts each recommended fit first, with the other fits of its data folded away under it.
func foldedParametersView(r *vle.Results) *view {
	var fits []*vle.Fit
	var folded []bool
	for _, s := range sectionsOf(r) {
		leading, others := s.leadingAndOthers()
		leading, others = where(leading, hasFree), where(others, hasFree)
		fits = slices.Concat(fits, leading, others)
		folded = slices.Concat(folded, make([]bool, len(leading)), slices.Repeat([]bool{len(leading) > 0}, len(others)))
	}
	v := parametersView(fits, setsByID(r))
	v.folded = func(row int) bool { return folded[row] }
	v.note += " Cells hold every digit."
	if slices.Contains(folded, true) {
		v.note += " The other fits are folded under each recommended one: open them with the + in the margin."
	}
	return v
}

func greek(v vle.Variable) string {
	if v == vle.VarAlpha12 {
		return "α12"
	}
	return string(v)
}

// freeParameters lists the parameters that any of the fits varies, in order of appearance.
func freeParameters(fits []*vle.Fit) (free []vle.Parameter) {
	for _, f := range fits {
		for _, p := range f.Parameters {
			if !p.Fixed && !slices.ContainsFunc(free, func(o vle.Parameter) bool { return o.Name == p.Name && o.Unit == p.Unit }) {
				free = append(free, p)
			}
		}
	}
	return free
}

func parameterLike(f *vle.Fit, like *vle.Parameter) *vle.Parameter {
	if i := slices.IndexFunc(f.Parameters, func(p vle.Parameter) bool { return p.Name == like.Name && p.Unit == like.Unit }); i >= 0 {
		return &f.Parameters[i]
	}
	return nil
}

func withUnit(p *vle.Parameter) string {
	if p.Unit == "" {
		return p.Name
	}
	return p.Name + " (" + p.Unit + ")"
}

func hasFree(f *vle.Fit) bool {
	return slices.ContainsFunc(f.Parameters, func(p vle.Parameter) bool { return !p.Fixed })
}

func parametersView(fits []*vle.Fit, sets map[string]*vle.Dataset) *view {
	type row = *vle.Fit
	fits = where(fits, hasFree)
	columns := append(fitLabels(sets), vaporColumn(fits), recommendedColumn(), integer("Points", "", func(f row) int { return f.NPoints }))
	for _, like := range freeParameters(fits) {
		of := func(get func(*vle.Parameter) value) func(row) value {
			return func(f row) value {
				if p := parameterLike(f, &like); p != nil {
					return get(p)
				}
				return value{}
			}
		}
		pair := []column[row]{
			{heading{name: withUnit(&like), kind: numberKind}, of(func(p *vle.Parameter) value { return value{number: vle.Some(p.Value)} })},
			{heading{name: "± 95%, " + like.Name, kind: numberKind}, of(func(p *vle.Parameter) value {
				switch {
				case p.Fixed:
					return value{text: "fixed"}
				case p.Undetermined:
					return value{text: undetermined}
				}
				return value{number: vle.Some(p.CIHigh.Or(p.Value) - p.Value)}
			})},
		}
		if like.Unit == "cal/mol" {
			pair[0], pair[1] = pair[0].as(1), pair[1].as(1)
		}
		columns = append(columns, pair...)
	}
	return newView("Parameters", "Indexes follow the system's order."+unnamedSolventNote(fits)+" AAD is the mean absolute deviation. "+
		"A parameter that is not determined still serves with the others of its row.", fits, columns, deviationColumns(),
		leftOutColumns(), []column[row]{flagsColumn()})
}

func classificationView(fits []*vle.Fit) *view {
	type row = *vle.Fit
	declared := classificationColumns()
	extremes := func(name, symbol string, beyond func(*vle.Classification) vle.Ends) []column[row] {
		ends := columnsOf(declared, label{name + "_min", symbol + " min"}, label{name + "_max", symbol + " max"})
		return []column[row]{
			ends[0].markedIf(func(f row) bool { return beyond(f.Class).Min }), ends[1].markedIf(func(f row) bool { return beyond(f.Class).Max }),
		}
	}
	crossings := columnsOf(declared, label{"x2_crossings", "α12 = 1 at x2"})[0]
	return newView("Classification", "Light: α12 stays above 1. Heavy: α13 stays below 1. Extrapolated: the measured range of x2 alone would give another class. "+
		"Uncertain: an edge of the confidence band would. "+beyondMark+" marks a value from outside the measured range, which may be far off.",
		where(fits, func(f row) bool { return f.Class != nil }),
		[]column[row]{words("Solute", systemName), words("Model", modelName), words("Class", className)},
		extremes("K1", "K1", func(c *vle.Classification) vle.Ends { return c.K1Beyond }),
		extremes("alpha12", "α12", func(c *vle.Classification) vle.Ends { return c.Alpha12Beyond }),
		extremes("alpha13", "α13", func(c *vle.Classification) vle.Ends { return c.Alpha13Beyond }),
		[]column[row]{crossings.markedIf(func(f row) bool { return slices.ContainsFunc(f.Class.Crossings, f.Domain.Beyond) })},
		columnsOf(declared, label{"x2_measured_min", "Measured x2 from"}, label{"x2_measured_max", "Measured x2 to"}),
		[]column[row]{columnsOf(declared, label{"P_kPa", "P/kPa"})[0].as(1), flagsColumn()})
}

func comparisonView(fits []*vle.Fit) *view {
	type row = *vle.Fit
	fits = where(fits, func(f row) bool { return f.Failure == nil && f.DatasetID == "" && f.NPoints > 0 && f.Cubic() == nil })
	return newView("Comparison of sets", "The new fits beside the published sets and UNIFAC, on the same curated points.", fits,
		fitLabels(nil), []column[row]{recommendedColumn(), integer("Points", "", func(f row) int { return f.NPoints }), amount("Objective's value", func(f row) vle.Opt { return f.ObjectiveValue })},
		deviationColumns(), []column[row]{words("Class", func(f row) string {
			if f.Class == nil {
				return ""
			}
			return className(f)
		}), flagsColumn(), words("Published in", func(f row) string { return f.Source })})
}
