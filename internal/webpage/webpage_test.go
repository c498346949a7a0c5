package webpage

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"congener/internal/grid"
	"congener/internal/testkit/expect"
)

var limits = grid.Limits{Rows: 100, Cells: 5000, Depth: 64}

var unnumbered = strings.NewReplacer("unnumbered table (2)", "#2", "unnumbered table", "#1")

// show writes each table as "name: a|b / c|d", with "~" before what is hidden.
func show(page string) (tables []string, err error) {
	book, err := Open([]byte(page), limits)
	if err != nil {
		return nil, err
	}
	mark := map[bool]string{true: "~"}
	for _, tab := range book.Tabs {
		sheet, err := tab.Read()
		if err != nil {
			return nil, err
		}
		var rows []string
		for _, row := range sheet.Rows {
			var cells []string
			for i, cell := range row.Fields {
				cells = append(cells, mark[sheet.HiddenColumns[i]]+cell)
			}
			rows = append(rows, mark[sheet.HiddenRows[row.Line]]+strings.Join(cells, "|"))
		}
		tables = append(tables, mark[tab.Hidden]+unnumbered.Replace(tab.Name)+": "+strings.Join(rows, " / "))
	}
	return tables, nil
}

func TestTextOfCells(t *testing.T) {
	const styles = `<style>@import "a"; .up, p.x {vertical-align: super} span.off{display:none} @media print {.on {display:none}}</style>`
	for _, c := range [][2]string{
		{"0.13<sup>4</sup>", "0.13"},
		{"y<sub>1</sub><sup>c</sup>", "y1^c"},
		{"0.10<sup>2</sup>", "0.10"},
		{"310<sup>2</sup>", "310"},
		{"<sup>1</sup>0.13", "0.13"},
		{"0.13<sup>a,b</sup>", "0.13"},
		{"0.13<sup>m</sup>", "0.13"},
		{`0.13<a href="#n">4</a>`, "0.13"},
		{`10<sup><a href="#n">4</a></sup>`, "10"},
		{`10<a href="#n"><sup>4</sup></a>`, "10"},
		{`0.13<span class="up">4</span>`, "0.13"},
		{`0.13<font style="VERTICAL-ALIGN: super">4</font>`, "0.13"},
		{"1.2&thinsp;&times;&nbsp;10<sup>&minus;5</sup>", "1.2 × 10⁻⁵"},
		{"1.2x10<sup>-</sup><sup>5</sup><sup>2</sup>", "1.2x10⁻⁵"},
		{"1.2·10<sup>-5 a</sup>", "1.2·10⁻⁵"},
		{`1.2×10<span class="up"><sup>3</sup></span>`, "1.2×10³"},
		{"1.2E<sup>-5</sup>", "1.2E-5"},
		{"10<sup>4</sup><i>x</i><sub>1</sub>", "10⁴x1"},
		{"x<sub>1</sub><sup>2</sup>", "x1"},
		{"T/K<sup>a</sup>", "T/K"},
		{"t/<sup>o</sup>C", "t/°C"},
		{"T<sub>c</sub>", "Tc"},
		{"y<sub>calc</sub>", "y_calc"},
		{"x<sub>H<sub>2</sub>O</sub>", "x_H2O"},
		{"p<sub>1</sub><sup>0</sup>", "p1⁰"},
		{"H<sup>E</sup>/J mol<sup>-1</sup>", "H^E/J mol⁻¹"},
		{"x<sub>1</sub><sup>II</sup>", "x1^II"},
		{"0.0<sub>3</sub>12", "0.0_312"},
		{"<mml:math><mml:msubsup><mml:mi>γ</mml:mi><mml:mn>1</mml:mn><mml:mo>∞</mml:mo></mml:msubsup></mml:math>", "γ1∞"},
		{"<math>\n<msub>\n<mi>x</mi>\n<mn>1</mn>\n</msub>\n<mo>/</mo></math>", "x1/"},
		{"<math><semantics><mfrac><mi>P</mi><mi>kPa</mi></mfrac><annotation>P</annotation></semantics></math>", "P/kPa"},
		{`<span aria-hidden="true">x1</span><span style="display:none"><math><msub><mi>x</mi><mn>1</mn></msub></math></span>`, "x1"},
		{`\(x_{1}\)`, "x_1"},
		{`<span class="off">9</span><b hidden>9</b><span class="on">5</span><script>9</script><!-- 9 -->`, "5"},
		{`<img src="minus.gif">5`, "[picture]5"},
		{"<s>0.3</s>", "[struck out: 0.3]"},
		{"0.<del>3</del><ins>4</ins>", "0.4"},
		{"T<br>(K)", "T (K)"},
		{"350<br>351", "350; 351"},
		{"<script/><sup/>5<![CDATA[0]]>", "50"},
	} {
		got, err := show(styles + "<table><tr><td>1<td>2<td>" + c[0] + "</table>")
		expect.Same(t, "error", err, nil)
		expect.List(t, c[0], got, "#1: 1|2|"+c[1])
	}
}

const numbers = "<table><tr><td>1<td>2</table>"

