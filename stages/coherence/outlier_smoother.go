package coherence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"congener/internal/thermo"
)

const (
	// trendVariance makes the linear trend of a smoother free, for all practical purposes.
	trendVariance = 1e8
	// lengthScale is how far a curve's features extend. It is longer than the range of x, so that the curve acts as a spline.
	lengthScale = 3
	// mostOverPredicted caps a value over its prediction where that is not in logarithms, and so could be negative.
	mostOverPredicted = 100
)

// signalToNoise lists the ratios of the curve's variance to that of the noise which each smoother tries.
// They go from a nearly straight line to a curve that nearly passes through every point.
var signalToNoise = []float64{1e1, 1e3, 1e5, 1e7}

// smoother is one way to see a series as a smooth curve with noise: a Gaussian process with a linear trend
// and a Matérn 5/2 kernel (Rasmussen and Williams 2006, doi:10.7551/mitpress/3206.001.0001).
type smoother struct {
	inputs []composition
	values []float64
	// variances holds the noise of each value, relative to the other values' noise.
	variances []float64
	// isExponentiated means that values holds e to the power of the quantity of interest, over its geometric mean.
	isExponentiated bool
}

// newSmoother centers the values on 0, and scales the variances to a geometric mean of 1,
// so that the likelihoods of different smoothers can be compared.
func newSmoother(observations []observation, at locator, value, variance measure) smoother {
	n := len(observations)
	s := smoother{inputs: make([]composition, n), values: make([]float64, n), variances: make([]float64, n)}
	var meanValue, meanLnVariance float64
	for i := range observations {
		o := &observations[i]
		s.inputs[i], s.values[i], s.variances[i] = at(o), value(o), variance(o)
		meanValue += s.values[i] / float64(n)
		meanLnVariance += math.Log(s.variances[i]) / float64(n)
	}
	for i := range n {
		s.values[i] -= meanValue
		s.variances[i] /= math.Exp(meanLnVariance)
	}
	return s
}

// exponentiated turns a smoother into one of e to the power of its values, with the same relative noise. It overwrites s's slices.
func exponentiated(s smoother) smoother {
	for i, v := range s.values {
		s.values[i] = math.Exp(v)
		s.variances[i] *= math.Exp(2 * v)
	}
	s.isExponentiated = true
	return s
}

// prediction is what a smoother says of one point, from the other points.
type prediction struct {
	// lnLikelihood says how well the smoother explains the other points, up to a constant.
	lnLikelihood float64
	// residual is measured − predicted; it follows Student's distribution with this scale.
	residual, scale float64
}

// predictAll returns, for each ratio of signal to noise at which the arithmetic succeeds, the prediction of each point.
func (s *smoother) predictAll(noiseFloor float64, degreesOfFreedom int) [][]prediction {
	n := len(s.values)
	trend, curve := s.kernels()
	covariance := blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: make([]float64, n*n)}
	var all [][]prediction
	for _, ratio := range signalToNoise {
		floats.AddScaledTo(covariance.Data, trend, ratio, curve)
		for i, variance := range s.variances {
			covariance.Data[i*n+i] += variance
		}
		if predictions := s.leaveEachOut(covariance, noiseFloor, degreesOfFreedom); predictions != nil {
			all = append(all, predictions)
		}
	}
	return all
}

// kernels returns the covariances of the linear trend and of the curve, each as the upper triangle of an n by n matrix.
func (s *smoother) kernels() (trend, curve []float64) {
	n := len(s.values)
	trend, curve = make([]float64, n*n), make([]float64, n*n)
	for i, a := range s.inputs {
		for j, b := range s.inputs[:i+1] {
			squaredDistance := 0.0
			product := 1.0 // the trend's constant term
			for k := range a {
				squaredDistance += (a[k] - b[k]) * (a[k] - b[k])
				product += a[k] * b[k]
			}
			r := math.Sqrt(5*squaredDistance) / lengthScale
			trend[j*n+i] = trendVariance * product
			curve[j*n+i] = (1 + r + r*r/3) * thermo.Exp(-r)
		}
	}
	return trend, curve
}

// leaveEachOut predicts each point from the other points, in closed form. It overwrites the covariance K, and returns
// nil if K is not positive definite. The level of the noise is estimated from the other points' sum of squares,
// to which noiseFloor adds as one more residual.
func (s *smoother) leaveEachOut(covariance blas64.Symmetric, noiseFloor float64, degreesOfFreedom int) []prediction {
	// With K = UᵀU, its inverse is V Vᵀ for V = U⁻¹. That product need not be formed: only its diagonal is used.
	n := covariance.N
	v, ok := lapack64.Potrf(covariance)
	if !ok || !lapack64.Trtri(v) {
		return nil
	}

	// For the values f, Vᵀf gives the sum of squares fᵀK⁻¹f, and a further product with V gives K⁻¹f.
	solved := blas64.Vector{N: n, Inc: 1, Data: slices.Clone(s.values)}
	blas64.Trmv(blas.Trans, v, solved)
	sumOfSquares := blas64.Dot(solved, solved)
	blas64.Trmv(blas.NoTrans, v, solved)
	lnDeterminant := 0.0
	for i := range n {
		lnDeterminant -= 2 * math.Log(v.Data[i*n+i])
	}

	// Leaving out point i multiplies the determinant by (K⁻¹)ᵢᵢ, and takes its own term from the sum of squares.
	dof := float64(degreesOfFreedom)
	predictions := make([]prediction, n)
	for i := range predictions {
		row := v.Data[i*n+i : (i+1)*n]
		precision := floats.Dot(row, row) // (K⁻¹)ᵢᵢ
		w := solved.Data[i]
		otherSquares := max(sumOfSquares-w*w/precision, 0) + noiseFloor*noiseFloor
		predictions[i] = prediction{
			lnLikelihood: -(lnDeterminant+math.Log(precision))/2 - dof/2*math.Log(otherSquares),
			residual:     w / precision,
			scale:        math.Sqrt(otherSquares / dof / precision),
		}
		if s.isExponentiated {
			predictions[i] = predictions[i].inLogarithms(s.values[i])
		}
	}
	return predictions
}

// inLogarithms converts the prediction of a value to that of its logarithm.
func (p prediction) inLogarithms(value float64) prediction {
	predicted := max(value-p.residual, value/mostOverPredicted)
	return prediction{
		// The Jacobian is the product of the other values. That is 1/value, since the product of all is 1.
		lnLikelihood: p.lnLikelihood - math.Log(value),
		residual:     math.Log(value / predicted),
		scale:        p.scale / max(predicted, value),
	}
}
