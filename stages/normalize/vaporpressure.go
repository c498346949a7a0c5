package normalize

import (
	"fmt"
	"maps"
	"slices"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// A liquid from the mole fraction nearlyPure up follows Raoult's law well enough to check an equation's units.
	nearlyPure = 0.9
	// fewestForFit is how many temperatures the fit of a vapor-pressure set needs.
	fewestForFit = 4
	// beyondTableK is how far outside a table of vapor pressures the pure end of a mixture must lie to extend its range.
	beyondTableK = 5
)

// compound is the run's own copy of a catalog entry, with what the input says of its vapor pressure.
type compound struct {
	*vle.Compound
	// unknown is the catalog's error for a compound that it lacks; otherwise nil.
	unknown *catalog.UnknownError

	// firstSeen is the first row with the compound. It stays zero unless the input has a say in the vapor pressure.
	firstSeen vle.Origin
	// temperaturesK are those at which the vapor pressure is needed.
	temperaturesK []float64
	// tablePoints come from tables of the pure compound, and pureEnds from the rows of its mixtures at x = 1.
	tablePoints, pureEnds []vle.PurePoint
	// nearlyPureEnds are estimates by Raoult's law from nearly pure liquids.
	nearlyPureEnds []vle.PurePoint

	// coverage has the range of T in which the input's pure points give the vapor pressure; it is nil if they give none.
	// Where the equation is yet to be fitted, coverage has no coefficients.
	coverage *thermo.VaporPressure
	// warned means that the user has been told what is assumed of the compound.
	warned bool
}

// chooseVaporPressures settles the equation of each compound for which the input has a say: a compound with several
// equations to choose from, with one from the configuration that must be checked, or with none.
func (b *builder) chooseVaporPressures(batches []*batch) {
	for _, batch := range batches {
		if batch.fault != "" {
			continue
		}
		for i, c := range batch.compounds {
			if c.Psat == nil || c.OpenChoice || c.Printed != nil {
				b.compounds[c.CAS].collectPurePoints(batch, i)
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(b.compounds)) {
		c := b.compounds[id]
		if c.firstSeen == (vle.Origin{}) {
			continue
		}
		switch {
		case c.OpenChoice:
			c.Psat = catalog.BestEquation(c.Compound, c.temperaturesK)
		case c.Printed != nil:
			b.checkConfiguredEquation(c)
		default:
			c.useOwnPurePoints()
		}
	}
}

// collectPurePoints notes what a batch says of the vapor pressure of the compound, which is its component of that index.
func (c *compound) collectPurePoints(batch *batch, index int) {
	if c.firstSeen == (vle.Origin{}) {
		c.firstSeen = batch.first.Origin
	}
	for i := range batch.points {
		p := &batch.points[i]
		if p.Status != vle.Accepted || !p.Stated.Phenomenon.HasVapor() {
			continue
		}
		if tK := roughTemperatureK(batch, p); tK > 0 {
			c.temperaturesK = append(c.temperaturesK, tK)
		}

		measured := vle.PurePoint{TK: p.TK.V, PkPa: p.PkPa.V}
		if measured.TK <= 0 || measured.PkPa <= 0 || p.Stated.Phenomenon != vle.Boiling {
			continue
		}
		x, y := p.X[index], p.Y[index]
		switch {
		case len(batch.compounds) == 1:
			c.tablePoints = append(c.tablePoints, measured)
		case x.Or(y.V) == 1 && y.Or(1) == 1: // at least one phase is given, and each that is given is pure
			c.pureEnds = append(c.pureEnds, measured)
		case x.V >= nearlyPure && x.V < 1 && y.V > 0:
			c.nearlyPureEnds = append(c.nearlyPureEnds, vle.PurePoint{TK: measured.TK, PkPa: measured.PkPa * y.V / x.V})
		}
	}
}

// roughTemperatureK returns a point's T or, for a dilute point without one, its solvent's bubble point by Raoult's law.
// It returns 0 if neither is known.
func roughTemperatureK(batch *batch, p *vle.Point) float64 {
	if p.TK.OK {
		return p.TK.V
	}
	if !batch.kind.Trace || !p.X[1].OK {
		return 0
	}
	light, heavy := batch.compounds[1], batch.compounds[2]
	if light.Psat == nil || heavy.Psat == nil {
		return 0
	}
	boiling, _ := idealBinary(light, heavy).BoilAtPressure(p.PkPa.V, p.X[1].V) // without a bubble point, T is 0
	return boiling.TK
}

// checkConfiguredEquation drops an equation of the configuration that the data contradict, as a wrong unit would make them.
func (b *builder) checkConfiguredEquation(c *compound) {
	if c.BoilingK.OK {
		return // the catalog has checked the equation at the normal boiling point
	}
	points := slices.Concat(c.tablePoints, c.pureEnds)
	if len(points) == 0 {
		points = c.nearlyPureEnds
	}
	if len(points) == 0 {
		b.report(c.firstSeen, vle.Warning,
			"nothing checks the units of the vapor pressure of %s, %s; give its tb_K", c.Name, describeBoiling(c.Psat))
		return
	}
	if fault := c.Printed.Fault(points); fault != "" {
		b.report(c.firstSeen, vle.Error,
			"the vapor pressure of %s in the configuration is not used: at the data's pure end it %s", c.Name, fault)
		c.Psat = nil
	}
}

func describeBoiling(equation *thermo.VaporPressure) string {
	if tK, ok := equation.BoilingPoint(); ok {
		return fmt.Sprintf("which boils at %.1f K", tK)
	}
	return "which never reaches one atmosphere"
}

// useOwnPurePoints gives a compound an equation through the input's pure points. If its tables of vapor pressures
// suffice and cover those points, it only notes their range, since a later phase of the run fits them properly.
func (c *compound) useOwnPurePoints() {
	temperatureK := func(p vle.PurePoint) float64 { return p.TK }
	tableK := vle.Span(c.tablePoints, temperatureK)
	nearTableK := vle.Interval{Min: tableK.Min - beyondTableK, Max: tableK.Max + beyondTableK}

	canBeFitted := lsq.CountDistinct(lists.Map(c.tablePoints, temperatureK)) >= fewestForFit
	coversEnds := lists.All(c.pureEnds, func(p vle.PurePoint) bool { return nearTableK.Contains(p.TK) })
	if canBeFitted && coversEnds {
		c.coverage = &thermo.VaporPressure{TMinK: tableK.Min, TMaxK: tableK.Max, Confined: c.Unlisted}
		return
	}
	c.Psat = equationThrough(slices.Concat(c.tablePoints, c.pureEnds))
	c.coverage = c.Psat
}
