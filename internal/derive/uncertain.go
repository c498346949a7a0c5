package derive

import (
	"math"

	"congener/internal/vle"
)

// The independent inputs of a point, as indexes of uncertain.terms.
const (
	inputT = iota
	inputP
	inputK1
	inputAlpha12
	inputX     // the first of the liquid's fractions
	inputY     = inputX + vle.MaxComponents
	inputCount = inputY + vle.MaxComponents
)

// uncertain is a number with its uncertainty, to first order.
type uncertain struct {
	// value is NaN if it is missing, which then spreads to all that depends on it.
	value float64
	// terms holds the derivative in each input, times that input's standard uncertainty. Keeping the terms
	// apart keeps the correlation between mole fractions that come from the same mass fractions.
	terms [inputCount]float64
	// hasUncertainty means that the table states an uncertainty for each of the value's principal inputs.
	// Without that the terms would understate it, so none is reported.
	hasUncertainty bool
}

// missing is a value that the table neither states nor implies.
var missing = uncertain{value: math.NaN()}

// exact returns a constant.
func exact(value float64) uncertain { return uncertain{value: value} }

// input returns a stated value as the independent input with the given index.
func input(m vle.Measure, index int) uncertain {
	if !m.OK {
		return missing
	}
	u := uncertain{value: m.V, hasUncertainty: m.U.OK}
	u.terms[index] = m.U.Or(0)
	return u
}

// known reports whether the value is finite: neither missing nor the result of a division by zero.
func (a uncertain) known() bool { return !math.IsNaN(a.value) && !math.IsInf(a.value, 0) }

// or returns a if that is known, and otherwise fallback.
func (a uncertain) or(fallback uncertain) uncertain {
	if a.known() {
		return a
	}
	return fallback
}

// combine returns a function of a and b, given its value and its derivatives in each. Here and in the arithmetic
// below, a is the principal input: the result has an uncertainty if a does, and b counts as exact if it has none.
func (a uncertain) combine(b uncertain, value, byA, byB float64) uncertain {
	a.value = value
	for i := range a.terms {
		a.terms[i] = byA*a.terms[i] + byB*b.terms[i]
	}
	return a
}

func (a uncertain) plus(b uncertain) uncertain  { return a.combine(b, a.value+b.value, 1, 1) }
func (a uncertain) minus(b uncertain) uncertain { return a.combine(b, a.value-b.value, 1, -1) }

func (a uncertain) times(b uncertain) uncertain {
	return a.combine(b, a.value*b.value, b.value, a.value)
}

func (a uncertain) over(b uncertain) uncertain {
	return a.combine(b, a.value/b.value, 1/b.value, -a.value/(b.value*b.value))
}

// ratio is a/b where both are principal inputs, so that the result has an uncertainty only if both do.
func ratio(a, b uncertain) uncertain {
	quotient := a.over(b)
	quotient.hasUncertainty = a.hasUncertainty && b.hasUncertainty
	return quotient
}

// withStatedUncertainty replaces the propagated uncertainty by a stated standard one, if there is one.
// The value then becomes the independent input with the given index.
func (a uncertain) withStatedUncertainty(u vle.Opt, index int) uncertain {
	if !u.OK || !a.known() {
		return a
	}
	return input(vle.Measure{Opt: vle.Some(a.value), U: u}, index)
}

// measure returns the value with its standard uncertainty, the root of the sum of the squared terms.
func (a uncertain) measure() vle.Measure {
	m := vle.Exact(a.value)
	if m.OK && a.hasUncertainty {
		variance := 0.0
		for _, term := range a.terms {
			variance += term * term
		}
		m.U = vle.Some(math.Sqrt(variance))
	}
	return m
}
