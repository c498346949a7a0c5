package crosscheck

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/slip"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// Misses are in shares of what makes a fit poor.
const (
	// suspectMiss is that from the fit of all sets above which a set is looked into.
	suspectMiss = 1.0
	// A slip explains a set that the others miss by over slipMiss, if it brings that under their widening, and under slipShare of what it was.
	slipMiss, slipShare = 2.0, 0.4
	// mostCandidates bounds the fits of one round: each candidate needs one without it.
	mostCandidates = 5
)

// check is the cross-check of one pool.
type check struct {
	ctx   context.Context
	pool  *vle.Pool
	rules *settings.CrossCheck
	// standing holds the sets against which nothing has been found, and changed the new versions of the others.
	standing, changed []*vle.Dataset
	ownFits           map[*vle.Dataset]*witness
}

func newCheck(ctx context.Context, pool *vle.Pool, rules *settings.Curation) *check {
	standing := slices.DeleteFunc(kinds.OnlyVLE(pool.Used()), func(set *vle.Dataset) bool { return set.Count(vle.Accepted) == 0 })
	return &check{ctx: ctx, pool: pool, rules: &rules.CrossCheck, standing: standing, ownFits: map[*vle.Dataset]*witness{}}
}

func without(sets []*vle.Dataset, set *vle.Dataset) []*vle.Dataset {
	return slices.DeleteFunc(slices.Clone(sets), func(other *vle.Dataset) bool { return other == set })
}

func (c *check) dismiss(set *vle.Dataset, reason string) *vle.Dataset {
	dismissed := set.Excluding(reason)
	dismissed.Dismissed = true
	c.standing, c.changed = without(c.standing, set), append(c.changed, dismissed)
	return dismissed
}

func (c *check) doubt(set *vle.Dataset, reason string) {
	doubted := *set
	doubted.Doubt, doubted.ReasonQuotesRow = reason, true
	c.standing, c.changed = without(c.standing, set), append(c.changed, &doubted)
}

// run leaves a pool alone if none of its sets is sound. Its fit then fails, and names the cause.
func (c *check) run() {
	if len(c.standing) < 2 {
		return
	}
	c.dismissImpossible()
	suspects := c.suspects()
	if len(suspects)+len(c.changed) == 0 {
		return
	}
	// What a set says against itself goes first, since two with the same slip would outvote a good one.
	before := len(c.standing)
	for _, set := range c.candidates(suspects, len(suspects)) {
		cause := c.ownSlip(set, false)
		if cause != "" && slices.ContainsFunc(without(c.standing, set), c.confirmsCatalog) {
			c.dismiss(set, "it contradicts the pure vapor pressures: "+cause)
		}
	}
	if len(c.standing) < before {
		suspects = c.suspects()
	}
	for len(suspects) > 0 && len(c.standing) > 1 && c.settleWorst(suspects) {
		suspects = c.suspects()
	}
	if len(c.standing) == 0 && !slices.ContainsFunc(c.changed, (*vle.Dataset).NeedsReview) {
		c.changed = nil
	}
}

func (c *check) dismissImpossible() {
	for _, set := range c.standing {
		if why := slip.Impossibility([]*vle.Dataset{set}, c.pool.Compounds); why != "" {
			c.dismiss(set, why+": "+cmp.Or(c.ownSlip(set, true), slip.Usual))
		}
	}
}

// consult fits the sets. The vapor is taken as ideal, which is fast, and errs far less than a gross fault.
func (c *check) consult(options settings.Fit, sets ...*vle.Dataset) *witness {
	f := kinds.Of(c.pool.Kind).Fit(c.ctx, kinds.Request{
		Pool: c.pool.WithSets(sets), Model: string(thermo.NRTL), Objective: vle.ObjectiveScaled,
		Solvent: c.pool.Known.Solvent(thermo.NRTL), Options: options, Bare: true, Rough: true,
	})
	return &witness{sets: sets, fit: f}
}

// own returns the fit of a set by itself, which is made only once.
func (c *check) own(set *vle.Dataset) *witness {
	if c.ownFits[set] == nil {
		c.ownFits[set] = c.consult(settings.Fit{}, set)
	}
	return c.ownFits[set]
}

// suspects returns the sets that a fit of them all misses, the worst first.
// It has no slopes in T, with which it could bend to a wrong set at a temperature of its own.
func (c *check) suspects() []*vle.Dataset {
	if len(c.standing) < 2 {
		return nil
	}
	var stiff settings.Fit
	for i, a := range c.pool.Compounds {
		for _, b := range c.pool.Compounds[:i] {
			pair := []settings.Compound{settings.Compound(a.CAS), settings.Compound(b.CAS)}
			stiff.Fixed = append(stiff.Fixed, settings.Fixed{Model: thermo.NRTL, Pair: pair, AT12: new(0.0), AT21: new(0.0)})
		}
	}
	all := c.consult(stiff, c.standing...)
	shares := map[*vle.Dataset]float64{}
	for _, set := range c.standing {
		shares[set] = all.missOf(set).share()
	}
	suspects := slices.DeleteFunc(slices.Clone(c.standing), func(set *vle.Dataset) bool { return shares[set] <= suspectMiss })
	slices.SortStableFunc(suspects, func(a, b *vle.Dataset) int { return cmp.Compare(shares[b], shares[a]) })
	return suspects
}

