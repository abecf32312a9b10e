import type { Scan } from '../../../shared/scan/scan.js';
import { isOffScale } from '../figure/axis.js';
import { type Curve, type CurvePanel, type Figure, type LegendEntry } from '../figure/figure.js';
import { SYMBOLS } from '../figure/symbols.js';
import { dominantOf, valueAxis } from '../figure/value-axis.js';
import { PART_NAMES, type Factor, type Part } from './choice.js';
import { factorSymbol, legendOf, subtitleOf } from './labels.js';
import { caveatsOf, curvesOf, hasRow, omittedChannels, warningOnN2, type Lines } from './lines.js';
import type { Sheet } from './sheet.js';
import { zeroFieldCurves } from './zero-field.js';

interface Plot {
  readonly title: string;
  readonly curves: readonly Curve[];
  readonly guides: readonly Curve[];
}

/** A panel for each form factor, and for its imaginary part where that can differ from zero. */
export function formFactorFigure(
  sheet: Sheet,
  lines: Lines,
  scan: Scan,
  factors: readonly Factor[],
): Figure {
  const isComplex = hasRow(lines, (row) => row.r > 1);
  const parts: Part[] = isComplex ? ['re', 'im'] : ['re'];
  const plotsOf = (factor: Factor): Plot[] =>
    parts.map((part) => ({
      title: (isComplex ? `${PART_NAMES[part]} ` : '') + factorSymbol(factor, scan),
      curves: curvesOf(lines, (row) => row[`${factor}_${part}`]),
      guides: zeroFieldCurves(sheet, lines, scan, part),
    }));
  const wholes = factors.map(plotsOf);
  const details = wholes.map(detailsOf);
  // With two columns a detail stands below its whole. In a single row the details come last.
  const plots = isComplex
    ? wholes.flatMap((whole, i) => [...whole, ...details[i]])
    : [...wholes, ...details].flat();
  const panels = plots.map((plot) => panelOf(plot, lines));
  return {
    title: `${sheet.grid.name}: form factors${sideInWords(sheet, lines)}`,
    subtitle: subtitleOf(sheet, scan),
    legend: legendWithZeroField(sheet),
    columns: isComplex || panels.length === 4 ? 2 : Math.min(3, panels.length),
    panels,
    notes: [
      ...(details.flat().length > 0 ? ['A detail leaves out the curve that dwarfs the rest.'] : []),
      ...notesOn(panels, lines),
      ...caveatsOf([lines]),
      ...warningOnN2(lines.rows, factors),
    ],
  };
}

/** The parts of a form factor again, if one curve flattens the others, as N2 at q = 0 does. */
function detailsOf(plots: readonly Plot[]): Plot[] {
  const dominant = plots
    .map(({ curves }) => dominantOf(curves.map(valuesOf)))
    .find((index) => index !== undefined);
  if (dominant === undefined) return [];
  const isKept = ({ series }: Curve): boolean => series !== dominant;
  return plots.map(({ title, curves, guides }) => ({
    title: `${title}, detail`,
    curves: curves.filter(isKept),
    guides: guides.filter(isKept),
  }));
}

function panelOf({ title, curves, guides }: Plot, lines: Lines): CurvePanel {
  const options = { guides: guides.map(valuesOf), allowsLog: lines.axis.type !== 'linear' };
  const y = valueAxis(title, curves.map(valuesOf), options);
  const shaded = omittedChannels(lines);
  return { kind: 'curves', x: lines.axis, y, curves: [...curves, ...guides], shaded };
}

function legendWithZeroField(sheet: Sheet): LegendEntry[] {
  const entries = legendOf(sheet);
  const lone: LegendEntry = { label: 'in the field', series: 0, stroke: 'line' };
  const label = `zero field, Π(${SYMBOLS.r} − ${SYMBOLS.q})`;
  return [...(entries.length > 0 ? entries : [lone]), { label, stroke: 'guide' }];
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

function notesOn(panels: readonly CurvePanel[], lines: Lines): string[] {
  const leaves = (stroke: Curve['stroke']): boolean =>
    panels.some(({ y, curves }) =>
      curves.some((curve) => curve.stroke === stroke && isOffScale(y, curve.y)),
    );
  const notes: string[] = [];
  if (leaves('line')) notes.push('The highest peaks run off the frame.');
  if (leaves('guide')) notes.push('The zero-field curve is not everywhere within the frame.');
  if (hasRow(lines, (row) => row.status === 'threshold')) {
    notes.push('A point exactly on a threshold is left out where it diverges.');
  }
  return notes;
}

function valuesOf(curve: Curve): readonly number[] {
  return curve.y;
}
