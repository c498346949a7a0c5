package vle

import (
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/thermo/cubic"
)

// constantPsat is a vapor pressure that is the same at every temperature.
func constantPsat(pKPa float64, source string) thermo.VaporPressure {
	return thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{math.Log(1000 * pKPa), 0, 0, 0, 2}, Source: source}
}

func TestIdentifiers(t *testing.T) {
	expect.Equal(t, "number", water.Number(), "7732-18-5")
	expect.Equal(t, "no number", Component{CAS: NamedOnly + "foo"}.Number(), "")
	expect.Equal(t, "key in another order", SystemKey([]Component{water, ethanol}), SystemKey([]Component{ethanol, water}))
	expect.Equal(t, "key of another system", SystemKey([]Component{water, ethanol}) == SystemKey([]Component{water, methanol}), false)
	expect.Equal(t, "ethanol with water", EthanolAmong([]Component{methanol, water, ethanol}), 2)
	expect.Equal(t, "ethanol without water", EthanolAmong([]Component{methanol, ethanol}), -1)
	expect.Equal(t, "an acid", (&Compound{Family: CarboxylicAcid}).IsAcid(), true)
}

func TestWithVaporPressure(t *testing.T) {
	c := &Compound{Component: water}
	c.Equations = []thermo.VaporPressure{constantPsat(1, "Smith 1962"), constantPsat(2, "Smith 1970"), constantPsat(3, "Jones")}
	for source, want := range map[string]string{
		"":     "the catalog has no vapor pressure for water",
		"Kang": "the catalog has no vapor pressure for water from Kang",
	} {
		if _, err := c.WithVaporPressure(source); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	expect.Equal(t, "without an equation", c.Pure(), thermo.Pure{})
	c.Psat = &c.Equations[2]
	for source, want := range map[string]string{"": "Jones", "Smith": "Smith 1970", "1962": "Smith 1962"} {
		got, err := c.WithVaporPressure(source)
		expect.Equal(t, "error", err, nil)
		expect.Equal(t, "source", got.Pure().Psat.Source, want)
	}
	expect.Equal(t, "the compound's own", c.Psat.Source, "Jones")
}

func TestMissAtTheBoilingPoint(t *testing.T) {
	c := &Compound{BoilingK: Some(350)}
	for percent, misses := range map[float64]bool{-10.1: true, -9.9: false, 9.9: false, 10.1: true} {
		psat := constantPsat(101.325*(1+percent/100), "")
		expectNear(t, "miss", c.OffAtBoilingPercent(&psat).V, percent, 1e-9)
		expect.Equal(t, "misses", c.MissesBoilingPoint(&psat), misses)
	}
	expect.Equal(t, "without an equation", c.OffAtBoilingPercent(nil), Opt{})
	expect.Equal(t, "without a boiling point", new(Compound).OffAtBoilingPercent(new(constantPsat(1, ""))), Opt{})
}

func TestByVolatility(t *testing.T) {
	want := []*Compound{
		{BoilingK: Some(324), CriticalK: Some(900)},
		{CriticalK: Some(500)}, // 0.65 × 500 K = 325 K
		{BoilingK: Some(326)},
		{Component: Component{CAS: "1"}},
		{Component: Component{CAS: "2"}},
	}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, ByVolatility)
	expect.Equal(t, "order", got, want)
}

func TestCriticalNeedsAllThreeConstants(t *testing.T) {
	tc, pc, omega := Some(300), Some(7000), Some(0.2)
	got, err := (&Compound{CriticalK: tc, CriticalKPa: pc, Acentric: omega}).Critical()
	expect.Equal(t, "constants", got, cubic.Critical{TK: 300, PPa: 7e6, Omega: 0.2})
	expect.Equal(t, "error", err, nil)
	for _, c := range []Compound{{CriticalKPa: pc, Acentric: omega}, {CriticalK: tc, Acentric: omega}, {CriticalK: tc, CriticalKPa: pc}} {
		if _, err := c.Critical(); err == nil {
			t.Errorf("%+v is enough", c)
		}
	}
}

// The expected pressures come from each printed formula as it stands.
func TestPrintedEquationsInTheCatalogsUnits(t *testing.T) {
	const tK, tC, tF = 350.0, 76.85, 170.33
	for name, c := range map[string]struct {
		printed PrintedEquation
		wantKPa float64
	}{
		"Antoine in mmHg and °C": {
			printed: PrintedEquation{Antoine: true, Log10: true, A: 8, B: 1600, C: 240, P: unit("mmHg"), T: unit("°C")},
			wantKPa: math.Pow(10, 8-1600/(tC+240)) * 101.325 / 760,
		},
		"Antoine in bar and °F, with the sign in B": {
			printed: PrintedEquation{Antoine: true, A: 12, B: -6500, C: 400, P: unit("bar"), T: unit("°F")},
			wantKPa: math.Exp(12-6500/(tF+400)) * 100,
		},
		"DIPPR in decimal logarithms": {
			printed: PrintedEquation{Log10: true, A: 35, B: -3000, C: -4, D: 3e-6, E: 2, P: unit("kPa"), T: unit("K")},
			wantKPa: math.Pow(10, 35-3000/tK-4*math.Log(tK)+3e-6*tK*tK),
		},
	} {
		expectNear(t, name, new(c.printed.Equation()).At(tK)/c.wantKPa, 1, 1e-12)
	}
}

func TestLnMissIsTheUpperMedian(t *testing.T) {
	points := []PurePoint{{TK: 300, PkPa: 5}, {TK: 310, PkPa: 1}, {TK: 320, PkPa: 20}, {TK: 330, PkPa: 10}}
	expectNear(t, "miss", LnMiss(new(constantPsat(10, "")), points), math.Ln2, 1e-12)
}

func TestFaultNamesTheSlip(t *testing.T) {
	right := PrintedEquation{Antoine: true, Log10: true, A: 8, B: 1600, C: 240, P: unit("mmHg"), T: unit("°C")}
	natural := PrintedEquation{Antoine: true, A: 16.6, B: 3640, C: -33.4, P: unit("kPa"), T: unit("K")}
	const agree, unknown = "; it would agree with ", "; check the constants, the logarithm and the units"
	for _, c := range []struct {
		truth PrintedEquation
		slip  func(*PrintedEquation)
		want  string // the end of the message
	}{
		{truth: right, slip: func(e *PrintedEquation) { e.A += math.Log10(1.49) }, want: ""},
		{truth: right, slip: func(e *PrintedEquation) { e.A += math.Log10(1.51) }, want: "is 1.51 times too high" + unknown},
		{truth: right, slip: func(e *PrintedEquation) { e.A -= math.Log10(1.6) }, want: "is 1.6 times too low" + unknown},
		{truth: right, slip: func(e *PrintedEquation) { e.P = unit("kPa") }, want: "is 7.5 times too high" + agree + "P: mmHg"},
		{truth: right, slip: func(e *PrintedEquation) { e.Log10 = false }, want: agree + "log: log10"},
		{truth: right, slip: func(e *PrintedEquation) { e.T = unit("K") }, want: agree + "T: °C"},
		{truth: right, slip: func(e *PrintedEquation) { e.C = -240 }, want: "has no value there" + agree + "C: 240"},
		{truth: natural, slip: func(e *PrintedEquation) { e.Log10 = true }, want: agree + "log: ln"},
	} {
		typed := c.truth
		c.slip(&typed)
		got := typed.Fault([]PurePoint{{TK: 340, PkPa: new(c.truth.Equation()).At(340)}})
		if !strings.HasSuffix(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("got %q, want the end %q", got, c.want)
		}
	}
}
