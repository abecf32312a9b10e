/** The figures that say how a run converged: where the sum over n stopped, and the error. */
import type { Scan } from '../../../shared/scan/scan.js';
import { curveAxis, extent } from '../figure/axis.js';
import { strokeFor, type Curve, type CurvePanel, type Figure } from '../figure/figure.js';
import { spread } from '../figure/sample.js';
import { SYMBOLS, factorSymbol } from '../figure/symbols.js';
import { italic } from '../figure/text.js';
import { countAxis, decadeAxis } from '../figure/value-axis.js';
import type { Factor } from '../sheet/choice.js';
import type { Sheet, Surface } from '../sheet/sheet.js';
import { numberIn, titleOf } from '../sheet/variables.js';
import {
  caveatsOf,
  curvesOf,
  hasRow,
  headOf,
  horizontalAxis,
  omitsChannels,
  shadedWhere,
} from './lines.js';

const MAX_POINTS_ACROSS = 500;

/** There is none for a sheet with no Landau sum. */
export function nMaxFigure(sheet: Sheet, scan: Scan): Figure | undefined {
  if (!hasRow(sheet, (row) => 'n_max' in row)) return undefined;
  const { surface } = sheet;
  const curves = curvesOf(sheet, 'n_max');
  const largest = surface && surface.ys.length > 1 ? [largestNMax(surface)] : [];
  const counts = [...curves, ...largest].flatMap((curve) => curve.y);
  if (!counts.some(Number.isFinite)) return undefined;
  const y = countAxis(SYMBOLS.nMax, counts);
  const panels: CurvePanel[] = [{ kind: 'curves', x: horizontalAxis(sheet), y, curves }];
  if (surface && largest.length > 0) {
    panels.push({
      kind: 'curves',
      x: curveAxis(titleOf(surface.y), largest[0].x),
      y: { ...y, title: `largest ${SYMBOLS.nMax} over ${sheet.x.symbol}` },
      curves: largest,
    });
  }
  const hasOtherRoutes = hasRow(sheet, (row) => row.n_max === null);
  return {
    ...headOf(sheet, scan, `where the sum over ${italic('n')} stops`),
    columns: panels.length,
    panels,
    notes: hasOtherRoutes ? ['Points that needed no Landau sum are left out.'] : [],
  };
}

/** A row of panels for each side of the threshold. There is none if no error can be drawn. */
export function errorFigure(
  sheet: Sheet,
  sides: readonly Sheet[],
  scan: Scan,
  factors: readonly Factor[],
): Figure | undefined {
  const panels = sides.flatMap((side) =>
    factors.map((factor): CurvePanel => {
      const curves = curvesOf(side, `${factor}_err`);
      const errors = curves.flatMap((curve) => curve.y);
      const y = decadeAxis(`error of ${factorSymbol(factor, scan.alpha)}`, errors);
      const shaded = shadedWhere(side.lines, omitsChannels);
      return { kind: 'curves', x: horizontalAxis(side), y, curves, shaded };
    }),
  );
  const errors = panels.flatMap(({ curves }) => curves.flatMap((curve) => curve.y));
  if (!errors.some((error) => error > 0 && error < Infinity)) return undefined;
  const hasUndrawn = errors.some((error) => error === 0 || error === Infinity);
  const kind = scan.method === 'truncated' ? 'truncation' : 'estimated';
  return {
    ...headOf(sheet, scan, `${kind} error (absolute)`),
    columns: factors.length === 1 ? panels.length : factors.length,
    panels,
    notes: [
      ...(hasUndrawn ? ['An error that is zero or has no bound lies outside the frame.'] : []),
      ...caveatsOf(sheet),
    ],
  };
}

function largestNMax(surface: Surface): Curve {
  const lines = spread([...surface.ys.keys()], MAX_POINTS_ACROSS);
  const y = lines.map(
    (j) => extent(surface.xs.map((_, i) => numberIn(surface.rowAt(i, j), 'n_max')))[1],
  );
  return { x: lines.map((j) => surface.ys[j]), y, stroke: strokeFor(lines.length) };
}
