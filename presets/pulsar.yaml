# An opacity table for a pulsar: the mean attenuation over bins of energy, spikes included.
name: pulsar
field: { from: 1e12 G, to: 1e13 G, count: 3, scale: log }
bins: { from: 1 MeV, to: 100 GeV, count: 100, scale: log }
