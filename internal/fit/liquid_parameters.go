package fit

import (
	"fmt"
	"slices"

	"congener/internal/vle"
)

// Parameters implements Form. It lists every parameter that a reader needs to rebuild the liquid: the free ones,
// the other parameters of each pair, UNIQUAC's sizes, and the k12 of each pair in a virial vapor.
func (l *Liquid) Parameters() []vle.Parameter {
	liquid := &l.Mixture.Liquid
	var list []vle.Parameter
	for _, slot := range l.Free {
		list = append(list, slot.parameter(liquid))
	}
	for i := range liquid.Pairs {
		for j := i + 1; j < len(liquid.Pairs); j++ {
			list = append(list, l.fixedParametersOf(Pair{I: i, J: j})...)
		}
	}
	for i, size := range liquid.Sizes {
		list = append(list,
			vle.Parameter{Name: fmt.Sprint("r", i+1), Value: size.R, Fixed: true},
			vle.Parameter{Name: fmt.Sprint("q", i+1), Value: size.Q, Fixed: true},
			vle.Parameter{Name: fmt.Sprint("q_prime", i+1), Value: size.QPrime, Fixed: true})
	}
	if virial := l.Mixture.Virial; virial != nil {
		for i, row := range virial.K12 {
			for j := i + 1; j < len(row); j++ {
				list = append(list, vle.Parameter{Name: fmt.Sprintf("k%d%d", i+1, j+1), Value: row[j], Fixed: true})
			}
		}
	}
	return list
}

// fixedParametersOf lists the parameters of a pair that are not free. It omits slopes and offsets that are 0 in both directions.
func (l *Liquid) fixedParametersOf(pair Pair) []vle.Parameter {
	liquid := &l.Mixture.Liquid
	var list []vle.Parameter
	addUnlessFree := func(slots ...Slot) {
		for _, slot := range slots {
			if !slices.Contains(l.Free, slot) {
				parameter := slot.parameter(liquid)
				parameter.Fixed = true
				list = append(list, parameter)
			}
		}
	}

	forward, backward := liquid.Pairs[pair.I][pair.J], liquid.Pairs[pair.J][pair.I]
	addUnlessFree(pair.bothWays(Energy)...)
	if forward.AT != 0 || backward.AT != 0 {
		addUnlessFree(pair.bothWays(EnergySlope)...)
	}
	if l.Traits().HasNonRandomness {
		addUnlessFree(pair.nonRandomness())
	}
	// The slope of c in T is never fitted, and so has no Slot.
	if forward.CT != 0 {
		name := fmt.Sprintf("cT%d%d", pair.I+1, pair.J+1)
		list = append(list, vle.Parameter{Name: name, Unit: "1/K", Value: forward.CT, Fixed: true})
	}
	if forward.Offset != 0 || backward.Offset != 0 {
		addUnlessFree(pair.bothWays(offset)...)
	}
	return list
}
