package sources

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"congener/internal/lists"
	"congener/internal/testkit"
	assert "congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestTablesThatWereRefusedOrShifted(t *testing.T) {
	for _, c := range []struct {
		file, first string
		count       int
	}{
		{"table.html", "T=366.45 P=101.3 x1=0.03 y1=0.24", 10},
		{"row_names.txt", "T=366.45 P=101.3 x1=0.03 y1=0.2399", 10},
		{"shift_jis.csv", "methanol+water T=333.15 P=27.683 x1=0.05 y1=0.3112", 18},
		{"control_character.csv", "solvent Q+water T=333.15 P=19.94 x1=0 y1=0", 20},
	} {
		f := Read(c.file, []byte(testkit.ReadText(t, testkit.Root("testdata", "faults", "tables", c.file))), nil, builtIn)
		assert.Equal(t, c.file, lists.Filter(f.Problems, func(p vle.Problem) bool { return p.Severity != vle.Info }), nil)
		assert.Same(t, c.file, len(f.Readings), c.count)
		assert.Same(t, c.file, showReading(f.Readings[0]), c.first)
	}
}

func TestCalculatedSolventIsReadWithAWarning(t *testing.T) {
	const name = "tabs_split_at_spaces.txt"
	f := Read(name, []byte(testkit.ReadText(t, testkit.Root("testdata", "faults", "tables", name))), nil, builtIn)
	warnings := lists.Filter(f.Problems, func(p vle.Problem) bool { return p.Severity != vle.Info })
	assert.Same(t, "warnings", len(warnings), 1)
	assert.Same(t, "its cause", strings.Contains(showProblem(warnings[0]), "the column is calculated"), true)
	assert.Same(t, "readings", len(f.Readings), 8)
	assert.Same(t, "first", showReading(f.Readings[0]), "Hexanal+ethanol+water T=366.5 P=101.3 x1=1e-05 x2=0.03 y1=9.1e-05")
}

func TestRowThatMarksCalculatedColumns(t *testing.T) {
	var cases []readCase
	for _, marks := range []string{
		"exp,exp,exp,calc", "exp,exp,exp,NRTL", "gem.,gem.,gem.,ber.", "measured,measured,measured,estimated", ",,,(calc.)",
	} {
		cases = append(cases, readCase{
			name:     marks,
			content:  lines("T/K,P/kPa,x1,y1", marks, "350,100,0.1,0.4"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"columns not used"},
		})
	}
	runCases(t, ethanolAndWater, cases)
}

func TestRowThatQualifiesItsHeader(t *testing.T) {
	const header, row = "T/K,P/kPa,x1,y1", "350,100,0.1,0.4"
	runCases(t, ethanolAndWater, []readCase{
		{
			name:     "a datum",
			content:  lines(header, "-,gauge,-,-", row),
			readings: []string{"T=350 P=201.325 x1=0.1 y1=0.4"},
			problems: []string{"^warning .*gauge pressure"},
		},
		{
			name:      "a word beside exp that is not understood",
			content:   lines(header, "exp,exp,exp,smoothed", row),
			readings:  []string{"unreadable"},
			problems:  []string{`^error .*"smoothed" is not understood`, "not used"},
			omissions: []string{"columns.y1 smoothed"},
		},
	})
}

func TestOwnResultsAsTextAreNoInput(t *testing.T) {
	const points = "dataset_id,file,sheet,row,status,T_K,P_kPa,x1\na,a.csv,,2,rejected,350,100,0.1\n"
	runCases(t, "components: [ethanol, water]", []readCase{
		{name: "as written", content: points, problems: []string{"results of congener"}},
		{name: "saved again", content: strings.ReplaceAll(points, ",", ";"), problems: []string{"results of congener"}},
	})
}

