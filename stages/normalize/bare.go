package normalize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/vle"
)

// Raoult's law holds for a nearly pure component within nearPure in ln P, and within that plus
// nonIdeality·(1 − x)² elsewhere. Without y, a trace of the other component can raise P by much more.
const nearPure, nonIdeality, withoutVapor = 0.2, 3.0, 12.0

// inferUnits converts a T or P that was given with no unit, if one unit alone agrees with the
// compounds' vapor pressures. Otherwise it drops the number, which must not pass for K or kPa.
func (b *builder) inferUnits(batch *batch) {
	bare := [2]bool{batch.first.BareT, batch.first.BareP}
	if bare == [2]bool{} {
		return
	}
	units := [2]vle.Unit{{Factor: math.NaN()}, {Factor: math.NaN()}}
	if batch.fault == "" {
		fitting, names := batch.fittingUnits()
		what := "T and P have"
		if !batch.first.BareP {
			what = "T has"
		} else if !batch.first.BareT {
			what = "P has"
		}
		if len(fitting) == 1 {
			units = fitting[0]
			b.Problems = append(b.Problems, batch.first.Problem(vle.Warning,
				"%s no unit; only %s agree with the vapor pressures, so they are taken. Set files.units to confirm", what, names))
		} else {
			batch.faultRule = vle.RuleUnit
			batch.fault = fmt.Sprintf("%s no unit, and the vapor pressures allow %s; write it in the header, or set files.units", what, cmp.Or(names, "none"))
		}
	}
	if batch.fault != "" && batch.first.BareT {
		b.Omissions = append(b.Omissions, batch.first.OmitsUnit("T", vle.TemperatureUnits))
	}
	if batch.fault != "" && batch.first.BareP {
		b.Omissions = append(b.Omissions, batch.first.OmitsUnit("P", vle.PressureUnits))
	}
	for i := range batch.points {
		s := &batch.points[i].Stated
		for j, m := range []*vle.Measure{&s.TK, &s.PkPa} {
			if m.OK && bare[j] {
				m.Opt, m.U.V = vle.Some(units[j].Convert(m.V)), vle.Some(m.U.V*units[j].Factor).V
			}
		}
	}
	batch.derive()
}

// unitPairs lists the units that the batch's T and P may be in.
func (batch *batch) unitPairs() (pairs [][2]vle.Unit) {
	candidates := func(bare bool, units []vle.Unit) []vle.Unit {
		if !bare {
			return units[:1]
		}
		// Of two names for one unit, one will do.
		return slices.DeleteFunc(slices.Clone(units), func(u vle.Unit) bool { return u.Name == "hPa" || u.Name == "Torr" })
	}
	for _, t := range candidates(batch.first.BareT, vle.TemperatureUnits) {
		for _, p := range candidates(batch.first.BareP, vle.PressureUnits) {
			pairs = append(pairs, [2]vle.Unit{t, p})
		}
	}
	return pairs
}

// fittingUnits returns the pairs of units for T and P that the vapor pressures allow, and their names.
func (batch *batch) fittingUnits() (fitting [][2]vle.Unit, description string) {
	var names []string
	for _, pair := range batch.unitPairs() {
		if batch.agreesWithVaporPressures(pair[0], pair[1]) {
			fitting, names = append(fitting, pair), append(names, pair[0].Name+" and "+pair[1].Name)
		}
	}
	return fitting, strings.Join(names, ", or ")
}

// agreesWithVaporPressures checks Raoult's law for the most abundant component of each point, and asks that it hold for most.
func (batch *batch) agreesWithVaporPressures(tUnit, pUnit vle.Unit) bool {
	agree, judged := 0, 0
	for i := range batch.points {
		p := &batch.points[i]
		x, major := p.X, 0
		if len(batch.compounds) == 1 {
			x[0] = vle.Exact(1)
		}
		for j := range batch.compounds {
			if x[j].Or(0) > x[major].Or(0) {
				major = j
			}
		}
		boils := p.Stated.Phenomenon == vle.Boiling || p.Stated.Phenomenon == vle.Azeotrope
		if !boils || !p.TK.OK || !p.PkPa.OK || !x[major].OK || batch.compounds[major].Psat == nil {
			continue
		}
		rest := 1 - x[major].V
		gap := math.Log(pUnit.Convert(p.PkPa.V) * p.Y[major].Or(1) / (x[major].V * batch.compounds[major].Psat.At(tUnit.Convert(p.TK.V))))
		allowed := vle.Interval{Min: -nearPure - nonIdeality*rest*rest, Max: nearPure + nonIdeality*rest*rest}
		if !p.Y[major].OK {
			allowed.Max += math.Log1p(withoutVapor * rest)
		}
		judged++
		if allowed.Contains(gap) {
			agree++
		}
	}
	return judged > 0 && 4*agree >= 3*judged
}
