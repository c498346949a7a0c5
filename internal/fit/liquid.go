package fit

import (
	"math"
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The scales and bounds of a liquid's parameters. The bounds of the energies are in each model's thermo.Traits.
const (
	energyScale = 500 // cal/mol

	slopeScale = 5.0 // cal/(mol K)
	// slopeBound lets an energy cross its whole range within 100 K.
	slopeBound = 150.0 // cal/(mol K)

	nonRandomnessScale = 0.1
	// Outside these bounds of c, NRTL's two energies cannot be told apart.
	lowestNonRandomness  = 0.01
	highestNonRandomness = 1.0

	// Under restraints the bounds of the energies are so wide that none is met, even where
	// a slope carries an energy far from its value at 0 °C or 0 K.
	lowestRestrainedEnergy  = -20000 // cal/mol
	highestRestrainedEnergy = 30000  // cal/mol
)

// splitStepK is the widest step between the temperatures at which a liquid is tested for a split.
// A finer step costs more tests, and a coarser one could pass over a split that exists in a narrow range of T.
const splitStepK = 15.0

// Liquid is the Form of an activity model.
type Liquid struct {
	// Mixture is the form's own copy of the model, which Set changes.
	Mixture   *thermo.Mixture
	Compounds []*vle.Compound
	// Pairs lists the pairs whose parameters are fitted.
	Pairs []Pair
	// Free lists the fitted parameters, in the order of the search's vector.
	Free []Slot
	// Energies bounds each energy, in cal/mol.
	Energies vle.Interval
	// StartPoints lists the starts of the search.
	StartPoints [][]float64

	// Stable finds the two liquids of a binary. It is nil until AllowSplit is called.
	Stable *thermo.Stable

	// restrained means that restraints hold the slopes and the non-randomness.
	restrained bool
	// fixed lists the parameters that the settings fix, and that are never freed.
	fixed []Slot
	// binaries[j] is the form that Binary(j) returned last, or nil. Set keeps each one up to date.
	binaries [vle.MaxComponents]*Liquid
}

// Pair is the indexes of two components, the lower index first.
type Pair struct{ I, J int }

// Freedom says which parameters to fit in addition to the energies.
type Freedom struct{ Slopes, NonRandomness bool }

// NewLiquid returns a form, with its own copy of the mixture, in which the two energies of each pair are free.
// A parameter of those pairs that the settings fix gets its value and stays fixed. With no pairs, nothing is free.
func NewLiquid(mixture *thermo.Mixture, compounds []*vle.Compound, fixed []settings.Fixed, pairs ...Pair) *Liquid {
	own := *mixture
	own.Liquid = mixture.Liquid.Clone()
	l := &Liquid{Mixture: &own, Compounds: compounds, Pairs: pairs}
	l.Energies = vle.Interval{Min: l.Traits().Lower, Max: l.Traits().Upper}
	for _, entry := range fixed {
		if entry.Model != mixture.Liquid.Model {
			continue
		}
		for _, pair := range pairs {
			l.fix(&entry, pair)
		}
	}
	for _, pair := range pairs {
		l.release(pair.bothWays(Energy)...)
	}
	return l
}

// fix sets the parameters that an entry of the settings gives, if the entry names this pair or no pair at all.
func (l *Liquid) fix(entry *settings.Fixed, pair Pair) {
	// The entry's components 1 and 2 are the compounds as it names them, which may be the reverse of the mixture's order.
	first, second := pair.I, pair.J
	if entry.Pair != nil {
		firstCAS, secondCAS := string(entry.Pair[0]), string(entry.Pair[1])
		if l.Compounds[first].CAS != firstCAS {
			first, second = second, first
		}
		if l.Compounds[first].CAS != firstCAS || l.Compounds[second].CAS != secondCAS {
			return
		}
	}
	fixSlot := func(slot Slot, value *float64) {
		if value != nil {
			slot.set(&l.Mixture.Liquid, *value)
			l.fixed = append(l.fixed, slot)
		}
	}
	fixSlot(Slot{I: first, J: second, Field: Energy}, entry.A12)
	fixSlot(Slot{I: second, J: first, Field: Energy}, entry.A21)
	fixSlot(Slot{I: first, J: second, Field: EnergySlope}, entry.AT12)
	fixSlot(Slot{I: second, J: first, Field: EnergySlope}, entry.AT21)
	fixSlot(Slot{I: first, J: second, Field: offset}, entry.Offset12)
	fixSlot(Slot{I: second, J: first, Field: offset}, entry.Offset21)
	fixSlot(pair.nonRandomness(), entry.C)
}

// release frees each slot that is neither fixed by the settings nor free already.
func (l *Liquid) release(slots ...Slot) {
	for _, slot := range slots {
		if !slices.Contains(l.fixed, slot) && !slices.Contains(l.Free, slot) {
			l.Free = append(l.Free, slot)
		}
	}
}

// Release frees further parameters of all the form's pairs. They are appended to Free.
func (l *Liquid) Release(also Freedom) { l.ReleaseOf(l.Pairs, also) }

// ReleaseOf is Release for some of the pairs.
func (l *Liquid) ReleaseOf(pairs []Pair, also Freedom) {
	for _, pair := range pairs {
		if also.Slopes {
			l.release(pair.bothWays(EnergySlope)...)
		}
		if also.NonRandomness && l.Traits().HasNonRandomness {
			l.release(pair.nonRandomness())
		}
	}
}

// Restrain declares that restraints hold the parameters. It widens the bounds
// of the energies, and makes Ranges mark all other parameters as Held.
func (l *Liquid) Restrain() {
	l.restrained = true
	l.Energies = vle.Interval{Min: lowestRestrainedEnergy, Max: highestRestrainedEnergy}
}

// Traits returns the traits of the model. They are zero for a group-contribution model.
func (l *Liquid) Traits() thermo.Traits {
	if formula := l.Mixture.Liquid.Model.Formula(); formula != nil {
		return formula.Traits()
	}
	return thermo.Traits{}
}

// Ranges implements Form.
func (l *Liquid) Ranges() []Range {
	byField := map[Field]Range{
		Energy:        {Lower: l.Energies.Min, Upper: l.Energies.Max, Scale: energyScale},
		EnergySlope:   {Lower: -slopeBound, Upper: slopeBound, Scale: slopeScale, Held: l.restrained},
		NonRandomness: {Lower: lowestNonRandomness, Upper: highestNonRandomness, Scale: nonRandomnessScale, Held: l.restrained},
	}
	ranges := make([]Range, len(l.Free))
	for k, slot := range l.Free {
		ranges[k] = byField[slot.Field]
	}
	return ranges
}

// Set implements Form.
func (l *Liquid) Set(p []float64) {
	for k, slot := range l.Free {
		slot.set(&l.Mixture.Liquid, p[k])
	}
	// The tie lines that Stable remembers belong to the previous parameters.
	if l.Stable != nil {
		l.Stable.Forget()
	}
	for j, binary := range l.binaries {
		if binary == nil {
			continue
		}
		binaryPairs, allPairs := binary.Mixture.Liquid.Pairs, l.Mixture.Liquid.Pairs
		binaryPairs[0][1] = allPairs[0][j]
		binaryPairs[1][0] = allPairs[j][0]
		binary.Set(nil) // so that the binary forgets its tie lines too
	}
}

// Values returns the values that another mixture of the same components has for the free parameters.
func (l *Liquid) Values(m *thermo.Mixture) []float64 {
	values := make([]float64, len(l.Free))
	for k, slot := range l.Free {
		values[k] = slot.Get(&m.Liquid)
	}
	return values
}

// Binary returns the form of the two components with the indexes 0 and j. That form has no free parameters:
// it takes its values from l whenever l is Set, until Binary is called again for the same j.
func (l *Liquid) Binary(j int) *Liquid {
	l.binaries[j] = NewLiquid(l.Mixture.Select(0, j), []*vle.Compound{l.Compounds[0], l.Compounds[j]}, nil)
	return l.binaries[j]
}

// AllowSplit lets a binary separate into two liquids wherever its model says so.
func (l *Liquid) AllowSplit() { l.Stable = thermo.NewStable(l.Mixture) }

// Boiler returns the source of bubble points: of one liquid or, after AllowSplit, of two where the liquid splits.
func (l *Liquid) Boiler() thermo.Boiler {
	if l.Stable != nil {
		return l.Stable
	}
	return l.Mixture
}

// ExcessEnthalpy returns a binary's excess enthalpy at tK, in J/mol, as a function of x1.
// After AllowSplit it follows the lever rule between two liquids.
func (l *Liquid) ExcessEnthalpy(tK float64) func(x1 float64) float64 {
	if l.Stable != nil {
		return l.Stable.ExcessEnthalpy(tK)
	}
	return l.Mixture.Liquid.ExcessEnthalpy(tK)
}

// SplitsWithin reports whether a liquid separates into two within a range of temperature.
// It tests both ends of the range, and even steps of at most 15 K between them.
func SplitsWithin(m *thermo.Mixture, tK vle.Interval) bool {
	steps := math.Ceil(tK.Width() / splitStepK)
	for i := range int(steps) + 1 {
		if m.Splits(tK.Min + tK.Width()*float64(i)/max(steps, 1)) {
			return true
		}
	}
	return false
}
