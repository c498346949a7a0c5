package kinds

import (
	"slices"

	"congener/internal/fit"
	"congener/internal/objective"
	"congener/internal/vle"
)

// binaryBlocks returns the blocks of a trace solute's data with each solvent, and what they hold.
func binaryBlocks(r *Request, liquid *fit.Liquid) (blocks []fit.Block, evidence map[fit.Pair]objective.Evidence) {
	evidence = map[fit.Pair]objective.Evidence{}
	for _, binary := range r.Pool.Known.Binaries {
		solvent := 1
		if !slices.Contains(binary.Pool.Components(), r.Pool.Compounds[solvent].Component) {
			solvent = 2
		}
		pair := liquid.Binary(solvent)
		own := Request{Model: r.Model, Objective: r.Objective, Options: r.Options}
		own.Pool = &vle.Pool{Kind: Binary, Compounds: pair.Compounds, Sets: own.admitted(binary.Pool.Sets)}
		held := own.evidence()
		held.TwoLiquids = held.TwoLiquids || binary.Splits
		if held.TwoLiquids {
			pair.AllowSplit()
		}
		problem, failure := own.activityProblem(pair)
		if failure != nil || len(problem.Blocks) == 0 {
			continue // the binary's own fit reports it
		}
		for _, block := range problem.Blocks {
			blocks = append(blocks, embedded(block, solvent))
		}
		evidence[fit.Pair{J: solvent}] = held
	}
	return blocks, evidence
}

// embedded makes a binary's block part of the solute's problem. Its points set neither the domain nor the scatter, and its variables stay apart.
func embedded(binary fit.Block, solvent int) fit.Block {
	byDifferences := func(residuals fit.Residuals) fit.Residuals {
		if residuals.Write == nil {
			return residuals
		}
		return fit.Residuals{Numeric: true, Write: func(r, _ []float64) { residuals.Write(r, nil) }}
	}
	block := fit.Block{Points: binary.Points, Weight: binary.Weight, Residuals: byDifferences(binary.Residuals), Guide: byDifferences(binary.Guide)}
	for i := range block.Points {
		block.Points[i].Aside = true
	}
	ofVLE := slices.Concat([]vle.Variable{vle.VarT, vle.VarP, vle.VarY1}, vle.PartialVariables[:])
	block.Compare = func(into *fit.Comparison, point int) {
		var own fit.Comparison
		binary.Compare(&own, point)
		for _, residual := range own.Residuals {
			if slices.Contains(ofVLE, residual.Variable) {
				residual.Variable = residual.Variable.OfBinary()
			}
			if solvent == 2 {
				residual.X2 = vle.Some(0)
			}
			if residual.Variable != vle.VarY2 {
				into.Residuals = append(into.Residuals, residual)
			}
		}
	}
	return block
}

// compareWithBinaries adds to the fit of the dilute data alone how it predicts the binary data.
func compareWithBinaries(r *Request, f *vle.Fit) {
	joint := *r
	joint.OwnKindOnly = false
	blocks, _ := binaryBlocks(&joint, fit.NewLiquid(f.Mixture(), r.Pool.Compounds, nil))
	var c fit.Comparison
	for _, block := range blocks {
		for i := range block.Points {
			block.Compare(&c, i)
		}
	}
	f.Residuals, f.Statistics = append(f.Residuals, c.Residuals...), append(f.Statistics, c.Statistics()...)
}
