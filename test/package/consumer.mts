/** A user's program. It is compiled against the installed package, and then run. */
import { computePoint, computeScan, InputError, readRun, type Row } from 'landau-grid';

const point: Row = await computePoint({ mu: 1.75, r: 30, q: 10 });
const rows: Row[] = await computeScan('quick', { threads: 2 });
const run = await readRun('runs/quick');

if (point.status !== 'ok' || point.N1_im === 0) throw new Error('the point is wrong');
if (run.state !== 'finished' || JSON.stringify(run.rows) !== JSON.stringify(rows)) {
  throw new Error('the library and the command disagree');
}

// @ts-expect-error -- without real types this would compile
const refusal = await computePoint({ mu: 1, r: 0, q: 0 }, { method: 'guess' }).catch((e) => e);
if (!(refusal instanceof InputError)) throw new Error('a bad method was accepted');
