package normalize

import (
	"fmt"
	"slices"

	"congener/internal/catalog"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// leastCoveredShare of a series' temperatures must lie where a vapor pressure is known. The rest may be mistyped.
const leastCoveredShare = 0.9

// checkVaporPressures gives an error, and returns its reason, if a series needs a vapor pressure from the input's own
// pure points that these do not give. Otherwise it returns "", and warns once for each compound of what is assumed.
func (b *builder) checkVaporPressures(batch *batch, points []vle.Point) string {
	for _, needed := range batch.compoundsNeedingVaporPressure(points) {
		c := b.compounds[needed.CAS]
		dependsOnInput := c.Unlisted || c.coverage != nil
		if dependsOnInput && !c.covers(points) {
			return b.reportFault(points[0].Origin, c.describeLack()+catalog.UnknownCompoundAdvice, len(points))
		}
	}
	for _, used := range batch.compounds {
		c := b.compounds[used.CAS]
		usesOwnPoints := c.Psat != nil && c.Psat.Confined
		needsWarning := c.Unlisted || usesOwnPoints
		if needsWarning && !c.warned {
			c.warned = true
			b.report(points[0].Origin, vle.Warning, "%s", c.describeAssumptions())
		}
	}
	return ""
}

// compoundsNeedingVaporPressure returns the compounds without whose vapor pressures the points cannot be fitted at all.
func (batch *batch) compoundsNeedingVaporPressure(points []vle.Point) []*vle.Compound {
	hasVapor := slices.ContainsFunc(points, func(p vle.Point) bool { return p.Stated.Phenomenon.HasVapor() })
	switch {
	case !hasVapor || len(batch.compounds) == 1:
		return nil
	case batch.kind.Trace:
		return batch.compounds[1:] // the Henry-type model needs none for the solute
	default:
		return batch.compounds
	}
}

// covers reports whether the input's pure points give the compound's vapor pressure at nearly all of the points.
func (c *compound) covers(points []vle.Point) bool {
	if c.coverage == nil {
		return false
	}
	if !c.coverage.Confined {
		return true // such an equation may be extrapolated
	}
	var measured, covered float64
	for i := range points {
		if t := points[i].TK; t.OK {
			measured++
			if c.coverage.Reaches(t.V) {
				covered++
			}
		}
	}
	return measured > 0 && covered >= leastCoveredShare*measured
}

// describeLack says why the compound's vapor pressure is not known where it is needed.
func (c *compound) describeLack() string {
	lack := "the catalog has no vapor pressure for " + c.Name
	if c.unknown != nil {
		lack = c.unknown.Summary()
	}
	if c.coverage != nil {
		lack += "; the input's pure points give its vapor pressure only " + describeRange(c.coverage)
	}
	return lack
}

// describeAssumptions says what the catalog lacks of the compound, and what is taken from the input instead.
func (c *compound) describeAssumptions() string {
	assumptions := "the catalog has no vapor pressure for " + c.Name
	if c.Unlisted {
		assumptions = c.Name + " is not in the catalog"
	}
	if c.coverage != nil {
		assumptions += "; its vapor pressure is taken from the input's pure points, " + describeRange(c.coverage)
	}
	if c.Unlisted && c.MolarMassGMol.OK {
		assumptions += fmt.Sprintf("; its molar mass is that of the formula %s", c.Formula)
	}
	return assumptions
}

func describeRange(equation *thermo.VaporPressure) string {
	return vle.DescribeTemperatures(vle.Interval{Min: equation.TMinK, Max: equation.TMaxK})
}
