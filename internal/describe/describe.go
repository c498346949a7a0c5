// Package describe writes what a catalog knows of its compounds, for a person.
package describe

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/text"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// List writes one line for each compound.
func List(w io.Writer, compounds []*vle.Compound, known *catalog.Catalog) error {
	rows := [][]string{{"name", "CAS", "formula", "Tb/K", "vapor pressure", "lacks constants for"}}
	for _, c := range compounds {
		var lacking []string
		for _, n := range needsOf(c, known) {
			if n.lacks != "" {
				lacking = append(lacking, n.use)
			}
		}
		source := "none"
		if c.Psat != nil {
			source = fmt.Sprintf("%.40s", c.Psat.Source)
		}
		rows = append(rows, []string{fmt.Sprintf("%.50s", c.Name), c.Number(), c.Formula, number(c.BoilingK), source, strings.Join(lacking, ", ")})
	}
	return write(w, rows)
}

// Compound writes each constant with its source, each vapor pressure, and what each use lacks.
func Compound(w io.Writer, c *vle.Compound, known *catalog.Catalog) error {
	o := &c.Origins
	rows := [][]string{{"name", c.Name, o.Identity}}
	add := func(label, value, source string) {
		if value == "" {
			value, source = "-", ""
		}
		rows = append(rows, []string{label, value, source})
	}
	add("CAS", c.Number(), "")
	add("formula", c.Formula, "")
	add("family", c.Family, "")
	add("molar mass/(g/mol)", number(c.MolarMassGMol), o.MolarMass)
	add("Tb/K", number(c.BoilingK), o.Boiling)
	add("Tc/K", number(c.CriticalK), o.Critical)
	add("Pc/kPa", number(c.CriticalKPa), o.Critical)
	add("omega", number(c.Acentric), o.Acentric)
	add("dipole/D", number(c.DipoleDebye), o.Dipole)
	add("dHvap at Tb/(J/mol)", number(c.VaporizationJPerMol), o.Vaporization)
	add("UNIQUAC r", number(vle.Opt{V: c.Size.R, OK: c.Size.R > 0}), o.Size)
	add("UNIQUAC q", number(vle.Opt{V: c.Size.Q, OK: c.Size.Q > 0}), o.Size)
	add("UNIFAC groups", groups(c.Groups[catalog.Original]), o.UNIFAC)
	add("Dortmund groups", groups(c.Groups[catalog.Dortmund]), o.Dortmund)
	if c.Dimer.Associates() {
		add("dimer L, M/K", fmt.Sprintf("%.5g, %.5g", c.Dimer.L, c.Dimer.M), "")
	}
	if len(c.Synonyms) > 0 {
		rows = append(rows, nil, []string{"Also: " + strings.Join(c.Synonyms, "; ")})
	}
	rows = slices.Concat(rows, [][]string{nil}, vaporPressures(c), [][]string{nil})
	for _, n := range needsOf(c, known) {
		rows = append(rows, []string{n.use, cmp.Or(n.lacks, "complete")})
	}
	return write(w, append(rows, nil))
}

func vaporPressures(c *vle.Compound) [][]string {
	if len(c.Equations) == 0 {
		return [][]string{{"No vapor pressure"}}
	}
	rows := [][]string{{"vapor pressure", "T/K", "off at Tb", "source", "coefficients, in K and Pa"}}
	for i := range c.Equations {
		e := &c.Equations[i]
		form, span, off := "  "+string(e.Form), "-", "-"
		if c.Psat != nil && e.Source == c.Psat.Source && slices.Equal(e.Coefficients, c.Psat.Coefficients) {
			form = "* " + string(e.Form)
		}
		if e.TMaxK > 0 {
			span = fmt.Sprintf("%.5g to %.5g", e.TMinK, e.TMaxK)
		}
		if miss := c.OffAtBoilingPercent(e); miss.OK {
			off = fmt.Sprintf("%+.1f%%", miss.V)
		}
		rows = append(rows, []string{form, span, off, e.Source, fmt.Sprintf("%.9g", e.Coefficients)})
	}
	if c.OpenChoice && len(c.Equations) > 1 {
		return append(rows, []string{"* is the best at the boiling point; a run takes the best at its own temperatures."})
	}
	return append(rows, []string{"* is used."})
}

// need is a model or another use, and what a compound lacks for it.
type need struct{ use, lacks string }

func needsOf(c *vle.Compound, known *catalog.Catalog) []need {
	unless := func(has bool, lack string) string {
		if has {
			return ""
		}
		return lack
	}
	message := func(err error) string {
		if err == nil {
			return ""
		}
		return err.Error()
	}
	all := func(lacks ...string) string {
		return strings.Join(slices.DeleteFunc(lacks, func(lack string) bool { return lack == "" }), "; ")
	}
	pressure := unless(c.Psat != nil, "no vapor pressure, unless the input has its pure points")
	_, errOriginal := known.UNIFAC(catalog.Original, c)
	_, errDortmund := known.UNIFAC(catalog.Dortmund, c)
	_, errVirial := catalog.Virial([]*vle.Compound{c}, nil)
	needs := []need{
		{"nrtl", pressure}, {"wilson", pressure}, {"uniquac", all(pressure, unless(c.Size.R > 0, "no r and q"))}, {"henry", ""},
		{"unifac", all(pressure, message(errOriginal))}, {"unifac-dortmund", all(pressure, message(errDortmund))},
	}
	for _, model := range cubic.Names() {
		_, _, err := known.EquationOfState(model, catalog.Published, false, c)
		needs = append(needs, need{string(model), message(err)})
	}
	_, errCritical := c.Critical()
	return append(needs, need{string(cubic.PengRobinson), message(errCritical)}, need{"virial vapor", message(errVirial)}, need{"mass fractions", unless(c.MolarMassGMol.OK, "no molar mass")})
}

func number(v vle.Opt) string {
	if !v.OK {
		return ""
	}
	return fmt.Sprintf("%.6g", v.V)
}

func groups(counts []vle.GroupCount) string {
	var items []string
	for _, g := range counts {
		items = append(items, fmt.Sprint(g.ID, ":", g.Count))
	}
	return strings.Join(items, ";")
}

func write(w io.Writer, rows [][]string) error {
	_, err := io.WriteString(w, text.Align(rows))
	return err
}
