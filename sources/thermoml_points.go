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
			if f.quantity.fraction() && f.quantity != vapor && slices.Contains(t.components, f.compound) && !slices.Contains(order, f.compound) {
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
		found, err := d.readings(p, r, tables[0].phenomenon, order)
		if err != nil {
			found[0].Unreadable = err.Error()
		}
		if len(found) == 0 {
			d.report(r.Problem(vle.Info, "passed over 1 point: an activity coefficient that is not at infinite dilution"))
		} else if found[0].Unreadable != "" {
			d.report(r.Problem(vle.Error, "%s", found[0].Unreadable))
		}
		d.Readings = append(d.Readings, found...)
	}
}

// readings fills a blank reading from a record. With an error there is always one.
func (d *mlDocument) readings(p *mlRecord, r vle.Reading, phenomenon vle.Phenomenon, order []string) ([]vle.Reading, error) {
	r.TK, r.PkPa = p.values[mlField{quantity: temperature}], p.values[mlField{quantity: pressure}]
	var errX, errY error
	r.X, r.MassX, errX = d.composition(p, liquid, order, r.Components)
	r.Y, r.MassY, errY = d.composition(p, vapor, order, r.Components)
	var e evidence
	var partialKPa vle.Fractions
	for i, compound := range order {
		partialKPa[i] = p.values[mlField{quantity: partialPressure, compound: compound}]
		if absent := r.X[i].OK && r.X[i].V == 0 || len(order) == 2 && r.X[1-i].V == 1; absent {
			e.limitingGamma[i] = p.values[mlField{quantity: limitingGamma, compound: compound}]
		}
	}
	if h := p.values[mlField{quantity: enthalpy}]; h.OK {
		e.enthalpy = vle.Measure{Opt: vle.Some(vle.Tidy(1000 * h.V)), U: vle.Opt{V: vle.Tidy(1000 * h.U.V), OK: h.U.OK}}
	}
	if err := cmp.Or(errX, errY, d.twoLiquids(p, &r, &e, order), applyPartials(&r, &partialKPa)); err != nil || phenomenon == vle.Boiling {
		r.Phenomenon = phenomenon
		return []vle.Reading{r}, err
	}
	if phenomenon == vle.InfiniteDilution && e.limitingGamma == (vle.Fractions{}) && r.Unreadable == "" {
		return nil, nil
	}
	if phenomenon == vle.ThreePhases && e.liquids == [2]vle.Fractions{} {
		r.Phenomenon = phenomenon
		return []vle.Reading{r}, nil
	}
	return e.readings(r, phenomenon)
}

func (d *mlDocument) twoLiquids(p *mlRecord, r *vle.Reading, e *evidence, order []string) error {
	for i, phase := range []quantity{firstLiquid, secondLiquid} {
		fractions, byMass, err := d.composition(p, phase, order, r.Components)
		switch {
		case err != nil:
			return err
		case fractions == vle.Fractions{}:
		case e.liquids[0] != vle.Fractions{} && byMass != r.MassX:
			return errors.New("one liquid is in mole fractions and the other in mass fractions")
		default:
			e.liquids[i], r.MassX = fractions, byMass
		}
	}
	return nil
}

func (d *mlDocument) describe(f mlField) vle.ColumnMeaning {
	switch f.quantity {
	case temperature:
		return vle.ColumnMeaning{Header: "Temperature, K", Meaning: "temperature, in K"}
	case pressure:
		return vle.ColumnMeaning{Header: "Pressure, kPa", Meaning: "pressure, in kPa"}
	case partialPressure:
		return vle.ColumnMeaning{Header: "Partial pressure, kPa", Meaning: "partial pressure of " + d.canonical(d.compounds[f.compound]) + ", in kPa"}
	case enthalpy:
		return vle.ColumnMeaning{Header: "Excess molar enthalpy, kJ/mol", Meaning: "excess enthalpy, in kJ/mol"}
	case limitingGamma:
		return vle.ColumnMeaning{Header: "Activity coefficient", Meaning: "that of " + d.canonical(d.compounds[f.compound]) + ", where it is at infinite dilution"}
	default:
		phase := map[quantity]string{liquid: "liquid", vapor: "vapor", firstLiquid: "first liquid", secondLiquid: "second liquid"}[f.quantity]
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
