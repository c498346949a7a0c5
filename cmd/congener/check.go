package main

import (
	"context"

	"congener/pipeline"
)

type checkCommand struct {
	inputFlags `embed:""`
}

func (c *checkCommand) Run(ctx context.Context, env *environment) error {
	return pipeline.Check(ctx, c.options(env), env.stdout)
}
