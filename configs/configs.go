// Package configs embeds the default settings, the constants and the examples.
package configs

import (
	"embed"
	"io/fs"
)

//go:embed *.yaml constants/*.csv published/*.csv examples
var files embed.FS

// FS returns the embedded files: defaults.yaml, builtin.yaml, constants/, published/ and examples/.
func FS() fs.FS { return files }
