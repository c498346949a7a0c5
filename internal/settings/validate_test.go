package settings

import (
	"strings"
	"testing"
)

// rule is a document, with a part of the error that it must give; or "" if it is valid.
type rule struct{ document, want string }

// checkRules reads each document in the place of the %s of a frame.
func checkRules(t *testing.T, frame string, rules []rule) {
	t.Helper()
	for _, r := range rules {
		document := strings.Replace(frame, "%s", r.document, 1)
		err := new(Settings).Overlay([]byte(document))
		switch {
		case r.want == "" && err != nil:
			t.Errorf("%q: %v", document, err)
		case r.want != "" && err == nil:
			t.Errorf("%q: no error, want %q", document, r.want)
		case err != nil && !strings.Contains(err.Error(), r.want):
			t.Errorf("%q: got %v, want %q", document, err, r.want)
		}
	}
}

func TestFormOfADocument(t *testing.T) {
	checkRules(t, "%s", []rule{
		{document: "# nothing"},
		{document: "jobs: 1\n---\n"},
		{document: "{jobs: 0, time_limit_s: 0}"},
		{document: "jobs: -1", want: "jobs must not be negative"},
		{document: "time_limit_s: -0.5", want: "time_limit_s must not be negative"},
		{document: "time_limit_s: .nan", want: "time_limit_s must be a number"},
		{document: "time_limit_s: .inf", want: "must be a number"},
		{document: "time_limit_s: -.inf", want: "must be a number"},
		{document: "strict: 3", want: "strict must be true or false"},
		{document: "out: [a]", want: "out must be text"},
		{document: "fit: {weights: 3}", want: "weights must be a set of names and values"},
		{document: "fit: 3", want: "fit must be a set of keys and values"},
		{document: "fit: {<<: 3}", want: "what << merges must be a set of keys"},
		{document: "inputs:\n- a\n-", want: "line 3: an item of inputs is empty"},
		{document: "inputs: [a", want: "did not find expected"},
		{document: "jobs: 1\x00 ", want: "not a text file"},
		{document: "# note\n  jobs: 1\n\n# note\n  out: a\n strict: true", want: "line 6: it is indented less than line 2"},
		{document: "---\n {jobs: 1}\n strict: true", want: "did not find expected"},
	})
}

func TestLimitsOfAliases(t *testing.T) {
	// Each line holds ten of the line before it, so that the last of n lines stands for more than 10ⁿ values.
	tenfold := func(lines int) string {
		document := "a: &a [" + strings.Repeat("0,", 10) + "]\n"
		for i := 1; i < lines; i++ {
			name, previous := string(rune('a'+i)), string(rune('a'+i-1))
			document += name + ": &" + name + " [" + strings.Repeat("*"+previous+",", 10) + "]\n"
		}
		return document
	}
	// The document and its mapping are the levels 0 and 1.
	nested := func(lists int) string { return "a: " + strings.Repeat("[", lists) + strings.Repeat("]", lists) }
	checkRules(t, "%s", []rule{
		{document: tenfold(5), want: "unknown key"},
		{document: tenfold(6), want: "passes the limit"},
		{document: nested(63), want: "unknown key"},
		{document: nested(64), want: "passes the limit"},
	})
}

func TestChoicesAmongWords(t *testing.T) {
	checkRules(t, "%s", []rule{
		{document: "{vapor: virial, eos: {refit: [A, B, C]}, curation: {closure: {action: off}, pair: {denominator: max}}}"},
		{document: "vapor: real", want: `unknown vapor "real"`},
		{document: "eos: {refit: [D]}", want: `unknown term "D"`},
		{document: "curation: {pair: {denominator: mean}}", want: `unknown denominator "mean"`},
	})
}

