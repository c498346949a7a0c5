package outputs

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/thermo"
)

// Parameters hold only with the vapor and the vapor pressures that they were fitted with. This file puts those in words.

var vaporPressureFormulas = map[thermo.Form]string{
	thermo.DIPPR101:     "ln P = A + B/T + C ln T + D T^E",
	thermo.AntoineLn:    "ln P = A - B/(T + C)",
	thermo.AntoineLog10: "log10 P = A - B/(T + C)",
	thermo.Wagner25:     "ln(P/Pc) = (A t + B t^1.5 + C t^2.5 + D t^5)/(1 - t), t = 1 - T/Tc, Tc and Pc last",
	thermo.Wagner36:     "ln(P/Pc) = (A t + B t^1.5 + C t^3 + D t^6)/(1 - t), t = 1 - T/Tc, Tc and Pc last",
}

const virialFormula = "second virial coefficients of Tsonopoulos, B Pc/(R Tc) = f0 + omega f1 + a (Tc/T)^6 - b (Tc/T)^8, " +
	"with Tc_ij = sqrt(Tc_i Tc_j) (1 - k_ij); Poynting factor with Rackett volumes, Z = 0.29056 - 0.08775 omega"

// describeVaporPressure gives a compound's equation, its units and its coefficients.
func describeVaporPressure(p *thermo.Pure) string {
	if p.Psat.Form == "" {
		return "none is known; the fit needs none"
	}
	description := vaporPressureFormulas[p.Psat.Form] + " (Pa, K): " + describeCoefficients(p)
	if p.Dimer.Associates() {
		description += " in the vapor's dimerization constant KD = 7.5 * 10^(L + M/T) per kPa"
	}
	return description
}

// describeCoefficients lists those of a compound's vapor pressure and, for an acid, of its dimer.
func describeCoefficients(p *thermo.Pure) string {
	numbers := lists.Map(p.Psat.Coefficients, func(c float64) string { return strconv.FormatFloat(c, 'g', 12, 64) })
	description := strings.Join(numbers, ", ")
	if p.Dimer.Associates() {
		description += fmt.Sprintf("; L = %.10g, M = %.10g", p.Dimer.L, p.Dimer.M)
	}
	return description
}

// describeVapor gives the model of a mixture's vapor.
func describeVapor(m *thermo.Mixture) string {
	description := "ideal gas, with no Poynting factor"
	if m.Virial != nil {
		description = virialFormula
	}
	if slices.ContainsFunc(m.Pure, func(p thermo.Pure) bool { return p.Dimer.Associates() }) {
		description += "; acids dimerize"
	}
	return description
}

// describeGas gives the constants of component i in virialFormula. It is "" for a component that has no virial coefficient.
func describeGas(m *thermo.Mixture, i int) string {
	if m.Virial == nil || m.Virial.Gases[i] == (thermo.Gas{}) {
		return ""
	}
	g := m.Virial.Gases[i]
	return fmt.Sprintf("Tc = %.10g K, Pc = %.10g kPa, omega = %.10g, a = %.10g, b = %.10g",
		g.CriticalK, g.CriticalKPa, g.Acentric, g.PolarA, g.PolarB)
}
