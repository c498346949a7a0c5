package sources

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/vle"
)

const (
	joulesPerKilojoule = 1000
	gramsPerKilogram   = 1000
)

// addSystem adds the layout of a system's tables, and the readings of the points into which they were joined.
func (d *mlDocument) addSystem(tables []*mlTable, points []*mlRecord) {
	layout := vle.Layout{Origin: vle.Origin{File: d.name, Row: tables[0].line}, Rows: len(points)}
	for _, t := range tables {
		for _, f := range slices.Concat(t.given, t.measured) {
			if meaning := d.describe(f); !slices.Contains(layout.Columns, meaning) {
				layout.Columns = append(layout.Columns, meaning)
			}
		}
	}
	d.Layouts = append(d.Layouts, layout)

	keys := orderComponents(tables)
	template := vle.Reading{Source: d.source}
	for _, key := range keys {
		name := d.namesByKey[key]
		template.Components = append(template.Components, cmp.Or(name, "compound "+key))
		template.Formulas = append(template.Formulas, d.formulasByName[name])
	}
	for _, point := range points {
		r := template
		r.Origin = vle.Origin{File: d.name, Row: point.line}
		r.Unreadable = point.unreadable
		found, err := d.readingsOf(point, r, tables[0].phenomenon, keys)
		if err != nil {
			found[0].Unreadable = err.Error()
		}
		switch {
		case len(found) == 0:
			d.report(r.Problem(vle.Info, "passed over 1 point: an activity coefficient that is not at infinite dilution"))
		case found[0].Unreadable != "":
			d.report(r.Problem(vle.Error, "%s", found[0].Unreadable))
		}
		d.Readings = append(d.Readings, found...)
	}
}

// orderComponents returns the keys of a system's compounds. Those whose liquid fractions are stated come first.
func orderComponents(tables []*mlTable) (keys []string) {
	for _, t := range tables {
		for _, f := range slices.Concat(t.given, t.measured) {
			ofLiquid := f.quantity == liquid || f.quantity.isOneOfTwoLiquids()
			if ofLiquid && slices.Contains(t.components, f.compound) && !slices.Contains(keys, f.compound) {
				keys = append(keys, f.compound)
			}
		}
	}
	rest := lists.Filter(tables[0].components, func(key string) bool { return !slices.Contains(keys, key) })
	return append(keys, rest...)
}

// readingsOf fills the blank reading r from a point, whose compounds have these keys.
// It returns none for an activity coefficient at a finite concentration, and at least one with an error.
func (d *mlDocument) readingsOf(point *mlRecord, r vle.Reading, phenomenon vle.Phenomenon, keys []string) ([]vle.Reading, error) {
	r.TK = point.values[mlField{quantity: temperature}]
	r.PkPa = point.values[mlField{quantity: pressure}]
	var errX, errY error
	r.X, r.MassX, errX = d.composition(point, liquid, keys, r.Components)
	r.Y, r.MassY, errY = d.composition(point, vapor, keys, r.Components)

	var other otherData
	var partialKPa vle.Fractions
	for i, key := range keys {
		partialKPa[i] = point.values[mlField{quantity: partialPressure, compound: key}]
		// An activity coefficient is a limiting one where its compound is absent.
		isZero := r.X[i].OK && r.X[i].V == 0
		otherIsPure := len(keys) == 2 && r.X[1-i].V == 1
		if isZero || otherIsPure {
			other.limitingGamma[i] = point.values[mlField{quantity: limitingGamma, compound: key}]
		}
	}
	if kJMol := point.values[mlField{quantity: enthalpy}]; kJMol.OK {
		other.enthalpy = vle.Exact(vle.Tidy(joulesPerKilojoule * kJMol.V))
		other.enthalpy.U = vle.Opt{V: vle.Tidy(joulesPerKilojoule * kJMol.U.V), OK: kJMol.U.OK}
	}
	errLiquids := d.readTwoLiquids(point, &r, &other, keys)
	errPartials := applyPartials(&r, &partialKPa)
	err := cmp.Or(errX, errY, errLiquids, errPartials)

	// Some points are one reading as they stand: a faulty one, a bubble point, and a three-phase point without its liquids.
	lacksLiquids := phenomenon == vle.ThreePhases && !other.hasLiquids()
	if err != nil || phenomenon == vle.Boiling || lacksLiquids {
		r.Phenomenon = phenomenon
		return []vle.Reading{r}, err
	}
	if phenomenon == vle.InfiniteDilution && !anyGiven(other.limitingGamma) && r.Unreadable == "" {
		return nil, nil
	}
	return other.readings(r, phenomenon)
}

// readTwoLiquids puts the compositions of a point's two liquids into other, and their basis into r.
func (d *mlDocument) readTwoLiquids(point *mlRecord, r *vle.Reading, other *otherData, keys []string) error {
	for i, phase := range []quantity{firstLiquid, secondLiquid} {
		fractions, massFractions, err := d.composition(point, phase, keys, r.Components)
		if err != nil {
			return err
		}
		if !anyGiven(fractions) {
			continue
		}
		if anyGiven(other.liquids[0]) && massFractions != r.MassX {
			return errors.New("one liquid is in mole fractions and the other in mass fractions")
		}
		other.liquids[i], r.MassX = fractions, massFractions
	}
	return nil
}

