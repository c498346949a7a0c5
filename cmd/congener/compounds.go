package main

import "congener/pipeline"

type compoundsCommand struct {
	Names   []string `arg:"" help:"Compounds to show in full; without any, all are listed." name:"name" optional:""`
	Catalog []string `help:"Further compounds: a folder of tables, ChemSep's XML, or the folder of the package chemicals; may repeat." placeholder:"PATH" sep:"none"`
	Config  string   `help:"A configuration, for its catalogs and compounds (default ./pipeline.yaml, if there is one)." placeholder:"FILE"`
}

func (c *compoundsCommand) Run(env *environment) error {
	o := pipeline.Options{Catalogs: c.Catalog, Log: env.log}
	if c.Config != "" {
		o.Paths = []string{c.Config}
	}
	return pipeline.Compounds(o, c.Names, env.stdout)
}
