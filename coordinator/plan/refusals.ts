/** Points that a method cannot take, found before any work is done. */
import { InputError } from '../../shared/text/errors.js';
import { formatCount, formatDuration } from '../../shared/text/format.js';
import { LIMITS } from '../../shared/physics/limits.js';
import { etaOf } from '../../shared/physics/reach.js';
import type { Grid, Method } from '../../shared/scan/scan.js';
import { DEFAULT_LMAX } from '../../shared/scan/settings.js';
import { roughSeconds } from './cost.js';
import { lmaxFor } from './routes.js';

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => (value > most ? value : most), -Infinity);
}

/** The point of a grid with the largest r and q is the one that asks most of a method. */
export function refuseOutOfRange(method: Method, grid: Grid): void {
  if (grid.mu === 0) {
    if (method !== 'truncated') return;
    throw new InputError(
      'the method truncated needs mu > 0. For mu = 0, use the method converged.',
    );
  }
  const r = largest(grid.r);
  const q = largest(grid.q);
  if (method === 'integral' && r >= 1) {
    throw new InputError(
      `the method integral needs r < 1, and r is ${r}. Use the method converged.`,
    );
  }
  if (method === 'digamma' && q > 0) {
    throw new InputError(
      `the method digamma needs q = 0, and q is ${q}. Use the method converged.`,
    );
  }
  if (method === 'truncated') refuseHugeSum(method, grid.mu, r, q, grid.lmax ?? DEFAULT_LMAX);
  if (method === 'converged' && r >= 1 && q > 0)
    refuseHugeSum(method, grid.mu, r, q, lmaxFor(grid, r));
}

function refuseHugeSum(method: Method, mu: number, r: number, q: number, lmax: number): void {
  const eta = etaOf(mu, q);
  const isUnresolved = method === 'truncated' && r >= 1 && r > LIMITS.rOverMu * mu;
  if (!isUnresolved && lmax <= LIMITS.lmax && eta <= LIMITS.eta) return;

  const where = `mu = ${mu}, r = ${r}, q = ${q}`;
  const cure =
    method === 'truncated' && r < 1
      ? 'Use the method converged, which has no such limit below r = 1.'
      : 'Use a larger mu, a smaller r or q, or mu = 0 for the vacuum.';
  if (isUnresolved) {
    throw new InputError(
      `at ${where}, r/mu is past the limit of ${LIMITS.rOverMu.toExponential()}. ${cure}`,
    );
  }
  const cause =
    eta > LIMITS.eta
      ? `eta = 2q/mu = ${eta.toPrecision(3)} is past the limit of ${formatCount(LIMITS.eta)}`
      : `lmax = ${lmax.toPrecision(3)} is past the limit of ${formatCount(LIMITS.lmax)}`;
  const time = formatDuration(roughSeconds(eta, lmax));
  throw new InputError(
    `the sum at ${where} would take about ${time} on one core, and even \`landau run\` refuses it: ${cause}. ${cure}`,
  );
}
