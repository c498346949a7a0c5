package regress

import (
	"context"
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"congener/internal/lsq"
	"congener/internal/settings"
	"congener/internal/vle"
)

// mostDigits is the precision at which rounding is given up.
const mostDigits = 12

// solution is a finished fit, with what it takes to say how far it can be trusted.
type solution struct {
	fit     *vle.Fit
	problem *lsq.Problem
	// chosen is the reported minimum; others are those that fit as well.
	chosen lsq.Minimum
	others []lsq.Minimum
	// points holds the number of rows of each point.
	points []int
	// reported maps the problem's parameters linearly to the fit's free ones; nil if they are the same.
	reported func([]float64) []float64
	// apply gives the fit's model those reported values.
	apply func([]float64)
	// compare appends the residuals of one point under the model as it stands.
	compare func(into *vle.Fit, point int)
	// draw returns the model's curve; nil if it has none.
	draw func() []vle.CurvePoint
}

func (s *solution) values(p []float64) []float64 {
	if s.reported == nil {
		return p
	}
	return s.reported(p)
}

// describe adds the residuals and their statistics.
func (s *solution) describe(into *vle.Fit) {
	for i := range s.points {
		s.compare(into, i)
	}
	summarize(into)
}

// assess adds the curve and its band, the intervals, the leave-one-out deviations and the rounding for print.
func (s *solution) assess(ctx context.Context, options *settings.Fit) {
	defer s.apply(s.values(s.chosen.P))
	if s.draw != nil {
		s.fit.Curve = s.draw()
	}
	if len(s.chosen.P) == 0 {
		return
	}
	s.round()
	u, err := s.problem.Covariance(s.chosen, s.points)
	s.fit.Flag(vle.FlagUndetermined, err != nil)
	if err != nil {
		return
	}
	s.intervals(u)
	s.leaveOneOut(u)
	if s.draw != nil {
		s.band(u)
	}
	if options.Bootstrap > 0 {
		s.bootstrap(ctx, options.Bootstrap, options.Seed)
	}
}

func (s *solution) intervals(u *lsq.Uncertainty) {
	n := len(s.chosen.P)
	var covariance mat.Matrix = u.Covariance
	if s.reported != nil {
		change, origin := mat.NewDense(n, n, nil), s.reported(make([]float64, n))
		for k := range n {
			unit := make([]float64, n)
			unit[k] = 1
			for i, v := range s.reported(unit) {
				change.Set(i, k, v-origin[i])
			}
		}
		var product mat.Dense
		product.Product(change, u.Covariance, change.T())
		covariance = &product
	}
	for k := range n {
		p, sigma := &s.fit.Parameters[k], math.Sqrt(covariance.At(k, k))
		for i := range k {
			correlation := covariance.At(i, k) / (sigma * math.Sqrt(covariance.At(i, i)))
			s.fit.Correlations = append(s.fit.Correlations, vle.Correlation{First: s.fit.Parameters[i].Name, Second: p.Name, Value: vle.Some(min(max(correlation, -1), 1))})
		}
		// The models with other reported parameters are linear, or all but.
		half := u.Quantile * sigma
		p.Undetermined = s.reported == nil && (slices.ContainsFunc(s.others, func(m lsq.Minimum) bool { return math.Abs(m.P[k]-p.Value) > half }) || !u.Determined(k))
		s.fit.Flag(vle.FlagUndetermined, p.Undetermined)
		if !p.Undetermined {
			p.StdError, p.CILow, p.CIHigh = vle.Some(sigma), vle.Some(p.Value-half), vle.Some(p.Value+half)
		}
	}
}

func (s *solution) leaveOneOut(u *lsq.Uncertainty) {
	unseen := &vle.Fit{Residuals: make([]vle.Residual, 0, len(s.fit.Residuals))}
	for i := range s.points {
		s.apply(s.values(u.LeftOut(i)))
		s.compare(unseen, i)
	}
	summarize(unseen)
	for i := range s.fit.Statistics {
		// A point that cannot be predicted at all must not improve the mean.
		own := &s.fit.Statistics[i]
		if j := slices.IndexFunc(unseen.Statistics, func(o vle.Statistic) bool { return o.Variable == own.Variable && o.N == own.N }); j >= 0 {
			own.LeftOutAADPercent, own.LeftOutRMSE = unseen.Statistics[j].AADPercent, unseen.Statistics[j].RMSE
		}
	}
}

