// Package normalize turns the rows that were read into data sets and systems. It resolves the compounds, converts
// mass fractions, derives volatilities, and groups the points by source, system and condition.
//
// Start reading at [Group], which lists the steps. [Complete] runs later, once a model of the solvent is known.
package normalize

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// Grouped is all the data sets, and the systems into which the usable ones fall.
type Grouped struct {
	Datasets []*vle.Dataset
	Systems  []*vle.System
	// Names says what each compound's name, as it was written, was taken for.
	Names    []vle.Resolution
	Problems []vle.Problem
	// Omissions are what the files leave unsaid, and a rule under "files" could supply.
	Omissions []vle.Omission
}

// builder holds the result of Group while it grows.
type builder struct {
	Grouped
	catalog *catalog.Catalog
	method  *settings.Method

	// names and formulas are keyed by a name as it was written. A formula is the one that a file gives for the name.
	names    map[string]resolvedName
	formulas map[string]string
	// compounds holds this run's own copy of each compound, by its identifier.
	compounds map[string]*compound
	// setsWithID counts the sets that have asked for each id.
	setsWithID map[string]int
	// systems is keyed by vle.SystemKey.
	systems map[string]*vle.System
}

// Group groups readings into data sets and systems. The order of the result does not depend on that of the readings.
func Group(readings []vle.Reading, compounds *catalog.Catalog, method *settings.Method) Grouped {
	b := builder{
		catalog:    compounds,
		method:     method,
		names:      map[string]resolvedName{},
		formulas:   map[string]string{},
		compounds:  map[string]*compound{},
		setsWithID: map[string]int{},
		systems:    map[string]*vle.System{},
	}
	batches := b.collectBatches(readings)
	slices.SortStableFunc(batches, func(a, b *batch) int { return a.first.Compare(b.first.Origin) })

	// First find out what each table holds: which compounds, which kind of data, and in which units.
	for _, batch := range batches {
		b.confirmGuess(batch)
		b.recognizeKind(batch)
		b.inferUnits(batch)
		// A pure compound's table is judged at once, since its points may become the vapor pressure of other sets.
		if batch.kind.Components == 1 {
			batch.misfit = b.refuseMisfits(batch, batch.kind, batch.points)
		}
	}

	// One table may give the vapor pressure that another needs, so no set is made before all are seen.
	b.chooseVaporPressures(batches)
	for _, batch := range batches {
		b.checkBatch(batch)
		b.addSets(batch)
	}

	// Sort by content, so that neither the names of the files nor the order of a map shows in the result.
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
	return cmp.Or(
		cmp.Compare(a.Kind, b.Kind),
		slices.CompareFunc(a.Components, b.Components, compareNames),
		cmp.Compare(a.Source, b.Source),
		cmp.Compare(a.Label, b.Label),
		cmp.Compare(a.Condition, b.Condition),
		cmp.Compare(a.Held, b.Held),
		cmp.Compare(a.ID, b.ID),
	)
}

func compareNames(a, b vle.Component) int {
	return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
}

// resolvedName is the compound that a name stands for or, if that is nil, the reason why there is none.
type resolvedName struct {
	compound *vle.Compound
	fault    string
}

// resolve looks up a name, and records the outcome in Names the first time that the name is met.
func (b *builder) resolve(name string) resolvedName {
	if resolved, seen := b.names[name]; seen {
		return resolved
	}
	found, err := b.catalog.Resolve(name)
	unknown, isUnknown := errors.AsType[*catalog.UnknownError](err)
	if isUnknown {
		// A compound that no catalog has can still be fitted, if the input gives its vapor pressure.
		found = unknown.Unlisted(b.formulas[name])
	}

	var resolved resolvedName
	resolution := vle.Resolution{Written: name}
	if found == nil {
		resolved.fault = err.Error()
	} else {
		// The run may change a compound's vapor pressure, so all its names share one copy of the catalog's entry.
		if b.compounds[found.CAS] == nil {
			b.compounds[found.CAS] = &compound{Compound: new(*found), unknown: unknown}
		}
		resolved.compound = b.compounds[found.CAS].Compound
		resolution.Component = resolved.compound.Component
		resolution.Unlisted = resolved.compound.Unlisted
	}
	b.names[name] = resolved
	b.Names = append(b.Names, resolution)
	return resolved
}

// report adds a problem at a place in the input.
func (b *builder) report(at vle.Origin, severity vle.Severity, format string, args ...any) {
	b.Problems = append(b.Problems, at.Problem(severity, format, args...))
}
