package regress

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// startsPerParameter grows the search with the dimension of the problem.
	startsPerParameter = 16
	// slopeRangeK is the least range of temperature that can determine the slope of an energy.
	slopeRangeK = 5.0
	// splitStepK is how far apart the temperatures are at which the liquid is tested for a split.
	splitStepK = 15.0
)

// Finite fits an activity model to binary or ternary data. A solvent, if not nil,
// fixes the pair of components 2 and 3. A fit that cannot be made comes back with its Failure set.
func Finite(ctx context.Context, r Request, model thermo.Model, solvent *thermo.Mixture) *vle.Fit {
	sets, datasetID := r.sets()
	points := finitePoints(r.System, sets, r.Objective)
	fit := newFit(r.System, len(points), string(model), r.Objective, datasetID)
	problem, err := newFiniteProblem(&r, points, model, solvent)
	if err == nil {
		err = problem.solve(ctx, &r, fit)
	}
	if err != nil {
		fit.Failure = err.Error()
	}
	return fit
}

// finitePoint is a measured point in the system's order of components.
type finitePoint struct {
	sample vle.Sample
	values vle.Values
	x, y   [vle.MaxComponents]float64
	hasY   bool
	t, p   float64
	// fugacity and its logarithmic slope in T are those of the pure liquids at the measured T.
	fugacity, slope [vle.MaxComponents]float64
	// lnGamma is what the measurement implies, if it has y.
	lnGamma [vle.MaxComponents]float64
}

// finitePoints returns the points that enter an objective, ordered so that those at one T are together.
func finitePoints(system *vle.System, sets []*vle.Dataset, objective vle.Objective) []finitePoint {
	n, components, pure := len(system.Compounds), system.Components(), system.Pure()
	samples := vle.AcceptedPoints(sets...)
	points := make([]finitePoint, 0, len(samples))
	for _, s := range samples {
		pt := finitePoint{sample: s, values: s.Set.InOrder(s.Point, components), hasY: true, t: s.TK.V, p: s.PkPa.V}
		inside := true
		for i := range n {
			pt.x[i], pt.y[i], pt.hasY = pt.values.X[i].V, pt.values.Y[i].V, pt.hasY && pt.values.Y[i].OK
			pt.fugacity[i], pt.slope[i] = pure[i].Fugacity(pt.t)
			inside = inside && 0 < pt.x[i] && pt.x[i] < 1 && (!pt.values.Y[i].OK || 0 < pt.y[i] && pt.y[i] < 1)
		}
		if !inside || !pt.hasY && objective != vle.ObjectiveBubble {
			continue
		}
		points = append(points, pt)
		if objective != vle.ObjectiveBubble {
			last := &points[len(points)-1]
			thermo.LowPressureVapor(pure).ImpliedLnGamma(pure, pt.t, pt.p, last.x[:n], last.y[:n], last.lnGamma[:n])
		}
	}
	return points
}

type finiteProblem struct {
	*layout
	objective vle.Objective
	points    []finitePoint
	n         int       // components
	k         []float64 // working memory
}

func newFiniteProblem(r *Request, points []finitePoint, model thermo.Model, solvent *thermo.Mixture) (*finiteProblem, error) {
	compounds := r.System.Compounds
	if len(points) == 0 {
		if r.Objective != vle.ObjectiveBubble {
			return nil, errors.New("too few points: none has the vapor composition that this objective needs")
		}
		return nil, errors.New("too few points: none is usable")
	}
	for _, pt := range points {
		if i := slices.IndexFunc(pt.fugacity[:len(compounds)], func(f float64) bool { return !(f > 0) || math.IsInf(f, 0) }); i >= 0 {
			return nil, fmt.Errorf("%v: the vapor-pressure equation of %s has no value at %.2f K", pt.sample.Origin, compounds[i].Name, pt.t)
		}
	}
	pairs := [][2]int{{0, 1}, {0, 2}, {1, 2}}[:2*len(compounds)-3]
	fitted := compounds
	if solvent != nil {
		pairs, fitted = pairs[:2], compounds[:1]
	}
	mixture, err := r.Options.Sizes.Mixture(model, fitted...)
	if err != nil {
		return nil, err
	}
	if solvent != nil {
		size, _ := r.Options.Sizes.Of(model, compounds[0]) // Mixture has just checked it
		mixture = solvent.WithSolute(mixture.Pure[0], size)
	}
	also := freedom{nonRandomness: r.Options.FreeC, slopes: r.Options.FreeAT && temperatures(points).Width() >= slopeRangeK}
	return &finiteProblem{
		layout: newLayout(mixture, compounds, r.Options.Fixed, also, pairs...), objective: r.Objective,
		points: points, n: len(compounds), k: make([]float64, len(compounds)),
	}, nil
}

