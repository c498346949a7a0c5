package objective

import (
	"math"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

// By Raoult's law at 300 K, the liquid x1 = 0.25 boils at 45 kPa, with y1 = 1/3 and partial pressures of 15 and 30 kPa.
var (
	withoutP = binaryPoint(300, missing, 0.25, 0.4)
	withoutT = with(binaryPoint(missing, 90, 0.25, 0.4), onIsobar)
	dewPoint = binaryPoint(300, 50, missing, 1.0/3)
)

// partialPoint returns a point of that liquid with the given partial pressures.
func partialPoint(partialKPa ...float64) vle.Point {
	return with(binaryPoint(300, missing, 0.25, missing),
		func(p *vle.Point) { p.Stated.PartialY, p.Stated.Y = true, fractions(partialKPa...) })
}

func TestIndirectOf(t *testing.T) {
	for name, c := range map[string]struct {
		point vle.Point
		want  Indirect
	}{
		"everything":                   {point: offRaoult, want: Direct},
		"no y":                         {point: with(offRaoult, withoutY), want: Direct},
		"no P":                         {point: withoutP, want: BothPhases},
		"no T":                         {point: withoutT, want: BothPhases},
		"no T and no P":                {point: binaryPoint(missing, missing, 0.25, 0.4), want: Direct},
		"no P and no y":                {point: with(withoutP, withoutY), want: Direct},
		"no x":                         {point: dewPoint, want: DewPoint},
		"no x and no y":                {point: with(dewPoint, withoutY), want: Direct},
		"no x and no P":                {point: binaryPoint(300, missing, missing, 0.4), want: Direct},
		"no x and no T":                {point: binaryPoint(missing, 50, missing, 0.4), want: Direct},
		"a partial pressure":           {point: partialPoint(20), want: PartialPressures},
		"a partial pressure, but no T": {point: with(partialPoint(20), func(p *vle.Point) { p.TK = vle.Measure{} }), want: Direct},
		"a partial pressure, but no x": {point: with(partialPoint(20), func(p *vle.Point) { p.X = vle.Fractions{} }), want: Direct},
	} {
		expect.Equal(t, name, IndirectOf(&c.point, 2), c.want)
	}
}

func TestIndirectBlock(t *testing.T) {
	const dy = 0.4 - 1.0/3
	inY := []compared{{vle.VarY1, 0.4, 1.0 / 3}, {vle.VarY2, 0.6, 2.0 / 3}}
	missInY := dy / math.Sqrt(2.0/9+0.001)
	for name, c := range map[string]struct {
		point          vle.Point
		scaled, bubble []float64
		compared       []compared
		// completed is T, P and x1, and miss is in ln P and in y.
		completed, miss []float64
		setting         float64
	}{
		"no P, and a large u(y2)": {
			point:  with(withoutP, func(p *vle.Point) { p.Y[1].U = vle.Some(0.04) }),
			scaled: []float64{-dy / (0.01 * math.Sqrt2), dy / (0.04 * math.Sqrt2)}, bubble: []float64{-dy / 0.4, dy / 0.6},
			compared: inY, completed: []float64{300, 45, 0.25}, miss: []float64{0, missInY}, setting: 0.25,
		},
		"no T": {
			point:  withoutT,
			scaled: []float64{-dy / (0.01 * math.Sqrt2), dy / (0.01 * math.Sqrt2)}, bubble: []float64{-dy / 0.4, dy / 0.6},
			compared: inY, completed: []float64{boilingK(2), 90, 0.25}, miss: []float64{0, missInY}, setting: 0.25,
		},
		"a dew point": {
			point: dewPoint, scaled: []float64{math.Log(0.9) / 0.01}, bubble: []float64{-0.1},
			compared: []compared{{vle.VarP, 50, 45}}, completed: []float64{300, 50, 0.25}, miss: []float64{math.Log(0.9), 0},
			setting: 1.0 / 3,
		},
		"a dew point on an isobar": {
			point: with(dewPoint, onIsobar), scaled: []float64{math.Log(0.9) / 0.01}, bubble: []float64{-0.1},
			compared: []compared{{vle.VarT, 300, boilingK(50.0 / 45)}}, completed: []float64{300, 50, 0.25},
			miss: []float64{math.Log(0.9), 0}, setting: 1.0 / 3,
		},
		"the second partial pressure": {
			point: partialPoint(missing, 40), scaled: []float64{math.Log(0.75) / 0.02}, bubble: []float64{-0.25},
			compared: []compared{{"p2", 40, 30}}, completed: []float64{300, 60, 0.25}, miss: []float64{math.Log(0.75), 0}, setting: 0.25,
		},
	} {
		t.Run(name, func(t *testing.T) {
			sets := setsOf(binary, c.point)
			expectNear(t, "bubble", rowsOf(must(bubble.Indirect(formOf(binary), sets))), c.bubble...)
			unfitted := must(gamma.Indirect(formOf(binary), sets))
			expect.Equal(t, "points and rows under gamma", []int{len(unfitted.Points), len(rowsOf(unfitted))}, []int{1, 0})

			// The block is built under another model than the ideal one, at which it is then evaluated.
			liquid := formOf(binary, 1)
			block := must(scaled.Indirect(liquid, sets))
			liquid.Set([]float64{0, 0})
			expectNear(t, "scaled", rowsOf(block), c.scaled...)
			listed := expectCompared(t, block, c.compared...)[0]
			expectNear(t, "liquid of the residual", []float64{listed.X1.V, listed.X2.V}, 0.25, 0.75)
			miss := block.Miss(0)
			expectNear(t, "miss", []float64{miss.LnLevel.V, miss.Vapor.V}, c.miss...)
			expectNear(t, "setting", block.Points[0].Setting[:1], c.setting)
			block.FillUnmeasured()
			expectNear(t, "place", placeOf(block.Points[0]), c.completed...)
			v := Completed(liquid.Mixture, vle.AcceptedPoints(sets...)[0], sets[0].Components)
			expectNear(t, "completed", []float64{v.TK.V, v.PkPa.V, v.X[0].V}, c.completed...)
		})
	}
}

func TestIndirectPointsOfNoUse(t *testing.T) {
	sets := setsOf(binary,
		offRaoult, binaryPoint(300, missing, 0, 0.4), binaryPoint(300, missing, 0.25, 1), binaryPoint(300, 50, missing, 0), partialPoint(0),
	)
	expect.Equal(t, "points", must(scaled.Indirect(formOf(binary), sets)).Points, nil)

	direct := vle.Sample{Point: &offRaoult, Set: sets[0]}
	expect.Equal(t, "a direct point, completed", Completed(margules(binary), direct, sets[0].Components), offRaoult.Values)

	withTar := []*vle.Compound{binary[0], withoutPsat}
	_, failure := scaled.Indirect(formOf(withTar), setsOf(withTar, withoutP))
	expectFailure(t, failure, vle.NoSolution, "have no value there")
}
