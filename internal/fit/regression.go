// Package fit finds a model's parameters, and says how far they can be trusted. It knows no kind of data:
// a Regression is a Form, Blocks of residuals, a Loss and Restraints, and all else here works on any of them.
package fit

import (
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// Regression is one fit to make. Its blocks and restraints read the model that its Form writes, so it is not safe for concurrent use.
type Regression struct {
	Form   Form
	Blocks []Block
	// Loss acts on the residuals of the blocks; nil is plain least squares.
	Loss       Loss
	Restraints []Restraint

	// Faults lists what, beside a parameter on its bound, makes the model as it stands unsound. It may be nil.
	Faults func() []vle.Flag
	// Cautions lists what else speaks against the model as it stands, but does not choose among its minima. It may be nil.
	Cautions func() []vle.Flag
	// Remedies are tried in turn where the best minimum has faults, until the data allow one.
	Remedies []Remedy
	// Chosen, if it is set, is called once the model stands at the reported minimum.
	Chosen func()
	// Effort, unless it is zero, is less than the usual for the last descent.
	Effort lsq.Effort
	// Rough means that the cost has steps.
	Rough bool
	// Scant means that the restraints make up for too few points.
	Scant bool
	// Draw returns the curve of the model as it stands. It may be nil.
	Draw func() []vle.CurvePoint
	// JudgedBy lists the variables that decide how good the fit is; nil is all.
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
type Range struct {
	Lower, Upper, Scale float64
	// Held means that a restraint fixes the parameter where the data do not, so that it needs no points of its own.
	Held bool
}

// Block is the residuals of one kind of data. It holds the points of all sets of that kind, ordered
// by their values, so that no result depends on the order or the names of files.
type Block struct {
	Points    []Point
	Residuals Residuals
	// Weight multiplies the block's cost; 0 stands for 1.
	Weight float64
	// Guide, if it is set, has about the same minima but is cheaper or better behaved. It finds the basins.
	Guide Residuals
	// Sample, if it is set, is a block of some of the points, which stands in for a large one while the basins are sought.
	Sample *Block
	// Compare adds what was measured at a point, and what the model as it stands gives there.
	Compare func(into *Comparison, point int)
	// Miss, if it is set, returns how far the model as it stands is from a point, in the terms of a vle.Scatter.
	Miss func(point int) Miss
	// Place, if it is set, moves the points whose T, P or X was not measured to where the model as it stands has them.
	Place func()
	// UsualScatter is what is expected where the data say nothing.
	UsualScatter vle.Scatter
}

// Miss is a deviation in the terms of a vle.Scatter. Each is missing where it was not measured.
type Miss struct{ LnLevel, Vapor vle.Opt }

// Point is a measurement within a Block.
type Point struct {
	// Rows is the number of its residuals. It is 0 for a point that the objective cannot use, but that the fit should predict.
	Rows   int
	Source string
	// TK, PkPa and X place it in the fit's domain, as does OtherX, that of a second liquid. PkPa is 0 where no vapor is involved.
	TK, PkPa, X float64
	OtherX      vle.Opt
	// Aside means that it does not measure what the model is used for, and so does not widen the domain of other points.
	Aside bool
	// StatedError is the standard uncertainty that the source gives, as a share of the measured value; 0 if it gives none.
	StatedError float64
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

// Remedy is a further restraint, which rules out some of a problem's faults.
type Remedy struct {
	Restraint
	// Allowance is by how much the cost may rise for it, as a share, beyond what an F test allows.
	Allowance float64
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
func (pr *Regression) members() (fitted, unfitted []member) {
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
func (pr *Regression) Domain() vle.Domain {
	// diluteX is how far infinite dilution is taken to reach, since a range that is zero would count as unknown.
	const diluteX = 0.001
	fitted, _ := pr.members()
	if slices.ContainsFunc(fitted, func(m member) bool { return !m.Aside }) {
		fitted = slices.DeleteFunc(fitted, func(m member) bool { return m.Aside })
	}
	if len(fitted) == 0 {
		return vle.Domain{}
	}
	var fractions, pressures []float64
	for _, m := range fitted {
		fractions = append(fractions, m.X, m.OtherX.Or(m.X))
		if m.PkPa > 0 {
			pressures = append(pressures, m.PkPa)
		}
	}
	d := vle.Domain{
		X:  vle.Interval{Min: slices.Min(fractions), Max: slices.Max(fractions)},
		TK: vle.Span(fitted, func(m member) float64 { return m.TK }),
	}
	if pr.Scant && d.X.Max == 0 {
		d.X.Max = diluteX
	}
	if pressures != nil {
		slices.Sort(pressures)
		d.PkPa, d.TypicalPkPa = vle.Interval{Min: pressures[0], Max: pressures[len(pressures)-1]}, pressures[len(pressures)/2]
	}
	return d
}
