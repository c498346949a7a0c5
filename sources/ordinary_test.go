package sources

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/testkit"
	"congener/internal/vle"
)

const (
	twoRows = "\n86.5;0.1;0.44\n80;0.5;0.655\n"
	twoRun  = "|ethanol+water|359.65 101.325 0.1 ? 0.44\n|ethanol+water|353.15 101.325 0.5 ? 0.655"
)

func TestOtherLanguagesAndTheirEncodings(t *testing.T) {
	const russian = "Система: этанол (1) – вода (2)\nДавление = 760 мм рт. ст.\nТемпература кипения, °С;х1, мол. доли;у1, мол. доли" + twoRows
	const chinese = "乙醇(1)-水(2)体系汽液平衡数据\n压力：101.325 kPa\n沸点/℃;液相乙醇摩尔分数;气相乙醇摩尔分数" + twoRows
	const french = "Mélange éthanol (1) + eau (2)\nPression : 1 atm\nTempérature d'ébullition (°C);Fraction molaire d'éthanol dans le liquide;Titre molaire vapeur" + twoRows
	for name, content := range map[string]string{
		"French":     french,
		"Spanish":    "Equilibrio líquido-vapor del sistema etanol (1) + agua (2)\nPresión = 760 mmHg\nTemperatura de ebullicion (ºC);Fracción molar de etanol en el líquido;y etanol" + twoRows,
		"Portuguese": "Componente 1;álcool etílico\nComponente 2;água\nPressão: 1 atm\nTemperatura (°C);Fração molar fase líquida;Fração molar fase vapor" + twoRows,
		"German":     "Gemisch Ethanol (1)/Wasser (2)\nDruck = 1013,25 hPa\nSiedetemperatur in °C;Molenbruch Flüssigphase;Stoffmengenanteil im Dampf" + twoRows + "Mittelwert;0.3;0.5\n",
		"Italian":    "Miscela etanolo + acqua\nP = 1 atm\nTemperatura [°C];Frazione molare nel liquido;Frazione molare nel vapore" + twoRows,
		"Russian":    russian, "Chinese": chinese,
		"Windows-1252":        testkit.Must(charmap.Windows1252.NewEncoder().String(french)),
		"Windows-1251":        testkit.Must(charmap.Windows1251.NewEncoder().String(russian)),
		"GBK":                 testkit.Must(simplifiedchinese.GBK.NewEncoder().String(chinese)),
		"CP949":               testkit.Must(korean.EUCKR.NewEncoder().String("에탄올 (1) + 물 (2)\nP = 1 atm\n온도(℃);x1;y1" + twoRows)),
		"CP949, a unit alone": testkit.Must(korean.EUCKR.NewEncoder().String("ethanol + water\nP = 1 atm\nT(℃);x1;y1" + twoRows)),
		"GBK, a unit alone":   testkit.Must(simplifiedchinese.GBK.NewEncoder().String("ethanol + water\nP = 1 atm\nT(℃);x1;y1" + twoRows)),
		"two decimal marks":   "ethanol + water\nP = 101.325 kPa\nt/°C;x1;y1" + strings.ReplaceAll(twoRows, ".", ","),
		"textbook":            "ethanol (1) + water (2)\nP = 1 atm\nTC;xA;yA" + twoRows,
	} {
		f := read(t, content, "[]")
		for i := range f.Readings {
			f.Readings[i].Source = ""
		}
		expect(t, name, f, twoRun)
	}
	garbled := read(t, testkit.Must(charmap.Windows1251.NewEncoder().String("Опыт;Проба"))+"\n1;2\n", "[]")
	if got := fmt.Sprint(complaints(garbled)); !strings.Contains(got, "set files.encoding") {
		t.Errorf("got %s", got)
	}
}

func formOf(m *namedMixture) string {
	switch {
	case m.stated && m.plain:
		return "stated"
	case m.stated:
		return "stated, yet not plain"
	case m.plain:
		return "plain"
	}
	return "loose"
}

