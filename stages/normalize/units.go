package normalize

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"congener/internal/lists"
	"congener/internal/vle"
)

const (
	// unitToleranceLnP is how far a pure liquid may miss its vapor pressure in the right units.
	// It is under ln(mmHg/mbar) = 0.29, so that those two units can be told apart.
	unitToleranceLnP = 0.2
	// leastAgreeingShare of the points must obey Raoult's law in the right units. That allows for a few mistyped rows.
	leastAgreeingShare = 0.75
)

// unitPair is a unit of T with a unit of P.
type unitPair struct{ t, p vle.Unit }

// unknownUnits convert every T and P to a missing value.
var unknownUnits = unitPair{t: vle.Unit{Factor: math.NaN()}, p: vle.Unit{Factor: math.NaN()}}

// inferUnits converts a T or P that was given with no unit, if one unit alone agrees with the
// compounds' vapor pressures. Otherwise it drops the number, which must not pass for K or kPa.
func (b *builder) inferUnits(batch *batch) {
	first := batch.first
	if !first.BareT && !first.BareP {
		return
	}
	units := unknownUnits
	if batch.fault == "" {
		units = b.chooseUnits(batch)
	}
	if batch.fault != "" && first.BareT {
		b.Omissions = append(b.Omissions, first.OmitsUnit("T", vle.TemperatureUnits))
	}
	if batch.fault != "" && first.BareP {
		b.Omissions = append(b.Omissions, first.OmitsUnit("P", vle.PressureUnits))
	}

	for i := range batch.points {
		stated := &batch.points[i].Stated
		if first.BareT {
			convertMeasure(&stated.TK, units.t)
		}
		if first.BareP {
			convertMeasure(&stated.PkPa, units.p)
		}
	}
	batch.deriveValues()
}

// convertMeasure converts a value and its uncertainty from a unit to K or kPa.
func convertMeasure(m *vle.Measure, from vle.Unit) {
	if m.OK {
		m.Opt = vle.Some(from.Convert(m.V))
		m.U.V = vle.Some(m.U.V * from.Factor).Or(0)
	}
}

// chooseUnits returns, with a warning, the only units that agree with the vapor pressures.
// If there are none or several, it gives the batch a fault, and returns unknownUnits.
func (b *builder) chooseUnits(batch *batch) unitPair {
	agreeing := lists.Filter(batch.candidateUnits(), batch.agreesWithVaporPressures)
	names := strings.Join(lists.Map(agreeing, func(u unitPair) string { return u.t.Name + " and " + u.p.Name }), ", or ")
	subject := "T and P have"
	if !batch.first.BareP {
		subject = "T has"
	} else if !batch.first.BareT {
		subject = "P has"
	}

	if len(agreeing) != 1 {
		batch.faultRule = vle.RuleUnit
		batch.fault = fmt.Sprintf("%s no unit, and the vapor pressures allow %s; write it in the header, or set files.units",
			subject, cmp.Or(names, "none"))
		return unknownUnits
	}
	b.report(batch.first.Origin, vle.Warning,
		"%s no unit; only %s agree with the vapor pressures, so they are taken. Set files.units to confirm", subject, names)
	return agreeing[0]
}

// candidateUnits lists the units that the batch's T and P may be in.
func (batch *batch) candidateUnits() []unitPair {
	var pairs []unitPair
	for _, t := range possibleUnits(vle.TemperatureUnits, batch.first.BareT) {
		for _, p := range possibleUnits(vle.PressureUnits, batch.first.BareP) {
			pairs = append(pairs, unitPair{t: t, p: p})
		}
	}
	return pairs
}

// possibleUnits returns the units that a value may be in. A value with a stated unit is in the first one, K or kPa, already.
func possibleUnits(units []vle.Unit, isBare bool) []vle.Unit {
	if !isBare {
		return units[:1]
	}
	// These are other names of mbar and mmHg, and would make either seem ambiguous.
	return lists.Filter(units, func(u vle.Unit) bool { return u.Name != "hPa" && u.Name != "Torr" })
}

// agreesWithVaporPressures reports whether, in these units, most points obey Raoult's law for their most abundant component.
func (batch *batch) agreesWithVaporPressures(units unitPair) bool {
	agreeing, judged := 0, 0
	for i := range batch.points {
		p := &batch.points[i]
		major, x := mostAbundant(p.X, len(batch.compounds))
		boils := p.Stated.Phenomenon == vle.Boiling || p.Stated.Phenomenon == vle.Azeotrope
		isMeasured := p.TK.OK && p.PkPa.OK && x.OK
		if !boils || !isMeasured || batch.compounds[major].Psat == nil {
			continue
		}
		judged++
		y := p.Y[major]
		psatKPa := batch.compounds[major].Psat.At(units.t.Convert(p.TK.V))
		lnGamma := math.Log(units.p.Convert(p.PkPa.V) * y.Or(1) / (x.V * psatKPa))
		if raoultBand(unitToleranceLnP, 1-x.V, y.OK).Contains(lnGamma) {
			agreeing++
		}
	}
	return judged > 0 && float64(agreeing) >= leastAgreeingShare*float64(judged)
}

// mostAbundant returns the index and the fraction of the main component of a liquid. A pure compound's table states no x.
func mostAbundant(x vle.Fractions, components int) (major int, fraction vle.Opt) {
	if components == 1 {
		return 0, vle.Some(1)
	}
	for i := range components {
		if x[i].Or(0) > x[major].Or(0) {
			major = i
		}
	}
	return major, x[major].Opt
}
