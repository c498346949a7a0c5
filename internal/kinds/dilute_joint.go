package kinds

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// The indexes of the solvent's components in the mixture of a trace solute.
const (
	lightSolvent = 1
	heavySolvent = 2
)

// binaryBlocks returns the residuals of a trace solute's binary data with each component of the solvent, and for
// each of these pairs what its data have measured.
func binaryBlocks(r *Request, liquid *fit.Liquid) ([]fit.Block, map[fit.Pair]objective.Evidence) {
	var blocks []fit.Block
	evidenceOf := map[fit.Pair]objective.Evidence{}
	for _, binary := range r.Pool.Known.Binaries {
		solvent := lightSolvent
		if !slices.Contains(binary.Pool.Components(), r.Pool.Compounds[lightSolvent].Component) {
			solvent = heavySolvent
		}

		// Set up the binary as for a fit of its own, but on a liquid whose parameters follow the solute's.
		pair := liquid.Binary(solvent)
		request := Request{Model: r.Model, Objective: r.Objective, Options: r.Options}
		request.Pool = &vle.Pool{Kind: Binary, Compounds: pair.Compounds, Sets: request.excludeUnusable(binary.Pool.Sets)}
		evidence := request.evidence()
		evidence.TwoLiquids = evidence.TwoLiquids || binary.Splits
		if evidence.TwoLiquids {
			pair.AllowSplit()
		}
		regression, failure := request.activityRegression(pair)
		if failure != nil || len(regression.Blocks) == 0 {
			continue // the binary's own fit reports what is wrong
		}

		for _, block := range regression.Blocks {
			blocks = append(blocks, embedded(block, solvent))
		}
		evidenceOf[fit.Pair{I: 0, J: solvent}] = evidence
	}
	return blocks, evidenceOf
}

// embedded turns a block of a binary's regression into a block of the trace solute's.
func embedded(binary fit.Block, solvent int) fit.Block {
	block := fit.Block{
		Points:    binary.Points,
		Weight:    binary.Weight,
		Residuals: byDifferences(binary.Residuals),
		Guide:     byDifferences(binary.Guide),
	}

	// The fit is used for a trace, so binary points must not widen its domain.
	for i := range block.Points {
		block.Points[i].OutsideDomain = true
	}

	// The binary's VLE is reported under variables of its own, such as binary_P, to keep the statistics apart.
	renamed := slices.Concat([]vle.Variable{vle.VarT, vle.VarP, vle.VarY1}, vle.PartialVariables[:])
	block.Compare = func(into *fit.Comparison, point int) {
		var ofBinary fit.Comparison
		binary.Compare(&ofBinary, point)
		for _, residual := range ofBinary.Residuals {
			if residual.Variable == vle.VarY2 {
				continue // in a binary it only repeats y1
			}
			if slices.Contains(renamed, residual.Variable) {
				residual.Variable = residual.Variable.OfBinary()
			}
			if solvent == heavySolvent {
				residual.X2 = vle.Some(0) // x2 is the light solvent, which this binary lacks
			}
			into.Residuals = append(into.Residuals, residual)
		}
	}
	return block
}

// byDifferences returns the same residuals, with their derivatives left to finite differences.
// A binary's own derivatives are by its own parameters, and not by those of the solute's regression.
func byDifferences(residuals fit.Residuals) fit.Residuals {
	if residuals.Write == nil {
		return residuals
	}
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) { residuals.Write(r, nil) }}
}

// compareWithBinaries adds, to a fit of the dilute data alone, the residuals and statistics of the binary data that
// it has not seen.
func compareWithBinaries(r *Request, f *vle.Fit) {
	blocks, _ := binaryBlocks(r, fit.NewLiquid(f.Mixture(), r.Pool.Compounds, nil))
	var comparison fit.Comparison
	for _, block := range blocks {
		for i := range block.Points {
			block.Compare(&comparison, i)
		}
	}
	f.Residuals = append(f.Residuals, comparison.Residuals...)
	f.Statistics = append(f.Statistics, comparison.Statistics()...)
}
