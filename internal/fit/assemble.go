package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"congener/internal/lsq"
)

// LeastSquares returns the problem as a sum of squares: the rows of the blocks, and then those of the restraints.
func (pr *Regression) LeastSquares() *lsq.SumOfSquares {
	return pr.assemble(func(b *Block) Residuals { return b.Residuals })
}

// scouting returns the problem with each large block replaced by its sample, weighted to count as much.
func (pr *Regression) scouting(residualsOf func(*Block) Residuals) *lsq.SumOfSquares {
	sampled := *pr
	sampled.Blocks = nil
	var weights []float64
	for i := range pr.Blocks {
		whole := &pr.Blocks[i]
		sample := cmp.Or(whole.Sample, whole)
		sampled.Blocks = append(sampled.Blocks, *sample)
		sampled.Blocks[i].Weight = whole.Weight
		weights = append(weights, slices.Repeat([]float64{math.Sqrt(float64(whole.rows()) / float64(sample.rows()))}, sample.rows())...)
	}
	squares := sampled.assemble(residualsOf)
	return squares.Weighted(append(weights, slices.Repeat([]float64{1}, squares.Rows-len(weights))...))
}

// Guide is LeastSquares with each block's guide and sample, or nil if no block has either.
func (pr *Regression) Guide() *lsq.SumOfSquares {
	residualsOf := func(b *Block) Residuals {
		if b.Guide.Write != nil {
			return b.Guide
		}
		return b.Residuals
	}
	switch {
	case slices.ContainsFunc(pr.Blocks, func(b Block) bool { return b.Sample != nil }):
		return pr.scouting(residualsOf)
	case slices.ContainsFunc(pr.Blocks, func(b Block) bool { return b.Guide.Write != nil }):
		return pr.assemble(residualsOf)
	}
	return nil
}

func (pr *Regression) assemble(residualsOf func(*Block) Residuals) *lsq.SumOfSquares {
	squares := &lsq.SumOfSquares{Effort: pr.Effort}
	for _, r := range pr.Form.Ranges() {
		squares.Lower = append(squares.Lower, r.Lower)
		squares.Upper = append(squares.Upper, r.Upper)
		squares.Scale = append(squares.Scale, r.Scale)
	}
	var parts []Restraint
	dataRows := 0
	for i := range pr.Blocks {
		block := &pr.Blocks[i]
		parts = append(parts, Restraint{Rows: block.rows(), Residuals: residualsOf(block)})
		dataRows += block.rows()
	}
	squares.Numeric = len(parts) > 0 && !slices.ContainsFunc(parts, func(part Restraint) bool { return !part.Numeric })
	parts = append(parts, pr.Restraints...)
	for _, part := range parts {
		squares.Rows += part.Rows
	}
	nudged, scratch := make([]float64, len(squares.Scale)), make([]float64, squares.Rows)
	squares.Eval = func(p, r, jac []float64) {
		pr.Form.Set(p)
		first := 0
		for _, part := range parts {
			end := first + part.Rows
			own := jacobianRows(jac, first, end, len(p))
			part.Write(r[first:end], own)
			// One part's differences are no reason to give up the others' derivatives.
			if part.Numeric && own != nil {
				copy(nudged, p)
				pr.difference(part, nudged, squares.Scale, r[first:end], scratch[:part.Rows], own)
			}
			first = end
		}
		if pr.Loss != nil {
			applyLoss(pr.Loss, r[:dataRows], jac, len(p))
		}
		first = 0
		for i := range pr.Blocks {
			end := first + parts[i].Rows
			if weight := pr.Blocks[i].Weight; weight != 0 && weight != 1 {
				floats.Scale(math.Sqrt(weight), r[first:end])
				floats.Scale(math.Sqrt(weight), jacobianRows(jac, first, end, len(p)))
			}
			first = end
		}
	}
	return squares
}

// difference fills jac for a part, whose residuals at p are r, and leaves the form at p.
func (pr *Regression) difference(restraint Restraint, p, scale, r, scratch, jac []float64) {
	for k, value := range p {
		step := 1e-7 * scale[k]
		p[k] += step
		pr.Form.Set(p)
		restraint.Write(scratch, nil)
		p[k] = value
		for i := range r {
			jac[i*len(p)+k] = (scratch[i] - r[i]) / step
		}
	}
	pr.Form.Set(p)
}

func jacobianRows(jac []float64, first, end, columns int) []float64 {
	if jac == nil {
		return nil
	}
	return jac[first*columns : end*columns]
}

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
