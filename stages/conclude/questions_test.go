package conclude

import (
	"fmt"
	"slices"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/thermo/cubic"
	"congener/internal/vle"
)

// setOf returns a binary set of so many accepted points, in the rows from 1. Its source is its id, and each x1 a tenth of the row.
func setOf(id string, points int) *vle.Dataset {
	set := &vle.Dataset{ID: id, Kind: kinds.Binary, Components: ethanolWater, Source: id}
	for i := range points {
		values := vle.Values{X: vle.Fractions{vle.Exact(float64(i+1) / 10)}}
		set.Points = append(set.Points,
			vle.Point{Origin: vle.Origin{Row: i + 1}, Values: values, Stated: vle.Stated{Values: values}, Status: vle.Accepted})
	}
	return set
}

// doubt marks the points of those indexes for review.
func doubt(set *vle.Dataset, status vle.PointStatus, indexes ...int) *vle.Dataset {
	for _, i := range indexes {
		set.Points[i].Status, set.Points[i].NeedsReview, set.Points[i].Reason = status, true, "a reason"
	}
	return set
}

func dismissed(set *vle.Dataset) *vle.Dataset {
	set.Dismissed, set.Excluded = true, "it fails"
	return set
}

func contradicting(set *vle.Dataset) *vle.Dataset {
	set.Doubt = "it disagrees"
	return set
}

func wording(questions []rankedQuestion) []string {
	return lists.Map(questions, func(q rankedQuestion) string {
		return fmt.Sprintf("%s | %s | %s | %s", q.Finding, q.Answer, q.Under, q.Line)
	})
}

func TestQuestionsAboutASet(t *testing.T) {
	const keepSet = "It is left out: it fails | If the table is right, keep it | curation.decisions | " +
		`- {action: keep, system: "ethanol + water", source_is: "a", set_with: {x1: 0.20000}, reason: checked against the source}`
	expect.List(t, "nothing amiss", wording(askAboutSet(setOf("a", 3), nil, true)))
	expect.List(t, "dismissed", wording(askAboutSet(dismissed(setOf("a", 3)), nil, true)), keepSet)
	expect.List(t, "dismissed, with no fit", wording(askAboutSet(dismissed(setOf("a", 3)), nil, false)), "The system has no fit. "+keepSet)
	expect.List(t, "excluded otherwise", wording(askAboutSet(doubt(setOf("a", 3), vle.Accepted, 0).Excluding("out"), nil, true)))
	expect.List(t, "contradicting", wording(askAboutSet(contradicting(doubt(setOf("a", 3), vle.Accepted, 0)), nil, true)),
		"It is used, but it disagrees | If it is the wrong one, reject it | curation.decisions | "+
			`- {action: reject, system: "ethanol + water", source_is: "a", set_with: {x1: 0.30000}, reason: contradicts other sets}`)

	set := doubt(doubt(setOf("a", 6), vle.Accepted, 1, 2, 4), vle.Rejected, 5)
	set.Points[1].Finding = "a finding"
	set.Points[2].Row = 2 // a second point of the same row
	expect.List(t, "points", wording(askAboutSet(set, nil, true)),
		"3 points are kept in spite of a doubt, such as row 2: a finding | Unless the source confirms it, reject | curation.decisions | "+
			`- {action: reject, system: "ethanol + water", source_is: "a", `+
			`points: [{x1: 0.20000}, {x1: 0.30000}, {x1: 0.50000}], reason: off the curve}`,
		"Row 6 is rejected on weak evidence: a reason | If the source confirms it, keep | curation.decisions | "+
			`- {action: keep, system: "ethanol + water", source_is: "a", x1: 0.60000, reason: checked against the source}`)
}

// fitMissing returns a recommended binary fit that misses P in each set by so many percent.
func fitMissing(percents map[string]float64, flags ...vle.Flag) *vle.Fit {
	f := &vle.Fit{Model: vle.Model{Kind: kinds.Binary, Components: ethanolWater, Flags: flags, Recommended: true}}
	for id, percent := range percents {
		residual := vle.Residual{DatasetID: id, Variable: vle.VarP, Measured: 100, Basis: 100, Calculated: vle.Some(100 + percent)}
		f.Residuals = append(f.Residuals, residual)
	}
	return f
}

