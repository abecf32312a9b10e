import type { Scan } from '../../../shared/scan/scan.js';
import { scaleOf, scannedAxis } from '../figure/axis.js';
import type { Axis, Figure, MapPanel } from '../figure/figure.js';
import { SYMBOLS } from '../figure/symbols.js';
import { dominantOf, valueAxis } from '../figure/value-axis.js';
import { chosenAxis } from '../figure/view.js';
import type { Sheet } from '../sheet/sheet.js';
import { titleOf, type Row } from '../sheet/variables.js';
import { omitsChannels, subtitleOf } from './lines.js';

/** About one for each pixel across, and one for every second pixel up. */
const MAX_COLUMNS = 300;
const MAX_ROWS = 100;

/** Something that a row gives. */
export interface Quantity {
  readonly title: string;
  readonly read: (row: Row) => number;
  /** Its own way to choose an axis for some curves. */
  readonly axis?: (title: string, curves: readonly (readonly number[])[]) => Axis;
}

interface Content {
  readonly columns: number;
  readonly notes: readonly string[];
  readonly quantities: readonly Quantity[];
}

/** Some quantities over both variables of a sheet, if it has two. `contentOf` gets the rows shown. */
export function mapFigure(
  sheet: Sheet,
  scan: Scan,
  subject: string,
  contentOf: (rows: readonly Row[]) => Content,
): Figure | undefined {
  const { surface, xscale: scale, limits } = sheet;
  if (!surface || surface.xs.length < 2 || surface.ys.length < 2) return undefined;
  const x = chosenAxis(scannedAxis(titleOf(sheet.x), surface.xs), surface.xs, { scale, limits });
  const y = scannedAxis(titleOf(surface.y), surface.ys);
  const [across, up] = [
    resolvable(x, surface.xs, MAX_COLUMNS),
    resolvable(y, surface.ys, MAX_ROWS),
  ];
  const [xs, ys] = [across.map((i) => surface.xs[i]), up.map((j) => surface.ys[j])];
  const rows = up.map((j) => across.map((i) => surface.rowAt(i, j)));
  const finished = rows.flat().filter((row) => row !== undefined);

  const { quantities, columns, notes } = contentOf(finished);
  const panels = quantities.map(({ title, read, axis }): MapPanel => {
    const values = rows.map((line) => line.map((row) => (row ? read(row) : NaN)));
    const dominant = dominantOf(values);
    const bulk = values.filter((_, j) => j !== dominant).flat();
    const allowsLog = x.type !== 'linear' || y.type !== 'linear';
    const colour = axis?.(title, [values.flat()]) ?? valueAxis(title, [bulk], { allowsLog });
    return { kind: 'map', x, y, xs, ys, values, colour };
  });
  return {
    title: `${sheet.title}: ${subject} over ${sheet.x.symbol} and ${surface.y.symbol}`,
    subtitle: subtitleOf(surface.labels, scan),
    legend: [],
    columns,
    panels,
    notes: [
      ...(finished.some(omitsChannels)
        ? [`In part of the map the sum omits open channels: ${SYMBOLS.lmax} is too small.`]
        : []),
      ...(finished.length < xs.length * ys.length ? ['Grey: not computed yet.'] : []),
      ...notes,
    ],
  };
}

/** The index of the first value in each of `count` equal parts of an axis. */
function resolvable(axis: Axis, values: readonly number[], count: number): number[] {
  const position = scaleOf(axis);
  const partOf = (i: number): number => Math.floor(position(values[i]) * count);
  return [...values.keys()].filter((i) => i === 0 || partOf(i) !== partOf(i - 1));
}
