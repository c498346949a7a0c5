package fit

import (
	"fmt"
	"strconv"

	"congener/internal/vle"
)

// mostExtraDecimals is where rounding is given up.
const mostExtraDecimals = 12

// roundForPrint finds the fewest decimals with which the parameters give back the deviations as they are printed.
func (s *solution) roundForPrint() {
	want := printedDeviations(s.fit.Statistics)
	rounded := make([]float64, len(s.chosen.P))
	for extra := 0; extra <= mostExtraDecimals; extra++ {
		for k := range rounded {
			p := &s.fit.Parameters[k]
			p.Printed = strconv.FormatFloat(p.Value, 'f', p.Decimals+extra, 64)
			rounded[k], _ = strconv.ParseFloat(p.Printed, 64) // it was just formatted
		}
		if series, ok := s.Form.(*Series); ok {
			copy(series.Coefficients, rounded)
		} else {
			s.Form.Set(rounded)
		}
		if printedDeviations(s.compare().Statistics()) == want {
			return
		}
	}
}

func printedDeviations(statistics []vle.Statistic) string {
	var text []byte
	for _, s := range statistics {
		text = fmt.Appendf(text, "%.*f ", vle.PrintedDecimals, s.AADPercent.V)
		if decimals, ok := vle.AbsoluteDecimals[s.Variable]; ok {
			text = fmt.Appendf(text, "%.*f ", decimals, s.MeanAbs.V)
		}
	}
	return string(text)
}
