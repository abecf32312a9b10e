# Real photons near a magnetar: refractive indices and attenuation across the first thresholds.
name: magnetar
field: [1e14 G, 1e15 G]
angle: [30 deg, 90 deg]
energy: { from: 0.1 MeV, to: 20 MeV, count: 200, scale: log }
