package coherence

import (
	"cmp"
	"context"
	"math"
	"slices"

	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/vle"
)

// localCurvePoints is how many neighbors of a concentrated pair make its curve: few enough for a quadratic to follow.
const localCurvePoints = 8

// compareDilute applies the pair rule to K1 and alpha12 of a trace solute, at the same x2 of the solvent.
// The samples must be sorted by x2.
func compareDilute(ctx context.Context, pool *vle.Pool, samples []vle.Sample, rules *settings.Pair) []vle.Comparison {
	rule := pairRule{
		Pair:         rules,
		components:   pool.Components(),
		x:            func(s vle.Sample) float64 { return s.Solvent.X2 },
		xName:        "x2",
		volatilities: func(s vle.Sample) (k1, alpha12 vle.Opt) { return s.K1.Opt, s.Alpha12.Opt },
		fitCurve:     func(others []vle.Sample, _ vle.Sample) referenceCurve { return fitTrendCurve(others) },
	}
	return rule.apply(ctx, samples)
}

// compareConcentrated applies the pair rule to K of the lightest component, whichever way the tables list it.
func compareConcentrated(ctx context.Context, pool *vle.Pool, samples []vle.Sample, rules *settings.Pair) []vle.Comparison {
	components := pool.Reordered(vle.ByVolatility).Components()
	values := lightestFirst{}
	var withK1 []vle.Sample
	for _, s := range samples {
		v := s.Set.InOrder(s.Point, components)
		if v.X[0].V > 0 && v.X[0].V < 1 && v.Y[0].Or(0) > 0 {
			values[s.Point] = v
			withK1 = append(withK1, s)
		}
	}
	slices.SortStableFunc(withK1, func(a, b vle.Sample) int {
		return cmp.Or(cmp.Compare(values.x1(a), values.x1(b)), cmp.Compare(values.k1(a), values.k1(b)))
	})
	rule := pairRule{
		Pair:         rules,
		components:   components,
		x:            values.x1,
		xName:        "x1",
		secondX:      values.x2,
		volatilities: func(s vle.Sample) (k1, alpha12 vle.Opt) { return vle.Some(values.k1(s)), vle.Opt{} },
		fitCurve:     values.fitLocalCurve,
	}
	return rule.apply(ctx, withK1)
}

// lightestFirst holds the values of points with their components numbered from the lightest to the heaviest.
type lightestFirst map[*vle.Point]vle.Values

func (values lightestFirst) x1(s vle.Sample) float64 { return values[s.Point].X[0].V }
func (values lightestFirst) x2(s vle.Sample) float64 { return values[s.Point].X[1].V }
func (values lightestFirst) k1(s vle.Sample) float64 { return values[s.Point].Y[0].V / values.x1(s) }

// localCurve is a least-squares polynomial of ln K1 in √x1, through the points that are nearest to a pair.
type localCurve struct {
	values     lightestFirst
	polynomial lsq.Polynomial
	// rootsOfX1 holds √x1 of the fitted points.
	rootsOfX1 []float64
	isFitted  bool
}

func (values lightestFirst) fitLocalCurve(others []vle.Sample, near vle.Sample) referenceCurve {
	distance := func(s vle.Sample) float64 {
		return math.Hypot(values.x1(s)-values.x1(near), values.x2(s)-values.x2(near))
	}
	slices.SortStableFunc(others, func(a, b vle.Sample) int { return cmp.Compare(distance(a), distance(b)) })
	var roots, lnK1 []float64
	for _, s := range others[:min(len(others), localCurvePoints)] {
		roots = append(roots, math.Sqrt(values.x1(s)))
		lnK1 = append(lnK1, math.Log(values.k1(s)))
	}
	// It is a quadratic at most, and leaves one composition to spare, so that it does not just pass through the points.
	degree := max(0, min(2, lsq.CountDistinct(roots)-2))
	polynomial, err := lsq.FitPolynomial(roots, lnK1, degree)
	return localCurve{values: values, polynomial: polynomial, rootsOfX1: roots, isFitted: err == nil}
}

func (c localCurve) distance(s vle.Sample) float64 {
	return math.Abs(math.Log(c.values.k1(s)) - c.polynomial.At(math.Sqrt(c.values.x1(s))))
}

func (c localCurve) interpolates(s vle.Sample) bool {
	root := math.Sqrt(c.values.x1(s))
	return c.isFitted && slices.Min(c.rootsOfX1) < root && root < slices.Max(c.rootsOfX1)
}
