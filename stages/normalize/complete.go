package normalize

import (
	"congener/internal/kinds"
	"congener/internal/vle"
)

// Complete returns a copy of the pool in which each point also has the values that come from the model of the
// preferred solvent set, such as the bubble point under a trace solute. A point at which the model fails becomes
// incomplete, with an error. A pool that needs no solvent, or has no solvent set, comes back as it is.
func Complete(pool *vle.Pool) (*vle.Pool, []vle.Problem) {
	completePoint := kinds.Of(pool.Kind).Complete
	if completePoint == nil || !kinds.CanComplete(pool) {
		return pool, nil
	}
	pool = pool.Clone()
	solvent := pool.Known.Solvents[0].Mixture
	var problems []vle.Problem
	for _, set := range pool.Sets {
		for i := range set.Points {
			p := &set.Points[i]
			if p.Status != vle.Accepted {
				continue
			}
			if err := completePoint(p, pool.Compounds, solvent); err != nil {
				p.Mark(vle.Incomplete, vle.RuleSolvent, "%v", err)
				problems = append(problems, p.Problem(vle.Error, "%s: %v", pool.Compounds[0].Name, err))
			}
		}
	}
	return pool, problems
}
