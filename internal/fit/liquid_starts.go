package fit

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// The starts are even in asinh(energy/startEnergyScale): about even below this scale, and logarithmic above it.
	startEnergyScale = 1500 // cal/mol
	// The starts of NRTL's c lie between 0.1 and 0.6, around its usual value of 0.3.
	lowestStartNonRandomness = 0.1
	startNonRandomnessWidth  = 0.5
)

// Starts implements Form.
func (l *Liquid) Starts() [][]float64 { return l.StartPoints }

// SpreadStarts returns count quasi-random starts, and at least one, with the energies within a range in cal/mol.
// The starts crowd toward small energies, where the models change fastest. Slopes start at zero.
func (l *Liquid) SpreadStarts(count int, energies vle.Interval) [][]float64 {
	low := math.Asinh(energies.Min / startEnergyScale)
	high := math.Asinh(energies.Max / startEnergyScale)
	// The unit cube's dimensions go to the parameters by their compounds, so that the order of the components changes no search.
	dimensions := slices.SortedFunc(slices.Values(l.Free), l.compareByCompounds)

	starts := lsq.QuasiRandomPoints(max(1, count), len(l.Free))
	for _, start := range starts {
		inUnitCube := slices.Clone(start)
		for k, slot := range l.Free {
			share := inUnitCube[slices.Index(dimensions, slot)]
			switch slot.Field {
			case Energy:
				start[k] = startEnergyScale * math.Sinh(low+share*(high-low))
			case NonRandomness:
				start[k] = lowestStartNonRandomness + startNonRandomnessWidth*share
			case EnergySlope, offset:
				start[k] = 0
			}
		}
	}
	return starts
}

// compareByCompounds orders slots by their field, and then by the volatility of their two compounds.
func (l *Liquid) compareByCompounds(a, b Slot) int {
	return cmp.Or(
		cmp.Compare(a.Field, b.Field),
		vle.ByVolatility(l.Compounds[a.I], l.Compounds[b.I]),
		vle.ByVolatility(l.Compounds[a.J], l.Compounds[b.J]),
	)
}
