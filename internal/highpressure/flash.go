// Package highpressure compares equations of state with measured tie lines, fits Peng-Robinson to them, and refits groups.
package highpressure

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	curvePressures = 40
	// curveMargin is how far a curve goes beyond its set's T or P, since a model's critical point is seldom the measured one.
	curveMarginP, curveMarginT = 0.3, 0.03
	closingSteps               = 8
)

// flashPoint is a measured high-pressure point in the system's order of components.
type flashPoint struct {
	sample vle.Sample
	values vle.Values
	// tie is the model's nearest tie line; its PPa is 0 if there is none.
	tie cubic.Equilibrium
}

// flashPoints leaves out pure components and critical points, and puts the points of each temperature together.
func flashPoints(pool *vle.Pool) []flashPoint {
	var points []flashPoint
	components := pool.Components()
	for _, s := range vle.AcceptedPoints(pool.Used()...) {
		if v := s.Set.InOrder(s.Point, components); v.X[0].V > 0 && v.X[1].V > 0 && v.X[0].Opt != v.Y[0].Opt {
			points = append(points, flashPoint{sample: s, values: v})
		}
	}
	slices.SortStableFunc(points, func(a, b flashPoint) int { return cmp.Compare(a.values.TK.V, b.values.TK.V) })
	return points
}

// gaps returns calculated − measured in x1 and y1; the second is 0 where y was not measured.
func (p *flashPoint) gaps(tie *cubic.Equilibrium) (dx, dy float64) {
	return tie.X[0] - p.values.X[0].V, tie.Y[0] - p.values.Y[0].Or(tie.Y[0])
}

// nearest returns the tie line at a pressure that is nearest to the point's compositions; its PPa is 0 if there is none.
func (p *flashPoint) nearest(flasher *cubic.Flasher, pPa float64) (best cubic.Equilibrium) {
	for _, tie := range flasher.TieLines(pPa) {
		if best.PPa == 0 || math.Hypot(p.gaps(&tie)) < math.Hypot(p.gaps(&best)) {
			best = tie
		}
	}
	return best
}

// eachFlasher visits each point with the model at its temperature.
func eachFlasher(model *cubic.Binary, points []flashPoint, visit func(int, *cubic.Flasher)) error {
	var flasher *cubic.Flasher
	for i := range points {
		if t := points[i].values.TK.V; flasher == nil || flasher.TK != t {
			e, err := model.At(t)
			if err != nil {
				return err
			}
			flasher = cubic.NewFlasher(e)
		}
		visit(i, flasher)
	}
	return nil
}

// solveEach gives each point the model's nearest tie line.
func solveEach(model *cubic.Binary, points []flashPoint) error {
	return eachFlasher(model, points, func(i int, flasher *cubic.Flasher) {
		points[i].tie = points[i].nearest(flasher, 1000*points[i].values.PkPa.V)
	})
}

func (p *flashPoint) compare(into *fit.Comparison) {
	x, y := math.NaN(), math.NaN()
	if p.tie.PPa > 0 {
		x, y = p.tie.X[0], p.tie.Y[0]
	}
	into.Add(p.sample, &p.values.X, vle.VarX1, p.values.X[0].Opt, x)
	into.Add(p.sample, &p.values.X, vle.VarY1, p.values.Y[0].Opt, y)
}

// Compare sets an equation of state against a pool's points, and draws it at each set's T or P.
// With no sets it draws the isotherms at the two ends of the model's domain, up to its highest pressure.
func Compare(pool *vle.Pool, model vle.Model) *vle.Fit {
	points := flashPoints(pool)
	f := &vle.Fit{Model: model, NPoints: len(points)}
	if len(pool.Sets) > 0 {
		f.Objective = vle.ObjectiveFlash
	}
	f.Identify()
	err := solveEach(model.Cubic(), points)
	if model.Cubic().Model == cubic.WongSandler {
		var k12 float64
		k12, err = model.Cubic().K12()
		f.Parameters = []vle.Parameter{{Name: "k12", Value: k12, Fixed: true}}
	}
	switch {
	case err != nil:
		return f.Failed(vle.Failf(vle.NoSolution, "%v", err))
	case len(pool.Sets) == 0:
		drawFlash(f, "", vle.Isothermal, model.Domain.TK.Min, model.Domain.PkPa)
	case len(points) == 0:
		return f.Failed(vle.Failf(vle.TooFewPoints, "too few points: none is an accepted mixture").Explained(pool.Sets))
	default:
		describeFlash(f, pool, points)
	}
	return f
}

