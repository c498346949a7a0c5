package ods_test

import (
	"strings"
	"testing"

	"congener/internal/grid"
	"congener/internal/grid/gridtest"
	"congener/internal/ods"
	"congener/internal/testkit/expect"
)

// The spreadsheets here are synthetic, and written by hand after OpenDocument 1.3, without the prefixes of its names.

func show(t *testing.T, content, manifest string) []string {
	t.Helper()
	book, err := ods.Open(gridtest.Zip(map[string]string{"content.xml": content, "META-INF/manifest.xml": manifest}), gridtest.Limits)
	return gridtest.Show(t, book, err)
}

const everything = `<style family="text" name="up"><text-properties text-position="33% 58%"/></style>
<style family="text" name="note" parent-style-name="up"/>
<style family="text" name="down"><text-properties text-position="-33% 58%"/></style>
<style family="text" name="greek"><text-properties font-name="Symbol1"/></style>
<style family="table" name="unseen"><table-properties display="false"/></style>
<spreadsheet><table name="a"><table-column number-columns-repeated="3"/><table-column visibility="collapse"/>
<table-header-rows><table-row>
	<table-cell><annotation><p>ask</p></annotation><p>T</p><p>in<s c="9"/>K</p></table-cell>
	<table-cell><p>0.13<span style-name="note">4</span></p><frame><p>box</p></frame></table-cell>
	<table-cell><p><span style-name="greek">g</span><span style-name="down">1</span></p></table-cell>
</table-row></table-header-rows>
<table-row number-rows-repeated="2"><table-cell number-columns-repeated="16384"/></table-row>
<table-row><table-cell value-type="float" value="333.15" number-rows-spanned="3"><p>333</p></table-cell>
	<table-cell value-type="percentage" value="0.25"><p>25%</p></table-cell><table-cell value-type="date" date-value="1975-05-08"/></table-row>
<table-row number-rows-repeated="2" visibility="filter"><covered-table-cell value-type="float" value="9"/>
	<table-cell value-type="float" value="0.5" number-columns-repeated="3"/></table-row>
<table-row><table-cell formula="of:=1/0" value-type="float" value="0"><p>#DIV/0!</p></table-cell>
	<table-cell formula="of:=1"/><table-cell formula="of:=T(1)"><p/></table-cell><table-cell value-type="boolean" boolean-value="true"/></table-row>
<table-row><table-cell formula="of:=ROUND(1-SUM([.B5:.C5]);2)" value-type="float" value="0"/>
	<table-cell formula="of:=[.B5]*2" value-type="float" value="0"/><table-cell value-type="string" calcext:value-type="error"/></table-row>
<table-row number-rows-repeated="1048000"><table-cell number-columns-repeated="16384"/></table-row></table>
<table name="b" style-name="unseen"/><table name="'file:///c.ods'#c"/></spreadsheet>`

func TestCells(t *testing.T) {
	expect.List(t, "cells", show(t, everything, ""), "[a]",
		"1: T\nin K|0.13|γ1",
		"4: 333.15|0.25 percent|27522 date",
		"5 hidden: 333.15|0.5|0.5|0.5 hidden",
		"6 hidden: 333.15|0.5|0.5|0.5 hidden",
		"7: #DIV/0!|"+grid.Uncalculated+"||TRUE hidden",
		"8: 0|"+grid.FalseZero+"|#VALUE!",
		"[b] hidden")
}

func TestDamage(t *testing.T) {
	sheet := func(row, cell string) string {
		return `<spreadsheet><table><table-row ` + row + `><table-cell value-type="float" value="1" ` + cell + `/></table-row></table></spreadsheet>`
	}
	for want, got := range map[string][]string{
		"limit of 1000 rows":         show(t, sheet(`number-rows-repeated="2000000000"`, ""), ""),
		"limit of 50000 cells":       show(t, sheet("", `number-columns-repeated="2000000000"`), ""),
		"cut short":                  show(t, "<spreadsheet><table>", ""),
		"is not closed":              show(t, "<spreadsheet><table></a></a>", ""),
		"is missing":                 show(t, "", ""),
		ods.ErrNoSpreadsheet.Error(): show(t, "<text><table/></text>", ""),
		grid.ErrEncrypted.Error():    show(t, "\x01\x02", "<encryption-data/>"),
	} {
		if len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func FuzzContent(f *testing.F) {
	f.Add(everything)
	f.Fuzz(func(t *testing.T, content string) { show(t, content, "") })
}
