# The picture in the README: the first Landau thresholds across a magnetar's field, and beyond.
name: magnetar
field: 1e14 G
energy: { from: 0.9 MeV, to: 50 MeV, count: 120, scale: log }
