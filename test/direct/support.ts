import fc from 'fast-check';
import { expect } from 'vitest';
import { computeDirect } from '../../worker/direct/direct.js';

/** The six parts and three errors of one point. */
export function direct(route, { mu, r, q = 0, withoutLowestLevel = false }) {
  const lines = [{ route, mu, q, r: [r], withoutLowestLevel }];
  return [...computeDirect({ kind: 'direct', lines }).values];
}

/** Each part is within `tolerance`·max(1, |part|), and within the error that was reported. */
export function expectHonest(values, parts, tolerance) {
  parts.forEach((part, k) => {
    const miss = Math.abs(values[k] - part);
    const error = values[6 + (k >> 1)];
    const modulus = Math.hypot(parts[k & ~1], parts[k | 1]);
    expect(miss).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(part)));
    expect(miss).toBeLessThanOrEqual(error);
    expect(error).toBeLessThan(1e-12 * Math.max(1, modulus));
  });
}

/** Evenly spread over the decades from 10^from to 10^to. */
export function decades(from, to) {
  const steps = fc.noBias(fc.integer({ min: 0, max: 1e9 }));
  return steps.map((step) => 10 ** (from + ((to - from) * step) / 1e9));
}

export const belowThreshold = fc.oneof(
  decades(-20, -0.01),
  decades(-14.9, 0).map((gap) => 1 - gap),
  decades(-10, 15).map((size) => -size),
);
