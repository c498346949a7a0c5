package vle

import (
	"math"
	"testing"

	"congener/internal/testkit/expect"
)

// The expected values in this package's tests are worked by hand from the definitions, and all data are synthetic.

func expectNear(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if math.IsNaN(got) || math.Abs(got-want) > tolerance {
		t.Errorf("%s = %.12g, want %.12g ± %g", name, got, want, tolerance)
	}
}

func TestMissingValues(t *testing.T) {
	expect.Equal(t, "zero", Some(0), Opt{OK: true})
	for _, v := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		expect.Equal(t, "a value that is not finite", Some(v), Opt{})
	}
	expect.Equal(t, "a value or 7", Some(2).Or(7), 2)
	expect.Equal(t, "nothing or 7", Opt{}.Or(7), 7)
	expect.Equal(t, "missing against negative", Opt{}.Compare(Some(-5)), -1)
	expect.Equal(t, "negative against missing", Some(-5).Compare(Opt{}), 1)
	expect.Equal(t, "1 against 2", Some(1).Compare(Some(2)), -1)
}

func TestExpandedUncertaintyIsTwiceTheStandardOne(t *testing.T) {
	expect.Equal(t, "U", Measure{Opt: Some(5), U: Some(0.25)}.Expanded(), Some(0.5))
	expect.Equal(t, "U without u", Exact(5).Expanded().OK, false)
	expect.Equal(t, "U without a value", Measure{U: Some(0.25)}.Expanded().OK, false)
}

func TestInterval(t *testing.T) {
	i := Span([]float64{3, 5, 2, 4}, func(v float64) float64 { return v })
	expect.Equal(t, "span", i, Interval{Min: 2, Max: 5})
	expect.Equal(t, "span of negative values", Span([]float64{3, 5}, func(v float64) float64 { return -v }), Interval{Min: -5, Max: -3})
	expect.Equal(t, "width", i.Width(), 3)
	for v, distance := range map[float64]float64{1.5: 0.5, 2: 0, 3: 0, 5: 0, 7: 2} {
		expect.Equal(t, "distance", i.Distance(v), distance)
		expect.Equal(t, "contains", i.Contains(v), distance == 0)
	}
	expect.Equal(t, "ends", []Opt{i.Low(), i.High()}, []Opt{Some(2), Some(5)})
	for _, unknown := range []Interval{{}, {Min: math.Inf(-1), Max: math.NaN()}} {
		expect.Equal(t, "an unknown range has an end", unknown.Low().OK || unknown.High().OK, false)
	}
}

func TestThinnedKeepsBothEnds(t *testing.T) {
	items := []int{0, 1, 2, 3, 4, 5, 6}
	expect.Equal(t, "three of seven", Thinned(items, 3), []int{0, 3, 6})
	expect.Equal(t, "four of seven", Thinned(items, 4), []int{0, 2, 4, 6})
	expect.Equal(t, "nine of seven", Thinned(items, 9), items)
}

// The cases are 100 °C, one standard atmosphere, one thermochemical kilocalorie and a half, by the definitions of the units.
func TestUnits(t *testing.T) {
	for _, quantity := range []struct {
		units  []Unit
		want   float64
		stated map[string]float64
	}{
		{units: TemperatureUnits, want: 373.15, stated: map[string]float64{"Kelvin": 373.15, "°C": 100, "degC": 100, "F": 212}},
		{units: PressureUnits, want: 101.325, stated: map[string]float64{
			"KPA": 101.325, "Pa": 101325, "hPa": 1013.25, "MPa": 0.101325, "bar": 1.01325, "mbar": 1013.25,
			"atm": 1, "mmHg": 760, "torr": 760, "psi": 14.6959487755,
		}},
		{units: EnthalpyUnits, want: 4184, stated: map[string]float64{"J/mol": 4184, "kJ/mol": 4.184, "cal/mol": 1000, "kcal/mol": 1}},
		{units: FractionUnits, want: 0.5, stated: map[string]float64{"fraction": 0.5, "%": 50, "ppm": 5e5, "ppb": 5e8}},
	} {
		for name, value := range quantity.stated {
			unit, found := FindUnit(name, quantity.units)
			expect.Equal(t, name+" is found", found, true)
			expectNear(t, name, unit.Convert(value), quantity.want, 1e-9)
		}
	}
	_, found := FindUnit("bar", TemperatureUnits)
	expect.Equal(t, "bar is a temperature", found, false)
}

func TestConversionLeavesNoRoundingError(t *testing.T) {
	expect.Equal(t, "78.2 °C", unit("°C").Convert(78.2), 351.35)
	expect.Equal(t, "1.013 bar", unit("bar").Convert(1.013), 101.3)
	expect.Equal(t, "a value in the standard unit", unit("K").Convert(1.0/3), 1.0/3)
	expect.Equal(t, "fifteen digits", Tidy(1.0/3), 0.333333333333333)
}

// unit returns a unit of temperature or pressure.
func unit(name string) Unit {
	if u, found := FindUnit(name, TemperatureUnits); found {
		return u
	}
	u, _ := FindUnit(name, PressureUnits)
	return u
}
