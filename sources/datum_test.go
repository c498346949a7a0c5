package sources

import "testing"

func TestGaugePressuresOfTitlesAndRules(t *testing.T) {
	const at9Barg = "T=350 P=1001.33 x1=0.1"
	checkMeanings(t, semicolons, []meaningCase{
		{"Isobar at 9 bar(g)⏎T/K;x1⏎350;0.1", at9Barg, "gauge pressure"},
		{"Boiling at a gauge pressure of 9 bar⏎T/K;x1⏎350;0.1", at9Barg, "gauge pressure"},
		{"Isobar at 9 bar abs⏎T/K;x1⏎350;0.1", "T=350 P=900 x1=0.1", "^[^|]*states no pressure[^|]*$"},
	})
	checkMeanings(t, semicolons+", units: {P: bar (g)}", []meaningCase{
		{"T/K;P;x1⏎350;9;0.1", at9Barg, "gauge pressure"},
		{"P = 9⏎T/K;x1⏎350;0.1", at9Barg, "gauge pressure"},
		{"T/K;P/bara;x1⏎350;9;0.1", "T=350 P=900 x1=0.1", ""},
	})
}
