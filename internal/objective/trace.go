package objective

import (
	"context"
	"math"
	"slices"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// traceResiduals defines an objective on a trace solute: one weighted residual for each point.
type traceResiduals struct {
	// inK1 compares K1 and not alpha12. logarithmic takes ln(calc/exp) and not calc − exp.
	inK1, logarithmic bool
	weights           func(measured []vle.Measure) []float64
	// setUp, if it is set, adds a loss and restraints.
	setUp func(ctx context.Context, s Setup)
}

// UsualTraceScatter is the difference between laboratories that the point-to-point rule still accepts, 20%, taken as two standard deviations.
var UsualTraceScatter = vle.Scatter{LnLevel: 0.1}

// Boiled is a trace solute's point, with the solvent model's bubble point under it.
type Boiled struct {
	vle.Sample
	Boiling thermo.Boiling
}

// Boil finds the bubble points under the accepted points of dilute sets. At x1 = 0 they do not depend on the solute.
func Boil(solvent *thermo.Mixture, sets []*vle.Dataset) ([]Boiled, *vle.Failure) {
	var points []Boiled
	for _, s := range vle.AcceptedPoints(sets...) {
		b, err := s.Boil(solvent)
		if err != nil {
			return nil, vle.Failf(vle.NoSolution, "%v: %v", s.Origin, err)
		}
		points = append(points, Boiled{s, b})
	}
	return points, nil
}

// fitPoint places the point in a block, with one residual.
func (p *Boiled) fitPoint() fit.Point {
	return fit.Point{
		Rows: 1, Source: p.Set.Source, TK: p.Boiling.TK, PkPa: p.Boiling.PkPa, X: p.Boiling.X2, Setting: [vle.MaxComponents]float64{p.Boiling.X2},
		StatedError: p.Alpha12.U.V / p.Alpha12.V,
	}
}

// TraceBlock returns a block of the points, as a model describes them, that still lacks its residuals.
func TraceBlock(boiled []Boiled, model *thermo.Mixture) fit.Block {
	block := fit.Block{
		Compare: func(into *fit.Comparison, i int) { boiled[i].compare(into, model.Trace(boiled[i].Boiling)) },
		Miss: func(i int) fit.Miss {
			return fit.Miss{LnLevel: vle.Opt{V: math.Log(model.Trace(boiled[i].Boiling).Alpha12 / boiled[i].Alpha12.V), OK: true}}
		},
		UsualScatter: UsualTraceScatter,
	}
	for i := range boiled {
		block.Points = append(block.Points, boiled[i].fitPoint())
	}
	return block
}

// compare adds all that was measured at the point, beside a model's values.
func (p *Boiled) compare(into *fit.Comparison, v thermo.Volatility) {
	s := p.Sample
	if s.AtMeasuredT {
		into.Add(s, &s.X, vle.VarP, s.PkPa.Opt, v.PkPa)
	} else if !s.Inferred {
		into.Add(s, &s.X, vle.VarT, s.TK.Opt, v.TK)
	}
	if s.X[0].OK {
		into.Add(s, &s.X, vle.VarY1, s.Y[0].Opt, v.K1*s.X[0].V)
	}
	if s.Stated.Y[1].OK || s.Stated.Y[2].OK {
		into.Add(s, &s.X, vle.VarY2, s.Y[1].Opt, v.K2*v.X2)
	}
	into.Add(s, &s.X, vle.VarK1, s.K1.Opt, v.K1)
	into.Add(s, &s.X, vle.VarAlpha12, s.Alpha12.Opt, v.Alpha12)
	into.Add(s, &s.X, vle.VarAlpha13, s.Alpha13.Opt, v.Alpha13)
}

// tracePoint is all of a point that does not depend on the solute's energies.
type tracePoint struct {
	boiling  thermo.Boiling
	measured float64
	// lnOffset is ln(calculated/measured) at γ1 = 1.
	lnOffset float64
	// weight is the root of the point's weight; for an absolute objective, times the measured value.
	weight float64
}

type traceBlock struct {
	*traceResiduals
	liquid *fit.Liquid
	points []tracePoint
}

// Trace returns the block of dilute sets. Component 1 of the liquid is the solute.
func (o *Objective) Trace(liquid *fit.Liquid, sets []*vle.Dataset) (fit.Block, *vle.Failure) {
	boiled, failure := Boil(liquid.Mixture.Select(1, 2), sets)
	if failure != nil {
		return fit.Block{}, failure
	}
	block, failure := o.trace.block(liquid, boiled)
	if failure == nil && len(boiled) > 2*sampleSize {
		sample, _ := o.trace.block(liquid, vle.Thinned(boiled, sampleSize)) // it fails only where the whole has
		block.Sample = &sample
	}
	return block, failure
}

// sampleSize is how many points are enough to find the basins.
const sampleSize = 200

func (t *traceResiduals) block(liquid *fit.Liquid, boiled []Boiled) (fit.Block, *vle.Failure) {
	b, failure := t.newBlock(liquid, boiled)
	if failure != nil {
		return fit.Block{}, failure
	}
	block := TraceBlock(boiled, liquid.Mixture)
	block.Residuals = b.residuals(b.logarithmic)
	// The logarithmic twin agrees with an absolute objective near a good fit, but does not blow up at a poor start.
	if !b.logarithmic {
		block.Guide = b.residuals(true)
	}
	return block, nil
}

func (t *traceResiduals) newBlock(liquid *fit.Liquid, boiled []Boiled) (*traceBlock, *vle.Failure) {
	measured := make([]vle.Measure, len(boiled))
	for i, p := range boiled {
		measured[i] = p.Alpha12
		if t.inK1 {
			measured[i] = p.K1
		}
	}
	b := &traceBlock{traceResiduals: t, liquid: liquid}
	for i, weight := range t.weights(measured) {
		boiling := boiled[i].Boiling
		fugacity, _ := liquid.Mixture.Pure[0].Fugacity(boiling.TK)
		ideal := fugacity * liquid.Mixture.TraceVaporFactor(boiling) / boiling.PkPa
		if !t.inK1 {
			ideal /= boiling.K2
		}
		if !(ideal > 0) {
			return nil, vle.Failf(vle.NoSolution, "%v: the solute's vapor-pressure equation has no value at %.2f K", boiled[i].Origin, boiling.TK)
		}
		pt := tracePoint{boiling: boiling, measured: measured[i].V, lnOffset: math.Log(ideal / measured[i].V), weight: math.Sqrt(weight)}
		if !t.logarithmic {
			pt.weight *= pt.measured
		}
		b.points = append(b.points, pt)
	}
	return b, nil
}

// residuals takes the closed form where there is something to fit, and the model has one.
func (b *traceBlock) residuals(logarithmic bool) fit.Residuals {
	if len(b.liquid.Free) > 0 && b.liquid.Mixture.Liquid.Model.Kernels() != nil {
		return b.closedForm(logarithmic)
	}
	return b.general(logarithmic)
}

func (b *traceBlock) general(logarithmic bool) fit.Residuals {
	return fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i := range b.points {
			pt := &b.points[i]
			v := b.liquid.Mixture.Trace(pt.boiling)
			ratio := v.Alpha12 / pt.measured
			if b.inK1 {
				ratio = v.K1 / pt.measured
			}
			if logarithmic {
				r[i] = pt.weight * math.Log(ratio)
			} else {
				r[i] = pt.weight * (ratio - 1)
			}
		}
	}}
}

