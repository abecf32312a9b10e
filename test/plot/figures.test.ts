import { describe, expect, test } from 'vitest';

import { thin } from '../../app/plot/draw/curves.js';
import { draw } from '../../app/plot/draw/svg.js';
import { opticsFigure } from '../../app/plot/optics.js';
import { chaptersOf } from '../../app/plot/run/chapters.js';
import { withoutMarks } from '../../app/plot/figure/text.js';
import { ALPHA } from '../../shared/physics/constants.js';
import { opticsOf } from '../../shared/physics/optics.js';
import { zeroField } from '../../shared/physics/zero-field.js';
import { modelRun } from './model.js';

const BOTH_SIDES = { from: -2, to: 8, count: 21 };
const DECADES = { from: 1e-6, to: 1e6, count: 25, scale: 'log' };
const GRID = { mu: 1.3, r: BOTH_SIDES, q: { from: 0, to: 30, count: 31 } };

const figuresOf = (run, choice = {}) => chaptersOf(run, choice).chapters[0].figures();
const labelsOf = (figure) =>
  figure.legend.map(({ label }) => withoutMarks(label).replaceAll('\u00a0', ' '));

describe('a scan of any shape is drawn', () => {
  test.each([
    ['one point', { mu: 1, r: 0.5, q: 0 }, 'against-r error'],
    ['one point on a threshold', { mu: 1, r: 1, q: 0 }, 'against-r n-max'],
    ['one q', { mu: 1, r: BOTH_SIDES, q: 2 }, 'below above n-max error'],
    ['one r', { mu: 1, r: 4.5, q: [0, 1, 2] }, 'against-q n-max error'],
    ['a grid', GRID, 'below above map n-max error'],
    ['many mu', { mu: DECADES, r: 0, q: [0, 1] }, 'against-mu map error'],
    ['several lmax', { mu: 1, r: 2, q: 1, lmax: [10, 100, 1000] }, 'against-lmax n-max error'],
    ['a logarithmic r', { mu: 1.3, r: DECADES, q: 0 }, 'below above n-max error'],
    ['negative r', { mu: 1, r: [-1e6, -1e3, -1], q: 0 }, 'below error'],
    ['no field', { mu: 0, r: BOTH_SIDES, q: 0 }, 'below above error'],
    ['all zeros', { mu: 0, r: 0, q: 0 }, 'against-r error'],
    [
      'axes out of order',
      { mu: [2, 0, 2], r: [5, 0, 5, -1, 3], q: 0 },
      'against-r map n-max error',
    ],
  ])('%s', async (_, description, kinds) => {
    const figures = figuresOf(modelRun(description), { factor: ['N1'] });
    expect([...figures.keys()].join(' ')).toBe(kinds);
    for (const figure of figures.values()) {
      expect((await draw([figure])).svg).not.toMatch(/NaN|Infinity|undefined|\p{Cc}/u);
    }
  });
});

test('each curve holds its own rows, beside the zero-field curve of the same loop', () => {
  const quark = { mass: '2 MeV', charge: '2/3', colours: 3 };
  const run = modelRun({ ...quark, mu: 1.3, r: [9, 2, 3, 4], q: [5, 0] });
  const [field0, field5, , vacuum5] = figuresOf(run).get('above').panels[3].curves;
  expect(field0.x).toEqual([2, 3, 4, 9]);
  expect(field0.y).toEqual([5, 6, 7, 4].map((point) => run.rowAt(point).N1_im));
  expect(field5.y).toEqual([1, 2, 3, 0].map((point) => run.rowAt(point).N1_im));
  expect(vacuum5.series).toBe(field5.series);
  expect(vacuum5.y.at(-1)).toBeCloseTo((4 / 3) * ALPHA * zeroField(vacuum5.x.at(-1) - 5).im, 15);
});

test('the curves are evenly spread, or the nearest to those asked for', () => {
  const labels = (choice) => labelsOf(figuresOf(modelRun(GRID), choice).get('error'));
  expect(labels({})).toEqual(['q = 0', 'q = 10', 'q = 20', 'q = 30']);
  expect(labels({ q: [99, 2.2] })).toEqual(['q = 2', 'q = 30']);
  expect(labels({ against: 'q', r: [3] })).toEqual(['r = 3']);
  expect(() => labels({ q: [1, 2, 3, 4, 5, 6, 7, 8, 9] })).toThrow('--q asks for 9 curves');
});

