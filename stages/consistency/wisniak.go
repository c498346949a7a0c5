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

// watsonExponent is that of Watson's rule: an enthalpy of vaporization goes as (Tc − T) to this power.
const watsonExponent = 0.38

// wisniak is the L-W test of Wisniak, Ind. Eng. Chem. Res. 32 (1993) 1531. Under an ideal vapor y cancels out of
// it, and what is left compares vapor pressures with enthalpies of vaporization; so it only advises.
func wisniak(s *subject) vle.Verdict {
	const advice = "advisory only, since it cannot see y"
	if slices.ContainsFunc(s.pool.Compounds, (*vle.Compound).IsAcid) {
		return notApplicable("an acid's dimers falsify its enthalpy of vaporization")
	}
	first, second := s.pureBoiling(0), s.pureBoiling(1)
	if !first.entropyFromSlope.OK || !second.entropyFromSlope.OK {
		return notApplicable("a vapor-pressure equation does not reach %g kPa", s.set.Held)
	}
	deviationWith := func(entropy1, entropy2 vle.Opt) float64 {
		return lwDeviation(s.mixtures(), s.pure, [2]float64{first.tK, second.tK}, [2]float64{entropy1.V, entropy2.V})
	}
	limit := s.rules.Limits.Wisniak

	// The catalog's enthalpies decide where it has both, since they are independent of the vapor pressures.
	bySlopes := deviationWith(first.entropyFromSlope, second.entropyFromSlope)
	if !first.entropyFromCatalog.OK || !second.entropyFromCatalog.OK {
		return passIfUnder(bySlopes, limit,
			"D = %.3f with enthalpies of vaporization from the slopes of the vapor pressures; %s", bySlopes, advice)
	}
	byCatalog := deviationWith(first.entropyFromCatalog, second.entropyFromCatalog)
	return passIfUnder(byCatalog, limit,
		"D = %.3f with the catalog's enthalpies of vaporization, and %.3f with those from the slopes of the vapor pressures; %s",
		byCatalog, bySlopes, advice)
}

// pureBoiling is a pure compound at its boiling point under the set's pressure.
type pureBoiling struct {
	tK float64
	// These are its entropy of vaporization in J/(mol K): from the catalog's enthalpy, and from the slope of its vapor pressure.
	entropyFromCatalog, entropyFromSlope vle.Opt
}

// pureBoiling returns the zero value if component i has no boiling point at the set's pressure.
func (s *subject) pureBoiling(i int) pureBoiling {
	// The boiling point is the bubble point of a mixture in which the other component is absent.
	ideal, err := settings.Sizes{}.Mixture(thermo.NRTL, s.pool.Compounds...)
	if err != nil {
		return pureBoiling{}
	}
	x, k := make([]float64, 2), make([]float64, 2)
	x[i] = 1
	tK, err := ideal.BubbleTemperature(s.set.Held, x, k, s.points[0].tK)
	if err != nil {
		return pureBoiling{}
	}

	// By the Clausius-Clapeyron equation, the entropy is R T d ln P/dT.
	c := s.pool.Compounds[i]
	_, lnPSlope := c.Psat.Ln(tK)
	boiling := pureBoiling{tK: tK, entropyFromSlope: vle.Some(cubic.R * tK * lnPSlope)}

	// The catalog's enthalpy is at the normal boiling point, and Watson's rule carries it to this one.
	if c.VaporizationJPerMol.OK && c.CriticalK.OK && c.BoilingK.OK {
		watson := math.Pow((c.CriticalK.V-tK)/(c.CriticalK.V-c.BoilingK.V), watsonExponent)
		boiling.entropyFromCatalog = vle.Some(c.VaporizationJPerMol.V * watson / tK)
	}
	return boiling
}

// lwDeviation returns D = 100 |∫L − ∫W|/|∫L + ∫W| for mixtures by rising x1, with the entropies of vaporization Si:
//
//	L = Σ xi Si Tbi/S − T     W = (RT/S) Σ xi ln(P/Psat,i)     S = Σ xi Si
//
// The integrals over x1 are by trapezoids, with L = W = 0 at both pure ends.
func lwDeviation(mixtures []point, pure []thermo.Pure, boilingK, entropy [2]float64) float64 {
	withEnds := len(mixtures) + 2
	x, l, w := make([]float64, withEnds), make([]float64, withEnds), make([]float64, withEnds)
	x[withEnds-1] = 1
	for j, p := range mixtures {
		var meanEntropy, meanEnthalpy, meanLnRatio float64
		for i := range pure {
			meanEntropy += p.x[i] * entropy[i]
			meanEnthalpy += p.x[i] * entropy[i] * boilingK[i]
			meanLnRatio += p.x[i] * math.Log(p.pKPa/pure[i].Psat.At(p.tK))
		}
		x[j+1] = p.x[0]
		l[j+1] = meanEnthalpy/meanEntropy - p.tK
		w[j+1] = cubic.R * p.tK / meanEntropy * meanLnRatio
	}
	areaL, areaW := integrate.Trapezoidal(x, l), integrate.Trapezoidal(x, w)
	return 100 * math.Abs(areaL-areaW) / math.Abs(areaL+areaW)
}