func TestDelimiterOfTwoNumbersBesideAWord(t *testing.T) {
	for content, delimiter := range map[string]string{
		lines("aa,bb,cc", "360,L,0.1", "355,L,0.2", "352,L,0.3"):       "comma",
		lines("aa;bb;cc", "360,5;L;0,1", "355,5;L;0,2", "352,5;L;0,3"): "semicolon",
		lines("aa bb cc", "360,5 L 0,1", "355,5 L 0,2", "352,5 L 0,3"): "space",
	} {
		f := Read("a.csv", []byte(content), nil, builtIn)
		assert.Same(t, "format", f.Format, "text, UTF-8, cells split at each "+delimiter)
		assert.Same(t, "a rule is suggested", len(f.Omissions) > 0, true)
	}
}

func TestRuleForAHiddenSoluteHasThreeCompounds(t *testing.T) {
	content := lines("P = 101.3 kPa", "T/K,xEt,HIA/kPa,KIA", "366.5,0.03,921.8,9.1", "361.6,0.07,567.3,5.6", "358.0,0.13,324.2,3.2")
	f := Read("a.csv", []byte(content), nil, builtIn)
	want := vle.Origin{File: "a.csv"}.OmitsComponents(vle.MaxComponents, "the solute, the light solvent and the heavy one")
	assert.Equal(t, "omissions", lists.Filter(f.Omissions, func(o vle.Omission) bool { return o.Setting == want.Setting }), []vle.Omission{want})
}

func TestWebPages(t *testing.T) {
	const table = "<table><tr><th>T/K<th>P/kPa<th>x<sub>1</sub><tr><td>350<td>100<td>0.1</table>"
	point := []string{"T=350 P=100 x1=0.1"}
	runCases(t, "components: [ethanol, water]", []readCase{
		{name: "under the name .xls", file: "a.xls", content: table, readings: point},
		{name: "XHTML", file: "a.xml", content: `<?xml version="1.0"?><!-- a --><html xmlns="x"><title/>` + table, readings: point},
		{name: "after a line of text", file: "a.htm", content: "Saved\n" + table, readings: point},
		{
			name:     "a declared code page",
			content:  `<meta http-equiv=Content-Type content="text/html; charset=koi8-r"><p>Source: ` + "\xe9\xd7\xc1\xce</p>" + table,
			readings: []string{"[Иван] T=350 P=100 x1=0.1"},
		},
		{
			name: "a journal's table",
			content: `<div><h3>Table 2</h3><p>Data at <i>P</i>&nbsp;=&nbsp;101.3&thinsp;kPa<sup>a</sup></p><table><thead>` +
				`<tr><th rowspan=2><i>t</i>/°C<sup>b</sup><th>10<sup>3</sup><i>x</i><sub>1</sub><th>y<sub>1</sub>` +
				`<tbody><tr><td>&minus;3.15<td>0.130&thinsp;5<sup>4</sup><td>2 × 10<sup>–3</sup></table>` +
				`<p><sup>a</sup>Compositions are mass fractions.</div>`,
			readings: []string{"T=270 P=101.3 x1=0.0001305 y1=0.002 massX massY"},
			problems: []string{"^info .*notes"},
		},
		{
			name: "calculated values before the measured ones",
			content: "<table><tr><th rowspan=2>T/K<th rowspan=2>P/kPa<th colspan=2>x1<tr><th>calc<th>exp" +
				"<tr><td>350<td>100<td>0.2<td>0.1</table>",
			readings: point,
			problems: []string{`not used: "x1 calc"`},
		},
		{name: "no table", file: "a.html", content: "<p>Hello", problems: []string{"^error the page has no table"}},
		{
			name:     "a report of results",
			content:  "<h1>VLE report</h1>\n<p class=note>1 set. Made by congener 1.</p>" + table,
			problems: []string{"^error these are results"},
		},
		{name: "a PDF by its content", content: "\n%PDF-1.7\n\x00", problems: []string{"^error a PDF .*pdftotext -layout"}},
		{name: "a PDF by its name", file: "a.PDF", content: "\x00", problems: []string{"^error a PDF"}},
	})
	assert.Same(t, "ThermoML under another name", Read("a.html", []byte(thermoMLSample), nil, builtIn).Format, "ThermoML")
}

