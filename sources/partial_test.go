package sources

import "testing"

func TestPartialPressuresGivePAndY(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "uncertainties add in quadrature",
			content:  lines("T/K,x1,p1/kPa,p2/kPa", "300,0.1,9 ± 0.3,11 ± 0.4"),
			readings: []string{"T=300 P=20±0.5 x1=0.1 y1=0.45±0.015 y2=0.55±0.02"},
		},
		{
			name:     "the sum has none unless each has one",
			content:  lines("T/K,x1,p1/kPa,p2/kPa", "300,0.1,9 ± 0.3,11"),
			readings: []string{"T=300 P=20 x1=0.1 y1=0.45±0.015 y2=0.55"},
		},
		{
			name:     "one with y gives P",
			content:  lines("T/K,x1,y2,p2/kPa", "300,0.1,0.4,8"),
			readings: []string{"T=300 P=20 x1=0.1 y2=0.4"},
		},
		{
			name:     "but not with a mass fraction",
			content:  lines("T/K,x1,wy1,p1/kPa", "300,0.1,0.4,8"),
			readings: []string{"T=300 x1=0.1 y1=0.4 massY"},
		},
		{
			name:     "one alone is kept as it is",
			content:  lines("T/K,x1,p1/kPa", "300,0.1,8"),
			readings: []string{"T=300 x1=0.1 y1=8 partialY"},
		},
		{
			name:     "a stated P and y stay",
			content:  lines("T/K,x1,p1/kPa,p2/kPa,P/kPa,y1", "300,0.1,9,11,20.2,0.469"),
			readings: []string{"T=300 P=20.2 x1=0.1 y1=0.469"},
		},
		{
			name:     "a stated P stays, and y comes from the sum",
			content:  lines("T/K,x1,p1/kPa,p2/kPa,P/kPa", "300,0.1,9,11,20.4", "300,0.1,9,11,19.62"),
			readings: []string{"T=300 P=20.4 x1=0.1 y1=0.45 y2=0.55", "T=300 P=19.62 x1=0.1 y1=0.45 y2=0.55"},
		},
		{
			name:     "a sum more than 2% under P",
			content:  lines("T/K,x1,p1/kPa,p2/kPa,P/kPa", "300,0.1,9,11,20.42"),
			readings: []string{"T=300 P=20.42 x1=0.1"},
			problems: []string{"^warning row 1: .*are not taken for partial pressures, since they sum to 20 kPa, where P is 20.42"},
		},
		{
			name:     "a sum more than 2% over P, in only half of the rows",
			content:  lines("T/K,x1,p1/kPa,p2/kPa,P/kPa", "300,0.1,9,11,19.6", "300,0.1,9,11,20"),
			readings: []string{"unreadable", "T=300 P=20 x1=0.1 y1=0.45 y2=0.55"},
			problems: []string{"^error row 2: the partial pressures cannot be right"},
		},
		{
			name:     "a y that differs by more than 0.02",
			content:  lines("T/K,x1,p1/kPa,p2/kPa,y2", "300,0.1,9,11,0.571"),
			readings: []string{"T=300 x1=0.1 y2=0.571"},
			problems: []string{"^info row 1: .*are not taken for partial pressures, since they give y2 = 0.55, and not 0.571"},
		},
		{
			name:     "a negative one, but not zero",
			content:  lines("T/K,x1,p1/kPa,p2/kPa", "300,0.1,-1,11", "300,0,0,11"),
			readings: []string{"unreadable", "T=300 P=11 x1=0 y1=0 y2=1"},
			problems: []string{"^error row 2: .*cannot be negative"},
		},
		{
			name:     "a P with no unit",
			content:  lines("T/K,x1,p1/kPa,P", "300,0.1,9,1"),
			readings: []string{"unreadable"},
			problems: []string{"^error row 2: partial pressures need the unit of P"},
		},
	})
}

// Water's vapor pressure at 373.15 K is 101.4 kPa, by the steam tables.
func TestPureVaporPressuresAreNoPartialOnes(t *testing.T) {
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "within 2% of the vapor pressure",
			content:  lines("T/K,x1,p2/kPa", "373.15,0.16,100"),
			readings: []string{"T=373.15 x1=0.16"},
			problems: []string{"^warning row 1: .*are not taken for partial pressures, since they equal the pure"},
		},
		{
			name:     "further from it",
			content:  lines("T/K,x1,p2/kPa", "373.15,0.16,99"),
			readings: []string{"T=373.15 x1=0.16 y2=99 partialY"},
		},
		{
			name:     "a nearly pure compound proves nothing",
			content:  lines("T/K,x1,p2/kPa", "373.15,0.14,100"),
			readings: []string{"T=373.15 x1=0.14 y2=100 partialY"},
		},
		{
			name:     "nor does a T with no unit",
			content:  lines("T,x1,p2/kPa", "373.15,0.16,100"),
			readings: []string{"T=373.15 x1=0.16 y2=100 bareT partialY"},
		},
	})
}
