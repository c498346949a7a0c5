# One set of parameters from several kinds of data. All the data are synthetic, not measured:
# they were computed with NRTL, tau_ij = (Aij + ATij (T - 273.15))/(R T) in cal/mol, and given some noise.
#
# data/synthetic_ethyl_acetate_ethanol.csv
#   One isotherm, excess enthalpies and two azeotropes, from A12 = 420, AT12 = -2, A21 = 520, AT21 = -3, c = 0.3.
# data/synthetic_butanol_water.csv
#   Tie lines, a three-phase point and limiting activity coefficients, but no ordinary VLE,
#   from A12 = 480, AT12 = -2.5, A21 = 1850, AT21 = 9.5, c = 0.42.
# data/synthetic_butanol_in_spirits.csv
#   1-Butanol as a trace in ethanol + water, from that pair and, with ethanol, A12 = -60, A21 = 85, c = 0.3.

inputs: [data]
out: results
