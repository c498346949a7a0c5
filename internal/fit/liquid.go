package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	energyScale = 500 // cal/mol
	// The slope's bounds let an energy cross its whole range within 100 K.
	slopeScale, slopeBound = 5.0, 150.0 // cal/(mol K)
	// Outside these bounds NRTL's two energies can no longer be told apart.
	cScale, cLower, cUpper = 0.1, 0.01, 1.0
	// splitStepK is how far apart the temperatures are at which the liquid is tested for a split.
	splitStepK = 15.0
)

// Liquid is the Form of an activity model.
type Liquid struct {
	// Mixture is the form's own copy, which Set changes.
	Mixture   *thermo.Mixture
	Compounds []*vle.Compound
	// Pairs are those whose parameters are fitted, and Free those parameters.
	Pairs []Pair
	Free  []Slot
	// Energies bounds each energy, in cal/mol.
	Energies vle.Interval
	// From lists the starts of the search.
	From [][]float64

	// Stable, unless it is nil, lets a binary separate into two liquids.
	Stable *thermo.Stable

	restrained bool
	held       []Slot
	// binaries are those of component 1 with each other one, where they have been asked for.
	binaries [vle.MaxComponents]*Liquid
}

// Pair is two components, the lower index first.
type Pair struct{ I, J int }

// Freedom says which parameters to fit beside the energies.
type Freedom struct{ Slopes, NonRandomness bool }

// NewLiquid returns a form in which the energies of the pairs are free, except those that the settings fix.
// With no pairs it only lists the mixture's parameters.
func NewLiquid(mixture *thermo.Mixture, compounds []*vle.Compound, fixed []settings.Fixed, pairs ...Pair) *Liquid {
	own := *mixture
	own.Liquid = mixture.Liquid.Clone()
	l := &Liquid{Mixture: &own, Compounds: compounds, Pairs: pairs}
	l.Energies = vle.Interval{Min: l.Traits().Lower, Max: l.Traits().Upper}
	for _, f := range fixed {
		for _, p := range pairs {
			if f.Model == mixture.Liquid.Model {
				l.hold(&f, p)
			}
		}
	}
	for _, p := range pairs {
		l.release(Slot{p.I, p.J, Energy}, Slot{p.J, p.I, Energy})
	}
	return l
}

// hold sets the parameters that an entry of the settings fixes, if it is about this pair.
func (l *Liquid) hold(f *settings.Fixed, p Pair) {
	i, j := p.I, p.J
	if f.Pair != nil {
		if string(f.Pair[0]) != l.Compounds[i].CAS {
			i, j = j, i
		}
		if string(f.Pair[0]) != l.Compounds[i].CAS || string(f.Pair[1]) != l.Compounds[j].CAS {
			return
		}
	}
	for slot, value := range map[Slot]*float64{
		{i, j, Energy}: f.A12, {j, i, Energy}: f.A21, {i, j, EnergySlope}: f.AT12, {j, i, EnergySlope}: f.AT21,
		{p.I, p.J, NonRandomness}: f.C, {i, j, offset}: f.Offset12, {j, i, offset}: f.Offset21,
	} {
		if value != nil {
			slot.set(&l.Mixture.Liquid, *value)
			l.held = append(l.held, slot)
		}
	}
}

func (l *Liquid) release(slots ...Slot) {
	for _, s := range slots {
		if !slices.Contains(l.held, s) && !slices.Contains(l.Free, s) {
			l.Free = append(l.Free, s)
		}
	}
}

// Release frees further parameters of the form's pairs. They follow those that are free already.
func (l *Liquid) Release(also Freedom) { l.ReleaseOf(l.Pairs, also) }

// ReleaseOf is Release for some of the pairs.
func (l *Liquid) ReleaseOf(pairs []Pair, also Freedom) {
	for _, p := range pairs {
		if also.Slopes {
			l.release(Slot{p.I, p.J, EnergySlope}, Slot{p.J, p.I, EnergySlope})
		}
		if also.NonRandomness && l.Traits().HasNonRandomness {
			l.release(Slot{p.I, p.J, NonRandomness})
		}
	}
}

// Restrain says that restraints hold the parameters. The bounds of the energies then only need to be so wide
// that none is met, even where a slope carries an energy far from its value at 0 °C or 0 K.
func (l *Liquid) Restrain() {
	l.restrained, l.Energies = true, vle.Interval{Min: -20000, Max: 30000}
}

// Traits returns those of the model; zero for a group-contribution model.
func (l *Liquid) Traits() thermo.Traits {
	if formula := l.Mixture.Liquid.Model.Formula(); formula != nil {
		return formula.Traits()
	}
	return thermo.Traits{}
}

// Set implements Form.
func (l *Liquid) Set(p []float64) {
	for k, s := range l.Free {
		s.set(&l.Mixture.Liquid, p[k])
	}
	if l.Stable != nil {
		l.Stable.Forget()
	}
	for j, binary := range l.binaries {
		if binary != nil {
			own, whole := binary.Mixture.Liquid.Pairs, l.Mixture.Liquid.Pairs
			own[0][1], own[1][0] = whole[0][j], whole[j][0]
			binary.Set(nil)
		}
	}
}

// Binary returns the form of components 1 and j alone. It has no free parameters, and follows this one's.
func (l *Liquid) Binary(j int) *Liquid {
	l.binaries[j] = NewLiquid(l.Mixture.Select(0, j), []*vle.Compound{l.Compounds[0], l.Compounds[j]}, nil)
	return l.binaries[j]
}

