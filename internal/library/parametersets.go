package library

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/suggest"
	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// readParameterSets returns the models of a table of parameter sets, which has a row for each set and trace solute.
// The tables in configs/published are examples, and docs/prediction.md describes the columns.
func readParameterSets(folder fs.FS, name string, compounds *catalog.Catalog, solvents []solventSet) ([]vle.Model, error) {
	var models []vle.Model
	required := []string{"set", "model", "solvent", "component1"}
	err := text.ReadTable(folder, name, required, func(r *text.Row) {
		m, err := readSoluteModel(r, compounds, solvents)
		r.Fail(err)
		isRepeated := slices.ContainsFunc(models, func(earlier vle.Model) bool {
			return strings.EqualFold(earlier.ParameterSet, m.ParameterSet) && slices.Equal(earlier.Components, m.Components)
		})
		if isRepeated {
			r.Fail(fmt.Errorf("the set %s has this solute twice", m.ParameterSet))
		}
		models = append(models, m)
	})
	return models, err
}

// readSoluteModel reads one row. A cell that is no number is noted in the row; any other fault is returned.
func readSoluteModel(r *text.Row, compounds *catalog.Catalog, solvents []solventSet) (vle.Model, error) {
	m := vle.Model{
		Kind:         kinds.Dilute,
		Name:         strings.ToLower(r.Text("model")),
		ParameterSet: r.Text("set"),
		Source:       r.Text("source"),
		Doubtful:     r.List("doubtful"),
		Domain:       readDomain(r),
	}
	m.Flag(vle.FlagDoubtful, m.Doubtful != nil)
	// Names such as "fitted" and "fitted-binary" are kept for the sets that a run makes.
	if m.ParameterSet == "" || strings.HasPrefix(strings.ToLower(m.ParameterSet), vle.Fitted) {
		return m, fmt.Errorf("a set needs a name that does not begin with %q", vle.Fitted)
	}

	names := solventNames(solvents)
	i := slices.Index(names, r.Text("solvent"))
	if i < 0 {
		return m, suggest.Unknown("solvent set", r.Text("solvent"), names)
	}
	solvent := &solvents[i]
	solute, err := compounds.Resolve(r.Text("component1"))
	if err != nil {
		return m, err
	}
	m.Components = []vle.Component{solute.Component, solvent.compounds[0].Component, solvent.compounds[1].Component}

	switch {
	case m.Name == vle.Henry && solvent.model() == thermo.NRTL:
		m.Equation = readHenryLaw(r, solute, solvent.mixture)
	case m.Name == string(solvent.model()):
		m.Equation, err = readActivity(r, solute, solvent.mixture)
	default:
		err = fmt.Errorf("the model is %q, but the solvent set %s is for %s", m.Name, solvent.name, solvent.model())
	}
	return m, err
}

// readDomain reads the pressure and the range of x2 of the data behind a row, as far as they are given.
func readDomain(r *text.Row) vle.Domain {
	var domain vle.Domain
	if pKPa, ok := r.Optional("P_kPa"); ok {
		domain.PkPa = vle.Interval{Min: pKPa, Max: pKPa}
		domain.TypicalPkPa = pKPa
	}
	if highest, ok := r.Optional("x2_max"); ok {
		domain.X = vle.Interval{Min: r.Number("x2_min"), Max: highest}
	} else if lowest, ok := r.Optional("x2_min"); ok {
		domain.X = vle.Interval{Min: lowest, Max: 1} // a lower limit alone leaves the range open upward
	}
	return domain
}

// readHenryLaw reads the constants of the Henry-type model.
func readHenryLaw(r *text.Row, solute *vle.Compound, solvent *thermo.Mixture) vle.HenryLaw {
	law := vle.NewHenryLaw(solvent, r.Number("henry_A"), r.Number("henry_B"))
	// The law gives K1 without the solute's vapor pressure, which only γ1 needs. So it is no fault to have none.
	if withPsat, err := solute.WithVaporPressure(r.Text("vapor_pressure")); err == nil {
		law.Solute = new(withPsat.Pure())
	}
	return law
}

// solutePairs names the columns of each ordered pair of the solute (index 0) with a solvent (1 or 2).
// The two directions of a pair share their non-randomness.
var solutePairs = []struct {
	i, j                         int
	energy, slope, nonRandomness string
}{
	{i: 0, j: 1, energy: "A12", slope: "AT12", nonRandomness: "c12"},
	{i: 1, j: 0, energy: "A21", slope: "AT21", nonRandomness: "c12"},
	{i: 0, j: 2, energy: "A13", slope: "AT13", nonRandomness: "c13"},
	{i: 2, j: 0, energy: "A31", slope: "AT31", nonRandomness: "c13"},
}

// readActivity reads the solute's parameters in the solvent's own activity model. Only the four energies are required.
func readActivity(r *text.Row, solute *vle.Compound, solvent *thermo.Mixture) (vle.Activity, error) {
	solute, err := solute.WithVaporPressure(r.Text("vapor_pressure"))
	if err != nil {
		return vle.Activity{}, err
	}
	numberOrZero := func(column string) float64 {
		v, _ := r.Optional(column)
		return v
	}
	stated := settings.Size{
		Compound: settings.Compound(solute.CAS),
		R:        numberOrZero("r"),
		Q:        numberOrZero("q"),
		QPrime:   numberOrZero("q_prime"),
	}
	// The energies are read even without a size, so that a faulty cell is reported first.
	size, errSize := settings.Sizes{stated}.Of(solvent.Liquid.Model, solute)
	m := solvent.WithSolute(solute.Pure(), size)
	for _, columns := range solutePairs {
		pair := &m.Liquid.Pairs[columns.i][columns.j]
		pair.A = r.Number(columns.energy)
		pair.AT = numberOrZero(columns.slope)
		// Only an empty cell leaves the default. With a c of 0, NRTL is the Margules equation.
		if c, stated := r.Optional(columns.nonRandomness); stated {
			pair.C = c
		}
	}
	return vle.Activity{Mixture: m}, errSize
}
