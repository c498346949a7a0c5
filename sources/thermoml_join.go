package sources

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// mlScale is how ThermoML states a composition.
type mlScale string

const (
	moleFraction        mlScale = "Mole fraction"
	massFraction        mlScale = "Mass fraction"
	solventMoleFraction mlScale = "Solvent: Mole fraction"
	solventMassFraction mlScale = "Solvent: Mass fraction"
	molality            mlScale = "Molality, mol/kg"
)

// mlField is a quantity of a block, whether it is given as a constraint, a variable or a property.
type mlField struct {
	quantity quantity
	scale    mlScale
	compound string // its registry number
}

func (f mlField) String() string { return fmt.Sprint(f.quantity, f.scale, f.compound) }

// normalBoiling implies its pressure.
const normalBoiling = "Normal boiling temperature, K"

func fieldOf(name, phase, compound string) (mlField, bool) {
	switch scale := mlScale(plainText(name)); scale {
	case "Temperature, K", "Liquid-liquid equilibrium temperature, K", "Azeotropic temperature, K", "Boiling temperature at pressure P, K", normalBoiling:
		return mlField{quantity: temperature}, true
	case "Pressure, kPa", "Vapor or sublimation pressure, kPa", "Phase boundary pressure, kPa", "Azeotropic pressure, kPa":
		return mlField{quantity: pressure}, true
	case "Partial pressure, kPa":
		return mlField{quantity: partialPressure, compound: compound}, compound != ""
	case "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol":
		return mlField{quantity: enthalpy}, true
	case "Activity coefficient":
		return mlField{quantity: limitingGamma, compound: compound}, compound != ""
	case "Azeotropic composition: mole fraction":
		return mlField{liquid, moleFraction, compound}, compound != ""
	case "Azeotropic composition: mass fraction":
		return mlField{liquid, massFraction, compound}, compound != ""
	case moleFraction, massFraction, solventMoleFraction, solventMassFraction, molality:
		q := map[string]quantity{"Liquid": liquid, "Gas": vapor, "Liquid mixture 1": firstLiquid, "Liquid mixture 2": secondLiquid}[strings.TrimSpace(phase)]
		return mlField{q, scale, compound}, q != unknown && compound != ""
	}
	return mlField{}, false
}

// mlRecord is one point, or as much of it as one block gives.
type mlRecord struct {
	line       int
	values     map[mlField]vle.Measure
	unreadable string
}

// mlTable is a block reduced to its equilibrium values.
type mlTable struct {
	line       int
	components []string
	phenomenon vle.Phenomenon
	// given are its constraints and variables; found, its properties.
	given, found []mlField
	records      []*mlRecord
}

func (r *mlRecord) set(f mlField, value string, uncertainties ...mlUncertainty) {
	v, ok := simple(strings.TrimSpace(value))
	if !ok {
		if value != "" { // a property may be given as a limit only
			r.unreadable = fmt.Sprintf("%.40q is not a number", value)
		}
		return
	}
	m := vle.Exact(v)
	for _, u := range uncertainties {
		if standard := math.Abs(cmp.Or(u.CombinedStandard, u.CombinedExpanded/2, u.Standard, u.Expanded/2)); standard > 0 {
			m.U = vle.Some(standard)
		}
	}
	r.values[f] = m
}

