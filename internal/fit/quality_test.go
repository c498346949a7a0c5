package fit

import (
	"math"
	"testing"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func inPercent(v vle.Variable, percent float64) vle.Statistic {
	return vle.Statistic{Variable: v, AADPercent: vle.Some(percent)}
}

func absolute(v vle.Variable, mean float64) vle.Statistic {
	return vle.Statistic{Variable: v, MeanAbs: vle.Some(mean)}
}

func fitWith(statistics ...vle.Statistic) *vle.Fit { return &vle.Fit{Statistics: statistics} }

// The limits are those of the flags poor-fit and conflicting-data in docs/results.md and docs/joint-fits.md.
func TestEachLimitIsAMissOfOne(t *testing.T) {
	for _, atLimit := range []vle.Statistic{
		inPercent(vle.VarP, 5), absolute(vle.VarT, 2), absolute(vle.VarY1, 0.03), absolute(vle.VarY2, 0.03),
		inPercent("p1", 10), inPercent("p2", 10), inPercent("p3", 10), inPercent(vle.VarAlpha12, 25),
		inPercent(vle.VarHE, 15), inPercent(vle.VarGammaInf, 25), inPercent(vle.VarSolubility, 25),
		inPercent(vle.VarThreePhaseP, 5), absolute(vle.VarThreePhaseY, 0.03), inPercent(vle.VarAzeotropeP, 5),
		absolute(vle.VarAzeotropeY, 0.03),
		inPercent("binary_P", 5), absolute("binary_T", 2), absolute("binary_y1", 0.03),
	} {
		testkit.Near(t, string(atLimit.Variable), MissOf([]vle.Statistic{atLimit}), 1, 1e-12)
	}
	testkit.Near(t, "no statistics", MissOf(nil), 0, 0)
	testkit.Near(t, "the worst of two", MissOf([]vle.Statistic{inPercent(vle.VarP, 15), absolute(vle.VarT, 1)}), 3, 1e-12)
	testkit.Near(t, "a trace solute", MissOf([]vle.Statistic{inPercent(vle.VarP, 15), inPercent(vle.VarAlpha12, 5)}), 0.2, 1e-12)
}

func TestJoinedMisses(t *testing.T) {
	f := fitWith(inPercent(vle.VarP, 50), inPercent(vle.VarHE, 15.12), inPercent(vle.VarGammaInf, 25), absolute("binary_T", 2.34))
	expect.Equal(t, "misses", JoinedMisses(f), []string{"15.1% in hE", "2.3 K in binary_T"})
}

func TestWorsening(t *testing.T) {
	for name, c := range map[string]struct {
		joint, separate *vle.Fit
		want            string
	}{
		"over twice as much": {
			joint: fitWith(absolute(vle.VarT, 3.1)), separate: fitWith(absolute(vle.VarT, 1.5)),
			want: "3.1 K in T, against 1.5 K in T without them",
		},
		"twice as much": {joint: fitWith(absolute(vle.VarT, 3)), separate: fitWith(absolute(vle.VarT, 1.5))},
		"over half of the limit": {
			joint: fitWith(inPercent(vle.VarP, 2.6)), separate: fitWith(inPercent(vle.VarP, 0.1)),
			want: "2.6% in P, against 0.1% in P without them",
		},
		"half of the limit": {joint: fitWith(absolute(vle.VarT, 1)), separate: fitWith(absolute(vle.VarT, 0.1))},
		"a trace solute, which only alpha12 judges": {
			joint:    fitWith(inPercent(vle.VarP, 9), inPercent(vle.VarAlpha12, 30)),
			separate: fitWith(inPercent(vle.VarP, 1), inPercent(vle.VarAlpha12, 10)),
			want:     "30% in alpha12, against 10% in alpha12 without them",
		},
	} {
		expect.Equal(t, name, Worsening(c.joint, c.separate), c.want)
	}
}

// poorFit returns a poor fit with one point for each calculated value. Each variable was measured as 1 at every point.
func poorFit(calculated map[vle.Variable][]float64) *vle.Fit {
	f := &vle.Fit{Model: vle.Model{Flags: []vle.Flag{vle.FlagPoorFit}}}
	for variable, values := range calculated {
		f.NPoints = len(values)
		for row, value := range values {
			f.Residuals = append(f.Residuals, vle.Residual{Origin: vle.Origin{Row: row}, Variable: variable, Measured: 1,
				Calculated: vle.Some(value)})
		}
	}
	return f
}

func TestAbsurdity(t *testing.T) {
	const prefix = "it misses most points, typically by "
	type values = map[vle.Variable][]float64
	for name, c := range map[string]struct {
		calculated values
		want       string
	}{
		"too high or too low":            {calculated: values{vle.VarP: {2, 0.25, 8, 1}}, want: prefix + "a factor of 4 in P"},
		"only half of the points":        {calculated: values{vle.VarP: {2, 2, 1, 1}}},
		"the upper of two in the middle": {calculated: values{vle.VarT: {21, -29}}, want: prefix + "30 K in T"},
		"no value at all":                {calculated: values{vle.VarT: {math.NaN()}}, want: "it gives no usable value of T at most points"},
		"a point counts once":            {calculated: values{vle.VarP: {2, 1, 1}, vle.VarY1: {0.5, 1, 1}}},
		"the commonest variable":         {calculated: values{vle.VarP: {2, 1, 1}, vle.VarY1: {1, 0.5, 0.5}}, want: prefix + "0.5 in y1"},
		"the first of equally common": {
			calculated: values{vle.VarP: {2, 1, 1}, vle.VarY1: {1, 0.5, 1}}, want: prefix + "a factor of 2 in P",
		},
	} {
		f := poorFit(c.calculated)
		expect.Equal(t, name, Absurdity(f), c.want)
		f.Flags = nil
		expect.Equal(t, name+", in a fit that is not poor", Absurdity(f), "")
	}

	// The limits of docs/fitting.md, as calculated values.
	for variable, atLimit := range map[vle.Variable]float64{
		vle.VarP: 1.3, vle.VarT: 11, vle.VarY1: 1.15, vle.VarY2: 1.15, vle.VarAlpha12: 5, "p1": 1.6, "p2": 1.6, "p3": 1.6,
	} {
		isAbsurd := func(calculated float64) bool { return Absurdity(poorFit(values{variable: {calculated}})) != "" }
		expect.Equal(t, string(variable)+" at and over its limit", []bool{isAbsurd(atLimit), isAbsurd(atLimit + 1e-3)}, []bool{false, true})
	}
}
