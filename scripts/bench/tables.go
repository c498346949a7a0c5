//go:build linux

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
)

// rewrite copies a CSV file with an edit of its rows, of which the first is the header. It returns the copy's path.
func rewrite(from, to string, edit func(rows [][]string) [][]string) string {
	original := must(os.ReadFile(from))
	rows := must(csv.NewReader(bytes.NewReader(original)).ReadAll())
	var text bytes.Buffer
	check(csv.NewWriter(&text).WriteAll(edit(rows)))
	check(os.WriteFile(to, text.Bytes(), 0o600))
	return to
}

func unedited(rows [][]string) [][]string { return rows }

// editedRow is near the top, so that nearly every system lies below an insertion.
const editedRow = 5

// editCell lowers one y1 by 0.1%.
func editCell(rows [][]string) [][]string {
	y := slices.Index(rows[0], "y1")
	rows[editedRow][y] = fmt.Sprintf("%.5f", 0.999*must(strconv.ParseFloat(rows[editedRow][y], 64)))
	return rows
}

// insertRow adds a copy of one row, with an x1 that is 0.5% lower so that it is no duplicate.
func insertRow(rows [][]string) [][]string {
	x := slices.Index(rows[0], "x1")
	row := slices.Clone(rows[editedRow])
	row[x] = fmt.Sprintf("%.5f", 0.995*must(strconv.ParseFloat(row[x], 64)))
	return slices.Insert(rows, editedRow, row)
}

// tenfold returns ten synthetic copies of a table, each with its own sources and with noise of 0.1% in P.
func tenfold(rows [][]string) [][]string {
	header := rows[0]
	source, set, pressure := slices.Index(header, "source"), slices.Index(header, "dataset"), slices.Index(header, "P/kPa")
	random := rand.New(rand.NewPCG(1, 1))
	all := [][]string{header}
	for copied := range 10 {
		factors := map[string]float64{} // one for each pressure, so that an isobar stays one
		for _, row := range rows[1:] {
			row = slices.Clone(row)
			key := row[set] + " " + row[pressure]
			noise := 1 + 0.001*random.NormFloat64()
			if _, known := factors[key]; !known {
				factors[key] = noise
			}
			row[pressure] = fmt.Sprintf("%.7g", factors[key]*must(strconv.ParseFloat(row[pressure], 64)))
			row[source] = fmt.Sprint(row[source], " copy ", copied)
			row[set] = fmt.Sprint(row[set], " copy ", copied)
			all = append(all, row)
		}
	}
	return all
}
