package predict

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/derive"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	diagramGrid    = 21
	azeotropeSteps = 400
	// closure is how far the fractions of a liquid may miss a sum of 1 by their rounding.
	closure = 0.01
)

// Rows answers each row of a table of states, with the best of the stored models that the choice allows.
func Rows(readings []vle.Reading, stored *library.Stored, choice library.Choice) []vle.BubblePoint {
	answers := make([]vle.BubblePoint, len(readings))
	modelsOf := map[string][]vle.Model{}
	for i := range readings {
		liquid, compounds, err := liquidOf(&readings[i], stored)
		if err == nil {
			key := fmt.Sprint(liquid.Components)
			if _, seen := modelsOf[key]; !seen {
				modelsOf[key] = stored.Of(compounds, choice)
			}
			answers[i] = bestAnswer(modelsOf[key], liquid)
		} else {
			answers[i] = vle.BubblePoint{Components: liquid.Components, Notes: []string{err.Error()}}
		}
		answers[i].Row = readings[i].Row
	}
	return answers
}

func liquidOf(r *vle.Reading, stored *library.Stored) (Liquid, []*vle.Compound, error) {
	var liquid Liquid
	var compounds []*vle.Compound
	var unknown error
	for _, name := range r.Components {
		c, err := stored.Resolve(name)
		if err != nil {
			c, unknown = &vle.Compound{Component: vle.Component{Name: name}}, cmp.Or(unknown, err)
		} else if slices.ContainsFunc(compounds, func(other *vle.Compound) bool { return other.CAS == c.CAS }) {
			unknown = cmp.Or(unknown, fmt.Errorf("%s is named twice", c.Name))
		}
		compounds = append(compounds, c)
	}
	liquid.Components = vle.ComponentsOf(compounds)
	switch {
	case r.Unreadable != "":
		return liquid, nil, errors.New(r.Unreadable)
	case unknown != nil:
		return liquid, nil, unknown
	case compounds == nil:
		return liquid, nil, errors.New("the compounds are not named")
	case !r.TK.OK && !r.PkPa.OK:
		return liquid, nil, errors.New("the row has neither T nor P")
	case r.TK.OK && r.BareT || !r.TK.OK && r.BareP:
		return liquid, nil, errors.New("the header gives no unit; write T/K or P/kPa")
	case r.TK.Or(r.PkPa.V) <= 0:
		return liquid, nil, errors.New("neither T nor P may be 0 or less")
	}
	liquid.TK, liquid.PkPa = r.TK.Opt, r.PkPa.Opt
	var err error
	liquid.X, err = moleFractions(r.Stated, compounds)
	return liquid, compounds, err
}

func moleFractions(stated vle.Stated, compounds []*vle.Compound) ([]float64, error) {
	if len(compounds) == 1 {
		return []float64{1}, nil
	}
	p := vle.Point{Stated: stated}
	derive.Values(&p, compounds, false)
	x, sum := make([]float64, len(compounds)), 0.0
	for i := range x {
		if !p.X[i].OK {
			return nil, errors.New("the liquid's composition is incomplete, or by mass with a molar mass unknown")
		}
		x[i] = p.X[i].V
		sum += x[i]
	}
	if slices.Min(x) < 0 || slices.Max(x) > 1 || math.Abs(sum-1) > closure {
		return nil, errors.New("fractions must lie within 0 and 1, and sum to 1")
	}
	if vle.Tidy(sum) != 1 {
		for i := range x {
			x[i] /= sum
		}
	}
	return x, nil
}

// bestAnswer takes the model whose data lie nearest to the state; of equals, the first.
func bestAnswer(models []vle.Model, liquid Liquid) vle.BubblePoint {
	best := vle.BubblePoint{Components: liquid.Components, Notes: []string{"the results have no such fit of " + vle.Names(liquid.Components)}}
	least := math.Inf(1)
	for i := range models {
		answer := BubblePoint(&models[i], liquid)
		if away := remoteness(&models[i], &answer); away < least || i == 0 {
			best, least = answer, away
		}
	}
	return best
}

