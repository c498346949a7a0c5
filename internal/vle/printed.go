package vle

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/thermo"
)

// PrintedEquation is a vapor pressure in a paper's own logarithm and units:
//
//	Antoine   log P = A − B/(T + C)
//	DIPPR     log P = A + B/T + C ln T + D T^E, with T in K
type PrintedEquation struct {
	Antoine, Log10 bool
	A, B, C, D, E  float64
	P, T           Unit
}

// Equation returns it in the catalog's units.
func (e PrintedEquation) Equation() thermo.VaporPressure {
	base := 1.0
	if e.Log10 {
		base = math.Ln10
	}
	a := base*e.A + math.Log(1000*e.P.Factor)
	if !e.Antoine {
		return thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{a, base * e.B, base * e.C, base * e.D, e.E}}
	}
	// Some papers print A + B/(T + C). Since P rises with T, the sign of B leaves no doubt.
	return thermo.VaporPressure{Form: thermo.AntoineLn, Coefficients: []float64{a, base * math.Abs(e.B) * e.T.Factor, (e.C - e.T.Offset) * e.T.Factor}}
}

// PurePoint is a compound's saturation pressure at one temperature.
type PurePoint struct{ TK, PkPa float64 }

// LnMiss returns the median of ln(calculated/measured) over the points. It is +Inf where the equation has no value.
func LnMiss(equation *thermo.VaporPressure, points []PurePoint) float64 {
	misses := make([]float64, len(points))
	for i, p := range points {
		misses[i] = Some(math.Log(equation.At(p.TK) / p.PkPa)).Or(math.Inf(1))
	}
	slices.Sort(misses)
	return misses[len(misses)/2]
}

// grossMiss is the factor by which no careful equation misses, and the nearest slip of a unit does.
const grossMiss = 1.5

// Fault says how the equation grossly misses the points, and names the likeliest slip. It is "" if it does not.
func (e PrintedEquation) Fault(points []PurePoint) string {
	miss := LnMiss(new(e.Equation()), points)
	if math.Abs(miss) < math.Log(grossMiss) {
		return ""
	}
	symptom := "has no value there"
	if !math.IsInf(miss, 0) {
		symptom = fmt.Sprintf("is %.3g times too %s", math.Exp(math.Abs(miss)), map[bool]string{true: "high", false: "low"}[miss > 0])
	}
	return symptom + "; " + cmp.Or(e.likelySlip(points), "check the constants, the logarithm and the units")
}

// likelySlip tries every other reading of the constants, and takes that with the fewest changes which meets the points.
func (e PrintedEquation) likelySlip(points []PurePoint) string {
	const meets = 0.1 // in ln P
	best, least := "", math.Inf(1)
	for _, other := range e.readings() {
		var changes []string
		if other.Log10 != e.Log10 {
			changes = append(changes, "log: "+map[bool]string{true: "log10", false: "ln"}[other.Log10])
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
		miss := math.Abs(LnMiss(new(other.Equation()), points))
		if merit := float64(len(changes)) + miss; miss < meets && merit < least {
			best, least = "it would agree with "+strings.Join(changes, ", "), merit
		}
	}
	return best
}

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
