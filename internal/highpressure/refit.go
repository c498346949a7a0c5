package highpressure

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
	"congener/internal/work"
)

const (
	alkylGroup = 1 // CH2
	// leftOutStarts is how many of the whole family's minima start each search without one compound.
	leftOutStarts = 2
)

// Refit is the refit of one model's CO2/group interactions, with everything that it depends on.
type Refit struct {
	Binaries []Binary
	Terms    []settings.Term
}

// Binary is curated data of a compound with CO2, and its published model.
type Binary struct {
	Pool      *vle.Pool
	Published vle.Model
}

// Refits returns, if the settings ask for them, a refit for each model that covers any of the curated pools.
func Refits(pools []*vle.Pool, method *settings.Method) []*Refit {
	var refits []*Refit
	predictive, _ := method.EquationsOfState()
	for _, model := range predictive {
		r := &Refit{Terms: method.EOS.Refit}
		for _, pool := range pools {
			i := slices.IndexFunc(pool.Known.Alternatives, func(m vle.Model) bool {
				return m.Cubic() != nil && m.Cubic().Model == model && m.ParameterSet == catalog.Published
			})
			if i >= 0 && pool.Compounds[0].CAS == vle.CarbonDioxideCAS && len(pool.Used()) > 0 {
				r.Binaries = append(r.Binaries, Binary{pool, pool.Known.Alternatives[i]})
			}
		}
		if len(r.Terms) > 0 && r.Binaries != nil {
			refits = append(refits, r)
		}
	}
	return refits
}

// Pools lists the data.
func (r *Refit) Pools() (pools []*vle.Pool) {
	for _, b := range r.Binaries {
		pools = append(pools, b.Pool)
	}
	return pools
}

// groupOf returns the main group that stands for each chemical family: its commonest but CH2, or else CH2.
func (r *Refit) groupOf() map[string]int {
	counts, chosen := map[string]map[int]int{}, map[string]int{}
	for _, b := range r.Binaries {
		family := b.Published.Family()
		if counts[family] == nil {
			counts[family], chosen[family] = map[int]int{}, alkylGroup
		}
		for _, g := range b.Published.Cubic().Groups.Main[1:] {
			if g.ID != alkylGroup {
				counts[family][g.ID]++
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

// refitted is a binary with what the refit has made of its model so far.
type refitted struct {
	Binary
	model *cubic.Binary
	// unseen is the model refitted without this binary; nil if that leaves too little.
	unseen       *cubic.Binary
	parameters   []vle.Parameter
	correlations []vle.Correlation
}

// Run refits one group after another, CH2 first, each on top of those before, so that the set holds together when it is read back.
func (r *Refit) Run(ctx context.Context, workers int, clock *work.Clock) *vle.Results {
	found, groupOf := &vle.Results{}, r.groupOf()
	var all []*refitted
	for _, b := range r.Binaries {
		all = append(all, &refitted{Binary: b, model: b.Published.Cubic()})
	}
	for _, group := range slices.Compact(slices.Sorted(maps.Values(groupOf))) {
		family := slices.DeleteFunc(slices.Clone(all), func(b *refitted) bool {
			return groupOf[b.Published.Family()] != group || b.model.Groups.Index(group) < 0
		})
		if len(family) == 0 {
			continue
		}
		groupFit, err := r.refitGroup(ctx, group, family, workers, clock)
		if ctx.Err() != nil {
			return found
		}
		if err != nil {
			found.Problems = append(found.Problems, family[0].Pool.Problem(vle.Error, "no %s refit of its family: %v", family[0].model.Model, err))
			continue
		}
		found.Groups = append(found.Groups, groupFit)
		for _, b := range all {
			b.model = b.model.WithGasPair(group, groupFit.Pair)
		}
	}
	if found.Groups != nil {
		for _, b := range all {
			found.Fits = append(found.Fits, b.fits()...)
		}
	}
	return found
}

// refitGroup fits one group to its family, and gives each member its parameters and its unseen model.
func (r *Refit) refitGroup(ctx context.Context, group int, family []*refitted, workers int, clock *work.Clock) (vle.GroupFit, error) {
	problem := &GroupRegression{Group: group, Terms: r.Terms}
	for _, b := range family {
		problem.Members = append(problem.Members, Member{Pool: b.Pool, Model: b.model})
	}
	var best lsq.Minimum
	var without [][]float64
	var err error
	clock.Run(ctx, func(ctx context.Context) {
		best, without, err = searchFamily(ctx, problem, workers)
		err = cmp.Or(context.Cause(ctx), err)
	})
	if err != nil {
		return vle.GroupFit{}, err
	}
	first := family[0].model
	parameters, correlations := problem.Parameters(ctx, best)
	for i, b := range family {
		b.parameters, b.correlations = parameters, correlations
		if without[i] != nil {
			b.unseen = b.model.WithGasPair(group, problem.Interactions(first, without[i]))
		}
	}
	return vle.GroupFit{
		Model: first.Model, Gas: first.Groups.Main[0], Group: first.Groups.Main[first.Groups.Index(group)], Pair: problem.Interactions(first, best.P),
	}, nil
}

// fits compares the refitted model, and the unseen one, with the binary's points.
func (b *refitted) fits() []*vle.Fit {
	compare := func(set string, equation *cubic.Binary) *vle.Fit {
		model := b.Published
		model.ParameterSet, model.Equation = set, vle.EquationOfState{Cubic: equation, Family: model.Family()}
		return Compare(b.Pool, model)
	}
	own := compare(catalog.Refitted, b.model)
	own.Parameters, own.Correlations = slices.Concat(b.parameters, own.Parameters), b.correlations
	own.Flag(vle.FlagUndetermined, slices.ContainsFunc(own.Parameters, func(p vle.Parameter) bool { return p.Undetermined }))
	if b.unseen == nil {
		return []*vle.Fit{own}
	}
	return []*vle.Fit{own, compare(vle.LeftOut, b.unseen)}
}

// searchFamily returns the best parameters for a whole family, and for the family without each member; nil where that leaves too little.
func searchFamily(ctx context.Context, problem *GroupRegression, workers int) (all lsq.Minimum, without [][]float64, err error) {
	search := func(starts [][]float64, leftOut []int) ([]lsq.Minimum, error) {
		minima := make([]lsq.Minimum, len(starts))
		return minima, work.ForEach(ctx, workers, len(starts), func(i int) error {
			return work.Guard(func() (err error) {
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
