# Binary data through the point screen, the consistency tests and three models.
#
# data/deterre2012_ethanol_water.csv
#   The ethanol + water measurements of Deterre et al., J. Chem. Eng. Data 57 (2012) 3344,
#   doi:10.1021/je3004854, as mass fractions. The terpenes, all below 0.1%, are left out.
# data/synthetic_isotherms.csv
#   Synthetic, not measured: methanol + water computed with NRTL from the set NRTL-B of Puentes
#   et al., Ind. Eng. Chem. Res. 57 (2018) 3443, doi:10.1021/acs.iecr.7b03857. One isotherm is
#   exact; one has two digits of y swapped at x1 = 0.35; and in one the relative volatility is
#   45% too low throughout, as if liquid had been carried over into the vapor sample.

inputs: [data]
out: results
models: [nrtl, uniquac, wilson]
