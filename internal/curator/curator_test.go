package curator

import (
	"slices"
	"testing"

	"congener/internal/settings"
	"congener/internal/vle"
)

// syntheticSet has three points of ethanol + water, in rows 2 to 4, at x1 = 0.2, 0.4 and 0.6.
func syntheticSet() *vle.Dataset {
	set := &vle.Dataset{
		ID: "ethanol-12ab", Label: "run 3", Source: "Smith and Jones 1962",
		Components: []vle.Component{{Name: "ethanol", CAS: vle.EthanolCAS}, {Name: "water", CAS: vle.WaterCAS}},
	}
	for i, x1 := range []float64{0.2, 0.4, 0.6} {
		p := vle.Point{Origin: vle.Origin{File: "data/lab/runs.xlsx", Sheet: "May", Row: i + 2}, Status: vle.Accepted}
		p.X = vle.Fractions{vle.Exact(x1), vle.Exact(1 - x1)}
		set.Points = append(set.Points, p)
	}
	return set
}

func between(from, to float64) *settings.Range {
	return &settings.Range{Interval: vle.Interval{Min: from, Max: to}}
}

func byValues(values settings.PointValues) settings.Decision {
	return settings.Decision{PointValues: values}
}

func TestEachSelector(t *testing.T) {
	set := syntheticSet()
	for _, c := range []struct {
		name     string
		decision settings.Decision
		want     bool
	}{
		{name: "no selector", want: true},
		{name: "the second compound", decision: settings.Decision{Compound: vle.WaterCAS}, want: true},
		{name: "another compound", decision: settings.Decision{Compound: vle.MethanolCAS}},
		{name: "part of the source, in capitals", decision: settings.Decision{Source: "JONES"}, want: true},
		{name: "another source", decision: settings.Decision{Source: "Miller"}},
		{name: "the id", decision: settings.Decision{Dataset: "ethanol-12ab"}, want: true},
		{name: "the label", decision: settings.Decision{Dataset: "run 3"}, want: true},
		{name: "part of the label", decision: settings.Decision{Dataset: "run"}},
		{name: "the file's name", decision: settings.Decision{File: "runs.xlsx"}, want: true},
		{name: "the whole path", decision: settings.Decision{File: "./data/lab/runs.xlsx"}, want: true},
		{name: "part of the file's name", decision: settings.Decision{File: "uns.xlsx"}},
		{name: "the sheet", decision: settings.Decision{Sheet: "May"}, want: true},
		{name: "another sheet", decision: settings.Decision{Sheet: "June"}},
		{name: "its row", decision: settings.Decision{Rows: []int{7, 2}}, want: true},
		{name: "other rows", decision: settings.Decision{Rows: []int{3, 4}}},
		{name: "x1 at the end of a range", decision: byValues(settings.PointValues{X1: between(0.1, 0.2)}), want: true},
		{name: "x1 outside a range", decision: byValues(settings.PointValues{X1: between(0.7, 0.9)})},
		{name: "x2 in a range", decision: byValues(settings.PointValues{X2: between(0.7, 0.9)}), want: true},
		{name: "x2 outside a range", decision: byValues(settings.PointValues{X2: between(0.1, 0.2)})},
	} {
		if got := slices.Contains(selected(&c.decision, set), 0); got != c.want {
			t.Errorf("%s: selected is %v", c.name, got)
		}
	}
	if hasValues(&vle.Point{}, &settings.PointValues{X1: between(0, 1)}) {
		t.Error("a range selects a point without x1")
	}
}

func TestTheLastDecisionCounts(t *testing.T) {
	set := syntheticSet()
	decisions := []settings.Decision{{Rows: []int{2, 3}}, {Rows: []int{3}}}
	for i, want := range []*settings.Decision{&decisions[0], &decisions[1], nil} {
		if got := DecisionsOn(decisions, set)[i]; got != want {
			t.Errorf("point %d: got %+v, want %+v", i, got, want)
		}
	}
}

func TestKeepsWholeSet(t *testing.T) {
	set := syntheticSet()
	set.Points[0].Status = vle.Rejected
	keep := func(rows ...int) settings.Decision { return settings.Decision{Action: settings.ForceIn, Rows: rows} }
	for _, c := range []struct {
		name      string
		decisions []settings.Decision
		want      bool
	}{
		{name: "no decision"},
		{name: "both accepted points", decisions: []settings.Decision{keep(3, 4)}, want: true},
		{name: "one accepted point", decisions: []settings.Decision{keep(2, 3)}},
		{name: "a later rejection", decisions: []settings.Decision{keep(3, 4), {Action: settings.ForceOut, Rows: []int{4}}}},
	} {
		if got := KeepsWholeSet(set, &settings.Curation{Decisions: c.decisions}); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
