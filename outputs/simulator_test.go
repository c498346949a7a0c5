package outputs

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"

	"congener/internal/kinds"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// The tests of this file play the other program: they read a file, and work out γ from its numbers alone, by the
// textbook equations below, which share no code with internal/thermo. The fit's own γ must come out.

// foreignLiquid is a model as a simulator holds it at one temperature.
type foreignLiquid struct {
	// tau is τij of NRTL and UNIQUAC, or Λij of Wilson's model.
	tau, alpha   [3][3]float64
	r, q, qPrime [3]float64
}

// sum returns Σk xk f(k).
func sum(x []float64, f func(k int) float64) float64 {
	total := 0.0
	for k := range x {
		total += x[k] * f(k)
	}
	return total
}

// foreignModels has, for each model, its textbook ln γi, and its τ as a function of a + b/T and of an energy.
var foreignModels = map[thermo.Model]struct {
	lnGamma    func(l *foreignLiquid, x []float64, i int) float64
	fromTau    func(aPlusBOverT float64) float64
	fromEnergy func(a, aT, tK float64) float64
}{
	thermo.NRTL: {
		lnGamma:    foreignNRTL,
		fromTau:    func(v float64) float64 { return v },
		fromEnergy: func(a, aT, tK float64) float64 { return (a + aT*(tK-273.15)) / (1.9872 * tK) },
	},
	thermo.UNIQUAC: {lnGamma: foreignUNIQUAC, fromTau: math.Exp, fromEnergy: boltzmannFactor},
	thermo.Wilson:  {lnGamma: foreignWilson, fromTau: math.Exp, fromEnergy: boltzmannFactor},
}

func boltzmannFactor(a, aT, tK float64) float64 { return math.Exp(-(a + aT*tK) / (1.9872 * tK)) }

// newForeignLiquid returns a liquid whose τii are those of a zero energy.
func newForeignLiquid(model thermo.Model) *foreignLiquid {
	l := &foreignLiquid{}
	for i := range l.tau {
		l.tau[i][i] = foreignModels[model].fromTau(0)
	}
	return l
}

func foreignNRTL(l *foreignLiquid, x []float64, i int) float64 {
	g := func(i, j int) float64 { return math.Exp(-l.alpha[i][j] * l.tau[i][j]) }
	sumG := func(j int) float64 { return sum(x, func(k int) float64 { return g(k, j) }) }
	meanTau := func(j int) float64 { return sum(x, func(k int) float64 { return l.tau[k][j] * g(k, j) }) / sumG(j) }
	return meanTau(i) + sum(x, func(j int) float64 { return g(i, j) / sumG(j) * (l.tau[i][j] - meanTau(j)) })
}

func foreignWilson(l *foreignLiquid, x []float64, i int) float64 {
	sumLambda := func(k int) float64 { return sum(x, func(j int) float64 { return l.tau[k][j] }) }
	return 1 - math.Log(sumLambda(i)) - sum(x, func(k int) float64 { return l.tau[k][i] / sumLambda(k) })
}

// foreignUNIQUAC has the combinatorial part in its original form, with li = 5 (ri − qi) − (ri − 1).
func foreignUNIQUAC(l *foreignLiquid, x []float64, i int) float64 {
	overMean := func(size [3]float64, i int) float64 { return size[i] / sum(x, func(k int) float64 { return size[k] }) }
	bulk := func(k int) float64 { return 5*(l.r[k]-l.q[k]) - (l.r[k] - 1) }
	volume, area := overMean(l.r, i), overMean(l.q, i)
	combinatorial := math.Log(volume) + 5*l.q[i]*math.Log(area/volume) + bulk(i) - volume*sum(x, bulk)
	sumTau := func(j int) float64 { return sum(x, func(k int) float64 { return overMean(l.qPrime, k) * l.tau[k][j] }) }
	weighted := sum(x, func(j int) float64 { return overMean(l.qPrime, j) * l.tau[i][j] / sumTau(j) })
	return combinatorial + l.qPrime[i]*(1-math.Log(sumTau(i))-weighted)
}

