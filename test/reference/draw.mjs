// Draws seeded points, evaluates them with the oracle and writes the tables beside this file.
//
//   node test/reference/draw.mjs [drawn] [drawn-truncated] [weak-field] [small-eta]
//
// Points are rejected on a model of their cost, never on a measured time, so that every machine
// draws the same ones. Progress and every rejected result go to standard error.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PARTS = 'N0_re,N0_im,N1_re,N1_im,N2_re,N2_im';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

// The oracle

/** Returns a function that gives the six parts of N_j/α, in the order of PARTS. */
function compileOracle(folder) {
  const program = join(folder, 'oracle');
  execFileSync('g++', ['-O2', '-o', program, beside('oracle.cpp'), '-lquadmath']);
  return (mode, { r, q, mu }, setting = 0) => {
    const input = `${mode} ${r} ${q} ${mu} ${setting}\n`;
    return execFileSync(program, { input, encoding: 'utf8' }).trim().split(' ').map(Number);
  };
}

/** The largest difference between two results, each part divided by `scale` of its value. */
function difference(values, others, scale = () => 1) {
  return Math.max(...values.map((value, i) => Math.abs(value - others[i]) / scale(value)));
}

const atLeastOne = (value) => Math.max(1, Math.abs(value));

/** A few units in the last place away: the same true result, but new rounding errors. */
const nudge = (value) => value * (1 + 4 * Number.EPSILON);

/** The last n that the oracle sums when l runs to `lastL`. */
function lastN(eta, lastL) {
  if (eta === 0) return 1;
  const turningPoint = eta + 2 * Math.sqrt(eta * (lastL + 1));
  return turningPoint + 16 * Math.cbrt(turningPoint + 1) * (1 + Math.cbrt(eta / (lastL + 1))) + 25;
}

// Random points

/** Six digits hide the last bit of Math.pow, which differs between Node versions. */
const rounded = (value) => Number(value.toPrecision(6));

function createRandom(seed) {
  let state = seed;
  /** Mulberry32: uniform on [0, 1). */
  function uniform() {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }
  const logUniform = (low, high) => rounded(low * (high / low) ** uniform());
  return {
    logUniform,
    between: (low, high) => rounded(low + (high - low) * uniform()),
    integer: (low, high) => low + Math.floor((high - low + 1) * uniform()),
    sign: () => (uniform() < 0.5 ? -1 : 1),
    /** A plain log-uniform η would put two thirds of the points below 0.1. */
    eta: () => (uniform() < 0.35 ? logUniform(1e-8, 0.1) : logUniform(0.1, 3000)),
  };
}

const point = (mu, r, eta) => ({ mu, r, q: rounded((eta * mu) / 2) });

/** s₊ of the level (n, l). */
function threshold(mu, n, l) {
  const mean = (Math.sqrt(1 + 2 * l * mu) + Math.sqrt(1 + 2 * (l + n) * mu)) / 2;
  return mean * mean;
}

/**
 * Fills each group with rows. `draw` makes a point from the random numbers and the index of the
 * row. `evaluate` returns the cells that follow mu, r and q, or nothing to reject the point.
 */
function drawRows(groups, seed, evaluate) {
  return groups.flatMap((group, groupIndex) => {
    const random = createRandom(seed + groupIndex);
    const rows = [];
    while (rows.length < group.count) {
      const drawn = group.draw(random, rows.length);
      const cells = evaluate(drawn, group);
      if (cells) rows.push([group.name, drawn.mu, drawn.r, drawn.q, ...cells]);
    }
    console.error(`${group.name}: ${rows.length} rows`);
    return rows;
  });
}

function reportRejection(drawn, error) {
  console.error(`rejected ${JSON.stringify(drawn)}: error ${error.toExponential(0)}`);
}

// drawn.csv

const anyMu = (random) => random.logUniform(0.01, 1e6);

/** r − 1 runs from a small part of the level spacing to several hundred times μ. */
const aboveThreshold = (random, mu) => rounded(1 + mu * random.logUniform(0.3, 600));

/** A group with μ from the whole range. `drawR` and `drawEta` take the random numbers and μ. */
function group(name, count, drawR, drawEta = (random) => random.eta(), drawMu = anyMu) {
  const draw = (random, index) => {
    const mu = drawMu(random);
    return point(mu, drawR(random, mu, index), drawEta(random));
  };
  return { name, count, draw };
}

