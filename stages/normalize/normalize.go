// Package normalize turns readings into data sets: it resolves compounds, converts
// mass fractions, derives volatilities and groups the points by source, system and condition.
package normalize

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Grouped is all the data sets, and the systems into which the usable ones fall.
type Grouped struct {
	Datasets []*vle.Dataset
	Systems  []*vle.System
	Names    []vle.Resolution
	Problems []vle.Problem
	// Omissions are what a rule under "files" would have to say.
	Omissions []vle.Omission
}

// batch is the rows of one sheet, source, label and list of compounds.
type batch struct {
	first      *vle.Reading
	components []vle.Component
	compounds  []*vle.Compound // nil where unknown
	kind       *kinds.Kind
	points     []vle.Point
	// fault is why none of the rows can be used.
	fault     string
	faultRule vle.Rule
}

type resolved struct {
	compound *vle.Compound
	fault    string
}

type builder struct {
	Grouped
	catalog *catalog.Catalog
	method  *settings.Method
	names   map[string]resolved
	// compounds holds this run's own copy of each, by its identifier; formulas, what the files say of a name.
	compounds map[string]*compound
	formulas  map[string]string
	ids       map[string]int
	systems   map[string]*vle.System
}

// Group groups readings into data sets and systems, in an order that does not depend on theirs.
func Group(readings []vle.Reading, compounds *catalog.Catalog, method *settings.Method) Grouped {
	b := builder{catalog: compounds, method: method, names: map[string]resolved{}, compounds: map[string]*compound{}, formulas: map[string]string{}, ids: map[string]int{}, systems: map[string]*vle.System{}}
	batches := b.collect(readings)
	slices.SortStableFunc(batches, func(a, b *batch) int { return a.first.Compare(b.first.Origin) })
	for _, batch := range batches {
		b.confirmGuess(batch)
		b.recognize(batch)
		b.inferUnits(batch)
	}
	b.settleVaporPressures(batches)
	for _, batch := range batches {
		b.checkBatch(batch)
		b.addSets(batch)
	}
	slices.SortFunc(b.Datasets, compareSets)
	for _, system := range b.systems {
		slices.SortFunc(system.Sets, compareSets)
		b.Systems = append(b.Systems, system)
	}
	slices.SortFunc(b.Systems, func(a, b *vle.System) int {
		return cmp.Or(kinds.Compare(a.Sets[0].Kind, b.Sets[0].Kind), compareSets(a.Sets[0], b.Sets[0]))
	})
	return b.Grouped
}

func compareSets(a, b *vle.Dataset) int {
	return cmp.Or(cmp.Compare(a.Kind, b.Kind),
		slices.CompareFunc(a.Components, b.Components, func(a, b vle.Component) int {
			return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
		}),
		cmp.Compare(a.Source, b.Source), cmp.Compare(a.Label, b.Label), cmp.Compare(a.Condition, b.Condition),
		cmp.Compare(a.Held, b.Held), cmp.Compare(a.ID, b.ID))
}

func (b *builder) resolve(name string) resolved {
	r, seen := b.names[name]
	if seen {
		return r
	}
	found, err := b.catalog.Resolve(name)
	unknown, isUnknown := errors.AsType[*catalog.UnknownError](err)
	if isUnknown {
		found = unknown.Unlisted(b.formulas[name])
	}
	resolution := vle.Resolution{Written: name}
	if found == nil {
		r.fault = err.Error()
	} else {
		if b.compounds[found.CAS] == nil {
			b.compounds[found.CAS] = &compound{Compound: new(*found), unknown: unknown}
		}
		r.compound = b.compounds[found.CAS].Compound
		resolution.Component, resolution.Unlisted = r.compound.Component, r.compound.Unlisted
	}
	b.names[name], b.Names = r, append(b.Names, resolution)
	return r
}

func (b *builder) collect(readings []vle.Reading) []*batch {
	type key struct {
		file, sheet, source, label string
		block                      int
		bareT, bareP               bool
		kind                       vle.Kind
		components                 [vle.MaxComponents]string
	}
	for i := range readings {
		for j, formula := range readings[i].Formulas {
			b.formulas[readings[i].Components[j]] = formula
		}
	}
	var batches []*batch
	index, members := map[key]*batch{}, map[*batch][]*vle.Reading{}
	for i := range readings {
		r := &readings[i]
		k := key{file: r.File, sheet: r.Sheet, source: strings.ToLower(strings.TrimSuffix(asItLooks(r.Source), ".")), label: asItLooks(r.Label), block: r.Block, bareT: r.BareT, bareP: r.BareP, kind: kinds.Measuring(r.Phenomenon)}
		for j, name := range r.Components {
			k.components[j] = name
			if b.resolve(name).compound != nil {
				k.components[j] = b.resolve(name).compound.CAS
			}
		}
		into := index[k]
		if into == nil {
			into = b.newBatch(r)
			index[k], batches = into, append(batches, into)
		}
		members[into] = append(members[into], r)
	}
	for _, batch := range batches {
		batch.points = newPoints(members[batch])
	}
	return batches
}

