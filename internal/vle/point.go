package vle

import (
	"fmt"

	"congener/internal/lists"
	"congener/internal/thermo"
)

// MaxComponents is the most components that a table may have.
const MaxComponents = 3

// Fractions is the composition of a phase.
type Fractions [MaxComponents]Measure

// Numbers returns the fractions without their uncertainties; one that is missing is 0.
func (f Fractions) Numbers() (numbers [MaxComponents]float64) {
	for i := range f {
		numbers[i] = f[i].V
	}
	return numbers
}

// Known reports whether each of the first n fractions is given.
func (f Fractions) Known(n int) bool {
	return lists.All(f[:n], func(m Measure) bool { return m.OK })
}

// Values are the quantities of one equilibrium. Any of them may be missing.
type Values struct {
	TK, PkPa Measure
	// X is the composition of the liquid, and Y that of the vapor.
	X, Y Fractions
	// K1 is y1/x1, and Alpha12 the relative volatility K1/K2.
	K1, Alpha12 Measure
	// SecondX is the composition of the other liquid, where a binary has two.
	SecondX [2]Measure
	// HEJMol is the excess enthalpy, in J/mol.
	HEJMol Measure
	// GammaInf is the activity coefficient at infinite dilution of the component whose x is 0.
	GammaInf Measure
}

// ValueCount is how many numbers Values holds.
const ValueCount = 14

// All lists the values in a fixed order, which is the one by which points are sorted.
func (v *Values) All() [ValueCount]Opt {
	return [...]Opt{
		v.X[0].Opt, v.X[1].Opt, v.X[2].Opt,
		v.PkPa.Opt, v.TK.Opt,
		v.Y[0].Opt, v.Y[1].Opt, v.Y[2].Opt,
		v.K1.Opt, v.Alpha12.Opt,
		v.SecondX[0].Opt, v.SecondX[1].Opt,
		v.HEJMol.Opt, v.GammaInf.Opt,
	}
}

// Fingerprint is a point's values in so few digits that the rounding of a change of units does not hide a copy.
type Fingerprint [ValueCount]float32

// Fingerprint returns the fingerprint of the values.
func (v *Values) Fingerprint() (f Fingerprint) {
	const missing = -1
	for i, value := range v.All() {
		f[i] = float32(value.Or(missing))
	}
	return f
}

// Stated is what a table says of one equilibrium, in K, kPa and fractions.
type Stated struct {
	Values
	Phenomenon   Phenomenon
	MassX, MassY bool // the fractions are by mass; MassX holds for both liquids
	// OverallX means that X is that of a fluid which need not be liquid.
	OverallX bool
	// PartialY means that Y holds partial pressures in kPa, of too few components to give P and y.
	PartialY bool
}

// Reading is one row of a table.
type Reading struct {
	Origin
	Stated
	// Source is the row's citation, and Label the name that the table gives to its data set. Either may be empty.
	Source, Label string
	// Components are the compounds' names as written. It is nil if the table names none, and empty if the row's cannot be read.
	Components []string
	// Formulas has the molecular formula of each component, if the file gives them.
	Formulas []string
	// Block tells apart tables in one sheet that may have the same source and condition.
	Block int
	// Correlation means that the row was computed from a published formula.
	Correlation bool
	// BareT and BareP mean that the table states no unit, so that TK or PkPa still holds the number as it was written.
	BareT, BareP bool
	// Guess is set if the components come from a name or a title, and the data have yet to confirm them.
	Guess *Guess
	// Unreadable describes a cell of the row that could not be read. It is empty if there is none.
	Unreadable string
	// Absent describes a cell that says that there is no value. It becomes part of the reason if the point needs that value.
	Absent string
}

// PointStatus says whether a point enters the fits.
type PointStatus string

// The states of a point.
const (
	Accepted   PointStatus = "accepted"   // the point is used
	Rejected   PointStatus = "rejected"   // a rule of curation or the curator has left it out
	Incomplete PointStatus = "incomplete" // it lacks something that a fit needs
)

// Rule names what decided a point's status.
type Rule string

// The rules that leave a point incomplete.
const (
	RuleUnreadable Rule = "unreadable" // a cell cannot be read
	RuleMissing    Rule = "missing"    // a value that its kind of data needs is not given
	RuleUnit       Rule = "unit"       // the unit of T or P is not stated, and the data do not settle it
	RuleCompound   Rule = "compound"   // a compound is not named, is unknown or lacks a constant
	RuleSolvent    Rule = "solvent"    // the solvent's model cannot complete the point
)

// The rules of curation, in their order.
const (
	RuleRange     Rule = "range"     // a value is physically impossible
	RuleDuplicate Rule = "duplicate" // another point has the same source and values
	RuleClosure   Rule = "closure"   // the fractions of a phase do not add up to 1
	RuleMismatch  Rule = "mismatch"  // the stated K1 and alpha12 disagree
	RuleOutlier   Rule = "outlier"   // the point lies far from the curve through the other points
	RuleTrend     Rule = "trend"     // it breaks the monotonic course of a solute's volatility in x2
	RulePair      Rule = "pair"      // it disagrees with another source's point at the same composition
	RuleCurator   Rule = "curator"   // a decision in the configuration keeps or rejects it
)

// Point is a measured equilibrium. Values holds mole fractions, and what could be derived.
type Point struct {
	Origin
	Values
	// Stated is the row as the table gave it, before anything was derived.
	Stated Stated
	// Alpha13 is K1/K3, and K2 is y2/x2.
	Alpha13, K2 Measure
	// Gamma1 is a trace solute's activity coefficient, and H1kPa its Henry's constant, K1 P.
	Gamma1, H1kPa Measure
	// Inferred means that x2, and y2 unless it was measured, come from T and P through the solvent model.
	Inferred bool
	// AtMeasuredT means that a model is evaluated at the point's T and gives P; otherwise the reverse.
	AtMeasuredT bool
	// Solvent is the solvent model's bubble point under a dilute point.
	Solvent thermo.Boiling

	Status PointStatus
	// Rule is the one that rejected the point, warned of it or left it incomplete. It is empty if none did.
	Rule Rule
	// Reason is the rule's explanation, with the numbers.
	Reason string
	// NeedsReview means that the point is kept in spite of a doubt, or was rejected on an extrapolated curve.
	NeedsReview bool
	// Finding is what the outlier rule saw in a point that it kept for review, without the verdict that Reason adds.
	Finding string
}

// Mark sets the point's status, with the rule and the reason.
func (p *Point) Mark(status PointStatus, rule Rule, format string, args ...any) {
	p.Status, p.Rule, p.Reason = status, rule, fmt.Sprintf(format, args...)
}

// Boil returns the solvent's bubble point under a dilute point.
func (p *Point) Boil(solvent *thermo.Mixture) (thermo.Boiling, error) {
	if p.AtMeasuredT {
		return solvent.BoilAtTemperature(p.TK.V, p.X[1].V)
	}
	return solvent.BoilAtPressure(p.PkPa.V, p.X[1].V)
}
