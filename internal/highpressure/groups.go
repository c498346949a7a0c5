package highpressure

import (
	"context"
	"fmt"
	"slices"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	// pivotK is the temperature about which the changes of an energy are expanded. A change in B or C
	// leaves the energy at this temperature as it is, which keeps those terms from being collinear with A.
	pivotK = 320.0
	// widestInterval is the half-width, in units of a term's scale, beyond which the term counts as undetermined.
	widestInterval = 30
	// termBound bounds a change, in units of its term's scale. It is wide, since some published energies are tens of thousands of kelvin.
	termBound = 1000
	// noneLeftOut is the index that leaves no member out of a regression.
	noneLeftOut = -1
)

// The terms of an energy E = A + B T + C T², by their power of T.
const (
	termA = iota
	termB
	termC
)

// The scale and the unit of each term. Some 50 K from the pivot, all three scales change an energy by 100 K.
var (
	termScales = [...]float64{termA: 100, termB: 2, termC: 0.04}
	termUnits  = [...]string{termA: "K", termB: "", termC: "1/K"}
)

// startEnergiesK is a coarse grid of the energies at the pivot, from the gas to the group and back, from which searches start.
var startEnergiesK = [][2]float64{{0, 0}, {100, 700}, {700, 100}, {-200, 700}, {700, -200}, {700, 700}}

// Member is one binary of a family, with its model before the refit. Its first component is the gas.
type Member struct {
	Pool  *vle.Pool
	Model *cubic.Binary
}

// GroupRegression is the regression of the two interactions between the gas and one main group, over a family of binaries.
//
// Its parameters are changes to the interactions that the members have. Each of the Terms has two parameters in a row:
// the change from the gas to the group, and the change from the group to the gas. They add to an energy
//
//	ΔA + ΔB (T − 320 K) + ΔC (T − 320 K)²
type GroupRegression struct {
	Members []Member
	// Group is the ID of the main group.
	Group int
	Terms []settings.Term
}

func (g *GroupRegression) parameterCount() int { return 2 * len(g.Terms) }

// termOf returns the term that parameter k changes: termA, termB or termC.
func (g *GroupRegression) termOf(k int) int { return slices.Index(settings.Terms(), g.Terms[k/2]) }

// directionOf returns 0 if parameter k belongs to the interaction from the gas to the group, and 1 for the reverse.
func directionOf(k int) int { return k % 2 }

// Interactions returns a member's interactions, gas to group and back, after the changes p.
func (g *GroupRegression) Interactions(model *cubic.Binary, p []float64) [2]thermo.Interaction {
	group := model.Groups.Index(g.Group)
	pair := [2]thermo.Interaction{model.Groups.Interactions[0][group], model.Groups.Interactions[group][0]}
	// An interaction is stored in powers of T, so the powers of T − pivot are multiplied out.
	for k, change := range p {
		energy := &pair[directionOf(k)]
		switch g.termOf(k) {
		case termA:
			energy.A += change
		case termB:
			energy.A -= change * pivotK
			energy.B += change
		default:
			energy.A += change * pivotK * pivotK
			energy.B -= 2 * change * pivotK
			energy.C += change
		}
	}
	return pair
}

// aboutPivot returns the terms of an energy in powers of T − pivot.
func aboutPivot(e thermo.Interaction) [3]float64 {
	return [...]float64{
		termA: e.A + e.B*pivotK + e.C*pivotK*pivotK,
		termB: e.B + 2*e.C*pivotK,
		termC: e.C,
	}
}

// Starts returns the vectors from which to search. The first changes nothing.
// If A is among the terms, each further one takes the energies at the pivot to a node of a coarse grid.
func (g *GroupRegression) Starts() [][]float64 {
	starts := [][]float64{make([]float64, g.parameterCount())}
	current := g.Interactions(g.Members[0].Model, nil)
	placeOfA := slices.Index(g.Terms, settings.Terms()[termA])
	if placeOfA < 0 {
		return starts
	}
	for _, target := range startEnergiesK {
		start := make([]float64, g.parameterCount())
		for direction, energy := range current {
			start[2*placeOfA+direction] = target[direction] - aboutPivot(energy)[termA]
		}
		starts = append(starts, start)
	}
	return starts
}

