package fit

import (
	"context"
	"slices"

	"congener/internal/lists"
	"congener/internal/lsq"
	"congener/internal/vle"
)

const (
	// FewestPoints is the number of points that a fit of two or more parameters needs, even where each point
	// gives several residuals. Only a WithoutVLE fit can do with fewer.
	FewestPoints = 3
	// settingsPerParameter is how many distinct settings, such as compositions, each free parameter should have.
	// A fit with fewer is made, but flagged.
	settingsPerParameter = 2
)

// Options say how much to find out about a fit.
type Options struct {
	// Bare asks for parameters and deviations only, as a consistency test needs them.
	Bare bool
	// Bootstrap is the number of resamplings, or 0 for none. Seed chooses their random draws.
	Bootstrap, Seed int
}

// solution is a regression on its way to a finished fit.
type solution struct {
	*Regression
	// fit is the record that is being filled in.
	fit     *vle.Fit
	squares *lsq.SumOfSquares
	// fitted lists the points that have residuals, and unfitted the points that the objective cannot use.
	fitted, unfitted []blockPoint
	// chosen is the reported minimum.
	chosen lsq.Minimum
	// otherMinima are statistically as good as the lowest minimum, but were not chosen.
	otherMinima []lsq.Minimum
}

func newSolution(reg *Regression, record vle.Fit) *solution {
	s := &solution{Regression: reg, fit: &record, squares: reg.LeastSquares()}
	s.fitted, s.unfitted = reg.points()
	s.fit.NPoints = len(s.fitted)
	return s
}

// Solve searches globally for a regression's minimum, leaves the model there, and returns a copy of the record with the
// results filled in. The record's Equation must be the model that the form writes.
// A fit that cannot be made comes back with its Failure set.
func Solve(ctx context.Context, reg *Regression, record vle.Fit, options Options) *vle.Fit {
	s := newSolution(reg, record)
	withoutResults := *s.fit
	failure := s.search(ctx)
	if failure == nil {
		s.addDeviations()
		s.flagFewPoints()
		if !options.Bare {
			s.assess(ctx, options)
		}
	}
	// A fit that was cut short is incomplete, at whichever step that happened.
	if ctx.Err() != nil {
		failure = vle.Failf(vle.Stopped, "%v", context.Cause(ctx))
	}
	if failure != nil {
		return withoutResults.Failed(failure)
	}
	return s.fit
}

// Score draws a model that has no free parameters and compares it with the regression's points, if there are any.
// It returns a copy of the record with the results filled in.
func Score(reg *Regression, record vle.Fit) *vle.Fit {
	s := newSolution(reg, record)
	s.fit.Parameters = reg.Form.Parameters()
	if reg.Draw != nil {
		s.fit.Curve = reg.Draw()
	}
	switch {
	case len(s.fitted) > 0:
		s.fit.ObjectiveValue = vle.Some(s.squares.Cost(nil))
		s.addDeviations()
	case len(s.fit.Curve) > 0:
		// A pure prediction uses the vapor pressures only along its curve.
		s.flagExtrapolatedPsat(vle.Span(s.fit.Curve, func(c vle.CurvePoint) float64 { return c.TK.V }))
	}
	return s.fit
}

// reported turns a vector of the search's coordinates into the free parameters as they are reported.
func (s *solution) reported(p []float64) []float64 {
	if recoded, ok := s.Form.(Reparameterized); ok {
		return recoded.Reported(p)
	}
	return p
}

// compare sets the current model against the fitted points.
func (s *solution) compare() *Comparison {
	const usualVariablesPerPoint = 3 // T or P, y1 and y2
	c := &Comparison{Residuals: make([]vle.Residual, 0, usualVariablesPerPoint*len(s.fitted))}
	for _, pt := range s.fitted {
		pt.compare(c)
	}
	return c
}

// addDeviations adds the domain, the residuals, their statistics and the flags that follow from them.
func (s *solution) addDeviations() {
	// The domain needs the model's values wherever T, P or x was not measured.
	for _, block := range s.Blocks {
		if block.FillUnmeasured != nil {
			block.FillUnmeasured()
		}
	}
	comparison := s.compare()
	s.fit.Domain = s.Domain()
	s.fit.Residuals = comparison.Residuals
	s.fit.Statistics = comparison.Statistics()

	// Only the points that have a vapor use the vapor pressures.
	boiling := lists.Filter(s.fitted, func(pt blockPoint) bool { return pt.PkPa != 0 })
	if len(boiling) > 0 {
		s.flagExtrapolatedPsat(temperatureRange(boiling))
	}
	// Where two liquids were measured and the model has one, the statistics leave the point out. A flag must then tell.
	lacksSplit := func(r vle.Residual) bool { return r.Variable == vle.VarSolubility && !r.Calculated.OK }
	s.fit.Flag(vle.FlagUnsolved, slices.ContainsFunc(comparison.Residuals, lacksSplit))

	s.fit.Miss = s.worstMiss()
	s.fit.Flag(vle.FlagPoorFit, s.fit.Miss > 1)
}

// flagFewPoints flags a fit that has too few distinct settings for the parameters that no restraint holds.
func (s *solution) flagFewPoints() {
	distinctSettings := map[[vle.MaxComponents]float64]bool{}
	for _, pt := range s.fitted {
		distinctSettings[pt.Setting] = true
	}
	unrestrained := lists.Count(s.Form.Ranges(), func(r Range) bool { return !r.Held })
	s.fit.Flag(vle.FlagFewPoints, len(distinctSettings) < settingsPerParameter*unrestrained)
}

// flagExtrapolatedPsat flags a fit that uses some vapor-pressure equation outside the equation's stated range.
func (s *solution) flagExtrapolatedPsat(tK vle.Interval) {
	for _, pure := range s.fit.Equation.Pure() {
		if pure != nil {
			covered := pure.Psat.Covers(tK.Min) && pure.Psat.Covers(tK.Max)
			s.fit.Flag(vle.FlagExtrapolatedPsat, !covered)
		}
	}
}

// assess adds all that a Bare fit lacks: the cautions, the curve, the uncertainties and the rounding for print.
func (s *solution) assess(ctx context.Context, options Options) {
	// Most of these steps try other parameters on the model, which must end at the minimum.
	defer s.Form.Set(s.chosen.P)
	if s.Cautions != nil {
		for _, flag := range s.Cautions() {
			s.fit.Flag(flag, true)
		}
	}
	if s.Draw != nil {
		s.fit.Curve = s.Draw()
	}
	if len(s.chosen.P) > 0 {
		s.addUncertainties(ctx, options)
		s.roundForPrint()
	}
}

// addUncertainties adds the intervals, the deviations of left-out points and sources, the curve's bands and the bootstrap.
func (s *solution) addUncertainties(ctx context.Context, options Options) {
	uncertainty, err := s.uncertainty()
	// The scatter of one or two points says nothing of their errors.
	restsOnRestraints := s.WithoutVLE && len(s.fitted) < FewestPoints
	if err != nil || restsOnRestraints {
		s.markAllUndetermined()
		return
	}
	s.addIntervals(uncertainty)
	s.addLeftOut(uncertainty)
	s.addScatter(ctx)
	if s.Draw != nil {
		s.addBands(uncertainty)
	}
	if options.Bootstrap > 0 {
		s.addBootstrap(ctx, options.Bootstrap, options.Seed)
	}
}
