package main

import (
	"testing"

	"github.com/alecthomas/kong"

	"congener/internal/testkit"
	"congener/internal/testkit/expect"
)

func TestPathsKeepTheirBytes(t *testing.T) {
	var line commandLine
	arguments := []string{"run", "m\xfcller.csv", "--catalog", "\xe9", "--out=r\xe9sultats"}
	testkit.Must(kong.Must(&line, helpVariables(), exactStrings()).Parse(arguments))
	expect.List(t, "paths", []string{line.Run.Paths[0], line.Run.Catalog[0], line.Run.Out}, "m\xfcller.csv", "\xe9", "r\xe9sultats")
}
