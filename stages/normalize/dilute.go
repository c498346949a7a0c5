package normalize

import (
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Dilute completes the points of a dilute system with the solvent's model: its
// bubble point, x2 where only T was measured, and the volatilities that need K2 or K3.
func Dilute(system *vle.System, solvent *thermo.Mixture) []vle.Problem {
	var problems []vle.Problem
	for _, set := range system.Sets {
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status != vle.Accepted {
				continue
			}
			if err := completeDilute(p, system.Compounds, solvent); err != nil {
				p.Mark(vle.Incomplete, vle.RuleSolvent, "%v", err)
				problems = append(problems, p.Problem(vle.Error, "%s: %v", system.Compounds[0].Name, err))
			}
		}
	}
	return problems
}

func completeDilute(p *vle.Point, compounds []*vle.Compound, solvent *thermo.Mixture) error {
	x, y := phases(&p.Stated, compounds, true)
	if !x[1].known() {
		x2, err := solvent.CompositionBoilingAt(p.TK.V, p.PkPa.V)
		if err != nil {
			return err
		}
		x[1], x[2] = exact(x2), exact(1-x2)
		p.X = x.fractions()
	}
	var err error
	if p.Solvent, err = p.Boil(solvent); err != nil {
		return err
	}
	setVolatilities(p, x, y, exact(p.Solvent.K2), exact(p.Solvent.K3))
	return nil
}