// exportedFit returns a synthetic fit of methanol + ethanol + water, with constant energies that all differ.
// Its gas constant is not the one of the files, so that a conversion is needed.
func exportedFit(model thermo.Model) *vle.Fit {
	m := mixture(model, 3)
	m.Liquid.R = 2
	traits := model.Formula().Traits()
	energies := [3][3]float64{{0, 120, -250}, {-80, 0, 340}, {900, 610, 0}}
	offsets := [3][3]float64{{0, 0.36, -0.81}, {-0.36, 0, -1.17}, {0.81, 1.17, 0}}
	for i, row := range m.Liquid.Pairs {
		for j := range row {
			row[j] = thermo.Pair{A: energies[i][j]}
			if traits.HasOffset {
				row[j].Offset = offsets[i][j]
			}
			if traits.HasNonRandomness && i != j {
				row[j].C = 0.125 * float64(i+j)
			}
		}
	}
	m.Liquid.Sizes = nil
	if model == thermo.UNIQUAC {
		m.Liquid.Sizes = []thermo.Size{{R: 1.43, Q: 1.44, QPrime: 1.44}, {R: 2.11, Q: 1.97, QPrime: 1.97}, {R: 0.92, Q: 1.4, QPrime: 1.4}}
	}
	export := &vle.Export{Whole: vle.CheckValue{TK: 350, PkPa: some(110), Gamma: []float64{1.1, 1.2, 1.3}, Y: []float64{0.5, 0.3, 0.2}}}
	export.Pairs[0][1] = vle.CheckValue{TK: 340, PkPa: some(90), Gamma: []float64{1.01, 1.02}, Y: []float64{0.6, 0.4}}
	export.Pairs[0][2] = vle.CheckValue{TK: 345, Gamma: []float64{1.03, 1.04}}
	export.Pairs[1][2] = vle.CheckValue{TK: 355, Gamma: []float64{1.05, 1.06}}
	return &vle.Fit{BestOfModel: true, Export: export, Model: vle.Model{
		ID: "fit", Kind: kinds.Ternary, Components: []vle.Component{methanol, ethanol, water}, Name: string(model),
		Objective: vle.ObjectiveScaled, Equation: vle.Activity{Mixture: m}, Domain: vle.Domain{TK: span(330, 370)},
	}}
}

// addSlopes gives each pair's energy, and its non-randomness if it has one, a slope in T.
func addSlopes(f *vle.Fit) {
	for i, row := range f.Mixture().Liquid.Pairs {
		for j := range row {
			row[j].AT = row[j].A/400 + 0.1*float64(i-j)
			row[j].CT = row[j].C / 500
		}
	}
}

func simulatorFile(t *testing.T, name string, fits ...*vle.Fit) string {
	t.Helper()
	return written(t, &vle.Results{Fits: fits}, "simulator", "simulator/"+name)
}

func checkGamma(t *testing.T, own *thermo.Liquid, foreign *foreignLiquid, tK float64, x []float64) {
	t.Helper()
	want := make([]float64, len(x))
	own.LnGamma(tK, x, want)
	for i := range x {
		got := foreignModels[own.Model].lnGamma(foreign, x, i)
		testkit.Near(t, fmt.Sprintf("ln γ%d at %g K and x = %v", i+1, tK, x), got, want[i], 1e-10)
	}
}

// readPairs reads tau.csv or energies.csv of exportedFit, at one temperature.
func readPairs(text string, model thermo.Model, tK float64) *foreignLiquid {
	index := map[string]int{vle.MethanolCAS: 0, vle.EthanolCAS: 1, vle.WaterCAS: 2}
	l := newForeignLiquid(model)
	_, rows := records(text)
	for _, row := range rows {
		i, j := index[row["cas_i"]], index[row["cas_j"]]
		if _, isTauForm := row["b_K"]; isTauForm {
			l.tau[i][j] = foreignModels[model].fromTau(row.Number("a") + row.Number("b_K")/tK)
			l.alpha[i][j] = row.Number("alpha") + row.Number("alpha_T_per_K")*(tK-273.15)
		} else {
			l.tau[i][j] = foreignModels[model].fromEnergy(row.Number("A_cal_mol"), row.Number("AT_cal_mol_K"), tK)
			l.alpha[i][j] = row.Number("c") + row.Number("cT_per_K")*(tK-273.15)
		}
		l.r[i], l.q[i], l.qPrime[i] = row.Number("r_i"), row.Number("q_i"), row.Number("q_prime_i")
	}
	return l
}

