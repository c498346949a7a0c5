# Nine aroma compounds at trace level in boiling ethanol + water, at 101.3 kPa.
#
# data/puentes2018_ethyl_lactate.xlsx
#   Puentes et al., J. Chem. Eng. Data 63 (2018) 365, doi:10.1021/acs.jced.7b00770.
# data/deterre2012_terpenes.csv, data/deterre2012_pinene_mass.csv
#   Deterre et al., J. Chem. Eng. Data 57 (2012) 3344, doi:10.1021/je3004854. The faults of
#   the printed table are kept, so that the rules have something to find.
# data/puentes2018_two_source_alcohols.csv
#   Reconstructed from the means and deviations in Table S1 of Puentes et al., Ind. Eng. Chem.
#   Res. 57 (2018) 3443, doi:10.1021/acs.iecr.7b03857. The table does not say which study gave
#   which value, so the two sources are called "upper" and "lower".

inputs: [data]
out: results
