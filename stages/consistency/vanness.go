package consistency

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// directStep is the rms deviation that makes one step of Van Ness's index, which ends at worstIndex.
const directStep, worstIndex = 0.025, 10

// criterion is a mean deviation with its limit, in percent.
type criterion struct {
	name         string
	value, limit float64
}

// worstOf judges by the criterion that is nearest to its limit, or farthest past it.
func worstOf(a, b criterion, note string) vle.Verdict {
	worst := a
	if !(b.value*a.limit <= a.value*b.limit) {
		worst = b
	}
	return under(worst.value, worst.limit, "mean deviation %.3g%% in %s (limit %g%%) and %.3g%% in %s (limit %g%%)%s",
		a.value, a.name, a.limit, b.value, b.name, b.limit, note)
}

// vanNess is the point test of Van Ness, Byer and Gibbs (1973), doi:10.1002/aic.690190206,
// in the form of Puentes et al. (2018), doi:10.1021/acs.jced.7b00770.
func vanNess(s *subject) vle.Verdict {
	fit, limits := s.ownFit(), &s.rules.Limits
	if fit.Failure != nil {
		return notApplicable("the set has no fit of its own: %s", fit.Failure)
	}
	of := func(v vle.Variable, limit float64) criterion {
		return criterion{string(v), fit.AAD(v).Or(math.NaN()), limit}
	}
	if s.kind.Trace {
		return worstOf(of(vle.VarK1, limits.VanNessDilutePercent), of(vle.VarAlpha12, limits.VanNessDilutePercent), runs(fit, vle.VarAlpha12))
	}
	boiling, vapor := of(vle.VarP, limits.VanNessPPercent), of(vle.VarY1, limits.VanNessYPercent)
	if s.set.Condition == vle.Isobaric {
		boiling = of(vle.VarT, limits.VanNessTPercent)
	}
	vapor.name = "y of " + s.pool.Compounds[0].Name
	return worstOf(boiling, vapor, runs(fit, vle.VarY1))
}

// runs describes the Wald-Wolfowitz test on the signs of a variable's residuals, in order of composition.
func runs(fit *vle.Fit, v vle.Variable) string {
	residuals := slices.DeleteFunc(slices.Clone(fit.Residuals), func(r vle.Residual) bool { return r.Variable != v || !r.Calculated.OK })
	along := kinds.Of(fit.Kind).Along.Of
	slices.SortStableFunc(residuals, func(a, b vle.Residual) int { return cmp.Or(along(&a).Compare(along(&b)), a.X2.Compare(b.X2)) })
	var count, above float64
	for i, r := range residuals {
		high := r.Calculated.V > r.Measured
		if high {
			above++
		}
		if i == 0 || high != (residuals[i-1].Calculated.V > residuals[i-1].Measured) {
			count++
		}
	}
	n := float64(len(residuals))
	mean := 2*above*(n-above)/n + 1
	p := 2 * math.Pow(0.5, n) // all on one side
	if variance := (mean - 1) * (mean - 2) / (n - 1); variance > 0 {
		p = distuv.UnitNormal.CDF((count + 0.5 - mean) / math.Sqrt(variance))
	}
	return fmt.Sprintf("; the signs of the %g residuals form %g runs (chance of so few: %.2g)", n, count, p)
}

// vanNessNIST is the point test as in Kang et al. (2010), doi:10.1021/je1002169: both deviations at the measured T.
func vanNessNIST(s *subject) vle.Verdict {
	fit := s.flexibleFit()
	if fit.Failure != nil {
		return notApplicable("the set has no fit of its own: %s", fit.Failure)
	}
	limit := s.rules.Limits.VanNessNISTPercent
	inP, inY := s.missPercent(s.mixed)
	return worstOf(criterion{"P", inP, limit}, criterion{"y, absolute", inY, limit}, fmt.Sprintf("; c = %.3f", fit.Mixture().Liquid.Pairs[0][1].C))
}

// direct is the test of Van Ness (1995), doi:10.1351/pac199567060859.
func direct(s *subject) vle.Verdict {
	fit := s.fitNRTL(vle.ObjectiveGibbs, settings.Fit{FreeC: true})
	if fit.Failure != nil {
		return notApplicable("gE could not be fitted: %s", fit.Failure)
	}
	squares, ln := 0.0, make([]float64, 2)
	for _, p := range s.mixed {
		fit.Mixture().Liquid.LnGamma(p.t, p.x[:2], ln)
		gap := p.lnRatio() - (ln[0] - ln[1])
		squares += gap * gap
	}
	rms := math.Sqrt(squares / float64(len(s.mixed)))
	index := min(max(math.Ceil(rms/directStep), 1), worstIndex)
	v := under(index, s.rules.Limits.Direct, "rms of the residuals in ln(γ1/γ2) is %.4f; the index runs from 1 (best) to %d", rms, worstIndex)
	if v.Value.OK {
		v.Grade = fmt.Sprint(index)
	}
	return v
}
