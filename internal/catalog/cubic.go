package catalog

import (
	"errors"

	"congener/internal/text"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// The sets of group parameters of an equation of state. Published and Revised are those of Vázquez da Silva and
// Barbosa (2004); Refitted is this program's fit. The last two hold only the pairs in which they differ from Published.
const (
	Published = "published"
	Revised   = "revised"
	Refitted  = "refitted"
)

// usualConstants stands in cubic.csv after a model's name, as in psrk-usual, for a compound's customary constants.
const usualConstants = "usual"

// mostAlphaCoefficients is the number that the temperature function of Mathias and Copeman has.
const mostAlphaCoefficients = 3

// baseTables lists the tables of groups that each equation of state builds on. They supply what its own tables lack.
var baseTables = map[cubic.Name][]string{
	cubic.PSRK:        {PSRK, Original},
	cubic.LCVM:        {Original},
	cubic.WongSandler: {Dortmund},
}

type fluidKey struct{ model, cas string }

// fluid is the constants that one equation of state has for a compound, in the place of the compound's own.
type fluid struct {
	cubic.Fluid
	// caution is a warning for the user of these constants, or "".
	caution string
}

// addFluid takes a row of cubic.csv.
func (c *Catalog) addFluid(r *text.Row) {
	f := fluid{caution: r.Text("caution")}
	f.Critical = cubic.Critical{TK: r.Number("tc_K"), PPa: 1000 * r.Number("pc_kPa"), Omega: r.Number("omega")}
	f.Coefficients = numberList(r, "coefficients")
	if f.TK <= 0 || f.PPa <= 0 || len(f.Coefficients) > mostAlphaCoefficients {
		r.Fail(errors.New("tc_K and pc_kPa must be positive, with at most 3 coefficients"))
	}
	c.fluids[fluidKey{model: r.Text("model"), cas: c.compoundOf(r).CAS}] = f
}

// Variant returns the name under which a catalog holds one of a model's sets of group parameters, such as psrk-revised.
func Variant(model cubic.Name, set string) string { return string(model) + "-" + set }

// EquationOfState returns a model of one or two compounds with one set of group parameters, and the cautions that go with
// its constants. With usual, the model takes its customary constants where the catalog has them, and not the paper's.
func (c *Catalog) EquationOfState(model cubic.Name, set string, usual bool, compounds ...*vle.Compound) (*cubic.Binary, []string, error) {
	parameterTables := append([]string{Variant(model, set), Variant(model, Published)}, baseTables[model]...)
	assignmentTables := append([]string{string(model)}, baseTables[model]...)
	groups, cautions, err := c.groups(parameterTables, assignmentTables, compounds)
	if err != nil {
		return nil, nil, err
	}
	binary := &cubic.Binary{Model: model, Groups: groups}
	for i, compound := range compounds {
		f, err := c.fluidOf(model, usual, compound)
		if err != nil {
			return nil, nil, err
		}
		binary.Fluids[i] = f.Fluid
		if f.caution != "" {
			cautions = append(cautions, compound.Name+": "+f.caution)
		}
	}
	return binary, cautions, nil
}

// fluidOf returns a model's own constants of a compound or, if it has none, the compound's critical point.
func (c *Catalog) fluidOf(model cubic.Name, usual bool, compound *vle.Compound) (fluid, error) {
	if f, ok := c.fluids[fluidKey{model: Variant(model, usualConstants), cas: compound.CAS}]; ok && usual {
		return f, nil
	}
	if f, ok := c.fluids[fluidKey{model: string(model), cas: compound.CAS}]; ok {
		return f, nil
	}
	critical, err := compound.Critical()
	return fluid{Fluid: cubic.Fluid{Critical: critical}}, err
}
