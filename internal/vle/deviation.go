package vle

import (
	"math"

	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// Deviation sums how far an equation of state's tie lines lie from measured compositions.
type Deviation struct {
	DatasetID string // empty for a whole system or family
	// Points is the number of measured points, and Unsolved that of those at whose T and P the model has no tie line.
	Points, Unsolved int
	// Values is the number of x and y that were compared, and Squares the sum of their squared deviations.
	Values  int
	Squares float64
}

// Add pools another deviation into this one.
func (d *Deviation) Add(other Deviation) {
	d.Points += other.Points
	d.Unsolved += other.Unsolved
	d.Values += other.Values
	d.Squares += other.Squares
}

// Epsilon is the mean quadratic deviation of Vázquez da Silva and Barbosa (2004), eq 29, over the solved points.
func (d *Deviation) Epsilon() Opt { return Some(math.Sqrt(d.Squares / float64(d.Values))) }

// FamilyDeviation is a model's deviation over all systems of one gas with one chemical family.
type FamilyDeviation struct {
	Deviation
	Gas                         Component
	Family, Model, ParameterSet string
}

// GroupFit is the refitted interaction of CO2 with one main group.
type GroupFit struct {
	Model      cubic.Name
	Gas, Group thermo.MainGroup
	// Pair holds the interaction of the gas with the group, and the reverse.
	Pair [2]thermo.Interaction
}
