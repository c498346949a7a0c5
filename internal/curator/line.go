package curator

// The selectors that this file writes name data by their compounds, their source and their values. They hold no row,
// file or id, since those change when rows are inserted or files are added.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"congener/internal/lists"
	"congener/internal/settings"
	"congener/internal/vle"
)

// A value is written to usualDigits significant digits, which few tables pass.
// It gets more, up to mostDigits, if that is what it takes to tell its point from another.
const usualDigits, mostDigits = 5, 11

// A value that is given loosely may be off by about the usual error of a measurement: looseK in T, and looseShare of
// anything else. A wrong unit, or the fault for which a set is left out, is far larger.
const looseK, looseShare = 0.3, 0.01

// SelectorsOfPoints returns the selectors, as the inside of a YAML mapping, of just the given points of a set.
// They also select any exact copies of those points in the same source.
func SelectorsOfPoints(set *vle.Dataset, points []*vle.Point) string {
	var written []string
	for _, p := range points {
		if values := writeValues(set, p); !slices.Contains(written, values) {
			written = append(written, values)
		}
	}
	if len(written) == 1 {
		return systemAndSource(set) + ", " + written[0]
	}
	return fmt.Sprintf("%s, points: [{%s}]", systemAndSource(set), strings.Join(written, "}, {"))
}

// SelectorsOfSet returns the selectors, as the inside of a YAML mapping, of the whole of one of a run's sets.
// They name the set by one of its points, so they still hold when it gains or loses others.
func SelectorsOfSet(set *vle.Dataset, all []*vle.Dataset) string {
	others := lists.Filter(all, func(other *vle.Dataset) bool {
		return other.ID != set.ID && slices.Equal(other.Components, set.Components)
	})
	point := typicalPoint(set, others)

	// A set with a label, such as the name of its sheet, stays that set when its numbers are corrected a little.
	// Its point then only guards against another table of the same name, and may be given loosely.
	if set.Label != "" {
		loosely := strings.Join(lists.Map(measuredValues(set, point), keyedValue.writeLoosely), ", ")
		values, err := settings.ParsePointValues("{" + loosely + "}")
		d := &settings.Decision{SourceIs: set.Source, Dataset: set.Label, SetWith: &values}
		isSelected := func(other *vle.Dataset) bool { return selectsSet(d, other) }
		if err == nil && isSelected(set) && !slices.ContainsFunc(others, isSelected) {
			return fmt.Sprintf("%s, dataset: %q, set_with: {%s}", systemAndSource(set), set.Label, loosely)
		}
	}
	return fmt.Sprintf("%s, set_with: {%s}", systemAndSource(set), writeValues(set, point))
}

// systemAndSource quotes both, since they are users' text. YAML's escapes include Go's.
func systemAndSource(set *vle.Dataset) string {
	return fmt.Sprintf("system: %q, source_is: %q", vle.Names(set.Components), set.Source)
}

// typicalPoint returns the point by which a set is told from the others of its system. The set must have a point.
func typicalPoint(set *vle.Dataset, others []*vle.Dataset) *vle.Point {
	inOtherSets := map[vle.Fingerprint]bool{}
	for _, other := range others {
		for i := range other.Points {
			inOtherSets[other.Points[i].Fingerprint()] = true
		}
	}

	// Each preference narrows the choice, unless it would leave none. A point that another set has too would name both.
	// And one that is rejected or in doubt is the likeliest to be corrected in its table.
	candidates := make([]*vle.Point, len(set.Points))
	for i := range set.Points {
		candidates[i] = &set.Points[i]
	}
	for _, preferred := range []func(*vle.Point) bool{
		func(p *vle.Point) bool { return p.Status != vle.Incomplete },
		func(p *vle.Point) bool { return !inOtherSets[p.Fingerprint()] },
		func(p *vle.Point) bool { return p.Status == vle.Accepted && !p.NeedsReview },
	} {
		if narrowed := lists.Filter(candidates, preferred); narrowed != nil {
			candidates = narrowed
		}
	}

	// The middle one is taken, since sets often share their pure ends.
	_, middle := lists.MiddlePair(candidates, func(a, b *vle.Point) int {
		first, second := a.All(), b.All()
		return slices.CompareFunc(first[:], second[:], vle.Opt.Compare)
	})
	return middle
}

