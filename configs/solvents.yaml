# The built-in solvent sets, in the format of the key "solvents".
solvents:
  - name: kadir2009
    source: Kadir 2009, as given by Puentes et al. 2018 (10.1021/acs.jced.7b00770)
    model: nrtl
    components: [ethanol, water]
    A23: 34.02
    A32: 850.12
    AT23: -1.8
    AT32: 5.65
    c: 0.3
