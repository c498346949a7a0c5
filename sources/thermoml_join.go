package sources

import (
	"cmp"
	"fmt"
	"slices"
)

// joinTables puts together the blocks into which a printed table was split, and adds the readings of each system.
func (d *mlDocument) joinTables() {
	var systems []string // in the order of the document
	tablesBySystem := map[string][]*mlTable{}
	for _, t := range d.tables {
		system := fmt.Sprint(slices.Sorted(slices.Values(t.components)), t.phenomenon)
		if tablesBySystem[system] == nil {
			systems = append(systems, system)
		}
		tablesBySystem[system] = append(tablesBySystem[system], t)
	}
	for _, system := range systems {
		tables := tablesBySystem[system]
		slices.SortStableFunc(tables, func(a, b *mlTable) int { return cmp.Compare(a.joinRank(), b.joinRank()) })
		var points []*mlRecord
		for _, t := range tables {
			points = t.joinInto(points)
		}
		d.addSystem(tables, points)
	}
}

// joinRank puts a table of measured T first, and then one of P, since its property may be a variable of the other tables.
func (t *mlTable) joinRank() int {
	switch t.measured[0].quantity {
	case temperature:
		return 0
	case pressure:
		return 1
	}
	return 2
}

// joinInto returns the points with the table's records among them. ThermoML has no link between blocks, so a record
// joins the first point that has the same constraints and variables, and still lacks the table's properties.
// Repeated values are thus paired in their order. A record with no such point is a new point.
func (t *mlTable) joinInto(points []*mlRecord) []*mlRecord {
	waiting := map[string][]*mlRecord{} // by their states
	for _, point := range points {
		hasProperty := slices.ContainsFunc(t.measured, func(f mlField) bool { return point.values[f].OK })
		if state := point.stateKey(t.given); state != "" && !hasProperty {
			waiting[state] = append(waiting[state], point)
		}
	}
	for _, record := range t.records {
		state := record.stateKey(t.given)
		if queue := waiting[state]; len(queue) > 0 {
			queue[0].merge(record)
			waiting[state] = queue[1:]
		} else {
			points = append(points, record)
		}
	}
	return points
}

// stateKey writes the values of the fields, or "" if the record lacks one.
func (r *mlRecord) stateKey(fields []mlField) string {
	key := []byte("at") // not empty even for no fields
	for _, f := range fields {
		m, ok := r.values[f]
		if !ok {
			return ""
		}
		key = fmt.Append(key, " ", m.V)
	}
	return string(key)
}

// merge takes in the values of another record of the same point. A value that has its uncertainty already is kept.
func (r *mlRecord) merge(other *mlRecord) {
	r.unreadable = cmp.Or(r.unreadable, other.unreadable)
	for f, m := range other.values {
		if !r.values[f].U.OK {
			r.values[f] = m
		}
	}
}
