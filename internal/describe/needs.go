package describe

import (
	"strings"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// need is a model or another use of a compound, with what the compound lacks for it.
type need struct {
	use string
	// lacks is "" if the compound has every constant.
	lacks string
}

// needsOf returns a need for each model that a run can have, then for the virial vapor and for mass fractions.
func needsOf(c *vle.Compound, known *catalog.Catalog) []need {
	var needs []need
	add := func(use string, lacks ...string) {
		lacks = lists.Filter(lacks, func(lack string) bool { return lack != "" })
		needs = append(needs, need{use: use, lacks: strings.Join(lacks, "; ")})
	}

	// Every activity model needs a vapor pressure. The Henry-type model fits a constant in its place.
	noPsat := messageIf(c.Psat == nil, "no vapor pressure, unless the input has its pure points")
	hasSize := c.Size.R > 0
	for _, model := range thermo.Models() {
		needsSize := model.Formula().Traits().NeedsSizes
		add(string(model), noPsat, messageIf(needsSize && !hasSize, "no r and q"))
	}
	add(vle.Henry)
	for _, model := range thermo.PredictiveModels() {
		_, err := known.UNIFAC(catalog.GroupTable(model), c)
		add(string(model), noPsat, messageOf(err))
	}

	// An equation of state gives its own vapor pressure, from the critical constants.
	const usualConstants = false
	for _, model := range cubic.Names() {
		_, _, err := known.EquationOfState(model, catalog.Published, usualConstants, c)
		add(string(model), messageOf(err))
	}
	_, errCritical := c.Critical()
	add(string(cubic.PengRobinson), messageOf(errCritical))

	_, errVirial := catalog.Virial([]*vle.Compound{c}, nil)
	add("virial vapor", messageOf(errVirial))
	add("mass fractions", messageIf(!c.MolarMassGMol.OK, "no molar mass"))
	return needs
}

func messageIf(condition bool, message string) string {
	if condition {
		return message
	}
	return ""
}

func messageOf(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}
