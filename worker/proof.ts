import { LandauError, messageOf } from '../shared/text/errors.js';
import { digestOf, PINS } from '../shared/work/pins.js';
import type { Pool } from './pool.js';

/** Computes a small task of every kind and route. Rejects unless each gives its pinned bits. */
export async function proveKernels(pool: Pick<Pool, 'run'>): Promise<void> {
  for (const { name, task, result } of PINS.proofs) {
    const performed = await pool.run(Buffer.from(task, 'base64')).catch((error: unknown) => {
      throw new LandauError(
        `this host cannot compute a known task (${name}): ${messageOf(error)}. ` +
          'Raise its limits on memory and processes (ulimit -a), or use another host.',
      );
    });
    if (digestOf(performed.result) === result) continue;
    throw new LandauError(
      `this host gives wrong bits for a known task (${name}). Install landau-grid again, and if ` +
        'that does not help, use another host. After a change to the source, run: npm run pins',
    );
  }
}
