package consistency

// The tests in this file fit NRTL to the set. The model obeys the Gibbs-Duhem equation, so data that it meets obey it too.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// In Van Ness's direct test, each directStep of rms residual adds 1 to the index, up to worstIndex.
const directStep, worstIndex = 0.025, 10

// criterion is a mean deviation in a named quantity, with its limit.
type criterion struct {
	name                  string
	percent, limitPercent float64
}

// judgeByWorse judges by the criterion that is nearest to its limit, or farthest past it. The note ends the detail.
func judgeByWorse(a, b criterion, note string) vle.Verdict {
	// The ratios are compared crosswise, since a limit may be 0.
	worse := b
	if b.percent*a.limitPercent <= a.percent*b.limitPercent {
		worse = a
	}
	return passIfUnder(worse.percent, worse.limitPercent, "mean deviation %.3g%% in %s (limit %g%%) and %.3g%% in %s (limit %g%%)%s",
		a.percent, a.name, a.limitPercent, b.percent, b.name, b.limitPercent, note)
}

// vanNess is the point test of Van Ness, Byer and Gibbs (1973), doi:10.1002/aic.690190206,
// in the form of Puentes et al. (2018), doi:10.1021/acs.jced.7b00770.
func vanNess(s *subject) vle.Verdict {
	fit := s.plainFit()
	if fit.Failure != nil {
		return notApplicable("the set has no fit of its own: %s", fit.Failure)
	}
	limits := &s.rules.Limits
	deviationIn := func(v vle.Variable, limitPercent float64) criterion {
		return criterion{name: string(v), percent: fit.AAD(v).Or(math.NaN()), limitPercent: limitPercent}
	}
	if s.kind.Trace {
		k1 := deviationIn(vle.VarK1, limits.VanNessDilutePercent)
		alpha12 := deviationIn(vle.VarAlpha12, limits.VanNessDilutePercent)
		return judgeByWorse(k1, alpha12, describeRuns(residualSigns(fit, vle.VarAlpha12)))
	}
	boiling := deviationIn(vle.VarP, limits.VanNessPPercent)
	if s.set.Condition == vle.Isobaric {
		boiling = deviationIn(vle.VarT, limits.VanNessTPercent)
	}
	vapor := deviationIn(vle.VarY1, limits.VanNessYPercent)
	vapor.name = "y of " + s.pool.Compounds[0].Name
	return judgeByWorse(boiling, vapor, describeRuns(residualSigns(fit, vle.VarY1)))
}

// residualSigns says for each residual of a variable, in order of composition, whether the fit lies above the measurement.
func residualSigns(fit *vle.Fit, v vle.Variable) []bool {
	residuals := lists.Filter(fit.Residuals, func(r vle.Residual) bool { return r.Variable == v && r.Calculated.OK })
	abscissa := kinds.Of(fit.Kind).Along.Of
	slices.SortStableFunc(residuals, func(a, b vle.Residual) int {
		return cmp.Or(abscissa(&a).Compare(abscissa(&b)), a.X2.Compare(b.X2))
	})
	return lists.Map(residuals, func(r vle.Residual) bool { return r.Calculated.V > r.Measured })
}

// describeRuns gives the Wald-Wolfowitz test on the signs of residuals. Few runs of one sign show a bias, and not just scatter.
func describeRuns(isAbove []bool) string {
	var runs, above float64
	for i := range isAbove {
		if isAbove[i] {
			above++
		}
		if i == 0 || isAbove[i] != isAbove[i-1] {
			runs++
		}
	}
	n := float64(len(isAbove))
	mean := 2*above*(n-above)/n + 1
	variance := (mean - 1) * (mean - 2) / (n - 1)

	chance := 2 * math.Pow(0.5, n) // that of all signs being the same, where the runs have no variance
	if variance > 0 {
		// The normal approximation, with a correction for continuity.
		chance = distuv.UnitNormal.CDF((runs + 0.5 - mean) / math.Sqrt(variance))
	}
	return fmt.Sprintf("; the signs of the %g residuals form %g runs (chance of so few: %.2g)", n, runs, chance)
}

// vanNessNIST is the point test as in Kang et al. (2010), doi:10.1021/je1002169: both deviations are at the measured T.
func vanNessNIST(s *subject) vle.Verdict {
	fit := s.flexibleFit()
	if fit.Failure != nil {
		return notApplicable("the set has no fit of its own: %s", fit.Failure)
	}
	limit := s.rules.Limits.VanNessNISTPercent
	inP, inY := meanDeviationsPercent(fit, s.withGammas)
	return judgeByWorse(
		criterion{name: "P", percent: inP, limitPercent: limit},
		criterion{name: "y, absolute", percent: inY, limitPercent: limit},
		fmt.Sprintf("; c = %.3f", fit.Mixture().Liquid.Pairs[0][1].C),
	)
}

// meanDeviationsPercent returns the mean deviations of a binary's fit at the measured T and x: relative in P, and absolute in y.
func meanDeviationsPercent(fit *vle.Fit, points []point) (inP, inY float64) {
	k := make([]float64, 2)
	n := float64(len(points))
	for _, p := range points {
		calculatedKPa := fit.Mixture().BubblePressure(p.tK, p.x[:2], k)
		inP += 100 * math.Abs(calculatedKPa/p.pKPa-1) / n
		inY += 100 * math.Abs(k[0]*p.x[0]-p.y[0]) / n
	}
	return inP, inY
}

// direct is the test of Van Ness (1995), doi:10.1351/pac199567060859. Once a model is fitted
// to gE/RT, its residuals in ln(γ1/γ2) are the data's departure from the Gibbs-Duhem equation.
func direct(s *subject) vle.Verdict {
	fit := s.fitNRTL(vle.ObjectiveGibbs, settings.Fit{FreeC: true})
	if fit.Failure != nil {
		return notApplicable("gE could not be fitted: %s", fit.Failure)
	}
	sumOfSquares := 0.0
	lnGamma := make([]float64, 2)
	for _, p := range s.withGammas {
		fit.Mixture().Liquid.LnGamma(p.tK, p.x[:2], lnGamma)
		residual := p.lnGammaRatio() - (lnGamma[0] - lnGamma[1])
		sumOfSquares += residual * residual
	}
	rms := math.Sqrt(sumOfSquares / float64(len(s.withGammas)))
	index := directIndex(rms)
	verdict := passIfUnder(index, s.rules.Limits.Direct,
		"rms of the residuals in ln(γ1/γ2) is %.4f; the index runs from 1 (best) to %d", rms, worstIndex)
	if verdict.Value.OK {
		verdict.Grade = fmt.Sprint(index)
	}
	return verdict
}

// directIndex returns the index of the direct test for an rms residual, from 1 to worstIndex.
func directIndex(rms float64) float64 { return min(max(math.Ceil(rms/directStep), 1), worstIndex) }
