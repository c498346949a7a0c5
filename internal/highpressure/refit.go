package highpressure

import (
	"context"
	"maps"
	"slices"

	"congener/internal/catalog"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
	"congener/internal/work"
)

// alkylGroup is the ID of the main group CH2. It is the lowest ID, and so goes first if any family refits it.
const alkylGroup = 1

// Refit is the refit of one model's CO2/group interactions. It holds all that the results depend on, and so is their key in the cache.
type Refit struct {
	Binaries []Binary
	// Terms lists the terms of the energies that are refitted.
	Terms []settings.Term
}

// Binary is the curated data of a compound with CO2, and the published model of that pair.
type Binary struct {
	Pool      *vle.Pool
	Published vle.Model
}

// Refits returns, if the settings ask for a refit, one for each predictive model that covers any of the curated pools of CO2.
func Refits(pools []*vle.Pool, method *settings.Method) []*Refit {
	if len(method.EOS.Refit) == 0 {
		return nil
	}
	var refits []*Refit
	predictive, _ := method.EquationsOfState()
	for _, model := range predictive {
		if binaries := binariesCoveredBy(model, pools); len(binaries) > 0 {
			refits = append(refits, &Refit{Binaries: binaries, Terms: method.EOS.Refit})
		}
	}
	return refits
}

// binariesCoveredBy returns the pools of CO2 that have sets in use and published parameters for a model.
func binariesCoveredBy(model cubic.Name, pools []*vle.Pool) []Binary {
	isPublished := func(m vle.Model) bool {
		return m.Cubic() != nil && m.Cubic().Model == model && m.ParameterSet == catalog.Published
	}
	var binaries []Binary
	for _, pool := range pools {
		i := slices.IndexFunc(pool.Known.Alternatives, isPublished)
		if i >= 0 && pool.Compounds[0].CAS == vle.CarbonDioxideCAS && len(pool.Used()) > 0 {
			binaries = append(binaries, Binary{Pool: pool, Published: pool.Known.Alternatives[i]})
		}
	}
	return binaries
}

// Pools lists the pool of each binary.
func (r *Refit) Pools() []*vle.Pool {
	return lists.Map(r.Binaries, func(b Binary) *vle.Pool { return b.Pool })
}

// groupsByFamily returns the ID of the main group that stands for each chemical family: the group, other than CH2,
// that the most of its compounds have. Of equally common groups it takes the lowest ID, and if there is no other, CH2.
func (r *Refit) groupsByFamily() map[string]int {
	compoundsWith := map[string]map[int]int{} // by family, and then by group
	for _, b := range r.Binaries {
		family := b.Published.Family()
		if compoundsWith[family] == nil {
			compoundsWith[family] = map[int]int{}
		}
		// The first main group is the gas.
		for _, group := range b.Published.Cubic().Groups.Main[1:] {
			if group.ID != alkylGroup {
				compoundsWith[family][group.ID]++
			}
		}
	}
	groupOf := map[string]int{}
	for family, counts := range compoundsWith {
		commonest := alkylGroup // its count is 0, so any other group displaces it
		for _, id := range slices.Sorted(maps.Keys(counts)) {
			if counts[id] > counts[commonest] {
				commonest = id
			}
		}
		groupOf[family] = commonest
	}
	return groupOf
}

// refittedBinary is a binary with what the refit has made of its model so far.
type refittedBinary struct {
	Binary
	model *cubic.Binary
	// leftOutModel has the family's group as it was refitted without this binary. It is nil if that leaves too few points.
	// It lacks the groups that are refitted later.
	leftOutModel *cubic.Binary
	// parameters and correlations describe the refit of the family's group.
	parameters   []vle.Parameter
	correlations []vle.Correlation
}

