package coherence

import (
	"fmt"
	"math"
	"slices"

	"congener/internal/settings"
	"congener/internal/thermo"
	"congener/internal/vle"
)

// channels returns the quantities that the outlier screen follows along a set.
func channels(observations []observation, set *vle.Dataset, components []vle.Component, rules *settings.Outlier) []*channel {
	all := []*channel{boilingChannel(observations, len(components), set.Condition, rules)}
	for i := range components {
		if i == 0 || len(components) > 2 {
			all = append(all, vaporChannel(observations, i, components[i].Name, rules))
		}
	}
	return all
}

// angle spreads out both ends of a fraction, where equilibria change fastest.
func angle(f place) place {
	for i, v := range f {
		f[i] = math.Asin(math.Sqrt(v)) * 2 / math.Pi
	}
	return f
}

// logarithmic suits a curve that keeps bending as a component vanishes.
func logarithmic(f place) place {
	for i, v := range f {
		f[i] = logit(0.005+0.99*v) / 10
	}
	return f
}

func plain(f place) place { return f }

// exponentiated returns the view of e to the power of s's values, with the same relative noise.
func exponentiated(s smoother) smoother {
	for i, v := range s.values {
		s.values[i], s.noise[i] = math.Exp(v), s.noise[i]*math.Exp(2*v)
	}
	s.exponential = true
	return s
}

func between(a, b place) place {
	for i := range a {
		a[i] = (a[i] + b[i]) / 2
	}
	return a
}

// view builds a smoother from each observation's place, value and variance.
func view(observations []observation, at func(o *observation) (where place, value, variance float64)) smoother {
	var s smoother
	lnMean, mean := 0.0, 0.0
	for i := range observations {
		where, value, variance := at(&observations[i])
		s.places, s.values, s.noise = append(s.places, where), append(s.values, value), append(s.noise, variance)
		lnMean, mean = lnMean+math.Log(variance)/float64(len(observations)), mean+value/float64(len(observations))
	}
	for i := range s.noise {
		s.noise[i], s.values[i] = s.noise[i]/math.Exp(lnMean), s.values[i]-mean
	}
	return s
}

// addGuide records each observation's residual from one more guide.
func (c *channel) addGuide(off func(o *observation) float64) {
	residuals := make([]float64, len(c.observations))
	for i := range residuals {
		residuals[i] = off(&c.observations[i])
	}
	c.offGuides = append(c.offGuides, residuals)
}

func logit(f float64) float64 { return math.Log(f / (1 - f)) }

// vaporChannel follows the logarithm of one component's volatility relative to the rest.
func vaporChannel(observations []observation, i int, name string, rules *settings.Outlier) *channel {
	c := &channel{floor: 0.005, endsCritical: true, observations: slices.DeleteFunc(slices.Clone(observations), func(o observation) bool {
		return !o.hasY || min(o.x[i], o.y[i]) <= 0 || max(o.x[i], o.y[i]) >= 1
	})}
	powers := []float64{1, 2}
	variance := func(o *observation, power float64) float64 {
		x, y := o.x[i], o.y[i]
		return math.Pow(y*(1-y), -power) + math.Pow(x*(1-x), -power)
	}
	for _, warp := range []func(place) place{angle, plain, logarithmic} {
		for _, power := range powers {
			c.views = append(c.views, view(c.observations, func(o *observation) (place, float64, float64) {
				return warp(o.x), logit(o.y[i]) - logit(o.x[i]), variance(o, power)
			}))
		}
	}
	for g := range observations[0].guides {
		off := func(o *observation) float64 { return logit(o.y[i]) - logit(o.guides[g].y[i]) }
		for _, power := range powers {
			c.views = append(c.views, view(c.observations, func(o *observation) (place, float64, float64) { return angle(o.x), off(o), variance(o, power) }))
		}
		c.addGuide(off)
	}
	c.judge = func(o *observation, residual float64) (float64, string) {
		expected := 1 / (1 + math.Exp(residual-logit(o.y[i])))
		return math.Abs(o.y[i]-expected) / rules.MinY,
			fmt.Sprintf("y of %s is %.4f where the other points give %.4f", name, o.y[i], expected)
	}
	return c
}

// boilingChannel follows ln P along an isotherm, or its equivalent in 1/T along an isobar.
func boilingChannel(observations []observation, components int, condition vle.Condition, rules *settings.Outlier) *channel {
	c := &channel{floor: 0.002, observations: observations}
	meanT := 0.0
	for _, o := range observations {
		meanT += o.TK.V / float64(len(observations))
	}
	levelAt := func(tK, pKPa float64) float64 {
		if condition == vle.Isobaric {
			return thermo.TroutonRounded * meanT / tK
		}
		return math.Log(pKPa)
	}
	level := func(o *observation) float64 { return levelAt(o.TK.V, o.PkPa.V) }
	against := func(warp func(place) place) smoother {
		return view(observations, func(o *observation) (place, float64, float64) { return warp(o.x), level(o), 1 })
	}
	// Where Henry's law holds, P itself is straight and its logarithm is not.
	c.views = []smoother{against(angle), against(logarithmic), exponentiated(against(plain))}
	if !slices.ContainsFunc(observations, func(o observation) bool { return !o.hasY }) {
		c.views = append(c.views,
			view(observations, func(o *observation) (place, float64, float64) { return between(o.x, o.y), level(o), 1 }),
			// With Σ x ln(y/x) added, ln P becomes gE/RT plus a straight line.
			view(observations, func(o *observation) (place, float64, float64) {
				value, variance := level(o), 1.0
				for i := range components {
					if o.x[i] > 0 && o.y[i] > 0 {
						value += o.x[i] * math.Log(o.y[i]/o.x[i])
						variance += vaporNoise * (o.x[i]/o.y[i] - 1) * (o.x[i]/o.y[i] - 1)
					}
				}
				return o.x, value, variance
			}))
	}
	for g := range observations[0].guides {
		off := func(o *observation) float64 { return level(o) - levelAt(o.guides[g].tK, o.guides[g].pKPa) }
		c.views = append(c.views, view(observations, func(o *observation) (place, float64, float64) { return angle(o.x), off(o), 1 }))
		c.addGuide(off)
	}
	c.judge = func(o *observation, residual float64) (float64, string) {
		if condition == vle.Isobaric {
			expected := thermo.TroutonRounded * meanT / (level(o) - residual)
			return math.Abs(o.TK.V-expected) / rules.MinTK,
				fmt.Sprintf("T is %.2f K where the other points give %.2f K", o.TK.V, expected)
		}
		return math.Abs(math.Expm1(residual)) / rules.MinP,
			fmt.Sprintf("P is %.5g kPa where the other points give %.5g kPa", o.PkPa.V, o.PkPa.V*math.Exp(-residual))
	}
	return c
}
