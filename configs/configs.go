// Package configs embeds the files that the program needs, so that it is a single binary:
//
//   - defaults.yaml has every key of the configuration, with its default and its meaning; start there;
//   - builtin.yaml has the published solvent sets and excess enthalpies;
//   - constants/ is the built-in catalog of compounds;
//   - published/ has the papers' parameter sets for trace solutes;
//   - examples/ has a folder for each example that can be run by name.
package configs

import (
	"embed"
	"io/fs"
)

//go:embed *.yaml constants/*.csv published/*.csv examples
var files embed.FS

// FS returns the embedded files: defaults.yaml, builtin.yaml, constants/, published/ and examples/.
func FS() fs.FS { return files }
