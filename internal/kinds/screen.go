package kinds

// This file has what the kinds share for their functions Lacks and Outside.

import (
	"fmt"
	"strings"

	"congener/internal/settings"
	"congener/internal/vle"
)

// mostLiquidKPa is the pressure up to which a liquid's properties are taken to be those at its bubble point.
// The activity models do not depend on pressure, so they cannot follow a liquid that is compressed much further.
const mostLiquidKPa = 2000

// Missing says what a point lacks. The zero value means that the point lacks nothing.
type Missing struct {
	Reason string
	// Ordinary means that such rows are a normal part of a table, and no error.
	Ordinary bool
}

// required is a value that a row must have, under the name by which a message calls it.
type required struct {
	name  string
	given bool
}

// lacksAny returns the gap that names each required value that is not given.
func lacksAny(values ...required) Missing {
	var missing []string
	for _, v := range values {
		if !v.given {
			missing = append(missing, v.name)
		}
	}
	return rowLacks(missing...)
}

// rowLacks returns the gap of a row without the named values. With no names, there is no gap.
func rowLacks(missing ...string) Missing {
	if len(missing) == 0 {
		return Missing{}
	}
	return Missing{Reason: "the row has no " + strings.Join(missing, " and no ")}
}

// outsideLiquid returns a function for Kind.Outside. That function refuses a point at or above the given share of a
// critical temperature, a point that may not be liquid, and a point at too high a pressure for an activity model.
func outsideLiquid(shareOfCritical float64) func(*vle.Point, []*vle.Compound, *settings.Method) string {
	return func(p *vle.Point, compounds []*vle.Compound, method *settings.Method) string {
		for _, c := range compounds {
			if c.CriticalK.OK && p.TK.V >= shareOfCritical*c.CriticalK.V {
				return fmt.Sprintf("%g K is too hot for a model of liquid %s, whose critical point is at %.4g K",
					p.TK.V, c.Name, c.CriticalK.V)
			}
			if p.Stated.OverallX && !aboveVaporPressure(p, c) {
				return fmt.Sprintf("z is an overall composition, and P is not known to be above the vapor pressure of %s", c.Name)
			}
		}

		// Where a vapor is involved, the limit is that of the virial equation.
		limitKPa := float64(mostLiquidKPa)
		if p.Stated.Phenomenon.HasVapor() {
			limitKPa = method.Virial.UpToKPa
		}
		if p.PkPa.V > limitKPa {
			return fmt.Sprintf("%g kPa is above the %g up to which an activity model is used", p.PkPa.V, limitKPa)
		}
		return ""
	}
}

// aboveVaporPressure reports whether the pure compound is known to be liquid at the point's T and P.
func aboveVaporPressure(p *vle.Point, c *vle.Compound) bool {
	return c.Psat != nil && p.PkPa.V > c.Psat.At(p.TK.V)
}
