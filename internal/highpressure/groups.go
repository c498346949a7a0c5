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
	// pivotK is where a change in B or C leaves the energy as it is, which keeps them apart from A.
	pivotK = 320.0
	// widestInterval is the half-width, in units of a term's scale, beyond which the term counts as undetermined.
	widestInterval = 30
)

// The terms A, B and C, by their power of T.
var (
	termScales = [...]float64{100, 2, 0.04}
	termUnits  = [...]string{"K", "", "1/K"}
)

// flashEffort is looser than usual: points gaining or losing their tie line make the cost rough.
var flashEffort = lsq.Effort{Tolerance: 1e-4, Iterations: 40}

// Member is one system of a family, with its model before the refit. Its first component is the gas.
type Member struct {
	Pool  *vle.Pool
	Model *cubic.Binary
}

// GroupRegression is the regression of the two interactions between the gas and one main group, over a family of systems.
// Its parameters are changes to the interactions that the members have.
type GroupRegression struct {
	Members []Member
	Group   int // its id
	Terms   []settings.Term
}

// Interactions returns a member's interactions, gas to group and back, after the change p.
func (g *GroupRegression) Interactions(model *cubic.Binary, p []float64) [2]thermo.Interaction {
	m := model.Groups.Index(g.Group)
	pair := [2]thermo.Interaction{model.Groups.Interactions[0][m], model.Groups.Interactions[m][0]}
	for k, change := range p {
		switch e := &pair[k%2]; g.power(k) {
		case 0:
			e.A += change
		case 1:
			e.A, e.B = e.A-change*pivotK, e.B+change
		default:
			e.A, e.B, e.C = e.A+change*pivotK*pivotK, e.B-2*change*pivotK, e.C+change
		}
	}
	return pair
}

// Starts returns no change, and changes of the energies at the pivot to the nodes of a coarse grid.
func (g *GroupRegression) Starts() [][]float64 {
	starts := [][]float64{make([]float64, 2*len(g.Terms))}
	at := slices.Index(g.Terms, "A")
	now := g.Interactions(g.Members[0].Model, nil)
	for _, energies := range [][2]float64{{0, 0}, {100, 700}, {700, 100}, {-200, 700}, {700, -200}, {700, 700}} {
		if at < 0 {
			break
		}
		p := make([]float64, 2*len(g.Terms))
		for i, e := range now {
			p[2*at+i] = energies[i] - (e.A + e.B*pivotK + e.C*pivotK*pivotK)
		}
		starts = append(starts, p)
	}
	return starts
}

// Minimize descends from a start, with the member of that index left out; −1 leaves out none. It returns the parameters and the cost.
func (g *GroupRegression) Minimize(ctx context.Context, start []float64, leftOut int) (lsq.Minimum, error) {
	problem := g.problem(ctx, leftOut).LeastSquares()
	if problem.Rows <= 2*len(start) {
		return lsq.Minimum{}, fmt.Errorf("too few points: %d usable, for %d parameters", problem.Rows/2, len(start))
	}
	return lsq.NewSolver(problem).Minimize(start, flashEffort), context.Cause(ctx)
}

// Parameters describes a minimum as E = A + B (T − 320 K) + C (T − 320 K)², with linear intervals and their correlations.
func (g *GroupRegression) Parameters(ctx context.Context, at lsq.Minimum) ([]vle.Parameter, []vle.Correlation) {
	problem := g.problem(ctx, -1)
	parameters, correlations := fit.Intervals(problem, at)
	for k, r := range problem.Form.Ranges() {
		if p := &parameters[k]; p.CIHigh.V-p.Value > widestInterval*r.Scale {
			*p = vle.Parameter{Name: p.Name, Unit: p.Unit, Value: p.Value, Undetermined: true}
		}
	}
	return parameters, correlations
}

// power returns the power of T that parameter k multiplies.
func (g *GroupRegression) power(k int) int { return slices.Index(settings.Terms(), g.Terms[k/2]) }

// groupForm is the Form of a GroupRegression. Its coordinates are the changes, and it reports the interactions at the pivot.
type groupForm struct {
	*GroupRegression
	changes []float64
}

func (f *groupForm) Set(p []float64) { f.changes = p }

func (f *groupForm) Ranges() []fit.Range {
	ranges := make([]fit.Range, 2*len(f.Terms))
	for k := range ranges {
		// The bounds are wide, since some published energies are tens of thousands of kelvin.
		scale := termScales[f.power(k)]
		ranges[k] = fit.Range{Lower: -1000 * scale, Upper: 1000 * scale, Scale: scale}
	}
	return ranges
}

func (f *groupForm) Reported(p []float64) []float64 {
	pair, values := f.Interactions(f.Members[0].Model, p), make([]float64, len(p))
	for k := range values {
		e := pair[k%2]
		values[k] = [...]float64{e.A + e.B*pivotK + e.C*pivotK*pivotK, e.B + 2*e.C*pivotK, e.C}[f.power(k)]
	}
	return values
}

func (f *groupForm) Parameters() []vle.Parameter {
	groups := f.Members[0].Model.Groups
	names := [2]string{groups.Main[0].Name, groups.Main[groups.Index(f.Group)].Name}
	var parameters []vle.Parameter
	for k, value := range f.Reported(f.changes) {
		name := fmt.Sprintf("%s(%s,%s)", f.Terms[k/2], names[k%2], names[1-k%2])
		parameters = append(parameters, vle.Parameter{Name: name, Unit: termUnits[f.power(k)], Value: value})
	}
	return parameters
}

// problem has a block for each member but the one left out. A compound's points err together, so they count as one.
func (g *GroupRegression) problem(ctx context.Context, leftOut int) *fit.Regression {
	form := &groupForm{GroupRegression: g}
	problem, scales := &fit.Regression{Form: form}, form.Ranges()
	for i, member := range g.Members {
		points := flashPoints(member.Pool)
		if i == leftOut || len(points) == 0 {
			continue
		}
		changed := func(p []float64) *cubic.Binary {
			return member.Model.WithGasPair(g.Group, g.Interactions(member.Model, p))
		}
		problem.Blocks = append(problem.Blocks, fit.Block{
			Points: []fit.Point{{Rows: 2 * len(points)}},
			Residuals: fit.Residuals{Write: func(r, jac []float64) {
				if ctx.Err() == nil {
					flashResiduals(changed, points, form.changes, scales, r, jac)
				}
			}},
		})
	}
	return problem
}
