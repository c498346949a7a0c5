package fit

import (
	"context"
	"slices"

	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// FewestPoints holds even where each point gives several residuals.
	FewestPoints = 3
	// settingsPerParameter is how many distinct settings each free parameter should have.
	settingsPerParameter = 2
)

// Options say how much to find out about a fit.
type Options struct {
	// Bare asks for parameters and deviations only, as a consistency test needs them.
	Bare bool
	// Bootstrap is the number of resamplings; 0 for none.
	Bootstrap, Seed int
}

// solution is a problem on its way to a finished fit.
type solution struct {
	*Regression
	fit              *vle.Fit
	squares          *lsq.SumOfSquares
	fitted, unfitted []member
	// chosen is the reported minimum; others are those that fit as well.
	chosen lsq.Minimum
	others []lsq.Minimum
}

func newSolution(pr *Regression, record vle.Fit) *solution {
	s := &solution{Regression: pr, fit: &record, squares: pr.LeastSquares()}
	s.fitted, s.unfitted = pr.members()
	s.fit.NPoints = len(s.fitted)
	return s
}

// Solve searches a problem globally, and returns the record filled in. The record's Equation
// must be the model that the form writes. A fit that cannot be made comes back with its Failure set.
func Solve(ctx context.Context, pr *Regression, record vle.Fit, options Options) *vle.Fit {
	s := newSolution(pr, record)
	blank := *s.fit
	failure := s.search(ctx)
	if failure == nil {
		s.describe()
		s.flagFewPoints()
		if !options.Bare {
			s.assess(ctx, options)
		}
	}
	// What was cut short is incomplete, at whichever step that happened.
	if ctx.Err() != nil {
		failure = vle.Failf(vle.Stopped, "%v", context.Cause(ctx))
	}
	if failure != nil {
		return blank.Failed(failure)
	}
	return s.fit
}

// Score sets a model with no free parameters against a problem's points, and draws it.
func Score(pr *Regression, record vle.Fit) *vle.Fit {
	s := newSolution(pr, record)
	s.fit.Parameters = pr.Form.Parameters()
	if pr.Draw != nil {
		s.fit.Curve = pr.Draw()
	}
	if len(s.fitted) > 0 {
		s.fit.ObjectiveValue = vle.Some(s.squares.Cost(nil))
		s.describe()
	} else if len(s.fit.Curve) > 0 {
		s.flagVaporPressures(vle.Span(s.fit.Curve, func(c vle.CurvePoint) float64 { return c.TK.V }))
	}
	return s.fit
}

// reported returns the free parameters at a point of the search.
func (s *solution) reported(p []float64) []float64 {
	if recoded, ok := s.Form.(Recoded); ok {
		return recoded.Reported(p)
	}
	return p
}

// compare sets the model as it stands against the fitted points.
func (s *solution) compare() *Comparison {
	c := &Comparison{Residuals: make([]vle.Residual, 0, 3*len(s.fitted))}
	for _, m := range s.fitted {
		m.compare(c)
	}
	return c
}

// describe adds the domain, the residuals and their statistics.
func (s *solution) describe() {
	for _, block := range s.Blocks {
		if block.Place != nil {
			block.Place()
		}
	}
	c := s.compare()
	s.fit.Domain, s.fit.Residuals, s.fit.Statistics = s.Domain(), c.Residuals, c.Statistics()
	if boiling := slices.DeleteFunc(slices.Clone(s.fitted), func(m member) bool { return m.PkPa == 0 }); len(boiling) > 0 {
		s.flagVaporPressures(vle.Span(boiling, func(m member) float64 { return m.TK }))
	}
	s.fit.Flag(vle.FlagUnsolved, slices.ContainsFunc(c.Residuals, func(r vle.Residual) bool { return r.Variable == vle.VarSolubility && !r.Calculated.OK }))
	s.fit.Miss = s.worstMiss()
	s.fit.Flag(vle.FlagPoorFit, s.fit.Miss > 1)
}

func (s *solution) flagFewPoints() {
	settings := map[[vle.MaxComponents]float64]bool{}
	for _, m := range s.fitted {
		settings[m.Setting] = true
	}
	unheld := slices.DeleteFunc(s.Form.Ranges(), func(r Range) bool { return r.Held })
	s.fit.Flag(vle.FlagFewPoints, len(settings) < settingsPerParameter*len(unheld))
}

func (s *solution) flagVaporPressures(temperatures vle.Interval) {
	for _, pure := range s.fit.Equation.Pure() {
		if pure != nil {
			s.fit.Flag(vle.FlagExtrapolatedPsat, !pure.Psat.Covers(temperatures.Min) || !pure.Psat.Covers(temperatures.Max))
		}
	}
}

// assess adds the curve and its band, the intervals, the left-out deviations and the rounding for print.
func (s *solution) assess(ctx context.Context, options Options) {
	defer s.Form.Set(s.chosen.P)
	if s.Cautions != nil {
		for _, flag := range s.Cautions() {
			s.fit.Flag(flag, true)
		}
	}
	if s.Draw != nil {
		s.fit.Curve = s.Draw()
	}
	if len(s.chosen.P) == 0 {
		return
	}
	defer s.roundForPrint()
	u, err := s.covariance()
	if err != nil || len(s.fitted) < FewestPoints && s.Scant {
		s.fit.Flag(vle.FlagUndetermined, true)
		for k := range s.chosen.P {
			s.fit.Parameters[k].Undetermined = true
		}
		return
	}
	s.addIntervals(u)
	s.addLeftOut(u)
	s.addScatter(ctx)
	if s.Draw != nil {
		s.addBands(u)
	}
	if options.Bootstrap > 0 {
		s.bootstrap(ctx, options.Bootstrap, options.Seed)
	}
}