function drawLightCone(random) {
  const mu = anyMu(random);
  const r = rounded(mu * random.logUniform(1e-3, 150));
  return { mu, r, q: r };
}

/** Rows take the two sides in turn, at 1e-6 to 1e-11. η is such that the level has weight. */
function drawNearThreshold(random, index) {
  const mu = anyMu(random);
  const n = random.integer(0, 4);
  const l = random.integer(0, 6);
  const offset = Number(`${index % 2 ? -1 : 1}e-${6 + (Math.floor(index / 2) % 6)}`);
  return point(mu, threshold(mu, n, l) * (1 + offset), random.logUniform(0.05, 10));
}

const EXACT_GROUPS = [
  group('above', 92, aboveThreshold),
  group('just-above', 12, (random) => 1 + random.logUniform(1e-5, 0.1)),
  group(
    'lowest-level',
    16,
    (random, mu) => random.logUniform(1.1, mu / 30),
    undefined,
    (random) => random.logUniform(100, 1e6),
  ),
  {
    ...group(
      'high-r',
      4,
      (random, mu) => rounded(mu * random.between(1700, 2100)),
      (random) => random.logUniform(1e-3, 30),
    ),
    seconds: 12,
  },
  {
    ...group('high-eta', 6, aboveThreshold, (random) => random.logUniform(1000, 4000)),
    seconds: 8,
  },
  group('zero-q-above', 14, aboveThreshold, () => 0),
  group(
    'zero-q-below',
    10,
    (random) => random.between(-2, 0.99),
    () => 0,
  ),
  group('below', 10, (random) => random.between(0.01, 0.99)),
  { name: 'light-cone', count: 14, draw: drawLightCone },
  group('just-below', 10, (random, mu, index) => 1 - Number(`1e-${3 + index}`)),
  group('tiny-r', 10, (random) => random.sign() * random.logUniform(1e-14, 1e-3)),
  group('spacelike', 10, (random, mu) => -rounded(Math.max(1, mu) * random.logUniform(3, 5000))),
  {
    ...group(
      'large-q',
      8,
      (random, mu) => rounded(mu * random.logUniform(0.01, 5)),
      (random) => random.logUniform(500, 4000),
    ),
    seconds: 8,
  },
  { name: 'near-threshold', count: 24, draw: drawNearThreshold },
];

/**
 * A larger cut needs fewer levels, but above threshold the two parts of the sum cancel as e^C.
 * At q = 0 levels are few, and for r < 0 nothing cancels.
 */
function cutsFor({ r, q, mu }) {
  if (r < -30 * mu) return [40];
  return q === 0 ? [3, 5] : [6, 9];
}

/** Roughly the seconds that the `exact` mode takes. */
function exactCost({ r, q, mu }, cut) {
  const eta = (2 * q) / mu;
  const cutTime = cut / Math.max(Math.abs(r) / mu, 10);
  const lastL = (Math.max(r, 0) / mu + 48 / cutTime) / 2 + 1;
  const rowCount = lastN(eta, lastL) + 1;
  const nodes = 48 + 4 * Math.sqrt(rowCount * cutTime + cut) + 2 * cut;
  const perLevel = 0.01 * nodes + (eta < 1 ? 1.5 : 0.2) + (r < 0 ? 2 : 0.4);
  return 1e-6 * rowCount * (1.2 * nodes + lastL * perLevel);
}

/** The integrand peaks at v = 0 with width √(1 − r), and the grid in v is coarse there. */
const isIntegralSound = ({ r }) => r < 0.9;

/** The closed forms of G and H cancel as (μ/r)². */
const isExactSound = ({ r, mu }) => r === 0 || Math.abs(r) > 1e-7 * mu;

/** The row's values, and two independent results whose difference is its spread. */
function evaluateTwice(oracle, drawn) {
  const cuts = cutsFor(drawn);
  if (!isIntegralSound(drawn)) {
    const pair = cuts.map((cut) => oracle('exact', drawn, cut));
    return { values: pair[0], pair };
  }
  const values = oracle('integral', drawn);
  if (isExactSound(drawn)) return { values, pair: [values, oracle('exact', drawn, cuts.at(-1))] };
  // The integral has nearly the same grid and integrand at r = 0, where `exact` is sound again.
  const atZero = { ...drawn, r: 0 };
  return { values, pair: [oracle('integral', atZero), oracle('exact', atZero, cuts.at(-1))] };
}

