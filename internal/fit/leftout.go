package fit

import (
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// addLeftOut adds the leave-one-out deviations, for which each point is predicted by a fit without that point.
func (s *solution) addLeftOut(uncertainty *lsq.Uncertainty) {
	predictions := &Comparison{Residuals: make([]vle.Residual, 0, len(s.fit.Residuals))}
	for i, pt := range s.fitted {
		s.Form.Set(uncertainty.LeftOut(i))
		pt.compare(predictions)
	}
	for i := range s.fit.Statistics {
		fitted := &s.fit.Statistics[i]
		// A point that cannot be predicted at all drops out of the mean, which would then look better than it is.
		if predicted := predictions.statistic(fitted.Variable); predicted.N == fitted.N {
			fitted.LeftOutAADPercent = predicted.AADPercent
			fitted.LeftOutRMSE = predicted.RMSE
		}
	}

	// The fit itself has never seen the points that its objective cannot use, so it predicts them as it stands.
	// With these points, all fits of a pool are judged on the same data.
	s.Form.Set(s.chosen.P)
	for _, pt := range s.unfitted {
		pt.compare(predictions)
	}
	s.fit.LeftOutPercent = s.totalDeviationPercent(predictions)
}

// totalDeviationPercent adds up the mean deviations of the variables by which the fit is judged.
// The total is missing if the model has no value for one of those variables at some point.
func (s *solution) totalDeviationPercent(c *Comparison) vle.Opt {
	unpredicted := func(r vle.Residual) bool { return s.isJudgedBy(r.Variable) && !r.Calculated.OK }
	if slices.ContainsFunc(c.Residuals, unpredicted) {
		return vle.Opt{}
	}
	total := 0.0
	for _, statistic := range c.Statistics() {
		if s.isJudgedBy(statistic.Variable) {
			total += statistic.AADPercent.V
		}
	}
	return vle.Some(total)
}
