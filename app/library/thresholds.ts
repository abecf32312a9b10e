import { InputError } from '../../shared/text/errors.js';
import { formatCount } from '../../shared/text/format.js';
import { sineOfDegrees } from '../../shared/physics/optics.js';
import {
  areResolved,
  countThresholds,
  estimateOpenLevels,
  highestL,
  listThresholds,
  type Interval,
} from '../../shared/physics/thresholds.js';
import { readEntries } from '../../shared/text/mapping.js';
import {
  VACUUM_KEYS,
  resolveVacuum,
  type Loop,
  type Vacuum,
  type VacuumDescription,
} from '../../shared/scan/vacuum.js';
import { WINDOW_KEYS, resolveWindow, type WindowDescription } from '../../shared/scan/window.js';
import { ACROSS_THE_FIELD, parsePolarAngle } from '../../shared/units/quantity.js';
import type { Value } from '../../shared/units/number.js';

const KEYS = [...VACUUM_KEYS, ...WINDOW_KEYS, 'angle'] as const;
/** Enough for the paper's weakest field up to 4 GeV, and still sorted in memory. */
const MAX_THRESHOLDS = 2_000_000;
/** The levels up to this ℓ are counted in a fraction of a second. */
const HIGHEST_L = 5_000_000;

export interface ThresholdsDescription extends VacuumDescription, WindowDescription {
  /** Between k and B, for the energies of a real photon. The default is 90°. */
  readonly angle?: Value;
}

/** A pair with one particle in the Landau level l and the other in l + n. */
export interface ThresholdRow {
  particle: string;
  n: number;
  l: number;
  r: number;
  kpar2_GeV2: number;
  /** That of a real photon at the result's angle: √k∥²/sin θ. */
  energy_GeV: number;
}

export interface ThresholdsResult extends Vacuum {
  readonly angle_deg: number;
  /** In the order of k∥². */
  readonly rows: readonly ThresholdRow[];
  readonly notes: readonly string[];
}

/** Every Landau threshold in a range, with its levels. */
export function thresholds(description: ThresholdsDescription): ThresholdsResult {
  const entries = readEntries(description, KEYS, 'the description');
  const vacuum = resolveVacuum(entries);
  const angle_deg = parsePolarAngle(entries.angle ?? ACROSS_THE_FIELD, 'angle');
  const intervals = resolveWindow(entries, vacuum.loops, angle_deg);
  const searches = vacuum.loops
    .map((loop, index) => ({ loop, interval: intervals[index] }))
    .filter(({ loop, interval }) => loop.mu > 0 && interval.to >= 1);
  checkSize(searches);

  const rows = searches.flatMap((search) => rowsOf(search, sineOfDegrees(angle_deg)));
  rows.sort((a, b) => a.kpar2_GeV2 - b.kpar2_GeV2);
  return { ...vacuum, angle_deg, rows, notes: notesOf(vacuum, angle_deg) };
}

interface Search {
  readonly loop: Loop;
  readonly interval: Interval;
}

function rowsOf({ loop, interval }: Search, sine: number): ThresholdRow[] {
  const { particle, mass_GeV: mass, mu } = loop;
  return Array.from(listThresholds(mu, interval), ({ n, l, r }) => ({
    particle,
    n,
    l,
    r,
    kpar2_GeV2: 4 * mass * mass * r,
    energy_GeV: (2 * mass * Math.sqrt(r)) / sine,
  }));
}

/** Counting takes a step for each ℓ, so a range with too many of those is judged by its area. */
function checkSize(searches: readonly Search[]): void {
  const total = (measure: (mu: number, interval: Interval) => number): number =>
    searches.reduce((sum, { loop, interval }) => sum + measure(loop.mu, interval), 0);

  const depth = total((mu, { to }) => highestL(mu, to));
  if (depth <= HIGHEST_L && searches.every(isResolved)) {
    const count = total(countThresholds);
    if (count > MAX_THRESHOLDS) throw tooMany(formatCount(count));
    return;
  }
  const area = total(
    (mu, { from, to }) => estimateOpenLevels(mu, to) - estimateOpenLevels(mu, from),
  );
  if (area > MAX_THRESHOLDS) throw tooMany(`about ${area.toExponential(1)}`);
  throw new InputError(
    'the thresholds of this field lie too close to search at the top of the range. ' +
      'Lower the range, or take them as a continuum.',
  );
}

function isResolved({ loop, interval }: Search): boolean {
  return areResolved(loop.mu, interval.to);
}

function tooMany(count: string): InputError {
  const limit = formatCount(MAX_THRESHOLDS);
  return new InputError(
    `the range holds ${count} thresholds, and the limit is ${limit}. Narrow it.`,
  );
}

function notesOf({ eB_GeV2 }: Vacuum, angle: number): string[] {
  if (eB_GeV2 === 0) {
    return ['With no field there are no Landau levels. Pairs form a continuum from k² = 4m².'];
  }
  if (sineOfDegrees(angle) > 0) return [];
  return ['A real photon along the field has k∥² = 0, and reaches no threshold at any energy.'];
}