func TestExportedPairsGiveTheFitsGamma(t *testing.T) {
	for _, model := range thermo.Models() {
		if _, known := foreignModels[model]; !known {
			t.Fatalf("foreignModels lacks the textbook form of %s", model)
		}
		fit := changed(exportedFit(model), addSlopes)
		if sizes := fit.Mixture().Liquid.Sizes; sizes != nil {
			sizes[1].QPrime, sizes[2].QPrime = 0.92, 1
		}
		for _, file := range []string{"tau.csv", "energies.csv"} {
			t.Run(string(model)+" in "+file, func(t *testing.T) {
				text := simulatorFile(t, file, fit)
				for _, tK := range []float64{290, 380} {
					for _, x := range [][]float64{{0.2, 0.3, 0.5}, {0, 0.9, 0.1}} {
						checkGamma(t, &fit.Mixture().Liquid, readPairs(text, model, tK), tK, x)
					}
				}
			})
		}
	}
}

// With ln Λ = a − (A + AT T)/(R T) and R = 2, the pair A = 120, AT = 0.5, a = 0.36 is exp(0.11 − 60/T). For R = 1.9872,
// the same is A = 119.232 and AT = −0.11 × 1.9872.
func TestWilsonsVolumeRatioKeepsItsSign(t *testing.T) {
	fit := exportedFit(thermo.Wilson)
	fit.Mixture().Liquid.Pairs[0][1].AT = 0.5
	_, taus := records(simulatorFile(t, "tau.csv", fit))
	testkit.Close(t, "a", taus[0].Number("a"), 0.11, 1e-12)
	testkit.Close(t, "b", taus[0].Number("b_K"), -60, 1e-12)
	_, energies := records(simulatorFile(t, "energies.csv", fit))
	testkit.Close(t, "A", energies[0].Number("A_cal_mol"), 119.232, 1e-12)
	testkit.Close(t, "AT", energies[0].Number("AT_cal_mol_K"), -0.218592, 1e-12)
	expect.Equal(t, "what Wilson's model lacks", taus[0]["alpha"]+taus[0]["alpha_T_per_K"]+taus[0]["r_i"], "")
	contains(t, taus[0]["formula"], "exp(a + b_K/T)")
	contains(t, energies[0]["formula"], "exp(-(A + AT T)/(R T))")
}

func TestEachPairSaysWhatItHoldsWith(t *testing.T) {
	withVirial := changed(exportedFit(thermo.NRTL), func(f *vle.Fit) {
		f.ID, f.Recommended, f.Flags = "real", true, []vle.Flag{vle.FlagOnBound, vle.FlagLiquidSplit}
		f.Mixture().Pure[0].Dimer = thermo.Dimer{L: -10.1, M: 3018}
		f.Mixture().Pure[2] = thermo.Pure{}
		f.Mixture().Virial = &thermo.Virial{
			Gases: []thermo.Gas{{}, {CriticalK: 514, CriticalKPa: 6137, Acentric: 0.64, PolarA: 0.08, PolarB: 0.05}, {}},
			K12:   [][]float64{{0, 0.01, 0.02}, {0.01, 0, 0.03}, {0.02, 0.03, 0}},
		}
	})
	_, rows := records(simulatorFile(t, "tau.csv", exportedFit(thermo.NRTL), binaryFit(), cubicFit(), withVirial))
	if len(rows) != 12 {
		t.Fatalf("two ternaries have %d ordered pairs", len(rows))
	}
	// The recommended fit comes first, with its pairs in the order 12, 21, 13, 31, 23, 32.
	for row, want := range map[int]testkit.Record{
		0: {
			"vapor_constants_i": "", "vapor_k_ij": "0.01",
			"vapor_pressure_i": "ln P = A - B/(T + C) (Pa, K): 21, 3000, -40; L = -10.1, M = 3018 " +
				"in the vapor's dimerization constant KD = 7.5 * 10^(L + M/T) per kPa",
		},
		3: {"component_i": "water", "component_j": "methanol", "vapor_pressure_i": "none is known; the fit needs none"},
		4: {
			"fit_id": "real", "model": "nrtl", "objective": "scaled", "recommended": "true", "component_i": "ethanol", "component_j": "water",
			"vapor_pressure_i": "ln P = A - B/(T + C) (Pa, K): 22, 3000, -40",
			"check_mixture":    "equal mole fractions of methanol + ethanol + water, held as one liquid",
			"check_T_K":        "350", "check_gamma_i": "1.2", "check_P_kPa": "110", "check_y_i": "0.3",
			"flags": "liquid-split;on-bound", "vapor": "virial", "vapor_formula": virialFormula + "; acids dimerize", "vapor_k_ij": "0.03",
			"vapor_constants_i": "Tc = 514 K, Pc = 6137 kPa, omega = 0.64, a = 0.08, b = 0.05",
			"measured_T_min_K":  "330", "measured_T_max_K": "370",
		},
		6: {
			"fit_id": "fit", "recommended": "false", "check_mixture": "equal mole fractions of methanol + ethanol + water",
			"vapor": "ideal", "vapor_formula": "ideal gas, with no Poynting factor", "vapor_constants_i": "", "vapor_k_ij": "",
		},
	} {
		for name, value := range want {
			expect.Equal(t, fmt.Sprint(name, " of row ", row), rows[row][name], value)
		}
	}
}