test('an unfinished run shows the curves that it has, and says so', () => {
  const figures = figuresOf(modelRun(GRID, (point) => point < 2 * 21 + 10));
  expect(labelsOf(figures.get('error'))).toEqual(['q = 0', 'q = 1', 'q = 2']);
  expect(figures.get('above').notes.join()).toContain('not computed yet');
  expect(figures.get('map').panels[0].values[3].every(Number.isNaN)).toBe(true);
});

test('points that omit open channels are shaded', () => {
  const run = modelRun({ ...GRID, method: 'truncated', lmax: 1 });
  expect(figuresOf(run).get('above').panels[0].shaded).toEqual([[6.5, 8]]);
});

test('a scan of many mu and many q gets a few sheets, or all, each under its own name', () => {
  const run = modelRun({ ...GRID, mu: DECADES });
  expect(chaptersOf(run, {})).toMatchObject({ chapters: { length: 6 }, leftOut: 19 });
  const stems = chaptersOf(run, { all: true }).chapters.map(({ stem }) => stem);
  expect(new Set(stems).size).toBe(25);
  expect(chaptersOf(run, { mu: [1.1] }).chapters).toMatchObject([{ stem: 'scan_mu1' }]);
});

test('a dense curve is thinned to the size of the picture, and keeps its peak', () => {
  const spots = Array.from({ length: 100_000 }, (_, i) => [i / 200, i === 54_321 ? 1 : 0]);
  const kept = thin(spots);
  expect(kept.length).toBeLessThan(2100);
  expect(kept).toEqual(expect.arrayContaining([spots[0], spots[54_321], spots.at(-1)]));
});

test('a choice that fits nothing in the run is refused', () => {
  expect(() => chaptersOf(modelRun(GRID), { case: ['scna'] })).toThrow('Did you mean "scan"?');
  expect(() => chaptersOf(modelRun(GRID), { against: 'lmax' })).toThrow('cases that set lmax');
});

test('a curve that dwarfs the others is left out of a further row of panels', () => {
  const run = modelRun({ mu: [0, 0.01, 1e4], r: { from: 2, to: 5, count: 20 }, q: 0 });
  const { panels } = figuresOf(run, { factor: ['N1'] }).get('above');
  const titles = panels.map(({ y }) => withoutMarks(y.title));
  expect(titles).toEqual(['Re N1', 'Im N1', 'Re N1, detail', 'Im N1, detail']);
  expect(panels[2].curves.filter(({ stroke }) => stroke !== 'guide')).toHaveLength(2);
});

test('optics is drawn against the longer of energy and angle, in a handy unit', () => {
  const part = (re) => ({ re, im: 0, err: 0 });
  const rows = [30, 60, 90].map((angle_deg) =>
    opticsOf({ energy_GeV: 2e-6, angle_deg }, [part(0), part(0.2), part(-0.01)], 'ok'),
  );
  const figure = opticsFigure({ eB_GeV2: 1, loops: [], rows, notes: [] });
  expect(labelsOf(figure)).toEqual(['ω = 2 keV']);
  const [par, perp] = figure.panels;
  expect(par.curves).toMatchObject([
    { x: [30, 60, 90], y: rows.map((row) => row.n_par_minus_1_re) },
  ]);
  expect([par.shaded, perp.shaded]).toEqual([[[30, 90]], []]);
});

test('values with units choose by the particle of each case', () => {
  const axes = { mu: [1, 4], r: [1, 2, 3, 4, 5, 6, 7], q: [0, 1, 4, 9] };
  const run = modelRun({ mass: '500 MeV', ...axes });
  const drawn = (choice) =>
    chaptersOf(run, choice).chapters.map(({ stem, figures }) => [stem, figures().get('above')]);
  const plain = drawn({ mu: [4], q: [1, 4], range: [2, 5] });
  expect(plain).toMatchObject([['scan_mu4', { legend: { length: 3 } }]]);
  const physical = { field: ['1 GeV2'], kperp: ['2 GeV'], kperp2: ['1 GeV2'] };
  expect(drawn({ ...physical, range: ['2 GeV2', '5e6 MeV2'] })).toEqual(plain);
  expect(() => drawn({ kperp: ['2'] })).toThrow('kperp needs a unit');
  expect(() => drawn({ range: [5, 1] })).toThrow('runs backwards');
  expect(() => chaptersOf(modelRun(axes), physical)).toThrow('names no particle');
});
