package sources

import "testing"

func TestRemarksOnTheBasis(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "percent, as the values confirm",
			content:  lines("in wt%", "T/K,P/kPa,x,y", "350,100,0.5,40"),
			readings: []string{"T=350 P=100 x1=0.005 y1=0.4 massX massY"},
		},
		{
			name:      "percent over fractions",
			content:   lines("in wt%", "T/K,P/kPa,x,y", "350,100,0.1,1"),
			readings:  []string{"T=350 P=100 x1=0.1 y1=1 massX massY"},
			problems:  []string{"^warning row 1: this line says percent, but no value is above 1"},
			omissions: []string{"units.fractions"},
		},
		{
			name:     "percent leaves a column with its own unit alone",
			content:  lines("in wt%", "T/K,P/kPa,x (ppm),y", "350,100,5,40"),
			readings: []string{"T=350 P=100 x1=5e-06 y1=0.4 massX massY"},
		},
		{
			name:     "a column of bases wins",
			content:  lines("All are mass fractions", "basis,T/K,P/kPa,x,y", "mole,350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a remark that the vapor explains leaves x alone",
			content:  lines("All are mass fractions", "T/K,P/kPa,x,wy", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4 massY"},
		},
		{
			name:      "one that the liquid explains leaves y in doubt",
			content:   lines("All are mass fractions", "T/K,P/kPa,w,y", "350,100,0.1,0.4"),
			readings:  []string{"T=350 P=100 x1=0.1 y1=0.4 massX"},
			problems:  []string{"^warning row 1: it is unclear"},
			omissions: []string{"basis"},
		},
		{
			name:     "a clause on purity does not hide the next",
			content:  lines("Purity by volume; mass fractions", "T/K,P/kPa,x,y", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4 massX massY"},
		},
		{
			name:     "a reference says nothing of the basis",
			content:  lines("Smith et al.: Mass fractions", "T/K,P/kPa,x,y", "350,100,0.1,0.4"),
			readings: []string{"[Smith et al.: Mass fractions] T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name:     "a footnote holds for all blocks under its header",
			content:  lines("P = 100 kPa", "T/K,x1", "350,0.1", "P = 50 kPa", "340,0.1", "All are mass fractions"),
			readings: []string{"T=350 P=100 x1=0.1 massX", "T=340 P=50 x1=0.1 massX"},
			problems: []string{"^info row 6: passed over 1 row: notes"},
		},
		{
			name:     "but not for an earlier table",
			content:  lines("T/K,P/kPa,x,y", "350,100,0.1,0.4", "T/K,P/kPa,x1", "350,100,0.1", "All are mass fractions"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "T=350 P=100 x1=0.1 massX"},
			problems: []string{"^info row 5: passed over 1 row: notes"},
		},
		{
			name:     "a line that adjoins only the table below is its caption",
			content:  lines("T/K,P/kPa,x,y", "350,100,0.1,0.4", "", "All are mass fractions", "T/K,P/kPa,x,y", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "[All are mass fractions] T=350 P=100 x1=0.1 y1=0.4 massX massY"},
		},
		{
			name:     "and so is one that adjoins both",
			content:  lines("T/K,P/kPa,x,y", "350,100,0.1,0.4", "All are mass fractions", "T/K,P/kPa,x,y", "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1 y1=0.4", "[All are mass fractions] T=350 P=100 x1=0.1 y1=0.4 massX massY"},
		},
		{
			name: "a later table takes over the basis with a warning",
			content: lines(
				"All are mass fractions",
				"T/K,P/kPa,x,y",
				"350,100,0.1,0.4",
				"second",
				"T/K,P/kPa,x,y",
				"350,100,0.1,0.4",
			),
			readings: []string{
				"[All are mass fractions] T=350 P=100 x1=0.1 y1=0.4 massX massY",
				"[second] T=350 P=100 x1=0.1 y1=0.4 massX massY",
			},
			problems:  []string{"^warning row 5: this table states no basis, so the mass fractions of row 1"},
			omissions: []string{"basis"},
		},
		{
			name: "mole fractions need none",
			content: lines(
				"All are mole fractions",
				"T/K,P/kPa,x,y",
				"350,100,0.1,0.4",
				"second",
				"T/K,P/kPa,x,y",
				"350,100,0.1,0.4",
			),
			readings: []string{"[All are mole fractions] T=350 P=100 x1=0.1 y1=0.4", "[second] T=350 P=100 x1=0.1 y1=0.4"},
		},
		{
			name: "nor does a stacked block",
			content: lines(
				"All are mass fractions",
				"T/K,P/kPa,x,y",
				"350,100,0.1,0.4",
				"second",
				"P = 100 kPa",
				"T/K,x1",
				"350,0.1",
			),
			readings: []string{
				"[All are mass fractions] T=350 P=100 x1=0.1 y1=0.4 massX massY",
				"[second] T=350 P=100 x1=0.1 massX",
			},
		},
	})
}
