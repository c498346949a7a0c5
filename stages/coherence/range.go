package coherence

import (
	"fmt"
	"math"

	"congener/internal/kinds"
	"congener/internal/vle"
)

const (
	// mostExcessFraction allows for rounding: it is how far the stated fractions may exceed 1 when another is found by difference.
	mostExcessFraction = 0.01
	// mostEnthalpyJMol is twice the largest heat of mixing of sulfuric acid with water.
	mostEnthalpyJMol = 30e3
	// A liquid can boil from coldestShare of the lowest normal boiling point, which is far below any
	// triple point, to hottestShare of the highest critical temperature.
	coldestShare, hottestShare = 0.25, 1.2
	// absurdShare takes the place of coldestShare in a set that seems to be in a wrong unit. It lets most values in °C pass.
	absurdShare = 0.03
	// fewestForWrongUnit is the size of a set from which a majority of impossible temperatures points to a wrong unit.
	fewestForWrongUnit = 3
)

// RejectImpossible returns a copy of the pool in which the points with impossible values are rejected. No model
// can be evaluated at such points, so this rule runs first, and even without curation.
func RejectImpossible(pool *vle.Pool) *vle.Pool {
	pool = pool.Clone()
	for _, set := range pool.Sets {
		allowedK := allowedTemperatures(set, pool.Compounds)
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status != vle.Accepted {
				continue
			}
			if reason := whyImpossible(p, set, allowedK); reason != "" {
				p.Mark(vle.Rejected, vle.RuleRange, "%s", reason)
			}
		}
	}
	return pool
}

// allowedTemperatures returns the range in which the compounds can boil. If most of a set lies outside that, its unit
// is wrong; the range is then made wide, to leave the points for the later diagnosis that can name the unit.
func allowedTemperatures(set *vle.Dataset, compounds []*vle.Compound) vle.Interval {
	lowestBoilingK := vle.Span(compounds, func(c *vle.Compound) float64 { return c.BoilingK.Or(c.CriticalK.V / 2) }).Min
	highestCriticalK := vle.Span(compounds, func(c *vle.Compound) float64 { return c.CriticalK.Or(math.Inf(1)) }).Max
	possible := vle.Interval{Min: coldestShare * lowestBoilingK, Max: hottestShare * highestCriticalK}

	outside := 0
	for i := range set.Points {
		if t := set.Points[i].TK; t.OK && !possible.Contains(t.V) {
			outside++
		}
	}
	if len(set.Points) >= fewestForWrongUnit && 2*outside > len(set.Points) {
		return vle.Interval{Min: absurdShare * lowestBoilingK, Max: math.Inf(1)}
	}
	return possible
}

// whyImpossible describes the first impossible value of a point, or returns "".
func whyImpossible(p *vle.Point, set *vle.Dataset, allowedK vle.Interval) string {
	isTrace := kinds.Of(set.Kind).Trace
	for _, phase := range statedPhases(p) {
		if reason := phase.whyImpossible(len(set.Components), isTrace); reason != "" {
			return reason
		}
	}

	// The y1 of a concentrated mixture may round to 0. But the K1 of a trace is what is fitted, however it was found.
	k1 := p.Stated.K1
	if isTrace {
		k1 = p.K1
	}
	mustBePositive := [...]struct {
		name  string
		value vle.Opt
	}{
		{"T/K", p.TK.Opt},
		{"P/kPa", p.PkPa.Opt},
		{"K1", k1.Opt},
		{"alpha12", p.Stated.Alpha12.Opt},
		{"gamma_inf", p.GammaInf.Opt},
	}
	for _, q := range mustBePositive {
		if q.value.OK && q.value.V <= 0 {
			return fmt.Sprintf("%s = %g is not positive", q.name, q.value.V)
		}
	}

	if math.Abs(p.HEJMol.V) > mostEnthalpyJMol {
		return fmt.Sprintf("hE = %g J/mol is beyond any mixture of liquids; check the value and its unit", p.HEJMol.V)
	}
	if p.TK.OK && !allowedK.Contains(p.TK.V) {
		return fmt.Sprintf("T/K = %g is impossible for a boiling liquid of these compounds; check the value and its unit", p.TK.V)
	}
	return ""
}

// statedPhase is the fractions of one phase as the table gives them, by moles or by mass.
type statedPhase struct {
	name, symbol string
	fractions    *vle.Fractions
}

// statedPhases lists the phases of a point whose stated values are fractions.
func statedPhases(p *vle.Point) []statedPhase {
	phases := []statedPhase{
		{name: "liquid", symbol: "x", fractions: &p.Stated.X},
		{name: "vapor", symbol: "y", fractions: &p.Stated.Y},
	}
	if p.Stated.PartialY {
		return phases[:1] // Y holds partial pressures
	}
	if second := p.Stated.SecondX; second != [2]vle.Measure{} {
		return append(phases, statedPhase{name: "second liquid", symbol: "x″", fractions: &vle.Fractions{second[0], second[1]}})
	}
	return phases
}

// sum returns the sum of the fractions that are given, and their number.
func (s statedPhase) sum() (sum float64, given int) {
	for _, f := range s.fractions {
		if f.OK {
			sum += f.V
			given++
		}
	}
	return sum, given
}

// whyImpossible describes a fraction outside [0, 1], whether it is stated or found by difference; or returns "".
func (s statedPhase) whyImpossible(components int, isTrace bool) string {
	for i, f := range s.fractions {
		isOutside := f.V < 0 || f.V > 1
		if f.OK && isOutside {
			return fmt.Sprintf("%s%d = %g is outside [0, 1]", s.symbol, i+1, f.V)
		}
	}
	sum, given := s.sum()
	if isTrace && !s.fractions[0].OK {
		given++ // a trace that is not stated is taken as 0, and is not found by difference
	}
	if given < components && sum > 1+mostExcessFraction {
		return fmt.Sprintf("the stated %s fractions sum to %.4g, which leaves the last one negative", s.name, sum)
	}
	return ""
}
