# The six cases of arXiv:1304.3655 on its 802 × 31 grid, at 20 times its lmax: 149,172 points.
method: truncated
lmax: 20000
cases:
  - { name: a-1, particle: muon, field: 10 mpi2 }
  - { name: b-1, particle: muon, field: 1 mpi2 }
  - { name: c-1, particle: muon, field: 0.1 mpi2 }
  - { name: a-2, particle: electron, field: 10 mpi2 }
  - { name: b-2, particle: electron, field: 1 mpi2 }
  - { name: c-2, particle: electron, field: 0.1 mpi2 }
# Each side of the threshold r = 1, where N1 diverges. An end with a unit is a value of k∥².
r:
  - { from: 0, to: 1, count: 401, omit: to }
  - { from: 1, to: 16 GeV2, count: 401, omit: from }
kperp2: { from: 0 GeV2, to: 9 GeV2, count: 31 }