var pages = []struct {
	name, page string
	want       []string
}{
	{"spans", `<table><tr><th rowspan=2>T<th colspan="2px">x<th>y<tr><th>a<th>b<th>c<tr><td rowspan=0>1<td>2<tr><td>3</table>`,
		[]string{"#1: T|x||y / T|a|b|c / 1|2 / 1|3"}},
	{"a foot before the body", "<table><tfoot><tr><td>note<tbody><tr><td>1<td>2<thead><tr><td rowspan=9>T</table>",
		[]string{"#1: T / 1|2 / note"}},
	{"empty cells of XHTML", "<table><tr><td/><td>1</td><td>2</td></tr></table>", []string{"#1: |1|2"}},
	{"rows typed into one", "<table><tr><td>9<td>1<br>2<td><p>3<p>4</table>", []string{"#1: 9|1|3 / 9|2|4"}},
	{"a hidden row and column", "<table><tr><td>1<td hidden>2<td>3<tr hidden><td>4<td hidden>5<td>6</table>",
		[]string{"#1: 1|~2|3 / ~4|~5|6"}},
	{"a removed cell under a span", "<table><tr><td rowspan=2>1<td>2<tr><td hidden>1<td>3</table>", []string{"#1: 1|2 / 1|3"}},
	{"a hidden table", "<div hidden><p>a</p>" + numbers + "</div><template>" + numbers + "</template>", []string{"~#1: a / 1|2"}},
	{"a hidden caption", "<p>a<p hidden>b</p>" + numbers, []string{"#1: a / 1|2"}},
	{"a layout", "<table><tr><td>menu<td><h2>a</h2><table><tr><td>T<td>x<tr><td>1<td>2</table><tr><td>foot</table>",
		[]string{"#1: a / T|x / 1|2 / foot"}},
	{"a table among data", "<table><tr><td>1<td>2<td><table><tr><td>3<td>4<tr><td>5<td>6</table></table>",
		[]string{"#1: 1|2", "#2: 3|4 / 5|6"}},
	{"a numbered caption stands alone", "<h2>a</h2><p>b<table><caption>Table S2. c</caption><tr><td>1<td>2</table>",
		[]string{"Table S2: Table S2. c / 1|2"}},
	{"a label and a title", "<p>prose<h3>Table 2</h3><div><p>a</div>" + numbers, []string{"Table 2: Table 2 / a / 1|2"}},
	{"prose that cites a table", "<p>Table 2 lists a.<h3>b</h3>" + numbers, []string{"#1: b / 1|2"}},
	{"footnotes stay with their table", "<p>a</p>" + numbers + "<p><sup>a</sup>n<div class=tblfn>m</div><p>b</p>" + numbers + "<p>r<p>s",
		[]string{"#1: a / 1|2 / n / m", "#2: b / 1|2 / r"}},
	{"captions under the tables", numbers + "<p>Table 1: a</p>" + numbers + "<p>Table 2: b",
		[]string{"Table 1: Table 1: a / 1|2", "Table 2: Table 2: b / 1|2"}},
	{"a legend after a remark", numbers + "<p>r<p>Here x1 is in wt%.<p>s", []string{"#1: 1|2 / r / Here x1 is in wt%."}},
	{"a label twice", "<p>Table 1</p>" + numbers + "<p>Table 1</p>" + numbers + "<p>a</p>" + numbers,
		[]string{"Table 1: Table 1 / 1|2", "Table 1 (2): Table 1 / 1|2", "#1: a / 1|2"}},
	{"figures", "<figure>" + numbers + "<figcaption>a</figcaption></figure><figure><figcaption>b</figcaption></figure>" + numbers,
		[]string{"#1: a / 1|2", "#2: 1|2"}},
	{"preformatted numbers", "<pre>1.0 2.0\n3.0 4.0</pre>", []string{"#1: 1.0 2.0 / 3.0 4.0"}},
}

func TestTablesOfPages(t *testing.T) {
	for _, c := range pages {
		got, err := show(c.page)
		expect.Same(t, c.name, err, nil)
		expect.List(t, c.name, got, c.want...)
	}
}

func TestLimitsAndDamage(t *testing.T) {
	for name, page := range map[string]string{
		"elements": strings.Repeat("<p>", limits.Cells),
		"depth":    strings.Repeat("<div>", 2*deepestElement),
		"rows":     "<table>" + strings.Repeat("<tr><td>1", limits.Rows+1) + "</table>",
		"spans":    "<table><tr><td>1<td colspan=99999999999999999999 rowspan=0>2" + strings.Repeat("<tr>", 9) + "</table>",
	} {
		_, err := show(page)
		expect.Same(t, name, errors.Is(err, grid.ErrLimit), true)
	}
	_, err := show("<table><tr><td>1<td>0.9")
	expect.Error(t, err, "ends within a table")
}

func FuzzPage(f *testing.F) {
	for _, c := range pages {
		f.Add(c.page)
	}
	f.Add(`<style>.a{display:none}</style><table><tr><td>1×10<sup>-</sup><sup>2</sup><td class=a>2<a href=#>3</a><td><math><msubsup><mi>x<mn>1</table>`)
	f.Fuzz(func(t *testing.T, page string) {
		tables, err := show(page)
		if err != nil && !errors.Is(err, grid.ErrLimit) && !errors.Is(err, errCutOff) {
			t.Errorf("unexpected error: %v", err)
		}
		if text := strings.Join(tables, ""); utf8.ValidString(page) && !utf8.ValidString(text) {
			t.Errorf("%q is not UTF-8", text)
		}
	})
}
