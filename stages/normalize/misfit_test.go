package normalize

import (
	"strings"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// tidyTable puts the compounds before each of the rows, which spaces part.
func tidyTable(compounds, header, rows string) string {
	columns := []string{"component1", "component2", "component3"}[:1+strings.Count(compounds, ",")]
	return strings.Join(columns, ",") + "," + header + strings.ReplaceAll(" "+rows, " ", "\n"+compounds+",") + "\n"
}

func TestSetsThatCannotBeOfTheirKindAreNotFitted(t *testing.T) {
	const binary = "ethanol,water"
	for want, table := range map[string]string{
		"component 2 is not named":  tidyTable("ethanol,", "T/K,P/kPa,x1", "360,101,0.9 365,101,0.8"),
		"does not rise with T":      tidyTable("ethanol", "T/K,P/kPa", "300,101 310,101 320,101.2 330,101"),
		"from 300 to 310 K":         tidyTable("unlisted", "T/K,P/kPa", "300,20 305,15 310,10"),
		"at one T":                  tidyTable("ethanol", "T/K,P/kPa", "300,10 300,20 300,30 300,40"),
		"cannot all boil":           tidyTable(binary, "T/K,P/kPa,x1", "298,101,0.1 298,101,0.3 298,101,0.5 298,101,0.7"),
		"y equals x":                tidyTable(binary, "T/K,P/kPa,x1,y1", "359,101,0.1,0.1 355,101,0.3,0.3 353,101,0.5,0.5 352,101,0.7,0.7"),
		"K1 is 1 in every row":      tidyTable("methanol,"+binary, "P/kPa,x2,K1", "101,0.1,1 101,0.3,1 101,0.5,1 101,0.7,1"),
		"hE is 0 J/mol":             tidyTable(binary, "T/K,x1,hE/(J/mol)", "298,0.1,0 298,0.3,0 298,0.5,0 298,0.7,0"),
		"largest for a pure liquid": tidyTable(binary, "T/K,x1,hE/(J/mol)", "298,0,900 298,0.1,700 298,0.5,200 298,1,0"),
		"liquids are equal":         tidyTable(binary, "T/K,x1',x1''", "298,0.1,0.1 308,0.2,0.2"),
		"cannot be saturated":       tidyTable(binary, "T/K,x1',x1''", "298,0.1, 298,0.3, 298,0.6, 298,0.9,"),
		"4 azeotropes":              tidyTable(binary, "P/kPa,x1_az", "101,0.1 101,0.3 101,0.6 101,0.9"),
		"both 4 and 90":             tidyTable(binary, "T/K,gamma1_inf", "298,2 298,4 298,90 298,400"),
	} {
		t.Run(want, func(t *testing.T) {
			grouped := groupTable(t, table)
			expectProblems(t, grouped.Problems, "^error: .*"+want)
			expect.Same(t, "systems", len(grouped.Systems), 0)
			expect.Same(t, "excluded", grouped.Datasets[0].Excluded != "", true)
		})
	}
}

func TestOrdinarySetsAreOfTheirKind(t *testing.T) {
	for name, table := range map[string]string{
		"a mistyped pressure":    tidyTable("ethanol", "T/K,P/kPa", "300,8.8 310,15 320,25 330,41 340,6.3 350,96"),
		"repeated boiling point": tidyTable("ethanol", "T/K,P/kPa", "351.3,101.3 351.4,101.3 351.6,101.3"),
		"a stated purity":        tidyTable("ethanol", "T/K,P/kPa,x1", "300,8.8,0.998 310,15,0.998"),
		"over two liquids":       tidyTable("1-butanol,water", "T/K,P/kPa,x1,y1", "366,101,.1,.25 366,101,.2,.25 366,101,.3,.24 366,101,.35,.25"),
	} {
		t.Run(name, func(t *testing.T) { expectProblems(t, groupTable(t, table).Problems) })
	}
}

func TestPureRowsStayBesideThoseOfAnUnnamedMixture(t *testing.T) {
	grouped := groupTable(t, tidyTable("ethanol", "T/K,P/kPa,x1", "351.4,101.3,1 355,101.3,0.3"))
	expectProblems(t, grouped.Problems, `component 2 is not named.*\(1 row\)`)
	points := grouped.Datasets[0].Points
	expect.Same(t, "the pure row", points[0].Status, vle.Accepted)
	expect.Same(t, "the mixture's row", points[1].Status, vle.Incomplete)
}
