package coherence

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/settings"
	"congener/internal/vle"
)

const (
	fewestToScreen = 7
	// mostAtOnce bounds the cubic cost: a larger set is screened as interleaved parts.
	mostAtOnce = 64
	// A set in which over one point in pointsPerOutlier looks mistyped is simply noisy.
	pointsPerOutlier = 5
	// grossFactor is the typical size of a typing error, over the least that counts as one.
	grossFactor = 2.5
	// At an end of a set, a smoother that suits the other points may still extrapolate badly.
	// So their evidence counts less there, and the odds must be higher. Nearly every point of a ternary is at some edge.
	endTrust, endCaution, ternaryCaution = 0.15, 2, 50
	// vaporNoise is the typical variance of y over that of ln P.
	vaporNoise = 0.3
	// pureAgreement is how near the catalog's a pure pressure must be to stand above suspicion.
	pureAgreement = 0.02
)

// observation is a point with its components from light to heavy.
type observation struct {
	vle.Sample
	x, y place
	hasY bool
	// guides holds what each sound model gives there.
	guides []bubble
	// confirmed means that it is a pure liquid whose pressure the catalog confirms.
	confirmed bool
}

// channel is one quantity that should vary smoothly along a set, in several views.
type channel struct {
	observations []observation
	views        []smoother
	// offGuides holds each observation's residual from each guide: [guide][observation].
	offGuides [][]float64
	floor     float64 // the least noise to expect
	ternary   bool
	// endsCritical means that the last point may be near a critical point, where y turns sharply toward x.
	endsCritical bool
	// judge turns a residual into the size of the error over the least that counts, and a description.
	judge func(o *observation, residual float64) (size float64, finding string)
}

// screen rejects the single stray values of a binary or ternary set, and marks for review those of which it is unsure.
func screen(ctx context.Context, set *vle.Dataset, pool *vle.Pool, rules *settings.Outlier) {
	if set.Condition == vle.Mixed {
		return
	}
	pool = pool.Reordered(vle.ByVolatility)
	components := pool.Components()
	var all []observation
	for _, s := range vle.AcceptedPoints(set) {
		v := set.InOrder(s.Point, components)
		o := observation{Sample: s, x: v.X.Numbers(), y: v.Y.Numbers(), hasY: v.Y.Known(len(components))}
		o.confirmed = isConfirmedPure(&o, pool.Compounds)
		all = append(all, o)
	}
	slices.SortStableFunc(all, func(a, b observation) int { return slices.Compare(a.x[:], b.x[:]) })
	parts := (len(all) + mostAtOnce - 1) / mostAtOnce
	for part := range parts {
		var observations []observation
		for i := part; i < len(all); i += parts {
			observations = append(observations, all[i])
		}
		channelsOf := func(standing []observation) []*channel {
			all := channels(standing, set, components, rules)
			for _, c := range all {
				c.ternary, c.endsCritical = len(components) > 2, c.endsCritical && set.HighPressure
			}
			return all
		}
		found := suspects(observations, suspicion*rules.Odds, channelsOf)
		if len(found) > 0 {
			found = suspects(withGuides(ctx, pool, set, observations, found), suspicion*rules.Odds, channelsOf)
		}
		for _, s := range found {
			if !slices.ContainsFunc(found, s.supports) {
				s.decide(rules)
			}
		}
	}
}

func isConfirmedPure(o *observation, compounds []*vle.Compound) bool {
	i := slices.Index(o.x[:], 1)
	return i >= 0 && compounds[i].Psat != nil && math.Abs(o.PkPa.V/compounds[i].Psat.At(o.TK.V)-1) <= pureAgreement
}

// suspects sets aside the likeliest outlier of the observations, and then that of the rest, and so on.
func suspects(observations []observation, leastOdds float64, channels func([]observation) []*channel) (found []suspect) {
	standing := slices.Clone(observations)
	for range len(observations) / pointsPerOutlier {
		worst := suspect{odds: leastOdds}
		for i, c := range channels(standing) {
			c.examine(i, &worst)
		}
		if worst.point == nil {
			break
		}
		is := func(o observation) bool { return o.Point == worst.point }
		worst.rank = slices.IndexFunc(observations, is)
		found, standing = append(found, worst), slices.DeleteFunc(standing, is)
	}
	return found
}

// examine replaces worst by the channel's likeliest outlier, if that is likelier. Each point is
// predicted from the others by all the smoothers, each weighted by how well it explains those others.
func (c *channel) examine(number int, worst *suspect) {
	n := len(c.observations)
	if n < fewestToScreen {
		return
	}
	dof := n - 2
	var all [][]prediction
	for _, s := range c.views {
		all = append(all, s.predictAll(c.floor, dof)...)
	}
	scatter, gross := distuv.StudentsT{Sigma: 1, Nu: float64(dof)}, distuv.StudentsT{Sigma: 1, Nu: 2}
	for i := range c.observations {
		best := math.Inf(-1)
		for _, p := range all {
			best = max(best, p[i].lnEvidence)
		}
		trust, caution := 1.0, 1.0
		switch {
		case c.observations[i].confirmed:
			continue
		case c.ternary:
			trust, caution = endTrust, ternaryCaution
		case i == n-1 && c.endsCritical:
			continue
		case c.isEnd(i):
			trust, caution = endTrust, endCaution
		}
		var total, residual, density, spread float64
		for _, p := range all {
			if weight := math.Exp(trust * (p[i].lnEvidence - best)); weight > 1e-6 {
				total, residual, spread = total+weight, residual+weight*p[i].residual, spread+weight*p[i].scale
				density += weight * scatter.Prob(p[i].residual/p[i].scale) / p[i].scale
			}
		}
		residual, density, spread = residual/total, density/total, spread/total
		size, finding := c.judge(&c.observations[i], residual)
		width := math.Hypot(grossFactor*residual/size, spread)
		if odds := gross.Prob(residual/width) / width / density / caution; size >= 1 && odds > worst.odds {
			*worst = suspect{
				point: c.observations[i].Point, odds: odds, finding: finding,
				channel: number, size: math.Copysign(size, residual), offGuides: c.leastOffGuides(i),
			}
		}
	}
}

// isEnd counts the mixture next to a pure liquid too, since the curve may do anything between them.
func (c *channel) isEnd(i int) bool {
	return i == 0 || i == len(c.observations)-1 || c.observations[i-1].x[1] == 1 || c.observations[i+1].x[0] == 1
}

// leastOffGuides returns the size of an observation's error by the guide that is nearest to it. A guide
// that misses both neighbors one way, and meets the point, meets it by chance: there the step to them counts.
func (c *channel) leastOffGuides(i int) vle.Opt {
	least := math.Inf(1)
	for _, residuals := range c.offGuides {
		size, _ := c.judge(&c.observations[i], residuals[i])
		if !c.ternary && !c.isEnd(i) && residuals[i-1]*residuals[i+1] > 0 {
			bias := math.Copysign(min(math.Abs(residuals[i-1]), math.Abs(residuals[i+1])), residuals[i-1])
			step, _ := c.judge(&c.observations[i], residuals[i]-bias)
			size = max(size, step)
		}
		least = min(least, size)
	}
	return vle.Some(least)
}
