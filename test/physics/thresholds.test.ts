import fc from 'fast-check';
import { expect, test } from 'vitest';
import { thresholds } from '../../app/library/thresholds.js';
import { InputError } from '../../shared/text/errors.js';
import {
  countThresholds,
  estimateOpenLevels,
  listThresholds,
  thresholdOf,
} from '../../shared/physics/thresholds.js';

const levels = (description) => thresholds(description).rows.map(({ n, l }) => [n, l]);

test('the first thresholds of an electron at the critical field', () => {
  const { rows } = thresholds({ field: '1 Bc', energy: '1.8 MeV', angle: '90 deg' });
  expect(rows.map(({ n, l }) => [n, l])).toEqual([
    [0, 0],
    [1, 0],
    [2, 0],
    [0, 1],
  ]);
  // ω/m is the sum of the two particles' rest energies √(1 + 2·level).
  const energies = [2, 1 + Math.sqrt(3), 1 + Math.sqrt(5), 2 * Math.sqrt(3)];
  for (const [i, row] of rows.entries()) {
    expect(row.energy_GeV / 0.5109989e-3).toBeCloseTo(energies[i], 14);
    expect(row.kpar2_GeV2 / row.energy_GeV ** 2).toBeCloseTo(1, 14);
  }
});

test('the search finds what trying every level finds', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(0.3, 20), between(-1, 8), between(0, 8), (mu, from, width) => {
      const interval = { from, to: from + width };
      const expected = [];
      for (let l = 0; l < 30; l++) {
        for (let n = 0; n < 100; n++) {
          const r = thresholdOf(mu, n, l);
          if (r >= from && r <= interval.to) expected.push({ n, l, r });
        }
      }
      expect([...listThresholds(mu, interval)]).toEqual(expected);
      expect(countThresholds(mu, interval)).toBe(expected.length);
    }),
  );
});

test('a range includes both ends, in any unit', () => {
  for (const { n, l, r, kpar2_GeV2, energy_GeV } of thresholds({ mu: 0.37, r: 4 }).rows) {
    expect(levels({ mu: 0.37, r: { from: r, to: r } })).toContainEqual([n, l]);
    const [kpar2, energy] = [`${kpar2_GeV2} GeV2`, `${energy_GeV} GeV`];
    expect(levels({ mu: 0.37, kpar2: `${kpar2}:${kpar2}` })).toContainEqual([n, l]);
    expect(levels({ mu: 0.37, energy: `${energy}:${energy}` })).toContainEqual([n, l]);
  }
});

test('the estimate of a large count', () => {
  const count = countThresholds(0.001, { from: 0, to: 50 });
  expect(estimateOpenLevels(0.001, 50) / count).toBeCloseTo(1, 3);
});

test('loops are merged in the order of k∥², and the angle raises the energy', () => {
  const { rows } = thresholds({
    field: '10 mpi2',
    particle: 'muon,electron',
    energy: '1.7 GeV',
    angle: '30 deg',
  });
  expect(rows.map(({ particle, n }) => [particle, n])).toEqual([
    ['electron', 0],
    ['muon', 0],
    ['electron', 1],
    ['muon', 1],
  ]);
  expect(rows[1].energy_GeV).toBeCloseTo(4 * 0.1056583668, 14);
});

test.each([
  [{ field: '0 T', energy: '1 GeV' }, /no Landau levels/],
  [{ field: '1 Bc', energy: '1 GeV', angle: '180 deg' }, /along the field/],
  [{ field: '1e-9 G', energy: '1 MeV' }, /^$/],
])('%j has none', (description, note) => {
  const { rows, notes } = thresholds(description);
  expect(rows).toEqual([]);
  expect(notes.join()).toMatch(note);
});

test.each([
  [{ field: '2.5 T', energy: '1 GeV' }, /holds about \d\.\de\+\d\d thresholds/],
  [{ mu: 0.001, r: 50 }, /holds [\d,]+ thresholds, and the limit is 2,000,000/],
  [{ mu: 1e-15, r: '1:1' }, /too close/],
  [{ mu: 1e-9, r: '5:5' }, /too close/],
  [{ mu: 1, r: '5:2' }, /r: the range runs backwards/],
  [{ mu: 1, r: '1:5:10' }, /as FROM:TO/],
  [{ mu: 1, energy: '5' }, /energy needs a unit/],
  [{ mu: 1, energy: '1e200 GeV' }, /energy is too large/],
  [{ mu: 1 }, /one of r, kpar2 and energy/],
  [{ field: '1 Bc', particle: ['electron', 'muon'], r: 5 }, /r differs from loop to loop/],
])('%j is refused', (description, message) => {
  expect(() => thresholds(description)).toThrow(InputError);
  expect(() => thresholds(description)).toThrow(message);
});
