import { InputError } from '../../shared/text/errors.js';
import { fromFactors } from '../../shared/physics/estimate.js';
import {
  onShellMomentum,
  opticsOf,
  type OpticsResult,
  type Photon,
} from '../../shared/physics/optics.js';
import { parseAxis, resolveAxis, type ValueReader } from '../../shared/scan/axis.js';
import { checkMomentum } from '../../shared/scan/coordinates.js';
import type { AxisDescription } from '../../shared/scan/description.js';
import { readEntries } from '../../shared/scan/keys.js';
import { VACUUM_KEYS, resolveVacuum, type VacuumDescription } from '../../shared/scan/vacuum.js';
import {
  ACROSS_THE_FIELD,
  parsePhotonEnergy,
  parsePolarAngle,
} from '../../shared/units/quantity.js';
import type { PointOptions } from '../library/options.js';
import { sumLoops } from './loops.js';
import { firstOrderNotes, statusNotes } from './notes.js';

const KEYS = [...VACUUM_KEYS, 'energy', 'angle'] as const;
/** Every row is held in memory, at about a kilobyte for each loop. */
const MOST_POINTS = 1_000_000;

/** Each axis is a value with a unit, a range, a list of both, or `FROM:TO:COUNT[:log]`. */
export interface OpticsDescription extends VacuumDescription {
  /** The photon's energy ω: `1 MeV`. */
  readonly energy: AxisDescription;
  /** Between k and B: `30 deg`. The default is 90°. */
  readonly angle?: AxisDescription;
}

/** The refractive indices and the attenuation of a real photon, at each energy and angle. */
export async function optics(
  description: OpticsDescription,
  options: PointOptions = {},
): Promise<OpticsResult> {
  const entries = readEntries(description, KEYS, 'the description');
  const vacuum = resolveVacuum(entries);
  const energies = readAxis(entries.energy, 'energy', parsePhotonEnergy);
  const angles = readAxis(entries.angle ?? ACROSS_THE_FIELD, 'angle', parsePolarAngle);
  checkSize(energies.length * angles.length * vacuum.loops.length);

  const photons = angles.flatMap((angle_deg) =>
    energies.map((energy_GeV) => ({ energy_GeV, angle_deg })),
  );
  const sums = await sumLoops(vacuum, photons, onShell, options);
  const rows = sums.map(({ factors, status }, index) =>
    opticsOf(photons[index], fromFactors(factors).chi, status),
  );
  const notes = [...statusNotes(rows.map(({ status }) => status)), ...firstOrderNotes(rows)];
  return { ...vacuum, rows, notes };
}

function onShell(photon: Photon, mass: number): { r: number; q: number } {
  const r = checkMomentum(onShellMomentum(photon, mass), 'r', 'energy');
  return { r, q: r };
}

function readAxis(axis: unknown, field: string, read: ValueReader): number[] {
  return typeof axis === 'string' ? parseAxis(axis, field, read) : resolveAxis(axis, field, read);
}

function checkSize(points: number): void {
  if (points <= MOST_POINTS) return;
  throw new InputError(
    `energy, angle and particle make ${points} points, and the limit is ${MOST_POINTS}. ` +
      'Lower a count.',
  );
}
