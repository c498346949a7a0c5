package fit

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"congener/internal/vle"
)

const (
	// mostExtraDecimals ends the search for enough decimals. By then a float64 has hardly any more to give.
	mostExtraDecimals = 12
	// mostDecimalsBeyondUsual keeps the tiny interval of exact data from asking for a long row of digits.
	mostDecimalsBeyondUsual = 2
)

// roundForPrint sets the Printed text of each free parameter. It takes the decimals that show two digits of the
// parameter's interval, and only so many more that a reader who types the parameters in gets the printed deviations.
// It leaves the model at some rounded parameters.
func (s *solution) roundForPrint() {
	want := s.printedDeviations(s.fit.Statistics)
	if s.Discontinuous {
		// Such a model is compared by following the solutions that were found last. Evaluating the cost finds
		// them at the minimum, so that the exact and the rounded parameters start from the same solutions.
		s.Form.Set(s.chosen.P)
		s.squares.Cost(s.chosen.P)
		want = s.printedDeviations(s.compare().Statistics())
	}
	areEnough := func(decimals []int) bool {
		s.setReported(s.roundTo(decimals))
		return s.printedDeviations(s.compare().Statistics()) == want
	}

	fewest := make([]int, len(s.chosen.P))
	for k := range fewest {
		fewest[k] = decimalsOfInterval(&s.fit.Parameters[k])
	}
	// Add a decimal to all parameters at once, until the deviations come out as they are printed.
	decimals := slices.Clone(fewest)
	for extra := 0; !areEnough(decimals) && extra < mostExtraDecimals; extra++ {
		for k := range decimals {
			decimals[k]++
		}
	}
	// Not every parameter needs as many as the most sensitive one, so take back from each what it can spare.
	for k := range decimals {
		for decimals[k] > fewest[k] {
			decimals[k]--
			if !areEnough(decimals) {
				decimals[k]++
				break
			}
		}
	}
	s.roundTo(decimals)
}

// decimalsOfInterval returns the decimals that show two digits of the half-width of a parameter's interval.
// Without an interval, it returns one less than the parameter's usual decimals.
func decimalsOfInterval(p *vle.Parameter) int {
	halfWidth := p.CIHigh.V - p.Value
	if hasInterval := p.CIHigh.OK && halfWidth > 0; !hasInterval {
		return max(0, p.Decimals-1)
	}
	leadingPowerOfTen := int(math.Floor(math.Log10(halfWidth)))
	forTwoDigits := max(0, 1-leadingPowerOfTen)
	return min(forTwoDigits, p.Decimals+mostDecimalsBeyondUsual)
}

// roundTo sets the Printed text of each free parameter, and returns the values that those texts stand for.
func (s *solution) roundTo(decimals []int) []float64 {
	rounded := make([]float64, len(decimals))
	for k := range rounded {
		parameter := &s.fit.Parameters[k]
		text := strconv.FormatFloat(parameter.Value, 'f', decimals[k], 64)
		rounded[k], _ = strconv.ParseFloat(text, 64) // a number that was just formatted always parses
		// Adding 0 turns −0 into 0, so that a tiny negative value is not printed as "-0.0".
		parameter.Printed = strconv.FormatFloat(rounded[k]+0, 'f', decimals[k], 64)
	}
	return rounded
}

// setReported gives the model free parameters as they are reported. For a Series these are not the search's coordinates.
func (s *solution) setReported(values []float64) {
	if series, ok := s.Form.(*Series); ok {
		copy(series.Coefficients, values)
		return
	}
	s.Form.Set(values)
}

// printedDeviations writes the figures that a table for publication shows of the statistics.
// The text only serves to compare two sets of statistics.
func (s *solution) printedDeviations(statistics []vle.Statistic) string {
	if s.Discontinuous {
		return printedEpsilon(statistics)
	}
	var text []byte
	for _, statistic := range statistics {
		variable := statistic.Variable
		if variable == vle.VarY2 || variable == vle.VarAlpha13 {
			continue // the tables do not show these two
		}
		// T and y1 are shown both in percent and as absolute deviations, and any other variable in one of the two ways.
		decimals, isAbsolute := vle.AbsoluteDecimals[variable]
		if !isAbsolute || variable == vle.VarY1 || variable == vle.VarT {
			text = fmt.Appendf(text, "%.*f ", vle.PrintedDecimals, statistic.AADPercent.V)
		}
		if isAbsolute {
			text = fmt.Appendf(text, "%.*f ", decimals, statistic.MeanAbs.V)
		}
	}
	return string(text)
}

// printedEpsilon writes what is shown of an equation of state: the count and the root mean square of all deviations together.
func printedEpsilon(statistics []vle.Statistic) string {
	var total vle.Deviation
	for _, s := range statistics {
		total.Add(vle.Deviation{Values: s.N, Squares: float64(s.N) * s.RMSE.V * s.RMSE.V})
	}
	return fmt.Sprintf("%d %.3f", total.Values, total.Epsilon().V)
}
