package vle

import (
	"cmp"
	"fmt"
	"slices"
)

// Kind names a kind of data. Package kinds defines them.
type Kind string

// Condition says what a data set holds constant.
type Condition string

// The conditions.
const (
	Isothermal Condition = "isothermal"
	Isobaric   Condition = "isobaric"
	Mixed      Condition = "mixed" // neither T nor P is constant
)

// Dataset is the points of one source, system and condition.
type Dataset struct {
	Origin // of its first row
	// ID is stable from run to run. It is made from the source, label, compounds and condition.
	ID string
	// Label is the input's own name for the set: its column "dataset", or else the sheet's name.
	Label string
	// Source is the citation or DOI as it was written.
	Source string
	// Citation is the source in a few words, or its number in the run's list. It is "" until the run is concluded.
	Citation string
	// Correlation means that the points were computed from a published formula, and not measured.
	Correlation bool
	// Anonymous means that no source was given, so that Source is the file's name.
	Anonymous bool
	Kind      Kind
	Condition Condition
	Held      float64 // the T in K of an isotherm, or the P in kPa of an isobar
	// Components are in the order of the points' X and Y, which may differ from that of the set's pool.
	Components []Component
	// Points has one for each row that was read, whatever its status.
	Points []Point
	// HighPressure means that the set passes the limit of pressure or a critical temperature.
	HighPressure bool
	// VirialRange means that a set at high pressure is subcritical, and within reach of the virial vapor.
	VirialRange bool
	// Excluded is why the set enters no pooled fit; empty if it is used.
	Excluded string
	// ExcludedInBrief stands for Excluded in a summary, without the advice. It is empty where Excluded gives none.
	ExcludedInBrief string
	// Dismissed means that the consistency tests or the cross-check excluded the set, which a curator may overrule.
	Dismissed bool
	// Doubt is why a set that is used needs a curator's review; empty if it does not.
	Doubt string
	// ReasonQuotesRow means that Excluded or Doubt names the row of another set, and is outdated if that row moves.
	ReasonQuotesRow bool
	Quality         Quality
}

// Quality sums up the consistency tests of a binary set, after Kang et al. (2010).
// Each factor runs from 0.1 to 1, and is missing if its test cannot run.
type Quality struct {
	// Overall combines the factors in one figure, from 0.01 to 1.
	Overall Opt

	Herington        Opt // from the areas under ln(γ1/γ2)
	VanNess          Opt // from the set's own fit
	Point            Opt // from the slope of gE
	InfiniteDilution Opt // from the limiting activity coefficients
	Pure             Opt // from the pure pressures
}

// Excluding returns a copy of the set that is left out for a reason. The copy shares the set's points.
func (d *Dataset) Excluding(reason string) *Dataset {
	other := *d
	if reason != d.Excluded {
		other.Excluded, other.ExcludedInBrief = reason, ""
	}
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

// WhyUnused names the rule that left out the most points of the sets, and quotes the first of those points with its row.
// It is "" if all points are accepted.
func WhyUnused(sets []*Dataset) string {
	counts := map[Rule]int{}
	first := map[Rule]*Point{}
	var commonest Rule
	for _, set := range sets {
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status == Accepted {
				continue
			}
			if first[p.Rule] == nil {
				first[p.Rule] = p
			}
			counts[p.Rule]++
			if counts[p.Rule] > counts[commonest] {
				commonest = p.Rule
			}
		}
	}
	example := first[commonest]
	if example == nil {
		return ""
	}
	return fmt.Sprintf("%s %s by the rule %q, as at %v: %s",
		Count(counts[commonest], "row"), example.Status, commonest, example.Origin, example.Reason)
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

// compareSamples orders points by composition, and then by all else that could make a difference to a fit.
// The place in the files comes last, so that it decides only between points that are alike.
func compareSamples(a, b Sample) int {
	if c := cmp.Compare(a.Solvent.X2, b.Solvent.X2); c != 0 {
		return c
	}
	// x1 is also the first of all the values. It nearly always decides, which saves copying the rest.
	if c := a.X[0].Compare(b.X[0].Opt); c != 0 {
		return c
	}
	valuesA, valuesB := a.All(), b.All()
	return cmp.Or(
		slices.CompareFunc(valuesA[:], valuesB[:], Opt.Compare),
		cmp.Compare(a.Set.Source, b.Set.Source),
		a.Alpha12.U.Compare(b.Alpha12.U),
		a.K1.U.Compare(b.K1.U),
		a.Compare(b.Origin))
}

// InOrder returns a point's measured values with the components in the given order, which may differ from the set's.
// K1 and Alpha12 are left out, since they hold for the set's order only.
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
