import { zeroField } from '../../../shared/physics/zero-field.js';
import { loopWeight, type Scan } from '../../../shared/scan/scan.js';
import { isOffScale, scaleOf, valueAxis } from '../axis.js';
import { COLOURS, NEUTRAL, type Curve, type CurvePanel, type Figure } from '../figure.js';
import type { Factor } from './choice.js';
import { SYMBOLS, factorSymbol, legendOf, subtitleOf } from './labels.js';
import { caveatsOf, curvesOf, hasRow, omittedChannels, warningOnN2, type Lines } from './lines.js';
import type { Sheet } from './sheet.js';

const ZERO_FIELD_POINTS = 300;

export const PART_NAMES = { re: 'Re', im: 'Im' } as const;
export type Part = keyof typeof PART_NAMES;

/** A panel for each form factor, and for its imaginary part where that can differ from zero. */
export function formFactorFigure(
  sheet: Sheet,
  lines: Lines,
  scan: Scan,
  factors: readonly Factor[],
): Figure {
  const isComplex = hasRow(lines, (row) => row.r > 1);
  const parts: Part[] = isComplex ? ['re', 'im'] : ['re'];
  const panels = factors.flatMap((factor) =>
    parts.map((part): CurvePanel => {
      const curves = curvesOf(lines, (row) => row[`${factor}_${part}`]);
      const guides = zeroFieldCurves(sheet, lines, scan, part);
      const title = (isComplex ? `${PART_NAMES[part]} ` : '') + factorSymbol(factor, scan);
      const y = valueAxis(title, curves.map(valuesOf), guides.map(valuesOf));
      const shaded = omittedChannels(lines);
      return { kind: 'curves', x: lines.axis, y, curves: [...curves, ...guides], shaded };
    }),
  );
  const zeroFieldLabel = `zero field, Π(${SYMBOLS.r} − ${SYMBOLS.q})`;
  return {
    title: `${sheet.grid.name}: form factors${sideInWords(sheet, lines)}`,
    subtitle: subtitleOf(sheet, scan, [sheet.x]),
    legend: [...legendOf(sheet), { label: zeroFieldLabel, colour: NEUTRAL, stroke: 'dashed' }],
    columns: isComplex ? 2 : factors.length,
    panels,
    notes: [...notesOn(panels, lines), ...caveatsOf([lines]), ...warningOnN2(lines.rows, factors)],
  };
}

export function sideOf(sheet: Sheet, { x }: Lines): 'below' | 'above' | undefined {
  if (sheet.x !== 'r' || x.length === 1) return undefined;
  if (x[x.length - 1] <= 1) return 'below';
  return x[0] >= 1 ? 'above' : undefined;
}

function sideInWords(sheet: Sheet, lines: Lines): string {
  const side = sideOf(sheet, lines);
  return side ? ` ${side} the pair threshold` : '';
}

/** One for each curve, in its colour, unless all curves have the same limit. */
function zeroFieldCurves(sheet: Sheet, { axis }: Lines, scan: Scan, part: Part): Curve[] {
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
    colour: differ ? COLOURS[i] : NEUTRAL,
    stroke: 'dashed',
  }));
}

function notesOn(panels: readonly CurvePanel[], lines: Lines): string[] {
  const leaves = (stroke: Curve['stroke']): boolean =>
    panels.some(({ y, curves }) =>
      curves.some((curve) => curve.stroke === stroke && isOffScale(y, curve.y)),
    );
  const notes: string[] = [];
  if (leaves('solid')) notes.push('The highest peaks run off the frame.');
  if (leaves('dashed')) notes.push('The zero-field curve is not everywhere within the frame.');
  if (hasRow(lines, (row) => row.status === 'threshold')) {
    notes.push('A point exactly on a threshold is left out where it diverges.');
  }
  return notes;
}

function valuesOf(curve: Curve): readonly number[] {
  return curve.y;
}
