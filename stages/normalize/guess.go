package normalize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"congener/internal/derive"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// Raoult's law says little of a minor component. So data can confirm their compounds only if each
	// reaches the mole fraction leastReach, and at least one reaches nearEnd.
	leastReach, nearEnd = 0.3, 0.8
	// A compound is judged by up to endPoints points, so that one mistyped row does not decide.
	// These must lie within endWidth, in mole fraction, of the point that is richest in the compound.
	endPoints, endWidth = 3, 0.1
	// guessToleranceLnP is how far a pure liquid may miss its vapor pressure: close enough to tell ethanol from 2-propanol.
	guessToleranceLnP = 0.1
	// Under a dew point, the other components may make up liquidRestFactor times as much of the liquid as of the vapor.
	// mostLiquidRest caps their share, so that some lower bound of the activity remains.
	liquidRestFactor, mostLiquidRest = 3.0, 0.9
	// meanLnAlphaTolerance is how far the mean of ln alpha12 may miss that of an ideal mixture.
	// It leaves room for scatter, and for the coarse integration over a few points.
	meanLnAlphaTolerance = 0.2
	// mostPointsForGuess bounds the cost of trying every order of the compounds in every unit.
	mostPointsForGuess = 2000
)

// confirmGuess checks compounds that were only guessed from a title or from the name of a file. If the ends of the data
// agree with their vapor pressures in just one order, it takes that order. Otherwise the batch gets a fault, unless
// the title speaks plainly of just this mixture.
func (b *builder) confirmGuess(batch *batch) {
	first, guess := batch.first, batch.first.Guess
	if guess == nil || batch.fault != "" {
		return
	}
	orders := combin.Permutations(len(batch.compounds), len(batch.compounds))
	if guess.Ordered {
		orders = orders[:1] // the first permutation is the order as written
	}
	confirmed := lists.Filter(orders, func(order []int) bool { return batch.canBeOf(reorder(batch.compounds, order)) })

	switch {
	case len(confirmed) == 1:
		order := confirmed[0]
		batch.components = reorder(batch.components, order)
		batch.compounds = reorder(batch.compounds, order)
		how := "and the data's ends confirm them"
		if !slices.IsSorted(order) {
			how = "in the order that the data's ends show"
		}
		b.report(first.Origin, vle.Warning, "the compounds are taken from %s, %s: %s. State them with files.components",
			guess.From, how, numberedNames(batch.components))
	case guess.Plain:
		b.report(first.Origin, vle.Warning, "the compounds are taken from %s, in its order: %s. State them with files.components",
			guess.From, numberedNames(batch.components))
	default:
		suggestion := guess.From + " suggests " + vle.Names(batch.components)
		batch.fault = fmt.Sprintf("the compounds are not named; %s, but the data's ends do not confirm them and their order; %s",
			suggestion, adviceToNameCompounds)
		b.Omissions = append(b.Omissions, first.OmitsComponents(len(batch.compounds), "in the order of x1 and x2; "+suggestion))
		batch.components, batch.compounds = nil, nil
	}
}

// numberedNames returns such as "ethanol (1) + water (2)".
func numberedNames(components []vle.Component) string {
	var names []string
	for i, c := range components {
		names = append(names, fmt.Sprintf("%s (%d)", c.Name, i+1))
	}
	return strings.Join(names, " + ")
}

// canBeOf reports whether the batch can be of these compounds, in this order and in any of its candidate units.
func (batch *batch) canBeOf(compounds []*vle.Compound) bool {
	if slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return c.Psat == nil }) {
		return false
	}
	// Mole fractions depend on the order of the compounds if the table is by mass, so they are derived here, on copies.
	var points []vle.Values
	for _, p := range vle.Thinned(batch.points, mostPointsForGuess) {
		derive.Values(&p, compounds, false)
		if len(compounds) == 1 {
			p.X[0] = vle.Exact(1)
		}
		if p.Status == vle.Accepted && p.Stated.Phenomenon == vle.Boiling {
			points = append(points, p.Values)
		}
	}
	return slices.ContainsFunc(batch.candidateUnits(), func(units unitPair) bool { return agreeInUnits(points, compounds, units) })
}

