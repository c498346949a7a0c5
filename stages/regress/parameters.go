package regress

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// field is one of the parameters of an ordered pair.
type field uint8

const (
	energy field = iota
	energySlope
	nonRandomness
	offset // Wilson's a, which is never fitted
)

const (
	energyScale = 500 // cal/mol
	// The slope's bounds let an energy cross its whole range within 100 K.
	slopeScale, slopeBound = 5.0, 150.0 // cal/(mol K)
	// Outside these bounds NRTL's two energies can no longer be told apart.
	cScale, cLower, cUpper = 0.1, 0.01, 1.0
)

// slot is a parameter of a liquid. The non-randomness belongs to both directions of a pair.
type slot struct {
	i, j  int
	field field
}

func (s slot) name() string {
	return fmt.Sprintf("%s%d%d", [...]string{"A", "AT", "c", "a"}[s.field], s.i+1, s.j+1)
}

func (s slot) unit() string { return [...]string{"cal/mol", "cal/(mol K)", "", ""}[s.field] }

func (s slot) get(l *thermo.Liquid) float64 {
	pair := &l.Pairs[s.i][s.j]
	return [...]float64{pair.A, pair.AT, pair.C, pair.Offset}[s.field]
}

func (s slot) set(l *thermo.Liquid, v float64) {
	switch pair := &l.Pairs[s.i][s.j]; s.field {
	case energy:
		pair.A = v
	case energySlope:
		pair.AT = v
	case nonRandomness:
		pair.C, l.Pairs[s.j][s.i].C = v, v
	case offset:
		pair.Offset = v
	}
}

// layout maps a vector of free parameters onto a liquid.
type layout struct {
	mixture   *thermo.Mixture
	traits    thermo.Traits
	free      []slot
	compounds []*vle.Compound
}

// freedom says which parameters to fit beside the energies.
type freedom struct{ slopes, nonRandomness bool }

// newLayout frees the parameters of the given pairs, in a copy of the mixture, except those that are fixed.
func newLayout(mixture *thermo.Mixture, compounds []*vle.Compound, fixed []settings.Fixed, also freedom, pairs ...[2]int) *layout {
	l := &layout{
		mixture: &thermo.Mixture{Liquid: mixture.Liquid.Clone(), Pure: mixture.Pure},
		traits:  mixture.Liquid.Model.Formula().Traits(), compounds: compounds,
	}
	var extra []slot
	for _, p := range pairs {
		i, j := p[0], p[1]
		l.free = append(l.free, slot{i, j, energy}, slot{j, i, energy})
		if also.slopes {
			extra = append(extra, slot{i, j, energySlope}, slot{j, i, energySlope})
		}
		if also.nonRandomness && l.traits.HasNonRandomness {
			extra = append(extra, slot{i, j, nonRandomness})
		}
	}
	l.free = append(l.free, extra...)
	for _, f := range fixed {
		for _, p := range pairs {
			i, j := p[0], p[1]
			if f.Pair != nil && string(f.Pair[0]) != compounds[i].CAS {
				i, j = j, i
			}
			if f.Model == mixture.Liquid.Model && (f.Pair == nil || string(f.Pair[0]) == compounds[i].CAS && string(f.Pair[1]) == compounds[j].CAS) {
				l.fix(&f, i, j)
			}
		}
	}
	return l
}

func (l *layout) fix(f *settings.Fixed, i, j int) {
	for s, value := range map[slot]*float64{
		{i, j, energy}: f.A12, {j, i, energy}: f.A21, {i, j, energySlope}: f.AT12, {j, i, energySlope}: f.AT21,
		{min(i, j), max(i, j), nonRandomness}: f.C, {i, j, offset}: f.Offset12, {j, i, offset}: f.Offset21,
	} {
		if value != nil {
			s.set(&l.mixture.Liquid, *value)
			l.free = slices.DeleteFunc(l.free, func(free slot) bool { return free == s })
		}
	}
}

