package objective

import (
	"context"
	"math"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The scatter of ln alpha12, which is the unit of a trace solute's residuals.
const (
	// A scatter rests on at least leastDegreesOfFreedom. Each degree that the points lack counts with assumedScatter,
	// so that a few points which are met by chance do not pass for precise ones.
	leastDegreesOfFreedom = 6.0
	assumedScatter        = 0.1
	// leastScatter keeps the unit of exact data above 0.
	leastScatter = 1e-5
	// leastJointScatter keeps a few smooth points from outweighing the binary data,
	// which are scaled by the differences between laboratories.
	leastJointScatter = 0.02
)

const (
	// jointStarts bounds the starts of a fit that has binary data too, whose derivatives need finite differences.
	jointStarts = 24
	// energySpread is the spread with which a solute's energies are held near 0.
	energySpread = 4000.0 // cal/mol
	// unphysicalSpreads is how many spreads a solvent's ln γ may lie from its expectation before the pair is unphysical.
	unphysicalSpreads = 3.0
)

// expectation is what a quantity is thought to be without data.
type expectation struct{ center, spread float64 }

// The ln γ of a solvent at infinite dilution in the solute, as it suits most aroma compounds.
var (
	waterInSolute        = expectation{center: 2.3, spread: 0.8}
	otherSolventInSolute = expectation{center: 0.5, spread: 0.5}
)

// expectedInSolute returns the expected ln γ of a solvent at infinite dilution in the solute. An estimate, if any, gives its center.
func expectedInSolute(s Setup, solvent int, tK float64) expectation {
	expected := otherSolventInSolute
	if s.isWater(solvent) {
		expected = waterInSolute
	}
	if s.Estimate != nil {
		expected.center = s.Estimate.Liquid.LnGammaOfTrace(solvent, 0, tK)
	}
	return expected
}

// restrainTrace sets up the restrained fit of a trace solute. It scales the residuals by their scatter about
// the unrestrained fit, and restrains what dilute data cannot see: the γ of the solvents in the solute.
func restrainTrace(ctx context.Context, s Setup) {
	regression, liquid := s.Regression, s.Liquid
	rangeK := regression.Domain().TK

	// The first block has the dilute data, and any further blocks have the solute's binary data.
	scatter := scatterOfFreeFit(ctx, &fit.Regression{Form: liquid, Blocks: regression.Blocks[:1]})
	if len(s.Binaries) > 0 {
		scatter = max(scatter, leastJointScatter)
		liquid.StartPoints = vle.Thinned(liquid.StartPoints, jointStarts)
	}
	divideRows(&regression.Blocks[0], scatter)
	regression.Loss = fit.Robust{}

	liquid.Restrain()
	// With c held at 0.3, NRTL gives a terpene its large γ in ethanol only by splitting the two.
	liquid.Release(fit.Freedom{NonRandomness: true})
	// Binary data are seldom at the temperatures of the still, so the pairs that have such data need slopes in T.
	liquid.ReleaseOf(lists.Filter(liquid.Pairs, s.hasBinaryData), fit.Freedom{Slopes: true})
	extendStarts(liquid)

	strength := RestraintStrength(regression)
	regression.Restraints = []fit.Restraint{shapeRestraint(s, strength), pureSoluteRestraint(s, middle(rangeK), strength)}

	miscible := misciblePairs(s, rangeK)
	regression.Faults = func() []vle.Flag { return flagIf(anyPairSplits(liquid, miscible, rangeK), vle.FlagUnphysicalPair) }
	regression.Remedies = []fit.Remedy{oneLiquidRemedy(liquid, miscible, rangeK, strength)}
}

// extendStarts gives each start a value for the parameters that were freed after it was made: 0.3 for c, and 0 for a slope.
func extendStarts(liquid *fit.Liquid) {
	for i, start := range liquid.StartPoints {
		for _, slot := range liquid.Free[len(start):] {
			value := 0.0
			if slot.Field == fit.NonRandomness {
				value = thermo.DefaultNonRandomness
			}
			liquid.StartPoints[i] = append(liquid.StartPoints[i], value)
		}
	}
}

func (s *Setup) hasBinaryData(pair fit.Pair) bool {
	_, has := s.Binaries[pair]
	return has
}

// measuresSolventInSolute reports whether binary data give a solvent's γ in a liquid that is mostly the solute.
func (s *Setup) measuresSolventInSolute(solvent int) bool {
	return s.Binaries[fit.Pair{I: 0, J: solvent}].RichInFirst
}

// hasUnphysicalSolute reports whether a solvent's unmeasured γ in the solute is far from what is expected,
// or the solute splits from a solvent that it should mix with.
func hasUnphysicalSolute(s Setup) bool {
	rangeK := s.Regression.Domain().TK
	for _, pair := range s.Liquid.Pairs {
		solute, solvent := pair.I, pair.J
		if s.measuresSolventInSolute(solvent) {
			continue
		}
		expected := expectedInSolute(s, solvent, middle(rangeK))
		lnGamma := s.Liquid.Mixture.Liquid.LnGammaOfTrace(solvent, solute, middle(rangeK))
		if math.Abs(lnGamma-expected.center) > unphysicalSpreads*expected.spread {
			return true
		}
	}
	return anyPairSplits(s.Liquid, misciblePairs(s, rangeK), rangeK)
}

// scatterOfFreeFit returns the standard deviation of the residuals about the best fit of a regression that has no restraints.
func scatterOfFreeFit(ctx context.Context, regression *fit.Regression) float64 {
	squares := regression.LeastSquares()
	degreesOfFreedom := float64(squares.Rows - len(squares.Scale))
	sumSquares := 0.0
	minima, err := lsq.Search(ctx, squares, regression.Guide(), regression.Form.Starts())
	if err == nil && degreesOfFreedom > 0 {
		sumSquares = minima[0].Cost
	}
	lacking := max(0, leastDegreesOfFreedom-max(degreesOfFreedom, 0))
	variance := (sumSquares + lacking*assumedScatter*assumedScatter) / max(degreesOfFreedom, leastDegreesOfFreedom)
	return max(leastScatter, math.Sqrt(variance))
}

// divideRows divides each residual of a block, and of its sample, by the scatter or by the point's stated error
// if that is larger. Each point must have one residual.
func divideRows(block *fit.Block, scatter float64) {
	if block.Sample != nil {
		divideRows(block.Sample, scatter)
	}
	writeUndivided := block.Residuals.Write
	block.Residuals.Write = func(r, jac []float64) {
		writeUndivided(r, jac)
		columns := len(jac) / len(r) // 0 if no derivatives are asked for
		for i := range r {
			weight := 1 / max(scatter, block.Points[i].StatedError)
			r[i] *= weight
			for k := range columns {
				jac[i*columns+k] *= weight
			}
		}
	}
}

// pureSoluteRestraint has a row for each of the two solvents, which holds its γ in the pure solute near the expectation
// unless binary data measure it. One further row for each free energy holds that energy within reason.
func pureSoluteRestraint(s Setup, tK, strength float64) fit.Restraint {
	expectations := []expectation{expectedInSolute(s, 1, tK), expectedInSolute(s, 2, tK)}
	energies := freeEnergies(s.Liquid)
	pureSolute := []float64{1, 0, 0}
	lnGamma := make([]float64, vle.MaxComponents)
	write := func(r, _ []float64) {
		liquid := &s.Liquid.Mixture.Liquid
		liquid.LnGamma(tK, pureSolute, lnGamma)
		for i, expected := range expectations {
			solvent := 1 + i
			r[i] = 0
			if !s.measuresSolventInSolute(solvent) {
				r[i] = strength * (lnGamma[solvent] - expected.center) / expected.spread
			}
		}
		for i, slot := range energies {
			r[len(expectations)+i] = strength * slot.Get(liquid) / energySpread
		}
	}
	return fit.Restraint{Rows: len(expectations) + len(energies), Residuals: fit.Residuals{Write: write, Numeric: true}}
}
