package main

import (
	"fmt"
	"reflect"

	"github.com/alecthomas/kong"
)

// exactStrings makes the parser keep each byte of an argument. By default it passes strings through JSON, which
// replaces what is not UTF-8, and so would lose a file whose name is in Latin-1.
func exactStrings() kong.Option {
	return kong.KindMapper(reflect.String, kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
		token, err := ctx.Scan.PopValue("string")
		if err != nil {
			return err
		}
		target.SetString(fmt.Sprint(token.Value))
		return nil
	}))
}
