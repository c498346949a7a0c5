package objective

import (
	"context"
	"math"

	"congener/internal/fit"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// traceSampleSize is how many points are enough to find the basins. A block of over twice as many gets a sample.
const traceSampleSize = 200

// UsualTraceScatter is the usual scatter between laboratories of a trace solute's volatility.
// The difference that the point-to-point rule still accepts, 20%, is taken as two standard deviations.
var UsualTraceScatter = vle.Scatter{LnLevel: 0.1}

// traceDefinition defines an objective on a trace solute: one weighted residual for each point.
type traceDefinition struct {
	// inK1 means that the objective compares K1, and not alpha12.
	inK1 bool
	// logarithmic means that a residual is ln(calculated/measured), and not calculated − measured.
	logarithmic bool
	// weights returns the factor on each point's squared residual.
	weights func(measured []vle.Measure) []float64
	// restrain, if it is set, frees further parameters, and adds a loss and restraints.
	restrain func(ctx context.Context, s Setup)
}

// Boiled is a trace solute's point, with the solvent model's bubble point under it.
type Boiled struct {
	vle.Sample
	Boiling thermo.Boiling
}

// Boil finds the bubble points under the accepted points of dilute sets. At x1 = 0 they do not depend on the solute.
func Boil(solvent *thermo.Mixture, sets []*vle.Dataset) ([]Boiled, *vle.Failure) {
	var points []Boiled
	for _, s := range vle.AcceptedPoints(sets...) {
		boiling, err := s.Boil(solvent)
		if err != nil {
			return nil, vle.Failf(vle.NoSolution, "%v: %v", s.Origin, err)
		}
		points = append(points, Boiled{Sample: s, Boiling: boiling})
	}
	return points, nil
}

// fitPoint returns the point as a block lists it, with one residual.
func (p *Boiled) fitPoint() fit.Point {
	return fit.Point{
		Rows:        1,
		Source:      p.Set.Source,
		TK:          p.Boiling.TK,
		PkPa:        p.Boiling.PkPa,
		X:           p.Boiling.X2,
		Setting:     [vle.MaxComponents]float64{p.Boiling.X2},
		StatedError: p.Alpha12.U.V / p.Alpha12.V,
	}
}

// compare adds all that was measured at the point, with a model's values.
func (p *Boiled) compare(into *fit.Comparison, model thermo.Volatility) {
	s := p.Sample
	// Where x2 was inferred from T and P, the model gives T back by construction.
	if s.AtMeasuredT {
		into.Add(s, &s.X, vle.VarP, s.PkPa.Opt, model.PkPa)
	} else if !s.Inferred {
		into.Add(s, &s.X, vle.VarT, s.TK.Opt, model.TK)
	}
	if s.X[0].OK {
		into.Add(s, &s.X, vle.VarY1, s.Y[0].Opt, model.K1*s.X[0].V)
	}
	// A y2 that the table does not state, directly or through y3, may be the solvent model's own.
	if s.Stated.Y[1].OK || s.Stated.Y[2].OK {
		into.Add(s, &s.X, vle.VarY2, s.Y[1].Opt, model.K2*model.X2)
	}
	into.Add(s, &s.X, vle.VarK1, s.K1.Opt, model.K1)
	into.Add(s, &s.X, vle.VarAlpha12, s.Alpha12.Opt, model.Alpha12)
	into.Add(s, &s.X, vle.VarAlpha13, s.Alpha13.Opt, model.Alpha13)
}

// TraceBlock returns a block that compares the points with a model. The caller must add its Residuals, one for each point.
func TraceBlock(boiled []Boiled, model *thermo.Mixture) fit.Block {
	block := fit.Block{UsualScatter: UsualTraceScatter}
	for i := range boiled {
		block.Points = append(block.Points, boiled[i].fitPoint())
	}
	block.Compare = func(into *fit.Comparison, i int) { boiled[i].compare(into, model.Trace(boiled[i].Boiling)) }
	block.Miss = func(i int) fit.Miss { return levelMiss(model.Trace(boiled[i].Boiling).Alpha12 / boiled[i].Alpha12.V) }
	return block
}

// Trace returns the block of dilute sets. The liquid's first component is the solute, and the other two are the solvent.
func (o *Objective) Trace(liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	boiled, failure := Boil(liquid.Mixture.Select(1, 2), sets)
	if failure != nil {
		return fit.Block{}, failure
	}
	block, failure := o.trace.block(liquid, boiled)
	if failure != nil {
		return fit.Block{}, failure
	}
	if len(boiled) > 2*traceSampleSize {
		sample, _ := o.trace.block(liquid, vle.Thinned(boiled, traceSampleSize)) // a part cannot fail where the whole did not
		block.Sample = &sample
	}
	return block, nil
}

func (d *traceDefinition) block(liquid *fit.Liquid, boiled []Boiled) (fit.Block, *vle.Failure) {
	points, failure := d.tracePoints(liquid.Mixture, boiled)
	if failure != nil {
		return fit.Block{}, failure
	}
	data := &traceData{liquid: liquid, points: points, inK1: d.inK1}
	block := TraceBlock(boiled, liquid.Mixture)
	block.Residuals = data.residuals(d.logarithmic)
	// With the same weights, logarithms agree with an absolute objective near a good fit, but do not blow up at a poor start.
	if !d.logarithmic {
		block.Guide = data.residuals(true)
	}
	return block, nil
}

// tracePoint is all of a point that does not depend on the solute's energies.
type tracePoint struct {
	boiling thermo.Boiling
	// measured is K1 or alpha12, whichever the objective compares.
	measured float64
	// lnIdealRatio is ln(calculated/measured) at γ1 = 1. Adding ln γ1 gives that of any model.
	lnIdealRatio float64
	// weight multiplies ln(calculated/measured), or else calculated/measured − 1.
	weight float64
}

func (d *traceDefinition) tracePoints(mixture *thermo.Mixture, boiled []Boiled) ([]tracePoint, *vle.Failure) {
	measured := make([]vle.Measure, len(boiled))
	for i := range boiled {
		measured[i] = boiled[i].Alpha12
		if d.inK1 {
			measured[i] = boiled[i].K1
		}
	}
	var points []tracePoint
	for i, weightOfSquare := range d.weights(measured) {
		// The solute's K1, or its alpha12 = K1/K2, if its γ were 1.
		boiling := boiled[i].Boiling
		fugacityKPa, _ := mixture.Pure[0].Fugacity(boiling.TK)
		ideal := fugacityKPa * mixture.TraceVaporFactor(boiling) / boiling.PkPa
		if !d.inK1 {
			ideal /= boiling.K2
		}
		if !(ideal > 0) {
			return nil, vle.Failf(vle.NoSolution,
				"%v: the solute's vapor-pressure equation has no value at %.2f K", boiled[i].Origin, boiling.TK)
		}
		pt := tracePoint{
			boiling:      boiling,
			measured:     measured[i].V,
			lnIdealRatio: math.Log(ideal / measured[i].V),
			weight:       math.Sqrt(weightOfSquare),
		}
		// An absolute residual is computed as measured (calculated/measured − 1).
		if !d.logarithmic {
			pt.weight *= pt.measured
		}
		points = append(points, pt)
	}
	return points, nil
}

// traceData is the state behind the residuals of a trace solute.
type traceData struct {
	liquid *fit.Liquid
	points []tracePoint
	// inK1 means that the points' measured values are K1, and not alpha12.
	inK1 bool
}

// residuals takes the closed form if there is something to fit and the model has one, and otherwise the general route.
func (d *traceData) residuals(logarithmic bool) fit.Residuals {
	if len(d.liquid.Free) > 0 && d.liquid.Mixture.Liquid.Model.Kernels() != nil {
		return d.closedForm(logarithmic)
	}
	return d.general(logarithmic)
}

// general returns the residuals through the mixture's own equilibrium, without derivatives.
func (d *traceData) general(logarithmic bool) fit.Residuals {
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range d.points {
			pt := &d.points[i]
			model := d.liquid.Mixture.Trace(pt.boiling)
			ratio := model.Alpha12 / pt.measured
			if d.inK1 {
				ratio = model.K1 / pt.measured
			}
			if logarithmic {
				r[i] = pt.weight * math.Log(ratio)
			} else {
				r[i] = pt.weight * (ratio - 1)
			}
		}
	}}
}
