// Package consistency tests data sets against the Gibbs-Duhem equation, and sums up each binary set in a figure of quality.
// A test that cannot run says why; it never passes by default.
//
// Start reading at the registry in tests, and at [CheckSets]. Each test is a function of a subject (subject.go),
// which is one set with its activity coefficients. docs/consistency.md has the statistics and their limits.
package consistency

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"congener/internal/curator"
	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// test is a consistency test.
type test struct {
	name vle.Test
	run  func(*subject) vle.Verdict
	// scope says which sets the test is meant for, and needs what such a set must also have for the test to run.
	scope, needs []requirement
	// assumes says what the verdict rests on, beside the set.
	assumes func(*subject) string
}

// tests is the registry, in the order in which the tests run and are reported.
func tests() []test {
	binaries := []requirement{binary}
	isobars := []requirement{binary, isobaric}
	isotherms := []requirement{binary, isothermal}

	withVapor := []requirement{activities, vaporMeasured}
	alongCurve := []requirement{activities, oneCondition, vaporMeasured}
	alongWholeCurve := slices.Concat(alongCurve, []requirement{wholeRange})
	return []test{
		{name: "area", run: area, scope: binaries, needs: alongWholeCurve, assumes: activityAssumptions},
		{name: "kurihara", run: kurihara, scope: binaries, needs: alongWholeCurve, assumes: activityAssumptions},
		{name: "herington", run: herington, scope: isobars, needs: alongWholeCurve, assumes: activityAssumptions},
		{name: "van-ness", run: vanNess, needs: withVapor, assumes: activityAssumptions},
		{name: "van-ness-nist", run: vanNessNIST, scope: binaries, needs: withVapor, assumes: activityAssumptions},
		{name: "fredenslund", run: fredenslund, scope: binaries, needs: alongCurve, assumes: activityAssumptions},
		{name: "direct", run: direct, scope: binaries, needs: alongCurve, assumes: activityAssumptions},
		{name: "infinite-dilution", run: infiniteDilution, scope: binaries, needs: alongWholeCurve, assumes: activityAssumptions},
		{name: "pure-ends", run: pureEnds, scope: binaries, needs: []requirement{activities, independentPure}, assumes: catalogAssumptions},
		{name: "pr-km", run: prkm, scope: isotherms, assumes: prkmAssumptions},
		{name: vle.Wisniak, run: wisniak, scope: isobars, needs: []requirement{activities, wholeLiquidRange}, assumes: wisniakAssumptions},
	}
}

// Tests lists the names of the tests.
func Tests() []vle.Test {
	return lists.Map(tests(), func(t test) vle.Test { return t.name })
}

// CheckSets applies the chosen tests to each set of a pool. It returns the verdicts, and a copy of the pool in which
// each set has its quality, and is excluded if the settings say that its failures call for that.
func CheckSets(ctx context.Context, pool *vle.Pool, method *settings.Method) (*vle.Pool, *vle.Results) {
	results := &vle.Results{}
	chosen := lists.Filter(tests(), func(t test) bool { return slices.Contains(method.Tests, t.name) })
	sets := slices.Clone(pool.Sets)
	for i, set := range sets {
		isTestable := kinds.Of(set.Kind).TestObjective != ""
		if ctx.Err() != nil || len(chosen) == 0 || !isTestable {
			continue
		}
		s := newSubject(ctx, pool, set, method)
		failed := runTests(chosen, s, results)

		tested := *set
		tested.Quality = quality(s)
		reason := reasonToExclude(failed, method.Consistency.ExcludeWhen)
		if reason != "" && method.Curation.Enabled && !curator.KeepsWholeSet(set, &method.Curation) {
			tested.Excluded = reason
			tested.Dismissed = true
			if set.Excluded != "" {
				tested.Excluded += ", and " + set.Excluded
				tested.ExcludedInBrief = reason + ", and " + cmp.Or(set.ExcludedInBrief, set.Excluded)
			}
		}
		sets[i] = &tested
	}
	return pool.WithSets(sets), results
}

// runTests adds to the results the verdicts on one set, and the data for their figures. It returns the tests that failed.
func runTests(chosen []test, s *subject, results *vle.Results) (failed []vle.Test) {
	for _, t := range chosen {
		verdict := t.apply(s)
		verdict.DatasetID, verdict.Test = s.set.ID, t.name
		results.Verdicts = append(results.Verdicts, verdict)
		if verdict.Outcome == vle.Fail {
			failed = append(failed, t.name)
		}
	}
	results.Areas = append(results.Areas, s.prkmIntervals...)
	if s.cachedRatio != nil {
		results.Ratios = append(results.Ratios, s.areaPlot(s.cachedRatio))
	}
	return failed
}

// apply runs the test if it can, and otherwise says why it cannot.
func (t *test) apply(s *subject) vle.Verdict {
	if s.set.Correlation {
		return notApplicable("the points come from a formula, not from measurements")
	}
	if reason := s.firstUnmet(t.scope); reason != "" {
		verdict := notApplicable("%s", reason)
		verdict.OutOfScope = true
		return verdict
	}
	if reason := s.firstUnmet(t.needs); reason != "" {
		return notApplicable("%s", reason)
	}
	verdict := t.run(s)
	if verdict.Outcome != vle.NotApplicable {
		verdict.Detail = strings.TrimSuffix(verdict.Detail, ".") + ". Assumes " + t.assumes(s)
	}
	return verdict
}

// reasonToExclude names the first group of tests that all failed; it is "" if there is none.
func reasonToExclude(failed []vle.Test, groups [][]vle.Test) string {
	for _, group := range groups {
		if len(group) > 0 && lists.All(group, func(t vle.Test) bool { return slices.Contains(failed, t) }) {
			names := lists.Map(group, func(t vle.Test) string { return string(t) })
			return "fails " + strings.Join(names, " and ")
		}
	}
	return ""
}

func notApplicable(format string, args ...any) vle.Verdict {
	return vle.Verdict{Outcome: vle.NotApplicable, Detail: fmt.Sprintf(format, args...), QuotesRow: vle.QuotesRow(args)}
}

// passIfUnder returns a verdict with the given detail, which passes if the statistic is below the limit.
func passIfUnder(statistic, limit float64, format string, args ...any) vle.Verdict {
	value := vle.Some(statistic)
	if !value.OK {
		return notApplicable("the statistic has no finite value for these data")
	}
	outcome := vle.Fail
	if statistic < limit {
		outcome = vle.Pass
	}
	return vle.Verdict{Value: value, Threshold: vle.Some(limit), Outcome: outcome, Detail: fmt.Sprintf(format, args...)}
}