function evaluateExact(oracle, drawn, { seconds = 4 }) {
  const cost = cutsFor(drawn).reduce((sum, cut) => sum + exactCost(drawn, cut), 0);
  if (cost > seconds) return undefined;
  const { values, pair } = evaluateTwice(oracle, drawn);
  const error = difference(...pair, atLeastOne);
  if (error < 1e-14) return [...values, difference(...pair).toExponential(0)];
  reportRejection(drawn, error);
  return undefined;
}

// drawn-truncated.csv

/** `drawRest` takes the random numbers, μ and lmax, and gives whatever is special to the group. */
function truncatedGroup(name, count, drawRest) {
  const draw = (random, index) => {
    const mu = random.logUniform(0.003, 1e6);
    const lmax = index === 0 ? 0 : Math.round(random.logUniform(1, 3000));
    const inside = rounded(threshold(mu, 0, Math.min(lmax + 1, 300)) * random.between(0.02, 0.98));
    const chosen = { r: inside, eta: random.eta(), lmax, ...drawRest(random, mu, lmax, index) };
    return { ...point(mu, chosen.r, chosen.eta), lmax: chosen.lmax };
  };
  return { name, count, draw };
}

const TRUNCATED_GROUPS = [
  truncatedGroup('inside', 10, () => ({})),
  truncatedGroup('below', 4, (random) => ({ r: random.between(0.01, 0.99) })),
  truncatedGroup('spacelike', 8, (random, mu, lmax, index) => ({
    r: -rounded(mu * (index < 6 ? random.logUniform(0.1, 3000) : 1e4)),
  })),
  truncatedGroup('tiny-r', 8, (random, mu) => ({
    r: random.sign() * random.logUniform(1e-9 * mu, 1e-3),
  })),
  truncatedGroup('beyond', 8, (random, mu, lmax) => ({
    r: rounded(threshold(mu, 0, lmax + 1) * random.logUniform(1.01, 10)),
  })),
  truncatedGroup('zero-q', 7, () => ({ eta: 0 })),
  truncatedGroup('small-q', 6, (random, mu, lmax, index) => ({ eta: Number(`1e-${8 - index}`) })),
  truncatedGroup('late-start', 6, (random, mu, lmax) => ({
    eta: rounded(4 * (lmax + 1) * random.logUniform(1.1, 30)),
  })),
  truncatedGroup('long', 3, () => ({ lmax: 3000 })),
];

/** Roughly the seconds that the Landau sum of the `truncated` mode takes. */
function truncatedCost({ r, q, mu, lmax }) {
  const lastL = Math.max(lmax, Math.abs(r) / mu + 60);
  return 3e-6 * lastN((2 * q) / mu, lmax) * (lastL + 100);
}

function evaluateTruncated(oracle, drawn) {
  if (truncatedCost(drawn) > 2.5) return undefined;
  const values = oracle('truncated', drawn, drawn.lmax);
  if (!values.every(Number.isFinite)) return undefined;
  if (isExactSound(drawn)) return [drawn.lmax, ...values];
  // This mode has the same closed forms as `exact`, so measure their rounding noise.
  const again = oracle('truncated', { ...drawn, r: nudge(drawn.r) }, drawn.lmax);
  const noise = difference(values, again, atLeastOne);
  if (noise < 1e-14) return [drawn.lmax, ...values];
  reportRejection(drawn, noise);
  return undefined;
}

// weak-field.csv

/**
 * On the light cone N0 is of order μ² and its integrand cancels to a relative error of about
 * 1e-31/μ³, so those points stop at μ = 1e-6. Off the cone the free loop keeps N_j large.
 */
const WEAK_FIELD_POINTS = [
  { name: 'static', mu: 1e-3, r: 0, q: 0 },
  { name: 'static', mu: 1e-5, r: 0, q: 0 },
  { name: 'static', mu: 1e-6, r: 0, q: 0 },
  { name: 'light-cone', mu: 1e-4, r: 1e-12, q: 1e-12 },
  { name: 'light-cone', mu: 1e-6, r: 1e-12, q: 1e-12 },
  { name: 'light-cone', mu: 1e-3, r: 0.3, q: 0.3 },
  { name: 'light-cone', mu: 1e-6, r: 0.3, q: 0.3 },
  { name: 'light-cone', mu: 1e-4, r: 0.9, q: 0.9 },
  { name: 'light-cone', mu: 3e-6, r: 0.9, q: 0.9 },
  { name: 'off-cone', mu: 1e-7, r: 0, q: 1e-12 },
  { name: 'off-cone', mu: 1e-9, r: 0.3, q: 0.301 },
  { name: 'off-cone', mu: 1e-10, r: -0.5, q: 0.2 },
];

