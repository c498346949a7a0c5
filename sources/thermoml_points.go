package sources

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"congener/internal/catalog"
	"congener/internal/vle"
)

// emit turns a system's joined records into readings. The compounds whose liquid fractions are stated come first.
func (d *mlDocument) emit(tables []*mlTable, points []*mlRecord) {
	var order, names, formulas []string
	layout := vle.Layout{Origin: vle.Origin{File: d.name, Row: tables[0].line}, Rows: len(points)}
	for _, t := range tables {
		for _, f := range slices.Concat(t.given, t.found) {
			if f.quantity == liquid && slices.Contains(t.components, f.compound) && !slices.Contains(order, f.compound) {
				order = append(order, f.compound)
			}
			if meaning := d.describe(f); !slices.Contains(layout.Columns, meaning) {
				layout.Columns = append(layout.Columns, meaning)
			}
		}
	}
	order = append(order, slices.DeleteFunc(slices.Clone(tables[0].components), func(c string) bool { return slices.Contains(order, c) })...)
	for _, number := range order {
		names = append(names, cmp.Or(d.compounds[number], "compound "+number))
		formulas = append(formulas, d.formulas[d.compounds[number]])
	}
	d.Layouts = append(d.Layouts, layout)
	for _, p := range points {
		r := vle.Reading{Origin: vle.Origin{File: d.name, Row: p.line}, Source: d.source, Components: names, Formulas: formulas, Unreadable: p.unreadable}
		r.TK, r.PkPa = p.values[mlField{quantity: temperature}], p.values[mlField{quantity: pressure}]
		var errX, errY error
		r.X, r.MassX, errX = d.composition(p, liquid, order, names)
		r.Y, r.MassY, errY = d.composition(p, vapor, order, names)
		var partialKPa vle.Fractions
		for i, compound := range order {
			partialKPa[i] = p.values[mlField{quantity: partialPressure, compound: compound}]
		}
		if err := cmp.Or(errX, errY, applyPartials(&r, &partialKPa)); err != nil {
			r.Unreadable = err.Error()
		}
		if r.Unreadable != "" {
			d.report(r.Problem(vle.Error, "%s", r.Unreadable))
		}
		d.Readings = append(d.Readings, r)
	}
}

func (d *mlDocument) describe(f mlField) vle.ColumnMeaning {
	switch f.quantity {
	case temperature:
		return vle.ColumnMeaning{Header: "Temperature, K", Meaning: "temperature, in K"}
	case pressure:
		return vle.ColumnMeaning{Header: "Pressure, kPa", Meaning: "pressure, in kPa"}
	case partialPressure:
		return vle.ColumnMeaning{Header: "Partial pressure, kPa", Meaning: "partial pressure of " + d.canonical(d.compounds[f.compound]) + ", in kPa"}
	default:
		phase := map[quantity]string{liquid: "liquid", vapor: "vapor"}[f.quantity]
		return vle.ColumnMeaning{Header: string(f.scale), Meaning: fmt.Sprintf("%s in the %s", d.canonical(d.compounds[f.compound]), phase)}
	}
}

// composition returns a phase's fractions. Plain mole or mass fractions pass as they are.
func (d *mlDocument) composition(p *mlRecord, phase quantity, order, names []string) (fractions vle.Fractions, mass bool, err error) {
	var scales [vle.MaxComponents]mlScale
	kinds := map[mlScale]bool{}
	for i, compound := range order {
		for _, scale := range []mlScale{molality, solventMassFraction, solventMoleFraction, massFraction, moleFraction} {
			if m, ok := p.values[mlField{phase, scale, compound}]; ok {
				fractions[i], scales[i] = m, scale
			}
		}
		kinds[scales[i]] = true
	}
	delete(kinds, "")
	if len(kinds) == 0 || len(kinds) == 1 && (kinds[moleFraction] || kinds[massFraction]) {
		return fractions, kinds[massFraction], nil
	}
	var molarMass []float64
	for _, name := range names {
		mass := catalog.ParseFormula(d.formulas[name]).MolarMassGMol()
		if c := d.compound(name); c != nil && c.MolarMassGMol.OK {
			mass = c.MolarMassGMol
		}
		if !mass.OK {
			return vle.Fractions{}, false, fmt.Errorf("the composition cannot be converted, since the catalog has no molar mass for %s", name)
		}
		molarMass = append(molarMass, mass.V)
	}
	fractions, err = fromSolventBasis(fractions, scales[:len(order)], molarMass)
	return fractions, false, err
}

// fromSolventBasis converts one solute's fraction or molality, and the make-up of the solute-free solvent, to mole fractions.
func fromSolventBasis(stated vle.Fractions, scales []mlScale, molarMass []float64) (vle.Fractions, error) {
	solute := slices.IndexFunc(scales, func(s mlScale) bool { return s == moleFraction || s == massFraction || s == molality })
	part := slices.IndexFunc(scales, func(s mlScale) bool { return s == solventMoleFraction || s == solventMassFraction })
	rest := slices.Index(scales, "")
	if solute < 0 || rest < 0 || len(scales) == vle.MaxComponents && part < 0 {
		return vle.Fractions{}, errors.New("the composition is stated in a mix of scales that does not fix it")
	}
	// Take one mole of solvent.
	moles := make([]float64, len(scales))
	moles[rest] = 1
	if part >= 0 {
		moles[part] = stated[part].V
		if scales[part] == solventMassFraction {
			own, other := stated[part].V/molarMass[part], (1-stated[part].V)/molarMass[rest]
			moles[part] = own / (own + other)
		}
		moles[rest] -= moles[part]
	}
	solventGrams := 0.0
	for i, n := range moles {
		solventGrams += n * molarMass[i]
	}
	x := stated[solute].V
	switch scales[solute] {
	case massFraction:
		x = x / molarMass[solute] / (x/molarMass[solute] + (1-x)/solventGrams)
	case molality:
		x /= x + 1000/solventGrams
	default:
	}
	var fractions vle.Fractions
	for i, n := range moles {
		fractions[i] = vle.Exact(n * (1 - x))
	}
	fractions[solute] = vle.Exact(x)
	return fractions, nil
}
