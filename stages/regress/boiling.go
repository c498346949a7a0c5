package regress

import "congener/internal/vle"

// flagBoilingPoints flags a fit that rests on a vapor-pressure equation which misses its compound's normal boiling point.
func flagBoilingPoints(f *vle.Fit, compounds []*vle.Compound) {
	if f.Failure != nil {
		return
	}
	for i, pure := range f.Equation.Pure() {
		if pure != nil {
			f.Flag(vle.FlagOffAtBoilingPoint, compounds[i].MissesBoilingPoint(&pure.Psat))
		}
	}
}
