// Package highpressure compares equations of state with measured tie lines, and fits their parameters.
//
// Each point is set against the nearest tie line of a flash at its T and P (flash.go). Start with Compare, which does
// that for a given model. FitPengRobinson fits k12 and l12 to one binary, and Refit fits the interactions of CO2 with
// UNIFAC's groups over whole chemical families. Families and Recommended sum up the finished fits.
//
// docs/carbon-dioxide.md states the methods for users.
package highpressure

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// paPerKPa converts the data's pressures to the unit of package cubic.
const paPerKPa = 1000

// flashPoint is a measured high-pressure point in the pool's order of components.
type flashPoint struct {
	sample vle.Sample
	values vle.Values
	// tie is the model's nearest tie line, as it was last found. It is zero if the model has none at the point's T and P.
	tie cubic.Equilibrium
}

// flashPoints returns the accepted points of the sets in use, by rising T, so that each isotherm's points stand together.
// It leaves out pure components, and points whose two phases are alike, such as critical points.
func flashPoints(pool *vle.Pool) []flashPoint {
	var points []flashPoint
	components := pool.Components()
	for _, s := range vle.AcceptedPoints(pool.Used()...) {
		values := s.Set.InOrder(s.Point, components)
		isMixture := values.X[0].V > 0 && values.X[1].V > 0
		phasesDiffer := values.X[0].Opt != values.Y[0].Opt
		if isMixture && phasesDiffer {
			points = append(points, flashPoint{sample: s, values: values})
		}
	}
	slices.SortStableFunc(points, func(a, b flashPoint) int { return cmp.Compare(a.values.TK.V, b.values.TK.V) })
	return points
}

// noMixtures is the failure of a pool that has no flash points.
func noMixtures(pool *vle.Pool) *vle.Failure {
	return vle.Failf(vle.TooFewPoints, "too few points: none is an accepted mixture").Explained(pool.Sets)
}

// found reports whether a tie line is a solution. The zero value stands for none.
func found(tie *cubic.Equilibrium) bool { return tie.PPa > 0 }

// pressurePa returns the measured pressure.
func (p *flashPoint) pressurePa() float64 { return paPerKPa * p.values.PkPa.V }

// deviations returns calculated − measured in x1 and y1. The deviation in y1 is 0 where y was not measured.
func (p *flashPoint) deviations(tie *cubic.Equilibrium) (dx, dy float64) {
	return tie.X[0] - p.values.X[0].V, tie.Y[0] - p.values.Y[0].Or(tie.Y[0])
}

// nearestTieLine returns, of the tie lines at a pressure, the nearest to the point's compositions. It is zero if there is none.
func (p *flashPoint) nearestTieLine(flasher *cubic.Flasher, pPa float64) cubic.Equilibrium {
	var nearest cubic.Equilibrium
	for _, tie := range flasher.TieLines(pPa) {
		if !found(&nearest) || math.Hypot(p.deviations(&tie)) < math.Hypot(p.deviations(&nearest)) {
			nearest = tie
		}
	}
	return nearest
}

// compare adds the measured x1 and y1, with the values of the point's tie line if it has one.
func (p *flashPoint) compare(into *fit.Comparison) {
	x1, y1 := math.NaN(), math.NaN()
	if found(&p.tie) {
		x1, y1 = p.tie.X[0], p.tie.Y[0]
	}
	into.Add(p.sample, &p.values.X, vle.VarX1, p.values.X[0].Opt, x1)
	into.Add(p.sample, &p.values.X, vle.VarY1, p.values.Y[0].Opt, y1)
}

// flasherCache keeps a model's flasher for the last temperature, since a new one must tabulate the mixing rule.
type flasherCache struct {
	model *cubic.Binary
	last  *cubic.Flasher
}

func (c *flasherCache) at(tK float64) (*cubic.Flasher, error) {
	if c.last == nil || c.last.TK != tK {
		isotherm, err := c.model.At(tK)
		if err != nil {
			return nil, err
		}
		c.last = cubic.NewFlasher(isotherm)
	}
	return c.last, nil
}

// findTieLines gives each point the model's nearest tie line. It stops at the first temperature at which the model has no value.
func findTieLines(model *cubic.Binary, points []flashPoint) error {
	flashers := flasherCache{model: model}
	for i := range points {
		pt := &points[i]
		flasher, err := flashers.at(pt.values.TK.V)
		if err != nil {
			return err
		}
		pt.tie = pt.nearestTieLine(flasher, pt.pressurePa())
	}
	return nil
}