func TestValidCompounds(t *testing.T) {
	const antoineNeeds = "antoine needs A, B and C"
	checkRules(t, "compounds: [{%s}]", []rule{
		{document: "name: a, uniquac_r: 0.5, uniquac_q: 0.5, omega: -0.2"},
		{document: "name: ' '", want: "needs a name"},
		{document: "name: a, uniquac_r: 1", want: "give both"},
		{document: "name: a, uniquac_q: 1", want: "give both"},
		{document: "name: a, antoine: {A: 1, B: 2}, dippr: {A: 1, B: 2}", want: "not both"},
	})
	checkRules(t, "compounds: [{name: a, antoine: {A: 1, B: 2, %s}}]", []rule{
		{document: "C: 0, log: ln, P: bar, T: °C, range: [-5, 5]"},
		{document: "log: ln, P: bar, T: K", want: antoineNeeds},
		{document: "C: 0, P: bar, T: K", want: antoineNeeds},
		{document: "C: 0, log: ln, T: K", want: antoineNeeds},
		{document: "C: 0, log: ln, P: bar", want: antoineNeeds},
		{document: "C: 0, log: ln, P: bar, T: K, D: 1", want: "antoine has no D or E"},
		{document: "C: 0, log: ln, P: bar, T: K, E: 1", want: "antoine has no D or E"},
	})
	checkRules(t, "compounds: [{name: a, dippr: {%s}}]", []rule{
		{document: "A: 1, B: -2"},
		{document: "A: 1, B: 2, D: -1, E: -2, T: K"},
		{document: "A: 1", want: "needs A and B"},
		{document: "B: 1", want: "needs A and B"},
		{document: "A: 1, B: 2, T: °C", want: "dippr takes T in K"},
		{document: "A: 1, B: 2, D: 1", want: "has D but no E"},
		{document: "A: 1, B: 2, range: [5]", want: "give the range"},
		{document: "A: 1, B: 2, range: [5, 5]", want: "give the range"},
		{document: "A: 1, B: 2, log: lg", want: `unknown logarithm "lg"`},
		{document: "A: 1, B: 2, P: K", want: `unknown unit "K"`},
		{document: "A: 1, B: 2, T: bar", want: `unknown unit "bar"`},
	})
}

func TestValidFileRules(t *testing.T) {
	checkRules(t, "files: [{%s}]", []rule{
		{document: "match: a, components: [a, b, c], encoding: cp932, basis: volume, hidden: skip, decimal: comma, delimiter: bar"},
		{document: "match: a, range: '$B$3:F', units: {T: °F, P: Torr, fractions: ppm}"},
		{document: "source: a", want: "needs a pattern"},
		{document: "match: '[a'", want: "needs a pattern"},
		{document: "match: a, components: [a, b, c, d]", want: "at most 3 components"},
		{document: "match: a, encoding: klingon", want: "unknown encoding"},
		{document: "match: a, basis: weight", want: "unknown basis"},
		{document: "match: a, hidden: show", want: "unknown hidden"},
		{document: "match: a, decimal: dot", want: "unknown decimal"},
		{document: "match: a, delimiter: colon", want: "unknown delimiter"},
		{document: "match: a, range: B3", want: "not a range"},
		{document: "match: a, units: {T: kPa}", want: "unknown unit"},
		{document: "match: a, units: {P: K}", want: "unknown unit"},
		{document: "match: a, units: {fractions: K}", want: "known: fraction, percent"},
	})
}

func TestValidFixedParameters(t *testing.T) {
	rules := []rule{
		{document: "model: nrtl, c: 0.3"},
		{document: "model: nrtl, pair: [a, b], A12: -1, c: 0.3"},
		{document: "model: wilson, pair: [a, b], a12: 1"},
		{document: "model: unifac", want: "unknown model"},
		{document: "model: nrtl, pair: [a], c: 0.3", want: "need a pair"},
		{document: "model: wilson, c: 0.3", want: "wilson has no parameter c"},
		{document: "model: nrtl, pair: [a, b], a21: 1", want: "nrtl has no parameters a12 and a21"},
	}
	for _, directed := range []string{"A12", "A21", "AT12", "AT21", "a12", "a21"} {
		rules = append(rules, rule{document: "model: wilson, " + directed + ": 0", want: "need a pair"})
	}
	checkRules(t, "fit: {fixed: [{%s}]}", rules)
	checkRules(t, "fit: {sizes: [{%s}]}", []rule{{document: "compound: a, r: 1"}, {document: "r: 1", want: "needs its compound"}})
}

