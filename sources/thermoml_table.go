package sources

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// mlScale is how ThermoML states a composition. Each value is the name that the standard gives it.
type mlScale string

const (
	moleFraction mlScale = "Mole fraction"
	massFraction mlScale = "Mass fraction"
	molality     mlScale = "Molality, mol/kg"
	// The fractions of a solvent count only the solvents, and leave out the solute.
	solventMoleFraction mlScale = "Solvent: Mole fraction"
	solventMassFraction mlScale = "Solvent: Mass fraction"
)

// normalBoiling is the name of the one property that implies its pressure.
const normalBoiling = "Normal boiling temperature, K"

// mlPhases are the phases whose compositions are read.
var mlPhases = map[string]quantity{"Liquid": liquid, "Gas": vapor, "Liquid mixture 1": firstLiquid, "Liquid mixture 2": secondLiquid}

// mlField is a quantity of a block, whether it is given as a constraint, a variable or a property.
type mlField struct {
	quantity quantity
	scale    mlScale // of a composition
	compound string  // by its key; "" for a quantity of the whole mixture
}

func (f mlField) sortKey() string { return fmt.Sprint(f.quantity, f.scale, f.compound) }

// fieldOf returns the field of a quantity that ThermoML names so, and whether it is one that is read.
func fieldOf(name, phase, compound string) (mlField, bool) {
	hasCompound := compound != ""
	switch scale := mlScale(plainText(name)); scale {
	case "Temperature, K", "Liquid-liquid equilibrium temperature, K", "Azeotropic temperature, K",
		"Boiling temperature at pressure P, K", normalBoiling:
		return mlField{quantity: temperature}, true
	case "Pressure, kPa", "Vapor or sublimation pressure, kPa", "Phase boundary pressure, kPa", "Azeotropic pressure, kPa":
		return mlField{quantity: pressure}, true
	case "Partial pressure, kPa":
		return mlField{quantity: partialPressure, compound: compound}, hasCompound
	case "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol":
		return mlField{quantity: enthalpy}, true
	case "Activity coefficient":
		return mlField{quantity: limitingGamma, compound: compound}, hasCompound
	case "Azeotropic composition: mole fraction":
		return mlField{quantity: liquid, scale: moleFraction, compound: compound}, hasCompound
	case "Azeotropic composition: mass fraction":
		return mlField{quantity: liquid, scale: massFraction, compound: compound}, hasCompound
	case moleFraction, massFraction, solventMoleFraction, solventMassFraction, molality:
		q, knownPhase := mlPhases[strings.TrimSpace(phase)]
		return mlField{quantity: q, scale: scale, compound: compound}, knownPhase && hasCompound
	}
	return mlField{}, false
}

// mlRecord is one point, or as much of it as one block gives.
type mlRecord struct {
	line   int
	values map[mlField]vle.Measure
	// unreadable says why the point cannot be used, or is "".
	unreadable string
}

// set gives a field its value, with the last of the uncertainties that is given.
func (r *mlRecord) set(f mlField, value string, uncertainties ...mlUncertainty) {
	if value == "" {
		return // a property may be given as a limit only
	}
	v, ok := parsePlain(strings.TrimSpace(value))
	if !ok {
		r.unreadable = fmt.Sprintf("%.40q is not a number", value)
		return
	}
	m := vle.Exact(v)
	for _, u := range uncertainties {
		if standard := u.standard(); standard > 0 {
			m.U = vle.Some(standard)
		}
	}
	r.values[f] = m
}

// mlTable is a block reduced to the values that are read.
type mlTable struct {
	line int
	// components are the keys of the compounds.
	components []string
	phenomenon vle.Phenomenon
	// given are the block's constraints and variables, and measured are its properties, of which there is at least one.
	given, measured []mlField
	records         []*mlRecord
}

// whyUnread describes a property that is no measured value of a kind that is read. It is "" for one that is.
func (p *mlProperty) whyUnread() string {
	f, known := fieldOf(p.name(), p.Phase, p.Method.firstKey())
	switch {
	case !known:
		return p.name()
	case f.quantity == limitingGamma && strings.TrimSpace(p.StandardState) != "Pure compound":
		return p.name() + ", not relative to the pure liquid"
	case p.Method.Group.Child.Prediction != nil:
		return p.name() + ", marked as a prediction"
	case p.Presentation != "" && !strings.HasPrefix(p.Presentation, "Direct value"):
		return p.name() + ", as " + p.Presentation
	}
	return ""
}

// phenomenon returns what a block has measured or, if that is nothing that is read, what it holds instead.
func (b *mlBlock) phenomenon() (phenomenon vle.Phenomenon, instead string) {
	if len(b.Properties) == 0 {
		return 0, "no property"
	}
	first := slices.IndexFunc(b.Properties, func(p mlProperty) bool { return p.whyUnread() == "" })
	if first < 0 {
		return 0, b.Properties[0].whyUnread()
	}
	name := b.Properties[first].name()
	phases := strings.Join(slices.Compact(slices.Sorted(slices.Values(b.Phases))), ", ")
	phenomenon, isRead := phenomenonOfProperty(name, phases)
	switch {
	case !isRead:
		return 0, name + " with the phases " + phases
	case phenomenon != vle.Boiling && len(b.Components) != 2:
		return 0, name + ", not of a binary"
	}
	return phenomenon, ""
}