// Minimize descends from a start, without the member of the index leftOut; −1 leaves out none.
// It fails if there are no more points than parameters, or if ctx ends.
func (g *GroupRegression) Minimize(ctx context.Context, start []float64, leftOut int) (lsq.Minimum, error) {
	squares := g.regression(ctx, leftOut).LeastSquares()
	if points := squares.Rows / rowsPerPoint; points <= len(start) {
		return lsq.Minimum{}, fmt.Errorf("too few points: %d usable, for %d parameters", points, len(start))
	}
	minimum := lsq.NewSolver(squares).Minimize(start, flashEffort)
	return minimum, context.Cause(ctx)
}

// Parameters describes the energies at a minimum as E = A + B (T − 320 K) + C (T − 320 K)², with linear intervals and
// their correlations. Each compound counts as one point, so the intervals need more members than parameters.
func (g *GroupRegression) Parameters(ctx context.Context, at lsq.Minimum) ([]vle.Parameter, []vle.Correlation) {
	regression := g.regression(ctx, noneLeftOut)
	parameters, correlations := fit.Intervals(regression, at)
	for k, r := range regression.Form.Ranges() {
		p := parameters[k]
		if halfWidth := p.CIHigh.V - p.Value; halfWidth > widestInterval*r.Scale {
			parameters[k] = vle.Parameter{Name: p.Name, Unit: p.Unit, Value: p.Value, Undetermined: true}
		}
	}
	return parameters, correlations
}

// regression returns the regression with a block for each member that has points, but for the member that is left out.
func (g *GroupRegression) regression(ctx context.Context, leftOut int) *fit.Regression {
	form := &groupForm{GroupRegression: g}
	regression := &fit.Regression{Form: form}
	ranges := form.Ranges()
	for i, member := range g.Members {
		points := flashPoints(member.Pool)
		if i == leftOut || len(points) == 0 {
			continue
		}
		modelAt := func(p []float64) *cubic.Binary {
			return member.Model.WithGasPair(g.Group, g.Interactions(member.Model, p))
		}
		write := func(r, jac []float64) {
			// The solver knows no context. Without the flashes it soon ends, and Minimize then reports the cause.
			if ctx.Err() == nil {
				flashResiduals(modelAt, points, form.changes, ranges, r, jac)
			}
		}
		// A compound's points err together, so for the intervals they count as one point.
		regression.Blocks = append(regression.Blocks, fit.Block{
			Points:    []fit.Point{{Rows: rowsPerPoint * len(points)}},
			Residuals: fit.Residuals{Write: write},
		})
	}
	return regression
}

// groupForm is the fit.Reparameterized form of a GroupRegression. It is searched in the changes, and reports the energies about the pivot.
type groupForm struct {
	*GroupRegression
	changes []float64
}

// Set implements fit.Form.
func (f *groupForm) Set(p []float64) { f.changes = p }

// Ranges implements fit.Form.
func (f *groupForm) Ranges() []fit.Range {
	ranges := make([]fit.Range, f.parameterCount())
	for k := range ranges {
		scale := termScales[f.termOf(k)]
		ranges[k] = fit.Range{Lower: -termBound * scale, Upper: termBound * scale, Scale: scale}
	}
	return ranges
}

// Reported implements fit.Reparameterized.
func (f *groupForm) Reported(p []float64) []float64 {
	pair := f.Interactions(f.Members[0].Model, p)
	values := make([]float64, len(p))
	for k := range values {
		values[k] = aboutPivot(pair[directionOf(k)])[f.termOf(k)]
	}
	return values
}

// Parameters implements fit.Form. A name has the term and the two groups, as in "A(CO2,OH)".
func (f *groupForm) Parameters() []vle.Parameter {
	groups := f.Members[0].Model.Groups
	names := [2]string{groups.Main[0].Name, groups.Main[groups.Index(f.Group)].Name}
	var parameters []vle.Parameter
	for k, value := range f.Reported(f.changes) {
		from, to := names[directionOf(k)], names[1-directionOf(k)]
		parameters = append(parameters, vle.Parameter{
			Name:  fmt.Sprintf("%s(%s,%s)", f.Terms[k/2], from, to),
			Unit:  termUnits[f.termOf(k)],
			Value: value,
		})
	}
	return parameters
}
