package predict

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"congener/internal/derive"
	"congener/internal/kinds"
	"congener/internal/library"
	"congener/internal/vle"
)

const (
	// closure is how far the fractions of a liquid may miss a sum of 1 by their rounding.
	closure = 0.01
	// notRecommended is added to the remoteness of a model that is not recommended. To displace a recommended model,
	// it must be nearer by that much: by a factor of 20 in P.
	notRecommended = 3
)

// Rows answers each row of a table of states, with the best of the stored models that the choice allows.
// A row that cannot be answered gets a note that says why.
func Rows(readings []vle.Reading, stored *library.Stored, choice library.Choice) []vle.BubblePoint {
	answers := make([]vle.BubblePoint, len(readings))
	// A table usually has many rows of the same compounds, so their models are looked up once.
	modelsOf := map[string][]vle.Model{}
	for i := range readings {
		liquid, compounds, err := liquidOf(&readings[i], stored)
		if err != nil {
			answers[i] = vle.BubblePoint{Row: readings[i].Row, Components: liquid.Components, Notes: []string{err.Error()}}
			continue
		}
		key := fmt.Sprint(liquid.Components)
		if _, seen := modelsOf[key]; !seen {
			modelsOf[key] = stored.Of(compounds, choice)
		}
		answers[i] = bestAnswer(modelsOf[key], liquid)
		answers[i].Row = readings[i].Row
	}
	return answers
}

// liquidOf returns the state that a row asks for, and its compounds. Even with an error, the liquid has its components.
func liquidOf(r *vle.Reading, stored *library.Stored) (Liquid, []*vle.Compound, error) {
	compounds, errOfNames := resolveAll(r.Components, stored)
	liquid := Liquid{Components: vle.ComponentsOf(compounds), TraceX1: stored.TraceX1}
	switch {
	case r.Unreadable != "":
		return liquid, nil, errors.New(r.Unreadable)
	case errOfNames != nil:
		return liquid, nil, errOfNames
	case compounds == nil:
		return liquid, nil, errors.New("the compounds are not named")
	}
	if err := checkCondition(r); err != nil {
		return liquid, nil, err
	}
	liquid.TK, liquid.PkPa = r.TK.Opt, r.PkPa.Opt
	var err error
	liquid.X, err = moleFractions(r.Stated, compounds)
	return liquid, compounds, err
}

// resolveAll returns a compound for each name, and the first error. A name that is not known gets a compound that has
// only that name, so that the answer can still list it.
func resolveAll(names []string, stored *library.Stored) (compounds []*vle.Compound, firstErr error) {
	for _, name := range names {
		c, err := stored.Resolve(name)
		if err != nil {
			c = &vle.Compound{Component: vle.Component{Name: name}}
		} else if slices.ContainsFunc(compounds, func(other *vle.Compound) bool { return other.CAS == c.CAS }) {
			err = fmt.Errorf("%s is named twice", c.Name)
		}
		if firstErr == nil {
			firstErr = err
		}
		compounds = append(compounds, c)
	}
	return compounds, firstErr
}

// checkCondition checks the quantity that is held: T if the row has one, and else P.
func checkCondition(r *vle.Reading) error {
	held, lacksUnit := r.PkPa, r.BareP
	if r.TK.OK {
		held, lacksUnit = r.TK, r.BareT
	}
	switch {
	case !held.OK:
		return errors.New("the row has neither T nor P")
	case lacksUnit:
		return errors.New("the header gives no unit; write T/K or P/kPa")
	case held.V <= 0:
		return errors.New("neither T nor P may be 0 or less")
	}
	return nil
}

// moleFractions returns the composition of a row's liquid as mole fractions that sum to 1.
func moleFractions(stated vle.Stated, compounds []*vle.Compound) ([]float64, error) {
	if len(compounds) == 1 {
		return []float64{1}, nil
	}

	// derive converts mass fractions, and finds a fraction that is left out by difference.
	p := vle.Point{Stated: stated}
	derive.Values(&p, compounds, false)
	x := make([]float64, len(compounds))
	sum := 0.0
	for i := range x {
		if !p.X[i].OK {
			return nil, errors.New("the liquid's composition is incomplete, or by mass with a molar mass unknown")
		}
		x[i] = p.X[i].V
		sum += x[i]
	}
	if slices.Min(x) < 0 || slices.Max(x) > 1 || math.Abs(sum-1) > closure {
		return nil, errors.New("fractions must lie within 0 and 1, and sum to 1")
	}

	// Fractions that already sum to 1 are left alone, so that they come back as they were written.
	if vle.Tidy(sum) != 1 {
		for i := range x {
			x[i] /= sum
		}
	}
	return x, nil
}

// bestAnswer returns the answer of the model whose data lie nearest to the state; of equally near ones, the first.
func bestAnswer(models []vle.Model, liquid Liquid) vle.BubblePoint {
	if len(models) == 0 {
		note := "the results have no such fit of " + vle.Names(liquid.Components)
		return vle.BubblePoint{Components: liquid.Components, Notes: []string{note}}
	}
	var best vle.BubblePoint
	var least float64
	for i := range models {
		answer := BubblePoint(&models[i], liquid)
		if distance := remoteness(&models[i], &answer, liquid.TraceX1); i == 0 || distance < least {
			best, least = answer, distance
		}
	}
	return best
}

// remoteness returns how far an answer lies from its model's data, as a rough sum of the relative distance in T, the
// distance in ln P, and the distances in x. It is infinite if there is no answer.
func remoteness(m *vle.Model, answer *vle.BubblePoint, traceX1 vle.Opt) float64 {
	if answer.FitID == "" {
		return math.Inf(1)
	}
	s := state{tK: answer.TK.V, x: make([]float64, len(m.Components)), traceX1: traceX1}
	for i, c := range answer.Components {
		s.x[m.Index(c.CAS)] = answer.X[i].V
	}

	distance := m.Domain.TK.Distance(s.tK) / s.tK
	if !m.Has(vle.FlagNoVLE) { // a fit without VLE may have no range of P
		lnP := vle.Interval{Min: math.Log(m.Domain.PkPa.Min), Max: math.Log(m.Domain.PkPa.Max)}
		distance += lnP.Distance(math.Log(answer.PkPa.V))
	}

	// Composition counts only among three components, where it tells a dilute fit from a concentrated one.
	for i, r := range measuredRanges(m, s) {
		if isSolute := i == 0 && kinds.Of(m.Kind).Trace; isSolute {
			distance += r.distance() / cmp.Or(traceX1.V, defaultTraceX1)
		} else if len(s.x) > 2 {
			distance += r.distance()
		}
	}
	if !m.Recommended {
		distance += notRecommended
	}
	return distance
}
