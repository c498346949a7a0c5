package pipeline

import (
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/apache/arrow/go/v17/parquet/file"

	"congener/internal/lists"
	"congener/internal/testkit"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
	"congener/outputs"
)

// textbookLiquid is a liquid as a simulator holds it, at one temperature. Its formulas owe nothing to package thermo.
type textbookLiquid struct {
	model        string
	tau, alpha   [3][3]float64
	r, q, qPrime [3]float64
}

// sum returns Σ x[k] term(k).
func sum(x []float64, term func(k int) float64) (total float64) {
	for k := range x {
		total += x[k] * term(k)
	}
	return total
}

// gibbs returns n gE/RT for amounts n.
func (f *textbookLiquid) gibbs(n []float64) float64 {
	total := sum(n, func(int) float64 { return 1 })
	return sum(n, func(i int) float64 {
		tau := func(j, k int) float64 {
			if j == k {
				return 1
			}
			return f.tau[j][k]
		}
		switch f.model {
		case "nrtl":
			g := func(j int) float64 { return math.Exp(-f.alpha[j][i] * f.tau[j][i]) }
			return sum(n, func(j int) float64 { return f.tau[j][i] * g(j) }) / sum(n, g)
		case "wilson":
			return -math.Log(sum(n, func(j int) float64 { return tau(i, j) }) / total)
		}
		share := func(size [3]float64) float64 { return total * size[i] / sum(n, func(j int) float64 { return size[j] }) }
		local := sum(n, func(j int) float64 { return f.qPrime[j] * tau(j, i) }) / sum(n, func(j int) float64 { return f.qPrime[j] })
		return math.Log(share(f.r)) + 5*f.q[i]*math.Log(share(f.q)/share(f.r)) - f.qPrime[i]*math.Log(local)
	})
}

// gamma returns an activity coefficient as the numerical derivative of n gE/RT.
func (f *textbookLiquid) gamma(x []float64, i int) float64 {
	const step = 1e-5
	up, down := slices.Clone(x), slices.Clone(x)
	up[i], down[i] = x[i]+step, x[i]-step
	return math.Exp((f.gibbs(up) - f.gibbs(down)) / (2 * step))
}

// readTextbookLiquid evaluates a model's rows by the formula that the file states.
func readTextbookLiquid(m *vle.Model, rows []testkit.Record, t float64) *textbookLiquid {
	f := &textbookLiquid{model: m.Name}
	for _, row := range rows {
		index := func(column string) int {
			return slices.IndexFunc(m.Components, func(c vle.Component) bool { return c.CAS == row[column] })
		}
		number := func(column string) float64 { v, _ := strconv.ParseFloat(row[column], 64); return v }
		i, j := index("cas_i"), index("cas_j")
		f.r[i], f.q[i], f.qPrime[i] = number("r_i"), number("q_i"), number("q_prime_i")
		f.alpha[i][j] = number("alpha") + number("c") + (number("alpha_T_per_K")+number("cT_per_K"))*(t-273.15)
		if tau := number("a") + number("b_K")/t; m.Name == "nrtl" {
			f.tau[i][j] = tau + (number("A_cal_mol")+number("AT_cal_mol_K")*(t-273.15))/(1.9872*t)
		} else {
			f.tau[i][j] = math.Exp(tau - (number("A_cal_mol")+number("AT_cal_mol_K")*t)/(1.9872*t))
		}
	}
	return f
}

func TestSimulatorFilesGiveBackOurActivityCoefficients(t *testing.T) {
	t.Parallel()
	checked, pairs := map[string]bool{}, 0
	for exampleName, models := range map[string][]string{"aroma": {"nrtl", "uniquac"}, "binary": {"nrtl", "uniquac", "wilson"}} {
		results := run(t, Options{Example: exampleName, Models: models, Formats: []string{"simulator"}}, false)
		for _, m := range testkit.Must(readModels(results.dir)) {
			for _, name := range []string{"tau.csv", "energies.csv"} {
				all := testkit.ReadCSV(t, filepath.Join(results.dir, "simulator", name))
				rows := lists.Filter(all, func(r testkit.Record) bool { return r["fit_id"] == m.ID })
				if len(rows) == 0 {
					continue
				}
				n := len(m.Components)
				for i, want := range m.Mixture().EquimolarGamma(331) {
					testkit.Near(t, name+" "+m.ID, readTextbookLiquid(&m, rows, 331).gamma(slices.Repeat([]float64{1}, n), i)/want, 1, 1e-7)
				}
				got := readTextbookLiquid(&m, rows, rows[0].Number("check_T_K")).gamma(slices.Repeat([]float64{1}, n), 0)
				testkit.Near(t, "check value of "+m.ID, got/rows[0].Number("check_gamma_i"), 1, 1e-7)
				checked[exampleName+m.Name] = true
			}
		}
		pairs += checkChemSep(t, results, "nrtl") + checkChemSep(t, results, "uniquac")
	}
	if len(checked) < 5 || pairs < 20 {
		t.Errorf("checked only %v and %d ChemSep pairs", checked, pairs)
	}
}