// describe presents a field as if it were the column of a table.
func (d *mlDocument) describe(f mlField) vle.ColumnMeaning {
	switch f.quantity {
	case temperature:
		return vle.ColumnMeaning{Header: "Temperature, K", Meaning: "temperature, in K"}
	case pressure:
		return vle.ColumnMeaning{Header: "Pressure, kPa", Meaning: "pressure, in kPa"}
	case enthalpy:
		return vle.ColumnMeaning{Header: "Excess molar enthalpy, kJ/mol", Meaning: "excess enthalpy, in kJ/mol"}
	}
	compound := d.canonical(d.namesByKey[f.compound])
	switch f.quantity {
	case partialPressure:
		return vle.ColumnMeaning{Header: "Partial pressure, kPa", Meaning: "partial pressure of " + compound + ", in kPa"}
	case limitingGamma:
		return vle.ColumnMeaning{Header: "Activity coefficient", Meaning: "that of " + compound + ", where it is at infinite dilution"}
	}
	return vle.ColumnMeaning{Header: string(f.scale), Meaning: compound + " in the " + f.quantity.name()}
}

// composition returns the fractions of a point's phase, for the compounds with these keys and names.
// Plain mole or mass fractions pass as they are. Any other scale, or a mix of scales, becomes mole fractions.
func (d *mlDocument) composition(point *mlRecord, phase quantity, keys, names []string) (f vle.Fractions, massFractions bool, err error) {
	var scales [vle.MaxComponents]mlScale // "" for a compound with no value
	for i, key := range keys {
		// Of several scales for one compound, the last in this list wins.
		for _, scale := range []mlScale{molality, solventMassFraction, solventMoleFraction, massFraction, moleFraction} {
			if m, ok := point.values[mlField{quantity: phase, scale: scale, compound: key}]; ok {
				f[i], scales[i] = m, scale
			}
		}
	}
	allIn := func(scale mlScale) bool {
		return lists.All(scales[:], func(s mlScale) bool { return s == scale || s == "" })
	}
	if allIn(moleFraction) {
		return f, false, nil
	}
	if allIn(massFraction) {
		return f, true, nil
	}

	var massesGMol []float64
	for _, name := range names {
		mass := d.molarMassGMol(name)
		if !mass.OK {
			return vle.Fractions{}, false, fmt.Errorf("the composition cannot be converted, since the catalog has no molar mass for %s", name)
		}
		massesGMol = append(massesGMol, mass.V)
	}
	f, err = fromSolventBasis(f, scales[:len(keys)], massesGMol)
	return f, false, err
}

// molarMassGMol returns a compound's molar mass from the catalog, or else from the document's formula.
func (d *mlDocument) molarMassGMol(name string) vle.Opt {
	if c := d.compound(name); c != nil && c.MolarMassGMol.OK {
		return c.MolarMassGMol
	}
	return catalog.ParseFormula(d.formulasByName[name]).MolarMassGMol()
}

// fromSolventBasis converts one solute's fraction or molality, and the make-up of the solute-free solvent, to mole fractions.
// The uncertainties are not carried over.
func fromSolventBasis(stated vle.Fractions, scales []mlScale, massesGMol []float64) (vle.Fractions, error) {
	// One solvent follows by difference. In a ternary, the other must be stated as a share of the solvent.
	solute := slices.IndexFunc(scales, func(s mlScale) bool { return s == moleFraction || s == massFraction || s == molality })
	cosolvent := slices.IndexFunc(scales, func(s mlScale) bool { return s == solventMoleFraction || s == solventMassFraction })
	rest := slices.Index(scales, "")
	lacksCosolvent := len(scales) == vle.MaxComponents && cosolvent < 0
	if solute < 0 || rest < 0 || lacksCosolvent {
		return vle.Fractions{}, errors.New("the composition is stated in a mix of scales that does not fix it")
	}

	// Take one mole of solvent.
	moles := make([]float64, len(scales))
	moles[rest] = 1
	if cosolvent >= 0 {
		share := stated[cosolvent].V
		if scales[cosolvent] == solventMassFraction {
			share = massToMoleFraction(share, massesGMol[cosolvent], massesGMol[rest])
		}
		moles[cosolvent] = share
		moles[rest] -= share
	}
	solventGMol := 0.0
	for i, n := range moles {
		solventGMol += n * massesGMol[i]
	}

	// The solute and the solvent then make a binary.
	x := stated[solute].V
	switch scales[solute] {
	case massFraction:
		x = massToMoleFraction(x, massesGMol[solute], solventGMol)
	case molality:
		x /= x + gramsPerKilogram/solventGMol
	}
	var fractions vle.Fractions
	for i, n := range moles {
		fractions[i] = vle.Exact(n * (1 - x))
	}
	fractions[solute] = vle.Exact(x)
	return fractions, nil
}

// massToMoleFraction converts the mass fraction w of one component of a binary.
func massToMoleFraction(w, ownGMol, otherGMol float64) float64 {
	own, other := w/ownGMol, (1-w)/otherGMol
	return own / (own + other)
}
