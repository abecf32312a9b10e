import { describe, expect, test } from 'vitest';

import { layOut } from '../../app/plot/draw/layout.js';
import { lineMark, markerMark } from '../../app/plot/draw/looks.js';
import { MAX_SERIES } from '../../app/plot/figure/figure.js';
import { notesOnAxes } from '../../app/plot/figure/notes.js';
import { packFigures, unpackFigures } from '../../app/plot/figure/pack.js';
import { valuesAt, zoom } from '../../app/plot/figure/pointer.js';
import { chosenAxis, withValueAxis } from '../../app/plot/figure/view.js';

const axis = (title, from, to, type = 'linear') => ({ title, type, domain: [from, to] });
const curve = (series, y) => ({ series, stroke: 'line', x: [1, 10, 100], y });
const panel = {
  kind: 'curves',
  x: axis('x', 1, 100, 'log'),
  y: axis('y', 0, 10),
  curves: [curve(0, [1, 2, NaN]), curve(1, [7, 8, 9])],
};
const map = {
  ...{ kind: 'map', x: axis('x', 0, 1), y: axis('y', 0, 2), colour: axis('z', 0, 9) },
  ...{
    xs: [0, 1],
    ys: [0, 2],
    values: [
      [1, 2],
      [3, 4],
    ],
  },
};
const legend = ['low', 'high'].map((label, series) => ({ label, series, stroke: 'line' }));
const figure = {
  title: '',
  subtitle: '',
  notes: [],
  legend,
  columns: 2,
  panels: [panel, undefined, { ...panel }, map],
};

test('every series has a colour, dashes and a marker of its own', () => {
  const styles = Array.from({ length: MAX_SERIES }, (_, series) => ({ series, stroke: 'marked' }));
  const count = (mark, channel) =>
    new Set(styles.map((style) => JSON.stringify(mark(style).encode.enter[channel]))).size;
  const line = (style) => lineMark([], style);
  const marker = (style) => markerMark([[0, 0]], style);
  expect([count(line, 'stroke'), count(line, 'strokeDash'), count(marker, 'path')]).toEqual([
    8, 8, 8,
  ]);
});

test('panels are lettered through all the figures of a file, unless there is only one', () => {
  const letters = (...figures) =>
    layOut(figures).spec.marks.flatMap(
      ({ encode }) => encode.enter.text?.value.match(/^\(.\)$/) ?? [],
    );
  const lone = { ...figure, panels: [panel] };
  expect(letters(figure, lone)).toEqual(['(a)', '(b)', '(c)', '(d)']);
  expect(letters(lone)).toEqual([]);
});

describe('a chosen axis', () => {
  test.each([
    ['leaves out zeros', [0, 1e-3, 10], 'log'],
    ['holds negative values', [0, -1e-3, -10], 'log'],
    ['holds both signs', [-1, 1e-3, 10], 'symlog'],
  ])('that is logarithmic %s', (_, values, type) => {
    const chosen = chosenAxis(axis('y', -20, 20), values, { scale: 'log' });
    expect(chosen.type).toBe(type);
    expect(values.filter((y) => y !== 0 && (y < chosen.domain[0] || y > chosen.domain[1]))).toEqual(
      [],
    );
  });

  test('ends at its limits, and the figure says what they cut off', () => {
    const limited = withValueAxis(figure, { limits: [2, 8] });
    expect([limited.panels[0].y.domain, limited.panels[3].colour.domain]).toEqual([
      [2, 8],
      [2, 8],
    ]);
    expect(notesOnAxes(figure)).toEqual([]);
    expect(notesOnAxes(limited)).toHaveLength(2);
  });
});

describe('in a report', () => {
  test('a figure arrives whole, with its gaps', () => {
    expect(unpackFigures(packFigures([figure]))).toEqual([figure]);
  });

  test('the pointer reads the nearest point or cell', () => {
    expect(valuesAt(panel, legend, { x: 0.45, y: 0.7 })).toEqual(['high', 'x: 10', 'y: 8']);
    expect(valuesAt(map, [], { x: 0.2, y: 0.9 })).toEqual(['x: 0', 'y: 2', 'z: 3']);
  });

  test('a zoom moves the horizontal axes that agree, and one vertical axis', () => {
    const { panels } = zoom(figure, panel, { x: [1.2, 0.5], y: [0, 0.5] });
    const zoomed = [expect.closeTo(10), expect.closeTo(100)];
    expect(panels.map((one) => one?.x.domain)).toEqual([zoomed, undefined, zoomed, [0, 1]]);
    expect(panels.map((one) => one?.y.domain)).toEqual([[0, 5], undefined, [0, 10], [0, 2]]);
  });
});
