// Package fit finds a model's parameters, and says how far they can be trusted.
//
// Start with Regression, which describes one fit: a Form that maps parameters onto a model, Blocks of residuals,
// a Loss and Restraints. Then read Solve, which searches for the minimum (search.go), judges the deviations
// (quality.go), and adds intervals, bands and the predictions of left-out points. Recommend chooses among finished fits.
//
// Liquid and Series are the forms of activity models and of linear equations. The residuals are the caller's: package
// objective has those of activity models. In this package, "the current model" is the model as Form.Set last left it.
package fit

import (
	"congener/internal/lsq"
	"congener/internal/vle"
)

// Regression is one fit to make. Its blocks and restraints read the model that its Form writes,
// so it is not safe for concurrent use.
type Regression struct {
	Form   Form
	Blocks []Block
	// Loss acts on the residuals of the blocks, and not on the restraints. A nil Loss is plain least squares.
	Loss       Loss
	Restraints []Restraint

	// Faults lists what makes the current model unsound, apart from a parameter on its bound. The search prefers
	// a minimum without faults. Faults may be nil.
	Faults func() []vle.Flag
	// Cautions lists further flags for the reported model, which play no part in the choice among minima.
	// Cautions may be nil, and a Bare fit does not call it.
	Cautions func() []vle.Flag
	// Remedies are tried in turn if every minimum that fits about as well as the lowest has faults.
	// The first remedy that removes a fault, at a cost that the data allow, is taken.
	Remedies []Remedy
	// OnChosen, if it is set, is called once the model stands at the reported minimum, before it is compared with the points.
	OnChosen func()
	// Effort, unless it is zero, takes the place of lsq.Precise in the descents that polish the minima.
	Effort lsq.Effort
	// Discontinuous means that the cost has steps, as when a point gains or loses its tie line.
	// The intervals and the rounding of the parameters then allow for those steps.
	Discontinuous bool
	// WithoutVLE means that the fit has no vapor-liquid equilibria, but only data such as enthalpies or solubilities.
	// It may then rest on a single point, since restraints supply the rest, and it is judged by the wider
	// limits of such data; see joinedLimits.
	WithoutVLE bool
	// Draw returns the curve of the current model. Draw may be nil.
	Draw func() []vle.CurvePoint
	// JudgedBy lists the variables that decide how good the fit is. Nil means all but the composition of an azeotrope.
	JudgedBy []vle.Variable
}

// Form maps a vector of free parameters onto a model.
type Form interface {
	// Ranges returns the bounds and the scale of each free parameter.
	Ranges() []Range
	// Starts returns the vectors from which the search begins.
	Starts() [][]float64
	// Set gives the model the free parameters p.
	Set(p []float64)
	// Parameters lists the current model's parameters, the free ones first.
	Parameters() []vle.Parameter
}

// Reparameterized is a Form that is searched in other coordinates than the parameters that it reports,
// because the reported parameters are nearly collinear.
type Reparameterized interface {
	Form
	// Reported maps the search's coordinates to the free parameters. The map must be linear, but for a constant.
	Reported(p []float64) []float64
}

// Range holds a free parameter's bounds, and as Scale a change in the parameter that alters the model noticeably.
type Range struct {
	Lower, Upper, Scale float64
	// Held means that a restraint fixes the parameter where the data do not, so that it does not count
	// when a fit is flagged for having few points.
	Held bool
}

// Block is the residuals of one kind of data. Its maker orders the points by their values,
// so that no result depends on the order or the names of files.
type Block struct {
	Points []Point
	// Residuals writes the rows of all the points, in the order of Points.
	Residuals Residuals
	// Weight multiplies the block's cost; 0 stands for 1.
	Weight float64
	// Guide, if it is set, stands in for Residuals while the basins of the minima are sought.
	// It has the same rows and about the same minima, but is cheaper or better behaved.
	Guide Residuals
	// Sample, if it is set, is a block of some of the points, which stands in for a large block while the basins are sought.
	Sample *Block
	// Compare adds what was measured at a point, and what the current model gives there.
	Compare func(into *Comparison, point int)
	// Miss, if it is set, returns how far the current model is from a point.
	// Only the blocks that have a Miss enter the estimate of the scatter between laboratories.
	Miss func(point int) Miss
	// FillUnmeasured, if it is set, gives the points whose T, P or X was not measured the current model's values.
	FillUnmeasured func()
	// UsualScatter is the scatter between laboratories that is expected before any of the block's points are seen.
	UsualScatter vle.Scatter
}

// rows returns the number of the block's residuals.
func (b *Block) rows() int {
	rows := 0
	for i := range b.Points {
		rows += b.Points[i].Rows
	}
	return rows
}

// Miss is one point's deviation in the two quantities of a vle.Scatter: in ln P or ln K1, and in y.
// Each is missing where it was not measured.
type Miss struct{ LnLevel, Vapor vle.Opt }

// Point is a measurement within a Block.
type Point struct {
	// Rows is the number of the point's residuals.
	// It is 0 for a point that the objective cannot use, but that the fit should predict.
	Rows   int
	Source string
	// TK, PkPa and X place the point in the fit's domain. PkPa is 0 where no vapor is involved.
	TK, PkPa, X float64
	// OtherX is the X of a second liquid, which widens the domain too.
	OtherX vle.Opt
	// OutsideDomain means that the point does not measure what the model is used for, as an enthalpy does not measure
	// an equilibrium. It counts toward the domain only if all fitted points are of that sort.
	OutsideDomain bool
	// StatedError is the standard uncertainty that the source gives, as a share of the measured value; 0 if it gives none.
	StatedError float64
	// Setting is what the experimenter chose, such as the liquid's composition. Replicates have the same Setting.
	Setting [vle.MaxComponents]float64
}

// Residuals evaluates the current model.
type Residuals struct {
	// Write fills r and, unless it is nil, jac: row by row, the derivatives in the free parameters.
	Write func(r, jac []float64)
	// Numeric means that Write cannot fill jac, which is then found by finite differences.
	Numeric bool
}

// Loss says what a residual costs.
type Loss interface {
	// Root returns the square root of the cost, with the sign of r, and the derivative of that root in r.
	Root(r float64) (value, slope float64)
}

// Restraint is further residuals, which hold the model near what is known without the data. No Loss acts on them.
type Restraint struct {
	Rows int
	Residuals
}

// Remedy is a further restraint, which rules out some of a regression's faults.
type Remedy struct {
	Restraint
	// Allowance is how much the remedy may raise the cost beyond what an F test allows, as a share of the lowest cost.
	Allowance float64
}

// blockPoint is a point together with its block and its index there.
type blockPoint struct {
	*Point
	block *Block
	index int
}

func (pt blockPoint) compare(into *Comparison) { pt.block.Compare(into, pt.index) }

// points returns the points that have residuals, in the order of their rows, and the points that have none.
func (reg *Regression) points() (fitted, unfitted []blockPoint) {
	for b := range reg.Blocks {
		block := &reg.Blocks[b]
		for i := range block.Points {
			pt := blockPoint{Point: &block.Points[i], block: block, index: i}
			if pt.Rows > 0 {
				fitted = append(fitted, pt)
			} else {
				unfitted = append(unfitted, pt)
			}
		}
	}
	return fitted, unfitted
}
