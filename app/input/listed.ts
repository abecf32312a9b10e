/** A row of a point file, as a point or as a real photon. */
import { Q_KEYS, inField } from '../../shared/scan/coordinates.js';
import type { ListedPhoton } from '../../shared/scan/point-table.js';
import { placePoint, type Point } from '../../shared/scan/point.js';
import { InputError, type Warn } from '../../shared/text/errors.js';
import type { Value } from '../../shared/units/number.js';
import { PARTICLE_KEYS, resolveParticle } from '../../shared/units/particle.js';
import { particlesOf } from '../observables/common/loops.js';
import { resolvePhoton } from '../observables/optics/photon.js';
import { cellReader, valuesReader, type RowReader, type Values } from './cells.js';
import type { Selection } from './columns.js';
import { compareCopy, giveSameQ } from './copies.js';
import type { DecimalMark } from './decimal-mark.js';
import type { TableRow } from './table.js';
import type { Column, ColumnKey } from './titles.js';

const MAX_REMEMBERED = 1000;

export type RowResolver<T> = (row: TableRow) => T;

export function pointResolver(
  { read, copies, spareMass }: Selection,
  mark: DecimalMark,
  warn: Warn,
): RowResolver<Point> {
  const readValues = placeReader(read, mark);
  const readParticle = loopReader(read, mark, resolveParticle);
  const readForCopies = spareMass ? loopReader([spareMass], mark, resolveParticle) : readParticle;
  const comparisons = copies.map((copy) => compareCopy(copy, read, mark, warn));
  return (row) => {
    const point = placePoint(readValues(row.cells), readParticle(row.cells));
    for (const compare of comparisons) compare(row, point, () => readForCopies(row.cells));
    return point;
  };
}

export function photonResolver(
  { read, copies }: Selection,
  mark: DecimalMark,
  warn: Warn,
): RowResolver<ListedPhoton> {
  const readValues = placeReader(read, mark);
  const readParticles = loopReader(read, mark, particlesOf);
  const comparisons = copies.map((copy) => compareCopy(copy, read, mark, warn));
  return (row) => {
    const photon = resolvePhoton(readValues(row.cells), readParticles(row.cells));
    const { mu, field, particles } = photon;
    if (mu === undefined || comparisons.length === 0) return photon;
    const place = { mu, physical: inField(particles[0], field) };
    for (const compare of comparisons) compare(row, place, () => particles[0]);
    return { ...photon, field: place.physical.field };
  };
}

/** Whether all the sources of q agree in these rows, so that a `Q` among them is no charge. */
export function sourcesOfQAgree(
  columns: readonly Column[],
  rows: readonly TableRow[],
  mark: DecimalMark,
): boolean {
  const readParticle = loopReader(columns, mark, resolveParticle);
  const sources = columns.filter(({ key }) => Q_KEYS.some((source) => source === key));
  const valuesIn = (cells: readonly string[]): [ColumnKey, Value][] =>
    sources.flatMap((column) => {
      const value = cellReader(column, mark)(cells);
      return value === undefined ? [] : [[column.key, value]];
    });
  try {
    return rows.every(({ cells }) => giveSameQ(valuesIn(cells), readParticle(cells)));
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function placeReader(columns: readonly Column[], mark: DecimalMark): RowReader<Values> {
  const own = columns.filter((column) => !isOfLoop(column));
  return valuesReader(own, mark);
}

/** A file has few particles, so each is resolved once. */
function loopReader<T>(
  columns: readonly Column[],
  mark: DecimalMark,
  resolve: (values: Values) => T,
): RowReader<T> {
  const own = columns.filter(isOfLoop);
  const readValues = valuesReader(own, mark);
  const known = new Map<string, { loop: T }>();
  return (cells) => {
    const key =
      own.length === 1 ? cells[own[0].index] : own.map(({ index }) => cells[index]).join('\n');
    let entry = known.get(key);
    if (!entry) {
      if (known.size >= MAX_REMEMBERED) known.clear();
      known.set(key, (entry = { loop: resolve(readValues(cells)) }));
    }
    return entry.loop;
  };
}

function isOfLoop({ key }: Column): boolean {
  return PARTICLE_KEYS.some((known) => known === key);
}
