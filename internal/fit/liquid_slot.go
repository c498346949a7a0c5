package fit

import (
	"fmt"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// Field names one of the parameters in a thermo.Pair.
type Field uint8

// The fields of a pair.
const (
	Energy        Field = iota // A
	EnergySlope                // AT, the slope of the energy in T
	NonRandomness              // NRTL's c
	offset                     // Wilson's a, which is never fitted
)

// fieldTemplates says how each field is reported. The numbers of the two components are appended to the name.
var fieldTemplates = [...]vle.Parameter{
	Energy:        {Name: "A", Unit: "cal/mol", Decimals: 1},
	EnergySlope:   {Name: "AT", Unit: "cal/(mol K)", Decimals: 3, Slope: true},
	NonRandomness: {Name: "c", Decimals: 3},
	offset:        {Name: "a", Decimals: 3},
}

// Slot names one parameter of the ordered pair of the components I and J.
// The non-randomness is the same in both directions, and its slot has I < J.
type Slot struct {
	I, J  int
	Field Field
}

// bothWays returns the slots of a field from I to J, and from J to I.
func (p Pair) bothWays(field Field) []Slot {
	return []Slot{{I: p.I, J: p.J, Field: field}, {I: p.J, J: p.I, Field: field}}
}

// nonRandomness returns the slot of the pair's c.
func (p Pair) nonRandomness() Slot { return Slot{I: p.I, J: p.J, Field: NonRandomness} }

// parameter returns the slot's name, such as A12, with its unit and its value in a liquid.
func (s Slot) parameter(l *thermo.Liquid) vle.Parameter {
	parameter := fieldTemplates[s.Field]
	parameter.Name = fmt.Sprintf("%s%d%d", parameter.Name, s.I+1, s.J+1)
	parameter.Value = s.Get(l)
	return parameter
}

// Get returns the parameter's value in a liquid.
func (s Slot) Get(l *thermo.Liquid) float64 {
	pair := &l.Pairs[s.I][s.J]
	switch s.Field {
	case Energy:
		return pair.A
	case EnergySlope:
		return pair.AT
	case NonRandomness:
		return pair.C
	default:
		return pair.Offset
	}
}

func (s Slot) set(l *thermo.Liquid, value float64) {
	pair := &l.Pairs[s.I][s.J]
	switch s.Field {
	case Energy:
		pair.A = value
	case EnergySlope:
		pair.AT = value
	case NonRandomness:
		pair.C = value
		l.Pairs[s.J][s.I].C = value
	case offset:
		pair.Offset = value
	}
}