func TestValidDecisions(t *testing.T) {
	checkRules(t, "curation: {decisions: [{reason: r, %s}]}", []rule{
		{document: "action: keep, compound: a"},
		{document: "action: reject, source: a"},
		{document: "action: keep, dataset: a"},
		{document: "action: keep, file: a, rows: [3]"},
		{document: "source: a", want: "needs an action: keep or reject"},
		{document: "action: warn, source: a", want: `unknown action "warn"`},
		{document: "action: keep, x2: 0.1", want: "needs a compound, a source"},
		{document: "action: keep, source: a, rows: [3]", want: "needs their file"},
		{document: "action: keep, source: a, x1: [0.1, 0.2, 0.3]", want: "give a number, or a range"},
		{document: "action: keep, source: a, x1: low", want: "give a number, or a range"},
	})
}

func TestValidCorrelations(t *testing.T) {
	parts := []string{"source: s", "components: [a, b, c]", "P_kPa: 100", "alpha12: x2", "x2: [0, 1]"}
	var rules []rule
	for _, leftOut := range parts {
		document := strings.Replace(strings.Join(parts, ", ")+", ", leftOut+", ", "", 1)
		rules = append(rules, rule{document: document, want: "a correlation needs"})
	}
	checkRules(t, "correlations: [{%s}]", rules)
	const limits = "takes 2 to 1000 points"
	checkRules(t, "correlations: [{source: s, components: [a, b, c], P_kPa: 100, %s}]", []rule{
		{document: "alpha12: x2, x2: [0, 1]"},
		{document: "alpha12: x2, x2: [0, 1], points: 2"},
		{document: "alpha12: x2, x2: [0, 1], points: 1000"},
		{document: "alpha12: x2, x2: [0, 1], points: 1", want: limits},
		{document: "alpha12: x2, x2: [0, 1], points: 1001", want: limits},
		{document: "alpha12: x2, x2: [-0.01, 1]", want: limits},
		{document: "alpha12: x2, x2: [0, 1.01]", want: limits},
		{document: "alpha12: x3, x2: [0, 1]", want: "the formula cannot be read"},
	})
}

func TestValidSolventsAndPredictions(t *testing.T) {
	checkRules(t, "solvents: [{%s}]", []rule{
		{document: "name: a, model: nrtl, components: [b, c], A23: 0, A32: -1, AT23: -1"},
		{document: "model: nrtl, components: [b, c], A23: 0, A32: 0", want: "needs a name"},
		{document: "name: fitted, model: nrtl, components: [b, c], A23: 0, A32: 0", want: "needs a name"},
		{document: "name: a, model: nrtl, components: [b], A23: 0, A32: 0", want: "needs two components"},
		{document: "name: a, model: nrtl, components: [b, c], A32: 0", want: "needs A23 and A32"},
		{document: "name: a, model: henry, components: [b, c], A23: 0, A32: 0", want: "unknown model"},
	})
	checkRules(t, "predictions: [{%s}]", []rule{
		{document: "set: a"},
		{document: "set: a, solvent: [b, c]"},
		{document: "compounds: [a]", want: "needs a set"},
		{document: "set: a, solvent: [b]", want: "a solvent is two compounds"},
	})
}

func TestValidPairsAndEnthalpies(t *testing.T) {
	const pairNeeds = "a virial pair needs"
	checkRules(t, "virial: {pairs: [{%s}]}", []rule{
		{document: "pair: [a, b], k12: -0.99"},
		{document: "pair: [a, b], k12: 0.99"},
		{document: "pair: [a, b], k12: -1", want: pairNeeds},
		{document: "pair: [a, b], k12: 1", want: pairNeeds},
		{document: "pair: [a, b]", want: pairNeeds},
		{document: "pair: [a], k12: 0", want: pairNeeds},
	})
	checkRules(t, "consistency: {excess_enthalpies: [{%s}]}", []rule{
		{document: "components: [a, b], terms: [{b: -1}]"},
		{document: "components: [a], terms: [{b: 1}]", want: "needs two components"},
		{document: "components: [a, b]", want: "at least one term"},
	})
}