// checkChemSep checks that each pair of a ChemSep file gives our activity coefficient, and returns how many there are.
func checkChemSep(t *testing.T, results folder, model string) (pairs int) {
	t.Helper()
	models := testkit.Must(readModels(results.dir))
	for line := range strings.Lines(results.file("simulator/" + model + ".ipd")) {
		fields := strings.Fields(line)
		if !testkit.Matches(`^\d`, line) {
			continue
		}
		m := models[slices.IndexFunc(models, func(m vle.Model) bool { return m.ID == fields[len(fields)-1] })]
		var order []int
		for _, cas := range fields[:2] {
			order = append(order, slices.IndexFunc(m.Components, func(c vle.Component) bool { return c.CAS == cas }))
		}
		ours, f := m.Mixture().Select(order...), textbookLiquid{model: model}
		for i := range 2 {
			f.tau[i][1-i] = testkit.Must(strconv.ParseFloat(fields[2+i], 64)) / (1.9872 * 350)
			if model == "nrtl" {
				f.alpha[i][1-i] = testkit.Must(strconv.ParseFloat(fields[4], 64))
			} else {
				size := ours.Liquid.Sizes[i]
				f.tau[i][1-i] = math.Exp(-f.tau[i][1-i])
				f.r[i], f.q[i], f.qPrime[i] = size.R, size.Q, size.Q
			}
		}
		testkit.Near(t, line, f.gamma([]float64{1, 1}, 0)/ours.EquimolarGamma(350)[0], 1, 1e-7)
		pairs++
	}
	return pairs
}

var hostileSources = []string{`=cmd|' /C calc'!A0`, `<script>alert(1)</script>`, `50% & _x_ \input{a} ^~#$ 李`, `../../up _x000D_`}

func runHostile(t *testing.T) folder {
	t.Helper()
	table := "source,dataset,component1,component2,component3,P/kPa,x2,alpha12\n"
	for i := range 16 {
		x, source := 0.03+0.05*float64(i), hostileSources[i%len(hostileSources)]
		alpha := 0.45 + 1.2*math.Exp(-6*x) + 0.004*float64(i%3)
		table += fmt.Sprintf("%s,%s,1-propanol,ethanol,water,101.3,%v,%v\n", source, source, x, alpha)
	}
	return runOnce(t, "hostile", Options{Paths: []string{write(t, "a.csv", table)}, Formats: outputs.Formats(), NoCache: true})
}

