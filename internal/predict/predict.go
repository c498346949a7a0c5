// Package predict evaluates finished models at the conditions that a user asks for.
package predict

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"congener/internal/alcohol"
	"congener/internal/library"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

const (
	defaultGrid = 11
	finestGrid  = 100_000
)

// Solvents lists the compositions of a solvent to predict at.
type Solvents struct {
	// X2 and W2 are mole and mass fractions of the light solvent, and ABV strengths in % vol. Grid adds so many even steps in x2.
	X2, W2, ABV []float64
	Grid        int
}

// Rows returns a prediction, not yet evaluated, for each composition; with w2 if the molar masses are known.
func (s Solvents) Rows(m *vle.Model, compounds *library.Stored) ([]vle.Prediction, error) {
	if slices.ContainsFunc(slices.Concat(s.X2, s.W2), func(f float64) bool { return !(f >= 0 && f <= 1) }) {
		return nil, errors.New("fractions must lie within 0 and 1")
	}
	light, heavy := molarMass(m.Components[1], compounds), molarMass(m.Components[2], compounds)
	hasMasses := light > 0 && heavy > 0
	if len(s.W2) > 0 && !hasMasses {
		return nil, fmt.Errorf("mass fractions need the molar masses of %s; give --catalog", vle.Names(m.Components[1:]))
	}
	x2 := slices.Clone(s.X2)
	for _, w := range s.W2 {
		x2 = append(x2, w/light/(w/light+(1-w)/heavy))
	}
	strengths, err := atStrengths(s.ABV, m.Components[1:])
	if err != nil {
		return nil, err
	}
	x2 = append(x2, strengths...)
	if x2 == nil || s.Grid != 0 {
		grid, err := evenGrid(cmp.Or(s.Grid, defaultGrid))
		if err != nil {
			return nil, err
		}
		x2 = append(x2, grid...)
	}
	rows := make([]vle.Prediction, len(x2))
	for i, x := range x2 {
		rows[i].Model, rows[i].X2 = m, x
		if hasMasses {
			rows[i].W2 = vle.Some(vle.Tidy(x * light / (x*light + (1-x)*heavy)))
		}
	}
	return rows, nil
}

// atStrengths returns the mole fractions of the first of two compounds at strengths in % vol.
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

// evenGrid returns so many fractions from 0 to 1.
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

// molarMass is 0 if it is not known.
func molarMass(c vle.Component, compounds *library.Stored) float64 {
	if compound, err := compounds.Resolve(c.CAS); err == nil {
		return compound.MolarMassGMol.V
	}
	return 0
}

// Volatilities evaluates the rows of one dilute model at each pressure; with none, at that of its data.
func Volatilities(m *vle.Model, rows []vle.Prediction, pressuresKPa []float64) ([]vle.Prediction, error) {
	if pressuresKPa == nil {
		pressuresKPa = []float64{cmp.Or(m.Domain.TypicalPkPa, library.PapersKPa)}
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

// TieLines returns the phases of an equation of state at each T and P. A state with one phase gets a row without x and y.
func TieLines(m *vle.Model, temperaturesK, pressuresKPa []float64) ([]vle.TieLine, error) {
	var rows []vle.TieLine
	for _, t := range temperaturesK {
		isotherm, err := m.Cubic().At(t)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", vle.Names(m.Components), err)
		}
		flasher := cubic.NewFlasher(isotherm)
		for _, p := range pressuresKPa {
			row := vle.TieLine{Model: m, TK: t, PkPa: p}
			ties := flasher.TieLines(1000 * p)
			if ties == nil {
				rows = append(rows, row)
			}
			for _, tie := range ties {
				row.X1, row.Y1 = vle.Some(tie.X[0]), vle.Some(tie.Y[0])
				rows = append(rows, row)
			}
		}
	}
	return rows, nil
}
