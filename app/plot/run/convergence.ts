/** The figures that say how a run converged: where the sum over n stopped, and the error. */
import type { Scan } from '../../../shared/scan/scan.js';
import { extent, curveAxis } from '../figure/axis.js';
import { type Curve, type CurvePanel, type Figure } from '../figure/figure.js';
import { spread } from '../figure/sample.js';
import { SYMBOLS } from '../figure/symbols.js';
import { italic } from '../figure/text.js';
import { countAxis, decadeAxis } from '../figure/value-axis.js';
import type { Factor } from './choice.js';
import { axisTitle, factorSymbol, legendOf, subtitleOf } from './labels.js';
import { caveatsOf, curvesOf, hasRow, linesOf, omittedChannels, type Lines } from './lines.js';
import type { Sheet } from './sheet.js';

const MAX_POINTS_ACROSS = 500;

/** There is none for a sheet with no Landau sum. */
export function nMaxFigure(sheet: Sheet, scan: Scan): Figure | undefined {
  const lines = linesOf(sheet, sheet.axes[sheet.x]);
  const curves = curvesOf(lines, (row) => row.n_max);
  const largest = largestNMax(sheet);
  if (!largest.y.some(Number.isFinite)) return undefined;
  const y = countAxis(
    SYMBOLS.nMax,
    [...curves, largest].flatMap((curve) => curve.y),
  );
  const panels: CurvePanel[] = [{ kind: 'curves', x: lines.axis, y, curves }];
  if (largest.x.length > 1) {
    panels.push({
      kind: 'curves',
      x: curveAxis(axisTitle(sheet.by, sheet), largest.x),
      y: { ...y, title: `largest ${SYMBOLS.nMax} over ${SYMBOLS[sheet.x]}` },
      curves: [largest],
    });
  }
  const hasOtherRoutes = hasRow(lines, (row) => row.n_max === null);
  return {
    title: `${sheet.grid.name}: where the sum over ${italic('n')} stops`,
    subtitle: subtitleOf(sheet, scan),
    legend: legendOf(sheet),
    columns: panels.length,
    panels,
    notes: hasOtherRoutes ? ['Points that needed no Landau sum are left out.'] : [],
  };
}

/** A row of panels for each side of the threshold. There is none if no error can be drawn. */
export function errorFigure(
  sheet: Sheet,
  sides: readonly Lines[],
  scan: Scan,
  factors: readonly Factor[],
): Figure | undefined {
  const panels = sides.flatMap((lines) =>
    factors.map((factor): CurvePanel => {
      const curves = curvesOf(lines, (row) => row[`${factor}_err`]);
      const errors = curves.flatMap((curve) => curve.y);
      const y = decadeAxis(`error of ${factorSymbol(factor, scan)}`, errors);
      return { kind: 'curves', x: lines.axis, y, curves, shaded: omittedChannels(lines) };
    }),
  );
  const errors = panels.flatMap(({ curves }) => curves.flatMap((curve) => curve.y));
  if (!errors.some((error) => error > 0 && error < Infinity)) return undefined;
  const hasUndrawn = errors.some((error) => error === 0 || error === Infinity);
  const kind = scan.method === 'truncated' ? 'truncation' : 'estimated';
  return {
    title: `${sheet.grid.name}: ${kind} error (absolute)`,
    subtitle: subtitleOf(sheet, scan),
    legend: legendOf(sheet),
    columns: factors.length === 1 ? panels.length : factors.length,
    panels,
    notes: [
      ...(hasUndrawn ? ['An error that is zero or has no bound is left out.'] : []),
      ...caveatsOf(sides),
    ],
  };
}

function largestNMax(sheet: Sheet): Curve {
  const x = spread(sheet.axes[sheet.by], MAX_POINTS_ACROSS);
  const along = sheet.axes[sheet.x];
  const y = x.map((by) => extent(along.map((value) => sheet.rowAt(value, by)?.n_max ?? NaN))[1]);
  return { x, y, stroke: 'line' };
}
