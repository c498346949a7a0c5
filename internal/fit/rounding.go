package fit

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"congener/internal/vle"
)

// mostExtraDecimals is where rounding is given up.
const mostExtraDecimals = 12

// roundForPrint gives each parameter the decimals that show two digits of its interval, and only so
// many more that the parameters give back the deviations as they are printed.
func (s *solution) roundForPrint() {
	want := s.printedDeviations(s.fit.Statistics)
	if s.Rough {
		// Its comparison starts from the last solutions found, so both sides must start from the same.
		s.Form.Set(s.chosen.P)
		s.squares.Cost(s.chosen.P)
		want = s.printedDeviations(s.compare().Statistics())
	}
	least := make([]int, len(s.chosen.P))
	for k := range least {
		least[k] = decimalsOfInterval(&s.fit.Parameters[k])
	}
	decimals := slices.Clone(least)
	for extra := 0; !s.givesBack(decimals, want) && extra < mostExtraDecimals; extra++ {
		for k := range decimals {
			decimals[k]++
		}
	}
	// Not every parameter needs what the most sensitive one does.
	for k := range decimals {
		for decimals[k] > least[k] {
			decimals[k]--
			if !s.givesBack(decimals, want) {
				decimals[k]++
				break
			}
		}
	}
	s.print(decimals)
}

// decimalsOfInterval keeps near the usual decimals where there is no interval, or exact data make it tiny.
func decimalsOfInterval(p *vle.Parameter) int {
	const mostBeyondUsual = 2
	half := p.CIHigh.V - p.Value
	if !p.CIHigh.OK || !(half > 0) {
		return max(0, p.Decimals-1)
	}
	return min(max(0, 1-int(math.Floor(math.Log10(half)))), p.Decimals+mostBeyondUsual)
}

// print sets each parameter's text, and returns the values that it stands for.
func (s *solution) print(decimals []int) []float64 {
	rounded := make([]float64, len(decimals))
	for k := range rounded {
		p := &s.fit.Parameters[k]
		rounded[k], _ = strconv.ParseFloat(strconv.FormatFloat(p.Value, 'f', decimals[k], 64), 64) // it was just formatted
		p.Printed = strconv.FormatFloat(rounded[k]+0, 'f', decimals[k], 64)                        // adding 0 turns −0 into 0
	}
	return rounded
}

func (s *solution) givesBack(decimals []int, want string) bool {
	if series, ok := s.Form.(*Series); ok {
		copy(series.Coefficients, s.print(decimals))
	} else {
		s.Form.Set(s.print(decimals))
	}
	return s.printedDeviations(s.compare().Statistics()) == want
}

// printedDeviations writes what a table for publication shows of the statistics.
func (s *solution) printedDeviations(statistics []vle.Statistic) string {
	if s.Rough {
		return printedEpsilon(statistics)
	}
	var text []byte
	for _, statistic := range statistics {
		decimals, absolute := vle.AbsoluteDecimals[statistic.Variable]
		switch v := statistic.Variable; {
		case v == vle.VarY2 || v == vle.VarAlpha13:
			continue
		case !absolute || v == vle.VarY1 || v == vle.VarT:
			text = fmt.Appendf(text, "%.*f ", vle.PrintedDecimals, statistic.AADPercent.V)
		}
		if absolute {
			text = fmt.Appendf(text, "%.*f ", decimals, statistic.MeanAbs.V)
		}
	}
	return string(text)
}

// printedEpsilon writes the count and the root mean square of all the deviations together.
func printedEpsilon(statistics []vle.Statistic) string {
	var total vle.Deviation
	for _, s := range statistics {
		total.Add(vle.Deviation{Values: s.N, Squares: float64(s.N) * s.RMSE.V * s.RMSE.V})
	}
	return fmt.Sprintf("%d %.3f", total.Values, total.Epsilon().V)
}
