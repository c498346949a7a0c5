// Package fit finds a model's parameters, and says how far they can be trusted. It knows no kind of data:
// a Problem is a Form, Blocks of residuals, a Loss and Restraints, and all else here works on any of them.
package fit

import (
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// Problem is one fit to make. Its blocks and restraints read the model that its Form writes, so it is not safe for concurrent use.
type Problem struct {
	Form   Form
	Blocks []Block
	// Loss acts on the residuals of the blocks; nil is plain least squares.
	Loss       Loss
	Restraints []Restraint

	// Faults lists what, beside a parameter on its bound, makes the model as it stands unsound. It may be nil.
	Faults func() []vle.Flag
	// Draw returns the curve of the model as it stands. It may be nil.
	Draw func() []vle.CurvePoint
	// JudgedBy lists the variables whose left-out deviations add up to Fit.LeftOutPercent; nil is all.
	JudgedBy []vle.Variable
}

// Form maps a vector of free parameters onto a model.
type Form interface {
	Ranges() []Range
	// Starts returns the points from which the search begins.
	Starts() [][]float64
	// Set gives the model those parameters.
	Set(p []float64)
	// Parameters lists the model's parameters as they stand, the free ones first.
	Parameters() []vle.Parameter
}

// Recoded is a Form that is searched in other coordinates than those it reports, since these are nearly collinear.
type Recoded interface {
	Form
	// Reported maps the coordinates linearly to the free parameters.
	Reported(p []float64) []float64
}

// Range holds a free parameter's bounds, and a change in it that alters the model noticeably.
type Range struct{ Lower, Upper, Scale float64 }

// Block is the residuals of one kind of data. It holds the points of all sets of that kind, ordered
// by their values, so that no result depends on the order or the names of files.
type Block struct {
	Points    []Point
	Residuals Residuals
	// Guide, if it is set, has about the same minima but is cheaper or better behaved. It finds the basins.
	Guide Residuals
	// Compare adds what was measured at a point, and what the model as it stands gives there.
	Compare func(into *Comparison, point int)
}

// Point is a measurement within a Block.
type Point struct {
	// Rows is the number of its residuals. It is 0 for a point that the objective cannot use, but that the fit should predict.
	Rows int
	// TK, PkPa and X place it in the fit's domain.
	TK, PkPa, X float64
	// Setting is what the experimenter chose, such as the liquid's composition. Replicates share it.
	Setting [vle.MaxComponents]float64
}

// Residuals evaluates the model as it stands.
type Residuals struct {
	// Write fills r and, unless it is nil, jac: row by row, the derivatives in the free parameters.
	Write func(r, jac []float64)
	// Numeric means that Write cannot fill jac, which is then found by differences.
	Numeric bool
}

// Loss says what a residual costs.
type Loss interface {
	// Root returns the square root of the cost, with the sign of r, and its derivative in r.
	Root(r float64) (value, slope float64)
}

// Restraint is further residuals, which hold the model near what is known without the data. No Loss acts on them.
type Restraint struct {
	Rows int
	Residuals
}

func (b *Block) rows() int {
	rows := 0
	for i := range b.Points {
		rows += b.Points[i].Rows
	}
	return rows
}

// member is a point, by its block and its place there.
type member struct {
	*Point
	block *Block
	index int
}

func (m member) compare(into *Comparison) { m.block.Compare(into, m.index) }

// members returns the points that have residuals, in the order of these, and the other points.
func (pr *Problem) members() (fitted, unfitted []member) {
	for b := range pr.Blocks {
		block := &pr.Blocks[b]
		for i := range block.Points {
			if m := (member{&block.Points[i], block, i}); m.Rows > 0 {
				fitted = append(fitted, m)
			} else {
				unfitted = append(unfitted, m)
			}
		}
	}
	return fitted, unfitted
}

// Domain returns the range of the points that have residuals; zero if there are none.
func (pr *Problem) Domain() vle.Domain {
	fitted, _ := pr.members()
	if len(fitted) == 0 {
		return vle.Domain{}
	}
	pressures := make([]float64, len(fitted))
	for i, m := range fitted {
		pressures[i] = m.PkPa
	}
	slices.Sort(pressures)
	return vle.Domain{
		X:           vle.Span(fitted, func(m member) float64 { return m.X }),
		TK:          vle.Span(fitted, func(m member) float64 { return m.TK }),
		PkPa:        vle.Interval{Min: pressures[0], Max: pressures[len(pressures)-1]},
		TypicalPkPa: pressures[len(pressures)/2],
	}
}

// LeastSquares returns the problem as a sum of squares: the rows of the blocks, and then those of the restraints.
func (pr *Problem) LeastSquares() *lsq.Problem {
	return pr.assemble(func(b *Block) Residuals { return b.Residuals })
}

// guide is LeastSquares with each block's guide, or nil if no block has one.
func (pr *Problem) guide() *lsq.Problem {
	if !slices.ContainsFunc(pr.Blocks, func(b Block) bool { return b.Guide.Write != nil }) {
		return nil
	}
	return pr.assemble(func(b *Block) Residuals {
		if b.Guide.Write != nil {
			return b.Guide
		}
		return b.Residuals
	})
}

func (pr *Problem) assemble(residualsOf func(*Block) Residuals) *lsq.Problem {
	squares := &lsq.Problem{}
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
	parts = append(parts, pr.Restraints...)
	for _, part := range parts {
		squares.Rows += part.Rows
		squares.Numeric = squares.Numeric || part.Numeric
	}
	squares.Eval = func(p, r, jac []float64) {
		pr.Form.Set(p)
		first := 0
		for _, part := range parts {
			end := first + part.Rows
			part.Write(r[first:end], jacobianRows(jac, first, end, len(p)))
			first = end
		}
		if pr.Loss != nil {
			applyLoss(pr.Loss, r[:dataRows], jac, len(p))
		}
	}
	return squares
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
