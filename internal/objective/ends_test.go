package objective

import (
	"math"
	"testing"

	"congener/internal/fit"
	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
)

// lopsidedLnGamma is ln γ1 of binary NRTL with c = 0.3 and τ12 = 0, from the model's equation.
func lopsidedLnGamma(tau21, x1 float64) float64 {
	g := math.Exp(-0.3 * tau21)
	localX2 := (1 - x1) * g / (x1 + (1-x1)*g)
	return tau21 * localX2 * localX2
}

// With τ12 = 0, ln γ1 at its end is τ21. The points always see the other end.
func TestUnseenEnd(t *testing.T) {
	margulesFrom := func(tau21, x1 float64) float64 { return lopsidedLnGamma(tau21, x1) / ((1 - x1) * (1 - x1)) }
	for name, c := range map[string]struct {
		tau21, leastX1 float64
		estimate       *thermo.Mixture
		// want is by how much the end lies outside its plausible range; nil if the data see it.
		want       []float64
		unphysical bool
	}{
		"seen":                {tau21: 8, leastX1: 0.019},
		"just unseen":         {tau21: 10, leastX1: 0.02, want: []float64{10 - 1.25*margulesFrom(10, 0.02) - 1}, unphysical: true},
		"plausible":           {tau21: 2, leastX1: 0.2, want: []float64{0}},
		"too high":            {tau21: 4, leastX1: 0.2, want: []float64{4 - 1.25*margulesFrom(4, 0.2) - 1}},
		"over twice too high": {tau21: 4.7, leastX1: 0.2, want: []float64{4.7 - 1.25*margulesFrom(4.7, 0.2) - 1}, unphysical: true},
		"anchored at 0.3":     {tau21: 8, leastX1: 0.6, want: []float64{8 - 1.25*margulesFrom(8, 0.3) - 1}, unphysical: true},
		"near the estimate":   {tau21: 8, leastX1: 0.2, estimate: margules(binary, 6.6), want: []float64{8 - 6.6 - 0.75}},
		"far above the estimate": {
			tau21: 8, leastX1: 0.2, estimate: margules(binary, 6.4), want: []float64{8 - 6.4 - 0.75}, unphysical: true,
		},
	} {
		s := setupOf(formOf(binary), [3]float64{c.leastX1, 1 - c.leastX1}, [3]float64{0.999, 0.001}, [3]float64{1, 0})
		// Neither an enthalpy nor a point without residuals sees an end.
		nearEnd := [3]float64{0.001, 0.999}
		s.Regression.Blocks = append(s.Regression.Blocks, fit.Block{Points: []fit.Point{{Rows: 1, OutsideDomain: true, Setting: nearEnd},
			{Setting: nearEnd}}})
		s.Estimate = c.estimate
		s.Liquid.Set([]float64{0, c.tau21 * rt})
		restraint := unseenEndRestraint(s, 300, 3)
		expectNear(t, name, restraintRows(restraint), lists.Map(c.want, func(excess float64) float64 { return 3 * excess / 0.25 })...)
		expect.Equal(t, name+": needs differences", restraint.Numeric, c.want != nil)
		expect.Equal(t, name+": unphysical", hasImplausibleEnd(s, 300), c.unphysical)
	}

	s := setupOf(formOf(binary), equimolar)
	s.Liquid.Set([]float64{0, -3 * rt})
	end := diluteEnds(s, 300)[0]
	expectNear(t, "above the range of a negative ln γ, with half the leeway",
		[]float64{end.implausibility(&s.Liquid.Mixture.Liquid, 300, 0.5)}, -3-0.875*margulesFrom(-3, 0.3)-0.5)

	nearEdges := setupOf(formOf(ternary), [3]float64{0.001, 0.001, 0.998}, [3]float64{0.998, 0.001, 0.001})
	expect.Equal(t, "unseen ends of two pairs of a ternary", unseenEndRestraint(nearEdges, 300, 1).Rows, 4)
}

// With τ12 = 0 and τ21 = 2, NRTL has ln γ1∞ = 2 and ln γ2∞ = 2 exp(−0.6).
func TestUnmeasuredEndRestraint(t *testing.T) {
	second := 2 * math.Exp(-0.6)
	firstEnd := [3]float64{traceX, 1}
	for name, c := range map[string]struct {
		measured [][3]float64
		estimate *thermo.Mixture
		want     []float64
	}{
		"both measured":      {measured: [][3]float64{equimolar}, want: []float64{0, 0}},
		"near the estimate":  {measured: [][3]float64{firstEnd}, estimate: margules(binary, 3), want: []float64{0, (second - 3) / 0.5}},
		"near the other end": {measured: [][3]float64{firstEnd}, want: []float64{0, second - 2}},
		"near ideal":         {want: []float64{2, second}},
	} {
		s := setupOf(formOf(binary), c.measured...)
		s.Estimate = c.estimate
		s.Liquid.Set([]float64{0, 2 * rt})
		expectNear(t, name, restraintRows(unmeasuredEndRestraint(s, 300)), c.want...)
	}
}
