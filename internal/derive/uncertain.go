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
	inputX
	inputY     = inputX + vle.MaxComponents
	inputCount = inputY + vle.MaxComponents
)

// uncertain is a number with its first-order sensitivity to each input, times
// that input's standard uncertainty. Keeping the terms apart keeps the
// correlation between mole fractions that come from the same mass fractions.
// NaN stands for a missing value, and so spreads to all that depends on it.
type uncertain struct {
	v     float64
	terms [inputCount]float64
	// stated means that the value's principal inputs all have an uncertainty.
	stated bool
}

var missing = uncertain{v: math.NaN()}

func exact(v float64) uncertain { return uncertain{v: v} }

func input(m vle.Measure, index int) uncertain {
	if !m.OK {
		return missing
	}
	u := uncertain{v: m.V, stated: m.U.OK}
	u.terms[index] = m.U.Or(0)
	return u
}

func (a uncertain) known() bool { return !math.IsNaN(a.v) && !math.IsInf(a.v, 0) }

// or returns a, or fallback if a is missing.
func (a uncertain) or(fallback uncertain) uncertain {
	if a.known() {
		return a
	}
	return fallback
}

// combine returns the value v, which has the given derivatives in a and b. It
// counts as stated if a does: b is a minor input, exact if it has no uncertainty.
func (a uncertain) combine(b uncertain, v, da, db float64) uncertain {
	a.v = v
	for i := range a.terms {
		a.terms[i] = da*a.terms[i] + db*b.terms[i]
	}
	return a
}

func (a uncertain) plus(b uncertain) uncertain  { return a.combine(b, a.v+b.v, 1, 1) }
func (a uncertain) minus(b uncertain) uncertain { return a.combine(b, a.v-b.v, 1, -1) }
func (a uncertain) times(b uncertain) uncertain { return a.combine(b, a.v*b.v, b.v, a.v) }
func (a uncertain) over(b uncertain) uncertain {
	return a.combine(b, a.v/b.v, 1/b.v, -a.v/(b.v*b.v))
}

// ratio is a/b where both are principal inputs.
func ratio(a, b uncertain) uncertain {
	r := a.over(b)
	r.stated = a.stated && b.stated
	return r
}

// withStandard replaces the propagated uncertainty by a stated one, if there is one.
func (a uncertain) withStandard(u vle.Opt, index int) uncertain {
	if !u.OK || !a.known() {
		return a
	}
	return input(vle.Measure{Opt: vle.Some(a.v), U: u}, index)
}

func (a uncertain) measure() vle.Measure {
	m := vle.Exact(a.v)
	if m.OK && a.stated {
		sum := 0.0
		for _, t := range a.terms {
			sum += t * t
		}
		m.U = vle.Some(math.Sqrt(sum))
	}
	return m
}
