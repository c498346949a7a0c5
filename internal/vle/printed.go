package vle

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"congener/internal/lists"
	"congener/internal/thermo"
)

// PrintedEquation is a vapor pressure in a paper's own logarithm and units:
//
//	Antoine   log P = A − B/(T + C)
//	DIPPR     log P = A + B/T + C ln T + D T^E, with T in K
type PrintedEquation struct {
	// Antoine chooses the first form, and Log10 the decimal logarithm over the natural one.
	Antoine, Log10 bool
	A, B, C, D, E  float64
	// P and T are the units of pressure and temperature for which the constants hold.
	P, T Unit
}

// Equation returns the vapor pressure in the catalog's terms: the natural logarithm, Pa and K.
func (e PrintedEquation) Equation() thermo.VaporPressure {
	toLn := 1.0
	if e.Log10 {
		toLn = math.Ln10
	}
	paPerUnit := 1000 * e.P.Factor
	a := toLn*e.A + math.Log(paPerUnit)
	if !e.Antoine {
		return thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, toLn * e.B, toLn * e.C, toLn * e.D, e.E}}
	}
	// Some papers print A + B/(T + C). Since P rises with T, the sign of B leaves no doubt.
	b := toLn * math.Abs(e.B) * e.T.Factor
	c := (e.C - e.T.Offset) * e.T.Factor
	return thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{a, b, c}}
}

// PurePoint is a compound's saturation pressure at one temperature.
type PurePoint struct{ TK, PkPa float64 }

// LnMiss returns the median of ln(calculated/measured) over the points, of which there must be one.
// A point at which the equation has no value counts as +Inf.
func LnMiss(equation *thermo.VaporPressure, points []PurePoint) float64 {
	misses := make([]float64, len(points))
	for i, p := range points {
		misses[i] = Some(math.Log(equation.At(p.TK) / p.PkPa)).Or(math.Inf(1))
	}
	return lists.UpperMedian(misses)
}

// grossMiss is the factor in P from which a miss is put down to a slip in typing the equation, and not to its accuracy.
const grossMiss = 1.5

// Fault says how the equation grossly misses the points, and names the likeliest slip. It is "" if it does not.
func (e PrintedEquation) Fault(points []PurePoint) string {
	miss := LnMiss(new(e.Equation()), points)
	if math.Abs(miss) < math.Log(grossMiss) {
		return ""
	}
	var symptom string
	switch {
	case math.IsInf(miss, 0):
		symptom = "has no value there"
	case miss > 0:
		symptom = fmt.Sprintf("is %.3g times too high", math.Exp(miss))
	default:
		symptom = fmt.Sprintf("is %.3g times too low", math.Exp(-miss))
	}
	return symptom + "; " + cmp.Or(e.likelySlip(points), "check the constants, the logarithm and the units")
}

// mostLnMissOfSlip is how near, in ln P, another reading of the constants must come to the points to be suggested.
const mostLnMissOfSlip = 0.1

// likelySlip tries every other reading of the constants, and describes the one with the fewest changes that meets the points.
// It is "" if none does.
func (e PrintedEquation) likelySlip(points []PurePoint) string {
	best, leastCost := "", math.Inf(1)
	for _, other := range e.readings() {
		changes := e.changesTo(other)
		miss := math.Abs(LnMiss(new(other.Equation()), points))
		// A miss that is allowed is under 1, and so only decides between readings with as many changes.
		cost := float64(len(changes)) + miss
		if miss < mostLnMissOfSlip && cost < leastCost {
			best = "it would agree with " + strings.Join(changes, ", ")
			leastCost = cost
		}
	}
	return best
}

// changesTo lists the keys of the configuration that would turn this reading into the other, each with its new value.
func (e PrintedEquation) changesTo(other PrintedEquation) []string {
	var changes []string
	if other.Log10 && !e.Log10 {
		changes = append(changes, "log: log10")
	}
	if !other.Log10 && e.Log10 {
		changes = append(changes, "log: ln")
	}
	if other.P != e.P {
		changes = append(changes, "P: "+other.P.Name)
	}
	if other.T != e.T {
		changes = append(changes, "T: "+other.T.Name)
	}
	if other.C != e.C {
		changes = append(changes, fmt.Sprint("C: ", other.C))
	}
	return changes
}

// readings returns the constants under each logarithm and unit of P and, for Antoine, each unit of T and sign of C.
func (e PrintedEquation) readings() (all []PrintedEquation) {
	temperatures, signs := []Unit{e.T}, []float64{1}
	if e.Antoine {
		temperatures, signs = TemperatureUnits, []float64{1, -1}
	}
	for _, log10 := range []bool{false, true} {
		for _, p := range PressureUnits {
			for _, t := range temperatures {
				for _, sign := range signs {
					other := e
					other.Log10, other.P, other.T, other.C = log10, p, t, sign*e.C
					all = append(all, other)
				}
			}
		}
	}
	return all
}
