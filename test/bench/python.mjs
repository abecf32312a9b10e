/** Twenty calls in a Python loop, with the start of their process, against four starts of the command. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

import { LANDAU } from '../cluster/processes.mjs';
import { meter, times } from './meter.mjs';

const LOOP = `
import time, landau_grid as lg
for _ in range(2):
    began = time.perf_counter()
    for i in range(20):
        lg.form_factors(mu=1.75, r=30.1 + i, q=10)
    print(time.perf_counter() - began)`;

export async function python() {
  let starts = 0;
  for (const r of [30.1, 31.1, 32.1, 33.1]) {
    starts += (await meter('point', '--mu', 1.75, '--r', r, '--q', 10)).wall;
  }
  const PYTHONPATH = fileURLToPath(new URL('../../python', import.meta.url));
  const env = { ...process.env, PYTHONPATH, LANDAU_BIN: LANDAU[1] };
  const output = execFileSync(process.env.PYTHON ?? 'python3', ['-c', LOOP], { env });
  const [first, later] = output.toString().split('\n').map(Number);
  console.log(
    `four starts take ${starts.toFixed(2)} s, and twenty calls ${times(first / starts)} that; ` +
      `a later call takes ${(50 * later).toFixed(1)} ms`,
  );
}