// Run refits one group after another, by rising ID, and then compares each binary with the refitted set, whether or
// not any of its own groups has changed.
// Each group is fitted on top of the groups before it, so that the set holds together when it is read back.
func (r *Refit) Run(ctx context.Context, workers int, clock *work.Clock) *vle.Results {
	results := &vle.Results{}
	binaries := lists.Map(r.Binaries, func(b Binary) *refittedBinary {
		return &refittedBinary{Binary: b, model: b.Published.Cubic()}
	})
	groupOf := r.groupsByFamily()
	groups := slices.Compact(slices.Sorted(maps.Values(groupOf)))
	for _, group := range groups {
		// A compound may belong to a family and yet lack the group that stands for it.
		family := lists.Filter(binaries, func(b *refittedBinary) bool {
			return groupOf[b.Published.Family()] == group && b.model.Groups.Index(group) >= 0
		})
		if len(family) == 0 {
			continue
		}
		groupFit, err := r.refitGroup(ctx, group, family, workers, clock)
		if ctx.Err() != nil {
			return results
		}
		if err != nil {
			first := family[0]
			problem := first.Pool.Problem(vle.Error, "no %s refit of its family: %v", first.model.Model, err)
			results.Problems = append(results.Problems, problem)
			continue
		}
		results.Groups = append(results.Groups, groupFit)
		// The compounds of other families may have this group too.
		for _, b := range binaries {
			b.model = b.model.WithGasPair(group, groupFit.Pair)
		}
	}
	if len(results.Groups) > 0 {
		for _, b := range binaries {
			results.Fits = append(results.Fits, b.fits()...)
		}
	}
	return results
}

// refitGroup fits one group to its family, and gives each member the parameters and its left-out model.
func (r *Refit) refitGroup(ctx context.Context, group int, family []*refittedBinary, workers int, clock *work.Clock) (vle.GroupFit, error) {
	regression := &GroupRegression{Group: group, Terms: r.Terms}
	for _, b := range family {
		regression.Members = append(regression.Members, Member{Pool: b.Pool, Model: b.model})
	}
	var minima familyMinima
	var err error
	clock.Run(ctx, func(ctx context.Context) {
		minima, err = searchFamily(ctx, regression, workers)
		// The cause names the time limit, which the search's own error may not.
		if cause := context.Cause(ctx); cause != nil {
			err = cause
		}
	})
	if err != nil {
		return vle.GroupFit{}, err
	}

	// All members start from the same interactions, so the first member's model stands for them all.
	first := family[0].model
	parameters, correlations := regression.Parameters(ctx, minima.ofAll)
	for i, b := range family {
		b.parameters = parameters
		b.correlations = correlations
		if changes := minima.withoutMember[i]; changes != nil {
			b.leftOutModel = b.model.WithGasPair(group, regression.Interactions(first, changes))
		}
	}
	return vle.GroupFit{
		Model: first.Model,
		Gas:   first.Groups.Main[0],
		Group: first.Groups.Main[first.Groups.Index(group)],
		Pair:  regression.Interactions(first, minima.ofAll.P),
	}, nil
}

// fits compares the refitted model, and the left-out model if there is one, with the binary's points.
func (b *refittedBinary) fits() []*vle.Fit {
	refitted := b.compare(catalog.Refitted, b.model)
	refitted.Parameters = slices.Concat(b.parameters, refitted.Parameters)
	refitted.Correlations = b.correlations
	isUndetermined := func(p vle.Parameter) bool { return p.Undetermined }
	refitted.Flag(vle.FlagUndetermined, slices.ContainsFunc(refitted.Parameters, isUndetermined))
	if b.leftOutModel == nil {
		return []*vle.Fit{refitted}
	}
	return []*vle.Fit{refitted, b.compare(vle.LeftOut, b.leftOutModel)}
}

func (b *refittedBinary) compare(parameterSet string, equation *cubic.Binary) *vle.Fit {
	model := b.Published
	model.ParameterSet = parameterSet
	model.Equation = vle.EquationOfState{Cubic: equation, Family: b.Published.Family()}
	return Compare(b.Pool, model)
}