func TestTitles(t *testing.T) {
	s := newReader("a.csv", builtIn).newSheet(vle.Origin{}, nil, &settings.FileRule{}, "comma", nil)
	for want, titles := range map[string][]string{
		"stated ethanol water": {
			"ethanol + water", "Table 2. VLE of (ethanol + water) at 101.3 kPa", "water (2) + ethanol (1), P = 1 atm", "Ethanol+Water system",
			"Isobaric data for {ethanol (1) + water (2)}",
		},
		"stated D-limonene ethanol water": {"(+)-limonene + ethanol + water"},
		"plain ethanol water": {"System: ETHANOL(1) - WATER(2)", "ethanol/water", "Sistema etanol-agua a 760 mmHg", "乙醇-水体系",
			"Mixture of ethanol and water", "ethanol (1) water (2)"},
		"plain water 1-propanol":        {"вода (1) - пропанол (2)"},
		"plain ethanol foo":             {"ethanol (1) + foo (2)", "VLE of ethanol + foo at 1 atm"},
		"plain ethanol water NaCl":      {"ethanol + water + NaCl"},
		"plain 2-methoxy ethanol water": {"2-methoxy ethanol + water"},
		"loose ethanol water": {"We rinsed the ethanol with water", "salted ethanol-water", "ethanol water",
			"ethanol-water rinse", "ethanol-water-ethanol"},
		"": {"Results", "a + b", "y = 2 + x", "ethanol (1) + water (1)", "ethanol (1) + water (3)",
			"methanol + ethanol + water + acetone"},
		"plain foo baz": {"baz (2) + foo (1)"},
		"loose ethanol": {"ethanol", "ethanol + a great many other things"},
	} {
		for _, title := range titles {
			var got []string
			if m := s.mixtureIn(title, 1); m != nil {
				got = append([]string{formOf(m)}, lists.Map(m.components(), s.canonical)...)
			}
			if strings.Join(got, " ") != want {
				t.Errorf("%q: got %q, want %q", title, got, want)
			}
		}
	}
}

func TestTitleNeverLendsItsCompoundsOrConditionToTheNextTable(t *testing.T) {
	f := read(t, "ethanol + water\nP = 1 atm\nt/°C;x1;y1\n86.5;0.1;0.44\n\nfoo + water at 50 kPa\nt/°C;x1;y1\n70;0.1;0.4\nmethanol-water at 20 kPa\n50;0.1;0.4\n", "[]")
	if got := digest(f); !testkit.Matches(`ethanol\+water\|359.65 101.325 .*\n.*foo\+water\|343.15 50 .*\n.*methanol\+water\|323.15 20 `, got) {
		t.Errorf("got %s", got)
	}
}

func TestBasisInACaption(t *testing.T) {
	const top, head = "ethanol (1) + water (2)\nP = 1 atm\n", "t/°C,x,y\n"
	for want, contents := range map[string][]string{
		"mass 0.4": {
			"Mass fractions\n" + head + "83,0.4,0.75\n", "Table 3 wt% ethanol\n" + head + "83,40,75\n",
			head + "83,0.4,0.75\nNote: x and y are weight fractions.\n",
			"Angaben in Massenprozent\n" + head + "83,40,75\n", "质量分数\n" + head + "83,0.4,0.75\n",
			"# compositions by weight\n" + head + "83,0.4,0.75\n",
			head + "83,0.4,0.75\nmass basis\n\nmole fractions\nP = 1 atm\n" + head + "83,0.2,0.5\n",
		},
		"mole 0.4": {
			"Purity: 0.998 mass fraction\n" + head + "83,0.4,0.75\n", "Made from 96 % vol spirit\n" + head + "83,0.4,0.75\n",
			"in mol %\n" + head + "83,40,75\n",
			"Mass fractions\nt/°C,x (mol/mol),y (mol/mol)\n83,0.4,0.75\n", "Mole fraction x and mass fraction w\nt/°C,x1,w1,y1\n83,0.4,0.63,0.75\n",
		},
		"mole 0.1633": {"Compositions in % vol at 20 °C\n" + head + "83,40,75\n",
			"Titre en % vol. à 20 °C\n" + head + "83,40,75\n"},
		"mole 0.4.*unclear.*files.basis": {"Mass fractions, converted to mole fractions\n" + head + "83,0.4,0.75\n",
			"mol % or wt %\n" + head + "83,0.4,0.75\n"},
		"another temperature than 20": {"% vol at 15 °C\n" + head + "83,40,75\n"},
	} {
		for _, content := range contents {
			f := read(t, top+content, "[]")
			r := f.Readings[0]
			basis := byMole
			if r.MassX {
				basis = byMass
			}
			got := strings.TrimSpace(fmt.Sprintf("%s %.4g %s", basis, r.X[0].V, strings.Join(complaints(f), " ")))
			// What is wanted is the whole answer, unless it is a pattern for a complaint.
			matches := got == want
			if strings.ContainsAny(want, "*2") {
				matches = testkit.Matches(want, got)
			}
			if !matches {
				t.Errorf("%q: got %s, want %s", content, got, want)
			}
		}
	}
}

