package normalize

import (
	"fmt"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestACompoundThatIsInNoRowIsDropped(t *testing.T) {
	const names = "methanol,water,ethanol,333.15,"
	for _, c := range []struct{ name, columns, row, want string }{
		{name: "the third", columns: "x1,x2,x3,y1", row: "0.25,0.75,0,0.65", want: "binary methanol + water 0.25 0.65"},
		{name: "the first", columns: "x1,x2,y1,y2", row: "0,0.75,0,0.45", want: "binary water + ethanol 0.75 0.45"},
		{name: "a trace", columns: "x1,x2,y1,y2", row: "0.001,0.75,0.002,0.45", want: "dilute methanol + ethanol + water 0.001 0.002"},
		{name: "a solvent of a trace", columns: "x1,x3,y1", row: "0.001,0,0.008", want: "dilute methanol + ethanol + water 0.001 0.008"},
		{name: "only in the vapor", columns: "x1,x2,y1,y2", row: "0,0.75,0.002,0.45", want: "dilute methanol + ethanol + water 0 0.002"},
		{name: "with a volatility", columns: "x1,x2,K1", row: "0,0.75,2", want: "dilute methanol + ethanol + water 0 0"},
	} {
		table := "component1,component2,component3,T/K,P/kPa," + c.columns + "\n" + names + "45," + c.row + "\n"
		set := groupTable(t, table).Datasets[0]
		p := set.Points[0]
		expect.Equal(t, c.name, fmt.Sprint(set.Kind, " ", vle.Names(set.Components), " ", p.X[0].V, p.Y[0].V), c.want)
	}
}
