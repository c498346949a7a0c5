package vle

// CurvePoint is a fit evaluated at one node of a grid.
type CurvePoint struct {
	DatasetID                string // whose condition the curve follows; empty for a dilute fit
	TK, PkPa, X1, X2, Y1, Y2 Opt
	K1, Alpha12, Alpha13     Opt
	// SecondX1 is x1 of the other liquid of a tie line.
	SecondX1 Opt
	// HEJMol and GammaInf are as in Values, on the curve of a set that has measured them.
	HEJMol, GammaInf Opt
	// Extrapolated means that the composition lies outside that of the data.
	Extrapolated bool
	// TwoLiquids means that X1 is that of two liquids together, and that T, P and Y1 are their three-phase point.
	TwoLiquids bool
	// Bands holds the 95% confidence bands, indexed by BandT and so on. One that is zero is missing.
	Bands [bandCount]Interval
	// NewBranch means that no line leads here from the node before.
	NewBranch bool
}

// The quantities of a curve that have bands.
const (
	BandT = iota
	BandP
	BandY1
	BandK1
	BandAlpha12
	bandCount
)

// Banded returns the quantity around which a band lies.
func (c *CurvePoint) Banded(band int) Opt {
	quantities := [bandCount]*Opt{BandT: &c.TK, BandP: &c.PkPa, BandY1: &c.Y1, BandK1: &c.K1, BandAlpha12: &c.Alpha12}
	return *quantities[band]
}

// Category is a solute's class by volatility.
type Category string

// The categories.
const (
	Light        Category = "I"   // more volatile than the light solvent at every x2: alpha12 > 1
	Intermediary Category = "II"  // neither light nor heavy
	Heavy        Category = "III" // less volatile than the heavy solvent at every x2: alpha13 < 1
)

// Name returns the category in words.
func (c Category) Name() string {
	switch c {
	case Light:
		return "light"
	case Heavy:
		return "heavy"
	}
	return "intermediary"
}

// Classification describes a solute along the solvent's whole boiling curve.
type Classification struct {
	Category Category
	// PkPa is the pressure at which the solvent boils.
	PkPa float64
	// K1, Alpha12 and Alpha13 are the ranges that these take along the curve.
	K1, Alpha12, Alpha13 Interval
	// Crossings are the values of x2 at which alpha12 is 1.
	Crossings []float64
	// Extrapolated means that the measured range of x2 alone would give another category.
	Extrapolated bool
	// Open means that an edge of the confidence band would give another category.
	Open bool
	// K1Beyond, Alpha12Beyond and Alpha13Beyond say which ends of those ranges lie outside the measured range of x2.
	K1Beyond, Alpha12Beyond, Alpha13Beyond Ends
}

// Ends holds a yes or no for the least value of a quantity, and one for the greatest.
type Ends struct{ Min, Max bool }