// nonRandomnessStep gives the derivatives in c, which the closed form lacks.
const nonRandomnessStep = 1e-8

// solventTerms is what the closed form needs of the solvent at one point.
type solventTerms struct {
	thermo.TraceTerms
	inverseRT, aboveReferenceK float64
}

func (b *traceBlock) closedForm(logarithmic bool) fit.Residuals {
	liquid := &b.liquid.Mixture.Liquid
	kernels, referenceK := liquid.Model.Kernels(), b.liquid.Traits().ReferenceK
	terms := make([]solventTerms, len(b.points))
	for i, pt := range b.points {
		t := pt.boiling.TK
		terms[i] = solventTerms{kernels.PrepareTrace(liquid, t, pt.boiling.X2), 1 / (liquid.R * t), t - referenceK}
	}
	theta, slope, unused := new([4]float64), new([4]float64), new([4]float64)
	return fit.Residuals{Write: func(r, jac []float64) {
		free := b.liquid.Free
		solute := [4]thermo.Pair{liquid.Pairs[0][1], liquid.Pairs[1][0], liquid.Pairs[0][2], liquid.Pairs[2][0]}
		for i := range b.points {
			pt, solvent := &b.points[i], &terms[i]
			for k := range solute {
				theta[k] = (solute[k].A + solute[k].AT*solvent.aboveReferenceK) * solvent.inverseRT
			}
			solvent.SetNonRandomness(solute[0].C, solute[2].C)
			lnGamma := kernels.Trace(&solvent.TraceTerms, theta, slope)
			gap, scale := lnGamma+pt.lnOffset, pt.weight*solvent.inverseRT
			if !logarithmic {
				ratio := thermo.Exp(gap)
				gap, scale = ratio-1, scale*ratio
			}
			r[i] = pt.weight * gap
			if jac == nil {
				continue
			}
			for k, s := range free {
				if s.Field == fit.NonRandomness {
					c := [2]float64{solute[0].C, solute[2].C}
					c[s.J-1] += nonRandomnessStep
					solvent.SetNonRandomness(c[0], c[1])
					change := kernels.Trace(&solvent.TraceTerms, theta, unused) - lnGamma
					jac[i*len(free)+k] = scale / solvent.inverseRT * change / nonRandomnessStep
					continue
				}
				// The pairs 12, 21, 13 and 31 have the slopes 0 to 3.
				v := scale * slope[2*(s.I+s.J-1)+min(s.I, 1)]
				if s.Field == fit.EnergySlope {
					v *= solvent.aboveReferenceK
				}
				jac[i*len(free)+k] = v
			}
		}
	}}
}

// nearestTo returns the free parameters with which a liquid comes nearest to an estimate of the solute's γ, at a block's points.
func nearestTo(estimate *thermo.Mixture, liquid *fit.Liquid, points []fit.Point) []float64 {
	b := &traceBlock{liquid: liquid}
	lnGamma := make([]float64, vle.MaxComponents)
	for _, pt := range points {
		boiling := thermo.Boiling{TK: pt.TK, PkPa: pt.PkPa, X2: pt.X}
		b.points = append(b.points, tracePoint{boiling: boiling, lnOffset: -math.Log(estimate.Trace(boiling).Gamma1), weight: 1})
	}
	residuals := fit.Residuals{Numeric: true, Write: func(r, _ []float64) {
		for i, pt := range b.points {
			liquid.Mixture.Liquid.LnGamma(pt.boiling.TK, []float64{0, pt.boiling.X2, 1 - pt.boiling.X2}, lnGamma)
			r[i] = lnGamma[0] + pt.lnOffset
		}
	}}
	if liquid.Mixture.Liquid.Model.Kernels() != nil {
		residuals = b.closedForm(true)
	}
	problem := fit.Regression{Form: liquid, Blocks: []fit.Block{{Points: slices.Clone(points), Residuals: residuals}}}
	return lsq.NewSolver(problem.LeastSquares()).Minimize(make([]float64, len(liquid.Free)), lsq.Effort{Tolerance: 1e-3, Iterations: 30}).P
}
