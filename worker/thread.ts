/** What each thread of the pool runs. */
import { move, transferableSymbol, valueSymbol } from 'piscina';

import { perform } from './perform.js';

export default function performAndMove(task: Uint8Array): unknown {
  const performed = perform(task);
  const { buffer, byteLength } = performed.result;
  // A short message lies in a slab that Node shares among buffers, and which must stay here.
  const result =
    byteLength < buffer.byteLength ? new Uint8Array(performed.result) : performed.result;
  return move({
    [transferableSymbol]: [result.buffer],
    [valueSymbol]: { ...performed, result },
  });
}
