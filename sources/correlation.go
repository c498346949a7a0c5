package sources

import (
	"cmp"

	"congener/internal/settings"
	"congener/internal/vle"
)

const defaultSamples = 11

// Sample evaluates published correlations on even grids. A point's sheet is its source, and its row its place on the grid.
func Sample(configuration string, correlations []settings.Correlation) *File {
	f := &File{Format: "correlations"}
	for block, c := range correlations {
		origin := vle.Origin{File: configuration, Sheet: c.Source}
		alpha12, err := c.Alpha12.Compile()
		if err != nil {
			f.Problems = append(f.Problems, origin.Problem(vle.Error, "%v", err))
			continue
		}
		n := cmp.Or(c.Points, defaultSamples)
		for i := range n {
			origin.Row = i + 1
			r := vle.Reading{Origin: origin, Source: c.Source, Label: "correlation", Components: c.Components, Block: block, Correlation: true}
			r.PkPa, r.X[1] = vle.Exact(c.PkPa), vle.Exact(vle.Tidy(c.X2.Min+c.X2.Width()*float64(i)/float64(n-1)))
			r.Alpha12 = vle.Exact(alpha12(r.X[1].V))
			if !r.Alpha12.OK {
				r.Unreadable = "the formula has no value here"
				f.Problems = append(f.Problems, origin.Problem(vle.Error, "the formula has no value at x2 = %g", r.X[1].V))
			}
			f.Readings = append(f.Readings, r)
		}
	}
	return f
}
