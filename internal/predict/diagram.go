package predict

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// diagramGrid is the number of compositions if none is asked for: steps of 0.05 in x1.
	diagramGrid = 21
	// azeotropeSteps is the number of steps in x1 in which azeotropes are sought. Two within one step would be missed.
	azeotropeSteps = 400
)

// Liquids lists the compositions of a binary to predict at.
type Liquids struct {
	// ABV is strengths of ethanol + water, in % vol at 20 °C.
	ABV []float64
	// Grid adds so many evenly spaced values of x1, and with them the azeotropes and the ends of tie lines.
	// If there are no strengths either, diagramGrid are taken.
	Grid int
}

// Diagram returns the P-x-y table of a binary at tK if that is given, and else its T-x-y table at pKPa.
// There must be at least one model. x1 is the fraction of the first of the compounds.
func Diagram(models []vle.Model, compounds []*vle.Compound, tK, pKPa vle.Opt, liquids Liquids) ([]vle.BubblePoint, error) {
	components := vle.ComponentsOf(compounds)
	fractions, err := atStrengths(liquids.ABV, components)
	if err != nil {
		return nil, err
	}
	liquidAt := func(x1 float64) Liquid {
		return Liquid{Components: components, X: []float64{x1, vle.Tidy(1 - x1)}, TK: tK, PkPa: pKPa}
	}

	// One model draws the whole table: the one that suits its middle or, if none has an answer there, the first.
	m := &models[0]
	middle := bestAnswer(models, liquidAt(0.5))
	if i := slices.IndexFunc(models, func(m vle.Model) bool { return m.ID == middle.FitID }); i >= 0 {
		m = &models[i]
	}

	// A grid would step over the points at which the curves touch or have corners, so these are added.
	var azeotropic []float64
	if fractions == nil || liquids.Grid != 0 {
		grid, err := evenGrid(cmp.Or(liquids.Grid, diagramGrid))
		if err != nil {
			return nil, err
		}
		azeotropic = azeotropes(m, tK, pKPa)
		if swapped := m.Index(compounds[0].CAS) != 0; swapped {
			azeotropic = lists.Map(azeotropic, func(x float64) float64 { return 1 - x })
		}
		fractions = slices.Concat(fractions, grid, azeotropic)
		slices.Sort(fractions)
		fractions = append(fractions, tieLineEnds(m, fractions, liquidAt)...)
		slices.Sort(fractions)
		fractions = slices.Compact(fractions)
	}

	var rows []vle.BubblePoint
	for i, x1 := range fractions {
		row := BubblePoint(m, liquidAt(x1))
		row.Row = i + 1
		if slices.Contains(azeotropic, x1) {
			markAzeotrope(&row)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func markAzeotrope(row *vle.BubblePoint) {
	note := "azeotrope"
	if row.Liquids[0].OK {
		note = "heterogeneous azeotrope"
	}
	row.Azeotrope = true
	row.Notes = slices.Insert(row.Notes, 0, note)
}

// tieLineEnds returns x1 of the liquids into which any of the fractions separates. The fractions must be in rising order.
func tieLineEnds(m *vle.Model, fractions []float64, liquidAt func(x1 float64) Liquid) []float64 {
	// Each search finds the ends anew, to its own last digits. Rounded outward, they are safely one liquid each.
	const resolution = 1e10
	var ends []float64
	for _, x1 := range fractions {
		if inLastGap := len(ends) > 0 && x1 < ends[len(ends)-1]; inLastGap {
			continue
		}
		liquids := BubblePoint(m, liquidAt(x1)).Liquids
		if lean, rich := liquids[0], liquids[1]; lean.OK {
			ends = append(ends, math.Floor(lean.V*resolution)/resolution, math.Ceil(rich.V*resolution)/resolution)
		}
	}
	return ends
}

// azeotropes returns each x1, in the model's order of components, at which the vapor has the overall composition of
// the liquid. It finds none unless the model is an activity model with both vapor pressures.
func azeotropes(m *vle.Model, tK, pKPa vle.Opt) []float64 {
	if m.Mixture() == nil || slices.Contains(m.Equation.Pure(), nil) {
		return nil
	}
	at := func(x1 float64) state {
		s, _ := boil(m, []float64{x1, 1 - x1}, tK, pKPa) // with no bubble point K is NaN, which has no sign
		return s
	}
	k1MinusK2 := func(x1 float64) float64 {
		k := at(x1).k
		return k[0] - k[1]
	}
	modelHolds := func(x1 float64) bool { return m.Refusal(at(x1).tK) == nil }
	return lists.Filter(thermo.Roots(k1MinusK2, azeotropeSteps), modelHolds)
}
