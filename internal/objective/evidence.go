package objective

import (
	"math"
	"slices"

	"congener/internal/vle"
)

// richX is the mole fraction above which a liquid consists mostly of one component.
const richX = 0.5

// Evidence sums up what some sets say, as far as it changes how they are fitted.
type Evidence struct {
	// Each of these is true if some accepted point is of that kind. An azeotrope counts as none of them.
	VLE, Enthalpies, TwoLiquids, LimitingGammas bool
	// RichInFirst means that γ of the second component is measured in a liquid that is mostly the first component.
	RichInFirst bool
	// LargestLnGamma is the largest ln γ that a γ at infinite dilution or a solubility implies, and at least 0.
	LargestLnGamma float64
}

// EvidenceOf surveys the accepted points of the sets. first is the first component of the model, which every set must have.
func EvidenceOf(sets []*vle.Dataset, first vle.Component) Evidence {
	var evidence Evidence
	for _, set := range sets {
		indexOfFirst := slices.Index(set.Components, first)
		for i := range set.Points {
			if p := &set.Points[i]; p.Status == vle.Accepted {
				evidence.add(p, indexOfFirst)
			}
		}
	}
	return evidence
}

func (e *Evidence) add(p *vle.Point, indexOfFirst int) {
	// An enthalpy measures no γ. Of two liquids in equilibrium, one is taken to be rich in each component.
	if !e.RichInFirst && !p.HEJMol.OK {
		e.RichInFirst = p.X[indexOfFirst].V > richX || p.SecondX[0].OK
	}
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
		// A sparingly soluble component has an activity near 1, so that its γ is about 1/x.
		for _, x := range [...]vle.Measure{p.X[0], p.X[1], p.SecondX[0], p.SecondX[1]} {
			if x.V > 0 {
				e.LargestLnGamma = max(e.LargestLnGamma, -math.Log(x.V))
			}
		}
	case vle.Azeotrope:
		// Azeotropes alone are fitted as a system with no VLE is.
	}
}
