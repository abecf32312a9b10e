import { decodeTask, encodeResult } from '../shared/work/codec.js';
import { compute } from './compute.js';

export interface Performed {
  /** An encoded Result. */
  readonly result: Uint8Array;
  readonly seconds: number;
}

/** Computes an encoded Task on the calling thread. Throws if it is past the product's limits. */
export function perform(encoded: Uint8Array): Performed {
  const began = performance.now();
  const task = decodeTask(encoded);
  const result = encodeResult(compute(task));
  return { result, seconds: (performance.now() - began) / 1000 };
}