/** The order μ² on the light cone, from (χ0, χ1, χ2) = (12r/7 − 2, 7, −4)·αμ²/45π. */
function heisenbergEuler({ r, mu }) {
  const n0 = 2 - (12 * r) / 7;
  return [n0, n0 - 7, n0 + 4].flatMap((factor) => [(factor * mu * mu) / (45 * Math.PI), 0]);
}

function weakFieldRow(oracle, chosen) {
  const { name, mu, r, q } = chosen;
  const values = oracle('integral', chosen);
  const relativeTo = (others) => difference(values, others, (value) => Math.abs(value) || 1);
  const noise = relativeTo(oracle('integral', { r, q, mu: nudge(mu) }));
  // The next order changes the limit by less than 2μ² of itself.
  const excess = r === q ? relativeTo(heisenbergEuler(chosen)) - 2 * mu * mu : 0;
  const error = Math.max(noise, excess);
  if (!(error < 1e-12)) throw new Error(`${JSON.stringify(chosen)} is good only to ${error}.`);
  return [name, mu, r, q, ...values];
}

// small-eta.csv

/** μ, r and η where N2 cancels most: q is far below r, and many levels are open. */
const SMALL_ETA_POINTS = [
  [1, 3300.3, 1e-9],
  [0.02, 66.0123, 1e-6],
  [250, 1250123, 1e-4],
  [4.24, 6826.77, 0.0113],
  [0.0192, 5.13408, 0.101],
  [0.0119, 1.05708, 2e-8],
  [0.002, 1.31371, 0.001],
  [0.037, 1.43079, 8e-4],
  [20.6, 1470.63, 5e-5],
  [1e6, 2.71828e7, 1e-12],
];

/** Short cuts keep the oracle's own cancellation low. */
function smallEtaRow(oracle, [mu, r, eta]) {
  const chosen = point(mu, r, eta);
  const [values, again] = [3, 2].map((cut) => oracle('exact', chosen, cut));
  const error = difference(values, again, atLeastOne);
  if (!(error < 2e-13)) throw new Error(`${JSON.stringify(chosen)} is good only to ${error}.`);
  return ['small-eta', mu, r, chosen.q, ...values, difference(values, again).toExponential(0)];
}

// The tables

const TABLES = {
  drawn: {
    columns: `group,mu,r,q,${PARTS},spread`,
    makeRows: (oracle) =>
      drawRows(EXACT_GROUPS, 1304, (drawn, group) => evaluateExact(oracle, drawn, group)),
  },
  'drawn-truncated': {
    columns: `group,mu,r,q,lmax,${PARTS}`,
    makeRows: (oracle) =>
      drawRows(TRUNCATED_GROUPS, 3655, (drawn) => evaluateTruncated(oracle, drawn)),
  },
  'weak-field': {
    columns: `group,mu,r,q,${PARTS}`,
    makeRows: (oracle) => WEAK_FIELD_POINTS.map((chosen) => weakFieldRow(oracle, chosen)),
  },
  'small-eta': {
    columns: `group,mu,r,q,${PARTS},spread`,
    makeRows: (oracle) => SMALL_ETA_POINTS.map((chosen) => smallEtaRow(oracle, chosen)),
  },
};

function writeTables(names) {
  const folder = mkdtempSync(join(tmpdir(), 'landau-oracle-'));
  try {
    const oracle = compileOracle(folder);
    for (const name of names) {
      const { columns, makeRows } = TABLES[name];
      const lines = [columns, ...makeRows(oracle).map((row) => row.join(','))];
      writeFileSync(beside(`${name}.csv`), `${lines.join('\n')}\n`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const requested = process.argv.slice(2);
if (requested.every((name) => Object.hasOwn(TABLES, name))) {
  writeTables(requested.length > 0 ? requested : Object.keys(TABLES));
} else {
  console.error(`Usage: node draw.mjs [${Object.keys(TABLES).join('] [')}]`);
  process.exitCode = 2;
}
