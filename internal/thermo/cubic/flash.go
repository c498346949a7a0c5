package cubic

import (
	"cmp"
	"math"
	"slices"
)

const (
	flashSteps = 96
	// A suspect interval is cut into refineSteps parts, up to refineDepth times.
	refineSteps, refineDepth = 8, 3
	// nearCritical is the slope of ln(f1/f2) in ln(x1/x2), 1 in an ideal mixture, under which a split may hide between nodes.
	nearCritical = 0.3
	// denseVolume is about the v/b of a cubic's critical point, which tells a lone root's kind.
	denseVolume    = 3.9
	tieTolerance   = 1e-11
	tieIterations  = 40
	tangentSlack   = 1e-9
	sameLogitWidth = 1e-5
)

// node is the stable fluid at one composition.
type node struct {
	u      float64 // ln(x1/x2)
	x      Composition
	lnX    [2]float64
	mix    Mix
	volume float64
	// gibbs is Σ xi ln(xi φi), and slope its derivative in x1.
	gibbs, slope float64
}

// Flasher finds the tie lines of an isotherm. It keeps the mixing rule's values between
// pressures, and is not safe for concurrent use.
type Flasher struct {
	*Isotherm
	grid, work []node
	hull       []int
}

// NewFlasher tabulates the mixing rule on a grid that is refined toward both pure components.
func NewFlasher(e *Isotherm) *Flasher {
	f := &Flasher{Isotherm: e}
	for i := range flashSteps + 1 {
		f.grid = append(f.grid, e.nodeAt(2*math.Sinh(3.2*float64(2*i-flashSteps)/flashSteps)))
	}
	return f
}

func (e *Isotherm) nodeAt(u float64) node {
	x := fromLogit(u)
	return node{u: u, x: x, lnX: [2]float64{math.Log(x[0]), math.Log(x[1])}, mix: e.Rule.Mix(x)}
}

// settle evaluates a node on the root of lower Gibbs energy, and reports whether it has a value.
func (e *Isotherm) settle(n *node, p float64) bool {
	b := n.mix.B * p / (R * e.TK)
	n.gibbs = math.Inf(1)
	for i, z := range [2]float64{e.compressibility(n.mix.Alpha, b, Liquid), e.compressibility(n.mix.Alpha, b, Vapor)} {
		if i == 1 && z/b == n.volume && n.gibbs < math.Inf(1) {
			break
		}
		phase := e.phaseAt(&n.mix, b, z)
		f1, f2 := n.lnX[0]+phase.LnPhi[0], n.lnX[1]+phase.LnPhi[1]
		if g := n.x[0]*f1 + n.x[1]*f2; g < n.gibbs {
			n.gibbs, n.slope, n.volume = g, f1-f2, phase.Volume
		}
	}
	return n.gibbs < math.Inf(1)
}

// TieLines returns the stable two-phase states at p, by rising x1: none, one, or more where there is an
// azeotrope or a liquid split. Each comes from a gap in the lower convex hull of the Gibbs
// energy, so none is the trivial solution. The phase of smaller v/b is called the liquid.
func (f *Flasher) TieLines(p float64) []Equilibrium {
	f.work = f.work[:0]
	for _, n := range f.grid {
		if f.settle(&n, p) {
			f.work = append(f.work, n)
		}
	}
	for depth := 0; ; depth++ {
		lines, suspects := f.scan(p)
		if len(suspects) == 0 || depth == refineDepth {
			return lines
		}
		f.refine(suspects, p)
	}
}

// scan solves each gap of the hull, and lists the intervals that need a finer grid: the ends
// of a gap that could not be solved, and the places where a gap may be narrower than the grid.
func (f *Flasher) scan(p float64) (lines []Equilibrium, suspects []int) {
	nodes, hull := f.work, f.lowerHull()
	flattest, least := -1, nearCritical
	for k := 1; k < len(hull); k++ {
		i, j := hull[k-1], hull[k]
		a, b := &nodes[i], &nodes[j]
		slope := (b.slope - a.slope) / (b.u - a.u)
		// The stable root changes only across two phases.
		switched := max(a.volume, b.volume) > 1.3*min(a.volume, b.volume) && (a.volume < denseVolume) != (b.volume < denseVolume)
		if j == i+1 && !switched && slope > 0 {
			if slope < least {
				flattest, least = i, slope
			}
			continue
		}
		eq, ok := f.solveTie(p, a.u, b.u, rootOf(a.volume), rootOf(b.volume))
		ok = ok && f.stable(&eq)
		if !ok {
			suspects = append(suspects, i-1, i, j-1, j)
		} else if !slices.ContainsFunc(lines, func(o Equilibrium) bool { return math.Abs(o.X.logit()-eq.X.logit()) < sameLogitWidth }) {
			lines = append(lines, eq)
		}
	}
	if flattest >= 0 && lines == nil {
		suspects = append(suspects, flattest-1, flattest, flattest+1)
	}
	return lines, suspects
}

