package outputs

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

// referenceTemperature is the T0 about which Peng-Robinson's k12 has its slope.
var referenceTemperature = parameterKey{name: "T0", unit: "K"}

// parameterTables returns a table for each model and kind of data, with each system's best fit of that model.
func (p *paper) parameterTables(r *vle.Results) []*view {
	type kindAndModel struct {
		kind  vle.Kind
		model string
	}
	sets := setsByID(r)
	best := lists.Filter(r.Fits, func(f *vle.Fit) bool { return f.BestOfModel && hasFreeParameters(f) })
	groups := groupBy(best, func(f *vle.Fit) kindAndModel { return kindAndModel{kind: f.Kind, model: f.Name} })
	return lists.Map(groups, func(fits []*vle.Fit) *view { return p.parameterTable(fits, sets) })
}

// parameterTable has a row for each of the fits, which are all of one model and kind.
func (p *paper) parameterTable(fits []*vle.Fit, sets map[string]*vle.Dataset) *view {
	type row = *vle.Fit
	labels := []column[row]{
		textColumn("System", systemName),
		objectiveColumn(),
		vaporColumn(fits),
		integerColumn("N", func(f row) int { return f.NPoints }),
	}

	// The free parameters have columns, and the fixed ones go into the note. T0 is fixed, but each system has its own.
	inColumns := freeParameters(fits)
	hasReference := func(f row) bool { return referenceTemperature.in(f) != nil }
	if slices.ContainsFunc(fits, hasReference) {
		inColumns = append(inColumns, referenceTemperature)
	}
	parameters := lists.Map(inColumns, func(key parameterKey) column[row] {
		return cellColumn(key.heading(), numberType, func(f row) cell { return cell{text: printedParameter(key.in(f))} })
	})

	// An equation of state is judged by one deviation in both phases, the first of Deviations being that of the whole system.
	deviations := paperDeviationColumns()
	if fits[0].Cubic() != nil {
		deviations = []column[row]{
			numberColumn("ε", func(f row) vle.Opt { return f.Deviations[0].Epsilon() }).withDecimals(3),
			integerColumn("Unsolved", func(f row) int { return f.Deviations[0].Unsolved }),
		}
	}

	citations := map[row]string{}
	for _, f := range fits {
		citations[f] = p.cite(sourcesFitted(f, sets)...)
	}
	model, definition := describeModel(&fits[0].Model)
	title := fmt.Sprintf("Parameters of %s from %s data", model, fits[0].Kind)
	return newView(title, definition+parameterNote(fits, inColumns), fits, labels, parameters, deviations,
		[]column[row]{flagsColumn(), textColumn("Data", func(f row) string { return citations[f] })})
}

// sourcesFitted returns the sources of the points that a fit was made from. One may be listed several times.
func sourcesFitted(f *vle.Fit, sets map[string]*vle.Dataset) []string {
	var sources []string
	for _, r := range f.AllResiduals() {
		// A fit to a solute's dilute data alone is scored on the solute's binaries too, but owes them nothing.
		set := sets[r.DatasetID]
		onlyScored := f.OwnKindOnly && len(set.Components) != len(f.Components)
		if !onlyScored {
			sources = append(sources, set.Source)
		}
	}
	return slices.Compact(sources)
}

// describeModel returns a model's name within a sentence, and the definition of its parameters.
func describeModel(m *vle.Model) (name, definition string) {
	switch equation := m.Equation.(type) {
	case vle.Activity:
		liquid := &equation.Mixture.Liquid
		convention := liquid.Model.Formula().Convention()
		return convention.Title, fmt.Sprintf("%s, with R = %v cal/(mol K).", convention.Paper, liquid.R)
	case vle.HenryLaw:
		const law = "K1 P = H g and ln(H/Pa) = A + B/T, where g is the solute's NRTL γ with its energies zero"
		return "the Henry-type model", fmt.Sprintf("%s and R = %v cal/(mol K).", law, equation.Mixture.Liquid.R)
	case vle.EquationOfState:
		return "Peng-Robinson", "a12 = √(a1 a2) (1 − k12 − k12T (T − T0)) and b12 = (b1 + b2)/2 (1 − l12), " +
			"with the temperature function of 1976. ε is the root mean square deviation in x1 and y1, without the unsolved points."
	case vle.Saturation:
		return "the vapor pressure", "ln(P/Pa) = A + B/T + C ln(T/K)."
	}
	return m.Name, ""
}

// parameterNote returns the sentences that follow the model's definition. Each begins with a space.
func parameterNote(fits []*vle.Fit, inColumns []parameterKey) string {
	note := unnamedSolventNote(fits) + fixedParametersNote(fits, inColumns) +
		" AAD is the mean absolute deviation. ± gives the 95% interval;" +
		" * marks a value that the data do not determine by itself, and that serves only with the others of its row."
	if slices.ContainsFunc(fits, hasVirialVapor) {
		note += " A virial vapor has the second coefficients of Tsonopoulos (1974), with the cross terms kij, and the Poynting factor."
	}
	if slices.ContainsFunc(fits, func(f *vle.Fit) bool { return f.AAD(vle.VarHE).OK }) {
		note += " The deviation in hE is a share of each set's largest value."
	}
	return note + flagsNote(fits...)
}

// fixedParametersNote gives the fixed parameters that no column holds: once those that all fits share, and the rest by system.
func fixedParametersNote(fits []*vle.Fit, inColumns []parameterKey) string {
	needsNote := func(p vle.Parameter) bool {
		hasColumn := slices.ContainsFunc(inColumns, func(key parameterKey) bool { return key.name == p.Name })
		return p.Fixed && !hasColumn
	}
	isShared := func(p vle.Parameter) bool {
		return lists.All(fits, func(f *vle.Fit) bool { return slices.Contains(f.Parameters, p) })
	}

	var note strings.Builder
	shared := lists.Filter(fits[0].Parameters, func(p vle.Parameter) bool { return needsNote(p) && isShared(p) })
	if len(shared) > 0 {
		fmt.Fprintf(&note, " Fixed: %s.", listValues(shared))
	}
	for _, f := range fits {
		own := lists.Filter(f.Parameters, func(p vle.Parameter) bool { return needsNote(p) && !isShared(p) })
		if len(own) > 0 {
			fmt.Fprintf(&note, " For %s: %s.", systemName(f), listValues(own))
		}
	}
	return note.String()
}

// listValues returns parameters as in "c12 = 0.3, A23 = 34.02 cal/mol".
func listValues(parameters []vle.Parameter) string {
	return strings.Join(lists.Map(parameters, func(p vle.Parameter) string {
		symbol := strings.Replace(p.Name, "q_prime", "q′", 1)
		return strings.TrimSpace(fmt.Sprintf("%s = %g %s", symbol, p.Value, p.Unit))
	}), ", ")
}

// printedParameter returns a value with the half-width of its 95% interval, or with * if it has none. p may be nil.
func printedParameter(p *vle.Parameter) string {
	switch {
	case p == nil:
		return ""
	case p.Fixed:
		return strconv.FormatFloat(p.Value, 'g', -1, 64) + " (fixed)"
	case !p.CIHigh.OK:
		return p.Printed + "*"
	}
	// The interval has the decimals of the value, and is at least 1 in the last of them, so that it is never shown as 0.
	_, fraction, _ := strings.Cut(p.Printed, ".")
	decimals := len(fraction)
	halfWidth := max(p.CIHigh.V-p.Value, math.Pow10(-decimals))
	return fmt.Sprintf("%s ± %.*f", p.Printed, decimals, halfWidth)
}
