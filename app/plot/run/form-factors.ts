/** The figures of a sheet whose rows have N0, N1 and N2. */
import type { Scan } from '../../../shared/scan/scan.js';
import type { Curve, CurvePanel, Figure, LegendEntry } from '../figure/figure.js';
import { SYMBOLS, factorSymbol } from '../figure/symbols.js';
import { equation, italic } from '../figure/text.js';
import { dominantOf, valueAxis } from '../figure/value-axis.js';
import type { Factor } from '../sheet/choice.js';
import type { Point, Sheet } from '../sheet/sheet.js';
import { numberIn, type Row } from '../sheet/variables.js';
import { errorFigure, nMaxFigure } from './convergence.js';
import {
  caveatsOf,
  curvesOf,
  hasRow,
  headOf,
  horizontalAxis,
  omitsChannels,
  shadedWhere,
  styleOf,
} from './lines.js';
import { isTooCoarse, zeroFieldCurves } from './loops.js';
import { mapFigure } from './map.js';

const PARTS = { re: 'Re', im: 'Im' } as const;
type Part = keyof typeof PARTS;

interface Plot {
  readonly title: string;
  readonly curves: readonly Curve[];
  readonly guides: readonly Curve[];
}

/** By the ending of the file's name. A figure with nothing to show is undefined. */
export function formFactorFigures(
  sheet: Sheet,
  scan: Scan,
  factors: readonly Factor[],
): [string, Figure | undefined][] {
  const sides = sidesOf(sheet).filter((side) => hasRow(side));
  const map = mapFigure(sheet, scan, 'form factors', (rows) => {
    const parts = partsOf(rows.some(isComplex));
    const quantities = factors.flatMap((factor) =>
      parts.map((part) => ({
        title: titleOf(factor, part, parts, scan),
        read: (row: Row): number => numberIn(row, `${factor}_${part}`),
      })),
    );
    const notes = rows.some(missesN2) ? warningOnN2(factors) : [];
    return { quantities, columns: parts.length > 1 ? 2 : factors.length, notes };
  });
  return [
    ...sides.map((side): [string, Figure] => [
      sideOf(side) ?? `against-${sheet.against}`,
      curveFigure(side, scan, factors),
    ]),
    ['map', map],
    ['n-max', nMaxFigure(sheet, scan)],
    ['error', errorFigure(sheet, sides, scan, factors)],
  ];
}

/** The two sides of the pair threshold r = 1, where each has enough points for a curve. */
function sidesOf(sheet: Sheet): Sheet[] {
  if (!crossesAtOnePlace(sheet)) return [sheet];
  const sides = [true, false].map((isBelow): Sheet => {
    const isKept = ({ place }: Point): boolean => numberIn(place, 'r') < 1 === isBelow;
    const lines = sheet.lines.map((line) => ({ ...line, points: line.points.filter(isKept) }));
    const inner = (isBelow ? lines[0].points.at(-1) : lines[0].points.at(0))?.x ?? NaN;
    const { limits } = sheet;
    return {
      ...sheet,
      lines,
      limits: limits && (isBelow ? [limits[0], inner] : [inner, limits[1]]),
    };
  });
  const areLong = sides.every(({ lines }) => lines.every(({ points }) => points.length > 2));
  return areLong ? sides : [sheet];
}

function crossesAtOnePlace({ x, lines, isList }: Sheet): boolean {
  if (isList || !lines.every(({ points }) => points.every(({ place }) => 'r' in place)))
    return false;
  const masses = new Set(lines.map(({ particles }) => particles.at(0)?.mass));
  return x.name === 'r' || (x.name === 'kpar2' && masses.size === 1);
}

function sideOf(sheet: Sheet): 'below' | 'above' | undefined {
  const rs = sheet.lines.flatMap(({ points }) => points.map(({ place }) => numberIn(place, 'r')));
  if (!crossesAtOnePlace(sheet) || rs.every((r) => r === rs[0])) return undefined;
  if (rs.every((r) => r <= 1)) return 'below';
  return rs.every((r) => r >= 1) ? 'above' : undefined;
}