func describeFlash(f *vle.Fit, pool *vle.Pool, points []flashPoint) {
	bySet := map[*vle.Dataset]*vle.Deviation{}
	var total vle.Deviation
	var comparison fit.Comparison
	for i := range points {
		p := &points[i]
		own := vle.Deviation{Points: 1, Unsolved: 1}
		if p.tie.PPa > 0 {
			dx, dy := p.gaps(&p.tie)
			own = vle.Deviation{Points: 1, Values: 1, Squares: dx*dx + dy*dy}
			if p.values.Y[0].OK {
				own.Values++
			}
		}
		p.compare(&comparison)
		if bySet[p.sample.Set] == nil {
			bySet[p.sample.Set] = &vle.Deviation{DatasetID: p.sample.Set.ID}
		}
		bySet[p.sample.Set].Add(own)
		total.Add(own)
	}
	f.Residuals, f.Statistics = comparison.Residuals, comparison.Statistics()
	f.Deviations, f.ObjectiveValue = []vle.Deviation{total}, vle.Some(total.Squares/float64(total.Values))
	f.Flag(vle.FlagUnsolved, total.Unsolved > 0)
	of := func(get func(*vle.Values) float64) vle.Interval {
		return vle.Span(points, func(p flashPoint) float64 { return get(&p.values) })
	}
	f.Domain = vle.Domain{
		X: of(func(v *vle.Values) float64 { return v.X[0].V }), TK: of(func(v *vle.Values) float64 { return v.TK.V }), PkPa: of(func(v *vle.Values) float64 { return v.PkPa.V }),
	}
	for _, set := range pool.Sets {
		if bySet[set] == nil {
			continue
		}
		f.Deviations = append(f.Deviations, *bySet[set])
		samples := vle.AcceptedPoints(set)
		switch set.Condition {
		case vle.Isothermal:
			drawFlash(f, set.ID, set.Condition, set.Held, vle.Interval{Max: (1 + curveMarginP) * vle.Span(samples, func(s vle.Sample) float64 { return s.PkPa.V }).Max})
		case vle.Isobaric:
			t := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V })
			drawFlash(f, set.ID, set.Condition, set.Held, vle.Interval{Min: (1 - curveMarginT) * t.Min, Max: (1 + curveMarginT) * t.Max})
		case vle.Mixed:
		}
	}
}

// drawFlash adds the tie lines over a range of the quantity that is not held, ordered by x1. Where they end, it closes in on the end.
func drawFlash(f *vle.Fit, datasetID string, condition vle.Condition, held float64, span vle.Interval) {
	var curve []vle.CurvePoint
	var flasher *cubic.Flasher
	add := func(v float64) bool {
		t, p := held, v
		if condition == vle.Isobaric {
			t, p = v, held
		}
		if flasher == nil || flasher.TK != t {
			e, err := f.Cubic().At(t)
			if err != nil {
				return false
			}
			flasher = cubic.NewFlasher(e)
		}
		ties := flasher.TieLines(1000 * p)
		for _, tie := range ties {
			curve = append(curve, vle.CurvePoint{
				DatasetID: datasetID, TK: vle.Some(t), PkPa: vle.Some(p), X1: vle.Some(tie.X[0]), X2: vle.Some(tie.X[1]), Y1: vle.Some(tie.Y[0]), Y2: vle.Some(tie.Y[1]),
				K1: vle.Some(tie.Y[0] / tie.X[0]), Alpha12: vle.Some(tie.Y[0] * tie.X[1] / (tie.X[0] * tie.Y[1])),
			})
		}
		return ties != nil
	}
	last, wasSplit := span.Min, false
	for i := 1; i <= curvePressures; i++ {
		v := vle.Tidy(span.Min + span.Width()*float64(i)/curvePressures)
		split := add(v)
		for step, lo, hi := 0, last, v; split != wasSplit && step < closingSteps; step++ {
			if mid := vle.Tidy((lo + hi) / 2); add(mid) == split {
				hi = mid
			} else {
				lo = mid
			}
		}
		last, wasSplit = v, split
	}
	slices.SortStableFunc(curve, func(a, b vle.CurvePoint) int { return a.X1.Compare(b.X1) })
	// Where the model has two liquids, their branch runs to the end of the range, and the vapor's goes on from far below.
	step := span.Width() / curvePressures
	for i := 1; i < len(curve); i++ {
		curve[i].NewBranch = math.Abs(curve[i].PkPa.V-curve[i-1].PkPa.V)+math.Abs(curve[i].TK.V-curve[i-1].TK.V) > 1.5*step
	}
	f.Curve = append(f.Curve, curve...)
}
