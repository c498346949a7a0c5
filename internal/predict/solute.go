package predict

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"congener/internal/alcohol"
	"congener/internal/library"
	"congener/internal/lists"
	"congener/internal/vle"
)

const (
	// defaultGrid is the number of solvent compositions if none is asked for: steps of 0.1 in x2.
	defaultGrid = 11
	// finestGrid guards against a mistyped grid that would exhaust the memory.
	finestGrid = 100_000
)

// Solvents lists the compositions of a solvent to predict at.
type Solvents struct {
	// X2 and W2 are mole and mass fractions of the light solvent.
	X2, W2 []float64
	// ABV is strengths of ethanol + water, in % vol at 20 °C.
	ABV []float64
	// Grid adds so many evenly spaced values of x2, from 0 to 1. If nothing at all is listed, defaultGrid are taken.
	Grid int
}

// Rows returns a prediction for each composition, which [Volatilities] has yet to evaluate.
// Each has its x2 and, if the molar masses of the solvent are known, its w2.
func (s Solvents) Rows(m *vle.Model, compounds *library.Stored) ([]vle.Prediction, error) {
	if !lists.All(s.X2, isFraction) || !lists.All(s.W2, isFraction) {
		return nil, errors.New("fractions must lie within 0 and 1")
	}
	lightGMol := molarMassGMol(m.Components[1], compounds)
	heavyGMol := molarMassGMol(m.Components[2], compounds)
	hasMasses := lightGMol > 0 && heavyGMol > 0
	if len(s.W2) > 0 && !hasMasses {
		return nil, fmt.Errorf("mass fractions need the molar masses of %s; give --catalog", vle.Names(m.Components[1:]))
	}

	// Bring every way to state a composition to mole fractions.
	x2 := slices.Clone(s.X2)
	for _, w := range s.W2 {
		x2 = append(x2, w/lightGMol/(w/lightGMol+(1-w)/heavyGMol))
	}
	ofStrengths, err := atStrengths(s.ABV, m.Components[1:])
	if err != nil {
		return nil, err
	}
	x2 = append(x2, ofStrengths...)
	if x2 == nil || s.Grid != 0 {
		grid, err := evenGrid(cmp.Or(s.Grid, defaultGrid))
		if err != nil {
			return nil, err
		}
		x2 = append(x2, grid...)
	}

	rows := make([]vle.Prediction, len(x2))
	for i, x := range x2 {
		rows[i].Model = m
		rows[i].X2 = x
		if hasMasses {
			// Tidy lets a w2 that was asked for come back as it was written.
			rows[i].W2 = vle.Some(vle.Tidy(x * lightGMol / (x*lightGMol + (1-x)*heavyGMol)))
		}
	}
	return rows, nil
}

func isFraction(f float64) bool { return f >= 0 && f <= 1 }

// atStrengths returns the mole fraction of a pair's first compound at each strength in % vol.
// The pair must be ethanol and water, in either order.
func atStrengths(abv []float64, pair []vle.Component) (fractions []float64, err error) {
	ethanol := vle.EthanolAmong(pair)
	if len(abv) > 0 && ethanol < 0 {
		return nil, fmt.Errorf("--abv is a strength of ethanol + water, and not of %s", vle.Names(pair))
	}
	for _, percent := range abv {
		x := alcohol.FromStrength(percent / 100).MoleFraction()
		if ethanol == 1 {
			x = 1 - x
		}
		fractions = append(fractions, x)
	}
	return fractions, nil
}

// evenGrid returns so many evenly spaced fractions, from 0 to 1.
func evenGrid(points int) ([]float64, error) {
	if points < 2 || points > finestGrid {
		return nil, fmt.Errorf("a grid has 2 to %d points", finestGrid)
	}
	grid := make([]float64, points)
	for i := range grid {
		grid[i] = float64(i) / float64(points-1)
	}
	return grid, nil
}

// molarMassGMol returns a compound's molar mass, or 0 if it is not known.
func molarMassGMol(c vle.Component, compounds *library.Stored) float64 {
	if compound, err := compounds.Resolve(c.CAS); err == nil {
		return compound.MolarMassGMol.V
	}
	return 0
}

// Volatilities evaluates the rows of one dilute model at each pressure. With no pressures it takes that of the
// model's data or, lacking that too, that of the published sets.
func Volatilities(m *vle.Model, rows []vle.Prediction, pressuresKPa []float64) ([]vle.Prediction, error) {
	if pressuresKPa == nil {
		pressuresKPa = []float64{cmp.Or(m.Domain.TypicalPkPa, library.DefaultPredictionKPa)}
	}
	var predictions []vle.Prediction
	for _, p := range pressuresKPa {
		for _, row := range rows {
			v, err := m.Volatility(p, row.X2)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", vle.Names(m.Components), err)
			}
			row.Volatility = v
			predictions = append(predictions, row.WithCautions())
		}
	}
	return predictions, nil
}