// parquetOf returns a file with one row, in which every column holds the same number.
func parquetOf(value float32, names ...string) string {
	var out bytes.Buffer
	nodes := lists.Map(names, func(name string) schema.Node { return schema.NewFloat32Node(name, parquet.Repetitions.Required, -1) })
	w := file.NewParquetWriter(&out, testkit.Must(schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, -1)))
	group := w.AppendRowGroup()
	for range names {
		testkit.Must(testkit.Must(group.NextColumn()).(*file.Float32ColumnChunkWriter).WriteBatch([]float32{value}, nil, nil))
	}
	err := errors.Join(group.Close(), w.Close())
	return testkit.Must(out.String(), err)
}

func TestParquet(t *testing.T) {
	sound := parquetOf(0.1, "t/°C", "P/bar", "x1")
	runCases(t, "components: [ethanol, water]", []readCase{
		{name: "by its content", content: sound, readings: []string{"T=273.25 P=10 x1=0.1"}},
		{name: "cut off", content: sound[:len(sound)/2], problems: []string{"^error the Parquet file is damaged: its end is missing"}},
		{name: "encrypted", content: strings.ReplaceAll(sound, "PAR1", "PARE"), problems: []string{"^error the Parquet file uses encryption"}},
		{
			name:     "the points of results",
			content:  parquetOf(0.1, "dataset_id", "file", "sheet", "row", "T_K", "P_kPa", "x1", "status"),
			problems: []string{"^error these are results"},
		},
	})
}

func TestRowNames(t *testing.T) {
	points := []string{"T=350 P=100 x1=0.1", "T=351 P=100 x1=0.2", "T=352 P=100 x1=0.3"}
	table := func(delimiter, header string, names ...string) string {
		content := lines(header, names[0]+" 350 100 0.1", names[1]+" 351 100 0.2", names[2]+" 352 100 0.3")
		return strings.ReplaceAll(content, " ", delimiter)
	}
	unused := []string{`^info .*not used: "\(row names\)"`}
	tooMany := []string{"more numbers than", "more numbers than", "more numbers than"}
	runCases(t, "components: [ethanol, water]", []readCase{
		{name: "counted from 1", content: table("\t", "T_K P_kPa x1", "1", "2", "3"), readings: points, problems: unused},
		{name: "counted from 0", content: table("   ", " T_K P_kPa x1", "0", "1", "2"), readings: points, problems: unused},
		{name: "a subset", content: table(",", `"T_K" "P_kPa" "x1"`, `"7"`, `"2"`, `"40"`), readings: points, problems: unused},
		{name: "words", content: table(";", "T_K P_kPa x1", "a", "b", "c"), readings: points, problems: unused},
		{
			name:     "a last column without a header",
			rule:     commas,
			content:  lines("T/K,P/kPa,x1", "350,100,0.1,5", "351,100,0.2,5", "352,100,0.3,5"),
			readings: []string{"unreadable", "unreadable", "unreadable"},
			problems: tooMany,
		},
	})
}

func TestOddCharacters(t *testing.T) {
	runCases(t, "components: [ethanol, water]", []readCase{
		{
			name:     "Japanese words alone show their code page",
			content:  lines("Source: \x83\x65\x83\x58\x83\x67", "T/K,P/kPa,x1", "350,100,0.1"),
			readings: []string{"[テスト] T=350 P=100 x1=0.1"},
			problems: []string{"^info .*read as shift_jis"},
		},
		{
			name:     "a control character may have been a minus",
			content:  lines("P/kPa,t/°C,x1", "1,\x025.5,0.1", "1\x02,5,0.1"),
			readings: []string{"unreadable", "T=278.15 P=1 x1=0.1"},
			problems: []string{"^error row 2"},
		},
		{
			name:     "the delta of TeX",
			content:  lines("T/K,P/kPa,x1,∆y", "350,100,0.1,0.002"),
			readings: []string{"T=350 P=100 x1=0.1"},
			problems: []string{"^info .*not used"},
		},
	})
}