func (l *layout) apply(p []float64) {
	for k, s := range l.free {
		s.set(&l.mixture.Liquid, p[k])
	}
}

// problem returns a least-squares problem in the free parameters.
func (l *layout) problem(rows int, eval func(p, r, jac []float64)) *lsq.Problem {
	pr := &lsq.Problem{Rows: rows, Eval: eval}
	for _, s := range l.free {
		lower, upper, scale := l.traits.Lower, l.traits.Upper, float64(energyScale)
		switch s.field {
		case energy, offset:
		case energySlope:
			lower, upper, scale = -slopeBound, slopeBound, slopeScale
		case nonRandomness:
			lower, upper, scale = cLower, cUpper, cScale
		}
		pr.Lower, pr.Upper, pr.Scale = append(pr.Lower, lower), append(pr.Upper, upper), append(pr.Scale, scale)
	}
	return pr
}

// starts spreads the free parameters over their bounds. The points crowd toward
// small energies, where the models change fastest, and slopes start at zero.
func (l *layout) starts(count int) [][]float64 {
	const crowding = 1500 // cal/mol
	lo, hi := math.Asinh(l.traits.Lower/crowding), math.Asinh(l.traits.Upper/crowding)
	points := lsq.Spread(count, len(l.free))
	// The dimensions go to the parameters by their compounds, so that the order of the components changes no search.
	dimensions := slices.SortedFunc(slices.Values(l.free), func(a, b slot) int {
		return cmp.Or(cmp.Compare(a.field, b.field), vle.ByVolatility(l.compounds[a.i], l.compounds[b.i]), vle.ByVolatility(l.compounds[a.j], l.compounds[b.j]))
	})
	for _, p := range points {
		unit := slices.Clone(p)
		for k, s := range l.free {
			switch u := unit[slices.Index(dimensions, s)]; s.field {
			case energy:
				p[k] = crowding * math.Sinh(lo+u*(hi-lo))
			case nonRandomness:
				p[k] = 0.1 + 0.5*u
			case energySlope, offset:
				p[k] = 0
			}
		}
	}
	return points
}

// parameters lists every parameter that a reader needs to rebuild the liquid, the free ones first.
func (l *layout) parameters() []vle.Parameter {
	liquid := &l.mixture.Liquid
	var list []vle.Parameter
	listed := map[slot]bool{}
	add := func(s slot, fixed bool) {
		if !listed[s] {
			listed[s] = true
			list = append(list, vle.Parameter{Name: s.name(), Unit: s.unit(), Value: s.get(liquid), Fixed: fixed})
		}
	}
	for _, s := range l.free {
		add(s, false)
	}
	for i := range liquid.Pairs {
		for j := i + 1; j < len(liquid.Pairs); j++ {
			add(slot{i, j, energy}, true)
			add(slot{j, i, energy}, true)
			if liquid.Pairs[i][j].AT != 0 || liquid.Pairs[j][i].AT != 0 {
				add(slot{i, j, energySlope}, true)
				add(slot{j, i, energySlope}, true)
			}
			if l.traits.HasNonRandomness {
				add(slot{i, j, nonRandomness}, true)
			}
			if ct := liquid.Pairs[i][j].CT; ct != 0 {
				list = append(list, vle.Parameter{Name: fmt.Sprintf("cT%d%d", i+1, j+1), Unit: "1/K", Value: ct, Fixed: true})
			}
			if liquid.Pairs[i][j].Offset != 0 || liquid.Pairs[j][i].Offset != 0 {
				add(slot{i, j, offset}, true)
				add(slot{j, i, offset}, true)
			}
		}
	}
	for i, s := range liquid.Sizes {
		for k, value := range []float64{s.R, s.Q, s.QPrime} {
			list = append(list, vle.Parameter{Name: fmt.Sprint([]string{"r", "q", "q_prime"}[k], i+1), Value: value, Fixed: true})
		}
	}
	return list
}
