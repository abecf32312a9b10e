import type { Mark } from 'vega';
import { scaleOf } from '../axis.js';
import type { Curve, CurvePanel, Style } from '../figure.js';
import { frame, pathMark, pixel, type Box } from './frame.js';

/** With no more points than this, a line alone would hide how coarse the grid is. */
const MOST_DOTTED_POINTS = 25;
const DOT_RADIUS = 2.2;
const COLUMNS_PER_PIXEL = 2;
/** Room at each end of x, so that the frame cuts no dot. */
const INSET = 0.015;

type Spot = readonly [x: number, y: number];

export function drawCurves(panel: CurvePanel, box: Box): Mark {
  const tight = scaleOf(panel.x);
  const x = { ...panel.x, domain: [tight.invert(-INSET), tight.invert(1 + INSET)] as const };
  const [across, up] = [scaleOf(x), scaleOf(panel.y)];
  const left = (value: number): number => pixel(box.width * across(value));
  // Far enough out to keep a peak's slope, and near enough for a renderer's arithmetic.
  const top = (value: number): number =>
    pixel(box.height * (1 - Math.max(-20, Math.min(20, up(value)))));
  const spotsOf = (curve: Curve): (Spot | undefined)[] =>
    curve.y.map((y, i) => (Number.isFinite(up(y)) ? [left(curve.x[i]), top(y)] : undefined));

  const shades = (panel.shaded ?? []).map(([from, to]) =>
    pathMark(`M${left(from) - 1},0H${left(to) + 1}V${box.height}H${left(from) - 1}Z`, {
      fill: '#e4e4e4',
    }),
  );
  const curves = panel.curves.flatMap((curve) => curveMarks(curve, stretchesOf(spotsOf(curve))));
  return frame(box, { bottom: x, left: panel.y }, [...shades, ...curves]);
}

export function lineMark(spots: readonly (readonly Spot[])[], { colour, stroke }: Style): Mark {
  return pathMark(spots.map((stretch) => `M${stretch.join('L')}`).join(''), {
    stroke: colour,
    strokeJoin: 'round',
    ...(stroke === 'dashed' ? { strokeWidth: 1, strokeDash: [5, 3] } : { strokeWidth: 1.3 }),
  });
}

export function dotMark(spots: readonly Spot[], { colour }: Style): Mark {
  const path = [...new Set(spots.map((spot) => `M${spot.join()}h0.01`))].join('');
  return pathMark(path, { stroke: colour, strokeWidth: 2 * DOT_RADIUS, strokeCap: 'round' });
}

function curveMarks(curve: Curve, stretches: Spot[][]): Mark[] {
  const isCoarse = curve.stroke === 'solid' && curve.x.length <= MOST_DOTTED_POINTS;
  const lines = curve.stroke === 'none' ? [] : stretches.filter(({ length }) => length > 1);
  const dots = stretches.filter(
    ({ length }) => curve.stroke === 'none' || isCoarse || length === 1,
  );
  return [
    ...(lines.length > 0 ? [lineMark(lines.map(thin), curve)] : []),
    ...(dots.length > 0 ? [dotMark(dots.flat(), curve)] : []),
  ];
}

function stretchesOf(spots: readonly (Spot | undefined)[]): Spot[][] {
  const stretches: Spot[][] = [];
  spots.forEach((spot, i) => {
    if (!spot) return;
    if (!spots[i - 1]) stretches.push([]);
    stretches[stretches.length - 1].push(spot);
  });
  return stretches;
}

/** Keeps the first, lowest, highest and last spot of each narrow column, so no peak is lost. */
function thin(spots: readonly Spot[]): Spot[] {
  const columnOf = (i: number): number => Math.floor(spots[i][0] * COLUMNS_PER_PIXEL);
  const kept: Spot[] = [];
  for (let first = 0, end = 0; first < spots.length; first = end) {
    let [low, high] = [first, first];
    for (; end < spots.length && columnOf(end) === columnOf(first); end++) {
      if (spots[end][1] < spots[low][1]) low = end;
      if (spots[end][1] > spots[high][1]) high = end;
    }
    const chosen = [...new Set([first, low, high, end - 1])].sort((a, b) => a - b);
    kept.push(...chosen.map((i) => spots[i]));
  }
  return kept;
}
