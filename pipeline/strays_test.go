package pipeline

import (
	"path/filepath"
	"slices"
	"testing"

	"congener/internal/lists"
	"congener/internal/testkit/expect"
	"congener/internal/vle"
)

func TestStrayDocumentsFailNoRun(t *testing.T) {
	t.Parallel()
	const table = "<table><tr><th>T/K<th>P/kPa<th>x1<tr><td>355<td>100<td>0.2<tr><td>354<td>100<td>0.3</table>"
	dir := write(t, "a.csv", "ethanol + water\nT/K,P/kPa,x1\n360,100,0.1\n", "paper.pdf", "%PDF-1.7\n", "index.html", "<p>Hello",
		"prices.htm", "<table><tr><td>1<td>2<tr><td>3<td>4<tr><td>5<td>6</table>", "cut.parquet", "PAR1\x00", "letter.docx", "PK\x03\x04",
		"good.html", "<p>methanol + water</p>"+table, "unnamed.html", table)
	complaints := func(paths ...string) (sets int, found []string) {
		all, problems := datasets(t, Options{Paths: paths})
		problems = lists.Filter(problems, func(p vle.Problem) bool { return p.Severity != vle.Info })
		return len(all), slices.Compact(lists.Map(problems, func(p vle.Problem) string { return filepath.Base(p.File) + " " + string(p.Severity) }))
	}
	sets, found := complaints(dir)
	expect.Same(t, "sets", sets, 2)
	expect.List(t, "in a folder", found, "unnamed.html warning")

	_, found = complaints(dir, filepath.Join(dir, "paper.pdf"))
	expect.List(t, "named", found, "paper.pdf error", "unnamed.html warning")

	_, found = complaints(write(t, "paper.pdf", "%PDF-1.7\n"))
	expect.List(t, "alone", found, "paper.pdf error")
}