// chemSepLines returns the fields of those lines of an .ipd file that begin with a prefix and then a CAS number.
func chemSepLines(text, prefix string) [][]string {
	var lines [][]string
	for line := range strings.Lines(text) {
		if rest, found := strings.CutPrefix(line, prefix); found && testkit.Matches(`^\d+-`, rest) {
			lines = append(lines, strings.Fields(rest))
		}
	}
	return lines
}

func TestChemSepLinesGiveTheFitsGamma(t *testing.T) {
	for _, model := range []thermo.Model{thermo.NRTL, thermo.UNIQUAC} {
		constant, sloped := exportedFit(model), changed(exportedFit(model), addSlopes)
		for fit, prefix := range map[*vle.Fit]string{constant: "", sloped: "# At 355 K only: "} {
			// The last line is that of ethanol + water.
			lines := chemSepLines(simulatorFile(t, string(model)+".ipd", fit), prefix)
			fields := lines[len(lines)-1]
			expect.Equal(t, "CAS numbers", fields[:2], []string{vle.EthanolCAS, vle.WaterCAS})
			number := func(i int) float64 { return testkit.Must(strconv.ParseFloat(fields[i], 64)) }
			l := newForeignLiquid(model)
			l.tau[0][1] = foreignModels[model].fromEnergy(number(2), 0, 355)
			l.tau[1][0] = foreignModels[model].fromEnergy(number(3), 0, 355)
			if model == thermo.NRTL {
				l.alpha[0][1], l.alpha[1][0] = number(4), number(4)
			}
			l.r, l.q, l.qPrime = [3]float64{2.11, 0.92}, [3]float64{1.97, 1.4}, [3]float64{1.97, 1.4}
			checkGamma(t, &fit.Mixture().Select(1, 2).Liquid, l, 355, []float64{0.3, 0.7})
		}
	}
}

// The energies are 120 and −80, times 1.9872/2.
func TestAChemSepFileExplainsItself(t *testing.T) {
	text := simulatorFile(t, "nrtl.ipd", exportedFit(thermo.NRTL))
	start := strings.SplitAfter(text, "\n")[:13]
	equalLines(t, strings.Join(start, ""),
		"[IPD]",
		"Comment=congener NRTL data",
		"Units=cal/mol",
		"# tau_ij = Aij/(R T), G_ij = exp(-alpha12 tau_ij), R = 1.9872 cal/(mol K). Component 1 is the first ID of a line.",
		"#",
		"# ID/CASN  ID/CASN  A12  A21  alpha12  Name/Name Comments",
		"#",
		"# 1: ln P = A - B/(T + C) (Pa, K): 21, 3000, -40",
		"# 2: ln P = A - B/(T + C) (Pa, K): 22, 3000, -40",
		"# Vapor: ideal gas, with no Poynting factor",
		"# Flags: none",
		"# Check: T = 340 K, x1 = 0.5, gamma1 = 1.01, P = 90 kPa, y1 = 0.6",
		"67-56-1      64-17-5                119.232           -79.488 0.125  methanol/ethanol fit")
	contains(t, text, "# Check: T = 345 K, x1 = 0.5, gamma1 = 1.03\n")
}

