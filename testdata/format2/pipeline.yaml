# Every key of format 2. Never edit or regenerate this folder: later versions must open it as it is.
inputs: [data]
out: results
catalogs: [catalog]
components: []
files: []

models: [nrtl]
objectives: [ln-alpha, bubble, scaled]
tests: []
per_dataset: false

formats: [csv]
jobs: 0
strict: false
cache:
time_limit_s: 600

vapor: auto
virial:
  above_kPa: 250
  up_to_kPa: 1500
  pairs:
    - {pair: [ethanol, water], k12: 0.04}
high_pressure_kPa: 1000

dilute:
  max_x1: 0.005

curation:
  enabled: true
  same_pressure: 0.02
  same_temperature_K: 0.1
  closure: {action: warn, tolerance: 0.01}
  mismatch: {action: warn, tolerance: 0.2}
  outlier: {enabled: true, odds: 1, min_y: 0.025, min_P: 0.04, min_T_K: 1.2}
  trend:
    enabled: true
    tolerance: 0.2
    k1_only: false
    k1_only_for: []
  pair: {enabled: true, tolerance: 0.2, window: 0.001, denominator: min}
  decisions:
    - {action: reject, compound: fusel, x2: 0.73, reason: an example}

consistency:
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
  excess_enthalpies: []

fit:
  free_c: false
  free_AT: false
  fixed:
    - {model: nrtl, c: 0.3}
  sizes: []
  bootstrap: 0
  seed: 1

eos:
  usual_co2: false
  refit: []

solvents: []
use_solvents: []

parameter_sets: []
compare: [none]

vapor_pressure:
  prefer_measured: false
  prefer_measured_for: []

correlations: []

predictions:
  - {set: psrk, compounds: [ethanol], T_K: [313.15]}
