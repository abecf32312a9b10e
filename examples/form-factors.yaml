# The figure in the README: the muon loop at eB = 10 m_π², across its first Landau thresholds.
name: muon
particle: muon
field: 10 mpi2
r: { from: 1, to: 140, count: 2000, omit: from }
kperp2: [0 GeV2, 3 GeV2]
