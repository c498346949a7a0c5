package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"congener/pipeline"
)

type initCommand struct {
	Dir     string `arg:"" help:"The folder to write into."`
	Example string `default:"aroma" help:"The example to write." placeholder:"NAME"`
}

func (c *initCommand) Run(env *environment) error {
	names, err := pipeline.Init(c.Dir, c.Example)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(env.stdout, "Wrote into %s:\n  %s\nRun it with: congener run %s\n",
		c.Dir, strings.Join(names, "\n  "), filepath.Join(c.Dir, "pipeline.yaml"))
	return err
}
