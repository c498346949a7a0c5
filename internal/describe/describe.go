// Package describe writes the text of the command "compounds": what a catalog knows of its compounds, for a person.
// List writes the overview, and Compound the details of one compound.
package describe

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/text"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// List cuts names and sources to so many characters, since a single long one would widen its whole column.
const (
	longestName   = 50
	longestSource = 40
)

// missing stands in the place of a value that is not known.
const missing = "-"

// blankLine is a row without cells. It also ends the columns above it, so that each part is aligned by itself.
var blankLine []string

// List writes one line for each compound, with the uses for which it lacks constants.
func List(w io.Writer, compounds []*vle.Compound, known *catalog.Catalog) error {
	rows := [][]string{{"name", "CAS", "formula", "Tb/K", "vapor pressure", "lacks constants for"}}
	for _, c := range compounds {
		var unmet []string
		for _, n := range needsOf(c, known) {
			if n.lacks != "" {
				unmet = append(unmet, n.use)
			}
		}
		source := "none"
		if c.Psat != nil {
			source = fmt.Sprintf("%.*s", longestSource, c.Psat.Source)
		}
		name := fmt.Sprintf("%.*s", longestName, c.Name)
		rows = append(rows, []string{name, c.Number(), c.Formula, number(c.BoilingK), source, strings.Join(unmet, ", ")})
	}
	return write(w, rows)
}

// Compound writes each constant with its source, the synonyms, each vapor pressure, and what each use lacks.
func Compound(w io.Writer, c *vle.Compound, known *catalog.Catalog) error {
	rows := append(constantRows(c), blankLine)
	if len(c.Synonyms) > 0 {
		rows = append(rows, []string{"Also: " + strings.Join(c.Synonyms, "; ")}, blankLine)
	}
	rows = append(rows, vaporPressureRows(c)...)
	rows = append(rows, blankLine)
	for _, n := range needsOf(c, known) {
		rows = append(rows, []string{n.use, cmp.Or(n.lacks, "complete")})
	}
	return write(w, append(rows, blankLine))
}

// constantRows returns the label, the value and the source of each constant.
func constantRows(c *vle.Compound) [][]string {
	from := &c.Origins
	rows := [][]string{{"name", c.Name, from.Identity}}
	add := func(label, value, source string) {
		if value == "" {
			value, source = missing, ""
		}
		rows = append(rows, []string{label, value, source})
	}
	add("CAS", c.Number(), "")
	add("formula", c.Formula, "")
	add("family", c.Family, "")
	add("molar mass/(g/mol)", number(c.MolarMassGMol), from.MolarMass)
	add("Tb/K", number(c.BoilingK), from.Boiling)
	add("Tc/K", number(c.CriticalK), from.Critical)
	add("Pc/kPa", number(c.CriticalKPa), from.OfCriticalPressure())
	add("omega", number(c.Acentric), from.Acentric)
	add("dipole/D", number(c.DipoleDebye), from.Dipole)
	add("dHvap at Tb/(J/mol)", number(c.VaporizationJPerMol), from.Vaporization)
	add("UNIQUAC r", positiveNumber(c.Size.R), from.Size)
	add("UNIQUAC q", positiveNumber(c.Size.Q), from.Size)
	add("UNIFAC groups", groups(c.Groups[catalog.Original]), from.UNIFAC)
	add("Dortmund groups", groups(c.Groups[catalog.Dortmund]), from.Dortmund)
	if c.Dimer.Associates() {
		add("dimer L, M/K", fmt.Sprintf("%.5g, %.5g", c.Dimer.L, c.Dimer.M), "")
	}
	return rows
}

// vaporPressureRows returns a table of the compound's equations, with a note on the one that is starred.
func vaporPressureRows(c *vle.Compound) [][]string {
	if len(c.Equations) == 0 {
		return [][]string{{"No vapor pressure"}}
	}
	rows := [][]string{{"vapor pressure", "T/K", "off at Tb", "source", "coefficients, in K and Pa"}}
	for i := range c.Equations {
		rows = append(rows, equationRow(c, &c.Equations[i]))
	}
	note := "* is used."
	if c.OpenChoice && len(c.Equations) > 1 {
		note = "* is the best at the boiling point; a run takes the best at its own temperatures."
	}
	return append(rows, []string{note})
}

func equationRow(c *vle.Compound, e *thermo.VaporPressure) []string {
	// Psat may be a copy of one of the equations, so the two are compared by value.
	mark := "  "
	if c.Psat != nil && e.Source == c.Psat.Source && slices.Equal(e.Coefficients, c.Psat.Coefficients) {
		mark = "* "
	}
	span := missing
	if e.TMaxK > 0 {
		span = fmt.Sprintf("%.5g to %.5g", e.TMinK, e.TMaxK)
	}
	offAtBoiling := missing
	if percent := c.OffAtBoilingPercent(e); percent.OK {
		offAtBoiling = fmt.Sprintf("%+.1f%%", percent.V)
	}
	return []string{mark + string(e.Form), span, offAtBoiling, e.Source, fmt.Sprintf("%.9g", e.Coefficients)}
}

// number returns "" for a missing value.
func number(v vle.Opt) string {
	if !v.OK {
		return ""
	}
	return fmt.Sprintf("%.6g", v.V)
}

// positiveNumber is number for a value that is 0 where it is missing.
func positiveNumber(v float64) string { return number(vle.Opt{V: v, OK: v > 0}) }

// groups writes subgroups as compounds.csv has them, such as 1:1;2:1;14:1.
func groups(counts []vle.GroupCount) string {
	items := lists.Map(counts, func(g vle.GroupCount) string { return fmt.Sprintf("%d:%d", g.ID, g.Count) })
	return strings.Join(items, ";")
}

func write(w io.Writer, rows [][]string) error {
	_, err := io.WriteString(w, text.Align(rows))
	return err
}
