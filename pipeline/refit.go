package pipeline

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"congener/internal/catalog"
	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/stages/regress"
)

const (
	alkylGroup = 1 // CH2
	// leftOutStarts is how many of the whole family's minima start each search without one compound.
	leftOutStarts = 2
)

// refitJob is the refit of one model's CO2/group interactions, with everything that it depends on.
type refitJob struct {
	Members []refitMember
	Method  *settings.Method
}

type refitMember struct {
	System *vle.System
	Model  vle.Model
}

// refitJobs takes from finished jobs the CO2 systems that each model covers.
func (p *plan) refitJobs(jobs []*job) []*refitJob {
	var refits []*refitJob
	for _, model := range p.EquationsOfState() {
		r := &refitJob{Method: &p.Method}
		for _, j := range jobs {
			i := slices.IndexFunc(j.Rivals, func(m vle.Model) bool {
				return m.Cubic != nil && m.Cubic.Model == model && m.ParameterSet == catalog.Published
			})
			if i >= 0 && j.System.Compounds[0].CAS == vle.CarbonDioxideCAS && len(j.System.Used()) > 0 {
				r.Members = append(r.Members, refitMember{j.System, j.Rivals[i]})
			}
		}
		if len(p.EOS.Refit) > 0 && r.Members != nil {
			refits = append(refits, r)
		}
	}
	return refits
}

// groupOf returns the main group that stands for each chemical family: its commonest but CH2, or else CH2.
func (r *refitJob) groupOf() map[string]int {
	counts, chosen := map[string]map[int]int{}, map[string]int{}
	for _, m := range r.Members {
		if counts[m.Model.Family] == nil {
			counts[m.Model.Family], chosen[m.Model.Family] = map[int]int{}, alkylGroup
		}
		for _, g := range m.Model.Cubic.Groups.Main[1:] {
			if g.ID != alkylGroup {
				counts[m.Model.Family][g.ID]++
			}
		}
	}
	for family, count := range counts {
		for _, id := range slices.Sorted(maps.Keys(count)) {
			if count[id] > count[chosen[family]] {
				chosen[family] = id
			}
		}
	}
	return chosen
}

// run refits one group after another, CH2 first, each on top of those before, so that the set holds together when it is read back.
func (r *refitJob) run(ctx context.Context, workers int, c *clock) *vle.Results {
	found, groupOf := &vle.Results{}, r.groupOf()
	models, leftOut := make([]*cubic.Predictive, len(r.Members)), make([]*cubic.Predictive, len(r.Members))
	fitted := make([]vle.Fit, len(r.Members))
	for i, m := range r.Members {
		models[i] = m.Model.Cubic
	}
	for _, group := range slices.Compact(slices.Sorted(maps.Values(groupOf))) {
		problem := &regress.GroupProblem{Group: group, Terms: r.Method.EOS.Refit}
		var indexes []int
		for i, m := range r.Members {
			if groupOf[m.Model.Family] == group && models[i].Groups.Index(group) >= 0 {
				problem.Members, indexes = append(problem.Members, regress.Member{System: m.System, Model: models[i]}), append(indexes, i)
			}
		}
		if indexes == nil {
			continue
		}
		first := problem.Members[0].Model
		var all lsq.Minimum
		var without [][]float64
		var err error
		c.run(ctx, func(ctx context.Context) {
			all, without, err = searchFamily(ctx, problem, workers)
			err = cmp.Or(context.Cause(ctx), err)
		})
		if ctx.Err() != nil {
			return found
		} else if err != nil {
			found.Problems = append(found.Problems, problem.Members[0].System.Problem(vle.Error, "no %s refit of its family: %v", first.Model, err))
			continue
		}
		fit := vle.GroupFit{Model: first.Model, Gas: first.Groups.Main[0], Group: first.Groups.Main[first.Groups.Index(group)], Pair: problem.Interactions(first, all.P)}
		found.Groups = append(found.Groups, fit)
		parameters, correlations := problem.Parameters(ctx, all)
		for k, i := range indexes {
			fitted[i].Parameters, fitted[i].Correlations = parameters, correlations
			if without[k] != nil {
				leftOut[i] = models[i].WithGasPair(group, problem.Interactions(first, without[k]))
			}
		}
		for i := range models {
			models[i] = models[i].WithGasPair(group, fit.Pair)
		}
	}
	for i, m := range r.Members {
		for k, set := range []string{catalog.Refitted, vle.LeftOut} {
			m.Model.Cubic, m.Model.ParameterSet = []*cubic.Predictive{models[i], leftOut[i]}[k], set
			if m.Model.Cubic != nil && found.Groups != nil {
				fit := regress.Flash(m.System, m.Model)
				found.Fits = append(found.Fits, fit)
				if set == catalog.Refitted {
					fit.Parameters, fit.Correlations = slices.Concat(fitted[i].Parameters, fit.Parameters), fitted[i].Correlations
					fit.Flag(vle.FlagUndetermined, slices.ContainsFunc(fit.Parameters, func(p vle.Parameter) bool { return p.Undetermined }))
				}
			}
		}
	}
	return found
}

// searchFamily returns the best parameters for a whole family, and for the family without each member; nil where that leaves too little.
func searchFamily(ctx context.Context, problem *regress.GroupProblem, workers int) (all lsq.Minimum, without [][]float64, err error) {
	search := func(starts [][]float64, leftOut []int) ([]lsq.Minimum, error) {
		minima := make([]lsq.Minimum, len(starts))
		return minima, forEach(ctx, workers, len(starts), func(i int) error {
			return guard(func() (err error) {
				minima[i], err = problem.Minimize(ctx, starts[i], leftOut[i])
				if leftOut[i] >= 0 {
					return nil // the minimum is then empty
				}
				return err
			})
		})
	}
	byCost := func(a, b lsq.Minimum) int { return cmp.Compare(a.Cost, b.Cost) }
	starts := problem.Starts()
	minima, err := search(starts, slices.Repeat([]int{-1}, len(starts)))
	if err != nil {
		return all, nil, err
	}
	slices.SortStableFunc(minima, byCost)
	// Each fold also starts from the published values, which owe nothing to the compound that is left out.
	seeds := [][]float64{starts[0]}
	for _, m := range slices.CompactFunc(slices.Clone(minima), func(a, b lsq.Minimum) bool { return max(a.Cost, b.Cost) < 1.001*min(a.Cost, b.Cost) }) {
		if len(seeds) <= leftOutStarts {
			seeds = append(seeds, m.P)
		}
	}
	var leftOut []int
	for member := range problem.Members {
		leftOut = append(leftOut, slices.Repeat([]int{member}, len(seeds))...)
	}
	folds, err := search(slices.Repeat(seeds, len(problem.Members)), leftOut)
	for fold := range slices.Chunk(folds, len(seeds)) {
		without = append(without, slices.MinFunc(fold, byCost).P)
	}
	return minima[0], without, err
}
