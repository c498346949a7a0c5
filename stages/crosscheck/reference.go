package crosscheck

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/objective"
	"congener/internal/vle"
)

const (
	// poorDeviation is the scaled deviation beyond which a fit counts as poor; see [deviation.scaled].
	poorDeviation = 1.0
	// The variance of a model's error is taken to double at this distance, in T or in x, from the nearest point that
	// it was fitted to. Shorter distances would spare more good sets that lie apart, and more wrong ones.
	doublingK, doublingX = 60.0, 0.3
	// mostReferencePoints bounds the cost of the search for the nearest fitted point.
	mostReferencePoints = 2000
)

// reference is a fit to some sets, with the catalog's vapor pressures, against which any set can be compared.
type reference struct {
	sets      []*vle.Dataset
	compounds []*vle.Compound
	fit       *vle.Fit

	// wellFitted and fittedPoints are found on first use, since many sets may be compared with one reference.
	wellFitted   *[]*vle.Dataset
	fittedPoints []point
}

// deviation is how far a set lies from a reference. Its figures are medians, so that a few outliers do not count.
type deviation struct {
	// lnP is the size of the residual in ln P, and y that of the largest one in y, at the measured T and x.
	lnP, y float64
	// lnPShortfall is ln(calculated P/measured P), with its sign.
	lnPShortfall float64
	// whyNoPressure says why the reference has no pressure at some point, as a clause of a message. It may be "".
	whyNoPressure string
}

// scaled returns the deviation in P or in y, whichever is worse, in units of the deviation that makes a fit poor.
func (d deviation) scaled() float64 { return max(d.lnP/fit.PoorInP, d.y/fit.PoorInY) }

// String describes the worse of the two deviations or, if the reference has no value for most points, the cause of that.
func (d deviation) String() string {
	if math.IsInf(math.Exp(d.lnP), 1) {
		return cmp.Or(d.whyNoPressure, "at points where the fit has no bubble pressure")
	}
	if d.y/fit.PoorInY > d.lnP/fit.PoorInP {
		return fmt.Sprintf("typically by %.2f in y", d.y)
	}
	return fmt.Sprintf("typically by a factor of %.3g in P", math.Exp(d.lnP))
}

// point is an accepted point, with its components in the order of the pool.
type point struct {
	tK, pKPa float64
	x        [vle.MaxComponents]float64
	y        vle.Fractions
}

// pointsOf returns the accepted points of the sets. A T, P or x that a point lacks comes from
// the reference's fit, which must not have failed.
func (r *reference) pointsOf(sets ...*vle.Dataset) []point {
	return lists.Map(vle.AcceptedPoints(sets...), func(sample vle.Sample) point {
		v := objective.Completed(r.fit.Mixture(), sample, r.fit.Components)
		return point{tK: v.TK.V, pKPa: v.PkPa.V, x: v.X.Numbers(), y: v.Y}
	})
}

// deviationOf compares a set with the reference. Where the reference has no value, the deviation is infinite.
func (r *reference) deviationOf(set *vle.Dataset) deviation {
	if r.fit.Failure != nil || set.Count(vle.Accepted) == 0 {
		return deviation{lnP: math.Inf(1)}
	}
	n := len(r.fit.Components)
	k := make([]float64, n)
	var inLnP, inY []float64
	var whyNoPressure string
	for _, p := range r.pointsOf(set) {
		calculatedKPa := r.fit.Mixture().BubblePressure(p.tK, p.x[:n], k)
		inLnP = append(inLnP, vle.Some(math.Log(calculatedKPa/p.pKPa)).Or(math.Inf(1)))
		if whyNoPressure == "" {
			whyNoPressure = r.missingVaporPressure(p.tK)
		}
		if residual := p.largestResidualInY(k); residual.OK {
			inY = append(inY, residual.V)
		}
	}
	return deviation{
		lnP:           lists.Median(lists.Map(inLnP, math.Abs)),
		y:             lists.Median(inY),
		lnPShortfall:  lists.Median(inLnP),
		whyNoPressure: whyNoPressure,
	}
}

// missingVaporPressure names the first compound whose equation has no value at a temperature. It is "" if all have one.
func (r *reference) missingVaporPressure(tK float64) string {
	if !(tK > 0) {
		return "" // the point has no T of its own, and the fit found none
	}
	for _, c := range r.compounds {
		if lnPsat := vle.Some(math.Log(c.Psat.At(tK))); !lnPsat.OK {
			return fmt.Sprintf("where the equation for the vapor pressure of %s has no value, as at %.5g K", c.Name, tK)
		}
	}
	return ""
}

// largestResidualInY returns the largest |K x − y| among the components. It is missing if y was not measured,
// and for a pure liquid, whose y any model meets.
func (p *point) largestResidualInY(k []float64) vle.Opt {
	var largest vle.Opt
	for i := range k {
		if p.y[i].OK && p.x[i] > 0 && p.x[i] < 1 {
			largest = vle.Some(max(largest.V, math.Abs(k[i]*p.x[i]-p.y[i].V)))
		}
	}
	return largest
}

// wellFittedSets returns those of the reference's own sets that its fit does not describe poorly.
func (r *reference) wellFittedSets() []*vle.Dataset {
	if r.wellFitted == nil {
		r.wellFitted = new(lists.Filter(r.sets, func(set *vle.Dataset) bool { return r.deviationOf(set).scaled() <= poorDeviation }))
	}
	return *r.wellFitted
}

// extrapolationFactor returns how many times less sure the reference is at a set's typical point than at its own points.
func (r *reference) extrapolationFactor(set *vle.Dataset) float64 {
	if r.fittedPoints == nil {
		r.fittedPoints = vle.Thinned(r.pointsOf(r.sets...), mostReferencePoints)
	}
	factors := lists.Map(r.pointsOf(set), func(p point) float64 { return extrapolationFactorAt(p, r.fittedPoints) })
	return lists.Median(factors)
}

// extrapolationFactorAt returns √(1 + d²), where d is the distance to the nearest fitted point
// in units of doublingK and doublingX.
func extrapolationFactorAt(p point, fitted []point) float64 {
	// The pure liquids count as fitted, since the catalog knows them at every temperature.
	leastSquare := math.Pow((1-slices.Max(p.x[:]))/doublingX, 2)
	for _, other := range fitted {
		inX := 0.0
		for i := range p.x {
			inX = max(inX, math.Abs(p.x[i]-other.x[i])/doublingX)
		}
		inT := (p.tK - other.tK) / doublingK
		leastSquare = min(leastSquare, inX*inX+inT*inT)
	}
	return math.Sqrt(1 + leastSquare)
}
