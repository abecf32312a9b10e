/** A map is one path for each band of colour, so its size follows its detail and not its cells. */
import { scheme, type Mark } from 'vega';
import { scaleOf } from '../figure/axis.js';
import type { Axis, MapPanel } from '../figure/figure.js';
import { breadthOf, frame, pathMark, pixel, type Box, type Size } from './frame.js';

const BANDS = 32;
const BAR_GAP = 8;
const BAR_WIDTH = 12;
const EMPTY_COLOUR = '#d0d0d0';

export function drawMap(panel: MapPanel, box: Box): Mark[] {
  const bar = { ...box, x: box.x + box.width + BAR_GAP, width: BAR_WIDTH };
  const barBands = Array.from({ length: BANDS }, (_, band) =>
    rectangle(0, BAR_WIDTH, box.height * (1 - band / BANDS), box.height * (1 - (band + 1) / BANDS)),
  );
  const background = pathMark(rectangle(0, box.width, 0, box.height), { fill: EMPTY_COLOUR });
  return [
    frame(box, { bottom: panel.x, left: panel.y }, [background, ...paint(cellsOf(panel, box))]),
    frame(bar, { right: panel.colour }, paint(barBands)),
  ];
}

export function colourBarBreadth({ colour }: MapPanel): number {
  return BAR_GAP + BAR_WIDTH + breadthOf(colour) + BAR_GAP;
}

/** The path of each band. Neighbours of one colour in a row are one rectangle. */
function cellsOf(panel: MapPanel, { width, height }: Size): string[] {
  const lefts = edgesOf(panel.x, panel.xs).map((edge) => edge * width);
  const bottoms = edgesOf(panel.y, panel.ys).map((edge) => (1 - edge) * height);
  const shade = scaleOf(panel.colour);
  const [least, most] = panel.colour.domain;
  const bandOf = (value: number): number =>
    Math.min(BANDS - 1, Math.floor(BANDS * shade(Math.max(least, Math.min(most, value)))));

  const paths = new Array<string>(BANDS).fill('');
  panel.values.forEach((row, j) => {
    const bands = row.map(bandOf);
    for (let from = 0, to = 1; from < bands.length; from = to++) {
      while (bands[to] === bands[from]) to++;
      const isHidden = lefts[from] === lefts[to] || bottoms[j] === bottoms[j + 1];
      if (isHidden || Number.isNaN(bands[from])) continue;
      paths[bands[from]] += rectangle(lefts[from], lefts[to], bottoms[j], bottoms[j + 1]);
    }
  });
  return paths;
}

/** Cells meet half way between their centres. */
function edgesOf(axis: Axis, centres: readonly number[]): number[] {
  const position = scaleOf(axis);
  const inner = centres.slice(1).map((centre, i) => (position(centres[i]) + position(centre)) / 2);
  const edges = [position(centres[0]), ...inner, position(centres[centres.length - 1])];
  // An end at zero has no place on a logarithmic axis.
  return edges.map((edge) => Math.max(0, Math.min(1, edge || 0)));
}

function paint(paths: readonly string[]): Mark[] {
  const viridis = scheme('viridis') as (share: number) => string;
  return paths.flatMap((path, band) => {
    const colour = viridis((band + 0.5) / BANDS);
    // The stroke closes the seams that anti-aliasing leaves between cells.
    return path ? pathMark(path, { fill: colour, stroke: colour, strokeWidth: 0.6 }) : [];
  });
}

function rectangle(left: number, right: number, bottom: number, top: number): string {
  return `M${pixel(left)},${pixel(bottom)}H${pixel(right)}V${pixel(top)}H${pixel(left)}Z`;
}
