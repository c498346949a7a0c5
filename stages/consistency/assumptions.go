package consistency

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// chooseVapor gives a set the vapor that suits its own pressures, lest a test blame it for an ideal one.
func (s *subject) chooseVapor(method *settings.Method) {
	pressures := vle.Span(vle.AcceptedPoints(s.set), func(p vle.Sample) float64 { return p.PkPa.Or(p.Solvent.PkPa) })
	if method.WantsVirial(pressures.Max) {
		s.virial, s.noVirial = catalog.Virial(s.pool.Compounds, method.Virial.Pairs)
	}
	s.vapor = (&thermo.Mixture{Pure: s.pure, Virial: s.virial}).Vapor()
}

// adoptOwnPurePressures scales each vapor pressure to what an isotherm measured of the pure compound. A gap of 1%
// there is an error of 0.01 in every ln γ, which the Gibbs-Duhem tests would lay on the mixtures.
func (s *subject) adoptOwnPurePressures() {
	if s.set.Condition != vle.Isothermal {
		return
	}
	pool := *s.pool
	pool.Compounds = slices.Clone(pool.Compounds)
	for i, c := range pool.Compounds {
		if lnGap := s.measuredEnd(i); lnGap.OK {
			own := *c
			own.Psat = c.Psat.Times(math.Exp(lnGap.V))
			pool.Compounds[i], s.ownPure = &own, append(s.ownPure, c.Name)
		}
	}
	s.pool, s.pure = &pool, pool.Pure()
}

// activityAssumptions is for the tests that take activity coefficients from the measurements.
func activityAssumptions(s *subject) string {
	pressures := "the catalog's vapor pressures"
	switch {
	case len(s.ownPure) == len(s.pure):
		pressures = "the set's own pure pressures"
	case len(s.ownPure) > 0:
		pressures = fmt.Sprintf("the set's own pressure of pure %s, but otherwise the catalog's", strings.Join(s.ownPure, " and "))
	case s.kind.Trace:
		pressures += ", and the solvent set " + s.pool.Known.Solvent(thermo.NRTL).Name
	}
	return s.describeVapor() + " and " + pressures
}

func catalogAssumptions(s *subject) string {
	return s.describeVapor() + " and the catalog's vapor pressures"
}

func (s *subject) describeVapor() string {
	vapor := "an ideal vapor"
	if s.virial != nil {
		vapor = "a virial vapor"
	}
	if slices.ContainsFunc(s.pure, func(p thermo.Pure) bool { return p.Dimer.Associates() }) {
		vapor += " with acid dimers"
	}
	if s.noVirial != nil {
		vapor += fmt.Sprintf(" (since %v)", s.noVirial)
	}
	return vapor
}

func always(assumptions string) func(*subject) string {
	return func(*subject) string { return assumptions }
}