// unusable says why a property is no measured value of an equilibrium, or is "".
func (p *mlProperty) unusable() string {
	f, known := fieldOf(p.name(), p.Phase, cmp.Or(p.Method.keys()...))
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

// phenomenon says what a block has measured or, if that is nothing that is read, what it holds instead.
func (b *mlBlock) phenomenon() (phenomenon vle.Phenomenon, instead string) {
	first := slices.IndexFunc(b.Properties, func(p mlProperty) bool { return p.unusable() == "" })
	switch {
	case len(b.Properties) == 0:
		return 0, "no property"
	case first < 0:
		return 0, b.Properties[0].unusable()
	}
	name := b.Properties[first].name()
	field, _ := fieldOf(name, "", "")
	phases := strings.Join(slices.Compact(slices.Sorted(slices.Values(b.Phases))), ", ")
	switch withoutAir := strings.TrimPrefix(phases, "Air at 1 atmosphere, "); {
	case field.quantity == enthalpy && withoutAir == "Liquid":
		phenomenon = vle.Mixing
	case field.quantity == limitingGamma && (withoutAir == "Liquid" || phases == "Gas, Liquid"):
		phenomenon = vle.InfiniteDilution
	case field.quantity == enthalpy, field.quantity == limitingGamma:
		return 0, name + " with the phases " + phases
	case strings.HasPrefix(name, "Azeotropic") && phases == "Gas, Liquid":
		phenomenon = vle.Azeotrope
	case withoutAir == "Liquid mixture 1, Liquid mixture 2":
		phenomenon = vle.TwoLiquids
	case phases == "Gas, Liquid mixture 1, Liquid mixture 2":
		phenomenon = vle.ThreePhases
	// A boiling point implies its vapor.
	case phases == "Gas, Liquid", withoutAir == "Liquid" && strings.Contains(strings.ToLower(name), "boiling"):
		return vle.Boiling, ""
	default:
		return 0, name + " with the phases " + phases
	}
	if len(b.Components) != 2 {
		return 0, name + ", not of a binary"
	}
	return phenomenon, ""
}

// problemOf is about all rows of a block. The format takes their count and the reason.
func (d *mlDocument) problemOf(b *mlBlock, severity vle.Severity, format, reason string) vle.Problem {
	return vle.Origin{File: d.name, Row: b.line}.Problem(severity, format, vle.Count(len(b.Rows), "point"), reason).Through(b.lastLine)
}

// add reduces a block to its equilibrium values.
func (d *mlDocument) add(b *mlBlock) {
	t, properties := &mlTable{line: b.line}, map[int]mlField{}
	t.phenomenon, _ = b.phenomenon()
	for _, p := range b.Properties {
		if reason := p.unusable(); reason != "" {
			d.report(d.problemOf(b, vle.Info, "passed over a property of %s: %s", reason))
			continue
		}
		f, _ := fieldOf(p.name(), p.Phase, d.key(p.Method.mlReference))
		properties[p.Number], t.found = f, append(t.found, f)
	}
	for _, c := range b.Components {
		t.components = append(t.components, d.key(c))
	}
	if fault := d.readRows(t, b, properties); fault != "" {
		d.report(d.problemOf(b, vle.Error, "a block of %s cannot be used: %s", fault))
		return
	}
	d.tables = append(d.tables, t)
}

func (d *mlDocument) readRows(t *mlTable, b *mlBlock, properties map[int]mlField) (fault string) {
	if len(t.components) == 0 || len(t.components) > vle.MaxComponents {
		return fmt.Sprintf("it has %d components", len(t.components))
	}
	constant, variables := mlRecord{values: map[mlField]vle.Measure{}}, map[int]mlField{}
	given := func(name, phase string, compound mlReference) mlField {
		if t.phenomenon == vle.Mixing || t.phenomenon == vle.InfiniteDilution {
			phase = cmp.Or(phase, "Liquid") // there is no other
		}
		f, ok := fieldOf(name, phase, d.key(compound))
		t.given = append(t.given, f)
		if !ok {
			fault = fmt.Sprintf("%q cannot be converted", name)
		}
		return f
	}
	for _, c := range b.Constraints {
		constant.set(given(c.ID.Type.Child.Text, c.Phase, c.ID.mlReference), c.Value, c.Uncertainty)
	}
	for _, v := range b.Variables {
		variables[v.Number] = given(v.ID.Type.Child.Text, v.Phase, v.ID.mlReference)
	}
	atPressure := mlField{quantity: pressure}
	if slices.ContainsFunc(b.Properties, func(p mlProperty) bool { return p.name() == normalBoiling }) && !slices.Contains(t.given, atPressure) {
		t.given, constant.values[atPressure] = append(t.given, atPressure), vle.Exact(thermo.AtmosphereKPa)
	}
	slices.SortFunc(t.given, func(a, b mlField) int { return cmp.Compare(a.String(), b.String()) })
	for _, row := range b.Rows {
		r := &mlRecord{line: row.line, values: maps.Clone(constant.values), unreadable: constant.unreadable}
		for _, v := range row.Variables {
			r.set(variables[v.Number], v.Value, v.Uncertainty)
		}
		for _, p := range row.Properties {
			if f, ok := properties[p.Number]; ok {
				r.set(f, p.Value, p.Uncertainty, p.Combined)
			}
		}
		t.records = append(t.records, r)
	}
	return fault
}

// key writes the values of the fields, or "" if the record lacks one.
func (r *mlRecord) key(fields []mlField) string {
	key := []byte("at")
	for _, f := range fields {
		m, ok := r.values[f]
		if !ok {
			return ""
		}
		key = fmt.Append(key, " ", m.V)
	}
	return string(key)
}

// join puts together the blocks into which a table was split. ThermoML has no link between them, so a row joins
// the first point of its system that has the same constraints and variables and still lacks its properties.
// Repeated values are thus paired in their order.
func (d *mlDocument) join() {
	var order []string
	bySystem := map[string][]*mlTable{}
	for _, t := range d.tables {
		system := fmt.Sprint(slices.Sorted(slices.Values(t.components)), t.phenomenon)
		if bySystem[system] == nil {
			order = append(order, system)
		}
		bySystem[system] = append(bySystem[system], t)
	}
	for _, system := range order {
		tables := bySystem[system]
		// A block of T or P goes first, since its property may be a variable of the others.
		slices.SortStableFunc(tables, func(a, b *mlTable) int {
			return cmp.Compare(min(a.found[0].quantity, liquid), min(b.found[0].quantity, liquid))
		})
		var points []*mlRecord
		for _, t := range tables {
			points = t.joinInto(points)
		}
		d.emit(tables, points)
	}
}

func (t *mlTable) joinInto(points []*mlRecord) []*mlRecord {
	waiting := map[string][]*mlRecord{}
	for _, p := range points {
		if key := p.key(t.given); key != "" && !slices.ContainsFunc(t.found, func(f mlField) bool { return p.values[f].OK }) {
			waiting[key] = append(waiting[key], p)
		}
	}
	for _, r := range t.records {
		key := r.key(t.given)
		if len(waiting[key]) == 0 {
			points = append(points, r)
			continue
		}
		p := waiting[key][0]
		waiting[key], p.unreadable = waiting[key][1:], cmp.Or(p.unreadable, r.unreadable)
		for f, m := range r.values {
			if !p.values[f].U.OK {
				p.values[f] = m
			}
		}
	}
	return points
}
