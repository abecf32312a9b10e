/** All that a Landau sum's folded results have left behind. proto/landau/v1/merge.proto stores it. */
import { aligned, bytesOf, codecOf } from '../../shared/work/protobuf.js';
import { FORM_FACTORS, PARTS } from '../../shared/work/task.js';
import type { Sum } from './sum.js';

export interface SumState {
  folded: number;
  /** The result of the block's first task. */
  integrals: Float64Array;
  /** By column, then r, then part. */
  readonly sums: Float64Array;
  /** By column, then r, then form factor: the n at which the test held, or zero. */
  readonly stops: Uint32Array;
  /** The tasks that the n-stop test has added. */
  readonly extensions: Extension[];
}

/** One more strip of n for one column. */
export interface Extension {
  readonly column: number;
  readonly nFrom: number;
}

interface Message {
  folded: number;
  integrals: Uint8Array;
  sums: Uint8Array;
  stops: Uint8Array;
  extensions: Extension[];
}

export function emptyState({ columns, axis }: Sum): SumState {
  const points = columns.length * axis.length;
  return {
    folded: 0,
    integrals: new Float64Array(0),
    sums: new Float64Array(points * PARTS),
    stops: new Uint32Array(points * FORM_FACTORS),
    extensions: [],
  };
}

export function encodeState({ folded, integrals, sums, stops, extensions }: SumState): Uint8Array {
  return codecOf<Message>('merge.proto', 'SumState').encode({
    folded,
    integrals: bytesOf(integrals),
    sums: bytesOf(sums),
    stops: bytesOf(stops),
    extensions,
  });
}

export function decodeState(bytes: Uint8Array): SumState {
  const message = codecOf<Message>('merge.proto', 'SumState').decode(bytes);
  return {
    folded: message.folded,
    integrals: new Float64Array(aligned(message.integrals)),
    sums: new Float64Array(aligned(message.sums)),
    stops: new Uint32Array(aligned(message.stops)),
    extensions: message.extensions,
  };
}
