package normalize

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// A single point at high pressure is taken for a typing error in a series of fewestToSuspectTypo points or more,
// if all the others stay under wellBelowLimit times the limit of pressure.
const fewestToSuspectTypo, wellBelowLimit = 5, 0.5

// addSets makes a set of each isotherm and isobar of a batch, and of each kind of row within those.
func (b *builder) addSets(batch *batch) {
	for _, whole := range splitIntoSeries(batch.points, batch.kind.Series, &b.method.Curation) {
		// A vapor pressure may cover one series and not the next, so each series has a fault of its own.
		ofSeries := *batch
		if ofSeries.fault == "" && batch.misfit == "" {
			ofSeries.fault = b.checkVaporPressures(batch, whole.points)
			ofSeries.faultRule = vle.RuleCompound
		}
		atHighPressure := ofSeries.fault == "" && batch.kind.MayBeHighPressure &&
			isHighPressure(whole.points, batch.compounds, b.method.HighPressureKPa)

		parts := []part{{kind: batch.kind, series: whole}}
		if !atHighPressure {
			parts = divideByKind(batch.kind, whole)
		}
		for _, part := range parts {
			b.checkPoints(&ofSeries, part)
			b.addSet(&ofSeries, part, atHighPressure)
		}
	}
}

// addSet lists a part as a data set and, unless the set is excluded, adds it to its system.
func (b *builder) addSet(batch *batch, part part, atHighPressure bool) {
	first := batch.first
	set := &vle.Dataset{
		Origin:      part.points[0].Origin,
		Label:       cmp.Or(first.Label, first.Sheet),
		Source:      cmp.Or(first.Source, path.Base(first.File)),
		Anonymous:   first.Source == "",
		Correlation: first.Correlation,
		Kind:        part.kind.Name,
		Condition:   part.condition,
		Held:        part.held,
		Components:  batch.components,
		Points:      part.points,
	}
	set.ID = b.newID(set, first.Label)
	b.Datasets = append(b.Datasets, set)

	switch {
	case batch.fault != "":
		set.Excluded, set.ExcludedInBrief = batch.fault, batch.faultInBrief()
	case lists.All(part.points, func(p vle.Point) bool { return p.Rule == vle.RuleUnreadable }):
		set.Excluded = "none of its rows can be read"
	case batch.misfit != "":
		set.Excluded = batch.misfit
	case part.kind.Outside != nil:
		set.Excluded = b.rejectOutsideModels(batch, part)
	}
	if set.Excluded == "" {
		set.Excluded = b.refuseMisfits(batch, part.kind, part.points)
	}
	if set.Excluded != "" {
		return
	}
	set.HighPressure = atHighPressure
	set.VirialRange = atHighPressure && !isHighPressure(part.points, batch.compounds, b.method.Virial.UpToKPa)
	b.addToSystem(set, batch.compounds)
}

// newID returns an id that no other set has. The sheet and the rows do not enter, so that it survives their
// rearrangement, unless several sets agree in all else: those are numbered in the order in which they are read.
func (b *builder) newID(set *vle.Dataset, label string) string {
	content := []string{set.Source, label, string(set.Kind), string(set.Condition), fmt.Sprintf("%.6g", set.Held)}
	firstName := ""
	for _, c := range set.Components {
		content = append(content, cmp.Or(c.CAS, c.Name))
		if firstName == "" {
			firstName = c.Name
		}
	}
	id := vle.NewID(firstName, content...)
	b.setsWithID[id]++
	if count := b.setsWithID[id]; count > 1 {
		return fmt.Sprint(id, "-", count)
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

// isHighPressure reports whether a series passes the limit of pressure, or reaches a compound's critical temperature.
// One stray point does not count.
func isHighPressure(points []vle.Point, compounds []*vle.Compound, limitKPa float64) bool {
	beyond := 0
	highestOtherKPa := 0.0
	for i := range points {
		p := &points[i]
		if p.PkPa.Or(0) > limitKPa || isSupercritical(p.TK.Or(0), compounds) {
			beyond++
		} else {
			highestOtherKPa = max(highestOtherKPa, p.PkPa.Or(0))
		}
	}
	if beyond == 1 {
		// One point among many that all stay far below the limit is more likely a typing error.
		return len(points) < fewestToSuspectTypo || highestOtherKPa > wellBelowLimit*limitKPa
	}
	return beyond > 1
}

// isSupercritical reports whether a temperature is at or above the critical one of any compound.
func isSupercritical(tK float64, compounds []*vle.Compound) bool {
	return slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return c.CriticalK.OK && tK >= c.CriticalK.V })
}
