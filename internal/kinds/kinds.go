// Package kinds says all that differs between kinds of data: how a table of a kind is recognized, completed,
// screened, fitted and drawn. The stages ask a set's Kind, and name none. A kind is one file, and one line in init.
package kinds

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Kind is one kind of data.
type Kind struct {
	Name       vle.Kind
	Components int
	// Trace means that component 1 is a trace in the solvent that the others make, so that their order matters.
	Trace bool

	// Phenomena lists what its rows have measured, unless that is boiling. Only a restrained objective takes such a kind.
	Phenomena []vle.Phenomenon
	// Recognize reports whether a table is of this kind. If it is nil, the
	// kind takes every table of so many components that no other one claims.
	Recognize func(t Table, method *settings.Method) Match
	// Takes, if it is set, claims single rows of the kind that this one joins, and no whole table.
	Takes func(p *vle.Point) bool
	// Lacks says what a point needs and does not have.
	Lacks func(p *vle.Point) Gap
	// Outside, if it is set, says why an activity model cannot describe a point, or is "".
	Outside func(p *vle.Point, compounds []*vle.Compound, method *settings.Method) string
	// Series says how a table is divided into sets.
	Series Series
	// MayBeHighPressure means that a set past the limit of pressure goes to the equations of state.
	MayBeHighPressure bool
	// Complete, if it is set, derives what a point owes to the solvent's model.
	Complete func(p *vle.Point, compounds []*vle.Compound, solvent *thermo.Mixture) error

	// Rules are the rules of curation that apply beside those for every kind.
	Rules []vle.Rule
	// CrossChecked means that each set is checked against the others, by the bubble pressures of their fit.
	CrossChecked bool
	// TestObjective is that of a set's own fit in the consistency tests. A kind without one is not tested.
	TestObjective vle.Objective

	// Block returns the residuals of sets under an activity model. A block without points is left out of the fit.
	Block func(o *objective.Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure)
	// Joins names the kind whose fits these sets enter. Such a kind needs no Plan, Fit or Score.
	Joins vle.Kind
	// NeedsSplit means that only a model that can give two liquids takes these sets.
	NeedsSplit bool
	// Draw, if it is set, returns the curves of a joining kind's sets.
	Draw func(liquid *fit.Liquid, sets []*vle.Dataset) []vle.CurvePoint

	// Plan lists the pooled fits to make, and what the pool lacks for the others.
	Plan func(pool *vle.Pool, method *settings.Method) ([]Request, []vle.Problem)
	// Fit makes one of them. If it cannot, the fit has its Failure set.
	Fit func(ctx context.Context, r Request) *vle.Fit
	// Score, if it is set, compares given models with the pool's points.
	Score func(pool *vle.Pool, method *settings.Method) []*vle.Fit

	// Along is the quantity that varies along a set.
	Along Abscissa
	// Plots, if it is set, lists the figures of a pool's points and curves.
	Plots func(components []vle.Component) []Plot
	// PhaseDiagrams asks for a T-x-y or P-x-y figure of each set.
	PhaseDiagrams bool
}

// all lists the kinds, each after those on whose fits it may build.
var all []*Kind

func init() {
	all = []*Kind{
		vaporPressure(),
		binary(),
		indirect(binary()),
		excessEnthalpy(),
		infiniteDilution(),
		liquidLiquid(),
		azeotrope(),
		ternary(),
		indirect(ternary()),
		dilute(),
	}
}

// Of returns a kind, or nil if there is no such one.
func Of(name vle.Kind) *Kind {
	if i := rank(name); i >= 0 {
		return all[i]
	}
	return nil
}

func rank(name vle.Kind) int {
	return slices.IndexFunc(all, func(k *Kind) bool { return k.Name == name })
}

// Table is rows of one source, before their kind is known.
type Table struct {
	// Compounds has nil for each one that the catalog lacks.
	Compounds []*vle.Compound
	Points    []vle.Point
}

// Match is a kind's answer to a table.
type Match struct {
	Claimed bool
	// Order, if it is not nil, lists the table's components in the order that the kind needs.
	Order    []int
	Problems []vle.Problem
}

// Recognize returns the kind of a table. One whose compounds are not named counts as binary.
func Recognize(t Table, method *settings.Method) (*Kind, Match) {
	if len(t.Points) > 0 && t.Points[0].Stated.Phenomenon != vle.Boiling {
		return Of(Measuring(t.Points[0].Stated.Phenomenon)), Match{Claimed: true}
	}
	fallback := Of(Binary)
	var problems []vle.Problem
	for _, k := range all {
		switch {
		case k.Components != len(t.Compounds) || k.Takes != nil || k.Phenomena != nil && k.Recognize == nil:
		case k.Recognize == nil:
			fallback = k
		default:
			match := k.Recognize(t, method)
			if match.Claimed {
				return k, match
			}
			problems = append(problems, match.Problems...)
		}
	}
	return fallback, Match{Claimed: true, Problems: problems}
}

// Measuring returns the kind that holds a phenomenon; "" for boiling, which has several.
func Measuring(phenomenon vle.Phenomenon) vle.Kind {
	for _, k := range all {
		if slices.Contains(k.Phenomena, phenomenon) {
			return k.Name
		}
	}
	return ""
}

// Takers lists the kinds that take rows from this one's tables.
func (k *Kind) Takers() []*Kind {
	return slices.DeleteFunc(slices.Clone(all), func(other *Kind) bool { return other.Takes == nil || other.Joins != k.Name })
}

// Gap is what a point lacks. The zero value is nothing.
type Gap struct {
	Reason string
	// Ordinary means that such rows are a normal part of a table, and no error.
	Ordinary bool
}

// Series is a way to divide a table into sets.
type Series uint8

const (
	// ByCondition separates isotherms and isobars, whose T or P may drift a little.
	ByCondition Series = iota
	// ByConditionWithDrift keeps together a table whose pressure only drifts, even if its rows share temperatures.
	ByConditionWithDrift
	// ByTemperature separates isotherms, whatever their pressures.
	ByTemperature
	// Undivided keeps the table whole.
	Undivided
)
