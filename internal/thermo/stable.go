package thermo

// Boiler gives bubble points: a Mixture those of one liquid, and a Stable those of two where the liquid splits.
type Boiler interface {
	BubblePressure(t float64, x, k []float64) float64
	Bubble(holdT bool, t, p float64, x, k []float64) (tK, pKPa float64)
}

// Stable is a binary that separates into two liquids wherever its model says so.
// It remembers the tie lines that it has found, and is not safe for concurrent use.
type Stable struct {
	mixture *Mixture
	gaps    map[float64][]Gap
}

// NewStable returns the stable states of a binary.
func NewStable(m *Mixture) *Stable { return &Stable{mixture: m, gaps: map[float64][]Gap{}} }

// Forget must follow a change of the mixture's parameters.
func (s *Stable) Forget() { clear(s.gaps) }

// Gaps returns the tie lines at t.
func (s *Stable) Gaps(t float64) []Gap {
	gaps, known := s.gaps[t]
	if !known {
		gaps = s.mixture.Liquid.Gaps(t)
		s.gaps[t] = gaps
	}
	return gaps
}

// GapAround returns the liquids into which the overall composition x1 separates at t, if it does.
func (s *Stable) GapAround(t, x1 float64) (Gap, bool) {
	for _, g := range s.Gaps(t) {
		if g.Holds(x1) {
			return g, true
		}
	}
	return Gap{}, false
}

// ThreePhases returns the pressure and the y1 of the vapor over two liquids.
func (m *Mixture) ThreePhases(t float64, g Gap) (pKPa, y1 float64) {
	x, k := []float64{Logistic(g.Lean), Logistic(-g.Lean)}, make([]float64, 2)
	pKPa = m.BubblePressure(t, x, k)
	return pKPa, k[0] * x[0]
}

// BubblePressure implements Boiler. Over two liquids, each k is y over the overall x.
func (s *Stable) BubblePressure(t float64, x, k []float64) float64 {
	g, split := s.GapAround(t, x[0])
	if !split {
		return s.mixture.BubblePressure(t, x, k)
	}
	p, y1 := s.mixture.ThreePhases(t, g)
	k[0], k[1] = y1/x[0], (1-y1)/x[1]
	return p
}

// Bubble implements Boiler.
func (s *Stable) Bubble(holdT bool, t, p float64, x, k []float64) (tK, pKPa float64) {
	return bubble(s, holdT, t, p, x, k)
}

// ExcessEnthalpy is Liquid.ExcessEnthalpy, with the lever rule between two liquids.
func (s *Stable) ExcessEnthalpy(t float64) func(x1 float64) float64 {
	ofOne := s.mixture.Liquid.ExcessEnthalpy(t)
	return func(x1 float64) float64 {
		g, split := s.GapAround(t, x1)
		if !split {
			return ofOne(x1)
		}
		lean, rich := Logistic(g.Lean), Logistic(g.Rich)
		return (ofOne(lean)*(rich-x1) + ofOne(rich)*(x1-lean)) / (rich - lean)
	}
}
