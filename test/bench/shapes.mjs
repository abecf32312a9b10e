/** Work of other shapes than the production scan, and how its cost grows. */
import { meter, meterEval, meterRun, show, times } from './meter.mjs';

const [A1, B1, C1] = [17.44927915112745, 1.7449279151127448, 0.1744927915112745];

const flagsOf = ({ mu, r, q }) => ['--mu', mu, '--r', r, '--q', q];
const range = (from, to, count) => ({ from, to, count });

/** Evenly spread in [0, 1), with no pattern between different steps. */
const spread = (i, step) => (i * step) % 1;

/** Points above threshold that share no μ or q. */
export const SCATTERED = Array.from({ length: 1000 }, (_, i) => ({
  mu: B1 * 10 ** spread(i, Math.SQRT2),
  r: 1.001 + 357 * spread(i, Math.E),
  q: 0.1 + 200 * spread(i, Math.PI),
}));

export async function shapes({ folder, baseline }) {
  show('one point, a-1', await meter('point', ...flagsOf({ mu: A1, r: 250, q: 150 })));

  const hard = { mu: C1, r: 350, q: 180 };
  const point = await meter('point', ...flagsOf(hard));
  show('one hard point, c-1', point, `${times(baseline(hard).seconds / point.cpu)} the baseline`);

  const line = { mu: B1, r: range(1.001, 358, 100_000), q: 100 };
  show('one q, 100,000 r above threshold, b-1', await meterRun(folder, line));

  show('1000 scattered points above threshold', await meterEval(folder, SCATTERED));

  const integrals = { mu: [A1, B1, C1], r: range(-10, 0.999, 1000), q: range(0, 200, 100) };
  show('300,000 integrals below threshold', await meterRun(folder, integrals));
}

async function compare(label, small, large) {
  const [before, after] = [await small(), await large()];
  show(label, before);
  const [time, memory] = ['cpu', 'megabytes'].map((key) => times(after[key] / before[key]));
  show('  ten times as much', after, `${time} the time, ${memory} the memory`);
  return before;
}

export async function growth({ folder }) {
  const scan = (count, lmax) => () =>
    meterRun(folder, {
      method: 'truncated',
      lmax,
      mu: B1,
      r: range(0, 358, count),
      q: range(0, 200, 31),
    });
  await compare('points: 24,800 at lmax = 2000, b-1', scan(800, 2000), scan(8000, 2000));
  await compare('lmax: the same scan', scan(800, 2000), scan(800, 20000));

  const point = (q) => () =>
    meter('point', ...flagsOf({ mu: 1, r: 30.3, q }), '--method', 'truncated', '--lmax', 4000);
  await compare('range of n: one point with 10,700', point(1650), point(81_000));

  const grid = (count) => ({
    mu: [A1, B1],
    r: Array.from({ length: count }, (_, i) => 0.01 + (100 * i) / count),
    q: [0, 5, 20, 50, 100],
  });
  const listed = ({ mu, r, q }) =>
    mu.flatMap((mu) => q.flatMap((q) => r.map((r) => ({ mu, r, q }))));
  const loose = (count) => () => meterEval(folder, listed(grid(count)));
  const evaluated = await compare(
    'eval: 10,000 points that share q and mu',
    loose(1000),
    loose(10_000),
  );
  const scanned = await meterRun(folder, grid(1000));
  show(
    '  the 10,000 as a scan',
    scanned,
    `eval takes ${times(evaluated.wall / scanned.wall)} as long`,
  );
}
