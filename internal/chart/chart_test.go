package chart

import "testing"

func TestALineIsCutAtItsBreaks(t *testing.T) {
	c := Chart{Series: []Series{{Label: "model", Style: Line, Points: []XY{{X: 0}, {X: 1}, {X: 2}, {X: 3}, {X: 4}}, Breaks: []int{3}}}}
	got := c.visible()
	if len(got) != 2 || len(got[0].Points) != 3 || got[1].Points[0].X != 3 || got[0].Label != "model" || got[1].Label != "" {
		t.Errorf("got %+v", got)
	}
}
