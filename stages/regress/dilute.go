package regress

import (
	"context"
	"fmt"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	diluteStartsPerParameter = 20
	curveSteps               = 50
)

// Dilute fits a trace solute's energies with both components of a solvent, in the solvent's model.
// A fit that cannot be made comes back with its Failure set.
func Dilute(ctx context.Context, r Request, solvent *thermo.Mixture) *vle.Fit {
	sets, datasetID := r.sets()
	samples := vle.AcceptedPoints(sets...)
	fit := newFit(r.System, len(samples), string(solvent.Liquid.Model), r.Objective, datasetID)
	if err := fitDilute(ctx, &r, fit, samples, solvent); err != nil {
		fit.Failure = err.Error()
	}
	return fit
}

func fitDilute(ctx context.Context, r *Request, fit *vle.Fit, samples []vle.Sample, solvent *thermo.Mixture) error {
	problem, err := diluteProblemOf(r, samples, solvent)
	if err != nil {
		return err
	}
	t := problem.task()
	if r.Estimate != nil && len(samples) > 0 {
		t.starts = append(t.starts, problem.startFrom(r.Estimate))
	}
	chosen, others, err := t.run(ctx, fit)
	if err != nil {
		return err
	}
	s, err := diluteSolution(fit, samples)
	if err != nil {
		return err
	}
	s.problem, s.chosen, s.others, s.apply = t.problem, chosen, others, t.apply
	s.describe(fit)
	flagDomain(fit, distinctSolvents(samples), len(t.free))
	if !r.Bare {
		s.assess(ctx, &r.Options)
	}
	return context.Cause(ctx)
}

func diluteProblemOf(r *Request, samples []vle.Sample, solvent *thermo.Mixture) (*diluteProblem, error) {
	solute := r.System.Compounds[0]
	size, err := r.Options.Sizes.Of(solvent.Liquid.Model, solute)
	if err != nil {
		return nil, err
	}
	l := newLayout(solvent.WithSolute(solute.Pure(), size), r.System.Compounds, r.Options.Fixed, freedom{slopes: r.Options.FreeAT}, [2]int{0, 1}, [2]int{0, 2})
	return newDiluteProblem(l, samples, r.Objective)
}

// dilutePoint is all of a point that does not depend on the solute's energies.
// At x1 = 0 that is the bubble point and every term of the solvent.
type dilutePoint struct {
	boiling            thermo.Boiling
	terms              thermo.TraceTerms
	inverseRT, offsetK float64
	// lnOffset is ln(calculated/measured) at gamma1 = 1.
	lnOffset float64
	// weight is the root of the point's weight; for an absolute objective, times the measured value.
	weight float64
}

type diluteProblem struct {
	*layout
	formula     thermo.Kernels
	samples     []vle.Sample
	points      []dilutePoint
	logarithmic bool
	// theta and slope are the working memory of residuals.
	theta, slope [4]float64
}

func newDiluteProblem(l *layout, samples []vle.Sample, objective vle.Objective) (*diluteProblem, error) {
	liquid, solvent := &l.mixture.Liquid, l.mixture.Select(1, 2)
	d := &diluteProblem{layout: l, formula: liquid.Model.Kernels(), samples: samples, logarithmic: objective == vle.ObjectiveLnAlpha}
	weights := diluteWeights(samples, objective)
	for i, s := range samples {
		b, err := s.Boil(solvent)
		if err != nil {
			return nil, fmt.Errorf("%v: %w", s.Origin, err)
		}
		ideal, _ := l.mixture.Pure[0].Fugacity(b.TK)
		ideal /= b.PkPa
		if objective != vle.ObjectiveK {
			ideal /= b.K2
		}
		if !(ideal > 0) {
			return nil, fmt.Errorf("%v: the solute's vapor-pressure equation has no value at %.2f K", s.Origin, b.TK)
		}
		measured := fittedQuantity(s, objective).V
		p := dilutePoint{
			boiling: b, terms: d.formula.PrepareTrace(liquid, b.TK, b.X2),
			inverseRT: 1 / (liquid.R * b.TK), offsetK: b.TK - l.traits.ReferenceK,
			lnOffset: math.Log(ideal / measured), weight: math.Sqrt(weights[i]),
		}
		if !d.logarithmic {
			p.weight *= measured
		}
		d.points = append(d.points, p)
	}
	return d, nil
}

