package coherence

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"congener/internal/thermo"
	"congener/internal/vle"
)

const (
	// trendVariance makes the linear trend of a smoother free, for all practical purposes.
	trendVariance = 1e8
	// reach is how far a curve's features extend. It is long, so that the curve acts as a spline.
	reach = 3
)

// place locates a point among the others.
type place [vle.MaxComponents]float64

// smoother is one way to see a series as a smooth curve with noise: a Gaussian
// process with a linear trend (Rasmussen and Williams 2006, doi:10.7551/mitpress/3206.001.0001).
type smoother struct {
	places []place
	values []float64
	noise  []float64 // each point's relative variance; their geometric mean is 1
	// exponential means that values holds e to the quantity of interest, over its geometric mean.
	exponential bool
}

// prediction is what the other points say of one.
type prediction struct {
	// lnEvidence says how well the smoother explains the other points.
	lnEvidence float64
	// residual is measured − predicted; it follows Student's distribution with this scale.
	residual, scale float64
}

// predictAll returns each point's prediction under each of several signals: the curve's variance over that of the noise.
func (s *smoother) predictAll(floor float64, dof int) (all [][]prediction) {
	n := len(s.values)
	trend, curve, covariance := make([]float64, n*n), make([]float64, n*n), make([]float64, n*n)
	for i, a := range s.places {
		for j, b := range s.places[:i+1] {
			distance, product := 0.0, 1.0
			for k := range a {
				distance, product = distance+(a[k]-b[k])*(a[k]-b[k]), product+a[k]*b[k]
			}
			r := math.Sqrt(5*distance) / reach
			trend[j*n+i], curve[j*n+i] = trendVariance*product, (1+r+r*r/3)*thermo.Exp(-r) // Matérn 5/2
		}
	}
	for _, signal := range []float64{1e1, 1e3, 1e5, 1e7} {
		floats.AddScaledTo(covariance, trend, signal, curve)
		for i, noise := range s.noise {
			covariance[i*n+i] += noise
		}
		if p := s.predictEach(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: covariance}, floor, dof); p != nil {
			all = append(all, p)
		}
	}
	return all
}

// predictEach leaves out each point in turn, in closed form, and overwrites the covariance. floor is a noise
// level that counts as one more observation, which keeps exact data from having none.
func (s *smoother) predictEach(covariance blas64.Symmetric, floor float64, dof int) []prediction {
	n := covariance.N
	// With the covariance as UᵀU, its inverse is V Vᵀ for V = U⁻¹, and only that product's diagonal is needed.
	v, ok := lapack64.Potrf(covariance)
	if !ok || !lapack64.Trtri(v) {
		return nil
	}
	weighted := blas64.Vector{N: n, Inc: 1, Data: slices.Clone(s.values)}
	blas64.Trmv(blas.Trans, v, weighted)
	squares, lnDeterminant := blas64.Dot(weighted, weighted), 0.0
	blas64.Trmv(blas.NoTrans, v, weighted)
	for i := range n {
		lnDeterminant -= 2 * math.Log(v.Data[i*n+i])
	}
	predictions := make([]prediction, n)
	for i := range predictions {
		row := v.Data[i*n+i : (i+1)*n]
		w, q := weighted.Data[i], floats.Dot(row, row)
		others := max(squares-w*w/q, 0) + floor*floor
		predictions[i] = prediction{
			lnEvidence: -(lnDeterminant+math.Log(q))/2 - float64(dof)/2*math.Log(others),
			residual:   w / q, scale: math.Sqrt(others / float64(dof) / q),
		}
		if p := &predictions[i]; s.exponential {
			predicted := max(s.values[i]-p.residual, s.values[i]/100)
			p.lnEvidence -= math.Log(s.values[i])
			p.residual, p.scale = math.Log(s.values[i]/predicted), p.scale/max(predicted, s.values[i])
		}
	}
	return predictions
}
