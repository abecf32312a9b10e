# Table 1 of arXiv:1304.3655: six cases, each on a fine grid and, at larger lmax, on a coarse one.
method: truncated
lmax: 1000
# Each side of the threshold r = 1, where N1 diverges. An end with a unit is a value of k∥².
r:
  - { from: 0, to: 1, count: 401, omit: to }
  - { from: 1, to: 16 GeV2, count: 401, omit: from }
kperp2: { from: 0 GeV2, to: 9 GeV2, count: 31 }
cases:
  - &a-1 { name: a-1, particle: muon, field: 10 mpi2 }
  - &b-1 { name: b-1, particle: muon, field: 1 mpi2 }
  - &c-1 { name: c-1, particle: muon, field: 0.1 mpi2 }
  - &a-2 { name: a-2, particle: electron, field: 10 mpi2 }
  - &b-2 { name: b-2, particle: electron, field: 1 mpi2 }
  - &c-2 { name: c-2, particle: electron, field: 0.1 mpi2 }

  # The same cases again, to show how the sum converges.
  - <<: *a-1
    lmax: &larger [2000, 4000, 8000]
    r: &coarse
      - { from: 0, to: 1, count: 41, omit: to }
      - { from: 1, to: 16 GeV2, count: 41, omit: from }
  - { <<: *b-1, lmax: *larger, r: *coarse }
  - { <<: *c-1, lmax: *larger, r: *coarse }
  - { <<: *a-2, lmax: *larger, r: *coarse }
  - { <<: *b-2, lmax: *larger, r: *coarse }
  - { <<: *c-2, lmax: *larger, r: *coarse }
