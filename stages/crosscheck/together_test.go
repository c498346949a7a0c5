package crosscheck

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

func TestTheBadSetsOfALargePoolLeaveInOneStep(t *testing.T) {
	t.Parallel()
	var tables, good []string
	for i := range 28 {
		source, factor := fmt.Sprintf("s%02d", i), 1.0
		if i%4 == 2 {
			factor = []float64{0.55, 1.6}[i/4%2]
		} else {
			good = append(good, source)
		}
		tables = append(tables, lines(source, acetoneWater(), 305+float64(i), 3, timesP(factor)))
	}
	c := checkOfTables(t, tables...)
	expect.Same(t, "any has left", c.excludeTogether(c.suspects()), true)
	expect.Same(t, "remaining", sourcesOf(c.remaining), strings.Join(good, " "))
	for _, set := range c.flagged {
		expect.Same(t, set.Excluded, strings.HasPrefix(set.Excluded, "it contradicts 21 other sets, typically by a factor of 1."), true)
	}
}

func TestADeviationWithoutAValueNamesItsCause(t *testing.T) {
	t.Parallel()
	c := checkOfTables(t, lines("a", acetoneWater(), 320, 4), lines("hot", acetoneWater(), 350, 4))
	others := c.ownFit(c.remaining[0])

	// This synthetic equation overflows between the two temperatures.
	broken := *c.pool.Compounds[0]
	broken.Psat = &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{10, 0, 0, 700 / math.Pow(320, 20), 20}}
	others.compounds = []*vle.Compound{&broken}
	others.fit.Mixture().Pure[0].Psat = *broken.Psat
	expect.Same(t, "cause", others.deviationOf(c.remaining[1]).String(),
		"where the equation for the vapor pressure of "+broken.Name+" has no value, as at 350 K")
	expect.Same(t, "another cause", deviation{lnP: math.Inf(1)}.String(), "at points where the fit has no bubble pressure")
}