/** A panel for each form factor, and for its imaginary part where that can differ from zero. */
function curveFigure(sheet: Sheet, scan: Scan, factors: readonly Factor[]): Figure {
  const parts = partsOf(hasRow(sheet, isComplex));
  const guides = parts.map((part) => zeroFieldCurves(sheet, scan.alpha, part));
  const wholes = factors.map((factor) =>
    parts.map((part, i): Plot => ({
      title: titleOf(factor, part, parts, scan),
      curves: curvesOf(sheet, `${factor}_${part}`),
      guides: guides[i],
    })),
  );
  const details = wholes.map(detailsOf);
  const hasDetails = details.some(({ length }) => length > 0);
  // A detail stands below its whole.
  const plots =
    parts.length > 1
      ? wholes.flatMap((whole, i) => [...whole, ...details[i]])
      : [...wholes.flat(), ...(hasDetails ? details.map((detail) => detail.at(0)) : [])];

  const x = horizontalAxis(sheet);
  const shaded = shadedWhere(sheet.lines, omitsChannels);
  const panels = plots.map((plot): CurvePanel | undefined => {
    if (!plot) return undefined;
    const options = { guides: plot.guides.map(valuesOf), allowsLog: x.type !== 'linear' };
    const y = valueAxis(plot.title, plot.curves.map(valuesOf), options);
    return { kind: 'curves', x, y, curves: [...plot.curves, ...plot.guides], shaded };
  });
  const side = sideOf(sheet);
  const head = headOf(sheet, scan, `form factors${side ? ` ${side} the pair threshold` : ''}`);
  return {
    ...head,
    legend: sheet.isList ? head.legend : withZeroField(head.legend, sheet),
    columns: parts.length > 1 ? 2 : factors.length,
    panels,
    notes: [
      ...(hasDetails ? ['A detail leaves out the curve that dwarfs the rest.'] : []),
      ...(!sheet.isList && scan.method !== 'averaged' && sheet.lines.some(isTooCoarse)
        ? ['The points do not resolve the thresholds, so the lines only guide the eye.']
        : []),
      ...caveatsOf(sheet),
      ...(hasRow(sheet, missesN2) ? warningOnN2(factors) : []),
    ],
  };
}

function isComplex(row: Row): boolean {
  return 'r' in row ? numberIn(row, 'r') > 1 : row.N1_im !== 0;
}

function partsOf(hasImaginary: boolean): Part[] {
  return hasImaginary ? ['re', 'im'] : ['re'];
}

function titleOf(factor: Factor, part: Part, parts: readonly Part[], { alpha }: Scan): string {
  return (parts.length > 1 ? `${PARTS[part]} ` : '') + factorSymbol(factor, alpha);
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

function withZeroField(entries: readonly LegendEntry[], sheet: Sheet): LegendEntry[] {
  const lone: LegendEntry = { ...styleOf(sheet, 0), label: 'in the field' };
  const label = `zero field, Π(${italic('k')}²)`;
  return [...(entries.length > 0 ? entries : [lone]), { label, stroke: 'guide' }];
}

/** At q = 0 the sum for N2 converges only conditionally, and a cut in ℓ leaves an error of O(α). */
function missesN2(row: Row): boolean {
  const isAlongField = row.q === 0 || row.kperp2_GeV2 === 0;
  return row.method === 'truncated' && isAlongField && String(row.route).includes('sum');
}

function warningOnN2(factors: readonly Factor[]): string[] {
  const warning = `At ${equation(SYMBOLS.q, '0')} the truncated sum misses the true real part of ${SYMBOLS.N2}.`;
  return factors.includes('N2') ? [warning] : [];
}

function valuesOf(curve: Curve): readonly number[] {
  return curve.y;
}
