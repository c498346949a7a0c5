package library

import (
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestWhichPoolsAreWarnedOfALateFit(t *testing.T) {
	named := func(names string) []*vle.Compound { return lists.Map(strings.Fields(names), testkit.Compound) }
	const spirit = "linalool ethanol water"
	for _, c := range []struct {
		name, late, model, pool string
		kind                    vle.Kind
		solvents                []string
		measured, want          bool
	}{
		{name: "a vapor pressure in use", late: "water", measured: true, pool: "ethanol water", kind: kinds.Binary, want: true},
		{name: "a vapor pressure that the catalog has", late: "water", pool: "ethanol water", kind: kinds.Binary},
		{name: "another compound's", late: "methanol", measured: true, pool: "ethanol water", kind: kinds.Binary},
		{name: "a solute's binary", late: "water linalool", pool: spirit, kind: kinds.Dilute, want: true},
		{name: "an equation of state", late: "ethanol water", model: "pr", pool: spirit, kind: kinds.Dilute},
		{name: "another binary", late: "methanol water", pool: spirit, kind: kinds.Dilute},
		{name: "a ternary by itself", late: "ethanol water", pool: spirit, kind: kinds.Ternary},
		{name: "a ternary on its binary", late: "ethanol water", pool: spirit, kind: kinds.Ternary, solvents: []string{vle.Fitted}, want: true},
	} {
		var earlier Fitted
		late := &vle.Fit{Model: vle.Model{Name: c.model}, Failure: vle.Failf(vle.Stopped, "too late")}
		earlier.Add(named(c.late), []*vle.Fit{late}, &settings.Method{VaporPressure: settings.VaporPressure{PreferMeasured: c.measured}})
		pool := &vle.Pool{Kind: c.kind, Compounds: named(c.pool), Sets: []*vle.Dataset{{}}}
		expect.Same(t, c.name, len(earlier.LateWarnings(pool, c.solvents)) == 1, c.want)
	}
}
