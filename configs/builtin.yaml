# Published values that are added after those of the configuration, under the same keys.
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
  - name: deterre2012
    source: Deterre et al. 2012 (10.1021/je3004854)
    model: nrtl
    components: [ethanol, water]
    A23: -635.56
    A32: 1616.81
    AT23: 0.9907
    AT32: 2.0177
    c: 0.1448
    R: 1.987
    vapor_pressure: Deterre
  - name: delgado2007
    source: Delgado 2007, as given by Puentes et al. 2018 (10.1021/acs.jced.7b00770), with AT23 corrected
    model: uniquac
    components: [ethanol, water]
    A23: 1448.61
    A32: -1504.21
    AT23: -3.9835
    AT32: 4.9553
    sizes:
      - {compound: ethanol, r: 2.1055, q: 1.972}
      - {compound: water, r: 0.92, q: 1.4}

consistency:
  excess_enthalpies:
    - components: [ethanol, water]
      source: Larkin, J. Chem. Thermodyn. 7 (1975) 137
      t_min_K: 298
      t_max_K: 383
      terms:
        - {n: 0, b: -363868, c: 1838.29, d: -2.32763}
        - {n: 0.5, b: 925982, c: -4835.86, d: 6.37228}
        - {n: 1.5, b: -1404894, c: 7516.61, d: -10.1128}
        - {n: 2.5, b: 1091318, c: -5894.98, d: 7.98868}
        - {n: 4.5, b: -279986, c: 1505.57, d: -2.03127}
