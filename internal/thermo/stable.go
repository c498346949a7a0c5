package thermo

// Boiler gives bubble points. A Mixture takes the liquid for one phase; a Stable lets it split in two.
type Boiler interface {
	// BubblePressure returns the pressure at which the liquid x boils at t, and writes each yi/xi into k.
	BubblePressure(t float64, x, k []float64) float64
	// Bubble finds the pressure at t or else the temperature at p, as Mixture.Bubble describes.
	Bubble(holdT bool, t, p float64, x, k []float64) (tK, pKPa float64)
}

// Stable is a binary that separates into two liquids wherever its model says so.
// It remembers the tie lines that it has found, and is not safe for concurrent use.
type Stable struct {
	mixture *Mixture
	gapsAt  map[float64][]Gap // by temperature
}

// NewStable returns the stable states of a binary.
func NewStable(m *Mixture) *Stable { return &Stable{mixture: m, gapsAt: map[float64][]Gap{}} }

// Forget drops the remembered tie lines. It must be called after every change of the mixture's parameters.
func (s *Stable) Forget() { clear(s.gapsAt) }

// Gaps returns the tie lines at t.
func (s *Stable) Gaps(t float64) []Gap {
	gaps, known := s.gapsAt[t]
	if !known {
		gaps = s.mixture.Liquid.Gaps(t)
		s.gapsAt[t] = gaps
	}
	return gaps
}

// GapAround returns the liquids into which the overall composition x1 separates at t, if it does.
func (s *Stable) GapAround(t, x1 float64) (Gap, bool) {
	for _, gap := range s.Gaps(t) {
		if gap.Holds(x1) {
			return gap, true
		}
	}
	return Gap{}, false
}

// ThreePhases returns the pressure and the y1 of the vapor over two liquids.
func (m *Mixture) ThreePhases(t float64, gap Gap) (pKPa, y1 float64) {
	// Both liquids have the same activities, so either gives the vapor.
	x := []float64{Logistic(gap.Lean), Logistic(-gap.Lean)}
	k := make([]float64, 2)
	pKPa = m.BubblePressure(t, x, k)
	return pKPa, k[0] * x[0]
}

// BubblePressure implements Boiler. Over two liquids, each k is y over the overall x.
func (s *Stable) BubblePressure(t float64, x, k []float64) float64 {
	gap, split := s.GapAround(t, x[0])
	if !split {
		return s.mixture.BubblePressure(t, x, k)
	}
	p, y1 := s.mixture.ThreePhases(t, gap)
	k[0], k[1] = y1/x[0], (1-y1)/x[1]
	return p
}

// Bubble implements Boiler.
func (s *Stable) Bubble(holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	return bubble(s, holdT, t, p, x, k)
}

// ExcessEnthalpy returns hE at t, in J/mol, as a function of the overall x1. Between two liquids it follows the lever rule.
func (s *Stable) ExcessEnthalpy(t float64) func(x1 float64) float64 {
	ofOneLiquid := s.mixture.Liquid.ExcessEnthalpy(t)
	return func(x1 float64) float64 {
		gap, split := s.GapAround(t, x1)
		if !split {
			return ofOneLiquid(x1)
		}
		lean, rich := Logistic(gap.Lean), Logistic(gap.Rich)
		return (ofOneLiquid(lean)*(rich-x1) + ofOneLiquid(rich)*(x1-lean)) / (rich - lean)
	}
}
