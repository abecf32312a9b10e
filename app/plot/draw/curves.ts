import type { Mark } from 'vega';
import { scaleOf } from '../figure/axis.js';
import type { Curve, CurvePanel, Style } from '../figure/figure.js';
import { frame, pathMark, pixel, type Box } from './frame.js';
import { lineMark, markerMark, type Spot } from './looks.js';

const COLUMNS_PER_PIXEL = 2;
/** In frames: far enough out to keep a peak's slope, and near enough for a renderer's arithmetic. */
const REACH = 20;

export function drawCurves(panel: CurvePanel, box: Box): Mark {
  const [across, height] = [scaleOf(panel.x), scaleOf(panel.y)];
  // On a logarithmic axis a line to zero leaves the frame.
  const zero = panel.y.type === 'log' ? -REACH * Math.sign(panel.y.domain[0]) : height(0);
  const up = (y: number): number => (y === 0 ? zero : height(y));
  const near = (position: number): number => Math.max(-REACH, Math.min(REACH, position));
  const left = (x: number): number => pixel(box.width * near(across(x)));
  const top = (y: number): number => pixel(box.height * (1 - near(up(y))));
  const [from, to] = panel.x.domain;
  const spotsOf = ({ x, y }: Curve): (Spot | undefined)[] =>
    x.map((at, i) => {
      const touchesFrame = (x[i + 1] ?? at) >= from && (x[i - 1] ?? at) <= to;
      const hasPlace = Number.isFinite(across(at) + up(y[i]));
      return touchesFrame && hasPlace ? [left(at), top(y[i])] : undefined;
    });

  const shades = (panel.shaded ?? []).map((stretch) => {
    const [start, end] = stretch.map((x) => left(Math.max(from, x)));
    const path = `M${start - 1},0H${end + 1}V${box.height}H${start - 1}Z`;
    return stretch[1] < from ? [] : pathMark(path, { fill: '#e4e4e4' });
  });
  const curves = panel.curves.map((curve) => curveMarks(curve, stretchesOf(spotsOf(curve))));
  return frame(box, { bottom: panel.x, left: panel.y }, [...shades, ...curves].flat());
}

/** A point with no neighbour gets a marker, since no line would show it. */
function curveMarks(style: Style, stretches: Spot[][]): Mark[] {
  const { stroke } = style;
  const lines = stroke === 'markers' ? [] : stretches.filter(({ length }) => length > 1);
  const marked = stretches.filter(
    ({ length }) =>
      stroke === 'marked' || stroke === 'markers' || (length === 1 && stroke !== 'guide'),
  );
  return [
    ...(lines.length > 0 ? [lineMark(lines.map(thin), style)] : []),
    ...(marked.length > 0 ? [markerMark(marked.flat(), style)] : []),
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
export function thin(spots: readonly Spot[]): Spot[] {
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
