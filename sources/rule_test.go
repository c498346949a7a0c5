package sources

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"congener/internal/lists"
	"congener/internal/omissions"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
	"congener/stages/normalize"
)

// knownColumn is a column of a synthetic table, with the ways to say less of it.
type knownColumn struct {
	// header says all. bare lacks the unit, and vague the basis; either is "" if there is no such form.
	header, bare, vague string
	values              string
}

// knownTable is a synthetic table with all the facts that a user could be asked for.
type knownTable struct {
	components []string
	// held is the key of the constant T or P, if there is one.
	held    vle.Setting
	value   string
	columns []knownColumn
	// fractions and basis are the true answers for columns that omit them.
	fractions, basis string
}

var (
	isobarT   = knownColumn{header: "t/°C", bare: "t", values: "95.3 85.9 77.8 71.9 67.8"}
	isothermP = knownColumn{header: "P/mmHg", bare: "P", values: "186 275 376 473 557"}
	moleX     = knownColumn{header: "x1", vague: "liquid", values: "0.03 0.13 0.32 0.57 0.8"}
	moleY     = knownColumn{header: "y1", vague: "vapor", values: "0.182 0.478 0.681 0.818 0.919"}
	someT     = knownColumn{header: "t/°C", bare: "t", values: "20.5 30.5 40.5 50.5 60.5"}
	binary    = []string{"methanol", "water"}

	knownTables = map[string]knownTable{
		"isobar":        {components: binary, held: vle.SetP, value: "101.3", columns: []knownColumn{isobarT, moleX, moleY}},
		"isotherm":      {components: binary, held: vle.SetT, value: "333.15", columns: []knownColumn{isothermP, moleX, moleY}},
		"bubble points": {components: binary, held: vle.SetP, value: "101.3", columns: []knownColumn{moleX, isobarT}},
		"T and P": {components: binary, columns: []knownColumn{
			isobarT, {header: "P/mmHg", bare: "P", values: "760 760 760 760 760"}, moleX, moleY,
		}},
		"with K1": {components: binary, held: vle.SetP, value: "101.3", columns: []knownColumn{
			isobarT, moleX, moleY, {header: "K1", values: "6.06666667 3.67692308 2.128125 1.43508772 1.14875"},
		}},
		"mass percent": {components: binary, held: vle.SetP, value: "101.3", fractions: "percent", basis: "mass", columns: []knownColumn{
			isobarT,
			{header: "x1 (wt%)", bare: "wx1", vague: "liquid (%)", values: "5.2 21.0 45.6 70.2 87.7"},
			{header: "y1 (wt%)", bare: "wy1", vague: "vapor (%)", values: "28.4 62.0 79.2 88.9 95.3"},
		}},
		"partial pressures": {components: binary, held: vle.SetT, value: "333.15", columns: []knownColumn{
			moleX,
			{header: "p1/mmHg", bare: "p1", values: "41.1 142.2 263.8 390.5 513.7"},
			{header: "p2/mmHg", bare: "p2", values: "145.3 132.9 112.5 82.1 43.7"},
		}},
		"vapor pressure": {components: []string{"water"}, columns: []knownColumn{
			someT, {header: "P/mmHg", bare: "P", values: "18.1 32.8 56.9 94.9 153.0"},
		}},
		"enthalpy": {components: binary, held: vle.SetT, value: "298.15", columns: []knownColumn{
			moleX, {header: "hE/(J/mol)", bare: "hE", values: "-210.5 -690.1 -880.2 -750.3 -450.4"},
		}},
		"limiting gamma": {components: binary, columns: []knownColumn{someT, {header: "gamma1_inf", values: "1.61 1.72 1.83 1.91 2.02"}}},
		"two liquids": {components: []string{"1-butanol", "water"}, columns: []knownColumn{
			someT, {header: "x1'", values: "0.49 0.48 0.46 0.45 0.43"}, {header: "x1''", values: "0.021 0.019 0.018 0.017 0.016"},
		}},
		"trace solute": {components: []string{"methanol", "ethanol", "water"}, held: vle.SetP, value: "101.3", columns: []knownColumn{
			{header: "x2", values: "0.05 0.1 0.2 0.4 0.6"}, {header: "K1", values: "5.1 3.9 2.7 1.8 1.5"},
		}},
		"azeotropes": {components: []string{"ethanol", "water"}, columns: []knownColumn{
			{header: "t/°C", bare: "t", values: "39.5 47.6 63.0 78.2 87.1"},
			{header: "P/mmHg", bare: "P", values: "130 198 405 760 1075"},
			{header: "x1_az", values: "0.967 0.935 0.909 0.894 0.889"},
		}},
		"ternary": {components: []string{"methanol", "ethanol", "water"}, held: vle.SetP, value: "101.3", columns: []knownColumn{
			{header: "t/°C", bare: "t", values: "86.1 80.2 75.9 72.3 68.1"},
			moleX, {header: "x2", values: "0.08 0.15 0.2 0.15 0.1"},
			{header: "y1", values: "0.1 0.28 0.49 0.73 0.89"}, {header: "y2", values: "0.35 0.33 0.25 0.13 0.07"},
		}},
	}
)

