# Enough tasks to be interrupted several times, of both kinds, in blocks of one task and of many.
lmax: 20000
cases:
  - { name: strong, mu: 17.5 }
  - { name: weaker, mu: 1.75 }
r: { from: -2, to: 350, count: 40 }
q: { from: 0, to: 100, count: 11 }
