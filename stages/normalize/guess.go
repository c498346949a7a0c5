package normalize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/combin"

	"congener/internal/derive"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// Data confirm a mixture only if each compound reaches someReach in a liquid, and one reaches nearEnd.
	someReach, nearEnd = 0.3, 0.8
	// At each end, up to endPoints points within endWidth of the last are judged. Most of them must agree.
	endPoints, endWidth = 3, 0.1
	// pureLnP is how near a pure liquid's pressure must be: close enough to tell ethanol from 2-propanol.
	pureLnP = 0.1
	// meanLnAlpha is how far the mean of ln alpha12 may miss the ratio of the vapor pressures.
	meanLnAlpha = 0.2
)

// confirmGuess keeps compounds that come from a name only if the data's ends agree with them in just one order, and takes that order.
func (b *builder) confirmGuess(batch *batch) {
	guess := batch.first.Guess
	if guess == nil || batch.fault != "" {
		return
	}
	orders := combin.Permutations(len(batch.compounds), len(batch.compounds))
	if guess.Ordered {
		orders = orders[:1]
	}
	confirmed := slices.DeleteFunc(orders, func(order []int) bool { return !batch.endsAgree(reorder(batch.compounds, order)) })
	written := vle.Names(batch.components)
	switch {
	case len(confirmed) == 1:
		batch.components, batch.compounds = reorder(batch.components, confirmed[0]), reorder(batch.compounds, confirmed[0])
		how := "and the data's ends confirm them"
		if !slices.IsSorted(confirmed[0]) {
			how = "in the order that the data's ends show"
		}
		b.Problems = append(b.Problems, batch.first.Problem(vle.Warning,
			"the compounds are taken from %s, %s: %s. State them with files.components", guess.From, how, numbered(batch.components)))
	case guess.Plain:
		b.Problems = append(b.Problems, batch.first.Problem(vle.Warning,
			"the compounds are taken from %s, in its order: %s. State them with files.components", guess.From, numbered(batch.components)))
	default:
		batch.fault = fmt.Sprintf("the compounds are not named; %s suggests %s, but the data's ends do not confirm them and their order; %s", guess.From, written, nameThem)
		b.Omissions = append(b.Omissions, batch.first.OmitsComponents(len(batch.compounds), "in the order of x1 and x2; "+guess.From+" suggests "+written))
		batch.components, batch.compounds = nil, nil
	}
}

func numbered(components []vle.Component) string {
	var names []string
	for i, c := range components {
		names = append(names, fmt.Sprintf("%s (%d)", c.Name, i+1))
	}
	return strings.Join(names, " + ")
}

// endsAgree reports whether the batch can be of these compounds, in this order and in some units.
func (batch *batch) endsAgree(compounds []*vle.Compound) bool {
	if slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return c.Psat == nil }) {
		return false
	}
	var points []vle.Values
	for _, p := range vle.Thinned(batch.points, 2000) {
		derive.Values(&p, compounds, false)
		if len(compounds) == 1 {
			p.X[0] = vle.Exact(1)
		}
		if p.Status == vle.Accepted && p.Stated.Phenomenon == vle.Boiling {
			points = append(points, p.Values)
		}
	}
	return slices.ContainsFunc(batch.unitPairs(), func(units [2]vle.Unit) bool {
		converted := slices.Clone(points)
		for i := range converted {
			v := &converted[i]
			v.TK.V, v.PkPa.V = units[0].Convert(v.TK.V), units[1].Convert(v.PkPa.V)
		}
		complete := slices.DeleteFunc(slices.Clone(converted), func(v vle.Values) bool { return !v.TK.OK || !v.PkPa.OK || !v.X[0].OK && !v.Y[0].OK })
		if len(complete) == 0 {
			return volatilityAgrees(converted, compounds)
		}
		return boilsAsPure(complete, compounds)
	})
}

// boilsAsPure checks Raoult's law for each compound, on the points that are richest in it.
func boilsAsPure(points []vle.Values, compounds []*vle.Compound) bool {
	reachesEnd := false
	for i, c := range compounds {
		richness := func(v vle.Values) float64 { return v.X[i].Or(v.Y[i].V) }
		slices.SortStableFunc(points, func(a, b vle.Values) int { return cmp.Compare(richness(b), richness(a)) })
		if richness(points[0]) < someReach {
			return false
		}
		reachesEnd = reachesEnd || richness(points[0]) >= nearEnd
		end := slices.DeleteFunc(slices.Clone(points[:min(endPoints, len(points))]), func(v vle.Values) bool { return richness(v) < richness(points[0])-endWidth })
		agree := 0
		for _, v := range end {
			if obeysRaoult(&v, i, c) {
				agree++
			}
		}
		if 2*agree <= len(end) {
			return false
		}
	}
	return reachesEnd
}

// obeysRaoult allows as much as an activity coefficient can do, and as much again as an unmeasured phase may hide.
func obeysRaoult(v *vle.Values, i int, c *vle.Compound) bool {
	const mostLiquidRest = 0.9
	x, y := v.X[i], v.Y[i]
	rest := 1 - x.Or(y.V)
	gap := math.Log(v.PkPa.V * y.Or(1) / (x.Or(1) * c.Psat.At(v.TK.V)))
	allowed := vle.Interval{Min: -pureLnP - nonIdeality*rest*rest, Max: pureLnP + nonIdeality*rest*rest}
	switch {
	case !x.OK:
		allowed = vle.Interval{Min: math.Log1p(-min(mostLiquidRest, nonIdeality*rest)) - pureLnP, Max: pureLnP}
	case !y.OK:
		allowed.Max += math.Log1p(withoutVapor * rest)
	}
	return allowed.Contains(gap)
}

// volatilityAgrees serves a binary with x and y alone. By the Gibbs-Duhem equation, the mean of ln alpha12 over x is that of the pure liquids.
func volatilityAgrees(points []vle.Values, compounds []*vle.Compound) bool {
	points = slices.DeleteFunc(points, func(v vle.Values) bool { return !(v.X[0].V > 0 && v.X[0].V < 1 && v.Y[0].V > 0 && v.Y[0].V < 1) })
	slices.SortStableFunc(points, func(a, b vle.Values) int { return cmp.Compare(a.X[0].V, b.X[0].V) })
	if len(compounds) != 2 || len(points) < endPoints || points[0].X[0].V > 1-nearEnd || points[len(points)-1].X[0].V < nearEnd {
		return false
	}
	ideal := idealBinary(compounds[0], compounds[1])
	mean, k := 0.0, make([]float64, 2)
	for i, v := range points {
		// Each point stands for the stretch of x that is nearest to it.
		from, to := 0.0, 1.0
		if i > 0 {
			from = (points[i-1].X[0].V + v.X[0].V) / 2
		}
		if i+1 < len(points) {
			to = (v.X[0].V + points[i+1].X[0].V) / 2
		}
		if !v.TK.OK && !v.PkPa.OK {
			return false
		}
		ideal.Bubble(v.TK.OK, v.TK.Or(compounds[0].BoilingK.Or(thermo.ZeroCelsiusK)), v.PkPa.V, []float64{v.X[0].V, v.X[1].V}, k)
		mean += (to - from) * math.Log(v.Y[0].V*v.X[1].V*k[1]/(v.X[0].V*v.Y[1].V*k[0]))
	}
	return math.Abs(mean) < meanLnAlpha
}
