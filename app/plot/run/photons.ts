/** The figures of a sheet of real photons, or of their means over bins. */
import { groupBy } from '../../../shared/numerics/group-by.js';
import type { Scan } from '../../../shared/scan/scan.js';
import { HBAR_C } from '../../../shared/units/constants.js';
import { scaleOf } from '../figure/axis.js';
import type { Axis, Curve, CurvePanel, Figure, LegendEntry, Style } from '../figure/figure.js';
import { SYMBOLS } from '../figure/symbols.js';
import { italic, sub, sup, withUnit } from '../figure/text.js';
import { rateAxis, valueAxis } from '../figure/value-axis.js';
import type { Line, Sheet } from '../sheet/sheet.js';
import { binOf, numberIn, type Row } from '../sheet/variables.js';
import { caveatsOf, hasRow, headOf, horizontalAxis, shadedWhere, styleOf } from './lines.js';
import { mapFigure, type Quantity } from './map.js';
import { piecesOf, type Piece, type Sampler } from './sawtooth.js';

const MARKS = { par: sub('∥'), perp: sub('⊥') } as const;
const MODES = ['par', 'perp'] as const;
const MODE_NOTE = `The mode ∥ has its electric field in the plane of ${italic('k')} and ${SYMBOLS.flux}.`;

/** As a share of the axis: a sample with less between its neighbours lies close by a threshold. */
const MIN_ROOM = 0.004;

interface Optical extends Quantity {
  /** The modes for which first order in α must hold. */
  readonly modes: readonly (typeof MODES)[number][];
}

const INDICES: readonly Optical[] = [
  ...MODES.map((mode): Optical => ({
    title: `Re ${italic('n')}${MARKS[mode]} − 1`,
    read: (row) => numberIn(row, `n_${mode}_minus_1_re`),
    modes: [mode],
  })),
  {
    title: `Re (${italic('n')}${MARKS.par} − ${italic('n')}${MARKS.perp})`,
    read: (row) => numberIn(row, 'birefringence'),
    modes: MODES,
  },
];

const ATTENUATIONS = MODES.map((mode): Optical => ({
  title: withUnit(italic('κ') + MARKS[mode], `m${sup(-1)}`),
  read: (row) => numberIn(row, `kappa_${mode}_GeV`) / HBAR_C,
  axis: rateAxis,
  modes: [mode],
}));

/** The pieces that were not simply scanned, as the legend explains them. */
const KEYS: Partial<Record<Piece['kind'], LegendEntry>> = {
  exact: { stroke: 'line', label: 'exact, infinite at each threshold' },
  smooth: { stroke: 'thick', label: 'smooth part' },
  apart: { stroke: 'markers', label: 'scanned points' },
};

/** The curves of a sheet, which all its figures share. */
interface Course {
  readonly sheet: Sheet;
  readonly scan: Scan;
  readonly x: Axis;
  readonly pieces: readonly Piece[];
}

/** By the ending of the file's name. A figure with nothing to show is undefined. */
export async function photonFigures(
  sheet: Sheet,
  scan: Scan,
  sample: Sampler,
): Promise<[string, Figure | undefined][]> {
  const isBinned = hasRow(sheet, (row) => 'energy_from_GeV' in row);
  // Exact values at single energies mean little unless they are placed among the thresholds.
  const isSpiked = !isBinned && scan.method !== 'averaged';
  const given = sheet.lines.map((line, series): Piece =>
    isBinned && sheet.x.name === 'energy'
      ? { ...asSteps(line, sheet), series, kind: 'steps' }
      : { ...line, series, kind: 'scanned' },
  );
  const x = horizontalAxis({ ...sheet, lines: given });
  const pieces = isSpiked && !sheet.isList ? await piecesOf(sheet, x, scan, sample) : given;
  const course = { sheet, scan, x, pieces };

  const absorbs = hasRow({ ...sheet, lines: pieces }, (row) =>
    ATTENUATIONS.some(({ read }) => read(row) > 0),
  );
  const subject = isBinned ? 'mean attenuation' : 'attenuation';
  const content = { quantities: ATTENUATIONS, columns: 2, notes: [MODE_NOTE] };
  return [
    ['attenuation', absorbs || isBinned ? figureOf(subject, ATTENUATIONS, course) : undefined],
    ['refraction', isBinned ? undefined : figureOf('refraction', INDICES, course)],
    ['map', absorbs && !isSpiked ? mapFigure(sheet, scan, subject, () => content) : undefined],
  ];
}

