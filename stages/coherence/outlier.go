package coherence

// The outlier rule looks for a single mistyped y, P or T in a binary or ternary set:
//
//  1. Each of these quantities is smoothed along the set in several ways (outlier_quantity.go), and each smoother
//     predicts every point from the other points (outlier_smoother.go).
//  2. A point's residual gives the odds of a gross error against the set's own scatter (outlier_odds.go).
//     The point with the highest odds is left out as a suspect, and the rest are searched again.
//  3. If there are suspects, activity models are fitted to the other points (outlier_model.go),
//     and the search is repeated with their help.
//  4. Each suspect is rejected, marked for review or kept (outlier_verdict.go).
//
// The thresholds in these files were tuned on errors planted in real sets; docs/consistency.md has the rates.

import (
	"context"
	"math"
	"slices"

	"congener/internal/settings"
	"congener/internal/vle"
)

const (
	// fewestToScreen is how many points it takes to estimate both a curve and the scatter about it.
	fewestToScreen = 7
	// mostAtOnce bounds the cubic cost of a smoother: a larger set is screened as interleaved parts.
	mostAtOnce = 64
	// At most one point in pointsPerOutlier becomes a suspect. If more look mistyped, the set is noisy.
	pointsPerOutlier = 5
	// pureAgreement is how near, relatively, a pure liquid's pressure must be to its vapor pressure to be above suspicion.
	pureAgreement = 0.02
)

// composition is the mole fractions of a phase from the most volatile component to the least.
// The smoothers also keep their transformed coordinates in this type.
type composition [vle.MaxComponents]float64

// observation is a point as the screen sees it.
type observation struct {
	vle.Sample
	x, y composition
	hasY bool
	// modeled holds the bubble point at x by each model that describes the set. It is empty in the first search.
	modeled []bubblePoint
	// isConfirmedPure means that the point is a pure liquid whose pressure the catalog confirms.
	isConfirmedPure bool
}

// screen is the search for outliers in one set.
type screen struct {
	// pool has its compounds in order from the lightest to the heaviest.
	pool  *vle.Pool
	set   *vle.Dataset
	rules *settings.Outlier
}

// applyOutlierRule screens each set by itself, so it has no comparisons between sources to return.
func applyOutlierRule(ctx context.Context, pool *vle.Pool, rules *settings.Curation) []vle.Comparison {
	if rules.Outlier.Enabled {
		for _, set := range pool.Sets {
			screenSet(ctx, set, pool, &rules.Outlier)
		}
	}
	return nil
}

// screenSet rejects the outliers of a binary or ternary set, and marks for review the points of which it is unsure.
func screenSet(ctx context.Context, set *vle.Dataset, pool *vle.Pool, rules *settings.Outlier) {
	if set.Condition == vle.Mixed {
		return // with neither T nor P constant, the points lie on no curve
	}
	s := screen{pool: pool.Reordered(vle.ByVolatility), set: set, rules: rules}
	for _, observations := range interleave(s.observations(), mostAtOnce) {
		// Models are costly to fit, so that is done only once the smoothers alone have found something.
		suspects := s.findSuspects(observations)
		if len(suspects) > 0 {
			suspects = s.findSuspects(s.withModels(ctx, observations, suspects))
		}
		for _, suspect := range suspects {
			// Two neighbors that are off alike are a bend in the curve, and not two typing errors.
			if !slices.ContainsFunc(suspects, suspect.agreesWithNeighbor) {
				suspect.markPoint(rules)
			}
		}
	}
}

// observations returns the accepted points of the set, by rising fraction of the lightest component.
func (s *screen) observations() []observation {
	components := s.pool.Components()
	var observations []observation
	for _, sample := range vle.AcceptedPoints(s.set) {
		v := s.set.InOrder(sample.Point, components)
		o := observation{Sample: sample, x: v.X.Numbers(), y: v.Y.Numbers(), hasY: v.Y.Known(len(components))}
		o.isConfirmedPure = isConfirmedPure(&o, s.pool.Compounds)
		observations = append(observations, o)
	}
	slices.SortStableFunc(observations, func(a, b observation) int { return slices.Compare(a.x[:], b.x[:]) })
	return observations
}

func isConfirmedPure(o *observation, compounds []*vle.Compound) bool {
	pure := slices.Index(o.x[:], 1)
	if pure < 0 || compounds[pure].Psat == nil {
		return false
	}
	return math.Abs(o.PkPa.V/compounds[pure].Psat.At(o.TK.V)-1) <= pureAgreement
}

// interleave deals the items out in turn to as few parts as will hold them, so that each part spans their whole range.
func interleave[T any](items []T, mostInPart int) [][]T {
	parts := make([][]T, (len(items)+mostInPart-1)/mostInPart)
	for i, item := range items {
		part := i % len(parts)
		parts[part] = append(parts[part], item)
	}
	return parts
}

// findSuspects leaves out the likeliest outlier of the observations, then the likeliest of the rest, and so on.
// An outlier bends the curve toward itself, so its neighbors are judged only once it is gone.
func (s *screen) findSuspects(observations []observation) []suspect {
	var suspects []suspect
	remaining := slices.Clone(observations)
	for range len(observations) / pointsPerOutlier {
		// It starts as no point, with the odds that a suspect must beat.
		likeliest := suspect{odds: suspectOddsFactor * s.rules.Odds}
		for i, q := range s.quantities(remaining) {
			if found, ok := q.likeliestOutlier(likeliest.odds); ok {
				likeliest = found
				likeliest.quantity = i
			}
		}
		if likeliest.point == nil {
			break
		}
		isLikeliest := func(o observation) bool { return o.Point == likeliest.point }
		likeliest.position = slices.IndexFunc(observations, isLikeliest)
		suspects = append(suspects, likeliest)
		remaining = slices.DeleteFunc(remaining, isLikeliest)
	}
	return suspects
}
