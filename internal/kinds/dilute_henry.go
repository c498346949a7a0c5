package kinds

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"congener/internal/fit"
	"congener/internal/lsq"
	"congener/internal/objective"
	"congener/internal/vle"
)

// henryTerms are the parameters of the Henry-type model of Deterre et al. (2012), doi:10.1021/je3004854:
//
//	K1 P = H g     ln(H/Pa) = A + B/T
//
// where g is the solute's NRTL activity coefficient with all its energies zero.
var henryTerms = []vle.Parameter{{Name: "A", Decimals: 3}, {Name: "B", Unit: "K", Decimals: 1}}

// henryPoints holds a solute's points in the coordinates in which the law is a straight line: ln H against 1/T.
type henryPoints struct {
	law           vle.HenryLaw
	boiled        []objective.Boiled
	inverseT, lnH []float64
}

// newHenryPoints derives H from each accepted point. It takes the measured T and P where the point has them, as
// Deterre et al. (2012) do, and else those of the solvent's model.
func newHenryPoints(law vle.HenryLaw, sets []*vle.Dataset) (*henryPoints, *vle.Failure) {
	boiled, failure := objective.Boil(law.Solvent(), sets)
	h := &henryPoints{law: law, boiled: boiled}
	for _, p := range boiled {
		measured := p.Solvent
		measured.TK = p.TK.Or(measured.TK)
		measured.PkPa = p.PkPa.Or(measured.PkPa)
		// The vapor factor is 1 unless the solvent's vapor is real, or holds an acid.
		g := law.Mixture.Trace(measured).Gamma1 * law.Mixture.TraceVaporFactor(p.Boiling)
		h.inverseT = append(h.inverseT, 1/measured.TK)
		h.lnH = append(h.lnH, math.Log(1000*p.K1.V*measured.PkPa/g))
	}
	return h, failure
}

// block returns residuals whose cost is the mean square deviation in ln H.
// Their derivatives are by the coefficients of 1 and of (1/T − mean)/spread.
func (h *henryPoints) block(mean, spread float64) fit.Block {
	weight := 1 / math.Sqrt(float64(len(h.boiled)))
	c := h.law.Coefficients() // A and B, which the search changes in place
	block := objective.TraceBlock(h.boiled, h.law.Mixture)
	block.Residuals.Write = func(r, jac []float64) {
		for i := range r {
			r[i] = weight * (c[0] + c[1]*h.inverseT[i] - h.lnH[i])
			if jac != nil {
				jac[2*i] = weight
				jac[2*i+1] = weight * (h.inverseT[i] - mean) / spread
			}
		}
	}

	// Beside K1 and alpha12, report ln H, at the temperature that was used for it.
	compareVolatilities := block.Compare
	block.Compare = func(into *fit.Comparison, i int) {
		p := &h.boiled[i]
		compareVolatilities(into, i)
		into.Add(p.Sample, &p.X, vle.VarLnH, vle.Some(h.lnH[i]), c[0]+c[1]*h.inverseT[i])
		into.Residuals[len(into.Residuals)-1].TK = vle.Some(p.TK.Or(p.Solvent.TK))
	}
	return block
}

// henryRegression returns the linear regression of A and B, and the law whose parameters it changes.
// The law holds only along the boiling curve at the pressure of its data.
func henryRegression(r *Request) (*fit.Regression, vle.TraceEquation, *vle.Failure) {
	law := vle.NewHenryLaw(r.Solvent.Mixture, 0, 0)
	if solute := r.Pool.Compounds[0]; solute.Psat != nil {
		law.Solute = new(solute.Pure())
	}
	h, failure := newHenryPoints(law, r.Sets())
	if failure != nil {
		return nil, nil, failure
	}
	if temperatures := lsq.CountDistinct(h.inverseT); len(h.boiled) < fit.FewestPoints || temperatures < 2 {
		return nil, nil, vle.Failf(vle.TooFewPoints,
			"too few points: %d usable, at %d temperatures, for 2 parameters", len(h.boiled), temperatures)
	}

	// A and B are almost collinear over so few kelvins, so the search is in a centered and scaled 1/T.
	mean, spread := stat.MeanStdDev(h.inverseT, nil)
	a, b := stat.LinearRegression(h.inverseT, h.lnH, nil, false)
	form := &fit.Series{
		Terms:        henryTerms,
		Coefficients: law.Coefficients(),
		Start:        []float64{a + b*mean, b * spread},
		FromBasis:    func(p []float64) []float64 { return []float64{p[0] - p[1]*mean/spread, p[1] / spread} },
	}
	return &fit.Regression{Form: form, Blocks: []fit.Block{h.block(mean, spread)}}, law, nil
}

// givenHenryRegression returns a regression with nothing free, by which a given law is scored.
func givenHenryRegression(law vle.HenryLaw, sets []*vle.Dataset) (*fit.Regression, *vle.Failure) {
	h, failure := newHenryPoints(law, sets)
	form := &fit.Series{Terms: henryTerms, Coefficients: law.Coefficients()}
	return &fit.Regression{Form: form, Blocks: []fit.Block{h.block(0, 1)}}, failure
}