// phenomenonOfProperty returns what a property measures among the phases, which are listed in alphabetical order.
func phenomenonOfProperty(name, phases string) (phenomenon vle.Phenomenon, isRead bool) {
	field, _ := fieldOf(name, "", "")
	withoutAir := strings.TrimPrefix(phases, "Air at 1 atmosphere, ") // an open vessel's air is no phase of the mixture
	onlyLiquid, liquidAndGas := withoutAir == "Liquid", phases == "Gas, Liquid"
	switch {
	case field.quantity == enthalpy:
		return vle.Mixing, onlyLiquid
	case field.quantity == limitingGamma:
		return vle.InfiniteDilution, onlyLiquid || liquidAndGas
	case liquidAndGas && strings.HasPrefix(name, "Azeotropic"):
		return vle.Azeotrope, true
	case withoutAir == "Liquid mixture 1, Liquid mixture 2":
		return vle.TwoLiquids, true
	case phases == "Gas, Liquid mixture 1, Liquid mixture 2":
		return vle.ThreePhases, true
	}
	impliesVapor := onlyLiquid && strings.Contains(strings.ToLower(name), "boiling")
	return vle.Boiling, liquidAndGas || impliesVapor
}

// addTable reduces a block to a table, or reports why it cannot be used.
func (d *mlDocument) addTable(b *mlBlock) {
	t := &mlTable{line: b.line}
	t.phenomenon, _ = b.phenomenon()
	properties := map[int]mlField{} // by their numbers
	for _, p := range b.Properties {
		if reason := p.whyUnread(); reason != "" {
			d.reportBlock(b, vle.Info, "passed over a property of %s: %s", b.pointCount(), reason)
			continue
		}
		f, _ := fieldOf(p.name(), p.Phase, d.keyOf(p.Method.mlReference))
		properties[p.Number] = f
		t.measured = append(t.measured, f)
	}
	for _, c := range b.Components {
		t.components = append(t.components, d.keyOf(c))
	}
	if fault := d.fillTable(t, b, properties); fault != "" {
		d.reportBlock(b, vle.Error, "a block of %s cannot be used: %s", b.pointCount(), fault)
		return
	}
	d.tables = append(d.tables, t)
}

// fillTable gives a table the block's constraints and variables, and a record for each row. It returns why that fails, or "".
func (d *mlDocument) fillTable(t *mlTable, b *mlBlock, properties map[int]mlField) (fault string) {
	if len(t.components) == 0 || len(t.components) > vle.MaxComponents {
		return fmt.Sprintf("it has %d components", len(t.components))
	}
	// Unlike a property, a constraint or a variable cannot be passed over: the state would not be known without it.
	addGiven := func(name, phase string, compound mlReference) mlField {
		if t.phenomenon == vle.Mixing || t.phenomenon == vle.InfiniteDilution {
			phase = cmp.Or(phase, "Liquid") // there is no other
		}
		f, known := fieldOf(name, phase, d.keyOf(compound))
		if !known {
			fault = fmt.Sprintf("%q cannot be converted", name)
		}
		t.given = append(t.given, f)
		return f
	}
	constants := mlRecord{values: map[mlField]vle.Measure{}}
	for _, c := range b.Constraints {
		f := addGiven(c.ID.Type.Child.Text, c.Phase, c.ID.mlReference)
		constants.set(f, c.Value, c.Uncertainty)
	}
	variables := map[int]mlField{} // by their numbers
	for _, v := range b.Variables {
		variables[v.Number] = addGiven(v.ID.Type.Child.Text, v.Phase, v.ID.mlReference)
	}
	atOneAtmosphere := slices.ContainsFunc(b.Properties, func(p mlProperty) bool { return p.name() == normalBoiling })
	if p := (mlField{quantity: pressure}); atOneAtmosphere && !slices.Contains(t.given, p) {
		t.given = append(t.given, p)
		constants.values[p] = vle.Exact(thermo.AtmosphereKPa)
	}
	slices.SortFunc(t.given, func(a, b mlField) int { return cmp.Compare(a.sortKey(), b.sortKey()) })

	for _, row := range b.Rows {
		r := &mlRecord{line: row.line, values: maps.Clone(constants.values), unreadable: constants.unreadable}
		for _, v := range row.Variables {
			r.set(variables[v.Number], v.Value, v.Uncertainty)
		}
		for _, p := range row.Properties {
			if f, isRead := properties[p.Number]; isRead {
				r.set(f, p.Value, p.Uncertainty, p.Combined)
			}
		}
		t.records = append(t.records, r)
	}
	return fault
}
