// Package vle holds the records that flow between the stages of the pipeline. VLE is vapor-liquid equilibrium.
//
// Read them in the order in which a run makes them:
//
//   - A Reading is one row of a table, in standard units (point.go).
//   - A Point is such a row with its derived values and its status, and a Dataset the points of one source and
//     condition (dataset.go).
//   - A System is all the sets of one group of compounds, and a Pool those that are fitted together (system.go).
//   - A Model is parameters that can be used again (model.go), and a Fit a model with its deviations from a pool (fit.go).
//   - Results is all that a run finds (results.go).
//
// Names use the field's symbols: x and y are mole fractions in the liquid and the vapor, K = y/x, alpha12 = K1/K2, and
// gamma (γ) is an activity coefficient. Components count from 1 in names and from 0 in arrays. In dilute data,
// component 1 is the trace solute, and 2 and 3 are its solvent, the lighter first. A name ends in its unit, as in TK and PkPa.
package vle