// agreeInUnits reports whether points agree with the compounds' vapor pressures, if their T and P are in the given units.
func agreeInUnits(points []vle.Values, compounds []*vle.Compound, units unitPair) bool {
	converted := slices.Clone(points)
	for i := range converted {
		v := &converted[i]
		v.TK.V = units.t.Convert(v.TK.V)
		v.PkPa.V = units.p.Convert(v.PkPa.V)
	}
	withTAndP := lists.Filter(converted, func(v vle.Values) bool {
		hasComposition := v.X[0].OK || v.Y[0].OK
		return v.TK.OK && v.PkPa.OK && hasComposition
	})
	if len(withTAndP) == 0 {
		return volatilityAgrees(converted, compounds)
	}
	return endsObeyRaoult(withTAndP, compounds)
}

// endsObeyRaoult checks Raoult's law for each compound, on the points that are richest in that compound. It reorders the points.
func endsObeyRaoult(points []vle.Values, compounds []*vle.Compound) bool {
	reachesAnEnd := false
	for i, c := range compounds {
		// A dew point has no x, and counts by its y.
		fraction := func(v vle.Values) float64 { return v.X[i].Or(v.Y[i].V) }
		slices.SortStableFunc(points, func(a, b vle.Values) int { return cmp.Compare(fraction(b), fraction(a)) })
		richest := fraction(points[0])
		if richest < leastReach {
			return false
		}
		if richest >= nearEnd {
			reachesAnEnd = true
		}

		end := lists.Filter(points[:min(endPoints, len(points))], func(v vle.Values) bool { return fraction(v) >= richest-endWidth })
		agreeing := lists.Count(end, func(v vle.Values) bool { return obeysRaoult(&v, i, c) })
		if 2*agreeing <= len(end) {
			return false
		}
	}
	return reachesAnEnd
}

// obeysRaoult reports whether component i of a point can be the compound c. The point must have T, P, and x or y.
func obeysRaoult(v *vle.Values, i int, c *vle.Compound) bool {
	x, y := v.X[i], v.Y[i]
	rest := 1 - x.Or(y.V)
	lnRatio := math.Log(v.PkPa.V * y.Or(1) / (x.Or(1) * c.Psat.At(v.TK.V)))
	if x.OK {
		return raoultBand(guessToleranceLnP, rest, y.OK).Contains(lnRatio)
	}
	// At a dew point the ratio is the activity γ x. That is at most 1, and is lower if the liquid
	// holds several times as much of the other components as the vapor does.
	lowestLnActivity := math.Log1p(-min(mostLiquidRest, liquidRestFactor*rest))
	return vle.Interval{Min: lowestLnActivity - guessToleranceLnP, Max: guessToleranceLnP}.Contains(lnRatio)
}

// volatilityAgrees checks a binary table that has x and y, but only one of T and P. By the Gibbs-Duhem equation
// ln(γ1/γ2) averages to 0 over x, so ln alpha12 must have the same mean as in an ideal mixture.
func volatilityAgrees(points []vle.Values, compounds []*vle.Compound) bool {
	isMixed := func(fraction float64) bool { return fraction > 0 && fraction < 1 }
	points = lists.Filter(points, func(v vle.Values) bool { return isMixed(v.X[0].V) && isMixed(v.Y[0].V) })
	if len(compounds) != 2 || len(points) < endPoints {
		return false
	}
	slices.SortStableFunc(points, func(a, b vle.Values) int { return cmp.Compare(a.X[0].V, b.X[0].V) })
	spansRange := points[0].X[0].V <= 1-nearEnd && points[len(points)-1].X[0].V >= nearEnd
	if !spansRange {
		return false
	}

	ideal := idealBinary(compounds[0], compounds[1])
	idealK := make([]float64, 2)
	startK := compounds[0].BoilingK.Or(thermo.ZeroCelsiusK)
	meanLnGammaRatio := 0.0
	for i, v := range points {
		if !v.TK.OK && !v.PkPa.OK {
			return false
		}
		// Each point stands for the stretch of x that is nearest to it.
		from, to := 0.0, 1.0
		if i > 0 {
			from = (points[i-1].X[0].V + v.X[0].V) / 2
		}
		if i+1 < len(points) {
			to = (v.X[0].V + points[i+1].X[0].V) / 2
		}
		x, y := v.X.Numbers(), v.Y.Numbers()
		ideal.Bubble(v.TK.OK, v.TK.Or(startK), v.PkPa.V, x[:2], idealK)
		meanLnGammaRatio += (to - from) * math.Log(y[0]*x[1]*idealK[1]/(x[0]*y[1]*idealK[0]))
	}
	return math.Abs(meanLnGammaRatio) < meanLnAlphaTolerance
}
