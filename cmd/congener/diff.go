package main

import "congener/pipeline"

type diffCommand struct {
	Old       string  `arg:"" help:"The earlier results folder."`
	New       string  `arg:"" help:"The later one."`
	Tolerance float64 `default:"1" help:"How far a prediction may move, in percent." placeholder:"PERCENT"`
	Format    string  `default:"text" enum:"text,json" help:"text or json."`
}

func (c *diffCommand) Run(env *environment) error {
	comparison := pipeline.Comparison{Old: c.Old, New: c.New, TolerancePercent: c.Tolerance, Format: c.Format}
	return pipeline.Diff(comparison, env.stdout)
}
