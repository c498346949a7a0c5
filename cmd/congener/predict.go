package main

import (
	"congener/pipeline"
)

type predictCommand struct {
	Compounds []string `arg:"" help:"The solutes (default all that the results or the set have), or the two compounds of a binary." name:"compound" optional:""`

	Results string `help:"A results folder (default ./results, unless --set is given)." placeholder:"DIR"`
	Set     string `help:"A parameter set such as NRTL-0, unifac or unifac-dortmund; with CO2, published, revised or refitted." placeholder:"NAME"`
	Model   string `help:"Take this model from the results, and not the recommended fit; with CO2, pr, psrk, lcvm or ws." placeholder:"NAME"`
	Fit     string `help:"Take the fit with this id from the results." placeholder:"ID"`

	At     string    `help:"A table of liquids, with their compounds, x1 and T or P: predict the bubble point of each." placeholder:"FILE"`
	X2     []float64 `help:"Mole fractions of the light solvent." name:"x2" placeholder:"LIST"`
	W2     []float64 `help:"Mass fractions of the light solvent." name:"w2" placeholder:"LIST"`
	ABV    []float64 `help:"Strengths of ethanol + water, in % vol at 20 °C." name:"abv" placeholder:"LIST"`
	Grid   int       `help:"Points of an even grid in x2 (default 11), or in a binary's x1 (21)." placeholder:"N"`
	P      []float64 `help:"Pressures in kPa (default that of the data)." name:"pressure" placeholder:"LIST" short:"P"`
	T      []float64 `help:"Temperatures in K: of a binary's P-x-y table or, with pressures, of x and y with CO2." name:"temperature" placeholder:"LIST" short:"T"`
	Format string    `default:"table" enum:"table,csv,json" help:"table, csv or json."`

	Solvent      []string `help:"The solvent for UNIFAC (default ethanol,water)." placeholder:"A,B"`
	Catalog      []string `help:"Further compounds: a folder of tables, ChemSep's XML, or the folder of the package chemicals; may repeat." placeholder:"PATH" sep:"none"`
	ParameterSet []string `help:"A table of your own parameter sets; may repeat." name:"parameter-sets" placeholder:"FILE" sep:"none"`
}

func (c *predictCommand) Run(env *environment) error {
	return pipeline.Predict(c.question(), env.stdout)
}

func (c *predictCommand) question() pipeline.Question {
	return pipeline.Question{
		Compounds:     c.Compounds,
		Results:       c.Results,
		Set:           c.Set,
		Model:         c.Model,
		FitID:         c.Fit,
		At:            c.At,
		X2:            c.X2,
		W2:            c.W2,
		ABV:           c.ABV,
		Grid:          c.Grid,
		TK:            c.T,
		PkPa:          c.P,
		Format:        c.Format,
		Solvent:       c.Solvent,
		Catalogs:      c.Catalog,
		ParameterSets: c.ParameterSet,
	}
}
