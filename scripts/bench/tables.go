//go:build linux

package main

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
)

// changed writes a table again, with an edit of its rows.
func changed(from, to string, edit func(rows [][]string) [][]string) string {
	var text bytes.Buffer
	check(csv.NewWriter(&text).WriteAll(edit(must(csv.NewReader(bytes.NewReader(must(os.ReadFile(from)))).ReadAll()))))
	check(os.WriteFile(to, text.Bytes(), 0o600))
	return to
}

// editedRow is near the top, so that nearly every system lies below an insertion.
const editedRow = 5

func editCell(rows [][]string) [][]string {
	y := slices.Index(rows[0], "y1")
	rows[editedRow][y] = fmt.Sprintf("%.5f", 0.999*must(strconv.ParseFloat(rows[editedRow][y], 64)))
	return rows
}

func insertRow(rows [][]string) [][]string {
	row, x := slices.Clone(rows[editedRow]), slices.Index(rows[0], "x1")
	row[x] = fmt.Sprintf("%.5f", 0.995*must(strconv.ParseFloat(row[x], 64)))
	return slices.Insert(rows, editedRow, row)
}

// tenfold returns ten synthetic copies of a table, each with its own sources and with noise of 0.1% in P.
func tenfold(rows [][]string) [][]string {
	source, set, pressure := slices.Index(rows[0], "source"), slices.Index(rows[0], "dataset"), slices.Index(rows[0], "P/kPa")
	all, random := rows[:1:1], rand.New(rand.NewPCG(1, 1))
	for copied := range 10 {
		factors := map[string]float64{} // one for each pressure, so that an isobar stays one
		for _, row := range rows[1:] {
			row = slices.Clone(row)
			key := row[set] + " " + row[pressure]
			factors[key] = cmp.Or(factors[key], 1+0.001*random.NormFloat64())
			row[pressure] = fmt.Sprintf("%.7g", factors[key]*must(strconv.ParseFloat(row[pressure], 64)))
			row[source], row[set] = fmt.Sprint(row[source], " copy ", copied), fmt.Sprint(row[set], " copy ", copied)
			all = append(all, row)
		}
	}
	return all
}
