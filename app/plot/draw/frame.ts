import type { Axis as VegaAxis, GroupMark, Mark, Scale as VegaScale } from 'vega';
import { scaleOf } from '../figure/axis.js';
import type { Axis } from '../figure/figure.js';
import { widthOf } from '../figure/text.js';
import { ticksOf } from './ticks.js';

export const LABEL_SIZE = 12;
export const TITLE_SIZE = 14;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

type Side = 'bottom' | 'left' | 'right';

/** A framed box with axes along some of its sides. Its marks are in pixels from its top left. */
export function frame(box: Box, axes: Partial<Record<Side, Axis>>, marks: Mark[]): GroupMark {
  const guides = Object.entries(axes).map(([side, axis]) => guide(side as Side, axis, box));
  const size = { width: { value: box.width }, height: { value: box.height } };
  // resvg aborts on a clipped group whose marks all lie outside the picture.
  const ground = pathMark(`M0,0H${box.width}V${box.height}H0Z`, { fill: 'white' });
  return {
    type: 'group',
    encode: { enter: { x: { value: box.x }, y: { value: box.y }, ...size } },
    signals: [
      { name: 'width', value: box.width },
      { name: 'height', value: box.height },
    ],
    scales: guides.flatMap(({ scales }) => scales),
    axes: guides.flatMap((one) => one.axes),
    marks: [
      { type: 'group', clip: true, encode: { enter: size }, marks: [ground, ...marks] },
      { type: 'rect', encode: { enter: { ...size, stroke: { value: 'black' } } } },
    ],
  };
}

/** The room that an upright axis needs for its labels and its title. */
export function breadthOf(axis: Axis): number {
  const widest = Math.max(2, ...ticksOf(axis).labels.map(widthOf));
  return Math.ceil(widest * LABEL_SIZE) + 2 * TITLE_SIZE + 8;
}

/** A filled or stroked SVG path. */
export function pathMark(path: string, look: Readonly<Record<string, unknown>>): Mark {
  const channels = Object.entries({ path, ...look }).map(
    ([name, value]) => [name, { value }] as const,
  );
  return { type: 'path', encode: { enter: Object.fromEntries(channels) } };
}

/** A coordinate in a path, to a tenth of a pixel. */
export function pixel(position: number): number {
  return Math.round(position * 10) / 10;
}

function guide(side: Side, axis: Axis, size: Size): { scales: VegaScale[]; axes: VegaAxis[] } {
  const { title, values, labels, minor } = ticksOf(axis);
  const position = scaleOf(axis);
  const positions = values.map((value) => position(value));
  const range = side === 'bottom' ? [0, size.width] : [size.height, 0];
  const hasLongLabels = labels.some((label) => widthOf(label) > 4);
  const titleOffset = breadthOf(axis) - TITLE_SIZE - 6;
  return {
    scales: [
      { name: side, type: 'linear', domain: [0, 1], range },
      { name: `${side}Labels`, type: 'ordinal', domain: positions, range: [...labels] },
    ],
    axes: [
      {
        scale: side,
        orient: side,
        values: minor.map((value) => position(value)),
        labels: false,
        tickSize: 2.5,
      },
      {
        scale: side,
        orient: side,
        title,
        values: positions,
        encode: { labels: { update: { text: { scale: `${side}Labels`, field: 'value' } } } },
        ...(side === 'bottom' && {
          titleY: 24,
          labelPadding: 4,
          labelFlush: hasLongLabels ? 40 : false,
        }),
        ...(side === 'left' && { titleX: -titleOffset }),
        ...(side === 'right' && { titleX: titleOffset, titleAngle: -90, titleBaseline: 'top' }),
      },
    ],
  };
}
