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

// chooseVapor gives a set the vapor that suits its own pressures, so that no test blames the data for an ideal one.
func (s *subject) chooseVapor(method *settings.Method) {
	// A dilute point without P is at its solvent's bubble pressure.
	pressuresKPa := vle.Span(vle.AcceptedPoints(s.set), func(p vle.Sample) float64 { return p.PkPa.Or(p.Solvent.PkPa) })
	if method.WantsVirial(pressuresKPa.Max) {
		s.virial, s.virialError = catalog.Virial(s.pool.Compounds, method.Virial.Pairs)
	}
	s.vapor = (&thermo.Mixture{Pure: s.pure, Virial: s.virial}).Vapor()
}

// adoptOwnPurePressures scales each vapor pressure to what an isotherm measured of the pure compound. A gap of 1%
// there is an error of 0.01 in every ln γ, which the Gibbs-Duhem tests would blame on the mixtures.
func (s *subject) adoptOwnPurePressures() {
	if s.set.Condition != vle.Isothermal {
		return
	}
	// The compounds are shared with the other sets, so only copies may change.
	pool := *s.pool
	pool.Compounds = slices.Clone(pool.Compounds)
	for i, c := range pool.Compounds {
		if lnGap := s.measuredPureGap(i); lnGap.OK {
			own := *c
			own.Psat = c.Psat.Times(math.Exp(lnGap.V))
			pool.Compounds[i] = &own
			s.ownPureNames = append(s.ownPureNames, c.Name)
		}
	}
	s.pool = &pool
	s.pure = pool.Pure()
}

// activityAssumptions describes what the activity coefficients of a set rest on.
func activityAssumptions(s *subject) string {
	pressures := "the catalog's vapor pressures"
	switch {
	case len(s.ownPureNames) == len(s.pure):
		pressures = "the set's own pure pressures"
	case len(s.ownPureNames) > 0:
		pressures = fmt.Sprintf("the set's own pressure of pure %s, but otherwise the catalog's", strings.Join(s.ownPureNames, " and "))
	case s.kind.Trace:
		pressures += ", and the solvent set " + s.pool.Known.Solvent(thermo.NRTL).Name
	}
	return s.describeVapor() + " and " + pressures
}

// catalogAssumptions is for a test that takes the catalog's vapor pressures even where the set has its own.
func catalogAssumptions(s *subject) string {
	return s.describeVapor() + " and the catalog's vapor pressures"
}

func prkmAssumptions(*subject) string {
	return "the Peng-Robinson equation with the catalog's critical constants"
}

func wisniakAssumptions(*subject) string { return "an ideal vapor and the catalog's vapor pressures" }

func (s *subject) describeVapor() string {
	vapor := "an ideal vapor"
	if s.virial != nil {
		vapor = "a virial vapor"
	}
	if slices.ContainsFunc(s.pure, func(p thermo.Pure) bool { return p.Dimer.Associates() }) {
		vapor += " with acid dimers"
	}
	if s.virialError != nil {
		vapor += fmt.Sprintf(" (since %v)", s.virialError)
	}
	return vapor
}
