package slip

import (
	"math"
	"slices"
	"strings"
	"testing"

	"congener/internal/derive"
	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// All compounds and data in these tests are synthetic, but for the names and molar masses of ethanol and water.

// compound returns a compound whose vapor pressure is proportional to T, and has the given value at 300 K.
func compound(name string, psatKPa, molarMass float64) *vle.Compound {
	return &vle.Compound{
		Component:     vle.Component{Name: name, CAS: name},
		MolarMassGMol: vle.Some(molarMass),
		Psat:          &thermo.VaporPressure{Form: thermo.DIPPR101, Coefficients: []float64{math.Log(1000 * psatKPa / 300), 0, 1, 0, 2}},
	}
}

var (
	light   = compound("light", 60, 20)
	heavy   = compound("heavy", 40, 80)
	binary  = []*vle.Compound{light, heavy}
	spirits = []*vle.Compound{testkit.Compound("ethanol"), testkit.Compound("water")}
	// missing is a value that a table does not state.
	missing = math.NaN()
)

// row is what a table states of a binary point.
type row struct{ tK, pKPa, x1, y1 float64 }

func setOf(compounds []*vle.Compound, rows ...row) *vle.Dataset {
	set := &vle.Dataset{Components: vle.ComponentsOf(compounds), Condition: vle.Mixed}
	for _, r := range rows {
		p := vle.Point{Status: vle.Accepted}
		p.Stated.Values = vle.Values{TK: vle.Exact(r.tK), PkPa: vle.Exact(r.pKPa), X: vle.Fractions{vle.Exact(r.x1)},
			Y: vle.Fractions{vle.Exact(r.y1)}}
		derive.Values(&p, compounds, false)
		set.Points = append(set.Points, p)
	}
	return set
}

func causes(slips []Slip) []string { return lists.Map(slips, func(s Slip) string { return s.Cause }) }

func TestCandidates(t *testing.T) {
	usual := row{tK: 300, pKPa: 50, x1: 0.5, y1: 0.6}
	at := func(tK float64) row { return row{tK: tK, pKPa: 50, x1: 0.5, y1: 0.6} }
	withoutY := func(x1 float64) row { return row{tK: 300, pKPa: 50, x1: x1, y1: missing} }
	ofAnyBinary := []Slip{swappedComponents, exchangedPhases, massAsMoles}
	for name, c := range map[string]struct {
		compounds []*vle.Compound
		rows      []row
		// change, if it is set, is applied to what the table states of the first point.
		change func(*vle.Stated)
		want   []Slip
	}{
		"no points":      {compounds: binary},
		"a usual binary": {compounds: binary, rows: []row{usual}, want: ofAnyBinary},
		"at 220 K":       {compounds: binary, rows: []row{at(220)}, want: ofAnyBinary},
		"a point under 220 K": {
			compounds: binary, rows: []row{usual, at(219.9)}, want: slices.Concat([]Slip{celsiusAsKelvin}, ofAnyBinary),
		},
		"a point at 220 °C": {compounds: binary, rows: []row{at(493.15), at(600)}, want: ofAnyBinary},
		"all over 220 °C": {
			compounds: binary, rows: []row{at(493.2), at(600)}, want: slices.Concat([]Slip{kelvinAsCelsius}, ofAnyBinary),
		},
		"without T":           {compounds: binary, rows: []row{at(missing)}, want: ofAnyBinary},
		"pure ends without y": {compounds: binary, rows: []row{withoutY(0), usual, withoutY(1)}, want: ofAnyBinary},
		"a mixture without y": {compounds: binary, rows: []row{usual, withoutY(0.4)}, want: []Slip{swappedComponents, massAsMoles}},
		"a dew point": {
			compounds: binary, rows: []row{{tK: 300, pKPa: 50, x1: missing, y1: 0.6}}, want: []Slip{swappedComponents, massAsMoles},
		},
		"a ternary": {
			compounds: []*vle.Compound{spirits[0], spirits[1], heavy}, rows: []row{usual}, want: []Slip{exchangedPhases, massAsMoles},
		},
		"without a molar mass": {
			compounds: []*vle.Compound{light, compound("unknown", 1, missing)}, rows: []row{usual}, want: ofAnyBinary[:2],
		},
		"ethanol + water": {compounds: spirits, rows: []row{usual}, want: slices.Concat(ofAnyBinary, []Slip{volumeAsMoles})},
		"water + ethanol": {compounds: []*vle.Compound{spirits[1], spirits[0]}, rows: []row{usual}, want: ofAnyBinary},
		"stated by mass": {
			compounds: spirits, rows: []row{usual}, change: func(s *vle.Stated) { s.MassX = true }, want: ofAnyBinary[:2],
		},
		"with partial pressures": {
			compounds: spirits, rows: []row{usual}, change: func(s *vle.Stated) { s.PartialY = true }, want: ofAnyBinary,
		},
	} {
		set := setOf(c.compounds, c.rows...)
		if c.change != nil {
			c.change(&set.Points[0].Stated)
		}
		expect.Equal(t, name, causes(Candidates([]*vle.Dataset{set}, c.compounds, math.NaN())), causes(c.want))
	}
}

// The ratios are those of the units' definitions: 1 atm = 760 mmHg = 101.325 kPa = 14.696 psia.
func TestPressureSlips(t *testing.T) {
	for factor, want := range map[float64]string{
		7.4:     "P is about 7.501 times too low, as if kPa were labeled mmHg",
		101.325: "P is about 100 times too low, as if hPa were labeled Pa, or bar were labeled kPa",
		0.001:   "P is about 1000 times too high, as if kPa were labeled MPa, or Pa were labeled kPa, or hPa were labeled bar",
		759:     "P is about 760 times too low, as if atm were labeled mmHg",
		10:      "P is about 10 times too low, as if kPa were labeled hPa, or MPa were labeled bar",
		1e4:     "P is about 1e+04 times too low, as if MPa were labeled hPa",
		1e5:     "P is about 1e+05 times too low, as if bar were labeled Pa",
		1e6:     "P is about 1e+06 times too low, as if MPa were labeled Pa",
		// The ratio of atm to bar is no slip, so the nearest is that of mmHg to hPa.
		1.013: "P is about 1.333 times too low, as if mmHg were labeled hPa",
	} {
		slips := pressureSlips(math.Log(factor))
		expect.Equal(t, "slips that are tried", len(slips), 3)
		expect.Equal(t, "nearest slip", slips[0].String(), want+"; correct the unit in the header, or with files.columns")
	}
	expect.Equal(t, "slips of an infinite shortfall", slices.Concat(pressureSlips(math.Inf(1)), pressureSlips(math.Inf(-1))), nil)
}

func TestCorrected(t *testing.T) {
	stated := row{tK: 400, pKPa: 50, x1: 0.5, y1: 0.2}
	for name, c := range map[string]struct {
		slip      Slip
		compounds []*vle.Compound
		condition vle.Condition
		want      row
		wantHeld  float64
	}{
		"a unit of P": {slip: pressureSlip(10), condition: vle.Isobaric, want: row{tK: 400, pKPa: 500, x1: 0.5, y1: 0.2}, wantHeld: 500},
		"K read as °C": {
			slip: kelvinAsCelsius, condition: vle.Isothermal, want: row{tK: 126.85, pKPa: 50, x1: 0.5, y1: 0.2}, wantHeld: 126.85,
		},
		"°C read as K":   {slip: celsiusAsKelvin, want: row{tK: 673.15, pKPa: 50, x1: 0.5, y1: 0.2}},
		"x and y":        {slip: exchangedPhases, want: row{tK: 400, pKPa: 50, x1: 0.2, y1: 0.5}},
		"the components": {slip: swappedComponents, want: row{tK: 400, pKPa: 50, x1: 0.5, y1: 0.8}},
		// The light compound has four times as many moles in a gram.
		"mass": {slip: massAsMoles, want: row{tK: 400, pKPa: 50, x1: 0.8, y1: 0.5}},
		// By the tables of OIML R 22, 50% and 20% by volume are 42.43% and 16.21% by mass.
		"volume": {slip: volumeAsMoles, compounds: spirits, want: row{tK: 400, pKPa: 50, x1: 0.2237, y1: 0.0703}},
	} {
		t.Run(name, func(t *testing.T) {
			compounds := binary
			if c.compounds != nil {
				compounds = c.compounds
			}
			newSet := func() *vle.Dataset {
				set := setOf(compounds, stated)
				set.Points[0].Stated.X[1] = vle.Exact(0.5)
				set.Condition = c.condition
				return set
			}
			set := newSet()
			corrected := c.slip.Corrected(set, []*vle.Compound{compounds[1], compounds[0]})
			v := corrected.InOrder(&corrected.Points[0], set.Components)
			testkit.Near(t, "T", v.TK.V, c.want.tK, 1e-9)
			testkit.Near(t, "P", v.PkPa.V, c.want.pKPa, 1e-9)
			testkit.Near(t, "x1", v.X[0].V, c.want.x1, 2e-4)
			testkit.Near(t, "x2", v.X[1].V, 1-c.want.x1, 2e-4)
			testkit.Near(t, "y1", v.Y[0].V, c.want.y1, 2e-4)
			testkit.Near(t, "held", corrected.Held, c.wantHeld, 1e-9)
			expect.Equal(t, "status", corrected.Points[0].Status, vle.Accepted)
			expect.Equal(t, "the user's set", set, newSet())
		})
	}
}

func TestExchangedPhases(t *testing.T) {
	withoutY := row{tK: 300, pKPa: 60, x1: 1, y1: missing}
	set := setOf(binary, withoutY, withoutY, row{tK: 300, pKPa: 50, x1: missing, y1: missing}, row{tK: 300, pKPa: 50, x1: 0.5, y1: 0.2})
	set.Points[1].Status = vle.Rejected
	set.Points[3].Stated.MassX = true
	points := exchangedPhases.Corrected(set, binary).Points
	expect.Equal(t, "status of a point that loses its x, of a rejected one, of one that had no x, and of a complete one",
		lists.Map(points, func(p vle.Point) vle.PointStatus { return p.Status }),
		[]vle.PointStatus{vle.Incomplete, vle.Rejected, vle.Accepted, vle.Accepted})
	testkit.Near(t, "a mass fraction that moves to the vapor", points[3].Y[0].V, 0.8, 1e-12)

	isotherm := setOf(binary, withoutY)
	isotherm.Condition, isotherm.Held = vle.Isothermal, 300
	expect.Equal(t, "T of a set that loses all its points", exchangedPhases.Corrected(isotherm, binary).Held, 300)
}

// At 300 K the vapor pressures are 60 and 40 kPa.
func TestShortfallFromRaoult(t *testing.T) {
	// offBy returns a point without y whose pressure is too low by a factor.
	offBy := func(x1, factor float64) row { return row{tK: 300, pKPa: (40 + 20*x1) / factor, x1: x1, y1: missing} }
	for name, c := range map[string]struct {
		rows []row
		want float64
	}{
		"without y, the whole law":              {rows: []row{{tK: 300, pKPa: 11, x1: 0.75, y1: missing}}, want: 55.0 / 11},
		"with y, the first component":           {rows: []row{{tK: 300, pKPa: 10, x1: 0.75, y1: 0.5}}, want: 0.75 * 60 / 5},
		"with y, the second component":          {rows: []row{{tK: 300, pKPa: 10, x1: 0.25, y1: 0.8}}, want: 0.75 * 40 / 2},
		"of equal fractions, the first":         {rows: []row{{tK: 300, pKPa: 10, x1: 0.5, y1: 0.5}}, want: 6},
		"a y of 0 is no use":                    {rows: []row{{tK: 300, pKPa: 11, x1: 0.75, y1: 0}}, want: 5},
		"a dew point":                           {rows: []row{{tK: 300, pKPa: 10, x1: missing, y1: 0.1}}, want: 4},
		"the purest of three":                   {rows: []row{offBy(0.5, 9), offBy(0.05, 2), offBy(0.8, 7)}, want: 2},
		"the greater of the two purest of four": {rows: []row{offBy(0.5, 1), offBy(0.05, 2), offBy(0.9, 3), offBy(0.6, 1)}, want: 3},
		"the median of the three purest of seven": {
			rows: []row{offBy(0.01, 2), offBy(0.02, 8), offBy(0.97, 4), offBy(0.4, 9), offBy(0.5, 9), offBy(0.6, 9), offBy(0.7, 9)},
			want: 4,
		},
		"only points with T and P": {rows: []row{{tK: missing, pKPa: 1, x1: 1}, {tK: 300, pKPa: missing, x1: 1}, offBy(0.5, 2)}, want: 2},
	} {
		testkit.Close(t, name, math.Exp(lnShortfallFromRaoult(vle.AcceptedPoints(setOf(binary, c.rows...)), binary)), c.want, 1e-9)
	}
	if got := lnShortfallFromRaoult(nil, binary); !math.IsNaN(got) {
		t.Errorf("without points: %v", got)
	}
}

// The table's pressure is in bar and was read as kPa. Correcting that leaves a given miss, and any other correction a large one.
func TestByOwnFit(t *testing.T) {
	sets := []*vle.Dataset{setOf(binary, row{tK: 300, pKPa: 0.5, x1: 0.5, y1: 0.6})}
	for name, c := range map[string]struct {
		asRead, remaining float64
		explained         bool
	}{
		"a very poor fit, under 0.7":            {asRead: 50, remaining: 0.69, explained: true},
		"a very poor fit, at 0.7":               {asRead: 50, remaining: 0.7},
		"a fit 0.5 over the limit, under 0.175": {asRead: 1.5, remaining: 0.17, explained: true},
		"a fit 0.5 over the limit, over 0.175":  {asRead: 1.5, remaining: 0.18},
		"a fit that is not poor":                {asRead: 1, remaining: -1},
	} {
		miss := func(corrected []*vle.Dataset) float64 {
			if corrected[0].Points[0].PkPa.V == 50 {
				return c.remaining
			}
			return 10
		}
		found := ByOwnFit(sets, binary, c.asRead, miss).String()
		expect.Equal(t, name, strings.HasPrefix(found, "P is about 100 times too low"), c.explained)
		expect.Equal(t, name+": nothing is found", found == "", !c.explained)
	}
}

func TestBestTakesTheLeastMiss(t *testing.T) {
	slips := []Slip{pressureSlip(100), pressureSlip(10), pressureSlip(1000)}
	sets := []*vle.Dataset{setOf(binary, row{tK: 300, pKPa: 1, x1: 0.5, y1: 0.6})}
	pressure := func(corrected []*vle.Dataset) float64 { return corrected[0].Points[0].PkPa.V }
	expect.Equal(t, "the least", Best(slips, sets, binary, 5000, pressure).String(), slips[1].String())
	expect.Equal(t, "the first of equals", Best(slips, sets, binary, 5000, func([]*vle.Dataset) float64 { return 1 }).String(), slips[0].String())
}

func TestMissOf(t *testing.T) {
	expect.Equal(t, "a fit", MissOf(&vle.Fit{Miss: 0.4}), 0.4)
	expect.Equal(t, "a failed fit", MissOf(&vle.Fit{Failure: vle.Failf(vle.NoSolution, "no value")}), math.Inf(1))
}

// At 300 K the vapor pressures sum to 100 kPa. Each gas counts with its vapor pressure at Tc.
func TestImpossibility(t *testing.T) {
	const (
		tooHigh = "most pressures are over 1.3 times the sum of the pure vapor pressures"
		tooLow  = "most pressures are far too low for a liquid at these temperatures"
	)
	for name, c := range map[string]struct {
		// criticalK is that of the light compound; 0 for none.
		criticalK    float64
		pressuresKPa []float64
		want         string
	}{
		"under 1.3 times the sum":        {pressuresKPa: []float64{129.9}},
		"over 1.3 times the sum":         {pressuresKPa: []float64{130.1}, want: tooHigh},
		"just under the critical point":  {criticalK: 301, pressuresKPa: []float64{130.1}, want: tooHigh},
		"half of the points too high":    {pressuresKPa: []float64{200, 100}},
		"two of three points too high":   {pressuresKPa: []float64{200, 200, 100}, want: tooHigh},
		"points without P do not count":  {pressuresKPa: []float64{200, missing, missing}, want: tooHigh},
		"a low pressure without a gas":   {pressuresKPa: []float64{0.1}},
		"a high pressure with a gas":     {criticalK: 300, pressuresKPa: []float64{5000}},
		"over a tenth of the solvent's":  {criticalK: 300, pressuresKPa: []float64{4.1}},
		"under a tenth of the solvent's": {criticalK: 300, pressuresKPa: []float64{3.9}, want: tooLow},
		"half of the points too low":     {criticalK: 300, pressuresKPa: []float64{1, 100}},
		"two of three points too low":    {criticalK: 300, pressuresKPa: []float64{1, 1, 100}, want: tooLow},
		"over a tenth of 30 kPa at Tc":   {criticalK: 150, pressuresKPa: []float64{3.1}},
		"under a tenth of 30 kPa at Tc":  {criticalK: 150, pressuresKPa: []float64{2.9}, want: tooLow},
	} {
		first := *light
		first.CriticalK = vle.Opt{V: c.criticalK, OK: c.criticalK > 0}
		rows := lists.Map(c.pressuresKPa, func(pKPa float64) row { return row{tK: 300, pKPa: pKPa, x1: 0.5, y1: 0.6} })
		expect.Equal(t, name, Impossibility([]*vle.Dataset{setOf(binary, rows...)}, []*vle.Compound{&first, heavy}), c.want)
	}
}
