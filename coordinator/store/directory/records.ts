/** The messages of proto/landau/v1/store.proto, which documents their fields. */
import { InputError } from '../../../shared/text/errors.js';
import { aligned, bytesOf, codecOf } from '../../../shared/work/protobuf.js';
import { ROUTES } from '../../../shared/work/routes.js';
import { STATUSES } from '../../../shared/work/statuses.js';
import type { Outcomes } from '../../../shared/work/outcomes.js';
import { BITS } from '../../../shared/work/pins.js';
import type { Entry } from '../store.js';

/** It has one of `fingerprint`, `faulty`, `result`, `snapshot` and `outcomes`. */
export interface JournalRecord {
  readonly block?: number;
  readonly bits?: string;
  readonly identity?: string;
  readonly workers?: readonly string[];
  readonly faulty?: string | null;
  readonly fingerprint?: string | null;
  /** Goes with `fingerprint`. */
  readonly manifest?: Uint8Array;
  readonly result?: { readonly index: number; readonly bytes: Uint8Array } | null;
  readonly snapshot?: { readonly folded: number; readonly bytes: Uint8Array } | null;
  readonly outcomes?: StoredOutcomes | null;
}

type StoredOutcomes = { readonly [Column in keyof Outcomes]: Uint8Array };

export const records = codecOf<JournalRecord>('store.proto', 'Record');

export function recordOf(entry: Entry): JournalRecord {
  const about = { bits: BITS, block: entry.block, workers: entry.workers };
  if (entry.type === 'outcomes') return { ...about, outcomes: packOutcomes(entry.outcomes) };
  const { identity } = entry;
  return entry.type === 'result'
    ? { ...about, identity, result: { index: entry.index, bytes: entry.result } }
    : { ...about, identity, snapshot: { folded: entry.folded, bytes: entry.snapshot } };
}

export function packOutcomes(outcomes: Outcomes): StoredOutcomes {
  return {
    points: bytesOf(outcomes.points),
    values: bytesOf(outcomes.values),
    ...(outcomes.details && { details: bytesOf(outcomes.details) }),
    lmax: bytesOf(outcomes.lmax),
    nMax: bytesOf(outcomes.nMax),
    status: outcomes.status,
    route: outcomes.route,
  };
}

export function unpackOutcomes(stored: StoredOutcomes): Outcomes {
  const { status, route, details } = stored;
  if (status.some((one) => one >= STATUSES.length) || route.some((one) => one >= ROUTES.length)) {
    throw new InputError('the run holds results of a newer release. Upgrade landau-grid.');
  }
  return {
    points: new Uint32Array(aligned(stored.points)),
    values: new Float64Array(aligned(stored.values)),
    ...(details?.length && { details: new Float64Array(aligned(details)) }),
    lmax: new Int32Array(aligned(stored.lmax)),
    nMax: new Int32Array(aligned(stored.nMax)),
    status,
    route,
  };
}
