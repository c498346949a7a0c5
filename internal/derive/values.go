// Package derive computes, with their uncertainties, the quantities of a point that its table does not state.
//
// Start with Values in this file, which needs no model. OverSolvent (solvent.go) adds what a trace solute's point owes
// to the model of its solvent. Both compute with the type uncertain (uncertain.go), which propagates uncertainties to
// first order and lets a missing input make its results missing.
package derive

import "congener/internal/vle"

// Values fills a point's values from what its table states. With dilute, component 1 is a trace solute.
// An entry of compounds is nil if that compound is not known.
func Values(p *vle.Point, compounds []*vle.Compound, dilute bool) {
	stated := &p.Stated
	x, y := moleFractions(stated, compounds, dilute)
	p.Values = vle.Values{
		TK: stated.TK, PkPa: stated.PkPa,
		X: x.measures(), Y: y.measures(),
		HEJMol: stated.HEJMol, GammaInf: stated.GammaInf,
	}
	if stated.SecondX != [2]vle.Measure{} {
		p.SecondX = secondLiquid(stated, compounds)
	}

	// Without compounds nothing can be completed or converted, but stated mole fractions still stand.
	statesMoleFractions := !stated.MassX && !stated.MassY && !stated.PartialY
	if len(compounds) == 0 && statesMoleFractions {
		p.X, p.Y = stated.X, stated.Y
	}
	if stated.Phenomenon == vle.Boiling {
		setVolatilities(p, x, y, missing, missing)
	}

	// A stand-in for the solute's molar mass cancels in y1/x1, but not in the mole fractions themselves.
	if dilute && stated.MassX && lacksMolarMass(compounds[0]) {
		p.X[0], p.Y[0] = vle.Measure{}, vle.Measure{}
	}
}

// lacksMolarMass reports whether a compound is known, but its molar mass is not.
func lacksMolarMass(c *vle.Compound) bool { return c != nil && !c.MolarMassGMol.OK }

// secondLiquid returns the mole fractions of a binary's other liquid, completed and converted as the first one's are.
func secondLiquid(s *vle.Stated, compounds []*vle.Compound) [2]vle.Measure {
	alone := vle.Stated{MassX: s.MassX}
	alone.X = vle.Fractions{s.SecondX[0], s.SecondX[1]}
	x, _ := moleFractions(&alone, compounds, false)
	return [2]vle.Measure{x[0].measure(), x[1].measure()}
}

// setVolatilities sets the point's K1, K2, Alpha12 and Alpha13, and returns K1. A stated value wins over a
// derived one, and a measured K2 or K3 over the solvent model's, which may be missing.
func setVolatilities(p *vle.Point, x, y phase, modelK2, modelK3 uncertain) (k1 uncertain) {
	measuredOr := func(i int, modelK uncertain) uncertain {
		if x[i].value > 0 && y[i].value > 0 {
			return ratio(y[i], x[i])
		}
		return modelK
	}
	k2, k3 := measuredOr(1, modelK2), measuredOr(2, modelK3)
	statedK1 := input(p.Stated.K1, inputK1)
	statedAlpha12 := input(p.Stated.Alpha12, inputAlpha12)

	// A table may give the uncertainty of K1 or alpha12 without its value, so each is applied to a derived value too.
	k1 = statedK1.or(ratio(y[0], x[0])).or(statedAlpha12.times(k2))
	k1 = k1.withStatedUncertainty(p.Stated.K1.U, inputK1)
	alpha12 := statedAlpha12.or(k1.over(k2))
	alpha12 = alpha12.withStatedUncertainty(p.Stated.Alpha12.U, inputAlpha12)

	p.K1 = k1.measure()
	p.K2 = k2.measure()
	p.Alpha12 = alpha12.measure()
	p.Alpha13 = k1.over(k3).measure()
	return k1
}
