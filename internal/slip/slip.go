// Package slip lists the usual ways in which a whole table is mislabeled, so that a diagnosis can try each.
// It only makes corrected copies: the user's data are never altered.
package slip

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/alcohol"
	"congener/internal/derive"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// coldestKelvin is a temperature below which a liquid's is likelier to be in °C.
const coldestKelvin = 220

const correctTheUnit = "correct the unit in the header, or with files.columns"

// Slip is one such mistake.
type Slip struct {
	// Cause names it, and Remedy says how to mend it.
	Cause, Remedy string
	// correct changes what a table states of one point.
	correct func(s *vle.Stated)
	swap    bool
}

func (s Slip) String() string { return s.Cause + "; " + s.Remedy }

// Corrected returns a copy of a set as it would be without the slip. The compounds are the set's, in any order.
func (s Slip) Corrected(set *vle.Dataset, compounds []*vle.Compound) *vle.Dataset {
	other := *set
	other.Points = slices.Clone(set.Points)
	if s.swap {
		other.Components = slices.Clone(set.Components)
		slices.Reverse(other.Components)
		return &other
	}
	inOrder := slices.SortedFunc(slices.Values(compounds), func(a, b *vle.Compound) int {
		return slices.Index(set.Components, a.Component) - slices.Index(set.Components, b.Component)
	})
	for i := range other.Points {
		p := &other.Points[i]
		hadX := p.X[0].OK
		s.correct(&p.Stated)
		derive.Values(p, inOrder, false)
		if p.Status == vle.Accepted && hadX && !p.X[0].OK {
			p.Status = vle.Incomplete
		}
	}
	if first := vle.AcceptedPoints(&other); len(first) > 0 {
		switch other.Condition {
		case vle.Isothermal:
			other.Held = first[0].TK.V
		case vle.Isobaric:
			other.Held = first[0].PkPa.V
		case vle.Mixed:
		}
	}
	return &other
}

// Candidates lists the slips that could be in binary or ternary sets.
// lnShortfall is the logarithm of the factor by which their pressures seem too low.
func Candidates(sets []*vle.Dataset, compounds []*vle.Compound, lnShortfall float64) []Slip {
	samples := vle.AcceptedPoints(sets...)
	if len(samples) == 0 {
		return nil
	}
	slips := pressureSlips(lnShortfall)
	lowestK := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.Or(coldestKelvin) }).Min
	if lowestK > coldestKelvin+thermo.ZeroCelsiusK {
		slips = append(slips, Slip{
			Cause: "T seems to be in K and not in °C", Remedy: correctTheUnit,
			correct: func(s *vle.Stated) { s.TK.V -= thermo.ZeroCelsiusK },
		})
	}
	if lowestK < coldestKelvin {
		slips = append(slips, Slip{
			Cause: "T seems to be in °C and not in K", Remedy: correctTheUnit,
			correct: func(s *vle.Stated) { s.TK.V += thermo.ZeroCelsiusK },
		})
	}
	if len(compounds) == 2 {
		slips = append(slips, Slip{Cause: "the two components seem to be swapped", Remedy: "name them in the other order, in the table or with files.components", swap: true})
	}
	if !slices.ContainsFunc(samples, func(s vle.Sample) bool { return !s.X[0].OK || !s.Y[0].OK && s.X[0].V > 0 && s.X[0].V < 1 }) {
		slips = append(slips, Slip{
			Cause: "x and y seem to be exchanged", Remedy: "exchange their headers, in the table or with files.columns",
			correct: func(s *vle.Stated) { s.X, s.Y, s.MassX, s.MassY = s.Y, s.X, s.MassY, s.MassX },
		})
	}
	if !samples[0].Stated.MassX && !slices.ContainsFunc(compounds, func(c *vle.Compound) bool { return !c.MolarMassGMol.OK }) {
		slips = append(slips, Slip{
			Cause: "the fractions seem to be by mass and not by moles", Remedy: "say so in the header, or set files.basis to mass",
			correct: func(s *vle.Stated) { s.MassX, s.MassY = true, true },
		})
	}
	if !samples[0].Stated.MassX && !samples[0].Stated.PartialY && vle.EthanolAmong(samples[0].Set.Components) == 0 && len(compounds) == 2 {
		slips = append(slips, Slip{
			Cause: "the fractions seem to be by volume and not by moles", Remedy: "write % vol in the header, or set files.basis to volume",
			correct: func(s *vle.Stated) {
				for _, f := range []*vle.Fractions{&s.X, &s.Y} {
					f[0].V, f[1] = alcohol.FromStrength(f[0].V).MoleFraction(), vle.Measure{}
				}
			},
		})
	}
	return slips
}

// pressureSlips returns the few ratios of two units that are nearest to the factor whose logarithm is wanted.
func pressureSlips(wanted float64) []Slip {
	const tried = 3
	if math.IsNaN(wanted) || math.IsInf(wanted, 0) {
		return nil
	}
	factors := unitFactors()
	slices.SortStableFunc(factors, func(a, b float64) int {
		return cmp.Compare(math.Abs(math.Log(a)-wanted), math.Abs(math.Log(b)-wanted))
	})
	var slips []Slip
	for _, factor := range factors[:tried] {
		cause := fmt.Sprintf("P is about %.4g times too low", factor)
		if factor < 1 {
			cause = fmt.Sprintf("P is about %.4g times too high", 1/factor)
		}
		slips = append(slips, Slip{
			Cause: cause + ", as if " + unitsWithRatio(factor), Remedy: correctTheUnit,
			correct: func(s *vle.Stated) { s.PkPa.V *= factor },
		})
	}
	return slips
}

// sameFactor is how near two ratios of units must be to count as one. Bar and atm cannot be told apart by their data.
const sameFactor = 0.02

// unitFactors lists the ratios of two units of pressure, the round ones first.
func unitFactors() []float64 {
	factors := []float64{10, 100, 1e3, 1e4, 1e5, 1e6, 760}
	for _, a := range vle.PressureUnits {
		for _, b := range vle.PressureUnits {
			ratio := a.Factor / b.Factor
			if ratio > 1+sameFactor && !slices.ContainsFunc(factors, func(f float64) bool { return math.Abs(f/ratio-1) < sameFactor }) {
				factors = append(factors, ratio)
			}
		}
	}
	for _, factor := range slices.Clone(factors) {
		factors = append(factors, 1/factor)
	}
	return factors
}

// unitsWithRatio names the confusions of two units that leave P short by a factor.
func unitsWithRatio(factor float64) string {
	var confusions []string
	for _, meant := range vle.PressureUnits {
		for _, written := range vle.PressureUnits {
			alias := slices.ContainsFunc([]string{meant.Name, written.Name}, func(name string) bool { return name == "mbar" || name == "Torr" })
			if !alias && math.Abs(meant.Factor/written.Factor/factor-1) < 1e-9 {
				confusions = append(confusions, meant.Name+" were labeled "+written.Name)
			}
		}
	}
	return strings.Join(confusions, ", or ")
}