// The right values are those of 40 and 70 % vol, and of 100 mg/L of methanol, in the check values of package alcohol.
func TestDistillersUnits(t *testing.T) {
	const x2, y2, x1 = 0.1633419634, 0.393425, 0.1 / 32.0419 * (0.1633419634*46.0684 + 0.8366580366*18.0153) / 948.045
	for _, content := range []string{
		"component1,component2,component3,P/kPa,x2 (% vol),y2 (% v/v),x1 (mg/L),y1 (mg/L)\nmethanol,ethanol,water,101.3,40,70,100,200\n",
		"component1,component2,component3,P/kPa,wx2,y2 (vol% at 20 °C),x1 (g/hL AA),y1 (g/hL of pure alcohol)\nmethanol,ethanol,water,101.3,0.332996,70,25,28.5714\n",
		"ethanol + water\nP/kPa,Wash ABV,Distillate ABV,methanol liquid (mg L-1),methanol vapor (g/L)\n101.3,40,70,100,0.2\n",
	} {
		f := read(t, content, "[]")
		if len(f.Readings) != 1 || complaints(f) != nil || f.Readings[0].MassX {
			t.Fatalf("%q: got %s, %s", content, digest(f), complaints(f))
		}
		r := f.Readings[0]
		testkit.Close(t, "x2", r.X[1].V, x2, 1e-5)
		testkit.Close(t, "y2", r.Y[1].V, y2, 1e-5)
		testkit.Close(t, "x1", r.X[0].V, x1, 1e-5)
		testkit.Close(t, "alpha12", r.Y[0].V/r.X[0].V/(r.Y[1].V/r.X[1].V), 200.0/70/(100.0/40), 1e-5)
	}
	if r := read(t, "solute,P/kPa,x2 (% vol),x1 (g/hL AA),y1 (g/hL AA)\nmethanol,101.3,40,25,20\n", `{match: "*", components: [ethanol, water]}`).Readings[0]; r.Alpha12.V != 0.8 || r.Unreadable != "" {
		t.Errorf("without the vapor's strength: %+v", r)
	}
	for want, content := range map[string]string{
		"only for ethanol":     "methanol + water\nT/K,P/kPa,x1 (% vol)\n350,101,40\n",
		"which is component 2": "water + ethanol\nT/K,P/kPa,x1 (% vol)\n350,101,40\n",
		"120% is impossible":   "ethanol + water\nT/K,P/kPa,x1 (% vol)\n350,101,120\n",
		"ethanol of the same":  "methanol + ethanol + water\nP/kPa,x2,x1 (mg/L),y1 (mg/L)\n101,0.2,40,50\n",
		"be of pure alcohol":   "methanol + ethanol + water\nP/kPa,x2,x1 (g/hL),alpha12\n101,0.2,40,1\n",
	} {
		if got := fmt.Sprint(complaints(read(t, content, "[]"))); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestPartialPressures(t *testing.T) {
	const top, whole = "methanol + water\nT = 323.15 K\n", "|methanol+water|323.15 20 0.1 ? 0.45 0.55"
	expect(t, "all", read(t, top+"x1,p1/kPa,p2/kPa\n0.1,9,11\n", "[]"), whole)
	expect(t, "by name", read(t, top+"x1,p(water)/hPa,Partial pressure of methanol (Pa)\n0.1,110,9000\n", "[]"), whole)
	expect(t, "one and P", read(t, top+"x1,p1/kPa,P/kPa\n0.1,9,20\n", "[]"), "|methanol+water|323.15 20 0.1 ? 0.45")
	expect(t, "marked as pure", read(t, top+"x1,P1*/kPa,P2°/kPa,P/kPa\n0.1,55.6,12.3,20\n", "[]"), "|methanol+water|323.15 20 0.1")
	if f := read(t, top+"x1,P1/kPa,P2/kPa\n0.1,55.6,12.3\n0.5,55.6,12.3\n", "[]"); f.Readings[0].PkPa.OK || !strings.Contains(fmt.Sprint(complaints(f)), "equal the pure vapor pressures") {
		t.Errorf("got %s, %s", digest(f), complaints(f))
	}
}

func TestColumnsByLetter(t *testing.T) {
	const rule = `{match: "*", components: [ethanol, water], P_kPa: 101.325, columns: {%s}}`
	for content, columns := range map[string]string{
		twoRows: "A: t/°C, B: x1, C: y1", "Run of Monday\n86,5 0,1 0,44\n80 0,5 0,655\n": "A: t/°C, B: x1, C: y1",
		"Kochen;flg;dmp" + twoRows: "A: t/°C, B: x1, C: y1", "t/°C;flg;dmp" + twoRows: "B: x1, C: y1", "t/°C;x1;x1" + twoRows: "C: y1",
		"T;X;C" + twoRows: "T: t/°C, C: y1", "1,86.5,0.1,0.44,7\n2,80,0.5,0.655,7\n": "B: t/°C, C: x1, D: y1",
	} {
		expect(t, content, read(t, content, fmt.Sprintf(rule, columns)), twoRun)
	}
}

func TestAUnitAloneTellsTheQuantity(t *testing.T) {
	f := read(t, "ethanol + water\nP = 1 atm\nKookpunt (°C);x1;y1"+twoRows, "[]")
	if digest(f) != twoRun || !strings.Contains(fmt.Sprint(complaints(f)), "taken for what its unit says") {
		t.Errorf("got %s, %s", digest(f), complaints(f))
	}
}

func TestTableEndsAtAHeaderThatIsNotUnderstood(t *testing.T) {
	const table = "ethanol + water\nP = 1 atm\nt/°C;x1;y1" + twoRows
	for _, second := range []string{"t calc;x1;y calc", "a;b;c", "\n\nResiduals\n;dx;dy"} {
		if f := read(t, table+second+twoRows+twoRows, "[]"); digest(f) != twoRun || len(complaints(f)) != 1 {
			t.Errorf("%q: got %s, %s", second, digest(f), complaints(f))
		}
	}
	for _, remark := range []string{"new cell; cleaned", "n.d.;n.d.;n.d.", "# a;b;c"} {
		if f := read(t, table+remark+twoRows, "[]"); len(f.Readings) < 4 {
			t.Errorf("%q: got %s", remark, digest(f))
		}
	}
}

func TestSecondTableOfCalculatedValuesGetsAWarning(t *testing.T) {
	const table = "P = 1 atm\nt/°C;x1;y1" + twoRows
	if got := complaints(read(t, "ethanol + water\n"+table+"Valores calculados\n"+table, "[]")); len(got) != 1 || !strings.Contains(got[0], "row 9: the title") {
		t.Errorf("got %s", got)
	}
}
