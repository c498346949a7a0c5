package objective

import (
	"context"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// A scatter rests on at least enoughFreedom degrees of freedom; those that the points lack count with usualScatter.
	enoughFreedom, usualScatter = 6.0, 0.1
	// leastScatter keeps the scale of exact data above 0.
	leastScatter = 1e-5
	// leastJointScatter keeps a few smooth points from outweighing the binary data, which are scaled by the differences between laboratories.
	leastJointScatter = 0.02
	jointStarts       = 24
	// energySpread is the size, in cal/mol, to which a solute's energies are held.
	energySpread = 4000.0
	// farSpreads is how many of its spreads a γ may lie from its expectation before the pair is unphysical.
	farSpreads = 3.0
)

// expectation is what a quantity is thought to be without data.
type expectation struct{ center, spread float64 }

// expectedInSolute returns ln γ of a solvent at infinite dilution in the solute: the estimate's, or else a value that suits most aroma compounds.
func expectedInSolute(s Setup, solvent int, tK float64) expectation {
	e := expectation{center: 0.5, spread: 0.5}
	if s.Liquid.Compounds[solvent].CAS == vle.WaterCAS {
		e = expectation{center: 2.3, spread: 0.8}
	}
	if s.Estimate != nil {
		e.center = s.Estimate.Liquid.LnGammaOfTrace(solvent, 0, tK)
	}
	return e
}

// restrainTrace scales the residuals by the scatter about the free fit, and restrains what dilute data cannot see: the solvents in the solute.
func restrainTrace(ctx context.Context, s Setup) {
	l, domain := s.Liquid, s.Problem.Domain()
	scatter := scatterOfFreeFit(ctx, &fit.Regression{Form: l, Blocks: s.Problem.Blocks[:1]})
	if len(s.Binaries) > 0 {
		scatter, l.From = max(scatter, leastJointScatter), vle.Thinned(l.From, jointStarts)
	}
	divideRows(&s.Problem.Blocks[0], scatter)
	s.Problem.Loss = fit.Robust{}

	tK, strength := middle(domain.TK), RestraintStrength(s.Problem)
	l.Restrain()
	// With c held at 0.3, NRTL gives a terpene its large γ in ethanol only by splitting the two.
	l.Release(fit.Freedom{NonRandomness: true})
	// Binary data are seldom at the temperatures of the still.
	l.ReleaseOf(slices.DeleteFunc(slices.Clone(l.Pairs), func(p fit.Pair) bool { _, has := s.Binaries[p]; return !has }), fit.Freedom{Slopes: true})
	for i, start := range l.From {
		for _, slot := range l.Free[len(start):] {
			l.From[i] = append(l.From[i], map[fit.Field]float64{fit.NonRandomness: thermo.DefaultNonRandomness}[slot.Field])
		}
	}
	s.Problem.Restraints = []fit.Restraint{shapeRestraint(s, strength), farSideRestraint(s, tK, strength)}

	mixing := mixingPairs(s, domain.TK)
	s.Problem.Faults = func() []vle.Flag { return flagIf(anySplits(l, mixing, domain.TK), vle.FlagUnphysicalPair) }
	s.Problem.Remedies = []fit.Remedy{oneLiquid(l, mixing, domain.TK, strength)}
}

// seesFarSide reports whether binary data reach a liquid that is rich in the solute.
func (s *Setup) seesFarSide(p fit.Pair) bool { return s.Binaries[p].RichInFirst }

// hasUnphysicalSolute reports whether the solute splits from a solvent that it should mix with, or a solvent's γ in it is far from what is expected.
func hasUnphysicalSolute(s Setup) bool {
	tK := s.Problem.Domain().TK
	for _, p := range s.Liquid.Pairs {
		e := expectedInSolute(s, p.J, middle(tK))
		if !s.seesFarSide(p) && math.Abs(s.Liquid.Mixture.Liquid.LnGammaOfTrace(p.J, p.I, middle(tK))-e.center) > farSpreads*e.spread {
			return true
		}
	}
	return anySplits(s.Liquid, mixingPairs(s, tK), tK)
}

// scatterOfFreeFit returns the standard deviation about the best fit with no restraints.
func scatterOfFreeFit(ctx context.Context, problem *fit.Regression) float64 {
	squares := problem.LeastSquares()
	freedom, cost := float64(squares.Rows-len(squares.Scale)), 0.0
	if minima, err := lsq.Search(ctx, squares, problem.Guide(), problem.Form.Starts()); err == nil && freedom > 0 {
		cost = minima[0].Cost
	}
	lacking := max(0, enoughFreedom-max(freedom, 0))
	return max(leastScatter, math.Sqrt((cost+lacking*usualScatter*usualScatter)/max(freedom, enoughFreedom)))
}

// divideRows divides each residual of a block by the scatter or, if that is larger, by its stated error.
func divideRows(block *fit.Block, scatter float64) {
	if block.Sample != nil {
		divideRows(block.Sample, scatter)
	}
	write := block.Residuals.Write
	block.Residuals.Write = func(r, jac []float64) {
		write(r, jac)
		columns := len(jac) / len(r)
		for i := range r {
			weight := 1 / max(scatter, block.Points[i].StatedError)
			r[i] *= weight
			for k := range columns {
				jac[i*columns+k] *= weight
			}
		}
	}
}

// farSideRestraint holds each solvent's γ in the solute near its expectation, and the energies within reason.
func farSideRestraint(s Setup, tK, strength float64) fit.Restraint {
	l := s.Liquid
	expected := []expectation{expectedInSolute(s, 1, tK), expectedInSolute(s, 2, tK)}
	energies := slices.DeleteFunc(slices.Clone(l.Free), func(slot fit.Slot) bool { return slot.Field != fit.Energy })
	pureSolute, lnGamma := []float64{1, 0, 0}, make([]float64, vle.MaxComponents)
	write := func(r, _ []float64) {
		liquid := &l.Mixture.Liquid
		liquid.LnGamma(tK, pureSolute, lnGamma)
		for i, e := range expected {
			r[i] = 0
			if !s.seesFarSide(fit.Pair{J: 1 + i}) {
				r[i] = strength * (lnGamma[1+i] - e.center) / e.spread
			}
		}
		for i, slot := range energies {
			r[len(expected)+i] = strength * slot.Get(liquid) / energySpread
		}
	}
	return fit.Restraint{Rows: len(expected) + len(energies), Residuals: fit.Residuals{Write: write, Numeric: true}}
}
