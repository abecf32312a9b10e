import { expect, test } from 'vitest';

import { checkOutsideWork, compareWithOutsideWork } from '../../app/verify/outside-work.js';

test('we agree with the work of others, and a value that is off by 1e-9 would show', async () => {
  const comparisons = await compareWithOutsideWork({ threads: 1 });
  expect(checkOutsideWork(comparisons).map(({ passed }) => passed)).toEqual([
    true,
    true,
    true,
    true,
  ]);
  const spoilt = comparisons.map(({ name, pairs }) => ({
    name,
    pairs: pairs.with(0, [pairs[0][0] * (1 + 1e-9), pairs[0][1]]),
  }));
  expect(checkOutsideWork(spoilt).some(({ passed }) => passed)).toBe(false);
});
