package consistency

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// The limits of Faúndez, Ramírez and Valderrama (2016), J. Taiwan Inst. Chem. Eng.
const (
	pressureLimit   = 0.10
	areaLimit       = 20.0 // percent
	toleratedShare  = 25.0 // percent of the intervals
	flatLnPressure  = 0.01
	prkmLimitations = "The test never sees y, and cannot tell scatter from model misfit: do not discard data on it alone"
)

// The grades.
const (
	consistent         = "TC"
	notFullyConsistent = "NFC"
	inconsistent       = "TI"
	modelFailed        = "TI*"
)

// node is a composition of an isotherm, with its mean measured pressure and the model's bubble point.
type node struct {
	origin     vle.Origin
	x          cubic.Composition
	measuredPa float64
	y1         vle.Opt
	bubble     cubic.Equilibrium // PPa is 0 if there is none
}

// prkm is the area test of Faúndez et al. (2016), eqs 24-28. Its verdict depends on
// the order of the components, so water is always second, and otherwise the heavier one.
func prkm(s *subject) vle.Verdict {
	pool := s.pool.Reordered(func(a, b *vle.Compound) int {
		isWater := func(c *vle.Compound) int { return slices.Index([]string{vle.WaterCAS}, c.CAS) }
		return isWater(a) - isWater(b)
	})
	var pure [2]cubic.Critical
	for i, c := range pool.Compounds {
		var err error
		pure[i], err = c.Critical()
		if err != nil {
			return notApplicable("%v", err)
		}
	}
	nodes := nodesOf(pointsOf(s.set, pool.Components()))
	if len(nodes) < fewestPoints {
		return notApplicable("needs %d different mixtures, and has %d", fewestPoints, len(nodes))
	}
	model := cubic.NewKwakMansoori(pure, s.set.Held)
	parameters, err := fitKwakMansoori(s.ctx, model, nodes)
	if err != nil {
		return notApplicable("PR/KM could not be fitted: %v", err)
	}
	v, intervals := judgeAreas(nodes)
	for i := range intervals {
		intervals[i].DatasetID, intervals[i].Component1 = s.set.ID, pool.Compounds[0].Name
	}
	s.areas = intervals
	v.Detail += fmt.Sprintf(". Component 1 is %s; k12 = %.4f, β12 = %.4f, δ12 = %.4f%s. %s",
		pool.Compounds[0].Name, parameters[0], parameters[1], parameters[2], describeModel(nodes), prkmLimitations)
	return v
}

// nodesOf drops the pure ends and averages the points at equal x1.
func nodesOf(points []point) []node {
	var nodes []node
	for from := 0; from < len(points); {
		n, to := node{origin: points[from].origin, x: cubic.Composition(points[from].x[:2])}, from
		y, withY := 0.0, 0.0
		for ; to < len(points) && points[to].x[0] == n.x[0]; to++ {
			n.measuredPa += 1000 * points[to].p
			if points[to].hasY {
				y, withY = y+points[to].y[0], withY+1
			}
		}
		n.measuredPa, n.y1 = n.measuredPa/float64(to-from), vle.Some(y/withY)
		if n.x[0] > 0 && n.x[1] > 0 {
			nodes = append(nodes, n)
		}
		from = to
	}
	return nodes
}

