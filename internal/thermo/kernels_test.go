package thermo_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/thermo"
)

func TestBinaryKernelAgreesWithTheGeneralFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, x1 := drawLiquid(t, 2), rapid.Float64Range(0, 1).Draw(t, "x1")
		var terms thermo.BinaryTerms
		var got thermo.BinaryGamma
		l.Model.Kernels().PrepareBinary(&l, 330, &terms)
		l.Model.Kernels().Binary(&terms, x1, &got)
		for i, want := range lnGamma(&l, 330, x1, 1-x1) {
			if !(math.Abs(got.Ln[i]-want) < 1e-10*(1+math.Abs(want))) {
				t.Fatalf("component %d: got %g, want %g", i+1, got.Ln[i], want)
			}
		}
	})
}

func TestTraceKernelAgreesWithTheGeneralFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const tK = 355
		l, x2 := drawLiquid(t, 3), rapid.Float64Range(0, 1).Draw(t, "x2")
		formula := l.Model.Kernels()
		var theta, slope [4]float64
		for k, p := range []thermo.Pair{l.Pairs[0][1], l.Pairs[1][0], l.Pairs[0][2], l.Pairs[2][0]} {
			theta[k] = (p.A + p.AT*(tK-l.Model.Formula().Traits().ReferenceK)) / (l.R * tK)
		}
		terms := formula.PrepareTrace(&l, tK, x2)
		if got, want := formula.Trace(&terms, &theta, &slope), lnGamma(&l, tK, 0, x2, 1-x2)[0]; !(math.Abs(got-want) < 1e-10*(1+math.Abs(want))) {
			t.Fatalf("got %g, want %g", got, want)
		}
	})
}

const kernelK = 340

// thetaSlope returns the derivative of ln γ of a component in θij, by a difference of the general formula.
func thetaSlope(l *thermo.Liquid, component, i, j int, x ...float64) float64 {
	return derivative(func(change float64) float64 {
		moved := l.Clone()
		moved.Pairs[i][j].A += change * l.R * kernelK
		return lnGamma(&moved, kernelK, x...)[component]
	})
}

func checkSlope(t *rapid.T, name string, got, want float64) {
	if !(math.Abs(got-want) < 1e-6*(1+math.Abs(want))) {
		t.Fatalf("%s = %g, want %g", name, got, want)
	}
}

func TestBinaryKernelHasTheDerivativesOfTheGeneralFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		l, x1 := drawLiquid(t, 2), rapid.Float64Range(0.01, 0.99).Draw(t, "x1")
		var terms thermo.BinaryTerms
		got := thermo.BinaryGamma{Ln: [2]float64{9, 9}, DC: [2]float64{9, 9}} // as an earlier call might leave it
		l.Model.Kernels().PrepareBinary(&l, kernelK, &terms)
		l.Model.Kernels().Binary(&terms, x1, &got)
		for i := range 2 {
			checkSlope(t, "ln γ", got.Ln[i], lnGamma(&l, kernelK, x1, 1-x1)[i])
			checkSlope(t, "θ", terms.Theta[i], l.Theta(i, 1-i, kernelK))
			checkSlope(t, "the slope in θ12", got.DTheta[i][0], thetaSlope(&l, i, 0, 1, x1, 1-x1))
			checkSlope(t, "the slope in θ21", got.DTheta[i][1], thetaSlope(&l, i, 1, 0, x1, 1-x1))
			checkSlope(t, "the slope in c", got.DC[i], derivative(func(change float64) float64 {
				moved := l.Clone()
				moved.Pairs[0][1].C += change
				moved.Pairs[1][0].C += change
				return lnGamma(&moved, kernelK, x1, 1-x1)[i]
			}))
		}
	})
}

func TestTraceKernelHasTheDerivativesOfTheGeneralFormula(t *testing.T) {
	solutePairs := [4][2]int{{0, 1}, {1, 0}, {0, 2}, {2, 0}}
	rapid.Check(t, func(t *rapid.T) {
		l, x2 := drawLiquid(t, 3), rapid.Float64Range(0.01, 0.99).Draw(t, "x2")
		terms := l.Model.Kernels().PrepareTrace(&l, kernelK, x2)

		// The solute's non-randomness may change after the terms are prepared.
		terms.SetNonRandomness(0.2, 0.45)
		l.Pairs[0][1].C, l.Pairs[1][0].C = 0.2, 0.2
		l.Pairs[0][2].C, l.Pairs[2][0].C = 0.45, 0.45

		var theta, got [4]float64
		for k, ij := range solutePairs {
			theta[k] = l.Theta(ij[0], ij[1], kernelK)
		}
		l.Model.Kernels().Trace(&terms, &theta, &got)
		for k, ij := range solutePairs {
			checkSlope(t, fmt.Sprint("the slope in θ", ij), got[k], thetaSlope(&l, 0, ij[0], ij[1], 0, x2, 1-x2))
		}
	})
}
