/** A program written against a release keeps working, and is told the same. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

import { start } from '../support/landau.js';

/** The error that release 0.1.0 gave for a value, if it gave one. */
function errorOf(parent, key: string): number | undefined {
  const names = [
    key.replace(/_(re|im)\b|_(re|im)(?=_)/, '_err'),
    `${key}_err`,
    key.replace('_GeV', '_err_GeV'),
  ];
  const name = names.find((one) => one !== key && one in parent);
  return name && Math.max(...[parent[name]].flat(2));
}

/** Errors may shrink, and `converged` is free to choose its route and its cut. */
function isFree(parent, key: string): boolean {
  return (
    key.includes('_err') || (parent.method === 'converged' && /^(lmax|n_max|route)$/.test(key))
  );
}

/** Later releases may add keys, and columns at the end. */
function expectKept(now, then, path: string, error = 0) {
  if (typeof then === 'number') {
    const allowed =
      error + 1e-9 * Math.abs(then) * Number(/length/.test(path)) + 4e-16 * Math.abs(then);
    expect(Math.abs(now - then), path).toBeLessThanOrEqual(allowed);
  } else if (typeof then !== 'object' || then === null) {
    expect(now, path).toBe(then);
  } else {
    if (Array.isArray(then) && !path.endsWith('header'))
      expect(now, path).toHaveLength(then.length);
    for (const key of Object.keys(then)) {
      expect(now, path).toHaveProperty([key]);
      if (isFree(then, key)) continue;
      const own = then.method === 'truncated' && /_(re|im)$/.test(key) ? 1e-11 : errorOf(then, key);
      expectKept(now[key], then[key], `${path}.${key}`, own ?? error);
    }
  }
}

it('a script for release 0.1.0 gets the same values, within the errors that it was given', async () => {
  const { code, stdout, stderr } = await start(process.execPath, ['test/release/script.mjs', '.'])
    .ended;
  expect(code, stderr).toBe(0);
  const then = JSON.parse(readFileSync('test/fixtures/release-0.1.0.json', 'utf8'));
  expectKept(JSON.parse(stdout), then, 'told');
});