func temperatures(points []finitePoint) vle.Interval {
	return vle.Span(points, func(p finitePoint) float64 { return p.t })
}

// rowsOf is the number of a point's residuals.
func (f *finiteProblem) rowsOf(pt *finitePoint) int {
	switch {
	case f.objective == vle.ObjectiveGamma:
		return f.n
	case f.objective == vle.ObjectiveBubble && pt.hasY:
		return 1 + f.n
	}
	return 1
}

func (f *finiteProblem) task() *task {
	rows := 0
	for i := range f.points {
		rows += f.rowsOf(&f.points[i])
	}
	// A binary without dimers has closed forms for its derivatives.
	eval, numeric := f.residuals, true
	if f.n == 2 && !f.mixture.Pure[0].Dimer.Associates() && !f.mixture.Pure[1].Dimer.Associates() {
		eval, numeric = newBinaryKernel(f).residuals, false
	}
	t := &task{layout: f.layout, starts: f.starts(max(1, startsPerParameter*len(f.free)))}
	t.problem = f.problem(rows, func(p, r, jac []float64) { eval(p, r, jac, false) })
	t.problem.Numeric = numeric
	if f.objective == vle.ObjectiveBubble && slices.ContainsFunc(f.points, func(p finitePoint) bool { return !p.sample.AtMeasuredT }) {
		t.guide = f.problem(rows, func(p, r, jac []float64) { eval(p, r, jac, true) })
		t.guide.Numeric = numeric
	}
	span := temperatures(f.points)
	steps := math.Ceil(span.Width() / splitStepK)
	for i := range int(steps) + 1 {
		t.liquidAtK = append(t.liquidAtK, span.Min+span.Width()*float64(i)/max(steps, 1))
	}
	return t
}

// residuals is the objective for any mixture. The estimate, which guides the search,
// replaces each bubble temperature by one Newton step from the measured T.
func (f *finiteProblem) residuals(p, r, _ []float64, estimate bool) {
	f.apply(p)
	for i := range f.points {
		pt := &f.points[i]
		x, own := pt.x[:f.n], r[:f.rowsOf(pt)]
		r = r[len(own):]
		if f.objective != vle.ObjectiveBubble {
			f.mixture.Liquid.LnGamma(pt.t, x, f.k)
			f.gammaResiduals(pt, f.k, own)
			continue
		}
		switch {
		case pt.sample.AtMeasuredT:
			own[0] = f.mixture.BubblePressure(pt.t, x, f.k)/pt.p - 1
		case estimate:
			pressure, slope := f.mixture.BubblePressure(pt.t, x, f.k), 0.0
			for j := range x {
				slope += x[j] * f.k[j] * pt.slope[j]
			}
			own[0] = -math.Log(pressure/pt.p) / (slope * pt.t)
		default:
			t, err := f.mixture.BubbleTemperature(pt.p, x, f.k, pt.t)
			own[0] = t/pt.t - 1
			if err != nil {
				own[0] = math.NaN()
			}
		}
		for j := range own[1:] {
			own[1+j] = f.k[j]*x[j]/pt.y[j] - 1
		}
	}
}

func (f *finiteProblem) gammaResiduals(pt *finitePoint, lnGamma, r []float64) {
	r[0] = 0
	for j, ln := range lnGamma {
		if f.objective == vle.ObjectiveGamma {
			r[j] = math.Exp(ln) - math.Exp(pt.lnGamma[j])
		} else {
			r[0] += pt.x[j] * (ln - pt.lnGamma[j])
		}
	}
}
