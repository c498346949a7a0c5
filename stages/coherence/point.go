package coherence

import (
	"fmt"
	"math"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

const (
	// slack keeps a value that is exactly at a tolerance from failing by binary rounding.
	slack = 1e-9
	// overfull is how far the stated fractions may exceed 1 when another is found by difference.
	overfull = 0.01
	// mostEnthalpyJMol is twice the largest heat of mixing of sulfuric acid with water.
	mostEnthalpyJMol = 30e3
)

// RejectImpossible returns the pool with the points whose values are impossible rejected. No model
// can be evaluated at them, so this rule runs first, and even without curation.
func RejectImpossible(pool *vle.Pool) *vle.Pool {
	pool = pool.Clone()
	for _, set := range pool.Sets {
		possibleK := possibleTemperatures(set, pool.Compounds)
		for i := range set.Points {
			if p := &set.Points[i]; p.Status == vle.Accepted {
				if reason := impossible(p, set, possibleK); reason != "" {
					p.Mark(vle.Rejected, vle.RuleRange, "%s", reason)
				}
			}
		}
	}
	return pool
}

// possibleTemperatures returns those at which the compounds can boil: from far below any triple point, to beyond every critical point.
// If most of a set lies outside them, its unit is wrong, and is left for the diagnosis that can name it.
func possibleTemperatures(set *vle.Dataset, compounds []*vle.Compound) vle.Interval {
	const absurdShare, coldestShare, hottestShare, fewest = 0.03, 0.25, 1.2, 3
	lowestBoilingK := vle.Span(compounds, func(c *vle.Compound) float64 { return c.BoilingK.Or(c.CriticalK.V / 2) }).Min
	highestCriticalK := vle.Span(compounds, func(c *vle.Compound) float64 { return c.CriticalK.Or(math.Inf(1)) }).Max
	possible, outside := vle.Interval{Min: coldestShare * lowestBoilingK, Max: hottestShare * highestCriticalK}, 0
	for i := range set.Points {
		if t := set.Points[i].TK; t.OK && !possible.Contains(t.V) {
			outside++
		}
	}
	if len(set.Points) >= fewest && 2*outside > len(set.Points) {
		return vle.Interval{Min: absurdShare * lowestBoilingK, Max: math.Inf(1)}
	}
	return possible
}

func impossible(p *vle.Point, set *vle.Dataset, possibleK vle.Interval) string {
	trace := kinds.Of(set.Kind).Trace
	for _, phase := range statedPhases(p) {
		for i, f := range phase.fractions {
			if f.OK && (f.V < 0 || f.V > 1) {
				return fmt.Sprintf("%s%d = %g is outside [0, 1]", phase.symbol, i+1, f.V)
			}
		}
		sum, given := phase.sum()
		if trace && !phase.fractions[0].OK {
			given++
		}
		if given < len(set.Components) && sum > 1+overfull {
			return fmt.Sprintf("the stated %s fractions sum to %.4g, which leaves the last one negative", phase.name, sum)
		}
	}
	k1 := p.Stated.K1
	if trace {
		k1 = p.K1
	}
	names := [...]string{"T/K", "P/kPa", "K1", "alpha12", "gamma_inf"}
	for i, m := range [...]vle.Measure{p.TK, p.PkPa, k1, p.Stated.Alpha12, p.GammaInf} {
		if m.OK && m.V <= 0 {
			return fmt.Sprintf("%s = %g is not positive", names[i], m.V)
		}
	}
	if math.Abs(p.HEJMol.V) > mostEnthalpyJMol {
		return fmt.Sprintf("hE = %g J/mol is beyond any mixture of liquids; check the value and its unit", p.HEJMol.V)
	}
	if p.TK.OK && !possibleK.Contains(p.TK.V) {
		return fmt.Sprintf("T/K = %g is impossible for a boiling liquid of these compounds; check the value and its unit", p.TK.V)
	}
	return ""
}

type statedPhase struct {
	name, symbol string
	fractions    *vle.Fractions
}

func statedPhases(p *vle.Point) []statedPhase {
	phases := []statedPhase{{"liquid", "x", &p.Stated.X}, {"vapor", "y", &p.Stated.Y}}
	if p.Stated.PartialY {
		return phases[:1]
	}
	if second := p.Stated.SecondX; second != [2]vle.Measure{} {
		return append(phases, statedPhase{"second liquid", "x″", &vle.Fractions{second[0], second[1]}})
	}
	return phases
}

func (s statedPhase) sum() (sum float64, given int) {
	for _, f := range s.fractions {
		if f.OK {
			sum, given = sum+f.V, given+1
		}
	}
	return sum, given
}

// rejectDuplicates keeps the first of the points with the same source and values.
func rejectDuplicates(pool *vle.Pool) {
	type key struct {
		kind   vle.Kind
		source string
		values [vle.ValueCount]float32 // single precision, so that a change of unit does not hide a copy
	}
	first := map[key]vle.Origin{}
	for _, s := range vle.AcceptedPoints(pool.Sets...) {
		k := key{kind: s.Set.Kind}
		// A copied file has another name, so a name that stands in for the source says nothing.
		if !s.Set.Anonymous {
			k.source = s.Set.Source
		}
		values := s.Values
		if !kinds.Of(s.Set.Kind).Trace {
			values = s.Set.InOrder(s.Point, pool.Components())
		}
		if s.Stated.PartialY {
			values.Y = s.Stated.Y
		}
		for i, v := range values.All() {
			k.values[i] = float32(v.Or(-1))
		}
		if origin, seen := first[k]; seen {
			s.Mark(vle.Rejected, vle.RuleDuplicate, "same source and values as %v", origin)
		} else {
			first[k] = s.Origin
		}
	}
}

func checkEachPoint(pool *vle.Pool, rules *settings.Curation) []vle.Problem {
	var problems []vle.Problem
	apply := func(s vle.Sample, rule vle.Rule, action settings.Action, reason string) {
		switch {
		case reason == "" || s.Status != vle.Accepted:
		case action == settings.Reject:
			s.Mark(vle.Rejected, rule, "%s", reason)
		case action == settings.Warn:
			s.Mark(vle.Accepted, rule, "%s", reason)
			problems = append(problems, s.Problem(vle.Warning, "%s: %s", rule, reason))
		}
	}
	for _, s := range vle.AcceptedPoints(pool.Sets...) {
		for _, phase := range statedPhases(s.Point) {
			apply(s, vle.RuleClosure, rules.Closure.Action, closure(phase, len(pool.Compounds), rules.Closure.Tolerance))
		}
		apply(s, vle.RuleMismatch, rules.Mismatch.Action, mismatch(s.Point, rules.Mismatch.Tolerance))
	}
	return problems
}

func closure(phase statedPhase, components int, tolerance float64) string {
	if sum, given := phase.sum(); given == components && math.Abs(sum-1) > tolerance+slack {
		return fmt.Sprintf("the %s fractions sum to %.4f", phase.name, sum)
	}
	return ""
}

func mismatch(p *vle.Point, tolerance float64) string {
	if !p.Stated.K1.OK || !p.Stated.Alpha12.OK || !p.K2.OK {
		return ""
	}
	implied := p.K1.V / p.K2.V
	if gap := difference(implied, p.Alpha12.V, settings.Smaller); gap > tolerance+slack {
		return fmt.Sprintf("K1 = %.4g and K2 = %.4g give alpha12 = %.4g, %.0f%% from the stated %.4g", p.K1.V, p.K2.V, implied, 100*gap, p.Alpha12.V)
	}
	return ""
}

// difference is the relative difference of two positive values.
func difference(a, b float64, denominator settings.Denominator) float64 {
	if denominator == settings.Larger {
		return math.Abs(a-b) / max(a, b)
	}
	return math.Abs(a-b) / min(a, b)
}
