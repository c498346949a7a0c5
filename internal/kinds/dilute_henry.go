package kinds

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/objective"
	"congener/internal/vle"
)

var henryTerms = []vle.Parameter{{Name: "A", Decimals: 3}, {Name: "B", Unit: "K", Decimals: 1}}

// henryPoints are a solute's points as the straight line ln H against 1/T.
type henryPoints struct {
	law           vle.HenryLaw
	boiled        []objective.Boiled
	inverseT, lnH []float64
}

// newHenryPoints takes each point at its measured T and P where it has them, as Deterre et al. (2012) do.
func newHenryPoints(law vle.HenryLaw, sets []*vle.Dataset) (*henryPoints, *vle.Failure) {
	boiled, failure := objective.Boil(law.Solvent(), sets)
	h := &henryPoints{law: law, boiled: boiled}
	for _, p := range boiled {
		measured := p.Solvent
		measured.TK, measured.PkPa = p.TK.Or(measured.TK), p.PkPa.Or(measured.PkPa)
		g := law.Mixture.Trace(measured).Gamma1 * law.Mixture.TraceVaporFactor(p.Boiling)
		h.inverseT = append(h.inverseT, 1/measured.TK)
		h.lnH = append(h.lnH, math.Log(1000*p.K1.V*measured.PkPa/g))
	}
	return h, failure
}

// block has the mean square in ln H as its cost. Its derivatives are in the basis 1 and (1/T − mean)/spread.
func (h *henryPoints) block(mean, spread float64) fit.Block {
	weight, c := 1/math.Sqrt(float64(len(h.boiled))), h.law.Coefficients()
	block := objective.TraceBlock(h.boiled, h.law.Mixture)
	compareVolatilities := block.Compare
	block.Residuals.Write = func(r, jac []float64) {
		for i := range r {
			r[i] = weight * (c[0] + c[1]*h.inverseT[i] - h.lnH[i])
			if jac != nil {
				jac[2*i], jac[2*i+1] = weight, weight*(h.inverseT[i]-mean)/spread
			}
		}
	}
	block.Compare = func(into *fit.Comparison, i int) {
		p := &h.boiled[i]
		compareVolatilities(into, i)
		into.Add(p.Sample, &p.X, vle.VarLnH, vle.Some(h.lnH[i]), c[0]+c[1]*h.inverseT[i])
		into.Residuals[len(into.Residuals)-1].TK = vle.Some(p.TK.Or(p.Solvent.TK))
	}
	return block
}

// henryProblem is linear least squares. The law holds only along the boiling curve at the pressure of its data.
func henryProblem(r *Request) (*fit.Regression, vle.TraceEquation, *vle.Failure) {
	law := vle.NewHenryLaw(r.Solvent.Mixture, 0, 0)
	if solute := r.Pool.Compounds[0]; solute.Psat != nil {
		law.Solute = new(solute.Pure())
	}
	h, failure := newHenryPoints(law, r.Sets())
	if failure != nil {
		return nil, nil, failure
	}
	if temperatures := lsq.Distinct(h.inverseT); len(h.boiled) < fit.FewestPoints || temperatures < 2 {
		return nil, nil, vle.Failf(vle.TooFewPoints, "too few points: %d usable, at %d temperatures, for 2 parameters", len(h.boiled), temperatures)
	}
	mean, spread := stat.MeanStdDev(h.inverseT, nil)
	a, b := stat.LinearRegression(h.inverseT, h.lnH, nil, false)
	form := &fit.Series{
		Terms: henryTerms, Coefficients: law.Coefficients(), Start: []float64{a + b*mean, b * spread},
		FromBasis: func(p []float64) []float64 { return []float64{p[0] - p[1]*mean/spread, p[1] / spread} },
	}
	return &fit.Regression{Form: form, Blocks: []fit.Block{h.block(mean, spread)}}, law, nil
}

func givenHenryProblem(law vle.HenryLaw, sets []*vle.Dataset) (*fit.Regression, *vle.Failure) {
	h, failure := newHenryPoints(law, sets)
	return &fit.Regression{Form: &fit.Series{Terms: henryTerms, Coefficients: law.Coefficients()}, Blocks: []fit.Block{h.block(0, 1)}}, failure
}
