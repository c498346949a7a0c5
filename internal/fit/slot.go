package fit

import (
	"fmt"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// Field is one of the parameters of an ordered pair.
type Field uint8

// The fields.
const (
	Energy Field = iota
	EnergySlope
	NonRandomness
	offset // Wilson's a, which is never fitted
)

var fields = [...]vle.Parameter{
	Energy:        {Name: "A", Unit: "cal/mol", Decimals: 1},
	EnergySlope:   {Name: "AT", Unit: "cal/(mol K)", Decimals: 3, Slope: true},
	NonRandomness: {Name: "c", Decimals: 3},
	offset:        {Name: "a", Decimals: 3},
}

// Slot is a parameter of the pair I, J of a liquid. The non-randomness belongs to both directions.
type Slot struct {
	I, J  int
	Field Field
}

func (s Slot) parameter(l *thermo.Liquid) vle.Parameter {
	p := fields[s.Field]
	p.Name, p.Value = fmt.Sprintf("%s%d%d", p.Name, s.I+1, s.J+1), s.Get(l)
	return p
}

// Get returns the parameter's value.
func (s Slot) Get(l *thermo.Liquid) float64 {
	pair := &l.Pairs[s.I][s.J]
	return [...]float64{Energy: pair.A, EnergySlope: pair.AT, NonRandomness: pair.C, offset: pair.Offset}[s.Field]
}

func (s Slot) set(l *thermo.Liquid, v float64) {
	switch pair := &l.Pairs[s.I][s.J]; s.Field {
	case Energy:
		pair.A = v
	case EnergySlope:
		pair.AT = v
	case NonRandomness:
		pair.C, l.Pairs[s.J][s.I].C = v, v
	case offset:
		pair.Offset = v
	}
}
