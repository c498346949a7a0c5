package cubic

import (
	"cmp"
	"math"
	"slices"
)

const (
	// flashSteps is the size of the first grid. It can be coarse, since suspect intervals are refined.
	flashSteps = 96
	// A suspect interval is cut into refineSteps parts, up to refineDepth times.
	refineSteps = 8
	refineDepth = 3
	// nearCritical is the slope of ln(f1/f2) in ln(x1/x2), 1 in an ideal mixture, under which a split may hide between nodes.
	nearCritical = 0.3
	// hullSlack is how far a node's g/RT must lie above a chord to leave the hull, so that rounding opens no gap.
	hullSlack = 1e-13
	// tangentSlack is how far a node's g/RT may lie under a tie line, which is itself solved only to tieTolerance.
	tangentSlack = 1e-9
)

// node is a composition, with the stable fluid that has it.
type node struct {
	logit float64 // ln(x1/x2)
	x     Composition
	lnX   [2]float64
	mix   Mix

	// The remaining fields depend on the pressure, and are set by evaluate.
	volume float64 // v/b
	gibbs  float64 // Σ xi ln(xi φi), which is g/RT but for terms that are linear in x
	slope  float64 // ln(f1/f2), the derivative of gibbs in x1
}

// Flasher finds the tie lines of an isotherm. It keeps the mixing rule's values between
// pressures, and is not safe for concurrent use.
type Flasher struct {
	*Isotherm
	// grid holds the compositions that every pressure starts from.
	grid []node
	// nodes holds the fluids at the current pressure, by rising x1, with any refinements.
	nodes []node
	// hull is the memory that lowerHull reuses.
	hull []int
}

// NewFlasher tabulates the mixing rule on a grid that is refined toward both pure components, to about x = 2e-11.
func NewFlasher(e *Isotherm) *Flasher {
	f := &Flasher{Isotherm: e}
	for i := range flashSteps + 1 {
		logit := 2 * math.Sinh(3.2*float64(2*i-flashSteps)/flashSteps)
		f.grid = append(f.grid, e.nodeAt(logit))
	}
	return f
}

// nodeAt returns a node with the fields that do not depend on the pressure.
func (e *Isotherm) nodeAt(logit float64) node {
	x := fromLogit(logit)
	return node{logit: logit, x: x, lnX: [2]float64{math.Log(x[0]), math.Log(x[1])}, mix: e.Rule.Mix(x)}
}

// evaluate completes a node at p, on the root of lower Gibbs energy. It reports whether the model has a value there.
func (e *Isotherm) evaluate(n *node, p float64) bool {
	b := n.mix.B * p / (R * e.TK)
	n.gibbs = math.Inf(1)
	found := false
	for _, root := range [2]Root{Liquid, Vapor} {
		z := e.compressibility(n.mix.Alpha, b, root)
		if found && z/b == n.volume {
			break // the cubic has only one root
		}
		phase := e.phaseAt(&n.mix, b, z)
		lnF1, lnF2 := n.lnX[0]+phase.LnPhi[0], n.lnX[1]+phase.LnPhi[1]
		if gibbs := n.x[0]*lnF1 + n.x[1]*lnF2; gibbs < n.gibbs {
			n.gibbs = gibbs
			n.slope = lnF1 - lnF2
			n.volume = phase.Volume
			found = true
		}
	}
	return found
}

// TieLines returns the stable two-phase states at p, by rising x1: none, one, or more where there is an
// azeotrope or a liquid split. Each comes from a gap in the lower convex hull of the Gibbs
// energy, so none is the trivial solution. The phase of smaller v/b is called the liquid.
func (f *Flasher) TieLines(p float64) []Equilibrium {
	f.nodes = f.nodes[:0]
	for _, n := range f.grid {
		if f.evaluate(&n, p) {
			f.nodes = append(f.nodes, n)
		}
	}
	for depth := 0; ; depth++ {
		lines, suspects := f.scanHull(p)
		if len(suspects) == 0 || depth == refineDepth {
			return lines
		}
		f.refine(suspects, p)
	}
}