func TestUsersTextStaysText(t *testing.T) {
	t.Parallel()
	results := runHostile(t)
	book := testkit.Must(excelize.OpenFile(filepath.Join(results.dir, "report.xlsx")))
	var sources []string
	for i, row := range testkit.Must(book.GetRows("Sources"))[3:] {
		sources = append(sources, row[0])
		if testkit.Must(book.GetCellFormula("Sources", "A"+strconv.Itoa(i+4))) != "" {
			t.Errorf("%s is a formula", row[0])
		}
	}
	testkit.Check(t, book.Close())
	slices.Sort(sources)
	if !slices.Equal(sources, slices.Sorted(slices.Values(hostileSources))) {
		t.Errorf("the workbook has the sources %q", sources)
	}
	for _, name := range ownFiles(results.dir) {
		text := results.file(name)
		switch extension := filepath.Ext(name); {
		case !testkit.Matches(`^([a-z]+/)?[\w-]+\.[a-z]+$`, name):
			t.Errorf("a file is named %q", name)
		case extension == ".csv" && testkit.Matches(`(?m)(^|,)"?=`, text),
			slices.Contains([]string{".html", ".svg", ".md"}, extension) && testkit.Matches(`[^\\]<script>alert`, text),
			extension == ".tex" && strings.Contains(text, `\input`):
			t.Errorf("%s holds live text", name)
		case extension == ".svg":
			if err := xml.Unmarshal([]byte(text), new(struct{})); err != nil && !errors.Is(err, io.EOF) {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
	page := results.file("report.html")
	images := regexp.MustCompile(`src="([^"]+)"`).FindAllStringSubmatch(page, -1)
	for _, image := range images {
		if !strings.Contains(results.file(image[1]), "<svg") {
			t.Errorf("%s is no figure", image[1])
		}
	}
	if len(images) < 4 || !strings.Contains(page, "&lt;script&gt;alert") {
		t.Errorf("the page has %d figures, or lacks a source", len(images))
	}
}

func TestLaTeXCompiles(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("pdflatex"); err != nil || testing.Short() {
		t.Skip("needs pdflatex, and the long tests")
	}
	all := []folder{runHostile(t)}
	for _, name := range []string{"aroma", "binary", "co2", "joint", "nrtl0"} {
		all = append(all, example(t, name))
	}
	for _, results := range all {
		command := exec.CommandContext(t.Context(), "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "tables.tex")
		// pdflatex writes beside its input, so it gets a copy.
		command.Dir = write(t, "tables.tex", results.file("publication/tables.tex"))
		if log, err := command.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, log[max(0, len(log)-800):])
		}
	}
}

func TestWorkbookAgreesWithTheTables(t *testing.T) {
	t.Parallel()
	results := run(t, Options{Example: "aroma", Formats: []string{"csv", "xlsx"}}, false)
	book := testkit.Must(excelize.OpenFile(filepath.Join(results.dir, "report.xlsx"), excelize.Options{RawCellValue: true}))
	for sheet, want := range map[string]int{
		"All points": len(results.rows("points")), "Rejected points": len(results.rows("points", "status", "rejected")),
		"Consistency": len(results.rows("datasets")), "Recommended": len(results.rows("fits", "recommended", "true")),
	} {
		if got := len(testkit.Must(book.GetRows(sheet))) - 3; got != want || !testkit.Must(book.GetPanes(sheet)).Freeze {
			t.Errorf("%s has %d rows, want %d under a frozen header", sheet, got, want)
		}
	}
	rows := testkit.Must(book.GetRows("Parameters"))
	fit := results.row("fits", "component1", rows[3][0], "model", rows[3][1], "objective", rows[3][2], "parameter_set", "fitted")
	column := slices.IndexFunc(rows[2], func(h string) bool { return strings.HasPrefix(h, "A12") })
	want := results.row("parameters", "fit_id", fit["fit_id"], "name", "A12").Number("value")
	testkit.Near(t, "A12", testkit.Must(strconv.ParseFloat(rows[3][column], 64))/want, 1, 1e-12)
	for _, sheet := range book.GetSheetList() {
		layout := testkit.Must(book.GetPageLayout(sheet))
		repeats := slices.ContainsFunc(book.GetDefinedName(), func(n excelize.DefinedName) bool {
			return n.Name == "_xlnm.Print_Titles" && n.Scope == sheet && strings.HasSuffix(n.RefersTo, "!$3:$3")
		})
		onePageWide := *layout.FitToWidth == 1 && *layout.FitToHeight == 0 && *testkit.Must(book.GetSheetProps(sheet)).FitToPage
		if *layout.Orientation != "landscape" || !onePageWide || !repeats {
			t.Errorf("%s does not print in landscape, one page wide and with its header on each", sheet)
		}
	}
	if first := book.GetSheetName(book.GetActiveSheetIndex()); first != "Summary" {
		t.Errorf("the workbook opens on %s", first)
	}
	testkit.Check(t, book.Close())
}

func TestParquetStatisticsAreTrueOrUnset(t *testing.T) {
	t.Parallel()
	o := fault("runs/small.csv")
	o.Formats = []string{"parquet"}
	reader := testkit.Must(file.OpenParquetFile(filepath.Join(run(t, o, false).dir, "parquet", "points.parquet"), false))
	for _, chunk := range reader.MetaData().RowGroups[0].Columns {
		s := chunk.MetaData.Statistics
		if s.IsSetDistinctCount() {
			t.Errorf("%s: %v", chunk.MetaData.PathInSchema, s)
		}
		if chunk.MetaData.PathInSchema[0] == "x1" {
			expect.Equal(t, "nulls in x1", s.GetNullCount(), 0)
			expect.Equal(t, "the largest x1", math.Float64frombits(binary.LittleEndian.Uint64(s.MaxValue)), 0.956)
		}
	}
	testkit.Check(t, reader.Close())
}
