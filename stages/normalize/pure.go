package normalize

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"congener/internal/catalog"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// A liquid above nearlyPure follows Raoult's law well enough to check an equation's units.
	nearlyPure = 0.9
	// fewestForFit is how many temperatures the fit of a vapor-pressure set needs.
	fewestForFit = 4
	// beyondTableK is how far from a table of vapor pressures a pure end must lie to add something.
	beyondTableK = 5
)

// compound is the run's own copy of one, with what the input says of its vapor pressure.
type compound struct {
	*vle.Compound
	// unknown is set if no catalog has it.
	unknown *catalog.UnknownError
	// first is where it first appears.
	first vle.Origin
	// temperaturesK are those of its mixtures.
	temperaturesK []float64
	// table is its vapor-pressure sets, ends the pure ends of its mixtures, and nearEnds estimates from nearly pure liquids.
	table, ends, nearEnds []vle.PurePoint
	// reach is the equation that says where an unlisted compound's vapor pressure will be known. It may be nil.
	reach  *thermo.VaporPressure
	warned bool
}

// settleVaporPressures gives each compound the equation that the input calls for.
func (b *builder) settleVaporPressures(batches []*batch) {
	for _, batch := range batches {
		for i, c := range batch.compounds {
			if batch.fault == "" && (c.Psat == nil || c.OpenChoice || c.Printed != nil) {
				b.compounds[c.CAS].observe(batch, i)
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(b.compounds)) {
		switch c := b.compounds[id]; {
		case c.first == vle.Origin{}:
		case c.OpenChoice:
			c.Psat = catalog.BestEquation(c.Compound, c.temperaturesK)
		case c.Printed != nil:
			b.checkPrinted(c)
		default:
			c.takeOwnPoints()
		}
	}
}

func (c *compound) observe(batch *batch, place int) {
	c.first = cmp.Or(c.first, batch.first.Origin)
	for i := range batch.points {
		p := &batch.points[i]
		if p.Status != vle.Accepted || !p.Stated.Phenomenon.HasVapor() {
			continue
		}
		if t := p.TK.Or(boilingOfSolvent(batch, p)); t > 0 {
			c.temperaturesK = append(c.temperaturesK, t)
		}
		x, y, point := p.X[place], p.Y[place], vle.PurePoint{TK: p.TK.V, PkPa: p.PkPa.V}
		switch {
		case point.TK <= 0 || point.PkPa <= 0 || p.Stated.Phenomenon != vle.Boiling:
		case len(batch.compounds) == 1:
			c.table = append(c.table, point)
		case x.Or(y.V) == 1 && y.Or(1) == 1:
			c.ends = append(c.ends, point)
		case x.V >= nearlyPure && x.V < 1 && y.V > 0:
			c.nearEnds = append(c.nearEnds, vle.PurePoint{TK: point.TK, PkPa: point.PkPa * y.V / x.V})
		}
	}
}

// boilingOfSolvent is about the T of a dilute point that gives none, by Raoult's law; or 0.
func boilingOfSolvent(batch *batch, p *vle.Point) float64 {
	if !batch.kind.Trace || p.TK.OK || !p.X[1].OK || batch.compounds[1].Psat == nil || batch.compounds[2].Psat == nil {
		return 0
	}
	boiling, _ := idealBinary(batch.compounds[1], batch.compounds[2]).BoilAtPressure(p.PkPa.V, p.X[1].V) // without a bubble point, T is 0
	return boiling.TK
}

// idealBinary follows Raoult's law.
func idealBinary(first, second *vle.Compound) *thermo.Mixture {
	return &thermo.Mixture{Liquid: thermo.NewLiquid(thermo.NRTL, 2), Pure: []thermo.Pure{first.Pure(), second.Pure()}}
}

// checkPrinted drops an equation of the configuration that the data contradict, lest it be fitted.
func (b *builder) checkPrinted(c *compound) {
	points := slices.Concat(c.table, c.ends)
	if points == nil {
		points = c.nearEnds
	}
	switch {
	case c.BoilingK.OK: // the catalog has checked it there
	case points == nil:
		b.Problems = append(b.Problems, c.first.Problem(vle.Warning,
			"nothing checks the units of the vapor pressure of %s, %s; give its tb_K", c.Name, describeBoiling(c.Psat)))
	case c.Printed.Fault(points) != "":
		b.Problems = append(b.Problems, c.first.Problem(vle.Error,
			"the vapor pressure of %s in the configuration is not used: at the data's pure end it %s", c.Name, c.Printed.Fault(points)))
		c.Psat = nil
	}
}

func describeBoiling(equation *thermo.VaporPressure) string {
	if t, ok := equation.BoilingPoint(); ok {
		return fmt.Sprintf("which boils at %.1f K", t)
	}
	return "which never reaches one atmosphere"
}

// takeOwnPoints gives a compound an equation through the input's pure points, unless a vapor-pressure set will be fitted that serves as well.
func (c *compound) takeOwnPoints() {
	var temperaturesK []float64
	for _, p := range c.table {
		temperaturesK = append(temperaturesK, p.TK)
	}
	span := vle.Span(temperaturesK, func(t float64) float64 { return t })
	adds := func(p vle.PurePoint) bool { return p.TK < span.Min-beyondTableK || p.TK > span.Max+beyondTableK }
	if lsq.Distinct(temperaturesK) >= fewestForFit && !slices.ContainsFunc(c.ends, adds) {
		c.reach = &thermo.VaporPressure{TMinK: span.Min, TMaxK: span.Max, Confined: c.Unlisted}
		return
	}
	c.Psat = equationThrough(slices.Concat(c.table, c.ends))
	c.reach = c.Psat
}

// reportLack gives an error if some compound's vapor pressure is unknown at the temperatures of a series, and returns the reason or "".
// Otherwise it warns of what is assumed.
func (b *builder) reportLack(batch *batch, points []vle.Point) string {
	hasVapor := slices.ContainsFunc(points, func(p vle.Point) bool { return p.Stated.Phenomenon.HasVapor() })
	for i, listed := range batch.compounds {
		c := b.compounds[listed.CAS]
		needed := hasVapor && len(batch.compounds) > 1 && (i > 0 || !batch.kind.Trace)
		if needed && (c.Unlisted || c.reach != nil) && !c.reaches(points) {
			return b.reportFault(points[0].Origin, c.lack()+catalog.Mending, len(points))
		}
	}
	for _, listed := range batch.compounds {
		if c := b.compounds[listed.CAS]; !c.warned && (c.Unlisted || c.Psat != nil && c.Psat.Confined) {
			c.warned, b.Problems = true, append(b.Problems, points[0].Problem(vle.Warning, "%s", c.assumption()))
		}
	}
	return ""
}

// reaches allows for a few mistyped temperatures.
func (c *compound) reaches(points []vle.Point) bool {
	const share = 0.9
	if c.reach == nil {
		return false
	}
	measured, reached := 0.0, 0.0
	for i := range points {
		if t := points[i].TK; t.OK {
			measured++
			if c.reach.Reaches(t.V) {
				reached++
			}
		}
	}
	return !c.reach.Confined || measured > 0 && reached >= share*measured
}

func (c *compound) lack() string {
	lack := "the catalog has no vapor pressure for " + c.Name
	if c.unknown != nil {
		lack = c.unknown.Summary()
	}
	if c.reach != nil {
		lack += "; the input's pure points give its vapor pressure only " + describeRange(c.reach)
	}
	return lack
}

func (c *compound) assumption() string {
	assumption := "the catalog has no vapor pressure for " + c.Name
	if c.Unlisted {
		assumption = c.Name + " is not in the catalog"
	}
	if c.reach != nil {
		assumption += "; its vapor pressure is taken from the input's pure points, " + describeRange(c.reach)
	}
	if c.Unlisted && c.MolarMassGMol.OK {
		assumption += fmt.Sprintf("; its molar mass is that of the formula %s", c.Formula)
	}
	return assumption
}

func describeRange(equation *thermo.VaporPressure) string {
	return vle.DescribeTemperatures(vle.Interval{Min: equation.TMinK, Max: equation.TMaxK})
}