function figureOf(subject: string, quantities: readonly Optical[], course: Course): Figure {
  const { sheet, scan, pieces } = course;
  const head = headOf(sheet, scan, subject);
  const panels = quantities.map((quantity) => panelOf(quantity, course));
  const kinds = new Set(pieces.filter(({ points }) => points.length > 0).map(({ kind }) => kind));
  const entries = head.legend.map((entry): LegendEntry => {
    const isScanned = pieces.some(
      ({ series, kind }) => series === entry.series && kind === 'scanned',
    );
    return isScanned ? entry : { ...entry, stroke: 'line' };
  });
  const keys = Object.entries(KEYS).flatMap(([kind, key]) =>
    kinds.has(kind as Piece['kind']) ? key : [],
  );
  const isShaded = panels.some(({ shaded }) => shaded?.length);
  return {
    ...head,
    legend: [...entries, ...keys],
    columns: 2,
    panels,
    notes: [
      MODE_NOTE,
      ...(isShaded
        ? [`Shaded: first order in ${SYMBOLS.alpha} fails for at least one curve.`]
        : []),
      ...caveatsOf({
        ...sheet,
        lines: [...sheet.lines, ...pieces.filter(({ kind }) => kind === 'smooth')],
      }),
    ],
  };
}

/** Each bin as a level from end to end. The line breaks between bins that do not touch. */
function asSteps(line: Line, { x }: Sheet): Line {
  const points = line.points.flatMap((point, i) => {
    const [from, to] = binOf(point.place).map((end) => ({ ...point, x: end / x.size }));
    const isApart = i > 0 && binOf(line.points[i - 1].place)[1] < binOf(point.place)[0];
    return isApart ? [{ ...from, row: undefined }, from, to] : [from, to];
  });
  return { ...line, points };
}

function pieceStyle({ series, kind }: Piece, sheet: Sheet): Style {
  return kind === 'scanned'
    ? styleOf(sheet, series)
    : { series, stroke: KEYS[kind]?.stroke ?? 'line' };
}

function panelOf({ title, read, axis, modes }: Optical, { sheet, x, pieces }: Course): CurvePanel {
  const curves = pieces.map((piece): Curve => ({
    ...pieceStyle(piece, sheet),
    x: piece.points.map((point) => point.x),
    y: piece.points.map(({ row }) => (row ? read(row) : NaN)),
  }));
  const bySeries = [...groupBy(curves, ({ series }) => series).values()];
  const values = bySeries.map((all) => all.flatMap((curve) => (axis ? curve.y : evenly(curve, x))));
  const y = axis?.(title, values) ?? valueAxis(title, values, { allowsLog: x.type !== 'linear' });
  const fails = (row: Row): boolean => modes.some((mode) => row[`first_order_${mode}`] === false);
  const shaded = shadedWhere(
    pieces.filter(({ kind }) => kind !== 'apart'),
    fails,
  );
  return { kind: 'curves', x, y, curves, shaded };
}

/** Without the samples that crowd at the thresholds, which would make the peaks count as bulk. */
function evenly({ x, y }: Curve, axis: Axis): number[] {
  const position = scaleOf(axis);
  const isRoomy = (i: number): boolean =>
    position(x[i + 1] ?? Infinity) - position(x[i - 1] ?? x[i]) > MIN_ROOM;
  const kept = y.filter((_, i) => isRoomy(i));
  return kept.length > 1 ? kept : [...y];
}
