/** Points or photons that a program gives as lists of one length, as a scan with a row for each. */
import { LIMITS } from '../../shared/physics/limits.js';
import type { ScanOverrides } from '../../shared/scan/description.js';
import { settleQ } from '../../shared/scan/keys.js';
import { placePoint } from '../../shared/scan/point.js';
import {
  buildPhotonTable,
  buildPointTable,
  type TableBuilder,
} from '../../shared/scan/point-table.js';
import type { Scan } from '../../shared/scan/scan.js';
import { InputError } from '../../shared/text/errors.js';
import { readEntries, within, type Entries } from '../../shared/text/mapping.js';
import { PARTICLE_KEYS, resolveParticle } from '../../shared/units/particle.js';
import { LOOP_KEYS, particlesOf } from '../observables/common/loops.js';
import { resolvePhoton } from '../observables/optics/photon.js';
import { SUMMED_POINT_KEYS, scanOfPoint } from '../observables/point.js';
import { joinScans, scanOfTable } from '../observables/resolve.js';
import { summedLoops } from '../observables/summed-loops/summed-loops.js';

export interface Listing {
  /** What all rows share. */
  readonly values?: object;
  /** By key, a value for each row. */
  readonly lists?: Readonly<Record<string, readonly unknown[]>>;
}

class List {
  constructor(readonly values: readonly unknown[]) {}
}

interface Rows {
  readonly count: number;
  readonly first: Entries<string>;
  /** Whether the loops differ from row to row. */
  readonly listsLoops: boolean;
  forEach(visit: (row: Entries<string>) => void): void;
}

export function scanOfPoints(listing: Listing, overrides: ScanOverrides): Scan {
  const rows = readRows(listing, SUMMED_POINT_KEYS);
  if (!summedLoops.reader?.claims(rows.first)) {
    const table = fill(buildPointTable(rows.count), rows, resolveParticle, placePoint);
    return scanOfTable(table, overrides);
  }
  const scans: Scan[] = [];
  rows.forEach((row) => scans.push(scanOfPoint(row, overrides)));
  return joinScans(scans);
}

export function scanOfPhotons(listing: Listing, overrides: ScanOverrides): Scan {
  const rows = readRows(listing, [...LOOP_KEYS, 'energy', 'angle']);
  const table = fill(buildPhotonTable(rows.count), rows, particlesOf, resolvePhoton);
  return scanOfTable(table, overrides);
}

function fill<Loops, Row, Table>(
  table: TableBuilder<Row, Table>,
  rows: Rows,
  loopsOf: (row: Entries<string>) => Loops,
  resolve: (row: Entries<string>, loops: Loops) => Row,
): Table {
  const shared = loopsOf(rows.first);
  rows.forEach((row) => {
    table.add(resolve(row, rows.listsLoops ? loopsOf(row) : shared));
  });
  return table.finish();
}

function readRows({ values, lists = {} }: Listing, keys: readonly string[]): Rows {
  const marked = Object.entries(lists).map(([key, list]): [string, List] => [key, new List(list)]);
  const count = marked.at(0)?.[1].values.length ?? 1;
  if (!(count > 0 && count <= LIMITS.points)) {
    throw new InputError(`the arrays have ${count} elements. Give 1 to ${LIMITS.points}.`);
  }
  const entries = readEntries(
    settleQ({ ...values, ...Object.fromEntries(marked) }),
    keys,
    'a call',
  );
  const listed = Object.entries(entries).filter(
    (entry): entry is [string, List] => entry[1] instanceof List,
  );
  function rowAt(index: number): Entries<string> {
    const row = { ...entries };
    for (const [key, list] of listed) row[key] = list.values[index];
    return row;
  }
  return {
    count,
    first: rowAt(0),
    listsLoops: PARTICLE_KEYS.some((key) => entries[key] instanceof List),
    forEach(visit): void {
      // A fault in the first row most likely lies in a value that all rows share.
      visit(rowAt(0));
      for (let index = 1; index < count; index++) {
        within(`element ${index}`, () => {
          visit(rowAt(index));
        });
      }
    },
  };
}
