// Package kinds holds what differs between kinds of data, such as binary VLE, trace solutes and excess enthalpies:
// how a table of a kind is recognized, completed, screened, fitted and drawn. The stages look up the Kind of a set
// with [Of], and use its fields.
//
// Start with [Kind], and then read enthalpy.go, a short definition of one. A [Request] describes one fit; finite.go
// and dilute_fit.go carry it out. To add a kind, write such a definition and list it in init.
package kinds

import (
	"context"
	"slices"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Kind describes one kind of data.
//
// A kind either has fits of its own, and then has Plan and Fit, or joins the fits of another kind, and then has Joins.
type Kind struct {
	Name vle.Kind
	// Components is the number of compounds in a set.
	Components int
	// Trace means that component 1 is a trace in the solvent that the other components make, so that their order matters.
	Trace bool

	// Phenomena lists what the rows of this kind have measured. It is nil for one liquid that boils.
	// Only a restrained objective takes a kind that has Phenomena.
	Phenomena []vle.Phenomenon
	// Recognize, if it is set, reports whether a table of boiling liquids is of this kind. A kind with none of
	// Recognize, Phenomena and Takes gets every table with its number of components that no other kind claims.
	Recognize func(t Table, method *settings.Method) Match
	// Takes, if it is set, claims single rows from the tables of the kind named by Joins.
	Takes func(p *vle.Point) bool
	// Lacks says which values a point needs and does not have.
	Lacks func(p *vle.Point) Missing
	// Outside, if it is set, says why an activity model cannot describe a point. It returns "" if one can.
	Outside func(p *vle.Point, compounds []*vle.Compound, method *settings.Method) string
	// Misfit, if it is set, says why the accepted points of a set, of which there are some, cannot be of this kind.
	Misfit func(points []*vle.Point) Misfit
	// Series says how a table is divided into sets.
	Series Series
	// MayBeHighPressure means that a set past the limit of pressure, or past a critical temperature, goes to the
	// equations of state.
	MayBeHighPressure bool
	// Complete, if it is set, derives those values of a point that need the solvent's model, such as K2 = y2/x2.
	Complete func(p *vle.Point, compounds []*vle.Compound, solvent *thermo.Mixture) error

	// Rules lists the rules of curation that apply to this kind, in addition to the rules for every kind.
	Rules []vle.Rule
	// CrossChecked means that each set is compared with a fit of the pool's other sets.
	CrossChecked bool
	// TestObjective is the objective by which the consistency tests fit a single set. A kind without one is not tested.
	TestObjective vle.Objective

	// Block returns the residuals of sets under an activity model. A block without points is left out of the fit.
	// Block is nil for vapor pressures, which have no activity model.
	Block func(o *objective.Objective, liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure)
	// Joins names the kind whose fits these sets enter. A kind that joins another needs no Plan, Fit or Score.
	Joins vle.Kind
	// NeedsSplit means that these sets measure two liquids, so that only a model that can split takes them.
	NeedsSplit bool
	// Draw, if it is set, returns the model's curves for the sets of a kind that joins another.
	Draw func(liquid *fit.Liquid, sets []*vle.Dataset) []vle.CurvePoint

	// Plan returns a request for each pooled fit to make, and problems that say why any other fit cannot be made.
	Plan func(pool *vle.Pool, method *settings.Method) ([]Request, []vle.Problem)
	// Fit makes the fit that a request describes. It never returns nil: a fit that fails has its Failure set.
	Fit func(ctx context.Context, r Request) *vle.Fit
	// Score, if it is set, compares given models, such as published ones, with the pool's points.
	Score func(pool *vle.Pool, method *settings.Method) []*vle.Fit

	// Along is the quantity that varies along a set.
	Along Abscissa
	// Plots, if it is set, lists the figures of a pool's points and curves.
	Plots func(components []vle.Component) []Plot
	// PhaseDiagrams asks for a T-x-y or P-x-y figure of each set.
	PhaseDiagrams bool
}

// all lists the kinds. Each comes after the kinds on whose fits it may build.
// It is filled in init, since the functions of the kinds refer back to it.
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

// Of returns the kind with the given name, or nil if there is none.
func Of(name vle.Kind) *Kind {
	if i := rank(name); i >= 0 {
		return all[i]
	}
	return nil
}

// Compare orders kinds so that each comes after the kinds on whose fits it may build.
func Compare(a, b vle.Kind) int { return rank(a) - rank(b) }

// rank returns the place of a kind in the list of all kinds, or −1.
func rank(name vle.Kind) int {
	return slices.IndexFunc(all, func(k *Kind) bool { return k.Name == name })
}

// Table holds rows of one source, before their kind is known.
type Table struct {
	// Compounds has nil in the place of a compound that could not be resolved.
	Compounds []*vle.Compound
	Points    []vle.Point
}

// Match is a kind's answer to a table.
type Match struct {
	// Claimed means that the table is of this kind.
	Claimed bool
	// Order, if it is not nil, lists the table's components in the order that the kind needs.
	Order    []int
	Problems []vle.Problem
}

// Recognize returns the kind of a table. A table that suits no kind, as when its compounds are not named, counts as binary.
func Recognize(t Table, method *settings.Method) (*Kind, Match) {
	// A phenomenon other than boiling belongs to exactly one kind.
	if len(t.Points) > 0 && t.Points[0].Stated.Phenomenon != vle.Boiling {
		return Of(OfPhenomenon(t.Points[0].Stated.Phenomenon)), Match{Claimed: true}
	}

	// The first kind that claims the table gets it. The kinds that refuse it may have warnings to pass on.
	fallback := Of(Binary)
	var problems []vle.Problem
	for _, kind := range all {
		if kind.Components != len(t.Compounds) || kind.Takes != nil {
			continue
		}
		switch {
		case kind.Recognize != nil:
			match := kind.Recognize(t, method)
			if match.Claimed {
				return kind, match
			}
			problems = append(problems, match.Problems...)
		case kind.Phenomena == nil:
			fallback = kind
		}
	}
	return fallback, Match{Claimed: true, Problems: problems}
}

// OfPhenomenon returns the kind of data that measures a phenomenon. It returns "" for boiling, which several kinds measure.
func OfPhenomenon(phenomenon vle.Phenomenon) vle.Kind {
	for _, k := range all {
		if slices.Contains(k.Phenomena, phenomenon) {
			return k.Name
		}
	}
	return ""
}

// RowTakers lists the kinds that take single rows from the tables of this kind.
func (k *Kind) RowTakers() []*Kind {
	return lists.Filter(all, func(other *Kind) bool { return other.Takes != nil && other.Joins == k.Name })
}

// Series is a way to divide a table into sets.
type Series uint8

const (
	// ByCondition separates isotherms and isobars, whose T or P may drift a little.
	ByCondition Series = iota
	// WholeIfPressureDrifts keeps together a table whose pressure only drifts, even if its rows share temperatures.
	// It divides any other table into exact isotherms and isobars.
	WholeIfPressureDrifts
	// ByTemperature separates isotherms, whatever their pressures.
	ByTemperature
	// Undivided keeps the table whole.
	Undivided
)
