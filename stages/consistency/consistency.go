// Package consistency tests data sets against the Gibbs-Duhem equation. A test
// that cannot run says why; it never passes by default.
package consistency

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"congener/internal/curator"
	"congener/internal/kinds"
	"congener/internal/settings"
	"congener/internal/vle"
)

// test is a consistency test. It is meant for the sets that meet its scope, and can run on those that meet its needs too.
type test struct {
	name         vle.Test
	run          func(*subject) vle.Verdict
	scope, needs []need
	// assumes says what the verdict rests on, beside the set.
	assumes func(*subject) string
}

// need returns why a test does not apply to a subject, or "".
type need func(*subject) string

func tests() []test {
	binaries := []need{binary}
	gibbsDuhem := []need{activities, oneCondition, vaporMeasured}
	spanning := slices.Concat(gibbsDuhem, []need{wholeRange})
	return []test{
		{"area", area, binaries, spanning, activityAssumptions},
		{"kurihara", kurihara, binaries, spanning, activityAssumptions},
		{"herington", herington, []need{binary, isobaric}, spanning, activityAssumptions},
		{"van-ness", vanNess, nil, []need{activities, vaporMeasured}, activityAssumptions},
		{"van-ness-nist", vanNessNIST, binaries, []need{activities, vaporMeasured}, activityAssumptions},
		{"fredenslund", fredenslund, binaries, gibbsDuhem, activityAssumptions},
		{"direct", direct, binaries, gibbsDuhem, activityAssumptions},
		{"infinite-dilution", infiniteDilution, binaries, spanning, activityAssumptions},
		{"pure-ends", pureEnds, binaries, []need{activities, independentPure}, catalogAssumptions},
		{"pr-km", prkm, []need{binary, isothermal}, nil, always("the Peng-Robinson equation with the catalog's critical constants")},
		{vle.Wisniak, wisniak, []need{binary, isobaric}, []need{activities, wholeLiquidRange}, always("an ideal vapor and the catalog's vapor pressures")},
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

// CheckSets applies the chosen tests to each set of a pool. It returns the verdicts, and the pool with those sets excluded that the settings say should go.
func CheckSets(ctx context.Context, pool *vle.Pool, method *settings.Method) (*vle.Pool, *vle.Results) {
	found := &vle.Results{}
	chosen := slices.DeleteFunc(tests(), func(t test) bool { return !slices.Contains(method.Tests, t.name) })
	sets := slices.Clone(pool.Sets)
	for i, set := range sets {
		if ctx.Err() != nil || len(chosen) == 0 || kinds.Of(set.Kind).TestObjective == "" {
			continue
		}
		s := newSubject(ctx, pool, set, method)
		var failed []vle.Test
		for _, t := range chosen {
			v := t.apply(s)
			v.DatasetID, v.Test = set.ID, t.name
			found.Verdicts = append(found.Verdicts, v)
			if v.Outcome == vle.Fail {
				failed = append(failed, t.name)
			}
		}
		found.Areas = append(found.Areas, s.areas...)
		if s.ratio != nil {
			found.Ratios = append(found.Ratios, s.activityRatio())
		}
		tested := *set
		tested.Quality = quality(s)
		reason := reasonToExclude(failed, method.Consistency.ExcludeWhen)
		if reason != "" && method.Curation.Enabled && !curator.KeepsWholeSet(set, &method.Curation) {
			tested.Excluded, tested.Dismissed = reason, true
			if set.Excluded != "" {
				tested.Excluded += ", and " + set.Excluded
			}
		}
		sets[i] = &tested
	}
	return pool.WithSets(sets), found
}

func (t *test) apply(s *subject) vle.Verdict {
	if s.set.Correlation {
		return notApplicable("the points come from a formula, not from measurements")
	}
	for i, need := range slices.Concat(t.scope, t.needs) {
		if reason := need(s); reason != "" {
			v := notApplicable("%s", reason)
			v.OutOfScope = i < len(t.scope)
			return v
		}
	}
	v := t.run(s)
	if v.Outcome != vle.NotApplicable {
		v.Detail = strings.TrimSuffix(v.Detail, ".") + ". Assumes " + t.assumes(s)
	}
	return v
}

// reasonToExclude names the first group of tests that all failed; it is "" if there is none.
func reasonToExclude(failed []vle.Test, groups [][]vle.Test) string {
	for _, group := range groups {
		var names []string
		for _, t := range group {
			if slices.Contains(failed, t) {
				names = append(names, string(t))
			}
		}
		if len(names) > 0 && len(names) == len(group) {
			return "fails " + strings.Join(names, " and ")
		}
	}
	return ""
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