// scanHull solves a tie line for each edge of the hull that spans two phases. It also lists the suspect intervals,
// each by its first node, which need a finer grid.
func (f *Flasher) scanHull(p float64) (lines []Equilibrium, suspects []int) {
	hull := f.lowerHull()
	flattest, leastStability := -1, nearCritical
	for k := 1; k < len(hull); k++ {
		first, last := hull[k-1], hull[k]
		a, b := &f.nodes[first], &f.nodes[last]

		// An edge lies in one phase if it skips no node, stays on one root, and f1/f2 rises along it.
		stability := (b.slope - a.slope) / (b.logit - a.logit)
		if last == first+1 && !changesRoot(a, b) && stability > 0 {
			if stability < leastStability {
				flattest, leastStability = first, stability
			}
			continue
		}

		eq, solved := f.solveTieLine(p, a.logit, b.logit, rootOf(a.volume), rootOf(b.volume))
		if !solved || !f.isStable(&eq) {
			// The ends were too poor a start, so look closer on both sides of each.
			suspects = append(suspects, first-1, first, last-1, last)
			continue
		}
		if !containsTieLine(lines, &eq) {
			lines = append(lines, eq)
		}
	}
	// Near a critical point, a tie line may be shorter than a step of the grid.
	if flattest >= 0 && lines == nil {
		suspects = append(suspects, flattest-1, flattest, flattest+1)
	}
	return lines, suspects
}

// changesRoot reports whether the stable fluid jumps between liquid and vapor from one node to the other,
// which it does only across two phases.
func changesRoot(a, b *node) bool {
	jumps := max(a.volume, b.volume) > alikeVolumeRatio*min(a.volume, b.volume)
	return jumps && rootOf(a.volume) != rootOf(b.volume)
}

// containsTieLine reports whether one of the lines has the liquid of eq. Two edges may lead to the same solution.
func containsTieLine(lines []Equilibrium, eq *Equilibrium) bool {
	return slices.ContainsFunc(lines, func(line Equilibrium) bool {
		return math.Abs(line.X.logit()-eq.X.logit()) < sameLogitWidth
	})
}

// lowerHull returns the indexes of the nodes on the lower convex hull of the Gibbs energy (Andrew's monotone chain).
func (f *Flasher) lowerHull() []int {
	hull := f.hull[:0]
	for i := range f.nodes {
		// A node leaves the hull when it lies above the chord from the node before it to the new one.
		for len(hull) >= 2 {
			before, last, next := &f.nodes[hull[len(hull)-2]], &f.nodes[hull[len(hull)-1]], &f.nodes[i]
			riseToLast, riseToNext := last.gibbs-before.gibbs-hullSlack, next.gibbs-before.gibbs
			if riseToLast*distance(before, next) <= riseToNext*distance(before, last) {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, i)
	}
	f.hull = hull
	return hull
}

// distance returns x1 of b less that of a, from whichever mole fraction keeps the digits.
func distance(a, b *node) float64 {
	if a.logit > 0 {
		return a.x[1] - b.x[1]
	}
	return b.x[0] - a.x[0]
}

// refine adds nodes within the intervals, each given by its first node. Repeats, and those off the grid, are ignored.
func (f *Flasher) refine(intervals []int, p float64) {
	slices.Sort(intervals)
	count := len(f.nodes) // new nodes go to the end until the sort, so the indexes hold
	for _, i := range slices.Compact(intervals) {
		if i < 0 || i+1 >= count {
			continue
		}
		from, to := f.nodes[i].logit, f.nodes[i+1].logit
		for k := 1; k < refineSteps; k++ {
			n := f.nodeAt(from + (to-from)*float64(k)/refineSteps)
			if f.evaluate(&n, p) {
				f.nodes = append(f.nodes, n)
			}
		}
	}
	slices.SortFunc(f.nodes, func(a, b node) int { return cmp.Compare(a.logit, b.logit) })
}

// isStable reports whether no node lies under the tie line's tangent to the Gibbs energy.
func (f *Flasher) isStable(eq *Equilibrium) bool {
	lnF1 := math.Log(eq.X[0]) + eq.Liquid.LnPhi[0]
	lnF2 := math.Log(eq.X[1]) + eq.Liquid.LnPhi[1]
	for i := range f.nodes {
		n := &f.nodes[i]
		tangent := n.x[0]*lnF1 + n.x[1]*lnF2
		if n.gibbs < tangent-tangentSlack {
			return false
		}
	}
	return true
}
