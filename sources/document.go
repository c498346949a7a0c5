package sources

import (
	"slices"
	"strings"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// setAsideOtherTables is for a document that has a table of equilibria. Its other tables, such as an oven's program or a
// calibration, may have a T or an x too. Each of those gets one warning, in the place of errors about all that it lacks.
func (r *reader) setAsideOtherTables() {
	holdsEquilibria := map[string]bool{}
	for _, reading := range r.Readings {
		if isEquilibrium(reading) {
			holdsEquilibria[reading.Sheet] = true
		}
	}
	// To choose tables by name is to say that they hold equilibria.
	choosesTables := slices.ContainsFunc(r.partRules, func(rule settings.FileRule) bool { return rule.Sheet != "" })
	if len(holdsEquilibria) == 0 || choosesTables {
		return
	}
	aside := map[string]bool{}
	var warnings []vle.Problem
	for _, layout := range r.Layouts {
		if holdsEquilibria[layout.Sheet] {
			continue
		}
		aside[layout.Sheet] = true
		headers := lists.Map(layout.Columns, func(c vle.ColumnMeaning) string { return c.Header })
		warnings = append(warnings, layout.Problem(vle.Warning,
			"passed over %s: the table does not seem to hold equilibria (%.80s); if it does, name it with files.sheet to learn what it lacks",
			vle.Count(layout.Rows, "row"), strings.Join(headers, ", ")))
	}
	r.Layouts = slices.DeleteFunc(r.Layouts, func(l vle.Layout) bool { return aside[l.Sheet] })
	r.Readings = slices.DeleteFunc(r.Readings, func(reading vle.Reading) bool { return aside[reading.Sheet] })
	r.Omissions = slices.DeleteFunc(r.Omissions, func(o vle.Omission) bool { return aside[o.Sheet] })
	r.Problems = slices.DeleteFunc(r.Problems, func(p vle.Problem) bool { return aside[p.Sheet] && p.Severity == vle.Error })
	r.Problems = append(r.Problems, warnings...)
}

// isEquilibrium reports whether a reading has what only a table of equilibria has, whatever else it may lack.
func isEquilibrium(reading vle.Reading) bool {
	anyGiven := func(values ...vle.Measure) bool {
		return slices.ContainsFunc(values, func(m vle.Measure) bool { return m.OK })
	}
	hasVapor := anyGiven(reading.Y[:]...)
	hasOtherData := anyGiven(reading.SecondX[:]...) || anyGiven(reading.HEJMol, reading.GammaInf)
	hasLiquid := anyGiven(reading.X[:]...)
	// Without a liquid, an α or a K is likelier a fitted parameter, such as that of NRTL.
	hasVolatility := hasLiquid && anyGiven(reading.K1, reading.Alpha12)
	isBubblePoint := hasLiquid && reading.PkPa.OK
	isCloudPoint := hasLiquid && reading.Phenomenon != vle.Boiling
	// A mixture that is only guessed may come from the file's name, which says nothing of this table.
	statesCompounds := len(reading.Components) > 0 && reading.Guess == nil
	isNamed := statesCompounds || len(reading.Components) == 1
	isNamedState := isNamed && reading.TK.OK && reading.PkPa.OK
	return hasVapor || hasVolatility || hasOtherData || isBubblePoint || isCloudPoint || isNamedState
}
