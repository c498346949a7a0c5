# No measurements: the curves and classes of 44 aroma compounds in boiling ethanol + water, from the
# set NRTL-0 of Puentes et al., Ind. Eng. Chem. Res. 57 (2018) 3443, doi:10.1021/acs.iecr.7b03857.

out: results
predictions:
  - {set: NRTL-0, P_kPa: 101.3}
