/** In GeV. The tau's is the Particle Data Group's, and the others are those of the paper's Table 1. */
export const MASSES = {
  electron: 0.5109989e-3,
  muon: 105.6583668e-3,
  tau: 1776.93e-3,
  pion: 139.57018e-3,
} as const;

// Exact in the SI.
const PLANCK = 6.62607015e-34;
const SPEED_OF_LIGHT = 299_792_458;
const ELEMENTARY_CHARGE = 1.602176634e-19;

/** eB in GeV² at B = 1 T. In the SI, eB·ħc² is a squared energy, so a tesla is ħc²/e in eV². */
export const TESLA: number =
  ((PLANCK / (2 * Math.PI)) * SPEED_OF_LIGHT * SPEED_OF_LIGHT) / ELEMENTARY_CHARGE / 1e18;

/** In GeV·m. */
export const HBAR_C: number = ((PLANCK / (2 * Math.PI)) * SPEED_OF_LIGHT) / ELEMENTARY_CHARGE / 1e9;
