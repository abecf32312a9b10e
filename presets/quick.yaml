# A first look: the muon loop in two fields, below and above the pair threshold r = 1.
particle: muon
cases:
  - { name: strong, field: 10 mpi2 }
  - { name: moderate, field: 1 mpi2 }
r:
  - { from: 0, to: 1, count: 10, omit: to }
  - { from: 1, to: 40, count: 40, omit: from }
kperp: [0 GeV, 0.5 GeV, 1 GeV]
