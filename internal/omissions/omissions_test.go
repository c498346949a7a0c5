package omissions

import (
	"strings"
	"testing"

	"congener/internal/vle"
)

func TestRules(t *testing.T) {
	table := []vle.InputFile{{Name: "complete.csv"}, {Name: "a.csv"}}
	pressure := []vle.Omission{{File: "a.csv", Setting: vle.SetP, Blank: "NUMBER", Hint: "of every row"}}
	const pressureRule = `files:
  - match: "a.csv"
    P_kPa: NUMBER  # of every row
`
	for name, c := range map[string]struct {
		rules Rules
		want  string
	}{
		"nothing is omitted": {rules: Rules{Files: table}},
		"there is no configuration": {
			rules: Rules{Files: table, Omissions: pressure, Inputs: []string{"a.csv", "more"}},
			want:  "\n# Replace the words in capitals, and save this as pipeline.yaml:\ninputs: [\"a.csv\", \"more\"]\n" + pressureRule,
		},
		"the command line's components are kept, and what one table needs is not optional": {
			rules: Rules{Files: table, Inputs: []string{"a.csv"}, Components: []string{"water"}, Omissions: []vle.Omission{
				{File: "a.csv", Setting: vle.SetP, Blank: "NUMBER", Hint: "perhaps", Optional: true},
				pressure[0],
				{File: "a.csv", Setting: vle.SetBasis, Blank: "BASIS", Hint: "perhaps", Optional: true},
			}},
			want: "\n# Replace the words in capitals, and save this as pipeline.yaml:\ninputs: [\"a.csv\"]\ncomponents: [\"water\"]\n" +
				pressureRule + "    # basis: BASIS  # perhaps\n",
		},
		"the configuration has rules": {
			rules: Rules{Files: table, Omissions: pressure, Configured: true},
			want:  "\n# Replace the words in capitals, and add this rule to those under \"files\" in pipeline.yaml:\n" + pressureRule,
		},
		"a workbook with a complete sheet, repeats and awkward text": {
			rules: Rules{
				Files: []vle.InputFile{{Name: "run [1]*.xlsx", Layouts: []vle.Layout{
					{Origin: vle.Origin{Sheet: "whole"}}, {Origin: vle.Origin{Sheet: "bare"}},
				}}},
				Omissions: []vle.Omission{
					{File: "run [1]*.xlsx", Sheet: "bare", Setting: vle.SetColumns, Key: "t (min)", Blank: "HEADER", Hint: "two\nlines"},
					{File: "run [1]*.xlsx", Sheet: "bare", Setting: vle.SetUnits, Key: "T", Blank: "UNIT", Hint: "K"},
					{File: "run [1]*.xlsx", Sheet: "bare", Setting: vle.SetUnits, Key: "T", Blank: "UNIT", Hint: "again"},
					{File: "run [1]*.xlsx", Sheet: "bare", Setting: vle.SetUnits, Key: "fractions", Blank: "UNIT", Hint: "percent"},
					{File: "run [1]*.xlsx", Sheet: "bare", Setting: vle.SetBasis, Blank: "BASIS", Hint: "mole"},
				},
			},
			want: `
# Replace the words in capitals, and add this to pipeline.yaml:
files:
  - match: "run \\[1]\\*.xlsx"
    sheet: "bare"
    basis: BASIS  # mole
    units:
      T: UNIT  # K
      fractions: UNIT  # percent
    columns:
      "t (min)": HEADER  # two lines
  - match: "run \\[1]\\*.xlsx"
    sheet: "whole"
`,
		},
	} {
		var got strings.Builder
		if err := c.rules.Write(&got); err != nil || got.String() != c.want {
			t.Errorf("%s: got %v and\n%s\nwant\n%s", name, err, &got, c.want)
		}
	}
}