// writeValues returns a point's values as the inside of a YAML mapping, in the fewest digits that select it alone.
func writeValues(set *vle.Dataset, p *vle.Point) string {
	values := measuredValues(set, p)
	best, fewestSelected := "", math.MaxInt
	for digits := usualDigits; digits <= mostDigits && fewestSelected > 1; digits++ {
		text := strings.Join(lists.Map(values, func(v keyedValue) string { return v.write(digits) }), ", ")
		// Reading the text back is the sure way to know what it will select.
		selector, err := settings.ParsePointValues("{" + text + "}")
		if err != nil || !hasValues(p, &selector) {
			continue
		}
		count := lists.Count(set.Points, func(other vle.Point) bool { return hasValues(&other, &selector) })
		if count < fewestSelected {
			best, fewestSelected = text, count
		}
	}
	return best
}

// keyedValue is a value with the key of its selector.
type keyedValue struct {
	key   string
	value float64
	// leeway is how far the value may be off where it is given loosely. It is 0 for what the experimenter chose.
	leeway float64
}

func (v keyedValue) write(digits int) string { return v.key + ": " + withDigits(v.value, digits) }

func (v keyedValue) writeLoosely() string {
	if v.leeway == 0 {
		return v.write(usualDigits)
	}
	const digits = usualDigits - 1
	return fmt.Sprintf("%s: [%s, %s]", v.key, withDigits(v.value-v.leeway, digits), withDigits(v.value+v.leeway, digits))
}

// withDigits writes a number to so many significant digits. It keeps trailing zeros, which set how narrowly a number selects.
func withDigits(value float64, digits int) string {
	decimals := digits
	if value != 0 {
		leadingPower := int(math.Floor(math.Log10(math.Abs(value))))
		decimals = max(0, digits-1-leadingPower)
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}

// measuredValues lists the values of a point that follow from its own row. It leaves out those that come from a model
// of the solvent, which other data can change, and the last fraction of each phase, which says nothing new.
func measuredValues(set *vle.Dataset, p *vle.Point) []keyedValue {
	var values []keyedValue
	add := func(key string, value vle.Measure, isMeasured bool, leeway float64) {
		if value.OK && isMeasured {
			values = append(values, keyedValue{key: key, value: value.V, leeway: leeway})
		}
	}
	stated := &p.Stated
	isTernary := len(set.Components) == 3
	// Where the solvent's composition is inferred, it also enters the conversion of a solute's mass fraction.
	byMass := stated.MassX || stated.MassY
	ownFractions := !p.Inferred || !byMass
	isStated := func(phase vle.Fractions) bool { return phase != vle.Fractions{} }
	hasLiquid, hasVapor := ownFractions && isStated(stated.X), ownFractions && isStated(stated.Y)

	leewayK, leewayKPa := looseK, looseShare*p.PkPa.V
	switch set.Condition {
	case vle.Isothermal:
		leewayK = 0
	case vle.Isobaric:
		leewayKPa = 0
	}

	add("T_K", p.TK, stated.TK.OK, leewayK)
	add("P_kPa", p.PkPa, stated.PkPa.OK, leewayKPa)
	add("x1", p.X[0], hasLiquid, 0)
	add("x2", p.X[1], hasLiquid && isTernary && !p.Inferred, 0)
	add("y1", p.Y[0], hasVapor, looseShare*p.Y[0].V)
	add("y2", p.Y[1], hasVapor && isTernary && stated.Y[1].OK, looseShare*p.Y[1].V)
	add("K1", p.K1, stated.K1.OK, looseShare*p.K1.V)
	add("alpha12", p.Alpha12, stated.Alpha12.OK, looseShare*p.Alpha12.V)
	return values
}
