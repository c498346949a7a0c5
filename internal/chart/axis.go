package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// An axis that is fitted to its points reaches past them, at each end, by the largest of these three.
const (
	// paddingOfRange keeps the outermost markers off the frame.
	paddingOfRange = 0.05
	// paddingOfValue and leastPadding give an axis a length where all points have one value, or are all 0.
	paddingOfValue = 1e-4
	leastPadding   = 1e-9
)

// These limits trade a scale that is easy to read off against labels that run into each other.
const (
	mostSteps = 7 // between the ends of a linear axis
	// A logarithmic axis under evenTicksDecades is marked as a linear one, for it may hold no power of ten.
	evenTicksDecades = 0.7
	// One under denseLabelsDecades has labels at 2 and 5 times each power of ten, too.
	denseLabelsDecades = 2.5
	// One of sparseLabelsDecades or more has labels at only some powers of ten, and no ticks between the powers.
	sparseLabelsDecades = 8
)

// apply gives an axis of gonum/plot this one's label, scale and range. coordinate picks X or Y of a point.
func (a Axis) apply(to *plot.Axis, series []Series, coordinate func(XY) float64) {
	to.Padding = 0
	to.Label.Text = printable(a.Label)
	to.Label.Padding = marginPt / 2
	to.Label.TextStyle.Font, to.Label.TextStyle.Handler = sans, typesetter
	to.Tick.Label.Font, to.Tick.Label.Handler = sans, typesetter
	to.Tick.Marker = evenTicks{}
	if a.Log {
		to.Scale = plot.LogScale{}
		to.Tick.Marker = decadeTicks{}
	}
	to.Min, to.Max = a.Min, a.Max
	if a.Min == 0 && a.Max == 0 {
		to.Min, to.Max = a.rangeAround(series, coordinate)
	}
}

// rangeAround returns a range that holds all series but the bands, which may be far wider than anything of interest.
func (a Axis) rangeAround(series []Series, coordinate func(XY) float64) (lo, hi float64) {
	// The padding is to look the same at both ends, so a logarithmic axis is padded in the logarithm.
	identity := func(v float64) float64 { return v }
	toScale, fromScale := identity, identity
	if a.Log {
		toScale, fromScale = math.Log, math.Exp
	}
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, s := range series {
		if s.Style == Band {
			continue
		}
		for _, p := range s.Points {
			v := toScale(coordinate(p))
			lo, hi = min(lo, v), max(hi, v)
		}
	}
	if lo > hi { // there are no points
		lo, hi = 0, 1
	}
	padding := max(paddingOfRange*(hi-lo), paddingOfValue*math.Abs(hi), leastPadding)
	return fromScale(lo - padding), fromScale(hi + padding)
}

// tickLabel has few enough digits to hide the rounding error in a multiple of a step, such as 3 × 0.1.
func tickLabel(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }

// evenTicks marks round values, in steps of 1, 2 or 5 times a power of ten.
type evenTicks struct{}

// Ticks implements plot.Ticker.
func (evenTicks) Ticks(lo, hi float64) []plot.Tick {
	// Start from a power of ten that is small enough, and raise it to 2, 5 and 10 times that while the steps are too many.
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/mostSteps)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > mostSteps {
			step *= factor
		}
	}

	// The slack, in steps, keeps a tick that rounding has put just outside the range.
	// The limit on the count ends the loop where the range is so narrow that i++ changes nothing.
	const slack = 1e-9
	var ticks []plot.Tick
	for i := math.Ceil(lo/step - slack); i*step <= hi+slack*step && len(ticks) <= 2*mostSteps; i++ {
		ticks = append(ticks, plot.Tick{Value: clamp(i*step, lo, hi), Label: tickLabel(i*step + 0)}) // adding 0 turns −0 into 0
	}
	return ticks
}

// decadeTicks labels powers of ten, and values between them where the powers are few.
type decadeTicks struct{}

// Ticks implements plot.Ticker.
func (decadeTicks) Ticks(lo, hi float64) []plot.Tick {
	decades := math.Log10(hi / lo)
	if decades < evenTicksDecades {
		return evenTicks{}.Ticks(lo, hi)
	}
	powersPerLabel := int(decades/sparseLabelsDecades) + 1
	lastDigit := 9
	if powersPerLabel > 1 {
		lastDigit = 1
	}
	hasLabel := func(digit, power int) bool {
		switch digit {
		case 1:
			return power%powersPerLabel == 0
		case 2, 5:
			return decades < denseLabelsDecades
		}
		return false
	}

	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(lo))); math.Pow10(power) <= hi; power++ {
		for digit := 1; digit <= lastDigit; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if hasLabel(digit, power) {
				tick.Label = tickLabel(tick.Value)
			}
			if lo <= tick.Value && tick.Value <= hi {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