// candidates returns at most so many suspects. In a small pool it returns every set, since there a wrong one can pull the fit its way.
func (c *check) candidates(suspects []*vle.Dataset, most int) []*vle.Dataset {
	if len(c.standing) <= mostCandidates {
		return c.standing
	}
	return suspects[:min(len(suspects), most)]
}

// ownSlip returns the slip without which the set could be fitted by itself, or "" if there is none, or it can be as it is.
func (c *check) ownSlip(set *vle.Dataset, impossible bool) string {
	miss := func(sets []*vle.Dataset) float64 { return slip.MissOf(c.consult(settings.Fit{}, sets...).fit) }
	sets, asRead := []*vle.Dataset{set}, math.Inf(1)
	if !impossible {
		own := c.own(set).fit
		if own.Failure != nil && own.Failure.Cause != vle.NoSolution {
			return ""
		}
		asRead = slip.MissOf(own)
	}
	return slip.ByOwnFit(sets, c.pool.Compounds, asRead, miss)
}

// charge is a set that the others contradict.
type charge struct {
	set    *vle.Dataset
	others *witness
	miss   miss
	// cause is the slip that explains it, or "".
	cause string
}

// strain is how badly the other sets agree among themselves.
func (ch *charge) strain() float64 {
	return ch.others.fit.ObjectiveValue.V / float64(ch.others.fit.NPoints)
}

// chargeAgainst returns nil unless the set is grossly off from the others, or less so but by a slip.
func (c *check) chargeAgainst(set *vle.Dataset) *charge {
	others := c.consult(settings.Fit{}, without(c.standing, set)...)
	if len(others.described()) == 0 {
		return nil
	}
	m, widening := others.missOf(set), others.widening(set)
	ch := &charge{set: set, others: others, miss: m}
	if m.share() > slipMiss {
		sets := []*vle.Dataset{set}
		ch.cause = slip.Best(slip.Candidates(sets, c.pool.Compounds, m.lnShortfall), sets, c.pool.Compounds, min(widening, slipShare*m.share()),
			func(corrected []*vle.Dataset) float64 { return others.missOf(corrected[0]).share() })
	}
	if ch.cause == "" && m.lnP < widening*math.Log1p(c.rules.MinP) && m.y < widening*c.rules.MinY {
		return nil
	}
	return ch
}

// settleWorst deals with the set without which the others agree best. It reports whether there was any to deal with.
func (c *check) settleWorst(suspects []*vle.Dataset) bool {
	var charges []*charge
	for _, set := range c.candidates(suspects, mostCandidates) {
		if ch := c.chargeAgainst(set); ch != nil {
			charges = append(charges, ch)
		}
	}
	if len(charges) == 0 {
		return false
	}
	worst := slices.MinFunc(charges, func(a, b *charge) int { return cmp.Compare(a.strain(), b.strain()) })
	against := worst.others.described()
	cause := cmp.Or(worst.cause, slip.Usual)
	independent := slices.ContainsFunc(against, func(set *vle.Dataset) bool { return set.Source != against[0].Source })
	switch {
	case len(against) > 1 && (worst.cause != "" || independent || against[0].Source == worst.set.Source):
		c.dismiss(worst.set, fmt.Sprintf("it contradicts %d other sets, %v: %s", len(against), worst.miss, cause))
	case c.contradictsCatalog(worst.set):
		dismissed := c.dismiss(worst.set, fmt.Sprintf("it contradicts the pure vapor pressures and the set at %v, %v: %s", against[0].Origin, worst.miss, cause))
		dismissed.ReasonQuotesRow = true
	default:
		c.doubt(worst.set, fmt.Sprintf("it contradicts the set at %v, %v, and nothing says which is right; if it is this one, %s", against[0].Origin, worst.miss, cause))
		for _, set := range against {
			c.doubt(set, fmt.Sprintf("it contradicts the set at %v, %v, and nothing says which is right", worst.set.Origin, worst.miss))
		}
	}
	return true
}

// contradictsCatalog reports whether no liquid at all could give the set with the catalog's vapor pressures.
func (c *check) contradictsCatalog(set *vle.Dataset) bool {
	own := c.own(set)
	return own.fit.Failure == nil && len(own.described()) == 0
}

// confirmsCatalog reports whether a set can be fitted well with the catalog's vapor pressures. If none can, those may be at fault.
func (c *check) confirmsCatalog(set *vle.Dataset) bool {
	return slip.MissOf(c.own(set).fit) <= 1
}