// judgeAreas grades nodes whose bubble points have been found. The model's properties are taken at its own
// pressure: at the measured one it would obey Gibbs-Duhem whatever the data, and the test could not fail.
func judgeAreas(nodes []node) (vle.Verdict, []vle.AreaInterval) {
	for _, n := range nodes {
		if gap := n.bubble.PPa/n.measuredPa - 1; math.Abs(gap) > pressureLimit {
			v := notApplicable("the model misses the pressure at x1 = %.4g by %.1f%%, over the %g%% allowed, so the data are not judged", n.x[0], 100*gap, 100*pressureLimit)
			v.Grade = modelFailed
			if n.bubble.PPa == 0 {
				v.Detail = fmt.Sprintf("the model has no bubble point at x1 = %.4g, so the data are not judged", n.x[0])
			}
			return v, nil
		}
	}
	var intervals []vle.AreaInterval
	var failed, steep, steepFailed int
	places := ""
	for i := range nodes[1:] {
		a := areaBetween(&nodes[i], &nodes[i+1])
		intervals = append(intervals, a)
		if !a.Flat {
			steep++
		}
		if a.Failed {
			failed, places = failed+1, places+fmt.Sprintf(" %.4g–%.4g", a.From.X1, a.To.X1)
			if !a.Flat {
				steepFailed++
			}
		}
	}
	v := vle.Verdict{
		Value: vle.Some(100 * float64(failed) / float64(len(intervals))), Threshold: vle.Some(toleratedShare),
		Outcome: vle.Pass, Grade: grade(failed, len(intervals)),
		Detail: fmt.Sprintf("%d of %d intervals fail", failed, len(intervals)),
	}
	if v.Grade == inconsistent {
		v.Outcome = vle.Fail
	}
	if failed > 0 {
		v.Detail += " (x1" + places + ")"
	}
	if steep > 0 && steep < len(intervals) {
		v.Detail += fmt.Sprintf("; %s without the %d where P is flat", grade(steepFailed, steep), len(intervals)-steep)
	}
	return v, intervals
}

func grade(failed, intervals int) string {
	switch {
	case failed == 0:
		return consistent
	case 100*float64(failed) <= toleratedShare*float64(intervals):
		return notFullyConsistent
	}
	return inconsistent
}

func areaBetween(a, b *node) vle.AreaInterval {
	mean := func(f func(*node) float64) float64 { return (f(a) + f(b)) / 2 }
	phi := func(n *node, i int) float64 { return math.Exp(n.bubble.Liquid.LnPhi[i]) }
	end := func(n *node) vle.AreaPoint {
		return vle.AreaPoint{Origin: n.origin, X1: n.x[0], MeasuredKPa: n.measuredPa / 1000, CalculatedKPa: n.bubble.PPa / 1000}
	}
	interval := vle.AreaInterval{
		From: end(a), To: end(b), Flat: math.Abs(math.Log(b.measuredPa/a.measuredPa)) < flatLnPressure,
		AreaP: mean(func(n *node) float64 { return 1 / (n.measuredPa * n.x[0]) }) * (b.measuredPa - a.measuredPa),
	}
	for i := range 2 {
		interval.AreaPhi += mean(func(n *node) float64 { return n.x[i] / (n.x[0] * (n.bubble.Liquid.Z - 1) * phi(n, i)) }) * (phi(b, i) - phi(a, i))
	}
	interval.DeviationPercent = vle.Some(100 * (interval.AreaPhi - interval.AreaP) / interval.AreaP)
	interval.Failed = math.Abs(interval.DeviationPercent.Or(areaLimit)) >= areaLimit
	return interval
}

// describeModel gives the fit's deviations, of which that in y is an independent check, and warns of an unstable liquid.
func describeModel(nodes []node) string {
	var inP, inY, solved, withY, lastFugacity float64
	unstable := false
	for _, n := range nodes {
		if n.bubble.PPa == 0 {
			continue
		}
		inP, solved = inP+math.Abs(n.bubble.PPa/n.measuredPa-1), solved+1
		if n.y1.Or(0) > 0 {
			inY, withY = inY+math.Abs(n.bubble.Y[0]/n.y1.V-1), withY+1
		}
		fugacity := n.x[0] * math.Exp(n.bubble.Liquid.LnPhi[0]) * n.bubble.PPa
		unstable, lastFugacity = unstable || fugacity < lastFugacity && n.bubble.Vapor.Z > 0.9, fugacity
	}
	text := ""
	if solved > 0 {
		text = fmt.Sprintf("; mean deviation %.2g%% in P", 100*inP/solved)
	}
	if withY > 0 {
		text += fmt.Sprintf(" and %.2g%% in y1", 100*inY/withY)
	}
	if unstable {
		text += "; the model's liquid is unstable over part of the range"
	}
	return text
}
