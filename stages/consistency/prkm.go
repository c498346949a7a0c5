package consistency

import (
	"fmt"
	"math"
	"strings"

	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// The limits of Faúndez, Ramírez and Valderrama (2016), J. Taiwan Inst. Chem. Eng.
const (
	// mostPressureDeviation is how far, relatively, the model may miss any pressure if the data are to be judged.
	mostPressureDeviation = 0.10
	// An interval fails if its two areas differ by areaLimitPercent or more.
	areaLimitPercent = 20.0
	// mostFailedPercent of the intervals may fail in a set that passes.
	mostFailedPercent = 25.0
)

// The grades of the same paper.
const (
	gradeConsistent         = "TC"
	gradeNotFullyConsistent = "NFC"
	gradeInconsistent       = "TI"
	gradeModelFailed        = "TI*"
)

const (
	// An interval over which ln P changes by under flatLnPressure, as near an azeotrope, has next to no area, and mostly fails.
	flatLnPressure = 0.01
	// A vapor whose compressibility factor is over nearlyIdealZ is far from a critical point.
	nearlyIdealZ = 0.9

	prkmLimitations = "The test never sees y, and cannot tell scatter from model misfit: do not discard data on it alone"
)

// node is one composition of an isotherm, with its mean measured values and the model's bubble point.
type node struct {
	origin     vle.Origin
	x          cubic.Composition
	measuredPa float64
	measuredY1 vle.Opt
	// bubble is the zero value if the model has no bubble point.
	bubble cubic.Equilibrium
}

func (n *node) hasBubblePoint() bool { return n.bubble.PPa != 0 }

// pressureResidual returns calculated/measured − 1.
func (n *node) pressureResidual() float64 { return n.bubble.PPa/n.measuredPa - 1 }

// liquidPhi returns the model's fugacity coefficient of component i in the liquid.
func (n *node) liquidPhi(i int) float64 { return math.Exp(n.bubble.Liquid.LnPhi[i]) }

// prkm is the area test of Faúndez et al. (2016), eqs 24-28. It fits the Peng-Robinson equation with the mixing rules of
// Kwak and Mansoori (PR/KM) to an isotherm, and checks the Gibbs-Duhem equation between each two neighboring points.
func prkm(s *subject) vle.Verdict {
	// The verdict depends on the order of the components, so water is always second, and otherwise the heavier one.
	pool := s.pool.Reordered(waterLast)
	var pure [2]cubic.Critical
	for i, c := range pool.Compounds {
		critical, err := c.Critical()
		if err != nil {
			return notApplicable("%v", err)
		}
		pure[i] = critical
	}
	nodes := nodesOf(pointsOf(s.set, pool.Components()))
	if len(nodes) < fewestPoints {
		return notApplicable("needs %d different mixtures, and has %d", fewestPoints, len(nodes))
	}
	parameters, err := fitKwakMansoori(s.ctx, cubic.NewKwakMansoori(pure, s.set.Held), nodes)
	if err != nil {
		return notApplicable("PR/KM could not be fitted: %v", err)
	}

	verdict, intervals := judgeAreas(nodes)
	first := pool.Compounds[0].Name
	for i := range intervals {
		intervals[i].DatasetID = s.set.ID
		intervals[i].Component1 = first
	}
	s.prkmIntervals = intervals
	verdict.Detail += fmt.Sprintf(". Component 1 is %s; k12 = %.4f, β12 = %.4f, δ12 = %.4f%s. %s",
		first, parameters[0], parameters[1], parameters[2], describeModel(nodes), prkmLimitations)
	return verdict
}

// waterLast orders water after every other compound, and holds all the others equal.
func waterLast(a, b *vle.Compound) int {
	rank := func(c *vle.Compound) int {
		if c.CAS == vle.WaterCAS {
			return 1
		}
		return 0
	}
	return rank(a) - rank(b)
}

// nodesOf drops the pure ends, and averages the points at equal x1. The points must be sorted by x1.
func nodesOf(points []point) []node {
	var nodes []node
	for len(points) > 0 {
		repeats := 1
		for repeats < len(points) && points[repeats].x[0] == points[0].x[0] {
			repeats++
		}
		if x := points[0].x; x[0] > 0 && x[1] > 0 {
			nodes = append(nodes, meanNode(points[:repeats]))
		}
		points = points[repeats:]
	}
	return nodes
}

// meanNode returns the node of points that share one composition.
func meanNode(points []point) node {
	var sumPa, sumY1, withY float64
	for _, p := range points {
		sumPa += 1000 * p.pKPa
		if p.hasY {
			sumY1 += p.y[0]
			withY++
		}
	}
	return node{
		origin:     points[0].origin,
		x:          cubic.Composition(points[0].x[:2]),
		measuredPa: sumPa / float64(len(points)),
		measuredY1: vle.Some(sumY1 / withY), // 0/0 is missing
	}
}

// judgeAreas grades nodes whose bubble points have been sought. It returns no intervals if the model misses the data.
func judgeAreas(nodes []node) (vle.Verdict, []vle.AreaInterval) {
	if reason := whyModelFails(nodes); reason != "" {
		verdict := notApplicable("%s, so the data are not judged", reason)
		verdict.Grade = gradeModelFailed
		return verdict, nil
	}
	var intervals []vle.AreaInterval
	for i := range len(nodes) - 1 {
		intervals = append(intervals, intervalBetween(&nodes[i], &nodes[i+1]))
	}
	return judgeIntervals(intervals), intervals
}

// whyModelFails describes the first node whose pressure the model does not meet, or returns "".
func whyModelFails(nodes []node) string {
	for _, n := range nodes {
		if !n.hasBubblePoint() {
			return fmt.Sprintf("the model has no bubble point at x1 = %.4g", n.x[0])
		}
		if residual := n.pressureResidual(); math.Abs(residual) > mostPressureDeviation {
			return fmt.Sprintf("the model misses the pressure at x1 = %.4g by %.1f%%, over the %g%% allowed",
				n.x[0], 100*residual, 100*mostPressureDeviation)
		}
	}
	return ""
}

// judgeIntervals grades a set by the share of its intervals that fail.
func judgeIntervals(intervals []vle.AreaInterval) vle.Verdict {
	var failed, flat, failedThoughSteep int
	var failedRanges []string
	for _, interval := range intervals {
		if interval.Flat {
			flat++
		}
		if interval.Failed {
			failed++
			failedRanges = append(failedRanges, fmt.Sprintf("%.4g–%.4g", interval.From.X1, interval.To.X1))
		}
		if interval.Failed && !interval.Flat {
			failedThoughSteep++
		}
	}

	verdict := vle.Verdict{
		Value:     vle.Some(100 * float64(failed) / float64(len(intervals))),
		Threshold: vle.Some(mostFailedPercent),
		Outcome:   vle.Pass,
		Grade:     grade(failed, len(intervals)),
		Detail:    fmt.Sprintf("%d of %d intervals fail", failed, len(intervals)),
	}
	if verdict.Grade == gradeInconsistent {
		verdict.Outcome = vle.Fail
	}
	if failed > 0 {
		verdict.Detail += " (x1 " + strings.Join(failedRanges, " ") + ")"
	}
	// Flat intervals fail even for good data, so the reader also gets the grade without them.
	if steep := len(intervals) - flat; flat > 0 && steep > 0 {
		verdict.Detail += fmt.Sprintf("; %s without the %d where P is flat", grade(failedThoughSteep, steep), flat)
	}
	return verdict
}

func grade(failed, intervals int) string {
	switch {
	case failed == 0:
		return gradeConsistent
	case 100*float64(failed) <= mostFailedPercent*float64(intervals):
		return gradeNotFullyConsistent
	default:
		return gradeInconsistent
	}
}

// intervalBetween compares the two sides of the Gibbs-Duhem equation between two nodes, each by one trapezoid:
//
//	∫ dP/(P x1) = Σi ∫ xi dφi/(x1 (Z − 1) φi)
//
// P is measured. Z and φ are the model's for the liquid, at the model's own bubble pressure.
// At the measured pressure they would obey the equation whatever the data, and the test could not fail.
func intervalBetween(a, b *node) vle.AreaInterval {
	pressureIntegrand := func(n *node) float64 { return 1 / (n.measuredPa * n.x[0]) }
	areaP := (pressureIntegrand(a) + pressureIntegrand(b)) / 2 * (b.measuredPa - a.measuredPa)
	areaPhi := 0.0
	for i := range 2 {
		phiIntegrand := func(n *node) float64 { return n.x[i] / (n.x[0] * (n.bubble.Liquid.Z - 1) * n.liquidPhi(i)) }
		areaPhi += (phiIntegrand(a) + phiIntegrand(b)) / 2 * (b.liquidPhi(i) - a.liquidPhi(i))
	}
	deviationPercent := vle.Some(100 * (areaPhi - areaP) / areaP) // missing between two equal pressures
	return vle.AreaInterval{
		From:             a.areaPoint(),
		To:               b.areaPoint(),
		AreaP:            areaP,
		AreaPhi:          areaPhi,
		DeviationPercent: deviationPercent,
		Flat:             math.Abs(math.Log(b.measuredPa/a.measuredPa)) < flatLnPressure,
		Failed:           !deviationPercent.OK || math.Abs(deviationPercent.V) >= areaLimitPercent,
	}
}

func (n *node) areaPoint() vle.AreaPoint {
	return vle.AreaPoint{Origin: n.origin, X1: n.x[0], MeasuredKPa: n.measuredPa / 1000, CalculatedKPa: n.bubble.PPa / 1000}
}

// describeModel gives the fit's deviations, of which that in y is an independent check, and warns of an unstable liquid.
func describeModel(nodes []node) string {
	var sumInP, solved, sumInY, withY float64
	for _, n := range nodes {
		if !n.hasBubblePoint() {
			continue
		}
		sumInP += math.Abs(n.pressureResidual())
		solved++
		if n.measuredY1.Or(0) > 0 {
			sumInY += math.Abs(n.bubble.Y[0]/n.measuredY1.V - 1)
			withY++
		}
	}
	text := ""
	if solved > 0 {
		text = fmt.Sprintf("; mean deviation %.2g%% in P", 100*sumInP/solved)
	}
	if withY > 0 {
		text += fmt.Sprintf(" and %.2g%% in y1", 100*sumInY/withY)
	}
	if hasUnstableLiquid(nodes) {
		text += "; the model's liquid is unstable over part of the range"
	}
	return text
}

// hasUnstableLiquid reports whether the model's fugacity of component 1 falls anywhere as x1 rises. That holds
// as a sign of two liquids only at low pressure, so a node counts only if its vapor is nearly ideal.
func hasUnstableLiquid(nodes []node) bool {
	previousPa := 0.0
	for _, n := range nodes {
		if !n.hasBubblePoint() {
			continue
		}
		fugacityPa := n.x[0] * n.liquidPhi(0) * n.bubble.PPa
		if fugacityPa < previousPa && n.bubble.Vapor.Z > nearlyIdealZ {
			return true
		}
		previousPa = fugacityPa
	}
	return false
}
