package thermo_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"congener/internal/thermo"
)

func TestExpAgreesWithTheLibrary(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		first := rapid.Float64Range(-720, 700).Draw(rt, "x")
		for i := range 1000 {
			x := first + 0.00731*float64(i)
			if got, want := thermo.Exp(x), math.Exp(x); !(math.Abs(got-want) <= 7e-16*want) {
				rt.Fatalf("e^%v = %v, want %v", x, got, want)
			}
		}
	})
	if thermo.Exp(0) != 1 || !math.IsNaN(thermo.Exp(math.NaN())) || thermo.Exp(math.Inf(-1)) != 0 || !math.IsInf(thermo.Exp(800), 1) {
		t.Error("a special value is wrong")
	}
}

func BenchmarkExp(b *testing.B) {
	for name, exp := range map[string]func(float64) float64{"own": thermo.Exp, "library": math.Exp} {
		b.Run(name, func(b *testing.B) {
			x := 0.3
			for b.Loop() {
				x = exp(-x)
			}
		})
	}
}
