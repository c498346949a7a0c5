package pipeline

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/changes"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
)

func diff(t *testing.T, before, after folder, tolerancePercent float64) (kinds map[string][]changes.Change) {
	t.Helper()
	var out bytes.Buffer
	var document struct{ Changes []changes.Change }
	err := Diff(Comparison{before.dir, after.dir, tolerancePercent, "json"}, &out)
	if bad := json.Unmarshal(out.Bytes(), &document); bad != nil || errors.Is(err, ErrChanged) != (len(document.Changes) > 0) {
		t.Fatalf("got %v with %s", err, out.String())
	}
	kinds = map[string][]changes.Change{}
	for _, c := range document.Changes {
		kinds[c.Kind] = append(kinds[c.Kind], c)
	}
	return kinds
}

func TestDiffSeesPredictionsAndNotRows(t *testing.T) {
	t.Parallel()
	study := func(scale, slip float64, reversed bool) folder {
		var rows []string
		for i, alpha := range []float64{2.9, 1.75, 1.2, 0.85, 0.7, 0.6, 0.55, 0.5, 0.47 * slip, 0.45} {
			rows = append(rows, fmt.Sprintf("synthetic,1-propanol,ethanol,water,101.3,%g,%g\n", 0.01+0.08*float64(i), alpha*scale))
		}
		if reversed {
			slices.Reverse(rows)
		}
		table := "source,component1,component2,component3,P/kPa,x2,alpha12\n" + strings.Join(rows, "")
		return run(t, Options{Paths: []string{write(t, "a.csv", table)}, Objectives: []string{"ln-alpha"}, Formats: []string{"xlsx"}}, false)
	}
	base := study(1, 1, false)
	if got := diff(t, base, study(1, 1, true), 0); len(got) > 0 {
		t.Errorf("reversed rows give %v", got)
	}
	shifted := study(1.05, 1, false)
	if low, high := diff(t, base, shifted, 4), diff(t, base, shifted, 7); len(low["prediction"]) != 1 || high["prediction"] != nil {
		t.Errorf("a shift of 5%% gives %v and %v", low["prediction"], high["prediction"])
	}
	if got := diff(t, base, study(1, 3, false), 1)["point"]; !slices.ContainsFunc(got, func(c changes.Change) bool {
		return c.New == "rejected" && strings.HasSuffix(c.Subject, "row 10")
	}) {
		t.Errorf("a slip gives %v", got)
	}
	becameLight := func(c changes.Change) bool { return c.Old == "II" && c.New == "I" }
	if got := diff(t, base, study(3, 1, false), 1)["class"]; !slices.ContainsFunc(got, becameLight) {
		t.Errorf("three times the volatility gives %v", got)
	}
}

func TestDiffSeesOtherKindsOfFitMove(t *testing.T) {
	t.Parallel()
	data := testkit.Root("configs", "examples", "binary", "data", "synthetic_isotherms.csv")
	study := func(more string) folder {
		water := "source,component1,T/K,P/kPa\ns,water,300,3.5\ns,water,320,10.5\ns,water,340,27\ns,water,360," + more + "\n"
		return run(t, Options{Paths: []string{data, write(t, "more.csv", water)}}, false)
	}
	gas := func(usual string) folder {
		configuration := "predictions: [{set: psrk, compounds: [ethanol], T_K: [290]}]\neos: {usual_co2: " + usual + "}"
		return run(t, Options{Paths: []string{write(t, "pipeline.yaml", configuration)}}, false)
	}
	for name, sides := range map[string][2]folder{
		"water":          {study("62"), study("66")},
		"methanol":       {run(t, Options{Paths: []string{data}}, false), run(t, Options{Paths: []string{data}, NoCuration: true}, false)},
		"carbon dioxide": {gas("false"), gas("true")},
	} {
		if got := diff(t, sides[0], sides[1], 0.1)["prediction"]; len(got) == 0 || !strings.HasPrefix(got[0].Subject, name) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestDiffAsText(t *testing.T) {
	var out strings.Builder
	testkit.Check(t, writeChanges(&out, []changes.Change{
		{Kind: "class", Subject: "linalool", Old: "II", New: "I"},
		{Kind: "point", Subject: "row 3", Old: "accepted", New: "rejected", Detail: "a copy"},
	}, "text"))
	expect.Equal(t, "text", out.String(), "class       linalool: II -> I\npoint       row 3: accepted -> rejected; a copy\n2 changes\n")
	for _, tolerance := range []float64{-1, math.NaN()} {
		if err := Diff(Comparison{TolerancePercent: tolerance}, &out); err == nil || !strings.Contains(err.Error(), "--tolerance") {
			t.Errorf("a tolerance of %g gives %v", tolerance, err)
		}
	}
}
