package thermo

import "congener/internal/lists"

// WithSolute returns the ternary of a solute, as component 1, in this binary solvent, whose model must have a Formula.
// The solute's energies are zero, and the vapor has no virial coefficients. Only a model that needs sizes uses size.
func (m *Mixture) WithSolute(solute Pure, size Size) *Mixture {
	solvent := &m.Liquid
	liquid := NewLiquid(solvent.Model, 3)
	liquid.R = solvent.R
	liquid.Pairs[1][2] = solvent.Pairs[0][1]
	liquid.Pairs[2][1] = solvent.Pairs[1][0]
	if liquid.Sizes != nil {
		liquid.Sizes = []Size{size, solvent.Sizes[0], solvent.Sizes[1]}
	}
	return &Mixture{Liquid: liquid, Pure: []Pure{solute, m.Pure[0], m.Pure[1]}}
}

// Select returns the mixture of the listed components, in that order. Its Pairs and Sizes are copies.
func (m *Mixture) Select(components ...int) *Mixture {
	liquid := m.Liquid
	liquid.Pairs = pickSquare(liquid.Pairs, components)
	liquid.Sizes = pick(liquid.Sizes, components)
	if liquid.Groups != nil {
		// Main groups that no molecule has any longer do no harm, since their areas are zero.
		groups := *liquid.Groups
		groups.Molecules = pick(groups.Molecules, components)
		liquid.Groups = &groups
	}
	selected := &Mixture{Liquid: liquid, Pure: pick(m.Pure, components)}
	if m.Virial != nil {
		selected.Virial = &Virial{Gases: pick(m.Virial.Gases, components), K12: pickSquare(m.Virial.K12, components)}
	}
	return selected
}

// pickSquare returns the listed rows and columns of a square matrix. A nil matrix stays nil.
func pickSquare[T any](rows [][]T, indexes []int) [][]T {
	picked := pick(rows, indexes)
	for i := range picked {
		picked[i] = pick(picked[i], indexes)
	}
	return picked
}

// pick returns the listed items. A nil slice stays nil, which is how a model says that it has no such parameters.
func pick[T any](items []T, indexes []int) []T {
	if items == nil {
		return nil
	}
	return lists.Map(indexes, func(i int) T { return items[i] })
}
