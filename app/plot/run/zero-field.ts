import { zeroField } from '../../../shared/physics/zero-field.js';
import { loopWeight, type Scan } from '../../../shared/scan/scan.js';
import { scaleOf } from '../figure/axis.js';
import { type Curve } from '../figure/figure.js';
import type { Part } from './choice.js';
import type { Lines } from './lines.js';
import type { Sheet } from './sheet.js';

const ZERO_FIELD_POINTS = 300;

/** Π(r − q) for each curve, in its colour, unless all curves have the same limit. */
export function zeroFieldCurves(sheet: Sheet, { axis }: Lines, scan: Scan, part: Part): Curve[] {
  const position = scaleOf(axis);
  const x = Array.from({ length: ZERO_FIELD_POINTS + 1 }, (_, i) =>
    position.invert(i / ZERO_FIELD_POINTS),
  );
  const weight = scan.alpha * loopWeight(sheet.grid.physical);
  const differ = (sheet.by === 'r' || sheet.by === 'q') && sheet.drawn.length > 1;
  return sheet.drawn.slice(0, differ ? undefined : 1).map((by, i) => ({
    x,
    y: x.map((value) => {
      const { r, q } = sheet.placeOf(value, by);
      return weight * zeroField(r - q)[part];
    }),
    series: differ ? i : undefined,
    stroke: 'guide',
  }));
}
