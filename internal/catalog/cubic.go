package catalog

import (
	"errors"
	"slices"

	"congener/internal/text"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// The sets of group parameters of an equation of state. Each but the first lies over the published one.
const (
	Published = "published"
	Revised   = "revised"
	Refitted  = "refitted"
)

type fluidKey struct{ model, cas string }

type fluid struct {
	cubic.Fluid
	caution string
}

func (c *Catalog) addFluid(r *text.Row) {
	f := fluid{caution: r.Text("caution")}
	f.Critical = cubic.Critical{TK: r.Number("tc_K"), PPa: 1000 * r.Number("pc_kPa"), Omega: r.Number("omega")}
	for _, item := range r.List("coefficients") {
		f.Coefficients = append(f.Coefficients, r.Parse("coefficients", item))
	}
	if f.TK <= 0 || f.PPa <= 0 || len(f.Coefficients) > 3 {
		r.Fail(errors.New("tc_K and pc_kPa must be positive, with at most 3 coefficients"))
	}
	c.fluids[fluidKey{r.Text("model"), c.compoundOf(r).CAS}] = f
}

// Variant is the name under which a catalog holds one of a model's sets of group parameters.
func Variant(model cubic.Name, set string) string { return string(model) + "-" + set }

// EquationOfState returns a model of a binary with one set of group parameters, and what to beware of in it. A
// compound with no constants of the model's own takes the catalog's critical point. With usual,
// PSRK takes its customary constants where the catalog has them, and not the paper's.
func (c *Catalog) EquationOfState(model cubic.Name, set string, usual bool, compounds ...*vle.Compound) (*cubic.Binary, []string, error) {
	// What the model's own tables lack comes from those that it builds on.
	base := map[cubic.Name][]string{cubic.PSRK: {PSRK, Original}, cubic.LCVM: {Original}, cubic.WongSandler: {Dortmund}}[model]
	tables := slices.Compact(slices.Concat([]string{Variant(model, set), Variant(model, Published)}, base))
	groups, cautions, err := c.groups(tables, append([]string{string(model)}, base...), compounds)
	if err != nil {
		return nil, nil, err
	}
	p := &cubic.Binary{Model: model, Groups: groups}
	for i, compound := range compounds {
		f, ok := c.fluids[fluidKey{Variant(model, "usual"), compound.CAS}]
		if !ok || !usual {
			f, ok = c.fluids[fluidKey{string(model), compound.CAS}]
		}
		if !ok {
			f.Critical, err = compound.Critical()
			if err != nil {
				return nil, nil, err
			}
		}
		p.Fluids[i] = f.Fluid
		if f.caution != "" {
			cautions = append(cautions, compound.Name+": "+f.caution)
		}
	}
	return p, cautions, nil
}
