// Package slip lists the usual ways in which a whole table is mislabeled, so that a diagnosis can try each:
// a wrong unit of T or P, swapped components or phases, and fractions by mass or volume that were read as moles.
//
// Start with Candidates, which lists the slips that could be in some sets, and ByOwnFit, which finds the slip that
// explains a poor fit. The package only makes corrected copies: the user's data are never altered.
package slip

import (
	"slices"

	"congener/internal/alcohol"
	"congener/internal/derive"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// coldestLikelyK is the temperature below which a liquid's T is likelier to be in °C than in K.
const coldestLikelyK = 220

const correctTheUnit = "correct the unit in the header, or with files.columns"

// Slip is one way to mislabel a table, with the correction that undoes it.
type Slip struct {
	// Cause names the mistake, and Remedy tells the user how to mend it.
	Cause, Remedy string
	// correct changes what a table states of one point. It is nil if swapsComponents is set.
	correct func(s *vle.Stated)
	// swapsComponents means that the numbers are right, and the two names belong in the other order.
	swapsComponents bool
}

// String returns the cause and the remedy, as a message gives them. It is "" for nil.
func (s *Slip) String() string {
	if s == nil {
		return ""
	}
	return s.Cause + "; " + s.Remedy
}

// The slips other than those of the pressure, which depend on a factor.
var (
	kelvinAsCelsius = Slip{
		Cause:   "T seems to be in K and not in °C",
		Remedy:  correctTheUnit,
		correct: func(s *vle.Stated) { s.TK.V -= thermo.ZeroCelsiusK },
	}
	celsiusAsKelvin = Slip{
		Cause:   "T seems to be in °C and not in K",
		Remedy:  correctTheUnit,
		correct: func(s *vle.Stated) { s.TK.V += thermo.ZeroCelsiusK },
	}
	swappedComponents = Slip{
		Cause:           "the two components seem to be swapped",
		Remedy:          "name them in the other order, in the table or with files.components",
		swapsComponents: true,
	}
	exchangedPhases = Slip{
		Cause:  "x and y seem to be exchanged",
		Remedy: "exchange their headers, in the table or with files.columns",
		correct: func(s *vle.Stated) {
			s.X, s.Y = s.Y, s.X
			s.MassX, s.MassY = s.MassY, s.MassX
		},
	}
	massAsMoles = Slip{
		Cause:   "the fractions seem to be by mass and not by moles",
		Remedy:  "say so in the header, or set files.basis to mass",
		correct: func(s *vle.Stated) { s.MassX, s.MassY = true, true },
	}
	// volumeAsMoles is for ethanol + water, in that order.
	volumeAsMoles = Slip{
		Cause:  "the fractions seem to be by volume and not by moles",
		Remedy: "write % vol in the header, or set files.basis to volume",
		correct: func(s *vle.Stated) {
			for _, phase := range []*vle.Fractions{&s.X, &s.Y} {
				phase[0].V = alcohol.FromStrength(phase[0].V).MoleFraction()
				phase[1] = vle.Measure{} // the water then follows by difference
			}
		},
	}
)

// Corrected returns a copy of a set as it would be without the slip. The compounds are the set's, in any order.
func (s Slip) Corrected(set *vle.Dataset, compounds []*vle.Compound) *vle.Dataset {
	corrected := *set
	corrected.Points = slices.Clone(set.Points)
	if s.swapsComponents {
		corrected.Components = slices.Clone(set.Components)
		slices.Reverse(corrected.Components)
		return &corrected
	}

	// Correct what the table states, and derive the mole fractions from that again.
	inSetOrder := slices.SortedFunc(slices.Values(compounds), func(a, b *vle.Compound) int {
		return slices.Index(set.Components, a.Component) - slices.Index(set.Components, b.Component)
	})
	for i := range corrected.Points {
		p := &corrected.Points[i]
		hadX := p.X[0].OK
		s.correct(&p.Stated)
		derive.Values(p, inSetOrder, false)
		// Exchanging x and y leaves a point that had no y without its liquid.
		if lostX := hadX && !p.X[0].OK; lostX && p.Status == vle.Accepted {
			p.Status = vle.Incomplete
		}
	}

	// The T of an isotherm, or the P of an isobar, must follow its points.
	if accepted := vle.AcceptedPoints(&corrected); len(accepted) > 0 {
		switch corrected.Condition {
		case vle.Isothermal:
			corrected.Held = accepted[0].TK.V
		case vle.Isobaric:
			corrected.Held = accepted[0].PkPa.V
		case vle.Mixed:
			// Such a set holds nothing constant.
		}
	}
	return &corrected
}

// Candidates lists the slips that could be in binary or ternary sets. It is nil if no point is accepted.
// lnShortfall is the logarithm of the factor by which the pressures seem too low; if it is not finite, no slip of P is listed.
func Candidates(sets []*vle.Dataset, compounds []*vle.Compound, lnShortfall float64) []Slip {
	samples := vle.AcceptedPoints(sets...)
	if len(samples) == 0 {
		return nil
	}
	slips := pressureSlips(lnShortfall)

	// T may be in K if the coldest point would still be likely at 273.15 K less, and in °C if that point is unlikely as it stands.
	// A point without T counts as lying on the limit.
	lowestK := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.Or(coldestLikelyK) }).Min
	if lowestK > coldestLikelyK+thermo.ZeroCelsiusK {
		slips = append(slips, kelvinAsCelsius)
	}
	if lowestK < coldestLikelyK {
		slips = append(slips, celsiusAsKelvin)
	}

	isBinary := len(compounds) == 2
	if isBinary {
		slips = append(slips, swappedComponents)
	}
	if lists.All(samples, canExchangePhases) {
		slips = append(slips, exchangedPhases)
	}

	// The first point stands for how the table states its fractions.
	first := samples[0]
	readAsMoles := !first.Stated.MassX
	if readAsMoles && lists.All(compounds, func(c *vle.Compound) bool { return c.MolarMassGMol.OK }) {
		slips = append(slips, massAsMoles)
	}
	isEthanolWater := isBinary && vle.EthanolAmong(first.Set.Components) == 0
	if readAsMoles && isEthanolWater && !first.Stated.PartialY {
		slips = append(slips, volumeAsMoles)
	}
	return slips
}

// canExchangePhases reports whether a point has both x and y, or else an x1 of 0 or 1, whose y tables often omit.
func canExchangePhases(s vle.Sample) bool {
	x1 := s.X[0]
	if !x1.OK {
		return false
	}
	isMixture := x1.V > 0 && x1.V < 1
	return s.Y[0].OK || !isMixture
}
