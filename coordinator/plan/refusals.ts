/** Points that a method cannot take, found before any work is done. */
import { InputError } from '../../shared/errors.js';
import { formatCount, formatDuration } from '../../shared/format.js';
import { LIMITS } from '../../shared/limits.js';
import { etaOf } from '../../shared/physics/reach.js';
import type { Method } from '../../shared/scan/scan.js';
import { roughSeconds } from './cost.js';
import type { DirectPatch, SumPatch } from './routes.js';

export function refuseOutOfRange(method: Method, patch: DirectPatch | SumPatch): void {
  const { grid, route } = patch;
  const r = patch.r.reduce((most, index) => Math.max(most, grid.r[index]), -Infinity);
  const q = patch.q.reduce((most, index) => Math.max(most, grid.q[index]), 0);
  if (route === 'zero-field' && method === 'truncated') {
    throw new InputError(
      'the method truncated needs mu > 0. For mu = 0, use the method converged.',
    );
  }
  if (route === 'integral' && r >= 1) {
    throw new InputError(
      `the method integral needs r < 1, and r is ${r}. Use the method converged.`,
    );
  }
  if (route === 'digamma' && q > 0) {
    throw new InputError(
      `the method digamma needs q = 0, and q is ${q}. Use the method converged.`,
    );
  }
  if (route === 'sum') refuseHugeSum(method, grid.mu, r, q, patch.lmax);
}

function refuseHugeSum(method: Method, mu: number, r: number, q: number, lmax: number): void {
  const eta = etaOf(mu, q);
  const where = `mu = ${mu}, r = ${r}, q = ${q}`;
  const cure =
    method === 'truncated' && r < 1
      ? 'Use the method converged, which has no such limit below r = 1.'
      : 'Use a larger mu, a smaller r or q, or mu = 0 for the vacuum.';
  if (method === 'truncated' && r >= 1 && r > LIMITS.rOverMu * mu) {
    throw new InputError(
      `at ${where}, r/mu is past the limit of ${LIMITS.rOverMu.toExponential()}. ${cure}`,
    );
  }
  if (lmax <= LIMITS.lmax && eta <= LIMITS.eta) return;
  const cause =
    eta > LIMITS.eta
      ? `eta = 2q/mu = ${eta.toPrecision(3)} is past the limit of ${formatCount(LIMITS.eta)}`
      : `lmax = ${lmax.toPrecision(3)} is past the limit of ${formatCount(LIMITS.lmax)}`;
  const time = formatDuration(roughSeconds(eta, lmax));
  throw new InputError(
    `the sum at ${where} would take about ${time} on one core, and even \`landau run\` refuses it: ${cause}. ${cure}`,
  );
}
