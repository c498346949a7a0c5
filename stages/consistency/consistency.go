// Package consistency tests data sets against the Gibbs-Duhem equation. A test
// that cannot run says why; it never passes by default.
package consistency

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
)

// Fitter makes a set's own NRTL fit, with the components in the order of the given system.
type Fitter func(system *vle.System, set *vle.Dataset, objective vle.Objective, freeC bool) *vle.Fit

// test is a consistency test. Before it runs, each of its needs must be met.
type test struct {
	name  vle.Test
	run   func(*subject) vle.Verdict
	needs []need
}

// need returns why a test does not apply to a subject, or "".
type need func(*subject) string

func tests() []test {
	gibbsDuhem := []need{binary, idealVapor, oneCondition}
	spanning := slices.Concat(gibbsDuhem, []need{vaporMeasured, wholeRange})
	return []test{
		{"area", area, spanning},
		{"kurihara", kurihara, spanning},
		{"herington", herington, slices.Concat([]need{binary, isobaric}, spanning)},
		{"van-ness", vanNess, []need{idealVapor, vaporMeasured}},
		{"van-ness-nist", vanNessNIST, []need{binary, idealVapor, vaporMeasured}},
		{"fredenslund", fredenslund, slices.Concat(gibbsDuhem, []need{vaporMeasured})},
		{"direct", direct, slices.Concat(gibbsDuhem, []need{vaporMeasured})},
		{"infinite-dilution", infiniteDilution, spanning},
		{"pure-ends", pureEnds, []need{binary, idealVapor}},
		{"pr-km", prkm, []need{binary, isothermal}},
	}
}

// Tests lists the names of the tests.
func Tests() []vle.Test {
	var names []vle.Test
	for _, t := range tests() {
		names = append(names, t.name)
	}
	return names
}

// Run applies the chosen tests to each set of a system, and excludes those that the settings say should go.
func Run(ctx context.Context, system *vle.System, method *settings.Method, fit Fitter) *vle.Results {
	found := &vle.Results{}
	chosen := slices.DeleteFunc(tests(), func(t test) bool { return !slices.Contains(method.Tests, t.name) })
	if len(chosen) == 0 {
		return found
	}
	for _, set := range system.Sets {
		s := newSubject(ctx, system, set, &method.Consistency, fit)
		var failed []vle.Test
		for _, t := range chosen {
			v := t.apply(s)
			found.Verdicts = append(found.Verdicts, v)
			if v.Outcome == vle.Fail {
				failed = append(failed, t.name)
			}
		}
		found.Areas = append(found.Areas, s.areas...)
		if s.ratio != nil {
			found.Ratios = append(found.Ratios, s.activityRatio())
		}
		if method.Curation.Enabled && !keptByCurator(set) {
			exclude(set, failed, method.Consistency.ExcludeWhen)
		}
	}
	return found
}

func (t *test) apply(s *subject) (v vle.Verdict) {
	defer func() { v.DatasetID, v.Test = s.set.ID, t.name }()
	if s.set.Correlation {
		return notApplicable("the points come from a formula, not from measurements")
	}
	for _, need := range t.needs {
		if reason := need(s); reason != "" {
			return notApplicable("%s", reason)
		}
	}
	return t.run(s)
}

// keptByCurator reports whether a curator has vouched for every point that stands.
func keptByCurator(set *vle.Dataset) bool {
	return !slices.ContainsFunc(set.Points, func(p vle.Point) bool { return p.Status == vle.Accepted && p.Rule != vle.RuleCurator })
}

func exclude(set *vle.Dataset, failed []vle.Test, groups [][]vle.Test) {
	for _, group := range groups {
		var names []string
		for _, t := range group {
			if slices.Contains(failed, t) {
				names = append(names, string(t))
			}
		}
		if len(names) > 0 && len(names) == len(group) {
			set.Excluded = "fails " + strings.Join(names, " and ")
			return
		}
	}
}

func notApplicable(format string, args ...any) vle.Verdict {
	return vle.Verdict{Outcome: vle.NotApplicable, Detail: fmt.Sprintf(format, args...)}
}

// under passes if the value is below the threshold.
func under(value, threshold float64, format string, args ...any) vle.Verdict {
	v := vle.Verdict{Value: vle.Some(value), Threshold: vle.Some(threshold), Outcome: vle.Fail, Detail: fmt.Sprintf(format, args...)}
	switch {
	case !v.Value.OK:
		return notApplicable("the statistic has no finite value for these data")
	case value < threshold:
		v.Outcome = vle.Pass
	}
	return v
}