func rootOf(volume float64) Root {
	if volume < denseVolume {
		return Liquid
	}
	return Vapor
}

// lowerHull is Andrew's monotone chain.
func (f *Flasher) lowerHull() []int {
	hull := f.hull[:0]
	// width is x1 of b less that of a, from whichever fraction keeps the digits.
	width := func(a, b *node) float64 {
		if a.u > 0 {
			return a.x[1] - b.x[1]
		}
		return b.x[0] - a.x[0]
	}
	for i := range f.work {
		for len(hull) >= 2 {
			a, b, c := &f.work[hull[len(hull)-2]], &f.work[hull[len(hull)-1]], &f.work[i]
			if (b.gibbs-a.gibbs-1e-13)*width(a, c) <= (c.gibbs-a.gibbs)*width(a, b) {
				break
			}
			hull = hull[:len(hull)-1]
		}
		hull = append(hull, i)
	}
	f.hull = hull
	return hull
}

func (f *Flasher) refine(intervals []int, p float64) {
	slices.Sort(intervals)
	count := len(f.work)
	for _, i := range slices.Compact(intervals) {
		for k := 1; k < refineSteps && i >= 0 && i+1 < count; k++ {
			if n := f.nodeAt(f.work[i].u + (f.work[i+1].u-f.work[i].u)*float64(k)/refineSteps); f.settle(&n, p) {
				f.work = append(f.work, n)
			}
		}
	}
	slices.SortFunc(f.work, func(a, b node) int { return cmp.Compare(a.u, b.u) })
}

// stable reports whether no node lies under the tie line's tangent.
func (f *Flasher) stable(eq *Equilibrium) bool {
	f1, f2 := math.Log(eq.X[0])+eq.Liquid.LnPhi[0], math.Log(eq.X[1])+eq.Liquid.LnPhi[1]
	for i := range f.work {
		if n := &f.work[i]; n.gibbs < n.x[0]*f1+n.x[1]*f2-tangentSlack {
			return false
		}
	}
	return true
}

// TieLineNear follows a tie line of a slightly different state or model. It does not test for stability.
func (e *Isotherm) TieLineNear(p float64, near *Equilibrium) (Equilibrium, bool) {
	return e.solveTie(p, near.X.logit(), near.Y.logit(), rootOf(near.Liquid.Volume), rootOf(near.Vapor.Volume))
}

// solveTie makes the fugacities of two phases equal, by Newton's method in ln(x1/x2) of each.
func (e *Isotherm) solveTie(p, u, v float64, first, second Root) (Equilibrium, bool) {
	const h = 1e-6
	fugacities := func(u float64, root Root) (lnF [2]float64, x Composition, phase Phase) {
		n := e.nodeAt(u)
		phase = e.Phase(&n.mix, p, root)
		return [2]float64{n.lnX[0] + phase.LnPhi[0], n.lnX[1] + phase.LnPhi[1]}, n.x, phase
	}
	for range tieIterations {
		eq := Equilibrium{PPa: p}
		var a, b [2]float64
		a, eq.X, eq.Liquid = fugacities(u, first)
		b, eq.Y, eq.Vapor = fugacities(v, second)
		movedA, _, _ := fugacities(u+h, first)
		movedB, _, _ := fugacities(v+h, second)
		// Gibbs-Duhem gives each phase's two derivatives from their difference, and keeps them exact near a pure end.
		slopeA, slopeB := (movedA[0]-movedA[1]-a[0]+a[1])/h, (movedB[0]-movedB[1]-b[0]+b[1])/h
		gap := [2]float64{a[0] - b[0], a[1] - b[1]}
		du, dv := solve2([2]float64{slopeA * eq.X[1], -slopeA * eq.X[0]}, [2]float64{-slopeB * eq.Y[1], slopeB * eq.Y[0]}, gap)
		alike := max(eq.Liquid.Volume, eq.Vapor.Volume) < 1.3*min(eq.Liquid.Volume, eq.Vapor.Volume)
		switch {
		case math.IsNaN(du + dv), alike && math.Abs(u-v) < sameLogitWidth:
			return Equilibrium{}, false
		case max(math.Abs(gap[0]), math.Abs(gap[1])) < tieTolerance && max(math.Abs(du), math.Abs(dv)) < 1e-4*math.Abs(u-v):
			if eq.Liquid.Volume > eq.Vapor.Volume {
				eq.X, eq.Y, eq.Liquid, eq.Vapor = eq.Y, eq.X, eq.Vapor, eq.Liquid
			}
			return eq, true
		}
		damping := min(1, 2/max(math.Abs(du), math.Abs(dv)))
		// Phases that are alike may come only half the way toward each other, lest they merge.
		if closing := (du - dv) / (v - u); alike && closing > 0.5 {
			damping = min(damping, 0.5/closing)
		}
		u, v = u+damping*du, v+damping*dv
	}
	return Equilibrium{}, false
}
