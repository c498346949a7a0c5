// Package thermo holds the thermodynamic models of a liquid and its vapor at low and moderate pressure, and the
// equilibria that follow from them. It reads no file and fits nothing. Unless a name says otherwise, a temperature t
// is in K, a pressure p in kPa and an interaction energy in cal/mol; x and y are the mole fractions of liquid and
// vapor, and k holds each yi/xi. Equations count components from 1, and the code from 0.
//
// Start with Mixture in bubble.go, which joins the three parts of a model:
//
//   - a Liquid gives activity coefficients (liquid.go; wilson.go is the shortest model);
//   - each Pure component has a VaporPressure (vaporpressure.go);
//   - a Vapor turns both into a pressure and a composition (vapor.go, dimer.go, virial.go).
//
// Liquids that split in two are the subject of stability.go, tieline.go and stable.go. The closed forms in
// kernels.go, binaryvapor.go and exp.go exist only for speed, and are tested against the general routes.
package thermo
