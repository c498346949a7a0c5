# Data files and folders. Paths are relative to this file.
inputs: []
# Where the results go; ./results if this is not set.
out:
# Further compounds: folders of tables, ChemSep's XML file, or the folder of the Python package chemicals.
catalogs: []
# Compounds as a paper prints them; see docs/catalog.md. For example:
#   - {name: toluene, molar_mass_g_mol: 92.14, tb_K: 383.8, antoine: {A: 6.95464, B: 1344.8, C: 219.48, log: log10, P: mmHg, T: °C}}
compounds: []
# The compounds of files that do not name theirs.
components: []
# What some files do not say themselves; see docs/input.md. For example:
#   - {match: "smith*.txt", components: [methanol, water], T_K: 312.91, units: {P: mmHg}}
files: []

# nrtl, uniquac, wilson; for dilute data also henry, unifac, unifac-dortmund.
# At high pressure pr, which is fitted, and psrk, lcvm, ws; with none of these listed, pr and psrk.
models: [nrtl]
# scaled, for any data; alpha, K and ln-alpha for dilute data; bubble and gamma for the others.
# An empty list is scaled, alpha, ln-alpha and bubble. Data that none of the listed suits get alpha and ln-alpha, or bubble.
objectives: []
# The consistency tests; all of them if the list is empty, or [none].
tests: []
# Also report each data set's own fit.
per_dataset: false

# The outputs to write; all but pdf if the list is empty.
formats: []
# Systems fitted at once; 0 means one for each core.
jobs: 0
# Exit with 3 on warnings too.
strict: false
# The folder of the cache; beside the results if this is not set.
cache:
# A fit that takes longer counts as failed; 0 means no limit.
time_limit_s: 600

# The vapor over an activity model, in the fits and the tests: auto, ideal or virial. Acids dimerize in each.
vapor: auto
virial:
  # With auto, the scaled fit of a system, and the tests of a set, that reach above this pressure get the virial vapor.
  above_kPa: 250
  # The scaled fit takes subcritical sets up to this pressure.
  up_to_kPa: 1500
  # Where the usual k12 of a pair's cross coefficient will not do:
  #   - {pair: [ethanol, water], k12: 0.05}
  pairs: []
# Above this pressure a binary goes to the equations of state, and leaves every objective but scaled.
high_pressure_kPa: 1000

dilute:
  # A ternary set is dilute if x1 is never above this.
  max_x1: 0.005
  # The solute's scaled fit also takes the run's data of that solute with either solvent.
  with_binaries: true

curation:
  enabled: true
  # Points this close in relative pressure, or in temperature, are compared with each other.
  same_pressure: 0.02
  same_temperature_K: 0.1
  # The fractions of a phase should sum to 1. Actions: warn, reject, off.
  closure: {action: warn, tolerance: 0.01}
  # A stated K1 and a stated alpha12 should agree through K2.
  mismatch: {action: warn, tolerance: 0.2}
  # A binary or ternary set leaves if the other sets miss most of its points by more than these (P relative).
  cross_check: {enabled: true, min_y: 0.1, min_P: 0.2}
  # In a binary or ternary set, a value goes if the odds of a gross error against scatter are above these.
  # One that is off by less than these amounts (P relative) is never in doubt.
  outlier: {enabled: true, odds: 1, min_y: 0.025, min_P: 0.04, min_T_K: 1.2}
  # K1 and alpha12 should be monotonic in x2.
  trend:
    enabled: true
    tolerance: 0.2
    # Test K1 alone, for all solutes or for some: alpha12 of a few aldehydes has a true maximum.
    k1_only: false
    k1_only_for: []
  # Two sources within the window in composition should agree. Denominators: min, max.
  pair: {enabled: true, tolerance: 0.2, window: 0.001, denominator: min}
  # Your own rulings, such as
  #   - {action: reject, compound: linalool, x2: 0.207, reason: off the curve}
  decisions: []

consistency:
  # A set leaves the pooled fit if it fails every test of any one group.
  exclude_when:
    - [van-ness, area]
    - [van-ness, kurihara]
    - [van-ness, fredenslund]
  limits:
    area: 10
    kurihara: 3
    herington: 10
    van_ness_T_percent: 1
    van_ness_P_percent: 10
    van_ness_y_percent: 10
    van_ness_dilute_percent: 10
    van_ness_nist_percent: 1
    fredenslund: 0.01
    direct: 5
    infinite_dilution_percent: 30
    pure_ends_percent: 2
    wisniak: 5
  # For Kurihara's test of isobaric sets, in the place of measured enthalpies: hE/(J/mol) = x (1 - x) sum (b + c T + d T^2) x^n, as in
  #   - {components: [benzene, cyclohexane], terms: [{n: 0, b: 3200}]}
  excess_enthalpies: []

fit:
  # Also fit NRTL's non-randomness (not on dilute data), and the energies' slopes in T.
  # On binary and ternary data the objective scaled does so anyway, with restraints.
  free_c: false
  free_AT: false
  # Parameters to hold, numbered as in the entry's own pair:
  #   - {model: nrtl, pair: [methanol, water], A12: -250, c: 0.47}
  fixed: []
  # UNIQUAC's r, q and q', where the catalog's will not do:
  #   - {compound: water, q_prime: 1.0}
  sizes: []
  # How much a kind of data counts in the objective scaled, if not 1; with 0 it is left out:
  #   {excess-enthalpy: 0.5, infinite-dilution: 2, liquid-liquid: 0, azeotrope: 1}
  weights: {}
  # Resamplings for bootstrap intervals of the parameters, such as 1000, and the seed of their draws.
  bootstrap: 0
  seed: 1

eos:
  # Give PSRK its usual constants for CO2, which are better than those of Vázquez da Silva and Barbosa (2004).
  usual_co2: false
  # The terms of the CO2/group interactions to refit for each family: [A], [A, B] or [A, B, C].
  refit: []

# Your own solvent sets for dilute data, which go before the built-in ones. Energies in cal/mol:
#   - {name: mine, model: nrtl, components: [methanol, water], A23: -253.9, A32: 845.2, c: 0.3}
solvents: []
# The solvent sets to prefer, by name; "fitted" is the pair fitted to binary data in the same run.
use_solvents: []

# Tables of your own parameter sets, and the sets to score beside each dilute fit: all if the list is empty, or [none].
parameter_sets: []
compare: []

vapor_pressure:
  # Use an equation fitted to measured points even where the catalog has one: for all compounds, or for some.
  prefer_measured: false
  prefer_measured_for: []

# Sources that give a formula:
#   - {source: Smith 1962, components: [methanol, ethanol, water], P_kPa: 101.3, alpha12: 0.56 + 1.2*x2 - 0.2*x2^2, x2: [0, 0.8]}
correlations: []

# Curves for compounds with no data:
#   - {set: unifac-dortmund, compounds: [diacetyl], P_kPa: 101.3}
#   - {set: psrk, compounds: [ethanol], T_K: [313.15]}
predictions: []
