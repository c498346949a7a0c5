package coherence

import (
	"math"

	"gonum.org/v1/gonum/mat"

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
	signal float64   // the curve's variance over that of the noise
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

// predictEach leaves out each point in turn, in closed form. floor is a noise
// level that counts as one more observation, which keeps exact data from having none.
func (s *smoother) predictEach(floor float64, dof int) []prediction {
	n := len(s.values)
	covariance := mat.NewSymDense(n, nil)
	for i, a := range s.places {
		for j, b := range s.places[:i+1] {
			distance, product := 0.0, 1.0
			for k := range a {
				distance, product = distance+(a[k]-b[k])*(a[k]-b[k]), product+a[k]*b[k]
			}
			r := math.Sqrt(5*distance) / reach
			v := trendVariance*product + s.signal*(1+r+r*r/3)*math.Exp(-r) // Matérn 5/2
			if i == j {
				v += s.noise[i]
			}
			covariance.SetSym(j, i, v)
		}
	}
	var cholesky mat.Cholesky
	var precision mat.SymDense
	if !cholesky.Factorize(covariance) || cholesky.InverseTo(&precision) != nil {
		return nil
	}
	var weighted mat.VecDense
	values := mat.NewVecDense(n, s.values)
	weighted.MulVec(&precision, values)
	squares, lnDeterminant := mat.Dot(values, &weighted), cholesky.LogDet()
	predictions := make([]prediction, n)
	for i := range predictions {
		w, q := weighted.AtVec(i), precision.At(i, i)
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
