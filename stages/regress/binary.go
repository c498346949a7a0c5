package regress

import (
	"math"

	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// The error after a Newton step is of the order of its square, so a step this small is the last.
	lastStepK        = 1e-5
	maxStepK         = 40.0
	bubbleIterations = 40
)

// binaryKernel is a finiteProblem's objective for a binary without dimers, with its analytic Jacobian.
type binaryKernel struct {
	*finiteProblem
	formula thermo.Kernels
	// The liquid as last evaluated.
	t     float64
	terms thermo.BinaryTerms
	gamma thermo.BinaryGamma
}

func newBinaryKernel(f *finiteProblem) *binaryKernel {
	return &binaryKernel{finiteProblem: f, formula: f.mixture.Liquid.Model.Kernels()}
}

func (b *binaryKernel) evaluate(t, x1 float64) {
	if t != b.t {
		b.t = t
		b.formula.PrepareBinary(&b.mixture.Liquid, t, &b.terms)
	}
	b.formula.Binary(&b.terms, x1, &b.gamma)
}

// slopes returns the derivatives of both ln γ in a parameter.
func (b *binaryKernel) slopes(s slot, perRT float64) (float64, float64) {
	switch s.field {
	case nonRandomness:
		return b.gamma.DC[0], b.gamma.DC[1]
	case energySlope:
		perRT *= b.t - b.traits.ReferenceK
	case energy, offset:
	}
	return perRT * b.gamma.DTheta[0][s.i], perRT * b.gamma.DTheta[1][s.i]
}

// response is a residual with its derivatives in the two ln γ.
type response struct{ value, by1, by2 float64 }

func (b *binaryKernel) residuals(p, r, jac []float64, estimate bool) {
	b.apply(p)
	b.t = math.NaN()
	row, n := 0, len(b.free)
	var rows [3]response
	for i := range b.points {
		pt := &b.points[i]
		switch {
		case b.objective != vle.ObjectiveBubble:
			b.activity(pt, &rows)
		case pt.sample.AtMeasuredT || estimate:
			b.atTemperature(pt, &rows)
		default:
			b.atPressure(pt, &rows)
		}
		own := rows[:b.rowsOf(pt)]
		for j := range own {
			r[row+j] = own[j].value
		}
		if jac != nil {
			perRT := 1 / (b.mixture.Liquid.R * b.t)
			for k, s := range b.free {
				d1, d2 := b.slopes(s, perRT)
				for j := range own {
					jac[(row+j)*n+k] = own[j].by1*d1 + own[j].by2*d2
				}
			}
		}
		row += len(own)
	}
}

func (b *binaryKernel) activity(pt *finitePoint, rows *[3]response) {
	b.evaluate(pt.t, pt.x[0])
	var r [2]float64
	b.gammaResiduals(pt, b.gamma.Ln[:], r[:])
	if b.objective == vle.ObjectiveGibbs {
		rows[0] = response{r[0], pt.x[0], pt.x[1]}
		return
	}
	rows[0], rows[1] = response{r[0], math.Exp(b.gamma.Ln[0]), 0}, response{r[1], 0, math.Exp(b.gamma.Ln[1])}
}

// atTemperature is the bubble pressure; for an isobaric point, the estimate of its bubble temperature.
func (b *binaryKernel) atTemperature(pt *finitePoint, rows *[3]response) {
	b.evaluate(pt.t, pt.x[0])
	p1, p2 := pt.x[0]*pt.fugacity[0]*math.Exp(b.gamma.Ln[0]), pt.x[1]*pt.fugacity[1]*math.Exp(b.gamma.Ln[1])
	inverse, ratio := 1/(p1+p2), (p1+p2)/pt.p
	y1, y2 := p1*inverse, p2*inverse
	if pt.sample.AtMeasuredT {
		rows[0] = response{ratio - 1, ratio * y1, ratio * y2}
	} else {
		scale := -1 / (pt.t * (pt.x[0]*pt.slope[0] + pt.x[1]*pt.slope[1]))
		rows[0] = response{scale * math.Log(ratio), scale * y1, scale * y2}
	}
	k1, k2 := y1/pt.y[0], y2/pt.y[1]
	rows[1], rows[2] = response{k1 - 1, k1 * y2, -k1 * y2}, response{k2 - 1, -k2 * y1, k2 * y1}
}

// atPressure finds the bubble temperature by Newton's method. Its derivatives follow from the implicit function theorem.
func (b *binaryKernel) atPressure(pt *finitePoint, rows *[3]response) {
	liquid, t := &b.mixture.Liquid, pt.t
	fugacity, slope := [2]float64(pt.fugacity[:2]), [2]float64(pt.slope[:2])
	for range bubbleIterations {
		b.evaluate(t, pt.x[0])
		theta12 := (liquid.Pairs[0][1].AT/liquid.R - b.terms.Theta[0]) / t
		theta21 := (liquid.Pairs[1][0].AT/liquid.R - b.terms.Theta[1]) / t
		var partial, byT [2]float64 // each partial pressure, and its logarithmic slope in T
		for i := range 2 {
			partial[i] = pt.x[i] * fugacity[i] * math.Exp(b.gamma.Ln[i])
			byT[i] = slope[i] + b.gamma.DTheta[i][0]*theta12 + b.gamma.DTheta[i][1]*theta21
		}
		total := partial[0] + partial[1]
		y1, y2 := partial[0]/total, partial[1]/total
		mean, gap := y1*byT[0]+y2*byT[1], math.Log(total/pt.p)
		// The step is taken in 1/T, in which ln P is nearly straight.
		step := -gap / (mean + gap/t)
		if math.Abs(step) < lastStepK {
			k1, k2 := y1/pt.y[0]*(1+(byT[0]-mean)*step), y2/pt.y[1]*(1+(byT[1]-mean)*step)
			t1, t2 := -y1/mean, -y2/mean
			rows[0] = response{(t+step)/pt.t - 1, t1 / pt.t, t2 / pt.t}
			rows[1] = response{k1 - 1, k1 * (1 + byT[0]*t1), k1 * byT[0] * t2}
			rows[2] = response{k2 - 1, k2 * byT[1] * t1, k2 * (1 + byT[1]*t2)}
			return
		}
		if !(mean > 0) {
			break
		}
		t -= math.Copysign(min(math.Abs(step), maxStepK), gap)
		for i := range 2 {
			fugacity[i], slope[i] = b.mixture.Pure[i].Fugacity(t)
		}
	}
	rows[0].value = math.NaN()
}