func TestWhatChemSepCannotTakeIsAComment(t *testing.T) {
	pairs := func(f *vle.Fit) [][]thermo.Pair { return f.Mixture().Liquid.Pairs }
	const sloped = "# methanol/ethanol of fit has a slope in T"
	for name, c := range map[string]struct {
		model  thermo.Model
		change func(*vle.Fit)
		lines  int
		says   []string
	}{
		"a slope of A12":   {model: thermo.NRTL, change: func(f *vle.Fit) { pairs(f)[0][1].AT = 1 }, lines: 2, says: []string{sloped}},
		"a slope of A21":   {model: thermo.NRTL, change: func(f *vle.Fit) { pairs(f)[1][0].AT = 1 }, lines: 2, says: []string{sloped}},
		"a slope of alpha": {model: thermo.NRTL, change: func(f *vle.Fit) { pairs(f)[0][1].CT = 1 }, lines: 2, says: []string{sloped}},
		"a q′": {
			model: thermo.UNIQUAC, change: func(f *vle.Fit) { f.Mixture().Liquid.Sizes[2].QPrime = 1 }, lines: 1,
			says: []string{"# ethanol/water of fit has a q'", "-40; r = 2.11, q = 1.97\n", "A21  Name/Name", "-79.488  methanol/ethanol fit"},
		},
		"no CAS number": {
			model: thermo.NRTL, change: func(f *vle.Fit) { f.Components[1].CAS = vle.NamedOnly + "ethanol" }, lines: 1,
			says: []string{"# methanol/ethanol of fit has no CAS numbers", "# ethanol/water of fit has no CAS numbers"},
		},
		"conditions of use": {
			model: thermo.NRTL, lines: 3,
			change: func(f *vle.Fit) {
				f.BestOfModel, f.Export.StandsIn, f.HoldsK, f.Flags = false, true, span(300, 350), []vle.Flag{vle.FlagLiquidSplit}
				f.Mixture().Virial = &thermo.Virial{
					Gases: []thermo.Gas{{CriticalK: 513}, {}, {}},
					K12:   [][]float64{{0, 0.01, 0}, {0.01, 0, 0}, {0, 0, 0}},
				}
			},
			says: []string{
				"by the objective scaled, stands in", "21, 3000, -40; Tc = 513 K", "; k_12 = 0.01\n",
				"# It holds only from 300 to 350 K.", "# Flags: liquid-split", "y1 = 0.6, held as one liquid",
			},
		},
	} {
		text := simulatorFile(t, string(c.model)+".ipd", changed(exportedFit(c.model), c.change))
		expect.Equal(t, name+": lines that ChemSep reads", len(chemSepLines(text, "")), c.lines)
		contains(t, text, c.says...)
	}
}

func TestChemSepGetsEachPairOnceInEitherOrder(t *testing.T) {
	reversed := changed(exportedFit(thermo.NRTL), func(f *vle.Fit) { f.Components = []vle.Component{water, ethanol, linalool} })
	notBest := changed(exportedFit(thermo.NRTL), func(f *vle.Fit) { f.BestOfModel = false })
	text := simulatorFile(t, "nrtl.ipd", exportedFit(thermo.NRTL), reversed, notBest, exportedFit(thermo.UNIQUAC))
	expect.Equal(t, "lines", len(chemSepLines(text, "")), 5)
	expect.Equal(t, "repeats", len(chemSepLines(text, "# Given above already: ")), 1)
}

func TestWhichSimulatorFilesThereAre(t *testing.T) {
	names := func(fits ...*vle.Fit) []string { return fileNames(&vle.Results{Fits: fits}, "simulator") }
	always := []string{"simulator/tau.csv", "simulator/energies.csv"}
	notExported := changed(cubicFit(), func(f *vle.Fit) { f.Export = nil })
	expect.Equal(t, "Wilson", names(exportedFit(thermo.Wilson), notExported), always)
	expect.Equal(t, "UNIQUAC", names(exportedFit(thermo.UNIQUAC)), append(always, "simulator/uniquac.ipd"))
	expect.Equal(t, "Peng-Robinson", names(cubicFit()), append(always, "simulator/peng_robinson.csv"))
}

// k12 = 0.09 + 0.0002 (T − 320) = 0.026 + 0.0002 T.
func TestPengRobinsonHasK12AsALineInT(t *testing.T) {
	_, rows := records(simulatorFile(t, "peng_robinson.csv", cubicFit()))
	testkit.Close(t, "k12_a", rows[0].Number("k12_a"), 0.026, 1e-12)
	delete(rows[0], "k12_a")
	expect.Equal(t, "the other cells", rows, []testkit.Record{{
		"fit_id": "cubic-00000000f3", "recommended": "true", "component1": "CO2", "cas1": "124-38-9", "component2": "ethanol", "cas2": "64-17-5",
		"k12_b_per_K": "0.0002", "l12": "-0.01", "formula": pengRobinsonFormula, "flags": "",
		"Tc1_K": "304.21", "Pc1_kPa": "7383", "omega1": "0.2236", "Tc2_K": "514", "Pc2_kPa": "6137", "omega2": "0.6436",
		"check_T_K": "313", "check_P_kPa": "4000", "check_x1": "0.3", "check_y1": "0.99", "measured_T_min_K": "313", "measured_T_max_K": "333",
	}})
}