// band carries the covariance to the curve, and widens the result to hold the curves of the other minima.
func (s *solution) band(u *lsq.Uncertainty) {
	curve, n := s.fit.Curve, len(s.chosen.P)
	var drawn [][]vle.CurvePoint
	steps := make([]float64, n)
	for k := range n {
		p := slices.Clone(s.chosen.P)
		steps[k] = 1e-5 * s.problem.Scale[k]
		p[k] += steps[k]
		s.apply(s.values(p))
		drawn = append(drawn, s.draw())
	}
	for _, m := range s.others {
		s.apply(s.values(m.P))
		drawn = append(drawn, s.draw())
	}
	if slices.ContainsFunc(drawn[:n], func(other []vle.CurvePoint) bool { return len(other) != len(curve) }) {
		return
	}
	gradient := make([]float64, n)
	for i := range curve {
		for q := range curve[i].Bands {
			// On these scales a band stays positive, and that of y within 0 and 1.
			to, from := math.Log, math.Exp
			if q == vle.BandY1 {
				to, from = func(y float64) float64 { return math.Log(y / (1 - y)) }, func(v float64) float64 { return 1 / (1 + math.Exp(-v)) }
			}
			center := to(curve[i].Banded(q).V)
			for k := range gradient {
				gradient[k] = (to(drawn[k][i].Banded(q).V) - center) / steps[k]
			}
			half := u.HalfWidth(gradient)
			if !(half > 0) {
				continue
			}
			band := vle.Interval{Min: from(center - half), Max: from(center + half)}
			for _, other := range drawn[n:] {
				if len(other) == len(curve) && other[i].Banded(q).OK {
					band = vle.Interval{Min: min(band.Min, other[i].Banded(q).V), Max: max(band.Max, other[i].Banded(q).V)}
				}
			}
			curve[i].Bands[q] = band
		}
	}
}

// round finds the fewest digits with which the parameters give back the deviations as they are printed.
func (s *solution) round() {
	values := s.values(s.chosen.P)
	printed := func(f *vle.Fit) (text []byte) {
		for _, st := range f.Statistics {
			text = fmt.Appendf(text, "%.*f ", vle.PrintedDecimals, st.AADPercent.V)
		}
		return text
	}
	rounded := make([]float64, len(values))
	for extra := 0; extra <= mostDigits; extra++ {
		for k, v := range values {
			p := &s.fit.Parameters[k]
			// An energy starts at one decimal, and anything smaller at three.
			p.Printed = strconv.FormatFloat(v, 'f', extra+map[bool]int{true: 1, false: 3}[p.Unit == "cal/mol" || p.Unit == "K"], 64)
			rounded[k], _ = strconv.ParseFloat(p.Printed, 64) // it was just formatted
		}
		s.apply(rounded)
		trial := &vle.Fit{Residuals: make([]vle.Residual, 0, len(s.fit.Residuals))}
		s.describe(trial)
		if slices.Equal(printed(trial), printed(s.fit)) {
			return
		}
	}
}

// bootstrap refits resampled points, from each minimum that fits, and takes percentiles. The draws depend only on the seed and the fit.
func (s *solution) bootstrap(ctx context.Context, samples, seed int) {
	id := fnv.New64a()
	_, _ = id.Write([]byte(s.fit.ID)) // a hash never fails
	random, weights := rand.New(rand.NewPCG(uint64(seed), id.Sum64())), make([]float64, s.problem.Rows)
	solver, draws := lsq.NewSolver(s.problem.Weighted(weights)), make([][]float64, len(s.chosen.P))
	for range samples {
		if ctx.Err() != nil {
			return
		}
		counts, rows := make([]float64, len(s.points)), weights
		for range s.points {
			counts[random.IntN(len(counts))]++
		}
		for i, n := range s.points {
			for j := range n {
				rows[j] = math.Sqrt(counts[i])
			}
			rows = rows[n:]
		}
		best := solver.Minimize(s.chosen.P, resampleEffort)
		for _, m := range s.others {
			if other := solver.Minimize(m.P, resampleEffort); other.Cost < best.Cost {
				best = other
			}
		}
		for k, v := range s.values(best.P) {
			draws[k] = append(draws[k], v)
		}
	}
	for k := range draws {
		slices.Sort(draws[k])
		p := &s.fit.Parameters[k]
		p.BootstrapLow, p.BootstrapHigh = vle.Some(stat.Quantile(0.025, stat.Empirical, draws[k], nil)), vle.Some(stat.Quantile(0.975, stat.Empirical, draws[k], nil))
	}
}

var resampleEffort = lsq.Effort{Tolerance: 1e-7, Iterations: 200}
