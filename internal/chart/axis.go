package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// apply sets up an axis to hold all series but the bands, which may be far wider than anything of interest.
func (a Axis) apply(to *plot.Axis, series []Series, coordinate func(XY) float64) {
	to.Label.Text, to.Label.TextStyle.Font, to.Tick.Label.Font, to.Label.Padding, to.Padding = a.Label, sans, sans, margin/2, 0
	to.Label.TextStyle.Handler, to.Tick.Label.Handler = typesetter, typesetter
	forward, back := func(v float64) float64 { return v }, func(v float64) float64 { return v }
	to.Tick.Marker = (evenTicks{})
	if a.Log {
		to.Scale, to.Tick.Marker, forward, back = plot.LogScale{}, decadeTicks{}, math.Log, math.Exp
	}
	to.Min, to.Max = a.Min, a.Max
	if a.Min != 0 || a.Max != 0 {
		return
	}
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, p := range s.Points {
			if s.Style != Band {
				lo, hi = min(lo, forward(coordinate(p))), max(hi, forward(coordinate(p)))
			}
		}
	}
	if lo > hi {
		lo, hi = 0, 1
	}
	room := max(0.05*(hi-lo), 1e-4*math.Abs(hi), 1e-9)
	to.Min, to.Max = back(lo-room), back(hi+room)
}

func tickLabel(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }

// evenTicks marks round values, in steps of 1, 2 or 5 times a power of ten.
type evenTicks struct{}

func (evenTicks) Ticks(lo, hi float64) (ticks []plot.Tick) {
	const most = 7
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > most {
			step *= factor
		}
	}
	for i := math.Ceil(lo/step - 1e-9); i*step <= hi+1e-9*step && len(ticks) <= 2*most; i++ {
		ticks = append(ticks, plot.Tick{Value: min(max(i*step, lo), hi), Label: tickLabel(i*step + 0)}) // adding 0 turns −0 into 0
	}
	return ticks
}

// decadeTicks labels powers of ten, and values between them where there are few.
type decadeTicks struct{}

func (decadeTicks) Ticks(lo, hi float64) (ticks []plot.Tick) {
	decades := math.Log10(hi / lo)
	if decades < 0.7 {
		return evenTicks{}.Ticks(lo, hi)
	}
	every := int(decades/8) + 1
	for power := int(math.Floor(math.Log10(lo))); math.Pow10(power) <= hi; power++ {
		for digit := 1; digit < 10 && (digit == 1 || every == 1); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 && power%every == 0 || decades < 2.5 && (digit == 2 || digit == 5) {
				tick.Label = tickLabel(tick.Value)
			}
			if tick.Value >= lo && tick.Value <= hi {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
