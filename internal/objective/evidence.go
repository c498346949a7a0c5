package objective

import (
	"math"
	"slices"

	"congener/internal/vle"
)

// Evidence sums up what some sets say, as far as it changes how they are fitted.
type Evidence struct {
	VLE, Enthalpies, TwoLiquids, LimitingGammas bool
	// RichInFirst means that γ of component 2 is measured in a liquid that is mostly component 1.
	RichInFirst bool
	// LargestLnGamma is the largest that a γ at infinite dilution, or a solubility, implies.
	LargestLnGamma float64
}

// EvidenceOf surveys the accepted points.
func EvidenceOf(sets []*vle.Dataset, first vle.Component) (e Evidence) {
	for _, set := range sets {
		own := slices.Index(set.Components, first)
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status != vle.Accepted {
				continue
			}
			const mostly = 0.5
			e.RichInFirst = e.RichInFirst || !p.HEJMol.OK && (p.X[own].V > mostly || p.SecondX[0].OK)
			switch p.Stated.Phenomenon {
			case vle.Boiling:
				e.VLE = true
			case vle.Mixing:
				e.Enthalpies = true
			case vle.InfiniteDilution:
				e.LimitingGammas = true
				e.LargestLnGamma = max(e.LargestLnGamma, math.Log(p.GammaInf.V))
			case vle.TwoLiquids, vle.ThreePhases:
				e.TwoLiquids = true
				for _, x := range [...]vle.Measure{p.X[0], p.X[1], p.SecondX[0], p.SecondX[1]} {
					if x.V > 0 {
						e.LargestLnGamma = max(e.LargestLnGamma, -math.Log(x.V))
					}
				}
			case vle.Azeotrope:
			}
		}
	}
	return e
}
