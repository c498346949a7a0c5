package vle

import (
	"testing"

	"congener/internal/testkit/expect"
)

func TestFlagsDecideWhetherAFitIsSound(t *testing.T) {
	for flag, want := range map[Flag]struct{ physical, sound bool }{
		FlagLiquidSplit:    {physical: true, sound: true},
		FlagPoorFit:        {physical: true},
		FlagOnBound:        {},
		FlagUnphysicalPair: {},
		FlagCannotSplit:    {},
		FlagSuspect:        {},
	} {
		f := &Fit{Model: Model{Flags: []Flag{flag}}}
		expect.Equal(t, string(flag)+" is physical", f.Physical(), want.physical)
		expect.Equal(t, string(flag)+" is sound", f.Sound(), want.sound)
	}
	expect.Equal(t, "a failure is physical", (&Fit{Failure: &Failure{}}).Physical(), false)
}

func TestAFlagIsAddedOnceAndToOneCopy(t *testing.T) {
	original := Model{Flags: append(make([]Flag, 0, 4), FlagOnBound)}
	copied := original
	original.Flag(FlagPoorFit, true)
	original.Flag(FlagPoorFit, true)
	original.Flag(FlagNoVLE, false)
	copied.Flag(FlagConflict, true)
	expect.Equal(t, "flags", original.Flags, []Flag{FlagOnBound, FlagPoorFit})
}

func TestWhichFitsArePooled(t *testing.T) {
	for name, c := range map[string]struct {
		fit          Fit
		here, pooled bool
	}{
		"fitted":           {fit: Fit{Model: Model{ParameterSet: Fitted}}, here: true, pooled: true},
		"of its kind only": {fit: Fit{Model: Model{ParameterSet: "fitted-vle"}, OwnKindOnly: true}, here: true, pooled: true},
		"of one set":       {fit: Fit{Model: Model{ParameterSet: Fitted, DatasetID: "a"}}, here: true},
		"failed":           {fit: Fit{Model: Model{ParameterSet: Fitted}, Failure: &Failure{}}, here: true},
		"published":        {fit: Fit{Model: Model{ParameterSet: "NRTL-0"}}},
	} {
		expect.Equal(t, name+" is fitted here", c.fit.FittedHere(), c.here)
		expect.Equal(t, name+" is pooled", c.fit.PooledFit(), c.pooled)
	}
}

func TestAFailedFitKeepsOnlyWhatWasTried(t *testing.T) {
	want := Fit{Solvent: "s", NPoints: 3, OwnKindOnly: true, Failure: Failf(Absurd, "far off"), Model: Model{
		ID: "id", Kind: "binary", DatasetID: "set", Components: []Component{water}, Name: "nrtl", ParameterSet: Fitted, Source: "a",
		Objective: ObjectiveK,
	}}
	found := want
	found.Failure, found.Equation, found.Recommended, found.Parameters = nil, Activity{}, true, []Parameter{{Value: 1}}
	expect.Equal(t, "record", found.Failed(want.Failure), &want)
}

func TestHeadlinePrefersVLE(t *testing.T) {
	f := &Fit{Statistics: []Statistic{{Variable: VarAlpha12}}}
	got, _ := f.Headline()
	expect.Equal(t, "without a deviation", got, "")
	for i, v := range []Variable{VarHE, VarGammaInf, "p1", VarT, VarP, VarY1} {
		f.Statistics = append(f.Statistics, Statistic{Variable: v, AADPercent: Some(float64(i))})
		got, statistic := f.Headline()
		expect.Equal(t, "headline", got, v)
		expect.Equal(t, "its deviation", []Opt{statistic.AADPercent, f.AAD(v)}, []Opt{Some(float64(i)), Some(float64(i))})
	}
	expect.Equal(t, "name in a solute's fit", VarY1.OfBinary(), "binary_y1")
}

func TestResidualsAndCurvesComeFromWhereTheyAre(t *testing.T) {
	residuals, curve := []Residual{{Measured: 1}}, []CurvePoint{{DatasetID: "a"}}
	for _, f := range []*Fit{
		{Residuals: residuals, Curve: curve},
		{LoadResiduals: func() []Residual { return residuals }, LoadCurve: func() []CurvePoint { return curve }},
	} {
		expect.Equal(t, "residuals", f.AllResiduals(), residuals)
		expect.Equal(t, "curve", f.WholeCurve(), curve)
	}
}

func TestDeviations(t *testing.T) {
	expect.Equal(t, "1 of 20", (&Residual{Measured: 4, Calculated: Some(5), Basis: 20}).DeviationPercent(), Some(5))
	expect.Equal(t, "without a solution", (&Residual{Measured: 4, Basis: 4}).DeviationPercent(), Opt{})

	var d Deviation
	expect.Equal(t, "epsilon of nothing", d.Epsilon(), Opt{})
	d.Add(Deviation{Points: 3, Unsolved: 1, Values: 3, Squares: 0.5})
	d.Add(Deviation{Points: 5, Unsolved: 2, Values: 5, Squares: 1.5})
	expect.Equal(t, "sum", d, Deviation{Points: 8, Unsolved: 3, Values: 8, Squares: 2})
	expect.Equal(t, "epsilon", d.Epsilon(), Some(0.5))
}

func TestBandsAndCategories(t *testing.T) {
	c := CurvePoint{TK: Some(350), PkPa: Some(90), Y1: Some(0.5), K1: Some(2), Alpha12: Some(3)}
	for band, want := range map[int]float64{BandT: 350, BandP: 90, BandY1: 0.5, BandK1: 2, BandAlpha12: 3} {
		expect.Equal(t, "banded", c.Banded(band), Some(want))
	}
	expect.Equal(t, "names", []string{Light.Name(), Intermediary.Name(), Heavy.Name()}, []string{"light", "intermediary", "heavy"})
}
