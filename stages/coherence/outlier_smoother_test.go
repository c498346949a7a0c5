package coherence

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"congener/internal/testkit"
)

// The second route removes a row and a column, and solves the Gaussian process of the other points.
func TestLeavingEachOutMatchesAFitWithoutThePoint(t *testing.T) {
	const noiseFloor, degreesOfFreedom = 0.5, 2
	covariance := []float64{4, 1, 0.5, 1, 3, 0.2, 0.5, 0.2, 2}
	s := smoother{values: []float64{1, -2, 0.5}}
	got := s.leaveEachOut(mat.NewSymDense(3, slices.Clone(covariance)).RawSymmetric(), noiseFloor, degreesOfFreedom)

	for i, others := range [][2]int{{1, 2}, {0, 2}, {0, 1}} {
		a, b := others[0], others[1]
		among := mat.NewDense(2, 2, []float64{covariance[4*a], covariance[3*a+b], covariance[3*a+b], covariance[4*b]})
		across := mat.NewVecDense(2, []float64{covariance[3*i+a], covariance[3*i+b]})
		values := mat.NewVecDense(2, []float64{s.values[a], s.values[b]})
		var inverse mat.Dense
		testkit.Check(t, inverse.Inverse(among))
		squares := mat.Inner(values, &inverse, values) + noiseFloor*noiseFloor
		variance := covariance[4*i] - mat.Inner(across, &inverse, across)

		testkit.Close(t, "residual", got[i].residual, s.values[i]-mat.Inner(across, &inverse, values), 1e-12)
		testkit.Close(t, "scale", got[i].scale, math.Sqrt(variance*squares/degreesOfFreedom), 1e-12)
		testkit.Close(t, "likelihood", got[i].lnLikelihood, -math.Log(mat.Det(among))/2-math.Log(squares), 1e-12)
	}
	if s.leaveEachOut(mat.NewSymDense(3, nil).RawSymmetric(), noiseFloor, degreesOfFreedom) != nil {
		t.Error("a singular covariance gives predictions")
	}
}

func TestKernels(t *testing.T) {
	// The two inputs are 0.5 apart. Matérn's kernel is eq 4.17 of Rasmussen and Williams (2006), with the length 3.
	s := smoother{inputs: []composition{{0.1, 0.2}, {0.4, 0.6}}, values: make([]float64, 2)}
	trend, curve := s.kernels()
	matern := (1 + math.Sqrt(5)*0.5/3 + 5*0.25/(3*9)) * math.Exp(-math.Sqrt(5)*0.5/3)
	if !floats.EqualApprox(curve, []float64{1, matern, 0, 1}, 1e-12) || !floats.EqualApprox(trend, []float64{1.05e8, 1.16e8, 0, 1.52e8}, 1e-12) {
		t.Errorf("got the curve %v, and the trend %v", curve, trend)
	}
}

func TestASmootherIsCenteredAndScaled(t *testing.T) {
	observations := []observation{{x: composition{1}}, {x: composition{4}}}
	x := func(o *observation) float64 { return o.x[0] }
	s := newSmoother(observations, plainX, x, x)
	if !floats.EqualApprox(s.values, []float64{-1.5, 1.5}, 1e-12) || !floats.EqualApprox(s.variances, []float64{0.5, 2}, 1e-12) {
		t.Errorf("got %+v", s)
	}
	// The standard deviation of e^v is e^v times that of v.
	s = exponentiated(s)
	testkit.Close(t, "value", s.values[1], math.Exp(1.5), 1e-12)
	testkit.Close(t, "variance", s.variances[1], 2*math.Exp(3), 1e-12)
}

func TestEverySmootherPredictsAStraightLine(t *testing.T) {
	// The exponentiated values are 1 + x1, but for one that is 10% high.
	var observations []observation
	for i := range 8 {
		observations = append(observations, observation{x: composition{float64(i) / 8}})
	}
	observations[3].y[0] = 0.1
	lnValue := func(o *observation) float64 { return math.Log((1 + o.x[0]) * (1 + o.y[0])) }
	s := exponentiated(newSmoother(observations, plainX, lnValue, equalVariance))
	all := s.predictAll(0.001, 6)
	if len(all) != len(signalToNoise) {
		t.Fatalf("%d smoothers", len(all))
	}
	for _, predictions := range all {
		testkit.Close(t, "residual", predictions[3].residual, math.Log(1.1), 1e-3)
	}
}

func TestPredictionInLogarithms(t *testing.T) {
	for _, c := range []struct{ residual, wantResidual, wantScale float64 }{
		{residual: 1, wantResidual: math.Ln2, wantScale: 0.1},
		{residual: -2, wantResidual: -math.Ln2, wantScale: 0.05},
		{residual: 3, wantResidual: math.Log(100), wantScale: 0.1}, // a negative prediction is held at a hundredth
	} {
		got := prediction{lnLikelihood: 5, residual: c.residual, scale: 0.2}.inLogarithms(2)
		testkit.Close(t, "residual", got.residual, c.wantResidual, 1e-12)
		testkit.Close(t, "scale", got.scale, c.wantScale, 1e-12)
		testkit.Close(t, "likelihood", got.lnLikelihood, 5-math.Ln2, 1e-12)
	}
}
