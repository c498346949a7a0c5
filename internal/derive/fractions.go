package derive

import "congener/internal/vle"

// roundingResidue is more than binary rounding leaves of 1 when decimal fractions that sum to 1 are taken from it.
const roundingResidue = 1e-15

// usualSoluteGMol stands in for a trace solute's molar mass where that is not known.
// It cancels in the volatilities if both phases are given by mass.
const usualSoluteGMol = 130

// phase is the fractions of the components of a liquid or a vapor.
type phase [vle.MaxComponents]uncertain

// missingPhase is a phase of which nothing is known.
var missingPhase = phase{missing, missing, missing}

// isTrace reports whether component i is the trace solute of a dilute point.
func isTrace(i int, dilute bool) bool { return dilute && i == 0 }

// moleFractions returns a point's liquid and vapor in mole fractions.
func moleFractions(s *vle.Stated, compounds []*vle.Compound, dilute bool) (x, y phase) {
	x = complete(&s.X, inputX, len(compounds), dilute)
	if s.MassX {
		x = x.fromMassFractions(compounds, dilute)
	}
	y = complete(&s.Y, inputY, len(compounds), dilute)
	if s.PartialY {
		y = missingPhase // what is stated are pressures, which OverSolvent converts
	}
	if s.MassY {
		y = y.fromMassFractions(compounds, dilute)
	}
	return x, y
}

// complete returns the stated fractions of n components, with a single missing one filled in by difference. A trace
// solute is never found that way; where it was not measured, it counts as none in the sum. firstInput is inputX or inputY.
func complete(stated *vle.Fractions, firstInput, n int, dilute bool) phase {
	fractions := missingPhase
	rest := exact(1)
	rest.hasUncertainty = true
	var unknowns, unknown int
	for i := range n {
		fractions[i] = input(stated[i], firstInput+i)
		switch {
		case fractions[i].known():
			rest = rest.minus(fractions[i])
			// The difference has an uncertainty if all its terms do. A trace is too small to count.
			if !fractions[i].hasUncertainty && !isTrace(i, dilute) {
				rest.hasUncertainty = false
			}
		case !isTrace(i, dilute):
			unknowns++
			unknown = i
		}
	}
	if unknowns == 1 && n > 1 {
		// Stated fractions that exceed 1 are for the range rule to judge; here they merely leave nothing.
		rest.value = vle.Tidy(max(rest.value, 0))
		if rest.value < roundingResidue {
			rest.value = 0
		}
		fractions[unknown] = rest
	}
	return fractions
}

// fromMassFractions converts to mole fractions. All are missing if a compound, a molar mass or a mass fraction is,
// except that the molar mass and the fraction of a trace solute can be done without.
func (p phase) fromMassFractions(compounds []*vle.Compound, dilute bool) phase {
	// First the moles in a gram, and their sum.
	total := exact(0)
	for i, compound := range compounds {
		if compound == nil {
			return missingPhase
		}
		if !compound.MolarMassGMol.OK && !isTrace(i, dilute) {
			return missingPhase
		}
		p[i] = p[i].over(exact(compound.MolarMassGMol.Or(usualSoluteGMol)))
		if p[i].known() || !isTrace(i, dilute) {
			total = total.plus(p[i])
		}
	}
	for i := range compounds {
		p[i] = p[i].over(total)
	}
	return p
}

// measures returns the fractions as a point holds them.
func (p *phase) measures() (fractions vle.Fractions) {
	for i := range p {
		fractions[i] = p[i].measure()
	}
	return fractions
}
