package cubic_test

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"congener/internal/testkit"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

func TestValidate(t *testing.T) {
	two, one := &thermo.Groups{Molecules: make([]thermo.Molecule, 2)}, &thermo.Groups{Molecules: make([]thermo.Molecule, 1)}
	for _, c := range []struct {
		name  string
		model cubic.Binary
		valid bool
	}{
		{name: "Peng-Robinson", model: cubic.Binary{Model: cubic.PengRobinson, Pair: &cubic.Pair{}}, valid: true},
		{name: "Peng-Robinson with groups for a pair", model: cubic.Binary{Model: cubic.PengRobinson, Groups: two}},
		{name: "PSRK", model: cubic.Binary{Model: cubic.PSRK, Groups: two}, valid: true},
		{name: "LCVM", model: cubic.Binary{Model: cubic.LCVM, Groups: two}, valid: true},
		{name: "Wong-Sandler", model: cubic.Binary{Model: cubic.WongSandler, Groups: two}, valid: true},
		{name: "PSRK with a pair for groups", model: cubic.Binary{Model: cubic.PSRK, Pair: &cubic.Pair{}}},
		{name: "PSRK with one molecule", model: cubic.Binary{Model: cubic.PSRK, Groups: one}},
		{name: "unknown", model: cubic.Binary{Model: "saft", Groups: two}},
	} {
		if err := c.model.Validate(); (err == nil) != c.valid {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestWithGasPair(t *testing.T) {
	const hydroxyl, ester = 5, 11
	pair := [2]thermo.Interaction{{A: 111}, {A: 222}}
	original := withGas(cubic.PSRK, "ethanol")
	changed := original.WithGasPair(hydroxyl, pair)

	// The main groups are CO2, CH2 and OH, in that order.
	want := withGas(cubic.PSRK, "ethanol")
	want.Groups.Interactions[0][2], want.Groups.Interactions[2][0] = pair[0], pair[1]
	if !reflect.DeepEqual(changed, want) {
		t.Errorf("got %+v, want %+v", changed.Groups, want.Groups)
	}
	if !reflect.DeepEqual(original, withGas(cubic.PSRK, "ethanol")) {
		t.Errorf("the original has changed to %+v", original.Groups)
	}
	if original.WithGasPair(ester, pair) != original {
		t.Error("a group that the model lacks has changed it")
	}
}

// With Tc = 250 K, CO2 is supercritical at 273.15 K.
func TestWongSandlerNeedsALiquidAtZeroPressure(t *testing.T) {
	model := withGas(cubic.WongSandler, "hexane")
	model.Fluids[0].TK = 250
	if _, err := model.At(300); !errors.Is(err, cubic.ErrNoK12) {
		t.Errorf("got %v", err)
	}
}

// At 950 K, CO2 has α < 1 and decane α > 1. Between the places where 1 − α and Σ xi xj Bij change sign, b would be negative.
func TestWongSandlerHasNoNegativeCovolume(t *testing.T) {
	e := testkit.Must(withGas(cubic.WongSandler, "decane").At(950))
	undefined := 0
	for i := range 1001 {
		b := e.Rule.Mix(cubic.Of(float64(i) / 1000)).B
		if b <= 0 {
			t.Fatalf("b = %g at x1 = %g", b, float64(i)/1000)
		}
		if math.IsNaN(b) {
			undefined++
		}
	}
	if undefined == 0 {
		t.Error("b is defined everywhere")
	}
}

func TestNeutralK12GivesTheMeanAlpha(t *testing.T) {
	const beta, delta = 0.3, -0.5
	m := cubic.NewKwakMansoori([2]cubic.Critical{carbonDioxide, hexane}, 300)
	m.Set([3]float64{m.NeutralK12(beta, delta), beta, delta})
	testkit.Close(t, "alpha", m.Mix(cubic.Of(0.5)).Alpha, (m.Mix(cubic.Of(0)).Alpha+m.Mix(cubic.Of(1)).Alpha)/2, 1e-12)
}

// The two differ only in the rounding of their constants.
func TestKwakMansooriIsPengRobinsonForPureFluids(t *testing.T) {
	got := cubic.NewKwakMansoori([2]cubic.Critical{carbonDioxide, hexane}, 300).Mix(cubic.Of(0))
	want := pengRobinson(carbonDioxide, hexane, 0, 300).Rule.Mix(cubic.Of(0))
	testkit.Close(t, "b", got.B, want.B, 1e-12)
	testkit.Close(t, "alpha", got.Alpha, want.Alpha, 2e-4)
}
