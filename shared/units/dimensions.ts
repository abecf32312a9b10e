import { MASSES, TESLA } from './constants.js';

/** One of it is factor·10^power base units. The power is apart so that it can be applied exactly. */
export interface Unit {
  readonly symbol: string;
  readonly power: number;
  readonly factor: number;
  /** Other spellings, as `plainSpelling` leaves them. */
  readonly aliases: readonly string[];
}

export interface Dimension {
  readonly units: readonly Unit[];
  /** The unit that a message offers for a bare number. */
  readonly usual: string;
}

function unit(symbol: string, power: number, factor = 1, aliases: string[] = []): Unit {
  return { symbol, power, factor, aliases };
}

/** Each with its power of ten in GeV. */
export const ELECTRONVOLTS: readonly [string, number][] = Object.entries({
  meV: -12,
  eV: -9,
  keV: -6,
  MeV: -3,
  GeV: 0,
  TeV: 3,
});

/** Energies, momenta and masses, in GeV. */
export const ENERGY: Dimension = {
  usual: 'GeV',
  units: ELECTRONVOLTS.map(([symbol, power]) =>
    unit(symbol, power, 1, [`${symbol}/c`, `${symbol}/c2`]),
  ),
};

/** In nm. The metre is left out, since an energy of `2 m` would more likely mean twice the mass. */
export const WAVELENGTH: Dimension = {
  usual: 'nm',
  units: [
    unit('cm', 7),
    unit('mm', 6),
    unit('μm', 3, 1, ['um', 'micron', 'microns']),
    unit('nm', 0),
    unit('Å', -1, 1, ['angstrom', 'angstroms', 'ångström']),
    unit('pm', -3),
    unit('fm', -6),
  ],
};

/** For recognising a unit and for messages. The two kinds have different base units. */
export const PHOTON_ENERGY: Dimension = {
  usual: ENERGY.usual,
  units: [...ENERGY.units, ...WAVELENGTH.units],
};

/** In GeV². */
export const SQUARED_MOMENTUM: Dimension = {
  usual: 'GeV2',
  units: [
    ...ELECTRONVOLTS.map(([symbol, power]) =>
      unit(`${symbol}2`, 2 * power, 1, [`${symbol}/c2`, `${symbol}2/c2`]),
    ),
    unit('mpi2', 0, MASSES.pion * MASSES.pion, ['mpion2']),
  ],
};

/** eB in GeV². */
export const FIELD: Dimension = {
  usual: 'T',
  units: [
    ...SQUARED_MOMENTUM.units,
    unit('T', 0, TESLA, ['tesla', 'teslas']),
    unit('mT', -3, TESLA),
    unit('kT', 3, TESLA),
    unit('MT', 6, TESLA),
    unit('G', -4, TESLA, ['gauss', 'Gs']),
    unit('mG', -7, TESLA),
    unit('kG', -1, TESLA),
    unit('MG', 2, TESLA),
    // The electron's whatever the loop, so that one value is one field when loops are added.
    unit('Bc', 0, MASSES.electron * MASSES.electron, ['Bcr', 'Bcrit', 'BQ', 'BQED']),
  ],
};

/** In radians. */
export const ANGLE: Dimension = {
  usual: 'deg',
  units: [
    unit('deg', 0, Math.PI / 180, ['°', 'degree', 'degrees']),
    unit('rad', 0, 1, ['radian', 'radians']),
    unit('mrad', -3),
  ],
};
