import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { groupPoints } from '../../app/results/group.js';

const point = fc.record(
  {
    mu: fc.constantFrom(0, 1.75),
    r: fc.constantFrom(-2, 0.5, 3, 10),
    q: fc.constantFrom(0, 1, 10),
    lmax: fc.constantFrom(10, 20),
  },
  { requiredKeys: ['mu', 'r', 'q'], noNullPrototype: true },
);

describe('grouping points', () => {
  it('finds each point again, and computes each distinct one once', () => {
    const property = fc.property(fc.array(point, { maxLength: 80, size: 'max' }), (points) => {
      const { grids, numbers } = groupPoints(points, ({ lmax }) => lmax);
      const all = grids.flatMap(({ mu, lmax, r, q }) =>
        q.flatMap((q) => r.map((r) => ({ mu, r, q, lmax }))),
      );
      expect(Array.from(numbers, (number) => all[number])).toEqual(points);
      expect(all.length).toBe(new Set(points.map((p) => [p.mu, p.r, p.q, p.lmax].join())).size);
    });
    fc.assert(property);
  });

  it('makes one grid of a scan in any order', () => {
    const points = [10, 2, 30].flatMap((r) => [5, 0].map((q) => ({ mu: 1, r, q })));
    fc.assert(
      fc.property(fc.shuffledSubarray(points, { minLength: points.length }), (shuffled) => {
        const { grids } = groupPoints(shuffled, () => undefined);
        expect(grids).toMatchObject([{ r: [2, 10, 30], q: [0, 5] }]);
      }),
    );
  });
});
