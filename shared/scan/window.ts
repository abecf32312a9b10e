/** A stretch of k∥², given as r, as k∥² itself or as the energy of a real photon. */
import { InputError } from '../text/errors.js';
import { onShellMomentum } from '../physics/optics.js';
import type { Interval } from '../physics/thresholds.js';
import { quote } from '../text/suggest.js';
import { parseNumber, type Value } from '../units/number.js';
import { parsePhotonEnergy, parseSquaredMomentum, wavelengthOf } from '../units/quantity.js';
import { checkMomentum } from './coordinates.js';
import { isMapping, readEntries, within, type Entries } from '../text/mapping.js';
import type { Loop } from './vacuum.js';

export const WINDOW_KEYS = ['r', 'kpar2', 'energy'] as const;
type WindowKey = (typeof WINDOW_KEYS)[number];

const READERS = { r: parseNumber, kpar2: parseSquaredMomentum, energy: parsePhotonEnergy };
/** An end that is a threshold stays inside, however it has been rounded. */
const SLACK = 4 * Number.EPSILON;

/** `FROM:TO`, the same as an object, or the upper end alone. Both ends are included. */
export type IntervalDescription = Value | { readonly from?: Value; readonly to: Value };

/** Exactly one of the three. */
export interface WindowDescription {
  /** r = k∥²/4m², for a single loop. */
  readonly r?: IntervalDescription;
  /** k∥², with units. */
  readonly kpar2?: IntervalDescription;
  /** The energy of a real photon, with units. */
  readonly energy?: IntervalDescription;
}

/** The window in the r of each loop. `angle_deg` is that of the real photon. */
export function resolveWindow(
  entries: Entries<WindowKey>,
  loops: readonly Loop[],
  angle_deg: number,
): Interval[] {
  const key = chooseWindow(entries, loops.length);
  const { from, to } = readInterval(entries[key], key);
  return loops.map(({ mass_GeV: mass }) => {
    const rOf = (value: number): number => {
      if (key === 'energy') return onShellMomentum({ energy_GeV: value, angle_deg }, mass);
      return key === 'r' ? value : value / (4 * mass * mass);
    };
    return { from: rOf(from) * (1 - SLACK), to: checkMomentum(rOf(to), 'r', key) * (1 + SLACK) };
  });
}

function chooseWindow(entries: Entries<WindowKey>, loops: number): WindowKey {
  const given = WINDOW_KEYS.filter((key) => entries[key] !== undefined);
  if (given.length !== 1) {
    throw new InputError('give the range as one of r, kpar2 and energy, as in "1 MeV:3 MeV".');
  }
  if (given[0] === 'r' && loops > 1) {
    throw new InputError('r differs from loop to loop. Give kpar2 or energy instead.');
  }
  return given[0];
}

function readInterval(written: unknown, key: WindowKey): Interval {
  const ends = endsOf(written, key);
  const to = READERS[key](ends.to, key);
  const from = ends.from === undefined ? Math.min(0, to) : READERS[key](ends.from, key);
  if (from > to && wavelengthOf(ends.to, key) !== undefined) return { from: to, to: from };
  if (from > to) throw new InputError(`${key}: the range runs backwards. Put its lower end first.`);
  return { from, to };
}

function endsOf(written: unknown, key: WindowKey): Entries<'from' | 'to'> {
  if (isMapping(written)) return within(key, () => readEntries(written, ['from', 'to'], 'a range'));
  if (typeof written !== 'string' || !written.includes(':')) return { to: written };
  const [from, to, ...rest] = written.split(':');
  if (rest.length > 0)
    throw new InputError(`${key}: write the range ${quote(written)} as FROM:TO.`);
  return { from, to };
}
