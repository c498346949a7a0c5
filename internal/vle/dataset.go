package vle

import (
	"cmp"
	"fmt"
	"slices"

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
	return !slices.ContainsFunc(f[:n], func(m Measure) bool { return !m.OK })
}

// Values are the quantities of one equilibrium.
type Values struct {
	TK, PkPa    Measure
	X, Y        Fractions
	K1, Alpha12 Measure
	// SecondX is a binary's other liquid.
	SecondX          [2]Measure
	HEJMol, GammaInf Measure
}

// ValueCount is how many numbers Values holds.
const ValueCount = 14

// All lists the values in a fixed order.
func (v *Values) All() [ValueCount]Opt {
	return [...]Opt{
		v.X[0].Opt, v.X[1].Opt, v.X[2].Opt, v.PkPa.Opt, v.TK.Opt, v.Y[0].Opt, v.Y[1].Opt, v.Y[2].Opt, v.K1.Opt, v.Alpha12.Opt,
		v.SecondX[0].Opt, v.SecondX[1].Opt, v.HEJMol.Opt, v.GammaInf.Opt,
	}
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
	Source, Label string
	// Components is nil if the table names none, and empty if the row's names cannot be read.
	Components []string
	// Formulas has one for each component, if the file gives them.
	Formulas []string
	// Block tells apart tables in one sheet that may have the same source and condition.
	Block int
	// Correlation means that the row was computed from a published formula.
	Correlation bool
	// BareT and BareP mean that the value stands as it was written, since its unit is not stated.
	BareT, BareP bool
	// Guess is set if the components come from a name or a title, and the data have yet to confirm them.
	Guess *Guess
	// Unreadable describes a cell that could not be read; Absent, one that says that there is no value.
	Unreadable, Absent string
}

// PointStatus says whether a point enters the fits.
type PointStatus string

// The states of a point.
const (
	Accepted   PointStatus = "accepted"
	Rejected   PointStatus = "rejected"
	Incomplete PointStatus = "incomplete"
)

// Rule names what decided a point's status.
type Rule string

// The rules that leave a point incomplete.
const (
	RuleUnreadable Rule = "unreadable"
	RuleMissing    Rule = "missing"
	RuleUnit       Rule = "unit"
	RuleCompound   Rule = "compound"
	RuleSolvent    Rule = "solvent"
)

// The rules of curation, in their order.
const (
	RuleRange     Rule = "range"
	RuleDuplicate Rule = "duplicate"
	RuleClosure   Rule = "closure"
	RuleMismatch  Rule = "mismatch"
	RuleOutlier   Rule = "outlier"
	RuleTrend     Rule = "trend"
	RulePair      Rule = "pair"
	RuleCurator   Rule = "curator"
)

// Point is a measured equilibrium. Values holds mole fractions, and what could be derived.
type Point struct {
	Origin
	Values
	Stated                     Stated
	Alpha13, K2, Gamma1, H1kPa Measure
	// Inferred means that x2, and y2 unless it was measured, come from T and P through the solvent model.
	Inferred bool
	// AtMeasuredT means that a model is evaluated at the point's T and gives P; otherwise the reverse.
	AtMeasuredT bool
	// Solvent is the solvent model's bubble point under a dilute point.
	Solvent thermo.Boiling

	Status      PointStatus
	Rule        Rule
	Reason      string
	NeedsReview bool
	// Finding is what the outlier rule saw in a point that it kept for review, without the verdict that Reason adds.
	Finding string
}

// Mark sets the point's status, with the rule and the reason.
func (p *Point) Mark(status PointStatus, rule Rule, format string, args ...any) {
	p.Status, p.Rule, p.Reason = status, rule, fmt.Sprintf(format, args...)
}

// Kind names a kind of data. Package kinds defines them.
type Kind string

// Condition says what a data set holds constant.
type Condition string

// The conditions.
const (
	Isothermal Condition = "isothermal"
	Isobaric   Condition = "isobaric"
	Mixed      Condition = "mixed"
)

