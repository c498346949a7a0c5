package normalize

import (
	"congener/internal/kinds"
	"congener/internal/vle"
)

// Complete returns the pool with all that its points owe to the model of its preferred solvent set. A kind that needs no solvent comes back as it is.
func Complete(pool *vle.Pool) (*vle.Pool, []vle.Problem) {
	complete := kinds.Of(pool.Kind).Complete
	if complete == nil || !kinds.CanComplete(pool) {
		return pool, nil
	}
	pool = pool.Clone()
	var problems []vle.Problem
	for _, set := range pool.Sets {
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status != vle.Accepted {
				continue
			}
			if err := complete(p, pool.Compounds, pool.Known.Solvents[0].Mixture); err != nil {
				p.Mark(vle.Incomplete, vle.RuleSolvent, "%v", err)
				problems = append(problems, p.Problem(vle.Error, "%s: %v", pool.Compounds[0].Name, err))
			}
		}
	}
	return pool, problems
}