// write returns the table with each fact stripped for which strip says so, and the true header for each key of a rule.
func (k *knownTable) write(strip func() bool) (content string, meanings map[string]string) {
	var rows, headers []string
	rarely := func() bool {
		first, second := strip(), strip()
		return first && second
	}
	if !strip() {
		rows = append(rows, "Name,"+strings.Join(k.components, ","))
	}
	if k.held != "" && !strip() {
		rows = append(rows, strings.Replace(string(k.held), "_", "/", 1)+" = "+k.value)
	}
	meanings = map[string]string{}
	stripsUnits, stripsBasis := strip(), strip()
	for i, c := range k.columns {
		header := c.header
		switch {
		case rarely():
			header = "foo" + strings.Repeat("z", i)
		case stripsUnits && c.bare != "":
			header = c.bare
		case stripsBasis && c.vague != "":
			header = c.vague
		}
		headers = append(headers, header)
		meanings[header], meanings[columnLetter(i)] = c.header, c.header
	}
	if isTurned := rarely(); isTurned {
		for i, c := range k.columns {
			rows = append(rows, headers[i]+","+strings.ReplaceAll(c.values, " ", ","))
		}
		return lines(rows...), meanings
	}
	if keepsHeader := !rarely(); keepsHeader {
		rows = append(rows, strings.Join(headers, ","))
	}
	for i := range strings.Fields(k.columns[0].values) {
		rows = append(rows, strings.Join(lists.Map(k.columns, func(c knownColumn) string { return strings.Fields(c.values)[i] }), ","))
	}
	return lines(rows...), meanings
}

// fill answers each blank of a printed rule as one who knows the table would, and adds no line.
func (k *knownTable) fill(rule string, meanings map[string]string) string {
	answers := map[string]string{
		"components": "[" + strings.Join(k.components, ", ") + "]",
		"T":          "°C", "P": "mmHg", "fractions": k.fractions, "basis": "mole",
	}
	if k.basis != "" {
		answers["basis"] = k.basis
	}
	var filled []string
	for line := range strings.Lines(rule) {
		setting, hint, isBlank := strings.Cut(line, "  # ")
		key, blank, _ := strings.Cut(setting, ": ")
		name := strings.TrimSpace(key)
		if unquoted, err := strconv.Unquote(name); err == nil {
			name = unquoted
		}
		switch {
		case !isBlank || name == "":
			filled = append(filled, strings.TrimRight(line, "\n"))
		case blank == "HEADER":
			filled = append(filled, key+": "+strconv.Quote(meanings[name]))
		case blank != "NUMBER":
			filled = append(filled, key+": "+answers[name])
		case k.held != "" && strings.Contains(name+hint, string(k.held)):
			filled = append(filled, fmt.Sprintf("    %s: %s", k.held, k.value))
		}
	}
	return strings.Join(filled, "\n")
}

// understand returns the points of a table under a configuration, the rule that check would print, and the errors.
func understand(t *testing.T, content, configuration string, method *settings.Method) (points []string, rule string, errs []vle.Problem) {
	t.Helper()
	var s settings.Settings
	if err := s.Overlay([]byte(configuration)); err != nil {
		t.Fatalf("%v\n%s\n%s", err, content, configuration)
	}
	f := Read("table.csv", []byte(content), s.Files, builtIn)
	grouped := normalize.Group(f.Readings, builtIn, method)
	for _, set := range grouped.Datasets {
		for _, p := range set.Points {
			points = append(points, fmt.Sprintf("%s %s %s %.7v", vle.Names(set.Components), set.Kind, p.Status, p.All()))
		}
	}
	var printed strings.Builder
	rules := omissions.Rules{Files: []vle.InputFile{{Name: "table.csv"}}, Omissions: slices.Concat(f.Omissions, grouped.Omissions)}
	testkit.Check(t, rules.Write(&printed))
	errs = lists.Filter(slices.Concat(f.Problems, grouped.Problems), func(p vle.Problem) bool { return p.Severity == vle.Error })
	return points, printed.String(), errs
}

func TestOneRoundOfTheRuleSuffices(t *testing.T) {
	cases := 40
	if testing.Short() {
		cases = 10
	}
	method := &testkit.Settings(t, "").Method
	for name, k := range knownTables {
		clean, _ := k.write(func() bool { return false })
		want, rule, errs := understand(t, clean, "", method)
		if rule != "" || errs != nil || len(want) == 0 {
			t.Fatalf("%s: the clean table gives %v\n%s", name, errs, rule)
		}
		random := rand.New(rand.NewPCG(1, 2))
		for range cases {
			content, meanings := k.write(func() bool { return random.IntN(2) == 0 })
			_, rule, _ := understand(t, content, "", method)
			filled := k.fill(rule, meanings)
			if got, again, errs := understand(t, content, filled, method); !slices.Equal(got, want) || again != "" || errs != nil {
				t.Errorf("%s:\n%s%s\ngives %.300v%s\n%q\nwant %q",
					name, content, rule, errs[:min(1, len(errs))], again, got[:min(1, len(got))], want[0])
				break
			}
		}
	}
}
