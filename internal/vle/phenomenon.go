package vle

// Phenomenon is what a row of a table has measured.
type Phenomenon uint8

const (
	// Boiling is one liquid with its vapor.
	Boiling Phenomenon = iota
	// Mixing is an excess enthalpy.
	Mixing
	// InfiniteDilution is the activity coefficient of the component whose x is 0.
	InfiniteDilution
	// TwoLiquids is a tie line or, with one liquid given, a cloud point. Its pressure is merely imposed.
	TwoLiquids
	// ThreePhases is two liquids that boil.
	ThreePhases
	// Azeotrope is a liquid that boils unchanged.
	Azeotrope
)

// HasVapor reports whether the phenomenon involves the vapor pressures.
func (p Phenomenon) HasVapor() bool { return p == Boiling || p == ThreePhases || p == Azeotrope }
