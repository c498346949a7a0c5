package slip

import (
	"cmp"
	"math"
	"slices"

	"congener/internal/lists"
	"congener/internal/vle"
)

// GeneralAdvice is the advice where no single slip explains the data.
const GeneralAdvice = "check the units of T and P, the order of the components, and the basis of the fractions"

// A miss of over 1 makes a fit poor. A slip explains a poor fit if its correction leaves a miss that is under
// explainedMiss, and also under explainedShare of the amount by which the fit's miss exceeded 1.
// A fit that is only just poor thus needs strong evidence, since some slip may mend it by chance.
const (
	explainedMiss  = 0.7
	explainedShare = 0.35
)

// Miss says how badly a model describes some sets, as a share of what makes a fit poor.
type Miss func(sets []*vle.Dataset) float64

// MissOf returns a fit's miss. That of a failed fit is +Inf, so that it counts as worse than any fit with parameters.
func MissOf(f *vle.Fit) float64 {
	if f.Failure != nil {
		return math.Inf(1)
	}
	return f.Miss
}

// Best returns the slip whose correction leaves the least miss, or nil if none leaves a miss under the limit.
// Of equally good slips it takes the first.
func Best(slips []Slip, sets []*vle.Dataset, compounds []*vle.Compound, limit float64, miss Miss) *Slip {
	var best *Slip
	missToBeat := limit
	for _, s := range slips {
		corrected := lists.Map(sets, func(set *vle.Dataset) *vle.Dataset { return s.Corrected(set, compounds) })
		if remaining := miss(corrected); remaining < missToBeat {
			best, missToBeat = &s, remaining
		}
	}
	return best
}

// ByOwnFit returns the slip that explains why a fit of the sets is poor. It is nil if the fit is not poor,
// or no slip explains it. missAsRead is the miss of the sets as they stand.
func ByOwnFit(sets []*vle.Dataset, compounds []*vle.Compound, missAsRead float64, miss Miss) *Slip {
	samples := vle.AcceptedPoints(sets...)
	if missAsRead <= 1 || len(samples) == 0 {
		return nil
	}
	slips := Candidates(sets, compounds, lnShortfallFromRaoult(samples, compounds))
	limit := min(explainedMiss, explainedShare*(missAsRead-1))
	return Best(slips, sets, compounds, limit, miss)
}

// raoultCheck is how one point compares with Raoult's law.
type raoultCheck struct {
	// purity is the mole fraction of the most abundant component.
	purity float64
	// lnShortfall is ln(P by Raoult's law/P measured).
	lnShortfall float64
}

// lnShortfallFromRaoult returns the logarithm of the factor by which the measured pressures fall short of Raoult's law.
// It is NaN if no point has both T and P.
func lnShortfallFromRaoult(samples []vle.Sample, compounds []*vle.Compound) float64 {
	components := vle.ComponentsOf(compounds)
	var checks []raoultCheck
	for _, s := range samples {
		if s.TK.OK && s.PkPa.OK {
			checks = append(checks, checkRaoult(s.Set.InOrder(s.Point, components), compounds))
		}
	}
	if len(checks) == 0 {
		return math.NaN()
	}
	// The law holds for a component that is nearly pure, so only the purest third of the points, rounded up, has a say.
	slices.SortStableFunc(checks, func(a, b raoultCheck) int { return cmp.Compare(b.purity, a.purity) })
	purest := checks[:(len(checks)+2)/3]
	return lists.UpperMedian(lists.Map(purest, func(c raoultCheck) float64 { return c.lnShortfall }))
}

// checkRaoult compares a point, whose values are in the order of the compounds, with Raoult's law.
func checkRaoult(v vle.Values, compounds []*vle.Compound) raoultCheck {
	x := v.X
	if !x[0].OK {
		x = v.Y // near a pure compound, the liquid under a dew point is much like its vapor
	}
	major := 0
	raoultKPa := 0.0
	for i, c := range compounds {
		raoultKPa += x[i].V * c.Psat.At(v.TK.V)
		if x[i].V > x[major].V {
			major = i
		}
	}
	// With y, the law is needed only for the most abundant component, whose γ is nearest to 1.
	if y := v.Y[major]; y.Or(0) > 0 {
		raoultKPa = x[major].V * compounds[major].Psat.At(v.TK.V) / y.V
	}
	return raoultCheck{purity: x[major].V, lnShortfall: math.Log(raoultKPa / v.PkPa.V)}
}
