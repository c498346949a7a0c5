package pipeline

// This file says what to add to a question that has no answer as it stands.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const addPOrT = "add --pressure for its T-x-y table, as in -P 101.325, or --temperature for its P-x-y table, as in -T 333.15"

// explainNoSolutes returns the error of a question that was taken to be about trace solutes, and failed with the given cause.
func explainNoSolutes(q *Question, l *library.Library, cause error) error {
	if len(q.Compounds) == 2 && q.PkPa == nil && !q.namesSolventFractions() {
		if _, compounds, err := binaryModels(q, l); err == nil {
			return fmt.Errorf("%s is a binary: %s", vle.Names(vle.ComponentsOf(compounds)), addPOrT)
		}
	}
	return errors.Join(cause, adviceOnSolutes(q, l))
}

// adviceOnSolutes says how else to ask for each compound that the results do not have as a trace solute. It may be nil.
func adviceOnSolutes(q *Question, l *library.Library) error {
	stored, err := openStored(q.folder(), l)
	if err != nil {
		stored = l.Open(nil, nil) // the caller reports that there are no results
	}
	if len(q.Compounds) == 0 {
		return adviceWithoutCompounds(q, l, stored)
	}
	var advice []error
	for _, name := range q.Compounds {
		c, err := stored.Resolve(name)
		if err != nil {
			continue // the caller reports that too
		}
		isOfSolute := func(m *vle.Model) bool { return kinds.Of(m.Kind).Trace && m.Index(c.CAS) == solutePlace }
		if len(q.choice().Among(stored.Models, isOfSolute)) == 0 {
			advice = append(advice, adviceOnStored(q, stored, c), adviceOnSets(q, l, c))
		}
	}
	return errors.Join(advice...)
}

// adviceWithoutCompounds says what to add to a question that names nothing, if the results have no trace solute at all.
func adviceWithoutCompounds(q *Question, l *library.Library, stored *library.Stored) error {
	hasSolutes := slices.ContainsFunc(stored.Models, func(m vle.Model) bool { return kinds.Of(m.Kind).Trace })
	if hasSolutes || q.Set != "" {
		return nil
	}
	return fmt.Errorf("for a binary, name its two compounds and add --pressure or --temperature; for trace solutes, %s",
		askForSets(q, l.SetNames()))
}

// adviceOnStored says how to ask for what the results do have of a compound. It is nil if they have no mixture of it.
func adviceOnStored(q *Question, stored *library.Stored, c *vle.Compound) error {
	var ofSolute []string
	var mixture *vle.Model
	for i, m := range stored.Models {
		place, isTrace := m.Index(c.CAS), kinds.Of(m.Kind).Trace
		switch {
		case isTrace && place == solutePlace:
			ofSolute = append(ofSolute, fmt.Sprintf("--model %s --set %s", m.Name, m.ParameterSet))
		case !isTrace && place >= 0 && len(m.Components) > 1 && mixture == nil:
			mixture = &stored.Models[i]
		}
	}
	switch {
	case ofSolute != nil:
		slices.Sort(ofSolute)
		return fmt.Errorf("with --results %s, these choose a fit of %s: %s", q.folder(), c.Name, strings.Join(slices.Compact(ofSolute), "; "))
	case mixture == nil:
		return nil
	case len(mixture.Components) == 2:
		return fmt.Errorf("%s has the binary %s: name both compounds, and %s", q.folder(), vle.Names(mixture.Components), addPOrT)
	}
	return fmt.Errorf("%s has the ternary %s: give its liquids in a table, with --at", q.folder(), vle.Names(mixture.Components))
}

// adviceOnSets names the parameter sets and predictive models that have a compound as a trace solute, if any does.
func adviceOnSets(q *Question, l *library.Library, c *vle.Compound) error {
	hasSolute := func(set string) bool {
		request := settings.Prediction{Set: set, Compounds: []settings.Compound{settings.Compound(c.CAS)}}
		for _, name := range l.RejoinNames(q.Solvent) {
			request.Solvent = append(request.Solvent, settings.Compound(name))
		}
		if len(request.Solvent) != 2 {
			request.Solvent = nil
		}
		mixtures, err := l.Mixtures(&request)
		if err != nil || len(mixtures) == 0 || mixtures[0][solutePlace].CAS != c.CAS {
			return false
		}
		isInSolvent := slices.ContainsFunc(mixtures[0][1:], func(other *vle.Compound) bool { return other.CAS == c.CAS })
		_, err = l.Model(set, mixtures[0])
		return err == nil && !isInSolvent
	}
	sets := lists.Filter(l.SetNames(), hasSolute)
	// If the question's own set has this compound, another compound is at fault.
	isAnswered := q.Results == "" && slices.ContainsFunc(sets, func(set string) bool { return strings.EqualFold(set, q.Set) })
	if len(sets) == 0 || isAnswered {
		return nil
	}
	return fmt.Errorf("to predict %s as a trace solute without a fit, %s", c.Name, askForSets(q, sets))
}

// askForSets says how to take one of the sets. Beside --results, --set would only choose among the folder's fits.
func askForSets(q *Question, sets []string) string {
	advice := "add --set with one of " + strings.Join(sets, ", ")
	if q.Results != "" {
		advice += ", and leave out --results"
	}
	return advice
}

// adviceOnGas points from a results folder to the published PSRK, if that has every compound of the question.
func adviceOnGas(q *Question, l *library.Library) error {
	isCovered := func(name string) bool {
		_, err := l.GasModel(name, cubic.PSRK, catalog.Published)
		return err == nil
	}
	if q.Results == "" || !lists.All(q.Compounds, isCovered) {
		return nil
	}
	return errors.New("to predict the phases with CO2 by the published PSRK, leave out --results and --model")
}
