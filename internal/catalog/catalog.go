// Package catalog holds the constants of compounds, and finds a compound by any of its names.
//
// Constants come from three kinds of source. Where several give a value, the first of these counts:
//
//   - the compounds that the configuration defines (define.go);
//   - folders of CSV tables, of which the built-in one is overridden by the user's (load.go);
//   - other people's databases, which only fill gaps (databases.go).
//
// Start with Load, and then read Catalog.Resolve. The files groups.go, cubic.go and virial.go put the constants
// together into models. docs/catalog.md describes the tables for users.
package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"congener/internal/vle"
	"congener/internal/vocabulary"
)

// Catalog is a set of compounds. Once all are defined, it is safe for concurrent use.
type Catalog struct {
	// byCAS holds the compounds of the tables and of the configuration, but not those that only a database has.
	byCAS map[string]*vle.Compound
	// byName and bySynonym hold the same compounds by their folded names, and compounds lists them by CAS number.
	byName, bySynonym map[string][]*vle.Compound
	compounds         []*vle.Compound

	subgroups    map[subgroupKey]subgroup
	interactions map[pairKey]interaction
	fluids       map[fluidKey]fluid
	words        vocabulary.Vocabulary

	// loading names the folder that Load is reading, as the origin of its values.
	loading string
	// databases is nil if there are none.
	databases *databases
	problems  []vle.Problem
}

// Problems lists the warnings about values of the tables that are not used.
func (c *Catalog) Problems() []vle.Problem { return c.problems }

// Translate puts a header or a title into English, as far as the vocabulary goes.
func (c *Catalog) Translate(text string) string { return c.words.Translate(text) }

// index rebuilds byName, bySynonym and compounds from byCAS.
func (c *Catalog) index() {
	c.byName = map[string][]*vle.Compound{}
	c.bySynonym = map[string][]*vle.Compound{}
	c.compounds = nil
	// The fixed order keeps the messages about an ambiguous name the same from run to run.
	for _, cas := range slices.Sorted(maps.Keys(c.byCAS)) {
		compound := c.byCAS[cas]
		c.compounds = append(c.compounds, compound)
		listUnder(c.byName, compound.Name, compound)
		for _, synonym := range compound.Synonyms {
			listUnder(c.bySynonym, synonym, compound)
		}
	}
}

// listUnder adds an item to those that an index has for a name, unless it is among them.
func listUnder[T comparable](index map[string][]T, name string, item T) {
	if key := Fold(name); !slices.Contains(index[key], item) {
		index[key] = append(index[key], item)
	}
}

// All lists every compound that has constants, in the order of their names.
func (c *Catalog) All() ([]*vle.Compound, error) {
	numbers := slices.Collect(maps.Keys(c.byCAS))
	if c.databases != nil {
		numbers = slices.AppendSeq(numbers, maps.Keys(c.databases.byCAS))
	}
	slices.Sort(numbers)
	var all []*vle.Compound
	for _, cas := range slices.Compact(numbers) {
		compound, err := c.withNumber(cas)
		if err != nil {
			return nil, err
		}
		all = append(all, compound)
	}
	slices.SortStableFunc(all, func(a, b *vle.Compound) int { return cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)) })
	return all, nil
}

// withNumber returns the compound of a CAS number, with its gaps filled from the databases. It is nil if no source has it.
func (c *Catalog) withNumber(cas string) (*vle.Compound, error) {
	if c.databases == nil {
		return c.byCAS[cas], nil
	}
	return c.databases.complete(cas, c.byCAS[cas])
}
