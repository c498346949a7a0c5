package text_test

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"congener/internal/text"
)

// readColumn returns the numbers under "T" of a table that must also have the column "name".
func readColumn(content string) (numbers []float64, err error) {
	folder := fstest.MapFS{"a.csv": {Data: []byte(content)}}
	err = text.ReadTable(folder, "a.csv", []string{"name", "T"}, func(r *text.Row) { numbers = append(numbers, r.Number("T")) })
	return numbers, err
}

func TestLayoutsOfATable(t *testing.T) {
	for _, c := range []struct {
		name, content string
		want          []float64
	}{
		{name: "a title, a comment and empty rows", content: "name\n t ,NAME\n1,a\n # b\n,\n\n2,c,,\n", want: []float64{1, 2}},
		{name: "semicolons", content: "name;T\na;1,5\nb;2.5", want: []float64{1.5, 2.5}},
		{name: "tabs below a title", content: "title\nname\tT\na\t1,5", want: []float64{1.5}},
		{name: "tabs go before commas", content: "name\tT\tx,name,T\na\t1\t2,3,4", want: []float64{1}},
		{name: "true minus signs", content: "name,T\na,−2e−1", want: []float64{-0.2}},
		{name: "no rows", content: "name,T"},
	} {
		if got, err := readColumn(c.content); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v", c.name, got, err)
		}
	}
}

func TestFaultsOfATable(t *testing.T) {
	for content, want := range map[string]string{
		"name,P\na,1":          "a.csv: no header row with the columns name, T",
		"name,T\n\na,1\nb":     "a.csv, row 4: column T is empty",
		"name,T\na,hot\nb,":    `row 2: column T: "hot" is not a number`,
		"name,T\na,\"1,5\"":    `"1,5" is not a number`,
		"name,T\na,NaN":        "is not a number",
		"name,T\na,Inf":        "is not a number",
		"name,T\na,-Inf":       "is not a number",
		"name,T\na,1,5":        "row 2: more cells than the header has",
		"name,T\n\x00\x00a,10": "a.csv: this is not a text file",
	} {
		if _, err := readColumn(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
	if err := text.ReadTable(fstest.MapFS{}, "a.csv", nil, nil); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestCellsOfARow(t *testing.T) {
	first := errors.New("first")
	err := text.ParseTable("a.csv", []byte("Name,List,Empty,Zero\n a ,x; ;y ,,0\nnever read"), []string{"name"}, func(r *text.Row) {
		if got := r.Columns(); !slices.Equal(got, []string{"name", "list", "empty", "zero"}) {
			t.Errorf("the columns are %q", got)
		}
		if r.Text("NAME") != "a" || r.Text("other") != "" || !slices.Equal(r.List("list"), []string{"x", "y"}) || r.List("empty") != nil {
			t.Errorf("got %q, %q, %q", r.Text("NAME"), r.Text("other"), r.List("list"))
		}
		for column, want := range map[string]bool{"empty": false, "zero": true} {
			if v, ok := r.Optional(column); v != 0 || ok != want {
				t.Errorf("%s: got %g, %t", column, v, ok)
			}
		}
		r.Fail(nil)
		r.Fail(first)
		r.Fail(errors.New("second"))
	})
	if !errors.Is(err, first) {
		t.Errorf("got %v", err)
	}
}

func TestHasColumns(t *testing.T) {
	longTitle := func(bytes int) string { return strings.Repeat("x", bytes) + "\n" }
	for _, c := range []struct {
		name, content string
		want          bool
	}{
		{name: "within 64 kB", content: longTitle(65000) + "b;a", want: true},
		{name: "beyond 64 kB", content: longTitle(66000) + "b;a"},
		{name: "one is missing", content: "a,c"},
	} {
		if got := text.HasColumns([]byte(c.content), []string{"a", "b"}); got != c.want {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
}
