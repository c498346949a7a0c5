# The same data, with the selections of Puentes et al. 2018 (doi:10.1021/acs.iecr.7b03857)
# written as a curator's decisions. Where several decisions match a point, the last one counts.

inputs: [data]
out: results-papers

curation:
  # The paper's Table S1 divides each difference by the larger value.
  pair: {denominator: max}
  decisions:
    - {action: keep, compound: linalool, reason: kept in the paper}
    - {action: reject, compound: linalool, x2: 0.012, reason: off the trend in the paper}
    - {action: reject, compound: linalool, x2: 0.096, reason: off the trend in the paper}
    - {action: reject, compound: linalool, x2: [0.206, 0.209], reason: off the trend in the paper}
    - {action: reject, compound: linalool, x2: 0.294, reason: off the trend in the paper}

    - {action: keep, source: Table S1, reason: validated in Table S1}
    - {action: reject, source: upper, x2: 0, reason: dropped in Table S1}
    - {action: reject, source: upper, compound: isobutanol, x2: 0.1, reason: dropped in Table S1}
    - {action: reject, source: lower, compound: isobutanol, x2: 0.474, reason: dropped in Table S1}
    - {action: reject, source: upper, compound: 3-methyl-1-butanol, x2: [0.075, 0.1], reason: dropped in Table S1}
