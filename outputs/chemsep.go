package outputs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// chemSepFiles returns an interaction parameter file (.ipd) for each fitted model that ChemSep has in our form.
func chemSepFiles(r *vle.Results) []File {
	// One line holds both directions of a pair. Of a system's fits, only the best is wanted, and any that stands in for it.
	wanted := lists.Filter(exportedPairs(r), func(p orderedPair) bool {
		isChosen := p.fit.BestOfModel || p.fit.Export.StandsIn
		return p.i < p.j && isChosen
	})
	var files []File
	for _, model := range thermo.Models() {
		pairs := lists.Filter(wanted, func(p orderedPair) bool { return p.liquid().Model == model })
		if len(pairs) > 0 && model.Formula().Convention().ChemSepFormula != "" {
			files = append(files, textFile("simulator/"+string(model)+".ipd", func() string { return chemSepText(model, pairs) }))
		}
	}
	return files
}

// chemSepTable is an .ipd file as it is being written.
type chemSepTable struct {
	strings.Builder
	hasAlpha bool
	// given holds the pairs that have a line, by their CAS numbers in sorted order.
	given map[[2]string]bool
}

// chemSepText returns the file for pairs of one model.
func chemSepText(model thermo.Model, pairs []orderedPair) string {
	t := &chemSepTable{hasAlpha: model.Formula().Traits().HasNonRandomness, given: map[[2]string]bool{}}
	columns := "ID/CASN  ID/CASN  A12  A21"
	if t.hasAlpha {
		columns += "  alpha12"
	}
	fmt.Fprintf(&t.Builder, "[IPD]\nComment=congener %s data\nUnits=cal/mol\n", strings.ToUpper(string(model)))
	t.comment("%s, R = 1.9872 cal/(mol K). Component 1 is the first ID of a line.", model.Formula().Convention().ChemSepFormula)
	t.WriteString("#\n")
	t.comment("%s  Name/Name Comments", columns)
	for _, p := range pairs {
		t.WriteString("#\n")
		t.addPair(p)
	}
	return t.String()
}

func (t *chemSepTable) comment(format string, args ...any) {
	fmt.Fprintf(&t.Builder, "# "+format+"\n", args...)
}

// addPair writes a pair's line under the comments that explain it. What ChemSep cannot take is a comment too.
func (t *chemSepTable) addPair(p orderedPair) {
	binary := p.mixture().Select(p.i, p.j)
	first, second := p.fit.Components[p.i], p.fit.Components[p.j]
	names := Printable(first.Name + "/" + second.Name)

	// Some pairs cannot be written at all.
	if slices.ContainsFunc(binary.Liquid.Sizes, func(s thermo.Size) bool { return s.Q != s.QPrime }) {
		t.comment("%s of %s has a q', which this form cannot hold: see energies.csv", names, p.fit.ID)
		return
	}
	if first.Number() == "" || second.Number() == "" {
		t.comment("%s of %s has no CAS numbers, which this form needs: see energies.csv", names, p.fit.ID)
		return
	}

	forward, reverse := binary.Liquid.StandardPair(0, 1), binary.Liquid.StandardPair(1, 0)
	hasSlope := forward.AT != 0 || reverse.AT != 0 || forward.CT != 0
	if hasSlope {
		t.comment("%s of %s has a slope in T, which this form cannot hold: see energies.csv", names, p.fit.ID)
	}
	check := p.fit.Export.Pairs[p.i][p.j]
	t.describeConditionsOfUse(p.fit, binary)
	t.describeCheck(p.fit, check)

	// The line itself is a comment if it holds at one temperature only, or if the pair has a line already: ChemSep takes one.
	a12, a21, alpha := forward.A, reverse.A, forward.C
	key := [2]string{min(first.CAS, second.CAS), max(first.CAS, second.CAS)}
	switch {
	case hasSlope:
		a12 = binary.Liquid.EnergyAt(0, 1, check.TK)
		a21 = binary.Liquid.EnergyAt(1, 0, check.TK)
		alpha = forward.NonRandomness(check.TK)
		fmt.Fprintf(&t.Builder, "# At %g K only: ", check.TK)
	case t.given[key]:
		t.WriteString("# Given above already: ")
	default:
		t.given[key] = true
	}
	fmt.Fprintf(&t.Builder, "%-12s %-12s %17.12g %17.12g", first.CAS, second.CAS, a12, a21)
	if t.hasAlpha {
		fmt.Fprintf(&t.Builder, " %.12g", alpha)
	}
	fmt.Fprintf(&t.Builder, "  %s %s\n", names, p.fit.ID)
}

// describeConditionsOfUse writes all else that the energies of a binary within a fit hold with, and the fit's flags.
func (t *chemSepTable) describeConditionsOfUse(fit *vle.Fit, binary *thermo.Mixture) {
	if fit.Export.StandsIn {
		t.comment("This fit, by the objective %s, stands in for a better one that has slopes in T.", fit.Objective)
	}
	for i := range binary.Pure {
		constants := []string{describeVaporPressure(&binary.Pure[i])}
		if sizes := binary.Liquid.Sizes; sizes != nil {
			constants = append(constants, fmt.Sprintf("r = %g, q = %g", sizes[i].R, sizes[i].Q))
		}
		if gas := describeGas(binary, i); gas != "" {
			constants = append(constants, gas)
		}
		t.comment("%d: %s", i+1, strings.Join(constants, "; "))
	}
	vapor := describeVapor(binary)
	if binary.Virial != nil {
		vapor += fmt.Sprintf("; k_12 = %.10g", binary.Virial.K12[0][1])
	}
	t.comment("Vapor: %s", vapor)
	if fit.HoldsK != (vle.Interval{}) {
		t.comment("It holds only %s.", vle.DescribeTemperatures(fit.HoldsK))
	}
	t.comment("Flags: %s", cmp.Or(joinFlags(fit.Flags, ";"), "none"))
}

// describeCheck writes what ChemSep should find for the equimolar binary. Without vapor pressures, that is only γ1.
func (t *chemSepTable) describeCheck(fit *vle.Fit, check vle.CheckValue) {
	bubblePoint := ""
	if check.PkPa.OK {
		bubblePoint = fmt.Sprintf(", P = %.10g kPa, y1 = %.10g", check.PkPa.V, check.Y[0])
	}
	t.comment("Check: T = %g K, x1 = 0.5, gamma1 = %.10g%s%s", check.TK, check.Gamma[0], bubblePoint, oneLiquidNote(fit))
}
