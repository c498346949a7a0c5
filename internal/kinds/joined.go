package kinds

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"congener/internal/objective"
	"congener/internal/settings"
	"congener/internal/suggest"
	"congener/internal/vle"
)

// mostLiquidKPa is the pressure up to which a liquid's properties are taken to be those at its bubble point.
const mostLiquidKPa = 2000

// IsVLE reports whether a set is of one liquid under its vapor.
func IsVLE(set *vle.Dataset) bool { return Of(set.Kind).Phenomena == nil }

// OnlyVLE returns those sets that are.
func OnlyVLE(sets []*vle.Dataset) []*vle.Dataset {
	return slices.DeleteFunc(slices.Clone(sets), func(set *vle.Dataset) bool { return !IsVLE(set) })
}

// CheckWeights reports a weight that is negative, or of no kind that can have one.
func CheckWeights(weights map[vle.Kind]float64) error {
	var known []vle.Kind
	for _, k := range all {
		if k.Block != nil {
			known = append(known, k.Name)
		}
	}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(weights)) {
		if w := weights[name]; !slices.Contains(known, name) {
			errs = append(errs, fmt.Errorf("fit.weights: %w", suggest.Unknown("kind of data", string(name), known)))
		} else if !(w >= 0) || math.IsInf(w, 0) {
			errs = append(errs, fmt.Errorf("fit.weights: that of %s must be a number, and not negative", name))
		}
	}
	return errors.Join(errs...)
}

// Admit returns the pool with those sets excluded that the settings give no part in any fit.
func Admit(pool *vle.Pool, method *settings.Method) *vle.Pool {
	sets := slices.Clone(pool.Sets)
	for i, set := range sets {
		if method.Fit.Weight(set.Kind) == 0 {
			sets[i] = set.Excluding(cmp.Or(set.Excluded, "its kind has the weight 0 under fit.weights"))
		}
	}
	if slices.Contains(finiteObjectives(pool.WithSets(sets), method), vle.ObjectiveScaled) {
		return pool.WithSets(sets)
	}
	for i, set := range sets {
		if !IsVLE(set) {
			sets[i] = set.Excluding(cmp.Or(set.Excluded, "only the objective scaled takes this kind of data"))
		}
	}
	return pool.WithSets(sets)
}

// finiteObjectives returns the chosen ones or, for a pool with no VLE, the one that can take it.
func finiteObjectives(pool *vle.Pool, method *settings.Method) []vle.Objective {
	if used := pool.Used(); len(used) > 0 && len(OnlyVLE(used)) == 0 {
		return []vle.Objective{vle.ObjectiveScaled}
	}
	return objective.ForFinite(method.Objectives)
}

// outsideLiquid says why a point is too near a critical point, or at too high a pressure, for an activity model.
func outsideLiquid(shareOfCritical float64) func(*vle.Point, []*vle.Compound, *settings.Method) string {
	return func(p *vle.Point, compounds []*vle.Compound, method *settings.Method) string {
		for _, c := range compounds {
			if c.CriticalK.OK && p.TK.V >= shareOfCritical*c.CriticalK.V {
				return fmt.Sprintf("%g K is too hot for a model of liquid %s, whose critical point is at %.4g K", p.TK.V, c.Name, c.CriticalK.V)
			}
			if p.Stated.OverallX && (c.Psat == nil || !(p.PkPa.V > c.Psat.At(p.TK.V))) {
				return fmt.Sprintf("z is an overall composition, and P is not known to be above the vapor pressure of %s", c.Name)
			}
		}
		limitKPa := float64(mostLiquidKPa)
		if p.Stated.Phenomenon.HasVapor() {
			limitKPa = method.Virial.UpToKPa
		}
		if p.PkPa.V > limitKPa {
			return fmt.Sprintf("%g kPa is above the %g up to which an activity model is used", p.PkPa.V, limitKPa)
		}
		return ""
	}
}

// wanted is a value that a row must have, by its name.
type wanted struct {
	name  string
	given bool
}

func lacksAny(values ...wanted) Gap {
	var missing []string
	for _, v := range values {
		if !v.given {
			missing = append(missing, v.name)
		}
	}
	return rowLacks(missing)
}

// temperaturesOf returns even steps over the temperatures of some sets, and a margin beyond them.
func temperaturesOf(sets []*vle.Dataset, marginK float64) []float64 {
	samples := slices.DeleteFunc(vle.AcceptedPoints(sets...), func(s vle.Sample) bool { return !s.TK.OK })
	if len(samples) == 0 {
		return nil
	}
	span := vle.Span(samples, func(s vle.Sample) float64 { return s.TK.V })
	steps := make([]float64, curveSteps+1)
	for i := range steps {
		steps[i] = span.Min - marginK + (span.Width()+2*marginK)*float64(i)/curveSteps
	}
	return steps
}
