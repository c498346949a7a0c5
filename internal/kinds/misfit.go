package kinds

// This file has what the sets of each kind must satisfy as a whole. A table that was misread often gives rows that are
// each possible, and that a model fits well; only their course shows that they are not what they were taken for.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// leastPurity is the mole fraction from which a stated composition may be the purity of a pure compound.
	leastPurity = 0.995
	// boilingScatterK is how far boiling points of one compound at one pressure may differ.
	boilingScatterK = 1.0
	// leastSlope is a bound of d ln P/d ln T, which is above 4 for every liquid but helium, and 1 for an ideal gas.
	leastSlope = 2.0
	// pressureScatter is the ratio by which vapor pressures at one temperature may differ.
	pressureScatter = 1.2
	// A series runs over the composition if it has fewestInCourse different fractions, which span leastCourse.
	fewestInCourse, leastCourse = 4, 0.2
	// mostVaporDrift is how far the measured y may vary over two liquids, whose vapor is in truth constant.
	mostVaporDrift = 0.1
)

const adviceOnColumns = `see with "congener check" how the columns were understood`

// Misfit says why points cannot be of the kind that they were taken for. The zero value means that they can.
type Misfit struct {
	Reason string
	// Points are those that cannot be used.
	Points []*vle.Point
	// LacksCompound means that the points would be possible in a mixture of more compounds than are named.
	LacksCompound bool
}

// misfitOfAll returns the misfit of a whole set, with the usual advice.
func misfitOfAll(points []*vle.Point, format string, args ...any) Misfit {
	return Misfit{Reason: fmt.Sprintf(format, args...) + "; " + adviceOnColumns, Points: points}
}

func temperatureOf(p *vle.Point) vle.Opt { return p.TK.Opt }
func pressureOf(p *vle.Point) vle.Opt    { return p.PkPa.Opt }

// isConstant reports whether all points, of which there must be some, have one and the same value.
func isConstant(points []*vle.Point, value func(*vle.Point) vle.Opt) bool {
	first := value(points[0])
	return first.OK && lists.All(points, func(p *vle.Point) bool { return value(p) == first })
}

// runsOver reports whether the points cover a stretch of a component's fraction in the liquid.
func runsOver(points []*vle.Point, component int) bool {
	fraction := func(p *vle.Point) float64 { return p.X[component].V }
	return lsq.CountDistinct(lists.Map(points, fraction)) >= fewestInCourse && vle.Span(points, fraction).Width() >= leastCourse
}

func isMixed(p *vle.Point) bool { return p.X[0].V > 0 && p.X[0].V < 1 }

// pureMisfit requires that the rows have no composition, and that P rises with T as a vapor pressure does.
func pureMisfit(points []*vle.Point) Misfit {
	if slices.ContainsFunc(points, func(p *vle.Point) bool { return statedPurity(p) < leastPurity }) {
		return Misfit{
			Reason: "the rows have the composition of a mixture, but component 2 is not named; " +
				"name it under component2, or give all compounds with --components or files.components",
			Points:        lists.Filter(points, func(p *vle.Point) bool { return statedPurity(p) < 1 }),
			LacksCompound: true,
		}
	}
	points = lists.Filter(points, func(p *vle.Point) bool { return p.TK.V > 0 && p.PkPa.V > 0 })
	if len(points) == 0 {
		return Misfit{}
	}
	spanK := vle.Span(points, func(p *vle.Point) float64 { return p.TK.V })
	spanKPa := vle.Span(points, func(p *vle.Point) float64 { return p.PkPa.V })
	if !risesWithTemperature(points) {
		return misfitOfAll(points, "these are no vapor pressures of a pure compound, since P does not rise with T from %g to %g K",
			spanK.Min, spanK.Max)
	}
	if spanK.Width() == 0 && len(points) >= fewestInCourse && spanKPa.Max > pressureScatter*spanKPa.Min {
		return misfitOfAll(points, "these are no vapor pressures of a pure compound, since P runs from %g to %g kPa at one T",
			spanKPa.Min, spanKPa.Max)
	}
	return Misfit{}
}

// statedPurity returns the lowest fraction that a row states of its only compound; 1 if it states none.
// A volatility is that of a solute, and counts as 0.
func statedPurity(p *vle.Point) float64 {
	stated := &p.Stated
	if statesVolatility(*p) && stated.K1.V != 1 {
		return 0
	}
	if stated.PartialY {
		return stated.X[0].Or(1)
	}
	return min(stated.X[0].Or(1), stated.Y[0].Or(1))
}

// risesWithTemperature compares each point of the colder half with its match in the warmer half, and lets the
// majority decide, so that a mistyped row does not. It sorts the points.
func risesWithTemperature(points []*vle.Point) bool {
	slices.SortFunc(points, func(a, b *vle.Point) int { return cmp.Or(cmp.Compare(a.TK.V, b.TK.V), cmp.Compare(a.PkPa.V, b.PkPa.V)) })
	rising, flat := 0, 0
	for i, warm := range points[(len(points)+1)/2:] {
		switch cold := points[i]; {
		case warm.TK.V-cold.TK.V <= boilingScatterK:
			// The two may be the same state.
		case math.Log(warm.PkPa.V/cold.PkPa.V) >= leastSlope*math.Log(warm.TK.V/cold.TK.V):
			rising++
		default:
			flat++
		}
	}
	return rising >= flat
}

