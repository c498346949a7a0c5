package outputs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/thermo"
	"congener/internal/vle"
)

// chemSepTable is an interaction parameter table of ChemSep, as it is written.
type chemSepTable struct {
	strings.Builder
	hasAlpha bool
	// given holds the pairs that have a line, by their CAS numbers in order.
	given map[[2]string]bool
}

// chemSep writes the pairs of one model. ChemSep takes one line for a pair, so any later one is a comment.
func chemSep(model thermo.Model, pairs []direction) string {
	t := &chemSepTable{hasAlpha: model.Formula().Traits().HasNonRandomness, given: map[[2]string]bool{}}
	columns := "ID/CASN  ID/CASN  A12  A21"
	if t.hasAlpha {
		columns += "  alpha12"
	}
	fmt.Fprintf(&t.Builder, "[IPD]\nComment=congener %s data\nUnits=cal/mol\n", strings.ToUpper(string(model)))
	t.comment("%s, R = 1.9872 cal/(mol K). Component 1 is the first ID of a line.\n#", model.Formula().Convention().ChemSepFormula)
	t.comment("%s  Name/Name Comments", columns)
	for _, d := range pairs {
		t.add(d)
	}
	return t.String()
}

func (t *chemSepTable) comment(format string, args ...any) {
	fmt.Fprintf(&t.Builder, "# "+format+"\n", args...)
}

func (t *chemSepTable) add(d direction) {
	pair, check := d.fit.Mixture().Select(d.i, d.j), d.fit.Export.Pairs[d.i][d.j]
	first, second := d.fit.Components[d.i], d.fit.Components[d.j]
	names := Printable(first.Name + "/" + second.Name)
	out, back := pair.Liquid.StandardPair(0, 1), pair.Liquid.StandardPair(1, 0)
	t.WriteString("#\n")
	if slices.ContainsFunc(pair.Liquid.Sizes, func(s thermo.Size) bool { return s.Q != s.QPrime }) {
		t.comment("%s of %s has a q', which this form cannot hold: see energies.csv", names, d.fit.ID)
		return
	}
	if first.Number() == "" || second.Number() == "" {
		t.comment("%s of %s has no CAS numbers, which this form needs: see energies.csv", names, d.fit.ID)
		return
	}
	sloped := out.AT != 0 || back.AT != 0 || out.CT != 0
	if sloped {
		t.comment("%s of %s has a slope in T, which this form cannot hold: see energies.csv", names, d.fit.ID)
	}
	t.describe(d, pair)
	bubble := ""
	if check.PkPa.OK {
		bubble = fmt.Sprintf(", P = %.10g kPa, y1 = %.10g", check.PkPa.V, check.Y[0])
	}
	t.comment("Check: T = %g K, x1 = 0.5, gamma1 = %.10g%s%s", check.TK, check.Gamma[0], bubble, asOneLiquid(d.fit))

	key := [2]string{min(first.CAS, second.CAS), max(first.CAS, second.CAS)}
	switch {
	case sloped:
		out.A, back.A, out.C = pair.Liquid.EnergyAt(0, 1, check.TK), pair.Liquid.EnergyAt(1, 0, check.TK), out.NonRandomness(check.TK)
		fmt.Fprintf(&t.Builder, "# At %g K only: ", check.TK)
	case t.given[key]:
		t.WriteString("# Given above already: ")
	default:
		t.given[key] = true
	}
	fmt.Fprintf(&t.Builder, "%-12s %-12s %17.12g %17.12g", first.CAS, second.CAS, out.A, back.A)
	if t.hasAlpha {
		fmt.Fprintf(&t.Builder, " %.12g", out.C)
	}
	fmt.Fprintf(&t.Builder, "  %s %s\n", names, d.fit.ID)
}

// describe writes all else that the pair's energies hold with, and the fit's flags.
func (t *chemSepTable) describe(d direction, pair *thermo.Mixture) {
	if d.fit.Export.StandsIn {
		t.comment("This fit, by the objective %s, stands in for a better one that has slopes in T.", d.fit.Objective)
	}
	for i := range pair.Pure {
		constants := []string{describeVaporPressure(&pair.Pure[i])}
		if pair.Liquid.Sizes != nil {
			constants = append(constants, fmt.Sprintf("r = %g, q = %g", pair.Liquid.Sizes[i].R, pair.Liquid.Sizes[i].Q))
		}
		if gas := describeGas(pair, i); gas != "" {
			constants = append(constants, gas)
		}
		t.comment("%d: %s", i+1, strings.Join(constants, "; "))
	}
	vapor := describeVapor(pair)
	if pair.Virial != nil {
		vapor += fmt.Sprintf("; k_12 = %.10g", pair.Virial.K12[0][1])
	}
	t.comment("Vapor: %s", vapor)
	if d.fit.HoldsK != (vle.Interval{}) {
		t.comment("It holds only %s.", vle.DescribeTemperatures(d.fit.HoldsK))
	}
	t.comment("Flags: %s", cmp.Or(joinFlags(d.fit.Flags, ";"), "none"))
}
