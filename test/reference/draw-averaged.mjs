// Draws seeded points, evaluates them with averaged.cpp and writes drawn-averaged.csv.
//
//   node test/reference/draw-averaged.mjs
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

let seed = 1304;
/** Even in the logarithm, with five digits. */
function draw(least, most) {
  seed = (seed * 48271) % 2147483647;
  return Number((least * (most / least) ** (seed / 2147483647)).toPrecision(5));
}

const photon = (mu, r) => ({ mu, r, q: r });
const above = (mu, least, most) => 1 + mu * draw(least, most);
const withChi = (mu, chi) => photon(mu, (chi / (2 * mu)) ** 2);

/** For each group: how many rows, the range of μ, and the point at one μ. */
const GROUPS = {
  'crossed-field': [3, 1e-8, 1e-4, (mu) => withChi(mu, draw(0.01, 100))],
  'near-threshold': [3, 3e-3, 0.1, (mu) => photon(mu, above(mu, 40, 200))],
  'fewest-thresholds': [6, 0.1, 1e6, (mu) => photon(mu, above(mu, 40, 50))],
  'strong-field': [6, 0.02, 1e6, (mu) => photon(mu, above(mu, 50, 1e12))],
  spacelike: [5, 0.05, 1e3, (mu, r = above(mu, 40, 1e5)) => ({ mu, r, q: r + draw(0.1, 30) })],
  timelike: [4, 0.01, 100, (mu, r = above(mu, 40, 1e4)) => ({ mu, r, q: r - 1 + draw(1e-3, 1) })],
};

const folder = mkdtempSync(join(tmpdir(), 'landau-averaged-'));
try {
  const program = join(folder, 'averaged');
  execFileSync('g++', ['-O2', '-o', program, beside('averaged.cpp'), '-lquadmath']);
  const lines = ['group,mu,r,q,chi0_re,chi0_im,chi1_re,chi1_im,chi2_re,chi2_im'];
  for (const [group, [count, least, most, pointAt]] of Object.entries(GROUPS)) {
    for (let row = 0; row < count; row++) {
      const { mu, r, q } = pointAt(draw(least, most));
      const input = `smooth ${r} ${q} ${mu}\n`;
      const parts = execFileSync(program, { input, encoding: 'utf8' }).trim().split(' ');
      lines.push([group, mu, r, q, ...parts].join(','));
    }
  }
  writeFileSync(beside('drawn-averaged.csv'), `${lines.join('\n')}\n`);
} finally {
  rmSync(folder, { recursive: true });
}
