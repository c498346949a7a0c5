# Data files and folders. Paths are relative to this file.
inputs: []
# Where the results go; ./results if this is not set.
out:
# Folders of further compounds.
catalogs: []
# The compounds of files that do not name theirs.
components: []

models: [nrtl]
# Dilute data: alpha, K, ln-alpha. With none of these listed, alpha and ln-alpha.
objectives: []
# Also report each data set's own fit.
per_dataset: false

# The outputs to write; all of them if the list is empty.
formats: []
# Systems fitted at once; 0 means one for each core.
jobs: 0
# Exit with 3 on warnings too.
strict: false

dilute:
  # A ternary set is dilute if x1 is never above this.
  max_x1: 0.005

curation:
  enabled: true
  # Points this close in relative pressure, or in temperature, are compared with each other.
  same_pressure: 0.02
  same_temperature_K: 0.1
  # The fractions of a phase should sum to 1. Actions: warn, reject, off.
  closure: {action: warn, tolerance: 0.01}
  # A stated K1 and a stated alpha12 should agree through K2.
  mismatch: {action: warn, tolerance: 0.2}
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

# Your own solvent sets for dilute data, which go before the built-in ones. Energies in cal/mol:
#   - {name: mine, model: nrtl, components: [methanol, water], A23: -253.9, A32: 845.2, c: 0.3}
solvents: []
