"""How a magnetic field changes the quark loops of a virtual photon, at the masses of dimuons.

In a collision of heavy ions eB reaches some m_pi^2. This adds the loops of u, d and s, and prints
Im N1 over its value with no field.
"""

import numpy as np

import landau_grid as lg

loops = lg.form_factors(
    particle=["up", "down", "strange"],
    field=([[0], [1], [10]], "mpi2"),
    invariant_mass=(np.linspace(0.25, 1.25, 5), "GeV"),
    kperp="0.5 GeV",
)
ratio = loops.N1.imag / loops.N1.imag.sel(eB_GeV2=0)
print(ratio.to_pandas().round(3))
