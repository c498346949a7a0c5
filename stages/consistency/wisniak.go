package consistency

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// watsonExponent carries an enthalpy of vaporization from the normal boiling point to another.
const watsonExponent = 0.38

// boiling is a pure compound at its boiling point under the set's pressure.
type boiling struct {
	tK float64
	// tabulated and fromSlope are its entropy of vaporization in J/(mol K): from the catalog's enthalpy, and from its vapor pressure.
	tabulated, fromSlope vle.Opt
}

// boilingOf returns the zero value if component i has no boiling point there.
func boilingOf(s *subject, i int) boiling {
	ideal, err := settings.Fit{}.Sizes.Mixture(thermo.NRTL, s.pool.Compounds...)
	if err != nil {
		return boiling{}
	}
	x := make([]float64, 2)
	x[i] = 1
	tK, err := ideal.BubbleTemperature(s.set.Held, x, make([]float64, 2), s.all[0].t)
	if err != nil {
		return boiling{}
	}
	b, c := boiling{tK: tK}, s.pool.Compounds[i]
	_, slope := c.Psat.Ln(b.tK)
	b.fromSlope = vle.Some(cubic.R * b.tK * slope)
	if c.VaporizationJPerMol.OK && c.CriticalK.OK && c.BoilingK.OK {
		watson := math.Pow((c.CriticalK.V-b.tK)/(c.CriticalK.V-c.BoilingK.V), watsonExponent)
		b.tabulated = vle.Some(c.VaporizationJPerMol.V * watson / b.tK)
	}
	return b
}

// wisniak is the L-W test of Wisniak, Ind. Eng. Chem. Res. 32 (1993) 1531. Under an ideal vapor y cancels out of
// it, and what is left compares vapor pressures with enthalpies of vaporization; so it only advises.
func wisniak(s *subject) vle.Verdict {
	if slices.ContainsFunc(s.pool.Compounds, (*vle.Compound).IsAcid) {
		return notApplicable("an acid's dimers falsify its enthalpy of vaporization")
	}
	first, second := boilingOf(s, 0), boilingOf(s, 1)
	boilingK, limit := [2]float64{first.tK, second.tK}, s.rules.Limits.Wisniak
	const advice = "advisory only, since it cannot see y"
	if !first.fromSlope.OK || !second.fromSlope.OK {
		return notApplicable("a vapor-pressure equation does not reach %g kPa", s.set.Held)
	}
	bySlopes := lwDeviation(s.all, s.pure, boilingK, [2]float64{first.fromSlope.V, second.fromSlope.V})
	if !first.tabulated.OK || !second.tabulated.OK {
		return under(bySlopes, limit, "D = %.3f with enthalpies of vaporization from the slopes of the vapor pressures; %s", bySlopes, advice)
	}
	d := lwDeviation(s.all, s.pure, boilingK, [2]float64{first.tabulated.V, second.tabulated.V})
	return under(d, limit, "D = %.3f with the catalog's enthalpies of vaporization, and %.3f with those from the slopes of the vapor pressures; %s", d, bySlopes, advice)
}

// lwDeviation returns D = 100 |∫L − ∫W|/|∫L + ∫W|, by trapezoids with L = W = 0 at both ends:
//
//	L = Σ xi Si Tbi/S − T     W = (RT/S) Σ xi ln(P/Psat,i)     S = Σ xi Si
func lwDeviation(points []point, pure []thermo.Pure, boilingK, entropy [2]float64) float64 {
	x, l, w := []float64{0}, []float64{0}, []float64{0}
	for _, p := range points {
		if p.x[0] == 0 || p.x[1] == 0 {
			continue
		}
		var total, weightedK, lnRatio float64
		for i := range pure {
			total += p.x[i] * entropy[i]
			weightedK += p.x[i] * entropy[i] * boilingK[i]
			lnRatio += p.x[i] * math.Log(p.p/pure[i].Psat.At(p.t))
		}
		x, l, w = append(x, p.x[0]), append(l, weightedK/total-p.t), append(w, cubic.R*p.t/total*lnRatio)
	}
	x = append(x, 1)
	areaL, areaW := integrate.Trapezoidal(x, append(l, 0)), integrate.Trapezoidal(x, append(w, 0))
	return 100 * math.Abs(areaL-areaW) / math.Abs(areaL+areaW)
}