func fittedQuantity(s vle.Sample, objective vle.Objective) vle.Measure {
	if objective == vle.ObjectiveK {
		return s.K1
	}
	return s.Alpha12
}

// diluteWeights sum to 1. They go as 1/U of the fitted quantity if every point
// has one (Puentes et al. 2018, doi:10.1021/acs.jced.7b00770, eq 9), and are equal otherwise.
func diluteWeights(samples []vle.Sample, objective vle.Objective) []float64 {
	weights, all := make([]float64, len(samples)), true
	for _, s := range samples {
		all = all && fittedQuantity(s, objective).U.Or(0) > 0
	}
	sum := 0.0
	for i, s := range samples {
		switch m := fittedQuantity(s, objective); {
		case !all:
			weights[i] = 1
		case objective == vle.ObjectiveLnAlpha:
			weights[i] = m.V / m.U.V
		default:
			weights[i] = 1 / m.U.V
		}
		sum += weights[i]
	}
	for i := range weights {
		weights[i] /= sum
	}
	return weights
}

// task guides an absolute objective by its logarithmic twin, which agrees with it
// near a good fit but does not blow up exponentially at a poor start.
func (d *diluteProblem) task() *task {
	t := &task{layout: d.layout, starts: d.starts(max(1, diluteStartsPerParameter*len(d.free)))}
	t.problem = d.problem(len(d.points), func(p, r, jac []float64) { d.residuals(p, r, jac, d.logarithmic) })
	if !d.logarithmic {
		t.guide = d.problem(len(d.points), func(p, r, jac []float64) { d.residuals(p, r, jac, true) })
	}
	return t
}

func (d *diluteProblem) residuals(p, r, jac []float64, logarithmic bool) {
	d.apply(p)
	pairs, n := d.mixture.Liquid.Pairs, len(d.free)
	solute := [4]thermo.Pair{pairs[0][1], pairs[1][0], pairs[0][2], pairs[2][0]}
	for i := range d.points {
		pt := &d.points[i]
		for k := range solute {
			d.theta[k] = (solute[k].A + solute[k].AT*pt.offsetK) * pt.inverseRT
		}
		gap, scale := d.formula.Trace(&pt.terms, &d.theta, &d.slope)+pt.lnOffset, pt.weight*pt.inverseRT
		if !logarithmic {
			ratio := math.Exp(gap)
			gap, scale = ratio-1, scale*ratio
		}
		r[i] = pt.weight * gap
		if jac == nil {
			continue
		}
		for k, s := range d.free {
			// The slots 12, 21, 13 and 31 are the slopes 0 to 3.
			v := scale * d.slope[2*(s.i+s.j-1)+min(s.i, 1)]
			if s.field == energySlope {
				v *= pt.offsetK
			}
			jac[i*n+k] = v
		}
	}
}

// startFrom returns the parameters that come nearest to a predictive model at the points of the data.
func (d *diluteProblem) startFrom(estimate *thermo.Mixture) []float64 {
	twin := *d
	twin.points = slices.Clone(d.points)
	for i := range twin.points {
		p := &twin.points[i]
		p.lnOffset, p.weight = -math.Log(estimate.Trace(p.boiling).Gamma1), 1
	}
	problem := d.problem(len(d.points), func(p, r, jac []float64) { twin.residuals(p, r, jac, true) })
	return lsq.NewSolver(problem).Minimize(make([]float64, len(d.free)), lsq.Effort{Tolerance: 1e-3, Iterations: 30}).P
}
