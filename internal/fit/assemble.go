package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lists"
	"congener/internal/lsq"
)

// differenceStep is the change of a parameter, over its scale, for a forward difference.
// A larger step errs by the curvature, and a smaller one by rounding.
const differenceStep = 1e-7

// LeastSquares returns the regression as a sum of squares: the rows of the blocks, and then the rows of the restraints.
func (reg *Regression) LeastSquares() *lsq.SumOfSquares {
	return reg.assemble(func(b *Block) Residuals { return b.Residuals })
}

// Guide returns the sum of squares with which the basins of the minima are sought: LeastSquares, with the Sample
// and the Guide of each block that has them. It is nil if no block has either.
func (reg *Regression) Guide() *lsq.SumOfSquares {
	hasSample := func(b Block) bool { return b.Sample != nil }
	hasGuide := func(b Block) bool { return b.Guide.Write != nil }
	switch {
	case slices.ContainsFunc(reg.Blocks, hasSample):
		return reg.sampledGuide()
	case slices.ContainsFunc(reg.Blocks, hasGuide):
		return reg.assemble(guideOrResiduals)
	}
	return nil
}

func guideOrResiduals(b *Block) Residuals {
	if b.Guide.Write != nil {
		return b.Guide
	}
	return b.Residuals
}

// sampledGuide returns the guide in which each block that has a Sample is replaced by that sample.
func (reg *Regression) sampledGuide() *lsq.SumOfSquares {
	sampled := *reg
	sampled.Blocks = nil
	var rowWeights []float64
	for _, whole := range reg.Blocks {
		sample := whole
		if whole.Sample != nil {
			sample = *whole.Sample
			sample.Weight = whole.Weight
		}
		sampled.Blocks = append(sampled.Blocks, sample)

		// A sample must cost as much as its whole block, or the other blocks and the restraints would outweigh it.
		weight := math.Sqrt(float64(whole.rows()) / float64(sample.rows()))
		rowWeights = append(rowWeights, slices.Repeat([]float64{weight}, sample.rows())...)
	}
	squares := sampled.assemble(guideOrResiduals)
	restraintRows := squares.Rows - len(rowWeights)
	return squares.Weighted(append(rowWeights, ones(restraintRows)...))
}

func ones(count int) []float64 { return slices.Repeat([]float64{1}, count) }

// section is a run of rows of a sum of squares: the rows of one block or of one restraint.
type section struct {
	Residuals
	first, end int
}

// evaluator writes all the rows of a regression.
type evaluator struct {
	*Regression
	// sections has one entry for each block, and then one for each restraint.
	sections []section
	// rows counts all rows, and dataRows the rows of the blocks.
	rows, dataRows int
	scale          []float64
	// nudged and nudgedResiduals are working memory for finite differences.
	nudged, nudgedResiduals []float64
}

// assemble returns the sum of squares in which each block is represented by the residuals that residualsOf picks.
func (reg *Regression) assemble(residualsOf func(*Block) Residuals) *lsq.SumOfSquares {
	squares := &lsq.SumOfSquares{Effort: reg.Effort}
	for _, r := range reg.Form.Ranges() {
		squares.Lower = append(squares.Lower, r.Lower)
		squares.Upper = append(squares.Upper, r.Upper)
		squares.Scale = append(squares.Scale, r.Scale)
	}

	e := &evaluator{Regression: reg, scale: squares.Scale}
	for i := range reg.Blocks {
		block := &reg.Blocks[i]
		e.addSection(residualsOf(block), block.rows())
	}
	e.dataRows = e.rows
	// If no block has derivatives, the solver may as well take differences of the whole.
	squares.Numeric = len(e.sections) > 0 && lists.All(e.sections, func(s section) bool { return s.Numeric })
	for _, restraint := range reg.Restraints {
		e.addSection(restraint.Residuals, restraint.Rows)
	}

	e.nudged = make([]float64, len(e.scale))
	e.nudgedResiduals = make([]float64, e.rows)
	squares.Rows = e.rows
	squares.Eval = e.evaluate
	return squares
}

func (e *evaluator) addSection(residuals Residuals, rows int) {
	e.sections = append(e.sections, section{Residuals: residuals, first: e.rows, end: e.rows + rows})
	e.rows += rows
}

// evaluate writes the residuals at p into r and, unless jac is nil, their derivatives into jac.
func (e *evaluator) evaluate(p, r, jac []float64) {
	e.Form.Set(p)
	for _, s := range e.sections {
		ownR, ownJac := r[s.first:s.end], jacobianRows(jac, s.first, s.end, len(p))
		s.Write(ownR, ownJac)
		// That one section needs differences is no reason to give up the exact derivatives of the other sections.
		if s.Numeric && ownJac != nil {
			e.differentiate(s.Residuals, p, ownR, ownJac)
		}
	}
	if e.Loss != nil {
		applyLoss(e.Loss, r[:e.dataRows], jac, len(p))
	}
	// The weights come after the loss, so that they do not change which residuals count as large.
	for i := range e.Blocks {
		if weight := e.Blocks[i].Weight; weight != 0 && weight != 1 {
			s := &e.sections[i]
			floats.Scale(math.Sqrt(weight), r[s.first:s.end])
			floats.Scale(math.Sqrt(weight), jacobianRows(jac, s.first, s.end, len(p)))
		}
	}
}

// differentiate fills jac by forward differences of residuals whose values at p are r. It leaves the model at p.
func (e *evaluator) differentiate(residuals Residuals, p, r, jac []float64) {
	nudged, nudgedResiduals := e.nudged, e.nudgedResiduals[:len(r)]
	copy(nudged, p)
	for k, value := range nudged {
		step := differenceStep * e.scale[k]
		nudged[k] += step
		e.Form.Set(nudged)
		residuals.Write(nudgedResiduals, nil)
		nudged[k] = value
		for i := range r {
			jac[i*len(nudged)+k] = (nudgedResiduals[i] - r[i]) / step
		}
	}
	e.Form.Set(nudged)
}

// jacobianRows returns the rows from first up to end of a row-major matrix, or nil if the matrix is nil.
func jacobianRows(jac []float64, first, end, columns int) []float64 {
	if jac == nil {
		return nil
	}
	return jac[first*columns : end*columns]
}

// applyLoss replaces each residual by the root of its cost, and carries the derivatives along by the chain rule.
func applyLoss(loss Loss, r, jac []float64, columns int) {
	for i := range r {
		value, slope := loss.Root(r[i])
		r[i] = value
		row := jacobianRows(jac, i, i+1, columns)
		for k := range row {
			row[k] *= slope
		}
	}
}
