// Package derive computes, with their uncertainties, the quantities of a point that its table does not state.
package derive

import (
	"congener/internal/vle"
)

// roundingResidue is more than binary rounding leaves of 1 when decimal fractions that sum to 1 are taken from it.
const roundingResidue = 1e-15

// usualSoluteGMol stands in for a trace solute's molar mass, which cancels in its volatilities.
const usualSoluteGMol = 130

// phase is the mole fractions of a liquid or a vapor.
type phase [vle.MaxComponents]uncertain

// phases returns a point's liquid and vapor in mole fractions.
func phases(s *vle.Stated, compounds []*vle.Compound, dilute bool) (x, y phase) {
	x, y = complete(&s.X, inputX, len(compounds), dilute), complete(&s.Y, inputY, len(compounds), dilute)
	if s.MassX {
		x = x.byMoles(compounds, dilute)
	}
	if s.PartialY {
		y = phase{missing, missing, missing}
	}
	if s.MassY {
		y = y.byMoles(compounds, dilute)
	}
	return x, y
}

// complete fills in a single missing fraction by difference. A trace solute is
// never found that way; where it was not measured, it counts as none in the sum.
func complete(stated *vle.Fractions, firstInput, n int, dilute bool) phase {
	p := phase{missing, missing, missing}
	rest, gaps, gap := exact(1), 0, 0
	rest.stated = true
	for i := range n {
		switch p[i] = input(stated[i], firstInput+i); {
		case p[i].known():
			rest = rest.minus(p[i])
			rest.stated = rest.stated && (p[i].stated || dilute && i == 0)
		case !dilute || i > 0:
			gaps, gap = gaps+1, i
		}
	}
	if gaps == 1 && n > 1 {
		// A shortfall is judged by the range rule, on the stated fractions.
		rest.v = vle.Tidy(max(rest.v, 0))
		if rest.v < roundingResidue {
			rest.v = 0
		}
		p[gap] = rest
	}
	return p
}

func (p phase) byMoles(compounds []*vle.Compound, dilute bool) phase {
	total := exact(0)
	for i, c := range compounds {
		if c == nil || !c.MolarMassGMol.OK && (!dilute || i > 0) {
			return phase{missing, missing, missing}
		}
		p[i] = p[i].over(exact(c.MolarMassGMol.Or(usualSoluteGMol)))
		if p[i].known() || !dilute || i > 0 {
			total = total.plus(p[i])
		}
	}
	for i := range compounds {
		p[i] = p[i].over(total)
	}
	return p
}

func (p *phase) fractions() (f vle.Fractions) {
	for i := range p {
		f[i] = p[i].measure()
	}
	return f
}

// Values fills a point's values from what its table states. With dilute, component 1 is a trace.
func Values(p *vle.Point, compounds []*vle.Compound, dilute bool) {
	x, y := phases(&p.Stated, compounds, dilute)
	p.Values = vle.Values{TK: p.Stated.TK, PkPa: p.Stated.PkPa, X: x.fractions(), Y: y.fractions(), HEJMol: p.Stated.HEJMol, GammaInf: p.Stated.GammaInf}
	if p.Stated.SecondX != [2]vle.Measure{} {
		p.SecondX = secondLiquid(&p.Stated, compounds)
	}
	if len(compounds) == 0 && !p.Stated.MassX && !p.Stated.MassY && !p.Stated.PartialY {
		p.X, p.Y = p.Stated.X, p.Stated.Y
	}
	if p.Stated.Phenomenon == vle.Boiling {
		setVolatilities(p, x, y, missing, missing)
	}
	if dilute && p.Stated.MassX && compounds[0] != nil && !compounds[0].MolarMassGMol.OK {
		p.X[0], p.Y[0] = vle.Measure{}, vle.Measure{}
	}
}

func secondLiquid(s *vle.Stated, compounds []*vle.Compound) [2]vle.Measure {
	alone := vle.Stated{Values: vle.Values{X: vle.Fractions{s.SecondX[0], s.SecondX[1]}}, MassX: s.MassX}
	x, _ := phases(&alone, compounds, false)
	return [2]vle.Measure{x[0].measure(), x[1].measure()}
}

// setVolatilities derives K1, alpha12 and alpha13. A stated value wins over a
// derived one, and a measured K2 or K3 over the solvent model's, which may be missing.
func setVolatilities(p *vle.Point, x, y phase, modelK2, modelK3 uncertain) (k1 uncertain) {
	measured := func(i int, model uncertain) uncertain {
		if x[i].v > 0 && y[i].v > 0 {
			return ratio(y[i], x[i])
		}
		return model
	}
	k2, k3 := measured(1, modelK2), measured(2, modelK3)
	alpha := input(p.Stated.Alpha12, inputAlpha12)
	k1 = input(p.Stated.K1, inputK1).or(ratio(y[0], x[0])).or(alpha.times(k2)).withStandard(p.Stated.K1.U, inputK1)
	alpha = alpha.or(k1.over(k2)).withStandard(p.Stated.Alpha12.U, inputAlpha12)
	p.K1, p.K2, p.Alpha12, p.Alpha13 = k1.measure(), k2.measure(), alpha.measure(), k1.over(k3).measure()
	return k1
}
