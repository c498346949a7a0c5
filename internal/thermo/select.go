package thermo

// WithSolute returns the ternary of a solute, as component 1, in this binary
// solvent. The solute's energies are zero, and the vapor has no virial coefficients.
func (m *Mixture) WithSolute(solute Pure, size Size) *Mixture {
	l := NewLiquid(m.Liquid.Model, 3)
	l.R = m.Liquid.R
	l.Pairs[1][2], l.Pairs[2][1] = m.Liquid.Pairs[0][1], m.Liquid.Pairs[1][0]
	if l.Sizes != nil {
		l.Sizes = []Size{size, m.Liquid.Sizes[0], m.Liquid.Sizes[1]}
	}
	return &Mixture{Liquid: l, Pure: []Pure{solute, m.Pure[0], m.Pure[1]}}
}

// Select returns the mixture of the listed components, in that order.
func (m *Mixture) Select(components ...int) *Mixture {
	l := m.Liquid
	l.Pairs = pickSquare(l.Pairs, components)
	if l.Groups != nil {
		groups := *l.Groups
		groups.Molecules, l.Groups = pick(groups.Molecules, components), &groups
	}
	l.Sizes = pick(l.Sizes, components)
	selected := &Mixture{Liquid: l, Pure: pick(m.Pure, components)}
	if m.Virial != nil {
		selected.Virial = &Virial{Gases: pick(m.Virial.Gases, components), K12: pickSquare(m.Virial.K12, components)}
	}
	return selected
}

func pickSquare[T any](rows [][]T, indexes []int) [][]T {
	picked := pick(rows, indexes)
	for i := range picked {
		picked[i] = pick(picked[i], indexes)
	}
	return picked
}

func pick[T any](items []T, indexes []int) []T {
	if items == nil {
		return nil
	}
	picked := make([]T, len(indexes))
	for i, from := range indexes {
		picked[i] = items[from]
	}
	return picked
}
