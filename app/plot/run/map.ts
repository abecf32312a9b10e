import type { Scan } from '../../../shared/scan/scan.js';
import { isOffScale, scaleOf, scannedAxis } from '../figure/axis.js';
import type { Axis, Figure, MapPanel } from '../figure/figure.js';
import { SYMBOLS } from '../figure/symbols.js';
import { dominantOf, valueAxis } from '../figure/value-axis.js';
import { PART_NAMES, type Factor, type Part } from './choice.js';
import { axisTitle, factorSymbol, subtitleOf } from './labels.js';
import { warningOnN2 } from './lines.js';
import type { Sheet } from './sheet.js';

/** About one for each pixel across, and one for every second pixel up. */
const MAX_COLUMNS = 300;
const MAX_ROWS = 100;

/** The form factors over both variables of a sheet, if it has two. */
export function mapFigure(
  sheet: Sheet,
  scan: Scan,
  factors: readonly Factor[],
): Figure | undefined {
  const [allX, allY] = [sheet.axes[sheet.x], sheet.axes[sheet.by]];
  if (allX.length < 2 || allY.length < 2) return undefined;
  const x = scannedAxis(axisTitle(sheet.x, sheet), allX);
  const y = scannedAxis(axisTitle(sheet.by, sheet), allY);
  const [xs, ys] = [resolvable(x, allX, MAX_COLUMNS), resolvable(y, allY, MAX_ROWS)];
  const rows = ys.map((across) => xs.map((along) => sheet.rowAt(along, across)));
  const cells = rows.flat();

  const isComplex = cells.some((row) => row && row.r > 1);
  const parts: Part[] = isComplex ? ['re', 'im'] : ['re'];
  const panels = factors.flatMap((factor) =>
    parts.map((part): MapPanel => {
      const values = rows.map((line) => line.map((row) => row?.[`${factor}_${part}`] ?? NaN));
      const title = (isComplex ? `${PART_NAMES[part]} ` : '') + factorSymbol(factor, scan);
      const dominant = dominantOf(values);
      const bulk = values.filter((_, j) => j !== dominant).flat();
      const allowsLog = x.type !== 'linear' || y.type !== 'linear';
      return { kind: 'map', x, y, xs, ys, values, colour: valueAxis(title, [bulk], { allowsLog }) };
    }),
  );

  const notes: string[] = [];
  if (panels.some(({ colour, values }) => isOffScale(colour, values.flat()))) {
    notes.push('Values beyond a colour bar take the colour of its end.');
  }
  if (cells.some((row) => row?.status === 'open-channels-omitted')) {
    notes.push(`In part of the map the sum omits open channels: ${SYMBOLS.lmax} is too small.`);
  }
  if (cells.includes(undefined)) notes.push('Grey: not computed yet.');
  return {
    title: `${sheet.grid.name}: form factors over ${SYMBOLS[sheet.x]} and ${SYMBOLS[sheet.by]}`,
    subtitle: subtitleOf(sheet, scan),
    legend: [],
    columns: isComplex ? 2 : factors.length,
    panels,
    notes: [...notes, ...warningOnN2(rows, factors)],
  };
}

/** The first value in each of `count` equal parts of an axis. */
function resolvable(axis: Axis, values: readonly number[], count: number): number[] {
  const position = scaleOf(axis);
  const partOf = (i: number): number => Math.floor(position(values[i]) * count);
  return values.filter((_, i) => i === 0 || partOf(i) !== partOf(i - 1));
}
