/** Each series has a colour, dashes and a marker of its own, so that it survives a print in grey. */
import type { Mark } from 'vega';
import type { Style } from '../figure/figure.js';
import { pathMark, pixel } from './frame.js';

export type Spot = readonly [x: number, y: number];

interface Look {
  readonly colour: string;
  readonly dashes: readonly number[];
  readonly marker: Polygon;
}

/** A regular polygon, turned by some of its sides' angle. A star has every other corner drawn in. */
interface Polygon {
  readonly corners: number;
  readonly turn: number;
  readonly isStar?: boolean;
}

const CIRCLE: Polygon = { corners: 10, turn: 0 };
const SQUARE: Polygon = { corners: 4, turn: 0.5 };
const UP: Polygon = { corners: 3, turn: 0 };
const DIAMOND: Polygon = { corners: 4, turn: 0 };
const DOWN: Polygon = { corners: 3, turn: 0.5 };
const STAR: Polygon = { corners: 10, turn: 0, isStar: true };
const LEFT: Polygon = { corners: 3, turn: 0.25 };
const RIGHT: Polygon = { corners: 3, turn: 0.75 };

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const LOOKS: readonly Look[] = [
  { colour: '#000000', dashes: [], marker: CIRCLE },
  { colour: '#0072b2', dashes: [7, 2], marker: SQUARE },
  { colour: '#d55e00', dashes: [8, 1.5, 2, 1.5], marker: UP },
  { colour: '#009e73', dashes: [3, 1.5], marker: DIAMOND },
  { colour: '#cc79a7', dashes: [15, 3], marker: DOWN },
  { colour: '#e69f00', dashes: [8, 1.5, 2, 1.5, 2, 1.5], marker: STAR },
  { colour: '#56b4e9', dashes: [5, 1.5, 5, 5], marker: LEFT },
  { colour: '#8c510a', dashes: [14, 2, 5, 2], marker: RIGHT },
];
const NEUTRAL: Look = { colour: '#555555', dashes: [], marker: CIRCLE };
/** More markers than this would cover each other, so they shrink. */
const MAX_FULL_MARKERS = 50;

export function lineMark(stretches: readonly (readonly Spot[])[], style: Style): Mark {
  const { colour, dashes } = lookOf(style);
  const pen =
    style.stroke === 'guide'
      ? { strokeWidth: 1.5, strokeDash: [0.1, 3.2], strokeCap: 'round' }
      : {
          strokeWidth: style.stroke === 'thick' ? 2.4 : 1.3,
          ...(dashes.length > 0 && { strokeDash: [...dashes] }),
        };
  const path = stretches.map((stretch) => `M${stretch.join('L')}`).join('');
  return pathMark(path, { stroke: colour, strokeJoin: 'round', ...pen });
}

export function markerMark(spots: readonly Spot[], style: Style): Mark {
  const { colour, marker } = lookOf(style);
  const shape = outlineOf(marker, spots.length > MAX_FULL_MARKERS ? 1.2 : 2.4);
  const path = [...new Set(spots.map((spot) => `M${spot.join()}${shape}`))].join('');
  return pathMark(path, { fill: colour });
}

/** A path from the marker's centre. All have about the area of a circle of this radius. */
function outlineOf({ corners, turn, isStar }: Polygon, radius: number): string {
  const reach = radius * (isStar ? 1.6 : 1 + 4 / corners ** 2);
  let [x, y] = [0, 0];
  const moves = Array.from({ length: corners }, (_, i) => {
    const angle = (2 * Math.PI * (i + turn)) / corners;
    const distance = isStar && i % 2 === 1 ? reach / 2.3 : reach;
    const from = [x, y];
    [x, y] = [pixel(distance * Math.sin(angle)), pixel(-distance * Math.cos(angle))];
    return `${pixel(x - from[0])},${pixel(y - from[1])}`;
  });
  return `m${moves.join('l')}z`;
}

function lookOf({ series }: Style): Look {
  return series === undefined ? NEUTRAL : LOOKS[series];
}