// Dataset is the points of one source, system and condition.
type Dataset struct {
	Origin            // of its first row
	ID, Label, Source string
	// Citation is the source in a few words, or its number in the run's list. It is "" until the run is concluded.
	Citation    string
	Correlation bool
	// Anonymous means that no source was given, so that Source is the file's name.
	Anonymous  bool
	Kind       Kind
	Condition  Condition
	Held       float64 // the T in K of an isotherm, or the P in kPa of an isobar
	Components []Component
	Points     []Point
	// HighPressure means that the set passes the limit of pressure or a critical temperature.
	HighPressure bool
	// VirialRange means that, for all that, it is subcritical and within reach of the virial vapor.
	VirialRange bool
	// Excluded is why the set enters no pooled fit; empty if it is used.
	Excluded string
	// Dismissed means that the tests or the other sets excluded it, which a curator may overrule.
	Dismissed bool
	// Doubt is why a set that is used needs a curator's review; empty if it does not.
	Doubt string
	// ReasonQuotesRow means that Excluded or Doubt names the row of another set, and is outdated if that row moves.
	ReasonQuotesRow bool
	Quality         Quality
}

// Quality sums up the consistency tests of a binary set. Each factor runs from 0.1 to 1, and is missing if its test cannot run.
type Quality struct {
	Overall                                           Opt
	Herington, VanNess, Point, InfiniteDilution, Pure Opt
}

// Excluding returns the set as left out for a reason. The two share their points.
func (d *Dataset) Excluding(reason string) *Dataset {
	other := *d
	other.Excluded = reason
	return &other
}

// NeedsReview reports whether the set is used in spite of a doubt.
func (d *Dataset) NeedsReview() bool { return d.Excluded == "" && d.Doubt != "" }

// Count returns how many points have the status.
func (d *Dataset) Count(status PointStatus) int {
	n := 0
	for i := range d.Points {
		if d.Points[i].Status == status {
			n++
		}
	}
	return n
}

// WhyUnused gives the commonest cause for which points of the sets are not accepted, by its first case; or "" if all are.
func WhyUnused(sets []*Dataset) string {
	counts, first := map[Rule]int{}, map[Rule]*Point{}
	var commonest Rule
	for _, set := range sets {
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status == Accepted {
				continue
			}
			counts[p.Rule]++
			first[p.Rule] = cmp.Or(first[p.Rule], p)
			if counts[p.Rule] > counts[commonest] {
				commonest = p.Rule
			}
		}
	}
	p := first[commonest]
	if p == nil {
		return ""
	}
	return fmt.Sprintf("%s %s by the rule %q, as at %v: %s", Count(counts[commonest], "row"), p.Status, commonest, p.Origin, p.Reason)
}

// Sample is a point together with its set.
type Sample struct {
	*Point
	Set *Dataset
}

// AcceptedPoints returns the accepted points of the sets, ordered by their values,
// so that nothing computed from them depends on the order of rows or files.
func AcceptedPoints(sets ...*Dataset) []Sample {
	var samples []Sample
	for _, set := range sets {
		for i := range set.Points {
			if set.Points[i].Status == Accepted {
				samples = append(samples, Sample{Point: &set.Points[i], Set: set})
			}
		}
	}
	slices.SortFunc(samples, compareSamples)
	return samples
}

func compareSamples(a, b Sample) int {
	if c := cmp.Compare(a.Solvent.X2, b.Solvent.X2); c != 0 {
		return c
	}
	if c := a.X[0].Compare(b.X[0].Opt); c != 0 {
		return c
	}
	va, vb := a.All(), b.All()
	return cmp.Or(slices.CompareFunc(va[:], vb[:], Opt.Compare), cmp.Compare(a.Set.Source, b.Set.Source),
		a.Alpha12.U.Compare(b.Alpha12.U), a.K1.U.Compare(b.K1.U), a.Compare(b.Origin))
}

// Boil returns the solvent's bubble point under a dilute point.
func (p *Point) Boil(solvent *thermo.Mixture) (thermo.Boiling, error) {
	if p.AtMeasuredT {
		return solvent.BoilAtTemperature(p.TK.V, p.X[1].V)
	}
	return solvent.BoilAtPressure(p.PkPa.V, p.X[1].V)
}

// InOrder returns a point's measured values with the components in the given order, which may differ from the set's.
func (d *Dataset) InOrder(p *Point, components []Component) Values {
	v := Values{TK: p.TK, PkPa: p.PkPa, HEJMol: p.HEJMol, GammaInf: p.GammaInf}
	for i, c := range components {
		from := slices.Index(d.Components, c)
		v.X[i], v.Y[i] = p.X[from], p.Y[from]
		if len(components) == len(v.SecondX) {
			v.SecondX[i] = p.SecondX[from]
		}
	}
	return v
}
