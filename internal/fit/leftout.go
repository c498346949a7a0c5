package fit

import (
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

// addLeftOut predicts each point by a fit without it.
func (s *solution) addLeftOut(u *lsq.Uncertainty) {
	unseen := &Comparison{Residuals: make([]vle.Residual, 0, len(s.fit.Residuals))}
	for i, m := range s.fitted {
		s.Form.Set(u.LeftOut(i))
		m.compare(unseen)
	}
	for i := range s.fit.Statistics {
		own := &s.fit.Statistics[i]
		// A point that cannot be predicted at all must not improve the mean.
		if other := unseen.statistic(own.Variable); other.N == own.N {
			own.LeftOutAADPercent, own.LeftOutRMSE = other.AADPercent, other.RMSE
		}
	}
	// The fit itself has never seen the points that its objective cannot use.
	s.Form.Set(s.chosen.P)
	for _, m := range s.unfitted {
		m.compare(unseen)
	}
	s.fit.LeftOutPercent = s.judge(unseen)
}

// judge adds up the mean deviations of the variables that count. It is missing if some point has no prediction.
func (s *solution) judge(unseen *Comparison) vle.Opt {
	if slices.ContainsFunc(unseen.Residuals, func(r vle.Residual) bool { return s.judgedBy(r.Variable) && !r.Calculated.OK }) {
		return vle.Opt{}
	}
	sum := 0.0
	for _, statistic := range unseen.Statistics() {
		if s.judgedBy(statistic.Variable) {
			sum += statistic.AADPercent.V
		}
	}
	return vle.Some(sum)
}
