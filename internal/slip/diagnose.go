package slip

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/vle"
)

// Usual is the advice where no one slip explains the data.
const Usual = "check the units of T and P, the order of the components, and the basis of the fractions"

// A slip explains a poor fit if, without it, the miss is under explainedMiss, and under explainedShare of what it
// was beyond the limit of 1. A fit that is only just poor thus needs strong evidence, since some slip may mend it by chance.
const explainedMiss, explainedShare = 0.7, 0.35

// Miss says how badly sets are described, as a share of what makes a fit poor.
type Miss func(sets []*vle.Dataset) float64

// MissOf counts a model that has no value at the data as further from them than any that has.
func MissOf(f *vle.Fit) float64 {
	if f.Failure != nil {
		return math.Inf(1)
	}
	return f.Miss
}

// Best returns the slip whose correction leaves the least miss, if that is under the limit; or else "".
func Best(slips []Slip, sets []*vle.Dataset, compounds []*vle.Compound, limit float64, miss Miss) string {
	best := ""
	for _, s := range slips {
		corrected := make([]*vle.Dataset, len(sets))
		for i, set := range sets {
			corrected[i] = s.Corrected(set, compounds)
		}
		left := miss(corrected)
		if left < limit {
			best, limit = s.String(), left
		}
	}
	return best
}

// ByOwnFit returns the slip that explains why sets cannot be fitted, or "". asRead is their miss as they stand.
func ByOwnFit(sets []*vle.Dataset, compounds []*vle.Compound, asRead float64, miss Miss) string {
	samples := vle.AcceptedPoints(sets...)
	if asRead <= 1 || len(samples) == 0 {
		return ""
	}
	return Best(Candidates(sets, compounds, lnRaoultGap(samples, compounds)), sets, compounds, min(explainedMiss, explainedShare*(asRead-1)), miss)
}

// Impossibility says why no liquid could give most of the points, or is "". Since no activity exceeds 1, nothing boils above
// the sum of the pure vapor pressures, as two liquids that do not mix do. And a gas does not lower the pressure of its solvent by much.
func Impossibility(sets []*vle.Dataset, compounds []*vle.Compound) string {
	// These leave room for a real vapor, for a vapor pressure that is somewhat off, and for a gas that binds its solvent.
	const roomAbove, roomBelow = 1.3, 0.1
	samples := slices.DeleteFunc(vle.AcceptedPoints(sets...), func(s vle.Sample) bool { return !s.TK.OK || !s.PkPa.OK })
	var tooHigh, tooLow int
	for _, s := range samples {
		sumKPa, leastKPa, hasGas := 0.0, math.Inf(1), false
		for _, c := range compounds {
			psat := c.Psat.At(s.TK.V)
			if c.CriticalK.OK && s.TK.V >= c.CriticalK.V {
				psat, hasGas = c.Psat.At(c.CriticalK.V), true
			}
			sumKPa, leastKPa = sumKPa+psat, min(leastKPa, psat)
		}
		switch {
		case !hasGas && s.PkPa.V > roomAbove*sumKPa:
			tooHigh++
		case hasGas && s.PkPa.V < roomBelow*leastKPa:
			tooLow++
		}
	}
	switch {
	case 2*tooHigh > len(samples):
		return fmt.Sprintf("most pressures are over %g times the sum of the pure vapor pressures", roomAbove)
	case 2*tooLow > len(samples):
		return "most pressures are far too low for a liquid at these temperatures"
	}
	return ""
}

// lnRaoultGap returns the logarithm of the factor by which P falls short of Raoult's law for the most abundant
// component: the median over the third of the points that are nearest to a pure liquid.
func lnRaoultGap(samples []vle.Sample, compounds []*vle.Compound) float64 {
	type estimate struct{ purity, lnGap float64 }
	var estimates []estimate
	for _, s := range samples {
		v := s.Set.InOrder(s.Point, vle.ComponentsOf(compounds))
		if !v.TK.OK || !v.PkPa.OK {
			continue
		}
		if !v.X[0].OK {
			v.X = v.Y // near a pure liquid, a dew point is its boiling point
		}
		major, raoult := 0, 0.0
		for i, c := range compounds {
			raoult += v.X[i].V * c.Psat.At(v.TK.V)
			if v.X[i].V > v.X[major].V {
				major = i
			}
		}
		if y := v.Y[major]; y.Or(0) > 0 {
			raoult = v.X[major].V * compounds[major].Psat.At(v.TK.V) / y.V
		}
		estimates = append(estimates, estimate{v.X[major].V, math.Log(raoult / v.PkPa.V)})
	}
	if estimates == nil {
		return math.NaN()
	}
	slices.SortStableFunc(estimates, func(a, b estimate) int { return cmp.Compare(b.purity, a.purity) })
	purest := estimates[:(len(estimates)+2)/3]
	slices.SortFunc(purest, func(a, b estimate) int { return cmp.Compare(a.lnGap, b.lnGap) })
	return purest[len(purest)/2].lnGap
}