// remoteness is how far an answer lies from its model's data, in rough and equal shares of x, T and P.
func remoteness(m *vle.Model, answer *vle.BubblePoint) float64 {
	if answer.FitID == "" {
		return math.Inf(1)
	}
	s := state{tK: answer.TK.V, x: make([]float64, len(m.Components))}
	for i, c := range answer.Components {
		s.x[m.Index(c.CAS)] = answer.X[i].V
	}
	away := m.Domain.TK.Distance(s.tK) / s.tK
	if p := m.Domain.PkPa; !m.Has(vle.FlagNoVLE) {
		away += vle.Interval{Min: math.Log(p.Min), Max: math.Log(p.Max)}.Distance(math.Log(answer.PkPa.V))
	}
	for i, r := range measuredRanges(m, s) {
		if i == 0 && kinds.Of(m.Kind).Trace {
			away += r.distance() / mostTraceX1
		} else if len(s.x) > 2 {
			away += r.distance()
		}
	}
	if !m.Recommended {
		away += notRecommended
	}
	return away
}

// notRecommended is by how much nearer a model must be to displace a recommended one: a factor of 20 in P.
const notRecommended = 3

// Liquids lists the compositions of a binary to predict at.
type Liquids struct {
	// ABV is strengths in % vol. Grid adds so many even steps in x1, the azeotropes and the ends of tie lines; without either there are the usual steps.
	ABV  []float64
	Grid int
}

// Diagram returns the T-x-y or P-x-y table of a binary.
func Diagram(models []vle.Model, compounds []*vle.Compound, tK, pKPa vle.Opt, liquids Liquids) ([]vle.BubblePoint, error) {
	fractions, err := atStrengths(liquids.ABV, vle.ComponentsOf(compounds))
	if err != nil {
		return nil, err
	}
	liquid := func(x1 float64) Liquid {
		return Liquid{Components: vle.ComponentsOf(compounds), X: []float64{x1, vle.Tidy(1 - x1)}, TK: tK, PkPa: pKPa}
	}
	// One model draws the whole table: the one that suits its middle.
	middle := bestAnswer(models, liquid(0.5))
	m := &models[max(0, slices.IndexFunc(models, func(m vle.Model) bool { return m.ID == middle.FitID }))]
	var found []float64
	if fractions == nil || liquids.Grid != 0 {
		grid, err := evenGrid(cmp.Or(liquids.Grid, diagramGrid))
		if err != nil {
			return nil, err
		}
		found = azeotropes(m, tK, pKPa)
		if m.Index(compounds[0].CAS) != 0 {
			for i, x := range found {
				found[i] = 1 - x
			}
		}
		fractions = slices.Sorted(slices.Values(slices.Concat(fractions, grid, found)))
		fractions = slices.Compact(slices.Sorted(slices.Values(append(fractions, tieLineEnds(m, fractions, liquid)...))))
	}
	var rows []vle.BubblePoint
	for i, x1 := range fractions {
		row := BubblePoint(m, liquid(x1))
		row.Row, row.Azeotrope = i+1, slices.Contains(found, x1)
		if row.Azeotrope && row.Liquids[0].OK {
			row.Notes = slices.Insert(row.Notes, 0, "heterogeneous azeotrope")
		} else if row.Azeotrope {
			row.Notes = slices.Insert(row.Notes, 0, "azeotrope")
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// tieLineEnds returns the liquids into which any of the fractions separates. They are rounded, since each search finds them anew.
func tieLineEnds(m *vle.Model, fractions []float64, liquid func(x1 float64) Liquid) (ends []float64) {
	const resolution = 1e10
	for _, x1 := range fractions {
		if len(ends) > 0 && x1 < ends[len(ends)-1] {
			continue
		}
		if two := BubblePoint(m, liquid(x1)).Liquids; two[0].OK {
			ends = append(ends, math.Floor(two[0].V*resolution)/resolution, math.Ceil(two[1].V*resolution)/resolution)
		}
	}
	return ends
}

// azeotropes returns each x1 at which an activity model's vapor is its liquid, or its two liquids together.
func azeotropes(m *vle.Model, tK, pKPa vle.Opt) []float64 {
	if m.Mixture() == nil || slices.Contains(m.Equation.Pure(), nil) {
		return nil
	}
	at := func(x1 float64) state {
		s, _ := boil(m, []float64{x1, 1 - x1}, tK, pKPa) // with no bubble point K is NaN, which has no sign
		return s
	}
	roots := thermo.Roots(func(x1 float64) float64 {
		k := at(x1).k
		return k[0] - k[1]
	}, azeotropeSteps)
	return slices.DeleteFunc(roots, func(x1 float64) bool { return m.Refusal(at(x1).tK) != nil })
}
