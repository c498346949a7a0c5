# No measurements: predicted P-x-y curves of wine compounds with carbon dioxide, from the parameters of
# Vázquez da Silva and Barbosa, J. Supercrit. Fluids (2004). Hexanol is not in that paper, and takes
# the catalog's critical constants.

out: results
predictions:
  - {set: psrk, compounds: [ethanol, isoamyl alcohol, hexanol, ethyl acetate, isoamyl acetate], T_K: [313.15, 333.15]}
  - {set: lcvm, compounds: [ethanol, isoamyl alcohol, hexanol, ethyl acetate, isoamyl acetate], T_K: [313.15, 333.15]}
  - {set: ws, compounds: [ethyl acetate, isoamyl acetate], T_K: [313.15, 333.15]}