// newPoints leaves no spare capacity, since points are most of a run's memory.
func newPoints(readings []*vle.Reading) []vle.Point {
	points := make([]vle.Point, len(readings))
	for i, r := range readings {
		points[i] = vle.Point{Origin: r.Origin, Stated: r.Stated, Status: vle.Accepted, Reason: r.Absent}
		if r.Unreadable != "" {
			points[i].Mark(vle.Incomplete, vle.RuleUnreadable, "%s", r.Unreadable)
		}
	}
	return points
}

// asItLooks removes differences that a reader cannot see, such as a no-break space, lest they divide a set.
func asItLooks(text string) string { return strings.Join(strings.Fields(norm.NFKC.String(text)), " ") }

const nameThem = "add the columns component1, component2, or give --components or files.components"

func (b *builder) newBatch(r *vle.Reading) *batch {
	batch := &batch{first: r, faultRule: vle.RuleCompound}
	for _, name := range r.Components {
		found, component := b.resolve(name), vle.Component{Name: name}
		if found.compound != nil {
			component = found.compound.Component
			if slices.Contains(batch.compounds, found.compound) {
				found.fault = component.Name + " is named twice among the components"
			}
		}
		batch.components, batch.compounds = append(batch.components, component), append(batch.compounds, found.compound)
		batch.fault = cmp.Or(batch.fault, found.fault)
	}
	if r.Components == nil {
		batch.fault = "the compounds are not named; " + nameThem
		count := 2
		if r.X[2].OK || r.Y[2].OK || r.K1.OK || r.Alpha12.OK {
			count = vle.MaxComponents
		} else if r.X == (vle.Fractions{}) && r.Y == (vle.Fractions{}) && r.Unreadable == "" {
			count = 1
		}
		b.Omissions = append(b.Omissions, r.OmitsComponents(count, "in the order of x1 and x2"))
	}
	return batch
}

func (b *builder) addSets(batch *batch) {
	for _, whole := range split(batch.points, batch.kind.Series, &b.method.Curation) {
		own := *batch
		if own.fault == "" {
			own.fault, own.faultRule = b.reportLack(batch, whole.points), vle.RuleCompound
		}
		atHighPressure := own.fault == "" && batch.kind.MayBeHighPressure && highPressure(whole.points, batch.compounds, b.method.HighPressureKPa)
		parts := []part{{batch.kind, whole}}
		if !atHighPressure {
			parts = divide(batch.kind, whole)
		}
		for _, p := range parts {
			b.checkPoints(&own, p)
			b.addSet(&own, p, atHighPressure)
		}
	}
}

func (b *builder) addSet(batch *batch, s part, atHighPressure bool) {
	set := &vle.Dataset{
		Origin: s.points[0].Origin, Label: cmp.Or(batch.first.Label, batch.first.Sheet),
		Source: cmp.Or(batch.first.Source, path.Base(batch.first.File)), Anonymous: batch.first.Source == "",
		Correlation: batch.first.Correlation, Kind: s.kind.Name, Condition: s.condition, Held: s.value,
		Components: batch.components, Points: s.points, Excluded: batch.fault,
	}
	set.ID = b.newID(set, batch.first.Label)
	b.Datasets = append(b.Datasets, set)
	if batch.fault == "" && !slices.ContainsFunc(s.points, func(p vle.Point) bool { return p.Rule != vle.RuleUnreadable }) {
		set.Excluded = "none of its rows can be read"
	}
	if set.Excluded == "" && s.kind.Outside != nil {
		set.Excluded = b.rejectOutside(batch, s)
	}
	if set.Excluded == "" {
		set.HighPressure = atHighPressure
		set.VirialRange = atHighPressure && !highPressure(s.points, batch.compounds, b.method.Virial.UpToKPa)
		b.addToSystem(set, batch.compounds)
	}
}

// newID leaves the file and the rows out of an id, so that it survives their rearrangement.
func (b *builder) newID(set *vle.Dataset, label string) string {
	parts := []string{set.Source, label, string(set.Kind), string(set.Condition), fmt.Sprintf("%.6g", set.Held)}
	name := ""
	for _, c := range set.Components {
		parts, name = append(parts, cmp.Or(c.CAS, c.Name)), cmp.Or(name, c.Name)
	}
	id := vle.NewID(name, parts...)
	b.ids[id]++
	if b.ids[id] > 1 {
		return fmt.Sprint(id, "-", b.ids[id])
	}
	return id
}

func (b *builder) addToSystem(set *vle.Dataset, compounds []*vle.Compound) {
	key := vle.SystemKey(vle.ComponentsOf(compounds))
	if b.systems[key] == nil {
		b.systems[key] = &vle.System{Compounds: compounds}
	}
	b.systems[key].Sets = append(b.systems[key].Sets, set)
}

// highPressure reports whether a set passes the pressure limit or a critical
// temperature. One point alone, among many, is more likely a typing error.
func highPressure(points []vle.Point, compounds []*vle.Compound, limitKPa float64) bool {
	beyond, highest := 0, 0.0
	for i := range points {
		p := &points[i]
		if p.PkPa.Or(0) > limitKPa || slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return c.CriticalK.OK && p.TK.Or(0) >= c.CriticalK.V }) {
			beyond++
		} else {
			highest = max(highest, p.PkPa.Or(0))
		}
	}
	return beyond > 1 || beyond == 1 && (len(points) < 5 || highest > limitKPa/2)
}
