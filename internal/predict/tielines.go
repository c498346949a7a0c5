package predict

import (
	"fmt"

	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// TieLines returns the phases of an equation of state at each T and P.
// A state with one phase gets a row without x and y.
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
			ties := flasher.TieLines(1000 * p) // in Pa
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