// AllowSplit lets a binary separate from now on.
func (l *Liquid) AllowSplit() { l.Stable = thermo.NewStable(l.Mixture) }

// Boiler returns what gives the liquid's bubble points.
func (l *Liquid) Boiler() thermo.Boiler {
	if l.Stable != nil {
		return l.Stable
	}
	return l.Mixture
}

// ExcessEnthalpy returns a binary's at tK, as a function of x1.
func (l *Liquid) ExcessEnthalpy(tK float64) func(x1 float64) float64 {
	if l.Stable != nil {
		return l.Stable.ExcessEnthalpy(tK)
	}
	return l.Mixture.Liquid.ExcessEnthalpy(tK)
}

// Values returns the free parameters as a mixture has them.
func (l *Liquid) Values(m *thermo.Mixture) []float64 {
	values := make([]float64, len(l.Free))
	for k, slot := range l.Free {
		values[k] = slot.Get(&m.Liquid)
	}
	return values
}

// Ranges implements Form.
func (l *Liquid) Ranges() []Range {
	byField := map[Field]Range{
		Energy:        {Lower: l.Energies.Min, Upper: l.Energies.Max, Scale: energyScale},
		EnergySlope:   {Lower: -slopeBound, Upper: slopeBound, Scale: slopeScale},
		NonRandomness: {Lower: cLower, Upper: cUpper, Scale: cScale},
	}
	ranges := make([]Range, len(l.Free))
	for k, s := range l.Free {
		ranges[k] = byField[s.Field]
		ranges[k].Held = l.restrained && s.Field != Energy
	}
	return ranges
}

// Starts implements Form.
func (l *Liquid) Starts() [][]float64 { return l.From }

// Spread returns so many starts, with the energies within a range. The points crowd toward
// small energies, where the models change fastest, and slopes start at zero.
func (l *Liquid) Spread(count int, energies vle.Interval) [][]float64 {
	const crowding = 1500 // cal/mol
	lo, hi := math.Asinh(energies.Min/crowding), math.Asinh(energies.Max/crowding)
	points := lsq.Spread(max(1, count), len(l.Free))
	// The dimensions go to the parameters by their compounds, so that the order of the components changes no search.
	dimensions := slices.SortedFunc(slices.Values(l.Free), func(a, b Slot) int {
		return cmp.Or(cmp.Compare(a.Field, b.Field), vle.ByVolatility(l.Compounds[a.I], l.Compounds[b.I]), vle.ByVolatility(l.Compounds[a.J], l.Compounds[b.J]))
	})
	for _, p := range points {
		unit := slices.Clone(p)
		for k, s := range l.Free {
			switch u := unit[slices.Index(dimensions, s)]; s.Field {
			case Energy:
				p[k] = crowding * math.Sinh(lo+u*(hi-lo))
			case NonRandomness:
				p[k] = 0.1 + 0.5*u
			case EnergySlope, offset:
				p[k] = 0
			}
		}
	}
	return points
}

// SplitsWithin reports whether a liquid separates into two anywhere in a range of temperature.
func SplitsWithin(m *thermo.Mixture, tK vle.Interval) bool {
	steps := math.Ceil(tK.Width() / splitStepK)
	for i := range int(steps) + 1 {
		if m.Splits(tK.Min + tK.Width()*float64(i)/max(steps, 1)) {
			return true
		}
	}
	return false
}

// Parameters lists every parameter that a reader needs to rebuild the liquid, the free ones first.
func (l *Liquid) Parameters() []vle.Parameter {
	liquid := &l.Mixture.Liquid
	var list []vle.Parameter
	for _, s := range l.Free {
		list = append(list, s.parameter(liquid))
	}
	addFixed := func(slots ...Slot) {
		for _, s := range slots {
			if !slices.Contains(l.Free, s) {
				p := s.parameter(liquid)
				p.Fixed = true
				list = append(list, p)
			}
		}
	}
	for i := range liquid.Pairs {
		for j := i + 1; j < len(liquid.Pairs); j++ {
			out, back := liquid.Pairs[i][j], liquid.Pairs[j][i]
			addFixed(Slot{i, j, Energy}, Slot{j, i, Energy})
			if out.AT != 0 || back.AT != 0 {
				addFixed(Slot{i, j, EnergySlope}, Slot{j, i, EnergySlope})
			}
			if l.Traits().HasNonRandomness {
				addFixed(Slot{i, j, NonRandomness})
			}
			if out.CT != 0 {
				list = append(list, vle.Parameter{Name: fmt.Sprintf("cT%d%d", i+1, j+1), Unit: "1/K", Value: out.CT, Fixed: true})
			}
			if out.Offset != 0 || back.Offset != 0 {
				addFixed(Slot{i, j, offset}, Slot{j, i, offset})
			}
		}
	}
	for i, size := range liquid.Sizes {
		list = append(list,
			vle.Parameter{Name: fmt.Sprint("r", i+1), Value: size.R, Fixed: true},
			vle.Parameter{Name: fmt.Sprint("q", i+1), Value: size.Q, Fixed: true},
			vle.Parameter{Name: fmt.Sprint("q_prime", i+1), Value: size.QPrime, Fixed: true})
	}
	if virial := l.Mixture.Virial; virial != nil {
		for i, row := range virial.K12 {
			for j := i + 1; j < len(row); j++ {
				list = append(list, vle.Parameter{Name: fmt.Sprintf("k%d%d", i+1, j+1), Value: row[j], Fixed: true})
			}
		}
	}
	return list
}