// finiteMisfit requires a vapor that is no copy of the liquid, and of a binary that it obeys the phase rule:
// at one T and P it has one liquid and one vapor, or two liquids under one vapor.
func finiteMisfit(points []*vle.Point, components int) Misfit {
	if !runsOver(points, 0) {
		return Misfit{}
	}
	if lists.All(points, func(p *vle.Point) bool { return p.Y[0].OK && p.Y.Numbers() == p.X.Numbers() }) {
		return misfitOfAll(points, "y equals x in every row, as if one column were a copy of the other")
	}
	if components != 2 || !isConstant(points, temperatureOf) || !isConstant(points, pressureOf) {
		return Misfit{}
	}
	withVapor := lists.Filter(points, func(p *vle.Point) bool { return p.Y[0].OK })
	if len(withVapor) > 0 && vle.Span(withVapor, func(p *vle.Point) float64 { return p.Y[0].V }).Width() <= mostVaporDrift {
		return Misfit{}
	}
	return misfitOfAll(points, "liquids of different compositions cannot all boil at %g K and %g kPa", points[0].TK.V, points[0].PkPa.V)
}

// diluteMisfit requires a volatility that changes with the solvent.
func diluteMisfit(points []*vle.Point) Misfit {
	if runsOver(points, 1) && isConstant(points, func(p *vle.Point) vle.Opt { return p.K1.Opt }) {
		return misfitOfAll(points, "K1 is %g in every row, whatever the solvent", points[0].K1.V)
	}
	return Misfit{}
}

// enthalpyMisfit requires an enthalpy that changes with the composition, and vanishes for the pure liquids.
func enthalpyMisfit(points []*vle.Point) Misfit {
	if !runsOver(points, 0) {
		return Misfit{}
	}
	if isConstant(points, func(p *vle.Point) vle.Opt { return p.HEJMol.Opt }) {
		return misfitOfAll(points, "hE is %g J/mol in every row, whatever the composition", points[0].HEJMol.V)
	}
	// An enthalpy that is largest at a pure end is a total or a partial one. A mistyped end would lack a neighbor like it.
	bySize := slices.SortedFunc(slices.Values(points), func(a, b *vle.Point) int {
		return cmp.Compare(math.Abs(b.HEJMol.V), math.Abs(a.HEJMol.V))
	})
	largest, second := bySize[0], bySize[1]
	if !isMixed(largest) && math.Abs(largest.X[0].V-second.X[0].V) <= leastCourse {
		return misfitOfAll(points, "this is no excess enthalpy, since it is largest for a pure liquid, at %g J/mol", largest.HEJMol.V)
	}
	return Misfit{}
}

// twoLiquidsMisfit requires that the liquids differ. They may be equal in one row, at a critical solution point.
func twoLiquidsMisfit(points []*vle.Point) Misfit {
	if len(points) > 1 && lists.All(points, func(p *vle.Point) bool { return p.SecondX[0].OK && p.SecondX[0].V == p.X[0].V }) {
		return misfitOfAll(points, "the two liquids are equal in every row, as if one column were a copy of the other")
	}
	// At one T a binary has two liquids, and no series of them, unless the pressure changes.
	hasOnePressure := isConstant(points, pressureOf) || !slices.ContainsFunc(points, func(p *vle.Point) bool { return p.PkPa.OK })
	quarters := map[int]bool{}
	for _, p := range points {
		quarters[int(fewestInCourse*min(p.X[0].V, leastPurity))] = true
	}
	if hasOnePressure && isConstant(points, temperatureOf) && len(quarters) >= fewestInCourse {
		return misfitOfAll(points, "liquids of all compositions cannot be saturated at %g K", points[0].TK.V)
	}
	return Misfit{}
}

// azeotropeMisfit requires mixtures, and no series of them at one T or P.
func azeotropeMisfit(points []*vle.Point) Misfit {
	mixed := lists.Filter(points, isMixed)
	if !runsOver(mixed, 0) {
		return Misfit{}
	}
	if isConstant(points, temperatureOf) || isConstant(points, pressureOf) {
		return misfitOfAll(points, "a binary cannot have %d azeotropes at one T or P", len(mixed))
	}
	return Misfit{}
}

// limitingGammaMisfit requires that each compound has one γ at one T. A series of them is of several mixtures or compositions.
func limitingGammaMisfit(points []*vle.Point) Misfit {
	// Methods of measurement may disagree by a factor of two or three, but not by this.
	const mostRatio = 10
	for solute := range 2 {
		own := lists.Filter(points, func(p *vle.Point) bool { return p.X[0].V == x1WhereDilute(solute) && p.GammaInf.V > 0 })
		if len(own) < fewestInCourse || !isConstant(own, temperatureOf) {
			continue
		}
		// The extremes are left out, since each may be a typing error.
		gammas := slices.Sorted(slices.Values(lists.Map(own, func(p *vle.Point) float64 { return p.GammaInf.V })))
		if low, high := gammas[1], gammas[len(gammas)-2]; high > mostRatio*low {
			return misfitOfAll(own, "one compound cannot have both %g and %g as its gamma_inf at %g K", low, high, own[0].TK.V)
		}
	}
	return Misfit{}
}
