/** Each series has a colour, dashes and a marker of its own, so that it survives a print in grey. */
import type { Mark } from 'vega';
import type { Style } from '../figure/figure.js';
import { pathMark } from './frame.js';

export type Spot = readonly [x: number, y: number];

interface Look {
  readonly colour: string;
  readonly dashes: readonly number[];
  /** A path that starts from the marker's centre. */
  readonly marker: string;
}

const CIRCLE = 'm-2.4,0a2.4,2.4 0 1 0 4.8,0a2.4,2.4 0 1 0-4.8,0z';
const SQUARE = 'm-2.2-2.2h4.4v4.4h-4.4z';
const UP = 'm0-3.2l3,5.2h-6z';
const DIAMOND = 'm0-3.2l3,3.2l-3,3.2l-3-3.2z';
const DOWN = 'm0,3.2l3-5.2h-6z';
const PLUS = 'm-1-3h2v2h2v2h-2v2h-2v-2h-2v-2h2z';
const LEFT = 'm-3.2,0l5.2,3v-6z';
const RIGHT = 'm3.2,0l-5.2,3v-6z';

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
const LOOKS: readonly Look[] = [
  { colour: '#000000', dashes: [], marker: CIRCLE },
  { colour: '#0072b2', dashes: [7, 2], marker: SQUARE },
  { colour: '#d55e00', dashes: [8, 1.5, 2, 1.5], marker: UP },
  { colour: '#009e73', dashes: [3, 1.5], marker: DIAMOND },
  { colour: '#cc79a7', dashes: [15, 3], marker: DOWN },
  { colour: '#e69f00', dashes: [8, 1.5, 2, 1.5, 2, 1.5], marker: PLUS },
  { colour: '#56b4e9', dashes: [5, 1.5, 5, 5], marker: LEFT },
  { colour: '#8c510a', dashes: [14, 2, 5, 2], marker: RIGHT },
];
const NEUTRAL: Look = { colour: '#555555', dashes: [], marker: CIRCLE };
/** More markers than this would cover each other, so they shrink to dots. */
const MAX_FULL_MARKERS = 150;
const DOT = 'm-1,0a1,1 0 1 0 2,0a1,1 0 1 0-2,0z';

export function lineMark(stretches: readonly (readonly Spot[])[], style: Style): Mark {
  const { colour, dashes } = lookOf(style);
  const pen =
    style.stroke === 'guide'
      ? { strokeWidth: 1.5, strokeDash: [0.1, 3.2], strokeCap: 'round' }
      : { strokeWidth: 1.3, ...(dashes.length > 0 && { strokeDash: [...dashes] }) };
  const path = stretches.map((stretch) => `M${stretch.join('L')}`).join('');
  return pathMark(path, { stroke: colour, strokeJoin: 'round', ...pen });
}

export function markerMark(spots: readonly Spot[], style: Style): Mark {
  const { colour, marker } = lookOf(style);
  const shape = spots.length > MAX_FULL_MARKERS ? DOT : marker;
  const path = [...new Set(spots.map((spot) => `M${spot.join()}${shape}`))].join('');
  return pathMark(path, { fill: colour });
}

function lookOf({ series }: Style): Look {
  return series === undefined ? NEUTRAL : LOOKS[series];
}
