package outputs

import (
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// A view shows interaction energies, which may be anywhere from 1 to 10,000, with the same decimals, so that they line up.
const (
	energyUnit     = "cal/mol"
	energyDecimals = 1
)

// parameterKey identifies a parameter across fits. The unit is part of it, since models may use one name for different things.
type parameterKey struct{ name, unit string }

func keyOf(p *vle.Parameter) parameterKey { return parameterKey{name: p.Name, unit: p.Unit} }

// in returns a fit's parameter with this key, or nil.
func (k parameterKey) in(f *vle.Fit) *vle.Parameter {
	for i := range f.Parameters {
		if keyOf(&f.Parameters[i]) == k {
			return &f.Parameters[i]
		}
	}
	return nil
}

func (k parameterKey) heading() string {
	if k.unit == "" {
		return k.name
	}
	return k.name + " (" + k.unit + ")"
}

func hasFreeParameters(f *vle.Fit) bool {
	return slices.ContainsFunc(f.Parameters, func(p vle.Parameter) bool { return !p.Fixed })
}

// freeParameters lists the parameters that any of the fits varies, in order of appearance.
func freeParameters(fits []*vle.Fit) []parameterKey {
	var free []parameterKey
	for _, f := range fits {
		for _, p := range f.Parameters {
			if !p.Fixed && !slices.Contains(free, keyOf(&p)) {
				free = append(free, keyOf(&p))
			}
		}
	}
	return free
}

// parametersView has a row for each of the fits that has free parameters.
func parametersView(fits []*vle.Fit, sets map[string]*vle.Dataset) *view {
	fits = lists.Filter(fits, hasFreeParameters)
	columns := append(fitNameColumns(sets), vaporColumn(fits), recommendedColumn(), pointCountColumn())
	for _, key := range freeParameters(fits) {
		columns = append(columns, valueAndIntervalColumns(key)...)
	}
	note := "Indexes follow the system's order." + unnamedSolventNote(fits) +
		" AAD is the mean absolute deviation. A parameter that is not determined still serves with the others of its row."
	return newView("Parameters", note, fits, columns, deviationColumns(), leftOutColumns(), []column[*vle.Fit]{flagsColumn()})
}

// valueAndIntervalColumns has a parameter's value and the half-width of its 95% interval, for the fits that have it.
func valueAndIntervalColumns(key parameterKey) []column[*vle.Fit] {
	type row = *vle.Fit
	hasParameter := func(f row) bool { return key.in(f) != nil }
	value := cellColumn(key.heading(), numberType, func(f row) cell { return cell{number: vle.Some(key.in(f).Value)} })
	interval := cellColumn("± 95%, "+key.name, numberType, func(f row) cell { return halfWidthCell(key.in(f)) })
	if key.unit == energyUnit {
		value = value.withDecimals(energyDecimals)
		interval = interval.withDecimals(energyDecimals)
	}
	return []column[row]{value.onlyIf(hasParameter), interval.onlyIf(hasParameter)}
}

func halfWidthCell(p *vle.Parameter) cell {
	switch {
	case p.Fixed:
		return cell{text: "fixed"}
	case p.Undetermined || !p.CIHigh.OK:
		return cell{text: "not determined"}
	}
	return cell{number: vle.Some(p.CIHigh.V - p.Value)}
}

// foldedParametersView is the parametersView of a whole run, for the workbook. Each system's recommended fit comes first,
// with its other fits folded away under it.
func foldedParametersView(r *vle.Results) *view {
	var fits []*vle.Fit
	var folded []bool
	add := func(some []*vle.Fit, fold bool) {
		fits = append(fits, some...)
		folded = append(folded, slices.Repeat([]bool{fold}, len(some))...)
	}
	for _, s := range sectionsOf(r) {
		inSummary, others := s.summaryAndOtherFits()
		onTop := lists.Filter(inSummary, hasFreeParameters)
		add(onTop, false)
		// With no row on top, folding would hide the whole system.
		add(lists.Filter(others, hasFreeParameters), len(onTop) > 0)
	}
	v := parametersView(fits, setsByID(r))
	v.folded = func(row int) bool { return folded[row] }
	v.note += " Cells hold every digit."
	if slices.Contains(folded, true) {
		v.note += " The other fits are folded under each recommended one: open them with the + in the margin."
	}
	return v
}
