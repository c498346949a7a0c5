package sources

import (
	"cmp"

	"congener/internal/settings"
	"congener/internal/vle"
)

// defaultSamples divides the range of x2 into ten steps.
const defaultSamples = 11

// Sample evaluates published correlations of alpha12 on even grids of x2. configuration is the name of the file that
// lists them. A reading's sheet is its source, and its row is its place on the grid.
func Sample(configuration string, correlations []settings.Correlation) *File {
	f := &File{Format: "correlations"}
	for block, c := range correlations {
		origin := vle.Origin{File: configuration, Sheet: c.Source}
		alpha12, err := c.Alpha12.Compile()
		if err != nil {
			f.Problems = append(f.Problems, origin.Problem(vle.Error, "%v", err))
			continue
		}
		samples := cmp.Or(c.Points, defaultSamples)
		for i := range samples {
			r := vle.Reading{
				Origin:      origin.At(i + 1),
				Source:      c.Source,
				Label:       "correlation",
				Components:  c.Components,
				Block:       block,
				Correlation: true,
			}
			r.PkPa = vle.Exact(c.PkPa)
			r.X[1] = vle.Exact(vle.Tidy(c.X2.Min + c.X2.Width()*float64(i)/float64(samples-1)))
			x2 := r.X[1].V
			r.Alpha12 = vle.Exact(alpha12(x2))
			if !r.Alpha12.OK {
				r.Unreadable = "the formula has no value here"
				f.Problems = append(f.Problems, r.Problem(vle.Error, "the formula has no value at x2 = %g", x2))
			}
			f.Readings = append(f.Readings, r)
		}
	}
	return f
}