func TestQuestionsAboutAFit(t *testing.T) {
	const (
		noBlame     = "The fit is poor, and no one set is to blame. Check the tables and the "
		otherModels = noBlame + "vapor pressures | Try the other models |  | models: [nrtl, uniquac, wilson]"
		rejectB     = "The fit is poor, and misses this set most | If it cannot be mended, reject it | curation.decisions | " +
			`- {action: reject, system: "ethanol + water", source_is: "b", set_with: {x1: 0.20000}, reason: no fit describes it}`
		leaveOut = "One set of parameters cannot describe its azeotrope data with the others | Leave that kind out of every system | " +
			"fit.weights | azeotrope: 0"
	)
	kept, partlyKept, enthalpies, azeotropes := setOf("kept", 2), setOf("b", 2), setOf("hE", 1), setOf("az", 1)
	kept.Points[0].Rule, kept.Points[1].Status, partlyKept.Points[0].Rule = vle.RuleCurator, vle.Rejected, vle.RuleCurator
	enthalpies.Kind, azeotropes.Kind = kinds.ExcessEnthalpy, kinds.Azeotrope
	sets := []*vle.Dataset{setOf("a", 2), partlyKept, setOf("c", 2), kept, enthalpies, azeotropes}
	poor, conflict := []vle.Flag{vle.FlagPoorFit}, []vle.Flag{vle.FlagConflict}
	trace := func(f *vle.Fit) {
		f.Kind, f.Components = kinds.Dilute, slices.Concat([]vle.Component{{Name: "solute"}}, ethanolWater)
	}

	for _, c := range []struct {
		name     string
		percents map[string]float64
		flags    []vle.Flag
		change   func(*vle.Fit)
		want     []string
	}{
		{name: "not flagged", percents: map[string]float64{"a": 1, "b": 30, "az": 30}},
		{name: "one set", percents: map[string]float64{"b": 30}, flags: poor, want: []string{otherModels}},
		{name: "twice the other's miss", percents: map[string]float64{"a": 10, "b": 20}, flags: poor, want: []string{otherModels}},
		{name: "over twice", percents: map[string]float64{"a": 10, "b": 21}, flags: poor, want: []string{rejectB}},
		{name: "the median counts", percents: map[string]float64{"a": 1, "b": 21, "c": 11}, flags: poor, want: []string{otherModels}},
		{name: "a curator has kept it", percents: map[string]float64{"a": 1, "kept": 30}, flags: poor},
		{name: "joined sets are not blamed", percents: map[string]float64{"a": 10, "az": 90}, flags: poor, want: []string{otherModels}},
		{name: "a trace solute", flags: poor, change: trace},
		{name: "an equation of state", flags: poor, change: func(f *vle.Fit) { f.Equation = vle.EquationOfState{Cubic: &cubic.Binary{}} },
			want: []string{noBlame + "critical constants | Try the other models |  | models: [nrtl, pr, psrk, lcvm, ws]"}},
		{name: "a conflict", percents: map[string]float64{"a": 50, "hE": 10, "az": 20}, flags: conflict, want: []string{leaveOut}},
		{name: "a conflict without joined sets", percents: map[string]float64{"a": 50}, flags: conflict},
		{name: "both", percents: map[string]float64{"a": 50, "az": 20}, flags: slices.Concat(poor, conflict),
			want: []string{otherModels, leaveOut}},
		{name: "a solute's binary", percents: map[string]float64{"a": 50}, flags: conflict, change: trace, want: []string{
			"One set of parameters cannot describe its binary data with the others | Fit each solute to its dilute data alone | dilute | with_binaries: false",
		}},
	} {
		f := fitMissing(c.percents, c.flags...)
		if c.change != nil {
			c.change(f)
		}
		expect.List(t, c.name, wording(askAboutFit(f, sets)), c.want...)
	}
}

func TestTheGravestQuestionComesFirst(t *testing.T) {
	unfitted, azeotropes := dismissed(setOf("no fit", 1)), setOf("az", 1)
	unfitted.Components, azeotropes.Kind = ethanolWater[:1], kinds.Azeotrope
	notRecommended := fitMissing(nil, vle.FlagPoorFit)
	notRecommended.Recommended, notRecommended.Components = false, unfitted.Components
	mild, severe := fitMissing(nil, vle.FlagPoorFit), fitMissing(map[string]float64{"fine": 1, "blamed": 30}, vle.FlagPoorFit)
	mild.Miss, severe.Miss = 1.5, 3

	got := questions(&vle.Results{
		Fits: []*vle.Fit{fitMissing(map[string]float64{"az": 20}, vle.FlagConflict), mild, severe, notRecommended},
		Datasets: []*vle.Dataset{
			doubt(setOf("rejected points", 9), vle.Rejected, 0, 1, 2, 3),
			doubt(setOf("2 of 10 doubted", 10), vle.Accepted, 0, 1),
			doubt(setOf("1 of 2 doubted", 2), vle.Accepted, 0),
			dismissed(setOf("small, dismissed", 2)), dismissed(setOf("large, dismissed", 9)),
			contradicting(setOf("small, contradicting", 2)), contradicting(setOf("large, contradicting", 9)),
			unfitted, azeotropes, setOf("fine", 1), setOf("blamed", 1),
		},
	})
	subject := func(q vle.Question) string {
		if q.Set == nil {
			return q.Line
		}
		return q.Set.ID
	}
	expect.List(t, "order", lists.Map(got, subject),
		"no fit", "large, contradicting", "small, contradicting", "blamed", "models: [nrtl, uniquac, wilson]", "azeotrope: 0",
		"large, dismissed", "small, dismissed", "1 of 2 doubted", "2 of 10 doubted", "rejected points")
}
